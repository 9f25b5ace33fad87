//! The messages of Practice. A worker remembers nothing, so each request carries all progress so far.

use serde::{Deserialize, Serialize};
use sltnf::practice::{Judgement, Question};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sitting {
    /// As the last reply gave it, or empty. Only the worker reads it.
    pub progress: String,
    pub attempt: Option<Attempt>,
}

/// What the student does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Attempt {
    /// Picks the choice at this index.
    Choose(usize),
    Type(String),
    /// Asks for the right reply.
    Reveal,
    Undo,
    Restart,
    /// Turns the harder level on or off.
    Typing(bool),
    SkipRoutine(bool),
    /// Turns the questions on unifiers on or off.
    Unifying(bool),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Practised {
    pub progress: String,
    /// Whether the request had an attempt that applied, so that the progress is worth storing.
    pub has_moved: bool,
    /// That attempt has finished the tree.
    pub has_finished: bool,
    /// `None` when the tree is finished.
    pub question: Option<Question>,
    pub feedback: Option<Judgement>,
    /// Why Practice has started again, and how to get the earlier progress back.
    pub news: Option<String>,
    /// The feedback is on a reply that the student has asked to be shown.
    pub is_revealed: bool,
    pub is_typing: bool,
    pub is_unifying: bool,
    pub skips_routine: bool,
    /// The questions that have been answered.
    pub total: Tally,
    /// Those, by the title of their kind of decision. The kind that went worst is first.
    pub kinds: Vec<(String, Tally)>,
}

/// The `detail` of the event `sltnf-practice`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Tally {
    pub asked: u32,
    pub first_try: u32,
}
