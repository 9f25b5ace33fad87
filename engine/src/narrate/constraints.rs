//! The sentences on constraints and on goals that wait, in Prolog's search.

use super::phrases::{literal, with_bindings};
use crate::document::{Node, Via};
use crate::syntax::shortened;
use crate::wording::listed;

/// How a node follows from its parent, if that step posts a constraint, suspends a goal or makes a choice.
pub fn arrival(parent: &Node, node: &Node) -> Option<String> {
    Some(match node.via? {
        Via::Posted => format!("The constraint {} is posted{}.", literal(parent), with_bindings(node)),
        Via::Suspended => format!("{} cannot run yet, and waits for a binding.", literal(parent)),
        Via::Choice => {
            let choice = shortened(node.label.as_deref().unwrap_or_default());
            let given: Vec<String> = node
                .further_bindings()
                .map(|(name, value)| shortened(&format!("{name} = {value}")))
                .collect();
            match &given[..] {
                [] => format!("Labeling chooses {choice}."),
                _ => format!("Labeling chooses {choice}, and the constraints then give {}.", listed(&given)),
            }
        }
        _ => return None,
    })
}

/// What the step to a node has done to the domains, and which goals it has woken.
pub fn effects(node: &Node) -> Vec<String> {
    let (mut removed, mut new) = (Vec::new(), Vec::new());
    for domain in node.domains.iter().filter(|domain| domain.changed) {
        match &domain.removed {
            Some(values) => removed.push(format!("{} from {}", shortened(values), domain.variable)),
            None => new.push(format!("{} in {}", domain.variable, shortened(&domain.values))),
        }
    }
    let mut sentences = Vec::new();
    if !removed.is_empty() {
        sentences.push(format!("That removes {}.", listed(&removed)));
    }
    if !new.is_empty() {
        sentences.push(format!("The domains now include {}.", listed(&new)));
    }
    sentences.extend(match node.woken {
        0 => None,
        1 => Some(format!(
            "A binding wakes {}, which was waiting and now runs before the other goals.",
            literal(node)
        )),
        count => Some(format!(
            "A binding wakes {count} goals, which were waiting and now run before the other goals."
        )),
    });
    sentences
}

/// Why a node fails, if that is due to propagation.
pub fn failure(node: &Node) -> Option<String> {
    Some(match (&node.emptied, node.is_refuted_choice()) {
        (Some(variable), true) => format!("No value is left for {variable}, so the branch fails."),
        (None, true) => "That violates a constraint, so the branch fails.".into(),
        (Some(variable), _) => {
            format!("{} leaves no value for {variable}, so the branch fails.", literal(node))
        }
        (None, _) => return None,
    })
}

/// What an answer depends on, as the end of a sentence.
pub fn proviso(node: &Node) -> String {
    match &node.residual[..] {
        [] => String::new(),
        goals => format!(", provided that this holds: {}", shortened(&goals.join(", "))),
    }
}
