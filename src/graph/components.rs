//! Cycles, and the strongly connected components of subgraphs (Tarjan, 1972).

use super::digraph::Digraph;
use super::index::Id;

const OUTSIDE: usize = usize::MAX;
const UNSEEN: usize = 0;

/// Keeps its tables between calls, so that a call costs the size of its subgraph.
pub struct Components<'a, N> {
    graph: &'a Digraph<N>,
    /// By node: its place on the stack, from 1; `OUTSIDE` once it has its component, and between calls.
    number: Vec<usize>,
}

/// A node on the path of the depth-first search.
struct Visit<N> {
    node: N,
    next_edge: usize,
    /// The least number that it is known to reach.
    lowest: usize,
}

impl<'a, N: Id> Components<'a, N> {
    pub fn new(graph: &'a Digraph<N>) -> Self {
        Components { graph, number: vec![OUTSIDE; graph.size()] }
    }

    /// The components of the subgraph on `nodes`, each after those that it leads to.
    pub fn of(&mut self, nodes: &[N]) -> Vec<Vec<N>> {
        for node in nodes {
            self.number[node.index()] = UNSEEN;
        }
        let mut found = Vec::new();
        for &root in nodes {
            if self.number[root.index()] == UNSEEN {
                self.search(root, &mut found);
            }
        }
        found
    }

    fn search(&mut self, root: N, found: &mut Vec<Vec<N>>) {
        let mut stack = Vec::new();
        let mut path = vec![self.discover(root, &mut stack)];
        while let Some(visit) = path.last_mut() {
            if let Some(&next) = self.graph.successors(visit.node).get(visit.next_edge) {
                visit.next_edge += 1;
                match self.number[next.index()] {
                    UNSEEN => path.push(self.discover(next, &mut stack)),
                    number => visit.lowest = visit.lowest.min(number),
                }
                continue;
            }
            let Visit { node, lowest, .. } = *visit;
            path.pop();
            if lowest == self.number[node.index()] {
                let component = stack.split_off(lowest - 1);
                for member in &component {
                    self.number[member.index()] = OUTSIDE;
                }
                found.push(component);
            } else if let Some(parent) = path.last_mut() {
                parent.lowest = parent.lowest.min(lowest);
            }
        }
    }

    fn discover(&mut self, node: N, stack: &mut Vec<N>) -> Visit<N> {
        stack.push(node);
        self.number[node.index()] = stack.len();
        Visit { node, next_edge: 0, lowest: stack.len() }
    }
}

impl<N: Id> Digraph<N> {
    /// Whether a strongly connected component has an edge.
    pub(super) fn is_cyclic(&self, component: &[N]) -> bool {
        component.len() > 1 || self.successors(component[0]).contains(&component[0])
    }

    /// For each node, whether it lies on a cycle.
    pub fn on_cycles(&self) -> Vec<bool> {
        let mut found = vec![false; self.size()];
        for component in Components::new(self).of(&self.nodes()) {
            if self.is_cyclic(&component) {
                for node in component {
                    found[node.index()] = true;
                }
            }
        }
        found
    }

    /// A cycle through no node that is `cut`, in the order of its edges.
    pub fn uncut_cycle(&self, cut: &[bool]) -> Option<Vec<N>> {
        let mut kept = self.nodes();
        kept.retain(|node| !cut[node.index()]);
        let components = Components::new(self).of(&kept);
        let mut component = components.into_iter().rfind(|nodes| self.is_cyclic(nodes))?;
        component.sort();
        // A walk that stays in the component must come back to one of its nodes.
        let mut path = Vec::new();
        let mut place_in_path = vec![None; self.size()];
        let mut node = component[0];
        loop {
            if let Some(place) = place_in_path[node.index()] {
                return Some(path.split_off(place));
            }
            place_in_path[node.index()] = Some(path.len());
            path.push(node);
            node = *self.successors(node).iter().find(|next| component.binary_search(next).is_ok())?;
        }
    }
}
