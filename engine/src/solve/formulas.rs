//! The built-ins of a [join](super::join): arithmetic on small integers, comparisons, and tests of identity. They
//! are compiled to instructions over the join's registers, which hold ground terms.

use std::ops::Range;

use crate::builtin::{Builtin, Comparison, Operation};
use crate::term::{Heap, Term, Value};

/// The most instructions in a plan.
const MOST: usize = 64;
/// The greatest depth of an expression. Compiling it recurses.
const DEEPEST: u8 = 6;

/// An operand is the position of an earlier instruction, and stands for the number that it has computed.
#[derive(Clone, Copy)]
enum Instruction {
    /// Computes the number in a register.
    Load(usize),
    Apply(Operation, [usize; 2]),
    Compare(Comparison, [usize; 2]),
    /// `is/2`, which either sets a register or must match it.
    Is {
        register: usize,
        sets: bool,
        operand: usize,
    },
    Identity {
        registers: [usize; 2],
        are_same: bool,
    },
}

/// Gives the register of a resolved value, and says whether that register has yet to be set.
pub type Allocator<'a> = &'a mut dyn FnMut(Value) -> Option<(usize, bool)>;

#[derive(Default)]
pub struct Formulas {
    instructions: Vec<Instruction>,
    /// The number that each instruction has computed last.
    numbers: Vec<i64>,
}

impl Formulas {
    pub fn clear(&mut self) {
        self.instructions.clear();
        self.numbers.resize(MOST, 0);
    }

    pub fn end(&self) -> usize {
        self.instructions.len()
    }

    /// Whether goals of this built-in can be compiled at all.
    pub fn knows(builtin: Builtin) -> bool {
        use Builtin::*;
        matches!(builtin, Is | Arithmetic(_) | NotUnify(_) | Order(Comparison::Equal | Comparison::NotEqual))
    }

    /// Compiles a goal of a built-in that it [knows](Self::knows). Returns `None` if an operand would be unbound, or
    /// if an expression is too large or has a function that needs the general path.
    pub fn add(&mut self, heap: &Heap, builtin: Builtin, goal: Value, allocate: Allocator) -> Option<()> {
        let (left, right) = (heap.arg(goal, 0), heap.arg(goal, 1));
        let instruction = match builtin {
            Builtin::Is => {
                let operand = self.expression(heap, right, DEEPEST, allocate)?;
                let (register, sets) = allocate(left)?;
                Instruction::Is { register, sets, operand }
            }
            Builtin::Arithmetic(test) => {
                let left = self.expression(heap, left, DEEPEST, allocate)?;
                Instruction::Compare(test, [left, self.expression(heap, right, DEEPEST, allocate)?])
            }
            _ => Instruction::Identity {
                registers: [bound(left, allocate)?, bound(right, allocate)?],
                are_same: builtin == Builtin::Order(Comparison::Equal),
            },
        };
        self.emit(instruction).map(|_| ())
    }

    fn expression(&mut self, heap: &Heap, value: Value, depth: u8, allocate: Allocator) -> Option<usize> {
        let (name, args) = heap.terms.parts(value.term);
        if args.is_empty() {
            return self.emit(Instruction::Load(bound(value, allocate)?));
        }
        let (operation, depth) = (Operation::named(name, args.len())?, depth.checked_sub(1)?);
        let left = self.expression(heap, heap.arg(value, 0), depth, allocate)?;
        let right =
            if args.len() == 2 { self.expression(heap, heap.arg(value, 1), depth, allocate)? } else { left };
        self.emit(Instruction::Apply(operation, [left, right]))
    }

    fn emit(&mut self, instruction: Instruction) -> Option<usize> {
        (self.end() < MOST).then(|| {
            self.instructions.push(instruction);
            self.end() - 1
        })
    }

    /// Whether the goals in a range of instructions hold. Returns `None` if the general path must decide, because a
    /// value is not a small integer or a function raises an error.
    #[inline]
    pub fn hold(&mut self, range: Range<usize>, registers: &mut [Term], spent: &mut u64) -> Option<bool> {
        if range.is_empty() { Some(true) } else { self.run(range, registers, spent) }
    }

    fn run(&mut self, range: Range<usize>, registers: &mut [Term], spent: &mut u64) -> Option<bool> {
        *spent += range.len() as u64 / 4;
        let numbers = &mut self.numbers[..MOST];
        for at in range {
            match self.instructions[at] {
                Instruction::Load(register) => numbers[at] = registers[register].as_small()?,
                Instruction::Apply(operation, [left, right]) => {
                    numbers[at] = operation.apply(numbers[left], numbers[right])?
                }
                Instruction::Is { register, sets: true, operand } => {
                    registers[register] = Term::small(numbers[operand])?
                }
                Instruction::Is { register, operand, .. }
                    if registers[register] == Term::small(numbers[operand])? => {}
                Instruction::Compare(test, [left, right])
                    if test.holds(numbers[left].cmp(&numbers[right])) => {}
                Instruction::Identity { registers: [left, right], are_same }
                    if (registers[left] == registers[right]) == are_same => {}
                _ => return Some(false),
            }
        }
        Some(true)
    }
}

/// The register of a value, unless that register would not be set yet.
fn bound(value: Value, allocate: Allocator) -> Option<usize> {
    allocate(value).filter(|&(_, is_unset)| !is_unset).map(|(register, _)| register)
}
