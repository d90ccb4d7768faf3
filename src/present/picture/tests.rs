//! The pictures of real analyses.

use fastrand::Rng;

use super::plot::runs::sample;
use crate::analysis::Status;
use crate::domain::catalog::{Catalog, Group};
use crate::present::answers::option_map;
use crate::present::answers::*;
use crate::present::subject::Subject;
use crate::testing::{Sample, pick, seeds};

const COUNT: &str = "i := 0;\nwhile i < 40 do\n  i := i + 1\ndone";
const TWINS: &str = "i := 0; j := 0;\nwhile i < 10 do\n  i := i + 1; j := j + 2\ndone";

pub fn analysed(sample: &Sample) -> Option<Subject> {
    let program = Program { source: sample.text.clone(), options: option_map(&sample.options), extension: None };
    let mut subject = Subject::start(&program).ok()?;
    while subject.analysis.status == Status::Running {
        subject.run().ok()?;
    }
    Some(subject)
}

pub fn subject(text: &str, options: &str) -> Subject {
    analysed(&Sample::new(text, options)).unwrap()
}

pub fn at(step: Option<usize>) -> PictureRequest {
    PictureRequest { step, width: 600, height: 480, ..Default::default() }
}

fn shapes(picture: Picture, kind: ShapeKind, tone: Tone) -> Vec<Shape> {
    picture.drawing.unwrap().shapes.into_iter().filter(|shape| (shape.kind, shape.tone) == (kind, tone)).collect()
}

#[test]
fn every_domain_has_its_pictures_and_its_region_holds_the_runs() {
    let catalog = Catalog::built_in();
    let (entries, mut spots) = (catalog.entries(), 0);
    for seed in seeds(3 * entries.len() as u64) {
        let (random, entry) = (&mut Rng::with_seed(seed), &entries[seed as usize % entries.len()]);
        let mut program = if entry.group == Group::Exact { Sample::finite(random) } else { Sample::random(random) };
        program.options = program.options.with("domain", &entry.name).with("max-steps", "400");
        if !matches!(entry.group, Group::Flow | Group::Exact) {
            let (name, value) =
                pick(random, &[("partition", "3"), ("unroll", "1"), ("analysis", "fb"), ("delay", "1")]);
            program.options = program.options.with(name, value);
        }
        let Some(subject) = analysed(&program) else { continue };
        let point = random.u32(..subject.cfg().points.len() as u32) as usize;
        for step in [Some(0), Some(random.u32(..=subject.analysis.steps() as u32) as usize), None] {
            let request = PictureRequest { point: Some(point), ..at(step) };
            for picture in [subject.plot(&request).unwrap(), subject.lattice(&request).unwrap()] {
                let Some(drawing) = picture.drawing else {
                    assert!(picture.notes[0].contains("Choose"), "{program}");
                    continue;
                };
                let fits = |&(x, y): &(f64, f64)| x.abs() < drawing.width + 60.0 && y.abs() < drawing.height + 60.0;
                assert!(drawing.shapes.iter().flat_map(|shape| &shape.points).all(fits), "{program}");
            }
            let graph = subject.graph(&GraphRequest { step, around: None, apart: None });
            let touches = |arrow: &GraphArrow| graph.active.is_some_and(|(at, _)| at == arrow.from || at == arrow.to);
            assert!(graph.arrows.iter().filter(|arrow| arrow.active).all(touches), "{program}");
        }
        let focus = subject.focus(&PictureRequest { point: Some(point), ..at(None) }).unwrap();
        let plane = [focus.vars.get(1).copied(), focus.vars.first().copied()];
        if entry.group != Group::Flow && subject.analysis.is_complete() && subject.analysis.passes.len() == 1 {
            let pieces = subject.projection(&focus, plane, focus.step, crate::limits::PLOT_WORK).pieces;
            for spot in sample(subject.cfg(), point, plane).points {
                assert!(pieces.iter().any(|piece| piece.contains(&spot)), "{spot:?} at {point} of {program}");
                spots += 1;
            }
        }
    }
    assert!(spots > 100, "only {spots} states of runs were checked");
}

#[test]
fn the_axes_stay_still_while_stepping() {
    for (text, options) in [(COUNT, ""), (TWINS, ""), (TWINS, "--domain polyhedra"), (TWINS, "--widening none")] {
        let subject = subject(text, options);
        let steps = if text == COUNT || options != "--widening none" { subject.analysis.steps() } else { 40 };
        let rules = |step| shapes(subject.plot(&at(Some(step))).unwrap(), ShapeKind::Line, Tone::Rule);
        assert!(rules(0).len() > 3);
        assert!((1..=steps).all(|step| rules(step) == rules(0)), "{text} {options}");
    }
}

#[test]
fn runs_are_crosses_until_the_iterate_holds_them() {
    let subject = subject(TWINS, "--domain polyhedra");
    let count = |step, kind, tone| shapes(subject.plot(&at(step)).unwrap(), kind, tone)[0].points.len();
    assert_eq!(count(Some(0), ShapeKind::Crosses, Tone::Muted), 11);
    assert_eq!(count(None, ShapeKind::Crosses, Tone::Muted), 0);
    assert_eq!(count(None, ShapeKind::Discs, Tone::Ink), 11);
}

#[test]
fn runs_start_before_an_input_is_first_read() {
    let subject = subject("i := 0; while i < n do i := i + 1 done", "");
    let focus = subject.focus(&at(None)).unwrap();
    let i = focus.vars.iter().position(|&var| subject.name(var) == "i").unwrap();
    let runs = sample(subject.cfg(), focus.point, [Some(focus.vars[0]), Some(focus.vars[1])]);
    let at_zero: Vec<_> = runs.points.iter().filter(|point| point[i].is_zero()).map(|point| &point[1 - i]).collect();
    assert!(at_zero.iter().any(|n| n.is_negative()) && at_zero.iter().any(|n| n.is_positive()));
}

#[test]
fn a_long_loop_has_its_whole_axis_and_says_which_dots_are_missing() {
    let plot = |test: &str| subject(&format!("i := 0; while {test} do i := i + 1 done"), "").plot(&at(None)).unwrap();
    let long = plot("i != 10000");
    assert_eq!(long.notes, ["The 1500 dots are an even sample of 10001 states of runs."]);
    assert!(long.drawing.unwrap().shapes.iter().any(|shape| shape.text == "10000"));
    let endless = plot("true").notes.join(" ");
    assert!(endless.contains("Runs go on beyond these axes.") && endless.contains("cut short"), "{endless}");
    assert!(plot("i < 40").notes.is_empty());
}

#[test]
fn the_join_that_widening_went_beyond_is_drawn() {
    let text = "x := 0; y := 0; while ? do if ? then x := x + 3 else x := x + 1; y := y + 2 fi done";
    let subject = subject(text, "--domain polyhedra");
    let first = subject.seek(&Seek { step: 0, by: Stride::Operator, backward: false, point: None });
    let edges = |step| shapes(subject.plot(&at(Some(step))).unwrap(), ShapeKind::Line, Tone::Join).len();
    assert_eq!([edges(first - 1), edges(first)], [0, 3]);
}

#[test]
fn under_predict_nothing_depends_on_later_steps() {
    for (text, domain) in [(COUNT, "intervals"), (TWINS, "octagons"), (TWINS, "congruences"), (TWINS, "live-variables")]
    {
        let whole = subject(text, &format!("--domain {domain}"));
        for step in 0..whole.analysis.steps() - 1 {
            let cut = subject(text, &format!("--domain {domain} --max-steps {}", step + 1));
            let request = PictureRequest { hide_later: Some(true), ..at(Some(step)) };
            assert_eq!(whole.plot(&request).unwrap(), cut.plot(&request).unwrap(), "{domain}, step {step}");
            assert_eq!(whole.lattice(&request).unwrap(), cut.lattice(&request).unwrap(), "{domain}, step {step}");
        }
    }
}

#[test]
fn the_plot_chooses_the_variables_of_the_loop() {
    let text = "a := 1; n := 9; i := 0; while i < n do i := i + 1 done";
    assert_eq!(subject(text, "").plot(&at(None)).unwrap().shown, ["n", "i"]);
    let asked = PictureRequest { variables: vec!["nothing".into(), "a".into()], ..at(None) };
    assert_eq!(subject(text, "").plot(&asked).unwrap().shown, ["a"]);
    assert!(subject(text, "").plot(&PictureRequest { point: Some(99), ..at(None) }).is_err());
}

#[test]
fn the_limits_of_a_machine_integer_stay_off_the_axes() {
    let text = "int main() { int i = 0, j = 0; while (i < 10) { i++; j++; } return 0; }";
    let drawing = subject(text, "--integers 32").plot(&at(None)).unwrap().drawing.unwrap();
    assert!(drawing.shapes.iter().any(|shape| shape.text == "10"));
    assert!(drawing.shapes.iter().all(|shape| !shape.text.ends_with("e9")));
}

#[test]
fn the_chain_climbs_by_widening_and_comes_down_by_narrowing() {
    let picture = subject(COUNT, "").lattice(&at(None)).unwrap();
    assert!(picture.drawing.as_ref().unwrap().description.contains("⊥, then [0, 0], then [0, +∞), then [0, 40]."));
    let rise = |tone| match &shapes(picture.clone(), ShapeKind::Arrow, tone).last().unwrap().points[..] {
        [from, .., to] => from.1 - to.1,
        _ => 0.0,
    };
    assert!(rise(Tone::Widen) > 0.0 && rise(Tone::Narrow) < 0.0);
}

#[test]
fn a_flow_problem_with_few_members_has_all_its_sets() {
    let drawing = subject(TWINS, "--domain live-variables").lattice(&at(None)).unwrap().drawing.unwrap();
    let names: Vec<&str> =
        drawing.shapes.iter().filter(|shape| shape.tone == Tone::Ink).map(|shape| &*shape.text).collect();
    assert_eq!(names, ["∅", "{i}", "{j}", "{i, j}"]);
}

#[test]
fn the_graph_marks_what_a_step_read() {
    let text = "proc f(a: int) returns (b: int) begin b = a + 1; end\nvar x: int, y: int;\nbegin x = 1; y = f(x); assume y > 0; end";
    for options in ["", "--analysis fb --post y>0"] {
        let subject = subject(text, options);
        let graphs = (1..=subject.analysis.steps())
            .map(|step| subject.graph(&GraphRequest { step: Some(step), around: None, apart: None }));
        let last_pass: Vec<Graph> = graphs.filter(|graph| graph.backward != options.is_empty()).collect();
        for (at, arrow) in last_pass[0].arrows.iter().enumerate() {
            let target = if options.is_empty() { arrow.to } else { arrow.from };
            let mut readers =
                last_pass.iter().filter(|graph| graph.arrows[at].active).map(|graph| graph.active.unwrap().0);
            assert!(readers.next() == Some(target) && readers.all(|point| point == target), "{arrow:?} {options}");
        }
        let kinds: Vec<ArrowKind> = last_pass[0].arrows.iter().map(|arrow| arrow.kind).collect();
        assert!(kinds.contains(&ArrowKind::Call) && kinds.contains(&ArrowKind::Return));
    }
}

#[test]
fn a_large_graph_is_a_window_around_the_point() {
    let subject = subject(&"x := x + 1;\n".repeat(1_000), "");
    for around in [0, 517, 1_000, usize::MAX] {
        let graph = subject.graph(&GraphRequest { step: None, around: Some(around), apart: None });
        assert!((graph.first..graph.first + graph.nodes.len()).contains(&around.min(1_000)));
        assert!(graph.nodes.len() <= 100 && graph.arrows.len() <= 100);
    }
}

#[test]
fn text_stays_text_in_tikz() {
    let text = r"x_1 % & \input{a} $";
    let kinds = [ShapeKind::Maths, ShapeKind::Code, ShapeKind::Words];
    let shapes = kinds.map(|kind| Shape::note(kind, (0.0, 0.0), text)).into();
    let tikz =
        crate::export::tikz::tikz(&Drawing { width: 9.0, height: 9.0, description: "a\n\\input{a}".into(), shapes });
    let body: Vec<&str> = tikz.lines().filter(|line| !line.starts_with('%')).collect();
    assert!(body.iter().all(|line| !line.contains(r"\input") && !line.contains(" % ") && !line.contains("x_1")));
    assert_eq!(body.iter().filter(|line| line.starts_with(r"\node")).count(), 3);
}
