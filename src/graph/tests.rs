use super::*;

fn order(graph: &Digraph) -> Wto {
    Wto::new(graph, &|node| node, &|_| false)
}

#[test]
fn nested_loops_become_nested_components() {
    let wto = order(&Digraph::new(7, vec![(0, 1), (1, 2), (2, 3), (3, 4), (4, 3), (3, 5), (5, 1), (1, 6)]));
    assert_eq!(wto.order, [0, 1, 2, 3, 4, 5, 6]);
    assert_eq!((wto.members(1), wto.members(3)), (&[1, 2, 3, 4, 5][..], &[3, 4][..]));
    assert_eq!(wto.height(1), 2);
    assert_eq!(wto.outermost(&wto.order).collect::<Vec<_>>(), [0, 1, 6]);
}

#[test]
fn every_edge_goes_forward_or_to_an_enclosing_head() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let size = random.usize(1..12);
        let edges: Vec<_> = (0..random.usize(0..25)).map(|_| (random.usize(..size), random.usize(..size))).collect();
        let graph = Digraph::new(size, edges.clone());
        let wto = order(&graph);
        assert!((0..size).all(|node| wto.order[wto.place(node)] == node));
        assert!(edges.iter().all(|&(from, to)| wto.place(from) < wto.place(to) || wto.holds(to, from)), "{edges:?}");
        let heads: Vec<_> = (0..size).map(|node| wto.is_head(node)).collect();
        assert_eq!(graph.uncut_cycle(&heads), None);
        match graph.uncut_cycle(&vec![false; size]) {
            Some(cycle) => {
                assert!((0..cycle.len()).all(|at| edges.contains(&(cycle[at], cycle[(at + 1) % cycle.len()]))));
            }
            None => assert!(!heads.contains(&true)),
        }
    }
}
