//! What the sets of a flow problem hold, and what each term generates and kills.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::Flowchart;
use super::effects::{self, Effect, EffectKind};
use crate::analysis::{Origin, Program};
use crate::cfg::{Expr, ExprKind, PointId};
use crate::domain::Meter;
use crate::domain::catalog::SetProblem;
use crate::limits;
use crate::math::Var;
use crate::options::{Pass, Settings};
use crate::solver::TermId;

/// An expression, a variable, a definition or a point. Within a procedure, the name tells it from the others.
pub struct Item {
    pub name: String,
    /// What people see, where that differs: a point's number.
    pub title: String,
    pub procedure: usize,
}

pub struct Items {
    /// In the order in which they first occur.
    pub all: Vec<Item>,
    /// By occurrence: its item.
    numbers: Vec<usize>,
    /// By variable: the items that speak of it. Two variables in different scopes may share a name, and so an item.
    mentions: Vec<Vec<usize>>,
    /// By term, in the order in which they apply.
    edits: Vec<Vec<Edit>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Edit {
    /// Adds the item of this occurrence.
    Generate(usize),
    /// Removes the items that speak of the variable.
    Kill(Var),
    /// Changes nothing: the definitions in the set reach this use of the variable.
    Use(Var),
}

impl Items {
    pub(super) fn new(
        program: &Program,
        flowchart: &Flowchart,
        problem: SetProblem,
        direction: Pass,
        settings: &Settings,
        meter: &Meter,
    ) -> Items {
        let cfg = &program.cfg;
        let mut edits = Vec::new();
        let mentions = vec![Vec::new(); cfg.variables.len()];
        let mut reader = Reader {
            program,
            meter,
            initial_definitions: settings.initial_definitions,
            occurrences: Vec::new(),
            mentions,
            definitions: Vec::new(),
            procedure: 0,
            edits: Vec::new(),
        };
        for (term, &origin) in flowchart.shape.terms.iter().zip(&flowchart.origins) {
            let point = &cfg.points[term.unknown.0];
            reader.procedure = point.procedure;
            if problem == SetProblem::Dominators {
                let name = point.names.first().map(ToString::to_string).unwrap_or_default();
                reader.add(name, cfg.point_title(term.unknown.0));
            } else {
                let (mut effects, offset, from) = match origin {
                    Origin::Edge(from, index) => {
                        (effects::of_edge(cfg, from, index), cfg.points[from].code.start, Some(from))
                    }
                    _ if direction == Pass::Backward => {
                        (effects::of_exit(cfg, term.unknown.0, &settings.live_at_exit), 0, None)
                    }
                    _ => (effects::of_entry(cfg, point.procedure), cfg.procedures[point.procedure].span.start, None),
                };
                if direction == Pass::Backward {
                    effects.reverse();
                }
                for (index, effect) in effects.iter().enumerate() {
                    reader.apply(problem, effect, Place { offset, from, index });
                }
            }
            edits.push(std::mem::take(&mut reader.edits));
        }
        reader.number_definitions();
        let (all, numbers) = numbered(reader.occurrences);
        let mut mentions = reader.mentions;
        for items in &mut mentions {
            *items = items.iter().map(|&occurrence| numbers[occurrence]).sorted().dedup().collect_vec();
        }
        Items { all, numbers, mentions, edits }
    }

    pub fn edit(&self, term: TermId, set: &mut FixedBitSet) {
        for edit in &self.edits[term] {
            self.apply(edit, set);
        }
    }

    fn apply(&self, edit: &Edit, set: &mut FixedBitSet) {
        match edit {
            Edit::Generate(occurrence) => set.insert(self.numbers[*occurrence]),
            Edit::Kill(var) => {
                for &item in &self.mentions[var.index()] {
                    set.remove(item);
                }
            }
            Edit::Use(_) => {}
        }
    }

    /// The term maps a set to (set ∖ kill) ∪ gen.
    pub fn kill_and_gen(&self, term: TermId) -> (FixedBitSet, FixedBitSet) {
        let mut kill = FixedBitSet::with_capacity(self.all.len());
        let mut generated = kill.clone();
        for edit in &self.edits[term] {
            if let Edit::Kill(var) = edit {
                kill.extend(self.mentions[var.index()].iter().copied());
            }
            self.apply(edit, &mut generated);
        }
        (kill, generated)
    }

    /// Each variable that the term reads, with the definitions that reach a use of it if those of `entry` reach the term.
    pub fn uses(&self, term: TermId, entry: &FixedBitSet) -> BTreeMap<Var, FixedBitSet> {
        let mut set = entry.clone();
        let mut uses = BTreeMap::new();
        for edit in &self.edits[term] {
            if let Edit::Use(var) = edit {
                let reaching = uses.entry(*var).or_insert_with(|| FixedBitSet::with_capacity(set.len()));
                reaching.extend(self.mentions[var.index()].iter().copied().filter(|&item| set.contains(item)));
            }
            self.apply(edit, &mut set);
        }
        uses
    }

    pub fn has_effect(&self, term: TermId) -> bool {
        !self.edits[term].is_empty()
    }

    pub fn have_one_effect(&self, one: TermId, other: TermId) -> bool {
        let effect = |term: TermId| {
            self.edits[term].iter().map(|edit| match edit {
                Edit::Generate(occurrence) => Edit::Generate(self.numbers[*occurrence]),
                other => *other,
            })
        };
        effect(one).eq(effect(other))
    }
}

/// The distinct items, and the number of each occurrence among them.
fn numbered(occurrences: Vec<Item>) -> (Vec<Item>, Vec<usize>) {
    let mut known = BTreeMap::new();
    let mut items = Vec::new();
    let mut numbers = Vec::new();
    for item in occurrences {
        let number = *known.entry((item.procedure, item.name.clone())).or_insert(items.len());
        if number == items.len() {
            items.push(item);
        }
        numbers.push(number);
    }
    (items, numbers)
}

/// Where an effect stands. Places are ordered as in the text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    /// Where its code starts.
    offset: usize,
    /// The point that the code leaves; None ahead of a procedure's entry.
    from: Option<PointId>,
    /// Among the effects of that code.
    index: usize,
}

/// Turns effects into edits, one term after another.
struct Reader<'a> {
    program: &'a Program,
    meter: &'a Meter,
    initial_definitions: bool,
    occurrences: Vec<Item>,
    /// By variable: the occurrences that speak of it.
    mentions: Vec<Vec<usize>>,
    /// The occurrences that are definitions.
    definitions: Vec<(usize, Place)>,
    /// Of the term at hand.
    procedure: usize,
    edits: Vec<Edit>,
}

impl Reader<'_> {
    fn apply(&mut self, problem: SetProblem, Effect { kind, is_sure }: &Effect, place: Place) {
        use {EffectKind::*, SetProblem::*};
        let variables = &self.program.cfg.variables;
        let name = |var: &Var| variables[var.index()].name.clone();
        match (problem, kind) {
            (Available | VeryBusy, Evaluate(value)) if *is_sure => {
                self.compute(value);
            }
            (Available | VeryBusy, Store(var) | Declare(var) | Clear(var)) => self.edits.push(Edit::Kill(*var)),
            (Live, Evaluate(value)) => {
                for var in value.vars() {
                    self.generate(name(&var), &[var]);
                }
            }
            (Reaching, Evaluate(value)) => {
                self.edits.extend(value.vars().into_iter().filter(|var| variables[var.index()].written).map(Edit::Use));
            }
            (Reaching, Read(var)) if variables[var.index()].written => self.edits.push(Edit::Use(*var)),
            (Live, Read(var)) => self.generate(name(var), &[*var]),
            (Live | Reaching, Store(var) | Declare(var) | Clear(var)) => {
                if *is_sure {
                    self.edits.push(Edit::Kill(*var));
                }
                match (problem, kind) {
                    (Reaching, Store(_)) => self.define(*var, place),
                    (Reaching, Declare(_)) if self.initial_definitions => {
                        self.generate(format!("{}@?", name(var)), &[*var]);
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn define(&mut self, var: Var, mut place: Place) {
        let cfg = &self.program.cfg;
        let variable = &cfg.variables[var.index()];
        // A global gets its first value ahead of the main program, though its text stands elsewhere.
        if place.from.is_none()
            && let Some(at) = cfg.globals.iter().position(|&global| global == var)
        {
            place.offset = cfg.global_spans[at].start;
        }
        if variable.written {
            self.definitions.push((self.occurrences.len(), place));
            self.generate(format!("{}@{}", variable.name, self.program.source.line_of(place.offset)), &[var]);
        }
    }

    /// Tells apart the definitions of one variable on one line: `v@3`, `v@3.2`, and so on.
    fn number_definitions(&mut self) {
        let mut by_name: BTreeMap<(usize, String), BTreeMap<Place, Vec<usize>>> = BTreeMap::new();
        for &(occurrence, place) in &self.definitions {
            let item = &self.occurrences[occurrence];
            by_name.entry((item.procedure, item.name.clone())).or_default().entry(place).or_default().push(occurrence);
        }
        for by_place in by_name.into_values() {
            for (index, occurrences) in by_place.into_values().enumerate().skip(1) {
                for occurrence in occurrences {
                    let item = &mut self.occurrences[occurrence];
                    item.name += &format!(".{}", index + 1);
                    item.title = item.name.clone();
                }
            }
        }
    }

    /// Generates the operations of an expression, operands first, and counts them.
    fn compute(&mut self, expr: &Expr) -> usize {
        let is_operation = matches!(
            expr.kind(),
            ExprKind::Binary(..) | ExprKind::Bitwise(..) | ExprKind::Wrap(..) | ExprKind::Sqrt(_)
        );
        let mut count = usize::from(is_operation);
        for operand in expr.kind().operands() {
            count += self.compute(operand);
        }
        if count > limits::FLOW_OPERATIONS {
            let limit = limits::FLOW_OPERATIONS;
            self.meter.notice(format!("expressions of more than {limit} operations are left out of the sets"));
        } else if is_operation && !expr.has_choices() {
            self.generate(expr.show(&self.program.cfg.variables), &expr.vars());
        }
        count
    }

    /// Temporaries are left out.
    fn generate(&mut self, name: String, vars: &[Var]) {
        if vars.iter().all(|var| self.program.cfg.variables[var.index()].written) {
            for var in vars.iter() {
                self.mentions[var.index()].push(self.occurrences.len());
            }
            self.add(name.clone(), name);
        }
    }

    fn add(&mut self, name: String, title: String) {
        self.edits.push(Edit::Generate(self.occurrences.len()));
        self.occurrences.push(Item { name, title, procedure: self.procedure });
    }
}
