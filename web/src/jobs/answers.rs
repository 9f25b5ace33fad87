//! The solver's answers, of which there may be millions.

use sltnf::document::{Solution, Truth};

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
    /// Without its answers.
    pub summary: Solution,
    /// The true answers come first.
    pub true_count: usize,
    pub(super) lines: Lines,
}

impl Answers {
    pub fn count(&self) -> usize {
        self.lines.count
    }

    pub fn starting_at(&self, first: usize) -> impl Iterator<Item = (&str, Truth)> {
        let truth = |index| if index < self.true_count { Truth::True } else { Truth::Undefined };
        self.lines.starting_at(first).zip((first..).map(truth))
    }
}
