//! What a question is made from: the whole trace, and how far it has been built.

use super::question::{Choice, Question};
use super::script::Turn;
use crate::document::{ClauseInfo, Edge, Event, EventKind, GoalKind, Iteration, Leaf, Node, Trace, Via};
use crate::options::Procedure;
use crate::record::{Forest, Standing, standings_after};
use crate::wording::subscript;

/// A question offers at most this many choices. With more, the student would search the list instead of
/// thinking.
const MOST_CHOICES: usize = 8;

/// How much of negation a trace needs. The course explains the levels in this order, so a question offers and names
/// nothing of a level that is higher than that of its trace.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// No negation is selected.
    Definite,
    Negation,
    Floundering,
    /// Some branch has u*.
    Undefined,
}

impl Level {
    pub fn of(trace: &Trace) -> Self {
        let of_node = |node: &Node| match (node.leaf, node.selected_kind) {
            _ if node.starred => Self::Undefined,
            (Some(Leaf::Undefined), _) | (_, Some(GoalKind::Undefined)) => Self::Undefined,
            (Some(Leaf::Flounder), _) => Self::Floundering,
            (_, Some(GoalKind::Negation)) => Self::Negation,
            _ => Self::Definite,
        };
        trace.iterations.iter().flat_map(|tree| &tree.nodes).map(of_node).max().unwrap_or(Self::Definite)
    }
}

pub struct Situation<'s> {
    pub trace: &'s Trace,
    pub tree: &'s Iteration,
    pub forest: &'s Forest,
    pub turn: Turn,
    /// The events that have happened when the question is asked.
    pub events: Vec<Event>,
    /// The number of nodes that have been built.
    pub built: u32,
    pub level: Level,
}

impl<'s> Situation<'s> {
    pub fn new(trace: &'s Trace, forest: &'s Forest, turn: Turn, level: Level) -> Self {
        let (tree, events) = (&trace.iterations[turn.sight.iteration], turn.sight.events(trace));
        let built = events.iter().filter(|event| event.kind == EventKind::Built).count() as u32;
        Self { trace, tree, forest, turn, events, built, level }
    }

    pub fn node(&self, id: u32) -> &'s Node {
        &self.tree.nodes[id as usize]
    }

    /// The parent of a node. The root counts as its own parent.
    pub fn parent(&self, id: u32) -> &'s Node {
        self.node(self.node(id).parent.unwrap_or_default())
    }

    /// A text about u*, or nothing if the trace has no u*.
    pub fn if_starred(&self, text: &'static str) -> &'static str {
        if self.level == Level::Undefined { text } else { "" }
    }

    pub fn is_prolog(&self) -> bool {
        self.trace.procedure == Procedure::Prolog
    }

    pub fn is_live(&self) -> bool {
        self.trace.procedure.has_live_tables()
    }

    /// All children of a node, including those that are not built yet, but without the root of a subsidiary
    /// tree.
    pub fn children(&self, id: u32) -> impl Iterator<Item = &'s Node> + Clone + use<'s> {
        let nodes = &self.tree.nodes;
        let children = self.forest.children(id).iter().map(|&child| &nodes[child as usize]);
        children.filter(|child| child.edge != Some(Edge::Negative))
    }

    /// The root of a node's subsidiary tree.
    pub fn subsidiary(&self, id: u32) -> Option<&'s Node> {
        let first = self.node(*self.forest.children(id).first()?);
        (first.edge == Some(Edge::Negative)).then_some(first)
    }

    /// The nodes on the branch above one, the nearest first.
    pub fn above(&self, node: &Node) -> impl Iterator<Item = &'s Node> + Clone + use<'s> {
        let nodes = &self.tree.nodes;
        let at = |id: Option<u32>| id.map(|id| &nodes[id as usize]);
        std::iter::successors(at(node.parent), move |node| at(node.parent))
    }

    /// The nodes of the ancestors of a node's selected literal, the nearest first.
    pub fn ancestors(&self, node: &Node) -> impl Iterator<Item = &'s Node> + Clone + use<'s> {
        let nodes = &self.tree.nodes;
        let at = |id: Option<u32>| id.map(|id| &nodes[id as usize]);
        std::iter::successors(at(node.ancestor), move |node| at(node.ancestor))
    }

    /// The table of a node's atom, as it is when the question is asked.
    pub fn table(&self, node: &Node) -> Option<Standing> {
        let index = node.table? as usize;
        let mut standings = standings_after(self.trace, self.turn.sight.iteration, &self.events).into_iter();
        standings.find(|standing| standing.index == index)
    }

    /// The words for the step that leads to a child, such as `C₂` or `the answer p(a)`.
    pub fn way_to(&self, child: &Node) -> String {
        match (child.clause, child.edge, child.label.as_deref()) {
            (Some(clause), ..) => clause_name(self.trace.clauses[clause as usize].number),
            (_, Some(Edge::Clause), _) => "a clause that the program has added".into(),
            (_, Some(Edge::Answer), Some(answer)) if !self.is_prolog() => {
                format!("the answer {}", crate::syntax::shortened(answer))
            }
            (_, Some(Edge::Answer), _) => "an answer of its table".into(),
            (_, _, Some(label)) if child.via == Some(Via::Branch) => format!("its {label}"),
            (_, _, Some(label)) if child.via == Some(Via::Choice) => format!("the choice {label}"),
            _ => "another answer".into(),
        }
    }

    pub fn question(&self, node: Option<u32>, prompt: String, hint: &str, choices: Vec<Choice>) -> Question {
        let (key, decision) = (self.turn.key(), self.turn.decision());
        Question {
            key,
            decision,
            node,
            prompt,
            hint: hint.into(),
            choices,
            solution: None,
            is_routine: false,
            notes: Vec::new(),
        }
    }

    /// At most `MOST_CHOICES` consecutive candidates, including the right one. The position of the right one
    /// varies from question to question.
    pub fn some_around<T>(&self, mut candidates: Vec<T>, right: usize) -> Vec<T> {
        let before = self.events.len() * 5 % MOST_CHOICES;
        let start = right.saturating_sub(before).min(candidates.len().saturating_sub(MOST_CHOICES));
        candidates.truncate(start + MOST_CHOICES);
        candidates.split_off(start)
    }
}

pub fn clause_name(number: u32) -> String {
    format!("C{}", subscript(number))
}

/// A clause with the `:-` that the student sees in the editor.
pub fn as_in_program(clause: &ClauseInfo) -> String {
    clause.text.replacen(" ← ", " :- ", 1)
}

/// Makes the first letter a capital. The phrase must not start with text from the program, whose case must
/// not change.
pub fn capitalised(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
