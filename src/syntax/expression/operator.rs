//! Each operator's precedence and meaning, where the languages agree and where they differ.

use super::operand::{number_of, rounding};
use super::plain::is_plain_test;
use super::stores::{arithmetic_of, assignment, increment};
use super::value::{Role, Value};
use crate::ast::{Arithmetic, Connective, DeclaredType, End, Expr, ExprKind};
use crate::math::Comparison;
use crate::options::Language;
use crate::source::{Diagnostic, Outcome};
use crate::syntax::parse::{Node, Rule};
use crate::syntax::reader::Reader;
use crate::syntax::refusals::unsupported;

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
    Xor,
    StrictAnd,
    Not,
    Equality,
    Comparison,
    Shift,
    Sum,
    Product,
    Prefix,
}

pub struct Operator<'a> {
    pub node: Node<'a>,
    pub level: Level,
}

impl<'a> Reader<'a> {
    /// None unless the node is a prefix or infix operator.
    pub fn level(&self, node: Node<'a>) -> Option<Level> {
        let is_c = self.language == Language::C;
        Some(match node.rule() {
            Rule::single_equal | Rule::compound_assign | Rule::c_bitwise_assign if is_c => Level::Assignment,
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
            Rule::c_xor => Level::Xor,
            Rule::c_shift => Level::Shift,
            Rule::plus | Rule::minus => Level::Sum,
            Rule::spl_arithmetic if node.text().starts_with(['+', '-']) => Level::Sum,
            Rule::spl_arithmetic | Rule::times | Rule::juxtaposed | Rule::divide => Level::Product,
            Rule::remainder | Rule::mod_word => Level::Product,
            Rule::negate | Rule::identity | Rule::spl_negate | Rule::spl_function => Level::Prefix,
            Rule::c_pre_step | Rule::c_cast | Rule::c_sizeof | Rule::c_complement => Level::Prefix,
            Rule::c_address | Rule::c_dereference => Level::Prefix,
            _ => return None,
        })
    }

    pub fn apply(&mut self, operator: &Operator<'a>, values: &mut Vec<Value>) -> Outcome<()> {
        let mut pop = || values.pop().expect("the grammar gives each operator its operands");
        let right = pop();
        let value = match operator.level {
            Level::Question => {
                return Err(Diagnostic::at(operator.node.span(), "this `?` needs a `:` and a second value"));
            }
            Level::Not | Level::Prefix => self.unary(operator, right)?,
            Level::Conditional => {
                let (middle, left) = (pop(), pop());
                self.conditional(left, middle, right)?
            }
            Level::Assignment => {
                let right = Value { shape: right.shape, expr: self.as_number(right)? };
                assignment(operator.node, pop(), right)?
            }
            Level::Implication => implication(operator, pop(), right)?,
            Level::Or | Level::And | Level::StrictOr | Level::StrictAnd => self.logic(operator, pop(), right)?,
            Level::Comparison if operator.node.rule() == Rule::within => self.membership(pop(), right)?,
            Level::Equality | Level::Comparison => self.compare(operator, pop(), right)?,
            Level::Xor | Level::Shift | Level::Sum | Level::Product => self.arithmetic(operator, pop(), right)?,
        };
        values.push(value.checked()?);
        Ok(())
    }

    fn conditional(&self, test: Value, yes: Value, no: Value) -> Outcome<Value> {
        let shape = test.shape.over(yes.shape).beside(no.shape);
        let test = self.as_condition(test)?;
        if yes.shape.role == Role::Text && no.shape.role == Role::Text {
            return Ok(shape.in_role(Role::Text).of(ExprKind::Conditional(Box::new([test, yes.expr, no.expr]))));
        }
        Ok(shape.of(ExprKind::Conditional(Box::new([test, self.as_number(yes)?, self.as_number(no)?]))))
    }

    fn unary(&mut self, operator: &Operator<'a>, operand: Value) -> Outcome<Value> {
        let (rule, text) = (operator.node.rule(), operator.node.text());
        let shape = operand.shape.under(operator.node.span());
        Ok(shape.of(match rule {
            Rule::not_sign | Rule::not_word | Rule::spl_not => {
                if text == "!" && operand.is_open_comparison() {
                    self.warn(shape.span, "`!` negates this whole comparison, unlike in C: write `!(a < b)` to say so");
                }
                ExprKind::Not(Box::new(self.as_condition(operand)?))
            }
            Rule::c_dereference => return Err(unsupported(operator.node.span(), "pointers")),
            Rule::c_address => return Ok(shape.in_role(Role::Address).of(self.as_number(operand)?.kind)),
            Rule::c_member => return Err(unsupported(operator.node.span(), "structs")),
            Rule::c_complement => ExprKind::Complement(Box::new(self.as_number(operand)?)),
            Rule::c_pre_step | Rule::c_post_step => {
                return increment(operator.node, operand, rule == Rule::c_post_step);
            }
            Rule::identity => return Ok(shape.in_role(Role::Promoted).of(self.as_number(operand)?.kind)),
            Rule::spl_function if text.starts_with("cast") => {
                ExprKind::Cast(rounding(text), Box::new(self.as_number(operand)?))
            }
            Rule::spl_function => ExprKind::Sqrt(rounding(text), Box::new(self.as_number(operand)?)),
            _ => negated(self.as_number(operand)?),
        }))
    }

    fn arithmetic(&mut self, operator: &Operator<'a>, left: Value, right: Value) -> Outcome<Value> {
        let (text, is_spl) = (operator.node.text(), self.language == Language::Spl);
        let arithmetic = match operator.node.rule() {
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
                return Err(Diagnostic::at(
                    operator.node.span(),
                    "Spl compares with `==`, and ends a statement with `;`",
                ));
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
            if self.language == Language::C {
                // Between two tests, the bitwise operator means what the connective does, which domains follow better.
                if !is_plain_test(&right.expr) || !(is_chain(&left, connective) || is_plain_test(&left.expr)) {
                    return self.arithmetic(operator, left, right);
                }
            } else {
                check_strict_operands(operator, [&left, &right])?;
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

/// `-5` is one literal, also where it has a wider signed type.
fn negated(operand: Expr) -> ExprKind {
    let opposite = |expr: &Expr| number_of(expr).filter(|number| !number.is_negative()).map(|number| -number);
    if let Some(number) = opposite(&operand) {
        return ExprKind::Number(number);
    }
    if let ExprKind::Convert(DeclaredType::Integer(ty), literal) = &operand.kind
        && let Some(number) = opposite(literal).filter(|number| ty.signed && ty.range().contains(&-number))
        && literal.span == operand.span
    {
        return ExprKind::Convert(
            DeclaredType::Integer(*ty),
            Box::new(Expr { kind: ExprKind::Number(number), span: literal.span }),
        );
    }
    ExprKind::Negate(Box::new(operand))
}

fn is_chain(left: &Value, connective: Connective) -> bool {
    matches!(left.expr.kind, ExprKind::Logic(same, _) if same == connective)
}

/// While's `&` and `|` join conditions that change nothing.
fn check_strict_operands(operator: &Operator<'_>, sides: [&Value; 2]) -> Outcome<()> {
    let sign = operator.node.text();
    let message = if !sides.iter().all(|side| side.is_truth() || matches!(side.expr.kind, ExprKind::Any)) {
        format!("`{sign}` joins two conditions here: While has no bitwise operators")
    } else if sides.iter().any(|side| side.shape.has_effects) {
        format!("`{sign}` tests both sides on one state, so neither may change it: use `{sign}{sign}`")
    } else {
        return Ok(());
    };
    Err(Diagnostic::at(operator.node.span(), message))
}

/// `a => b` is `not a or b`.
fn implication(operator: &Operator<'_>, premise: Value, conclusion: Value) -> Outcome<Value> {
    if !premise.is_truth() || !conclusion.is_truth() {
        let sign = operator.node.text();
        let message = format!("`{sign}` means “implies”, and needs a condition on each side; the comparison is `>=`");
        return Err(Diagnostic::at(operator.node.span(), message));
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
