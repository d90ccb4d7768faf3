//! Weak topological orders (Bourdoncle, 1993): nested components, such that every edge goes forward or to the
//! head of a component that holds its source. So the heads cut every cycle, also in an irreducible graph.
//!
//! Two nested loops have the order `1 (2 3 (4 5) 6) 7`, where 2 and 4 are the heads.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::components::Components;
use super::digraph::Digraph;
use super::index::Id;

/// A component is a range of places in `order`, and its head comes first.
#[derive(Clone, Debug)]
pub struct Wto<N = usize> {
    pub order: Vec<N>,
    /// By node.
    places: Vec<usize>,
    /// By node: the component that it heads.
    components: Vec<Option<Component>>,
}

#[derive(Clone, Copy, Debug)]
struct Component {
    /// The place after its last node.
    end: usize,
    height: usize,
}

enum Task<N> {
    /// Places a strongly connected component.
    Place(Vec<N>),
    /// Ends the component that has this head.
    Close(N),
}

impl<N: Id> Wto<N> {
    /// Where edges leave the choice, nodes come by `rank`. A component's head is its first `preferred` node, by number.
    pub fn new(graph: &Digraph<N>, rank: &dyn Fn(N) -> usize, preferred: &dyn Fn(N) -> bool) -> Self {
        let size = graph.size();
        let mut wto = Wto { order: Vec::with_capacity(size), places: vec![0; size], components: vec![None; size] };
        let mut sorter = Sorter { graph, components: Components::new(graph), owner: vec![None; size], rank };
        let mut tasks: Vec<_> = sorter.sort(&graph.nodes()).into_iter().rev().map(Task::Place).collect();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Place(mut nodes) => {
                    let head = nodes.iter().copied().min_by_key(|&node| (!preferred(node), node)).unwrap_or(nodes[0]);
                    wto.places[head.index()] = wto.order.len();
                    wto.order.push(head);
                    if graph.is_cyclic(&nodes) {
                        nodes.retain(|&node| node != head);
                        tasks.push(Task::Close(head));
                        tasks.extend(sorter.sort(&nodes).into_iter().rev().map(Task::Place));
                    }
                }
                Task::Close(head) => {
                    let body = &wto.order[wto.place(head) + 1..];
                    let inner = wto.outermost(body).map(|node| wto.height(node)).max().unwrap_or(0);
                    wto.components[head.index()] = Some(Component { end: wto.order.len(), height: inner + 1 });
                }
            }
        }
        wto
    }

    /// Where the node stands in `order`.
    pub fn place(&self, node: N) -> usize {
        self.places[node.index()]
    }

    pub fn is_head(&self, node: N) -> bool {
        self.components[node.index()].is_some()
    }

    /// How deep components nest in the one that `head` heads: 1 if it holds no other, and 0 if there is none.
    pub fn height(&self, head: N) -> usize {
        self.components[head.index()].map_or(0, |component| component.height)
    }

    /// The nodes of the component that `head` heads, from the head on; none if it heads none.
    pub fn members(&self, head: N) -> &[N] {
        match self.components[head.index()] {
            Some(component) => &self.order[self.place(head)..component.end],
            None => &[],
        }
    }

    pub fn holds(&self, head: N, node: N) -> bool {
        let start = self.place(head);
        (start..start + self.members(head).len()).contains(&self.place(node))
    }

    /// Of a stretch of the order, the nodes that no component of it holds, and the heads of its outermost components.
    pub fn outermost<'a>(&'a self, mut stretch: &'a [N]) -> impl Iterator<Item = N> {
        std::iter::from_fn(move || {
            let node = *stretch.first()?;
            stretch = &stretch[self.members(node).len().max(1)..];
            Some(node)
        })
    }
}

struct Sorter<'a, N> {
    graph: &'a Digraph<N>,
    components: Components<'a, N>,
    /// The component of each node of the subgraph at hand.
    owner: Vec<Option<usize>>,
    rank: &'a dyn Fn(N) -> usize,
}

impl<N: Id> Sorter<'_, N> {
    /// The components of a subgraph, in the topological order that is nearest to the ranks (Kahn's algorithm).
    fn sort(&mut self, nodes: &[N]) -> Vec<Vec<N>> {
        let mut components = self.components.of(nodes);
        for (index, component) in components.iter().enumerate() {
            for node in component {
                self.owner[node.index()] = Some(index);
            }
        }
        let mut edges_in = vec![0_usize; components.len()];
        for next in self.components_after(nodes) {
            edges_in[next] += 1;
        }
        let ranks: Vec<_> = components.iter().map(|nodes| nodes.iter().map(|&node| (self.rank)(node)).min()).collect();
        let key = |index: usize| Reverse((ranks[index], index));
        let mut ready: BinaryHeap<_> = (0..components.len()).filter(|&index| edges_in[index] == 0).map(key).collect();
        let mut sorted = Vec::with_capacity(components.len());
        while let Some(Reverse((_, index))) = ready.pop() {
            let component = std::mem::take(&mut components[index]);
            for next in self.components_after(&component) {
                edges_in[next] -= 1;
                if edges_in[next] == 0 {
                    ready.push(key(next));
                }
            }
            sorted.push(component);
        }
        for node in nodes {
            self.owner[node.index()] = None;
        }
        sorted
    }

    /// For each edge from these nodes into another component, that component.
    fn components_after(&self, nodes: &[N]) -> impl Iterator<Item = usize> {
        nodes.iter().flat_map(|&node| {
            let own = self.owner[node.index()];
            let owners = self.graph.successors(node).iter().filter_map(|next| self.owner[next.index()]);
            owners.filter(move |&owner| Some(owner) != own)
        })
    }
}
