//! The lattice operations on products of blocks. Blocks that both sides share are never looked into.

use itertools::Itertools;

use super::any_shape::Combination;
use super::blocks::Blocks;
use super::disjoint_sets::DisjointSets;
use super::shape::{Attempt, Failure, Space};
use crate::domain::{Setup, thresholds};
use crate::math::{Constraint, Interval, Linear, Var};

/// Blocks of two states that cover the same variables, and meet no other block of either.
struct Group {
    vars: Vec<Var>,
    left: Blocks,
    right: Blocks,
}

impl Group {
    fn new(left: Blocks, right: Blocks) -> Group {
        let vars = left.list.iter().chain(&right.list).flat_map(|block| block.vars.iter().copied());
        Group { vars: vars.sorted().dedup().collect_vec(), left, right }
    }

    /// Of at least one group.
    fn merged(groups: &[Group]) -> Group {
        let [mut left, mut right] = [(); 2].map(|()| Blocks::top(groups[0].left.kind));
        for group in groups {
            left.extend(group.left.clone());
            right.extend(group.right.clone());
        }
        Group::new(left, right)
    }

    fn combine(&self, setup: &Setup, combination: Combination) -> Attempt<Blocks> {
        let space = Space { vars: &self.vars, setup };
        let shape = self.left.gather(space)?.combine(combination, &*self.right.gather(space)?, space)?;
        let mut blocks = Blocks::top(self.left.kind);
        blocks.insert_factors(shape, space);
        Ok(blocks)
    }

    fn ascends(&self, setup: &Setup) -> bool {
        self.left.leq(&self.right, setup)
    }

    fn descends(&self, setup: &Setup) -> bool {
        self.right.leq(&self.left, setup)
    }

    /// The variables that only one side constrains.
    fn one_sided(&self) -> impl Iterator<Item = Var> {
        self.vars.iter().copied().filter(|var| self.left.find(*var).is_none() || self.right.find(*var).is_none())
    }
}

impl Blocks {
    /// The blocks that both have, and the others in groups.
    fn align(&self, other: &Blocks, setup: &Setup) -> (Blocks, Vec<Group>) {
        let (mut shared, mut left, mut right) = (Vec::new(), Vec::new(), Vec::new());
        let mut others = other.list.iter().peekable();
        for block in &self.list {
            right.extend(std::iter::from_fn(|| others.next_if(|next| next.vars[0] < block.vars[0])).cloned());
            match others.next_if(|next| next.same(block)) {
                Some(_) => shared.push(block.clone()),
                None => left.push(block.clone()),
            }
        }
        right.extend(others.cloned());
        setup.meter.charge(10 + shared.len() + 20 * (left.len() + right.len()));
        if let ([a], [b]) = (&left[..], &right[..])
            && a.vars == b.vars
        {
            return (self.with(shared), vec![Group::new(self.with(left), self.with(right))]);
        }
        let differing: Vec<_> = left.iter().chain(&right).collect();
        let owners = differing.iter().enumerate().flat_map(|(at, block)| block.vars.iter().map(move |var| (*var, at)));
        let mut partition = DisjointSets::new(differing.len());
        for pair in owners.sorted().dedup().collect_vec().windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            partition.unite(pair[0].1, pair[1].1);
        }
        let group = |members: Vec<usize>| {
            let (ours, theirs) = members.split_at(members.partition_point(|at| *at < left.len()));
            let blocks = |members: &[usize]| self.with(members.iter().map(|at| differing[*at].clone()).collect());
            Group::new(blocks(ours), blocks(theirs))
        };
        (self.with(shared), partition.sets().into_iter().map(group).collect())
    }

    pub fn equals(&self, other: &Blocks) -> bool {
        self.list.len() == other.list.len() && self.list.iter().zip(&other.list).all(|(a, b)| a.same(b))
    }

    pub fn leq(&self, other: &Blocks, setup: &Setup) -> bool {
        setup.meter.charge(2 + other.list.len());
        other.list.iter().all(|outer| match self.find(outer.vars[0]) {
            Some(inner) if inner.same(outer) => true,
            Some(inner) if inner.vars == outer.vars => inner.shape.leq(&*outer.shape, inner.space(setup)),
            Some(_) => outer.constraints(setup).iter().all(|constraint| self.entails(constraint, setup)),
            None => false,
        })
    }

    /// All the blocks that differ are joined as one, since (0, 0) ⊔ (1, 1) relates variables that neither side does.
    pub fn join(&self, other: &Blocks, setup: &Setup) -> Blocks {
        let (mut joined, mut groups) = self.align(other, setup);
        if groups.iter().all(|group| group.descends(setup)) {
            return self.clone();
        }
        if groups.iter().all(|group| group.ascends(setup)) {
            return other.clone();
        }
        loop {
            let lost = groups.iter().flat_map(Group::one_sided).sorted().dedup().collect_vec();
            if lost.is_empty() {
                break;
            }
            let Group { mut left, mut right, .. } = Group::merged(&groups);
            left.forget(&|var| lost.binary_search(&var).is_ok(), setup);
            right.forget(&|var| lost.binary_search(&var).is_ok(), setup);
            let shared;
            (shared, groups) = left.align(&right, setup);
            joined.extend(shared);
        }
        groups.sort_by_key(|group| {
            group.left.list.iter().chain(&group.right.list).map(|block| block.shape.weight()).max()
        });
        joined.insert_join(&groups, setup);
        joined
    }

    /// What is too large to join at once is joined by halves.
    fn insert_join(&mut self, groups: &[Group], setup: &Setup) {
        match groups {
            [] => {}
            [group] => {
                let exact = group.combine(setup, Combination::Join);
                self.extend(exact.unwrap_or_else(|_| group.left.weak_join(&group.right, setup)));
            }
            _ => match Group::merged(groups).combine(setup, Combination::Join) {
                Ok(blocks) => self.extend(blocks),
                Err(_) => {
                    self.note_size(setup);
                    let (light, heavy) = groups.split_at(groups.len() / 2);
                    self.insert_join(light, setup);
                    self.insert_join(heavy, setup);
                }
            },
        }
    }

    pub fn meet(&self, other: &Blocks, setup: &Setup) -> Attempt<Blocks> {
        let (mut met, groups) = self.align(other, setup);
        for group in groups {
            met.extend(if group.descends(setup) {
                group.right
            } else if group.ascends(setup) {
                group.left
            } else {
                match group.combine(setup, Combination::Meet) {
                    Err(Failure::TooLarge) => group.left.weak_meet(&group.right, setup)?,
                    outcome => outcome?,
                }
            });
        }
        Ok(met)
    }

    pub fn narrow(&self, new: &Blocks, setup: &Setup) -> Blocks {
        let (mut narrowed, groups) = self.align(new, setup);
        for group in groups {
            narrowed.extend(match self.kind.widens_unclosed {
                true => group.combine(setup, Combination::Narrow).unwrap_or(group.left),
                false => group.right,
            });
        }
        narrowed
    }

    /// The widening, and the variables whose blocks were not stable.
    pub fn widen(&self, new: &Blocks, setup: &Setup) -> (Blocks, Vec<Var>) {
        let (mut widened, groups) = self.align(new, setup);
        for group in groups.iter().filter(|group| !group.right.list.is_empty()) {
            let exact = group.combine(setup, Combination::Widen);
            widened.extend(exact.unwrap_or_else(|_| group.left.weak_widening(&group.right, setup)));
        }
        (widened, groups.into_iter().flat_map(|group| group.vars).sorted().dedup().collect_vec())
    }

    /// Restores the normal form of the blocks of these variables. A block that has it already stays shared.
    pub fn closed(&self, vars: &[Var], setup: &Setup) -> Attempt<Blocks> {
        let mut closed = Blocks::top(self.kind);
        for block in &self.list {
            let space = block.space(setup);
            match vars.binary_search(&block.vars[0]).ok().map(|_| block.shape.close(space)).transpose()? {
                Some(shape) if !shape.equals(&*block.shape) => closed.insert_factors(shape, space),
                _ => closed.insert(block.clone()),
            }
        }
        Ok(closed)
    }

    /// The nearest thresholds around these variables, and the conditions that mention one.
    pub fn limits(&self, vars: &[Var], setup: &Setup) -> Vec<Constraint> {
        let mut limits = Vec::new();
        for form in vars.iter().filter(|_| !setup.thresholds.is_empty()).map(|var| Linear::var(*var)) {
            let range = self.range(&form, setup).hull;
            let hull = Interval::new(
                thresholds::below(range.lo(), &setup.thresholds),
                thresholds::above(range.hi(), &setup.thresholds),
            );
            limits.extend(Constraint::within(&form, &hull));
        }
        setup.meter.charge(setup.conditions.len());
        let concerned = |condition: &&Constraint| condition.form.vars().any(|var| vars.binary_search(&var).is_ok());
        limits.extend(setup.conditions.iter().filter(concerned).cloned());
        limits
    }

    /// Widening "up to" (Halbwachs): puts back the limits that `new` satisfies. It ends if they come from a finite set.
    pub fn restore(&mut self, limits: &[Constraint], new: &Blocks, setup: &Setup) {
        for limit in limits.iter().filter(|limit| (self.kind.can_state)(&limit.form) && new.entails(limit, setup)) {
            if self.impose(limit, setup).is_err() {
                self.note_size(setup);
            }
        }
    }
}
