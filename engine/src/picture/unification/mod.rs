//! Unification, step by step: of an equation, on an edge of the trace, and of a goal with each head.
//!
//! | file | job |
//! |---|---|
//! | this file | which equation a subject names |
//! | `edge` | the equation on an edge, and the sentence for an edge that has none |
//! | `heads` | the table of the clauses for a goal |
//! | `steps`, `scene` | the sentence and the scene of each step of the algorithm |

mod edge;
mod heads;
mod scene;
mod steps;

use super::SUBJECT;
use crate::document::{
    Diagnostic, Field, Motif, Offer, Picture, PictureKind, Place, Scene, Severity, Unification,
};
use crate::session::Session;
use crate::syntax::NamedTerm;
use crate::term::atom;
use crate::unification::{self, Context, Equation, Form};

const EXAMPLE: &str = "f(X,b) = f(a,Y)";

/// An equation, with the words that introduce it.
struct Posed {
    equation: Equation,
    /// The headings of the two trees.
    headings: [String; 2],
    /// Sentences that say where the equation comes from, each followed by a space.
    introduction: String,
    /// A sentence that is added to the result, after a space.
    caveat: &'static str,
    /// The clause whose head is the right side.
    clause: Option<Place>,
}

impl Posed {
    fn plain(equation: Equation) -> Self {
        let headings = ["Left term", "Right term"].map(String::from);
        Self { equation, headings, introduction: String::new(), caveat: "", clause: None }
    }
}

/// What the subject of a picture names.
enum Named {
    Equation(Box<Posed>),
    Goal(NamedTerm),
    /// There is nothing to unify. The sentences say why.
    Nothing(String),
    Error(Box<Diagnostic>),
}

impl Session {
    /// The steps of a picture of the kind `Unify` or `Edge`, as the document that [`unify`](crate::unify()) gives.
    /// If the picture shows no equation, the document has the error `no-equation`.
    pub fn unification(&mut self, Motif { kind, subject }: &Motif) -> Unification {
        self.declare_operators();
        let message = match named(self, *kind, subject.trim()) {
            Named::Equation(posed) => {
                return unification::document(&mut self.unifying(), posed.equation, start_of_subject());
            }
            Named::Error(error) => return Unification::refused(vec![*error]),
            Named::Goal(_) => format!("write an equation, such as `{EXAMPLE}`"),
            Named::Nothing(reason) => reason,
        };
        let error = Diagnostic::new(
            Severity::Error,
            "no-equation",
            "there is no equation".into(),
            start_of_subject(),
        );
        Unification::refused(vec![error.hint(message)])
    }

    fn unifying(&mut self) -> Context<'_> {
        Context::new(&self.program, &mut self.terms, self.options.limits)
    }

    fn first_error(&self) -> Option<Diagnostic> {
        self.program.diagnostics.iter().find(|found| found.severity == Severity::Error).cloned()
    }
}

fn start_of_subject() -> Place {
    Place { file: SUBJECT.into(), line: 1, column: 1, end_line: 1, end_column: 1 }
}

/// The picture of the kind `Unify`, `Edge` or `Heads`.
pub fn picture(session: &mut Session, kind: PictureKind, subject: &str) -> Picture {
    let mut picture = Picture::titled("Unification");
    let typed = Motif::new(PictureKind::Unify, if kind == PictureKind::Unify { subject } else { "" });
    picture.field = Some(Field {
        label: "Equation".into(),
        motif: typed,
        example: format!("the query, or one such as {EXAMPLE}"),
    });
    let shown = match named(session, kind, subject) {
        Named::Equation(posed) => steps::show(&mut session.unifying(), *posed, &mut picture),
        Named::Goal(goal) => match session.first_error() {
            Some(error) => return picture.stopped_by(error),
            None => heads::show(&mut session.unifying(), goal, &mut picture),
        },
        Named::Nothing(reason) => {
            picture.show(Scene::default(), reason);
            Ok(())
        }
        Named::Error(error) => return picture.stopped_by(*error),
    };
    match shown {
        Ok(()) => picture,
        Err(limit) => {
            picture.stopped_by(unification::stopped(limit, &session.options.limits, start_of_subject()))
        }
    }
}

fn named(session: &mut Session, kind: PictureKind, subject: &str) -> Named {
    let mut goal = match (kind, &session.program.query) {
        (PictureKind::Edge, _) => return edge::named(session, subject),
        (PictureKind::Heads, _) if subject.ends_with('…') => {
            return Named::Nothing(
                "The tree shows only the start of this goal, so the goal cannot be compared with the heads of the clauses."
                    .into(),
            );
        }
        _ if !subject.is_empty() => match session.read_term(subject) {
            Ok(read) => read,
            Err(error) => return Named::Error(error),
        },
        (_, Some(query)) => NamedTerm { term: query.shown, names: query.names.clone() },
        (_, None) => {
            let advice =
                format!("There is no query. Type an equation, such as `{EXAMPLE}`, to see how it is solved.");
            return session.first_error().map_or(Named::Nothing(advice), |error| Named::Error(error.into()));
        }
    };
    let (context, whole) = (session.unifying(), goal.term);
    // The loop ends because each round moves to an argument.
    while let (atom::COMMA, &[first, _]) = context.terms.parts(goal.term) {
        goal.term = first;
    }
    goal.term = context.unqualified(goal.term);
    match context.form(goal.term) {
        Form::Equation(sides) if kind == PictureKind::Unify => {
            let mut posed = Posed::plain(Equation::new(context.terms, sides, &goal.names));
            if context.terms.parts(whole).0 == atom::COMMA {
                posed.caveat = " This is only the first goal. The goals after it may still fail.";
            }
            Named::Equation(posed.into())
        }
        _ => Named::Goal(goal),
    }
}

fn offer(label: impl Into<String>, motif: Motif) -> Offer {
    Offer { label: label.into(), motif, is_shown: false }
}
