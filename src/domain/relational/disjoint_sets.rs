//! Union–find, for telling which variables are related.

/// Disjoint sets of the numbers below a size.
pub struct DisjointSets(Vec<usize>);

impl DisjointSets {
    pub fn new(size: usize) -> DisjointSets {
        DisjointSets((0..size).collect())
    }

    /// The least member of the item's set.
    pub fn leader(&mut self, mut item: usize) -> usize {
        while self.0[item] != item {
            self.0[item] = self.0[self.0[item]];
            item = self.0[item];
        }
        item
    }

    pub fn unite(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The sets, in the order of their leaders.
    pub fn sets(mut self) -> Vec<Vec<usize>> {
        let mut sets = vec![Vec::new(); self.0.len()];
        for item in 0..self.0.len() {
            sets[self.leader(item)].push(item);
        }
        sets.retain(|set| !set.is_empty());
        sets
    }

    /// The sets of items that the supports connect, without the items that none mentions.
    pub fn connect(size: usize, supports: impl Iterator<Item = impl Iterator<Item = usize>>) -> Vec<Vec<usize>> {
        let mut sets = DisjointSets::new(size);
        let mut mentioned = vec![false; size];
        for support in supports {
            let mut first = None;
            for item in support {
                mentioned[item] = true;
                sets.unite(*first.get_or_insert(item), item);
            }
        }
        let mut sets = sets.sets();
        sets.retain(|set| mentioned[set[0]]);
        sets
    }
}
