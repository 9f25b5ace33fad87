//! The ground instances of the program's clauses that can affect a stage.
//!
//! An atom is *possible* if it follows when every negation is taken to hold. A stage contains only possible
//! atoms, so an instance is made only if all its positive atoms are possible.
//!
//! The negation of anything other than an atom becomes the negation of a *hidden* atom, which is the head of
//! a helper predicate. The stages contain hidden atoms, but the document does not show them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::join::Join;
use super::rules::{self, Rule};
use crate::builtin::Fault;
use crate::limit::Limit;
use crate::program::{Call, ClauseId, LiteralKind, PredicateId, Program};
use crate::syntax::Span;
use crate::term::{Heap, Term, Value};

/// The bytes that an atom or an instance takes with its indexes, apart from its arguments and literals.
const ENTRY_BYTES: usize = 160;

/// Why the work was stopped, and where.
pub struct Halt {
    pub fault: Fault,
    pub span: Span,
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self { fault: limit.into(), span: Span::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AtomId(pub usize);

pub struct Atom {
    pub predicate: PredicateId,
    pub term: Term,
    /// Indexes in `Ground::instances`: the instances that have the atom as their head, and those that have it
    /// as a positive literal.
    pub heads: Vec<usize>,
    pub uses: Vec<usize>,
}

#[derive(Clone, Copy)]
pub enum GroundLiteral {
    Positive(AtomId),
    Negative(AtomId),
    /// The built-in `undefined`. It holds only in the odd stages, as `u` does under the clause `u :- \+ u`.
    Undefined,
}

pub struct Instance {
    /// The index in `Ground::rules`.
    pub rule: usize,
    /// For each variable of the rule's clause: a constant, or else the variable itself.
    pub values: Box<[Term]>,
    pub head: AtomId,
    /// The body without its built-ins, all of which are known to hold.
    pub body: Box<[GroundLiteral]>,
}

/// A predicate, alone or with a constant at a position.
type Key = (PredicateId, Option<(usize, Term)>);

/// Invariant: the possible atoms come first, and only they are indexed.
#[derive(Default)]
pub struct Atoms {
    pub all: Vec<Atom>,
    ids: FxHashMap<Term, AtomId>,
    /// Each list is ascending.
    index: FxHashMap<Key, Vec<AtomId>>,
}

impl Atoms {
    fn add(&mut self, predicate: PredicateId, term: Term) -> AtomId {
        *self.ids.entry(term).or_insert_with(|| {
            self.all.push(Atom { predicate, term, heads: Vec::new(), uses: Vec::new() });
            AtomId(self.all.len() - 1)
        })
    }

    fn add_possible(&mut self, heap: &Heap, predicate: PredicateId, term: Term) -> AtomId {
        let (count, id) = (self.all.len(), self.add(predicate, term));
        if id.0 == count {
            for key in heap.terms.args(term).iter().copied().enumerate().map(Some).chain([None]) {
                self.index.entry((predicate, key)).or_default().push(id);
            }
        }
        id
    }

    /// A list of possible atoms that includes all those which match a pattern.
    pub fn candidates(&self, heap: &Heap, predicate: PredicateId, pattern: Value) -> &[AtomId] {
        let mut arguments =
            (0..heap.terms.args(pattern.term).len()).map(|at| (at, heap.arg(pattern, at).term));
        // The first bound argument chooses the list. Choosing the shortest list would be wrong, since that
        // may change while a join walks it.
        let key = arguments.find(|(_, argument)| argument.is_ground());
        self.index.get(&(predicate, key)).map_or(&[], Vec::as_slice)
    }
}

impl std::ops::Index<AtomId> for Atoms {
    type Output = Atom;

    fn index(&self, id: AtomId) -> &Atom {
        &self.all[id.0]
    }
}

pub struct Ground<'a> {
    pub program: &'a Program,
    /// The constants that variables range over. There is always at least one.
    pub constants: Vec<Term>,
    pub rules: Vec<Rule<'a>>,
    by_clause: Vec<Range<usize>>,
    pub atoms: Atoms,
    pub instances: Vec<Instance>,
    pub bytes: usize,
}

/// An instance whose negated atoms have no number yet, because they are numbered after all the possible
/// atoms.
struct Found {
    rule: usize,
    values: Box<[Term]>,
    head: AtomId,
}

/// For each variable of a frame: its constant, or else the variable itself.
pub fn values(heap: &Heap, frame: u32, count: u32) -> Box<[Term]> {
    let constant =
        |number| Some(heap.resolve(Value::cell(frame + number)).term).filter(|term| term.is_ground());
    (0..count).map(|number| constant(number).unwrap_or(Term::var(number))).collect()
}

impl<'a> Ground<'a> {
    pub fn new(program: &'a Program, heap: &mut Heap) -> Result<Self, Halt> {
        let mut constants = program.constants(heap.terms);
        if constants.is_empty() {
            constants.push(heap.terms.atom("a"));
        }
        let (rules, atoms, instances, bytes) = Default::default();
        let by_clause = vec![0..0; program.clauses.len()];
        let mut ground = Self { program, constants, rules, by_clause, atoms, instances, bytes };
        let found = ground.find_possible(heap)?;
        let possible = ground.atoms.all.len();
        found.into_iter().try_for_each(|found| ground.add_instance(heap, found))?;
        ground.define_hidden(heap, possible)?;
        ground.add_written_atoms();
        Ok(ground)
    }

    /// The indexes of a clause's rules. The range is empty until the rules have been made.
    pub fn rules_of(&self, clause: ClauseId) -> Range<usize> {
        self.by_clause[clause.0 as usize].clone()
    }

    /// Makes the rules of a clause, unless they have been made already.
    fn add_rules(&mut self, heap: &mut Heap, clause: ClauseId) -> Result<Range<usize>, Halt> {
        if self.rules_of(clause).is_empty() {
            let first = self.rules.len();
            self.rules.extend(rules::of_clause(self.program, heap, clause, &mut self.bytes)?);
            self.by_clause[clause.0 as usize] = first..self.rules.len();
        }
        Ok(self.rules_of(clause))
    }

    /// Semi-naive evaluation: each instance is found once, when the last of its atoms is processed.
    fn find_possible(&mut self, heap: &mut Heap) -> Result<Vec<Found>, Halt> {
        let (program, mut found) = (self.program, Vec::new());
        // For each predicate, its uses in bodies: the rule, the index of the atom among the rule's atoms, and
        // the atom.
        let mut uses: Vec<Vec<(usize, usize, Call)>> = vec![Vec::new(); program.predicates.len()];
        let clauses = (0..).map(ClauseId).zip(&program.clauses);
        for (id, _) in clauses.filter(|(_, clause)| program.predicate(clause.predicate).is_user()) {
            for rule in self.add_rules(heap, id)? {
                for (index, call) in self.rules[rule].atoms().enumerate() {
                    uses[call.predicate.0 as usize].push((rule, index, call));
                }
                if self.rules[rule].atoms().next().is_none() {
                    self.join(heap, rule, None, &|_| None, &mut found)?;
                }
            }
        }
        let mut next = 0;
        // This ends, because the constants allow only finitely many atoms.
        while let Some(&Atom { predicate, term, .. }) = self.atoms.all.get(next) {
            for &(rule, index, call) in &uses[predicate.0 as usize] {
                let reach = |other: usize| (other != index).then_some(next + usize::from(other > index));
                self.join(heap, rule, Some((call.goal, term)), &reach, &mut found)?;
            }
            next += 1;
        }
        Ok(found)
    }

    /// Makes the instances of the hidden atoms. An instance may negate further hidden atoms, which stand for
    /// negations that are nested more deeply.
    fn define_hidden(&mut self, heap: &mut Heap, possible: usize) -> Result<(), Halt> {
        let mut next = possible;
        while let Some(&Atom { predicate, term, .. }) = self.atoms.all.get(next) {
            if self.is_hidden(AtomId(next)) {
                let clause = self.program.predicate(predicate).clauses[0];
                let (head, mut found) = (self.program.clause(clause).head, Vec::new());
                for rule in self.add_rules(heap, clause)? {
                    self.join(heap, rule, Some((head, term)), &|_| Some(possible), &mut found)?;
                }
                found.into_iter().try_for_each(|found| self.add_instance(heap, found))?;
            }
            next += 1;
        }
        Ok(())
    }

    /// Ground atoms that the user has written get a row in the table, even if they are not possible.
    fn add_written_atoms(&mut self) {
        for rule in &self.rules {
            let clause = self.program.clause(rule.clause);
            let head = Call { predicate: clause.predicate, goal: clause.head };
            for call in rule.body.iter().flat_map(|literal| literal.calls()).chain([head]) {
                if call.goal.is_ground() && self.program.predicate(call.predicate).is_user() {
                    self.atoms.add(call.predicate, call.goal);
                }
            }
        }
    }

    /// Finds the instances of a rule. `given` may fix one atom of the rule to a ground atom.
    fn join(
        &mut self,
        heap: &mut Heap,
        rule: usize,
        given: Option<(Term, Term)>,
        reach: &dyn Fn(usize) -> Option<usize>,
        found: &mut Vec<Found>,
    ) -> Result<(), Halt> {
        let (clause, mark) = (self.program.clause(self.rules[rule].clause), heap.mark());
        let at_clause = |halt: Halt| {
            if let Fault::Limit(_) = halt.fault { Halt { span: clause.span, ..halt } } else { halt }
        };
        let frame = heap.frame(clause.variables());
        heap.steps += 1;
        heap.check(self.bytes).map_err(|limit| at_clause(limit.into()))?;
        if given.map_or(Ok(true), |(pattern, atom)| {
            heap.unify_args(Value::new(pattern, frame), Value::ground(atom))
        })? {
            let mut join = Join::new(self.program, heap, &self.rules[rule], frame, reach);
            while join.next(heap, &self.atoms, &self.constants, self.bytes).map_err(at_clause)? {
                let values = values(heap, frame, clause.variables());
                let term = heap.variant(Value::new(clause.head, frame))?;
                let head = match self.program.predicate(clause.predicate).is_user() {
                    true => self.atoms.add_possible(heap, clause.predicate, term),
                    false => self.atoms.add(clause.predicate, term),
                };
                let literals = self.rules[rule].body.len() + heap.terms.args(term).len();
                self.bytes += ENTRY_BYTES * (1 + literals) + size_of_val(&*values);
                found.push(Found { rule, values, head });
            }
        }
        heap.undo(mark);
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
                    self.atoms.all[id.0].uses.push(number);
                    GroundLiteral::Positive(id)
                }
                LiteralKind::Not(call, _) => GroundLiteral::Negative(atom(call)?),
                LiteralKind::Undefined => GroundLiteral::Undefined,
                _ => continue,
            });
        }
        heap.undo(mark);
        self.atoms.all[head.0].heads.push(number);
        self.instances.push(Instance { rule, values, head, body: body.into() });
        heap.check(self.bytes)
    }

    pub fn is_hidden(&self, id: AtomId) -> bool {
        !self.program.predicate(self.atoms[id].predicate).is_user()
    }
}
