//! Nabla evaluates operands from left to right, but C leaves their order open. This warns where that matters: one
//! operand may change a variable that another reads or changes, itself or in a function that it calls.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use crate::ast::{Call, Connective, Expr, ExprKind, Name, Procedure, Program, StatementKind};
use crate::limits;
use crate::source::Span;
use crate::syntax::reader::Reader;
use crate::syntax::statement::entry::callees;

/// Sets of variables: the globals by their index, then the locals of the current statement.
#[derive(Clone, Default, PartialEq)]
struct Accesses {
    /// Read or changed.
    used: FixedBitSet,
    changed: FixedBitSet,
    /// Changed by an operator whose store may still be under way when the expression has its value.
    pending: FixedBitSet,
}

impl Accesses {
    fn add(&mut self, other: &Accesses) {
        self.used.union_with(&other.used);
        self.changed.union_with(&other.changed);
        self.pending.union_with(&other.pending);
    }

    fn clash(&self, other: &Accesses) -> Option<usize> {
        self.changed.intersection(&other.used).chain(other.changed.intersection(&self.used)).next()
    }
}

struct Checker<'p> {
    global_uses: &'p BTreeSet<(Span, String)>,
    globals: BTreeMap<&'p str, usize>,
    locals: BTreeMap<&'p str, usize>,
    /// By index.
    names: Vec<&'p str>,
    /// What each function does to the globals, with its callees.
    summaries: BTreeMap<&'p str, Accesses>,
    clashes: Vec<(Span, &'p str)>,
}

pub fn warn_of_open_order(reader: &mut Reader<'_>, program: &Program, global_uses: &BTreeSet<(Span, String)>) {
    let names: Vec<&str> = program.globals.iter().map(|global| global.name.text.as_str()).collect();
    if names.len() > limits::VARIABLES {
        return;
    }
    let globals = names.iter().copied().zip(0..).collect();
    let mut checker = Checker {
        global_uses,
        globals,
        locals: BTreeMap::new(),
        names,
        summaries: BTreeMap::new(),
        clashes: Vec::new(),
    };
    checker.summarise(&program.procedures);
    checker.clashes.clear();
    for procedure in program.procedures.iter().chain([&program.main]) {
        checker.procedure(procedure);
    }
    for (span, name) in checker.clashes {
        let message = format!(
            "`{name}` is changed and used here in an order that C leaves open. Nabla goes from left to right, \
             and a compiler may not: split the statement"
        );
        reader.warn(span, message);
    }
}

impl<'p> Checker<'p> {
    fn summarise(&mut self, procedures: &'p [Procedure]) {
        let mut callers: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for procedure in procedures {
            let own = self.procedure(procedure);
            self.summaries.insert(&procedure.name.text, own);
            for callee in callees(procedure) {
                callers.entry(callee).or_default().push(&procedure.name.text);
            }
        }
        let mut worklist: Vec<&str> = self.summaries.keys().copied().collect();
        while let Some(callee) = worklist.pop() {
            let inherited = self.summaries[callee].clone();
            for &caller in callers.get(callee).into_iter().flatten() {
                let summary = self.summaries.entry(caller).or_default();
                if !inherited.used.is_subset(&summary.used) || !inherited.changed.is_subset(&summary.changed) {
                    summary.add(&inherited);
                    worklist.push(caller);
                }
            }
        }
    }

    /// Checks each statement, and gives what they all do to the globals.
    fn procedure(&mut self, procedure: &'p Procedure) -> Accesses {
        let mut all = Accesses::default();
        for statement in procedure.body.all_statements() {
            self.names.truncate(self.globals.len());
            self.locals.clear();
            match &statement.kind {
                StatementKind::Assign(targets, values) => {
                    let value = self.expression(&values[0]);
                    all.add(&self.store(&targets[0], value, statement.span));
                }
                StatementKind::Call(targets, call) => {
                    let mut accesses = self.call(call);
                    for target in targets {
                        accesses = self.store(target, accesses, statement.span);
                    }
                    all.add(&accesses);
                }
                // The arguments of a call of the library, which start after its name.
                StatementKind::Evaluate(values)
                    if values.len() > 1 && values[0].span.start > statement.span.start + 1 =>
                {
                    all.add(&self.in_any_order(values.iter().collect(), statement.span));
                }
                _ => {
                    for expr in statement.expressions() {
                        all.add(&self.expression(expr));
                    }
                }
            }
        }
        let globals = |set: &FixedBitSet| set.ones().take_while(|&index| index < self.globals.len()).collect();
        Accesses { used: globals(&all.used), changed: globals(&all.changed), pending: FixedBitSet::new() }
    }

    fn index(&mut self, name: &'p str, span: Span) -> usize {
        // The span of `&x` takes in its sign.
        let mut uses = self.global_uses.range((Span::new(span.start, 0), String::new())..);
        let is_global = uses
            .by_ref()
            .take_while(|(at, _)| at.start < span.end)
            .take(limits::VARIABLES)
            .any(|(_, used)| used == name);
        if let Some(&index) = self.globals.get(name).filter(|_| is_global) {
            return index;
        }
        // The lowering refuses a statement with more names than this.
        if self.locals.len() > limits::VARIABLES {
            return self.names.len() - 1;
        }
        *self.locals.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() - 1
        })
    }

    fn store(&mut self, target: &'p Name, mut value: Accesses, span: Span) -> Accesses {
        let index = self.index(&target.text, target.span);
        if value.pending.contains(index) {
            self.clashes.push((span, &target.text));
        }
        for set in [&mut value.used, &mut value.changed, &mut value.pending] {
            set.grow_and_insert(index);
        }
        value
    }

    fn call(&mut self, call: &'p Call) -> Accesses {
        let mut accesses = self.in_any_order(call.arguments.iter().collect(), call.span);
        accesses.pending.clear();
        if let Some(summary) = self.summaries.get(call.procedure.text.as_str()) {
            accesses.add(summary);
        }
        accesses
    }

    fn in_any_order(&mut self, operands: Vec<&'p Expr>, span: Span) -> Accesses {
        let mut all = Accesses::default();
        for operand in operands {
            let next = self.expression(operand);
            if let Some(index) = all.clash(&next) {
                self.clashes.push((span, self.names[index]));
            }
            all.add(&next);
        }
        all
    }

    fn expression(&mut self, expr: &'p Expr) -> Accesses {
        let mut accesses = Accesses::default();
        match &expr.kind {
            ExprKind::Variable(name) => accesses.used.grow_and_insert(self.index(name, expr.span)),
            ExprKind::Increment { variable, .. } => return self.store(variable, accesses, expr.span),
            ExprKind::Assign(target, value) => {
                let value = self.expression(value);
                return self.store(target, value, expr.span);
            }
            ExprKind::Call(call) => return self.call(call),
            // An array counts as one variable. Two stores in a row may well be in different cells.
            ExprKind::Element(element) => {
                accesses = self.in_any_order(expr.operands(), expr.span);
                accesses.used.grow_and_insert(self.index(&element.array.text, element.array.span));
            }
            ExprKind::Store(store) => {
                let index = self.index(&store.element.array.text, store.element.array.span);
                accesses = self.in_any_order(expr.operands(), expr.span);
                accesses.used.grow_and_insert(index);
                accesses.changed.grow_and_insert(index);
            }
            // A call of the library has become its arguments and then its result, which spans the whole call.
            ExprKind::Sequence(parts) if parts[parts.len() - 1].span == expr.span && parts[0].span != expr.span => {
                return self.in_any_order(expr.operands(), expr.span);
            }
            ExprKind::Sequence(_)
            | ExprKind::Conditional(_)
            | ExprKind::RightFirst(..)
            | ExprKind::Logic(Connective::And | Connective::Or, _) => {
                for operand in expr.operands() {
                    accesses.pending.clear();
                    accesses.add(&self.expression(operand));
                }
            }
            _ => return self.in_any_order(expr.operands(), expr.span),
        }
        accesses
    }
}
