//! A persistent map from variables to values: a trie whose copies share every subtree that they agree on.
//! An update copies one path, and an operation on two stores visits only where they differ.

use std::rc::Rc;

use crate::math::Var;

const BITS: u32 = 3;
const WIDTH: usize = 1 << BITS;

#[derive(Clone)]
pub struct Store<V> {
    root: Link<V>,
    /// The number of branches above a value.
    depth: u32,
}

/// No subtree is without a value.
type Link<V> = Option<Rc<Node<V>>>;

enum Node<V> {
    Value(V),
    Branch([Link<V>; WIDTH]),
}

impl<V: Clone + PartialEq> Store<V> {
    /// An empty store with room for this many variables.
    pub fn new(variables: usize) -> Store<V> {
        Store { root: None, depth: variables.next_power_of_two().trailing_zeros().div_ceil(BITS) }
    }

    pub fn get(&self, var: Var) -> Option<&V> {
        value((0..self.depth).rev().fold(&self.root, |link, level| child(link, slot(var, level))))
    }

    pub fn set(&mut self, var: Var, new: Option<V>) {
        fn set<V>(link: &Link<V>, depth: u32, var: Var, new: Option<V>) -> Link<V> {
            let Some(level) = depth.checked_sub(1) else { return new.map(|new| Rc::new(Node::Value(new))) };
            let mut children: [Link<V>; WIDTH] = std::array::from_fn(|at| child(link, at).clone());
            children[slot(var, level)] = set(child(link, slot(var, level)), level, var, new);
            branch(children)
        }
        if self.get(var) != new.as_ref() {
            self.root = set(&self.root, self.depth, var, new);
        }
    }

    /// The store with only the variables that are `kept`.
    pub fn filter(&self, kept: impl Fn(Var) -> bool) -> Store<V> {
        fn filter<V>(link: &Link<V>, prefix: u32, kept: &impl Fn(Var) -> bool) -> Link<V> {
            let Node::Branch(old) = &**link.as_ref()? else { return link.clone().filter(|_| kept(Var(prefix))) };
            let new = std::array::from_fn(|at| filter(&old[at], prefix << BITS | at as u32, kept));
            if old.iter().zip(&new).all(|(old, new)| shared(old, new)) { link.clone() } else { branch(new) }
        }
        Store { root: filter(&self.root, 0, &kept), depth: self.depth }
    }

    /// In the order of the variables.
    pub fn entries(&self) -> Vec<(Var, &V)> {
        let mut entries = Vec::new();
        all(&self.root, &None, self.depth, 0, &mut |var, found, _| {
            entries.extend(found.map(|found| (var, found)));
            true
        });
        entries
    }

    /// Whether `test` holds wherever the two stores may differ.
    pub fn all(&self, other: &Store<V>, mut test: impl FnMut(Option<&V>, Option<&V>) -> bool) -> bool {
        all(&self.root, &other.root, self.depth, 0, &mut |_, a, b| test(a, b))
    }

    /// Applies `combine` wherever the two stores may differ, and keeps what they share.
    pub fn merge(
        &self,
        other: &Store<V>,
        mut combine: impl FnMut(Var, Option<&V>, Option<&V>) -> Option<V>,
    ) -> Store<V> {
        Store { root: merge(&self.root, &other.root, self.depth, 0, &mut combine), depth: self.depth }
    }
}

fn slot(var: Var, level: u32) -> usize {
    (var.index() >> (level * BITS)) % WIDTH
}

fn child<V>(link: &Link<V>, at: usize) -> &Link<V> {
    match link.as_deref() {
        Some(Node::Branch(children)) => &children[at],
        _ => &None,
    }
}

fn value<V>(link: &Link<V>) -> Option<&V> {
    match link.as_deref() {
        Some(Node::Value(value)) => Some(value),
        _ => None,
    }
}

fn branch<V>(children: [Link<V>; WIDTH]) -> Link<V> {
    children.iter().any(Option::is_some).then(|| Rc::new(Node::Branch(children)))
}

fn shared<V>(a: &Link<V>, b: &Link<V>) -> bool {
    a.as_ref().map(Rc::as_ptr) == b.as_ref().map(Rc::as_ptr)
}

fn all<'a, V>(
    a: &'a Link<V>,
    b: &'a Link<V>,
    depth: u32,
    prefix: u32,
    test: &mut impl FnMut(Var, Option<&'a V>, Option<&'a V>) -> bool,
) -> bool {
    match depth {
        _ if shared(a, b) => true,
        0 => test(Var(prefix), value(a), value(b)),
        _ => (0..WIDTH).all(|at| all(child(a, at), child(b, at), depth - 1, prefix << BITS | at as u32, test)),
    }
}

fn merge<V: PartialEq>(
    a: &Link<V>,
    b: &Link<V>,
    depth: u32,
    prefix: u32,
    combine: &mut impl FnMut(Var, Option<&V>, Option<&V>) -> Option<V>,
) -> Link<V> {
    if shared(a, b) {
        return a.clone();
    }
    // The second operand is the newer one: sharing with it lets the next comparison skip more.
    if depth == 0 {
        let merged = combine(Var(prefix), value(a), value(b));
        let same = [b, a].into_iter().find(|side| value(side) == merged.as_ref());
        return same.cloned().unwrap_or_else(|| merged.map(|merged| Rc::new(Node::Value(merged))));
    }
    let children: [Link<V>; WIDTH] =
        std::array::from_fn(|at| merge(child(a, at), child(b, at), depth - 1, prefix << BITS | at as u32, combine));
    let same = [b, a].into_iter().find(|side| (0..WIDTH).all(|at| shared(child(side, at), &children[at])));
    same.cloned().unwrap_or_else(|| branch(children))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn behaves_as_a_map_at_every_depth() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in [1, 2, 8, 9, 64, 65, 600] {
            let mut store = Store::new(size as usize);
            let mut map = BTreeMap::new();
            for _ in 0..200 {
                let (var, value, before) = (Var(random.u32(..size)), random.u8(..), store.clone());
                store.set(var, Some(value));
                map.insert(var, value);
                let mut visits = 0;
                let merged = before.merge(&store, |_, _, new| {
                    visits += 1;
                    new.copied()
                });
                assert!(visits <= 1 && merged.all(&store, |a, b| a == b) && store.get(var) == Some(&value));
                if value < 20 {
                    store = store.filter(|other| other.0 % 3 != var.0 % 3);
                    map.retain(|other, _| other.0 % 3 != var.0 % 3);
                }
                assert!(store.entries().into_iter().eq(map.iter().map(|(var, value)| (*var, value))));
            }
        }
    }
}
