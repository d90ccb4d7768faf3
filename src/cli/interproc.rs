//! `nabla interproc`: Interproc's flags and defaults, on Nabla's analyses.

use std::ffi::OsString;
use std::path::PathBuf;

use super::progress::Progress;
use super::{Exit, Input, messages, print};
use crate::analysis::Analysis;
use crate::cfg::CheckKind;
use crate::domain::State;
use crate::export::dot;
use crate::export::interproc::{Invariant, Layout, Markup};
use crate::math::Relation;
use crate::options::{Options, Pass};
use crate::source::{Diagnostic, Outcome, suggestion};

const HELP: &str = "\
Usage: nabla interproc [FLAGS] FILE

Analyses an Spl program, and prints it in Interproc's layout.

  -domain D                  box, octagon, polka, polkastrict, polkaeq, ppl, pplstrict, pplgrid, polkagrid [polka]
  -analysis S                passes, a string of f (forward) and b (backward) [f]
  -widening N M              widen from a loop's Nth round, then descend at most M times [1 2]
  -guided true|false         guided analysis [false]
  -display text|color|html   [color]
  -margin N                  the width at which states wrap [78]
  -print_box true|false      print bounds instead of constraints [false]
  -dot FILE                  write the control-flow graph for Graphviz
  -debug N                   from 1, count the steps of each pass on standard error [0]
  -plain                     one analysis, that of `--preset interproc`, with no others intersected
  -depth N                   accepted; nested loops are always iterated on their own
  -help, --help

Example:
  nabla interproc -domain octagon -analysis fb -display text mc91.spl
";

/// Interproc's name, Nabla's, and what to tell the user if the method differs.
const DOMAINS: &[(&str, &str, Option<&str>)] = &[
    ("box", "intervals", None),
    ("octagon", "octagons", None),
    ("polka", "polyhedra", None),
    ("ppl", "polyhedra", None),
    ("polkastrict", "polyhedra", None),
    ("pplstrict", "polyhedra", None),
    ("polkaeq", "equalities", None),
    ("pplgrid", "grids", None),
    ("polkagrid", "polyhedra,grids", None),
    ("boxpolicy", "intervals", Some("Nabla has no policy iteration: using intervals, widened with thresholds")),
    ("taylor1plus", "polyhedra", Some("Nabla has no zonotopes: using polyhedra")),
];

struct Request {
    options: Options,
    file: Option<PathBuf>,
    markup: Markup,
    margin: usize,
    prints_bounds: bool,
    /// The chosen domain has strict inequalities.
    is_strict: bool,
    is_plain: bool,
    counts_steps: bool,
    dot: Option<PathBuf>,
}

pub fn main(words: &[OsString]) -> Exit {
    if words.iter().any(|word| word == "-help" || word == "--help") {
        print(HELP);
        return Exit::Holds;
    }
    let mut input = Input::default();
    Request::parse(words)
        .and_then(|request| request.answer(&mut input))
        .unwrap_or_else(|error| messages::refuse(&error, &input, false))
}

impl Request {
    fn parse(words: &[OsString]) -> Outcome<Request> {
        let options = Options::new().with("preset", "interproc").with("language", "spl").with("points", "all");
        let mut request = Request {
            options,
            file: None,
            markup: Markup::Color,
            margin: 78,
            prints_bounds: false,
            is_strict: false,
            is_plain: false,
            counts_steps: false,
            dot: None,
        };
        let mut words = words.iter();
        while let Some(word) = words.next() {
            match word.to_str().filter(|flag| flag.starts_with('-') && flag.len() > 1) {
                None => request.file = Some(word.into()),
                Some(flag) => request.set(flag, &mut Values { flag, words: &mut words })?,
            }
        }
        Ok(request)
    }

    fn set(&mut self, flag: &str, values: &mut Values<'_, '_>) -> Outcome<()> {
        let mut option =
            |name: &str, value: &dyn ToString| self.options = self.options.clone().with(name, value.to_string());
        match flag {
            "-domain" => {
                let (theirs, ours, difference) =
                    DOMAINS[values.choice(&DOMAINS.iter().map(|domain| domain.0).collect::<Vec<_>>())?];
                option("domain", &ours);
                option("thresholds", &if theirs == "boxpolicy" { "auto" } else { "none" });
                self.is_strict = theirs.ends_with("strict");
                messages::note_all(difference.as_slice());
            }
            "-analysis" => option("analysis", &values.text()?.to_string_lossy()),
            "-widening" => {
                // The first round only enters the loop, and the second is the first that can widen.
                option("delay", &values.number()?.saturating_sub(2));
                option("narrowing", &values.number()?);
            }
            "-guided" => option("guided", &values.truth()?),
            "-display" => {
                self.markup = [Markup::Text, Markup::Color, Markup::Html][values.choice(&["text", "color", "html"])?]
            }
            "-margin" => self.margin = values.number()?,
            "-print_box" => self.prints_bounds = values.truth()?,
            "-debug" => self.counts_steps = values.number()? > 0,
            "-plain" => self.is_plain = true,
            "-dot" => self.dot = Some(values.text()?.into()),
            "-depth" => {
                values.number()?;
                messages::tell("note: `-depth` has no effect: nested loops are always iterated on their own");
            }
            _ => {
                let hint = suggestion(
                    flag,
                    HELP.split_whitespace().filter(|word| word.starts_with('-') && !word.ends_with(',')),
                );
                return Err(Diagnostic::general(format!("Interproc has no flag `{flag}`{hint}")));
            }
        }
        Ok(())
    }

    fn answer(&self, input: &mut Input) -> Outcome<Exit> {
        let file =
            self.file.as_ref().ok_or_else(|| Diagnostic::general("give a file to analyse; `-help` lists the flags"))?;
        let is_latin1 = std::str::from_utf8(&input.read(file)?).is_err();
        let mut analysis = Analysis::of(input.load(&self.options)?, false)?;
        let Some(numeric) = analysis.model.numeric().cloned() else {
            return Err(Diagnostic::general("Interproc's layout needs a numeric domain"));
        };
        Progress::start("analysing").finish_analysis(&mut analysis)?;
        messages::note_all(&analysis.notices());
        if !analysis.is_complete() {
            // This layout has no way to mark states as iterates.
            return Ok(Exit::Budget);
        }
        warn_of_fractions(&analysis, input);
        let (program, domain) = (analysis.program(), &numeric.domain);
        let Request { markup, margin, .. } = *self;
        let layout =
            Layout { program: &program.ast, source: &program.source, cfg: &program.cfg, markup, margin, is_latin1 };
        let invariant = |point, state: State| match numeric.visible(point, &state) {
            _ if domain.is_empty(&state) => Invariant::Bottom,
            state if self.prints_bounds => Invariant::Bounds(
                program.cfg.points[point].scope.iter().map(|&var| (var, domain.bounds(&state, var))).collect(),
            ),
            state => {
                let mut constraints = domain.constraints(&state);
                for strict in
                    constraints.iter_mut().filter(|found| !self.is_strict && found.relation == Relation::Positive)
                {
                    strict.relation = Relation::NonNegative;
                }
                Invariant::Constraints(constraints)
            }
        };
        let variations = if self.is_plain { Vec::new() } else { analysis.variations() };
        for (index, pass) in analysis.passes.iter().enumerate() {
            print(&layout.annotated(pass.direction == Pass::Forward, &mut |point| {
                invariant(point, analysis.state_within(&variations, index, point))
            }));
            if self.counts_steps {
                messages::tell(&format!("pass {}: {} steps", index + 1, pass.solver.steps()));
            }
        }
        if let Some(path) = &self.dot {
            let failure = |error: std::io::Error| format!("cannot write `{}`: {}", path.display(), error.kind());
            let state = |point| vec![analysis.state_within(&variations, analysis.passes.len() - 1, point)];
            std::fs::write(path, dot::render_with(&analysis, analysis.last_pass(), &state))
                .map_err(|error| Diagnostic::general(failure(error)))?;
        }
        Ok(Exit::Holds)
    }
}

/// The layout has no verdicts, so runs that end at a fraction would vanish unexplained.
fn warn_of_fractions(analysis: &Analysis, input: &Input) {
    let checks = &analysis.cfg().checks;
    if checks.iter().any(|check| check.kind == CheckKind::Fraction) {
        for (check, verdict) in checks.iter().zip(analysis.abstract_verdicts()) {
            if let Some(advice) = analysis.cfg().advice(check.kind).filter(|_| !verdict.is_safe()) {
                let message = format!("this may store a fraction in an `int`, which ends the run. {advice}");
                messages::warn(&Diagnostic::at(check.span, message), input);
            }
        }
    }
}

/// The words after a flag.
struct Values<'a, 'b> {
    flag: &'a str,
    words: &'a mut std::slice::Iter<'b, OsString>,
}

impl Values<'_, '_> {
    fn text(&mut self) -> Outcome<&OsString> {
        self.words.next().ok_or_else(|| Diagnostic::general(format!("`{}` needs a value", self.flag)))
    }

    fn number(&mut self) -> Outcome<usize> {
        let text = self.text()?.to_string_lossy().into_owned();
        text.parse().map_err(|_| Diagnostic::general(format!("`{}` takes a whole number, not `{text}`", self.flag)))
    }

    fn choice(&mut self, names: &[&str]) -> Outcome<usize> {
        let text = self.text()?.to_string_lossy().into_owned();
        names.iter().position(|name| *name == text).ok_or_else(|| {
            let hint = suggestion(&text, names.iter().copied());
            Diagnostic::general(format!("`{}` takes one of {}, not `{text}`{hint}", self.flag, names.join(", ")))
        })
    }

    fn truth(&mut self) -> Outcome<bool> {
        Ok(self.choice(&["false", "true"])? == 1)
    }
}
