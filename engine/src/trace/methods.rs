//! The interface of a method, and which type implements each [`Procedure`].

use super::run::Task;
use super::{Derivation, live, prolog, published, sldnf, slg, sls, slt, sltnf};
use crate::options::Procedure;
use crate::term::Terms;

/// A method of resolution.
pub trait Resolution {
    /// Builds and records the trees. It must not fail: a spent limit or an error is part of the result.
    fn derive(task: Task, terms: &mut Terms) -> Derivation;
}

impl Procedure {
    pub(super) fn derive(self, task: Task, terms: &mut Terms) -> Derivation {
        match self {
            Self::Sltnf => sltnf::Sltnf::derive(task, terms),
            Self::Published => published::Published::derive(task, terms),
            Self::Sls => sls::Sls::derive(task, terms),
            Self::Sldnf => sldnf::Sldnf::derive(task, terms),
            Self::Live => live::Live::derive(task, terms),
            Self::Slg => slg::Slg::derive(task, terms),
            Self::Slt => slt::Slt::derive(task, terms),
            Self::Prolog => prolog::Prolog::derive(task, terms),
        }
    }
}
