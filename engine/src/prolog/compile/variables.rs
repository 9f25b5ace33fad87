//! Tracks which register holds which variable while a clause is compiled.

use rustc_hash::FxHashMap;

use crate::prolog::code::Register;
use crate::term::{Term, Terms};

/// The registers below this number hold the arguments of a call.
pub const ARGUMENTS: Register = 32;
/// The register that receives a value which no variable needs.
pub const VOID: Register = ARGUMENTS;
/// The most registers that all frames and choice points of one clause may list together.
const MOST_SAVED: usize = 1 << 20;

/// The clause's variables have their own numbers. The compiler's hidden variables have the numbers after
/// those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable(pub u32);

#[derive(Clone, Copy, Default)]
struct Entry {
    /// The number of the variable's occurrences that have not been compiled yet, in all branches
    /// together.
    remaining: u32,
    /// The variable's register, if the variable is *set*. A variable is set if it has a value on the path
    /// that is being compiled.
    home: Option<Register>,
    /// The argument register in which the clause's first call takes the variable.
    preferred: Option<Register>,
}

/// Invariant: no two variables that are set and still needed have the same home.
pub struct Variables {
    entries: Vec<Entry>,
    /// The variables that are set. A variable that is no longer needed may have been removed.
    set: Vec<Variable>,
    /// For each argument register, the last variable that got it as its home.
    owners: [Option<Variable>; ARGUMENTS as usize],
    /// The argument registers from this one on still hold arguments of the head that have not been
    /// matched.
    pub unread: Register,
    next: Register,
    released: Vec<Register>,
    saved: usize,
}

impl Variables {
    pub fn new(terms: &Terms, head: Term, body: Term) -> Self {
        let (entries, set, owners, released) = Default::default();
        let mut variables = Self { entries, set, owners, unread: 0, next: VOID + 1, released, saved: 0 };
        variables.expect(terms, head);
        variables.expect(terms, body);
        variables
    }

    /// Counts the occurrences in a term that is going to be compiled.
    pub fn expect(&mut self, terms: &Terms, term: Term) {
        terms.each_var(term, |number| {
            self.entries.resize(self.entries.len().max(number as usize + 1), Entry::default());
            self.entries[number as usize].remaining += 1;
        });
    }

    /// Takes back the occurrences in a term that will not be compiled after all.
    pub fn forget(&mut self, terms: &Terms, term: Term) {
        terms.each_var(term, |number| self.pass(Variable(number)));
    }

    /// Prefers for each variable the register in which this call takes it, which saves a move.
    pub fn prefer_arguments_of(&mut self, terms: &Terms, call: Term) {
        for (register, arg) in (0..ARGUMENTS).zip(terms.args(call)) {
            if let Some(number) = arg.as_var() {
                self.entries[number as usize].preferred.get_or_insert(register);
            }
        }
    }

    /// Returns a register that no variable uses. The caller owns it until it calls `release`.
    pub fn temporary(&mut self) -> Option<Register> {
        self.released.pop().or_else(|| self.unused())
    }

    fn unused(&mut self) -> Option<Register> {
        self.next = self.next.checked_add(1)?;
        Some(self.next - 1)
    }

    pub fn release(&mut self, register: Register) {
        self.released.push(register);
    }

    /// Adds a hidden variable that the compiler needs, such as the level of a cut. It is set from now on.
    pub fn add_hidden(&mut self, occurrences: u32) -> Option<(Variable, Register)> {
        let variable = Variable(self.entries.len() as u32);
        self.entries.push(Entry { remaining: occurrences, ..Entry::default() });
        Some((variable, self.set(variable, false)?))
    }

    /// The variable's register, if the variable is set.
    pub fn home(&self, variable: Variable) -> Option<Register> {
        self.entries[variable.0 as usize].home
    }

    /// The variable that lives in an argument register, if that variable is still needed.
    pub fn owner(&self, register: Register) -> Option<Variable> {
        self.owners[usize::from(register)]
            .filter(|&owner| self.is_needed(owner) && self.home(owner) == Some(register))
    }

    pub fn is_needed(&self, variable: Variable) -> bool {
        self.entries[variable.0 as usize].remaining > 0
    }

    /// Records that one occurrence of the variable has been compiled.
    pub fn pass(&mut self, variable: Variable) {
        self.entries[variable.0 as usize].remaining -= 1;
    }

    /// As `pass`, for a variable that is set. Returns its register.
    pub fn take(&mut self, variable: Variable) -> Register {
        self.pass(variable);
        self.home(variable).expect("the variable is set")
    }

    /// Chooses the register for a variable that is about to get its value. The caller may pass true for
    /// `may_be_argument` only if the argument registers hold nothing but variables.
    pub fn set(&mut self, variable: Variable, may_be_argument: bool) -> Option<Register> {
        let preferred = self.entries[variable.0 as usize].preferred;
        let is_free = |&register: &Register| {
            may_be_argument && register < self.unread && self.owner(register).is_none()
        };
        let register = preferred.filter(is_free).or_else(|| self.unused())?;
        self.set_in(variable, register);
        Some(register)
    }

    pub fn set_in(&mut self, variable: Variable, register: Register) {
        self.entries[variable.0 as usize].home = Some(register);
        self.set.push(variable);
        if let Some(owner) = self.owners.get_mut(usize::from(register)) {
            *owner = Some(variable);
        }
    }

    /// The variables that are set and still needed, ascending.
    pub fn state(&mut self) -> Vec<Variable> {
        self.set.retain(|variable| self.entries[variable.0 as usize].remaining > 0);
        self.set.sort_unstable();
        self.saved += self.set.len();
        self.set.clone()
    }

    /// The registers of the variables that are set and still needed.
    pub fn live(&mut self) -> Vec<Register> {
        self.state().into_iter().filter_map(|variable| self.home(variable)).collect()
    }

    /// Goes back to a `state` from before a construct, to compile its next branch or the code after it.
    pub fn restore(&mut self, state: &[Variable]) -> Option<()> {
        let unset = self.set.iter().filter(|variable| state.binary_search(variable).is_err());
        unset.for_each(|variable| self.entries[variable.0 as usize].home = None);
        self.saved += state.len();
        self.set = state.to_vec();
        self.check_effort()
    }

    /// Declines the clause if it has so many calls and live variables that its code would take quadratic
    /// space.
    pub fn check_effort(&self) -> Option<()> {
        (self.saved <= MOST_SAVED).then_some(())
    }

    fn occurrences(terms: &Terms, term: Term) -> Vec<(Variable, u32)> {
        let mut counts = FxHashMap::default();
        terms.each_var(term, |number| *counts.entry(number).or_insert(0) += 1);
        let mut counts: Vec<_> =
            counts.into_iter().map(|(number, count)| (Variable(number), count)).collect();
        counts.sort_unstable();
        counts
    }

    pub fn within(&self, terms: &Terms, term: Term) -> Vec<Variable> {
        Self::occurrences(terms, term).into_iter().map(|(variable, _)| variable).collect()
    }

    /// The variables of a term that are not set yet, and that also occur after the term.
    pub fn outliving(&self, terms: &Terms, term: Term) -> Vec<Variable> {
        let outlives = |&(variable, count): &(Variable, u32)| {
            self.home(variable).is_none() && count < self.entries[variable.0 as usize].remaining
        };
        Self::occurrences(terms, term).into_iter().filter(outlives).map(|(variable, _)| variable).collect()
    }
}
