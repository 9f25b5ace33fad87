//! The search for one stable model after another (after Gebser, Kaufmann and Schaub, "Conflict-driven answer set
//! solving", 2012).
//!
//! The clauses are Clark's completion of the residual program, with a variable for each body. Unit propagation on
//! them works both ways: a true body makes its head true, and a true head makes its last possible body true. Then
//! the atoms of unfounded sets are made false. A full assignment without a conflict is a stable model.

use super::clauses::{Clauses, Conflict, Literal};
use super::queue::Queue;
use super::residual::Residual;
use super::unfounded::{Cycles, UnfoundedSet};
use crate::limit::Limit;
use crate::term::Heap;

/// The number of conflicts before the first restart. Each later run is a tenth longer, so the search ends.
const FIRST_RUN: u64 = 100;

/// A restart forgets learned clauses if there are more than this many.
const MOST_LEARNED: usize = 4000;

pub struct Search {
    clauses: Clauses,
    queue: Queue,
    cycles: Cycles,
    /// The levels up to this one hold decisions that have been reversed, because all models of their first value
    /// have been found. A backjump or a restart must keep them, or a model would be found again.
    floor: usize,
    is_at_model: bool,
    is_exhausted: bool,
    /// The conflicts since the last restart, and the number at which the next restart happens.
    conflicts: u64,
    run: u64,
    /// For each variable, whether the conflict that is being analysed has reached it.
    is_seen: Vec<bool>,
}

impl Search {
    pub fn new(residual: &Residual, obeys_constraints: bool, steps: &mut u64) -> Self {
        let (mut clauses, mut bodies) = (Clauses::default(), Vec::new());
        let denial = |body: &[Literal]| -> Vec<Literal> { body.iter().map(|&literal| !literal).collect() };
        // For each atom, the clause that says that it is false or has a true body.
        let mut supports: Vec<Vec<Literal>> =
            residual.atoms.iter().map(|_| vec![Literal::new(clauses.add_variable(), false)]).collect();
        for (head, literals) in &residual.rules {
            let body = Literal::new(clauses.add_variable(), true);
            literals.iter().for_each(|&literal| clauses.give(vec![!body, literal]));
            clauses.give([denial(literals), vec![body]].concat());
            clauses.give(vec![!body, Literal::new(*head, true)]);
            supports[*head].push(body);
            bodies.push(body);
        }
        supports.into_iter().for_each(|support| clauses.give(support));
        let constraints = residual.constraints.iter().filter(|_| obeys_constraints);
        constraints.chain(&residual.self_denying).for_each(|(_, body)| clauses.give(denial(body)));
        *steps += clauses.bytes as u64 / 64;
        let variables = clauses.variables();
        Self {
            queue: Queue::new(variables),
            cycles: Cycles::new(residual, &bodies, variables),
            floor: 0,
            is_at_model: false,
            is_exhausted: clauses.is_contradictory,
            conflicts: 0,
            run: FIRST_RUN,
            is_seen: vec![false; variables],
            clauses,
        }
    }

    /// Whether a variable is true in the model that has just been found.
    pub fn holds(&self, variable: usize) -> bool {
        self.clauses.value(Literal::new(variable, true)) == Some(true)
    }

    /// Finds the next stable model, and says whether there was one. The caller holds `bytes` of memory.
    pub fn next(&mut self, heap: &mut Heap, bytes: usize) -> Result<bool, Limit> {
        if std::mem::take(&mut self.is_at_model) {
            self.reverse(self.clauses.level());
        }
        // Each round assigns a variable, handles a conflict, or restarts after many conflicts.
        while !self.is_exhausted {
            heap.steps += 1;
            heap.check(bytes + self.clauses.bytes)?;
            if let Err(conflict) = self.clauses.propagate(&mut heap.steps) {
                self.resolve(conflict, &mut heap.steps);
            } else if let Some(set) = self.cycles.unfounded_set(&self.clauses, &mut heap.steps) {
                self.falsify(set, heap, bytes)?;
            } else if self.conflicts >= self.run {
                self.restart(&mut heap.steps);
            } else if let Some(decision) = self.queue.choose(&self.clauses, &mut heap.steps) {
                self.clauses.decide(decision);
            } else {
                self.is_at_model = true;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes the atoms of an unfounded set false. The reason for each is its loop formula: the atom is false, or an
    /// external body is true.
    fn falsify(&mut self, set: UnfoundedSet, heap: &mut Heap, bytes: usize) -> Result<(), Limit> {
        let formula = |atom: usize| [&[Literal::new(atom, false)], &set.external[..]].concat();
        if let Some(&atom) = set.atoms.iter().find(|&&atom| self.holds(atom)) {
            self.resolve(formula(atom), &mut heap.steps);
            return Ok(());
        }
        for &atom in &set.atoms {
            heap.steps += 1 + set.external.len() as u64 / 4;
            heap.check(bytes + self.clauses.bytes)?;
            self.clauses.learn(formula(atom));
        }
        Ok(())
    }

    /// Learns a clause from a conflict, and goes back to the level at which that clause implies a literal.
    fn resolve(&mut self, conflict: Conflict, steps: &mut u64) {
        let level = self.highest_level(&conflict);
        if level <= self.floor {
            return self.reverse(level);
        }
        self.conflicts += 1;
        self.backtrack(level);
        let learned = self.analyse(&conflict, steps);
        self.backtrack(self.highest_level(&learned[1..]).max(self.floor));
        self.clauses.learn(learned);
    }

    fn highest_level(&self, literals: &[Literal]) -> usize {
        literals.iter().map(|&literal| self.clauses.level_of(literal)).max().unwrap_or(0)
    }

    /// Resolves a conflict with the reasons of its literals, until only one literal of the present level is left
    /// (the first unique implication point). That literal comes first in the result.
    fn analyse(&mut self, conflict: &[Literal], steps: &mut u64) -> Vec<Literal> {
        let (clauses, mut seen, mut earlier) = (&self.clauses, Vec::new(), Vec::new());
        let (mut clause, mut open, mut place) = (conflict, 0, clauses.trail.len());
        // Each round moves back along the trail. The level's decision ends the loop at the latest.
        let last = loop {
            *steps += clause.len() as u64;
            for &literal in clause.iter().filter(|&&literal| clauses.level_of(literal) > 0) {
                if !std::mem::replace(&mut self.is_seen[literal.variable()], true) {
                    seen.push(literal.variable());
                    if clauses.level_of(literal) == clauses.level() {
                        open += 1
                    } else {
                        earlier.push(literal)
                    }
                }
            }
            let latest = clauses.trail[..place].iter().rposition(|literal| self.is_seen[literal.variable()]);
            (place, open) = (latest.expect("an open literal is in the trail"), open - 1);
            if open == 0 {
                break clauses.trail[place];
            }
            clause = clauses.reason(clauses.trail[place]);
        };
        seen.iter().for_each(|&variable| self.is_seen[variable] = false);
        *steps += seen.len() as u64;
        self.queue.promote(&mut seen);
        earlier.insert(0, !last);
        earlier
    }

    /// Goes on with the opposite of a level's decision, since no further model agrees with that decision.
    fn reverse(&mut self, level: usize) {
        let Some(below) = level.checked_sub(1) else { return self.is_exhausted = true };
        let decision = self.clauses.decision(level);
        self.backtrack(below);
        self.clauses.assign(!decision, None);
        self.floor = below;
    }

    fn restart(&mut self, steps: &mut u64) {
        (self.conflicts, self.run) = (0, self.run + self.run / 10);
        self.backtrack(self.floor);
        // A conflict at the floor is not analysed, so the literals that are left need no reasons.
        if self.clauses.learned() > MOST_LEARNED {
            self.clauses.forget(steps);
        }
    }

    fn backtrack(&mut self, level: usize) {
        self.clauses.backtrack(level, &mut |literal| self.queue.free(literal));
        self.cycles.shorten(self.clauses.trail.len());
    }
}
