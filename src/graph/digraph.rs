//! A directed graph, as lists of successors.

use super::index::Id;

#[derive(Clone, Debug)]
pub struct Digraph<N = usize> {
    /// The successors of `node` are `targets[starts[node]..starts[node + 1]]`.
    starts: Vec<usize>,
    targets: Vec<N>,
}

impl<N: Id> Digraph<N> {
    pub fn new(size: usize, mut edges: Vec<(N, N)>) -> Self {
        edges.sort();
        edges.dedup();
        let mut starts = vec![0; size + 1];
        for (from, _) in &edges {
            starts[from.index() + 1] += 1;
        }
        for node in 0..size {
            starts[node + 1] += starts[node];
        }
        Digraph { starts, targets: edges.into_iter().map(|(_, to)| to).collect() }
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn nodes(&self) -> Vec<N> {
        N::all(self.size()).collect()
    }

    /// Sorted.
    pub fn successors(&self, node: N) -> &[N] {
        &self.targets[self.starts[node.index()]..self.starts[node.index() + 1]]
    }
}
