//! The chain of iterates at a point, drawn in its lattice.

use itertools::Itertools;

use super::hasse::Hasse;
use super::values::{self, Diagram};
use crate::analysis::{Problem, set_text};
use crate::domain::State;
use crate::math::covers;
use crate::present::answers::{Drawing, Picture, PictureRequest};
use crate::present::picture::focus::{Change, Focus, overlapping_page};
use crate::present::subject::Subject;
use crate::present::wording::{LONGEST_CAPTION, abridged};
use crate::solver::Operator;
use crate::source::Outcome;

/// A variable's values are looked for among this many of the point's states, counting each context.
const MOST_STATES: usize = 400;
/// The longest chain that is shown at once: of values, and of whole states.
const VALUES_SHOWN: usize = 8;
const STATES_SHOWN: usize = 6;
/// The most members for which every set is drawn.
const SMALL_UNIVERSE: usize = 4;

/// What to draw.
struct Chain {
    /// One for each factor of a product.
    diagrams: Vec<Diagram>,
    /// Those that lead up to the step, one for each position in a diagram.
    steps: Vec<Change>,
    /// In characters, for the names of the elements.
    line_length: usize,
    caption: String,
}

impl Subject {
    pub fn lattice(&self, request: &PictureRequest) -> Outcome<Picture> {
        let mut focus = self.focus(request)?;
        focus.vars.truncate(1);
        let mut picture = self.blank(&focus);
        let chain = self.chain_of_values(&focus).unwrap_or_else(|| {
            picture.variables.clear();
            picture.shown.clear();
            self.chain_of_states(&focus)
        });
        if matches!(&self.analysis.model.problem, Problem::Sets(sets) if sets.is_about_every_path()) {
            picture.notes.push("A fact must hold on every path, so the order is ⊇.".into());
        }
        if chain.diagrams.iter().any(|diagram| diagram.is_window) {
            picture.notes.push("Only a part of the lattice is shown.".into());
        }
        picture.caption = abridged(&chain.caption, LONGEST_CAPTION);
        picture.drawing = Some(self.side_by_side(&focus, &chain));
        Ok(picture)
    }

    /// The values that one variable has had. None unless the domain, or a factor of it, goes by values.
    fn chain_of_values(&self, focus: &Focus) -> Option<Chain> {
        let domain = &self.analysis.model.numeric()?.domain;
        let var = *focus.vars.first()?;
        let contexts = focus.pass.equations.unknowns_at(focus.point).len().max(1);
        let near = overlapping_page(focus.current, VALUES_SHOWN.max(MOST_STATES / contexts), focus.changes.len());
        let mut changes = focus.changes[near].iter().map(|change| (*change, focus.state(change.step))).collect_vec();
        changes.dedup_by_key(|(_, state)| domain.value(state, var));
        let (changes, states): (Vec<Change>, Vec<State>) = changes.into_iter().unzip();

        let current = changes.partition_point(|change| change.step <= focus.step).saturating_sub(1);
        let shown = overlapping_page(current, VALUES_SHOWN, changes.len());
        let diagrams = values::diagrams(domain, var, &states[shown.clone()].iter().collect_vec());
        if diagrams.is_empty() {
            return None;
        }
        let caption = format!("{}: {}", self.name(var), domain.value(&states[current], var));
        Some(Chain { diagrams, steps: changes[shown.start..=current].to_vec(), line_length: 16, caption })
    }

    fn chain_of_states(&self, focus: &Focus) -> Chain {
        let shown = overlapping_page(focus.current, STATES_SHOWN, focus.changes.len());
        let states = focus.changes[shown.clone()].iter().map(|change| focus.state(change.step)).collect_vec();
        let diagram = self.subsets(focus, &states).unwrap_or_else(|| self.order_of(focus, &states));
        Chain {
            diagrams: vec![diagram],
            steps: focus.changes[shown.start..=focus.current].to_vec(),
            line_length: (focus.width / 11.0) as usize,
            caption: self.analysis.model.text(focus.point, &focus.parts(focus.step)),
        }
    }

    fn side_by_side(&self, focus: &Focus, Chain { diagrams, steps, line_length, .. }: &Chain) -> Drawing {
        let room = (focus.width / diagrams.len() as f64, focus.height);
        let hasses: Vec<Hasse> =
            diagrams.iter().map(|it| Hasse::new(&it.elements, &it.covers, *line_length, room)).collect();
        let height = hasses.iter().map(|hasse| hasse.height).fold(0.0, f64::max);
        let mut drawing = Drawing { width: 0.0, height, description: String::new(), shapes: Vec::new() };
        for (diagram, hasse) in diagrams.iter().zip(hasses) {
            let links = diagram.positions.iter().zip(steps).filter_map(|(at, change)| Some(((*at)?, change.operator)));
            let mut chain: Vec<(usize, Operator)> = links.collect();
            chain.dedup_by_key(|link| link.0);
            let past: Vec<usize> = chain.iter().map(|link| link.0).collect();
            for mut shape in hasse.draw(&past, diagram.positions[steps.len() - 1].as_slice(), &chain) {
                for (x, y) in &mut shape.points {
                    *x += drawing.width;
                    *y += height - hasse.height;
                }
                drawing.shapes.push(shape);
            }
            drawing.width += hasse.width;
            let names: Vec<String> = past.iter().map(|&at| abridged(&diagram.elements[at], 200)).collect();
            let count = diagram.elements.len();
            let title = self.cfg().point_title(focus.point);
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
        let lattice = focus.pass.equations.lattice();
        let is_dual = sets.is_about_every_path();
        let titles = |state: &State| sets.members(focus.point, state).iter().map(|item| item.title.clone()).collect();
        let universe: Vec<String> = titles(&if is_dual { lattice.bottom() } else { lattice.top() });
        if universe.len() > SMALL_UNIVERSE {
            return None;
        }
        // A set is a number, with a bit for each member.
        let count = 1_usize << universe.len();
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
        let lattice = focus.pass.equations.lattice();
        let mut elements: Vec<(State, String)> = Vec::new();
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
        let [bottom, top] = [0, 1];
        let is_below = |a: usize, b: usize| {
            if a == bottom || b == top {
                return true;
            }
            a != top && b != bottom && lattice.leq(&states[a], &states[b])
        };
        let covers = covers(states.len(), is_below);
        Diagram { elements: names, covers, is_window: true, positions }
    }
}
