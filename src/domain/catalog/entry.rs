//! What the catalog says of one domain.

use std::rc::Rc;

use crate::domain::defined::OwnDomain;
use crate::domain::{Domain, Setup};

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    pub title: String,
    pub group: Group,
    /// One sentence for a menu.
    pub summary: String,
    pub traits: Vec<Trait>,
    pub build: Build,
    /// The definition, if a user wrote it. Its laws are then tested before anything is called proved.
    pub own: Option<Rc<OwnDomain>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    NonRelational,
    WithErrors,
    Relational,
    Exact,
    Flow,
}

/// What the rest of Nabla may ask of a domain, in place of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    /// Its ∇ is more than ⊔.
    Widens,
    /// Its ∇ stops at thresholds.
    Thresholds,
    /// It takes `--bounds`.
    Bounds,
    /// Its ∇ depends so much on the order of iteration that other orders are worth trying.
    Erratic,
    /// Its states need not be linear, so they have no formula.
    Nonlinear,
}

/// Makes a numeric domain for the variables and options of one analysis.
pub type Builder = Rc<dyn Fn(&Rc<Setup>) -> Domain>;

#[derive(Clone)]
pub enum Build {
    Numeric(Builder),
    Sets(SetProblem),
    Frequencies,
}

/// A data-flow problem whose states are sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetProblem {
    Available,
    VeryBusy,
    Live,
    Reaching,
    Dominators,
}

impl Entry {
    pub fn new(name: &str, title: &str, group: Group, build: Build) -> Entry {
        Entry {
            name: name.into(),
            title: title.into(),
            group,
            summary: String::new(),
            traits: Vec::new(),
            build,
            own: None,
        }
    }

    pub fn numeric(name: &str, title: &str, group: Group, build: impl Fn(&Rc<Setup>) -> Domain + 'static) -> Entry {
        Entry::new(name, title, group, Build::Numeric(Rc::new(build)))
    }

    pub fn of_own(own: Rc<OwnDomain>) -> Entry {
        let traits = if own.widens() { vec![Trait::Widens] } else { Vec::new() };
        let builder = own.clone();
        let entry = Entry::numeric(own.name(), own.name(), Group::NonRelational, move |setup| builder.build(setup));
        Entry { traits, own: Some(own), ..entry.summary("A domain of your own.") }
    }

    pub fn summary(self, summary: &str) -> Entry {
        Entry { summary: summary.into(), ..self }
    }

    pub fn traits(self, traits: &[Trait]) -> Entry {
        Entry { traits: traits.into(), ..self }
    }

    pub fn has(&self, wanted: Trait) -> bool {
        self.traits.contains(&wanted)
    }

    /// Whether it can be a factor of a product.
    pub fn combines(&self) -> bool {
        !matches!(self.group, Group::Exact | Group::Flow)
    }

    /// None for a flow problem.
    pub fn builder(&self) -> Option<Builder> {
        match &self.build {
            Build::Numeric(build) => Some(build.clone()),
            Build::Sets(_) | Build::Frequencies => None,
        }
    }

    /// None for a flow problem.
    pub fn domain(&self, setup: &Rc<Setup>) -> Option<Domain> {
        self.builder().map(|build| build(setup))
    }
}

impl Group {
    pub fn name(self) -> &'static str {
        match self {
            Group::NonRelational => "non-relational",
            Group::WithErrors => "with errors",
            Group::Relational => "relational",
            Group::Exact => "exact",
            Group::Flow => "flow",
        }
    }
}
