//! States in words.

use super::facts::{sentence, texts};
use super::flow::set_text;
use super::{Model, Numeric, Problem};
use crate::cfg::PointId;
use crate::domain::catalog::Trait;
use crate::domain::{Fact, State, notation};
use crate::math::{Bound, Formula, Var};

/// What a state says, beside its text, in the form that its domain has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Description {
    /// With the value of each variable in scope.
    Numeric {
        formula: String,
        values: Vec<(String, String)>,
    },
    Set(Vec<String>),
    Count(String),
    /// A predicate, which need not be linear.
    TextOnly,
}

fn plain(text: impl Into<String>) -> Fact {
    Fact { text: text.into(), vars: Vec::new() }
}

impl Numeric {
    /// Of a disjunction of states, on these sorted variables alone. Never none: `⊤` says that nothing is known.
    pub fn facts(&self, parts: &[State], scope: &[Var]) -> Vec<Fact> {
        let is_hidden = |var| scope.binary_search(&var).is_err();
        let of_part = |state: &State| self.domain.facts(&self.domain.forget(state, &is_hidden), scope);
        let facts = match parts {
            [only] => of_part(only),
            _ => Fact::disjunction(parts.iter().map(of_part).collect()),
        };
        if facts.is_empty() { vec![plain("⊤")] } else { facts }
    }
}

impl Model {
    /// A point's state, given as a disjunction, one fact an item. A set's facts are its members.
    pub fn facts(&self, point: PointId, parts: &[State]) -> Vec<Fact> {
        self.setup.meter.aside(|| match &self.problem {
            Problem::Numeric(numeric) => numeric.facts(parts, &self.program.cfg.shown_with_arrays(point)),
            Problem::Sets(sets) => sets.members(point, &parts[0]).iter().map(|item| plain(&item.title)).collect(),
            Problem::Frequencies(_) => {
                vec![plain(parts[0].get::<Bound>().finite().map_or("∞".into(), ToString::to_string))]
            }
        })
    }

    pub fn text(&self, point: PointId, parts: &[State]) -> String {
        let facts = self.facts(point, parts);
        match self.problem {
            Problem::Sets(_) => set_text(&texts(&facts)),
            _ => sentence(&facts),
        }
    }

    /// The exact numeric content of a point's state. None in a domain that has none.
    pub fn formula(&self, point: PointId, parts: &[State]) -> Option<Formula> {
        self.formula_on(&self.program.cfg.shown(point), parts)
    }

    /// As `formula`, on these sorted variables alone.
    pub fn formula_on(&self, vars: &[Var], parts: &[State]) -> Option<Formula> {
        let numeric = self.numeric().filter(|_| !self.domains[0].has(Trait::Nonlinear))?;
        // A formula never speaks of an array's contents, but they may imply something of the scalars.
        let has_cells = |var| self.program.cfg.arrays.find(var).is_some_and(|array| array.targets.is_none());
        let is_hidden = |var| vars.binary_search(&var).is_err() && !has_cells(var);
        let of_part = |state| numeric.domain.formula(&numeric.domain.forget(state, &is_hidden));
        self.setup.meter.aside(|| {
            Some(if let [only] = parts { of_part(only) } else { Formula::Any(parts.iter().map(of_part).collect()) })
        })
    }

    pub fn describe(&self, point: PointId, parts: &[State]) -> Description {
        // A condition cannot name a C function's result.
        match (&self.problem, self.formula_on(&self.program.cfg.points[point].scope, parts)) {
            (Problem::Numeric(numeric), Some(formula)) => self.setup.meter.aside(|| {
                let (cfg, domain) = (&self.program.cfg, &numeric.domain);
                let joined = parts[1..].iter().fold(parts[0].clone(), |all, part| domain.join(&all, part));
                let value = |&var: &Var| (cfg.variables[var.index()].name.clone(), domain.value(&joined, var));
                let values = cfg.points[point].scope.iter().map(value).collect();
                Description::Numeric { formula: notation::formula(&formula, &cfg.variables), values }
            }),
            (Problem::Numeric(_), None) => Description::TextOnly,
            (Problem::Sets(sets), _) => {
                Description::Set(sets.members(point, &parts[0]).iter().map(|item| item.name.clone()).collect())
            }
            (Problem::Frequencies(_), _) => {
                Description::Count(parts[0].get::<Bound>().finite().map_or("inf".into(), ToString::to_string))
            }
        }
    }

    /// By name, what a point's state says of each array; `⊤` if nothing.
    pub fn arrays(&self, point: PointId, parts: &[State]) -> Vec<(String, String)> {
        let arrays: Vec<Var> = self.program.cfg.arrays.owners_at(point).map(|array| array.var).collect();
        if arrays.is_empty() || self.numeric().is_none() {
            return Vec::new();
        }
        let facts = self.facts(point, parts);
        let contents = |array: Var| {
            let own = facts.iter().filter(|fact| fact.vars.contains(&array) || **fact == Fact::bottom());
            let own: Vec<Fact> = own.cloned().collect();
            (self.setup.name(array).to_owned(), if own.is_empty() { "⊤".into() } else { sentence(&own) })
        };
        arrays.into_iter().map(contents).collect()
    }

    /// A procedure's summary, from the state at its exit.
    pub fn summary(&self, procedure: usize, exit: &[State]) -> Option<String> {
        let numeric = self.numeric()?;
        Some(self.setup.meter.aside(|| sentence(&numeric.facts(exit, &numeric.summary_scope(procedure)))))
    }
}
