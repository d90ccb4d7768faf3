//! What the options make of a program: its domain, and how to iterate.

use std::rc::Rc;

use super::flow::{Frequencies, Sets};
use super::numeric::{Factor, Numeric};
use super::suitability::{has_effect, objection};
use super::{Equations, Program};
use crate::domain::Setup;
use crate::domain::catalog::{Build, Catalog, Entry};
use crate::options::{Applies, Iteration, Options, Settings, WidenAt};
use crate::solver::Plan;
use crate::source::{Diagnostic, Outcome};

pub struct Model {
    pub program: Rc<Program>,
    /// As given, but for `strongest`, which is replaced by the options that it stands for.
    pub options: Options,
    pub settings: Settings,
    pub catalog: Catalog,
    /// The factors that the options choose from the catalog.
    pub domains: Vec<Entry>,
    pub setup: Rc<Setup>,
    pub problem: Problem,
}

pub enum Problem {
    Numeric(Rc<Numeric>),
    Sets(Rc<Sets>),
    Frequencies(Rc<Frequencies>),
}

impl Model {
    pub fn new(program: Rc<Program>, options: Options) -> Outcome<Model> {
        let mut settings = Settings::new(&options)?;
        let catalog = Catalog::of(&options)?;
        let domains = catalog.select(&settings.domains)?;
        if let Some(reason) = objection(&options, &settings, &domains) {
            return Err(Diagnostic::general(reason));
        }
        if let Some(goto) = program.cfg.goto.filter(|_| settings.iteration == Iteration::Structural) {
            let message =
                "`structural` iteration goes by induction on syntax, so it cannot take a `goto`: use `--iteration wto`";
            return Err(Diagnostic::at(goto, message));
        }
        let plain = Rc::new(Setup::new(program.cfg.variables.clone()));
        let (problem, setup) = match domains[0].build {
            Build::Sets(problem) => {
                let sets = Sets::new(program.clone(), plain.clone(), problem, &settings)?;
                (Problem::Sets(Rc::new(sets)), plain)
            }
            Build::Frequencies => {
                settings.narrowing = 0;
                if options.get("delay").is_none() {
                    settings.delay = Frequencies::DELAY;
                }
                let frequencies = Frequencies::new(&program, plain.clone(), &settings.probabilities)?;
                (Problem::Frequencies(Rc::new(frequencies)), plain)
            }
            Build::Numeric(_) => {
                let factors: Vec<Factor> = domains.iter().filter_map(Entry::builder).collect();
                let numeric = Rc::new(Numeric::new(program.clone(), &settings, &factors)?);
                (Problem::Numeric(numeric.clone()), numeric.setup.clone())
            }
        };
        Ok(Model { program, options, settings, catalog, domains, setup, problem })
    }

    pub fn numeric(&self) -> Option<&Rc<Numeric>> {
        if let Problem::Numeric(numeric) = &self.problem { Some(numeric) } else { None }
    }

    /// The analysis's work, with all that was done aside. It never goes down.
    pub fn all_work(&self) -> u64 {
        self.setup.meter.work() + self.setup.meter.work_aside()
    }

    pub fn plan(&self, equations: &dyn Equations, traced: bool) -> Outcome<Plan> {
        let Settings { iteration, widening, delay, narrowing, descent, guided, partition, .. } = self.settings;
        let widens = widening && has_effect(Applies::Widening, &self.domains, partition > 1);
        // With only joins, the ascent ends at the least fixpoint.
        let narrowing = if widens { narrowing } else { 0 };
        let widening_points = self.widening_points(equations)?;
        Ok(Plan { iteration, widening_points, widens, delay, narrowing, descent, guided, from_below: false, traced })
    }

    fn widening_points(&self, equations: &dyn Equations) -> Outcome<Vec<bool>> {
        let (shape, cfg) = (equations.shape(), &self.program.cfg);
        let names = match &self.settings.widen_at {
            WidenAt::Heads => return Ok(shape.unknowns().map(|unknown| shape.wto.is_head(unknown)).collect()),
            WidenAt::All => return Ok(vec![true; shape.size()]),
            WidenAt::Points(names) => names,
        };
        let mut chosen = vec![false; shape.size()];
        for name in names {
            for unknown in equations.unknowns_at(cfg.find_point(name)?) {
                chosen[unknown] = true;
            }
        }
        let Some(cycle) = shape.graph.uncut_cycle(&chosen) else { return Ok(chosen) };
        let points: Vec<_> = cycle.iter().chain(&cycle[..1]).map(|&unknown| equations.point(unknown)).collect();
        let path = points.iter().map(|&point| cfg.point_title(point)).collect::<Vec<_>>().join(" → ");
        let line = self.program.source.line_of(cfg.points[points[0]].offset);
        Err(Diagnostic::general(format!(
            "`--widen-at` leaves the cycle {path} (from line {line}) without a widening point: add one of its points"
        )))
    }
}
