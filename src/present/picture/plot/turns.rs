//! The plot of termination: a measure along real runs, or a recurrent set with the run that enters it.

use itertools::Itertools;

use super::axes::{Axis, Frame};
use super::paint::{Look, Painter};
use super::region::{AXES, Piece, Point, span};
use crate::analysis::certificates::{Answer, Recurrence};
use crate::analysis::termination::{Plan, Runner, Visit, Watched, value_at};
use crate::math::{Constraint, Linear, Rational, Relation, Var};
use crate::present::answers::{Drawing, Picture, PictureRequest, Shape, ShapeKind, Tone};
use crate::present::checks::termination::Conclusion;
use crate::present::picture::drawing::{SMALL_TYPE, Xy, text_width};
use crate::present::picture::focus::Focus;
use crate::present::subject::Subject;
use crate::present::wording::abridged;
use crate::source::Outcome;

/// How many runs are sampled, how many of them are drawn, and how many turns of each.
const SAMPLED_RUNS: u64 = 60;
const DRAWN_RUNS: usize = 4;
const DRAWN_TURNS: usize = 40;
const RUN_STEPS: usize = 4_000;
/// A recurrent set is drawn with so many turns inside it, and at most as many before it.
const TURNS_INSIDE: usize = 8;
const TONES: [Tone; 4] = [Tone::Accent, Tone::Widen, Tone::Join, Tone::Narrow];

/// A line through the points of consecutive turns.
struct Curve {
    label: String,
    points: Vec<Point>,
}

/// What is to be drawn.
struct Chart {
    /// Across, then up.
    names: [String; 2],
    curves: Vec<Curve>,
    region: Vec<Piece>,
    /// Where the run enters the recurrent set, or breaks the measure.
    marked: Option<Point>,
    caption: String,
}

impl Subject {
    /// For the selected point if it has a measure or a recurrent set, or else for the first that does.
    pub fn turns(&self, request: &PictureRequest) -> Outcome<Picture> {
        let focus = self.focus(request)?;
        let program = self.analysis.program();
        let conclusions = program.repetitions.iter().filter_map(|repetition| Conclusion::of(program, repetition.check));
        let drawable = conclusions.filter(Conclusion::has_picture);
        let chosen = drawable.min_by_key(|conclusion| Some(conclusion.repetition.start) != request.point);
        let mut picture =
            Picture { variables: Vec::new(), shown: Vec::new(), contexts: Vec::new(), ..self.blank(&focus) };
        let Some(conclusion) = chosen else {
            picture.notes.push("No loop has a measure or a recurrent set to draw.".into());
            return Ok(picture);
        };
        picture.point = conclusion.repetition.start;
        let chart = match conclusion.answer {
            Answer::Endless(recurrence) => self.recurrence_chart(&conclusion, recurrence),
            _ => self.measure_chart(&conclusion),
        };
        if chart.curves.iter().all(|curve| curve.points.is_empty()) {
            picture.notes.push(format!("None of the runs that were tried starts a {} here.", conclusion.turn()));
            return Ok(picture);
        }
        picture.drawing = Some(draw(&chart, &focus));
        picture.notes.push(chart.caption);
        Ok(picture)
    }

    fn measure_chart(&self, conclusion: &Conclusion) -> Chart {
        let (runner, names) = (Runner::new(self.cfg()), conclusion.parts());
        let value = |visit: &Visit| match (conclusion.repetition.written, conclusion.answer) {
            (Some(index), _) => value_at(&self.cfg().measures[index].parts, &visit.values),
            (None, Answer::Ends(ranking)) => ranking.parts.iter().map(|part| visit.value(part)).collect(),
            _ => None,
        };
        let values = |run: &Watched, chain: &[usize]| -> Vec<(usize, Vec<Rational>)> {
            let turns = chain.iter().enumerate();
            turns.filter_map(|(turn, &visit)| Some((turn + 1, value(&run.visits[visit])?))).collect()
        };
        let curve = |label: &str, values: &[(usize, Vec<Rational>)], part: usize| Curve {
            label: label.into(),
            points: values.iter().map(|(turn, value)| [Rational::from(*turn as i64), value[part].clone()]).collect(),
        };

        let mut runs = Vec::new();
        if let Some(witness) = conclusion.answer.witness() {
            let plan = Plan { seed: 0, inputs: &witness.inputs, strategy: None, steps: witness.steps };
            let run = runner.run(conclusion.repetition, plan);
            let mut breaking = values(&run, &run.last_chain());
            runs.push(breaking.split_off(breaking.len().saturating_sub(DRAWN_TURNS)));
        } else {
            for seed in 0..SAMPLED_RUNS {
                let run =
                    runner.run(conclusion.repetition, Plan { seed, inputs: &[], strategy: None, steps: RUN_STEPS });
                runs.push(values(&run, &run.longest_chain()));
            }
            // The longest of those that are drawn whole come first.
            runs.sort_by_key(|run| (run.len() > DRAWN_TURNS, std::cmp::Reverse(run.len().min(DRAWN_TURNS))));
            runs = runs.into_iter().filter(|run| !run.is_empty()).unique().take(DRAWN_RUNS).collect();
        }
        let is_cut = runs.iter().take(if names.len() == 1 { DRAWN_RUNS } else { 1 }).any(|run| run.len() > DRAWN_TURNS);
        for run in &mut runs {
            run.truncate(DRAWN_TURNS);
        }

        let (name, curves): (String, Vec<Curve>) = match (&names[..], runs.first()) {
            ([name], _) => (name.clone(), runs.iter().map(|run| curve("", run, 0)).collect()),
            (_, Some(run)) => {
                (String::new(), names.iter().enumerate().map(|(at, name)| curve(name, run, at)).collect())
            }
            (_, None) => (String::new(), Vec::new()),
        };
        let turn = conclusion.turn();
        let mut caption = match (names.len(), curves.len()) {
            (1, 1) => format!("The measure along a real run, {turn} by {turn}."),
            (1, count) => format!("The measure along {count} real runs, {turn} by {turn}."),
            _ => format!("The parts of the measure along a real run, {turn} by {turn}."),
        };
        let marked = conclusion.answer.witness().and_then(|_| curves.first()?.points.last().cloned());
        if marked.is_some() {
            caption += " The ring marks the turn that breaks it.";
        } else if is_cut {
            caption += &format!(" Only the first {DRAWN_TURNS} are drawn.");
        }
        Chart { names: [turn.into(), name], curves, region: Vec::new(), marked, caption }
    }

    /// In the plane if the set speaks of two variables; else its variables against the turns.
    fn recurrence_chart(&self, conclusion: &Conclusion, recurrence: &Recurrence) -> Chart {
        let Recurrence { phases, strategy, run: witness } = recurrence;
        let runner = Runner::new(self.cfg());
        let run_for = |steps| {
            runner.run(
                conclusion.repetition,
                Plan { seed: 0, inputs: &witness.inputs, strategy: Some(strategy.clone()), steps },
            )
        };
        let entry = run_for(witness.steps).last_chain().len().saturating_sub(1);
        let run = run_for(witness.steps + RUN_STEPS);
        let chain = run.last_chain();
        let shown = entry.saturating_sub(TURNS_INSIDE)..chain.len().min(entry + TURNS_INSIDE + 1);

        let mut vars: Vec<Var> = phases.iter().flatten().flat_map(|fact| fact.form.vars()).sorted().dedup().collect();
        if vars.is_empty() {
            let all = self.cfg().turn_variables(conclusion.repetition.start);
            let changes = |var: &&Var| !chain.iter().map(|&visit| &run.visits[visit].values[var.index()]).all_equal();
            vars.extend(all.iter().find(changes).or(all.first()));
        }
        let at = |turn: usize, across: Option<Var>, up: Var| {
            let value = |var: Var| run.visits[*chain.get(turn)?].values[var.index()].clone();
            Some([across.map_or(Some(Rational::from(turn as i64 + 1)), value)?, value(up)?])
        };
        let curve = |label: &str, across, up| Curve {
            label: label.into(),
            points: shown.clone().filter_map(|turn| at(turn, across, up)).collect(),
        };
        let turn = conclusion.turn();
        let (across, up) = match vars[..] {
            [up] => (None, up),
            [across, up] => (Some(across), up),
            _ => {
                let curves = vars.iter().take(TONES.len()).map(|&var| curve(self.name(var), None, var)).collect();
                let caption = format!("A real run. From {turn} {} on, it is in the recurrent set.", entry + 1);
                return Chart {
                    names: [turn.into(), String::new()],
                    curves,
                    region: Vec::new(),
                    marked: None,
                    caption,
                };
            }
        };

        let on_axes = |fact: &Constraint| {
            let terms = fact.form.terms().iter().map(|(var, factor)| (AXES[usize::from(*var == up)], factor.clone()));
            Constraint::new(Linear::new(terms, fact.form.constant.clone()), fact.relation.clone())
        };
        let is_side = |fact: &&Constraint| !matches!(fact.relation, Relation::MultipleOf(_) | Relation::NonZero);
        // There is no turn before the first.
        let first_turn = across.is_none().then(|| Constraint::new(Linear::var(AXES[0]), Relation::NonNegative));
        let piece = |phase: &Vec<Constraint>| {
            let sides = phase.iter().filter(is_side).map(on_axes).chain(first_turn.clone());
            Piece::new(sides.collect(), Vec::new(), false)
        };
        let region = if phases.iter().flatten().all(|fact| is_side(&fact)) { "is" } else { "lies within" };
        Chart {
            names: [across.map_or(turn, |var| self.name(var)).into(), self.name(up).into()],
            curves: vec![curve("", across, up)],
            region: phases.iter().filter_map(piece).collect(),
            marked: at(entry, across, up),
            caption: format!("The recurrent set {region} the shaded region. A real run is in it from the ring on."),
        }
    }
}

/// One that holds 0 and these values, with a margin.
fn axis(values: impl Iterator<Item = Rational>) -> Axis {
    let values: Vec<Rational> = values.chain([Rational::ZERO]).collect();
    let is_integer = values.iter().all(Rational::is_integer);
    let extent = span(values.into_iter());
    let [low, high] = [extent.lo(), extent.hi()].map(|end| end.finite().cloned().unwrap_or(Rational::ZERO));
    let margin = ((&high - &low) / Rational::from(10)).max(Rational::ONE);
    Axis { low: low - &margin, high: high + &margin, is_integer }
}

fn draw(chart: &Chart, focus: &Focus) -> Drawing {
    let points = || chart.curves.iter().flat_map(|curve| &curve.points);
    let mut axes = [0, 1].map(|at| axis(points().map(|point| point[at].clone())));
    if points().all(|point| point[0].is_positive()) {
        axes[0].low = Rational::ZERO;
    }
    let frame = Frame::new(axes, focus.width - 12.0, 30.0, focus.height - 44.0);
    let mut shapes = Vec::new();
    frame.draw_vertical(&chart.names[1], &mut shapes);
    frame.draw_horizontal(&chart.names[0], &mut shapes);
    let mut painter = Painter::new(&frame, shapes);
    painter.pieces(&chart.region, Look::State(Tone::Widen));

    let mut shapes = painter.shapes;
    let mut key_left = frame.left;
    for (curve, &tone) in chart.curves.iter().zip(TONES.iter().cycle()) {
        let places: Vec<Xy> = curve.points.iter().map(|point| frame.place(point)).collect();
        shapes.extend(places.iter().tuple_windows().map(|(&from, &to)| Shape::line(tone, 1.5, from, to)));
        shapes.push(Shape::new(ShapeKind::Discs, tone, 3.0, places).filled(1.0));
        if !curve.label.is_empty() {
            let label = abridged(&curve.label, 20);
            shapes.push(Shape::new(ShapeKind::Discs, tone, 3.0, vec![(key_left + 4.0, 13.0)]).filled(1.0));
            let width = text_width(&label, SMALL_TYPE);
            shapes.push(Shape { tone, ..Shape::note(ShapeKind::Maths, (key_left + 12.0, 13.0), label).anchored(-1) });
            key_left += width + 32.0;
        }
    }
    shapes.extend(
        chart.marked.iter().map(|point| Shape::new(ShapeKind::Rings, Tone::Ink, 7.0, vec![frame.place(point)])),
    );
    Drawing { width: focus.width, height: focus.height, description: chart.caption.clone(), shapes }
}
