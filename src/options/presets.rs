//! Each course's settings.

pub struct Preset {
    pub name: &'static str,
    pub title: &'static str,
    pub options: &'static str,
    /// The domains that the course teaches.
    pub domains: &'static [&'static str],
}

/// The preset whose options depend on the program: the search for a proof chooses them.
pub const STRONGEST: &str = "strongest";

pub const PRESETS: &[Preset] = &[
    Preset {
        name: "popl77",
        title: "Cousot & Cousot, POPL’77",
        options: "--iteration worklist",
        domains: &["intervals", "signs", "constants", "concrete", "predicates", "available-expressions", "frequencies"],
    },
    Preset {
        name: "cousot",
        title: "Cousot, calculational design",
        options: "--domain init-signs --iteration structural --integers 32 --division natural --uninitialized error",
        domains: &["init-signs", "error-signs", "error-intervals"],
    },
    Preset {
        name: "mine",
        title: "Miné, non-relational domains",
        options: "--iteration jacobi --points compact",
        domains: &["signs", "extended-signs", "constants", "intervals", "congruences", "concrete"],
    },
    Preset {
        name: "rival-yi",
        title: "Rival & Yi, compositional analysis",
        options: "--iteration structural --descent meet --narrowing 0",
        domains: &["signs", "intervals"],
    },
    Preset {
        name: "padova",
        title: "Padova, bounded intervals",
        options: "--domain bounded-intervals --iteration structural",
        domains: &["bounded-intervals", "intervals", "constants"],
    },
    Preset {
        name: "interproc",
        title: "Interproc",
        options: "--domain polyhedra --descent meet --narrowing 2",
        domains: &["intervals", "octagons", "polyhedra", "equalities", "grids"],
    },
    Preset { name: STRONGEST, title: "Strongest for this program", options: "", domains: &[] },
];
