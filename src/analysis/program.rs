//! A program that is read and lowered, with the options that apply to it.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::certificates::Answer;
use super::suitability::still_relevant;
use crate::cfg::{self, Cfg, CheckId, Lowering, Next, PointId, Repetition, Site};
use crate::options::{Language, Options, Settings};
use crate::source::{Diagnostic, Outcome, Source};
use crate::{ast, syntax};

pub struct Program {
    pub source: Source,
    pub language: Language,
    pub ast: ast::Program,
    pub cfg: Cfg,
    /// Those given, over those of the program's first line.
    pub options: Options,
    /// Found at the first need, by Floyd's method.
    pub(super) proved_by_invariants: OnceCell<Vec<CheckId>>,
    /// The loops and recursions that the last of the checks speak of, and what `termination` finds of each.
    pub repetitions: Vec<Repetition>,
    pub(super) answers: OnceCell<Vec<Answer>>,
    call_places: OnceCell<BTreeMap<Site, CallPlace>>,
}

/// Where a call stands in the text.
#[derive(Clone, Copy)]
pub struct CallPlace {
    pub line: usize,
    /// From 1, in the order of evaluation, if the line calls the same procedure more than once.
    pub ordinal: Option<usize>,
}

impl Program {
    /// The file's `extension` helps to tell the language.
    pub fn load(source: Source, extension: Option<&str>, given: &Options) -> Outcome<Program> {
        let options = given.over(&still_relevant(&Options::of_program(&source)?, given));
        let settings = Settings::new(&options)?;
        let language = settings.language.unwrap_or_else(|| syntax::detect(&source, extension));
        let mut ast = syntax::read_for(&source, language, &settings.target)?;
        if settings.language.is_none() && language == Language::While && extension != Some("while") {
            ast.warnings.extend(syntax::differs_as_c(&source));
        }
        let condition = |name: &str, text: &Option<String>| {
            let read = text.as_deref().map(syntax::read_condition).transpose();
            read.map_err(|error| Diagnostic::general(format!("in `--{name}`: {error}")))
        };
        let lowering = Lowering {
            semantics: settings.semantics,
            compact: settings.compact,
            pre: condition("pre", &settings.pre)?,
            post: condition("post", &settings.post)?,
        };
        let mut cfg = cfg::lower(&ast, &source, &lowering)?;
        let repetitions = cfg.add_repetition_checks(&source, settings.termination);
        Ok(Program {
            source,
            language,
            ast,
            cfg,
            options,
            proved_by_invariants: OnceCell::new(),
            repetitions,
            answers: OnceCell::new(),
            call_places: OnceCell::new(),
        })
    }

    /// The line on which the code that leaves a point starts.
    pub fn line_of_code(&self, point: PointId) -> usize {
        self.source.line_of(self.cfg.points[point].code.start)
    }

    /// The points whose test starts on this line.
    pub fn tests_on(&self, line: usize) -> Vec<PointId> {
        let is_test = |&point: &PointId| matches!(self.cfg.points[point].next, Next::Branch(..));
        (0..self.cfg.points.len()).filter(is_test).filter(|&point| self.line_of_code(point) == line).collect()
    }

    pub fn call_place(&self, site: Site) -> CallPlace {
        self.call_places.get_or_init(|| self.find_call_places())[&site]
    }

    fn find_call_places(&self) -> BTreeMap<Site, CallPlace> {
        let mut by_line_and_callee: BTreeMap<(usize, usize), Vec<Site>> = BTreeMap::new();
        for (id, point) in self.cfg.points.iter().enumerate() {
            for call in point.next.calls() {
                by_line_and_callee.entry((self.line_of_code(id), call.procedure)).or_default().push(call.site);
            }
        }
        let mut places = BTreeMap::new();
        for ((line, _), sites) in by_line_and_callee {
            for (index, &site) in sites.iter().enumerate() {
                places.insert(site, CallPlace { line, ordinal: (sites.len() > 1).then_some(index + 1) });
            }
        }
        places
    }

    /// Its options that decide the graph, and so must stay the same in any analysis of it.
    pub fn fixed_options(&self) -> Outcome<Options> {
        const FIXED: [&str; 11] = [
            "termination",
            "language",
            "pre",
            "post",
            "integers",
            "data-model",
            "macro",
            "numbers",
            "division",
            "uninitialized",
            "points",
        ];
        Ok(self.options.expanded()?.iter().filter(|(name, _)| FIXED.contains(name)).collect())
    }
}
