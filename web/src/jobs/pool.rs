//! Workers. A job has one to itself, so that an endless job holds up no other and is stopped by
//! ending its worker. A worker that finishes waits here for the next job.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_events::EventListener;
use js_sys::Uint8Array;
use sltnf_protocol::{Message, Reply, Request, WorkerState, pack, unpack};
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use crate::host::host;

/// One for each job that an edit starts: the solver's, the tracer's, and that of Compare or of the offer of `live`.
const MOST_IDLE: usize = 3;

thread_local! {
    static IDLE: RefCell<Vec<Worker>> = const { RefCell::new(Vec::new()) };
    static LEASES: Cell<usize> = const { Cell::new(0) };
}

/// Why a request will get no result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    Died,
    /// The engine's module could not be fetched or compiled.
    Unavailable,
}

impl Failure {
    pub fn message(self) -> &'static str {
        match self {
            Self::Died => {
                "The engine stopped unexpectedly, perhaps because it had too little memory. Your text is safe. Press Run to start the engine again."
            }
            Self::Unavailable => {
                "The engine could not be loaded. Your text is safe. Check the connection, and press Run."
            }
        }
    }
}

/// Each playground holds a lease. When the last lease is dropped, the idle workers are ended.
pub struct Lease(());

impl Lease {
    pub fn take() -> Self {
        LEASES.set(LEASES.get() + 1);
        Self(())
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        LEASES.set(LEASES.get() - 1);
        if LEASES.get() == 0 {
            IDLE.take().iter().for_each(Worker::terminate);
        }
    }
}

struct Conversation {
    /// `None` once the conversation is over, since the worker may then belong to another job.
    worker: RefCell<Option<Worker>>,
    receive: Box<dyn Fn(Result<Reply, Failure>)>,
    /// The job itself, if it is detached. So it lives until the conversation is over.
    detached: Cell<Option<Running>>,
}

impl Conversation {
    fn hear(&self, message: impl FnOnce() -> Result<Message, Failure>) {
        if self.is_over() {
            return;
        }
        let message = message();
        match message.as_ref().map(|message| message.state) {
            Ok(WorkerState::Working) => {}
            Ok(WorkerState::Free) if IDLE.with_borrow(Vec::len) < MOST_IDLE => {
                IDLE.with_borrow_mut(|idle| idle.extend(self.worker.take()));
            }
            _ => self.end(),
        }
        (self.receive)(message.map(|message| message.reply));
        if self.is_over() {
            self.detached.take();
        }
    }

    fn is_over(&self) -> bool {
        self.worker.borrow().is_none()
    }

    fn end(&self) {
        if let Some(worker) = self.worker.take() {
            worker.terminate();
        }
    }
}

fn message(event: &Event) -> Result<Message, Failure> {
    let bytes = event.unchecked_ref::<MessageEvent>().data().dyn_into::<Uint8Array>();
    bytes.ok().and_then(|bytes| unpack(&bytes.to_vec())).ok_or(Failure::Died)
}

/// A request being worked on. Dropping it ends the work, and no reply comes after that.
pub struct Running {
    conversation: Rc<Conversation>,
    _listeners: [EventListener; 3],
}

impl Running {
    /// `receive` gets each reply, or else one failure. If no worker can be started it gets that at once.
    pub fn start(request: &Request, receive: impl Fn(Result<Reply, Failure>) + 'static) -> Option<Self> {
        let Some(worker) = IDLE.with_borrow_mut(Vec::pop).or_else(|| host().spawn_worker().ok()) else {
            receive(Err(Failure::Unavailable));
            return None;
        };
        let conversation = Rc::new(Conversation {
            worker: Some(worker.clone()).into(),
            receive: Box::new(receive),
            detached: Cell::new(None),
        });
        let listen = |name: &'static str, read: fn(&Event) -> Result<Message, Failure>| {
            let conversation = conversation.clone();
            EventListener::new(&worker, name, move |event| conversation.hear(|| read(event)))
        };
        let listeners = [
            listen("message", message),
            listen("error", |_| Err(Failure::Died)),
            listen("unavailable", |_| Err(Failure::Unavailable)),
        ];
        if worker.post_message(&Uint8Array::from(pack(request).as_slice())).is_err() {
            conversation.hear(|| Err(Failure::Died));
        }
        Some(Self { conversation, _listeners: listeners })
    }

    /// As [`Self::start`], for work that must finish even if its component is removed.
    pub fn start_detached(request: &Request, receive: impl Fn(Result<Reply, Failure>) + 'static) {
        if let Some(job) = Self::start(request, receive).filter(|job| !job.conversation.is_over()) {
            job.conversation.clone().detached.set(Some(job));
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.conversation.end();
    }
}

/// The result of a request, worked out on the page's own thread. This is only for a print, which cannot wait for a
/// worker. It is `None` until the engine has been loaded.
pub fn run_now(request: &Request) -> Option<Reply> {
    unpack(&host().run_now(&pack(request))?)
}
