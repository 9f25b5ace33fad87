//! The record of a derivation: for each iteration, a forest of nodes and the events that built it.
//!
//! A method writes the record, and drawing, narration and stepping read it through [`Forest`]. Readers may
//! rely on only two things: a node's `id` is its index, and a parent is made before its children. There may
//! be many roots, the ids of a sub-tree need not be consecutive, and a step need not build a node.
//!
//! ```
//! use sltnf::record::Forest;
//!
//! let trace = sltnf::trace(sltnf::Input::new("p. p. ?- p."), &Default::default());
//! let forest = Forest::new(&trace.iterations[0]);
//! assert_eq!((forest.roots(), forest.children(0), forest.last_step()), (&[0][..], &[1, 2][..], 2));
//! ```

mod cases;
mod forest;
mod recorder;
mod standing;
mod tally;

pub(crate) use cases::{LiveCase, SlsCase, SltCase, SltnfCase};
pub use forest::Forest;
pub(crate) use recorder::{Ending, Recorder};
pub(crate) use standing::standings_after;
pub use standing::{HeldAnswer, Standing, TableState, standings};
pub(crate) use tally::{Link, Tally};
