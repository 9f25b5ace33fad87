//! Workers. A job has one to itself, so that an endless job holds up no other and is stopped by
//! ending its worker. A worker that finishes waits here for the next job.
//!
//! Work starts on the basic engine, which is small. The full one is fetched for the first job that
//! needs it or takes long, and does all work from then on.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_events::EventListener;
use js_sys::Uint8Array;
use sltnf_protocol::{Reply, Request, pack, unpack};
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use crate::host::host;

/// One for each job that an edit starts: the solver's, the tracer's, and that of Compare or of the offer of `live`.
const MOST_IDLE: usize = 3;

thread_local! {
    static HAS_FULL_ENGINE: Cell<bool> = const { Cell::new(false) };
    /// They run the full engine if that has come, and the basic one if not.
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
                "The engine stopped unexpectedly, perhaps for lack of memory. Your text is safe, and Run starts a new engine."
            }
            Self::Unavailable => {
                "The engine could not be loaded. Your text is safe; check the connection, and press Run."
            }
        }
    }
}

/// Held by each playground. When the last one goes, so do the idle workers.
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
            end_idle_workers();
        }
    }
}

/// Fetches the full engine, unless it is here. `then` is called if it comes.
pub fn fetch_full_engine(then: impl FnOnce() + 'static) {
    if HAS_FULL_ENGINE.get() {
        return;
    }
    host().full_engine().load(Closure::once_into_js(move |module: JsValue| {
        if !module.is_undefined() {
            if !HAS_FULL_ENGINE.replace(true) {
                end_idle_workers();
            }
            then();
        }
    }));
}

fn end_idle_workers() {
    IDLE.take().iter().for_each(Worker::terminate);
}

struct Conversation {
    is_full: bool,
    /// Until the conversation is over. The worker may then speak to another job.
    worker: RefCell<Option<Worker>>,
    receive: Box<dyn Fn(Result<Reply, Failure>)>,
}

impl Conversation {
    fn hear(&self, reply: impl FnOnce() -> Result<Reply, Failure>) {
        if self.worker.borrow().is_none() {
            return;
        }
        let reply = reply();
        if matches!(reply, Ok(Reply::Done { is_slow: true, .. })) {
            fetch_full_engine(|| ());
        }
        let is_wanted = self.is_full == HAS_FULL_ENGINE.get() && IDLE.with_borrow(Vec::len) < MOST_IDLE;
        match reply {
            Ok(Reply::Done { is_heavy: false, .. }) if is_wanted => {
                IDLE.with_borrow_mut(|idle| idle.extend(self.worker.take()));
            }
            Ok(Reply::Done { .. }) | Err(_) => self.end(),
            Ok(_) => {}
        }
        (self.receive)(reply);
    }

    fn end(&self) {
        if let Some(worker) = self.worker.take() {
            worker.terminate();
        }
    }
}

fn reply(event: &Event) -> Result<Reply, Failure> {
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
        let is_full = HAS_FULL_ENGINE.get() || !request.task.is_basic();
        let idle = if is_full == HAS_FULL_ENGINE.get() {
            IDLE.with_borrow_mut(Vec::pop)
        } else {
            fetch_full_engine(|| ());
            None
        };
        let engine = if is_full { host().full_engine() } else { host().basic_engine() };
        let Some(worker) = idle.or_else(|| engine.spawn().ok()) else {
            receive(Err(Failure::Unavailable));
            return None;
        };
        let conversation = Rc::new(Conversation {
            is_full,
            worker: Some(worker.clone()).into(),
            receive: Box::new(receive),
        });
        let listen = |name: &'static str, read: fn(&Event) -> Result<Reply, Failure>| {
            let conversation = conversation.clone();
            EventListener::new(&worker, name, move |event| conversation.hear(|| read(event)))
        };
        let listeners = [
            listen("message", reply),
            listen("error", |_| Err(Failure::Died)),
            listen("unavailable", |_| Err(Failure::Unavailable)),
        ];
        if worker.post_message(&Uint8Array::from(pack(request).as_slice())).is_err() {
            conversation.hear(|| Err(Failure::Died));
        }
        Some(Self { conversation, _listeners: listeners })
    }

    /// Whether the basic engine is still at work on it.
    pub fn is_on_basic_engine(&self) -> bool {
        !self.conversation.is_full && self.conversation.worker.borrow().is_some()
    }

    /// As [`Self::start`], for work that is to be finished whatever becomes of its component.
    pub fn start_detached(request: &Request, receive: impl Fn(Result<Reply, Failure>) + 'static) {
        // The job holds itself, until its last reply.
        let held = Rc::new(Cell::new(None));
        let holder = held.clone();
        held.set(Self::start(request, move |reply| {
            let is_last = matches!(reply, Ok(Reply::Done { .. }) | Err(_));
            receive(reply);
            if is_last {
                holder.take();
            }
        }));
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.conversation.end();
    }
}
