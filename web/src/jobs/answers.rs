//! The solver's answers, of which there may be millions.

use sltnf::document::Truth;
use sltnf_protocol::Line;

/// Many lines of text, in the pieces in which they came.
#[derive(Default)]
pub struct Lines {
    /// Each with the number of its first line.
    pieces: Vec<(usize, String)>,
    count: usize,
}

impl Lines {
    pub fn push(&mut self, piece: String) {
        let first = self.count;
        self.count += piece.bytes().filter(|&byte| byte == b'\n').count();
        self.pieces.push((first, piece));
    }

    fn starting_at(&self, line: usize) -> impl Iterator<Item = &str> {
        let pieces =
            &self.pieces[self.pieces.partition_point(|(first, _)| *first <= line).saturating_sub(1)..];
        let skipped = pieces.first().map_or(0, |(first, _)| line - first);
        pieces.iter().flat_map(|(_, piece)| piece.lines()).skip(skipped)
    }
}

pub struct Answers {
    /// The true answers come first.
    pub true_count: usize,
    pub(super) lines: Lines,
}

impl Answers {
    /// The first answers of a run that goes on, which are all true.
    pub(super) fn preview(piece: String) -> Self {
        let mut lines = Lines::default();
        lines.push(piece);
        Self { true_count: lines.count, lines }
    }

    pub fn count(&self) -> usize {
        self.lines.count
    }

    pub fn starting_at(&self, first: usize) -> impl Iterator<Item = (Line<'_>, Truth)> {
        let truth = |index| if index < self.true_count { Truth::True } else { Truth::Undefined };
        self.lines.starting_at(first).map(Line::read).zip((first..).map(truth))
    }
}
