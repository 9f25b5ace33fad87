//! The variable that labeling takes next, and the choices that it makes for it.

use super::integer::Int;
use super::store::{bounds, domain_of};
use crate::limit::Limit;
use crate::prolog::memory::{Cell, Memory, Slot};
use crate::prolog::waiting::settle_after;
use crate::term::atom;

/// Each strategy takes the leftmost of the variables that are best by its measure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    Leftmost,
    /// The smallest domain.
    FirstFail,
    /// The smallest domain, and then the most constraints.
    FirstFailConstrained,
    /// The least lower bound.
    Min,
    /// The greatest upper bound.
    Max,
}

impl Strategy {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "leftmost" => Self::Leftmost,
            "ff" => Self::FirstFail,
            "ffc" => Self::FirstFailConstrained,
            "min" => Self::Min,
            "max" => Self::Max,
            _ => return None,
        })
    }

    /// The measure of a variable. Less is better.
    fn measure(self, memory: &mut Memory, variable: Cell) -> Int {
        match self {
            Self::Min => bounds(memory, variable).0,
            Self::Max => -&bounds(memory, variable).1,
            _ => domain_of(memory, variable).map_or(Int::Sup, |domain| domain.size()),
        }
    }

    /// The best unbound variable of a list, and the list from its first unbound variable on.
    pub fn select(self, memory: &mut Memory, list: Cell) -> Option<(Cell, Cell)> {
        let mut open = memory.resolve(list);
        // Each round passes an item of the list.
        let mut best = loop {
            let (item, rest) = memory.pair(open, atom::CONS)?;
            if item.is_reference() {
                break item;
            }
            (open, memory.steps) = (rest, memory.steps + 1);
        };
        if self == Self::Leftmost {
            return Some((best, open));
        }
        let (mut variables, mut least) = (Vec::new(), self.measure(memory, best));
        memory.walk_list(open, |item| variables.extend(item.is_reference().then_some(item)));
        memory.steps += variables.len() as u64;
        for variable in variables.into_iter().skip(1) {
            let measure = self.measure(memory, variable);
            let wins_tie = self == Self::FirstFailConstrained
                && measure == least
                && degree(memory, variable) > degree(memory, best);
            if measure < least || wins_tie {
                (best, least) = (variable, measure);
            }
        }
        Some((best, open))
    }
}

/// Makes a choice of labeling, and propagates it. The relation is the atom `=`, `#\=`, `#=<` or `#>`.
pub fn choose(memory: &mut Memory, relation: Cell, variable: Cell, value: Cell) -> Result<bool, Limit> {
    let value = Int::of(memory, value).expect("the library takes it from a domain");
    settle_after(memory, &mut |store| match store.memory.atom_text(relation) {
        Some("=") => store.assign(variable, &value),
        Some("#=<") => store.at_most(variable, value.clone()),
        Some("#>") => store.at_least(variable, value.plus(1)),
        _ => store.exclude(variable, &value),
    })
}

/// The number of constraints that have been put on a resolved term. As in SWI-Prolog, those that are done count too.
pub fn degree(memory: &mut Memory, term: Cell) -> usize {
    let Some(attributes) = memory.attributes(term) else { return 0 };
    Slot::CONSTRAINTS.into_iter().map(|slot| attributes.suspensions(memory, slot).len()).sum()
}
