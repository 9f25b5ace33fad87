//! The limits of one trace, and what stopped it.

use crate::document::{Diagnostic, Place, Stopped};
use crate::limit::Limit;
use crate::options::Limits;

/// Invariant: only the first cause that stops a trace is reported. After that, every branch that is still
/// open is cut off.
pub struct Budget {
    limits: Limits,
    /// The place of the query, at which a limit is reported.
    place: Place,
    nodes_left: u32,
    bytes: usize,
    halt: Option<(Stopped, Diagnostic)>,
}

impl Budget {
    pub fn new(limits: Limits, place: Place) -> Self {
        Self { limits, place, nodes_left: limits.max_nodes, bytes: 0, halt: None }
    }

    /// Takes a node from the budget. If none is left, the trace stops.
    #[inline]
    pub fn reserve_node(&mut self) -> bool {
        let has_room = self.nodes_left > 0;
        if has_room {
            self.nodes_left -= 1;
        } else {
            self.stop_at(Limit::Nodes);
        }
        has_room
    }

    pub fn nodes_left(&self) -> u32 {
        self.nodes_left
    }

    /// Gives back a node that was reserved and will not be built.
    pub fn release_node(&mut self) {
        self.nodes_left += 1;
    }

    /// Adds memory that the record or the tables hold to the total.
    pub fn charge(&mut self, bytes: usize) {
        self.bytes += bytes;
    }

    /// Stops counting these bytes as used.
    pub fn release(&mut self, bytes: usize) {
        self.bytes -= bytes;
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn stop(&mut self, stopped: Stopped, diagnostic: Diagnostic) {
        self.halt.get_or_insert((stopped, diagnostic));
    }

    #[cold]
    pub fn stop_at(&mut self, limit: Limit) {
        self.halt.get_or_insert_with(|| (Stopped::Limit, limit.diagnostic(&self.limits, self.place.clone())));
    }

    pub fn stopped(&self) -> Option<Stopped> {
        self.halt.as_ref().map(|(stopped, _)| *stopped)
    }

    #[inline]
    pub fn is_halted(&self) -> bool {
        self.halt.is_some()
    }

    pub fn into_halt(self) -> Option<(Stopped, Diagnostic)> {
        self.halt
    }
}
