//! Workers. A job has one to itself, so that an endless job holds up no other and is stopped by
//! ending its worker. A worker that finishes waits here for the next job.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{MessageEvent, Worker};

use super::{Reply, Request, packed, unpacked};
use crate::host::host;

/// One for the solver and one for the tracer.
const MOST_IDLE: usize = 2;

thread_local! {
    static IDLE: RefCell<Vec<Worker>> = const { RefCell::new(Vec::new()) };
    static LEASES: Cell<usize> = const { Cell::new(0) };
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
            IDLE.take().iter().for_each(Worker::terminate);
        }
    }
}

/// A request being worked on. Dropping it ends the work, and no reply comes after that.
pub(super) struct Running {
    /// Until it is done.
    worker: Rc<Cell<Option<Worker>>>,
    _listeners: [EventListener; 2],
}

impl Running {
    /// `receive` gets each reply, or `None` if the worker dies.
    pub fn start(request: &Request, receive: Rc<dyn Fn(Option<Reply>)>) -> Option<Self> {
        let worker = IDLE.with_borrow_mut(Vec::pop).or_else(|| host().spawn_worker().ok())?;
        let held = Rc::new(Cell::new(Some(worker.clone())));
        let handle = {
            let held = held.clone();
            move |reply: Option<Reply>| {
                // Once given back, the worker speaks to another job.
                let Some(worker) = held.take() else { return };
                match reply {
                    Some(Reply::Done { heavy: false }) if IDLE.with_borrow(Vec::len) < MOST_IDLE => {
                        IDLE.with_borrow_mut(|idle| idle.push(worker))
                    }
                    Some(Reply::Done { .. }) | None => worker.terminate(),
                    Some(_) => held.set(Some(worker)),
                }
                receive(reply);
            }
        };
        let (on_error, is_held) = (handle.clone(), held.clone());
        let listeners = [
            EventListener::new(&worker, "message", move |event| {
                if let Some(worker) = is_held.take() {
                    is_held.set(Some(worker));
                    handle(unpacked(&event.unchecked_ref::<MessageEvent>().data()));
                }
            }),
            EventListener::new(&worker, "error", move |_| on_error(None)),
        ];
        let running = Self { worker: held, _listeners: listeners };
        worker.post_message(&packed(request)).is_ok().then_some(running)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.worker.take().inspect(Worker::terminate);
    }
}
