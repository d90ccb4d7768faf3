//! What the property tests share: random programs, and an evaluator that owes nothing to the graph.

mod arrays;
mod expressions;
pub mod oracle;
mod programs;
mod soundness;

use std::ops::Range;

use fastrand::Rng;

use crate::cfg::{Cfg, Lowering};
use crate::options::{Language, Options, Settings};
use crate::source::{Outcome, Source};
use crate::{cfg, syntax};

/// A program, with the options that give it its meaning.
#[derive(Clone)]
pub struct Sample {
    pub text: String,
    pub options: Options,
}

impl Sample {
    /// The options are written as on a command line, with no space inside a value.
    pub fn new(text: &str, options: &str) -> Sample {
        let words: Vec<&str> = options.split_whitespace().collect();
        let options = words.chunks(2).map(|pair| (pair[0].trim_start_matches("--"), pair[1])).collect();
        Sample { text: text.into(), options }
    }

    /// In any language, under any semantics.
    pub fn random(random: &mut Rng) -> Sample {
        programs::sample(random, false)
    }

    /// One that assigns before it reads, and whose choices are among a few integers.
    pub fn finite(random: &mut Rng) -> Sample {
        programs::sample(random, true)
    }

    pub fn settings(&self) -> Settings {
        Settings::new(&self.options).expect("valid options")
    }

    pub fn read(&self) -> Outcome<crate::ast::Program> {
        let source = Source::new(&self.text);
        let language: Language = self.settings().language.unwrap_or_else(|| syntax::detect(&source, None));
        syntax::read_for(&source, language, &self.settings().target)
    }

    pub fn lower(&self) -> Outcome<Cfg> {
        let Settings { semantics, compact, pre, post, .. } = self.settings();
        let [pre, post] = [pre, post].map(|text| text.as_deref().map(syntax::read_condition).transpose());
        cfg::lower(&self.read()?, &Source::new(&self.text), &Lowering { semantics, compact, pre: pre?, post: post? })
    }

    pub fn cfg(&self) -> Cfg {
        self.lower().unwrap_or_else(|error| panic!("{error:?}\n{self}"))
    }
}

impl std::fmt::Display for Sample {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "// nabla: {}\n{}", self.options, self.text)
    }
}

/// `NABLA_PROGRAMS` seeds, or else this many, from `NABLA_SEED` on.
pub fn seeds(usual: u64) -> Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect("a whole number"));
    let first = setting("NABLA_SEED").unwrap_or(0);
    first..first + setting("NABLA_PROGRAMS").unwrap_or(usual)
}

pub fn pick<T: Clone>(random: &mut Rng, items: &[T]) -> T {
    items[random.u32(..items.len() as u32) as usize].clone()
}
