//! The page's calls and their answers. It holds no mathematics.

#[macro_use]
mod calls;

mod editing;
mod export;
mod lesson_links;
mod lessons;
mod links;
mod menus;
mod own_domains;
mod session;
mod setup;
mod sharing;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod typescript;

pub use session::Session;
