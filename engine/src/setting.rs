//! A course's setting: the comment `% sltnf: evaluation=prolog` in a file.

use crate::options::{Evaluation, Input, Options};

impl Options {
    /// These options, with the evaluation that a comment of the files sets, unless one has been chosen.
    #[must_use]
    pub fn for_input(&self, input: &Input) -> Self {
        if self.ignores_comment || self.evaluation != Evaluation::Auto {
            return *self;
        }
        let lines = input.sources.iter().flat_map(|source| source.text.lines());
        let comments = lines.filter_map(|line| line.strip_prefix('%')?.trim_start().strip_prefix("sltnf:"));
        let name = comments.flat_map(str::split_whitespace).find_map(|word| word.strip_prefix("evaluation="));
        Self { evaluation: name.and_then(Evaluation::from_name).unwrap_or_default(), ..*self }
    }
}
