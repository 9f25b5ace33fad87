//! What a method is, and which ones there are.

use super::Derivation;
use super::run::Task;
use crate::document::Leaf;
use crate::narrate::Moment;
use crate::options::{Method, named};
use crate::term::Terms;

/// A method of resolution. To add one, implement this and add a line to the list below; flags,
/// menus, links and tests all follow the list.
pub trait Resolution {
    const PROFILE: Profile;

    /// Builds and records the trees. It must not fail: a spent limit or an error is part of the result.
    fn derive(task: Task, terms: &mut Terms) -> Derivation;

    /// The method's own words for a moment, without a full stop. With `None` the narrator says what
    /// holds of any tree.
    fn describe(_moment: &Moment) -> Option<String> {
        None
    }
}

/// What a reader of the record must know of the method that made it.
pub struct Profile {
    /// What [`Trace::method`](crate::document::Trace::method) holds.
    pub nearest_method: Method,
    /// It builds a tree for each iteration, and not one alone.
    pub iterates: bool,
    /// The leaves that a legend lists even where a tree has none of them.
    pub usual_leaves: &'static [Leaf],
    /// The subscript of an undefined leaf's □, and what a legend says of it.
    pub undefined_leaf: (&'static str, &'static str),
}

/// Declares [`Procedure`]. Each function matches on its own, so that a program that only reads
/// traces, as the page does, links none of the code that builds them.
macro_rules! procedures {
    ($($(#[$doc:meta])* $variant:ident = $name:literal => $method:ty,)*) => {
        named! {
            /// The method whose trees the tracer builds. Unlike [`Method`], it grows with later releases.
            #[derive(Default)]
            #[non_exhaustive]
            Procedure { $($(#[$doc])* $variant = $name,)* }
        }

        impl Procedure {
            fn profile(self) -> &'static Profile {
                match self { $(Self::$variant => &<$method>::PROFILE,)* }
            }

            pub(super) fn derive(self, task: Task, terms: &mut Terms) -> Derivation {
                match self { $(Self::$variant => <$method>::derive(task, terms),)* }
            }

            pub(crate) fn describe(self, moment: &Moment) -> Option<String> {
                match self { $(Self::$variant => <$method>::describe(moment),)* }
            }
        }
    };
}

procedures! {
    /// SLTNF-resolution with the three repairs.
    #[default]
    Sltnf = "sltnf" => super::sltnf::Sltnf,
    /// SLTNF-resolution as printed, which can miss the well-founded answer.
    Published = "published" => super::published::Published,
    /// Global SLS-resolution, cut at a depth bound.
    Sls = "sls" => super::sls::Sls,
    /// Prolog's search, cut at a depth bound.
    Sldnf = "sldnf" => super::sldnf::Sldnf,
}

impl Procedure {
    /// The method of the first release that is most like it.
    pub fn nearest_method(self) -> Method {
        self.profile().nearest_method
    }

    /// Whether it builds a tree for each iteration, and not one alone.
    pub fn iterates(self) -> bool {
        self.profile().iterates
    }

    /// The leaves that a legend lists even where a tree has none of them.
    pub fn usual_leaves(self) -> &'static [Leaf] {
        self.profile().usual_leaves
    }

    /// The subscript of a leaf's □.
    pub fn mark(self, leaf: Leaf) -> &'static str {
        self.legend(leaf).0
    }

    /// What a legend says of a leaf.
    pub fn meaning(self, leaf: Leaf) -> &'static str {
        self.legend(leaf).1
    }

    fn legend(self, leaf: Leaf) -> (&'static str, &'static str) {
        match leaf {
            Leaf::Success => ("t", "success"),
            Leaf::Failure => ("f", "failure"),
            Leaf::Loop => ("loop", "loop cut"),
            Leaf::Undefined => self.profile().undefined_leaf,
            Leaf::Flounder => ("fl", "floundered"),
            Leaf::Cutoff => ("cut", "cut off"),
        }
    }
}

impl From<Method> for Procedure {
    fn from(method: Method) -> Self {
        match method {
            Method::Sltnf => Self::Sltnf,
            Method::Published => Self::Published,
            Method::Sls => Self::Sls,
            Method::Sldnf => Self::Sldnf,
        }
    }
}
