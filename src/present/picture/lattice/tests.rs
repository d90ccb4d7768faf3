//! The tables and diagrams that the texts print.

use std::rc::Rc;

use super::values::{diagrams, operator_tables};
use crate::cfg::Expr;
use crate::domain::catalog::{Catalog, abstractions};
use crate::domain::{Domain, Setup, State, combine};
use crate::math::{Interval, Type, Var};
use crate::options::Division;

const X: Var = Var(0);

pub fn build(names: &str) -> Domain {
    let setup = Rc::new(Setup::over(&[("x", Type::Int)]));
    let factor = |name| Catalog::built_in().find(name).unwrap().domain(&setup).unwrap();
    combine::product(names.split(',').map(factor).collect(), true, &setup)
}

fn table(domain: &str, operator: &str) -> Vec<String> {
    let tables = operator_tables(&build(domain), Division::Natural);
    let table = tables.into_iter().find(|table| table.operator == operator).expect("a finite lattice");
    table.cells.iter().map(|row| row.join(" ")).collect()
}

/// Rows and columns are BOT NEG ZERO POS INI ERR TOP. The slides have ZERO / INI = POS, and BOT for NEG with ERR or TOP.
#[test]
fn cousots_tables() {
    let (bot, err) = ("BOT BOT BOT BOT BOT BOT BOT", "ERR ERR ERR ERR ERR ERR ERR");
    let (any, top) = ("BOT INI INI INI INI ERR TOP", "ERR TOP TOP TOP TOP ERR TOP");
    let (same, opposite) = ("BOT NEG ZERO POS INI ERR TOP", "BOT POS ZERO NEG INI ERR TOP");
    let sum = [bot, "BOT NEG NEG INI INI ERR TOP", same, "BOT INI POS POS INI ERR TOP", any, err, top];
    let difference = [bot, "BOT INI NEG NEG INI ERR TOP", opposite, "BOT POS POS INI INI ERR TOP", any, err, top];
    let product = [bot, opposite, "BOT ZERO ZERO ZERO ZERO ERR TOP", same, "BOT INI ZERO INI INI ERR TOP", err, top];
    let natural = "BOT BOT BOT INI INI ERR TOP";
    let (negative, zero) = ("BOT BOT BOT BOT BOT ERR ERR", "BOT BOT BOT ZERO ZERO ERR TOP");
    let quotient = [bot, negative, zero, natural, natural, err, "ERR ERR ERR TOP TOP ERR TOP"];
    for (operator, rows) in [("+", sum), ("-", difference), ("*", product), ("/", quotient), ("%", quotient)] {
        assert_eq!(table("init-signs", operator), rows, "{operator}");
    }
    let below = "⟨BOT, BOT⟩ ⟨NEG, NEG⟩ ⟨NEG, ZERO⟩ ⟨INI, POS⟩ ⟨INI, INI⟩ ⟨BOT, BOT⟩ ⟨INI, INI⟩";
    assert_eq!(table("init-signs", "<")[6], below);
}

#[test]
fn finite_lattices_are_drawn_whole() {
    for (name, elements, covers) in
        [("signs", 5, 5), ("extended-signs", 8, 12), ("init-signs", 7, 9), ("error-signs", 12, 18)]
    {
        let diagram = &diagrams(&build(name), X, &[])[0];
        assert_eq!(
            (diagram.elements.len(), diagram.covers.len(), diagram.is_window),
            (elements, covers, false),
            "{name}"
        );
    }
}

#[test]
fn a_window_holds_the_chain() {
    let domain = build("intervals,congruences");
    let within = |range| domain.assign(&domain.top(), X, &Expr::choice(&range, Type::Int));
    let chain =
        [domain.bottom(), within(Interval::point(1)), within(Interval::at_least(1)), within(Interval::new(1, 101))];
    let drawn = diagrams(&domain, X, &chain.iter().collect::<Vec<&State>>());
    let climbed =
        |at: usize| drawn[at].positions.iter().flatten().map(|&i| drawn[at].elements[i].as_str()).collect::<Vec<_>>();
    assert_eq!(climbed(0), ["⊥", "[1, 1]", "[1, +∞)", "[1, 101]"]);
    assert_eq!(climbed(1), ["⊥", "1", "⊤", "⊤"]);

    let long: Vec<State> = (0..500).map(|hi| within(Interval::new(0, hi))).collect();
    let diagram = &diagrams(&domain, X, &long.iter().collect::<Vec<_>>())[0];
    assert!(diagram.is_window && diagram.elements.len() <= 30 && diagram.positions[499].is_some());
}

#[test]
fn domains_abstract_one_another() {
    let order = abstractions(&Catalog::built_in());
    let covers = |fine: &str, coarse: &str| {
        order.covers.iter().any(|&(a, b)| (&*order.domains[a].name, &*order.domains[b].name) == (fine, coarse))
    };
    let chains: [&[&str]; 7] = [
        &["polyhedra", "octagons", "zones", "intervals", "bounded-intervals", "constants", "reachability"],
        &["grids", "equalities", "constants"],
        &["grids", "congruences", "parity", "reachability"],
        &["error-signs", "extended-signs", "signs", "reachability"],
        &["extended-signs", "zero-nonzero", "reachability"],
        &["error-intervals", "init-signs"],
        &["concrete", "polyhedra", "equalities"],
    ];
    for pair in chains.iter().flat_map(|chain| chain.windows(2)) {
        assert!(covers(pair[0], pair[1]), "{pair:?}");
    }
    assert!(!covers("intervals", "extended-signs") && !covers("octagons", "equalities"));
}
