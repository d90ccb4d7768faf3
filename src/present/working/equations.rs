//! The equations of a pass, as lines of mathematics.

use crate::analysis::{PassRun, Problem};
use crate::limits;
use crate::options::Pass;
use crate::present::answers::*;
use crate::present::paging::window;
use crate::present::subject::Subject;
use crate::solver::{TermId, Unknown};

pub type Math = Vec<Token>;

pub fn token(role: Role, text: impl Into<String>) -> Math {
    vec![Token { text: text.into(), role, point: None }]
}

pub fn plain(text: &str) -> Math {
    token(Role::Plain, text)
}

/// A lattice operator, in its colour.
pub fn operator(sign: &str) -> Math {
    let role = match sign {
        "∇" => Role::Widen,
        "Δ" => Role::Narrow,
        "⊓" => Role::Meet,
        _ => Role::Join,
    };
    token(role, sign)
}

/// The operands with the sign between them.
pub fn joined(operands: &[Math], sign: &str) -> Math {
    operands.join(&[plain(" "), operator(sign), plain(" ")].concat()[..])
}

/// The first of so many operands, and a word on those that are left out.
fn first_of(count: usize, operand: &dyn Fn(usize) -> Math) -> Vec<Math> {
    let mut operands: Vec<Math> = (0..count.min(limits::SHOWN_TERMS)).map(operand).collect();
    if count > limits::SHOWN_TERMS {
        operands.push(plain(&format!("… ({count} in all; the limit shown is {})", limits::SHOWN_TERMS)));
    }
    operands
}

pub fn enclosed(inner: Math) -> Math {
    [plain("("), inner, plain(")")].concat()
}

/// The number in the given ten digits.
fn scripted(number: &str, digits: &str) -> Option<String> {
    number.chars().map(|digit| digits.chars().nth(digit.to_digit(10)? as usize)).collect()
}

/// Writes the unknowns and terms of a pass.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub subject: &'a Subject,
    pub pass: &'a PassRun,
    /// The round that the unknowns belong to, if it is to be written.
    pub round: Option<usize>,
}

impl Names<'_> {
    /// X₃; X₃⁽²⁾ for the second of several unknowns at point 3; X₃⁵ for its value in round 5.
    pub fn unknown(&self, letter: char, unknown: Unknown) -> Math {
        let point = self.pass.equations.point(unknown);
        let title = self.subject.cfg().point_title(point);
        let raised = |number: usize| scripted(&number.to_string(), "⁰¹²³⁴⁵⁶⁷⁸⁹").unwrap_or_default();
        let mut text = format!("{letter}{}", scripted(&title, "₀₁₂₃₄₅₆₇₈₉").unwrap_or_else(|| format!("[{title}]")));
        let siblings = self.pass.equations.unknowns_at(point);
        if let Some(index) = siblings.binary_search(&unknown).ok().filter(|_| siblings.len() > 1) {
            text += &format!("⁽{}⁾", raised(index + 1));
        }
        if let Some(round) = self.round.filter(|_| letter == 'X') {
            text += &raised(round);
        }
        vec![Token { text, role: Role::Unknown, point: Some(point) }]
    }

    pub fn term(&self, term: TermId) -> Math {
        let reads = &self.pass.equations.shape().terms[term].reads;
        let mut reads = first_of(reads.len(), &|at| self.unknown('X', reads[at]));
        match reads.len() {
            0 => plain(&self.pass.equations.code(term)),
            1 => self.applied(term, reads.remove(0)),
            _ => self.applied(term, enclosed(reads.join(&plain(", ")[..]))),
        }
    }

    /// A term's transfer function on this argument.
    pub fn applied(&self, term: TermId, argument: Math) -> Math {
        let code = self.pass.equations.code(term);
        if code.is_empty() {
            return argument;
        }
        if matches!(self.subject.analysis.model.problem, Problem::Frequencies(_)) {
            return [argument, plain(&format!(" {code}"))].concat();
        }
        let close = if self.pass.direction == Pass::Backward { "⟧⁻¹ " } else { "⟧ " };
        [plain("⟦"), token(Role::Code, code), plain(close), argument].concat()
    }

    /// So many terms combined, and met with `previous_pass` if there is one.
    pub fn right_side(&self, count: usize, term: &dyn Fn(usize) -> Math, previous_pass: Option<Math>) -> Math {
        let combined =
            if count == 0 { plain("⊥") } else { joined(&first_of(count, term), self.pass.equations.combiner()) };
        match previous_pass {
            Some(previous_pass) => joined(&[if count > 1 { enclosed(combined) } else { combined }, previous_pass], "⊓"),
            None => combined,
        }
    }

    pub fn equation(&self, unknown: Unknown) -> Line {
        let terms: Vec<TermId> = self.pass.equations.shape().terms_of(unknown).collect();
        let previous_pass = self.pass.equations.previous_pass(unknown).map(|_| self.unknown('Y', unknown));
        let right = self.right_side(terms.len(), &|at| self.term(terms[at]), previous_pass);
        Line { left: self.unknown('X', unknown), relation: "=", right }
    }
}

impl Subject {
    pub fn equations(&self, request: &Window) -> Equations {
        let (index, model) = (self.analysis.pass_index(self.clamp(request.step)), &self.analysis.model);
        let (pass, settings) = (&self.analysis.passes[index], &model.settings);
        let (plan, total) = (pass.solver.plan(), pass.equations.shape().size());
        let unknowns = (0..self.cfg().points.len()).flat_map(|point| pass.equations.unknowns_at(point));
        let shown = window(total, request.count, Some(request.first), 0);
        let equation = |unknown| Equation {
            point: pass.equations.point(unknown),
            line: Names { subject: self, pass, round: None }.equation(unknown),
            widening: plan.widens && plan.widening_points[unknown],
        };
        let mut caption = match &model.problem {
            Problem::Sets(sets) if sets.is_about_every_path() => {
                "The greatest solution is sought, from the full sets downward."
            }
            Problem::Sets(_) => "The least solution is sought, from the empty sets upward.",
            Problem::Frequencies(_) => "The least solution is sought, from 0 upward.",
            Problem::Numeric(_) if settings.from_top && index + 1 == settings.passes.len() => {
                "The greatest solution is sought, from above."
            }
            Problem::Numeric(_) => "The least solution is sought, from ⊥ upward.",
        }
        .to_owned();
        if index > 0 {
            caption += " Y is the result of the pass before.";
        }
        if total > self.cfg().points.len() {
            caption +=
                " A raised number in brackets tells apart the contexts of a point, such as the calls of a procedure.";
        }
        Equations { total, caption, equations: unknowns.skip(shown.start).take(shown.len()).map(equation).collect() }
    }
}
