//! Puts the elements of an order in layers, with few crossings: Sugiyama's method, with barycentres.

use fastrand::Rng;

/// Sweeps settle in a local optimum, so they start again from shuffled layers.
const STARTS: usize = 30;
const SWEEPS: usize = 4;

/// Halfway between the lowest and the highest level that each element could have.
pub fn levels(count: usize, covers: &[(usize, usize)]) -> Vec<usize> {
    let mut below = vec![0; count];
    let mut above = vec![0; count];
    for _ in 0..count {
        for &(lower, upper) in covers {
            below[upper] = below[upper].max(below[lower] + 1);
            above[lower] = above[lower].max(above[upper] + 1);
        }
    }
    let top = below.iter().copied().max().unwrap_or(0);
    (0..count).map(|node| (below[node] + top - above[node]) / 2).collect()
}

/// The nodes of each level from left to right: in the order given, unless another has fewer crossings.
/// Each path goes up one level at a time.
pub fn ordered_layers(paths: &[Vec<usize>], levels: &[usize]) -> Vec<Vec<usize>> {
    let mut order = Order::new(paths, levels);
    let mut random = Rng::with_seed(0);
    let mut best = order.layers.clone();
    let mut least_cost = (order.crossings(), 0);
    for sweep in 0..SWEEPS * STARTS {
        if least_cost.0 == 0 {
            break;
        }
        if sweep > 0 && sweep % SWEEPS == 0 {
            order.shuffle(&mut random);
        }
        order.sweep(sweep % 2 == 0);
        let cost = (order.crossings(), order.slant());
        if (cost, &order.layers) < (least_cost, &best) {
            least_cost = cost;
            best = order.layers.clone();
        }
    }
    best
}

struct Order<'a> {
    levels: &'a [usize],
    /// Each is (lower, upper), on neighbouring levels.
    edges: Vec<(usize, usize)>,
    layers: Vec<Vec<usize>>,
    /// Each node's place across its layer, from 0 to 1000.
    across: Vec<usize>,
}

impl<'a> Order<'a> {
    fn new(paths: &[Vec<usize>], levels: &'a [usize]) -> Order<'a> {
        let edges = paths.iter().flat_map(|path| path.windows(2)).map(|ends| (ends[0], ends[1])).collect();
        let mut layers = vec![Vec::new(); levels.iter().max().map_or(0, |top| top + 1)];
        for (node, &level) in levels.iter().enumerate() {
            layers[level].push(node);
        }
        let mut order = Order { levels, edges, layers, across: vec![0; levels.len()] };
        for level in 0..order.layers.len() {
            order.spread(level);
        }
        order
    }

    fn spread(&mut self, level: usize) {
        let layer = &self.layers[level];
        for (at, &node) in layer.iter().enumerate() {
            self.across[node] = (2 * at + 1) * 500 / layer.len();
        }
    }

    fn shuffle(&mut self, random: &mut Rng) {
        for level in 0..self.layers.len() {
            // Draws of a fixed width give the same picture on every platform.
            self.layers[level].sort_by_cached_key(|_| random.u32(..));
            self.spread(level);
        }
    }

    /// Sorts each layer by the mean place of its nodes' neighbours in the layer that was sorted before it.
    fn sweep(&mut self, is_upward: bool) {
        let count = self.layers.len();
        for at in 0..count {
            let level = if is_upward { at } else { count - 1 - at };
            let mut layer = std::mem::take(&mut self.layers[level]);
            layer.sort_by_cached_key(|&node| self.barycentre(node, is_upward));
            self.layers[level] = layer;
            self.spread(level);
        }
    }

    fn barycentre(&self, node: usize, is_upward: bool) -> usize {
        let oriented = self.edges.iter().map(|&(lower, upper)| if is_upward { (lower, upper) } else { (upper, lower) });
        let places: Vec<usize> = oriented.filter(|&(_, to)| to == node).map(|(from, _)| self.across[from]).collect();
        places.iter().sum::<usize>().checked_div(places.len()).unwrap_or(self.across[node])
    }

    fn crossings(&self) -> usize {
        let cross = |a: &(usize, usize), b: &(usize, usize)| {
            let is_level = self.levels[a.0] == self.levels[b.0];
            is_level && self.across[a.0] < self.across[b.0] && self.across[a.1] > self.across[b.1]
        };
        self.edges.iter().map(|a| self.edges.iter().filter(|b| cross(a, b)).count()).sum()
    }

    /// How far from upright the edges are, in all.
    fn slant(&self) -> usize {
        self.edges.iter().map(|&(lower, upper)| self.across[lower].abs_diff(self.across[upper])).sum()
    }
}
