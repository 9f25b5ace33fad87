//! Reading and printing Prolog text.

/// Bytes of the sources, counted as if they were laid end to end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

pub struct Operators;

pub struct Sources;
