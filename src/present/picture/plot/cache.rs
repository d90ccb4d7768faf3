//! What stays the same in a plot from one step to the next.

use std::rc::Rc;

use super::axes::Axis;
use super::projection::Plane;
use super::runs::Runs;
use crate::analysis::NodeId;
use crate::cfg::PointId;

#[derive(Default)]
pub struct PlotCache {
    pub(super) runs: Latest<(PointId, Plane), Rc<Runs>>,
    pub(super) axes: Latest<AxesKey, [Axis; 2]>,
}

#[derive(PartialEq)]
pub(super) struct AxesKey {
    pub point: PointId,
    pub node: Option<NodeId>,
    pub plane: Plane,
    /// Those of the iterates that the axes must hold.
    pub steps: Vec<usize>,
    pub has_runs: bool,
}

/// The value for the last key asked for.
pub(super) struct Latest<Key, Value>(Option<(Key, Value)>);

impl<Key, Value> Default for Latest<Key, Value> {
    fn default() -> Self {
        Latest(None)
    }
}

impl<Key: PartialEq, Value: Clone> Latest<Key, Value> {
    pub fn get(&mut self, key: Key, compute: impl FnOnce(&Key) -> Value) -> Value {
        match &self.0 {
            Some((known, value)) if *known == key => value.clone(),
            _ => {
                let value = compute(&key);
                self.0 = Some((key, value.clone()));
                value
            }
        }
    }
}
