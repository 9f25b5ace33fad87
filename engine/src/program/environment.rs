//! What a running program has made of its text, as far as that changes how a later query is read.

use super::Indicator;
use crate::syntax::{DoubleQuotes, Operators};

#[derive(Clone)]
pub struct Environment {
    pub operators: Operators,
    pub double_quotes: DoubleQuotes,
    /// The predicates that exist, whether the text defines them or the run has made them.
    pub predicates: Vec<Indicator>,
}
