//! A program that is read and lowered, with the options that apply to it.

use super::suitability::still_relevant;
use crate::cfg::{self, Cfg, Lowering};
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
}

impl Program {
    /// The file's `extension` helps to tell the language.
    pub fn load(source: Source, extension: Option<&str>, given: &Options) -> Outcome<Program> {
        let options = given.over(&still_relevant(&Options::of_program(&source)?, given));
        let settings = Settings::new(&options)?;
        let language = settings.language.unwrap_or_else(|| syntax::detect(&source, extension));
        let mut ast = syntax::read(&source, language)?;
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
        let cfg = cfg::lower(&ast, &source, &lowering)?;
        Ok(Program { source, language, ast, cfg, options })
    }

    /// Its options that decide the graph, and so must stay the same in any analysis of it.
    pub fn fixed_options(&self) -> Outcome<Options> {
        const FIXED: [&str; 8] =
            ["language", "pre", "post", "integers", "numbers", "division", "uninitialized", "points"];
        Ok(self.options.expanded()?.iter().filter(|(name, _)| FIXED.contains(name)).collect())
    }
}
