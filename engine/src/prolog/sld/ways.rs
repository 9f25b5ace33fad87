//! What each kind of goal does: the children that its node may have.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::goals::{Call, CallId, Goals, Selected};
use super::{NodeId, Scene, Step, Stub, constraints, grammar};
use crate::prolog::database::{self, ClauseRef, Entry, Namespace, ProcedureId, Text};
use crate::prolog::error::Raised;
use crate::prolog::machine::{Machine, Started, control, resolve};
use crate::prolog::memory::{Cell, Record, copy, inspect};
use crate::prolog::waiting;
use crate::term::atom;

/// An atom with more than this many symbols is not compared with its ancestors.
const LARGEST_COMPARED: u32 = 2000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrow {
    Negation,
    Commits,
    Soft,
}

/// A goal that is decided by a subsidiary tree.
pub enum Subsidiary {
    /// A branch that is `None` has no goal to run. If `has_else` is false, there is no else branch at all.
    Condition {
        arrow: Arrow,
        then: Option<Cell>,
        otherwise: Option<Cell>,
        has_else: bool,
        is_proved: bool,
    },
    FindAll {
        template: Cell,
        list: Cell,
        found: Record,
        places: Vec<u32>,
    },
}

/// How the machine gives a goal its children.
#[derive(Clone, Copy)]
pub enum Run {
    /// Each solution of the goal is a child, which this step leads to.
    Whole(Step),
    /// A predicate of the library takes the goal. Each of its solutions describes a child in the variable `result`.
    Unfolded { unfolder: &'static str, result: Cell },
}

/// The children of a node that have not been built yet.
pub enum Ways {
    None,
    Cut,
    /// The clauses whose heads unify, with the next one last.
    Clauses(CallId, SmallVec<[ClauseRef; 4]>),
    /// The machine runs the goal. Once the goal has a solution, the boolean in `started` says whether it may have
    /// another.
    Machine {
        run: Run,
        started: Option<(Started, bool)>,
    },
    /// The branches of a disjunction, and how many have been taken.
    Branches(VecDeque<Cell>, usize),
    /// An if-then-else whose condition is a test, and so needs no tree.
    Test {
        condition: Cell,
        then: Cell,
        otherwise: Option<Cell>,
    },
    Unwrap(Cell),
    /// A call of `catch/3`. `goal` becomes `None` when the goal is started.
    Catch {
        goal: Option<Cell>,
        flag: Cell,
        catcher: Cell,
        recovery: Cell,
    },
    /// A goal that a subsidiary tree decides. The first field becomes `None` when that tree is started.
    Subsidiary(Option<Cell>, Box<Subsidiary>),
}

impl Ways {
    pub const MACHINE: Self = Self::Machine { run: Run::Whole(Step::Solution), started: None };

    /// Whether it is certain that no child is left to build.
    pub fn is_exhausted(&self) -> bool {
        match self {
            Self::None | Self::Machine { started: Some((_, false)), .. } => true,
            Self::Clauses(_, clauses) => clauses.is_empty(),
            Self::Branches(branches, _) => branches.is_empty(),
            _ => false,
        }
    }

    /// Removes the children that have not been built, and returns their stubs. A `catch/3` stays active.
    pub fn prune(&mut self, machine: &Machine) -> Vec<Stub> {
        if matches!(self, Self::Catch { .. }) {
            return Vec::new();
        }
        match std::mem::replace(self, Self::None) {
            Self::Clauses(_, clauses) => {
                clauses.into_iter().rev().map(|clause| Stub::Clause(source(machine, clause))).collect()
            }
            Self::Branches(branches, taken) => {
                (1..=branches.len()).map(|at| Stub::Branch(taken + at)).collect()
            }
            Self::Machine { started: Some((_, true)), .. } => vec![Stub::Solutions],
            _ => Vec::new(),
        }
    }
}

pub fn source(machine: &Machine, clause: ClauseRef) -> Option<crate::program::ClauseId> {
    if let Text::Stored(_, _, source) = machine.database[clause].text { source } else { None }
}

/// Finds the children that the node of a selected goal may have. A malformed goal goes to the machine, which raises
/// the error for it.
pub fn of(scene: &mut Scene, node: NodeId, selected: Selected, rest: Goals, unfolds: bool) -> Raised<Ways> {
    let machine = &mut *scene.machine;
    let goal = machine.memory.unqualified(machine.memory.resolve(selected.term));
    let Some(indicator @ (name, arity)) = machine.memory.functor(goal) else { return Ok(Ways::MACHINE) };
    let args: SmallVec<[Cell; 8]> = (0..arity).map(|at| machine.memory.arg(goal, at)).collect();
    match (name, &args[..]) {
        (atom::CUT, []) => return Ok(Ways::Cut),
        (atom::OR | atom::ARROW | atom::SOFT_ARROW, [_, _]) => return branches(machine, goal),
        _ => {}
    }
    let id = machine.loaded_procedure(indicator);
    Ok(match machine.database[id].entry {
        _ if machine.database[id].namespace == Namespace::Library => {
            match of_library(machine, goal, &args, scene.opens_phrases)? {
                Some(ways) => ways,
                None => constraints::run_of(&mut machine.memory, goal, scene.opens_labeling)?
                    .map_or(Ways::MACHINE, |run| Ways::Machine { run, started: None }),
            }
        }
        Entry::Tabled if !unfolds => Ways::Machine { run: Run::Whole(Step::Answer), started: None },
        Entry::Clauses | Entry::Dynamic | Entry::Tabled => {
            machine.count_inference(id)?;
            clauses(scene, id, node, Selected { term: goal, ..selected }, rest)?
        }
        _ => Ways::MACHINE,
    })
}

fn calls_program(machine: &mut Machine, goal: Cell) -> Raised<bool> {
    let goal = copy::variant(&mut machine.memory, goal)?;
    Ok(machine.program.calls_program(&machine.memory.terms, goal))
}

fn branches(machine: &mut Machine, goal: Cell) -> Raised<Ways> {
    let memory = &machine.memory;
    let arrow = |goal| {
        let soft = || memory.pair(goal, atom::SOFT_ARROW).map(|parts| (Arrow::Soft, parts));
        memory.pair(goal, atom::ARROW).map(|parts| (Arrow::Commits, parts)).or_else(soft)
    };
    let (first, otherwise) =
        memory.pair(goal, atom::OR).map_or((goal, None), |(left, right)| (left, Some(right)));
    let Some((arrow, (condition, then))) = arrow(first) else {
        let (mut branches, mut rest) = (VecDeque::new(), goal);
        // An if-then-else takes all the later branches as its else branch.
        while let Some((left, right)) = memory.pair(rest, atom::OR).filter(|&(left, _)| arrow(left).is_none())
        {
            branches.push_back(left);
            rest = right;
        }
        branches.push_back(rest);
        return Ok(Ways::Branches(branches, 0));
    };
    if arrow == Arrow::Commits && !calls_program(machine, condition)? {
        return Ok(Ways::Test { condition, then, otherwise });
    }
    let has_else = otherwise.is_some();
    Ok(Ways::Subsidiary(
        Some(condition),
        Box::new(Subsidiary::Condition { arrow, then: Some(then), otherwise, has_else, is_proved: false }),
    ))
}

/// The children for a library predicate whose inner goal the tree shows. Returns `None` for any other goal.
fn of_library(machine: &mut Machine, goal: Cell, args: &[Cell], opens_phrases: bool) -> Raised<Option<Ways>> {
    let Some((name, _)) = machine.memory.functor(goal) else { return Ok(None) };
    let condition = |arrow, has_else| Subsidiary::Condition {
        arrow,
        then: None,
        otherwise: None,
        has_else,
        is_proved: false,
    };
    let body = |machine: &mut Machine, goal: Cell| {
        control::to_body(&mut machine.memory, goal).ok().filter(|_| !goal.is_reference())
    };
    let (inner, subsidiary) = match (machine.memory.terms.text(name), args) {
        ("\\+" | "not" | "tnot", &[negated]) => {
            let callee = machine.memory.functor(negated).map(|indicator| machine.loaded_procedure(indicator));
            if callee.is_some_and(|id| matches!(machine.database[id].entry, Entry::Tabled))
                || !calls_program(machine, negated)?
            {
                return Ok(None);
            }
            (negated, condition(Arrow::Negation, true))
        }
        ("forall", &[generator, test]) => {
            let refutation = machine.memory.structure(atom::NOT, &[test]);
            (
                machine.memory.structure(atom::COMMA, &[generator, refutation]),
                condition(Arrow::Negation, true),
            )
        }
        ("once", &[inner]) => (inner, condition(Arrow::Commits, false)),
        ("ignore", &[inner]) => (inner, condition(Arrow::Commits, true)),
        ("findall", &[template, inner, list]) => {
            (inner, Subsidiary::FindAll { template, list, found: Record::default(), places: Vec::new() })
        }
        ("call", &[closure, ref extra @ ..]) => {
            let whole = control::extended(&mut machine.memory, closure, extra).ok();
            return Ok(whole.and_then(|whole| body(machine, whole)).map(Ways::Unwrap));
        }
        ("catch", &[inner, catcher, recovery]) => {
            let goal = body(machine, inner);
            return Ok(goal.map(|_| Ways::Catch {
                goal,
                flag: machine.memory.variable(),
                catcher,
                recovery,
            }));
        }
        ("phrase", &[grammar, list, ref rest @ ..]) => {
            // A nonterminal of the program is called directly. The library handles any other grammar body, unless
            // the observer wants to see into it.
            let list = if opens_phrases { grammar::as_codes(&mut machine.memory, list) } else { list };
            let is_list = |term: Cell| {
                term.is_reference() || term == Cell::NIL || machine.memory.pair(term, atom::CONS).is_some()
            };
            let rest = rest.first().copied().unwrap_or(Cell::NIL);
            if !(is_list(list) && is_list(rest)) {
                return Ok(None);
            }
            let is_direct = machine.memory.functor(grammar).is_some_and(|(name, arity)| {
                machine.program.own((name, arity + 2)).is_some() || opens_phrases && name == atom::CALL
            });
            if !is_direct {
                let opened =
                    opens_phrases.then(|| grammar::opened(&mut machine.memory, grammar, [list, rest]));
                return Ok(opened.flatten().and_then(|opened| body(machine, opened)).map(Ways::Unwrap));
            }
            return Ok(Some(Ways::Unwrap(control::extended(&mut machine.memory, grammar, &[list, rest])?)));
        }
        _ => return Ok(None),
    };
    Ok(body(machine, inner).map(|inner| Ways::Subsidiary(Some(inner), Box::new(subsidiary))))
}

/// Finds all the clauses whose heads unify with the goal. Finding them at once gives the logical update view, and
/// shows which clauses a cut removes.
fn clauses(
    scene: &mut Scene,
    id: ProcedureId,
    node: NodeId,
    selected: Selected,
    rest: Goals,
) -> Raised<Ways> {
    let (machine, goal) = (&mut *scene.machine, selected.term);
    let memory = &mut machine.memory;
    let (mut search, mut matching) = (database::Goal::new(memory, memory.args(goal)), SmallVec::new());
    let mut cursor = machine.database.cursor(id, &mut search);
    let found: SmallVec<[ClauseRef; 4]> =
        std::iter::from_fn(|| machine.database.next(id, &mut cursor, &mut search)).collect();
    memory.steps += search.steps();
    for clause in found {
        memory.steps += 1;
        let unifies = memory.tentatively(|memory| {
            let (head, _) = resolve::instantiate(memory, &machine.database[clause].text, &mut Vec::new());
            waiting::unifiable(memory, head, goal)
        });
        matching.extend(unifies?.then_some(clause));
    }
    matching.reverse();
    let hash = inspect::variant_hash(memory, id, memory.args(goal), &mut { LARGEST_COMPARED });
    let variables = if hash.is_some() { inspect::variables(memory, goal)?.into() } else { SmallVec::new() };
    let (rest, changes) = (scene.lists.past_exits(rest), machine.watch.changes);
    let call = Call { node, hash, variables, rest, changes, last_exit: None, variants: None, repeats: 0 };
    Ok(Ways::Clauses(scene.lists.add_call(call), matching))
}
