//! Domains and constraints as the goals that would post them, in the forms that SWI-Prolog shows.

use rustc_hash::FxHashSet;

use super::constraint::{self, Kind, whole};
use super::domain::Domain;
use super::integer::{Int, ONE, ZERO};
use super::linear::open_terms;
use super::store::{Store, domain_of};
use crate::limit::Limit;
use crate::prolog::memory::{Cell, Memory, Slot, Suspension};
use crate::prolog::waiting::residual::tied_to;
use crate::term::atom;

/// The constraints of a variable that are not done and are not in `idle`.
fn open_constraints(memory: &mut Memory, variable: Cell, idle: &FxHashSet<Cell>) -> Vec<Suspension> {
    let Some(attributes) = memory.attributes(variable) else { return Vec::new() };
    let mut all = Slot::CONSTRAINTS.map(|slot| attributes.suspensions(memory, slot)).concat();
    all.retain(|constraint| !constraint.is_retired(memory) && !idle.contains(&constraint.0));
    all
}

/// Adds the goals for the domain of a variable, and for those of its constraints that are not in `seen` yet.
/// A goal that needs the domains of all its variables first goes into the second list.
pub fn add_goals(
    memory: &mut Memory,
    variable: Cell,
    idle: &FxHashSet<Cell>,
    seen: &mut FxHashSet<Cell>,
    goals: &mut [Vec<Cell>; 2],
) -> Result<(), Limit> {
    let Some(domain) = domain_of(memory, variable) else { return Ok(()) };
    let constraints = open_constraints(memory, variable, idle);
    // Any constraint says that its variables are integers.
    if constraints.is_empty() || domain != Domain::all() {
        let domain = domain.to_term(memory);
        goals[0].push(memory.named("in", &[variable, domain]));
    }
    for constraint in constraints {
        let constraint = whole(memory, constraint);
        if seen.insert(constraint.0) {
            memory.check_room(8 * constraint.operands(memory).len() as u64)?;
            goals[usize::from(Kind::of(memory, constraint) == Kind::Cumulative)]
                .extend(goal(memory, constraint));
        }
    }
    Ok(())
}

/// The constraints that say nothing about the visible variables. Each only defines a hidden variable that nothing else
/// restricts. They are left over when a connective no longer needs an operand, as `Y #= 2` in `1 #= 1 #\/ Y #= 2`.
pub fn idle_definitions(memory: &mut Memory, visible: &[Cell]) -> Result<FxHashSet<Cell>, Limit> {
    let mut idle = FxHashSet::default();
    let mut pending = tied_to(memory, visible, &idle)?;
    let visible: FxHashSet<Cell> =
        visible.iter().map(|variable| Cell::reference(variable.address())).collect();
    // Only a constraint that becomes idle adds variables.
    while let Some(variable) = pending.pop().map(|term| memory.resolve(term)) {
        let Some(attributes) = memory.attributes(variable) else { continue };
        if !visible.contains(&Cell::reference(variable.address()))
            && attributes.get(memory, Slot::Goals) == Cell::NIL
            && let [only] = open_constraints(memory, variable, &idle)[..]
            && defines(memory, only, variable)
        {
            idle.insert(only.0);
            pending.extend(only.operands(memory));
        }
    }
    Ok(idle)
}

/// Whether a constraint gives a variable a value for all values of its other operands, and the domain of the variable
/// has every such value.
fn defines(memory: &mut Memory, constraint: Suspension, variable: Cell) -> bool {
    use Kind::*;
    let (kind, mut operands) = (Kind::of(memory, constraint), constraint.operands(memory).to_vec());
    let is_reified = matches!(kind, IsEqual | IsDifferent | IsAtLeast | IsIn | And | Or | Not);
    let position = operands.iter().position(|&operand| memory.resolve(operand) == variable);
    let Some(result) = position.filter(|&at| kind == Sum || at + 1 == operands.len()) else { return false };
    is_reified
        || matches!(kind, Sum | Times | Abs) && {
            let domain = domain_of(memory, variable);
            memory.tentatively(|memory| {
                operands[result] = memory.variable();
                let (fresh, mut store) =
                    (Suspension::new(memory, kind as usize, &operands), Store::new(memory));
                let has_run = constraint::propagate(&mut store, fresh).is_ok();
                let unrestricted = store.domain(operands[result]);
                store.close();
                has_run && domain == Some(unrestricted)
            })
        }
}

fn goal(memory: &mut Memory, constraint: Suspension) -> Option<Cell> {
    use Kind::*;
    let (kind, operands) = (Kind::of(memory, constraint), constraint.operands(memory).to_vec());
    let [x, y, z] =
        [0, 1, 2].map(|at| operands.get(at).map_or(Cell::NIL, |&operand| memory.resolve(operand)));
    let mut term = |name: &str, args: &[Cell]| memory.named(name, args);
    let (name, left, right) = match kind {
        AtMost if z == Cell::index(0) => ("#>=", y, x),
        AtMost => ("#=<", x, term("+", &[y, z])),
        Differ if z == Cell::index(0) => ("#\\=", x, y),
        Differ => ("#\\=", x, term("+", &[y, z])),
        Sum => ("#=", term("+", &[x, y]), z),
        Times | Quotient | Div | Mod | Rem | Power => ("#=", term(kind.name(), &[x, y]), z),
        Min | Max => ("#=", z, term(kind.name(), &[x, y])),
        Abs => ("#=", y, term("abs", &[x])),
        NotApart | Apart => {
            let difference = term("-", &[x, y]);
            (if kind == Apart { "#>=" } else { "#\\=" }, term("abs", &[difference]), z)
        }
        IsEqual | IsDifferent | IsAtLeast | And | Or => ("#<==>", term(kind.name(), &[x, y]), z),
        Not => ("#<==>", term(kind.name(), &[x]), y),
        Implies => (kind.name(), x, y),
        IsIn => {
            let domain = Domain::read(memory, y).to_term(memory);
            ("#<==>", memory.named("in", &[x, domain]), z)
        }
        LinearEqual | LinearDiffer | LinearAtMost => {
            let [left, right] = sides(memory, constraint);
            (["#=", "#\\=", "#=<"][kind as usize - LinearEqual as usize], left, right)
        }
        // The goal that waits for the order shows a comparison.
        Compare | Exclude => return None,
        _ => return Some(global_goal(memory, kind, &operands)),
    };
    Some(memory.named(name, &[left, right]))
}

/// The two sides of a general sum, without a negative number on either unless the other side is empty.
fn sides(memory: &mut Memory, constraint: Suspension) -> [Cell; 2] {
    let (terms, total) = open_terms(&mut Store::new(memory), constraint);
    let mut sides = [None; 2];
    let add = |memory: &mut Memory, side: &mut Option<Cell>, term: Cell| {
        *side = Some(side.map_or(term, |sum| memory.structure(atom::PLUS, &[sum, term])));
    };
    for (coefficient, variable) in terms {
        let factor = coefficient.abs().to_cell(memory);
        let term = if coefficient.abs() == ONE {
            variable
        } else {
            memory.structure(atom::TIMES, &[factor, variable])
        };
        add(memory, &mut sides[usize::from(coefficient < ZERO)], term);
    }
    let is_right = sides[1].is_none() || sides[0].is_some() && total > ZERO;
    if total != ZERO || sides.contains(&None) {
        let constant: Int = if is_right { total } else { -&total };
        let constant = constant.to_cell(memory);
        add(memory, &mut sides[usize::from(is_right)], constant);
    }
    sides.map(|side| side.unwrap_or(Cell::index(0)))
}

fn global_goal(memory: &mut Memory, kind: Kind, operands: &[Cell]) -> Cell {
    let list = |memory: &mut Memory, items: &[Cell]| memory.list(items, Cell::NIL);
    let (name, args) = match kind {
        Kind::Element => (kind.name(), vec![operands[0], list(memory, &operands[2..]), operands[1]]),
        Kind::Tuple => {
            let members = list(memory, &operands[1..]);
            (kind.name(), vec![list(memory, &[members]), operands[0]])
        }
        Kind::Lexical => {
            let (first, second) = operands.split_at(operands.len() / 2);
            let lists = [list(memory, first), list(memory, second)];
            (kind.name(), vec![list(memory, &lists)])
        }
        Kind::Cardinality | Kind::Counting => {
            let (pairs, members) = operands[1..].split_at(2 * operands[0].as_index());
            let pairs: Vec<Cell> =
                pairs.chunks_exact(2).map(|pair| memory.structure(atom::MINUS, pair)).collect();
            (Kind::Cardinality.name(), vec![list(memory, members), list(memory, &pairs)])
        }
        Kind::Cumulative => {
            let mut tasks = Vec::new();
            for task in operands[1..].chunks_exact(4) {
                let name = memory.variable();
                tasks.push(memory.named("task", &[task, &[name]].concat()));
            }
            let limit = memory.named("limit", &operands[..1]);
            (kind.name(), vec![list(memory, &tasks), list(memory, &[limit])])
        }
        _ => (kind.name(), vec![list(memory, operands)]),
    };
    memory.named(name, &args)
}
