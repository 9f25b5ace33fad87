//! A request as a hook: it is sent when it changes, and the last results stay until new ones come.

use std::cell::RefCell;
use std::rc::Rc;

use sltnf::document::{Explanation, Fixpoint, Picture, PictureKind, Progress};
use sltnf::mark::Assessment;
use sltnf_protocol::{Checked, Comment, Glance, Plots, Practised, Reply, Request, Scores, Stated, Told};
use yew::prelude::*;

use super::answers::{Answered, Answers, Glimpse};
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
    /// It is not being worked on.
    Stopped,
    Failed(Failure),
}

#[derive(Clone, Default, PartialEq)]
pub struct Job {
    pub status: Status,
    pub progress: Option<Progress>,
    pub checked: Option<Shared<Checked>>,
    /// The request that `checked` is about. Its text may since have been edited.
    pub checked_request: Request,
    pub answered: Option<Shared<Answered>>,
    /// What the run that is under way has found so far.
    pub glimpse: Option<Glimpse>,
    /// The last trace that had a tree.
    pub traced: Option<Shared<Traced>>,
    /// The latest trace had no tree, because the text has an error.
    pub is_refused: bool,
    /// The state of Practice on `traced`.
    pub practised: Option<Shared<Practised>>,
    pub explanation: Option<Shared<Explanation>>,
    pub glance: Option<Shared<Glance>>,
    pub fixpoint: Option<Shared<Fixpoint>>,
    /// The last picture, with the kind that was asked for.
    pub picture: Option<(PictureKind, Shared<Picture>)>,
    pub scores: Option<Shared<Scores>>,
    pub plots: Option<Shared<Plots>>,
    /// A sentence on the size of the whole trees.
    pub counted: Option<Shared<String>>,
    pub marks: Option<Shared<Assessment>>,
    pub review: Option<Shared<Vec<Comment>>>,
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
    /// The request that `job.progress` and `job.glimpse` are about.
    started: Option<Request>,
    answers: Answers,
    running: Option<Running>,
}

impl Inbox {
    /// Says whether there is something new to show.
    fn receive(&mut self, reply: Result<Reply, Failure>, request: &Request) -> bool {
        let job = &mut self.job;
        let mut ending = Some(Status::Fresh);
        match reply {
            Err(failure) => ending = Some(Status::Failed(failure)),
            Ok(Reply::Exported(_) | Reply::Files { .. } | Reply::Refused(_)) => {
                return false;
            }
            Ok(Reply::Answers(piece)) => {
                self.answers.push(piece);
                return false;
            }
            Ok(Reply::Preview { lines, output }) => {
                let mut answers = Answers::default();
                answers.push(lines);
                job.glimpse = Some(Glimpse { answers: Shared::new(answers), output: output.map(Into::into) });
                return false;
            }
            Ok(Reply::Checked(checked)) => {
                (job.checked, job.checked_request) = (Some(Shared::new(checked)), request.clone());
                ending = None;
            }
            Ok(Reply::Progress(progress)) => (job.progress, ending) = (Some(progress), None),
            Ok(Reply::Solved(ending)) => {
                let answers = std::mem::take(&mut self.answers);
                job.answered = Some(Shared::new(Answered::new(request.clone(), answers, ending)));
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
            Ok(Reply::Picture(picture)) => {
                job.picture = request.task.picture_kind().zip(Some(Shared::new(picture)))
            }
            Ok(Reply::Scores(scores, is_whole)) => {
                (job.scores, ending) = (Some(Shared::new(scores)), ending.filter(|_| is_whole))
            }
            Ok(Reply::Plots(plots, is_whole)) => {
                (job.plots, ending) = (Some(Shared::new(plots)), ending.filter(|_| is_whole))
            }
            Ok(Reply::Counted(sentence)) => job.counted = Some(Shared::new(sentence)),
            Ok(Reply::Stated(stated)) => job.stated = Some(stated),
            Ok(Reply::Review(lines)) => job.review = Some(Shared::new(lines)),
            Ok(Reply::Marks(marks)) => job.marks = Some(Shared::new(marks)),
        }
        if let Some(status) = ending {
            (job.status, job.progress, job.glimpse) = (status, None, None);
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
    if inbox.borrow().started.as_ref() != Some(&request) {
        (job.progress, job.glimpse) = (None, None);
    }
    use_effect_with((request, enabled), move |(request, enabled)| {
        forget_unfinished(&inbox, enabled.then(|| request.clone()));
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

/// Drops the partial results of the last run, before the next one starts.
fn forget_unfinished(inbox: &RefCell<Inbox>, next: Option<Request>) {
    let mut inbox = inbox.borrow_mut();
    (inbox.job.progress, inbox.job.glimpse, inbox.answers) = Default::default();
    inbox.started = next;
}
