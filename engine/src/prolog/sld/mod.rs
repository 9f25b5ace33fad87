//! Prolog's search, one step at a time, with every goal visible.
//!
//! The machine's compiled code keeps no goals, so trees and explanations come from this interpreter.
//! It does resolution and control itself, on the machine's memory, and leaves each goal of the
//! library and each tabled one to the machine. An [`Observer`] is told of every node of the SLD tree.
//!
//! | file | job |
//! |---|---|
//! | `goals` | the list of goals, and the calls that they come from |
//! | `ways` | what each kind of goal does |
//! | `grammar` | the parts of a grammar that goals stand for |
//! | `constraints` | constraints, labeling and goals that wait |
//! | `search` | the order in which things happen: children, backtracking, cuts and exceptions |

mod constraints;
mod goals;
mod grammar;
mod search;
mod ways;

pub use constraints::Decision;
pub use goals::{Activation, Goals, Selected};
pub use grammar::Nonterminal;
pub use search::walk;

use super::database::{Entry, Namespace};
pub use super::fd::{Domain, Int};
use super::machine::Machine;
pub use super::memory::Cell;
use super::memory::Numbering;
pub use super::tabling::Delays;
use crate::builtin::{Builtin, TypeTest};
use crate::limit::Limit;
use crate::program::{ClauseId, Program, is_reserved};
use crate::syntax::{Printer, Style};
use crate::term::{Term, Terms, atom};

/// Nodes are numbered by the observer.
pub type NodeId = u32;

/// How a node follows from its parent.
#[derive(Clone, Copy)]
pub enum Step {
    /// A clause resolves the selected atom. The clause's variables start at this address.
    Clause(Activation, u32),
    /// A solution of a built-in or of a predicate of the library.
    Solution,
    /// A constraint is posted.
    Posted,
    /// The goal of `freeze/2` or `when/2` starts to wait.
    Suspended,
    Choice(Decision),
    /// An answer of a table.
    Answer,
    Cut,
    /// A branch of a disjunction. Branches are numbered from 1.
    Branch(usize),
    /// The goal within `call/N`, `catch/3`, `freeze/2` or `when/2` takes its place.
    Unwrapped,
    /// The node is the root of the subsidiary tree of a negation, a condition or `findall/3`.
    Subsidiary,
    /// The negated goal has failed.
    Negation,
    Then,
    Else,
    Collected,
    Caught,
}

/// A child that will never be built.
#[derive(Clone, Copy)]
pub enum Stub {
    Clause(Option<ClauseId>),
    Branch(usize),
    /// Any further solutions of a goal that the machine runs.
    Solutions,
}

/// How a branch ends.
#[derive(Clone, Copy)]
pub enum Ending {
    /// The goal of a subsidiary tree has succeeded.
    Success,
    /// The query has an answer. The fields are the row of the values of its variables, the list of the goals
    /// that still wait, and whether the answer is undefined.
    Answer(Term, Term, bool),
    Failure,
    Thrown,
    /// The selected atom repeats the atom of the given node, and Prolog never gets past it.
    Endless(NodeId),
    /// A limit, an error or `halt` ends the run.
    Stopped,
}

/// How the search reached a node.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub parent: NodeId,
    pub step: Step,
    /// The node whose bindings the new node starts with. That is the parent, or the leaf that proves a condition.
    pub after: NodeId,
    /// The number of edges between the new node and the root.
    pub depth: u32,
    /// How many goals the step has woken. They are the first goals of the new node.
    pub woken: u32,
}

/// Each method is called with the bindings as they are at the node concerned.
pub trait Observer {
    /// An observer that keeps no history forgets every [`Goals`] and [`Activation`] at once, and is not told when the
    /// search has `left` a node. The search then frees the nodes that it does not need again.
    fn keeps_history(&self) -> bool {
        true
    }

    /// Whether the search looks into a grammar body that is the argument of `phrase`. Otherwise it only looks into
    /// a nonterminal, and any other body is one step.
    fn opens_phrases(&self) -> bool {
        false
    }

    /// Whether each choice of a labeling is a step. Otherwise each solution is one.
    fn opens_labeling(&self) -> bool {
        false
    }

    /// Asked after each answer. If it is true, all other branches are pruned.
    fn has_enough(&self) -> bool {
        false
    }

    fn node(&mut self, scene: &mut Scene, arrival: Option<Arrival>, goals: Goals) -> Result<NodeId, Limit>;

    fn leaf(&mut self, scene: &mut Scene, node: NodeId, ending: Ending) -> Result<(), Limit>;

    /// The node `by` has removed a child of `parent`, which is given with its depth.
    fn pruned(
        &mut self,
        scene: &mut Scene,
        parent: (NodeId, u32),
        stub: Stub,
        by: NodeId,
    ) -> Result<(), Limit>;

    /// The subsidiary tree of this node has decided whether the node's selected goal succeeds.
    fn decided(&mut self, _node: NodeId) {}

    /// Called after a search has ended. Returns a tabled atom whose own clauses are to be searched next, if there
    /// is one.
    fn next_to_unfold(&mut self) -> Option<Term> {
        None
    }

    /// A node tests a condition that needs no tree. This is called before the test, and after it with its result.
    fn tests(&mut self, _scene: &mut Scene, _node: NodeId, _condition: Cell, _holds: Option<bool>) {}

    /// The search has tried every branch.
    fn exhausted(&mut self) {}

    fn wrote(&mut self, _node: NodeId, _text: &str) {}

    /// The search has left a node and will not return to it. `has_succeeded` says whether the node's selected goal
    /// had a solution, whatever happened to the later goals.
    fn left(&mut self, _scene: &mut Scene, _node: NodeId, _has_succeeded: bool) -> Result<(), Limit> {
        Ok(())
    }
}

/// What an observer can see.
pub struct Scene<'s, 'p> {
    machine: &'s mut Machine<'p>,
    lists: goals::Lists,
    /// See [`Observer::opens_phrases`].
    opens_phrases: bool,
    /// See [`Observer::opens_labeling`].
    opens_labeling: bool,
    /// The variables of the query, indexed by their numbers.
    pub variables: Vec<Cell>,
}

impl<'p> Scene<'_, 'p> {
    pub fn program(&self) -> &'p Program {
        self.machine.program
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.machine.memory.terms
    }

    pub fn printer(&self, style: Style) -> Printer<'_> {
        Printer {
            max_length: self.machine.memory.limits.max_goal_length as usize,
            ..self.machine.printer(style)
        }
    }

    /// The address that the next variable gets.
    pub fn top(&self) -> u32 {
        self.machine.memory.top()
    }

    pub fn resolve(&self, term: Cell) -> Cell {
        self.machine.memory.resolve(term)
    }

    /// Converts a term to a stored term. Also returns the variable that each variable number in it stands for.
    pub fn export(&mut self, term: Cell) -> Result<(Term, Vec<Cell>), Limit> {
        let mut numbering = Numbering::default();
        Ok((numbering.export(&mut self.machine.memory, term)?, numbering.variables.to_vec()))
    }

    /// As `export`, for a goal that is only going to be printed. The later arms of a long else-if chain are
    /// left out, because the printer would not reach them.
    pub fn export_abridged(&mut self, goal: Cell) -> Result<(Term, Vec<Cell>), Limit> {
        let (memory, mut numbering) = (&mut self.machine.memory, Numbering::default());
        let (mut arms, mut symbols, mut rest) = (Vec::new(), 0, memory.resolve(goal));
        // Each symbol is printed as at least one character.
        while let Some((arm, otherwise)) = memory.pair(rest, atom::OR) {
            if symbols > u64::from(memory.limits.max_goal_length) {
                rest = Cell::constant(atom::FAIL);
                break;
            }
            let arm = numbering.export(memory, arm)?;
            arms.push(arm);
            (symbols, rest) = (symbols + u64::from(memory.terms.size(arm)), otherwise);
        }
        let last = numbering.export(memory, rest)?;
        let chain = arms.iter().rfold(last, |rest, &arm| memory.terms.compound(atom::OR, &[arm, rest]));
        Ok((chain, numbering.variables.to_vec()))
    }

    /// The delayed literals that the current branch assumes. Each undefined answer that the branch takes adds one.
    pub fn delays(&self) -> Delays {
        self.machine.delays
    }

    /// How many side effects have altered what the program does.
    pub fn changes(&self) -> u64 {
        self.machine.watch.changes
    }

    /// Counts work, and checks the limits.
    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.machine.memory.steps += steps as u64;
        self.machine.check_limits()
    }

    /// Whether a goal is `var/1`, `\==/2` or an order of terms, with an argument that is unbound now.
    pub fn tests_bindings(&self, goal: Cell) -> bool {
        let (memory, goal) = (&self.machine.memory, self.resolve(goal));
        let builtin = memory
            .functor(goal)
            .and_then(|(name, arity)| Builtin::named(memory.terms.text(name), arity as usize));
        matches!(builtin, Some(Builtin::Type(TypeTest::Var) | Builtin::Order(_)))
            && memory.args(goal).iter().any(|&argument| memory.resolve(argument).is_reference())
    }

    /// Whether a goal calls a predicate of the program that is not tabled.
    pub fn is_resolved_by_clauses(&mut self, goal: Cell) -> bool {
        let indicator = self
            .machine
            .memory
            .functor(self.resolve(goal))
            .filter(|&indicator| !is_reserved(&self.machine.memory.terms, indicator));
        indicator.map(|indicator| self.machine.loaded_procedure(indicator)).is_some_and(|id| {
            let procedure = &self.machine.database[id];
            procedure.namespace == Namespace::Program && !matches!(procedure.entry, Entry::Tabled)
        })
    }

    /// The selected goal of a node's list, and the list of any node at which that goal is solved.
    pub fn split(&self, goals: Goals) -> Option<(Cell, Goals)> {
        let (goals::Item::Goal(selected), rest) = self.lists.split(goals)? else { return None };
        Some((selected.term, self.lists.past_markers(rest)))
    }

    /// Whether a goal is a cut, a disjunction or an if-then-else.
    pub fn is_control(&self, goal: Cell) -> bool {
        let functor = self.machine.memory.functor(self.resolve(goal));
        matches!(functor, Some((atom::CUT, 0) | (atom::OR | atom::ARROW | atom::SOFT_ARROW, 2)))
    }

    /// The text of a goal. The work is taken from `steps`, and does not count for the search.
    pub fn text_within<'n>(&mut self, steps: &mut u64, goal: Cell, name: impl Fn(Cell) -> &'n str) -> String {
        let before = std::mem::take(&mut self.machine.memory.steps);
        let exported = self.export(goal);
        *steps = steps.saturating_sub(std::mem::replace(&mut self.machine.memory.steps, before));
        let Ok((term, variables)) = exported else { return "…".into() };
        let (printer, mut text) =
            (Printer { priority: 999, ..self.printer(Style::PrologFigure) }, String::new());
        printer.write(term, &mut text, &mut |number, out| out.push_str(name(variables[number as usize])));
        text
    }

    /// The goals of a list that its tree shows, from the selected one on.
    pub fn shown(&self, goals: Goals) -> impl Iterator<Item = Selected> {
        self.lists.shown(goals)
    }

    /// The clause of an activation, if that clause is in the program's text, and its instance `Head :- Body`. For
    /// the query's activation, the instance is the query.
    pub fn clause(&self, activation: Activation) -> (Option<ClauseId>, Cell) {
        self.lists.clause(activation)
    }

    /// The node whose atom an activation resolves. It is `None` for the query's activation.
    pub fn caller(&self, activation: Activation) -> Option<NodeId> {
        self.lists.caller(activation)
    }
}
