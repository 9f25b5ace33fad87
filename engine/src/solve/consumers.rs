//! Suspended bodies. Their bindings are frozen, so that a chain of a million calls needs no heap.

use std::ops::{Index, IndexMut};

use super::tables::TableId;
use super::tasks::Activation;
use crate::growth::Store;
use crate::limit::Limit;
use crate::term::{Heap, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConsumerId(u32);

/// A selected literal whose table is incomplete.
#[derive(Clone, Copy)]
pub struct Wait {
    pub table: TableId,
    pub is_negative: bool,
}

/// The rest of a body, suspended at a literal.
#[derive(Clone, Copy)]
pub struct Consumer {
    pub wait: Wait,
    pub activation: Activation,
    /// The number of rows that the consumer has received. It receives each row once, in order. For a negation, this
    /// becomes 1 when the body has continued past the negation.
    pub consumed: u32,
    /// The previous consumer of the same table.
    pub earlier: Option<ConsumerId>,
    /// The index in `Consumers::saved` at which the consumer's frozen cells start.
    saved: u32,
    /// The number of variables in those cells. The first ones are the selected atom's.
    variables: u32,
}

/// The cells that an activation can reach: its owner's variables, then its clause's.
#[derive(Clone, Copy)]
pub struct Cells {
    pub of_owner: u32,
    pub of_clause: u32,
}

impl Cells {
    fn count(self) -> u32 {
        self.of_owner + self.of_clause
    }
}

#[derive(Default)]
pub struct Consumers {
    all: Vec<Consumer>,
    saved: Vec<Term>,
}

impl Consumers {
    /// Saves a body. Its selected atom must have been frozen last, so that the heap's renaming
    /// numbers that atom's variables first.
    #[inline]
    pub fn suspend(
        &mut self,
        heap: &mut Heap,
        activation: &Activation,
        cells: Cells,
        wait: Wait,
    ) -> Result<ConsumerId, Limit> {
        let saved = self.saved.len() as u32;
        heap.steps += u64::from(cells.count() / 4);
        heap.freeze_cells(activation.frame - cells.of_owner, cells.count(), &mut self.saved)?;
        let variables = heap.renamed().len() as u32;
        self.all.put(Consumer {
            wait,
            activation: *activation,
            consumed: 0,
            earlier: None,
            saved,
            variables,
        });
        Ok(ConsumerId(self.all.len() as u32 - 1))
    }

    /// Makes a fresh copy of a suspended body. Also returns a frame whose first variables are those of the body's
    /// selected atom.
    #[inline]
    pub fn restore(&self, heap: &mut Heap, id: ConsumerId, cells: Cells) -> (Activation, u32) {
        let consumer = &self[id];
        let variables = heap.frame(consumer.variables);
        let frame = heap.top() + cells.of_owner;
        heap.steps += u64::from(cells.count() / 4);
        heap.push_all(&self.saved[consumer.saved as usize..][..cells.count() as usize], variables);
        (Activation { frame, ..consumer.activation }, variables)
    }

    /// A table's consumers, the latest first. The list ends because each consumer refers only to an earlier one.
    #[inline]
    pub fn list(&self, latest: Option<ConsumerId>) -> impl Iterator<Item = ConsumerId> {
        std::iter::successors(latest, |&id| self[id].earlier)
    }

    pub fn bytes(&self) -> usize {
        self.all.footprint() + self.saved.footprint()
    }
}

impl Index<ConsumerId> for Consumers {
    type Output = Consumer;

    #[inline]
    fn index(&self, id: ConsumerId) -> &Consumer {
        &self.all[id.0 as usize]
    }
}

impl IndexMut<ConsumerId> for Consumers {
    #[inline]
    fn index_mut(&mut self, id: ConsumerId) -> &mut Consumer {
        &mut self.all[id.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Limits;
    use crate::program::{Agenda, ClauseId};
    use crate::solve::residual::Delays;
    use crate::term::{Terms, Value, atom};

    #[test]
    fn a_body_comes_back_with_its_bindings_and_its_sharing() {
        let (mut terms, mut consumers) = (Terms::default(), Consumers::default());
        let mut heap = Heap::new(&mut terms, Limits::default());
        let (start, cells) = (heap.mark(), Cells { of_owner: 1, of_clause: 3 });
        let frame = heap.frame(4) + 1;
        // The clause's first variable is the owner's, its second is bound, and its third is the call's.
        heap.bind(frame, Value::cell(frame - 1));
        heap.bind(frame + 1, Value::ground(atom::TRUE));
        heap.variant(Value::cell(frame + 2)).unwrap();
        let (owner, agenda, delays) = (TableId::QUERY, Agenda::START, Delays::NONE);
        let activation = Activation { owner, clause: ClauseId(0), frame, agenda, selected: 0, delays };
        let id = consumers
            .suspend(&mut heap, &activation, cells, Wait { table: owner, is_negative: false })
            .unwrap();
        heap.undo(start);
        heap.frame(5);
        let (Activation { frame, .. }, call) = consumers.restore(&mut heap, id, cells);
        heap.bind_row(call, &[atom::FAIL]);
        let [owner, first, second, third] =
            [frame - 1, frame, frame + 1, frame + 2].map(|cell| heap.resolve(Value::cell(cell)));
        assert!(owner.as_cell().is_some() && owner == first);
        assert_eq!((second.term, third.term), (atom::TRUE, atom::FAIL));
    }
}
