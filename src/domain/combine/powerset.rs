//! The bounded powerset: γ({a₁, …, aₙ}) = γ(a₁) ∪ … ∪ γ(aₙ). One is below another if each of its disjuncts is below
//! some disjunct of the other. Past the bound, the closest disjuncts are joined.

use std::rc::Rc;

use itertools::Itertools;

use super::closeness::Disjunct;
use crate::cfg::{Atom, Expr, ExprKind};
use crate::domain::value::AbstractValue;
use crate::domain::{Declared, Domain, Fact, Operation, Setup, Show, State, StateDomain, Tree};
use crate::math::{Comparison, Constraint, Formula, Interval, Operator, Quotient, Rational, Var};
use crate::solver::Lattice;

pub struct Powerset {
    pub inner: Domain,
    pub most: usize,
    pub setup: Rc<Setup>,
}

#[derive(Clone, Default)]
pub struct Union {
    /// None is empty, or below another.
    disjuncts: Vec<Disjunct>,
    /// How many disjuncts the widenings that led here have added. Bounding it is what makes ∇ end.
    opened: usize,
}

impl Union {
    fn states(&self) -> impl Iterator<Item = &State> {
        self.disjuncts.iter().map(|disjunct| &disjunct.state)
    }
}

impl Powerset {
    /// Adds a disjunct unless it is redundant, and drops those that it makes so.
    fn insert(&self, disjuncts: &mut Vec<Disjunct>, new: Disjunct) {
        let is_below = |a: &Disjunct, b: &Disjunct| self.inner.leq(&a.state, &b.state);
        if !self.inner.is_empty(&new.state) && !disjuncts.iter().any(|old| is_below(&new, old)) {
            disjuncts.retain(|old| !is_below(old, &new));
            disjuncts.push(new);
        }
    }

    fn union(&self, all: impl IntoIterator<Item = Disjunct>) -> Union {
        let mut disjuncts = Vec::new();
        for disjunct in all {
            self.insert(&mut disjuncts, disjunct);
        }
        Union { disjuncts, opened: 0 }
    }

    /// Joins the closest pair until at most `most` are left.
    fn shrink(&self, disjuncts: &mut Vec<Disjunct>, most: usize) {
        while disjuncts.len() > most {
            let pairs = (0..disjuncts.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
            let distance = |&(i, j): &(usize, usize)| disjuncts[i].distance(&disjuncts[j], &self.inner, &self.setup);
            let Some((i, j)) = pairs.min_by_key(distance) else { return };
            let (later, earlier) = (disjuncts.remove(j), disjuncts.remove(i));
            self.insert(disjuncts, Disjunct::new(self.inner.join(&earlier.state, &later.state)));
        }
    }

    fn map(&self, union: &Union, image: &dyn Fn(&State) -> State) -> Union {
        self.union(union.states().map(|state| Disjunct::new(image(state))))
    }

    /// Replaces each disjunct by its pieces while there is room. Only pieces of one disjunct are joined, so the
    /// result stays below `union`.
    fn split(&self, union: &Union, pieces: &dyn Fn(&State) -> Vec<State>) -> Union {
        let groups = union.states().map(|state| self.union(pieces(state).into_iter().map(Disjunct::new)).disjuncts);
        let mut groups: Vec<_> = groups.filter(|group| !group.is_empty()).collect();
        let mut room = self.most - groups.len();
        for group in &mut groups {
            self.shrink(group, room + 1);
            room -= group.len() - 1;
        }
        self.union(groups.into_iter().flatten())
    }

    /// A remainder whose dividend crosses just one multiple of the divisor, as when an unsigned counter may wrap,
    /// is linear on each side of it.
    fn cases_of(&self, state: &State, value: &Expr) -> Vec<State> {
        let arithmetic = value.as_arithmetic();
        match self.sides_of_wrap(state, arithmetic.as_ref().unwrap_or(value)) {
            Some(sides) => sides.iter().map(|side| self.inner.guard(state, side)).collect(),
            None => vec![state.clone()],
        }
    }

    fn sides_of_wrap(&self, state: &State, value: &Expr) -> Option<[Atom; 2]> {
        let ExprKind::Binary(Operator::Rem(Quotient::Floor), dividend, divisor) = value.kind() else { return None };
        let divisor = divisor.literal().filter(|divisor| divisor.is_positive() && !dividend.has_choices())?;
        let bounds = dividend.bounds(&|var| self.inner.bounds(state, var));
        let first = (bounds.lo().finite()? / divisor).floor();
        let last = (bounds.hi().finite()? / divisor).floor();
        if &last - first != Rational::ONE {
            return None;
        }
        let side = |side| Atom::Compare(dividend.clone(), side, Expr::constant(&last * divisor));
        Some([side(Comparison::Lt), side(Comparison::Ge)])
    }

    fn hull(&self, union: &Union) -> State {
        union.states().fold(self.inner.bottom(), |hull, state| self.inner.join(&hull, state))
    }
}

impl Lattice for Powerset {
    type Element = Union;

    fn bottom(&self) -> Union {
        Union::default()
    }

    fn top(&self) -> Union {
        self.union([Disjunct::new(self.inner.top())])
    }

    fn leq(&self, a: &Union, b: &Union) -> bool {
        a.states().all(|a| b.states().any(|b| a.is(b)) || b.states().any(|b| self.inner.leq(a, b)))
    }

    fn join(&self, a: &Union, b: &Union) -> Union {
        let mut disjuncts = a.disjuncts.clone();
        for disjunct in &b.disjuncts {
            self.insert(&mut disjuncts, disjunct.clone());
        }
        self.shrink(&mut disjuncts, self.most);
        Union { disjuncts, opened: 0 }
    }

    fn meet(&self, a: &Union, b: &Union) -> Union {
        self.split(a, &|a| b.states().map(|b| self.inner.meet(a, b)).collect())
    }

    /// Each new disjunct widens the old one that it grew from, or else the closest. One that the program's tests
    /// tell from all the old ones starts a disjunct of its own, but only so many times.
    fn widen(&self, old: &Union, new: &Union) -> Union {
        if old.disjuncts.is_empty() {
            return new.clone();
        }
        let mut grown = vec![None; old.disjuncts.len()];
        let mut added = Vec::new();
        for disjunct in new.disjuncts.iter().filter(|new| !old.states().any(|old| self.inner.leq(&new.state, old))) {
            let ranked = old.disjuncts.iter().enumerate().map(|(at, old)| {
                (!self.inner.leq(&old.state, &disjunct.state), old.distance(disjunct, &self.inner, &self.setup), at)
            });
            let Some((is_apart, distance, at)) = ranked.min() else { continue };
            let has_room = old.opened.max(old.disjuncts.len()) + added.len() < self.most;
            if is_apart && has_room && distance.is_seen_by_a_test() {
                added.push(disjunct.clone());
            } else {
                let so_far: &State = grown[at].as_ref().unwrap_or(&old.disjuncts[at].state);
                grown[at] = Some(self.inner.join(so_far, &disjunct.state));
            }
        }
        let widened = old.disjuncts.iter().zip(grown).map(|(old, grown)| match grown {
            Some(grown) => Disjunct::new(self.inner.widen(&old.state, &grown)),
            None => old.clone(),
        });
        let opened = old.opened + added.len();
        Union { opened, ..self.union(widened.chain(added)) }
    }

    /// Each old disjunct is narrowed by the new ones below it.
    fn narrow(&self, old: &Union, new: &Union) -> Union {
        let mut below = vec![self.inner.bottom(); old.disjuncts.len()];
        for disjunct in &new.disjuncts {
            let above = old.disjuncts.iter().enumerate().filter(|(_, old)| self.inner.leq(&disjunct.state, &old.state));
            let Some((at, _)) = above.min_by_key(|(_, old)| old.distance(disjunct, &self.inner, &self.setup)) else {
                return old.clone();
            };
            below[at] = self.inner.join(&below[at], &disjunct.state);
        }
        self.union(old.states().zip(&below).map(|(old, new)| Disjunct::new(self.inner.narrow(old, new))))
    }

    fn is_bottom(&self, a: &Union) -> bool {
        a.disjuncts.is_empty()
    }
}

impl StateDomain for Powerset {
    fn assign(&self, union: &Union, var: Var, value: &Expr) -> Union {
        self.split(union, &|state| {
            self.cases_of(state, value).iter().map(|case| self.inner.assign(case, var, value)).collect()
        })
    }

    fn assign_backward(&self, before: &Union, var: Var, value: &Expr, after: &Union) -> Union {
        self.split(before, &|before| {
            after.states().map(|after| self.inner.assign_backward(before, var, value, after)).collect()
        })
    }

    fn guard(&self, union: &Union, atom: &Atom) -> Union {
        let Atom::Compare(left, Comparison::Ne, right) = atom else {
            return self.map(union, &|state| self.inner.guard(state, atom));
        };
        let sides = [Comparison::Lt, Comparison::Gt].map(|side| Atom::Compare(left.clone(), side, right.clone()));
        self.split(union, &|state| {
            let unequal = self.inner.guard(state, atom);
            sides.iter().map(|side| self.inner.guard(&unequal, side)).collect()
        })
    }

    fn forget(&self, union: &Union, dropped: &dyn Fn(Var) -> bool) -> Union {
        self.map(union, &|state| self.inner.forget(state, dropped))
    }

    fn rename(&self, union: &Union, pairs: &[(Var, Var)]) -> Union {
        self.map(union, &|state| self.inner.rename(state, pairs))
    }

    fn declare(&self, union: &Union, var: &Declared) -> Union {
        self.map(union, &|state| self.inner.declare(state, var))
    }

    fn tracks_initialization(&self) -> bool {
        self.inner.tracks_initialization()
    }

    fn constraints(&self, union: &Union) -> Vec<Constraint> {
        self.inner.constraints(&self.hull(union))
    }

    fn constrain(&self, union: &Union, constraints: &[Constraint]) -> Union {
        self.map(union, &|state| self.inner.constrain(state, constraints))
    }

    fn bounds(&self, union: &Union, var: Var) -> Interval {
        union.states().fold(Interval::EMPTY, |hull, state| hull.hull(&self.inner.bounds(state, var)))
    }

    fn formula(&self, union: &Union) -> Formula {
        Formula::Any(union.states().map(|state| self.inner.formula(state)).collect())
    }
}

impl Show for Powerset {
    fn facts(&self, union: &Union, scope: &[Var]) -> Vec<Fact> {
        let mut states: Vec<&State> = union.states().collect();
        let lows = |state: &State| scope.iter().map(|&var| self.inner.bounds(state, var).lo().clone()).collect();
        states.sort_by_cached_key::<Vec<_>, _>(|state| lows(state));
        Fact::disjunction(states.into_iter().map(|state| self.inner.facts(state, scope)).collect())
    }

    fn value(&self, union: &Union, var: Var) -> String {
        let values = |union: &Union| {
            let mut states: Vec<&State> = union.states().collect();
            states.sort_by_cached_key(|state| self.inner.bounds(state, var).lo().clone());
            states.into_iter().map(|state| self.inner.value(state, var)).unique().collect_vec()
        };
        match &values(union)[..] {
            [] => self.inner.value(&self.inner.bottom(), var),
            [only] => only.clone(),
            _ => values(&self.forget(union, &|other| other != var)).join(" ∪ "),
        }
    }

    /// Several disjuncts have no one tree.
    fn explain(&self, union: &Union, operation: Operation<'_, Union>) -> Option<Tree> {
        let is_single = |union: &Union| union.disjuncts.len() == 1;
        if !is_single(union) || matches!(operation, Operation::AssignBackward(_, _, after) if !is_single(after)) {
            return None;
        }
        self.inner.explain(&union.disjuncts[0].state, operation.map(|after| &after.disjuncts[0].state))
    }

    fn read(&self, var: Var, text: &str) -> Option<Union> {
        Some(self.union([Disjunct::new(self.inner.read(var, text)?)]))
    }

    fn abstract_values(&self, union: &Union, var: Var) -> Vec<AbstractValue> {
        self.inner.abstract_values(&self.hull(union), var)
    }
}
