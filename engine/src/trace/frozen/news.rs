//! The answers that one tree finds, which the paper collects in NEW.

use rustc_hash::FxHashMap;

use crate::growth::{Store, map_footprint};
use crate::sorting::{rank_of_pair, sort_by_rank};
use crate::term::Term;
use crate::trace::mentions::Mentions;
use crate::trace::search::Exit;

/// The answers of one subgoal.
#[derive(Default)]
pub struct Found {
    pub has_answer: bool,
    /// Whether it has a true answer that its table lacks, and whether it has such a u* answer.
    pub has_new_true: bool,
    pub has_new_undefined: bool,
    /// Its u* answers, each with the node that found it. Most subgoals have none.
    undefined: Option<Box<Mentions<Term>>>,
}

impl Found {
    pub fn undefined(&self) -> &[(Term, u32)] {
        self.undefined.as_ref().map_or(&[], |answers| answers.entries())
    }
}

/// It holds the answers of atoms that have no table too, because such an atom may get a table later in the
/// iteration.
#[derive(Default)]
pub struct News {
    /// An entry for each subgoal of the branch.
    open: Vec<Found>,
    /// The memory of the lists of u* answers in `open`.
    undefined_bytes: usize,
    /// The answers to be tabled, by call, answer and whether they are u* answers. Each has the exit that found it first.
    exits: FxHashMap<(Term, Term, bool), Exit>,
}

/// Sorts exits in the order in which they were found. At one node, an inner subgoal gets its answer first.
fn time(exit: &Exit) -> u64 {
    rank_of_pair(exit.node, u32::MAX - exit.subgoal.index() as u32)
}

impl News {
    const BOX_BYTES: usize = size_of::<Mentions<Term>>() + 16;

    pub fn begin(&mut self) {
        self.open.put(Found::default());
    }

    /// Notes an answer of a subgoal. A true answer that is new will be tabled.
    pub fn add(&mut self, exit: Exit, is_new: bool) {
        let found = &mut self.open[exit.subgoal.index()];
        found.has_answer = true;
        if exit.is_undefined {
            found.has_new_undefined |= is_new;
            self.undefined_bytes += if found.undefined.is_none() { Self::BOX_BYTES } else { 0 };
            self.undefined_bytes += found.undefined.get_or_insert_default().add(exit.answer, exit.node);
        } else if is_new {
            found.has_new_true = true;
            self.table(exit);
        }
    }

    /// Makes sure that an answer will be tabled.
    pub fn table(&mut self, exit: Exit) {
        let first = self.exits.entry((exit.call, exit.answer, exit.is_undefined)).or_insert(exit);
        if time(&exit) < time(first) {
            *first = exit;
        }
    }

    /// Ends the latest subgoal, and returns its answers without repeats.
    pub fn end(&mut self) -> Found {
        let mut found = self.open.pop().unwrap_or_default();
        if let Some(undefined) = &mut found.undefined {
            self.undefined_bytes -= Self::BOX_BYTES + undefined.bytes();
            undefined.remove_repeats();
        }
        found
    }

    /// The answers to be tabled: the true ones and then the u* answers, each kind in the order found.
    pub fn into_exits(self) -> Vec<Exit> {
        let mut exits: Vec<Exit> = self.exits.into_values().collect();
        sort_by_rank(&mut exits, time);
        sort_by_rank(&mut exits, |exit| exit.is_undefined.into());
        exits
    }

    pub fn bytes(&self) -> usize {
        // `into_exits` needs memory for its list, and for sorting that list.
        self.open.footprint()
            + self.undefined_bytes
            + map_footprint(&self.exits)
            + self.exits.len() * 2 * size_of::<Exit>()
    }
}
