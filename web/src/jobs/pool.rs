//! Workers. A job has one to itself, so that an endless job holds up no other and is stopped by
//! ending its worker. A worker that finishes waits here for the next job.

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
}

impl Conversation {
    fn hear(&self, reply: impl FnOnce() -> Result<Reply, Failure>) {
        if self.worker.borrow().is_none() {
            return;
        }
        let reply = reply();
        match reply {
            Ok(Reply::Done { is_heavy: false, .. }) if IDLE.with_borrow(Vec::len) < MOST_IDLE => {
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
        let Some(worker) = IDLE.with_borrow_mut(Vec::pop).or_else(|| host().spawn_worker().ok()) else {
            receive(Err(Failure::Unavailable));
            return None;
        };
        let conversation =
            Rc::new(Conversation { worker: Some(worker.clone()).into(), receive: Box::new(receive) });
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

    /// As [`Self::start`], for work that must finish even if its component is removed.
    pub fn start_detached(request: &Request, receive: impl Fn(Result<Reply, Failure>) + 'static) {
        // The job's callback keeps the job alive until the last reply.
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

/// The result of a request, worked out on the page's own thread. This is only for a print, which cannot wait for a
/// worker. It is `None` until the engine has been loaded.
pub fn run_now(request: &Request) -> Option<Reply> {
    unpack(&host().run_now(&pack(request))?)
}
