//! The lattice operations on products of blocks. Blocks that both sides share are never looked into.

use super::blocks::{Blocks, sorted};
use super::shape::{Attempt, Failure, Partition, Shape, Space};
use crate::domain::Setup;
use crate::math::{Bound, Constraint, Interval, Linear, Var};
use crate::sorting::Arrange;

/// Blocks of two states that cover the same variables, and meet no other block of either.
struct Group<S> {
    vars: Vec<Var>,
    left: Blocks<S>,
    right: Blocks<S>,
}

impl<S: Shape> Group<S> {
    fn new(left: Blocks<S>, right: Blocks<S>) -> Group<S> {
        let vars = left.0.iter().chain(&right.0).flat_map(|block| block.vars.iter().copied());
        Group { vars: sorted(vars.collect()), left, right }
    }

    fn merged(groups: &[Group<S>]) -> Group<S> {
        let (mut left, mut right) = (Blocks::TOP, Blocks::TOP);
        for group in groups {
            left.extend(group.left.clone());
            right.extend(group.right.clone());
        }
        Group::new(left, right)
    }

    fn combine(&self, setup: &Setup, operation: impl FnOnce(&S, &S, Space) -> Attempt<S>) -> Attempt<Blocks<S>> {
        let space = Space { vars: &self.vars, setup };
        let shape = operation(self.left.gather(space)?.as_ref(), self.right.gather(space)?.as_ref(), space)?;
        let mut blocks = Blocks::TOP;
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
        let (mut shared, mut left, mut right) = (Vec::new(), Vec::new(), Vec::new());
        let mut others = other.0.iter().peekable();
        for block in &self.0 {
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
            return (Blocks(shared), vec![Group::new(Blocks(left), Blocks(right))]);
        }
        let differing: Vec<_> = left.iter().chain(&right).collect();
        let owners = differing.iter().enumerate().flat_map(|(at, block)| block.vars.iter().map(move |var| (*var, at)));
        let mut partition = Partition::new(differing.len());
        for pair in sorted(owners.collect()).windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            partition.unite(pair[0].1, pair[1].1);
        }
        let group = |members: Vec<usize>| {
            let (ours, theirs) = members.split_at(members.partition_point(|at| *at < left.len()));
            let blocks = |members: &[usize]| Blocks(members.iter().map(|at| differing[*at].clone()).collect());
            Group::new(blocks(ours), blocks(theirs))
        };
        (Blocks(shared), partition.sets().into_iter().map(group).collect())
    }

    pub fn equals(&self, other: &Blocks<S>) -> bool {
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| a.same(b))
    }

    pub fn leq(&self, other: &Blocks<S>, setup: &Setup) -> bool {
        setup.meter.charge(2 + other.0.len());
        other.0.iter().all(|outer| match self.find(outer.vars[0]) {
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
            let lost = sorted(groups.iter().flat_map(Group::one_sided).collect());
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
        groups
            .arrange_by_key(|group| group.left.0.iter().chain(&group.right.0).map(|block| block.shape.weight()).max());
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
                    setup.meter.notice(S::size_notice());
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
            narrowed.extend(match S::WIDENS_UNCLOSED {
                true => group.combine(setup, S::narrow).unwrap_or(group.left),
                false => group.right,
            });
        }
        narrowed
    }

    /// The widening, and the variables whose blocks were not stable.
    pub fn widen(&self, new: &Blocks<S>, setup: &Setup) -> (Blocks<S>, Vec<Var>) {
        let (mut widened, groups) = self.align(new, setup);
        for group in groups.iter().filter(|group| !group.right.0.is_empty()) {
            let exact = group.combine(setup, S::widen);
            widened.extend(exact.unwrap_or_else(|_| group.left.weak_widening(&group.right, setup)));
        }
        (widened, sorted(groups.into_iter().flat_map(|group| group.vars).collect()))
    }

    /// Restores the normal form of the blocks of these variables. A block that has it already stays shared.
    pub fn closed(&self, vars: &[Var], setup: &Setup) -> Attempt<Blocks<S>> {
        let mut closed = Blocks::TOP;
        for block in &self.0 {
            let space = block.space(setup);
            match vars.binary_search(&block.vars[0]).ok().map(|_| block.shape.close(space)).transpose()? {
                Some(shape) if shape != block.shape => closed.insert_factors(shape, space),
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
            let hull = Interval::new(threshold_below(range.lo(), setup), threshold_above(range.hi(), setup));
            limits.extend(Constraint::within(&form, &hull));
        }
        setup.meter.charge(setup.conditions.len());
        let concerned = |condition: &&Constraint| condition.form.vars().any(|var| vars.binary_search(&var).is_ok());
        limits.extend(setup.conditions.iter().filter(concerned).cloned());
        limits
    }

    /// Widening "up to" (Halbwachs): puts back the limits that `new` satisfies. It ends if they come from a finite set.
    pub fn restore(&mut self, limits: &[Constraint], new: &Blocks<S>, setup: &Setup) {
        for limit in limits.iter().filter(|limit| S::can_state(&limit.form) && new.entails(limit, setup)) {
            if self.impose(limit, setup).is_err() {
                setup.meter.notice(S::size_notice());
            }
        }
    }
}

/// The least threshold that is not below the bound.
pub fn threshold_above(bound: &Bound, setup: &Setup) -> Bound {
    let at = setup.thresholds.partition_point(|threshold| Bound::from(threshold.clone()) < *bound);
    setup.thresholds.get(at).cloned().map_or(Bound::PosInf, Bound::from)
}

/// The greatest threshold that is not above the bound.
pub fn threshold_below(bound: &Bound, setup: &Setup) -> Bound {
    let end = setup.thresholds.partition_point(|threshold| Bound::from(threshold.clone()) <= *bound);
    setup.thresholds[..end].last().cloned().map_or(Bound::NegInf, Bound::from)
}
