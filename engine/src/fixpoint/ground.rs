//! The ground instances of the program's clauses that can affect a model.
//!
//! An atom is *possible* if it follows when every negation is taken to hold. A stage or a stable model contains only
//! possible atoms, so an instance is made only if all its positive atoms are possible.
//!
//! The negation of anything other than an atom becomes the negation of a *hidden* atom, which is the head of
//! a helper predicate. The stages contain hidden atoms, but the document does not show them.

use rustc_hash::FxHashMap;

use super::atoms::{Atom, AtomId, Atoms, ENTRY_BYTES};
use super::builtins::{Builtins, Scope};
use super::halt::Halt;
use super::join::{self, Join, Matching};
use super::rules::Rules;
use crate::limit::Limit;
use crate::program::{Call, ClauseId, LiteralKind, Program};
use crate::syntax::{Style, canonical_name};
use crate::term::{Heap, Term, Value};

#[derive(Clone, Copy)]
pub enum GroundLiteral {
    Positive(AtomId),
    Negative(AtomId),
    /// The built-in `undefined`. It holds only in the odd stages, as `u` does under the clause `u :- \+ u`.
    Undefined,
}

impl GroundLiteral {
    /// Its atom, and whether the literal is positive.
    pub fn signed(self) -> Option<(AtomId, bool)> {
        match self {
            Self::Positive(atom) => Some((atom, true)),
            Self::Negative(atom) => Some((atom, false)),
            Self::Undefined => None,
        }
    }
}

/// A ground instance of a rule. That of a constraint has `()` as its head.
pub struct Instance<Head = AtomId> {
    /// The index in `Ground::rules`.
    pub rule: usize,
    /// For each variable of the rule's clause: its value, or else the variable itself.
    pub values: Box<[Term]>,
    pub head: Head,
    /// The body without its built-ins, all of which are known to hold.
    pub body: Box<[GroundLiteral]>,
}

pub type Constraint = Instance<()>;

pub struct Ground<'a> {
    pub program: &'a Program,
    pub rules: Rules<'a>,
    pub builtins: Builtins<'a>,
    /// The possible atoms are the indexed ones. A hidden atom comes before the hidden atoms that it negates.
    pub atoms: Atoms,
    pub instances: Vec<Instance>,
    pub constraints: Vec<Constraint>,
    /// The text of each atom. The text of a hidden atom is the goal that is negated.
    pub texts: Vec<String>,
    /// The atoms that are not hidden, in the order in which they are shown.
    pub shown: Vec<AtomId>,
    pub bytes: usize,
}

/// An instance whose negated atoms have no number yet, because they are numbered after all the possible
/// atoms. A constraint has no head.
struct Found {
    rule: usize,
    values: Box<[Term]>,
    head: Option<AtomId>,
}

impl<'a> Ground<'a> {
    /// With a `guess`, its atoms and the ground atoms that the bodies mention count as possible too. A reduct then
    /// has all the clauses that its reader expects, such as `p ← p`.
    pub fn new(program: &'a Program, heap: &mut Heap, guess: Option<&[Call]>) -> Result<Self, Halt> {
        if let Some(clause) = program.clause_with_compounds(heap.terms) {
            let hint = "stages and stable models need atoms whose arguments are constants or variables; write `edge(a,b)` for `edge(a-b)`";
            return Err(Halt::error(
                "not-function-free",
                clause.span,
                "the program is not function-free",
                hint,
            ));
        }
        let (rules, builtins) = (Rules::new(program), Builtins::new(program, heap));
        let (atoms, instances, constraints, texts, shown, bytes) = Default::default();
        let mut ground =
            Self { program, rules, builtins, atoms, instances, constraints, texts, shown, bytes };
        let found = ground.find_possible(heap, guess)?;
        let possible = ground.atoms.all.len();
        found.into_iter().try_for_each(|found| ground.add_instance(heap, found))?;
        ground.define_hidden(heap, possible)?;
        ground.add_written_atoms();
        ground.write_atoms(heap)?;
        ground.shown = ground.ordered_atoms(heap);
        Ok(ground)
    }

    /// Semi-naive evaluation: each instance is found once, when the last of its atoms is processed.
    fn find_possible(&mut self, heap: &mut Heap, guess: Option<&[Call]>) -> Result<Vec<Found>, Halt> {
        let (program, mut found, mut all) = (self.program, Vec::new(), Vec::new());
        let clauses = (0..).map(ClauseId).zip(&program.clauses);
        for (id, _) in clauses.filter(|(_, clause)| program.predicate(clause.predicate).is_user()) {
            for rule in self.rules.add(heap, id, &mut self.bytes)? {
                if self.rules[rule].atoms().next().is_none() {
                    self.join(heap, rule, Matching::Among(0), &mut found)?;
                } else {
                    all.push(rule);
                }
            }
        }
        if let Some(guess) = guess {
            let written =
                self.rules.iter().flat_map(|rule| rule.atoms()).filter(|call| call.goal.is_ground());
            for call in guess.iter().copied().chain(written) {
                self.atoms.add_indexed(heap, call.predicate, call.goal);
            }
        }
        let (uses, mut newest) = (self.rules.uses(&all), 0);
        // Constants allow only finitely many atoms. Arithmetic may go on until a limit is reached.
        while let Some(&Atom { predicate, .. }) = self.atoms.all.get(newest) {
            for &used in uses.get(&predicate).into_iter().flatten() {
                self.join(heap, used.rule, Matching::Newest(used, newest), &mut found)?;
            }
            newest += 1;
        }
        Ok(found)
    }

    /// Makes the instances of the hidden atoms. An instance may negate further hidden atoms, which stand for
    /// negations that are nested more deeply.
    fn define_hidden(&mut self, heap: &mut Heap, possible: usize) -> Result<(), Halt> {
        let mut next = possible;
        while let Some(&Atom { predicate, term, .. }) = self.atoms.all.get(next) {
            if self.is_hidden(AtomId(next)) {
                let (clause, mut found) = (self.program.predicate(predicate).clauses[0], Vec::new());
                for rule in self.rules.add(heap, clause, &mut self.bytes)? {
                    self.join(heap, rule, Matching::ForHead(term, possible), &mut found)?;
                }
                found.into_iter().try_for_each(|found| self.add_instance(heap, found))?;
            }
            next += 1;
        }
        Ok(())
    }

    /// Ground atoms that the user has written get a row in the table, even if they are not possible.
    fn add_written_atoms(&mut self) {
        for rule in self.rules.iter() {
            let clause = self.program.clause(rule.clause);
            let head = Call { predicate: clause.predicate, goal: clause.head };
            for call in rule.body.iter().flat_map(|literal| literal.calls()).chain([head]) {
                let is_atom = self.program.predicate(call.predicate).is_user()
                    && Some(call.predicate) != self.program.constraints;
                if is_atom && call.goal.is_ground() {
                    self.atoms.add(call.predicate, call.goal);
                }
            }
        }
    }

    /// Finds the instances of a rule.
    fn join(
        &mut self,
        heap: &mut Heap,
        rule: usize,
        matching: Matching,
        found: &mut Vec<Found>,
    ) -> Result<(), Halt> {
        let mut join =
            Join::new(self.program, heap, &self.rules[rule], matching, &self.atoms, &self.builtins)?;
        let scope @ Scope { clause, frame, .. } = join.scope;
        while join.next(heap, &self.atoms, &mut self.builtins, self.bytes)? {
            if self.builtins.universe.is_none() {
                for &literal in &self.rules[rule].body {
                    if let LiteralKind::Not(call, _) = literal.kind {
                        scope.require_ground(heap, call.goal, Some(literal))?;
                    }
                }
                scope.require_ground(heap, clause.head, None)?;
            }
            let values = join::values(heap, frame, clause.variables())?;
            let term = heap.variant(Value::new(clause.head, frame))?;
            let head = match self.program.predicate(clause.predicate).is_user() {
                _ if Some(clause.predicate) == self.program.constraints => None,
                true => Some(self.atoms.add_indexed(heap, clause.predicate, term)),
                false => Some(self.atoms.add(clause.predicate, term)),
            };
            let literals = self.rules[rule].body.len() + heap.terms.args(term).len();
            self.bytes += ENTRY_BYTES * (1 + literals) + size_of_val(&*values);
            found.push(Found { rule, values, head });
        }
        Ok(())
    }

    fn add_instance(&mut self, heap: &mut Heap, Found { rule, values, head }: Found) -> Result<(), Limit> {
        let (number, mark, frame) = (self.instances.len(), heap.mark(), heap.frame(values.len() as u32));
        for (cell, &value) in (frame..).zip(&values).filter(|(_, value)| value.is_ground()) {
            heap.bind(cell, Value::ground(value));
        }
        let mut body = Vec::new();
        for literal in &self.rules[rule].body {
            let mut atom =
                |call: &Call| Ok(self.atoms.add(call.predicate, heap.variant(Value::new(call.goal, frame))?));
            body.push(match &literal.kind {
                LiteralKind::Call(call) => {
                    let id = atom(call)?;
                    self.atoms.all[id.0].uses.extend(head.map(|_| number));
                    GroundLiteral::Positive(id)
                }
                LiteralKind::Not(call, _) => GroundLiteral::Negative(atom(call)?),
                LiteralKind::Undefined => GroundLiteral::Undefined,
                _ => continue,
            });
        }
        heap.undo(mark);
        match head {
            Some(head) => {
                self.atoms.all[head.0].heads.push(number);
                self.atoms.all[head.0].is_fact |= body.is_empty();
                self.instances.push(Instance { rule, values, head, body: body.into() });
            }
            None => self.constraints.push(Instance { rule, values, head: (), body: body.into() }),
        }
        heap.check(self.bytes)
    }

    fn write_atoms(&mut self, heap: &Heap) -> Result<(), Limit> {
        let (printer, mut bytes) = (self.program.printer(heap.terms, Style::Goal), self.bytes);
        for atom in &self.atoms.all {
            let mut text = String::new();
            self.program.write_atom(printer, atom.predicate, atom.term, &mut text, &mut canonical_name);
            bytes += text.len();
            heap.check(bytes)?;
            self.texts.push(text);
        }
        Ok(())
    }

    /// The user's atoms, sorted by predicate and then by their arguments. Predicates that have only facts come
    /// last. Constants have the order of the text, but in a program that computes, integers are in ascending order.
    fn ordered_atoms(&self, heap: &Heap) -> Vec<AtomId> {
        let constants = self.builtins.universe.clone().unwrap_or_else(|| {
            self.program
                .constants(heap.terms)
                .into_iter()
                .filter(|constant| constant.as_small().is_none())
                .collect()
        });
        let ranks: FxHashMap<Term, i64> = constants.into_iter().zip(1 << 32..).collect();
        let rank = |argument: &Term| ranks.get(argument).copied().or(argument.as_small()).unwrap_or(i64::MAX);
        let mut rows: Vec<AtomId> =
            (0..self.atoms.all.len()).map(AtomId).filter(|&id| !self.is_hidden(id)).collect();
        rows.sort_by_cached_key(|&id| {
            let atom = &self.atoms[id];
            let arguments: Vec<i64> = heap.terms.args(atom.term).iter().map(rank).collect();
            let first_clause =
                self.program.predicate(atom.predicate).clauses.first().map_or(u32::MAX, |clause| clause.0);
            (self.is_of_relation(id), first_clause, atom.predicate, arguments)
        });
        rows
    }

    pub fn is_hidden(&self, id: AtomId) -> bool {
        !self.program.predicate(self.atoms[id].predicate).is_user()
    }

    /// Whether the atom's predicate has clauses, and all of them are ground facts.
    pub fn is_of_relation(&self, id: AtomId) -> bool {
        let predicate = self.program.predicate(self.atoms[id].predicate);
        predicate.facts_only && !predicate.clauses.is_empty()
    }

    /// The shown atoms that pass a test.
    pub fn select(&self, is_listed: &dyn Fn(AtomId) -> bool) -> Vec<AtomId> {
        self.shown.iter().copied().filter(|&atom| is_listed(atom)).collect()
    }

    /// The texts of the shown atoms that pass a test.
    pub fn list(&self, is_listed: &dyn Fn(AtomId) -> bool) -> Vec<String> {
        self.select(is_listed).into_iter().map(|atom| self.texts[atom.0].clone()).collect()
    }

    /// Fails if a clause calls `undefined`, since a stable model has only true and false atoms.
    pub fn require_two_values(&self) -> Result<(), Halt> {
        let mut literals = self.rules.iter().flat_map(|rule| &rule.body);
        literals.find(|literal| matches!(literal.kind, LiteralKind::Undefined)).map_or(Ok(()), |literal| {
            let hint =
                "to let an atom be either true or false, write two clauses such as `p :- \\+ q. q :- \\+ p.`";
            Err(Halt::error(
                "unsupported",
                literal.span,
                "`undefined` has no meaning in a stable model",
                hint,
            ))
        })
    }
}
