//! A zone or an octagon as a matrix and as a graph: its closure stage by stage, and the entries that ∇ gives up.

mod closure;
mod graph;
#[cfg(test)]
mod tests;

use closure::{Dbm, Kind, Stage};
use graph::Edge;
use itertools::Itertools;

use super::drawing::{TYPE_SIZE, text_width};
use super::focus::Focus;
use crate::analysis::Model;
use crate::domain::State;
use crate::limits;
use crate::math::{Bound, Type, Var};
use crate::present::answers::{Dash, Matrix, MatrixEntry, MatrixRequest, Tone};
use crate::present::subject::Subject;
use crate::present::wording::abridged;
use crate::solver::Operator;
use crate::source::Outcome;

const LONGEST_NAME: usize = 16;
const LONGEST_NUMBER: usize = 13;

/// A matrix, and how it came from the one before.
struct Shown {
    title: String,
    sentence: String,
    /// The constraints that the state is written with, which the graph always has.
    written: Dbm,
    before: Dbm,
    after: Dbm,
    widens: bool,
}

/// A disjunction of matrices is not one.
fn kind_of(model: &Model) -> Option<Kind> {
    let has = |name: &str| model.settings.partition == 1 && model.domains.iter().any(|entry| entry.name == name);
    if has("octagons") { Some(Kind::Octagon) } else { has("zones").then_some(Kind::Zone) }
}

pub fn has_matrix(model: &Model) -> bool {
    kind_of(model).is_some()
}

impl Subject {
    pub fn matrix(&self, request: &MatrixRequest) -> Outcome<Matrix> {
        let focus = self.focus(&request.picture)?;
        let mut answer = Matrix {
            picture: self.blank(&focus),
            stages: Vec::new(),
            stage: 0,
            widens: false,
            sentence: String::new(),
            nodes: Vec::new(),
            entries: Vec::new(),
        };
        let notes = &mut answer.picture.notes;
        let Some(kind) = kind_of(&self.analysis.model) else {
            notes.push("Only a zone or an octagon is a matrix. Choose one of those domains, with one disjunct.".into());
            return Ok(answer);
        };
        let vars = self.matrix_variables(&focus, kind);
        if vars.is_empty() {
            notes.push("No variable is in scope here. Choose a point that has one.".into());
            return Ok(answer);
        }
        let Some(written) = self.dbm(kind, &vars, &focus.state(focus.step)) else {
            notes.push("The state is ⊥, which has no matrix. Take a step, or choose another point.".into());
            return Ok(answer);
        };
        let in_scope = self.cfg().shown(focus.point).len();
        if vars.len() < in_scope {
            notes.push(format!("There is room for {} of the {in_scope} variables.", vars.len()));
        }
        notes.extend(focus.note_on_contexts());

        let mut stages = self.closure_stages(&written);
        answer.stage = stages.len() - 1;
        if let Some(widening) = self.widening_stage(&focus, &written) {
            if focus.changes[focus.current].step == focus.step {
                answer.stage = stages.len();
            }
            stages.push(widening);
        }
        answer.stage = request.stage.filter(|&stage| stage < stages.len()).unwrap_or(answer.stage);
        answer.stages = stages.iter().map(|stage| stage.title.clone()).collect();

        let shown = stages.swap_remove(answer.stage);
        let size = shown.after.size();
        answer.nodes = (0..size).map(|node| self.node_name(&shown.after, node)).collect();
        answer.entries = (0..size).map(|i| (0..size).map(|j| self.entry(&shown, i, j)).collect()).collect();
        answer.picture.drawing = Some(graph::draw(&answer.nodes, &edges(&shown), (focus.width, focus.height)));
        answer.widens = shown.widens;
        answer.sentence = shown.sentence;
        Ok(answer)
    }

    /// Those chosen, and as many others as there is room for.
    fn matrix_variables(&self, focus: &Focus, kind: Kind) -> Vec<Var> {
        let in_scope = self.cfg().shown(focus.point);
        let nodes_each = if kind == Kind::Zone { 1 } else { 2 };
        let mut vars = Vec::new();
        // The headings of the rows take one column, and the constant 0 another.
        let mut width = 110.0;
        for &var in focus.vars.iter().chain(in_scope.iter()).unique() {
            let column = text_width(&abridged(self.name(var), LONGEST_NAME), TYPE_SIZE).max(28.0) + 22.0;
            width += column * nodes_each as f64;
            let fits = width <= focus.width && (vars.len() + 1) * nodes_each <= limits::MATRIX_NODES;
            if vars.len() >= 2 && !fits {
                break;
            }
            vars.push(var);
        }
        vars.sort();
        vars
    }

    /// Of the constraints that the state has on these variables, none of which follows from the others. None for ⊥.
    fn dbm(&self, kind: Kind, vars: &[Var], state: &State) -> Option<Dbm> {
        let domain = &self.analysis.model.numeric()?.domain;
        let state = domain.forget(state, &|var| !vars.contains(&var));
        (!domain.is_empty(&state)).then(|| Dbm::new(kind, vars, &domain.constraints(&state)))
    }

    fn is_integer(&self, var: Var) -> bool {
        self.cfg().variables[var.index()].ty == Type::Int
    }

    fn closure_stages(&self, written: &Dbm) -> Vec<Shown> {
        let shown = |title: String, sentence: String, before: &Dbm, after: &Dbm| Shown {
            title,
            sentence,
            written: written.clone(),
            before: before.clone(),
            after: after.clone(),
            widens: false,
        };
        let sentence = "The constraints of the state, before closure.";
        let mut all = vec![shown("constraints".into(), sentence.into(), written, written)];
        let mut matrix = written.clone();
        for stage in written.stages(written.vars.iter().any(|&var| self.is_integer(var))) {
            let before = matrix.clone();
            matrix.apply(stage, &|var| self.is_integer(var));
            let (title, cause) = match stage {
                Stage::ThroughZero => ("through 0".to_owned(), "Paths through 0 tighten".to_owned()),
                Stage::Through(index) => {
                    let name = abridged(self.name(written.vars[index]), LONGEST_NAME);
                    let nodes =
                        if written.kind == Kind::Zone { name.clone() } else { format!("+{name} and −{name}") };
                    (format!("through {name}"), format!("Paths through {nodes} tighten"))
                }
                Stage::Rounding => ("rounding".into(), "Twice an integer is even, which tightens".into()),
                Stage::Strengthening => ("strengthening".into(), "Adding the bounds of two variables tightens".into()),
            };
            all.push(shown(title, format!("{cause} {}.", entries(changed(&before, &matrix))), &before, &matrix));
        }
        let sentence = format!("Closure tightened {} in all.", entries(changed(written, &matrix)));
        all.push(shown("closed".into(), sentence, written, &matrix));
        all
    }

    /// If ∇ made the state from another that is not ⊥.
    fn widening_stage(&self, focus: &Focus, written: &Dbm) -> Option<Shown> {
        let change = focus.changes[focus.current];
        if change.operator != Operator::Widen {
            return None;
        }
        let old = self.dbm(written.kind, &written.vars, &focus.state(change.step - 1))?;
        let before = old.closed(&|var| self.is_integer(var));
        let after = written.clone().closed(&|var| self.is_integer(var));
        let kept = before.positions().filter(|&(i, j)| i != j && before.entries[i][j].finite().is_some()).count();
        let loosened = changed(&before, &after);
        let sentence = format!(
            "At step {}, ∇ gave up {} of the iterate before, and kept {}.",
            change.step,
            entries(loosened),
            kept.saturating_sub(loosened)
        );
        Some(Shown { title: "∇".into(), sentence, written: written.clone(), before, after, widens: true })
    }

    fn node_name(&self, matrix: &Dbm, node: usize) -> String {
        let form = matrix.node(node);
        let Some((var, coefficient)) = form.terms().first() else { return "0".into() };
        let sign = match matrix.kind {
            Kind::Zone => "",
            Kind::Octagon if coefficient.is_negative() => "−",
            Kind::Octagon => "+",
        };
        format!("{sign}{}", abridged(self.name(*var), LONGEST_NAME))
    }

    fn entry(&self, Shown { before, after, .. }: &Shown, i: usize, j: usize) -> MatrixEntry {
        let bound = &after.entries[i][j];
        let old = &before.entries[i][j];
        let mut meaning = String::new();
        if i != j && bound.finite().is_some() {
            let subtracted = self.node_name(after, i);
            let subtracted = if after.kind == Kind::Octagon { format!("({subtracted})") } else { subtracted };
            meaning = format!("{} − {subtracted} ≤ {}", self.node_name(after, j), number(bound));
        }
        MatrixEntry { text: number(bound), old: (old != bound).then(|| number(old)), meaning }
    }
}

fn number(bound: &Bound) -> String {
    bound.finite().map_or("∞".into(), |value| abridged(&value.to_string().replace('-', "−"), LONGEST_NUMBER))
}

fn changed(before: &Dbm, after: &Dbm) -> usize {
    before.positions().filter(|&(i, j)| before.entries[i][j] != after.entries[i][j]).count()
}

fn entries(count: usize) -> String {
    match count {
        0 => "no entry".into(),
        1 => "1 entry".into(),
        _ => format!("{count} entries"),
    }
}

/// The written constraints and what the stage changed. All the entries of a closed matrix would hide one another.
fn edges(Shown { written, before, after, widens, .. }: &Shown) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (from, to) in after.positions().filter(|(i, j)| i != j) {
        let old = &before.entries[from][to];
        let new = &after.entries[from][to];
        let (weight, tone, dash) = if old == new {
            if written.entries[from][to].finite().is_none() {
                continue;
            }
            (number(new), Tone::Edge, Dash::Solid)
        } else if *widens {
            (format!("{} → {}", number(old), number(new)), Tone::Widen, Dash::Dashed)
        } else {
            (number(new), Tone::Accent, Dash::Dashed)
        };
        edges.push(Edge { from, to, weight, tone, dash });
    }
    edges
}
