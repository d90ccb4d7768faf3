//! Segments in words: `∀k ∈ [0, i): a[k] = 5`. A range speaks only of the cells that exist.

use itertools::Itertools;

use super::{Element, Segment, Segments};
use crate::domain::array::Part;
use crate::domain::value_domain::AbstractValue;
use crate::domain::{Fact, Operation, Show, State, StateDomain, Tree, notation};
use crate::math::{Comparison, Linear, Rational, Var};
use crate::solver::Lattice;

/// A segment as it is written for one array.
struct Range {
    from: String,
    to: String,
    is_one_cell: bool,
    /// The variables of the two bounds.
    vars: Vec<Var>,
    facts: Vec<Fact>,
}

impl Segments {
    /// Without the cuts that tell nothing, and with the segments in ascending order.
    fn tidied(&self, element: &Element) -> Element {
        let mut element = element.clone();
        let newest_first = element.cuts.iter().rev().cloned().collect_vec();
        self.merge_idle(&mut element, &newest_first);
        element.segments.sort_by_key(|segment| segment.sides.iter().filter(|&&is_above| is_above).count());
        element
    }

    /// The bounds on one side of k that no other one implies.
    fn tightest(&self, scalars: &State, mut bounds: Vec<Linear>, is_lower: bool) -> Vec<Linear> {
        let beats = if is_lower { Comparison::Gt } else { Comparison::Lt };
        let may_beat = |a: &Linear, b: &Linear| match (a - b).as_constant() {
            Some(difference) => beats.holds(difference.sign()),
            None => !self.inner.is_empty(&self.inner.compare(scalars, self.expr(a), beats, self.expr(b))),
        };
        // Of two equal bounds, the one with variables stays.
        bounds.sort_by_key(|bound| bound.as_constant().is_none());
        let mut kept: Vec<Linear> = Vec::new();
        while !bounds.is_empty() {
            let bound = bounds.remove(0);
            if kept.iter().chain(&bounds).all(|other| may_beat(&bound, other)) {
                kept.push(bound);
            }
        }
        kept
    }

    fn holds_a_cell(&self, element: &Element, segment: &Segment, array: Var) -> bool {
        let Some(end) = self.end(element, array) else { return true };
        let first = Linear::constant(self.inner.layout.arrays[&array].0.first.clone());
        !self.inner.is_empty(&self.on_side(&self.on_side(&segment.state, &first, true), &end, false))
    }

    /// The index after the array's last cell.
    fn end(&self, element: &Element, array: Var) -> Option<Linear> {
        let declared = &self.inner.layout.arrays[&array].0;
        Some(self.linear(element, declared.lengths.first()?)?.shift(&declared.first))
    }

    /// All arrays share the cuts, so one may lie past the end of a short array.
    fn is_past_the_end(&self, element: &Element, cut: &Linear, array: Var) -> bool {
        let Some(end) = self.end(element, array) else { return false };
        self.inner.is_empty(&self.inner.compare(&element.scalars, self.expr(cut), Comparison::Le, self.expr(&end)))
    }

    /// The indices on these sides of the cuts; None is either side.
    fn range(&self, element: &Element, sides: &[Option<bool>], array: Var, facts: Vec<Fact>) -> Range {
        let declared = &self.inner.layout.arrays[&array].0;
        let [lower, upper] = [true, false].map(|side| {
            let bounds = element.cuts.iter().zip(sides).filter(|(_, is_above)| **is_above == Some(side));
            let bounds = bounds.map(|(cut, _)| cut.clone()).filter(|cut| !self.is_past_the_end(element, cut, array));
            self.tightest(&element.scalars, bounds.collect(), side)
        });
        let written = |bounds: &[Linear], function: &str, end: String| {
            let texts = bounds.iter().map(|bound| notation::sum(bound, &self.inner.setup.variables)).join(", ");
            match bounds.len() {
                0 => end,
                1 => texts,
                _ => format!("{function}({texts})"),
            }
        };
        let (first, end) = self.inner.ends(array);
        let start = if lower.is_empty() && !declared.lengths.is_empty() {
            vec![Linear::constant(declared.first.clone())]
        } else {
            lower.clone()
        };
        Range {
            from: written(&lower, "max", first),
            to: written(&upper, "min", end),
            is_one_cell: matches!((&start[..], &upper[..]), ([from], [to]) if to - from == Linear::constant(Rational::ONE)),
            vars: lower.iter().chain(&upper).flat_map(Linear::vars).collect(),
            facts,
        }
    }

    /// Segments of which the same is said are one range, if leaving out a cut makes them so.
    fn ranges(&self, element: &Element, array: Var, is_wanted: impl Fn(&Fact) -> bool) -> Vec<Range> {
        let segments =
            element.segments.iter().filter(|segment| self.holds_a_cell(element, segment, array)).collect_vec();
        let facts_of = |segment: &&Segment| {
            self.inner.facts_on(&segment.state, array).into_iter().filter(&is_wanted).collect_vec()
        };
        let facts = segments.iter().map(facts_of).collect_vec();
        let members = |sides: &[Option<bool>]| {
            let lies_there =
                |segment: &&Segment| sides.iter().zip(&segment.sides).all(|(side, own)| *side != Some(!own));
            segments.iter().positions(lies_there).collect_vec()
        };
        let mut is_written = vec![false; segments.len()];
        let mut ranges = Vec::new();
        for first in 0..segments.len() {
            if is_written[first] {
                continue;
            }
            let mut sides = segments[first].sides.iter().copied().map(Some).collect_vec();
            let without = |sides: &[Option<bool>], cut: usize| {
                let mut wider = sides.to_vec();
                wider[cut] = None;
                let joined = members(&wider);
                let is_alike = joined.iter().all(|&other| !is_written[other] && facts[other] == facts[first]);
                (is_alike && joined.len() > members(sides).len()).then_some(wider)
            };
            while let Some(wider) = (0..sides.len()).find_map(|cut| without(&sides, cut)) {
                sides = wider;
            }
            for member in members(&sides) {
                is_written[member] = true;
            }
            ranges.push(self.range(element, &sides, array, facts[first].clone()));
        }
        ranges
    }

    fn quantified(&self, range: Range) -> Fact {
        let k = self.inner.setup.name(self.index);
        let body = Fact::conjunction(range.facts.clone()).iter().map(|fact| &fact.text).join(" ∧ ");
        let vars = range.facts.iter().flat_map(|fact| fact.vars.iter().copied()).chain(range.vars).collect_vec();
        let text = if range.is_one_cell && !vars.contains(&self.index) {
            body.replace(&format!("[{k}]"), &format!("[{}]", range.from))
        } else {
            let opening = if range.from == "-∞" { '(' } else { '[' };
            format!("∀{k} ∈ {opening}{}, {}): {body}", range.from, range.to)
        };
        self.inner.owned(Fact { text, vars })
    }

    pub(super) fn parts(&self, element: &Element, array: Var) -> Vec<Part> {
        let part = |range: Range| Part {
            text: range.facts.iter().map(|fact| &fact.text).join(" ∧ "),
            from: range.from,
            to: range.to,
        };
        self.ranges(&self.tidied(element), array, |_| true).into_iter().map(part).collect()
    }
}

impl Show for Segments {
    fn facts(&self, element: &Element, scope: &[Var]) -> Vec<Fact> {
        if self.is_bottom(element) {
            return vec![Fact::bottom()];
        }
        let mut facts = self.inner.facts(&self.reduced_scalars(element), scope);
        let element = self.tidied(element);
        for (array, cell) in scope.iter().filter_map(|&array| Some((array, self.cell_of(array)?))) {
            // A fact on two arrays goes with the later one.
            let ranges = self.ranges(&element, array, |fact| fact.vars.iter().all(|&var| var <= cell));
            facts
                .extend(ranges.into_iter().filter(|range| !range.facts.is_empty()).map(|range| self.quantified(range)));
        }
        Fact::conjunction(facts)
    }

    fn value(&self, element: &Element, var: Var) -> String {
        self.inner.value(&self.reduced_scalars(element), var)
    }

    fn abstract_values(&self, element: &Element, var: Var) -> Vec<AbstractValue> {
        self.inner.abstract_values(&self.reduced_scalars(element), var)
    }

    fn read(&self, var: Var, text: &str) -> Option<Element> {
        let state = self.inner.read(var, text)?;
        Some(self.map(self.top(), |_| state.clone()))
    }

    fn explain(&self, element: &Element, operation: Operation<'_, Element>) -> Option<Tree> {
        self.inner.explain(&element.scalars, operation.map(|after| &after.scalars))
    }
}
