//! Variables: scopes and shadowing, and the temporaries of a statement.

use std::collections::HashMap;
use std::rc::Rc;

use super::Builder;
use crate::ast::{Declaration, DeclaredType};
use crate::cfg::{Action, Expr, Variable};
use crate::limits;
use crate::math::{Interval, Rational, Type, Var};
use crate::options::Uninitialized;
use crate::source::{Diagnostic, Outcome, Span, suggestion};

#[derive(Default)]
pub(super) struct Names<'a> {
    /// By variable.
    slots: Vec<Slot>,
    /// What each name may mean, the innermost last.
    meanings: HashMap<&'a str, Vec<Var>>,
    /// The written variables in scope, in the order of their numbers.
    bound: Vec<(&'a str, Var)>,
    /// The variables of `bound`, once a point has asked for them.
    shared: Option<Rc<[Var]>>,
    /// Where the innermost scope starts in `bound`.
    innermost: usize,
    /// The declarations of a program whose variables need none.
    predeclared: HashMap<&'a str, &'a DeclaredType>,
    /// Temporaries of this procedure that the current statement does not use, by type.
    spare: [Vec<Var>; 2],
    /// Those that it does use, with the text that each stands for.
    taken: Vec<(Var, Span)>,
}

struct Slot {
    declared: DeclaredType,
    starts_assigned: bool,
}

/// What closing a scope restores.
pub(super) struct Outer {
    innermost: usize,
    shared: Option<Rc<[Var]>>,
}

impl<'a> Builder<'a> {
    pub(super) fn open_scope(&mut self) -> Outer {
        let outer = Outer { innermost: self.names.innermost, shared: self.names.shared.clone() };
        self.names.innermost = self.names.bound.len();
        outer
    }

    /// Tells whether any variable goes out of scope.
    pub(super) fn close_scope(&mut self, outer: Outer) -> bool {
        let names = &mut self.names;
        let start = std::mem::replace(&mut names.innermost, outer.innermost);
        if self.program.implicit_variables || start == names.bound.len() {
            return false;
        }
        for (name, _) in names.bound.drain(start..) {
            names.meanings.entry(name).or_default().pop();
        }
        names.shared = outer.shared;
        true
    }

    pub(super) fn scope(&mut self) -> Outcome<Rc<[Var]>> {
        if self.names.shared.is_none() {
            self.spend(self.names.bound.len())?;
        }
        let Names { shared, bound, .. } = &mut self.names;
        Ok(shared.get_or_insert_with(|| bound.iter().map(|binding| binding.1).collect()).clone())
    }

    /// Notes a type ahead of the variable's first mention, wherever that is.
    pub(super) fn predeclare(&mut self, Declaration { name, ty, .. }: &'a Declaration) -> Outcome<()> {
        if *self.names.predeclared.entry(&name.text).or_insert(ty) == ty {
            return Ok(());
        }
        Err(Diagnostic::at(name.span, format!("`{}` is already declared with another type", name.text)))
    }

    pub(super) fn declare(&mut self, declaration: &'a Declaration) -> Outcome<Var> {
        let var = self.declare_name(declaration)?;
        self.shape_array(var, declaration, false)?;
        Ok(var)
    }

    pub(super) fn declare_name(&mut self, declaration: &'a Declaration) -> Outcome<Var> {
        let Declaration { name, ty, .. } = declaration;
        if self.program.implicit_variables {
            if declaration.array().is_some() && self.meaning(&name.text).is_some() {
                let message = format!("`{}` is already in use: declare an array once, before its first use", name.text);
                return Err(Diagnostic::at(name.span, message));
            }
            return self.resolve(&name.text, name.span);
        }
        if name.text.is_empty() {
            return Ok(self.variable(format!("${}", self.variables.len()), ty.clone(), false));
        }
        let first_here = self.names.bound.get(self.names.innermost);
        if self.meaning(&name.text).zip(first_here).is_some_and(|(known, first)| known >= first.1) {
            let message = format!("`{}` is already declared in this scope: rename one of the two", name.text);
            return Err(Diagnostic::at(name.span, message));
        }
        self.bind(&name.text, name.span, ty.clone())
    }

    pub(super) fn meaning(&self, name: &str) -> Option<Var> {
        self.names.meanings.get(name)?.last().copied()
    }

    pub(super) fn resolve(&mut self, name: &'a str, span: Span) -> Outcome<Var> {
        if let Some(var) = self.meaning(name) {
            if self.is_array(var) {
                return Err(Diagnostic::at(
                    span,
                    format!("`{name}` is an array: use one of its cells, as in `{name}[0]`"),
                ));
            }
            return Ok(var);
        }
        if self.program.implicit_variables {
            let declared = self.names.predeclared.get(name).map_or_else(|| self.default_type(), |&ty| ty.clone());
            return self.bind(name, span, declared);
        }
        let hint = suggestion(name, self.names.bound.iter().map(|binding| binding.0).filter(|name| !name.is_empty()));
        Err(Diagnostic::at(span, format!("the variable `{name}` is not declared{hint}")))
    }

    pub(super) fn bind(&mut self, name: &'a str, span: Span, declared: DeclaredType) -> Outcome<Var> {
        if self.names.bound.len() >= limits::VARIABLES {
            let message = format!("this passes the limit of {} variables in scope at once", limits::VARIABLES);
            return Err(Diagnostic::at(span, message));
        }
        if self.range_of(&declared).is_empty() {
            return Err(Diagnostic::at(span, format!("the range of `{name}` holds no integer that can be stored")));
        }
        let shadowed = self.names.meanings.get(name).map_or(0, Vec::len);
        let var = self.variable(name.to_owned() + &"'".repeat(shadowed), declared, true);
        self.names.meanings.entry(name).or_default().push(var);
        self.names.bound.push((name, var));
        self.names.shared = None;
        Ok(var)
    }

    /// A variable that no name means, and that lives as long as the innermost scope.
    pub(super) fn unnamed(&mut self, name: String, declared: DeclaredType) -> Var {
        let var = self.variable(name, declared, false);
        self.names.bound.push(("", var));
        self.names.shared = None;
        var
    }

    pub(super) fn variable(&mut self, name: String, declared: DeclaredType, written: bool) -> Var {
        let ty = if declared == DeclaredType::Real { Type::Real } else { Type::Int };
        let range = self.range_of(&declared);
        self.variables.push(Variable { name, ty, range, written, procedure: Some(self.procedure) });
        self.names.slots.push(Slot { declared, starts_assigned: false });
        Var(self.variables.len() as u32 - 1)
    }

    /// A variable that lives until the end of the statement.
    pub(super) fn temporary(&mut self, ty: Type, stands_for: Span) -> Var {
        let var = self.names.spare[ty as usize].pop().unwrap_or_else(|| {
            let count = self.names.taken.len() + self.names.spare.iter().map(Vec::len).sum::<usize>();
            let declared = if ty == Type::Real { DeclaredType::Real } else { DeclaredType::Range(Interval::ALL) };
            let var = self.variable(format!("tmp·{}", count + 1), declared, false);
            self.variables[var.index()].range = Interval::ALL;
            var
        });
        self.names.taken.push((var, stands_for));
        var
    }

    /// Ends a statement, and gives the temporaries it used.
    pub(super) fn release_temporaries(&mut self) -> Vec<(Var, Span)> {
        let taken = std::mem::take(&mut self.names.taken);
        for (var, _) in taken.iter().rev() {
            self.names.spare[self.variables[var.index()].ty as usize].push(*var);
        }
        taken
    }

    /// Procedures share no temporary.
    pub(super) fn forget_temporaries(&mut self) {
        self.names.spare = Default::default();
    }

    pub(super) fn default_type(&self) -> DeclaredType {
        if self.semantics.rationals && self.program.implicit_variables { DeclaredType::Real } else { DeclaredType::Int }
    }

    pub(super) fn declared(&self, var: Var) -> DeclaredType {
        self.names.slots[var.index()].declared.clone()
    }

    pub(super) fn is_global(&self, var: Var) -> bool {
        self.variables[var.index()].procedure.is_none()
    }

    pub(super) fn starts_assigned(&self, var: Var) -> bool {
        self.names.slots[var.index()].starts_assigned
    }

    pub(super) fn mark_assigned(&mut self, var: Var) {
        self.names.slots[var.index()].starts_assigned = true;
    }

    pub(super) fn expr_of(&self, var: Var) -> Expr {
        Expr::var(var, self.variables[var.index()].ty)
    }

    /// Starts the life of a variable that is given no value.
    pub(super) fn leave_unassigned(&self, var: Var) -> Action {
        match self.semantics.uninitialized {
            _ if self.is_array(var) || self.variables[var.index()].name.is_empty() => {
                Action::Declare { var, readable: true }
            }
            Uninitialized::Zero => self.zero(var),
            other => Action::Declare { var, readable: other == Uninitialized::Any },
        }
    }

    /// Stores 0, or the nearest value of a declared range.
    pub(super) fn zero(&self, var: Var) -> Action {
        let nearest = self.variables[var.index()].range.clamp(&Rational::ZERO);
        Action::Assign(var, Expr::constant(nearest.unwrap_or(Rational::ZERO)))
    }
}
