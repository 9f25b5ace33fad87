//! The propagators of the constraints that take any number of variables.

use rustc_hash::FxHashMap;

use super::constraint::{Kind, Propagated, Standing, done, done_if};
use super::domain::Domain;
use super::flow::Network;
use super::integer::{Int, ONE, ZERO};
use super::logic::equality;
use super::store::{Failure, Outcome, Store, require};
use crate::graph;
use crate::prolog::memory::{Cell, Suspension};

pub fn propagate(store: &mut Store, kind: Kind, constraint: Suspension) -> Propagated {
    let operands = constraint.operands(store.memory).to_vec();
    store.spend(operands.len() as u64)?;
    match kind {
        Kind::Element => return element(store, operands[0], operands[1], &operands[2..]),
        Kind::Tuple => return tuple(store, constraint, operands[0], &operands[1..]),
        Kind::Lexical => return lexical(store, &operands),
        Kind::Cardinality | Kind::Counting => {
            let (pairs, members) = operands[1..].split_at(2 * operands[0].as_index());
            cardinality(store, pairs, members, kind == Kind::Cardinality)?;
        }
        Kind::Cumulative => cumulative(store, operands[0], &operands[1..])?,
        Kind::Circuit => {
            all_distinct(store, &operands)?;
            connected(store, &operands)?;
        }
        _ => all_distinct(store, &operands)?,
    }
    Ok(Standing::Open)
}

/// Once one member of a list has its value, no other member may have it.
pub fn exclude(store: &mut Store, whole: Suspension, index: usize) -> Propagated {
    let Some(value) = store.value(whole.operands(store.memory)[index]) else { return Ok(Standing::Open) };
    let count = whole.operands(store.memory).len();
    store.spend(count as u64 / 2)?;
    for other in (0..count).filter(|&other| other != index) {
        store.exclude(whole.operands(store.memory)[other], &value)?;
    }
    Ok(Standing::Done)
}

/// The values of a term, if they are small integers and no more than `most`.
fn few_values(store: &mut Store, term: Cell, most: usize) -> Result<Option<Vec<i64>>, Failure> {
    let (domain, mut values) = (store.domain(term), Vec::new());
    for (low, high) in domain.intervals() {
        let Some((low, high)) = low.small().zip(high.small()) else { return Ok(None) };
        if high.abs_diff(low) >= (most - values.len()) as u64 {
            return Ok(None);
        }
        values.extend(low..=high);
    }
    store.spend(values.len() as u64 / 2)?;
    Ok(Some(values))
}

/// Removes every value that no assignment of different values has. `exclude` has removed those of the bound members.
fn all_distinct(store: &mut Store, members: &[Cell]) -> Outcome {
    let unbound: Vec<Cell> = members.iter().copied().filter(|&member| store.is_unbound(member)).collect();
    // A member with more values than there are members always finds one, so it takes none from the others.
    let (mut narrow, mut wide, mut choices) = (Vec::new(), Vec::new(), Vec::new());
    let (mut values, mut numbers, mut edges) = (Vec::new(), FxHashMap::<i64, u32>::default(), 0);
    for &member in &unbound {
        let Some(own) = few_values(store, member, unbound.len())? else {
            wide.push(member);
            continue;
        };
        edges += own.len() as u64;
        store.memory.check_room(4 * edges)?;
        let mut number = |value: i64| {
            *numbers.entry(value).or_insert_with(|| {
                values.push(Int::Small(value));
                values.len() as u32 - 1
            })
        };
        choices.push(own.into_iter().map(&mut number).collect());
        narrow.push(member);
    }
    let support = Network { choices, capacities: vec![[0, 1]; values.len()] }.support(store)?;
    store.spend((support.exhausted.len() * wide.len()) as u64)?;
    for (member, value) in support.impossible {
        store.exclude(narrow[member], &values[value as usize])?;
    }
    for value in support.exhausted {
        wide.iter().try_for_each(|&member| store.exclude(member, &values[value as usize]))?;
    }
    Ok(())
}

/// Fails unless every node of a circuit can still reach every other. Member N is the successor of node N, from 1.
fn connected(store: &mut Store, members: &[Cell]) -> Outcome {
    let mut successors = Vec::new();
    for &member in members {
        let nodes = few_values(store, member, members.len())?.unwrap_or_default();
        successors.push(nodes.into_iter().map(|node| node as u32 - 1).collect());
    }
    require(graph::components(&successors).into_iter().all(|component| component == 0))
}

/// `pairs` has a key and a count for each value. The library has restricted the members to the keys.
fn cardinality(store: &mut Store, pairs: &[Cell], members: &[Cell], uses_flow: bool) -> Outcome {
    let edges = (pairs.len() / 2 * members.len()) as u64;
    store.spend(edges)?;
    store.memory.check_room(2 * edges)?;
    let (mut choices, mut capacities, mut keys) = (vec![Vec::new(); members.len()], Vec::new(), Vec::new());
    for (number, pair) in pairs.chunks_exact(2).enumerate() {
        let ((key, _), count) = (store.bounds(pair[0]), pair[1]);
        let possible: Vec<usize> =
            (0..members.len()).filter(|&at| store.contains(members[at], &key)).collect();
        let open: Vec<Cell> =
            possible.iter().map(|&at| members[at]).filter(|&member| store.is_unbound(member)).collect();
        let (sure, most) = (possible.len() - open.len(), possible.len());
        store.clamp(count, Int::Small(sure as i64), Int::Small(most as i64))?;
        let (low, high) = store.bounds(count);
        let capacity = [low, high].map(|end| end.small().unwrap_or_default() as usize);
        if capacity[1] == sure {
            open.iter().try_for_each(|&member| store.exclude(member, &key))?;
        } else if capacity[0] == most {
            open.iter().try_for_each(|&member| store.assign(member, &key))?;
        }
        possible.into_iter().for_each(|at| choices[at].push(number as u32));
        capacities.push(capacity);
        keys.push(key);
    }
    if uses_flow {
        for (member, key) in (Network { choices, capacities }).support(store)?.impossible {
            store.exclude(members[member], &keys[key as usize])?;
        }
    }
    Ok(())
}

fn element(store: &mut Store, index: Cell, value: Cell, items: &[Cell]) -> Propagated {
    let mut values = Vec::new();
    for (position, &item) in (1..).map(Int::Small).zip(items) {
        if equality(store, item, value) == Some(false) {
            store.exclude(index, &position)?;
        } else if store.contains(index, &position) {
            values.extend_from_slice(store.domain(item).intervals());
        }
    }
    store.clamp(index, ONE, Int::Small(items.len() as i64))?;
    match store.value(index).and_then(|position| position.small()) {
        Some(position) => done(store.equate(items[position as usize - 1], value)),
        None => store.restrict(value, &Domain::of(values)).map(|()| Standing::Open),
    }
}

/// Keeps the rows that the members can still match, and the values that those rows have.
fn tuple(store: &mut Store, constraint: Suspension, relation: Cell, members: &[Cell]) -> Propagated {
    let (mut rows, mut columns, mut items) = (Vec::new(), vec![Vec::new(); members.len()], Vec::new());
    store.memory.walk_list(relation, |row| rows.push(row));
    let count = rows.len();
    store.spend((count * members.len()) as u64)?;
    rows.retain(|&row| {
        items.clear();
        store.memory.walk_list(row, |item| items.push(item));
        let values: Vec<Int> = items.iter().filter_map(|&item| store.value(item)).collect();
        let matches = values.len() == members.len()
            && members.iter().zip(&values).all(|(&member, value)| store.contains(member, value));
        if matches {
            columns.iter_mut().zip(values).for_each(|(column, value)| column.push((value.clone(), value)));
        }
        matches
    });
    if rows.len() < count {
        let rest = store.memory.list(&rows, Cell::NIL);
        constraint.set_operand(store.memory, 0, rest);
    }
    // With one unbound member, its domain says all that the rows say.
    let unbound = members.iter().filter(|&&member| store.is_unbound(member)).count();
    for (&member, column) in members.iter().zip(columns) {
        store.restrict(member, &Domain::of(column))?;
    }
    require(!rows.is_empty())?;
    done_if(unbound <= 1)
}

/// The first two members that are not known to be equal must be in order.
fn lexical(store: &mut Store, members: &[Cell]) -> Propagated {
    let (first, second) = members.split_at(members.len() / 2);
    for (&x, &y) in first.iter().zip(second) {
        let ((low, _), (_, high)) = (store.bounds(x), store.bounds(y));
        store.at_most(x, high)?;
        store.at_least(y, low)?;
        if equality(store, x, y) != Some(true) {
            return done_if(store.bounds(x).1 < store.bounds(y).0);
        }
    }
    Ok(Standing::Done)
}

/// A task certainly runs from its latest start to its earliest end. These parts of all tasks give the least
/// consumption at each time, and a task is moved off each stretch of time that has no room for it. The library has
/// posted that each task ends after its duration, and that all times are finite.
fn cumulative(store: &mut Store, limit: Cell, tasks: &[Cell]) -> Outcome {
    struct Task {
        latest_start: Int,
        earliest_end: Int,
        consumption: Int,
    }
    let ((limit, _), mut known, mut times) = (store.bounds(limit), Vec::new(), Vec::new());
    let (mut work, mut first, mut last) = (ZERO, Int::Sup, Int::Inf);
    for task in tasks.chunks_exact(4) {
        store.clamp(task[3], ZERO, limit.clone())?;
        let [start, duration, end, consumption] = [0, 1, 2, 3].map(|at| store.bounds(task[at]));
        (work, first, last) = (&work + &(&duration.0 * &consumption.0), first.min(start.0), last.max(end.1));
        times.extend(
            (start.1 < end.0).then(|| [(start.1.clone(), ZERO), (end.0.clone(), ZERO)]).into_iter().flatten(),
        );
        known.push(Task { latest_start: start.1, earliest_end: end.0, consumption: consumption.0 });
    }
    require(work <= &(&last - &first) * &limit)?;
    store.spend((times.len() * known.len()) as u64)?;
    // The times are pairs, so that they share the code of their sort with the intervals of a domain.
    times.sort_unstable();
    times.dedup();
    for stretch in times.windows(2) {
        let (from, to) = (&stretch[0].0, &stretch[1].0);
        let covers = |task: &&Task| task.latest_start <= *from && *to <= task.earliest_end;
        let room = known.iter().filter(covers).fold(limit.clone(), |room, task| &room - &task.consumption);
        for (task, terms) in known.iter().zip(tasks.chunks_exact(4)) {
            if covers(&task) {
                store.at_most(terms[3], &room + &task.consumption)?;
            } else if task.consumption > room {
                if task.latest_start < *to {
                    store.at_most(terms[2], from.max(&task.latest_start).clone())?;
                }
                if task.earliest_end > *from {
                    store.at_least(terms[0], to.min(&task.earliest_end).clone())?;
                }
            }
        }
    }
    Ok(())
}
