//! The Lattice view: where a point's states stand in their order, the operators, and the order among domains.

mod backward;
mod chain;
mod domains;
mod hasse;
mod layers;
mod operators;
#[cfg(test)]
mod tests;
mod values;
