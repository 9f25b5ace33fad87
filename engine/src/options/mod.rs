//! What a caller chooses: the text to read, the method, the selection function and the limits.

mod procedure;

pub use procedure::Procedure;
use serde::{Deserialize, Serialize};

use crate::choices::Choices;

/// One file of a program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    /// The name that diagnostics give as their `file`.
    pub name: String,
    /// The decoded text.
    pub text: String,
}

/// A program and the goal to ask of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Input {
    /// The files, read in order as one program.
    pub sources: Vec<Source>,
    /// The goal. If it is absent or blank, the first `?- Goal.` of the files is taken.
    pub query: Option<String>,
    /// The text that `read/1`, `get_char/1` and the other input predicates read.
    pub input: String,
    /// The literals that a trace selects instead of following the selection function. The method `prolog`
    /// ignores them.
    pub choices: Choices,
    /// Whether more text may follow `input`. If so, a run that has read all of it waits for more, and does not
    /// get `end_of_file`. Only a [`TopLevel`](crate::TopLevel) can then go on; any other run stops.
    pub waits_for_input: bool,
    /// Whether each line of `input` is copied to the output when the program starts to read it, as a terminal
    /// would show it.
    pub echoes_input: bool,
    /// The queries that were asked before the goal. They are run again first, and the goal then has Prolog's
    /// evaluation. The model and the fixpoint ignore them.
    pub history: Vec<Turn>,
    /// A set of atoms, such as `p, q(a)`. The fixpoint says whether it is a stable model, and why.
    pub guess: Option<String>,
}

/// A query of a conversation, with all that is needed to run it again in the same way.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Turn {
    /// The goal, as it was typed.
    pub query: String,
    /// How many answers were asked for.
    pub answers: u32,
    /// The text that was given to the program during this query.
    pub input: String,
    /// Whether more text could have followed `input`. If so, later queries do not get the part that was not read.
    pub waits_for_input: bool,
    /// The limits that the query had.
    pub limits: Limits,
}

impl Input {
    /// The `file` of a diagnostic in the text given to [`Input::new`].
    pub const PROGRAM: &str = "program";
    /// The `file` of a diagnostic in [`Input::query`].
    pub const QUERY: &str = "<query>";
    /// The `file` of a diagnostic in [`Input::guess`].
    pub const GUESS: &str = "<guess>";

    /// A program that consists of a single text.
    pub fn new(program: impl Into<String>) -> Self {
        Self::default().with_source(Self::PROGRAM, program)
    }

    /// Adds a file.
    #[must_use]
    pub fn with_source(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.sources.push(Source { name: name.into(), text: text.into() });
        self
    }

    /// Sets the goal.
    #[must_use]
    pub fn with_query(mut self, query: impl Into<String>) -> Self {
        self.query = Some(query.into());
        self
    }

    /// Sets the atoms that the fixpoint tests as a stable model.
    #[must_use]
    pub fn with_guess(mut self, guess: impl Into<String>) -> Self {
        self.guess = Some(guess.into());
        self
    }

    /// Sets the text that the program reads.
    #[must_use]
    pub fn with_input(mut self, input: impl Into<String>) -> Self {
        self.input = input.into();
        self
    }

    /// Sets the literals that a trace selects.
    #[must_use]
    pub fn with_choices(mut self, choices: Choices) -> Self {
        self.choices = choices;
        self
    }
}

/// Declares an enum whose variants have fixed public names.
macro_rules! named {
    ($(#[$meta:meta])* $kind:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        pub enum $kind {
            $($(#[$doc])* #[serde(rename = $name)] $variant,)*
        }

        impl $kind {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name in documents, flags and attributes.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The value with this name.
            pub fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|value| value.name() == name)
            }
        }

        impl std::fmt::Display for $kind {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(self.name())
            }
        }
    };
}
pub(crate) use named;

named! {
    /// The methods of the first release. This enum never gains a variant; [`Procedure`] lists all methods.
    #[derive(Default)]
    Method {
        /// SLTNF-resolution with the three repairs.
        #[default]
        Sltnf = "sltnf",
        /// SLTNF-resolution as printed, which can miss the well-founded answer.
        Published = "published",
        /// Global SLS-resolution, cut at a depth bound.
        Sls = "sls",
        /// Prolog's search, cut at a depth bound.
        Sldnf = "sldnf",
    }
}

impl Method {
    /// Whether the method tables answers and iterates.
    pub fn has_tables(self) -> bool {
        Procedure::from(self).iterates()
    }
}

named! {
    /// The selection function: which literal of the most recently opened body is selected.
    #[derive(Default)]
    Rule {
        /// The first literal.
        #[default]
        Leftmost = "leftmost",
        /// The last literal.
        Rightmost = "rightmost",
        /// The first literal that is not negative.
        PositiveFirst = "positive-first",
        /// The first literal that would not flounder.
        Safe = "safe",
    }
}

named! {
    /// What a goal means.
    #[derive(Default)]
    #[non_exhaustive]
    Evaluation {
        /// The well-founded answers, unless the run reaches a procedural construct. Then Prolog's,
        /// with a predicate tabled where Prolog would loop.
        #[default]
        Auto = "auto",
        /// The well-founded answers. Reaching a procedural construct is an error.
        WellFounded = "well-founded",
        /// Prolog's answers. Only what is declared is tabled.
        Prolog = "prolog",
    }
}

/// How a goal is evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The method whose trees are built or counted. Only the tracer uses it.
    pub method: Method,
    /// If this is set, the tracer uses it instead of `method`.
    pub procedure: Option<Procedure>,
    /// The selection function.
    pub rule: Rule,
    /// The limits at which a run stops.
    pub limits: Limits,
    /// Whether the answers are the well-founded ones or Prolog's.
    pub evaluation: Evaluation,
    /// Whether `evaluation` wins over a file's comment `% sltnf: evaluation=…` even if it is `Auto`. Any other value always wins.
    pub ignores_comment: bool,
    /// Whether a trace under the method `prolog` also lists its [ports](crate::document::Port).
    pub lists_ports: bool,
    /// The most rounds that the fixpoint lists, over all strata. If this is set, the program may have function
    /// symbols and arithmetic.
    pub rounds: Option<u32>,
    /// Whether the fixpoint lists the stable models. A headless clause `:- a, b.` is then a constraint, and the
    /// program may use arithmetic.
    pub stable: bool,
    /// The most stable models that the fixpoint lists. Without it, all are listed. With 0 there is no search, which
    /// gives just the stages of a program with constraints or arithmetic.
    pub max_models: Option<u32>,
    /// Whether a trace shows the goals and clauses of a grammar as they were written, without their two lists, and
    /// gives each node the [`words`](crate::document::Node::words) that remain. The trees have the same shape.
    pub shows_grammar: bool,
}

impl Options {
    /// The method whose trees the tracer builds.
    pub fn procedure(&self) -> Procedure {
        self.procedure.unwrap_or(self.method.into())
    }
}

/// The limits of a run. A run that reaches one is stopped and says so; that never makes its goal false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Limits {
    /// The largest number of nodes in a trace, counted over all its iterations.
    pub max_nodes: u32,
    /// The greatest length of a branch under the methods `sls` and `sldnf`. Under `prolog`, how often a call
    /// may repeat on one branch.
    pub max_depth: u32,
    /// How many characters of a goal a trace or an explanation shows. The rest is shown as `…`.
    pub max_goal_length: u32,
    /// The largest number of claims in an explanation, and of cells in a fixpoint.
    pub max_claims: u32,
    /// The largest number of steps. Trying a clause or an answer, or visiting a symbol, takes about one
    /// step.
    pub max_steps: u64,
    /// Mebibytes of tables, terms and stacks.
    pub max_memory: u32,
    /// The largest number of answers of the goal.
    pub max_answers: u32,
    /// The largest number of symbols in a term as it is printed. It also limits the symbols of all long
    /// answers together.
    pub max_term_size: u32,
    /// The largest number of decimal digits in an integer.
    pub max_integer_digits: u32,
    /// The largest size of the program text, in mebibytes.
    pub max_source_size: u32,
    /// How deeply brackets and operators may be nested in the program text.
    pub max_nesting: u32,
    /// How many bytes the program may write.
    pub max_output: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_nodes: 20_000,
            max_depth: 40,
            max_goal_length: 1_000,
            max_claims: 200_000,
            max_steps: 100_000_000,
            max_memory: 768,
            max_answers: 6_000_000,
            max_term_size: 10_000_000,
            max_integer_digits: 100_000,
            max_source_size: 128,
            max_nesting: 1_000_000,
            max_output: 10_000_000,
        }
    }
}
