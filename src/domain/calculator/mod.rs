//! Works out one expression over abstract values or states, in any numeric domain, with no program.

mod concretization;
mod evaluate;
mod grammar;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use itertools::Itertools;

pub use concretization::Window;

use super::catalog::{Catalog, Entry};
use super::{Halt, Setup, State, combine};
use crate::limits;
use crate::math::{Formula, Quotient, Rational, Type, Var};
use crate::options::{Division, Options, Settings, Thresholds};
use crate::source::{Diagnostic, Outcome};
use evaluate::{Calculator, X, Y};
use grammar::{Node, Rule, descendants, innermost, mistake, number, parts, points};

pub struct Calculation {
    /// In the domain's notation; `true` or `false` for ⊑; a set for γ.
    pub text: String,
    /// The numbers that the result holds, over the variables of `setup`. A value is that of the first. None for ⊑.
    pub formula: Option<Formula>,
    pub setup: Rc<Setup>,
    /// The operands and the result as sets of points, if they have one or two variables.
    pub window: Option<Window>,
}

pub fn evaluate(expression: &str, options: &Options) -> Outcome<Calculation> {
    let root = grammar::parse(expression)?;
    let (calculator, vars) = prepare(&root, options)?;
    let top_level = parts(&root);
    let mut operands = Vec::new();
    let (text, result) = if let [left, _, right] = &top_level[..] {
        operands = vec![calculator.state(left)?, calculator.state(right)?];
        (calculator.domain.leq(&operands[0], &operands[1]).to_string(), None)
    } else {
        let node = innermost(&root);
        let result = calculator.state(&node)?;
        let parts = parts(&node);
        if matches!(node.as_rule(), Rule::lattice | Rule::sum | Rule::product) {
            operands = vec![calculator.chain(&parts[..parts.len() - 2])?, calculator.state(&parts[parts.len() - 1])?];
        }
        let is_gamma = parts.first().is_some_and(|first| first.as_rule() == Rule::gamma);
        (if is_gamma { calculator.gamma(&result, &vars) } else { calculator.text(&result, &vars) }, Some(result))
    };
    if let Some(Halt::Budget(reason) | Halt::Refusal(reason)) = calculator.setup.meter.halted() {
        return Err(Diagnostic::general(reason));
    }
    operands.extend(result.clone());
    Ok(Calculation {
        text,
        formula: result.map(|result| calculator.formula(&result, &vars)),
        window: calculator.window(&root, &vars, &operands),
        setup: calculator.setup,
    })
}

/// The domain over the expression's variables, and those of them that it mentions.
fn prepare(root: &Node, options: &Options) -> Outcome<(Calculator, Vec<Var>)> {
    let conditions = descendants(root, Rule::fact).filter(|fact| parts(fact).len() > 1).collect_vec();
    let mut mentioned =
        conditions.iter().flat_map(|fact| descendants(fact, Rule::name)).map(|name| name.as_str()).collect_vec();
    mentioned.retain(|name| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'));
    let points = descendants(root, Rule::point).collect_vec();
    if let Some(odd) = points.iter().find(|point| parts(point).len() != parts(&points[0]).len()) {
        return mistake(odd, "the members of sets are all numbers, or all pairs");
    }
    match points.first().map(|point| parts(point).len()) {
        Some(2) => mentioned.extend(["x", "y"]),
        Some(_) if !conditions.is_empty() => mentioned.push("x"),
        _ => {}
    }
    let has_states = !mentioned.is_empty() || !conditions.is_empty();
    let names = ["x", "y"].into_iter().chain(mentioned.iter().copied()).unique().collect_vec();
    if names.len() > limits::CALCULATION_VARIABLES {
        return mistake(
            root,
            format!("an expression has at most {} variables, with x and y", limits::CALCULATION_VARIABLES),
        );
    }
    let has_values = descendants(root, Rule::interval).count() > descendants(root, Rule::member).count();
    let is_used = |name: &&str| mentioned.contains(name) || (*name == "x" && (has_values || mentioned.is_empty()));
    let vars = names.iter().positions(is_used).map(|index| Var(index as u32)).collect();

    let settings = Settings::new(options)?;
    let thresholds = match settings.thresholds {
        Thresholds::Given(values) => values.into_iter().sorted().dedup().collect(),
        _ => Vec::new(),
    };
    let variables = names.iter().map(|name| (*name, Type::Int)).collect_vec();
    let setup = Rc::new(Setup { thresholds, bounds: settings.bounds, ..Setup::over(&variables) });
    let entries = Catalog::of(options)?.select(&settings.domains)?;
    if entries.len() > limits::FACTORS {
        return Err(Diagnostic::general(format!("a product has at most {} factors", limits::FACTORS)));
    }
    let build = |entry: &Entry| {
        let domain = entry.domain(&setup).filter(|_| entry.combines() || entries.len() == 1);
        domain.ok_or_else(|| {
            Diagnostic::general(format!(
                "the calculator cannot take `{}` here: choose an abstract numeric domain",
                entry.name
            ))
        })
    };
    let product = combine::product(entries.iter().map(build).try_collect()?, settings.reduce, &setup);
    let domain = combine::powerset(product, settings.partition, &setup);
    let quotient = if settings.semantics.division == Division::Floor { Quotient::Floor } else { Quotient::Truncate };
    let shows_values =
        entries.iter().all(|entry| entry.domain(&setup).is_some_and(|it| !it.abstract_values(&it.top(), Y).is_empty()));
    Ok((Calculator { domain, setup, quotient, has_states, shows_values }, vars))
}

impl Calculator {
    fn text(&self, state: &State, vars: &[Var]) -> String {
        if self.shows_values && !self.has_states {
            return self.domain.value(state, X);
        }
        let scope = [X].iter().chain(vars).copied().dedup().collect_vec();
        let facts = self.domain.facts(state, &scope);
        if facts.is_empty() { "⊤".into() } else { facts.iter().map(|fact| &fact.text).join(", ") }
    }

    /// The sets that the expression lists, then γ of each of these states.
    fn window(&self, root: &Node, vars: &[Var], states: &[State]) -> Option<Window> {
        let written = descendants(root, Rule::integer).chain(descendants(root, Rule::number)).map(|node| number(&node));
        let bounds = states.iter().cartesian_product(vars).map(|(state, &var)| self.domain.bounds(state, var));
        let ends = bounds.flat_map(|bounds| [bounds.lo().finite().cloned(), bounds.hi().finite().cloned()]).flatten();
        let numbers = written.chain(ends.map(|end| end.floor())).collect_vec();
        let mut window = Window::around(vars.iter().map(|&var| self.setup.name(var).to_owned()).collect(), &numbers)?;
        if let (Ok(set), [_]) = (descendants(root, Rule::set).exactly_one(), states) {
            let members = points(&set);
            window.add(set.as_str().to_owned(), |point| members.iter().any(|member| member == point));
        }
        for state in states {
            let formula = self.formula(state, vars);
            let coordinate = |point: &[Rational], var| {
                vars.iter().position(|own| *own == var).map_or(Rational::ZERO, |at| point[at].clone())
            };
            window.add(format!("γ({})", self.text(state, vars)), |point| formula.holds(&|var| coordinate(point, var)));
        }
        Some(window)
    }
}
