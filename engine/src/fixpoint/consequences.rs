//! The rounds of T_P for a stratified program with function symbols or arithmetic, which has no finite grounding.
//!
//! An atom may keep variables, and then stands for all its ground instances (the S-semantics of Falaschi, Levi,
//! Martelli and Palamidessi). It is new only if no known atom is as general. So the ground instances of the atoms
//! after round *n* are exactly those of T_P applied *n* times.

use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::{Atoms, ENTRY_BYTES};
use super::builtins::{Builtins, Scope};
use super::halt::{Halt, glance};
use super::join::{self, Join, Matching};
use super::rounds::{Derived, Round, Rounds};
use super::rules::Rules;
use crate::limit::Limit;
use crate::program::{Call, LiteralKind, PredicateId, Program, Strata};
use crate::term::{Heap, Term, Value};

pub struct Consequences<'a> {
    rules: Rules<'a>,
    pub builtins: Builtins<'a>,
    /// The rounds that have been finished.
    rounds: Rounds,
    bytes: usize,
    /// The atoms of those rounds.
    atoms: Atoms,
    /// The atoms with variables, including those of the round that is being computed.
    general: FxHashMap<PredicateId, Vec<Term>>,
}

/// One join of a round.
type Task = (usize, Matching);

impl<'a> Consequences<'a> {
    pub fn new(program: &'a Program, heap: &mut Heap) -> Self {
        let (rounds, bytes, atoms, general) = Default::default();
        Self {
            rules: Rules::new(program),
            builtins: Builtins::new(program, heap),
            rounds,
            bytes,
            atoms,
            general,
        }
    }

    /// The finished rounds, and the rules that they refer to.
    pub fn into_rounds(self) -> (Rules<'a>, Rounds) {
        (self.rules, self.rounds)
    }

    /// Adds rounds until the model is complete, or `is_enough` says so. It is given the number of rounds so far,
    /// and the number of atoms in the last one.
    pub fn grow(
        &mut self,
        heap: &mut Heap,
        strata: &Strata,
        is_enough: &dyn Fn(usize, usize) -> bool,
    ) -> Result<(), Halt> {
        let (program, mut count, mut last_size) = (self.rules.program, 0, 0);
        for (stratum, members) in strata.members.iter().enumerate() {
            let mut own = Vec::new();
            for &clause in members.iter().flat_map(|&member| &program.predicate(member).clauses) {
                own.extend(self.rules.add(heap, clause, &mut self.bytes)?);
            }
            let (uses, known) = (self.rules.uses(&own), self.atoms.all.len());
            // The first round of a stratum tries every rule. A later one needs an atom of the round before it.
            let mut newest: Option<usize> = None;
            // Each round adds an atom, which counts against the limit on memory.
            loop {
                let tasks = |atoms: &Atoms, at: usize| -> Option<Vec<Task>> {
                    let Some(first) = newest else {
                        return own.get(at).map(|&rule| vec![(rule, Matching::Among(known))]);
                    };
                    let (newest, atom) = (first + at, atoms.all.get(first + at)?);
                    let uses = uses.get(&atom.predicate).into_iter().flatten();
                    Some(uses.map(|&used| (used.rule, Matching::Newest(used, newest))).collect())
                };
                if is_enough(count, last_size) {
                    match glance(heap, &mut |heap| Ok(self.round(heap, &tasks, 1)?.is_empty())) {
                        Some(true) => break,
                        _ => return Ok(()),
                    }
                }
                let round = self.round(heap, &tasks, usize::MAX)?;
                if round.is_empty() {
                    break;
                }
                (newest, count, last_size) = (Some(self.atoms.all.len()), count + 1, round.len());
                round.iter().for_each(|new| _ = self.atoms.add_indexed(heap, new.predicate, new.atom));
                self.rounds.strata.resize_with(stratum + 1, Vec::new);
                self.rounds.strata[stratum].push(round);
            }
            self.rounds.strata.resize_with(stratum + 1, Vec::new);
        }
        self.rounds.is_complete = true;
        Ok(())
    }

    /// The new atoms of one round, up to `most` of them. `tasks` gives the round's joins, a few for each number.
    fn round(
        &mut self,
        heap: &mut Heap,
        tasks: &dyn Fn(&Atoms, usize) -> Option<Vec<Task>>,
        most: usize,
    ) -> Result<Round, Halt> {
        let (mut round, mut seen, mut number) = (Round::new(), FxHashSet::default(), 0);
        while let Some(some) = tasks(&self.atoms, number) {
            for (rule, matching) in some {
                let mut join = self.join(heap, rule, matching)?;
                while self.next(heap, &mut join, rule)? {
                    let Scope { clause, frame, .. } = join.scope;
                    let (predicate, atom) = (clause.predicate, heap.variant(Value::new(clause.head, frame))?);
                    if seen.contains(&atom) || self.is_known(heap, predicate, atom)? {
                        continue;
                    }
                    let values = instance(heap, join.scope, atom)?;
                    self.bytes += ENTRY_BYTES * (2 + heap.terms.args(atom).len()) + size_of_val(&*values);
                    seen.insert(atom);
                    if !atom.is_ground() {
                        self.general.entry(predicate).or_default().push(atom);
                    }
                    round.push(Derived { predicate, atom, rule, values });
                    if round.len() == most {
                        join.stop(heap);
                        return Ok(round);
                    }
                }
            }
            number += 1;
        }
        // A later atom of the round may be more general than an earlier one.
        let mut most_general = Round::new();
        for new in round {
            if !self.is_subsumed(heap, new.predicate, new.atom)? {
                most_general.push(new);
            }
        }
        Ok(most_general)
    }

    fn join(&self, heap: &mut Heap, rule: usize, matching: Matching) -> Result<Join<'a>, Limit> {
        Join::new(self.rules.program, heap, &self.rules[rule], matching, &self.atoms, &self.builtins)
    }

    /// Finds the next instance of a join whose negations hold too.
    fn next(&mut self, heap: &mut Heap, join: &mut Join, rule: usize) -> Result<bool, Halt> {
        'instances: while join.next(heap, &self.atoms, &mut self.builtins, self.bytes)? {
            for literal in self.rules[rule].body.clone() {
                let LiteralKind::Not(Call { predicate, goal }, _) = literal.kind else { continue };
                join.scope.require_ground(heap, goal, Some(literal))?;
                let atom = heap.variant(Value::new(goal, join.scope.frame))?;
                if self.holds(heap, predicate, atom)? {
                    continue 'instances;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Whether a negated ground atom is true. It depends only on earlier strata, which are complete. This recurses
    /// into nested negations, whose depth has a limit.
    fn holds(&mut self, heap: &mut Heap, predicate: PredicateId, atom: Term) -> Result<bool, Halt> {
        let negated = self.rules.program.predicate(predicate);
        if negated.is_user() {
            return Ok(self.is_known(heap, predicate, atom)?);
        }
        for rule in self.rules.add(heap, negated.clauses[0], &mut self.bytes)? {
            let mut join = self.join(heap, rule, Matching::ForHead(atom, self.atoms.all.len()))?;
            if self.next(heap, &mut join, rule)? {
                join.stop(heap);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_known(&self, heap: &mut Heap, predicate: PredicateId, atom: Term) -> Result<bool, Limit> {
        Ok(self.atoms.find(atom).is_some() || self.is_subsumed(heap, predicate, atom)?)
    }

    /// Whether another atom is more general than this one.
    fn is_subsumed(&self, heap: &mut Heap, predicate: PredicateId, atom: Term) -> Result<bool, Limit> {
        for &general in self.general.get(&predicate).into_iter().flatten() {
            heap.steps += 1;
            heap.check(self.bytes)?;
            // An instance has at least the symbols of the atom that it is an instance of.
            if general != atom
                && heap.terms.size(general) <= heap.terms.size(atom)
                && heap.subsumes(general, atom)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The [values](Derived::values) of the present instance of a clause, whose head is `atom`.
fn instance(heap: &mut Heap, Scope { clause, frame, .. }: Scope, atom: Term) -> Result<Box<[Term]>, Limit> {
    if atom.is_ground() {
        return join::values(heap, frame, clause.variables());
    }
    let mut values = Vec::new();
    heap.variant(Value::new(clause.head, frame))?;
    heap.freeze_cells(frame, clause.variables(), &mut values)?;
    Ok(values.into())
}
