//! Makes each kind of [`Picture`]: its trees, its tables, and a sentence for each step. `draw` lays them out.
//!
//! | file | shows |
//! |---|---|
//! | `unification` | the steps of unification, and the clauses whose heads match a goal |
//! | `terms`, `answers`, `renderers` | a term as a tree, and the answers of a query as trees, tables and boards |
//! | `proof`, `long_terms`, `parse` | proof trees, and the parse trees of a grammar |
//! | `models` | least models round by round, and stable models |

mod answers;
mod long_terms;
mod models;
mod parse;
mod proof;
mod renderers;
mod terms;
mod unification;

use crate::answers::Solved;
use crate::document::{
    Diagnostic, Motif, Picture, PictureKind, Place, Scene, Severity, Step, Stopped, Tone, VERSION,
};
use crate::session::Session;
use crate::syntax::NamedTerm;

/// The `file` of a diagnostic in the subject of a picture.
const SUBJECT: &str = Motif::SUBJECT;

impl Session {
    /// See [`picture`](crate::picture()).
    pub fn picture(&mut self, Motif { kind, subject }: &Motif) -> Picture {
        let subject = subject.trim();
        self.declare_operators();
        match kind {
            PictureKind::Unify | PictureKind::Edge | PictureKind::Heads => {
                unification::picture(self, *kind, subject)
            }

            PictureKind::Draw => terms::picture(self, subject),
            PictureKind::Render => answers::picture(self, subject),
            PictureKind::Proof => proof::picture(self, subject),

            PictureKind::Parse => parse::picture(self, subject),

            PictureKind::Rounds => {
                models::picture(self, "The model, round by round", subject, models::rounds::paint)
            }
            PictureKind::Stage => {
                models::picture(self, "A stage of the alternating fixpoint", subject, models::stage::paint)
            }
            PictureKind::Stable => models::picture(self, "The stable models", subject, models::stable::paint),
            PictureKind::Guess => {
                models::picture(self, "Is the guess a stable model?", subject, models::guess::paint)
            }
        }
    }

    /// Reads a term with the program's operators.
    fn read_term(&mut self, text: &str) -> Result<NamedTerm, Box<Diagnostic>> {
        self.program.dialect(&self.options.limits).read(&mut self.terms, SUBJECT, text)
    }
}

impl Picture {
    fn titled(title: impl Into<String>) -> Self {
        Self { version: VERSION, title: title.into(), ..Self::default() }
    }

    /// Adds a step that begins a new scene. It is about the first vertex that has the tone `Current`.
    fn show(&mut self, scene: Scene, sentence: impl Into<String>) {
        let current = scene.vertices.iter().position(|vertex| vertex.tone == Tone::Current);
        self.scenes.push(scene);
        self.tell_of(current.map(|at| at as u32), sentence);
    }

    /// Adds a step that shows the last scene.
    fn tell(&mut self, sentence: impl Into<String>) {
        self.tell_of(None, sentence);
    }

    /// As `tell`, for a step that may be about one vertex.
    fn tell_of(&mut self, vertex: Option<u32>, sentence: impl Into<String>) {
        let scene = self.scenes.len().saturating_sub(1) as u32;
        self.steps.push(Step { sentence: sentence.into(), scene, vertex, clause: None });
    }

    /// Records why a program cannot be run, or has no query.
    fn refused(mut self, session: &Session, solved: &Solved) -> Self {
        (self.stopped, self.diagnostics) = (solved.stopped, causes(&session.summary(solved).diagnostics));
        self
    }

    fn bad_subject(self, subject: &str, hint: &str) -> Self {
        let end_column = subject.chars().count() as u32 + 1;
        let place = Place { file: SUBJECT.into(), line: 1, column: 1, end_line: 1, end_column };
        let message = format!("`{}` cannot be used here", crate::syntax::shortened(subject));
        self.stopped_by(Diagnostic::new(Severity::Error, "bad-subject", message, place).hint(hint))
    }

    /// Records the error or the limit that has stopped the work.
    fn stopped_by(mut self, cause: Diagnostic) -> Self {
        let is_error = cause.severity == Severity::Error && !cause.is_limit();
        self.stopped = Some(if is_error { Stopped::Error } else { Stopped::Limit });
        self.diagnostics.push(cause);
        self
    }
}

/// Those diagnostics of a stopped run that say why it was stopped: its errors, or else the last one.
fn causes(diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
    let errors: Vec<_> =
        diagnostics.iter().filter(|found| found.severity == Severity::Error).cloned().collect();
    if errors.is_empty() { diagnostics.last().cloned().into_iter().collect() } else { errors }
}
