//! What is asked of a file or a print.

use serde::{Deserialize, Serialize};
use sltnf::Procedure;

use crate::Task;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Svg,
    /// The engine writes SVG, from which the browser makes the picture.
    Png,
    Tikz,
    Beamer,
    Dot,
    Json,
}

/// How much of an iteration or a picture is exported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Extent {
    /// One figure, as far as a step or else whole.
    Until(Option<u32>),
    /// A build-up, with a figure for each step.
    EachStep,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Printing {
    /// The task whose result is printed after the program.
    pub subject: Option<Task>,
    /// If it is empty, the query is the title.
    pub title: String,
    pub note: String,
    /// A second method, whose trees are printed too.
    pub compared: Option<Procedure>,
    /// It is printed among the text of a course page, and has no pages of its own.
    pub is_flow: bool,
    pub shows_program: bool,
    pub shows_result: bool,
    pub shows_trees: bool,
}
