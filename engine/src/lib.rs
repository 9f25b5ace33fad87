//! Tabled logic programs under the well-founded semantics.
//!
//! [`solve`] gives the answers of a goal, [`trace`](trace()) the trees of a [`Procedure`],
//! [`explain`](explain()) the reasons for the answers, [`fixpoint`](fixpoint()) the whole model
//! stage by stage, and [`check`] the diagnostics. None of them fails or panics: errors and spent
//! [`Limits`] are part of the [`document`] that each returns.
//! [`count`] runs a method without keeping its trees, and [`compare`] sets the methods side by side.
//! A [`TopLevel`] answers one query after another, on demand.
//! [`draw`] turns a trace into SVG, TikZ or DOT, and [`narrate`] into sentences; both read it
//! through [`record`]. [`practice`] turns one into questions, [`generate`] makes fresh programs, and
//! [`mark`] checks a program against a solution.
//!
//! ```
//! use sltnf::document::{Truth, Verdict};
//! use sltnf::{Input, Options};
//!
//! let game = r"win(X) :- move(X,Y), \+ win(Y).  move(a,b). move(b,a). move(c,d).";
//! let solution = sltnf::solve(Input::new(game).with_query("win(X)"), &Options::default());
//! assert_eq!(solution.verdict, Verdict::True);
//! let answers: Vec<_> = solution.answers.iter().map(|answer| (answer.goal.as_str(), answer.truth)).collect();
//! assert_eq!(answers, [("win(c)", Truth::True), ("win(a)", Truth::Undefined), ("win(b)", Truth::Undefined)]);
//! ```
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod answers;
mod builtin;
mod choices;
pub mod compare;
pub mod document;
pub mod draw;
mod evaluate;
mod explain;
mod fixpoint;
pub mod generate;
mod graph;
mod growth;
mod instance;
mod library;
mod limit;
pub mod mark;
pub mod narrate;
mod options;
pub mod paper;
mod parse;
mod picture;
mod plan;
pub mod practice;
mod program;
mod prolog;
pub mod record;
mod session;
mod setting;
mod solve;
mod sorting;
mod syntax;
mod term;
pub mod text;
mod top_level;
mod trace;
mod unification;
mod wording;

pub use answers::Solved;
pub use choices::{ChoiceError, Choices};
pub use document::sign::Sign;
pub use instance::Instance;
pub use options::{Evaluation, Input, Limits, Method, Options, Procedure, Rule, Source, Turn};
pub use session::Session;
pub use syntax::{DecodeError, decode};
pub use top_level::{Happening, Listener, TopLevel};
pub use wording::{counted, grouped};

use document::{Explanation, Fixpoint, Motif, Picture, Report, Solution, Trace, Unification};

/// The answers of the goal: the well-founded ones, or Prolog's, depending on the [`Evaluation`].
pub fn solve(input: Input, options: &Options) -> Solution {
    let mut session = Session::new(input, options);
    let solved = session.solve(&mut |_| ());
    session.solution(&solved)
}

/// The trees and tables of each iteration under the chosen method, and the answers that it reaches.
pub fn trace(input: Input, options: &Options) -> Trace {
    Session::new(input, options).trace()
}

/// The answers that the chosen method reaches, with the [`counts`](Solution::counts) of its trees. The search is that
/// of [`trace`](trace()), but it keeps no tree, so the limit of nodes does not apply.
pub fn count(input: Input, options: &Options) -> Solution {
    let mut session = Session::new(input, options);
    let solved = session.count();
    session.solution(&solved)
}

/// Why each answer of the goal is true or undefined, or why it has none.
pub fn explain(input: Input, options: &Options) -> Explanation {
    Session::new(input, options).explain(&mut |_| ())
}

/// Why one answer of the goal is true or undefined. `goal` is the [`goal`](document::Answer::goal) of
/// that answer. It is explained as an answer of the query, which is not the same as asking it as a
/// new query: a clause may test whether an argument is bound.
pub fn explain_answer(input: Input, options: &Options, goal: &str) -> Explanation {
    Session::new(input, options).explain_answer(goal, &mut |_| ())
}

/// The well-founded model of a function-free program, with the stages of the alternating fixpoint.
/// It needs no goal. [`Options::rounds`], [`Options::stable`] and [`Input::guess`] ask for more.
pub fn fixpoint(input: Input, options: &Options) -> Fixpoint {
    Session::new(input, options).fixpoint()
}

/// A picture of unification, terms, a proof or models, with a sentence for each step. [`draw`] lays it out.
pub fn picture(input: Input, options: &Options, motif: &Motif) -> Picture {
    Session::new(input, options).picture(motif)
}

/// The steps by which two terms are unified, and their most general unifier. The two texts share their variables, and
/// each `_` is a variable of its own. Only the limits of the options are used.
///
/// ```
/// let unification = sltnf::unify("f(X,b)", "f(g(Y),Y)", &Default::default());
/// assert_eq!(unification.unifier.unwrap().to_string(), "X = g(b), Y = b");
/// ```
pub fn unify(left: &str, right: &str, options: &Options) -> Unification {
    let (program, mut terms) = Session::new(Input::default(), options).into_program();
    unification::of_texts(&mut unification::Context::new(&program, &mut terms, options.limits), left, right)
}

/// Errors, warnings and the dependency graph. Nothing is evaluated.
pub fn check(input: Input, options: &Options) -> Report {
    Session::new(input, options).check()
}
