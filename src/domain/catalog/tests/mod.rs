//! The laws that every numeric domain obeys, checked over the whole catalog, its products and its partitions.

mod best;
mod combinations;
mod lattice;
mod magnitudes;
mod transfer;
mod world;

use std::rc::Rc;

use super::{Catalog, Entry};
// What a value domain's file finds in its parent module.
use crate::domain::value::{ShowValue, ValueDomain, lift};
use crate::domain::{Domain, Setup, combine};
use world::World;

fn build(name: &str, setup: &Rc<Setup>) -> Domain {
    let factor = |name| Catalog::built_in().find(name).unwrap().domain(setup).unwrap();
    combine::product(name.split(',').map(factor).collect(), true, setup)
}

/// The exact domains neither widen nor hold infinite sets.
fn abstract_entries() -> impl Iterator<Item = Entry> {
    Catalog::built_in().entries.into_iter().filter(Entry::combines)
}

fn obeys_every_law(name: &str, trials: u64, build: impl Fn(&Rc<Setup>) -> Domain) {
    for seed in 0..trials {
        let setup = world::setup(seed);
        let mut world = World::new(format!("{name}, seed {seed}"), build(&setup), setup, seed);
        lattice::order_and_bounds(&mut world);
        transfer::all_are_sound(&mut world);
        if seed % 4 == 0 {
            lattice::widening_and_narrowing_end(&mut world);
        }
    }
}

/// `NABLA_TRIALS=100` runs a hundred times as many.
fn trials(usual: u64) -> u64 {
    usual * std::env::var("NABLA_TRIALS").ok().and_then(|factor| factor.parse().ok()).unwrap_or(1)
}

#[test]
fn every_domain() {
    for entry in abstract_entries() {
        obeys_every_law(&entry.name, trials(120), |setup| build(&entry.name, setup));
    }
}

#[test]
fn every_product_of_two() {
    let names: Vec<String> = abstract_entries().map(|entry| entry.name).collect();
    for (at, second) in names.iter().enumerate() {
        for first in &names[..at] {
            let name = format!("{first},{second}");
            obeys_every_law(&name, trials(6), |setup| build(&name, setup));
            let plain = |setup: &_| combine::product(vec![build(first, setup), build(second, setup)], false, setup);
            obeys_every_law(&format!("{name} unreduced"), trials(1), plain);
        }
    }
}

#[test]
fn every_partition() {
    for name in abstract_entries().map(|entry| entry.name).chain(["intervals,congruences".into()]) {
        obeys_every_law(&format!("partition of {name}"), trials(24), |setup| {
            combine::powerset(build(&name, setup), 3, setup)
        });
    }
}

#[test]
fn every_domain_with_initialization() {
    for entry in abstract_entries() {
        let build = |setup: &_| combine::with_initialization(build(&entry.name, setup), setup);
        obeys_every_law(&format!("{} with initialization", entry.name), trials(6), build);
        let setup = world::setup(0);
        transfer::initialization_is_tracked(&World::new(entry.name.to_owned(), build(&setup), setup, 0));
    }
}

#[test]
fn the_manuals_new_domain() {
    let manual = include_str!("../../../../docs/adding-a-domain.md");
    assert!(manual.contains(include_str!("magnitudes.rs")), "the manual must show magnitudes.rs as it is");
    obeys_every_law("magnitudes", trials(120), magnitudes::build);
}
