//! The kinds of question. Each reads its arguments, and makes a [`Task`] that marks answers.

mod checks;
mod domain;
mod invariant;
mod measure;
mod states;
mod table;
mod task;
mod value;

pub use task::{DomainBlock, Setting, Task};

use crate::source::{Diagnostic, Outcome, suggestion};
use task::Posed;

type Pose = fn(&str, &Setting) -> Outcome<Posed>;

const KINDS: &[(&str, Pose)] = &[
    ("state", states::state),
    ("chain", states::chain),
    ("table", table::table),
    ("invariant", invariant::invariant),
    ("measure", measure::measure),
    ("input", checks::input),
    ("options", checks::options),
    ("value", value::value),
    ("domain", domain::domain),
];

pub fn pose(kind: &str, arguments: &str, setting: &Setting) -> Outcome<Posed> {
    let Some((_, pose)) = KINDS.iter().find(|(name, _)| *name == kind) else {
        let names: Vec<&str> = KINDS.iter().map(|(name, _)| *name).collect();
        let hint = suggestion(kind, names.iter().copied());
        return Err(Diagnostic::general(format!(
            "there is no kind of question `{kind}`: they are {}{hint}",
            names.join(", ")
        )));
    };
    if arguments.is_empty() {
        return Err(Diagnostic::general(format!("say after `{kind}` what the question is about")));
    }
    pose(arguments, setting)
}
