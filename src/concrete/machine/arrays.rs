//! Loads and stores.

use super::{Execution, Step};
use crate::cfg::{Access, Array};
use crate::concrete::memory::Contents;
use crate::math::{Rational, Var};

/// The work of finding a cell.
const CELL_WORK: u64 = 4;

impl<'a> Execution<'a> {
    pub(super) fn access(&mut self, access: &Access) -> Step<()> {
        self.run.work += CELL_WORK;
        let array = self.array_named(*access.array())?;
        match access {
            Access::Create { listed, rest, .. } => {
                let mut contents = Contents::default();
                for (offset, value) in (0_i64..).zip(listed) {
                    contents.cells.insert(&array.first + Rational::from(offset), self.evaluate(value)?);
                }
                contents.rest = rest.as_ref().map(|rest| self.evaluate(rest)).transpose()?;
                self.memory.insert(array.var, contents);
            }
            Access::Load { target, index, .. } => {
                let index = self.evaluate(index)?;
                self.values[target.index()] = Some(self.read_cell(array, index)?);
            }
            Access::Store { index, value, .. } => {
                let (index, value) = (self.evaluate(index)?, self.evaluate(value)?);
                self.memory.entry(array.var).or_default().cells.insert(index, value);
            }
            Access::Refer { target, .. } => self.values[target.index()] = Some(i64::from(array.var.0).into()),
        }
        Ok(())
    }

    /// The array itself, or the one that a parameter refers to.
    fn array_named(&mut self, name: Var) -> Step<&'a Array> {
        let arrays = &self.cfg.arrays;
        let mut array = arrays.find(name);
        if array.is_some_and(|array| array.targets.is_some()) {
            array = self.read(name)?.to_i64().and_then(|number| arrays.find(Var(number as u32)));
        }
        Ok(array.expect("an access names an array, and a parameter refers to one"))
    }

    fn read_cell(&mut self, array: &Array, index: Rational) -> Step<Rational> {
        if let Some(value) = self.memory.get(&array.var).and_then(|contents| contents.get(&index)) {
            return Ok(value.clone());
        }
        let values = &self.values;
        self.driver.reads_cell(array.var, &|| Array::subscripts(&index, &array.lengths_in(values)));
        let cell = &self.cfg.variables[array.var.index()];
        let value = self.choose(None, &cell.range, &cell.range, cell.ty)?;
        self.memory.entry(array.var).or_default().cells.insert(index, value.clone());
        Ok(value)
    }

    /// Removes the arrays of one activation, and gives them.
    pub(super) fn take_arrays(&mut self, frame: &[Var]) -> Vec<(Var, Contents)> {
        if self.memory.is_empty() {
            return Vec::new();
        }
        frame.iter().filter_map(|var| self.memory.remove_entry(var)).collect()
    }
}
