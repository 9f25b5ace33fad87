//! What the engine is asked, in a state.

use std::rc::Rc;

use sltnf::document::PictureKind;
use sltnf_protocol::{Dialogue, Document, Request, Task};

use super::State;
use crate::conversation::Place;
use crate::pictured::is_model;

impl State {
    /// A task for the submitted program, and for the query on show. What the task does not depend on is left
    /// out, so that a change to it does not run the task again.
    pub fn request(&self, task: Task) -> Request {
        let mut request = self.request_for(self.conversation.shown(), task);
        let is_of_model = request.task.picture_kind().is_some_and(is_model);
        if is_of_model
            || matches!(
                request.task,
                Task::Glance | Task::Mark(_) | Task::Review(_) | Task::Fixpoint | Task::ExportFixpoint
            )
        {
            (request.document.query, request.dialogue) = ("true".into(), Dialogue::default());
        }
        request
    }

    pub fn request_for(&self, place: Place, task: Task) -> Request {
        let (evaluation, query) = (Some(self.evaluation()), self.conversation[place].ask.query.clone());
        let mut document = Document { evaluation, query, ..self.submitted.clone() };
        if !matches!(task, Task::Show | Task::Practice(_)) && task.picture_kind() != Some(PictureKind::Edge) {
            (document.method, document.choose) = Default::default();
        }
        let (helpers, dialogue) = (self.helpers(0), self.conversation.dialogue(place));
        let Self { effort, run, is_small_device, .. } = *self;
        let shows_grammar = self.shows_grammar && matches!(task, Task::Show | Task::Trace);
        Request { task, document, helpers, effort, run, dialogue, is_small_device, shows_grammar }
    }

    /// The request for the answers of the entry that is being run.
    pub fn solving(&self) -> Option<Request> {
        let place = self.conversation.running()?;
        let (entry, is_preview) = (&self.conversation[place], self.conversation.is_preview(place));
        let request = self.request_for(place, Task::Solve { answers: entry.ask.answers, is_preview });
        Some(Request { effort: entry.ask.effort, run: entry.serial, ..request })
    }

    /// Asks whether the submitted program has got a new query since the query field was set.
    pub fn stated_query_request(&self) -> Request {
        let document = Document { program: self.submitted.program.clone(), ..Document::default() };
        Request {
            document,
            helpers: self.helpers(0),
            ..Request::of(Task::StatedQuery { earlier: self.queried.clone() })
        }
    }

    /// The request for the program as a file, with the text as it stands in the editor.
    pub fn saving(&self) -> Request {
        Request { document: self.document.clone(), helpers: self.helpers(0), ..Request::of(Task::Save) }
    }

    /// The hidden clauses, with those of the data set at an index.
    pub fn helpers(&self, data_set: usize) -> Rc<str> {
        let helpers = &self.setup.helpers;
        self.exercise
            .data_sets
            .get(data_set)
            .filter(|_| !self.exercise.goals.is_empty())
            .map_or_else(|| helpers.clone(), |data| format!("{helpers}\n{data}").into())
    }

    /// The request to check the exercise against its solution. It does not depend on the program in the editor.
    pub fn reviewing(&self) -> Request {
        let mut request =
            self.request(Task::Review(self.exercise.scheme(&self.setup.helpers, &self.submitted.input)));
        request.document.program = "".into();
        request
    }

    /// The request to mark the submitted program.
    pub fn marking(&self) -> Request {
        let mut request =
            self.request(Task::Mark(self.exercise.scheme(&self.setup.helpers, &self.submitted.input)));
        // A lesson has its reader try other computation rules, which must not decide its check.
        if self.setup.lesson.is_some() {
            request.document.rule = self.setup.document.rule;
        }
        request
    }
}
