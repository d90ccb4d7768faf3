//! What an analysis must keep, and what it does when work is short.

use super::{Analysis, Budget, Status, Verdict};
use crate::options::Options;
use crate::solver::Operator;
use crate::source::Outcome;

fn started(program: &str, options: &str) -> Outcome<Analysis> {
    Analysis::start(program, None, &Options::parse(options)?, true)
}

fn analysis(program: &str, options: &str) -> Analysis {
    let mut analysis = started(program, options).unwrap();
    analysis.finish().unwrap();
    analysis
}

fn state(program: &str, options: &str, point: &str) -> String {
    let analysis = analysis(program, options);
    let point = analysis.cfg().find_point(point).unwrap();
    analysis.model.text(point, &analysis.last_pass().parts(point, usize::MAX))
}

#[test]
fn polyhedra_keep_the_bounds_of_outer_counters() {
    let program = "for row := 1 to 4 do for column := 1 to 6 do for layer := 0 to 7 do
        assert 1 <= row <= 4 and 1 <= column <= 6 done done done";
    assert_eq!(analysis(program, "--domain polyhedra").abstract_verdicts(), [Verdict::Proved]);
}

#[test]
fn a_deep_nest_learns_what_its_outer_descent_found() {
    let inner = format!("{} assert hour < 24 {}", "while ? do ".repeat(5), "done ".repeat(5));
    let program = format!("hour := 0; while ? do {inner}; hour := (hour + 1) % 24 done");
    assert_eq!(analysis(&program, "").abstract_verdicts(), [Verdict::Proved]);
}

#[test]
fn a_budget_of_exactly_the_steps_needed_is_enough() {
    let program = "k := 0; while k < 7 do k := k + 1 done";
    for options in ["", "--iteration jacobi", "--iteration worklist --guided", "--analysis fbf"] {
        let steps = analysis(program, options).steps();
        let status = |steps| analysis(program, &format!("{options} --max-steps {steps}")).status;
        assert_eq!((status(steps - 1), status(steps)), (Status::OutOfBudget, Status::Complete), "{options}");
    }
}

#[test]
fn an_analysis_that_is_short_of_work_drops_relations_and_ends() {
    let names: Vec<String> = (0..16).map(|index| format!("v{index}")).collect();
    let each = |statement: &dyn Fn(&String) -> String| names.iter().map(statement).collect::<String>();
    let (reset, step) = (each(&|name| format!("{name} := 0;")), each(&|name| format!("{name} := {name} + 1;")));
    let program = format!("{reset} while v0 < 9 do {step} done;").repeat(30) + "assert v0 = 9";
    let full = analysis(&program, "--domain octagons");
    assert!(full.notices().is_empty());

    let mut short = started(&program, "--domain octagons").unwrap();
    short.set_budget(Budget { work: full.work() * 9 / 10, ..short.budget() });
    short.finish().unwrap();
    assert_eq!(short.abstract_verdicts(), [Verdict::Proved]);
    assert!(short.notices()[0].contains("work ran short"));
    // The working of an early step is still what ran.
    let number = (1..).find(|&number| short.step(number).unwrap().1.operator == Operator::Widen).unwrap();
    let [ran, wanted] = [&short, &full].map(|analysis| analysis.working(number).unwrap().right_side);
    assert!(short.last_pass().equations.lattice().equal(&ran, &wanted));
}

#[test]
fn a_widening_can_stop_at_declared_bounds() {
    let program = "var level : 0..250;\nlevel := 0;\nwhile ? do level := level + 1 done";
    assert_eq!(state(program, "--narrowing 0", "head@3"), "level ∈ [0, +∞)");
    assert_eq!(state(program, "--narrowing 0 --thresholds declared", "head@3"), "level ∈ [0, 250]");
}

#[test]
fn sets_of_values_keep_gaps_and_forget_relations() {
    let program = "a := 2 * [0, 1]; b := 2 * [0, 1];\nassume a + b <= 2;\nc := a + b";
    assert_eq!(state(program, "--domain value-sets", "exit"), "a ∈ {0, 2}, b ∈ {0, 2}, c ∈ {0, 2, 4}");
    assert_eq!(state("k := 0; while ? do k := k + 1 done", "--domain value-sets", "exit"), "⊤");
}

#[test]
fn definitions_on_one_line_are_numbered_as_they_are_written() {
    let program = "w := 1; while ? do w := 2; w := 3 done;\nprint w";
    assert_eq!(state(program, "--domain reaching-definitions", "exit"), "{w@1, w@1.3}");
}

#[test]
fn an_unassigned_variable_can_have_a_definition() {
    let program = "if ? then\nw := u\nfi";
    assert_eq!(state(program, "--domain reaching-definitions", "exit"), "{w@2}");
    assert_eq!(state(program, "--domain reaching-definitions --initial-definitions", "exit"), "{w@?, u@?, w@2}");
}

#[test]
fn variables_can_be_live_at_exit() {
    let program = "w := u;\nif t > 0 then halt fi;\nw := 2";
    assert_eq!(state(program, "--domain live-variables", "entry"), "{u, t}");
    assert_eq!(state(program, "--domain live-variables --live-at-exit w", "after@1"), "{t, w}");
    let refusal = started(program, "--domain live-variables --live-at-exit z").err().unwrap();
    assert!(refusal.message.contains("`z`, which is no variable"));
}

#[test]
fn the_dual_sequences_give_lower_bounds_and_no_proof() {
    let program = "k := 0;\nwhile k < 50 do k := k + 1 done;\nassert k = 50";
    assert_eq!(state(program, "--approximation below --narrowing 3", "head@2"), "k ∈ [0, 3]");
    assert_eq!(state(program, "--approximation below --start top", "head@2"), "k ∈ (-∞, 50]");
    assert_eq!(analysis(program, "--approximation below").abstract_verdicts(), [Verdict::Possible]);
    // From ⊤ this head shrinks by one each round, so it is dropped to ⊥ and climbs back.
    let countdown = "k := 0;\nwhile 0 < k < 50 do k := k - 1 done";
    assert_eq!(state(countdown, "--approximation below --start top", "head@2"), "k = 0");
}
