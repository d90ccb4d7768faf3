//! States, rounds, sentences and pictures, for people. The page and the exports both take them from here.

#[macro_use]
pub mod answers;

mod budget;
pub mod checks;
mod compare;
mod comparison;
mod contexts;
pub mod invariants;
pub mod location;
pub mod meaning;
mod paging;
pub mod picture;
pub mod places;
pub mod points;
mod predict;
pub mod rounds;
mod stepping;
pub mod subject;
pub mod wording;
mod working;
