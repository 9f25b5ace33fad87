//! The kinds of constraint. Every expression and every predicate of the library is made of these.

use super::store::{Failure, Outcome, Store};
use super::{arithmetic, global, linear, logic};
use crate::prolog::memory::{Cell, Memory, Slot, Suspension};

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident = $name:literal,)*) => {
        /// The comment of each kind gives its operands. `X`, `Y` and `Z` are integers or variables, `B`, `P` and `Q` are
        /// such with the values 0 and 1, and `C` is an integer.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind { $($(#[$doc])* $kind,)* }

        impl Kind {
            const ALL: &[Self] = &[$(Self::$kind,)*];
            const NAMES: &[&str] = &[$($name,)*];
        }
    };
}

kinds! {
    /// `X, Y, C`: X ≤ Y + C.
    AtMost = "at_most",
    /// `X, Y, Z`: X ≠ Y + Z.
    Differ = "differ",
    /// `X, Y, Z`: X + Y = Z.
    Sum = "sum",
    /// `C`, and then a coefficient and a variable for each term: the sum of the terms is C.
    LinearEqual = "linear_equal",
    /// The same: the sum is not C.
    LinearDiffer = "linear_differ",
    /// The same: the sum is at most C.
    LinearAtMost = "linear_at_most",
    /// `X, Y, C`: |X − Y| ≠ C.
    NotApart = "not_apart",
    /// `X, Y, C`: |X − Y| ≥ C.
    Apart = "apart",
    /// `X, Z`: |X| = Z.
    Abs = "abs",
    /// `X, Y, Z`, as for each of the next seven: the operation gives Z.
    Times = "*",
    Quotient = "//",
    Div = "div",
    Mod = "mod",
    Rem = "rem",
    Power = "^",
    Min = "min",
    Max = "max",
    /// `X, Y, B`, as for each of the next two: B says whether X = Y.
    IsEqual = "#=",
    IsDifferent = "#\\=",
    IsAtLeast = "#>=",
    /// `X, Domain, B`: B says whether X is in the domain, which has its form on the heap.
    IsIn = "in",
    /// `P, Q, B`, as for the next: B is the value of the connective.
    And = "#/\\",
    Or = "#\\/",
    /// `P, B`: B is the negation of P.
    Not = "#\\",
    /// `P, Q`: P implies Q.
    Implies = "#==>",
    /// `X, Y, Order`: the order is `<`, `=` or `>`. It is no constrained variable.
    Compare = "zcompare",
    /// The members, as for the next two. This kind never runs: each member has an `Exclude`.
    AllDifferent = "all_different",
    AllDistinct = "all_distinct",
    Circuit = "circuit",
    /// `Whole, C`: member C of one of the last three differs from the other members.
    Exclude = "exclude",
    /// `X, Y`, and the items: item X is Y.
    Element = "element",
    /// A list of rows, and the members: the members are one of the rows.
    Tuple = "tuples_in",
    /// `C`, then a key and a count for each of C values, and the members.
    Cardinality = "global_cardinality",
    /// The same, but it only counts the members that have or may have each key.
    Counting = "counting",
    /// `C`, and a start, a duration, an end and a consumption for each task: at no time is more than C consumed.
    Cumulative = "cumulative",
    /// The members of two lists of one length: the first list is not after the second.
    Lexical = "lex_chain",
}

impl Kind {
    /// The name under which the library posts it. For many kinds this is their operator or their predicate.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    #[inline]
    pub fn of(memory: &Memory, constraint: Suspension) -> Self {
        Self::ALL[constraint.kind(memory)]
    }

    /// Which changes of its variables wake it.
    pub fn slot(self) -> Slot {
        use Kind::*;
        match self {
            Differ | LinearDiffer | NotApart | Apart | Exclude => Slot::OnValue,
            AtMost | Sum | LinearEqual | LinearAtMost | Cumulative | Lexical => Slot::OnBounds,
            _ => Slot::OnDomain,
        }
    }

    #[inline]
    pub fn is_costly(self) -> bool {
        matches!(self, Self::AllDistinct | Self::Circuit | Self::Cardinality | Self::Cumulative)
    }
}

/// The constraint that a suspension is a part of, or the suspension itself.
pub fn whole(memory: &Memory, part: Suspension) -> Suspension {
    if Kind::of(memory, part) == Kind::Exclude { Suspension(part.operands(memory)[0]) } else { part }
}

impl Store<'_> {
    /// Adds a constraint. It runs when the queue reaches it.
    pub fn post(&mut self, kind: Kind, operands: &[Cell]) {
        let constraint = Suspension::new(self.memory, kind as usize, operands);
        match kind {
            Kind::AllDifferent => {}
            Kind::Compare => self.watch(constraint, &operands[..2]),
            _ => self.watch(constraint, operands),
        }
        if matches!(kind, Kind::AllDifferent | Kind::AllDistinct | Kind::Circuit) {
            for (index, &member) in operands.iter().enumerate() {
                let part =
                    Suspension::new(self.memory, Kind::Exclude as usize, &[constraint.0, Cell::index(index)]);
                self.watch(part, &[member]);
            }
        }
    }
}

/// Whether a constraint must run again when its variables change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Open,
    /// It holds for all values that are left, or it has posted other constraints in its place.
    Done,
}

pub type Propagated = Result<Standing, Failure>;

/// The standing of a constraint that is done if a condition holds.
pub fn done_if(is_done: bool) -> Propagated {
    Ok(if is_done { Standing::Done } else { Standing::Open })
}

/// The standing of a constraint whose last act has this outcome.
pub fn done(outcome: Outcome) -> Propagated {
    outcome.map(|()| Standing::Done)
}

pub fn propagate(store: &mut Store, constraint: Suspension) -> Outcome {
    use Kind::*;
    let (kind, operands) = (Kind::of(store.memory, constraint), constraint.operands(store.memory));
    let [x, y, z] = [0, 1, 2].map(|at| operands.get(at).copied().unwrap_or(Cell::NIL));
    let standing = match kind {
        AtMost => linear::at_most(store, x, y, z),
        Differ => linear::differ(store, x, y, z),
        Sum => linear::sum(store, x, y, z),
        LinearEqual | LinearDiffer | LinearAtMost => linear::general(store, kind, constraint),
        NotApart | Apart => arithmetic::distance(store, kind, x, y, z),
        Abs => arithmetic::abs(store, x, y),
        Times => arithmetic::times(store, x, y, z),
        Quotient | Div => arithmetic::quotient(store, kind, x, y, z),
        Mod | Rem => arithmetic::remainder(store, kind, x, y, z),
        Power => arithmetic::power(store, x, y, z),
        Min | Max => arithmetic::extreme(store, kind, x, y, z),
        IsEqual | IsDifferent => logic::is_equal(store, kind, x, y, z),
        IsAtLeast => logic::is_at_least(store, x, y, z),
        IsIn => logic::is_in(store, x, y, z),
        And | Or => logic::junction(store, kind, x, y, z),
        Not => logic::not(store, x, y),
        Implies => logic::implies(store, x, y),
        Compare => logic::compare(store, x, y, z),
        Exclude => global::exclude(store, Suspension(x), y.as_index()),
        _ => global::propagate(store, kind, constraint),
    }?;
    if standing == Standing::Done {
        constraint.retire(store.memory);
    }
    Ok(())
}
