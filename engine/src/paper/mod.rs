//! Documents to print, as HTML. No text in them is smaller than 8 pt.
//!
//! A browser would shrink a wide tree, and cannot put a title on each page. So the pages are made here: `sheets`
//! fills them with blocks whose heights are known, and a tree that is too large is drawn in several parts.
//!
//! ```
//! use sltnf::{Input, Options, paper::Handout};
//!
//! let program = r"s :- \+ s.  ?- s.";
//! let trace = sltnf::trace(Input::new(program), &Options::default());
//! assert!(Handout::new("A paradox", program).with_trace(&trace).html().contains("Page 1 of 1"));
//! ```

mod handout;
mod picture;
mod sheets;

pub use handout::{Handout, Outcome};
pub(crate) use sheets::{Cell, Sheets, file};
