//! A request as a hook: it is sent when it changes, and the last results stay until new ones come.

use std::cell::RefCell;
use std::rc::Rc;

use sltnf::document::{Explanation, Progress, Trace, Verdict};
use yew::prelude::*;

use super::pool::Running;
use super::{Checked, Glance, Lines, Reply, Request, Solved};
use crate::shared::Shared;

#[derive(Clone, Default, PartialEq)]
pub struct Job {
    /// The results answer the present request.
    pub fresh: bool,
    pub running: bool,
    /// The worker died on the present request.
    pub died: bool,
    pub progress: Option<Progress>,
    pub checked: Option<Shared<Checked>>,
    pub solved: Option<Shared<Solved>>,
    /// The last one that had a tree.
    pub trace: Option<Shared<Trace>>,
    /// The latest trace had no tree, for an error in the text.
    pub refused: bool,
    pub explanation: Option<Shared<Explanation>>,
    pub glance: Option<Shared<Glance>>,
    pub marks: Option<Shared<Vec<Verdict>>>,
    /// The request that the results answer, or that the worker died on.
    ended: Option<Request>,
}

impl Job {
    /// Says whether there is something new to show.
    fn receive(&mut self, reply: Option<Reply>, request: &Request, answers: &RefCell<Lines>) -> bool {
        let is_last = !matches!(reply, Some(Reply::Checked(_) | Reply::Progress(_)));
        self.died = reply.is_none();
        match reply {
            Some(Reply::Done { .. }) => return false,
            Some(Reply::Answers(piece)) => {
                answers.borrow_mut().push(piece);
                return false;
            }
            Some(Reply::Checked(checked)) => self.checked = Some(Shared::new(checked)),
            Some(Reply::Progress(progress)) => self.progress = Some(progress),
            Some(Reply::Solved(solved)) => {
                self.solved = Some(Shared::new(Solved { answers: answers.take(), ..solved }))
            }
            Some(Reply::Trace(trace)) => {
                self.refused = trace.iterations.is_empty();
                self.trace = if self.refused { self.trace.take() } else { Some(Shared::new(trace)) };
            }
            Some(Reply::Explanation(explanation)) => self.explanation = Some(Shared::new(explanation)),
            Some(Reply::Glance(glance)) => self.glance = Some(Shared::new(glance)),
            Some(Reply::Marks(marks)) => self.marks = Some(Shared::new(marks)),
            None => {}
        }
        if is_last {
            (self.ended, self.progress) = (Some(request.clone()), None);
        }
        true
    }
}

/// With `enabled` false, work in progress is ended and none is started.
#[hook]
pub fn use_job(request: Request, enabled: bool) -> Job {
    let (job, redraw) = (use_mut_ref(Job::default), use_force_update());
    let seen = job.borrow().clone();
    let ended = seen.ended.as_ref() == Some(&request);
    use_effect_with((request, enabled), move |(request, enabled)| {
        job.borrow_mut().progress = None;
        let (sent, answers) = (request.clone(), RefCell::default());
        let receive = Rc::new(move |reply| {
            let changed = job.borrow_mut().receive(reply, &sent, &answers);
            if changed {
                redraw.force_update();
            }
        });
        let running = enabled.then(|| Running::start(request, receive.clone()));
        if matches!(running, Some(None)) {
            receive(None);
        }
        move || drop(running)
    });
    Job { fresh: ended && !seen.died, died: ended && seen.died, running: enabled && !ended, ..seen }
}
