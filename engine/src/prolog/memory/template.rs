//! Terms of a clause, laid out as they will be on the heap, so that building one is a single pass.

use super::{Cell, Memory};

/// One cell of a *template*. A template is a structure's header and arguments, followed by the templates of
/// those arguments that are structures. So the template of an inner structure is a slice of the whole.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    /// A header, an atom, a string or a small integer.
    Fixed(Cell),
    /// A pointer, whose address is counted from this cell. It is also put into the register. It is either a new
    /// variable, which points to itself, or an inner structure.
    Pointer(Cell, u16),
    /// The term in this register.
    Value(u16),
}

impl Part {
    /// A new variable, which is also put into a register.
    pub fn variable(register: u16) -> Self {
        Self::Pointer(Cell::reference(0), register)
    }

    /// The register of a new variable.
    pub fn as_variable(self) -> Option<u16> {
        if let Self::Pointer(Cell::ANY, register) = self { Some(register) } else { None }
    }
}

/// Building this many cells costs a step.
const CELLS_PER_STEP: usize = 16;

impl Memory {
    /// Builds the term of a template, and calls `note` with each resolved term that it takes from a register.
    /// Returns `None`, and changes nothing, if the heap must grow first.
    #[inline(always)]
    pub fn build<const N: usize>(
        &mut self,
        template: &[Part],
        registers: &mut [Cell; N],
        mut note: impl FnMut(&Self, Cell),
    ) -> Option<Cell> {
        let start = self.top();
        self.cells.try_allocate(template.len() as u32)?;
        self.steps += (template.len() / CELLS_PER_STEP) as u64;
        for (at, &part) in (start..).zip(template) {
            let cell = match part {
                Part::Fixed(cell) => cell,
                Part::Pointer(relative, register) => {
                    registers[usize::from(register)] = relative.moved_by(at);
                    relative.moved_by(at)
                }
                Part::Value(register) => {
                    let value = self.embed(registers[usize::from(register)]);
                    note(self, value);
                    value
                }
            };
            self.overwrite(at, cell);
        }
        Some(Cell::structure(start))
    }
}
