//! The state of a run, and how it is driven: start a goal, then take one [`Event`] after another.
//!
//! | file | job |
//! |---|---|
//! | `processor` | the inner loop, over the common cases of the instructions |
//! | `execute` | the outer loop, over all that it leaves |
//! | `choices` | the stack of choice points |
//! | `resolve` | calls: the choice of clauses, and backtracking |
//! | `link` | what a name stands for: the program's predicate, the library's, or nothing |
//! | `control` | goals that are terms: `call/N`, negation, `catch/3` and `throw/1` |
//! | `negation` | the negations of the query and of interpreted clauses, which may flounder |
//! | `waking` | runs the goals that a binding has woken |
//! | `guards` | the cleanup of a goal that has ended |
//! | `inferences` | the count of calls that a program can read |
//! | `findings`, `watch` | what a run notices on the way: warnings, and calls that repeat |

pub mod choices;
pub mod control;
mod execute;
pub mod findings;
pub mod guards;
pub mod inferences;
mod link;
pub mod negation;
mod processor;
pub mod resolve;
pub mod waking;
pub mod watch;

use self::choices::{Alternative, Choices};
use self::findings::{Findings, Mode};
use self::watch::Watch;
use super::builtins::World;
use super::code::{Address, Code, FAIL, Register, Site, System};
use super::compile::selection::Selection;
use super::database::{Database, Namespace, ProcedureId};
use super::error::{Raised, Stop};
use super::memory::collect::Collection;
use super::memory::{Cell, Memory};
use super::tabling::trial::Trial;
use super::tabling::{self, Delays, Tables};
use crate::limit::Limit;
use crate::options::Limits;
use crate::program::{ClauseId, Indicator, Program};
use crate::syntax::{Printer, Span, Style};
use crate::term::{Term, Terms, atom};

/// The most steps between two pauses.
const PAUSE_EVERY: u64 = 1 << 13;
/// The heap may grow by this many cells between two collections, even if few cells are live.
const NURSERY: u32 = 1 << 15;
const REGISTERS: usize = Register::MAX as usize + 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The goal has an answer. If the run continues, it looks for the next solution.
    Solution,
    /// The goal has no more solutions, and is closed.
    Exhausted,
    Pause,
}

/// A goal that has been started. It is identified by the height of its choice point.
#[derive(Clone, Copy, Debug)]
pub struct Started(pub usize);

/// What a cut goes back to.
#[derive(Clone, Copy)]
pub struct Level {
    pub height: usize,
    /// The delayed literals at the time when the level was taken. A cut must not commit to a solution that has
    /// gained more.
    pub delays: Delays,
}

impl Level {
    #[inline]
    pub fn to_cell(self) -> Cell {
        Cell::integer(i64::from(self.delays.0) << 30 | self.height as i64).unwrap_or(Cell::NIL)
    }

    #[inline]
    pub fn of(cell: Cell) -> Self {
        let bits = cell.as_integer().unwrap_or_default();
        Self { height: (bits & ((1 << 30) - 1)) as usize, delays: Delays((bits >> 30) as u32) }
    }
}

/// The goal at which a fault is reported.
#[derive(Clone, Copy)]
enum Blame {
    Code(Address),
    Text(Span),
}

pub struct Machine<'p> {
    pub program: &'p Program,
    pub memory: Memory,
    pub code: Code,
    pub selection: Selection,
    pub database: Database,
    pub choices: Choices,
    pub tables: Tables,
    pub world: World,
    pub findings: Findings,
    pub watch: Watch,
    pub registers: Box<[Cell; REGISTERS]>,
    /// The frame to return to.
    pub continuation: Cell,
    /// The delayed literals that the current branch assumes.
    pub delays: Delays,
    /// If set, code outside the machine holds terms and clauses, so none of them may be freed or moved.
    pub is_pinned: bool,
    /// If this is set, the goals of `freeze/2` and `when/2` that the last binding of a started goal wakes are put here,
    /// for the caller to run.
    pub handed_over: Option<Vec<Cell>>,
    pub trial: Option<Box<Trial>>,
    /// The place of the latest query, and the names of its variables, for messages.
    pub query_names: Option<(Span, Vec<Term>)>,
    /// The number of inferences, if they are being counted.
    pub inferences: Option<u64>,
    /// An inference beyond this count throws, for `call_with_inference_limit/3`.
    pub inference_limit: i64,
    /// The predicates that are tabled to mend a loop.
    mended: Vec<Indicator>,
    /// The address at which the run continues.
    address: Address,
    /// The procedure that is about to be entered.
    callee: Option<ProcedureId>,
    /// The height of the choice stack when the present clause was chosen.
    clause_height: usize,
    blame: Blame,
    next_pause: u64,
    next_collection: u32,
    /// The files of the library that have been read.
    loaded: Vec<usize>,
    /// A dynamic predicate has only those clauses of the text whose ids are below this number.
    horizon: u32,
    /// The procedures that still have clauses beyond the horizon, each with those clauses.
    unread: Vec<(ProcedureId, &'p [ClauseId])>,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, limits: Limits, mode: Mode) -> Self {
        let registers = vec![Cell::NIL; REGISTERS].try_into().expect("the length is right");
        Self {
            program,
            memory: Memory::new(limits),
            code: Code::default(),
            selection: Selection::default(),
            database: Database::default(),
            choices: Choices::default(),
            tables: Tables::new(mode == Mode::WellFounded || program.has_tables()),
            world: World::new(program),
            findings: Findings::new(mode),
            watch: Watch::default(),
            registers,
            continuation: Cell::NIL,
            delays: Delays::NONE,
            is_pinned: false,
            handed_over: None,
            trial: None,
            query_names: program.query.as_ref().map(|query| (query.span, query.names.to_vec())),
            inferences: program.counts_inferences().then_some(0),
            inference_limit: inferences::NO_LIMIT,
            mended: Vec::new(),
            address: FAIL,
            callee: None,
            clause_height: 0,
            blame: Blame::Text(Span::default()),
            next_pause: 0,
            next_collection: NURSERY,
            loaded: Vec::new(),
            horizon: 0,
            unread: Vec::new(),
        }
    }

    /// Lends the session's terms to the machine while `work` runs. The machine holds them only for that time, so
    /// another evaluator can use the same terms between calls.
    pub fn with_terms<T>(&mut self, terms: &mut Terms, work: impl FnOnce(&mut Self) -> T) -> T {
        std::mem::swap(terms, &mut self.memory.terms);
        let result = work(self);
        std::mem::swap(terms, &mut self.memory.terms);
        result
    }

    pub fn printer(&self, style: Style) -> Printer<'_> {
        Printer::new(&self.memory.terms, &self.world.operators, style)
    }

    /// Lets the run go on until it has taken this many steps in all.
    pub fn allow_steps(&mut self, steps: u64) {
        self.memory.limits.max_steps = steps;
        (self.next_pause, self.memory.alarm) = (0, 0);
    }

    /// Starts a goal on top of any goals that are already running. After each solution, the method `kept` returns
    /// the term `kept`.
    pub fn start(&mut self, goal: Cell, kept: Cell, span: Span) -> Started {
        let started = Started(self.choices.height());
        self.push_choice(Alternative::Base, &[kept]);
        self.continuation = Cell::NIL;
        self.push_frame(System::Solution, &[]);
        self.registers[0] = goal;
        self.callee = Some(self.procedure(Namespace::Library, atom::CALL, 1));
        (self.address, self.blame) = (System::Enter.address(), Blame::Text(span));
        started
    }

    /// As `start`, for a predicate that only the library has. Its file must be loaded.
    pub fn start_in_library(&mut self, name: &str, args: &[Cell], span: Span) -> Started {
        let started = self.start(Cell::NIL, Cell::NIL, span);
        self.address = self.call_library(name, args);
        started
    }

    pub fn kept(&self, started: Started) -> Cell {
        self.choices.saved(started.0)[0]
    }

    /// Continues the latest goal. If this returns a `Stop`, the caller must close the goal, unless the goal is
    /// [suspended](Self::suspend).
    pub fn run(&mut self) -> Result<Event, Stop> {
        // The loop ends because each exception removes a choice point.
        loop {
            match self.execute() {
                Ok(event) => return Ok(event),
                Err(raise) => self.address = control::throw(self, *raise)?,
            }
        }
    }

    /// Continues the latest goal up to its next solution, and returns whether there is one.
    pub fn solve(&mut self) -> Result<bool, Stop> {
        // The loop ends because each pause checks the limits, and stops the run once the steps are spent.
        loop {
            match self.run()? {
                Event::Pause => {}
                event => return Ok(event == Event::Solution),
            }
        }
    }

    /// Stops the run for lack of input, in a built-in that has no arguments. If the run is continued, it calls
    /// that built-in again.
    pub fn suspend(&mut self, builtin: &str, lack: Limit) -> Raised<Address> {
        self.affect(false)?;
        let name = self.memory.terms.atom(builtin);
        let id = self.procedure(Namespace::Library, name, 0);
        self.address = self.call_next(id);
        Err(lack.into())
    }

    /// Gives up a goal that is not exhausted, and undoes its bindings.
    pub fn close(&mut self, started: Started) {
        self.unwind_to(started.0);
        self.choices.pop(&mut self.memory);
        self.address = FAIL;
    }

    /// Restores the state of a choice point, and keeps that choice point. Unfinished tables that were opened after
    /// it are abandoned.
    pub fn unwind_to(&mut self, index: usize) {
        if let Some(table) = self.choices.above(index).find_map(Alternative::table_to_finish) {
            self.tables.abandon_from(table);
        }
        self.choices.cut(&mut self.memory, index + 1);
        (self.continuation, self.delays) = self.choices.latest().0.restore(&mut self.memory);
    }

    #[inline]
    pub fn level(&self) -> Level {
        Level { height: self.choices.height(), delays: self.delays }
    }

    #[inline]
    pub fn push_choice(&mut self, alternative: Alternative, saved: &[Cell]) {
        let room = self.choices.push(
            &mut self.memory,
            alternative,
            (self.continuation, self.delays),
            saved.len() as u32,
        );
        room[..saved.len()].copy_from_slice(saved);
    }

    /// Whether the branch depends on an undefined answer that the program does not know of.
    #[inline]
    pub fn is_uncertain_since(&self, before: Delays) -> bool {
        before != self.delays && !self.tables.residue.is_reported(before, self.delays)
    }

    /// Commits to the choices made since a level. That may make cleanups ready, which must run before the next goal.
    #[inline]
    pub fn cut(&mut self, level: Level) -> Raised<()> {
        if self.is_uncertain_since(level.delays) {
            return Err(tabling::uncertain(self, level.delays));
        }
        if level.height < self.choices.guarded_height {
            guards::before_cut(self, level.height);
        }
        self.choices.cut(&mut self.memory, level.height);
        Ok(())
    }

    /// Cuts back to the level that the top frame holds as its cell number `at`, and then removes that frame as `pop_frame`
    /// does. If cleanups must run first, it keeps the frame and returns `None`; the run then proceeds to it again.
    pub fn cut_and_pop_frame<const N: usize>(&mut self, at: u32) -> Raised<Option<[Cell; N]>> {
        self.cut(Level::of(self.memory.arg(self.continuation, 1 + at)))?;
        Ok((!self.memory.has_woken()).then(|| self.pop_frame()))
    }

    pub fn push_frame(&mut self, kind: System, saved: &[Cell]) {
        let (top, count) = (self.memory.top(), saved.len() as u32);
        let room = self.memory.cells.allocate(2 + count);
        let room = processor::frame(room, top, &mut self.continuation, kind.address(), count);
        room[..saved.len()].copy_from_slice(saved);
    }

    /// The address that a frame returns to.
    #[inline]
    pub fn return_address(&self, frame: Cell) -> Address {
        self.memory.header(frame).name().bits()
    }

    /// Removes the top frame, and returns the `N` cells that it holds.
    pub fn pop_frame<const N: usize>(&mut self) -> [Cell; N] {
        let frame = self.continuation.address();
        self.continuation = self.memory.at(frame + 1);
        std::array::from_fn(|at| self.memory.at(frame + 2 + at as u32))
    }

    /// The goal of the program that is being run.
    pub fn site(&self) -> Site {
        match self.blame {
            Blame::Code(address) => self.code.site(address).unwrap_or(Site::Text(Span::default())),
            Blame::Text(span) => Site::Text(span),
        }
    }

    /// The head of a procedure's first clause in the text. If it has no such clause, the goal that is being run.
    pub fn definition(&self, id: ProcedureId) -> Site {
        let first = self.database[id].predicate.and_then(|own| self.program.predicate(own).clauses.first());
        first.map_or_else(|| self.site(), |&clause| Site::Goal(clause, self.program.clause(clause).head))
    }

    #[inline]
    pub fn reach_procedure(&mut self) -> Raised<()> {
        if self.findings.cares_for_procedures() { self.findings.reach_procedure(self.site()) } else { Ok(()) }
    }

    pub fn bytes(&self) -> usize {
        let stacks = self.memory.bytes() + self.choices.bytes();
        let code = self.code.bytes() + self.selection.bytes();
        stacks + code + self.database.bytes() + self.tables.bytes() + self.world.bytes()
    }

    /// As `bytes`, without the terms, which the machine shares with other evaluators.
    pub fn own_bytes(&self) -> usize {
        self.bytes() - self.memory.terms.bytes()
    }

    /// Frees the room that the stacks had and no longer use.
    pub fn trim(&mut self) {
        self.memory.trim();
        self.choices.trim();
    }

    pub fn check_limits(&self) -> Result<(), Limit> {
        let limits = &self.memory.limits;
        // Addresses, and the heights and delays in a level, have 30 bits.
        let is_full = self.memory.terms.is_full() || self.memory.top() > 1 << 29 || self.tables.is_full();
        if self.memory.steps > limits.max_steps {
            Err(Limit::Steps)
        } else if is_full || self.bytes() as u64 >> 20 >= limits.max_memory.into() {
            Err(Limit::Memory)
        } else {
            Ok(())
        }
    }

    /// Collects garbage if that is due, and checks the limits. Only the first `live` registers are in use.
    #[cold]
    fn pause(&mut self, live: usize) -> Result<(), Limit> {
        if self.memory.top() > self.next_collection && !self.is_pinned {
            self.collect(live);
        }
        if self.check_limits().is_err() {
            self.trim();
            self.check_limits()?;
        }
        self.memory.other_bytes = self.bytes() - self.memory.bytes();
        self.watch.renew_credit(&mut self.database, self.memory.steps);
        self.next_pause =
            (self.memory.steps + PAUSE_EVERY).min(self.memory.limits.max_steps.saturating_add(1));
        self.memory.alarm = self.next_pause;
        Ok(())
    }

    fn collect(&mut self, live: usize) {
        let mut collection = Collection::start(&self.memory);
        let (registers, continuation) = (&mut self.registers[..live], &mut self.continuation);
        let globals = &mut self.world.globals;
        for root in
            self.choices.roots().chain(&mut *registers).chain([&mut *continuation]).chain(globals.roots())
        {
            collection.keep(&self.memory, *root);
        }
        collection.slide(&mut self.memory, self.choices.marks());
        for root in self.choices.roots().chain(registers).chain([continuation]).chain(globals.roots()) {
            *root = collection.moved(*root);
        }
        // The cost of a collection is proportional to the live data, so the next collection waits until a multiple
        // of that amount has been allocated. Near the memory limit it comes sooner, but never so soon that the run
        // only collects.
        let work = self.memory.top() as u64 + self.choices.height() as u64;
        let room = self.memory.free_cells() / 3 * 2;
        let growth = (work * if work < 1 << 18 { 8 } else { 2 }).max(NURSERY.into()).min(room.max(work / 2));
        self.memory.steps += work / 8;
        self.next_collection = self.memory.top().saturating_add(growth as u32);
    }
}
