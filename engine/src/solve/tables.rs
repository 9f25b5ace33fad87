//! The solver's tables, keyed by variant.

use std::collections::BinaryHeap;
use std::ops::{Index, IndexMut};

use super::consumers::ConsumerId;
use super::rows::{Rows, Vacancy};
use crate::growth::Store;
use crate::program::PredicateId;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TableId(u32);

impl TableId {
    /// The first table, which is the query's.
    pub const QUERY: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A table goes from `Idle` to `Open` to `Complete`. The table of a ground call may be `Proved` between the last
/// two. A review may set an open table back to `Idle`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// The table is not being evaluated. It is new, or it was abandoned and keeps the true answers that it had.
    Idle,
    /// The table is being evaluated, and is at this position on the completion stack.
    Open(u32),
    /// The call is ground and true, so the table is complete early. It is still at this position on the completion
    /// stack.
    Proved(u32),
    /// The table has been complete since this time on the residual program's clock.
    Complete(u32),
}

pub struct Table {
    /// The frozen call. A row holds the values of the call's variables.
    pub call: Term,
    pub predicate: PredicateId,
    pub state: State,
    /// Some consumer must be told of new answers. The consumer that opened the table does not count while it waits
    /// for the table's clauses to finish.
    pub is_watched: bool,
    /// Some row has had a delayed literal.
    pub has_conditional: bool,
    /// Some row was derived past a floundering, and may yet get a true derivation.
    pub has_floundered: bool,
    pub times_abandoned: u8,
    /// The table has answers that some consumer has not seen, and is therefore in `Tables::with_news`.
    has_news: bool,
    /// The table's latest consumer. Each consumer refers to the previous one.
    pub consumers: Option<ConsumerId>,
    pub rows: Rows,
}

impl Table {
    /// Whether a review passes its rows on. A consumer skips literals after a floundered row, and takes
    /// no row twice. So the result would depend on the time of the review if such a row became true later.
    pub fn has_rows_for_review(&self) -> bool {
        self.rows.len() > 0 && !self.has_floundered
    }

    #[inline]
    pub fn is_complete(&self) -> bool {
        matches!(self.state, State::Proved(_) | State::Complete(_))
    }

    /// The table's position on the completion stack, if the table can still use more answers.
    #[inline]
    pub fn open_at(&self) -> Option<u32> {
        if let State::Open(position) = self.state { Some(position) } else { None }
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.open_at().is_some()
    }

    /// The table's position on the completion stack, if it is on that stack.
    #[inline]
    pub fn position(&self) -> Option<u32> {
        if let State::Open(position) | State::Proved(position) = self.state { Some(position) } else { None }
    }

    /// Records that the table has left the completion stack unfinished. Its answers stay, since they are all true.
    pub fn abandon(&mut self) {
        debug_assert!(!self.has_conditional && self.position().is_some());
        // The time matters only for a table that is left without a true answer.
        self.state = if self.is_complete() { State::Complete(0) } else { State::Idle };
        self.consumers = None;
        self.has_news = false;
        self.times_abandoned = self.times_abandoned.saturating_add(1);
    }
}

const NO_TABLE: u32 = u32::MAX;

/// Invariant: a watched table that has gained a row since its consumers were last resumed is in `with_news`. That
/// queue may also hold stale entries, which are dropped when they reach its front.
#[derive(Default)]
pub struct Tables {
    tables: Vec<Table>,
    /// Equal calls are equal handles, so a call is looked up by its ordinal, with no hashing.
    by_compound: Vec<u32>,
    /// The tables of calls without arguments, indexed by predicate.
    by_predicate: Vec<u32>,
    /// The tables with new answers for their consumers. Each is paired with its stack position, so that the
    /// youngest comes first.
    with_news: BinaryHeap<(u32, TableId)>,
    row_bytes: usize,
}

impl Tables {
    #[inline]
    pub fn find(&self, predicate: PredicateId, call: Term) -> Option<TableId> {
        let entry = match call.ordinal() {
            Some(ordinal) => self.by_compound.get(ordinal),
            None => self.by_predicate.get(predicate.0 as usize),
        };
        entry.filter(|&&id| id != NO_TABLE).map(|&id| TableId(id))
    }

    /// The table of a frozen call with `width` variables. The table is created if the call is new.
    #[inline]
    pub fn ensure(&mut self, predicate: PredicateId, call: Term, width: usize) -> TableId {
        self.find(predicate, call).unwrap_or_else(|| self.add(predicate, call, width))
    }

    fn add(&mut self, predicate: PredicateId, call: Term, width: usize) -> TableId {
        let (entries, at) = match call.ordinal() {
            Some(ordinal) => (&mut self.by_compound, ordinal),
            None => (&mut self.by_predicate, predicate.0 as usize),
        };
        if entries.len() <= at {
            entries.make_room(at + 256 - entries.len());
            entries.resize(at + 256, NO_TABLE);
        }
        let id = self.tables.len() as u32;
        entries[at] = id;
        self.tables.put(Table {
            call,
            predicate,
            state: State::Idle,
            is_watched: false,
            has_conditional: false,
            has_floundered: false,
            times_abandoned: 0,
            has_news: false,
            consumers: None,
            rows: Rows::new(width as u32),
        });
        TableId(id)
    }

    /// Adds a row that [`Rows::find`] has just failed to find.
    #[inline(always)]
    pub fn add_row(&mut self, id: TableId, values: &[Term], vacancy: Vacancy) -> u32 {
        let table = &mut self.tables[id.0 as usize];
        debug_assert!(table.is_open(), "only an open table gains answers");
        if table.is_watched
            && !table.has_news
            && let Some(position) = table.position()
        {
            table.has_news = true;
            self.with_news.push((position, id));
        }
        table.rows.push(values, vacancy, &mut self.row_bytes)
    }

    /// Frees the index of a table that will gain no more rows.
    #[inline]
    pub fn close_rows(&mut self, id: TableId) {
        self.tables[id.0 as usize].rows.close(&mut self.row_bytes);
    }

    /// Takes the youngest table with new answers at or above the position `from`. The caller must resume that
    /// table's consumers.
    pub fn take_news(&mut self, from: u32) -> Option<TableId> {
        // The loop ends because each round removes an entry from the queue.
        while let Some(&(position, id)) = self.with_news.peek().filter(|(position, _)| *position >= from) {
            self.with_news.pop();
            let table = &mut self[id];
            if table.position() == Some(position) && std::mem::take(&mut table.has_news) {
                return Some(id);
            }
        }
        None
    }

    pub fn count(&self) -> usize {
        self.tables.len()
    }

    /// The number of rows in the query's table. It is 0 if a limit was reached before that table was made.
    pub fn query_rows(&self) -> u32 {
        self.tables.first().map_or(0, |table| table.rows.len())
    }

    pub fn bytes(&self) -> usize {
        // The answers of the query are copied into the result while the tables still exist.
        let result =
            self.tables.first().map_or(0, |query| query.rows.len() as usize * query.rows.width() as usize);
        self.tables.footprint() + self.by_compound.footprint() + self.row_bytes + result * size_of::<Term>()
    }
}

impl Index<TableId> for Tables {
    type Output = Table;

    #[inline]
    fn index(&self, id: TableId) -> &Table {
        &self.tables[id.0 as usize]
    }
}

impl IndexMut<TableId> for Tables {
    #[inline]
    fn index_mut(&mut self, id: TableId) -> &mut Table {
        &mut self.tables[id.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Terms, atom};

    fn watched(tables: &mut Tables, position: u32) -> TableId {
        let id = tables.ensure(PredicateId(position), atom::TRUE, 1);
        (tables[id].state, tables[id].is_watched) = (State::Open(position), true);
        id
    }

    fn add(tables: &mut Tables, id: TableId, value: i64) {
        let row = [Term::small(value).unwrap()];
        let vacancy = tables[id].rows.find(&row).unwrap_err();
        tables.add_row(id, &row, vacancy);
    }

    #[test]
    fn variants_share_a_table() {
        let (mut tables, mut terms) = (Tables::default(), Terms::default());
        let calls = [Term::var(0), atom::NIL, Term::var(0)].map(|arg| terms.compound(atom::TRUE, &[arg]));
        let ids = calls.map(|call| tables.ensure(PredicateId(0), call, 0));
        assert!(ids[0] == ids[2] && ids[0] != ids[1]);
        assert_eq!((tables.find(PredicateId(0), atom::TRUE), tables.count()), (None, 2));
    }

    #[test]
    fn news_come_youngest_first_and_once() {
        let mut tables = Tables::default();
        let [old, middle, young] = [0, 1, 2].map(|position| watched(&mut tables, position));
        for (id, value) in [(middle, 1), (old, 1), (young, 1), (middle, 2)] {
            add(&mut tables, id, value);
        }
        assert_eq!(
            [1, 1, 1, 0].map(|from| tables.take_news(from)),
            [Some(young), Some(middle), None, Some(old)]
        );
    }

    #[test]
    fn an_abandoned_table_keeps_its_rows_and_has_no_news() {
        let mut tables = Tables::default();
        let id = watched(&mut tables, 0);
        add(&mut tables, id, 1);
        tables[id].abandon();
        assert_eq!((tables[id].state, tables[id].rows.len(), tables.take_news(0)), (State::Idle, 1, None));
    }
}
