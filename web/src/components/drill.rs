//! Where Practice stands. The worker asks and judges.

use std::rc::Rc;

use sltnf::practice::{METHODS, Move, Question};
use sltnf_protocol::{Attempt, Practised, Sitting, Task};
use yew::prelude::*;

use crate::jobs::{Job, Status, use_job};
use crate::shared::Shared;
use crate::state::{Action, Dispatcher, Store};
use crate::storage;

/// Where Practice stands, for every part on which the student can reply.
#[derive(Clone, PartialEq)]
pub struct Drill {
    dispatcher: Dispatcher,
    /// Where its progress is stored.
    key: Rc<str>,
    pub practised: Option<Shared<Practised>>,
    /// The last attempt has been judged, and the question is on the text as it stands.
    pub is_ready: bool,
}

impl Drill {
    pub fn question(&self) -> Option<&Question> {
        self.practised.as_ref()?.question.as_ref()
    }

    /// What the choices would do.
    pub fn moves(&self) -> impl Iterator<Item = &Move> {
        self.question().into_iter().flat_map(|question| &question.choices).map(|choice| &choice.action)
    }

    /// `None` while the one before is being judged, since it may be meant for a question that is gone.
    pub fn action(&self, attempt: Attempt) -> Option<Action> {
        let progress = self.practised.as_ref().filter(|_| self.is_ready)?.progress.clone();
        Some(Action::Attempt(self.key.clone(), Sitting { progress, attempt: Some(attempt) }))
    }

    pub fn make(&self, attempt: Attempt) {
        self.action(attempt).into_iter().for_each(|action| self.dispatcher.dispatch(action));
    }

    pub fn on(&self, attempt: Attempt) -> Callback<MouseEvent> {
        let drill = self.clone();
        Callback::from(move |_| drill.make(attempt.clone()))
    }

    /// The choice that makes a move, if one does.
    fn choosing(&self, action: &Move) -> Option<Attempt> {
        self.moves().position(|offered| offered == action).map(Attempt::Choose)
    }

    /// What replies with a move, if a choice makes it.
    pub fn offer(&self, action: &Move) -> Option<Callback<MouseEvent>> {
        self.choosing(action).map(|attempt| self.on(attempt))
    }

    /// Replies with a move, if a choice makes it.
    pub fn press(&self, action: &Move) {
        if let Some(attempt) = self.choosing(action) {
            self.make(attempt);
        }
    }
}

/// While Practice is on: where it stands, and the job whose trace is built so far.
#[hook]
pub fn use_drill(store: &Store) -> Option<(Drill, Job)> {
    let method = store.submitted.method;
    let key: Rc<str> = storage::progress_key(&store.setup.slot, method).into();
    let stored =
        use_memo((key.clone(), store.setup.clone(), store.practising, store.storage_changes), |(key, ..)| {
            storage::progress(key)
        });
    let sitting = match &store.sitting {
        Some((of, sitting)) if *of == key => sitting.clone(),
        _ => Sitting { progress: (*stored).clone(), attempt: None },
    };
    let can_be = METHODS.contains(&method);
    let job = use_job(store.request(Task::Practice(sitting)), store.practising && can_be && store.is_ready());
    let (job, place) =
        (if can_be { job } else { Job { status: Status::Stopped, ..Job::default() } }, key.clone());
    let is_ready = job.is_fresh() && !job.is_refused;
    use_effect_with(
        job.practised.clone().filter(|practised| is_ready && practised.has_moved),
        move |moved| {
            moved.iter().for_each(|moved| storage::save_progress(&place, &moved.progress));
        },
    );
    let drill = Drill { dispatcher: store.dispatcher(), key, practised: job.practised.clone(), is_ready };
    store.practising.then_some((drill, job))
}
