//! What a loop keeps of the state on entry to it.
//!
//! A widening sees only the constraints that an iterate is written with. In a polyhedron, `0 ≤ i ≤ 9` may follow from
//! slanted faces, and is then dropped with them, even if the loop never assigns i. So the widening is done "up to"
//! (Halbwachs) two things: all that is known of the variables that the loop leaves alone, and each bound on entry
//! that still holds.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::Numeric;
use crate::analysis::{NodeId, code, loops};
use crate::cfg::{Cfg, PointId};
use crate::domain::State;
use crate::graph::Wto;
use crate::math::{Constraint, Interval, Linear, Var};

/// The variables that each loop changes, found when they are first needed.
pub struct Changes {
    loops: Wto,
    by_head: RefCell<BTreeMap<PointId, Rc<[Var]>>>,
}

impl Changes {
    pub fn new(cfg: &Cfg) -> Changes {
        Changes { loops: loops(cfg), by_head: RefCell::default() }
    }
}

impl Numeric {
    /// Sorted. None unless the node heads a loop: a cycle of calls passes through several activations.
    fn changed_by_loop(&self, head: NodeId) -> Option<Rc<[Var]>> {
        let changes = self.changes.get_or_init(|| Changes::new(self.cfg()));
        let point = self.graph.nodes[head].point;
        if !changes.loops.is_head(point) {
            return None;
        }
        let mut by_head = changes.by_head.borrow_mut();
        let changed = by_head.entry(point).or_insert_with(|| {
            let members = changes.loops.members(point);
            self.setup.meter.charge(10 * members.len());
            code::changed_by(self.cfg(), members).into()
        });
        Some(changed.clone())
    }

    /// What a state says of the variables that the loop at this head leaves alone.
    pub fn unchanged_part(&self, head: NodeId, state: &State) -> Option<State> {
        let changed = self.changed_by_loop(head)?;
        Some(self.domain.forget(state, &|var| changed.binary_search(&var).is_ok()))
    }

    /// Takes back a part of a widening from `joined` to `widened`. The result is still above `joined`.
    pub(super) fn up_to_entry(&self, head: NodeId, entry: &dyn Fn() -> State, joined: &State, widened: State) -> State {
        if !self.is_erratic {
            return widened;
        }
        let entry = &entry();
        let domain = &self.domain;
        let mut kept = widened.clone();
        if let Some(unchanged) = self.unchanged_part(head, joined)
            && !domain.leq(&kept, &unchanged)
        {
            kept = domain.meet(&kept, &unchanged);
        }
        let scope = &self.cfg().points[self.graph.nodes[head].point].scope;
        let lost: Vec<Constraint> = scope.iter().flat_map(|&var| self.lost_bounds(var, entry, joined, &kept)).collect();
        if !lost.is_empty() {
            kept = domain.constrain(&kept, &lost);
        }
        // Rounding to integers may cut off a corner of `joined`, and then the head would never hold it.
        if kept.is(&widened) || domain.leq(joined, &kept) { kept } else { widened }
    }

    /// The bounds of a variable that hold on entry and in `joined`, but not in `widened`.
    fn lost_bounds(&self, var: Var, entry: &State, joined: &State, widened: &State) -> Vec<Constraint> {
        let [entry, joined, widened] = [entry, joined, widened].map(|state| self.domain.bounds(state, var));
        let mut lost = Vec::new();
        if joined.lo() == entry.lo() && widened.lo() < joined.lo() {
            lost.extend(Constraint::within(&Linear::var(var), &Interval::at_least(joined.lo().clone())));
        }
        if joined.hi() == entry.hi() && widened.hi() > joined.hi() {
            lost.extend(Constraint::within(&Linear::var(var), &Interval::at_most(joined.hi().clone())));
        }
        lost
    }
}
