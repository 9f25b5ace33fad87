//! SLG-resolution (Chen and Warren, 1996), in the forest of trees of Swift (1999).
//!
//! Each tabled call has one tree. A node whose atom is tabled waits for that tree's answers, so
//! the trees grow in turn, and nodes are numbered in the order of their making.
//!
//! | for | see |
//! |---|---|
//! | new subgoal, program clause, positive and negative return, delaying | `grow` |
//! | completion, and when a negation may be delayed | `completion` |
//! | simplification and answer completion | `simplify` |
//! | which operation comes next | this file, `agenda` |
//! | what the forest comes to | `result` |
//! | the tables and their answers; nodes as they are recorded; labels and summaries | `tables`, `nodes`, `words` |

mod agenda;
mod completion;
mod grow;
mod nodes;
mod result;
mod simplify;
mod tables;
mod words;

use self::agenda::{Agenda, Work};
use self::grow::FirstChild;
use self::simplify::Simplifier;
use self::tables::Tables;
use super::Derivation;
use super::branch::Resolver;
use super::methods::Resolution;
use super::run::{Run, Task};
use crate::limit::Limit;
use crate::term::Terms;

pub struct Slg;

impl Resolution for Slg {
    fn derive(task: Task, terms: &mut Terms) -> Derivation {
        let mut run = Run::new(task, terms);
        let resolver = Resolver::new(&mut run);
        let (tables, agenda, simplifier) = Default::default();
        let mut forest = Forest { run, resolver, tables, agenda, simplifier, first_child: None };
        forest.start_query();
        // Each operation builds a node or closes a table. Work that leads to no operation is removed from
        // the agenda, and only operations add work. So the limits bound this loop.
        while !forest.run.budget.is_halted() && forest.operate() {
            if let Err(limit) = forest.check() {
                forest.run.budget.stop_at(limit);
            }
        }
        result::finish(forest.run, &forest.tables)
    }
}

/// The state of a forest that is being built.
struct Forest<'a> {
    run: Run<'a>,
    resolver: Resolver<'a>,
    tables: Tables,
    agenda: Agenda<'a>,
    simplifier: Simplifier,
    /// Building a node that gets a child changes no table, so that child is always the next work.
    first_child: Option<FirstChild<'a>>,
}

impl Forest<'_> {
    #[inline]
    fn check(&mut self) -> Result<(), Limit> {
        if !self.run.is_check_due() {
            return Ok(());
        }
        self.run.check(self.tables.bytes() + self.agenda.bytes() + self.resolver.bytes())
    }

    /// Does the next piece of work, and returns `false` if there is none. Completing proved calls and
    /// simplifying come first, so that no work is spent on a proved call and no false answer is returned to
    /// a node.
    fn operate(&mut self) -> bool {
        if let Some(first) = self.first_child.take() {
            self.build_first_child(first);
        } else if let Some(table) = self.tables.take_proved() {
            completion::complete(self, &[table]);
        } else if !self.simplifier.operate(&mut self.run, &mut self.tables) {
            self.tables.take_changed().for_each(|table| self.agenda.wake(table));
            match self.agenda.next_work() {
                Some(Work::Subgoal(subgoal, caller)) => self.new_subgoal(*subgoal, Some(caller)),
                Some(Work::Child(point, child, rest)) => self.build_child(point, child, rest),
                Some(Work::Resume(wait)) => self.resume(wait),
                None => return completion::unblock(self),
            }
        }
        true
    }
}
