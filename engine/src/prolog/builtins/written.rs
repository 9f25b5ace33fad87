//! What the library needs of the program's text besides its clauses: unit tests, and rules with `=>`.

use super::{Args, OnMachine, unify};
use crate::document::{TestOutcome, TestResult};
use crate::growth::Store;
use crate::prolog::error::Raised;
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, copy};
use crate::term::atom;

/// A test's goal is left out of its result if its text has more bytes than this.
const LONGEST_GOAL: usize = 20_000;

pub fn find(name: &str, arity: u32) -> Option<OnMachine> {
    Some(match (name, arity) {
        ("$unit_entry", 3) => unit_entry,
        ("$test_result", 5) => test_result,
        ("$matching_rules", 2) => matching_rules,
        _ => return None,
    })
}

/// The line and the term of the unit or test with a given index. It fails if the index is too large.
fn unit_entry(machine: &mut Machine, [index, line, term, ..]: Args) -> Raised<bool> {
    let (program, memory) = (machine.program, &mut machine.memory);
    let Some(entry) = program.written.units.get(index.as_index()) else { return Ok(false) };
    let found = copy::import(memory, entry.term, &mut Vec::new());
    Ok(unify(memory, line, Cell::index(program.sources.place(entry.span).line as usize))?
        && unify(memory, term, found)?)
}

/// Records the outcome of a test. It replaces the record that the test has started. The last four arguments are
/// atoms.
fn test_result(machine: &mut Machine, [index, texts @ ..]: Args) -> Raised<bool> {
    let (program, memory) = (machine.program, &mut machine.memory);
    let entry = &program.written.units[index.as_index()];
    let [outcome, name, reason, goal] =
        texts.map(|text| memory.atom_text(text).unwrap_or_default().to_owned());
    let result = TestResult {
        unit: memory.terms.text(entry.unit).into(),
        name,
        outcome: TestOutcome::from_name(&outcome).unwrap_or(TestOutcome::Failed),
        place: program.sources.place(entry.span),
        reason: Some(reason).filter(|reason| !reason.is_empty()),
        goal: Some(goal).filter(|goal| goal.len() <= LONGEST_GOAL),
    };
    memory.steps += bytes(&result) as u64 / 16;
    let world = &mut machine.world;
    let is_start =
        |last: &mut TestResult| last.outcome == TestOutcome::Unfinished && last.place == result.place;
    world.test_bytes -= world.tests.pop_if(is_start).as_ref().map_or(0, bytes);
    world.test_bytes += bytes(&result);
    world.tests.put(result);
    Ok(true)
}

/// The memory of a result's texts. It counts the copies that the documents of a run get.
fn bytes(TestResult { unit, name, place, reason, goal, .. }: &TestResult) -> usize {
    let texts = [unit, name, &place.file].into_iter().chain(reason).chain(goal);
    3 * (size_of::<TestResult>() + texts.map(|text| text.len() + 16).sum::<usize>())
}

/// The rules with `=>` of a head's predicate, each as `Rule-Names`, where `Names` is a list of `Name-Variable`.
fn matching_rules(machine: &mut Machine, [head, list, ..]: Args) -> Raised<bool> {
    let (program, memory) = (machine.program, &mut machine.memory);
    let own = memory.functor(head).and_then(|indicator| program.own(indicator));
    let mut all = Vec::new();
    for id in own.iter().flat_map(|&id| &program.predicate(id).clauses) {
        let Some(&rule) = program.written.matching_rules.get(id) else { break };
        let mut variables = Vec::new();
        let rule = copy::import(memory, rule, &mut variables);
        let names: Vec<Cell> = (program.names(program.clause(*id)).iter().zip(variables))
            .map(|(&name, variable)| memory.structure(atom::MINUS, &[Cell::constant(name), variable]))
            .collect();
        let names = memory.list(&names, Cell::NIL);
        all.push(memory.structure(atom::MINUS, &[rule, names]));
    }
    let all = memory.list(&all, Cell::NIL);
    unify(memory, list, all)
}
