//! Summaries and cells in words: `a[*] ∈ [0, 7]`, `a = ⟨7, 2, 0⟩`.

use itertools::Itertools;

use super::Part;
use super::cells::Cells;
use super::layout::Kept;
use crate::cfg::Array;
use crate::domain::value_domain::AbstractValue;
use crate::domain::{Fact, Operation, Show, State, StateDomain, Tree};
use crate::math::{Rational, Var};

impl Cells {
    /// What the numeric domain says of these variables and of the cells of these arrays.
    pub fn numeric_facts(&self, state: &State, scope: &[Var]) -> Vec<Fact> {
        let Cells { layout, numeric, .. } = self;
        let mut shown = Vec::new();
        for var in scope.iter().filter(|var| !layout.references.contains_key(var)) {
            shown.extend(layout.arrays.get(var).map_or(std::slice::from_ref(var), |(_, kept)| kept.vars()));
        }
        shown.sort();
        let mut facts = numeric.facts(&numeric.forget(state, &|var| layout.references.contains_key(&var)), &shown);
        // Whether a cell is assigned is kept in an array of its own, not in the cell's variable.
        let without_values =
            |fact: &Fact| matches!(fact.vars[..], [var] if layout.is_new(var) && self.is_free(state, var));
        facts.retain(|fact| !without_values(fact));
        facts
    }

    fn is_free(&self, state: &State, var: Var) -> bool {
        self.tracks_initialization() && self.numeric.leq(&self.numeric.forget(state, &|other| other == var), state)
    }

    /// As `numeric_facts`, on all the variables that the state constrains.
    pub fn facts_on(&self, state: &State, array: Var) -> Vec<Fact> {
        let scope: Vec<Var> = (0..self.setup.variables.len() as u32).map(Var).collect();
        let scope: Vec<Var> = scope.into_iter().filter(|&var| !self.layout.is_new(var)).collect();
        let mut facts = self.numeric_facts(state, &scope);
        facts.retain(|fact| fact.vars.iter().any(|&var| self.layout.owner(var) == array));
        facts
    }

    /// With arrays in place of their cells among the fact's variables.
    pub fn owned(&self, fact: Fact) -> Fact {
        let vars = fact.vars.into_iter().filter(|&var| Some(var) != self.layout.index);
        Fact { text: fact.text, vars: vars.map(|var| self.layout.owner(var)).sorted().dedup().collect() }
    }

    /// A number, a value in the domain's notation, or nothing.
    fn cell_text(&self, state: &State, cell: Var, facts: &[Fact]) -> Option<String> {
        if !facts.iter().any(|fact| fact.vars.contains(&cell)) {
            return None;
        }
        let bounds = self.numeric.bounds(state, cell);
        Some(bounds.single().map_or_else(|| self.numeric.value(state, cell), Rational::to_string))
    }

    /// `⟨7, 2, 0⟩`, or `⟨⟨1, 2⟩, ⟨3, 4⟩⟩` for two dimensions.
    fn tuple(&self, array: Var, mut items: Vec<String>) -> String {
        for length in self.layout.arrays[&array].0.lengths.iter().rev() {
            let length = length.literal().and_then(Rational::to_i64).unwrap_or(1) as usize;
            items = items.chunks(length).map(|row| format!("⟨{}⟩", row.join(", "))).collect();
        }
        items.concat()
    }

    /// Which array a parameter is, unless it has that array's name.
    fn reference_fact(&self, state: &State, reference: Var) -> Option<Fact> {
        let bounds = self.numeric.bounds(state, reference);
        let targets = self.layout.references.get(&reference)?.iter();
        let possible = targets.filter(|target| bounds.contains(&Rational::from(i64::from(target.0))));
        let names = possible.map(|&target| self.setup.name(target)).join(" or ");
        let name = self.setup.name(reference);
        let is_news = !names.is_empty() && names != name;
        is_news.then(|| Fact { text: format!("{name} is {names}"), vars: vec![reference] })
    }

    /// The first index of an array, and the one after its last.
    pub fn ends(&self, array: Var) -> (String, String) {
        let array = &self.layout.arrays[&array].0;
        if array.lengths.is_empty() {
            return ("-∞".into(), "+∞".into());
        }
        let lengths = || array.lengths.iter().map(|length| length.show(&self.setup.variables)).join(" * ");
        let end = match array.size() {
            Some(size) => (size + &array.first).to_string(),
            None if array.first.is_zero() => lengths(),
            None => format!("{} + {}", array.first, lengths()),
        };
        (array.first.to_string(), end)
    }

    pub(super) fn parts(&self, state: &State, array: Var) -> Vec<Part> {
        let facts = self.facts_on(state, array);
        let (declared, kept) = &self.layout.arrays[&array];
        let Kept::Cells(cells) = kept else {
            let (from, to) = self.ends(array);
            return vec![Part { from, to, text: facts.iter().map(|fact| &fact.text).join(" ∧ ") }];
        };
        let lengths: Vec<Rational> = declared.lengths.iter().filter_map(|length| length.literal().cloned()).collect();
        let position = |offset: usize| {
            let index = &declared.first + Rational::from(offset as i64);
            if lengths.len() > 1 { Array::subscripts(&index, &lengths) } else { index.to_string() }
        };
        let part = |(offset, &cell)| Part {
            from: position(offset),
            to: position(offset + 1),
            text: self.cell_text(state, cell, &facts).unwrap_or_default(),
        };
        cells.iter().enumerate().map(part).collect()
    }
}

impl Show for Cells {
    fn facts(&self, state: &State, scope: &[Var]) -> Vec<Fact> {
        if self.is_empty(state) {
            let scalars = self.numeric_facts(&self.scalars(state), scope).into_iter();
            return scalars.filter(|fact| !fact.vars.iter().any(|&var| self.layout.is_new(var))).collect();
        }
        let all = self.numeric_facts(state, scope);
        let on_cells = |fact: &&Fact| fact.vars.iter().any(|&var| self.layout.is_new(var));
        let mut facts: Vec<Fact> = all.iter().filter(|fact| !on_cells(fact)).cloned().collect();
        facts.extend(scope.iter().filter_map(|&var| self.reference_fact(state, var)));
        let mut in_tuples = Vec::new();
        for &array in scope {
            let Some((_, Kept::Cells(cells))) = self.layout.arrays.get(&array) else { continue };
            if !all.iter().any(|fact| matches!(fact.vars[..], [only] if cells.contains(&only))) {
                continue;
            }
            let items = cells.iter().map(|&cell| self.cell_text(state, cell, &all).unwrap_or("⊤".into())).collect();
            let text = format!("{} = {}", self.setup.name(array), self.tuple(array, items));
            facts.push(Fact { text, vars: vec![array] });
            in_tuples.extend(cells);
        }
        // A tuple shows bounds, so a congruence is repeated beside it.
        let is_said =
            |fact: &Fact| matches!(fact.vars[..], [only] if in_tuples.contains(&only)) && !fact.text.contains('≡');
        facts.extend(all.iter().filter(on_cells).filter(|fact| !is_said(fact)).map(|fact| self.owned(fact.clone())));
        Fact::conjunction(facts)
    }

    fn value(&self, state: &State, var: Var) -> String {
        self.numeric.value(state, var)
    }

    fn abstract_values(&self, state: &State, var: Var) -> Vec<AbstractValue> {
        self.numeric.abstract_values(state, var)
    }

    fn read(&self, var: Var, text: &str) -> Option<State> {
        self.numeric.read(var, text)
    }

    fn explain(&self, state: &State, operation: Operation<'_, State>) -> Option<Tree> {
        self.numeric.explain(state, operation)
    }
}
