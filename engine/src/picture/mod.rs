//! Makes each kind of [`Picture`]: its trees, its tables, and a sentence for each step. `draw` lays them out.
//!
//! | file | shows |
//! |---|---|
//! | `unification`, `heads` | the steps of unification, and the clauses whose heads match a goal |
//! | `terms`, `answers` | a term as a tree, and the answers of a query as trees, tables and boards |
//! | `proof`, `parse` | proof trees, and the parse trees of a grammar |
//! | `rounds`, `stable` | least models round by round, and stable models |

mod terms;

use crate::document::{Diagnostic, Motif, Picture, PictureKind, Scene, Severity, Step, Stopped, VERSION};
use crate::session::Session;
use crate::syntax::NamedTerm;

/// The `file` of a diagnostic in the subject of a picture.
const SUBJECT: &str = "<subject>";

impl Session {
    /// See [`picture`](crate::picture()).
    pub fn picture(&mut self, Motif { kind, subject }: &Motif) -> Picture {
        let subject = subject.trim();
        self.declare_operators();
        match kind {
            PictureKind::Unify => Picture::default(),
            PictureKind::Edge => Picture::default(),
            PictureKind::Heads => Picture::default(),

            PictureKind::Draw => terms::picture(self, subject),
            PictureKind::Render => Picture::default(),
            PictureKind::Proof => Picture::default(),

            PictureKind::Parse => Picture::default(),

            PictureKind::Rounds => Picture::default(),
            PictureKind::Stage => Picture::default(),
            PictureKind::Stable => Picture::default(),
            PictureKind::Guess => Picture::default(),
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

    /// Adds a step that begins a new scene.
    fn show(&mut self, scene: Scene, sentence: impl Into<String>) {
        self.scenes.push(scene);
        self.tell(sentence);
    }

    /// Adds a step that shows the last scene.
    fn tell(&mut self, sentence: impl Into<String>) {
        let scene = self.scenes.len().saturating_sub(1) as u32;
        self.steps.push(Step { sentence: sentence.into(), scene, clause: None });
    }

    /// Records the error or the limit that has stopped the work.
    fn stopped_by(mut self, cause: Diagnostic) -> Self {
        let is_error = cause.severity == Severity::Error && !cause.is_limit();
        self.stopped = Some(if is_error { Stopped::Error } else { Stopped::Limit });
        self.diagnostics.push(cause);
        self
    }
}
