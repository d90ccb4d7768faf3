//! The audit catches a domain with a fault planted in it.

use std::rc::Rc;

use fastrand::Rng;

use super::audit::audit;
use crate::analysis::{Analysis, Model, Numeric, Problem};
use crate::cfg::{Atom, Expr};
use crate::domain::catalog::Builder;
use crate::domain::value::intervals;
use crate::domain::{Domain, Fact, Setup, Show, State, StateDomain};
use crate::math::{Comparison, Constraint, Interval, Var};
use crate::solver::Lattice;
use crate::testing::Sample;

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    /// It takes ≤ for <.
    StrictGuard,
    /// Going backward, it forgets that an assignment changes its variable.
    IdlePreimage,
}

struct Faulty(Domain, Fault);

fn faulty(setup: &Rc<Setup>, fault: Fault) -> Domain {
    Rc::new(Faulty(intervals::build(setup), fault))
}

macro_rules! delegate {
    ($($method:ident($($name:ident: $type:ty),*) -> $result:ty;)*) => {$(
        fn $method(&self, $($name: $type),*) -> $result {
            self.0.$method($($name),*)
        }
    )*};
}

impl Lattice for Faulty {
    type Element = State;

    delegate! {
        bottom() -> State;
        top() -> State;
        leq(a: &State, b: &State) -> bool;
        join(a: &State, b: &State) -> State;
        meet(a: &State, b: &State) -> State;
        widen(old: &State, new: &State) -> State;
        narrow(old: &State, new: &State) -> State;
    }
}

impl StateDomain for Faulty {
    delegate! {
        assign(state: &State, var: Var, value: &Expr) -> State;
        forget(state: &State, dropped: &dyn Fn(Var) -> bool) -> State;
        rename(state: &State, pairs: &[(Var, Var)]) -> State;
        constraints(state: &State) -> Vec<Constraint>;
        constrain(state: &State, constraints: &[Constraint]) -> State;
        bounds(state: &State, var: Var) -> Interval;
    }

    fn assign_backward(&self, before: &State, var: Var, value: &Expr, after: &State) -> State {
        match self.1 {
            Fault::IdlePreimage => self.meet(before, after),
            _ => self.0.assign_backward(before, var, value, after),
        }
    }

    fn guard(&self, state: &State, atom: &Atom) -> State {
        match atom {
            Atom::Compare(left, Comparison::Le, right) if self.1 == Fault::StrictGuard => {
                self.0.guard(state, &Atom::Compare(left.clone(), Comparison::Lt, right.clone()))
            }
            _ => self.0.guard(state, atom),
        }
    }
}

impl Show for Faulty {
    delegate! {
        facts(state: &State, scope: &[Var]) -> Vec<Fact>;
    }
}

/// On how many of a hundred programs the audit objects.
fn objections(fault: Fault) -> usize {
    let factors: [Builder; 1] = [Rc::new(move |setup| faulty(setup, fault))];
    let objects = |seed: &u64| {
        let mut random = Rng::with_seed(*seed);
        let sample = Sample::random(&mut random);
        let options = sample.options.with("analysis", "fb");
        let sound = Analysis::start(&sample.text, None, &options, false).unwrap();
        let model = Model::new(sound.program().clone(), options).unwrap();
        let numeric = Rc::new(Numeric::new(model.program.clone(), &model.settings, &factors).unwrap());
        let model = Rc::new(Model { setup: numeric.setup.clone(), problem: Problem::Numeric(numeric), ..model });
        let mut analysis = Analysis::of_model(model, false).unwrap();
        analysis.finish().unwrap();
        analysis.is_complete() && audit(&analysis, &mut random).is_err()
    };
    (0..100).filter(objects).count()
}

#[test]
fn a_planted_fault_is_caught() {
    assert_eq!(objections(Fault::None), 0);
    assert!(objections(Fault::StrictGuard) >= 5);
    assert!(objections(Fault::IdlePreimage) >= 2);
}
