//! Menus and options.

use crate::present::answers::{OptionMap, Program};

requests! {
    pub struct FileContents {
        /// As the browser has decoded it.
        pub text: String,
    }

    pub struct Edited {
        /// The present text, with options that still speak of the text `before`.
        pub program: Program,
        pub before: String,
        /// In order, and apart.
        pub edits: Vec<Edit>,
    }

    /// A stretch of the text before, and the stretch that took its place.
    pub struct Edit {
        pub from: usize,
        pub to: usize,
        pub new_from: usize,
        pub new_to: usize,
    }
}

answers! {
    pub struct FileText {
        pub text: String,
        /// Whether its first line sets options.
        pub has_options: bool,
    }

    pub struct Catalog {
        pub version: &'static str,
        pub groups: Vec<DomainGroup>,
        pub options: Vec<OptionInfo>,
        pub courses: Vec<Course>,
        /// In the order of a course. The first screen shows the one named `firstExample`.
        pub examples: Vec<ExampleInfo>,
        pub first_example: &'static str,
        /// The longest program, in bytes.
        pub source_limit: usize,
    }

    pub struct DomainGroup {
        pub title: &'static str,
        pub domains: Vec<DomainInfo>,
    }

    pub struct DomainInfo {
        /// A value of the option `domain`; several joined by commas are a product.
        pub name: String,
        pub title: String,
        pub summary: String,
        /// Whether it can be a factor of a product.
        pub combines: bool,
        /// Whether its ∇ is more than ⊔.
        pub widens: bool,
    }

    pub struct OptionInfo {
        pub name: &'static str,
        pub title: &'static str,
        pub help: &'static str,
        /// Empty if the option is absent by default.
        pub default: &'static str,
        pub control: Control,
    }

    #[serde(tag = "kind")]
    pub enum Control {
        Choice { values: Vec<&'static str> },
        Count { least: usize, most: usize },
        /// Its values are "true" and "false".
        Flag,
        Text { placeholder: &'static str },
    }

    pub struct Course {
        pub name: &'static str,
        pub title: &'static str,
        /// What it stands for, as a command line.
        pub summary: &'static str,
        /// Choosing the course makes these the user's options.
        pub options: OptionMap,
        /// The domains that it teaches, to list first.
        pub domains: Vec<&'static str>,
    }

    pub struct ExampleInfo {
        pub name: &'static str,
        pub title: &'static str,
        pub chapter: &'static str,
        pub description: &'static str,
        /// Opening the example makes these the user's options.
        pub options: OptionMap,
        pub source: &'static str,
    }

    pub struct Configuration {
        /// In the order of `Catalog.options`.
        pub options: Vec<OptionValue>,
        /// The domains of the option `definition`.
        pub own: Vec<DomainInfo>,
        /// The name of the course in force.
        pub course: Option<&'static str>,
        /// Given or detected: "while", "spl" or "c".
        pub language: &'static str,
    }

    pub struct OptionValue {
        pub name: &'static str,
        pub value: String,
        /// The value if the user set none. When the user picks it, drop the option.
        pub inherited: String,
        /// Whether it has an effect on the chosen domain.
        pub applies: bool,
    }
}
