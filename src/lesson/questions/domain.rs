//! `domain`: a definition that has certain rules, keeps the laws, and proves the checks of the program above.

use std::rc::Rc;

use itertools::Itertools;

use super::task::{Posed, Setting, Task, right, text_of, unreadable, wrong};
use crate::analysis::{Analysis, Program};
use crate::domain::defined::OwnDomain;
use crate::domain::laws::Rule;
use crate::lesson::data::{AnswerMark, QuestionKind, Standing, StudentAnswer};
use crate::lesson::programs::analyse;
use crate::options::Options;
use crate::present::wording::capitalised;
use crate::source::{Diagnostic, Outcome};

/// `domain RULE,…`.
pub fn domain(arguments: &str, setting: &Setting) -> Outcome<Posed> {
    let start =
        setting.definition.ok_or_else(|| Diagnostic::general("this question needs a `domain` block above it"))?;
    let rule = |name: &str| {
        let known = || Rule::all().map(Rule::name).join(", ");
        Rule::named(name.trim())
            .ok_or_else(|| Diagnostic::general(format!("there is no rule `{name}`: they are {}", known())))
    };
    let rules: Vec<Rule> = arguments.split(',').map(rule).try_collect()?;
    let loaded = setting.above.map(|_| setting.program()).transpose()?;
    let program = loaded.map(|loaded| loaded.program.clone()).filter(|program| !program.cfg.checks.is_empty());
    let names = rules.iter().map(|rule| format!("`{}`", rule.name())).join(", ");
    let goal = if program.is_some() { ", and it must prove the checks of the program above" } else { "" };
    let instruction = format!("The whole definition, with rules for {names}. It must keep the laws{goal}.");
    let task = Definition { rules, first_name: start.name.clone(), program };
    let posed = Posed::new(QuestionKind::Domain, task, instruction, Vec::new());
    Ok(Posed { is_about_the_program: false, start: Some(start.text.clone()), ..posed })
}

struct Definition {
    rules: Vec<Rule>,
    /// That of the domain that the answer begins from.
    first_name: String,
    program: Option<Rc<Program>>,
}

impl Definition {
    /// The lines of the checks that stay unproved, with the student's domain in the place of the one it began from.
    fn unproved(&self, program: &Rc<Program>, name: &str, text: &str) -> Outcome<Vec<usize>> {
        let factors = program.options.get("domain").unwrap_or_default().split(',').map(str::trim).collect_vec();
        let options = if factors.contains(&self.first_name.as_str()) {
            let renamed = factors.iter().map(|&factor| if factor == self.first_name { name } else { factor }).join(",");
            program.options.clone().with("domain", renamed)
        } else {
            Options::new().with("domain", name).over(&program.fixed_options()?)
        };
        let analysis = analyse(Analysis::with_options(program.clone(), options.with("definition", text), false)?)?;
        let alarms =
            analysis.abstract_verdicts().into_iter().zip(&program.cfg.checks).filter(|(verdict, _)| !verdict.is_safe());
        Ok(alarms.map(|(_, check)| program.source.line_of(check.span.start)).collect())
    }
}

impl Task for Definition {
    fn mark(&self, answer: &StudentAnswer) -> Result<AnswerMark, AnswerMark> {
        let text = text_of(answer)?;
        let sentence = |error: Diagnostic| format!("{}.", capitalised(error.message.trim_end_matches(['.', '?'])));
        let undecided = |error| AnswerMark::new(Standing::Undecided, sentence(error));
        let domains = OwnDomain::read(text)
            .map_err(|error| unreadable(sentence(OwnDomain::located(&error, text, "the definition"))))?;
        let [own] = &domains[..] else { return Err(unreadable("Define just one domain.")) };
        let laws = own.laws().map_err(undecided)?;
        if let Some((law, found)) = laws.laws.iter().find_map(|law| Some((law, law.counterexample.as_ref()?))) {
            return Err(wrong(format!("It breaks the law of `{}`: {}.", law.rule, found.text.trim_end_matches('.'))));
        }
        let is_written = |rule: &Rule| laws.laws.iter().any(|law| law.rule == rule.name() && law.written);
        if let Some(missing) = self.rules.iter().find(|rule| !is_written(rule)) {
            return Err(wrong(format!("It has no rule for `{}`.", missing.name())));
        }
        let Some(program) = &self.program else { return Ok(right(laws.summary())) };
        Ok(match self.unproved(program, own.name(), text).map_err(undecided)?.first() {
            None => right(format!("{} The program's checks are proved.", laws.summary())),
            Some(line) => {
                AnswerMark::new(Standing::Weak, format!("It keeps the laws, but does not prove line {line}."))
            }
        })
    }

    /// The rules are the student's to choose.
    fn solution(&self) -> Option<StudentAnswer> {
        None
    }
}
