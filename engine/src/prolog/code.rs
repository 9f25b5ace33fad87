//! The machine's instructions.
//!
//! It is Warren's abstract machine with *continuation frames* in place of environments. All of a
//! clause's variables live in registers. A call that is not the last saves those that are still
//! needed in a frame on the heap, and the return loads them again. A frame never changes, so the
//! collector needs no map of what is live, and a table can keep a continuation by copying it.

use super::database::ProcedureId;
use super::memory::Cell;
use crate::builtin::{Comparison, TypeTest};
use crate::program::ClauseId;
use crate::syntax::Span;
use crate::term::Term;

pub type Register = u16;
pub type Address = u32;

/// Some registers, in [`Code::registers`].
#[derive(Clone, Copy, Debug)]
pub struct Registers {
    start: u32,
    count: u16,
}

/// The operations on small integers that have instructions of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Modulo,
}

impl Operation {
    pub const ALL: [Self; 5] = [Self::Add, Self::Subtract, Self::Multiply, Self::Quotient, Self::Modulo];

    pub fn name(self) -> &'static str {
        ["+", "-", "*", "//", "mod"][self as usize]
    }

    /// `None` where the general case must decide.
    #[inline(always)]
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Quotient => left.checked_div(right),
            Self::Modulo => (right > 0).then(|| left.rem_euclid(right)),
        }
    }
}

/// A test that does not hold goes to its `otherwise`.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    GetValue(Register, Register),
    GetConstant(Register, Cell),
    /// Unifies a register with a structure, whose arguments are the instructions that follow.
    GetStructure(Register, Cell),
    /// As `GetStructure`, for an argument of a structure that is being built.
    FillStructure(Register, Cell),
    PutStructure(Register, Cell),
    ArgVariable(Register),
    ArgValue(Register),
    ArgConstant(Cell),
    ArgVoid,
    PutVariable(Register),
    PutConstant(Register, Cell),
    /// Builds a ground term from the store.
    PutTerm(Register, Term),
    Move {
        to: Register,
        from: Register,
    },

    Evaluate {
        to: Register,
        from: Register,
    },
    Apply {
        operation: Operation,
        to: Register,
        left: Register,
        right: Register,
    },
    ApplyInteger {
        operation: Operation,
        to: Register,
        left: Register,
        right: i32,
    },
    Compare {
        test: Comparison,
        left: Register,
        right: Register,
        otherwise: Address,
    },
    CompareInteger {
        test: Comparison,
        left: Register,
        right: i32,
        otherwise: Address,
    },
    Order {
        test: Comparison,
        left: Register,
        right: Register,
        otherwise: Address,
    },
    Type {
        test: TypeTest,
        term: Register,
        otherwise: Address,
    },

    /// Saves registers in a frame that returns to the next instruction.
    Call(ProcedureId, Registers),
    /// Loads the registers from the frame. `prunes` says that a cut is pending after the call.
    Resume {
        saved: Registers,
        prunes: bool,
    },
    /// A last call, which needs no frame.
    Execute(ProcedureId),
    Proceed,
    Fail,
    Jump(Address),
    /// Pushes a choice point that goes to `otherwise`, which is a `Retry`.
    Try {
        otherwise: Address,
        saved: Registers,
    },
    Retry(Registers),
    /// Notes the level that the clause's cuts go back to.
    ClauseLevel(Register),
    /// Notes the level below the choice point just pushed.
    TryLevel(Register),
    Cut(Register),
    /// Goes to the address unless the run has tables, which a negation would have to respect.
    UnlessTabling(Address),
    /// Notes that a negation flounders unless the register is ground.
    NeedGround(Register),
    /// Notes the goal that a fault in the library is to be put down to.
    At,
    /// As `At`, for a procedural construct.
    AtProcedural,

    System(System),
}

/// The code that is the machine's own. Most of it is where one kind of frame returns to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// Runs the goal in the first register, whose cuts go to the level in the second.
    Interpret,
    /// Calls the machine's `callee`, after seeing to whatever has raised the alarm.
    Enter,
    /// The query has a solution.
    Solution,
    /// The query has no more solutions.
    Exhausted,
    /// Holds the rest of an interpreted conjunction, and the level of its cuts.
    Conjunction,
    /// Holds what `Conjunction` does, and before that the level to which the condition is pruned.
    Then,
    /// As `Then`, for `*->`.
    SoftThen,
    /// Holds the level of a negation whose goal has just been proved.
    Refute,
    /// Holds a variable that is bound on leaving `catch/3`, the catcher and the recovery.
    LeaveCatch,
    /// Holds a table and the template of its answers.
    Answer,
    /// Holds a table, a level, and the row that two have been combined to.
    Aggregate,
    /// Holds the state of the search for loops before a watched call, and the sample that it made.
    LeaveWatch,
}

const SYSTEM: [System; 12] = {
    use System::*;
    [
        Interpret,
        Enter,
        Solution,
        Exhausted,
        Conjunction,
        Then,
        SoftThen,
        Refute,
        LeaveCatch,
        Answer,
        Aggregate,
        LeaveWatch,
    ]
};

pub const FAIL: Address = 0;
pub const PROCEED: Address = 1;

impl System {
    pub const fn address(self) -> Address {
        2 + self as Address
    }
}

/// A goal in the program's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// Over the variables of that clause.
    Goal(ClauseId, Term),
    /// The query, a directive, or a clause that is interpreted.
    Text(Span),
}

/// The code of all clauses that have been compiled. It only grows, and is bounded by the program's text.
pub struct Code {
    pub instructions: Vec<Instruction>,
    registers: Vec<Register>,
    /// Where the code of each goal starts, ascending. The library's has no site.
    sites: Vec<(Address, Option<Site>)>,
}

impl Default for Code {
    fn default() -> Self {
        let fixed = [Instruction::Fail, Instruction::Proceed];
        let instructions = fixed.into_iter().chain(SYSTEM.map(Instruction::System)).collect();
        Self { instructions, registers: Vec::new(), sites: vec![(0, None)] }
    }
}

impl Code {
    /// The address that the next instruction gets.
    pub fn end(&self) -> Address {
        self.instructions.len() as Address
    }

    pub fn add_registers(&mut self, registers: impl IntoIterator<Item = Register>) -> Registers {
        let start = self.registers.len();
        self.registers.extend(registers);
        Registers { start: start as u32, count: (self.registers.len() - start) as u16 }
    }

    #[inline]
    pub fn registers(&self, registers: Registers) -> &[Register] {
        &self.registers[registers.start as usize..][..registers.count as usize]
    }

    pub fn start_site(&mut self, site: Option<Site>) {
        if self.sites.last().is_none_or(|&(_, last)| last != site) {
            self.sites.push((self.end(), site));
        }
    }

    pub fn site(&self, address: Address) -> Option<Site> {
        self.sites[self.sites.partition_point(|&(start, _)| start <= address) - 1].1
    }

    /// Drops the code from an address on.
    pub fn truncate(&mut self, address: Address) {
        self.instructions.truncate(address as usize);
        self.sites.truncate(self.sites.partition_point(|&(start, _)| start < address));
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.instructions) + size_of_val(&*self.registers) + size_of_val(&*self.sites)
    }
}
