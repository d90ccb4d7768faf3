//! Which domains abstract which (Cousot & Cousot 1977, §7). One abstracts another if the other can say exactly all
//! that it says. That is found by trying sample properties, so a new domain takes its place unasked.

use std::rc::Rc;

use super::{Catalog, Entry, Group};
use crate::domain::{Declared, Domain, Setup, State};
use crate::math::{Constraint, Interval, Linear, Rational, Relation, Type, Var, covers};

/// The numeric domains, as a Hasse diagram. `bounded-intervals` stands there as Int(−2, 2).
pub struct Abstractions {
    pub domains: Vec<Entry>,
    /// Each (more precise, more abstract) with no domain between them.
    pub covers: Vec<(usize, usize)>,
}

pub fn abstractions(catalog: &Catalog) -> Abstractions {
    let plane = Setup::over(&[("x", Type::Int), ("y", Type::Int)]);
    let setup = Rc::new(Setup { bounds: ((-2).into(), 2.into()), ..plane });
    let domains: Vec<Entry> = catalog.entries().iter().filter(|entry| entry.group != Group::Flow).cloned().collect();
    // An exact domain says everything, and is not tried.
    let build = |entry: &Entry| entry.domain(&setup).filter(|_| entry.group != Group::Exact);
    let built: Vec<Option<Domain>> = domains.iter().map(build).collect();
    let refines = |fine: usize, coarse: usize| match (&built[fine], &built[coarse]) {
        (Some(fine), Some(coarse)) => expresses(fine, coarse),
        (fine, _) => fine.is_none(),
    };
    Abstractions { covers: covers(domains.len(), refines), domains }
}

fn expresses(fine: &Domain, coarse: &Domain) -> bool {
    let says_exactly = |sample: Constraint| {
        let property = coarse.constraints(&state(coarse, &[sample]));
        let copy = fine.formula(&state(fine, &property));
        (-6..=6).flat_map(|x| (-6..=6).map(move |y| [x, y])).all(|point: [i64; 2]| {
            let value_of = |var: Var| Rational::from(point[var.index()]);
            copy.holds(&value_of) == property.iter().all(|constraint| constraint.holds(value_of))
        })
    };
    (fine.tracks_initialization() || !coarse.tracks_initialization()) && samples().all(says_exactly)
}

/// Two assigned variables, under these constraints.
fn state(domain: &Domain, constraints: &[Constraint]) -> State {
    let any_value = crate::cfg::Expr::choice(&Interval::ALL, Type::Int);
    let declare = |state, var| domain.declare(&state, &Declared { var, readable: true, any_value: any_value.clone() });
    domain.constrain(&[Var(0), Var(1)].into_iter().fold(domain.top(), declare), constraints)
}

/// ax + by + c, in each relation to 0.
fn samples() -> impl Iterator<Item = Constraint> {
    let forms = [[1, 0, 0], [1, 0, -1], [-1, 0, 4], [1, -1, 1], [1, 1, 1], [2, 1, 1]];
    forms.into_iter().flat_map(|[a, b, c]: [i64; 3]| {
        let form = Linear::new([(Var(0), a.into()), (Var(1), b.into())], c.into());
        let multiples = [2, 3].map(|modulus| Relation::MultipleOf(modulus.into()));
        let relations = [Relation::Zero, Relation::NonNegative, Relation::NonZero].into_iter().chain(multiples);
        relations.map(move |relation| Constraint::new(form.clone(), relation))
    })
}
