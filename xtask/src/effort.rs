//! How hard the compiler works on the analyser.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Not optimised: the first build takes the least time.
    Draft,
    /// Optimised a little, and quick to rebuild.
    Quick,
    /// What is published.
    Full,
}

impl Effort {
    pub fn quick_if(quick: bool) -> Effort {
        if quick { Effort::Quick } else { Effort::Full }
    }

    /// Of `Cargo.toml`.
    pub fn profile(self) -> &'static str {
        match self {
            Effort::Draft => "draft",
            Effort::Quick => "quick",
            Effort::Full => "wasm",
        }
    }
}
