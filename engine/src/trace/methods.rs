//! What a method is, and which ones there are.

use super::Derivation;
use super::run::Task;
use crate::document::{Detail, Leaf, Node};
use crate::narrate::{Moment, Step};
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

    /// The sentences for a step, where the method has more to tell than nodes and their answers.
    fn tell(step: &Step) -> Vec<String> {
        step.of_nodes()
    }
}

/// When the tables of a method change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tabling {
    /// There are none, and one tree.
    None,
    /// Between iterations.
    Frozen,
    /// During an iteration.
    Live,
    /// At any time, in a forest with a tree for each and no iteration but the first.
    Forest,
}

/// How a leaf is drawn, and what a legend says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sign {
    /// The kind of leaf whose colour it has.
    pub tone: Leaf,
    /// The subscript of its □.
    pub mark: &'static str,
    /// A few words.
    pub meaning: &'static str,
}

/// What a reader of the record must know of the method that made it.
pub struct Profile {
    /// A plain name, and one sentence on what sets it apart.
    pub title: &'static str,
    pub description: &'static str,
    /// What [`Trace::method`](crate::document::Trace::method) holds.
    pub nearest_method: Method,
    pub tabling: Tabling,
    /// Its cases are numbered in the paper, so a sentence names the one that applies.
    pub cites_cases: bool,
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

            pub(crate) fn tell(self, step: &Step) -> Vec<String> {
                match self { $(Self::$variant => <$method>::tell(step),)* }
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
    /// Negation as failure on a pure program, up to a depth bound.
    Sldnf = "sldnf" => super::sldnf::Sldnf,
    /// SLTNF-resolution whose tables change, and complete, during the search.
    Live = "live" => super::live::Live,
    /// SLG-resolution: a forest with a tree for each tabled call.
    Slg = "slg" => super::slg::Slg,
    /// SLT-resolution as the paper sums it up, which can miss the well-founded answer.
    Slt = "slt" => super::slt::Slt,
    /// The SLD tree of Prolog's evaluation, with the branches that its cuts remove.
    Prolog = "prolog" => super::prolog::Prolog,
}

impl Procedure {
    /// A plain name, for a menu.
    pub fn title(self) -> &'static str {
        self.profile().title
    }

    /// One sentence on what sets it apart.
    pub fn description(self) -> &'static str {
        self.profile().description
    }

    /// The method of the first release that is most like it.
    pub fn nearest_method(self) -> Method {
        self.profile().nearest_method
    }

    /// Whether it builds a tree for each iteration, and not one alone.
    pub fn iterates(self) -> bool {
        matches!(self.profile().tabling, Tabling::Frozen | Tabling::Live)
    }

    /// Whether its tables change while a tree is built, and not only between iterations.
    pub fn has_live_tables(self) -> bool {
        matches!(self.profile().tabling, Tabling::Live | Tabling::Forest)
    }

    /// Whether it builds a tree for each tabled call, and delays literals.
    pub fn builds_forest(self) -> bool {
        self.profile().tabling == Tabling::Forest
    }

    pub(crate) fn cites_cases(self) -> bool {
        self.profile().cites_cases
    }

    /// The leaves that a legend lists even where a tree has none of them.
    pub fn usual_leaves(self) -> &'static [Leaf] {
        self.profile().usual_leaves
    }

    /// The subscript of a leaf's □.
    pub fn mark(self, leaf: Leaf) -> &'static str {
        self.sign(leaf, None).mark
    }

    /// What a legend says of a leaf.
    pub fn meaning(self, leaf: Leaf) -> &'static str {
        self.sign(leaf, None).meaning
    }

    /// How a leaf is drawn, given its `detail`.
    pub fn sign(self, leaf: Leaf, detail: Option<Detail>) -> Sign {
        let (tone, (mark, meaning)) = match (leaf, detail) {
            (Leaf::Failure, Some(Detail::Repeat)) => (Leaf::Loop, ("rep", "repeat")),
            (Leaf::Failure, Some(Detail::Needless)) => (Leaf::Cutoff, ("off", "not needed")),
            (Leaf::Failure, Some(Detail::Pruned)) => (Leaf::Cutoff, ("!", "pruned")),
            (Leaf::Failure, Some(Detail::Thrown)) => (Leaf::Flounder, ("exc", "exception")),
            (Leaf::Loop, Some(Detail::Endless)) => (leaf, ("∞", "repeats for ever")),
            (Leaf::Success, _) => (leaf, ("t", if self.builds_forest() { "answer" } else { "success" })),
            (Leaf::Failure, _) => (leaf, ("f", "failure")),
            (Leaf::Loop, _) => (leaf, ("loop", "loop")),
            (Leaf::Undefined, _) => (leaf, self.profile().undefined_leaf),
            (Leaf::Flounder, _) => (leaf, ("fl", "floundered")),
            (Leaf::Cutoff, _) => (leaf, ("stop", "stopped early")),
        };
        Sign { tone, mark, meaning }
    }

    /// The sign of a node that ends a branch. One that records a completion has none.
    pub fn sign_of(self, node: &Node) -> Option<Sign> {
        node.leaf.filter(|_| node.detail != Some(Detail::Completed)).map(|leaf| self.sign(leaf, node.detail))
    }

    /// The signs that a legend lists: those of `always`, and those that some nodes have.
    pub fn legend<'n>(self, always: &[Leaf], nodes: impl Iterator<Item = &'n Node>) -> Vec<Sign> {
        let mut signs: Vec<Sign> = always.iter().map(|&leaf| self.sign(leaf, None)).collect();
        for sign in nodes.filter_map(|node| self.sign_of(node)) {
            if !signs.contains(&sign) {
                signs.push(sign);
            }
        }
        // In the order of the kinds of leaf, so that the legend does not change about.
        Leaf::ALL
            .iter()
            .flat_map(|&tone| signs.iter().copied().filter(move |sign| sign.tone == tone))
            .collect()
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
