//! `input` and `options`: making the checks on a line fail, and proving them.

use std::rc::Rc;

use itertools::Itertools;

use super::task::{Posed, Setting, Task, right, text_of, unreadable, wrong};
use crate::analysis::suitability::still_relevant;
use crate::analysis::{Analysis, Program, Verdict, prove};
use crate::cfg::CheckId;
use crate::concrete::{self, Ending};
use crate::lesson::data::{AnswerMark, QuestionKind, Standing, StudentAnswer};
use crate::lesson::programs::{analyse, whole_number};
use crate::limits;
use crate::math::Rational;
use crate::options::{Applies, Options, REGISTRY, STRONGEST};
use crate::present::meaning::{plain, quoted};
use crate::present::wording::{capitalised, counted};
use crate::source::{Diagnostic, Outcome};

/// The checks on one line of a program.
struct Target {
    program: Rc<Program>,
    line: usize,
    checks: Vec<CheckId>,
}

impl Target {
    fn new(arguments: &str, setting: &Setting) -> Outcome<Target> {
        let program = setting.program()?.program.clone();
        let line = whole_number(arguments, "this kind of question")?;
        let checks =
            (0..program.cfg.checks.len()).map(CheckId).filter(|&check| line_of(&program, check) == line).collect_vec();
        if checks.is_empty() {
            return Err(Diagnostic::general(format!("there is no check on line {line} of the program above")));
        }
        Ok(Target { program, line, checks })
    }
}

fn line_of(program: &Program, check: CheckId) -> usize {
    program.source.line_of(program.cfg.checks[check.0].span.start)
}

/// `input LINE`.
pub fn input(arguments: &str, setting: &Setting) -> Outcome<Posed> {
    let target = Target::new(arguments, setting)?;
    let verdicts = setting.program()?.analysis()?.abstract_verdicts();
    if target.checks.iter().all(|check| verdicts.get(check.0).is_some_and(Verdict::is_safe)) {
        return Err(Diagnostic::general(format!("no input makes line {} fail: the analysis proves it", target.line)));
    }
    let instruction = format!(
        "Inputs that make line {} fail, in the order in which the run takes them, such as `3, -1`. A `?` as a test takes 0 or 1.",
        target.line
    );
    Ok(Posed::new(QuestionKind::Input, Inputs(target), instruction, Vec::new()))
}

struct Inputs(Target);

/// `6, 3` or `a = 6, b = 3`: each number, with its name if it has one.
fn read_inputs(text: &str) -> Result<Vec<(Option<String>, Rational)>, AnswerMark> {
    let text = plain(text).replace(":=", "=").split('=').map(str::trim).join("=");
    let items = text.split([',', ';', ' ', '(', ')', '[', ']', '{', '}']).filter(|item| !["", "and"].contains(item));
    let read = |item: &str| {
        let (name, number) =
            item.split_once('=').map_or((None, item), |(name, number)| (Some(name.to_owned()), number));
        let value = match number {
            "true" => Some(Rational::ONE),
            "false" => Some(Rational::ZERO),
            _ if number.len() > limits::LITERAL_DIGITS => None,
            _ => Rational::parse(number.trim_start_matches('+')),
        };
        let hint =
            || unreadable(format!("{} is not a number. Give the inputs in order, such as `3, -1`.", quoted(item)));
        Ok((name, value.ok_or_else(hint)?))
    };
    items.map(read).collect()
}

impl Task for Inputs {
    fn mark(&self, answer: &StudentAnswer) -> Result<AnswerMark, AnswerMark> {
        let Target { program, line, checks } = &self.0;
        let mut inputs = read_inputs(&answer.rows().concat().join(","))?;
        let replay = |inputs: &[(Option<String>, Rational)]| {
            let values = inputs.iter().map(|input| input.1.clone()).collect_vec();
            concrete::replay(&program.cfg, &program.source, &values, 0, limits::RUN_STEPS)
        };
        let mut replayed = replay(&inputs);
        // Named inputs may come in any order.
        if inputs.iter().all(|input| input.0.is_some()) && inputs.iter().map(|input| &input.0).all_unique() {
            let order =
                if matches!(replayed.run.ending, Ending::BadInput(_)) { replay(&[]) } else { replayed }.input_names;
            inputs.sort_by_key(|input| {
                order.iter().position(|name| Some(name) == input.0.as_ref()).unwrap_or(usize::MAX)
            });
            replayed = replay(&inputs);
        }
        for (number, (input, actual)) in (1..).zip(inputs.iter().zip(&replayed.input_names)) {
            if let Some(name) = input.0.as_ref().filter(|name| *name != actual) {
                return Err(unreadable(format!("Input {number} goes to {}, not to {}.", quoted(actual), quoted(name))));
            }
        }
        if let Some(next) = replayed.input_names.get(inputs.len()) {
            let taken = counted(inputs.len(), "input");
            return Err(unreadable(format!("After {taken} the run asks for another, for {}.", quoted(next))));
        }
        Ok(match replayed.run.ending {
            Ending::Failed(check) if checks.contains(&check) => right(format!("That run fails on line {line}.")),
            Ending::Failed(check) => {
                wrong(format!("That run fails on line {}, not on line {line}.", line_of(program, check)))
            }
            Ending::Finished => wrong("That run ends with no failure."),
            Ending::Stopped => wrong("That run stops at a `halt` or a false `assume`, with no failure."),
            Ending::BadInput(why) => wrong(format!("{}.", capitalised(&why))),
            Ending::Budget => {
                AnswerMark::new(Standing::Undecided, "That run is too long for Nabla to follow to its end.")
            }
        })
    }

    fn solution(&self) -> Option<StudentAnswer> {
        let proofs = prove::prove(&self.0.program).ok()?;
        self.0.checks.iter().find_map(|check| match &proofs[check.0].verdict {
            Verdict::Fails(inputs) => Some(StudentAnswer::Text(inputs.iter().join(", "))),
            _ => None,
        })
    }
}

/// `options LINE`.
pub fn options(arguments: &str, setting: &Setting) -> Outcome<Posed> {
    let target = Target::new(arguments, setting)?;
    let verdicts = setting.program()?.analysis()?.verdicts();
    if target.checks.iter().any(|check| matches!(verdicts.get(check.0), Some(Verdict::Fails(_)))) {
        return Err(Diagnostic::general(format!("no options prove line {}: a run fails there", target.line)));
    }
    let instruction = format!(
        "Options that prove line {}, as on the command line, such as `--domain signs --delay 1`. They are added to the program's own.",
        target.line
    );
    let given = setting.program()?.options.clone();
    Ok(Posed::new(QuestionKind::Options, Proof { target, given }, instruction, Vec::new()))
}

struct Proof {
    target: Target,
    /// The options of the program's block.
    given: Options,
}

/// The first option by which two readings of a program differ in meaning.
fn changed_meaning(a: &Program, b: &Program) -> Outcome<Option<&'static str>> {
    if a.language != b.language {
        return Ok(Some("language"));
    }
    let (a, b) = (a.options.expanded()?, b.options.expanded()?);
    let mut semantic = REGISTRY
        .iter()
        .filter(|spec| spec.applies == Applies::Semantics && !["language", "preset"].contains(&spec.name));
    let differing =
        semantic.find(|spec| a.get(spec.name).unwrap_or(spec.default) != b.get(spec.name).unwrap_or(spec.default));
    Ok(differing.map(|spec| spec.name))
}

impl Task for Proof {
    fn mark(&self, answer: &StudentAnswer) -> Result<AnswerMark, AnswerMark> {
        let Target { program: original, line, checks } = &self.target;
        let refused =
            |error: Diagnostic| unreadable(format!("{}.", capitalised(error.message.trim_end_matches(['.', '?']))));
        let chosen = Options::parse(&plain(text_of(answer)?)).map_err(refused)?;
        if chosen.get("preset") == Some(STRONGEST) {
            return Err(unreadable("`strongest` leaves the choice to Nabla: name the options yourself."));
        }
        let options = chosen.over(&still_relevant(&self.given, &chosen));
        let program = Rc::new(Program::load(original.source.clone(), None, &options).map_err(refused)?);
        if let Some(name) = changed_meaning(original, &program).map_err(refused)? {
            return Err(wrong(format!("That changes `--{name}`, and so what the program means.")));
        }
        let analysis = Analysis::of(program, false).and_then(analyse).map_err(refused)?;
        if !analysis.is_complete() && analysis.work() >= limits::QUESTION_WORK {
            return Err(AnswerMark::new(Standing::Undecided, "That analysis takes more work than marking allows."));
        }
        if !analysis.is_complete() {
            return Err(wrong("That analysis reaches no fixpoint within its budget, so it proves nothing."));
        }
        let verdicts = analysis.abstract_verdicts();
        if checks.iter().all(|check| verdicts.get(check.0).is_some_and(Verdict::is_safe)) {
            return Ok(right(format!("Those options prove line {line}.")));
        }
        Ok(wrong(format!("With those options, line {line} is still not proved.")))
    }

    fn solution(&self) -> Option<StudentAnswer> {
        let proofs = prove::prove(&self.target.program).ok()?;
        let rungs = self.target.checks.iter().filter_map(|check| proofs[check.0].by.as_ref());
        let mut answers = rungs.map(|options| StudentAnswer::Text(options.to_string()));
        answers.find(|answer| self.mark(answer).is_ok_and(|mark| matches!(mark.mark, Standing::Right)))
    }
}
