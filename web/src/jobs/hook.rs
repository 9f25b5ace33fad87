//! A request as a hook: it is sent when it changes, and the last results stay until new ones come.

use std::cell::RefCell;
use std::rc::Rc;

use sltnf::document::{Explanation, Fixpoint, Progress, Solution};
use sltnf::mark::Mark;
use sltnf_protocol::{Checked, Document, Glance, Practised, Reply, Request, Score, Stated, Told};
use yew::prelude::*;

use super::answers::{Answers, Lines};
use super::pool::{Failure, Running};
use crate::shared::Shared;
use crate::traced::Traced;

/// The state of the current request.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Running,
    /// The results belong to the current request.
    Fresh,
    /// The user has stopped it.
    Stopped,
    Failed(Failure),
}

#[derive(Clone, Default, PartialEq)]
pub struct Job {
    pub status: Status,
    pub progress: Option<Progress>,
    pub checked: Option<Shared<Checked>>,
    /// The document that `checked` is about, which may since have been edited.
    pub checked_document: Document,
    /// The document that `answers` are about.
    pub solved_document: Document,
    /// The answers, and the solution document without its answers.
    pub answers: Option<(Shared<Answers>, Shared<Solution>)>,
    /// The first answers and the output of a run that has not ended.
    pub preview: Option<(Shared<Answers>, Option<AttrValue>)>,
    /// The last trace that had a tree.
    pub traced: Option<Shared<Traced>>,
    /// The latest trace had no tree, because the text has an error.
    pub is_refused: bool,
    /// The state of Practice on `traced`.
    pub practised: Option<Shared<Practised>>,
    pub explanation: Option<Shared<Explanation>>,
    pub glance: Option<Shared<Glance>>,
    pub fixpoint: Option<Shared<Fixpoint>>,
    pub scores: Option<Shared<Vec<Score>>>,
    pub marks: Option<Shared<Vec<Mark>>>,
    pub stated: Option<Stated>,
}

impl Job {
    pub fn is_running(&self) -> bool {
        self.status == Status::Running
    }

    pub fn is_fresh(&self) -> bool {
        self.status == Status::Fresh
    }

    pub fn failure(&self) -> Option<Failure> {
        if let Status::Failed(failure) = self.status { Some(failure) } else { None }
    }
}

/// The replies that have arrived so far.
#[derive(Default)]
struct Inbox {
    job: Job,
    /// The request that `job.status` is about.
    ended: Option<Request>,
    lines: Lines,
    running: Option<Running>,
}

impl Inbox {
    /// Says whether there is something new to show.
    fn receive(&mut self, reply: Result<Reply, Failure>, request: &Request) -> bool {
        let job = &mut self.job;
        let mut ending = Some(Status::Fresh);
        match reply {
            Err(failure) => ending = Some(Status::Failed(failure)),
            Ok(Reply::Done { .. } | Reply::Exported(_) | Reply::Refused(_)) => return false,
            Ok(Reply::Answers(piece)) => {
                self.lines.push(piece);
                return false;
            }
            Ok(Reply::Preview { lines, output }) => {
                job.preview = Some((Shared::new(Answers::preview(lines)), output.map(Into::into)));
                return false;
            }
            Ok(Reply::Checked(checked)) => {
                (job.checked, job.checked_document) = (Some(Shared::new(checked)), request.document.clone());
                ending = None;
            }
            Ok(Reply::Progress(progress)) => (job.progress, ending) = (Some(progress), None),
            Ok(Reply::Solved { summary, true_count }) => {
                let lines = std::mem::take(&mut self.lines);
                job.solved_document = request.document.clone();
                job.answers = Some((Shared::new(Answers { true_count, lines }), Shared::new(summary)));
            }
            Ok(Reply::Trace(told)) => {
                let traced = Traced::new(told, request.clone()).map(Shared::new);
                job.is_refused = traced.is_none();
                job.traced = traced.or(job.traced.take());
            }
            Ok(Reply::Practised(both)) => {
                let (trace, practised) = *both;
                job.practised = Some(Shared::new(practised));
                return self
                    .receive(Ok(Reply::Trace(Told { trace, sentences: Vec::new(), offer: None })), request);
            }
            Ok(Reply::Explanation(explanation)) => job.explanation = Some(Shared::new(explanation)),
            Ok(Reply::Glance(glance)) => job.glance = Some(Shared::new(glance)),
            Ok(Reply::Fixpoint(fixpoint)) => job.fixpoint = Some(Shared::new(fixpoint)),
            Ok(Reply::Scores(scores)) => job.scores = Some(Shared::new(scores)),
            Ok(Reply::Stated(stated)) => job.stated = Some(stated),
            Ok(Reply::Marks(marks)) => job.marks = Some(Shared::new(marks)),
        }
        if let Some(status) = ending {
            (job.status, job.progress, job.preview) = (status, None, None);
            self.ended = Some(request.clone());
        }
        true
    }
}

/// With `enabled` false, work in progress is ended and none is started.
#[hook]
pub fn use_job(request: Request, enabled: bool) -> Job {
    let (inbox, redraw) = (use_mut_ref(Inbox::default), use_force_update());
    let mut job = inbox.borrow().job.clone();
    if inbox.borrow().ended.as_ref() != Some(&request) {
        job.status = if enabled { Status::Running } else { Status::Stopped };
    }
    use_effect_with((request, enabled), move |(request, enabled)| {
        forget_unfinished(&inbox, *enabled);
        if *enabled {
            start(request, &inbox, redraw);
        }
        move || drop(inbox.borrow_mut().running.take())
    });
    job
}

fn start(request: &Request, inbox: &Rc<RefCell<Inbox>>, redraw: UseForceUpdateHandle) {
    let (sent, receiver) = (request.clone(), inbox.clone());
    let receive = move |reply| {
        // The borrow must end first, since redrawing reads the inbox.
        let has_changed = receiver.borrow_mut().receive(reply, &sent);
        if has_changed {
            redraw.force_update();
        }
    };
    let running = Running::start(request, receive);
    inbox.borrow_mut().running = running;
}

/// Drops the partial results of the last run. The preview of a stopped run stays until another run starts.
fn forget_unfinished(inbox: &RefCell<Inbox>, starts: bool) {
    let mut inbox = inbox.borrow_mut();
    inbox.job.preview.take_if(|_| starts);
    inbox.job.progress = None;
    inbox.lines = Lines::default();
}
