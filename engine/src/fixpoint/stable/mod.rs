//! The stable models (Gelfond and Lifschitz, 1988) of a ground program with constraints.
//!
//! | file | job |
//! |---|---|
//! | `residual` | the part of the program that the well-founded model leaves open |
//! | `search` | decisions, conflicts and enumeration |
//! | `clauses`, `unfounded` | the two kinds of propagation |
//! | `queue` | which variable is decided next |

mod clauses;
mod queue;
mod residual;
mod search;
mod unfounded;

use self::residual::Residual;
use self::search::Search;
use super::atoms::AtomId;
use super::ground::Ground;
use super::halt::{Halt, glance};
use super::quoted;
use super::stages::{LISTED_BYTES, Stages};
use crate::document::{Diagnostic, Place, Truth};
use crate::limit::Limit;
use crate::options::Limits;
use crate::term::Heap;
use crate::wording::listed;

/// How many stable models are searched for.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// A limit that is reached before so many are found stops the run.
    pub listed: usize,
    /// The search goes on up to this number while that is cheap, in the hope of finding all.
    pub counted: usize,
}

pub struct StableModels {
    /// The shown atoms that the well-founded model leaves undefined.
    pub undefined: Vec<AtomId>,
    /// Each model as the ascending indexes of its atoms in `undefined`. The models are sorted.
    pub models: Vec<Vec<u32>>,
    /// Whether there is no other stable model.
    pub is_complete: bool,
    /// The limit that has stopped the search before it had the wanted models.
    limit: Option<Limit>,
    /// Why there is no stable model, if there is none.
    pub obstacle: Option<Obstacle>,
}

pub enum Obstacle {
    /// The well-founded model violates the constraint with this index.
    Violated(usize),
    /// The constraints rule out every stable model of the other clauses. This is one of those models.
    Constraints(Vec<u32>),
    /// The clauses have no stable model even without the constraints. These atoms are on odd cycles; a program
    /// without such a cycle always has a stable model (Dung, 1992).
    OddCycles(Vec<AtomId>),
    /// A limit was reached before the cause was known.
    Unknown,
}

/// The undefined atoms by the stable models that have them.
#[derive(Default)]
pub struct Spread {
    pub all: Vec<AtomId>,
    pub some: Vec<AtomId>,
    pub none: Vec<AtomId>,
}

impl StableModels {
    pub fn search(ground: &Ground, stages: &Stages, heap: &mut Heap, wanted: Wanted) -> Result<Self, Halt> {
        ground.require_two_values()?;
        stages.ending?;
        let residual = Residual::new(ground, stages);
        let (undefined, mut search) =
            (residual.atoms[..residual.shown].to_vec(), Search::new(&residual, true, &mut heap.steps));
        let present = |search: &Search| -> Vec<u32> {
            (0..residual.shown as u32).filter(|&at| search.holds(at as usize)).collect()
        };
        // A document lists each model with all its atoms, so that counts against the limit on memory.
        let bytes_of = |atom: AtomId| LISTED_BYTES + ground.texts[atom.0].len();
        let true_atoms = ground.select(&|atom| stages.truth(atom) == Some(Truth::True));
        let common_bytes = LISTED_BYTES + true_atoms.into_iter().map(bytes_of).sum::<usize>();
        let (mut models, mut bytes) = (Vec::new(), stages.bytes);
        // Searches until there are `most` models, and says whether the search has ended before that.
        let mut extend = |heap: &mut Heap, most: usize, is_listed: bool| -> Result<bool, Limit> {
            while models.len() < most {
                if !search.next(heap, bytes)? {
                    return Ok(true);
                }
                let model = present(&search);
                heap.steps += (residual.shown + ground.shown.len()) as u64 / 8;
                bytes += match is_listed {
                    true => {
                        common_bytes + model.iter().map(|&at| bytes_of(undefined[at as usize])).sum::<usize>()
                    }
                    false => LISTED_BYTES + size_of_val(&*model),
                };
                models.push(model);
            }
            Ok(false)
        };
        let (is_complete, limit) = match extend(heap, wanted.listed, true) {
            Ok(false) => {
                let one_more = wanted.counted.saturating_add(1);
                (glance(heap, &mut |heap| Ok(extend(heap, one_more, false)?)) == Some(true), None)
            }
            ending => (ending.is_ok(), ending.err()),
        };
        models.truncate(wanted.counted);
        models.sort_unstable();
        drop(search);

        let obstacle = (is_complete && models.is_empty()).then(|| {
            if let Some((index, _)) = residual.constraints.iter().find(|(_, body)| body.is_empty()) {
                return Obstacle::Violated(*index);
            }
            if residual.constraints.is_empty() {
                return Obstacle::OddCycles(residual.on_odd_cycles());
            }
            let mut search = Search::new(&residual, false, &mut heap.steps);
            match glance(heap, &mut |heap| Ok(search.next(heap, stages.bytes)?)) {
                Some(true) => Obstacle::Constraints(present(&search)),
                Some(false) => Obstacle::OddCycles(residual.on_odd_cycles()),
                None => Obstacle::Unknown,
            }
        });
        Ok(Self { undefined, models, is_complete, limit, obstacle })
    }

    /// All shown atoms of a model, in their order.
    pub fn atoms_of(&self, ground: &Ground, stages: &Stages, model: &[u32]) -> Vec<AtomId> {
        let mut own = model.iter().map(|&at| self.undefined[at as usize]).peekable();
        let is_in =
            |atom: &AtomId| own.next_if_eq(atom).is_some() || stages.truth(*atom) == Some(Truth::True);
        ground.shown.iter().copied().filter(is_in).collect()
    }

    /// Sorts the undefined atoms by the models that have been found.
    pub fn spread(&self) -> Spread {
        let (mut counts, mut spread) = (vec![0; self.undefined.len()], Spread::default());
        self.models.iter().flatten().for_each(|&at| counts[at as usize] += 1);
        for (&atom, count) in self.undefined.iter().zip(counts) {
            match count {
                0 => spread.none.push(atom),
                _ if count == self.models.len() => spread.all.push(atom),
                _ => spread.some.push(atom),
            }
        }
        spread
    }

    /// The diagnostic for the limit that has stopped the search, or `None` if no limit was reached.
    pub fn stop(&self, ground: &Ground, limits: &Limits) -> Option<Diagnostic> {
        let mut diagnostic = Halt::from(self.limit?).diagnostic(ground.program, limits);
        diagnostic.hints[0] = "the search for stable models can take exponential time; ask for fewer models, or make the program smaller".into();
        Some(diagnostic)
    }
}

impl Obstacle {
    /// Sentences that say why there is no stable model.
    pub fn reason(&self, ground: &Ground, heap: &Heap) -> String {
        match self {
            Self::Violated(index) => {
                let constraint = &ground.constraints[*index];
                let text = ground.rules.text(heap, constraint.rule, &constraint.values, true);
                format!(
                    "The well-founded model already violates the constraint `{text}`, and every stable model must agree with its true and false atoms."
                )
            }
            Self::Constraints(_) => {
                "Without the constraints there would be at least one stable model, but every such model violates a constraint.".into()
            }
            Self::OddCycles(atoms) => {
                let names: Vec<String> = atoms.iter().map(|atom| quoted(&ground.texts[atom.0])).collect();
                let depends = if names.len() == 1 { "The atom {} depends on itself" } else { "The atoms {} each depend on themselves" };
                depends.replace("{}", &listed(&names))
                    + " through an odd number of negations. Such a cycle is a contradiction: its atom would be true if and only if it is false. No choice of the other atoms avoids all such contradictions."
            }
            Self::Unknown => "Every set of atoms differs from the least model of its reduct, or violates a constraint.".into(),
        }
    }

    /// The place of the constraint that is the cause, if the cause is a single constraint.
    pub fn clause(&self, ground: &Ground) -> Option<Place> {
        if let Self::Violated(index) = self {
            Some(ground.rules.place(ground.constraints[*index].rule))
        } else {
            None
        }
    }
}
