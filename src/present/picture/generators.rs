//! A polyhedron's vertices, rays and lines, beside its constraints.

use itertools::Itertools;

use crate::analysis::Model;
use crate::domain::relational::generators;
use crate::limits;
use crate::math::{Rational, Relation};
use crate::present::answers::{Generators, PictureRequest};
use crate::present::subject::Subject;
use crate::present::wording::abridged;
use crate::source::Outcome;

const LONGEST_NUMBER: usize = 25;

/// A disjunction of polyhedra is not one.
pub fn has_generators(model: &Model) -> bool {
    model.settings.partition == 1 && model.domains.iter().any(|entry| entry.name == "polyhedra")
}

impl Subject {
    pub fn generators(&self, request: &PictureRequest) -> Outcome<Generators> {
        let model = &self.analysis.model;
        let focus = self.focus(request)?;
        let mut answer = Generators {
            picture: self.blank(&focus),
            constraints: Vec::new(),
            coordinates: Vec::new(),
            vertices: Vec::new(),
            rays: Vec::new(),
            lines: Vec::new(),
        };
        let notes = &mut answer.picture.notes;
        let Some(numeric) = model.numeric().filter(|_| has_generators(model)) else {
            notes.push("Only a polyhedron has generators. Choose Polyhedra, with one disjunct.".into());
            return Ok(answer);
        };
        let in_scope = self.cfg().shown(focus.point);
        let chosen_first = focus.vars.iter().chain(in_scope.iter()).copied().unique();
        let vars = chosen_first.take(limits::GENERATOR_VARIABLES).sorted().collect_vec();
        if vars.is_empty() {
            notes.push("No variable is in scope here. Choose a point that has one.".into());
            return Ok(answer);
        }
        let state = numeric.domain.forget(&focus.state(focus.step), &|var| !vars.contains(&var));
        if numeric.domain.is_empty(&state) {
            notes.push("The state is ⊥, which has no generators. Take a step, or choose another point.".into());
            return Ok(answer);
        }
        let constraints = numeric.domain.constraints(&state);
        let Some(found) = generators(&constraints, &vars, &model.setup) else {
            notes.push(format!("The generators are past the limit of {} rows.", limits::POLYHEDRON_ROWS));
            return Ok(answer);
        };

        if vars.len() < in_scope.len() {
            notes.push(format!("This is its projection on {} of the {} variables.", vars.len(), in_scope.len()));
        }
        if constraints.iter().any(|it| !matches!(it.relation, Relation::Zero | Relation::NonNegative)) {
            notes.push("They generate the least closed polyhedron around the state.".into());
        }
        notes.extend(focus.note_on_contexts());
        answer.constraints = numeric.facts(&[state], &vars).into_iter().map(|fact| fact.text).collect();
        answer.coordinates = vars.iter().map(|&var| self.name(var).to_owned()).collect();
        answer.vertices = tuples(found.vertices);
        answer.rays = tuples(found.rays);
        answer.lines = tuples(found.lines);
        Ok(answer)
    }
}

fn tuples(vectors: Vec<Vec<Rational>>) -> Vec<String> {
    let number = |value: &Rational| abridged(&value.to_string(), LONGEST_NUMBER);
    vectors.into_iter().sorted().map(|vector| format!("({})", vector.iter().map(number).join(", "))).collect()
}

#[cfg(test)]
mod tests {
    use crate::present::picture::tests::{at, subject};

    #[test]
    fn a_polyhedron_has_its_vertices_rays_and_lines() {
        let generators = |text: &str| subject(text, "--domain polyhedra").generators(&at(None)).unwrap();
        let wedge = generators("assume x >= 1 && y >= 0 && y <= 3 * x");
        assert_eq!(wedge.coordinates, ["x", "y"]);
        assert_eq!(wedge.vertices, ["(1, 0)", "(1, 3)"]);
        assert_eq!(wedge.rays, ["(1, 0)", "(1, 3)"]);
        assert!(wedge.lines.is_empty());
        let line = generators("y := 2 * x");
        assert_eq!([line.vertices.len(), line.rays.len(), line.lines.len()], [1, 0, 1]);
        assert!(generators("x := 1; assume x < 0").picture.notes[0].contains("⊥"));
    }
}
