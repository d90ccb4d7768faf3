//! Each operator's precedence and meaning, where the languages agree and where they differ.

use super::operand::{Value, number_of, rounding};
use crate::ast::{Arithmetic, Connective, End, Expr, ExprKind, Name};
use crate::limits;
use crate::math::Comparison;
use crate::options::Language;
use crate::source::{Diagnostic, Outcome, Span};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;
use crate::syntax::refusals::{too_deep, unsupported};

/// The warnings where C groups a condition in another way than While.
pub const NO_CHAIN: &str = "C compares the 0 or 1 of one comparison here; for a chain, write `a < b && b < c`";
pub const TIGHT_NOT: &str = "C reads `!a < b` as `(!a) < b`; to negate the comparison, write `!(a < b)`";

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// A `?` that waits for its `:`.
    Question,
    Assignment,
    Conditional,
    Implication,
    Or,
    And,
    StrictOr,
    StrictAnd,
    Not,
    Equality,
    Comparison,
    Sum,
    Product,
    Prefix,
}

pub struct Operator<'a> {
    pub node: Node<'a>,
    pub span: Span,
    pub level: Level,
}

impl<'a> Reader<'a> {
    /// None unless the node is a prefix or infix operator.
    pub fn level(&self, node: Node<'a>) -> Option<Level> {
        let is_c = self.language == Language::C;
        Some(match node.rule() {
            Rule::single_equal | Rule::compound_assign if is_c => Level::Assignment,
            Rule::c_question => Level::Question,
            Rule::c_colon => Level::Conditional,
            Rule::implies => Level::Implication,
            Rule::or_sign | Rule::or_word | Rule::spl_or => Level::Or,
            Rule::and_sign | Rule::and_word | Rule::spl_and => Level::And,
            Rule::strict_or => Level::StrictOr,
            Rule::strict_and => Level::StrictAnd,
            Rule::not_sign if is_c => Level::Prefix,
            Rule::not_sign | Rule::not_word | Rule::spl_not => Level::Not,
            Rule::equal | Rule::unequal if is_c || self.language == Language::Tip => Level::Equality,
            rule if rule == Rule::within || comparison(rule).is_some() => Level::Comparison,
            Rule::plus | Rule::minus | Rule::c_bitwise => Level::Sum,
            Rule::spl_arithmetic if node.text().starts_with(['+', '-']) => Level::Sum,
            Rule::spl_arithmetic | Rule::times | Rule::juxtaposed | Rule::divide => Level::Product,
            Rule::remainder | Rule::mod_word => Level::Product,
            Rule::negate | Rule::identity | Rule::spl_negate | Rule::spl_function => Level::Prefix,
            Rule::c_pre_step | Rule::c_cast | Rule::c_address | Rule::c_complement => Level::Prefix,
            _ => return None,
        })
    }

    pub fn apply(&mut self, operator: &Operator<'a>, values: &mut Vec<Value>) -> Outcome<()> {
        let mut pop = || values.pop().expect("the grammar gives each operator its operands");
        let right = pop();
        let value = match operator.level {
            Level::Question => return Err(Diagnostic::at(operator.span, "this `?` needs a `:` and a second value")),
            Level::Not | Level::Prefix => self.unary(operator, right)?,
            Level::Conditional => {
                let (middle, left) = (pop(), pop());
                let shape = left.shape.over(middle.shape).beside(right.shape);
                shape.of(ExprKind::Conditional(Box::new([left.expr, middle.expr, right.expr])))
            }
            Level::Assignment => assignment(operator, pop(), right)?,
            Level::Implication => implication(operator, pop(), right)?,
            Level::Or | Level::And | Level::StrictOr | Level::StrictAnd => self.logic(operator, pop(), right)?,
            Level::Comparison if operator.node.rule() == Rule::within => self.membership(pop(), right)?,
            Level::Equality | Level::Comparison => self.compare(operator, pop(), right)?,
            Level::Sum | Level::Product => self.arithmetic(operator, pop(), right)?,
        };
        values.push(checked(value)?);
        Ok(())
    }

    fn unary(&mut self, operator: &Operator<'a>, operand: Value) -> Outcome<Value> {
        let (rule, text) = (operator.node.rule(), operator.node.text());
        let shape = operand.shape.under(operator.span);
        Ok(shape.of(match rule {
            Rule::not_sign | Rule::not_word | Rule::spl_not => {
                if text == "!" && operand.is_open_comparison() {
                    self.warn(shape.span, "`!` negates this whole comparison, unlike in C: write `!(a < b)` to say so");
                }
                ExprKind::Not(Box::new(self.as_condition(operand)?))
            }
            Rule::c_address => return Err(unsupported(operator.span, "pointers")),
            Rule::c_member => return Err(unsupported(operator.span, "structs")),
            Rule::c_complement => return Err(unsupported(operator.span, "bitwise operators")),
            Rule::c_pre_step | Rule::c_post_step => {
                let (variable, by) = (target(operator, operand)?, if text == "++" { 1 } else { -1 });
                let kind = ExprKind::Increment { variable, by, yields_old: rule == Rule::c_post_step };
                return Ok(shape.with_effects().of(kind));
            }
            Rule::c_cast => match self.c_type(operator.node)? {
                Some(ty) => ExprKind::Convert(ty, Box::new(operand.expr)),
                None => return Ok(operand),
            },
            Rule::identity => self.as_number(operand)?.kind,
            Rule::spl_function if text.starts_with("cast") => {
                ExprKind::Cast(rounding(text), Box::new(self.as_number(operand)?))
            }
            Rule::spl_function => ExprKind::Sqrt(rounding(text), Box::new(self.as_number(operand)?)),
            _ => match number_of(&operand.expr) {
                Some(number) if !number.is_negative() => ExprKind::Number(-number),
                _ => ExprKind::Negate(Box::new(self.as_number(operand)?)),
            },
        }))
    }

    fn arithmetic(&mut self, operator: &Operator<'a>, left: Value, right: Value) -> Outcome<Value> {
        let (text, is_spl) = (operator.node.text(), self.language == Language::Spl);
        let arithmetic = match operator.node.rule() {
            Rule::c_bitwise => return Err(unsupported(operator.span, "bitwise operators")),
            Rule::times | Rule::juxtaposed => Arithmetic::Mul,
            Rule::divide => Arithmetic::Div,
            Rule::mod_word => Arithmetic::Rem,
            _ => arithmetic_of(text),
        };
        let arithmetic = match arithmetic {
            Arithmetic::Div if is_spl => Arithmetic::ExactDiv,
            Arithmetic::Rem if is_spl || self.tree.root == Rule::condition => Arithmetic::TruncatedRem,
            other => other,
        };
        let shape = left.shape.over(right.shape);
        let (left, right) = (Box::new(self.as_number(left)?), Box::new(self.as_number(right)?));
        Ok(shape.of(ExprKind::Arithmetic(arithmetic, rounding(text), left, right)))
    }

    fn compare(&mut self, operator: &Operator<'a>, mut left: Value, right: Value) -> Outcome<Value> {
        let comparison = comparison(operator.node.rule()).expect("its level says so");
        let (is_chain, span) = (left.is_open_comparison(), left.shape.span.to(right.shape.span));
        let negates_left = !left.shape.is_grouped && matches!(left.expr.kind, ExprKind::Not(_));
        match self.language {
            Language::Spl if operator.node.rule() == Rule::single_equal => {
                return Err(Diagnostic::at(operator.span, "Spl compares with `==`, and ends a statement with `;`"));
            }
            Language::Spl if is_chain => {
                return Err(Diagnostic::at(span, "Spl has no chains of comparisons: write `a < b and b < c`"));
            }
            Language::C if is_chain && continues(&left.expr, comparison) => {
                self.warn(span, NO_CHAIN);
            }
            Language::C if negates_left => {
                self.warn(span, TIGHT_NOT);
            }
            Language::While if is_chain => {
                let shape = left.shape.beside(right.shape);
                if let ExprKind::Compare(_, rest) = &mut left.expr.kind {
                    rest.push((comparison, self.as_number(right)?));
                }
                return Ok(shape.of(left.expr.kind));
            }
            _ => {}
        }
        let shape = left.shape.over(right.shape);
        Ok(shape.of(ExprKind::Compare(Box::new(self.as_number(left)?), vec![(comparison, self.as_number(right)?)])))
    }

    /// `x in [a, b]` is `a <= x <= b`.
    fn membership(&mut self, member: Value, range: Value) -> Outcome<Value> {
        let shape = member.shape.over(range.shape);
        let ExprKind::Between(low, high) = range.expr.kind else {
            return Err(Diagnostic::at(
                range.shape.span,
                "expected a range: `[0, 10]` has its ends included, and `]0, 10[` leaves them out",
            ));
        };
        let comparison = |end: &End| if end.is_open { Comparison::Lt } else { Comparison::Le };
        let member = self.as_number(member)?;
        let (first, mut rest) = match *low {
            Some(low) => {
                let link = (comparison(&low), member);
                (low.value, vec![link])
            }
            None => (member, Vec::new()),
        };
        if let Some(high) = *high {
            rest.push((comparison(&high), high.value));
        }
        let mut value = shape.of(if !rest.is_empty() {
            ExprKind::Compare(Box::new(first), rest)
        } else if self.tree.root == Rule::condition {
            ExprKind::Bool(true)
        } else {
            // Every number is in the range, but the member still has its effects and checks.
            ExprKind::Logic(Connective::Or, vec![first, Expr { kind: ExprKind::Bool(true), span: shape.span }])
        });
        value.shape.is_grouped = true;
        Ok(value)
    }

    fn logic(&mut self, operator: &Operator<'a>, left: Value, right: Value) -> Outcome<Value> {
        let connective = match operator.level {
            Level::Or => Connective::Or,
            Level::And => Connective::And,
            Level::StrictOr => Connective::StrictOr,
            _ => Connective::StrictAnd,
        };
        if matches!(connective, Connective::StrictAnd | Connective::StrictOr) {
            let sign = operator.node.text();
            // In C, `unknown() | b` is a number of any size, where While's `? | b` is a truth value.
            let is_truth = |side: &Value| {
                side.is_truth() || (self.language != Language::C && matches!(side.expr.kind, ExprKind::Any))
            };
            if !is_truth(&left) || !is_truth(&right) {
                return Err(unsupported(operator.span, "bitwise operators"));
            }
            if left.shape.has_effects || right.shape.has_effects {
                let message =
                    format!("`{sign}` tests both sides on one state, so neither may change it: use `{sign}{sign}`");
                return Err(Diagnostic::at(operator.span, message));
            }
        }
        let (left_shape, right_shape) = (left.shape, right.shape);
        let (mut operands, shape) = match self.as_condition(left)? {
            Expr { kind: ExprKind::Logic(same, operands), .. } if same == connective && !left_shape.is_grouped => {
                (operands, left_shape.beside(right_shape))
            }
            first => (vec![first], left_shape.over(right_shape)),
        };
        operands.push(self.as_condition(right)?);
        Ok(shape.of(ExprKind::Logic(connective, operands)))
    }
}

/// `a => b` is `not a or b`.
fn implication(operator: &Operator<'_>, premise: Value, conclusion: Value) -> Outcome<Value> {
    if !premise.is_truth() || !conclusion.is_truth() {
        let sign = operator.node.text();
        let message = format!("`{sign}` means “implies”, and needs a condition on each side; the comparison is `>=`");
        return Err(Diagnostic::at(operator.span, message));
    }
    let shape = premise.shape.under(premise.shape.span).over(conclusion.shape);
    let negation = Expr { span: premise.expr.span, kind: ExprKind::Not(Box::new(premise.expr)) };
    Ok(shape.of(ExprKind::Logic(Connective::Or, vec![negation, conclusion.expr])))
}

/// Whether C gives `next` the precedence of the comparison before it, so that the two look like a chain.
fn continues(left: &Expr, next: Comparison) -> bool {
    let is_equality = |comparison| matches!(comparison, Comparison::Eq | Comparison::Ne);
    matches!(&left.kind, ExprKind::Compare(_, rest) if is_equality(rest[0].0) == is_equality(next))
}

pub fn checked(value: Value) -> Outcome<Value> {
    if value.shape.depth > limits::NESTING {
        Err(too_deep(value.shape.span, "operations", limits::NESTING))
    } else {
        Ok(value)
    }
}

fn comparison(rule: Rule) -> Option<Comparison> {
    Some(match rule {
        Rule::equal | Rule::single_equal | Rule::congruent => Comparison::Eq,
        Rule::unequal => Comparison::Ne,
        Rule::less => Comparison::Lt,
        Rule::at_most => Comparison::Le,
        Rule::greater => Comparison::Gt,
        Rule::at_least => Comparison::Ge,
        _ => return None,
    })
}

/// The operation of a token that starts with one of `+ - * / %`.
fn arithmetic_of(token: &str) -> Arithmetic {
    match token.chars().next() {
        Some('+') => Arithmetic::Add,
        Some('-') => Arithmetic::Sub,
        Some('*') => Arithmetic::Mul,
        Some('/') => Arithmetic::Div,
        _ => Arithmetic::Rem,
    }
}

/// What `variable += value`, or its like, stores.
pub fn updated(variable: &Name, token: &str, value: Expr) -> Expr {
    let old = Expr { kind: ExprKind::Variable(variable.text.clone()), span: variable.span };
    let span = variable.span.to(value.span);
    Expr { kind: ExprKind::Arithmetic(arithmetic_of(token), None, Box::new(old), Box::new(value)), span }
}

fn target(operator: &Operator<'_>, value: Value) -> Outcome<Name> {
    match value.expr.kind {
        ExprKind::Variable(text) => Ok(Name { text, span: value.expr.span }),
        _ => Err(Diagnostic::at(value.shape.span, format!("`{}` can only change a variable", operator.node.text()))),
    }
}

fn assignment(operator: &Operator<'_>, left: Value, right: Value) -> Outcome<Value> {
    let shape = left.shape.over(right.shape).with_effects();
    let variable = target(operator, left)?;
    Ok(match operator.node.text() {
        "=" => shape.of(ExprKind::Assign(variable, Box::new(right.expr))),
        token => {
            let mut value = updated(&variable, token, right.expr);
            value.kind = match value.kind {
                ExprKind::Arithmetic(operation, _, old, by) if right.shape.has_effects => {
                    ExprKind::RightFirst(operation, old, by)
                }
                kind => kind,
            };
            shape.under(shape.span).of(ExprKind::Assign(variable, Box::new(value)))
        }
    })
}
