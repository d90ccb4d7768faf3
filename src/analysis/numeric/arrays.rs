//! Transfer functions of array accesses. An access through a parameter is one to each array that it may refer to.

use super::observer::Observer;
use super::{Numeric, Transfer};
use crate::analysis::NodeId;
use crate::cfg::{Access, Atom, Cfg, Expr};
use crate::domain::State;
use crate::domain::array::{ArrayDomain, Layout, Update};
use crate::limits;
use crate::math::{Comparison, Constraint, Linear, Var};
use crate::options::Contents;
use crate::solver::Unknown;
use crate::source::{Diagnostic, Outcome};

/// None if the program has no array. An exact domain may lose nothing, so it needs a variable for each cell.
pub(super) fn layout(cfg: &Cfg, contents: Contents, exact_domain: Option<&str>) -> Outcome<Option<Layout>> {
    if cfg.arrays.is_empty() {
        return Ok(None);
    }
    let Some(domain) = exact_domain else { return Ok(Some(Layout::new(cfg, contents))) };
    let layout = Layout::new(cfg, Contents::Cells);
    if layout.notices.is_empty() {
        return Ok(Some(layout));
    }
    Err(Diagnostic::general(format!(
        "`{domain}` is exact, so it takes only arrays with a constant length of at most {}: choose another domain",
        limits::ARRAY_CELLS
    )))
}

/// What a reference holds when it refers to this array.
fn number(array: Var) -> Expr {
    Expr::constant(i64::from(array.0))
}

/// Keeps the kind of each store.
struct Updates<'a> {
    numeric: &'a Numeric,
    found: Vec<(Var, Update)>,
}

impl Observer for Updates<'_> {
    fn access(&mut self, access: &Access, state: &State) {
        let Access::Store { array, index, .. } = access else { return };
        let cases = self.numeric.arrays_named(array, state);
        match &cases[..] {
            _ if self.numeric.domain.is_empty(state) => {}
            [(target, state)] => self.found.push((*array, self.numeric.array_domain().update(state, *target, index))),
            _ => self.found.push((*array, Update::WeakOnArrays)),
        }
    }
}

impl Numeric {
    /// The stores in a node's code, given the states of the node and of its callees' ends.
    pub fn updates<'a>(&self, node: NodeId, read: impl Iterator<Item = (Unknown, &'a State)>) -> Vec<(Var, Update)> {
        let mut states = vec![self.top.clone(); self.graph.nodes.len()];
        for (unknown, state) in read {
            states[unknown] = state.clone();
        }
        let mut updates = Updates { numeric: self, found: Vec::new() };
        self.setup
            .meter
            .aside(|| Transfer::new(self, node, Some(&states)).observed(&mut updates).edge(0, &states[node]));
        updates.found
    }

    pub fn array_domain(&self) -> &dyn ArrayDomain<Element = State> {
        self.arrays.as_deref().expect("a program with an access has arrays")
    }

    /// Each array that the name may stand for, with the states in which it does.
    pub fn arrays_named(&self, name: &Var, state: &State) -> Vec<(Var, State)> {
        let targets = self.cfg().arrays.targets(name);
        if let [only] = targets {
            return vec![(*only, state.clone())];
        }
        let case = |&array: &Var| {
            let is_it = Atom::Compare(self.setup.expr(*name), Comparison::Eq, number(array));
            (array, self.domain.guard(state, &is_it))
        };
        targets.iter().map(case).filter(|(_, state)| !self.domain.is_empty(state)).collect()
    }

    pub(super) fn access(&self, access: &Access, state: &State) -> State {
        let (domain, arrays) = (&self.domain, self.array_domain());
        let mut result = self.bottom.clone();
        for (array, state) in self.arrays_named(access.array(), state) {
            let after = match access {
                Access::Create { listed, rest, .. } => arrays.create(&state, array, listed, rest.as_ref()),
                Access::Store { index, value, .. } => arrays.store(&state, array, index, value),
                Access::Refer { target, .. } => domain.assign(&state, *target, &number(array)),
                Access::Load { target, index, .. } => {
                    let in_type = Constraint::within(&Linear::var(*target), &self.cfg().variables[array.index()].range);
                    let loaded = arrays.load(&state, *target, array, index);
                    if in_type.is_empty() { loaded } else { domain.constrain(&loaded, &in_type) }
                }
            };
            result = domain.join(&result, &after);
        }
        result
    }

    /// The states of `before` from which the access can lead into `after`.
    pub(super) fn access_backward(&self, access: &Access, before: &State, after: &State) -> State {
        if let [only] = self.cfg().arrays.targets(access.array())
            && let Some(states) = self.array_domain().access_backward(before, *only, access, after)
        {
            return states;
        }
        // The outcomes that are wanted, without what the access changes.
        let wanted = self.nonempty(self.domain.meet(after, &self.access(access, before)));
        let changed = match access {
            Access::Load { .. } | Access::Refer { .. } => access.targets(),
            Access::Create { array, .. } | Access::Store { array, .. } => self.cfg().arrays.targets(array),
        };
        self.domain.meet(before, &self.forget(&wanted, changed))
    }
}
