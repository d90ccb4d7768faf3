//! The lattice operations on products of blocks. Blocks that both sides share are never looked into.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::blocks::Blocks;
use super::disjoint_sets::DisjointSets;
use super::shape::{Attempt, Failure, Shape, Space};
use crate::domain::{Setup, thresholds};
use crate::math::{Constraint, Interval, Linear, Var};

/// Blocks of two states that cover the same variables, and meet no other block of either.
struct Group<S> {
    vars: Vec<Var>,
    left: Blocks<S>,
    right: Blocks<S>,
}

impl<S: Shape> Group<S> {
    fn new(left: Blocks<S>, right: Blocks<S>) -> Group<S> {
        let vars = left.list.iter().chain(&right.list).flat_map(|block| block.vars.iter().copied());
        Group { vars: vars.sorted().dedup().collect_vec(), left, right }
    }

    fn merged(groups: &[Group<S>]) -> Group<S> {
        let mut left = Blocks::top();
        let mut right = Blocks::top();
        for group in groups {
            left.extend(group.left.clone());
            right.extend(group.right.clone());
        }
        Group::new(left, right)
    }

    fn combine(&self, setup: &Setup, operation: fn(&S, &S, Space) -> Attempt<S>) -> Attempt<Blocks<S>> {
        let space = Space { vars: &self.vars, setup };
        space.check_block_limit()?;
        let shape = operation(&*self.left.gather(space)?, &*self.right.gather(space)?, space)?;
        let mut blocks = Blocks::top();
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

impl<S: Shape> Blocks<S> {
    /// The blocks that both have, and the others in groups.
    fn align(&self, other: &Blocks<S>, setup: &Setup) -> (Blocks<S>, Vec<Group<S>>) {
        let mut shared = Vec::new();
        let mut left = Vec::new();
        let mut right = Vec::new();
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
            return (Blocks::new(shared), vec![Group::new(Blocks::new(left), Blocks::new(right))]);
        }
        let differing: Vec<_> = left.iter().chain(&right).collect();
        let owners = differing.iter().enumerate().flat_map(|(at, block)| block.vars.iter().map(move |var| (*var, at)));
        let mut partition = DisjointSets::new(differing.len());
        for pair in owners.sorted().dedup().collect_vec().windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            partition.unite(pair[0].1, pair[1].1);
        }
        let group = |members: Vec<usize>| {
            let (ours, theirs) = members.split_at(members.partition_point(|at| *at < left.len()));
            let blocks = |members: &[usize]| Blocks::new(members.iter().map(|at| differing[*at].clone()).collect());
            Group::new(blocks(ours), blocks(theirs))
        };
        (Blocks::new(shared), partition.sets().into_iter().map(group).collect())
    }

    pub fn equals(&self, other: &Blocks<S>) -> bool {
        self.list.len() == other.list.len() && self.list.iter().zip(&other.list).all(|(a, b)| a.same(b))
    }

    pub fn leq(&self, other: &Blocks<S>, setup: &Setup) -> bool {
        setup.meter.charge(2 + other.list.len());
        other.list.iter().all(|outer| match self.find(outer.vars[0]) {
            Some(inner) if inner.same(outer) => true,
            Some(inner) if inner.vars == outer.vars => inner.shape.leq(&outer.shape, inner.space(setup)),
            Some(_) => outer.constraints(setup).iter().all(|constraint| self.entails(constraint, setup)),
            None => false,
        })
    }

    /// All the blocks that differ are joined as one, since (0, 0) ⊔ (1, 1) relates variables that neither side does.
    pub fn join(&self, other: &Blocks<S>, setup: &Setup) -> Blocks<S> {
        let (mut joined, mut groups) = self.align(other, setup);
        if groups.iter().all(|group| group.descends(setup)) {
            return self.clone();
        }
        if groups.iter().all(|group| group.ascends(setup)) {
            return other.clone();
        }
        loop {
            let lost: BTreeSet<Var> = groups.iter().flat_map(Group::one_sided).collect();
            if lost.is_empty() {
                break;
            }
            let Group { mut left, mut right, .. } = Group::merged(&groups);
            left.forget(&|var| lost.contains(&var), setup);
            right.forget(&|var| lost.contains(&var), setup);
            let (shared, differing) = left.align(&right, setup);
            groups = differing;
            joined.extend(shared);
        }
        groups.sort_by_key(|group| {
            group.left.list.iter().chain(&group.right.list).map(|block| block.shape.weight()).max()
        });
        joined.insert_join(&groups, setup);
        joined
    }

    /// What is too large to join at once is joined by halves.
    fn insert_join(&mut self, groups: &[Group<S>], setup: &Setup) {
        match groups {
            [] => {}
            [group] => {
                let exact = group.combine(setup, S::join);
                self.extend(exact.unwrap_or_else(|_| group.left.weak_join(&group.right, setup)));
            }
            _ => match Group::merged(groups).combine(setup, S::join) {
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

    pub fn meet(&self, other: &Blocks<S>, setup: &Setup) -> Attempt<Blocks<S>> {
        let (mut met, groups) = self.align(other, setup);
        for group in groups {
            met.extend(if group.descends(setup) {
                group.right
            } else if group.ascends(setup) {
                group.left
            } else {
                match group.combine(setup, S::meet) {
                    Err(Failure::TooLarge) => group.left.weak_meet(&group.right, setup)?,
                    outcome => outcome?,
                }
            });
        }
        Ok(met)
    }

    pub fn narrow(&self, new: &Blocks<S>, setup: &Setup) -> Blocks<S> {
        let (mut narrowed, groups) = self.align(new, setup);
        for group in groups {
            narrowed.extend(if S::WIDENS_UNCLOSED {
                group.combine(setup, S::narrow).unwrap_or(group.left)
            } else {
                group.right
            });
        }
        narrowed
    }

    /// The widening, and the variables whose blocks were not stable.
    pub fn widen(&self, new: &Blocks<S>, setup: &Setup) -> (Blocks<S>, BTreeSet<Var>) {
        let (mut widened, groups) = self.align(new, setup);
        for group in groups.iter().filter(|group| !group.right.list.is_empty()) {
            let exact = group.combine(setup, S::widen);
            widened.extend(exact.unwrap_or_else(|_| group.left.weak_widening(&group.right, setup)));
        }
        (widened, groups.into_iter().flat_map(|group| group.vars).collect())
    }

    /// Restores the normal form of the blocks of these variables. A block that has it already stays shared.
    pub fn closed(&self, vars: &BTreeSet<Var>, setup: &Setup) -> Attempt<Blocks<S>> {
        let mut closed = Blocks::top();
        for block in &self.list {
            if !vars.contains(&block.vars[0]) {
                closed.insert(block.clone());
                continue;
            }
            let space = block.space(setup);
            let shape = block.shape.close(space)?;
            if shape == block.shape {
                closed.insert(block.clone());
            } else {
                closed.insert_factors(shape, space);
            }
        }
        Ok(closed)
    }

    /// The nearest thresholds around these variables, and the conditions that mention one.
    pub fn limits(&self, vars: &BTreeSet<Var>, setup: &Setup) -> Vec<Constraint> {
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
        let concerned = |condition: &&Constraint| condition.form.vars().any(|var| vars.contains(&var));
        limits.extend(setup.conditions.iter().filter(concerned).cloned());
        limits
    }

    /// Widening "up to" (Halbwachs): puts back the limits that `new` satisfies. It ends if they come from a finite set.
    pub fn restore(&mut self, limits: &[Constraint], new: &Blocks<S>, setup: &Setup) {
        for limit in limits.iter().filter(|limit| S::can_state(&limit.form) && new.entails(limit, setup)) {
            if self.impose(limit, setup).is_err() {
                self.note_size(setup);
            }
        }
    }
}
