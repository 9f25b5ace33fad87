//! A trace in sentences, one step for each node.

use crate::document::{Edge, Iteration, Leaf, Node, Stopped, Trace, Truth};
use crate::options::Method;
use crate::syntax::{shortened, subscript};

/// A node's name, such as `N₁₂`.
pub fn name(id: u32) -> String {
    format!("N{}", subscript(id))
}

/// What happens when a node is built: how it follows from its parent, which case applies at it,
/// and what it settles. Empty if there is no such node.
pub fn step(trace: &Trace, iteration: usize, id: u32) -> String {
    let Some((tree, node)) =
        trace.iterations.get(iteration).and_then(|tree| Some((tree, tree.nodes.get(id as usize)?)))
    else {
        return String::new();
    };
    let story = Story { trace, tree, iteration };
    let mut sentences = vec![story.arrival(node)];
    sentences.extend(node.found.iter().take(3).map(|found| {
        let kind = if found.truth == Truth::True { "answer" } else { "u* answer" };
        format!("{} is a new {kind} for its table.", shortened(&found.answer))
    }));
    sentences.push(story.situation(node));
    // A negation that goes on says so at its next child.
    let settled = tree.nodes[..id as usize]
        .iter()
        .rev()
        .filter(|above| above.decided_at == Some(id) && above.leaf.is_some());
    sentences.extend(settled.take(3).map(|above| story.verdict(above)));
    sentences.retain(|sentence| !sentence.is_empty());
    sentences.join(" ")
}

struct Story<'a> {
    trace: &'a Trace,
    tree: &'a Iteration,
    iteration: usize,
}

fn literal(node: &Node) -> String {
    shortened(&node.selected_text())
}

/// The atom of a selected negative literal.
fn atom(node: &Node) -> String {
    literal(node).trim_start_matches('¬').into()
}

/// Ends a sentence, with the case that applies at the node.
fn cite(sentence: &str, node: &Node) -> String {
    node.case.as_ref().map_or_else(|| format!("{sentence}."), |case| format!("{sentence} (case {case})."))
}

impl Story<'_> {
    fn node(&self, id: Option<u32>) -> Option<&Node> {
        self.tree.nodes.get(id? as usize)
    }

    fn arrival(&self, node: &Node) -> String {
        let (Some(parent), Some(edge)) = (self.node(node.parent), node.edge) else {
            return match self.trace.method.has_tables() {
                true => format!("Iteration {} starts from the goal.", self.iteration),
                false => "The search starts from the goal.".into(),
            };
        };
        let pairs: Vec<String> =
            node.bindings.0.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        let with =
            if pairs.is_empty() { String::new() } else { format!(", with {}", shortened(&pairs.join(", "))) };
        let (called, label) = (literal(parent), shortened(node.label.as_deref().unwrap_or_default()));
        match (edge, node.clause.and_then(|index| self.trace.clauses.get(index as usize))) {
            (Edge::Clause, Some(clause)) => {
                format!(
                    "Clause {} of {} resolves {called}{with}.",
                    clause.number,
                    shortened(&clause.predicate)
                )
            }
            (Edge::Answer, _) => format!("The tabled answer {label} resolves {called}{with}."),
            (Edge::Loop, _) => String::new(),
            (Edge::Negative, _) => {
                format!("To decide {called}, a subsidiary tree tries to prove {}.", atom(parent))
            }
            (Edge::Negation, _) if parent.decided_at.is_some() => self.verdict(parent),
            (Edge::Negation, _) => format!("The derivation goes on past {called}."),
            _ if called == "undefined" => {
                "The literal undefined is neither true nor false, and is set aside.".into()
            }
            _ if label == "then" => "The condition holds, so the then-branch is taken.".into(),
            _ if label == "else" => "The condition does not hold, so the else-branch is taken.".into(),
            _ if !label.is_empty() => format!("The disjunction goes on with its {label}."),
            _ => format!("{called} holds{with}."),
        }
    }

    fn situation(&self, node: &Node) -> String {
        let (selected, target) = (literal(node), name(node.loops_to.unwrap_or_default()));
        let has_tables = self.trace.method.has_tables();
        let set_aside = if has_tables { "replaced by u*, undefined for now" } else { "skipped as undefined" };
        let sentence = match (node.leaf.filter(|_| node.decided_at.is_none()), node.case.as_deref()) {
            _ if node.decided_at.is_some() => {
                format!("{selected} is selected, and waits for a tree of its own")
            }
            (Some(Leaf::Success), _) => "No literal is left: a success leaf".into(),
            (Some(Leaf::Undefined), _) if has_tables => {
                "Only u* is left: the branch neither succeeds nor fails".into()
            }
            (Some(Leaf::Undefined), _) => "Only skipped literals are left: an undefined leaf".into(),
            (Some(Leaf::Loop), _) => {
                format!("The loop back to {target} is cut here; it gets new answers in the next iteration")
            }
            (Some(Leaf::Flounder), _) => {
                format!("{selected} has a free variable and cannot be decided: the branch flounders")
            }
            (Some(Leaf::Cutoff), _) => {
                let cause = if self.trace.stopped == Some(Stopped::Error) { "An error" } else { "A limit" };
                format!("{cause} cuts the branch off here; it has not failed")
            }
            (Some(Leaf::Failure), Some("3b")) => {
                format!("{} is true in its table, so {selected} fails", atom(node))
            }
            (Some(Leaf::Failure), Some("2a")) => {
                format!("The table of {selected} is complete and empty, so the branch fails")
            }
            (Some(Leaf::Failure), Some(_)) => format!("Nothing resolves {selected}, so the branch fails"),
            (Some(Leaf::Failure), None) => format!("{selected} has no solution, so the branch fails"),
            (None, Some("2a")) => {
                format!("The table of {selected} is complete, so its answers are used and no clause")
            }
            (None, Some("2b-i")) => {
                format!(
                    "{selected} is a variant of its ancestor at {target}, so its clauses are not used again"
                )
            }
            (None, Some("2b-ii")) if node.table.is_some() => {
                format!("{selected} is selected; its tabled answers are tried first, then its clauses")
            }
            (None, Some("3a")) => {
                format!("The table of {} is complete and empty, so {selected} holds", atom(node))
            }
            (None, _) if node.loops_to.is_some() => {
                format!(
                    "{} is the root at {target}, a negative loop, so {selected} is {set_aside}",
                    atom(node)
                )
            }
            (None, Some(_)) => format!("{selected} is selected, and its clauses are tried"),
            (None, None) => format!("{selected} is selected"),
        };
        if node.decided_at.is_some() { sentence + "." } else { cite(&sentence, node) }
    }

    /// What a finished subsidiary tree means for the negation above it.
    fn verdict(&self, node: &Node) -> String {
        let (selected, atom, at) = (literal(node), atom(node), name(node.id));
        let next = self.node(node.decided_at.map(|last| last + 1));
        let sentence = match (node.leaf, self.trace.method, node.case.as_deref()) {
            (Some(Leaf::Failure), ..) => {
                format!("The tree for {atom} has a success leaf, so {selected} fails at {at}")
            }
            (Some(Leaf::Flounder), ..) => format!("The tree for {atom} floundered, and so does {at}"),
            (Some(_), ..) => format!("{selected} at {at} is cut off undecided"),
            (None, Method::Sls, None) => {
                format!("The tree for {atom} was cut off, so {selected} is set aside, its value unknown")
            }
            (None, _, Some("3d-iv")) => {
                format!(
                    "The tree for {atom} has no proof but is not settled either, so {selected} is replaced by u*"
                )
            }
            (None, _, Some("3d-iii")) => {
                format!(
                    "The tree for {atom} has no success or u* leaf and no loop with a new answer, so {selected} holds"
                )
            }
            _ if next.is_some_and(|next| next.skipped.len() > node.skipped.len()) => {
                format!("The tree for {atom} is undefined, so {selected} is skipped")
            }
            _ => format!("Every branch for {atom} fails, so {selected} holds"),
        };
        cite(&sentence, node)
    }
}
