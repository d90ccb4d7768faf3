//! The matrices on the page, against the domains that they show.

use fastrand::Rng;

use super::kind_of;
use crate::math::{Constraint, Linear, Rational, Relation};
use crate::present::answers::*;
use crate::present::picture::tests::{analysed, at, subject};
use crate::testing::{Sample, seeds};

fn texts(matrix: &Matrix) -> Vec<String> {
    let text = |entry: &MatrixEntry| match &entry.old {
        Some(old) => format!("{old}→{}", entry.text),
        None => entry.text.clone(),
    };
    matrix.entries.iter().map(|row| row.iter().map(text).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn closure_finds_the_shortest_paths_one_node_at_a_time() {
    let subject = subject("assume x <= 4; assume y - x <= 3", "--domain zones");
    let stage = |stage| subject.matrix(&MatrixRequest { picture: at(None), stage }).unwrap();
    let written = stage(Some(0));
    assert_eq!(written.nodes, ["0", "x", "y"]);
    assert_eq!(written.stages, ["constraints", "through 0", "through x", "through y", "closed"]);
    assert_eq!(texts(&written), ["0 4 ∞", "∞ 0 3", "∞ ∞ 0"]);
    assert_eq!(written.entries[1][2].meaning, "y − x ≤ 3");
    assert_eq!(texts(&stage(Some(2))), ["0 4 ∞→7", "∞ 0 3", "∞ ∞ 0"]);
    assert_eq!(stage(Some(2)).sentence, "Paths through x tighten 1 entry.");
    assert_eq!(stage(None).stage, 4);
}

#[test]
fn a_step_of_widening_shows_the_entries_that_it_gives_up() {
    let subject = subject("x := 0; y := 5; while ? do x := x + 1; y := y + 1 done", "--domain zones");
    let step = subject.seek(&Seek { step: 0, by: Stride::Operator, backward: false, point: None });
    let matrix = subject.matrix(&MatrixRequest { picture: at(Some(step)), stage: None }).unwrap();
    assert_eq!(texts(&matrix), ["0 0→∞ 5→∞", "0 0 5", "−5 −5 0"]);
    assert!(matrix.sentence.ends_with("∇ gave up 2 entries of the iterate before, and kept 4."), "{}", matrix.sentence);
}

#[test]
fn each_entry_of_a_closed_matrix_is_the_tightest_bound_of_the_state() {
    let mut checked = 0;
    for seed in seeds(30) {
        let mut program = Sample::random(&mut Rng::with_seed(seed));
        let name = if seed % 2 == 0 { "zones" } else { "octagons" };
        program.options = program.options.with("domain", name).with("max-steps", "300");
        let Some(subject) = analysed(&program) else { continue };
        let kind = kind_of(&subject.analysis.model).unwrap();
        let domain = &subject.analysis.model.numeric().unwrap().domain;
        for point in (0..subject.cfg().points.len()).step_by(3) {
            let focus = subject.focus(&PictureRequest { point: Some(point), ..at(None) }).unwrap();
            let state = focus.state(focus.step);
            let Some(written) = subject.dbm(kind, &subject.matrix_variables(&focus, kind), &state) else { continue };
            let closed = written.closed(&|var| subject.is_integer(var));
            let has_only_integers = subject.cfg().points[point].scope.iter().all(|&var| subject.is_integer(var));
            for (i, j) in closed.positions().filter(|(i, j)| i != j) {
                let Some(bound) = closed.entries[i][j].finite() else { continue };
                let holds = |bound: Rational| {
                    let form = Linear::constant(bound) - closed.difference(i, j);
                    domain.leq(&state, &domain.constrain(&state, &[Constraint::new(form, Relation::NonNegative)]))
                };
                assert!(holds(bound.clone()), "({i}, {j}) at {point} of {program}");
                assert!(!has_only_integers || !holds(bound - Rational::ONE), "({i}, {j}) at {point} of {program}");
                checked += 1;
            }
        }
    }
    assert!(checked > 200, "only {checked} entries were checked");
}
