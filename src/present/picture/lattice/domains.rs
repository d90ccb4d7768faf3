//! How the domains abstract one another, as a Hasse diagram. The more abstract of two stands higher.

use itertools::Itertools;

use super::hasse::Hasse;
use crate::domain::catalog::{self, Abstractions, Group};
use crate::present::answers::{Drawing, Picture, PictureRequest, ShapeKind};
use crate::present::subject::Subject;
use crate::source::Outcome;

impl Subject {
    pub fn abstractions(&self, request: &PictureRequest) -> Outcome<Picture> {
        let focus = self.focus(request)?;
        let cache = self.cache::<Option<Abstractions>>();
        let mut cache = cache.borrow_mut();
        let order = &*cache.get_or_insert_with(|| catalog::abstractions(&self.analysis.model.catalog));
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
        for name in shapes.iter_mut().filter(|shape| !shape.text.is_empty()) {
            name.kind = ShapeKind::Words;
            name.size = 13.5;
        }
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
