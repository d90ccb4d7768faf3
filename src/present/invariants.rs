//! What Floyd's method found about an invariant, in words.

use itertools::Itertools;

use super::answers::{self, InvariantCondition};
use super::wording::{LONGEST_CAPTION, abridged};
use crate::analysis::{Counterexample, Finding, InvariantStatus, Program};
use crate::math::{Rational, Var};

fn state(program: &Program, values: &[(Var, Rational)]) -> String {
    let facts = values.iter().map(|(var, value)| format!("{} = {value}", program.cfg.variables[var.index()].name));
    if values.is_empty() { "the only state".into() } else { abridged(&facts.format(", ").to_string(), LONGEST_CAPTION) }
}

fn caveat(counterexample: &Counterexample) -> &'static str {
    if counterexample.crosses_a_loop { ", as far as the invariants of the other loops tell" } else { "" }
}

pub fn on_entry(program: &Program, finding: &Finding) -> String {
    match finding {
        Finding::Proved => "It holds on entry.".into(),
        Finding::Undecided => "Nabla cannot decide whether it holds on entry.".into(),
        Finding::Refuted(found) if found.crosses_a_loop || found.before.is_some() => {
            format!(
                "It does not follow on entry: the invariants let the loop start from {}.",
                state(program, &found.after)
            )
        }
        Finding::Refuted(found) => {
            format!("It does not hold on entry: the loop can start from {}.", state(program, &found.after))
        }
    }
}

pub fn kept(program: &Program, finding: &Finding) -> String {
    match finding {
        Finding::Proved => "It is kept by the body.".into(),
        Finding::Undecided => "Nabla cannot decide whether the body keeps it.".into(),
        Finding::Refuted(found) => {
            let after = state(program, &found.after);
            let turn = match &found.before {
                Some(before) => {
                    format!("it allows {}, and one turn leads from there to {after}", state(program, before))
                }
                None => format!("a run that jumps into the body comes to the head with {after}"),
            };
            format!("It is not kept by the body: {turn}{}.", caveat(found))
        }
    }
}

pub fn sufficient(program: &Program, finding: &Finding) -> String {
    match finding {
        Finding::Proved => "It is strong enough for the assertions in and after the loop.".into(),
        Finding::Undecided => "Nabla cannot decide whether it is strong enough for the assertions.".into(),
        Finding::Refuted(found) => {
            let line =
                found.assertion.map_or(0, |check| program.source.line_of(program.cfg.checks[check.0].span.start));
            let why = match &found.before {
                Some(before) => {
                    format!("it allows {} at the head, and from there that assertion can fail", state(program, before))
                }
                None => "that assertion can fail on a way that misses the loop".into(),
            };
            format!("It is not enough for line {line}: {why}{}.", caveat(found))
        }
    }
}

/// A sentence for each condition. The third is left out where there is no assertion to prove.
pub fn sentences(program: &Program, status: &InvariantStatus) -> Vec<String> {
    if status.is_vacuous {
        return vec!["No run gets to this loop, so any invariant would meet the conditions.".into()];
    }
    let mut sentences = vec![on_entry(program, &status.on_entry), kept(program, &status.kept)];
    if status.has_others && status.kept == Finding::Proved {
        sentences[1] = "It is kept by the body, if the loop’s other invariants hold too.".into();
    }
    match &status.sufficient {
        _ if !status.has_goal => {}
        Finding::Proved if status.has_others => sentences.push(
            "Together with the loop’s other invariants, it is strong enough for the assertions, if they all hold."
                .into(),
        ),
        Finding::Proved if !status.is_inductive() => {
            sentences.push("If it held, it would be strong enough for the assertions in and after the loop.".into());
        }
        finding => sentences.push(sufficient(program, finding)),
    }
    sentences
}

pub fn view(program: &Program, status: &InvariantStatus) -> answers::InvariantStatus {
    let holds = [&status.on_entry, &status.kept, &status.sufficient].map(Finding::decided);
    let summary = match holds {
        _ if status.is_vacuous => "Nothing to judge.",
        [Some(false), ..] | [_, Some(false), _] => "Not inductive.",
        [None, ..] | [_, None, _] => "Undecided.",
        [.., Some(false)] => "Inductive, but too weak.",
        _ if status.has_others => "Inductive, with the loop’s other invariants.",
        [.., Some(true)] if status.has_goal => "Inductive, and strong enough.",
        _ => "Inductive.",
    };
    let conditions = holds.into_iter().zip(sentences(program, status));
    let conditions = conditions.map(|(holds, sentence)| InvariantCondition { holds, sentence }).collect();
    answers::InvariantStatus { inductive: status.is_inductive(), summary, conditions }
}
