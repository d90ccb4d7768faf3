//! A `nabla` block: a program, its options, and the place in its analysis that the page opens on.

use std::cell::OnceCell;
use std::rc::Rc;

use super::data::LessonProgram;
use crate::analysis::{Analysis, Budget, Model, Program};
use crate::domain::catalog::Catalog;
use crate::limits;
use crate::link::VIEWS;
use crate::options::{Options, Settings};
use crate::present::answers::{option_map, options_of};
use crate::source::{Diagnostic, Outcome, Source, suggestion};

/// A program that questions can be asked about.
pub struct Loaded {
    pub program: Rc<Program>,
    /// Those of its block.
    pub options: Options,
    analysis: OnceCell<Outcome<Rc<Analysis>>>,
}

impl Loaded {
    /// With its trace. It may have stopped at its budget.
    pub fn analysis(&self) -> Outcome<Rc<Analysis>> {
        self.analysis.get_or_init(|| Analysis::of(self.program.clone(), true).and_then(analyse).map(Rc::new)).clone()
    }

    /// The work spent on it so far.
    pub fn work(&self) -> u64 {
        self.analysis.get().iter().flat_map(|outcome| outcome.iter()).map(|analysis| analysis.model.all_work()).sum()
    }
}

/// Runs it as far as one question's budget goes.
pub fn analyse(mut analysis: Analysis) -> Outcome<Analysis> {
    analysis.set_budget(Budget { work: limits::QUESTION_WORK, ..analysis.budget() });
    analysis.finish()?;
    Ok(analysis)
}

/// Fills in the block's fields from the words after `nabla`. `with_definition` adds that of a domain that they name.
/// A fault with a span lies in the program's text.
pub fn load(block: &mut LessonProgram, words: &str, with_definition: &dyn Fn(Options) -> Options) -> Outcome<Loaded> {
    let words = shlex::split(words).ok_or_else(|| Diagnostic::general("a quote in the options is never closed"))?;
    let mut words = words.iter();
    let mut option_words = Vec::new();
    let mut point = None;
    while let Some(word) = words.next() {
        let (name, attached) = word.split_once('=').map_or((word.as_str(), None), |(name, value)| (name, Some(value)));
        if !["--view", "--step", "--point", "--compare", "--show"].contains(&name) {
            option_words.push(word.as_str());
            continue;
        }
        let value = attached.or_else(|| words.next().map(String::as_str));
        let value = value.ok_or_else(|| Diagnostic::general(format!("`{name}` needs a value")))?;
        match name {
            "--view" => block.view = Some(view(value)?),
            "--step" => block.step = Some(whole_number(value, "`--step`")?),
            "--point" => point = Some(value),
            "--compare" => block.compare = Some(option_map(&with_definition(Options::parse(value)?))),
            _ => block.show = Some(value.to_owned()),
        }
    }
    let line = shlex::try_join(option_words).map_err(|_| Diagnostic::general("the options hold a null character"))?;
    let options = with_definition(Options::parse(&line)?);
    block.options = option_map(&options);
    let program = Rc::new(Program::load(Source::new(&block.source), None, &options)?);
    Model::new(program.clone(), program.options.clone())?;
    if let Some(compared) = &block.compare {
        let settings = Settings::new(&options_of(compared))?;
        Catalog::of(&options_of(compared).over(&options))?.select(&settings.domains)?;
    }
    block.point = point.map(|name| program.cfg.find_point(name)).transpose()?;
    Ok(Loaded { program, options, analysis: OnceCell::new() })
}

fn view(name: &str) -> Outcome<String> {
    if VIEWS.contains(&name) {
        return Ok(name.to_owned());
    }
    Err(Diagnostic::general(format!("there is no view `{name}`{}", suggestion(name, VIEWS))))
}

/// `what` names the thing that takes it.
pub fn whole_number(text: &str, what: &str) -> Outcome<usize> {
    let number = text.trim().parse::<u32>();
    number
        .map(|number| number as usize)
        .map_err(|_| Diagnostic::general(format!("{what} takes a whole number, not `{text}`")))
}
