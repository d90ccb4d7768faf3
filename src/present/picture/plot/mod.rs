//! The Plot view: two variables at a point as a region of the plane, or one against the rounds.

mod axes;
mod cache;
mod fitting;
mod legend;
mod paint;
mod plane;
mod projection;
mod region;
mod rounds;
pub(super) mod runs;
mod states;
mod system;
#[cfg(test)]
mod tests;
mod turns;

use itertools::Itertools;

use crate::analysis::facts::sentence;
use crate::present::answers::{Picture, PictureRequest};
use crate::present::subject::Subject;
use crate::present::wording::{LONGEST_CAPTION, abridged};
use crate::source::Outcome;

impl Subject {
    pub fn plot(&self, request: &PictureRequest) -> Outcome<Picture> {
        let model = &self.analysis.model;
        let focus = self.focus(request)?;
        let mut picture = self.blank(&focus);
        let parts = focus.parts(focus.step);
        let Some(numeric) = model.numeric().filter(|_| model.formula(focus.point, &parts[..1]).is_some()) else {
            let note = "has no sets of numbers to draw. Choose a numeric domain, such as Intervals or Polyhedra.";
            picture.notes.push(format!("The domain `{}` {note}", model.domains[0].name));
            picture.variables.clear();
            return Ok(picture);
        };
        let facts = numeric.facts(&parts, &focus.vars.iter().copied().sorted().collect_vec());
        picture.caption = abridged(&sentence(&facts), LONGEST_CAPTION);
        match focus.vars[..] {
            [x, y] => self.plot_plane(&focus, [Some(x), Some(y)], &mut picture),
            [var] => self.plot_rounds(&focus, var, &mut picture),
            _ => picture.notes.push("No variable is in scope here. Choose a point that has one.".into()),
        }
        Ok(picture)
    }
}
