use super::*;
use crate::export::json::{Detail, Report};
use crate::limits;
use crate::options::Iteration;

fn analysis(program: &str, options: &str) -> Outcome<Analysis> {
    let mut analysis = Analysis::start(program, None, &Options::parse(options)?, true)?;
    analysis.finish()?;
    Ok(analysis)
}

fn report(program: &str, options: &str) -> Report {
    let analysis = analysis(program, options).unwrap();
    Report::new(&analysis, &analysis.verdicts(), Detail { trace: true, data: true }).unwrap()
}

fn state(program: &str, options: &str, point: &str) -> String {
    report(program, options).point(point).unwrap().state.text.clone()
}

fn verdicts(program: &str, options: &str) -> Vec<&'static str> {
    report(program, options).checks.iter().map(|check| check.verdict).collect()
}

/// The different states that a point takes.
fn chain(program: &str, options: &str, point: &str) -> Vec<String> {
    let report = report(program, options);
    let id = report.point(point).unwrap().id;
    let mut states: Vec<_> =
        report.trace.unwrap().into_iter().filter(|step| step.point == id).map(|step| step.state.text).collect();
    states.dedup();
    states.retain(|state| state != "⊥");
    states
}

const COUNT: &str = "k := 0;\nwhile k < 30 do\n k := k + 1\ndone;\nassert k = 30";
const STRATEGIES: [&str; Iteration::ALL.len()] = ["wto", "jacobi", "gauss-seidel", "worklist", "structural"];

#[test]
fn every_strategy_widens_then_narrows() {
    for strategy in STRATEGIES {
        let options = format!("--iteration {strategy}");
        assert_eq!(chain(COUNT, &options, "head@2"), ["k = 0", "k ∈ [0, +∞)", "k ∈ [0, 30]"], "{strategy}");
        assert_eq!(
            chain(COUNT, &format!("{options} --delay 1 --narrowing 0"), "head@2"),
            ["k = 0", "k ∈ [0, 1]", "k ∈ [0, +∞)"]
        );
        assert_eq!(chain(COUNT, &format!("{options} --widening none"), "head@2").len(), 31);
        assert_eq!(verdicts(COUNT, &options), ["proved"]);
    }
}

#[test]
fn a_jacobi_round_reads_only_the_round_before() {
    let trace = report(COUNT, "--preset mine").trace.unwrap();
    let first_rounds: Vec<_> =
        (1..=4).map(|id| trace.iter().find(|step| step.point == id && step.state.text != "⊥").unwrap().round).collect();
    assert_eq!(first_rounds, [0, 1, 2, 4]);
    assert_eq!(trace.iter().filter(|step| step.round == 0).count(), 1);
}

#[test]
fn the_worklist_shows_its_queue() {
    let queues: Vec<_> =
        report(COUNT, "--iteration worklist").trace.unwrap().into_iter().take(4).map(|step| step.queue).collect();
    assert_eq!(queues, [vec![2], vec![3], vec![4, 6], vec![6, 5]]);
}

#[test]
fn a_descent_reaches_through_an_inner_loop() {
    let program = "a := 0; last := 0;\nwhile a < 8 do\n b := 0;\n while b < 3 do b := b + 1 done;\n copy := last; last := a; a := a + 1\ndone";
    assert_eq!(state(program, "", "head@4"), "a ∈ [0, 7], last ∈ [0, 7], b ∈ [0, 3]");
}

#[test]
fn a_deep_nest_takes_polynomially_many_steps() {
    let nest = |depth: usize| {
        let open: String = (0..depth).map(|level| format!("v{level} := 0; while v{level} < 5 do\n")).collect();
        open + &(0..depth).rev().map(|level| format!("v{level} := v{level} + 1 done;\n")).collect::<String>()
    };
    assert_eq!(state(&nest(40), "", "exit"), "v0 = 5");
    assert!(analysis(&nest(40), "").unwrap().steps() < 5 * analysis(&nest(20), "").unwrap().steps());
}

#[test]
fn an_analysis_at_its_budget_proves_nothing_and_can_go_on() {
    let mut stopped = analysis(COUNT, "--widening none --max-steps 20").unwrap();
    assert_eq!(
        (stopped.steps(), &stopped.status, stopped.verdicts()),
        (20, &Status::OutOfBudget, vec![Verdict::Possible])
    );
    stopped.set_budget(Budget { steps: 1_000, ..stopped.budget() });
    while stopped.status == Status::Running {
        stopped.run(1).unwrap();
    }
    assert_eq!(stopped.steps(), analysis(COUNT, "--widening none").unwrap().steps());
    assert_eq!(stopped.verdicts(), [Verdict::Proved]);
}

#[test]
fn the_working_of_a_step_gives_what_the_step_gave() {
    let program = "n := [0, 9]; s := 0;\nwhile n > 0 and s < 20 do if n % 2 = 0 then s := s + n fi; n := n - 1 done;\nassert s < 9";
    for options in STRATEGIES
        .iter()
        .flat_map(|name| ["", "--guided", "--analysis fbf"].map(|more| format!("--iteration {name} {more}")))
    {
        let analysis = analysis(program, &options).unwrap();
        for number in 1..=analysis.steps() {
            let ((pass, step), working) = (analysis.step(number).unwrap(), analysis.working(number).unwrap());
            if step.operator == crate::solver::Operator::Assign {
                assert!(pass.equations.lattice().equal(&working.right_side, &step.value), "{options}, step {number}");
            }
        }
    }
}

#[test]
fn unrolled_turns_stay_apart() {
    let program = "t := 0;\nwhile t < 5 do t := t + 2 done";
    assert_eq!(state(program, "--unroll 4", "head@2"), "t = 0 ∨ t = 2 ∨ t = 4 ∨ t = 6");
}

#[test]
fn a_backward_pass_finds_the_inputs_that_can_fail() {
    assert_eq!(state("m := n - 4;\nq := 10 / m", "--analysis b", "entry"), "n = 4");
    assert_eq!(state("m := n + 1", "--analysis fb --pre 'n >= 0' --post 'm <= 3'", "entry"), "n ∈ [0, 2]");
    assert_eq!(
        state("while n > 0 do n := n - 1 done", "--analysis b --post 'n < 0' --start top", "exit"),
        "n ∈ (-∞, -1]"
    );
}

#[test]
fn each_alarm_gets_a_backward_pass_of_its_own() {
    let program = "a := [-9, 9];\nif a != 0 then b := a; c := 1 / b fi;\nassert a < 9";
    assert_eq!(verdicts(program, ""), ["possible", "fails"]);
    assert_eq!(verdicts(program, "--analysis fb"), ["proved", "fails"]);
}

#[test]
fn a_pass_toward_a_postcondition_hides_no_alarm() {
    for passes in ["b", "bf", "fbf"] {
        assert_eq!(verdicts("a := [0, 9];\nassert a < 9", &format!("--analysis {passes} --post 'a = 0'")), ["fails"]);
    }
}

#[test]
fn calls_in_a_row_are_not_a_loop() {
    let program =
        "int next(int n) { return n + 1; }\nint main() { int a = next(0); a = next(a); a = next(a); assert(a == 3); }";
    assert_eq!(verdicts(program, ""), ["proved"]);
}

#[test]
fn a_failure_flows_back_out_of_a_procedure_that_never_returns() {
    let program = "void spin(int n) { assert(n != 5); while (1) {} }\nint main() {\nint a = unknown();\nspin(a);\n}";
    for strategy in STRATEGIES {
        assert_eq!(state(program, &format!("--analysis fb --iteration {strategy}"), "after@3"), "a = 5");
    }
}

#[test]
fn flow_problems_go_both_ways() {
    let program = "u := a * b;\nwhile u < c + 1 do\n a := u - 1;\n u := a * b\ndone;\nprint u";
    assert_eq!(state(program, "--domain available-expressions", "exit"), "{a * b, c + 1}");
    assert_eq!(state(program, "--domain very-busy-expressions", "body@2"), "{c + 1, u - 1}");
    assert_eq!(state(program, "--domain live-variables", "after@3"), "{a, b, c}");
    assert_eq!(state(program, "--domain reaching-definitions", "after@3"), "{u@1, a@3, u@4}");
    assert_eq!(state(program, "--domain dominators", "after@2"), "{1, 2, 3, 7}");
    assert_eq!(state("if a > 0 and a + b > 1 then skip fi", "--domain available-expressions", "else@1"), "∅");
}

#[test]
fn a_flow_problem_follows_each_variable_of_one_name() {
    let program = "int main() {\n{ int a = 1; int b = a + 1; }\n{ int a = 2; int b = a + 1;\na = 3;\nb = a;\n}\n}";
    assert_eq!(state(program, "--domain available-expressions", "after@4"), "∅");
    assert_eq!(state(program, "--domain live-variables", "after@3.3"), "∅");
}

#[test]
fn a_very_long_expression_is_left_out_with_a_notice() {
    let stopped = analysis(&format!("b := a{}", " + 1".repeat(150)), "--domain available-expressions").unwrap();
    assert_eq!(stopped.model.facts(1, &stopped.last_pass().parts(1, usize::MAX)).len(), limits::FLOW_OPERATIONS);
    assert!(stopped.notices()[0].contains("100 operations"));
}

#[test]
fn frequencies_climb_a_series_to_its_exact_limit() {
    assert_eq!(chain(COUNT, "--domain frequencies --delay 2", "head@2"), ["1", "3/2", "7/4", "2"]);
    let nested = "while ? do\n while ? do\n skip\n done\ndone;\nwhile true do skip done";
    for strategy in STRATEGIES {
        let options = format!("--domain frequencies --probability 1=2/3,2=1/4 --iteration {strategy}");
        assert_eq!(["head@2", "head@6", "exit"].map(|point| state(nested, &options, point)), ["8/3", "∞", "0"]);
    }
}

#[test]
fn senseless_combinations_are_refused_with_the_reason() {
    for (options, reason) in [
        ("--domain intervls", "did you mean `intervals`"),
        ("--domain intervals,dominators", "cannot be a factor"),
        ("--domain intervals,intervals", "twice"),
        ("--domain live-variables --analysis fb", "needs a numeric domain"),
        ("--bounds 0,9", "bounded-intervals"),
        ("--post 'k > 0'", "--analysis b"),
        ("--widen-at exit", "the cycle 3 → 4 → 5 → 3"),
        ("--domain frequencies --probability 1=1/2", "no test"),
        ("--pre 'k >'", "in `--pre`"),
    ] {
        let message = analysis(COUNT, options).err().unwrap().message;
        assert!(message.contains(reason), "{options}: {message}");
    }
    assert!(analysis("L: goto L", "--iteration structural").err().unwrap().message.contains("`goto`"));
}

#[test]
fn guided_analysis_keeps_the_phases_of_a_loop_apart() {
    let program = "t := 0; h := 0;\nwhile h >= 0 do if t < 20 then h := h + 1 else h := h - 1 fi; t := t + 1 done;\nassert t <= 41";
    assert_eq!(verdicts(program, "--domain polyhedra"), ["possible"]);
    assert_eq!(verdicts(program, "--domain polyhedra --guided"), ["proved"]);
}

#[test]
fn prove_names_options_that_reproduce_each_verdict() {
    let text = "// nabla: --domain signs --narrowing 0\nn := [0, 99]; i := 0; j := 0;\n\
        while i < n do i := i + 1; j := j + 3 done;\nassert i >= 0;\nassert i = n;\nassert j = 3 * n;\nassert j != 6";
    let program = Rc::new(Program::load(Source::new(text), None, &Options::new()).unwrap());
    let proofs = prove::prove(&program).unwrap();
    let domains: Vec<_> = proofs.iter().map(|proof| proof.by.as_ref().and_then(|by| by.get("domain"))).collect();
    assert_eq!(domains, [Some("intervals"), Some("zones"), Some("polyhedra"), None]);
    assert_eq!(proofs[3].verdict, Verdict::Fails(vec![2.into()]));
    for (check, proof) in proofs[..3].iter().enumerate() {
        assert_eq!(verdicts(text, &proof.by.as_ref().unwrap().to_string())[check], "proved");
    }
    assert_eq!(
        verdicts(text.split_once('\n').unwrap().1, "--preset strongest"),
        ["proved", "proved", "proved", "fails"]
    );
}

#[test]
fn every_rung_is_a_valid_configuration() {
    for rung in prove::LADDER {
        assert!(analysis(COUNT, rung).unwrap().is_complete(), "{rung}");
    }
}

#[test]
fn a_condition_is_a_threshold_however_its_factors_are_written() {
    let head = |test: &str| {
        let program = format!("n := [1, +oo]; i := 0;\nwhile {test} do i := i + 1 done");
        state(&program, "--domain polyhedra --thresholds auto --narrowing 0", "head@2")
    };
    assert_eq!(head("i != 2 * n"), "n ≥ 1, 0 ≤ i ≤ 2n");
    assert_eq!(head("-i != -2 * n"), head("i != 2 * n"));
}

#[test]
fn a_bound_far_from_its_one_limit_jumps_to_it() {
    let program = "k := -1000000000;\nwhile k < -5 do k := k + 1 done";
    assert_eq!(state(program, "--domain bounded-intervals --bounds -inf,3", "exit"), "k = -5");
}

#[test]
fn a_first_line_does_not_block_options_given_by_hand() {
    assert_eq!(
        state("// nabla: --domain bounded-intervals --bounds 0,1\nk := [2, 3]", "--domain intervals", "exit"),
        "k ∈ [2, 3]"
    );
    assert_eq!(state("// nabla: --partition 2\nk := 2", "--domain concrete", "exit"), "k = 2");
    let only_unrolled = "t := 0;\nwhile t < 3 do t := t * t + 1 done;\nassert t * t = 25";
    assert_eq!(state(only_unrolled, "--preset strongest --domain live-variables", "head@2"), "{t}");
    let text = "// nabla: --analysis b --post 'k > 0'\nk := 0; assert k = 0";
    assert_eq!(verdicts(text, "--analysis f"), ["proved"]);
    let proofs = prove::prove(analysis(text, "").unwrap().program()).unwrap();
    assert_eq!(verdicts(text, &proofs[0].by.as_ref().unwrap().to_string()), ["proved"]);
}

#[test]
fn a_doubtful_reading_is_warned_of() {
    let warnings =
        |program, options| report(program, options).warnings.into_iter().map(|one| one.message).collect::<String>();
    assert!(warnings("int k = 1; if (k = 0) { k = 5; }", "").contains("assigns"));
    assert!(warnings("int k = 010;", "").contains("octal"));
    assert!(warnings("int k = 3; assert(5 > k > 2);", "").contains("groups"));
    assert_eq!(warnings("int k = 010;", "--language while"), "");
    assert_eq!(warnings("for (k = 0; k <= 9; k += 1) { assert(k != 10 && k == k); }", ""), "");
}

#[test]
fn c_means_what_a_compiler_makes_of_it() {
    let call = "int g = 1; int f(void) { g = 10; return 3; }";
    for (program, exit) in [
        (format!("{call} int main() {{ g += f(); }}"), "g = 13"),
        (format!("{call} int main() {{ g -= 2 * f(); }}"), "g = 4"),
        ("int g; void f(int a) { { int a = 2; g = a; } } int main() { f(1); }".into(), "g = 2"),
        ("extern unsigned nondet(void); int g; int main() { g = nondet() < 0; }".into(), "g = 0"),
        (
            "int __VERIFIER_nondet_int() { return 0; } int g; int main() { g = !__VERIFIER_nondet_int(); }".into(),
            "g ∈ [0, 1]",
        ),
    ] {
        assert_eq!(state(&program, "", "exit"), exit, "{program}");
    }
}
