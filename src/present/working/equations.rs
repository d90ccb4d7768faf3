//! The equations of a pass, as lines of mathematics.

use crate::analysis::{PassRun, Problem};
use crate::limits;
use crate::options::Pass;
use crate::present::answers::*;
use crate::present::ration::window;
use crate::present::subject::Subject;
use crate::solver::{TermId, Unknown};

pub type Math = Vec<Token>;

pub fn token(role: Role, text: impl Into<String>) -> Math {
    vec![Token { text: text.into(), role, point: None }]
}

pub fn plain(text: &str) -> Math {
    token(Role::Plain, text)
}

/// The operands with the sign between them.
pub fn joined(operands: &[Math], sign: &str) -> Math {
    let role = match sign {
        "∇" => Role::Widen,
        "Δ" => Role::Narrow,
        "⊓" => Role::Meet,
        _ => Role::Join,
    };
    separated(operands, &[plain(" "), token(role, sign), plain(" ")].concat())
}

fn separated(parts: &[Math], separator: &[Token]) -> Math {
    let mut whole = Math::new();
    for (at, part) in parts.iter().enumerate() {
        whole.extend_from_slice(if at == 0 { &[] } else { separator });
        whole.extend_from_slice(part);
    }
    whole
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

impl Subject {
    /// X₃, or X₃⁽²⁾ for the second of several unknowns at point 3.
    pub fn unknown(&self, pass: &PassRun, letter: char, unknown: Unknown) -> Math {
        let point = pass.equations.point(unknown);
        let title = self.cfg().point_title(point);
        let mut text = format!("{letter}{}", scripted(&title, "₀₁₂₃₄₅₆₇₈₉").unwrap_or_else(|| format!("[{title}]")));
        let siblings = pass.equations.unknowns_at(point);
        if let Some(index) = siblings.binary_search(&unknown).ok().filter(|_| siblings.len() > 1) {
            text += &format!("⁽{}⁾", scripted(&(index + 1).to_string(), "⁰¹²³⁴⁵⁶⁷⁸⁹").unwrap_or_default());
        }
        vec![Token { text, role: Role::Unknown, point: Some(point) }]
    }

    pub fn term(&self, pass: &PassRun, term: TermId) -> Math {
        let code = pass.equations.code(term);
        let reads = &pass.equations.shape().terms[term].reads;
        let mut reads = first_of(reads.len(), &|at| self.unknown(pass, 'X', reads[at]));
        let argument = match reads.len() {
            0 => return plain(&code),
            1 => reads.remove(0),
            _ => enclosed(separated(&reads, &plain(", "))),
        };
        match self.analysis.model.problem {
            _ if code.is_empty() => argument,
            Problem::Frequencies(_) => [argument, plain(&format!(" {code}"))].concat(),
            _ => {
                let close = if pass.direction == Pass::Backward { "⟧⁻¹ " } else { "⟧ " };
                [plain("⟦"), token(Role::Code, code), plain(close), argument].concat()
            }
        }
    }

    /// So many terms combined, and met with `previous_pass` if there is one.
    pub fn right_side(
        &self,
        pass: &PassRun,
        count: usize,
        term: &dyn Fn(usize) -> Math,
        previous_pass: Option<Math>,
    ) -> Math {
        let combined =
            if count == 0 { plain("⊥") } else { joined(&first_of(count, term), pass.equations.combiner()) };
        match previous_pass {
            Some(previous_pass) => joined(&[if count > 1 { enclosed(combined) } else { combined }, previous_pass], "⊓"),
            None => combined,
        }
    }

    pub fn equation(&self, pass: &PassRun, unknown: Unknown) -> Line {
        let terms: Vec<TermId> = pass.equations.shape().terms_of(unknown).collect();
        let previous_pass = pass.equations.previous_pass(unknown).map(|_| self.unknown(pass, 'Y', unknown));
        Line {
            left: self.unknown(pass, 'X', unknown),
            relation: "=",
            right: self.right_side(pass, terms.len(), &|at| self.term(pass, terms[at]), previous_pass),
        }
    }

    pub fn equations(&self, request: &Window) -> Equations {
        let (index, model) = (self.analysis.pass_index(self.clamp(request.step)), &self.analysis.model);
        let (pass, settings) = (&self.analysis.passes[index], &model.settings);
        let (plan, total) = (pass.solver.plan(), pass.equations.shape().size());
        let unknowns = (0..self.cfg().points.len()).flat_map(|point| pass.equations.unknowns_at(point));
        let shown = window(total, request.count, Some(request.first), 0);
        let equation = |unknown| Equation {
            point: pass.equations.point(unknown),
            line: self.equation(pass, unknown),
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
            caption += " A raised number tells apart the copies of a point, in an unrolled loop or a procedure.";
        }
        Equations { total, caption, equations: unknowns.skip(shown.start).take(shown.len()).map(equation).collect() }
    }
}
