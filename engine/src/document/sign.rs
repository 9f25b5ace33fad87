//! How each method marks its leaves.

use super::{Detail, Leaf, Node};
use crate::options::{Method, Procedure};

/// How a leaf is drawn, and what a legend says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sign {
    /// The kind of leaf whose colour it has.
    pub tone: Leaf,
    /// The subscript of its □.
    pub mark: &'static str,
    /// A few words for the legend.
    pub meaning: &'static str,
}

impl Procedure {
    /// The leaves that a legend lists even where a tree has none of them.
    pub fn usual_leaves(self) -> &'static [Leaf] {
        match self {
            Self::Sltnf | Self::Published | Self::Live => {
                &[Leaf::Success, Leaf::Failure, Leaf::Loop, Leaf::Undefined]
            }
            Self::Sls | Self::Sldnf | Self::Slt => &[Leaf::Success, Leaf::Failure, Leaf::Undefined],
            Self::Slg | Self::Prolog => &[Leaf::Success, Leaf::Failure],
        }
    }

    /// What the figure of an iteration is called.
    pub fn heading(self, iteration: usize) -> String {
        match (self.builds_forest(), self.iterates()) {
            (true, _) => "The forest".into(),
            (_, true) => format!("Iteration {iteration}"),
            _ => "The tree".into(),
        }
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
            (Leaf::Loop, Some(Detail::Endless)) => (leaf, ("∞", "infinite loop")),
            (Leaf::Success, _) => (leaf, ("t", if self.builds_forest() { "answer" } else { "success" })),
            (Leaf::Failure, _) => (leaf, ("f", "failure")),
            (Leaf::Loop, _) => (leaf, ("loop", "loop")),
            (Leaf::Undefined, _) if self.iterates() => (leaf, ("u*", "undefined so far")),
            (Leaf::Undefined, _) if self.builds_forest() => (leaf, ("u", "undefined answer")),
            (Leaf::Undefined, _) => (leaf, ("u", "undefined")),
            (Leaf::Flounder, _) => (leaf, ("fl", "floundered")),
            (Leaf::Cutoff, _) => (leaf, ("stop", "stopped early")),
        };
        Sign { tone, mark, meaning }
    }

    /// The sign of a node that ends a branch. A node that records a completion has no sign.
    pub fn sign_of(self, node: &Node) -> Option<Sign> {
        node.leaf.filter(|_| node.detail != Some(Detail::Completed)).map(|leaf| self.sign(leaf, node.detail))
    }

    /// The signs that a legend lists: those of the leaves in `always`, and those of the given nodes.
    pub fn legend<'n>(self, always: &[Leaf], nodes: impl Iterator<Item = &'n Node>) -> Vec<Sign> {
        let mut signs: Vec<Sign> = always.iter().map(|&leaf| self.sign(leaf, None)).collect();
        for sign in nodes.filter_map(|node| self.sign_of(node)) {
            if !signs.contains(&sign) {
                signs.push(sign);
            }
        }
        // The signs are sorted by the kind of leaf, so that their order is the same for every tree.
        Leaf::ALL
            .iter()
            .flat_map(|&tone| signs.iter().copied().filter(move |sign| sign.tone == tone))
            .collect()
    }
}

impl Leaf {
    /// The subscript of its □; see [`Procedure::mark`].
    pub fn mark(self, method: Method) -> &'static str {
        Procedure::from(method).mark(self)
    }

    /// What a legend says of it; see [`Procedure::meaning`].
    pub fn meaning(self, method: Method) -> &'static str {
        Procedure::from(method).meaning(self)
    }
}
