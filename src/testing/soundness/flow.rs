//! Compares a flow problem's result with what real runs do before and after each point.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::Audit;
use super::journal::{Event, journal};
use crate::analysis::{Analysis, Description};
use crate::cfg::{Cfg, Piece, PointId};
use crate::domain::catalog::{Build, Catalog, SetProblem};
use crate::math::Var;
use crate::testing::{Sample, seeds};

const RUNS: usize = 5;

/// Gives at how many visits it checked a result.
pub fn audit(analysis: &Analysis, random: &mut Rng) -> Audit<usize> {
    let describe = |point| analysis.model.describe(point, &analysis.last_pass().parts(point, usize::MAX));
    audit_against(analysis, &(0..analysis.cfg().points.len()).map(describe).collect::<Vec<_>>(), random)
}

fn audit_against(analysis: &Analysis, results: &[Description], random: &mut Rng) -> Audit<usize> {
    let (cfg, operands, mut visits) = (analysis.cfg(), operands(analysis.cfg()), 0);
    for _ in 0..RUNS {
        let events = journal(analysis.program(), &analysis.model.settings.live_at_exit, random);
        for (at, (activation, event)) in events.iter().enumerate() {
            let &Event::Visit(point) = event else { continue };
            let (past, future) = events.split_at(at + 1);
            let moment = Moment { cfg, operands: &operands, activation: *activation, point, past, future };
            let fault = match (&results[point], &analysis.model.domains[0].build) {
                (Description::Set(members), Build::Sets(problem)) => moment.fault(*problem, members),
                (Description::Count(count), _) => (count == "0").then(|| "a run gets there".into()),
                _ => unreachable!("a flow problem gives sets or counts"),
            };
            if let Some(fault) = fault {
                return Err(format!("{:?} at {}, but {fault}", results[point], cfg.points[point].names[0]));
            }
            visits += 1;
        }
    }
    Ok(visits)
}

/// By the text of each expression: the names of its variables.
fn operands(cfg: &Cfg) -> BTreeMap<String, Vec<&str>> {
    let mut found = BTreeMap::new();
    cfg.walk(&mut |piece| {
        let Piece::Expr(expr) = piece else { return };
        expr.walk(&mut |node| {
            let names = node.vars().into_iter().map(|var| &*cfg.variables[var.index()].name);
            found.insert(node.show(&cfg.variables), names.collect());
        });
    });
    found
}

/// One visit of a run to a point.
struct Moment<'a> {
    cfg: &'a Cfg,
    operands: &'a BTreeMap<String, Vec<&'a str>>,
    activation: usize,
    point: PointId,
    past: &'a [(usize, Event)],
    future: &'a [(usize, Event)],
}

impl Moment<'_> {
    fn fault(&self, problem: SetProblem, members: &[String]) -> Option<String> {
        let false_member = |is_true: &dyn Fn(&str) -> bool| {
            members.iter().find(|member| !is_true(member)).map(|member| format!("`{member}` is not so on this run"))
        };
        let missing = |needed: &dyn Fn(Var) -> Option<String>| {
            let mut needed = self.cfg.points[self.point].scope.iter().filter_map(|&var| needed(var));
            // The journal tells definitions apart by their line alone.
            let has = |item: &String| members.iter().any(|member| member.split('.').next() == Some(item));
            needed.find(|item| !has(item)).map(|item| format!("this run adds `{item}`"))
        };
        match problem {
            SetProblem::Available => false_member(&|text| self.computes(text, self.past.iter().rev()) == Some(true)),
            SetProblem::VeryBusy => false_member(&|text| self.computes(text, self.future.iter()) != Some(false)),
            SetProblem::Dominators => false_member(&|name| self.has_passed(name)),
            SetProblem::Live => missing(&|var| self.is_read_next(var).then(|| self.name(var).to_owned())),
            SetProblem::Reaching => missing(&|var| Some(format!("{}@{}", self.name(var), self.last_store(var)?))),
        }
    }

    fn name(&self, var: Var) -> &str {
        &self.cfg.variables[var.index()].name
    }

    /// Whether that activation's `var` is this one's.
    fn shares(&self, activation: usize, var: Var) -> bool {
        activation == self.activation || self.cfg.globals.contains(&var)
    }

    /// Whether these events compute the expression before they change an operand. None if they do neither.
    fn computes<'e>(&self, text: &str, mut events: impl Iterator<Item = &'e (usize, Event)>) -> Option<bool> {
        events.find_map(|(activation, event)| match event {
            Event::Store(var, _) | Event::Clear(var) if self.shares(*activation, *var) => {
                let is_visible = self.cfg.variables[var.index()].written;
                (is_visible && self.operands[text].contains(&self.name(*var))).then_some(false)
            }
            _ if *activation != self.activation => None,
            Event::Compute(expr) => (expr.show(&self.cfg.variables) == text).then_some(true),
            Event::End => Some(false),
            _ => None,
        })
    }

    fn has_passed(&self, name: &str) -> bool {
        self.past.iter().any(|(activation, event)| match event {
            Event::Visit(point) if *activation == self.activation => {
                self.cfg.points[*point].names[0].to_string() == name
            }
            _ => false,
        })
    }

    fn is_read_next(&self, var: Var) -> bool {
        let mut events = self.future.iter().filter(|(activation, _)| self.shares(*activation, var));
        let is_read = events.find_map(|(_, event)| match event {
            Event::Read(other) => (*other == var).then_some(true),
            Event::Store(other, _) | Event::Clear(other) => (*other == var).then_some(false),
            _ => None,
        });
        is_read == Some(true)
    }

    /// The line, of this activation or of one of its calls, that gave the variable its value.
    fn last_store(&self, var: Var) -> Option<usize> {
        let mut events = self.past.iter().rev().filter(|(activation, _)| self.shares(*activation, var));
        events.find_map(|(_, event)| match event {
            Event::Store(other, lines) if *other == var => {
                Some(lines.iter().find(|(activation, _)| *activation == self.activation).map(|&(_, line)| line))
            }
            Event::Clear(other) if *other == var => Some(None),
            _ => None,
        })?
    }
}

/// A result that is one step late, or early, is wrong in each of the problems.
#[test]
fn a_result_at_the_wrong_point_is_caught() {
    for entry in Catalog::built_in().entries() {
        let Build::Sets(problem) = entry.build else { continue };
        let is_caught = |seed: &u64| {
            let random = &mut Rng::with_seed(*seed);
            let sample = Sample::random(random);
            let options = sample.options.clone().with("domain", &entry.name);
            let analysis = super::analyze(&Sample { options, ..sample }).unwrap();
            let (last, pass) = (analysis.cfg().points.len() - 1, analysis.last_pass());
            let looks_ahead = matches!(problem, SetProblem::Available | SetProblem::Dominators | SetProblem::Live);
            let shifted = |point: PointId| {
                let other = if looks_ahead { last.min(point + 1) } else { point.saturating_sub(1) };
                analysis.model.describe(other, &pass.parts(other, usize::MAX))
            };
            audit_against(&analysis, &(0..=last).map(shifted).collect::<Vec<_>>(), random).is_err()
        };
        assert!((0..60).filter(is_caught).count() >= 10, "{}", entry.name);
    }
}

#[test]
fn every_flow_problem_holds_every_run() {
    let catalog = Catalog::built_in();
    let flow: Vec<_> = catalog.entries().iter().filter(|entry| !matches!(entry.build, Build::Numeric(_))).collect();
    let case = |seed: u64| {
        let mut random = Rng::with_seed(seed);
        let sample = Sample::random(&mut random);
        let options = super::configure(&mut random, flow[seed as usize % flow.len()], &sample);
        (format!("seed {seed}"), Sample { options, ..sample }, random)
    };
    let (count, visits) = (seeds(600).count(), super::run_all(seeds(600).map(case), super::check));
    assert!(count < 100 || visits > 10 * count, "the runs are too short to show anything");
}
