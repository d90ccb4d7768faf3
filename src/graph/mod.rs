//! Directed graphs on the numbers 0..n. Nothing here recurses, so a long program cannot overflow the stack.

use itertools::Itertools;

mod components;
#[cfg(test)]
mod tests;
mod wto;

pub use wto::Wto;

use components::Components;

#[derive(Clone, Debug)]
pub struct Digraph {
    /// The successors of `node` are `targets[starts[node]..starts[node + 1]]`.
    starts: Vec<usize>,
    targets: Vec<usize>,
}

impl Digraph {
    pub fn new(size: usize, edges: Vec<(usize, usize)>) -> Digraph {
        let edges = edges.into_iter().sorted().dedup().collect_vec();
        let mut starts = vec![0; size + 1];
        edges.iter().for_each(|(from, _)| starts[from + 1] += 1);
        (0..size).for_each(|node| starts[node + 1] += starts[node]);
        Digraph { starts, targets: edges.into_iter().map(|(_, to)| to).collect() }
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// Sorted.
    pub fn successors(&self, node: usize) -> &[usize] {
        &self.targets[self.starts[node]..self.starts[node + 1]]
    }

    fn is_cyclic(&self, component: &[usize]) -> bool {
        component.len() > 1 || self.successors(component[0]).contains(&component[0])
    }

    /// For each node, whether it lies on a cycle.
    pub fn on_cycles(&self) -> Vec<bool> {
        let mut found = vec![false; self.size()];
        for component in Components::new(self).of(&(0..self.size()).collect::<Vec<_>>()) {
            if self.is_cyclic(&component) {
                component.into_iter().for_each(|node| found[node] = true);
            }
        }
        found
    }

    /// A cycle through no node that is `cut`, in the order of its edges.
    pub fn uncut_cycle(&self, cut: &[bool]) -> Option<Vec<usize>> {
        let kept: Vec<_> = (0..self.size()).filter(|&node| !cut[node]).collect();
        let mut component = Components::new(self).of(&kept).into_iter().rfind(|nodes| self.is_cyclic(nodes))?;
        component.sort();
        let (mut path, mut place) = (Vec::new(), vec![None; self.size()]);
        let mut node = component[0];
        while place[node].is_none() {
            place[node] = Some(path.len());
            path.push(node);
            node = *self.successors(node).iter().find(|next| component.binary_search(next).is_ok())?;
        }
        Some(path.split_off(place[node]?))
    }
}
