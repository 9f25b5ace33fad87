//! The answers that one tree finds, which the paper collects in NEW.

use super::Repairs;
use crate::trace::branch::SubgoalId;
use crate::trace::search::Exit;

/// The kinds of answer that a subgoal has found and its table lacks.
#[derive(Clone, Copy, Debug, Default)]
pub struct News {
    pub has_true: bool,
    pub has_undefined: bool,
}

impl News {
    /// Whether a loop to the subgoal would get more in the next iteration.
    pub fn counts(self, repairs: Repairs) -> bool {
        // Repair 2: u* answers count as new answers too.
        self.has_true || repairs.undefined_answers && self.has_undefined
    }
}

/// The ends of all sub-derivations so far. It includes those of atoms that have no table, because repair 3
/// may give such an atom a table later in the iteration.
#[derive(Default)]
pub struct Exits {
    all: Vec<Exit>,
    /// The news of each subgoal. The list ends at the last subgoal that has an exit.
    news: Vec<News>,
}

impl Exits {
    pub fn add(&mut self, exit: Exit, is_new: bool) {
        if self.news.len() <= exit.subgoal.0 {
            self.news.resize(exit.subgoal.0 + 1, News::default());
        }
        let news = &mut self.news[exit.subgoal.0];
        if exit.is_undefined {
            news.has_undefined |= is_new;
        } else {
            news.has_true |= is_new;
        }
        self.all.push(exit);
    }

    pub fn news(&self, subgoal: SubgoalId) -> News {
        self.news.get(subgoal.0).copied().unwrap_or_default()
    }

    /// The exits that do not end in u*, in the order in which they were found.
    pub fn true_ones(&self) -> impl Iterator<Item = &Exit> {
        self.all.iter().filter(|exit| !exit.is_undefined)
    }

    /// The exits that end in u*, in the order in which they were found.
    pub fn undefined_ones(&self) -> impl Iterator<Item = &Exit> {
        self.all.iter().filter(|exit| exit.is_undefined)
    }
}
