//! The machine's instructions.
//!
//! It is Warren's abstract machine with *continuation frames* in place of environments. All of a
//! clause's variables live in registers. A call that is not the last saves those that are still
//! needed in a frame on the heap, and the return loads them again. A frame never changes, so the
//! collector needs no map of what is live, and a table can keep a continuation by copying it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::builtins::shortcuts::Shortcut;
use super::database::ProcedureId;
use super::memory::inspect::Passing;
use super::memory::{Cell, Part, Place};
use crate::builtin::{Comparison, Operation, TypeTest};
use crate::program::ClauseId;
use crate::syntax::Span;
use crate::term::Term;

pub type Register = u16;
pub type Address = u32;

/// A list of registers that is stored in [`Code::registers`].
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

/// The registers that one frame saves. A call that must save more registers pushes several frames.
pub type Saved = Few<Register, 8>;
/// The destination register and the source register of a move.
pub type Move = [Register; 2];
pub type Moves = Few<Move, 4>;

/// One case of a switch.
#[derive(Clone, Copy)]
pub struct Case {
    /// The key that selects this case. Only a switch on keys uses it.
    pub key: Cell,
    pub target: Address,
}

/// A position in [`Code::cases`].
pub type CaseId = u32;

/// A hash function that gives each key of one switch a slot of its own.
#[derive(Clone, Copy, Debug)]
pub struct PerfectHash {
    factor: u64,
    shift: u8,
}

impl PerfectHash {
    /// Tries a few functions for these distinct keys, those with the fewest slots first. It is meant for so few
    /// keys that one of them nearly always fits.
    pub fn find(keys: &[Cell]) -> Option<Self> {
        let fewest = keys.len().next_power_of_two().ilog2().max(1) as u8;
        let mut random = fastrand::Rng::with_seed(0);
        let shifts = (fewest..=u64::BITS.ilog2() as u8).flat_map(|bits| [64 - bits; 32]);
        shifts.map(|shift| Self { factor: random.u64(..) | 1, shift }).find(|hash| {
            let taken = keys.iter().fold(0_u64, |taken, &key| taken | 1 << hash.slot(key));
            taken.count_ones() as usize == keys.len()
        })
    }

    pub fn slots(self) -> usize {
        1 << (64 - self.shift)
    }

    #[inline(always)]
    pub fn slot(self, key: Cell) -> usize {
        (key.hash_by(self.factor) >> self.shift) as usize
    }
}

/// A term that an instruction builds.
pub struct Template {
    /// Its place in [`Code::parts`].
    pub parts: Range<u32>,
    /// The address that follows all the code that matches the term.
    pub then: Address,
}

/// A position in [`Code::templates`].
pub type TemplateId = u32;

/// A test instruction jumps to its `otherwise` if the test does not hold.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Jumps by the key of a term. The case of a key is at its slot, counted from `cases`. The case before those
    /// takes any key that has no case of its own.
    SwitchOnKey {
        place: Place,
        hash: PerfectHash,
        cases: CaseId,
    },
    /// As `SwitchOnKey`, for many keys. They are looked up in a table of [`Code::hashed`].
    SwitchOnHash {
        place: Place,
        other: CaseId,
        table: u32,
    },
    /// Jumps by the [`Tag`](super::memory::Tag) of a term.
    SwitchOnTag {
        place: Place,
        cases: CaseId,
    },
    /// Jumps by the [`Relation`](super::memory::Relation) of two terms.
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
    /// Combines one case of a switch with the `GetPair` or `GetVariables` that starts the case's clause. If
    /// the term has this header, it loads the two arguments and jumps to `then`.
    Unpack {
        term: Register,
        header: Cell,
        parts: [Register; 2],
        then: Address,
        otherwise: Address,
    },
    /// Leaves the choice of clauses to the database, as for a dynamic procedure.
    Search(ProcedureId),
    /// The target of a case that has no code yet. It emits the code for the node with this number.
    Select(u32),
    /// This and the next two instructions each run one clause of a chain. `TryClause` and `RetryClause`
    /// leave the next instruction as the alternative. `TrustClause` runs the last clause, and leaves
    /// none.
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
    /// Interprets a clause that the compiler has declined.
    Interpret(ClauseId),

    GetValue(Register, Register),
    GetConstant(Register, Cell),
    /// Starts to unify a term with a structure. If the term has this header, its arguments are loaded into
    /// `parts`, and the instructions that follow match those. If the term is a variable, it is bound to the
    /// whole template at once, and those instructions are skipped.
    GetStructure {
        term: Register,
        header: Cell,
        parts: Registers,
        template: TemplateId,
    },
    /// `GetStructure` for one or two arguments. A single argument is followed by a register that nothing reads.
    GetPair {
        term: Register,
        header: Cell,
        parts: [Register; 2],
        template: TemplateId,
    },
    /// Unifies a term with a structure of two new variables. Most work on lists is this instruction or the next.
    GetVariables(Register, Cell, [Register; 2]),
    /// Unifies a term with a structure of the term in a register and a new variable.
    GetValueAndVariable(Register, Cell, [Register; 2]),
    PutStructure(Register, TemplateId),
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
        passing: Passing,
        term: Register,
        otherwise: Address,
    },
    /// Jumps to `then` if the shortcut succeeds. If it declines, the code that follows calls the built-in.
    Shortcut {
        call: Shortcut,
        then: Address,
    },

    /// Pushes a frame that returns to a `Resume`.
    Save {
        saved: Saved,
        resume: Address,
    },
    /// The place that a call returns to. It lists the registers that `Proceed` loads from the frame.
    /// `prunes` is true if a cut follows the call, and `fails` if the rest of the body ends in `fail`.
    Resume {
        saved: Saved,
        prunes: bool,
        fails: bool,
    },
    /// Makes the last moves of arguments to their registers, and jumps to a procedure.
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
    /// Stores in the register the level that the clause's cuts go back to.
    ClauseLevel(Register),
    /// Stores in the register the level below the choice point that was just pushed.
    TryLevel(Register),
    /// Cuts back to a stored level. If `is_procedural` is true, it also does what `AtProcedural` does.
    Cut {
        level: Register,
        is_procedural: bool,
    },
    /// As `Cut`, before the clause's first call, where no stored level is needed.
    Commit {
        is_procedural: bool,
    },
    /// Jumps to the address if the run uses no tables. With tables, a negation needs the slower code that
    /// follows.
    UnlessTabling(Address),
    /// Reports that a negation flounders, unless the register holds a ground term.
    NeedGround(Register),
    /// Records the current goal, so that an error inside the library is reported at that goal.
    At,
    /// As `At`, for a procedural construct.
    AtProcedural,

    System(System),
}

/// Instructions that belong to the machine, and to no clause. Most of them are the return address of one
/// kind of frame, and their comments say what that frame holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// Interprets the goal in the first register. Its cuts go back to the level in the second register.
    Interpret,
    /// Calls the machine's `callee`. Before that it pauses, if a pause is due.
    Enter,
    /// The query has a solution.
    Solution,
    /// The query has no more solutions.
    Exhausted,
    /// The frame holds the rest of an interpreted conjunction, and the level of its cuts.
    Conjunction,
    /// The frame holds the level from before a condition, the then branch, and the level of that branch's
    /// cuts.
    Then,
    /// As `Then`, for `*->`.
    SoftThen,
    /// The goal of a negation has been proved. The frame holds the level from before the negation.
    Refute,
    /// The frame holds a variable that is bound when the goal leaves `catch/3`, then the catcher and the
    /// recovery goal.
    LeaveCatch,
    /// The frame holds a table and the template of its answers.
    Answer,
    /// The frame holds a table, a level, and the row that results from combining two answers.
    Aggregate,
    /// The frame holds the state that the search for loops had before a watched call, and the sample that
    /// it took of that call.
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

// A large program has millions of instructions.
const _: () = assert!(size_of::<Instruction>() <= 24);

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
    /// A goal of this clause, as a term over the clause's variables.
    Goal(ClauseId, Term),
    /// A place in the query, in a directive, or in a clause that is interpreted.
    Text(Span),
}

/// The code of all clauses that have been compiled. It only grows.
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub cases: Vec<Case>,
    pub hashed: Vec<FxHashMap<Cell, CaseId>>,
    pub templates: Vec<Template>,
    pub parts: Vec<Part>,
    registers: Vec<Register>,
    /// The address at which the code of each goal starts, ascending. Code of the library has no site.
    sites: Vec<(Address, Option<Site>)>,
    /// The end of each head and each goal that may bind a variable or clean up, ascending, with the registers that are in use there.
    /// See `machine/waking`.
    wake_points: Vec<(Address, Registers)>,
}

impl Default for Code {
    fn default() -> Self {
        let fixed = [Instruction::Fail, Instruction::Proceed];
        let instructions = fixed.into_iter().chain(SYSTEM.map(Instruction::System)).collect();
        let (cases, hashed, templates, parts, registers, wake_points) = Default::default();
        Self { instructions, cases, hashed, templates, parts, registers, sites: vec![(0, None)], wake_points }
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

    /// The parts of a template, and the address that follows the code that matches it.
    #[inline(always)]
    pub fn template(&self, id: TemplateId) -> (&[Part], Address) {
        let Template { ref parts, then } = self.templates[id as usize];
        (&self.parts[parts.start as usize..parts.end as usize], then)
    }

    pub fn start_site(&mut self, site: Option<Site>) {
        if self.sites.last().is_none_or(|&(_, last)| last != site) {
            self.sites.push((self.end(), site));
        }
    }

    pub fn site(&self, address: Address) -> Option<Site> {
        self.sites[self.sites.partition_point(|&(start, _)| start <= address) - 1].1
    }

    /// Makes the next instruction a wake point, unless it already is a wake point.
    pub fn add_wake_point(&mut self, live: Vec<Register>) {
        if self.wake_points.last().is_none_or(|&(last, _)| last != self.end()) {
            let live = self.add_registers(live);
            self.wake_points.push((self.end(), live));
        }
    }

    fn wake_point_from(&self, address: Address) -> Option<(Address, Registers)> {
        let is_compiled = address >= System::Interpret.address() + SYSTEM.len() as Address;
        let index = self.wake_points.partition_point(|&(point, _)| point < address);
        self.wake_points.get(index).copied().filter(|_| is_compiled)
    }

    /// The first wake point from an address on, if that is an address of compiled code.
    pub fn next_wake_point(&self, address: Address) -> Option<Address> {
        self.wake_point_from(address).map(|(point, _)| point)
    }

    /// The registers that are in use at a wake point. Outside compiled code there are none.
    pub fn live_at(&self, point: Address) -> &[Register] {
        self.wake_point_from(point).map_or(&[], |(_, live)| self.registers(live))
    }

    /// Drops the code from an address on.
    pub fn truncate(&mut self, address: Address) {
        self.instructions.truncate(address as usize);
        self.wake_points.truncate(self.wake_points.partition_point(|&(point, _)| point < address));
        self.sites.truncate(self.sites.partition_point(|&(start, _)| start < address));
    }

    pub fn bytes(&self) -> usize {
        // Each case is counted twice, because it may also be in a hash table.
        let switches = 2 * size_of_val(&*self.cases);
        switches
            + size_of_val(&*self.instructions)
            + size_of_val(&*self.templates)
            + size_of_val(&*self.parts)
            + size_of_val(&*self.registers)
            + size_of_val(&*self.sites)
            + size_of_val(&*self.wake_points)
    }
}
