//! Procedures: what runs before their entry, and the copies that let a summary speak of values at entry.

use std::collections::BTreeSet;
use std::mem::take;

use super::Builder;
use super::statements::Jumps;
use crate::ast::{self, Declaration, StatementKind};
use crate::cfg::pure::{Reader, mentioned_names};
use crate::cfg::{Action, ChangedGlobal, Expr, Piece, PointKind, Procedure};
use crate::math::Var;
use crate::source::{Diagnostic, Outcome, Span};

impl<'a> Builder<'a> {
    pub(super) fn declare_globals(&mut self) -> Outcome<Vec<Var>> {
        let program = self.program;
        let global = |declaration| {
            self.predeclare_if_implicit(declaration)?;
            let var = self.declare(declaration)?;
            // An array may bring further variables with it.
            for variable in &mut self.variables[var.index()..] {
                variable.procedure = None;
            }
            self.mark_assigned(var);
            Ok(var)
        };
        program.globals.iter().map(global).collect()
    }

    fn predeclare_if_implicit(&mut self, declaration: &'a Declaration) -> Outcome<()> {
        if self.program.implicit_variables { self.predeclare(declaration) } else { Ok(()) }
    }

    pub(super) fn procedure(&mut self, index: usize, written: &'a ast::Procedure) -> Outcome<Procedure> {
        let (is_main, first_var, span) = (index == self.main, self.variables.len(), written.span);
        self.procedure = index;
        self.scan_ahead(written)?;
        if is_main {
            self.set_globals()?;
        }
        let outer = self.open_scope();
        let (parameters, results) = self.declare_header(written)?;
        let mut prologue = take(&mut self.actions);
        prologue.extend(self.release_temporaries().into_iter().map(|(var, _)| Action::Declare { var, readable: true }));

        let entry = self.arrive([], PointKind::Entry, span, written.body.start)?;
        self.statements(&written.body.statements)?;
        if self.here() == entry {
            let leaving = self.leave(entry, Span::default());
            self.arrive([leaving], PointKind::Exit, span, span.end)?;
        } else {
            self.name_here(PointKind::Exit, span);
        }
        let exit = self.here();
        for leaving in take(&mut self.jumps.returns) {
            self.connect(leaving, exit);
        }
        if self.program.implicit_variables {
            let scope = self.scope()?;
            for point in &mut self.points[entry..] {
                point.scope = scope.clone();
            }
            let locals = scope.iter().filter(|var| !self.is_global(**var));
            prologue.splice(0..0, locals.map(|var| self.leave_unassigned(*var)));
        }
        self.resolve_gotos()?;
        if let Some(pre) = self.options.pre.as_ref().filter(|_| is_main) {
            self.assume_inputs(pre, &self.points[entry].scope, &mut prologue)?;
        }
        self.close_scope(outer);
        Ok(Procedure {
            name: written.name.text.clone(),
            span,
            points: entry..exit + 1,
            entry,
            exit,
            inputs: parameters.clone(),
            parameters,
            results,
            changes: Vec::new(),
            frame: (first_var..self.variables.len()).map(|index| Var(index as u32)).collect(),
            prologue,
        })
    }

    /// Notes what must be known ahead of the text: the targets of jumps, and declarations that hold everywhere.
    fn scan_ahead(&mut self, written: &'a ast::Procedure) -> Outcome<()> {
        self.jumps = Jumps::default();
        self.forget_temporaries();
        for local in &written.locals {
            self.predeclare_if_implicit(local)?;
        }
        for statement in written.body.all_statements() {
            match &statement.kind {
                StatementKind::Declare(declarations) => {
                    for declaration in declarations {
                        self.predeclare_if_implicit(declaration)?;
                    }
                }
                StatementKind::Goto(label) => drop(self.jumps.wanted.insert(&label.text)),
                _ => {}
            }
        }
        Ok(())
    }

    /// A global is 0 until its initialiser runs, which only another initialiser can see.
    fn set_globals(&mut self) -> Outcome<()> {
        let globals = self.program.globals.iter().filter_map(|global| Some((self.meaning(&global.name.text)?, global)));
        let globals: Vec<(Var, &'a Declaration)> = globals.collect();
        let is_literal = |value: &ast::Expr| matches!(value.kind, ast::ExprKind::Number(_) | ast::ExprKind::Array(_));
        let may_read = self.program.globals.iter().flat_map(|global| &global.value).any(|value| !is_literal(value));
        let zeroed =
            globals.iter().filter(|(var, global)| (may_read || global.value.is_none()) && !self.is_array(*var));
        let zeros: Vec<Action> = zeroed.map(|(var, _)| self.zero(*var)).collect();
        self.actions.extend(zeros);
        for (var, declaration) in globals {
            self.initialize(var, declaration)?;
        }
        Ok(())
    }

    fn initialize(&mut self, var: Var, declaration: &'a Declaration) -> Outcome<()> {
        let Some(value) = &declaration.value else { return Ok(()) };
        let site = self.next_site;
        self.assign_to(var, value)?;
        if self.next_site == site {
            return Ok(());
        }
        let name = &declaration.name.text;
        Err(Diagnostic::at(value.span, format!("the first value of `{name}` cannot call a function: assign it later")))
    }

    /// Gives the parameters and the results. The main program has no caller, and so has neither.
    fn declare_header(&mut self, written: &'a ast::Procedure) -> Outcome<(Vec<Var>, Vec<Var>)> {
        let is_main = self.procedure == self.main;
        let (mut parameters, mut results) = (Vec::new(), Vec::new());
        if !is_main {
            let mut references = Vec::new();
            for parameter in &written.parameters {
                let var = self.declare_name(parameter)?;
                self.shape_array(var, parameter, true)?;
                if self.is_array(var) {
                    references.extend(self.receiving_variables(var));
                } else {
                    parameters.push(var);
                }
            }
            parameters.append(&mut references);
            for var in &parameters {
                self.mark_assigned(*var);
            }
            for result in &written.results {
                let var = if result.name.text.is_empty() {
                    self.variable("return".into(), result.ty.clone(), false)
                } else {
                    self.declare(result)?
                };
                self.emit(self.leave_unassigned(var))?;
                results.push(var);
            }
        }
        for local in written.locals.iter().chain(self.hoist_inputs(written)) {
            let var = self.declare(local)?;
            if !self.program.implicit_variables && !self.is_array(var) {
                self.emit(self.leave_unassigned(var))?;
            }
            self.initialize(var, local)?;
        }
        self.jumps.result = results.first().copied();
        Ok((parameters, results))
    }

    /// So that `--pre` can speak of them, the variables that the main block declares without a value start at entry.
    fn hoist_inputs(&mut self, written: &'a ast::Procedure) -> Vec<&'a Declaration> {
        let Some(pre) = self.options.pre.as_ref().filter(|_| self.procedure == self.main) else { return Vec::new() };
        let mut names = BTreeSet::new();
        names.extend(mentioned_names(pre).into_iter().filter(|name| self.meaning(name).is_none()));
        let declared = written.body.statements.iter().flat_map(|statement| match &statement.kind {
            StatementKind::Declare(declarations) => &declarations[..],
            _ => &[],
        });
        let hoisted: Vec<_> =
            declared.filter(|each| each.value.is_none() && names.contains(&*each.name.text)).collect();
        self.jumps.hoisted = hoisted.iter().map(|each| each.name.span).collect();
        hoisted
    }

    /// Each variable of `--pre` that is no input yet takes any value, in the order of mention; then the condition is
    /// assumed.
    fn assume_inputs(&self, pre: &ast::Expr, scope: &[Var], prologue: &mut Vec<Action>) -> Outcome<()> {
        let scalars: Vec<Var> = scope.iter().copied().filter(|var| !self.is_array(*var)).collect();
        let cond = Reader::new(&self.variables, &scalars, self.semantics).option("pre", pre)?;
        let mut seen = BTreeSet::new();
        for action in prologue.iter() {
            if let Action::Assign(var, value) = action
                && value.has_choices()
                && !self.is_global(*var)
            {
                seen.insert(*var);
            }
        }
        cond.walk(&mut |piece| {
            let Piece::Expr(expr) = piece else { return };
            for var in expr.vars().into_iter().filter(|var| seen.insert(*var)) {
                let variable = &self.variables[var.index()];
                prologue.push(Action::Assign(var, Expr::choice(&variable.range, variable.ty)));
            }
        });
        prologue.push(Action::Assume(cond));
        Ok(())
    }

    /// Copies, at each entry, the parameters that the procedure assigns and the globals that it or its callees do.
    pub(super) fn freeze_entry_values(&mut self, procedures: &mut [Procedure]) -> Outcome<()> {
        let mut assigned = vec![BTreeSet::new(); procedures.len()];
        let mut callers = vec![BTreeSet::new(); procedures.len()];
        for point in self.points.iter().filter(|point| point.procedure != self.main) {
            point.next.walk(&mut |piece| {
                let Piece::Action(action) = piece else { return };
                assigned[point.procedure].extend(action.targets().iter().copied());
                if let Action::Call(call) = action {
                    callers[call.procedure].insert(point.procedure);
                }
            });
        }
        let direct = assigned.iter().enumerate().flat_map(|(index, vars)| vars.iter().map(move |var| (index, *var)));
        let mut worklist: Vec<(usize, Var)> = direct.filter(|change| self.is_global(change.1)).collect();
        while let Some((callee, global)) = worklist.pop() {
            /// Two variables and an action.
            const COPY_SIZE: usize = 100;
            self.spend(COPY_SIZE + callers[callee].len())?;
            for &caller in &callers[callee] {
                if assigned[caller].insert(global) {
                    worklist.push((caller, global));
                }
            }
        }
        for (index, (procedure, assigned)) in procedures.iter_mut().zip(assigned).enumerate() {
            self.procedure = index;
            let mut freeze = |builder: &mut Self, of: Var| {
                let copy = builder.copy_of(of, '₀');
                procedure.prologue.push(Action::Freeze { copy, of });
                procedure.frame.push(copy);
                copy
            };
            for input in procedure.inputs.iter_mut().filter(|input| assigned.contains(input)) {
                *input = freeze(self, *input);
            }
            for global in assigned {
                if self.is_global(global) {
                    let frozen = freeze(self, global);
                    procedure.changes.push(ChangedGlobal { global, frozen, before_call: self.copy_of(global, '°') });
                }
            }
        }
        Ok(())
    }

    fn copy_of(&mut self, var: Var, mark: char) -> Var {
        self.variable(format!("{}{mark}", self.variables[var.index()].name), self.declared(var), false)
    }
}
