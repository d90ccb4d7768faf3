//! Which variables of the numeric domain stand for the cells of each array.

use std::collections::BTreeMap;

use crate::cfg::{Array, Cfg, Variable};
use crate::limits;
use crate::math::{Interval, Rational, Type, Var};
use crate::options::Contents;

pub struct Layout {
    /// The program's variables, then the new ones.
    pub variables: Vec<Variable>,
    pub(super) arrays: BTreeMap<Var, (Array, Kept)>,
    /// The parameters, with the arrays that each may refer to.
    pub(super) references: BTreeMap<Var, Vec<Var>>,
    /// The k of `a[k]`, if some array is kept as segments.
    pub(super) index: Option<Var>,
    /// For each new variable, its array; the index is its own.
    owners: Vec<Var>,
    /// On each array that is not kept as the options ask.
    pub notices: Vec<String>,
}

#[derive(Clone)]
pub enum Kept {
    /// `a[*]`: any one of the cells.
    Summary(Var),
    /// `a[0]`, `a[1]`, …
    Cells(Vec<Var>),
    /// `a[k]`: the cell at the symbolic index.
    Symbolic(Var),
}

/// Which cell of its array a variable stands for.
pub enum Position {
    /// Each in turn, whichever cells the other variables stand for.
    Any,
    Fixed(Rational),
    /// That at the index which this variable holds. It takes every value in turn.
    At(Var),
}

impl Layout {
    pub fn new(cfg: &Cfg, contents: Contents) -> Layout {
        let (arrays, references, owners, notices) = Default::default();
        let mut layout = Layout { variables: cfg.variables.to_vec(), arrays, references, index: None, owners, notices };
        if contents == Contents::Segments {
            let name = unused_name(&cfg.variables);
            let index = Var(layout.variables.len() as u32);
            layout.variables.push(Variable {
                name,
                ty: Type::Int,
                range: Interval::ALL,
                written: true,
                procedure: None,
            });
            layout.owners.push(index);
            layout.index = Some(index);
        }
        for array in &cfg.arrays.list {
            if let Some(targets) = &array.targets {
                layout.references.insert(array.var, targets.clone());
            } else {
                let kept = layout.keep(array, contents);
                layout.arrays.insert(array.var, (array.clone(), kept));
            }
        }
        layout
    }

    fn keep(&mut self, array: &Array, contents: Contents) -> Kept {
        let name = self.variables[array.var.index()].name.clone();
        let limit = limits::ARRAY_CELLS;
        let size = array.size().and_then(|size| size.to_i64()).filter(|&size| size <= limit as i64);
        match (contents, size, self.index) {
            (Contents::Smash, ..) => {}
            (_, _, Some(index)) if array.lengths.len() <= 1 => {
                let subscript = format!("[{}]", self.variables[index.index()].name);
                return Kept::Symbolic(self.add(array.var, &subscript));
            }
            (Contents::Segments, ..) => {
                self.notices.push(format!("`{name}` has several dimensions, so its cells share one summary"));
            }
            (Contents::Cells, Some(size), _) => {
                let lengths: Vec<Rational> = array.lengths.iter().filter_map(|each| each.literal().cloned()).collect();
                let subscripts = |offset| Array::subscripts(&(&array.first + Rational::from(offset)), &lengths);
                return Kept::Cells((0..size).map(|offset| self.add(array.var, &subscripts(offset))).collect());
            }
            (Contents::Cells, None, _) => self.notices.push(format!(
                "`{name}` is not declared with a constant length of at most {limit}, so its cells share one summary"
            )),
        }
        Kept::Summary(self.add(array.var, &"[*]".repeat(array.lengths.len().max(1))))
    }

    fn add(&mut self, array: Var, subscripts: &str) -> Var {
        let cell = self.variables[array.index()].clone();
        self.variables.push(Variable { name: format!("{}{subscripts}", cell.name), written: true, ..cell });
        self.owners.push(array);
        Var(self.variables.len() as u32 - 1)
    }

    /// None unless the variable stands for a cell.
    pub fn cell(&self, var: Var) -> Option<(&Array, Position)> {
        let (array, kept) = self.arrays.get(&self.owner(var)).filter(|_| self.is_new(var))?;
        let position = match kept {
            Kept::Summary(_) => Position::Any,
            Kept::Cells(vars) => Position::Fixed(&array.first + Rational::from(i64::from(var.0 - vars[0].0))),
            Kept::Symbolic(_) => Position::At(self.index?),
        };
        Some((array, position))
    }

    /// The array that a variable is a cell of; any other variable is its own.
    pub(super) fn owner(&self, var: Var) -> Var {
        var.index().checked_sub(self.first_new().index()).map_or(var, |at| self.owners[at])
    }

    /// Whether the program has no such variable.
    pub fn is_new(&self, var: Var) -> bool {
        var >= self.first_new()
    }

    /// The index, if there is one.
    pub(super) fn first_new(&self) -> Var {
        Var((self.variables.len() - self.owners.len()) as u32)
    }

    pub(super) fn kept(&self, array: Var) -> &Kept {
        &self.arrays[&array].1
    }
}

impl Kept {
    pub fn vars(&self) -> &[Var] {
        match self {
            Kept::Summary(var) | Kept::Symbolic(var) => std::slice::from_ref(var),
            Kept::Cells(vars) => vars,
        }
    }
}

/// A name for the symbolic index that no variable has.
fn unused_name(variables: &[Variable]) -> String {
    let is_free = |name: &&str| variables.iter().all(|variable| variable.name != *name);
    ["k", "j", "m"].into_iter().find(is_free).unwrap_or("κ").to_owned()
}
