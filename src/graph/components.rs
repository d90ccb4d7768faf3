//! Strongly connected components of subgraphs (Tarjan, 1972).

use super::Digraph;

const OUTSIDE: usize = usize::MAX;
const UNSEEN: usize = 0;

/// Keeps its tables between calls, so that a call costs the size of its subgraph.
pub struct Components<'a> {
    graph: &'a Digraph,
    /// The place on the stack, from 1; `OUTSIDE` once the node has its component, and between calls.
    number: Vec<usize>,
}

impl<'a> Components<'a> {
    pub fn new(graph: &'a Digraph) -> Self {
        Components { graph, number: vec![OUTSIDE; graph.size()] }
    }

    /// The components of the subgraph on `nodes`, each after those that it leads to.
    pub fn of(&mut self, nodes: &[usize]) -> Vec<Vec<usize>> {
        struct Visit {
            node: usize,
            next_edge: usize,
            lowest: usize,
        }
        nodes.iter().for_each(|&node| self.number[node] = UNSEEN);
        let (mut found, mut stack, mut path) = (Vec::new(), Vec::new(), Vec::<Visit>::new());
        for &root in nodes {
            let mut entering = Some(root).filter(|&root| self.number[root] == UNSEEN);
            loop {
                if let Some(node) = entering.take() {
                    stack.push(node);
                    self.number[node] = stack.len();
                    path.push(Visit { node, next_edge: 0, lowest: stack.len() });
                }
                let Some(visit) = path.last_mut() else { break };
                if let Some(&next) = self.graph.successors(visit.node).get(visit.next_edge) {
                    visit.next_edge += 1;
                    match self.number[next] {
                        UNSEEN => entering = Some(next),
                        number => visit.lowest = visit.lowest.min(number),
                    }
                    continue;
                }
                let (node, lowest) = (visit.node, visit.lowest);
                path.pop();
                if lowest == self.number[node] {
                    let component = stack.split_off(lowest - 1);
                    component.iter().for_each(|&member| self.number[member] = OUTSIDE);
                    found.push(component);
                } else if let Some(parent) = path.last_mut() {
                    parent.lowest = parent.lowest.min(lowest);
                }
            }
        }
        found
    }
}
