//! The sentences for the operations of SLG-resolution.

use super::phrases;
use super::step::Step;
use crate::document::{Detail, Edge, EventKind, GoalKind, Leaf, Node, Operation, Via};
use crate::syntax::shortened;
use crate::wording::{MOST_TOLD, listed, name};

pub fn tell(step: &Step) -> Vec<String> {
    let built: Vec<&Node> = step.nodes(EventKind::Built).collect();
    let mut sentences = match built.first().map(|&first| (first, first.operation())) {
        Some((first, Some(Operation::Completion))) => vec![completion(step, first)],
        Some((_, Some(Operation::AnswerCompletion))) => vec![answer_completion(&built)],
        Some((stub, _)) if stub.is_pruned() => vec![step.pruning(stub)],
        Some((node, _)) => arrival(step, node).into_iter().chain(situation(step, node)).collect(),
        None => Vec::from_iter(floundered(step)),
    };
    for node in step.nodes(EventKind::Retracted).take(MOST_TOLD) {
        let answers = node.found.iter().map(|found| shortened(&found.answer));
        sentences.extend(
            answers
                .map(|answer| format!("{answer} has no derivation left, so it is removed from its table.")),
        );
    }
    sentences.extend(decided(step));
    sentences
}

/// How a node follows from its parent, or why its tree is started.
fn arrival(step: &Step, node: &Node) -> Option<String> {
    let (source, label) = (step.place(node.source), shortened(node.label.as_deref().unwrap_or_default()));
    let Some(parent) = step.node(node.parent) else {
        let call = step.calls(EventKind::Opened).concat();
        return Some(match node.source {
            None => format!("The forest starts with a tree for the query, {call}."),
            Some(_) => format!("New subgoal: {source} calls {call}, which gets its own tree."),
        });
    };
    let (literal, atom, at) = (phrases::literal(parent), phrases::atom(parent), name(parent.id));
    let has_failed = node.via == Some(Via::Refuted);
    Some(match node.operation() {
        Some(Operation::PositiveReturn) => {
            let is_conditional =
                step.node(node.source.map(|source| source.node)).is_some_and(Node::is_conditional_answer);
            let delay =
                if is_conditional { " That answer is conditional, so its atom is delayed." } else { "" };
            format!("Positive return to {at}: the answer {label}, from {source}, resolves {literal}.{delay}")
        }
        Some(Operation::NegativeReturn) if has_failed => {
            format!("Negative return to {at}: {atom} is proved at {source}, so {literal} fails.")
        }
        Some(Operation::NegativeReturn) => {
            format!(
                "Negative return to {at}: the tree of {atom} is complete and has no answer, so {literal} holds."
            )
        }
        Some(Operation::Delaying) if node.edge == Some(Edge::Builtin) => {
            format!(
                "Delaying: {literal} is neither true nor false, so it is delayed, and will never be decided."
            )
        }
        Some(Operation::Delaying) => format!(
            "Delaying: nothing else can be done here and {atom} is still undecided, so {literal} is delayed and the branch of {at} continues."
        ),
        Some(Operation::Simplification) if has_failed => {
            format!("Simplification: {label}, so the answer at {at} fails.")
        }
        Some(Operation::Simplification) => {
            format!("Simplification: {label}, so it is removed from the answer at {at}.")
        }
        _ => return step.arrival(node),
    })
}

/// The sentence on a node at the time when it is built. It ignores what happens to the node later.
fn situation(step: &Step, node: &Node) -> Option<String> {
    let (literal, atom) = (phrases::literal(node), phrases::atom(node));
    let leaf = node.leaf.filter(|_| node.decided_at.is_none());
    let answer = node.found.first().map_or_else(|| "this".into(), |found| shortened(&found.answer));
    let tree = node.producer.filter(|root| root.node <= node.id).map(|root| name(root.node));
    Some(match (leaf, node.selected, tree) {
        (Some(Leaf::Flounder | Leaf::Cutoff), ..) => step.plain_situation(node),
        (Some(Leaf::Success), ..) => format!("Nothing is left to prove, so {answer} is an answer."),
        (Some(_), ..) if node.detail == Some(Detail::Repeat) => {
            format!("Its table has that answer already, from {}.", step.place(node.repeats))
        }
        (Some(_), None, _) => return None,
        (None, None, _) if node.operation() == Some(Operation::Simplification) => {
            "The answer is still conditional.".into()
        }
        (None, None, _) => format!("Only delayed literals are left, so {answer} is a conditional answer."),
        (Some(_), _, Some(_)) => format!("{}.", phrases::empty_table(&literal)),
        (Some(_), ..) => step.plain_situation(node),
        (None, _, Some(root)) if node.selected_kind == Some(GoalKind::Negation) => {
            format!("{literal} is selected, and depends on the tree at {root}.")
        }
        (None, _, Some(root)) => {
            format!("{literal} is selected, and takes its answers from the tree at {root}.")
        }
        (None, _, None) if node.producer.is_some() => {
            format!("{literal} is selected, and {atom} has no tree yet.")
        }
        (None, _, None) if node.table.is_some() => "Its clauses are tried.".into(),
        (None, _, None) => format!("{literal} is selected."),
    })
}

fn completion(step: &Step, first: &Node) -> String {
    match (&step.calls(EventKind::Completed)[..], first.source) {
        ([call], Some(_)) => {
            format!(
                "Completion: {call} binds no variable and is proved at {}, so its tree is complete.",
                step.place(first.source)
            )
        }
        ([call], None) => format!("Completion: the tree of {call} can get no further answer."),
        (calls, _) => format!(
            "Completion: the trees of {} wait only for one another, and can get no further answer.",
            listed(calls)
        ),
    }
}

fn answer_completion(built: &[&Node]) -> String {
    let answers: Vec<String> = built.iter().filter_map(|node| node.parent).map(name).collect();
    match &answers[..] {
        [one] => {
            format!("Answer completion: the conditional answer at {one} depends on itself, so it fails.")
        }
        _ => format!(
            "Answer completion: the conditional answers at {} depend on one another and have no other derivation, so they fail.",
            listed(&answers)
        ),
    }
}

/// The sentence for trees that are closed because of floundering, and so are not complete.
fn floundered(step: &Step) -> Option<String> {
    let calls = step.calls(EventKind::Done);
    let why = "but a floundered branch may hide answers, so completion does not apply";
    (!calls.is_empty()).then(|| format!("Nothing more can be done for {}, {why}.", listed(&calls)))
}

/// The sentences for the earlier nodes that become leaves in this step, one for each kind of leaf.
fn decided(step: &Step) -> Vec<String> {
    let fate = |node: &Node| match (node.leaf, node.detail) {
        (_, Some(Detail::Needless)) => ("The search no longer needs ", "."),
        (Some(Leaf::Undefined), _) => {
            ("No operation applies any more. Each answer that is still conditional, at ", ", is undefined.")
        }
        (Some(Leaf::Flounder), _) => ("The result of ", " depends on a floundered branch, and is not known."),
        (Some(Leaf::Cutoff), _) => ("The run is stopped, so it is not known what follows ", "."),
        _ => ("No answer has been returned to ", ", and no answer is possible, so the search fails there."),
    };
    let mut groups: Vec<((&str, &str), Vec<String>)> = Vec::new();
    for node in step.nodes(EventKind::Decided) {
        match groups.iter_mut().find(|(words, _)| *words == fate(node)) {
            Some((_, names)) => names.push(name(node.id)),
            None => groups.push((fate(node), vec![name(node.id)])),
        }
    }
    groups.iter().map(|((before, after), names)| format!("{before}{}{after}", listed(names))).collect()
}
