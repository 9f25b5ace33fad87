//! Propositional clauses under a partial assignment, with unit propagation by two watched literals.

use std::ops::Not;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal(u32);

impl Literal {
    pub fn new(variable: usize, value: bool) -> Self {
        Self(2 * variable as u32 + u32::from(value))
    }

    pub fn variable(self) -> usize {
        self.0 as usize / 2
    }

    /// The value of the variable that makes the literal true.
    pub fn sign(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A clause whose literals are all false.
pub type Conflict = Vec<Literal>;

/// The bytes of a clause with its two watches, apart from its literals.
const CLAUSE_BYTES: usize = 96;

/// A learned clause of this length or less is never forgotten.
const SHORT: usize = 3;

/// Invariant: the first two literals of a clause are the watched ones, and no clause repeats a literal.
#[derive(Default)]
pub struct Clauses {
    /// The given clauses, and then the learned ones.
    all: Vec<Box<[Literal]>>,
    given: usize,
    /// For each literal, the clauses that are visited when it becomes false.
    watches: Vec<Vec<u32>>,
    values: Vec<Option<bool>>,
    /// For each assigned variable, the number of decisions before it, and the clause that has implied it, if any.
    origins: Vec<(usize, Option<u32>)>,
    /// The true literals, in the order of their assignment.
    pub trail: Vec<Literal>,
    /// The place of each decision in the trail.
    decisions: Vec<usize>,
    /// How much of the trail has been propagated.
    propagated: usize,
    /// Whether the given clauses contradict one another even without propagation.
    pub is_contradictory: bool,
    pub bytes: usize,
}

impl Clauses {
    pub fn add_variable(&mut self) -> usize {
        self.watches.extend([Vec::new(), Vec::new()]);
        self.values.push(None);
        self.origins.push((0, None));
        self.bytes += 2 * CLAUSE_BYTES;
        self.values.len() - 1
    }

    pub fn variables(&self) -> usize {
        self.values.len()
    }

    pub fn learned(&self) -> usize {
        self.all.len() - self.given
    }

    pub fn value(&self, literal: Literal) -> Option<bool> {
        self.values[literal.variable()].map(|value| value == literal.sign())
    }

    /// The number of decisions in the trail.
    pub fn level(&self) -> usize {
        self.decisions.len()
    }

    /// The level at which the literal's variable was assigned.
    pub fn level_of(&self, literal: Literal) -> usize {
        self.origins[literal.variable()].0
    }

    /// The clause that has implied a literal. It is empty for a literal that was chosen.
    pub fn reason(&self, literal: Literal) -> &[Literal] {
        self.origins[literal.variable()].1.map_or(&[], |clause| &self.all[clause as usize])
    }

    /// The decision that opens a level above 0.
    pub fn decision(&self, level: usize) -> Literal {
        self.trail[self.decisions[level - 1]]
    }

    /// Adds a clause before the search starts.
    pub fn give(&mut self, mut literals: Vec<Literal>) {
        debug_assert!(self.propagated == 0 && self.learned() == 0);
        crate::sorting::sort_by_rank(&mut literals, |literal| literal.0.into());
        literals.dedup();
        match literals[..] {
            [only] if self.value(only).is_none() => self.assign(only, None),
            [only] => self.is_contradictory |= self.value(only) == Some(false),
            [] => self.is_contradictory = true,
            _ => {
                self.store(literals.into());
                self.given += 1;
            }
        }
    }

    /// Adds a clause whose literals are false except for the first, which is unassigned and becomes true.
    pub fn learn(&mut self, mut literals: Vec<Literal>) {
        // The second watch must be the first of the others that backtracking frees.
        if let Some(latest) = (1..literals.len()).max_by_key(|&at| self.level_of(literals[at])) {
            literals.swap(1, latest);
        }
        self.assign(literals[0], Some(self.all.len() as u32));
        self.store(literals.into());
    }

    fn store(&mut self, literals: Box<[Literal]>) {
        if let [first, second, ..] = *literals {
            self.watches[first.index()].push(self.all.len() as u32);
            self.watches[second.index()].push(self.all.len() as u32);
        }
        self.bytes += bytes_of(&literals);
        self.all.push(literals);
    }

    /// Forgets the older half of the learned clauses, except for the short ones. The literals that are assigned now
    /// lose their reasons.
    pub fn forget(&mut self, steps: &mut u64) {
        let older = self.given..self.given + self.learned() / 2;
        *steps += (self.all.len() + self.values.len()) as u64;
        self.watches.iter_mut().for_each(Vec::clear);
        self.origins.iter_mut().for_each(|origin| origin.1 = None);
        for (index, clause) in std::mem::take(&mut self.all).into_iter().enumerate() {
            self.bytes -= bytes_of(&clause);
            if clause.len() <= SHORT || !older.contains(&index) {
                self.store(clause);
            }
        }
    }

    /// Opens a new level with a literal.
    pub fn decide(&mut self, literal: Literal) {
        self.decisions.push(self.trail.len());
        self.assign(literal, None);
    }

    pub fn assign(&mut self, literal: Literal, reason: Option<u32>) {
        debug_assert!(self.value(literal).is_none());
        self.values[literal.variable()] = Some(literal.sign());
        self.origins[literal.variable()] = (self.level(), reason);
        self.trail.push(literal);
    }

    /// Undoes all levels above this one. `freed` gets each literal that is no longer true.
    pub fn backtrack(&mut self, level: usize, freed: &mut dyn FnMut(Literal)) {
        let Some(&end) = self.decisions.get(level) else { return };
        for literal in self.trail.drain(end..) {
            self.values[literal.variable()] = None;
            freed(literal);
        }
        self.decisions.truncate(level);
        self.propagated = end;
    }

    /// Makes the last literal of a clause true if all its others are false, until no such clause is left.
    pub fn propagate(&mut self, steps: &mut u64) -> Result<(), Conflict> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let (mut watching, mut conflict) = (std::mem::take(&mut self.watches[(!literal).index()]), None);
            *steps += 1 + watching.len() as u64;
            watching
                .retain(|&clause| conflict.is_some() || self.visit(clause, !literal, &mut conflict, steps));
            self.watches[(!literal).index()] = watching;
            conflict.map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    /// Handles a clause whose watched literal has become false. Returns whether the clause still watches it.
    fn visit(
        &mut self,
        index: u32,
        falsified: Literal,
        conflict: &mut Option<Conflict>,
        steps: &mut u64,
    ) -> bool {
        let (clause, values) = (&mut self.all[index as usize], &self.values);
        let is = |literal: Literal, value: bool| values[literal.variable()] == Some(literal.sign() == value);
        if clause[0] == falsified {
            clause.swap(0, 1);
        }
        let other = clause[0];
        if is(other, true) {
            return true;
        }
        let free = (2..clause.len()).find(|&at| !is(clause[at], false));
        *steps += free.unwrap_or(clause.len()) as u64 / 8;
        match free {
            Some(at) => {
                clause.swap(1, at);
                self.watches[clause[1].index()].push(index);
            }
            None if is(other, false) => *conflict = Some(clause.to_vec()),
            None => self.assign(other, Some(index)),
        }
        free.is_none()
    }
}

fn bytes_of(clause: &[Literal]) -> usize {
    CLAUSE_BYTES + size_of_val(clause)
}
