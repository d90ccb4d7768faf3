//! Trace partitioning (Mauborgne & Rival, 2005): the two branches of a chosen test stay apart after they meet again,
//! to the end of the enclosing loop body or procedure.

use super::loops::loops;
use crate::analysis::program::Program;
use crate::cfg::{Next, PointId};
use crate::graph::Wto;
use crate::source::{Diagnostic, Outcome};

/// The chosen tests that a run has passed, in order, each with the index of the edge that it took: 0 if it held.
pub type Branches = Vec<(PointId, usize)>;

#[derive(Default)]
pub struct Partitioning {
    /// Sorted by point.
    tests: Vec<Test>,
    /// None if there are no tests.
    loops: Option<Wto>,
}

struct Test {
    point: PointId,
    /// The head of the innermost loop around it.
    head: Option<PointId>,
    /// The exit of its procedure, if that is called: a procedure has one summary in each calling context.
    exit: Option<PointId>,
}

impl Partitioning {
    /// Of every test on these lines.
    pub fn new(program: &Program, lines: &[usize]) -> Outcome<Partitioning> {
        if lines.is_empty() {
            return Ok(Partitioning::default());
        }
        let cfg = &program.cfg;
        let mut points = Vec::new();
        for &line in lines {
            let found = program.tests_on(line);
            if found.is_empty() {
                return Err(Diagnostic::general(format!("`--split` names line {line}, which has no test")));
            }
            points.extend(found);
        }
        points.sort();
        points.dedup();
        let loops = loops(cfg);
        let main_is_called =
            cfg.points.iter().flat_map(|point| point.next.calls()).any(|call| call.procedure == cfg.main);
        let mut tests = Vec::new();
        for point in points {
            let procedure = cfg.points[point].procedure;
            let test = Test {
                point,
                head: loops.order[..=loops.place(point)].iter().copied().rfind(|&head| loops.holds(head, point)),
                exit: (procedure != cfg.main || main_is_called).then_some(cfg.procedures[procedure].exit),
            };
            // A test that leaves its loop has only one branch in it.
            if let Next::Branch(_, edges) = &cfg.points[point].next
                && edges.iter().all(|edge| test.reaches(&loops, edge.to))
            {
                tests.push(test);
            }
        }
        Ok(Partitioning { tests, loops: Some(loops) })
    }

    /// An edge out of a chosen test is remembered, and a test is forgotten where its loop body or procedure ends.
    pub fn along(&self, before: &[(PointId, usize)], from: PointId, edge: usize, to: PointId) -> Branches {
        let Some(loops) = &self.loops else { return Branches::new() };
        let mut branches = before.to_vec();
        branches.push((from, edge));
        branches.retain(|&(point, _)| self.test_at(point).is_some_and(|test| test.reaches(loops, to)));
        branches
    }

    fn test_at(&self, point: PointId) -> Option<&Test> {
        let index = self.tests.binary_search_by_key(&point, |test| test.point).ok()?;
        Some(&self.tests[index])
    }
}

impl Test {
    /// Whether its branches are still apart at this point.
    fn reaches(&self, loops: &Wto, point: PointId) -> bool {
        let is_in_body = self.head.is_none_or(|head| point != head && loops.holds(head, point));
        is_in_body && self.exit != Some(point)
    }
}
