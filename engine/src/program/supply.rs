//! The text that a program reads.

use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Supply {
    /// Each machine has a copy of the supply, and the text may be large.
    pub text: Arc<String>,
    /// More text may follow, so a program that has read all of it must wait.
    pub is_open: bool,
    /// Each line is copied to the output when the program starts to read it.
    pub is_echoed: bool,
}
