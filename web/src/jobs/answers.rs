//! The answers of a query, of which there may be millions.

use std::rc::Rc;

use sltnf_protocol::{Ask, Ending, Line, Request, Task};

use crate::shared::Shared;

/// A line for each answer, in the pieces in which they came.
#[derive(Default)]
pub struct Answers {
    /// Each with the number of its first line.
    pieces: Vec<(usize, String)>,
    count: usize,
}

impl Answers {
    pub fn push(&mut self, piece: String) {
        let first = self.count;
        self.count += piece.bytes().filter(|&byte| byte == b'\n').count();
        self.pieces.push((first, piece));
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn starting_at(&self, line: usize) -> impl Iterator<Item = Line<'_>> {
        let pieces =
            &self.pieces[self.pieces.partition_point(|(first, _)| *first <= line).saturating_sub(1)..];
        let skipped = pieces.first().map_or(0, |(first, _)| line - first);
        pieces.iter().flat_map(|(_, piece)| piece.lines()).skip(skipped).map(Line::read)
    }
}

/// The first answers and the output of a run that has not ended.
#[derive(Clone, PartialEq)]
pub struct Glimpse {
    pub answers: Shared<Answers>,
    pub output: Option<Rc<str>>,
}

/// What has come of a query.
pub struct Answered {
    pub request: Request,
    /// What was asked. If its query was blank, this has the program's own.
    pub ask: Ask,
    pub answers: Shared<Answers>,
    pub ending: Ending,
}

impl Answered {
    pub fn new(request: Request, answers: Answers, ending: Ending) -> Self {
        let Request { document, dialogue, effort, .. } = &request;
        let query =
            if document.query.trim().is_empty() { &*ending.summary.query } else { &document.query }.into();
        let wanted = if let Task::Solve { answers, .. } = request.task { answers } else { None };
        let (typed, ends_input) = (dialogue.typed.clone(), dialogue.ends_input);
        let ask = Ask { query, answers: wanted, typed, ends_input, effort: *effort };
        Self { request, ask, answers: Shared::new(answers), ending }
    }
}
