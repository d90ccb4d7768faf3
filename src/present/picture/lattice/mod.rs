//! The Lattice view: where a point's states stand in their order, the operators, and the order among domains.

mod hasse;
#[cfg(test)]
mod tests;
mod values;

use hasse::Hasse;
use itertools::Itertools;
use values::Diagram;

use super::focus::{Change, Focus, stretch};
use crate::analysis::{Problem, set_text};
use crate::domain::State;
use crate::domain::catalog::{self, Group};
use crate::math::covers;
use crate::present::answers::{Drawing, OperatorTable, Picture, PictureRequest, Shape, ShapeKind};
use crate::present::subject::Subject;
use crate::present::wording::{LONGEST_CAPTION, abridged};
use crate::solver::Operator;
use crate::source::Outcome;

/// A variable's values are looked for among this many of the point's states, counting each unrolled turn.
const MOST_STATES: usize = 400;
/// The longest chain that is shown at once: of values, and of whole states.
const VALUES_SHOWN: usize = 8;
const STATES_SHOWN: usize = 6;
/// The most members for which every set is drawn.
const SMALL_UNIVERSE: usize = 4;

impl Subject {
    pub fn lattice(&self, request: &PictureRequest) -> Outcome<Picture> {
        let mut focus = self.focus(request)?;
        focus.vars.truncate(1);
        let mut picture = self.blank(&focus);
        let state = |change: &Change| focus.pass.state(focus.point, change.step);
        let model = &self.analysis.model;
        let values = model.numeric().zip(focus.vars.first()).and_then(|(numeric, &var)| {
            let turns = focus.pass.equations.unknowns_at(focus.point).len();
            let near = stretch(focus.current, VALUES_SHOWN.max(MOST_STATES / turns), focus.changes.len());
            let mut changes = focus.changes[near].iter().map(|change| (*change, state(change))).collect::<Vec<_>>();
            changes.dedup_by_key(|(_, state)| numeric.domain.value(state, var));
            let current = changes.partition_point(|(change, _)| change.step <= focus.step).saturating_sub(1);
            let shown = stretch(current, VALUES_SHOWN, changes.len());
            let diagrams = values::diagrams(
                &numeric.domain,
                var,
                &changes[shown.clone()].iter().map(|at| &at.1).collect::<Vec<_>>(),
            );
            picture.caption = format!("{}: {}", self.name(var), numeric.domain.value(&changes[current].1, var));
            let steps: Vec<Change> = changes[shown.start..=current].iter().map(|at| at.0).collect();
            (!diagrams.is_empty()).then_some((diagrams, steps, 16))
        });
        let (diagrams, steps, line_length) = values.unwrap_or_else(|| {
            let shown = stretch(focus.current, STATES_SHOWN, focus.changes.len());
            let states: Vec<State> = focus.changes[shown.clone()].iter().map(state).collect();
            picture.caption = self.text(focus.pass, focus.point, focus.step);
            (picture.variables, picture.shown) = Default::default();
            let diagram = self.subsets(&focus, &states).unwrap_or_else(|| self.order_of(&focus, &states));
            (vec![diagram], focus.changes[shown.start..=focus.current].to_vec(), (focus.width / 11.0) as usize)
        });
        if matches!(&model.problem, Problem::Sets(sets) if sets.is_about_every_path()) {
            picture.notes.push("A fact must hold on every path, so the order is ⊇.".into());
        }
        if diagrams.iter().any(|diagram| diagram.is_window) {
            picture.notes.push("Only a part of the lattice is shown.".into());
        }
        picture.caption = abridged(&picture.caption, LONGEST_CAPTION);
        picture.drawing = Some(self.side_by_side(&focus, &diagrams, &steps, line_length));
        Ok(picture)
    }

    /// One diagram for each factor of a product, each with the chain that these steps made.
    fn side_by_side(&self, focus: &Focus, diagrams: &[Diagram], steps: &[Change], line_length: usize) -> Drawing {
        let room = (focus.width / diagrams.len() as f64, focus.height);
        let hasses: Vec<Hasse> =
            diagrams.iter().map(|it| Hasse::new(&it.elements, &it.covers, line_length, room)).collect();
        let height = hasses.iter().map(|hasse| hasse.height).fold(0.0, f64::max);
        let mut drawing = Drawing { width: 0.0, height, description: String::new(), shapes: Vec::new() };
        for (diagram, hasse) in diagrams.iter().zip(hasses) {
            let links = diagram.positions.iter().zip(steps).filter_map(|(at, change)| Some(((*at)?, change.operator)));
            let mut chain: Vec<(usize, Operator)> = links.collect();
            chain.dedup_by_key(|link| link.0);
            let past: Vec<usize> = chain.iter().map(|link| link.0).collect();
            for mut shape in hasse.draw(&past, diagram.positions[steps.len() - 1].as_slice(), &chain) {
                shape.points.iter_mut().for_each(|at| *at = (at.0 + drawing.width, at.1 + height - hasse.height));
                drawing.shapes.push(shape);
            }
            drawing.width += hasse.width;
            let names: Vec<String> = past.iter().map(|&at| abridged(&diagram.elements[at], 200)).collect();
            let (count, title) = (diagram.elements.len(), self.cfg().point_title(focus.point));
            drawing.description += &format!(
                "A Hasse diagram of {count} elements. The chain at point {title}: {}. ",
                names.join(", then ")
            );
        }
        drawing
    }

    /// Every set of a flow problem that has few members.
    fn subsets(&self, focus: &Focus, states: &[State]) -> Option<Diagram> {
        let Problem::Sets(sets) = &self.analysis.model.problem else { return None };
        let (lattice, is_dual) = (focus.pass.equations.lattice(), sets.is_about_every_path());
        let titles = |state: &State| sets.members(focus.point, state).iter().map(|item| item.title.clone()).collect();
        let universe: Vec<String> = titles(&if is_dual { lattice.bottom() } else { lattice.top() });
        let count = (universe.len() <= SMALL_UNIVERSE).then(|| 1_usize << universe.len())?;
        let name = |set: usize| {
            let members = universe.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1);
            set_text(&members.map(|member| member.1.as_str()).collect::<Vec<_>>())
        };
        let position = |state: &State| {
            let members: Vec<String> = titles(state);
            Some(universe.iter().enumerate().map(|(at, title)| usize::from(members.contains(title)) << at).sum())
        };
        Some(Diagram {
            elements: (0..count).map(name).collect(),
            covers: covers(count, |a, b| a & b == if is_dual { b } else { a }),
            is_window: false,
            positions: states.iter().map(position).collect(),
        })
    }

    /// The states themselves, between the least and the greatest, in the domain's order.
    fn order_of(&self, focus: &Focus, states: &[State]) -> Diagram {
        let (lattice, mut elements) = (focus.pass.equations.lattice(), Vec::<(State, String)>::new());
        let mut position = |state: &State| {
            let text = self.analysis.model.text(focus.point, std::slice::from_ref(state));
            let known = elements.iter().position(|other| other.1 == text || lattice.equal(&other.0, state));
            known.or_else(|| {
                elements.push((state.clone(), text));
                Some(elements.len() - 1)
            })
        };
        position(&lattice.bottom());
        position(&lattice.top());
        let positions = states.iter().map(position).collect();
        // Variables out of scope may tell apart what looks the same, so the order is that of what shows.
        let visible =
            |state: &State| self.analysis.model.numeric().map_or(state.clone(), |it| it.visible(focus.point, state));
        let (states, names): (Vec<State>, Vec<String>) =
            elements.into_iter().map(|(state, text)| (visible(&state), text)).unzip();
        let covers =
            covers(states.len(), |a, b| a == 0 || b == 1 || a != 1 && b != 0 && lattice.leq(&states[a], &states[b]));
        Diagram { elements: names, covers, is_window: true, positions }
    }

    pub fn operator_tables(&self) -> Vec<OperatorTable> {
        let model = &self.analysis.model;
        let tables =
            model.numeric().map(|numeric| values::operator_tables(&numeric.domain, model.settings.semantics.division));
        let view = |values::OperatorTable { operator, rows, columns, cells }| {
            let caption = match operator.as_str() {
                _ if rows.is_empty() => "The opposite of each value.".to_owned(),
                "<" | "=" | "==" => {
                    format!("What is left of the row and of the column, if row {operator} column holds.")
                }
                _ => format!("Row {operator} column, on integers."),
            };
            OperatorTable { operator, caption, rows, columns, cells }
        };
        tables.into_iter().flatten().map(view).collect()
    }

    /// The more abstract of two domains stands higher.
    pub fn abstractions(&self, request: &PictureRequest) -> Outcome<Picture> {
        let focus = self.focus(request)?;
        let order = self.findings.abstractions.get_or_init(|| catalog::abstractions(&self.analysis.model.catalog));
        // The exact domains all say everything, so they share the last place.
        let (exact, mut domains): (Vec<usize>, Vec<usize>) =
            (0..order.domains.len()).partition(|&at| order.domains[at].group == Group::Exact);
        let mut titles: Vec<String> = domains.iter().map(|&at| order.domains[at].title.to_owned()).collect();
        titles.push(exact.iter().map(|&at| &*order.domains[at].title).collect::<Vec<_>>().join(", "));
        domains.extend(exact);
        let place = |at: usize| domains.iter().position(|&other| other == at).unwrap_or(0).min(titles.len() - 1);
        let covers =
            order.covers.iter().map(|&(fine, coarse)| (place(fine), place(coarse))).sorted().dedup().collect_vec();
        let chosen = &self.analysis.model.domains;
        let is_chosen = |&at: &usize| chosen.iter().any(|entry| entry.name == order.domains[at].name);
        let present: Vec<usize> = (0..order.domains.len()).filter(is_chosen).map(place).collect();
        let hasse = Hasse::new(&titles, &covers, 10, (focus.width, focus.height));
        let mut shapes = hasse.draw(&[], &present, &[]);
        shapes.iter_mut().filter(|shape| !shape.text.is_empty()).for_each(|shape| {
            *shape = Shape { kind: ShapeKind::Words, size: 13.5, ..shape.clone() };
        });
        let says = |&(fine, coarse): &(usize, usize)| format!("{} abstracts {}.", titles[coarse], titles[fine]);
        let description = covers.iter().map(says).collect::<Vec<_>>().join(" ");
        let mut notes = vec!["A domain abstracts those below it: they can say all that it says.".to_owned()];
        if chosen[0].group == Group::Flow {
            notes.push("A flow problem does not describe values, so it has no place here.".into());
        }
        let drawing = Some(Drawing { width: hasse.width, height: hasse.height, description, shapes });
        Ok(Picture { variables: Vec::new(), shown: Vec::new(), notes, drawing, ..self.blank(&focus) })
    }
}
