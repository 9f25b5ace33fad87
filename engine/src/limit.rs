//! The limits that can stop a run, and the messages for them.

use crate::document::{Diagnostic, Place, Severity, Status};
use crate::options::Limits;
use crate::wording::grouped;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Nodes,
    Depth,
    Steps,
    Memory,
    Answers,
    TermSize,
    /// All long answers together have more symbols than the limit of `TermSize` allows.
    AnswerSize,
    IntegerDigits,
    Output,
    /// The program reads a term, and the input so far does not contain a whole term.
    AwaitsTerm,
    /// The program reads a character, and the input so far has none left.
    AwaitsText,
}

impl Limit {
    pub fn diagnostic(self, limits: &Limits, place: Place) -> Diagnostic {
        const GROWS: &str = "look for a recursion that builds larger and larger terms or numbers";
        const TREE: &str = "the solver builds no tree, so it may still find all the answers";
        const ENDLESS: &str = "the branch may be infinite";
        let (name, amount, unit, cause) = match self {
            Self::Nodes => (LimitName::Nodes, limits.max_nodes.into(), "nodes", TREE),
            Self::Depth => (LimitName::Depth, limits.max_depth.into(), "steps on one branch", ENDLESS),
            Self::Steps => (LimitName::Steps, limits.max_steps, "steps", GROWS),
            Self::Memory => (LimitName::Memory, limits.max_memory.into(), "MiB of memory", GROWS),
            Self::Answers => (LimitName::Answers, limits.max_answers.into(), "answers", GROWS),
            Self::TermSize => (LimitName::TermSize, limits.max_term_size.into(), "symbols in a term", GROWS),
            Self::AnswerSize => {
                (LimitName::TermSize, limits.max_term_size.into(), "symbols in long answers", GROWS)
            }
            Self::IntegerDigits => {
                (LimitName::IntegerDigits, limits.max_integer_digits.into(), "digits in an integer", GROWS)
            }
            Self::Output => (
                LimitName::Output,
                limits.max_output.into(),
                "bytes of output",
                "look for a loop that writes output",
            ),
            Self::AwaitsTerm => return waiting(LimitName::InputTerm, "a term and a full stop", place),
            Self::AwaitsText => return waiting(LimitName::InputText, "a line of text", place),
        };
        let message = format!("stopped at the limit of {} {unit}", grouped(amount));
        Diagnostic::new(Severity::Warning, name.code(), message, place).hint(cause).hint(name.flag_hint())
    }
}

fn waiting(name: LimitName, wanted: &str, place: Place) -> Diagnostic {
    Diagnostic::new(Severity::Warning, name.code(), "the program waits for input".into(), place)
        .hint(format!("give it {wanted}, or end the input"))
}

/// Declares the limits that a diagnostic can name, each with the ending of its code and its flag.
macro_rules! limit_names {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum LimitName { $($variant,)* }

        impl LimitName {
            pub fn code(self) -> &'static str {
                match self { $(Self::$variant => concat!("limit-", $name),)* }
            }

            pub fn from_code(code: &str) -> Option<Self> {
                [$(Self::$variant),*].into_iter().find(|name| name.code() == code)
            }

            /// A diagnostic's last hint, if the limit [has a flag](Self::has_flag).
            pub fn flag_hint(self) -> &'static str {
                match self { $(Self::$variant => concat!("`--max-", $name, "` raises the limit"),)* }
            }
        }
    };
}

limit_names! {
    Nodes = "nodes",
    Depth = "depth",
    Steps = "steps",
    Memory = "memory",
    Answers = "answers",
    TermSize = "term-size",
    IntegerDigits = "integer-digits",
    Output = "output",
    SourceSize = "source-size",
    Nesting = "nesting",
    ControlDepth = "control-depth",
    InputTerm = "input-term",
    InputText = "input-text",
}

impl LimitName {
    /// Whether a flag can raise the limit. The depth of control constructs has no flag, because that
    /// limit protects the stack.
    pub fn has_flag(self) -> bool {
        !matches!(self, Self::ControlDepth | Self::InputTerm | Self::InputText)
    }
}

impl Diagnostic {
    /// Whether it says that a limit was reached.
    pub fn is_limit(&self) -> bool {
        LimitName::from_code(&self.code).is_some()
    }

    /// Whether it says that the run has stopped to wait for input.
    pub fn is_waiting_for_input(&self) -> bool {
        self.awaited().is_some()
    }

    /// The kind of input that the run waits for, if the diagnostic says that it waits.
    pub(crate) fn awaited(&self) -> Option<Status> {
        match LimitName::from_code(&self.code)? {
            LimitName::InputTerm => Some(Status::AwaitsTerm),
            LimitName::InputText => Some(Status::AwaitsText),
            _ => None,
        }
    }

    /// The hints for a reader who has no command line: all but the one that names a limit's flag.
    pub fn hints_without_flag(&self) -> &[String] {
        match self.hints.split_last() {
            Some((_, others)) if LimitName::from_code(&self.code).is_some_and(LimitName::has_flag) => others,
            _ => &self.hints,
        }
    }
}
