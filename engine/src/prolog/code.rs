//! The machine's instructions.
//!
//! It is Warren's abstract machine with *continuation frames* in place of environments. All of a
//! clause's variables live in registers. A call that is not the last saves those that are still
//! needed in a frame on the heap, and the return loads them again. A frame never changes, so the
//! collector needs no map of what is live, and a table can keep a continuation by copying it.

use rustc_hash::FxHashMap;

use super::database::ProcedureId;
use super::memory::{Cell, Place};
use crate::builtin::{Comparison, Operation, TypeTest};
use crate::program::ClauseId;
use crate::syntax::Span;
use crate::term::Term;

pub type Register = u16;
pub type Address = u32;

/// Some registers, in [`Code::registers`].
#[derive(Clone, Copy, Debug)]
pub struct Registers {
    start: u32,
    count: u32,
}

/// Up to `N` items, held within an instruction.
#[derive(Clone, Copy, Debug)]
pub struct Few<T, const N: usize> {
    items: [T; N],
    pub count: u8,
}

impl<T: Copy + Default, const N: usize> Few<T, N> {
    pub const MOST: usize = N;

    pub fn new(some: &[T]) -> Self {
        let mut items = [T::default(); N];
        items[..some.len()].copy_from_slice(some);
        Self { items, count: some.len() as u8 }
    }

    /// The loop has a fixed bound, so that it is unrolled.
    #[inline(always)]
    pub fn each(&self, mut visit: impl FnMut(usize, T)) {
        (0..N).take_while(|&at| at < self.count.into()).for_each(|at| visit(at, self.items[at]));
    }
}

/// What a frame holds. A call that must save more makes several.
pub type Saved = Few<Register, 8>;
/// A register, and the one that it is copied from.
pub type Move = [Register; 2];
pub type Moves = Few<Move, 4>;

/// One way out of a switch.
#[derive(Clone, Copy)]
pub struct Case {
    /// Of a switch on keys.
    pub key: Cell,
    pub target: Address,
}

/// A position in [`Code::cases`].
pub type CaseId = u32;

/// A test that does not hold goes to its `otherwise`.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Goes by the key of a term: to a case for each of `keys`, then one for a variable, then one for the rest.
    SwitchOnKey {
        place: Place,
        keys: u32,
        cases: CaseId,
    },
    /// As `SwitchOnKey`, for so many keys that they are looked up in one of [`Code::hashed`].
    SwitchOnHash {
        place: Place,
        keys: u32,
        cases: CaseId,
        table: u32,
    },
    /// Goes by a [`Relation`](super::memory::Relation).
    SwitchOnPair {
        left: Place,
        right: Place,
        cases: CaseId,
    },
    SwitchOnInteger {
        left: Place,
        right: i32,
        cases: CaseId,
    },
    /// A switch's case for a header, together with the `GetVariables` that its clause starts with.
    Unpack {
        term: Register,
        header: Cell,
        parts: [Register; 2],
        then: Address,
        otherwise: Address,
    },
    /// Leaves the choice of clauses to the database, as for a dynamic procedure.
    Search(ProcedureId),
    /// Stands for a case that has no code yet.
    Select(u32),
    /// These run a clause, and leave the next instruction as the alternative, but for the last of them.
    TryClause {
        clause: Address,
        arity: u32,
    },
    RetryClause {
        clause: Address,
        arity: u32,
    },
    TrustClause {
        clause: Address,
        arity: u32,
    },
    /// Stands for a clause that the compiler has declined.
    Interpret(ClauseId),

    GetValue(Register, Register),
    GetConstant(Register, Cell),
    /// Unifies a register with a structure, whose arguments are the instructions that follow.
    GetStructure(Register, Cell),
    /// `GetStructure` with two `ArgVariable`s. This and the next are most of what is done with lists.
    GetVariables(Register, Cell, [Register; 2]),
    /// `GetStructure`, `ArgValue` and `ArgVariable`.
    GetValueAndVariable(Register, Cell, [Register; 2]),
    /// As `GetStructure`, for an argument of a structure that is being built.
    FillStructure(Register, Cell),
    PutStructure(Register, Cell),
    ArgVariable(Register),
    ArgValue(Register),
    ArgConstant(Cell),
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
    AddInteger {
        to: Register,
        left: Register,
        right: i32,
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
    /// `\=`. It flounders if the terms unify only by binding or joining variables that are in `shared`.
    Differ {
        left: Register,
        right: Register,
        shared: Registers,
        otherwise: Address,
    },
    Type {
        test: TypeTest,
        term: Register,
        otherwise: Address,
    },

    /// Pushes a frame that returns to a `Resume`.
    Save {
        saved: Saved,
        resume: Address,
    },
    /// The registers that `Proceed` loads from the frame. `prunes` says that a cut is pending after the call,
    /// and `fails` that the rest of the body ends in `fail`.
    Resume {
        saved: Saved,
        prunes: bool,
        fails: bool,
    },
    /// Brings the last arguments to their registers, and goes to a procedure.
    Call {
        procedure: ProcedureId,
        moves: Moves,
    },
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
    /// A cut before the clause's first call, which needs no level. It may be `AtProcedural` too.
    Commit {
        is_procedural: bool,
    },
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

/// The code of all clauses that have been compiled. It only grows.
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub cases: Vec<Case>,
    pub hashed: Vec<FxHashMap<Cell, CaseId>>,
    registers: Vec<Register>,
    /// Where the code of each goal starts, ascending. The library's has no site.
    sites: Vec<(Address, Option<Site>)>,
}

impl Default for Code {
    fn default() -> Self {
        let fixed = [Instruction::Fail, Instruction::Proceed];
        let instructions = fixed.into_iter().chain(SYSTEM.map(Instruction::System)).collect();
        let (cases, hashed, registers) = Default::default();
        Self { instructions, cases, hashed, registers, sites: vec![(0, None)] }
    }
}

impl Code {
    /// The address that the next instruction gets.
    pub fn end(&self) -> Address {
        self.instructions.len() as Address
    }

    pub fn emit(&mut self, instruction: Instruction) -> Address {
        self.instructions.push(instruction);
        self.end() - 1
    }

    pub fn add_registers(&mut self, registers: impl IntoIterator<Item = Register>) -> Registers {
        let start = self.registers.len();
        self.registers.extend(registers);
        Registers { start: start as u32, count: (self.registers.len() - start) as u32 }
    }

    #[inline]
    pub fn registers(&self, registers: Registers) -> &[Register] {
        &self.registers[registers.start as usize..registers.start as usize + registers.count as usize]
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
        // A case may be in a hash table too.
        let switches = 2 * size_of_val(&*self.cases);
        switches
            + size_of_val(&*self.instructions)
            + size_of_val(&*self.registers)
            + size_of_val(&*self.sites)
    }
}
