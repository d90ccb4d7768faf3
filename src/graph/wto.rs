//! Weak topological orders (Bourdoncle, 1993): nested components, such that every edge goes forward or to the
//! head of a component that holds its source. So the heads cut every cycle, also in an irreducible graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Components, Digraph};

/// A component is a range of places in `order`, and its head comes first.
#[derive(Clone, Debug)]
pub struct Wto {
    pub order: Vec<usize>,
    /// By node.
    pub place: Vec<usize>,
    /// By node: the component that it heads.
    pub component: Vec<Option<Component>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Component {
    /// The place after its last node.
    pub end: usize,
    /// 1 if it holds no other component.
    pub height: usize,
}

enum Task {
    Place(Vec<usize>),
    Close,
}

impl Wto {
    /// Where edges leave the choice, nodes come by `rank`. A component's head is its first `preferred` node, by number.
    pub fn new(graph: &Digraph, rank: &dyn Fn(usize) -> usize, preferred: &dyn Fn(usize) -> bool) -> Wto {
        let size = graph.size();
        let mut wto = Wto { order: Vec::with_capacity(size), place: vec![0; size], component: vec![None; size] };
        let mut sorter = Sorter { graph, components: Components::new(graph), owner: vec![None; size], rank };
        let mut tasks: Vec<_> =
            sorter.sort(&(0..size).collect::<Vec<_>>()).into_iter().rev().map(Task::Place).collect();
        // The head of each open component, with the greatest height inside it so far.
        let mut open: Vec<(usize, usize)> = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Place(mut nodes) => {
                    let head = nodes.iter().copied().min_by_key(|&node| (!preferred(node), node)).unwrap_or_default();
                    wto.place[head] = wto.order.len();
                    wto.order.push(head);
                    if graph.is_cyclic(&nodes) {
                        nodes.retain(|&node| node != head);
                        open.push((head, 0));
                        tasks.push(Task::Close);
                        tasks.extend(sorter.sort(&nodes).into_iter().rev().map(Task::Place));
                    }
                }
                Task::Close => {
                    let (head, inner) = open.pop().unwrap_or_default();
                    wto.component[head] = Some(Component { end: wto.order.len(), height: inner + 1 });
                    if let Some((_, height)) = open.last_mut() {
                        *height = (inner + 1).max(*height);
                    }
                }
            }
        }
        wto
    }

    pub fn is_head(&self, node: usize) -> bool {
        self.component[node].is_some()
    }

    /// The nodes of the component that `head` heads; none if it heads none.
    pub fn members(&self, head: usize) -> &[usize] {
        self.component[head].map_or(&[], |component| &self.order[self.place[head]..component.end])
    }

    pub fn holds(&self, head: usize, node: usize) -> bool {
        self.component[head].is_some_and(|component| (self.place[head]..component.end).contains(&self.place[node]))
    }
}

struct Sorter<'a> {
    graph: &'a Digraph,
    components: Components<'a>,
    /// The component of each node of the subgraph at hand.
    owner: Vec<Option<usize>>,
    rank: &'a dyn Fn(usize) -> usize,
}

impl Sorter<'_> {
    /// The components of a subgraph, in the topological order that is nearest to the ranks.
    fn sort(&mut self, nodes: &[usize]) -> Vec<Vec<usize>> {
        let mut components = self.components.of(nodes);
        for (index, component) in components.iter().enumerate() {
            component.iter().for_each(|&node| self.owner[node] = Some(index));
        }
        let (graph, owner) = (self.graph, &self.owner);
        let leaving = |node: usize| {
            graph.successors(node).iter().filter_map(move |&next| owner[next].filter(|_| owner[next] != owner[node]))
        };
        let mut waiting = vec![0_usize; components.len()];
        nodes.iter().flat_map(|&node| leaving(node)).for_each(|next| waiting[next] += 1);
        let ranks: Vec<_> = components.iter().map(|nodes| nodes.iter().map(|&node| (self.rank)(node)).min()).collect();
        let key = |index: usize| Reverse((ranks[index], index));
        let mut ready: BinaryHeap<_> = (0..components.len()).filter(|&index| waiting[index] == 0).map(key).collect();
        let mut sorted = Vec::with_capacity(components.len());
        while let Some(Reverse((_, index))) = ready.pop() {
            let component = std::mem::take(&mut components[index]);
            for next in component.iter().flat_map(|&node| leaving(node)) {
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready.push(key(next));
                }
            }
            sorted.push(component);
        }
        nodes.iter().for_each(|&node| self.owner[node] = None);
        sorted
    }
}
