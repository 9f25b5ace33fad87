//! Incremental tables, which are forgotten when a dynamic predicate that they have read changes.
//!
//! A *source* is a dynamic predicate that is declared incremental. Each table has the set of sources that it has
//! read, directly or through other tables that follow changes. A read is noted in the youngest open table. That
//! table is in the component of the table that is running, and a component shares its sources when it is closed.

use super::tables::{State, TableId, Tables};

/// A set of sources. Every eighth source has the same bit, which at worst has a table filled once more than needed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Sources(u8);

impl Sources {
    /// The set with only the source that has this number.
    pub fn only(number: u32) -> Self {
        Self(1 << (number % u8::BITS))
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// Notes that the running branch reads some sources. Returns whether it fills a table that will not follow their
/// changes.
pub fn read(tables: &mut Tables, sources: Sources) -> bool {
    let Some(&youngest) = tables.stack.from(0).last() else { return false };
    tables[youngest].sources.0 |= sources.0;
    tables.sources.0 |= sources.0;
    !tables[youngest].kind.follows_changes
}

/// Notes that the running branch uses the rows of a table.
#[inline]
pub fn consume(tables: &mut Tables, id: TableId) {
    if !tables.sources.is_empty() {
        // A table that is proved early has not yet got the sources of its component.
        let is_early = tables[id].is_proved && tables[id].state != State::Complete;
        read(tables, if is_early { tables.sources } else { tables[id].sources });
    }
}

/// Gives the tables from a position of the stack upwards their final sources, just before they are closed.
#[cold]
pub fn close(tables: &mut Tables, position: u32) -> Sources {
    let members = tables.stack.from(position).to_vec();
    let all = Sources(members.iter().fold(0, |all, &id| all | tables[id].sources.0));
    for id in members {
        tables[id].sources = if tables[id].kind.follows_changes { all } else { Sources::default() };
    }
    all
}

/// Forgets the complete tables that have read a source. Returns whether an open table has read it too.
pub fn change(tables: &mut Tables, source: Sources, steps: &mut u64) -> bool {
    if !tables.sources.meets(source) {
        return false;
    }
    *steps +=
        tables.forget_those(&|table| table.sources.meets(source)) + u64::from(tables.stack.height()) / 4;
    let is_being_read = tables.stack.from(0).iter().any(|&id| tables[id].sources.meets(source));
    if !is_being_read {
        tables.sources.0 &= !source.0;
    }
    is_being_read
}
