//! Work for the engine, which never runs on the page's thread: the workers, what they send back,
//! and the hook through which components ask.

mod answers;
mod hook;
mod pool;

pub use answers::{Answered, Answers, Glimpse};
pub use hook::{Job, Status, use_job};
pub use pool::{Failure, Lease, Running, run_now};
