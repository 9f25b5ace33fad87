//! New programs on a topic, each made from a seed.
//!
//! A topic has a few *templates* that contain alternatives. Random numbers pick a template, its
//! alternatives, a vocabulary and some facts. The program is then traced, and is accepted only if its tree
//! is small and shows the topic. Otherwise another program is made.
//!
//! A topic and a seed give the same program in every release. So the random numbers, the templates, the
//! vocabularies and the conditions must not change. A new template needs a new topic.

mod dice;
mod template;
mod topics;
mod vocabulary;
mod worksheet;

pub use worksheet::{MOST_SEEDS, SeedsError, Worksheet, seeds};

use self::dice::Dice;
use crate::document::{Detail, Edge, GoalKind, Leaf, Node, Trace, Truth};
use crate::options::{Input, Options, Procedure, named};
use crate::session::Session;

/// How many nodes a problem may have, over all its iterations.
const SIZES: std::ops::RangeInclusive<usize> = 5..=60;

named! {
    /// What a generated program shows.
    #[non_exhaustive]
    Topic {
        /// A predicate calls itself first, and the loop takes answers from its table.
        LeftRecursion = "left-recursion",
        /// A loop leads through another predicate, and takes answers from a table.
        MutualRecursion = "mutual-recursion",
        /// One negation holds and one fails, and nothing depends on its own negation.
        StratifiedNegation = "stratified-negation",
        /// A loop through negation leaves an answer undefined.
        NegativeLoop = "negative-loop",
        /// A negation holds because its atom has no support outside a positive loop.
        UnfoundedSet = "unfounded-set",
        /// A cut removes a branch.
        Cut = "cut",
        /// Variables are shared between the arguments of heads, and a branch fails because two terms do not unify.
        Unification = "unification",
    }
}

impl Topic {
    /// A plain name, for a menu.
    pub fn title(self) -> &'static str {
        match self {
            Self::LeftRecursion => "Left recursion",
            Self::MutualRecursion => "Mutual recursion",
            Self::StratifiedNegation => "Stratified negation",
            Self::NegativeLoop => "A negative loop",
            Self::UnfoundedSet => "An unfounded set",
            Self::Cut => "The cut",
            Self::Unification => "Unification",
        }
    }

    /// The method whose tree shows it.
    pub fn method(self) -> Procedure {
        if matches!(self, Self::Cut | Self::Unification) { Procedure::Prolog } else { Procedure::Sltnf }
    }

    /// Whether its clauses may come in any order. Prolog's search depends on their order.
    fn may_reorder(self) -> bool {
        self.method() != Procedure::Prolog
    }
}

/// A small program with its `?- Goal.`, whose tree under [`Topic::method`] has 5 to 60 nodes and shows the topic.
///
/// ```
/// use sltnf::generate::{Topic, program};
///
/// let trace = sltnf::trace(sltnf::Input::new(program(Topic::NegativeLoop, 7)), &Default::default());
/// assert!(trace.answers.iter().any(|answer| answer.truth == sltnf::document::Truth::Undefined));
/// ```
pub fn program(topic: Topic, seed: u64) -> String {
    let mut dice = Dice::new(topic.name(), seed);
    // Every attempt uses the same template. A template that seldom fits is then chosen as often as any
    // other.
    let template = dice.pick(topics::templates(topic));
    // A test checks that each template fits in at least one attempt in fifty, so this loop ends.
    loop {
        let text = template.fill(&mut dice, topic.may_reorder());
        if is_fit(topic, &text) {
            return format!("% {}, seed {seed}\n{text}", topic.title());
        }
    }
}

/// The trace of a problem, which is cut off if it is too large.
fn traced(text: &str, method: Procedure) -> Trace {
    let mut options = Options { procedure: Some(method), ..Options::default() };
    options.limits.max_nodes = *SIZES.end() as u32 + 1;
    Session::new(Input::new(text), &options).trace()
}

fn is_fit(topic: Topic, text: &str) -> bool {
    let is_small = |trace: &Trace| trace.stopped.is_none() && SIZES.contains(&trace.cost().nodes);
    let trace = traced(text, topic.method());
    let is_small_by_default =
        || topic.method() == Procedure::Sltnf || is_small(&traced(text, Procedure::Sltnf));
    is_small(&trace) && !trace.answers.is_empty() && shows(topic, &trace) && is_small_by_default()
}

fn shows(topic: Topic, trace: &Trace) -> bool {
    let any = |test: &dyn Fn(&Node, &[Node]) -> bool| {
        trace.iterations.iter().any(|tree| tree.nodes.iter().any(|node| test(node, &tree.nodes)))
    };
    let is_two_valued = trace.answers.iter().all(|answer| answer.truth == Truth::True);
    // Whether a node takes an answer for a loop node. In a direct loop, the loop node stands in a clause
    // of its own predicate.
    let feeds_loop = |node: &Node, nodes: &[Node], is_direct: bool| {
        let predicate = |id: u32| {
            let clause = nodes.iter().filter(|child| child.parent == Some(id)).find_map(|child| child.clause);
            clause.map(|index| &trace.clauses[index as usize].predicate)
        };
        let looping = above(node, nodes).filter(|_| node.edge == Some(Edge::Answer));
        let pair = looping.and_then(|looping| looping.loops_to.zip(looping.ancestor));
        pair.is_some_and(|(repeated, caller)| (predicate(repeated) == predicate(caller)) == is_direct)
    };
    match topic {
        Topic::LeftRecursion => trace.answers.len() > 1 && any(&|node, nodes| feeds_loop(node, nodes, true)),
        Topic::MutualRecursion => any(&|node, nodes| feeds_loop(node, nodes, false)),
        Topic::StratifiedNegation => {
            let fails =
                |node: &Node, _: &[Node]| node.decided_at.is_some() && node.leaf == Some(Leaf::Failure);
            is_two_valued && any(&fails) && any(&|node, nodes| holds(node, nodes))
        }
        Topic::NegativeLoop => {
            !is_two_valued
                && any(&|node, _| node.loops_to.is_some() && node.selected_kind == Some(GoalKind::Negation))
        }
        Topic::UnfoundedSet => {
            // The loop must lead back to the root of the subsidiary tree, which is the atom that is false.
            let is_unfounded = |leaf: &Node, nodes: &[Node]| {
                let negation = above(&nodes[leaf.tree as usize], nodes);
                leaf.leaf == Some(Leaf::Loop)
                    && leaf.loops_to == Some(leaf.tree)
                    && negation.is_some_and(|negation| holds(negation, nodes))
            };
            is_two_valued && any(&is_unfounded)
        }
        Topic::Cut => any(&|node, _| node.detail == Some(Detail::Pruned)),
        // The templates have no other built-in than `=`, so every failure leaf is a failure of unification.
        Topic::Unification => {
            any(&|node, _| node.leaf == Some(Leaf::Failure)) && any(&|node, _| !node.bindings.0.is_empty())
        }
    }
}

fn above<'n>(node: &Node, nodes: &'n [Node]) -> Option<&'n Node> {
    node.parent.map(|parent| &nodes[parent as usize])
}

/// Whether a node's negation had a subsidiary tree, and the branch continues after it with no u\* in its
/// goal.
fn holds(negation: &Node, nodes: &[Node]) -> bool {
    let next = negation.decided_at.and_then(|last| nodes.get(last as usize + 1));
    next.is_some_and(|next| next.parent == Some(negation.id) && !next.starred)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_template_often_gives_a_fit_program() {
        for &topic in Topic::ALL {
            for (number, template) in topics::templates(topic).iter().enumerate() {
                let mut dice = Dice::new("test", 0);
                let fit = (0..300)
                    .filter(|_| is_fit(topic, &template.fill(&mut dice, topic.may_reorder())))
                    .count();
                assert!(fit >= 6, "template {number} of {topic} is fit {fit} times in 300");
            }
        }
    }
}
