//! From options to a domain.

use std::cell::OnceCell;
use std::rc::Rc;

use itertools::Itertools;

use super::{Numeric, arrays, thresholds};
use crate::analysis::{ContextGraph, Program};
use crate::domain::catalog::{Builder, Catalog, Group, Trait};
use crate::domain::{Setup, array, combine};
use crate::options::{Settings, Thresholds, Uninitialized};
use crate::source::Outcome;

pub type Factor = Builder;

impl Numeric {
    pub fn new(program: Rc<Program>, settings: &Settings, factors: &[Factor]) -> Outcome<Numeric> {
        let graph = ContextGraph::new(&program, settings)?;
        let (thresholds, conditions) = match &settings.thresholds {
            Thresholds::Auto => (program.cfg.constants(), thresholds::conditions(&program.cfg)),
            Thresholds::Declared => (thresholds::declared(&program.cfg), Vec::new()),
            Thresholds::Given(values) => (values.iter().cloned().sorted().dedup().collect_vec(), Vec::new()),
        };
        let is_exact = Catalog::built_in().find(&settings.domains[0]).is_some_and(|entry| entry.group == Group::Exact);
        let layout = arrays::layout(&program.cfg, settings.arrays, is_exact.then_some(&settings.domains[0]))?;
        let variables = layout.as_ref().map_or(program.cfg.variables.clone(), |layout| layout.variables[..].into());
        let setup = Rc::new(Setup {
            thresholds,
            conditions,
            tests: if settings.partition > 1 { thresholds::tests(&program.cfg) } else { Vec::new() },
            bounds: settings.bounds.clone(),
            ..Setup::new(variables)
        });
        if let Some(notice) = &graph.notice {
            setup.meter.notice(notice.clone());
        }
        let mut domain = match factors {
            [only] => only(&setup),
            _ => combine::product(factors.iter().map(|factor| factor(&setup)).collect(), settings.reduce, &setup),
        };
        if settings.semantics.uninitialized == Uninitialized::Error && !domain.tracks_initialization() {
            domain = combine::with_initialization(domain, &setup);
        }
        if settings.partition > 1 {
            domain = combine::powerset(domain, settings.partition, &setup);
        }
        let mut arrays = None;
        if let Some(layout) = layout {
            let lifted = array::lift(domain, layout, &program.cfg, &setup);
            domain = lifted.0;
            arrays = Some(lifted.1);
        }
        let (bottom, top, local_iterations) = (domain.bottom(), domain.top(), settings.local_iterations);
        let is_erratic = |name: &String| Catalog::built_in().find(name).is_some_and(|entry| entry.has(Trait::Erratic));
        let is_erratic = settings.partition > 1 || settings.domains.iter().any(is_erratic);
        Ok(Numeric {
            is_erratic,
            changes: OnceCell::new(),
            program,
            graph,
            domain,
            arrays,
            setup,
            local_iterations,
            is_exact,
            bottom,
            top,
        })
    }
}
