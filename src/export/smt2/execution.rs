//! Symbolic execution of an edge's code. It follows the concrete semantics and shares nothing with the domains.

use std::collections::BTreeMap;

use super::bits::bitwise;
use super::terms::{Number, all, any, sort};
use super::{Conditions, Invariant};
use crate::analysis::NodeId;
use crate::cfg::{Action, Call, Cond, Expr, ExprKind, Requirement, Site};
use crate::math::{Comparison, Direction, Interval, Operator, Rational, Rounding, Type, Var};

#[derive(Clone)]
pub struct Slot {
    /// For an array, all its cells, with the type of one.
    pub value: Number,
    /// Whether it may be read.
    pub assigned: String,
}

/// A variable that is absent still has its first value in this frame.
#[derive(Clone)]
struct Store {
    /// Tells apart the variables of a caller and of each callee; the globals are those of frame 0.
    frame: usize,
    slots: BTreeMap<Var, Slot>,
    /// Whether a run gets here.
    alive: String,
}

pub struct Execution<'a> {
    pub conditions: &'a Conditions<'a>,
    node: NodeId,
    store: Store,
    /// By frame.
    first_values: Vec<BTreeMap<Var, Slot>>,
    names: usize,
    /// Declarations, and facts that hold of every run.
    pub script: String,
    /// For each call: its site, the script so far, and the claim that the callee's entry is broken.
    pub entries: Vec<(Site, String, String)>,
}

impl<'a> Execution<'a> {
    pub fn new(conditions: &'a Conditions<'a>, node: NodeId) -> Self {
        let store = Store { frame: 0, slots: BTreeMap::new(), alive: "true".into() };
        let (script, entries) = (String::new(), Vec::new());
        Execution { conditions, node, store, first_values: vec![BTreeMap::new()], names: 0, script, entries }
    }

    fn fresh(&mut self, stem: &str, sort: &str) -> String {
        self.names += 1;
        let name = format!("{stem}!{}", self.names);
        self.script += &format!("(declare-const {name} {sort})\n");
        name
    }

    /// A name for the term, so that using it twice does not double the text.
    fn named(&mut self, sort: &str, term: String) -> String {
        if !term.contains(' ') {
            return term;
        }
        self.names += 1;
        self.script += &format!("(define-fun t!{} () {sort} {term})\n", self.names);
        format!("t!{}", self.names)
    }

    fn number(&mut self, Number { text, ty }: Number) -> Number {
        Number { text: self.named(sort(ty), text), ty }
    }

    /// Keeps the runs in which the term holds.
    pub fn assume(&mut self, term: String) {
        self.store.alive = self.named("Bool", all([self.store.alive.clone(), term]));
    }

    /// The claim that a run gets here in a state outside the invariant.
    pub fn breaks(&mut self, invariant: &Invariant) -> String {
        all([self.store.alive.clone(), format!("(not {})", self.holds(invariant))])
    }

    pub fn holds(&mut self, invariant: &Invariant) -> String {
        let values = invariant.values.iter().map(|&var| self.slot(var).value.text).collect::<Vec<_>>();
        let arguments = [values, invariant.flags.iter().map(|&var| self.slot(var).assigned).collect()].concat();
        if arguments.is_empty() {
            invariant.name.clone()
        } else {
            format!("({} {})", invariant.name, arguments.join(" "))
        }
    }

    pub fn any_value(&mut self, var: Var) -> Slot {
        let (variable, stem) = (&self.conditions.cfg.variables[var.index()], self.conditions.symbol(var));
        let value = Number { text: self.fresh(&stem, &self.conditions.sort_of(var)), ty: variable.ty };
        if variable.range != Interval::ALL {
            self.script += &format!("(assert {})\n", self.conditions.within_type(var, &value));
        }
        let is_tracked = self.conditions.tracked.contains(&var);
        Slot { value, assigned: if is_tracked { self.fresh(&(stem + ".assigned"), "Bool") } else { "true".into() } }
    }

    pub fn slot(&mut self, var: Var) -> Slot {
        let frame = if self.conditions.cfg.globals.contains(&var) { 0 } else { self.store.frame };
        if let Some(slot) = self.store.slots.get(&var).or(self.first_values[frame].get(&var)) {
            return slot.clone();
        }
        let slot = self.any_value(var);
        self.first_values[frame].insert(var, slot.clone());
        slot
    }

    pub fn store(&mut self, var: Var, Slot { value, assigned }: Slot) {
        let ty = self.conditions.cfg.variables[var.index()].ty;
        let value = Number { text: self.named(&self.conditions.sort_of(var), value.of(ty)), ty };
        self.store.slots.insert(var, Slot { value, assigned });
    }

    pub fn actions(&mut self, actions: &[Action]) {
        for action in actions {
            match action {
                Action::Skip => {}
                Action::Array(access) => self.access(access),
                Action::Assign(var, value) => {
                    let value = self.value(value);
                    self.store(*var, Slot { value, assigned: "true".into() });
                }
                Action::Declare { var, readable } => {
                    let value = self.any_value(*var).value;
                    self.store(*var, Slot { value, assigned: readable.to_string() });
                }
                Action::Freeze { copy, of } => {
                    let slot = self.slot(*of);
                    self.store(*copy, slot);
                }
                Action::Evaluate(value) => drop(self.value(value)),
                Action::Assume(condition) | Action::Assert(_, condition) => {
                    let truth = self.truth(condition);
                    self.assume(truth);
                }
                Action::If(condition, yes, no) => {
                    let truth = self.truth(condition);
                    self.when(&truth, &mut |this| this.actions(yes));
                    self.when(&format!("(not {truth})"), &mut |this| this.actions(no));
                }
                Action::Call(call) => self.call(call),
            }
        }
    }

    /// Runs `body` in the runs where `truth` holds.
    pub fn when(&mut self, truth: &str, body: &mut dyn FnMut(&mut Self)) {
        let before = self.store.clone();
        self.assume(truth.to_owned());
        body(self);
        let taken = std::mem::replace(&mut self.store, before);
        let skipped = all([self.store.alive.clone(), format!("(not {truth})")]);
        self.store.alive = self.named("Bool", any([taken.alive, skipped]));
        let either = |yes: String, no: String| if yes == no { yes } else { format!("(ite {truth} {yes} {no})") };
        for (var, new) in taken.slots {
            let old = self.slot(var);
            let value = Number { text: either(new.value.text, old.value.text), ty: old.value.ty };
            let assigned = self.named("Bool", either(new.assigned, old.assigned));
            self.store(var, Slot { value, assigned });
        }
    }

    /// The callee's entry must hold what the call brings; its exit invariant then stands for its body.
    fn call(&mut self, call: &Call) {
        let Conditions { cfg, graph, invariants, .. } = self.conditions;
        let (callee, copy) = (&cfg.procedures[call.procedure], graph.callee(self.node, call.site));
        let arguments: Vec<Slot> = call.arguments.iter().map(|&var| self.slot(var)).collect();
        let shared = cfg.arrays.shared_by(call.procedure);
        for &array in shared {
            let slot = self.slot(array);
            self.store(array, slot);
        }
        let caller = self.store.clone();
        let enter = |this: &mut Self, receivers: &[Var]| {
            this.store = Store { frame: this.first_values.len(), ..caller.clone() };
            this.first_values.push(BTreeMap::new());
            this.store.slots.retain(|var, _| cfg.globals.contains(var) || shared.contains(var));
            for (&var, slot) in receivers.iter().zip(&arguments) {
                this.store(var, slot.clone());
            }
        };
        enter(self, &callee.parameters);
        self.actions(&callee.prologue);
        let claim = self.breaks(&invariants[copy.entry]);
        self.entries.push((call.site, self.script.clone(), claim));

        enter(self, &callee.inputs);
        for change in &callee.changes {
            let (old, new) = (self.slot(change.global), self.any_value(change.global));
            self.store(change.frozen, old);
            self.store(change.global, new);
        }
        let changed_arrays = cfg.arrays.changed_by(call.procedure);
        for &array in changed_arrays {
            let new = self.any_value(array);
            self.store(array, new);
        }
        let returns = self.holds(&invariants[copy.exit]);
        let results = call.results.iter().zip(&callee.results).map(|(&to, &from)| (to, from));
        let changed = callee.changes.iter().map(|change| change.global).chain(changed_arrays.iter().copied());
        let outputs = changed.map(|var| (var, var)).chain(results);
        let outputs: Vec<_> = outputs.map(|(to, from)| (to, self.slot(from))).collect();
        self.store = caller;
        self.assume(returns);
        for (var, slot) in outputs {
            self.store(var, slot);
        }
    }

    /// Evaluates a condition, with its effects.
    pub fn truth(&mut self, condition: &Cond) -> String {
        let term = match condition {
            Cond::Bool(truth) => truth.to_string(),
            Cond::Random => self.fresh("choice", "Bool"),
            Cond::Compare(left, comparison, right) => self.value(left).compare(*comparison, &self.value(right)),
            Cond::Not(inner) => format!("(not {})", self.truth(inner)),
            Cond::After(actions, inner) => {
                self.actions(actions);
                self.truth(inner)
            }
            Cond::And { operands, strict } | Cond::Or { operands, strict } => {
                self.connected(operands, condition.is_and(), *strict)
            }
        };
        self.named("Bool", term)
    }

    fn connected(&mut self, operands: &[Cond], is_and: bool, strict: bool) -> String {
        let mut so_far = is_and.to_string();
        for operand in operands {
            let mut next = String::new();
            if strict {
                next = self.truth(operand);
            } else {
                let undecided = if is_and { so_far.clone() } else { format!("(not {so_far})") };
                self.when(&undecided, &mut |this| next = this.truth(operand));
            }
            so_far = self.named("Bool", if is_and { all([so_far, next]) } else { any([so_far, next]) });
        }
        so_far
    }

    fn choice(&mut self, ty: Type) -> Number {
        Number { text: self.fresh("choice", sort(ty)), ty }
    }

    pub fn value(&mut self, expr: &Expr) -> Number {
        let value = match expr.kind() {
            ExprKind::Const(value) => Number::constant(value),
            ExprKind::Var(var) => self.slot(*var).value,
            ExprKind::Choice(range) => {
                let choice = self.choice(expr.ty());
                self.assume(choice.within(range));
                choice
            }
            ExprKind::Neg(operand) => Number { text: format!("(- {})", self.value(operand).text), ty: operand.ty() },
            ExprKind::Binary(operator, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                if matches!(operator, Operator::Div(_) | Operator::Rem(_)) {
                    self.assume(right.sign_is(Comparison::Ne));
                }
                left.apply(*operator, &right)
            }
            ExprKind::Wrap(ty, operand) => return self.value(&operand.after_steps(ty.wrapping_steps())),
            ExprKind::Bitwise(operator, left, right) => {
                if let Some(arithmetic) = expr.as_arithmetic() {
                    return self.value(&arithmetic);
                }
                let (left, right) = (self.value(left), self.value(right));
                let auxiliary = self.choice(Type::Int);
                let (definition, result) = bitwise(*operator, &left, &right, &auxiliary);
                self.assume(definition);
                result
            }
            ExprKind::Round(rounding, operand) => {
                let exact = self.value(operand);
                self.rounded(&exact, *rounding)
            }
            ExprKind::Sqrt(operand) => {
                let (square, root) = (self.value(operand), self.choice(Type::Real));
                let is_root = root.apply(Operator::Mul, &root).compare(Comparison::Eq, &square);
                self.assume(all([root.sign_is(Comparison::Ge), is_root]));
                root
            }
            ExprKind::Require(requirement, _, operand) => {
                let value = self.value(operand);
                let met = match requirement {
                    Requirement::Initialized => all(operand.vars().into_iter().map(|var| self.slot(var).assigned)),
                    Requirement::NonZero => value.sign_is(Comparison::Ne),
                    Requirement::Within(range) => value.within(range),
                    Requirement::Integral => format!("(is_int {})", value.of(Type::Real)),
                    Requirement::Finite(format) => {
                        value.within(&format.largest().map_or(Interval::ALL, |most| Interval::new(-&most, most)))
                    }
                };
                self.assume(met);
                value
            }
        };
        self.number(Number { text: value.of(expr.ty()), ty: expr.ty() })
    }

    fn rounded(&mut self, exact: &Number, Rounding { format, direction }: Rounding) -> Number {
        if direction == Direction::Either {
            let [down, up] =
                [Direction::Down, Direction::Up].map(|direction| self.rounded(exact, Rounding { format, direction }));
            return Number { text: format!("(ite {} {} {})", self.fresh("choice", "Bool"), down.text, up.text), ..up };
        }
        let Some((precision, greatest)) = format.float() else { return exact.to_integer(direction) };
        let mode = ["RNE", "RTZ", "RTP", "RTN"][direction as usize];
        let exponent_bits = greatest.ilog2() + 2;
        let float = format!("((_ to_fp {exponent_bits} {precision}) {mode} {})", exact.of(Type::Real));
        // A run that overflows stops, where IEEE 754 would saturate or give an infinity.
        let beyond = Rational::power_of_two(greatest + 1);
        let sides = [(Comparison::Gt, -&beyond), (Comparison::Lt, beyond)];
        self.assume(all(sides.map(|(side, bound)| exact.compare(side, &Number::constant(&bound)))));
        self.assume(format!("(not (fp.isInfinite {float}))"));
        Number { text: format!("(fp.to_real {float})"), ty: Type::Real }
    }
}
