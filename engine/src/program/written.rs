//! What the loader keeps of the text besides its clauses: unit tests, rules with `=>`, and expansions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ClauseId, Indicator, Reach};
use crate::syntax::Span;
use crate::term::Term;

#[derive(Default)]
pub struct Written {
    /// The units and their tests, in the order of the text.
    pub units: Vec<UnitEntry>,
    /// What the bodies of the tests and the goals in their options may call.
    pub(super) test_reaches: Vec<Reach>,
    /// Each predicate of a unit whose name is also in use outside that unit, with the name of the unit.
    pub(super) clashes: FxHashSet<(Term, Indicator)>,
    /// The rule with `=>` that a clause was made from, over the variables of that clause.
    pub matching_rules: FxHashMap<ClauseId, Term>,
    /// The sentences that stand after the first hook for expansion.
    pub sentences: Vec<Sentence>,
    /// The expansions that this program was loaded with, in the order of the text.
    pub expansions: Vec<Expansion>,
}

/// A unit or a test. A test is no clause of the program: `library/units.pl` calls its body as a term.
pub struct UnitEntry {
    pub unit: Term,
    /// `unit(Unit, Options)` or `test(Unit, Name, Options, Body, Names)`. `Options` is a list that has been
    /// checked, and `Names` has `Name = Variable` for each variable.
    pub term: Term,
    pub span: Span,
}

/// A clause or a directive as it was read, or `end_of_file`.
pub struct Sentence {
    pub term: Term,
    /// An atom for each variable.
    pub names: Vec<Term>,
    pub span: Span,
    /// The number of clauses that were read before it.
    pub clauses_above: u32,
}

/// What the hooks `term_expansion/2` and `goal_expansion/2` have done for one sentence.
#[derive(Clone, PartialEq, Eq)]
pub struct Expansion {
    pub sentence: Span,
    /// The sentences that take its place, if it is replaced. The text uses no operators.
    pub text: Option<String>,
    /// The hooks have written or changed something. A run then calls them again, as a directive at this place.
    pub has_effects: bool,
}

impl Expansion {
    /// The name of the predicate of `library/expansion.pl` that calls the hooks.
    pub const EXPANDER: &str = "$expand";
}
