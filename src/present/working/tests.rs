//! The working's forms, and its sentences checked against the states of random programs.

use fastrand::Rng;

use crate::options::Options;
use crate::present::answers::*;
use crate::present::subject::Subject;
use crate::testing::{Sample, pick, seeds};

fn start(source: &str, options: &Options) -> Option<Subject> {
    let program = Program { source: source.into(), options: option_map(options), extension: None };
    let mut subject = Subject::start(&program).ok()?;
    while matches!(subject.progress().status, Status::Running) {
        subject.run().ok()?;
    }
    Some(subject)
}

fn open(source: &str, options: &str) -> Subject {
    start(source, &Options::parse(options).unwrap()).unwrap()
}

fn at(subject: &Subject, step: usize) -> Working {
    subject.renew_view_budget();
    subject.working(&WorkingRequest { step: Some(step), point: None }).unwrap()
}

fn result(subject: &Subject) -> Working {
    subject.working(&WorkingRequest::default()).unwrap()
}

fn first_widening(subject: &Subject) -> Working {
    at(subject, result(subject).highlight.unwrap().step)
}

fn sentences(subject: &Subject) -> Vec<String> {
    (1..=subject.analysis.steps()).map(|step| at(subject, step).sentence).collect()
}

fn text(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text.as_str()).collect()
}

/// The lines, the table and the lists, a row of text each.
fn rows(working: &Working) -> Vec<String> {
    let line = |line: &Line| format!("{} {} {}", text(&line.left), line.relation, text(&line.right)).trim().to_owned();
    let mut rows: Vec<String> = working.lines.iter().map(line).collect();
    if let Some(table) = &working.table {
        rows.push(table.columns.iter().map(|column| text(&column.head)).collect::<Vec<_>>().join(" | "));
        rows.extend(table.rows.iter().map(|row| format!("{}: {}", row.name, row.cells.join(" | "))));
    }
    rows.extend(working.lists.iter().map(|list| format!("{}: {}", text(&list.label), list.facts.join(", "))));
    rows
}

const PAIR: &str = "size := 16; used := 0; turns := 0;\nwhile ? do used := used + 1; turns := turns + 1 done";

#[test]
fn one_variable_stands_in_the_equation() {
    let subject = open("x := 1;\nwhile x <= 100 do\n  x := x + 1\ndone", "");
    let widening = first_widening(&subject);
    assert_eq!(rows(&widening), ["X₃ = X₂ ⊔ X₅", "= [1, 1] ⊔ [2, 2]", "= [1, 2]", "X₃ ← [1, 1] ∇ [1, 2]", "= [1, +∞)"]);
    assert_eq!(widening.sentence, "The upper bound of x grew, so ∇ gives it up.");

    let guard = subject.working(&WorkingRequest { step: Some(9), point: Some(3) }).unwrap();
    assert!(guard.title.starts_with("Earlier, in step 7: point 4"), "{}", guard.title);
    assert_eq!(rows(&guard), ["X₄ = ⟦x ≤ 100⟧ X₃", "= ⟦x ≤ 100⟧ [1, +∞)", "= [1, 100]"]);
    assert_eq!(guard.transfers[0].trees[0].children[0].down.as_deref(), Some("[1, 100]"));
}

#[test]
fn several_variables_get_a_row_each_if_the_step_touches_them() {
    let expected = [
        "X₅ = X₄ ⊔ X₈",
        "X₄ | X₈ | ⊔ | was | ∇",
        "used: 0 | 1 | [0, 1] | 0 | [0, +∞)",
        "turns: 0 | 1 | [0, 1] | 0 | [0, +∞)",
        "unchanged: size = 16",
    ];
    assert_eq!(rows(&first_widening(&open(PAIR, ""))), expected);
}

#[test]
fn a_relational_step_lists_what_is_kept_and_given_up() {
    let rows = rows(&first_widening(&open(PAIR, "--domain polyhedra")));
    assert_eq!(rows[rows.len() - 2..], ["kept: size = 16, used ≥ 0, turns = used", "given up: used ≤ 0, turns ≤ 0"]);
}

#[test]
fn the_result_is_no_step() {
    let working = result(&open("x := 1;\nwhile x <= 100 do\n  x := x + 1\ndone", ""));
    assert!(working.step.is_none() && working.title.starts_with("The result: point 3"));
    assert_eq!(rows(&working), ["X₃ = X₂ ⊔ X₅", "= [1, 1] ⊔ [2, 101]", "= [1, 101]"]);
    assert!(working.sentence.contains("This is an invariant"));
    assert!(result(&open("x := [0, 9]; y := 1 / x", "--analysis fb")).sentence.contains("not an invariant"));
}

#[test]
fn a_c_function_shows_its_result() {
    let subject = open("int twice(int n) { return 2 * n; }\nint main() { int k = rand(1, 5); k = twice(k); }", "");
    let exit = subject.cfg().procedures[0].exit;
    let working = subject.working(&WorkingRequest { step: None, point: Some(exit) }).unwrap();
    assert_eq!(rows(&working)[2..], ["return:  | [2, 10]", "unchanged: n ∈ [1, 5]"]);
}

#[test]
fn sentences_say_what_happened() {
    let says = |source: &str, options: &str, wanted: &str| {
        let all = sentences(&open(source, options));
        assert!(all.iter().any(|sentence| sentence == wanted), "{all:#?}");
    };
    says("y := 3; y := ?", "", "From the state of point 2, `y := ?` loses y = 3.");
    says("x := 1; skip; x := 2", "--iteration jacobi", "Nothing arrives here, since X₂⁰ is ⊥.");
    says(
        "x := 0; while x < 99 do ++x done",
        "--thresholds 50",
        "The upper bound of x was not stable, so ∇ moves it out to 50.",
    );
    says("x := 0; while ? do --x done", "", "The lower bound of x fell, so ∇ gives it up.");
    says("x := 0; while ? do ++x done", "--domain polyhedra", "The state grew, so ∇ gives up x ≤ 0.");
    says(
        "e := e + 1; c := a * b; d := a + b; while ? do a := 1; d := a + b done",
        "--domain available-expressions",
        "Some path lacks a * b, so ∩ makes the set smaller.",
    );
}

#[test]
fn cousots_names_are_explained() {
    let working = at(&open("n := ?", "--preset cousot"), 2);
    assert!(working.legend.contains("INI means initialised") && !working.legend.contains("POS"), "{}", working.legend);
}

/// The facts beside the code at a point, after so many steps.
fn shown(subject: &Subject, step: usize, point: usize) -> Vec<String> {
    let pass = subject.analysis.step(step.max(1)).unwrap().0;
    subject.analysis.model.facts(point, &pass.parts(point, step)).into_iter().map(|fact| fact.text).collect()
}

/// Checks what a step's working claims against the states that the page shows. Gives the number of claims checked.
fn check_claims(subject: &Subject, number: usize) -> Result<usize, String> {
    let (working, cfg) = (at(subject, number), subject.cfg());
    let (pass, step) = subject.analysis.step(number).unwrap();
    let (point, sentence) = (pass.equations.point(step.unknown), &working.sentence);
    if !sentence.ends_with('.') || sentence.contains("  ") || sentence.contains(" .") || sentence.contains("``") {
        return Err(format!("the sentence has a gap: {sentence}"));
    }
    // The state beside the code is that of all the copies of a point.
    if pass.equations.unknowns_at(point).len() > 1 {
        return Ok(0);
    }
    let (before, after) = (shown(subject, number - 1, point), shown(subject, number, point));
    let source =
        sentence.split("point ").nth(1).and_then(|rest| cfg.find_point(rest.split([' ', ',', '.']).next()?).ok());
    let is_cut = sentence.contains("cuts that down");
    let mut claims: Vec<(&str, bool)> = Vec::new();

    if ["Nothing arrives", "nothing arrives", "No edge", "nothing is left"].iter().any(|words| sentence.contains(words))
    {
        claims.push(("nothing arrives", after == ["⊥"] || subject.analysis.model.numeric().is_none()));
    }
    if let Some(source) = source.filter(|_| sentence.ends_with("is ⊥.")) {
        claims.push(("its source is ⊥", shown(subject, number - 1, source) == ["⊥"]));
    }
    if ["stays", "nothing changes", "nothing new", "nothing left to refine"]
        .iter()
        .any(|words| sentence.contains(words))
    {
        claims.push(("nothing changes", number == pass.first_step + 1 || before == after));
    }
    if let Some(source) =
        source.filter(|&source| sentence.contains("neither adds") && cfg.shown(source) == cfg.shown(point))
        && !is_cut
        && working.lists.iter().all(|list| list.part != Part::Kept)
    {
        claims.push(("the code has no effect", shown(subject, number - 1, source) == after));
    }
    if sentence.contains("set smaller") || sentence.contains("set larger") {
        claims.push(("the set's size", (after.len() < before.len()) == sentence.contains("smaller")));
    }
    if let (Some(table), Some(numeric)) = (&working.table, subject.analysis.model.numeric())
        && table.columns.last().is_some_and(|column| column.part == Part::Result)
    {
        for var in cfg.shown(point).iter() {
            if let Some(row) = table.rows.iter().find(|row| row.name == numeric.setup.name(*var)) {
                let (cell, value) = (row.cells.last().unwrap(), numeric.domain.value(&step.value, *var));
                claims.push((
                    "the last column",
                    value == *cell || cell == "⊤" && value == "(-∞, +∞)" || value == format!("[{cell}, {cell}]"),
                ));
            }
        }
        let unchanged = working.lists.iter().flat_map(|list| &list.facts);
        claims.extend(unchanged.map(|fact| ("an unchanged fact", after.contains(fact))));
    }

    // Predict judges by meaning, with a decision procedure that owes nothing to the domain.
    let grade =
        |facts: &[String]| subject.judge(&Guess { step: number, text: facts.join(", ") }).ok().map(|it| it.grade);
    let of_part = |part| working.lists.iter().filter(move |list| list.part == part).flat_map(|list| list.facts.clone());
    let new: Vec<String> = of_part(Part::Kept).chain(of_part(Part::Gained)).collect();
    if !new.is_empty() {
        claims.extend(grade(&new).map(|grade| ("kept and gained are the new state", grade == Grade::Right)));
    }
    match claims.iter().find(|(_, holds)| !holds) {
        Some((claim, _)) => {
            Err(format!("{claim}? {sentence}\n{:#?}\nbefore {before:?}\nafter {after:?}", rows(&working)))
        }
        None => Ok(claims.len()),
    }
}

#[test]
fn what_a_working_claims_is_true_of_the_states() {
    const DOMAINS: &[&str] = &[
        "intervals",
        "intervals,congruences",
        "signs",
        "init-signs",
        "octagons",
        "polyhedra",
        "equalities",
        "available-expressions",
        "live-variables",
    ];
    const WAYS: &[&str] =
        &["", "", "--iteration jacobi", "--iteration worklist", "--guided", "--delay 1", "--analysis fb"];
    let mut checked = 0;
    for seed in seeds(60) {
        let random = &mut Rng::with_seed(seed);
        let mut sample = Sample::random(random);
        sample.options =
            Options::parse(pick(random, WAYS)).unwrap().over(&sample.options).with("domain", pick(random, DOMAINS));
        let Some(subject) = start(&sample.text, &sample.options) else { continue };
        assert!(result(&subject).sentence.ends_with('.'), "seed {seed}");
        for number in 1..=subject.analysis.steps().min(80) {
            let outcome = subject.analysis.model.setup.meter.aside(|| check_claims(&subject, number));
            checked += outcome.unwrap_or_else(|fault| panic!("seed {seed}, step {number}: {fault}\n{sample}"));
        }
    }
    assert!(checked > 5 * seeds(60).count(), "only {checked} claims were checked");
}
