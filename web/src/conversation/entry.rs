//! One query of the transcript, with what has come of it.

use sltnf::document::Status;
use sltnf_protocol::Ask;

use crate::jobs::{Answered, Failure, Glimpse};
use crate::shared::Shared;

/// Why a query is not being run, although it has no result.
#[derive(Clone, PartialEq)]
pub enum Halt {
    /// The user has stopped it. It keeps the answers and the output that were on show then.
    Stopped(Option<Glimpse>),
    /// It did not finish at the last visit, so it waits for the user to start it.
    Held,
    Failed(Failure),
}

#[derive(Clone, PartialEq)]
pub struct Entry {
    pub ask: Ask,
    /// The latest result. It is that of an earlier `ask`, or of an earlier text, unless `is_answered` is set.
    pub answered: Option<Shared<Answered>>,
    pub is_answered: bool,
    pub halt: Option<Halt>,
    /// Changes whenever the query must be run again. No two entries have the same.
    pub serial: u32,
}

impl Entry {
    pub fn new(ask: Ask, serial: u32) -> Self {
        Self { ask, answered: None, is_answered: false, halt: None, serial }
    }

    /// Whether it is being run, or waits for its turn.
    pub fn is_pending(&self) -> bool {
        !self.is_answered && self.halt.is_none()
    }

    pub fn failure(&self) -> Option<Failure> {
        if let Some(Halt::Failed(failure)) = self.halt { Some(failure) } else { None }
    }

    /// Whether its program waits for the user to type. That stays so while a line that was sent is being read.
    pub fn is_waiting(&self) -> bool {
        self.halt.is_none() && self.status().is_some_and(Status::is_waiting)
    }

    pub fn has_input(&self) -> bool {
        self.ask.ends_input || !self.ask.typed.is_empty()
    }

    pub fn status(&self) -> Option<Status> {
        self.answered.as_ref().map(|answered| answered.ending.status)
    }

    pub fn answer_count(&self) -> u32 {
        self.answered.as_ref().map_or(0, |answered| answered.answers.count() as u32)
    }

    /// The query as far as it has been run, if later queries could see its effect. A run that was stopped has none.
    pub fn effect(&self) -> Option<&Ask> {
        self.answered.as_ref().filter(|answered| answered.ending.is_lasting).map(|answered| &answered.ask)
    }
}
