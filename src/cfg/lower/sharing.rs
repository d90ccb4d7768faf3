//! Which arrays each parameter may refer to, and so which each procedure shares with its callers.
//!
//! An array that is passed stays the caller's own: the callee reaches it as it does a global. So two parameters
//! that are one array see each other's stores.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::cfg::{Access, Action, Cfg, Expr, Piece};
use crate::math::Var;
use crate::source::{Diagnostic, Outcome};

/// Completes [`Cfg::arrays`], and takes arrays and their lengths out of the scopes.
pub(super) fn share_arrays(cfg: &mut Cfg) -> Outcome<()> {
    if cfg.arrays.is_empty() {
        return Ok(());
    }
    find_targets(cfg);
    let globals =
        cfg.arrays.list.iter().map(|array| array.var).filter(|var| cfg.variables[var.index()].procedure.is_none());
    let globals: Vec<Var> = globals.collect();
    for procedure in &cfg.procedures {
        let references = procedure.parameters.iter().filter(|&&var| cfg.arrays.find(var).is_some());
        let shared: BTreeSet<Var> =
            references.flat_map(|var| cfg.arrays.targets(var)).chain(&globals).copied().collect();
        if let Some(own) = procedure.frame.iter().find(|var| shared.contains(var) && !globals.contains(var)) {
            let message = format!(
                "`{}` passes its own array `{}` to another call of itself, which Nabla cannot follow: \
                 declare that array in a caller",
                procedure.name,
                cfg.variables[own.index()].name
            );
            return Err(Diagnostic::at(procedure.span, message));
        }
        cfg.arrays.shared.push(shared.into_iter().collect());
    }
    find_changes(cfg);
    split_scopes(cfg);
    name_apart(cfg);
    Ok(())
}

/// The least solution of: a parameter may refer to whatever its arguments may.
fn find_targets(cfg: &mut Cfg) {
    let mut passed_to: BTreeMap<Var, BTreeSet<Var>> = BTreeMap::new();
    let mut held_by = BTreeMap::new();
    cfg.walk(&mut |piece| match piece {
        Piece::Action(Action::Array(Access::Refer { target, array })) => drop(held_by.insert(*target, *array)),
        Piece::Action(Action::Call(call)) => {
            for (argument, parameter) in call.arguments.iter().zip(&cfg.procedures[call.procedure].parameters) {
                if let Some(array) = held_by.remove(argument) {
                    passed_to.entry(array).or_default().insert(*parameter);
                }
            }
        }
        _ => {}
    });
    let mut targets: BTreeMap<Var, BTreeSet<Var>> = BTreeMap::new();
    for array in cfg.arrays.list.iter().filter(|array| array.targets.is_none()) {
        let mut pending = vec![array.var];
        while let Some(holder) = pending.pop() {
            for &parameter in passed_to.get(&holder).into_iter().flatten() {
                if targets.entry(parameter).or_default().insert(array.var) {
                    pending.push(parameter);
                }
            }
        }
    }
    for array in &mut cfg.arrays.list {
        if let Some(found) = targets.remove(&array.var) {
            array.targets = Some(found.into_iter().collect());
        }
    }
}

fn find_changes(cfg: &mut Cfg) {
    let count = cfg.procedures.len();
    let mut pending = Vec::new();
    let mut callers = vec![BTreeSet::new(); count];
    for point in &cfg.points {
        point.next.walk(&mut |piece| match piece {
            Piece::Action(Action::Array(Access::Store { array, .. })) => {
                pending.extend(cfg.arrays.targets(array).iter().map(|&target| (point.procedure, target)));
            }
            Piece::Action(Action::Call(call)) => drop(callers[call.procedure].insert(point.procedure)),
            _ => {}
        });
    }
    let mut changed = vec![BTreeSet::new(); count];
    while let Some((procedure, array)) = pending.pop() {
        if cfg.arrays.shared[procedure].binary_search(&array).is_ok() && changed[procedure].insert(array) {
            pending.extend(callers[procedure].iter().map(|&caller| (caller, array)));
        }
    }
    cfg.arrays.changed = changed.into_iter().map(Vec::from_iter).collect();
}

fn split_scopes(cfg: &mut Cfg) {
    let parts = cfg.arrays.list.iter().flat_map(|array| array.lengths.iter().flat_map(Expr::vars).chain([array.var]));
    let parts: BTreeSet<Var> = parts.collect();
    cfg.globals.retain(|var| !parts.contains(var));
    // Neighbouring points mostly share one scope.
    let mut last: Option<(usize, [Rc<[Var]>; 3])> = None;
    for point in &mut cfg.points {
        last.take_if(|(procedure, [whole, ..])| *procedure != point.procedure || !Rc::ptr_eq(whole, &point.scope));
        let (_, [_, scalars, arrays]) = last.get_or_insert_with(|| {
            let (mut arrays, scalars): (BTreeSet<Var>, BTreeSet<Var>) =
                point.scope.iter().partition(|var| parts.contains(var));
            arrays.extend(&cfg.arrays.shared[point.procedure]);
            (point.procedure, [point.scope.clone(), scalars.into_iter().collect(), arrays.into_iter().collect()])
        });
        point.scope = scalars.clone();
        cfg.arrays.at.push(arrays.clone());
    }
}

/// Arrays that one procedure sees get distinct names, as a variable that shadows another does. A parameter may
/// keep the name of the only array that it can be.
fn name_apart(cfg: &mut Cfg) {
    let mut variables = cfg.variables.to_vec();
    for (procedure, shared) in cfg.procedures.iter().zip(&cfg.arrays.shared) {
        let own = procedure.frame.iter().filter(|var| cfg.arrays.find(**var).is_some() && !shared.contains(var));
        let mut taken: BTreeMap<String, Var> = BTreeMap::new();
        for var in shared {
            let name = &mut variables[var.index()].name;
            while taken.contains_key(name) {
                name.push('\'');
            }
            taken.insert(name.clone(), *var);
        }
        for var in own {
            let name = &mut variables[var.index()].name;
            while taken.get(name).is_some_and(|&other| cfg.arrays.targets(var) != [other]) {
                name.push('\'');
            }
        }
    }
    for array in cfg.arrays.list.iter().rev() {
        for (dimension, length) in array.lengths.iter().enumerate() {
            for var in length.vars() {
                variables[var.index()].name =
                    format!("length({}{})", variables[array.var.index()].name, "[0]".repeat(dimension));
            }
        }
    }
    cfg.variables = variables.into();
}
