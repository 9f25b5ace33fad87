//! The picture that is shown in place of the tree, and the place in it.

use sltnf::document::{Motif, Picture, PictureKind, Step};

#[derive(Clone, Debug, PartialEq)]
pub struct Pictured {
    pub motif: Motif,
    /// The step that has been reached. Without one the picture is whole.
    pub step: Option<u32>,
    /// The vertex that the reader has pressed.
    pub pressed: Option<u32>,
}

/// The kind of picture that the tab of a kind opens with.
pub fn tab_of(kind: PictureKind) -> PictureKind {
    match kind {
        PictureKind::Unify | PictureKind::Edge | PictureKind::Heads => PictureKind::Unify,
        PictureKind::Proof | PictureKind::Parse => PictureKind::Proof,
        PictureKind::Rounds | PictureKind::Stage | PictureKind::Stable | PictureKind::Guess => {
            PictureKind::Rounds
        }
        _ => PictureKind::Render,
    }
}

/// Whether a kind shows a model of the whole program, and so needs no query.
pub fn is_model(kind: PictureKind) -> bool {
    tab_of(kind) == PictureKind::Rounds
}

impl Pictured {
    pub fn new(motif: Motif) -> Self {
        Self { motif, step: None, pressed: None }
    }

    /// The same view for another query. A subject that came from the earlier query is dropped.
    pub fn for_new_query(self) -> Self {
        match self.motif.kind {
            kind if is_model(kind) => self,
            PictureKind::Render => Self::new(self.motif),
            PictureKind::Parse => Self::new(Motif::new(PictureKind::Parse, "")),
            kind => Self::new(Motif::new(tab_of(kind), "")),
        }
    }

    /// The same view for an edited program. An answer or an edge of the earlier program may not exist in it.
    pub fn for_new_program(self) -> Self {
        match self.motif.kind {
            PictureKind::Edge | PictureKind::Parse => self.for_new_query(),
            _ => Self::new(self.motif),
        }
    }

    /// The step whose scene is shown.
    pub fn reached(&self, picture: &Picture) -> u32 {
        self.step.unwrap_or(u32::MAX).min(picture.last_step())
    }

    /// The step whose sentence is shown. It is the one about the pressed vertex, if this scene has such a step.
    pub fn told<'p>(&self, picture: &'p Picture) -> Option<&'p Step> {
        let reached = picture.steps.get(self.reached(picture) as usize)?;
        let is_about_pressed = |step: &&Step| step.scene == reached.scene && step.vertex == self.pressed;
        self.pressed.and_then(|_| picture.steps.iter().find(is_about_pressed)).or(Some(reached))
    }

    /// Whether the picture is of something other than the query.
    pub fn has_own_subject(&self) -> bool {
        let Motif { kind, subject, .. } = &self.motif;
        is_model(*kind) || !subject.is_empty() && !matches!(kind, PictureKind::Render | PictureKind::Edge)
    }

    /// The next or the previous step, if there is one. From the whole picture, the next step is the first.
    pub fn moved(&self, picture: &Picture, forwards: bool) -> Option<u32> {
        let (step, last) = (self.reached(picture), picture.last_step());
        match self.step {
            None if forwards => (last > 0).then_some(0),
            _ => step.checked_add_signed(if forwards { 1 } else { -1 }).filter(|&next| next <= last),
        }
    }
}
