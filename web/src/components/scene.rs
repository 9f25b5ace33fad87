//! What the parts of the page are given: the state, and the jobs that several of them need.

use sltnf::document::{Diagnostic, Fixpoint, Picture};
use sltnf_protocol::{Checked, Request, Task};
use yew::prelude::*;

use super::drill::Drill;
use crate::jobs::{Job, Status};
use crate::pictured::{Pictured, tab_of};
use crate::setup::Setup;
use crate::shared::Shared;
use crate::state::{Action, Store, View};
use crate::traced::{Position, Traced};

#[derive(Properties, PartialEq)]
pub struct StoreProps {
    pub store: Store,
}

/// What the parts that show a tree need.
#[derive(Clone, Properties, PartialEq)]
pub struct Scene {
    pub store: Store,
    /// The job that builds the trace. In Practice, the trace goes only as far as the student has built it.
    pub tracer: Job,
    /// The drill, which exists while Practice is on.
    pub drill: Option<Drill>,
    /// The job that computes the fixpoint. It runs only while the fixpoint is shown.
    pub stager: Job,
    /// The job that makes the picture. It runs only while a picture is shown.
    pub painter: Job,
    /// What is known of the program without running it.
    pub checked: Option<Shared<Checked>>,
    /// The job that counts the whole trees. It runs only while the trace on show is cut off.
    pub counter: Job,
}

impl Scene {
    /// The trace on show, and the position in it.
    pub fn view(&self) -> Option<(&Shared<Traced>, Position)> {
        let newest = Position { iteration: usize::MAX, ..Position::default() };
        let position = if self.drill.is_some() { newest } else { self.store.position };
        self.tracer.traced.as_ref().map(|traced| (traced, position.within(traced)))
    }

    /// What a link to all that is on show holds.
    pub fn snapshot(&self) -> Setup {
        self.store
            .snapshot(&self.store.document, self.view().map_or(self.store.position, |(_, position)| position))
    }

    /// The fixpoint if it is on show and has stages, and the one that has been reached.
    pub fn stages(&self) -> Option<(&Shared<Fixpoint>, usize)> {
        let (fixpoint, stage) = self.stager.fixpoint.as_ref().zip(self.store.stage)?;
        Some((fixpoint, fixpoint.summaries.len().checked_sub(1)?.min(stage as usize)))
    }

    /// The picture on show, and the place in it. While a new one is made, this is the last one of the same tab.
    pub fn picture(&self) -> Option<(&Shared<Picture>, &Pictured)> {
        let ((kind, picture), pictured) = self.painter.picture.as_ref().zip(self.store.picture.as_ref())?;
        (tab_of(*kind) == tab_of(pictured.motif.kind) && !self.store.practising)
            .then_some((picture, pictured))
    }

    /// What an arrow key does: it moves by a stage, a step or an iteration.
    pub fn advance(&self, forwards: bool) -> Option<Action> {
        if self.drill.is_some() {
            return None;
        }
        if let Some((picture, pictured)) = self.picture() {
            return pictured.moved(picture, forwards).map(|step| Action::Step(Some(step)));
        }
        if self.store.shows_tree() {
            return self
                .view()
                .and_then(|(traced, position)| position.moved(traced, forwards))
                .map(Action::Move);
        }
        let (fixpoint, stage) = self.stages()?;
        let next = stage.checked_add_signed(if forwards { 1 } else { -1 })?;
        (next < fixpoint.summaries.len()).then_some(Action::View(View::Fixpoint(next as u32)))
    }

    /// What Page Down and Page Up do. Page Down starts to step if the tree is shown whole.
    pub fn turn_page(&self, forwards: bool) -> Option<Action> {
        let whole = self.view().map(|(_, position)| position).filter(|position| position.step.is_none());
        match whole.filter(|_| forwards && self.store.shows_tree()) {
            Some(position) => Some(Action::Move(Position { step: Some(0), selected: None, ..position })),
            None => self.advance(forwards),
        }
    }

    /// Why the tree that is shown does not belong to the current text.
    pub fn staleness(&self) -> Option<&'static str> {
        let task = self.tracer.traced.as_ref()?.request.task.clone();
        staleness(&self.store, &self.tracer, &self.store.request(task))
    }
}

/// Why the tree of a job is not the one that is `wanted`.
pub fn staleness(store: &Store, job: &Job, wanted: &Request) -> Option<&'static str> {
    let built = &job.traced.as_ref()?.request;
    // Running the same thing again gives the same tree.
    let is_same = *built == Request { run: built.run, ..wanted.clone() };
    match job.status {
        _ if is_same && !store.is_typing() => None,
        Status::Failed(_) => Some("Out of date: the last run did not finish."),
        Status::Fresh if job.is_refused => Some("Out of date: the text has an error."),
        Status::Stopped if !store.is_typing() => Some("Out of date: this query has not been run yet."),
        _ => Some("Out of date: a new tree is being built."),
    }
}

/// The request to count the whole trees of a job's trace, if they are cut off and a count can tell more.
pub fn count_request(tracer: &Job) -> Option<Request> {
    let traced = tracer.traced.as_ref().filter(|traced| traced.request.task == Task::Show)?;
    // A count has the same bound on depth as the trace.
    let has_outgrown_page =
        |found: &Diagnostic| ["limit-nodes", "limit-steps", "limit-memory"].contains(&&*found.code);
    let mut request = Request { task: Task::Count, ..traced.request.clone() };
    request.document.method = traced.trace.procedure;
    traced.trace.diagnostics.iter().any(has_outgrown_page).then_some(request)
}
