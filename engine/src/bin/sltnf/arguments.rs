//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use sltnf::compare::Variation;
use sltnf::document::Measure;
use sltnf::generate::{self, Topic};
use sltnf::{Choices, Evaluation, Limits, Options, Procedure, Rule};

use crate::picturing::{Drawing, PictureFormat, Picturing};

const EXIT_STATUS: &str = "Exit status: 0 the run finished, with any result; 1 the program or the query has an error; \
2 the command line is wrong; 3 the run floundered or stopped at a limit.";

const REPL_EVALUATION: &str = "Whether the answers are Prolog's or the well-founded ones; \
changes to the database are kept only under prolog \
[default: what the comment `% sltnf: evaluation=…` sets, or else prolog]";

/// Prolog, and tabled logic programs under the well-founded semantics.
#[derive(Parser)]
#[command(name = "sltnf", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the true and the undefined answers of a query
    Solve(Solving),
    /// Ask one query after another, as at Prolog's top level
    #[command(mut_arg("evaluation", |flag| flag.help(REPL_EVALUATION)))]
    Repl(Conversing),
    /// Print the trees and tables of each iteration, or draw one
    Trace(Tracing),
    /// Run the methods without keeping their trees, and print the result and the counts of each method
    Compare(Comparing),
    /// Say why each answer is true or undefined, or why there is no answer
    Explain(Explaining),
    /// Unify two terms step by step, and print their most general unifier or why they have none
    Unify(Unifying),
    /// Print the well-founded model of a function-free program and its stages, or its rounds, or its stable models
    Model(Modelling),
    /// Draw a term as a tree
    Draw(Drawing),
    /// Show unification, terms, a proof or models step by step, as text or as a drawing
    Picture(Picturing),
    /// Report errors and warnings, and evaluate nothing
    Check(Plain),
    /// Compare the answers of each submission with those of a solution
    Mark(Marking),
    /// Print a small program on a topic, with its query
    Generate(Problem),
    /// Print generated programs as an HTML file, with blanks in their trees
    Worksheet(Problems),
}

#[derive(Args)]
pub struct Conversing {
    /// The files of the program
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The form of the output; json prints one document on each line
    #[arg(long, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub struct Unifying {
    /// A term, such as f(X,b)
    #[arg(value_name = "TERM", allow_hyphen_values = true)]
    pub left: String,
    /// A term that shares its variables with the first; each _ is a different variable
    #[arg(value_name = "TERM", allow_hyphen_values = true)]
    pub right: String,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub limits: LimitFlags,
}

#[derive(Args)]
pub struct Marking {
    /// A program that is right
    #[arg(long, value_name = "FILE")]
    pub solution: PathBuf,
    /// The goals, one on each line. A comment after a goal may hold `points=N`, and `exactly` if the order and the
    /// repeats of its answers count
    #[arg(long, value_name = "FILE")]
    pub goals: PathBuf,
    /// Clauses that are read before the solution and before each submission
    #[arg(long, value_name = "FILE")]
    pub helpers: Option<PathBuf>,
    /// More such clauses; give it several times, and a goal must pass with each file in turn
    #[arg(long, value_name = "FILE")]
    pub data: Vec<PathBuf>,
    /// Library predicates that a submission may not call; its own definitions are allowed
    #[arg(long, value_name = "NAME/ARITY,...", value_delimiter = ',')]
    pub forbid: Vec<String>,
    /// Skip and report each clause that cannot be read, and mark the rest of the submission
    #[arg(long)]
    pub lenient: bool,
    /// Write a short report for each submission into this folder
    #[arg(long, value_name = "DIR")]
    pub reports: Option<PathBuf>,
    /// A file for each student
    #[arg(required = true, value_name = "SUBMISSION")]
    pub submissions: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, default_value = "csv")]
    pub format: MarkFormat,
    /// Submissions that are marked at the same time, each with its own limits [default: the cores, up to 8]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MarkFormat {
    Csv,
    Json,
}

#[derive(Args)]
pub struct Problem {
    /// The topic of the program
    #[arg(long, value_parser = one_of(Topic::ALL, |topic| topic.name().into()))]
    pub topic: Topic,
    /// The same topic and seed always give the same program
    #[arg(long, value_name = "N")]
    pub seed: u64,
}

#[derive(Args)]
pub struct Problems {
    /// The topic of the programs
    #[arg(long, value_parser = one_of(Topic::ALL, |topic| topic.name().into()))]
    pub topic: Topic,
    /// One seed for each problem, such as 1-4,9
    #[arg(long, value_name = "LIST", value_parser = |text: &str| generate::seeds(text).map(Vec::into_boxed_slice))]
    pub seeds: Box<[u64]>,
    /// Fill in the blanks
    #[arg(long)]
    pub solutions: bool,
}

#[derive(Args)]
pub struct Plain {
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Modelling {
    /// Show the first N rounds of T_P, stratum by stratum; the program may have function symbols and arithmetic
    #[arg(long, value_name = "N")]
    pub rounds: Option<u32>,
    /// List the stable models; a clause without a head, such as `:- a, b.`, is then a constraint
    #[arg(long)]
    pub stable: bool,
    /// List at most N stable models [default: all]
    #[arg(long, value_name = "N", requires = "stable", value_parser = clap::value_parser!(u32).range(1..))]
    pub max_models: Option<u32>,
    /// Say whether these atoms and the facts are a stable model, and why; write them with commas, such as `p, q(a)`
    #[arg(long, value_name = "ATOMS")]
    pub guess: Option<String>,
    #[command(flatten)]
    pub plain: Plain,
}

#[derive(Args)]
pub struct Solving {
    /// Find the answers with this method's own search, and count its nodes; no tree is kept, so --max-nodes does not apply
    #[arg(long, value_parser = one_of(Procedure::ALL, described))]
    pub method: Option<Procedure>,
    #[command(flatten)]
    pub plain: Plain,
}

#[derive(Args)]
pub struct Comparing {
    /// The methods, with commas between them [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(Procedure::ALL, described))]
    pub methods: Vec<Procedure>,
    /// Compare the methods at each value of a parameter, such as N=1..20 or size=10,20,40; the parameter is a variable or a
    /// number of the query, the name of a fact such as `size(10).`, or a number of the program
    #[arg(long, value_name = "NAME=VALUES")]
    pub vary: Option<Variation>,
    /// The count that the format svg plots
    #[arg(long, default_value_t, value_parser = one_of(Measure::ALL, |measure| measure.name().into()))]
    pub measure: Measure,
    /// The form of the output; svg is a plot, and needs --vary
    #[arg(long, default_value = "text")]
    pub format: CompareFormat,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CompareFormat {
    Text,
    Json,
    Csv,
    Svg,
}

#[derive(Args)]
pub struct Explaining {
    /// Explain only this answer of the query, written exactly as `solve` prints it
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub answer: Option<String>,
    /// The form of the output; svg, tikz, dot, beamer and html draw the proof tree
    #[arg(long, default_value = "text")]
    pub format: PictureFormat,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Tracing {
    /// The method whose trees are built [default: sltnf; for the format ports, prolog]
    #[arg(long, value_parser = one_of(Procedure::ALL, described))]
    pub method: Option<Procedure>,
    /// At node N of each iteration, select the literal at index K if it may be selected; both count from 0
    #[arg(long, value_name = "N:K,...")]
    pub choose: Option<Choices>,
    /// Show a grammar's goals as they were written, followed by the words that remain
    #[arg(long)]
    pub grammar: bool,
    /// Show only this iteration, counting from 0 [default: all; for a drawing or a step, 0]
    #[arg(long, value_name = "N")]
    pub iteration: Option<usize>,
    /// Show the iteration only up to this step, counting from 0; a drawing keeps every node in its final place
    #[arg(long, value_name = "N")]
    pub step: Option<u32>,
    /// Write one drawing for each step into this folder, for slides
    #[arg(long, value_name = "FOLDER")]
    pub build_up: Option<PathBuf>,
    /// The form of the output; beamer is a slide with an overlay for each step, and html is a hand-out to print
    #[arg(long, default_value = "text")]
    pub format: TraceFormat,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TraceFormat {
    Text,
    Json,
    Svg,
    Dot,
    Tikz,
    Ports,
    Beamer,
    Html,
}

#[derive(Args)]
pub struct Common {
    /// The files of the program; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The query [default: the first `?- Goal.` of the files]
    #[arg(short, long, value_name = "GOAL", allow_hyphen_values = true)]
    pub query: Option<String>,
    /// Print the times of loading and evaluation to standard error
    #[arg(long)]
    pub time: bool,
    #[command(flatten)]
    pub settings: Settings,
}

/// How a goal is evaluated.
#[derive(Args)]
pub struct Settings {
    /// The selection function, which chooses the literal of a body that is selected next
    #[arg(long, default_value_t, value_parser = one_of(Rule::ALL, |rule| rule.name().into()))]
    pub rule: Rule,
    /// Whether the answers are the well-founded ones or Prolog's; auto uses Prolog's if the run reaches a procedural goal
    /// [default: what the comment `% sltnf: evaluation=…` sets, or else auto]
    #[arg(long, value_parser = one_of(Evaluation::ALL, |evaluation| evaluation.name().into()))]
    pub evaluation: Option<Evaluation>,
    /// The text that the program reads; `-` is standard input
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn described(method: Procedure) -> PossibleValue {
    PossibleValue::new(method.name()).help(method.description())
}

pub fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    entry: fn(T) -> PossibleValue,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&value| entry(value))).map(move |given| {
        all.iter()
            .copied()
            .find(|&value| entry(value).get_name() == given)
            .expect("clap takes no other value")
    })
}

/// A flag for each field of [`Limits`].
macro_rules! limit_flags {
    ($($(#[$doc:meta])* $field:ident: $kind:ty,)*) => {
        #[derive(Args)]
        #[command(next_help_heading = "Limits")]
        pub struct LimitFlags {
            $($(#[$doc])* #[arg(long, value_name = "N", default_value_t = Limits::default().$field)] $field: $kind,)*
        }

        impl LimitFlags {
            /// The default options with these limits.
            pub fn options(&self) -> Options {
                let mut options = Options::default();
                $(options.limits.$field = self.$field;)*
                options
            }
        }
    };
}

impl Settings {
    pub fn options(&self) -> Options {
        let mut options = self.limits.options();
        (options.rule, options.evaluation) = (self.rule, self.evaluation.unwrap_or_default());
        options.ignores_comment = self.evaluation.is_some();
        options
    }
}

limit_flags! {
    /// Nodes of a trace, in all its iterations
    max_nodes: u32,
    /// Length of a branch under the methods sls and sldnf; under prolog, how often a call may repeat on one branch
    max_depth: u32,
    /// Characters of a goal that are shown in a trace or an explanation
    max_goal_length: u32,
    /// Claims of an explanation, and cells of a model's stages
    max_claims: u32,
    /// Units of work
    max_steps: u64,
    /// MiB of tables, terms and stacks
    max_memory: u32,
    /// Answers of the query
    max_answers: u32,
    /// Symbols of a term as it would be printed
    max_term_size: u32,
    /// Decimal digits of an integer
    max_integer_digits: u32,
    /// MiB of program text
    max_source_size: u32,
    /// Depth of brackets and operators in program text
    max_nesting: u32,
    /// Bytes that the program writes
    max_output: u32,
}
