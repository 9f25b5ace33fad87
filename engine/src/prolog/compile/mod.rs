//! Compiles a clause to [`Instruction`]s.
//!
//! This file compiles control constructs and calls. `terms` and `structures` compile the matching and
//! building of terms, and `inline` compiles the built-ins that have instructions of their own. `variables` tracks
//! which register holds which variable. The compiler *declines* a clause that is too unusual or too
//! large, and the machine interprets such a clause.
//!
//! `selection` emits the code that chooses among a procedure's clauses. It uses their `demands`.

mod demands;
mod inline;
pub mod selection;
mod structures;
mod terms;
mod variables;

use self::variables::{ARGUMENTS, Variable, Variables};
use super::code::{Address, FAIL, Instruction, Move, Moves, Register, Saved, Site};
use super::database::{Namespace, ProcedureId};
use super::machine::Machine;
use super::machine::findings::Mode;
use crate::program::ClauseId;
use crate::term::{Term, Terms, atom};

/// Control constructs and arithmetic are compiled by recursion, so their nesting is capped.
const DEEPEST: u32 = 48;

/// Compiles a clause. Returns the address of its code, or `None` if the clause must be interpreted.
pub fn clause(machine: &mut Machine, head: Term, body: Term, source: Option<ClauseId>) -> Option<Address> {
    let start = machine.code.end();
    if body == atom::TRUE && terms::flat_fact(&mut machine.code, &machine.memory.terms, head) {
        return Some(start);
    }
    let variables = Variables::new(&machine.memory.terms, head, body);
    let mut compiler =
        Compiler { machine, source, variables, level: None, neck_cuts: 0, is_in_test: false, depth: 0 };
    let compiled = compiler.clause(head, body);
    if compiled.is_none() {
        machine.code.truncate(start);
    }
    compiled.map(|()| start)
}

/// The state while one clause is compiled. A method returns `None` to decline the clause, which is then
/// interpreted.
struct Compiler<'c, 'p> {
    machine: &'c mut Machine<'p>,
    /// The program's clause that is being compiled, or `None` for a clause of the library.
    source: Option<ClauseId>,
    variables: Variables,
    /// The hidden variable that holds the level to which the clause's cuts go back, if a cut needs it.
    level: Option<Variable>,
    /// The number of cuts that are still to be compiled before the first call or control construct.
    neck_cuts: usize,
    /// The goal is in the condition of an if-then-else that is made of built-ins. `\+` does not flounder there.
    is_in_test: bool,
    depth: u32,
}

/// The position of a goal in its clause.
#[derive(Clone, Copy)]
struct Position {
    /// No goal of the clause follows this one.
    is_last: bool,
    /// A later goal of the clause discards or collects this goal's solutions.
    is_pruned: bool,
    /// The goals that follow it end in `fail`.
    is_before_fail: bool,
    is_in_condition: bool,
}

/// The operands of nested binary operators, from left to right.
fn operands(terms: &Terms, term: Term, is_joint: impl Fn(Term) -> bool) -> Vec<Term> {
    let (mut operands, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        match terms.parts(term) {
            (name, &[left, right]) if is_joint(name) => pending.extend([right, left]),
            _ => operands.push(term),
        }
    }
    operands
}

/// The first goal of a body, and the rest.
pub fn first_goal(terms: &Terms, body: Term) -> (Term, Term) {
    if let (atom::COMMA, &[first, rest]) = terms.parts(body) { (first, rest) } else { (body, atom::TRUE) }
}

fn conjuncts(terms: &Terms, goal: Term) -> Vec<Term> {
    operands(terms, goal, |name| name == atom::COMMA)
}

/// The goals that are left when `,`, `;` and `->` are taken apart.
fn leaves(terms: &Terms, goal: Term) -> Vec<Term> {
    operands(terms, goal, |name| matches!(name, atom::COMMA | atom::OR | atom::ARROW))
}

impl Compiler<'_, '_> {
    fn terms(&self) -> &Terms {
        &self.machine.memory.terms
    }

    fn emit(&mut self, instruction: Instruction) -> Address {
        self.machine.code.emit(instruction)
    }

    /// Sets the jump target of the instruction at `address` to the next instruction that is emitted.
    fn land(&mut self, address: Address) {
        use Instruction::*;
        let end = self.machine.code.end();
        match &mut self.machine.code.instructions[address as usize] {
            Jump(target)
            | UnlessTabling(target)
            | Shortcut { then: target, .. }
            | Save { resume: target, .. }
            | Try { otherwise: target, .. }
            | Differ { otherwise: target, .. }
            | Type { otherwise: target, .. } => *target = end,
            Compare { otherwise, .. } | CompareInteger { otherwise, .. } | Order { otherwise, .. } => {
                *otherwise = end
            }
            other => unreachable!("{other:?} leads nowhere"),
        }
    }

    fn start_site(&mut self, goal: Term) {
        self.machine.code.start_site(self.source.map(|clause| Site::Goal(clause, goal)));
    }

    /// Compiles a head or a goal that may bind a variable, and records a wake point after it.
    fn binding(&mut self, compile: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let start = self.machine.code.end();
        compile(self)?;
        if self.machine.code.end() > start {
            self.machine.code.add_wake_point(self.variables.live());
        }
        self.variables.check_effort()
    }

    fn notes_procedures(&self) -> bool {
        self.source.is_some() && self.machine.findings.mode != Mode::Prolog
    }

    fn mark_procedural(&mut self) {
        if self.notes_procedures() {
            self.emit(Instruction::AtProcedural);
        }
    }

    fn clause(&mut self, head: Term, body: Term) -> Option<()> {
        self.start_site(head);
        let goals = leaves(self.terms(), body);
        let is_call =
            |&&goal: &&Term| !self.is_inline(goal) && self.shortcut_of(goal).is_none() && goal != atom::CUT;
        if let Some(&first) = goals.iter().find(is_call) {
            self.variables.prefer_arguments_of(&self.machine.memory.terms, first);
        }
        self.binding(|compiler| compiler.head(head))?;
        let outermost = conjuncts(self.terms(), body);
        let neck = outermost.into_iter().take_while(|&goal| goal == atom::CUT || self.is_inline(goal));
        self.neck_cuts = neck.filter(|&goal| goal == atom::CUT).count();
        let cuts = goals.iter().filter(|&&goal| goal == atom::CUT).count() - self.neck_cuts;
        if cuts > 0 {
            let (level, register) = self.variables.add_hidden(cuts as u32)?;
            self.level = Some(level);
            self.emit(Instruction::ClauseLevel(register));
        }
        self.conjunction(
            body,
            Position { is_last: true, is_pruned: false, is_before_fail: false, is_in_condition: false },
        )
    }

    fn conjunction(&mut self, goal: Term, position: Position) -> Option<()> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= DEEPEST)?;
        let goals = conjuncts(self.terms(), goal);
        let prunes = |&goal: &Term| {
            let is_pruner = |goal| {
                matches!(self.terms().parts(goal), (atom::CUT, []) | (atom::COLLECT | atom::RESUME, _))
            };
            leaves(self.terms(), goal).into_iter().any(is_pruner)
        };
        let last_pruner = goals.iter().rposition(prunes).unwrap_or(0);
        let is_before_fail = position.is_before_fail || goals.last() == Some(&atom::FAIL);
        for (index, &goal) in goals.iter().enumerate() {
            let is_last = position.is_last && index + 1 == goals.len();
            self.goal(
                goal,
                Position {
                    is_last,
                    is_pruned: position.is_pruned || index < last_pruner,
                    is_before_fail,
                    ..position
                },
            )?;
        }
        self.depth -= 1;
        Some(())
    }

    fn goal(&mut self, goal: Term, position: Position) -> Option<()> {
        self.start_site(goal);
        match self.terms().parts(goal) {
            (atom::OR | atom::ARROW, [_, _]) => return self.branches(goal, position),
            (atom::SOFT_ARROW, [_, _]) => return None,
            (atom::NOT | atom::NOT_WORD | atom::TNOT, &[negated]) => {
                self.negation(goal, negated, position)?
            }
            (atom::CUT, []) if self.neck_cuts > 0 => {
                self.neck_cuts -= 1;
                self.emit(Instruction::Commit { is_procedural: self.notes_procedures() });
            }
            (atom::CUT, []) => {
                let level = self.variables.take(self.level.filter(|_| !position.is_in_condition)?);
                self.cut(level, self.notes_procedures());
            }
            _ if self.is_inline(goal) => self.inline(goal)?,
            _ => match self.shortcut_of(goal) {
                Some(kind) => self.binding(|compiler| compiler.shortcut(kind, goal, position))?,
                None => {
                    let marked = self.marked(goal);
                    if marked != goal {
                        self.variables.expect(&self.machine.memory.terms, marked);
                        self.variables.forget(&self.machine.memory.terms, goal);
                    }
                    return self.call(marked, position);
                }
            },
        }
        if position.is_last {
            self.emit(Instruction::Proceed);
        }
        Some(())
    }

    /// Emits a cut, and records a wake point after it for the cleanups that it may bring about.
    fn cut(&mut self, level: Register, is_procedural: bool) {
        self.emit(Instruction::Cut { level, is_procedural });
        self.machine.code.add_wake_point(self.variables.live());
    }

    /// Creates the variables that first occur inside a construct and are needed after it. They must exist
    /// before the construct, because only some of its branches may mention them.
    fn introduce_outliving(&mut self, construct: Term) -> Option<()> {
        for variable in self.variables.outliving(self.terms(), construct) {
            let register = self.variables.set(variable, false)?;
            self.emit(Instruction::PutVariable(register));
        }
        Some(())
    }

    /// Compiles a disjunction. Any of its branches may have a condition.
    fn branches(&mut self, goal: Term, position: Position) -> Option<()> {
        self.introduce_outliving(goal)?;
        let (before, mut exits, mut rest) = (self.variables.state(), Vec::new(), goal);
        // The loop ends, because each round moves to a subterm.
        loop {
            let branch = match self.terms().parts(rest) {
                (atom::OR, &[left, right]) => {
                    rest = right;
                    left
                }
                (atom::ARROW, [_, _]) => std::mem::replace(&mut rest, atom::FAIL),
                _ => break,
            };
            self.start_site(goal);
            let alternative = match self.terms().parts(branch) {
                (atom::ARROW, &[condition, then]) => {
                    let alternative = self.condition(goal, condition, true)?;
                    self.conjunction(then, position)?;
                    alternative
                }
                (atom::SOFT_ARROW, [_, _]) => return None,
                _ => {
                    let alternative = vec![self.try_else()];
                    self.conjunction(branch, position)?;
                    alternative
                }
            };
            if !position.is_last {
                exits.push(self.emit(Instruction::Jump(FAIL)));
            }
            self.otherwise(&alternative);
            self.variables.restore(&before)?;
        }
        self.conjunction(rest, position)?;
        exits.into_iter().for_each(|exit| self.land(exit));
        self.variables.restore(&before)
    }

    fn try_else(&mut self) -> Address {
        let live = self.variables.live();
        let saved = self.machine.code.add_registers(live);
        self.emit(Instruction::Try { otherwise: FAIL, saved })
    }

    /// Starts the code of an alternative. `alternative` holds the addresses of the `Try`, or of the
    /// tests, that jump to it.
    fn otherwise(&mut self, alternative: &[Address]) {
        for &address in alternative {
            self.land(address);
            if let Instruction::Try { saved, .. } = self.machine.code.instructions[address as usize] {
                self.emit(Instruction::Retry(saved));
            }
        }
    }

    /// Compiles the condition of an if-then-else, or the goal of a negation, and commits to its first
    /// solution. Returns the addresses of the instructions that jump to the alternative if there is no
    /// solution. A condition that has only tests needs no choice point.
    fn condition(&mut self, construct: Term, condition: Term, is_arrow: bool) -> Option<Vec<Address>> {
        let goals = conjuncts(self.terms(), condition);
        if goals.iter().all(|&goal| self.is_test(goal)) {
            return goals.into_iter().map(|goal| self.test(goal)).collect();
        }
        let was_in_test = self.is_in_test;
        if is_arrow && self.machine.program.calls_program(self.terms(), condition) {
            self.mark_procedural();
        } else {
            self.is_in_test |= is_arrow;
        }
        let alternative = self.try_else();
        let (level, register) = self.variables.add_hidden(1)?;
        self.emit(Instruction::TryLevel(register));
        self.conjunction(
            condition,
            Position { is_last: false, is_pruned: true, is_before_fail: false, is_in_condition: true },
        )?;
        self.is_in_test = was_in_test;
        self.start_site(construct);
        self.variables.take(level);
        self.cut(register, false);
        Some(vec![alternative])
    }

    fn negation(&mut self, goal: Term, negated: Term, position: Position) -> Option<()> {
        self.introduce_outliving(negated)?;
        let before = self.variables.state();
        let mut exit = None;
        if self.source.is_some() && !self.is_in_test {
            for register in self.shared_registers(goal)? {
                self.emit(Instruction::NeedGround(register));
            }
            if self.machine.program.calls_program(self.terms(), negated) {
                let plain = self.emit(Instruction::UnlessTabling(FAIL));
                let state = self.variables.state();
                let marked = self.marked(negated);
                self.variables.expect(&self.machine.memory.terms, marked);
                let call = self.machine.memory.terms.compound(atom::REFUTE, &[marked]);
                self.call(call, Position { is_last: false, ..position })?;
                exit = Some(self.emit(Instruction::Jump(FAIL)));
                self.land(plain);
                self.variables.restore(&state)?;
            }
        }
        let alternative = self.condition(goal, negated, false)?;
        self.emit(Instruction::Fail);
        self.otherwise(&alternative);
        exit.into_iter().for_each(|exit| self.land(exit));
        self.variables.restore(&before)
    }

    /// The registers of a negation's shared variables, each of which is made if it has no value yet.
    /// There are none if the run does not look for floundering.
    fn shared_registers(&mut self, negation: Term) -> Option<Vec<Register>> {
        let program = self.machine.program;
        let negation =
            self.checked_clause().and_then(|clause| program.negations.of_goal(Some(clause), negation));
        let mut registers = Vec::new();
        for variable in negation.iter().flat_map(|negation| &negation.shared).copied().map(Variable) {
            if self.variables.home(variable).is_none() {
                let register = self.variables.set(variable, false)?;
                self.emit(Instruction::PutVariable(register));
            }
            registers.push(self.variables.home(variable)?);
        }
        Some(registers)
    }

    /// The clause that is being compiled, if its negations are checked for floundering.
    fn checked_clause(&self) -> Option<ClauseId> {
        self.source.filter(|_| self.machine.findings.cares_for_floundering())
    }

    /// The form in which a goal is handed to the interpreter, with its negations marked.
    fn marked(&self, goal: Term) -> Term {
        self.checked_clause().map_or(goal, |clause| self.machine.program.negations.marked(Some(clause), goal))
    }

    /// The procedure that a goal calls, and its arguments.
    fn callee(&mut self, goal: Term) -> Option<(ProcedureId, Vec<Term>)> {
        let (name, args) = match self.terms().parts(goal) {
            (atom::COLON, [_, _]) => (atom::CALL, vec![goal]),
            (name, args) if self.terms().is_callable(goal) => (name, args.to_vec()),
            _ => (atom::CALL, vec![goal]),
        };
        let namespace = if self.source.is_none() || name == atom::REFUTE {
            Namespace::Library
        } else {
            Namespace::Program
        };
        let arity = Some(args.len() as u32).filter(|&arity| arity <= ARGUMENTS.into())?;
        Some((self.machine.procedure(namespace, name, arity), args))
    }

    fn call(&mut self, goal: Term, position: Position) -> Option<()> {
        let (id, args) = self.callee(goal)?;
        let moves = self.arguments(&args)?;
        self.transfer(id, &moves, position)
    }

    /// Emits a call whose arguments have been built. `moves` bring them to their registers.
    fn transfer(&mut self, id: ProcedureId, moves: &[Move], position: Position) -> Option<()> {
        let procedure = &self.machine.database[id];
        let is_plain = procedure.predicate.is_some_and(|id| self.machine.program.predicate(id).is_plain());
        if procedure.is_procedural && self.source.is_some() {
            self.emit(Instruction::AtProcedural);
        } else if !is_plain && self.source.is_some() {
            self.emit(Instruction::At);
        }
        let live = if position.is_last { Vec::new() } else { self.variables.live() };
        let frames =
            live.chunks(Saved::MOST).chain((live.is_empty() && !position.is_last).then_some(&[][..]));
        let saves: Vec<(Address, Saved)> = frames
            .map(Saved::new)
            .map(|saved| (self.emit(Instruction::Save { saved, resume: FAIL }), saved))
            .collect();
        let (early, late) = moves.split_at(moves.len().saturating_sub(Moves::MOST));
        early.iter().for_each(|&[to, from]| _ = self.emit(Instruction::Move { to, from }));
        self.emit(Instruction::Call { procedure: id, moves: Moves::new(late) });
        for (index, &(save, saved)) in saves.iter().enumerate().rev() {
            self.land(save);
            self.emit(Instruction::Resume {
                saved,
                prunes: position.is_pruned,
                fails: position.is_before_fail,
            });
            if index > 0 {
                self.emit(Instruction::Proceed);
            }
        }
        self.variables.check_effort()
    }
}
