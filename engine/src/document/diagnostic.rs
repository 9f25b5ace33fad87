use serde::{Deserialize, Serialize};

use crate::options::named;

named! {
    /// How serious a diagnostic is.
    Severity {
        /// The program cannot be read, or its evaluation cannot go on.
        Error = "error",
        /// Something may be wrong, but the results that were computed are still valid.
        Warning = "warning",
    }
}

/// A stretch of source text. Lines and columns count from 1, columns in Unicode code points of the
/// text as it was given; the end is exclusive.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Place {
    /// The name of the source, or [`Input::QUERY`](crate::Input::QUERY).
    pub file: String,
    /// The first line.
    pub line: u32,
    /// The column in the first line.
    pub column: u32,
    /// The last line.
    pub end_line: u32,
    /// The column in the last line.
    pub end_column: u32,
}

/// An error or a warning, with its place spelled out as in [`Place`].
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// A stable name in kebab case, such as `singleton-variable`.
    pub code: String,
    /// What is wrong: lower case, no full stop, program text in backquotes.
    pub message: String,
    /// The name of the source, or [`Input::QUERY`](crate::Input::QUERY).
    pub file: String,
    /// The first line.
    pub line: u32,
    /// The column in the first line.
    pub column: u32,
    /// The last line.
    pub end_line: u32,
    /// The column in the last line.
    pub end_column: u32,
    /// What to do about it.
    pub hints: Vec<String>,
    /// The exact change to the text that removes the cause, if one is known. A hint says it in words.
    #[serde(default)]
    pub fix: Option<Fix>,
}

serialize!(Diagnostic { severity, code, message, file, line, column, end_line, end_column, hints; fix });

/// A change to the text that an editor can apply in one step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    /// A label for a button, with program text in backquotes: ``Write `_X` for `X` ``.
    pub label: String,
    /// The edits are in the order of the text, and do not overlap. All their places refer to the text
    /// before the change, so apply the last edit first.
    pub edits: Vec<Edit>,
}

/// One replacement of a [`Fix`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Edit {
    /// The text that is replaced.
    pub place: Place,
    /// The new text.
    pub text: String,
}

impl Diagnostic {
    /// Whether it is about a headless clause such as `:- a, b.` That is no error for the stable models, which read it
    /// as a constraint.
    pub fn is_of_constraint(&self) -> bool {
        self.code == "asp-constraint"
    }

    pub(crate) fn new(severity: Severity, code: &str, message: String, place: Place) -> Self {
        let Place { file, line, column, end_line, end_column } = place;
        Self {
            severity,
            code: code.into(),
            message,
            file,
            line,
            column,
            end_line,
            end_column,
            hints: vec![],
            fix: None,
        }
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }
}
