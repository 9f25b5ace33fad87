//! The question on what happens to an atom, with the reasons against the wrong choices.

use super::{Case, Offer};
use crate::document::{Edge, Node, Truth};
use crate::narrate::{literal, name};
use crate::practice::question::Treatment::{self, Answer, Clause, Endless, Failure, Loop, Subsidiary};
use crate::practice::reader::Reader;
use crate::practice::situation::{Situation, clause_name};
use crate::syntax::shortened;
use crate::wording::{MOST_TOLD, listed};

/// Under Prolog, whether a node's goal is an atom of the program.
pub fn is_called(reader: &mut Reader, node: &Node, right: Treatment) -> bool {
    let is_own = |reader: &mut Reader| {
        reader.literal(&node.selected_text()).is_some_and(|atom| reader.predicate(atom).is_some())
    };
    matches!(right, Clause | Answer | Endless) || right == Failure && is_own(reader)
}

pub(super) fn offer(at: &Situation, reader: &mut Reader, node: &Node, right: Treatment) -> Offer {
    let (atom, fact) = (literal(node), fact(at, reader, node, right));
    let mut objections = vec![
        (Subsidiary, format!("Only a negation gets a subsidiary tree, and {atom} is not a negation.")),
        (if at.is_prolog() { Endless } else { Loop }, why_no_loop(at, reader, node, None)),
    ];
    objections.extend(why_no_clause(node).map(|reason| (Clause, reason)));
    if right == Loop {
        objections
            .push((Answer, format!("{atom} repeats an ancestor, so its LOOP leaf comes before any answer.")));
        objections.push((
            Failure,
            format!("{atom} repeats an ancestor. This is not a failure, because its table may have answers now or later."),
        ));
    } else if !at.is_prolog() {
        objections.push((Answer, why_no_answer(at, node)));
    }
    let (hint, treatments): (_, &[Treatment]) = match (at.is_prolog(), at.is_live()) {
        (true, _) => (
            "Does the head of some clause unify with the goal? If it does, check whether the goal only repeats an earlier call that is not finished.",
            &[Clause, Endless, Failure],
        ),
        (_, true) => (
            "Has an earlier call started to fill the table of this goal in this iteration? Then no clause is used, and the goal loops if that call is its ancestor. Otherwise the answers of the table come first, and then the clauses.",
            &[Clause, Answer, Loop, Subsidiary, Failure],
        ),
        _ => (
            "Ask these questions in order. Is the table of the goal complete? Is the goal a variant of an ancestor? Did its table have answers when the iteration began? Does the head of a clause unify with it?",
            &[Clause, Answer, Loop, Subsidiary, Failure],
        ),
    };
    Offer { objections, ..Offer::new(hint, treatments, fact) }
}

fn fact(at: &Situation, reader: &mut Reader, node: &Node, right: Treatment) -> String {
    let (atom, ancestor) = (literal(node), name(node.loops_to.unwrap_or_default()));
    match (right, Case::of(node)) {
        (Loop, _) => format!("{atom} is a variant of its ancestor, so its clauses are not used again."),
        (Endless, _) => {
            format!(
                "{atom} repeats the call at {ancestor}, and nothing has changed since that call. So Prolog would repeat the same steps and never finish."
            )
        }
        (Answer, None) => {
            format!("The program declares a table for {atom}, so its answers come from the table.")
        }
        (Answer, Some(Case::Clauses)) => {
            format!("The table of {atom} has an answer already, and answers come before clauses.")
        }
        (Answer, Some(Case::Complete)) => {
            format!("The table of {atom} is complete, so its answers are used.")
        }
        (Answer, _) => {
            format!("Another call uses the clauses for {atom}, and its table has an answer.")
        }
        (Clause, _) => format!("The head of a clause unifies with {atom}."),
        (_, Some(Case::Complete)) => format!("The table of {atom} is complete and empty."),
        (_, Some(Case::Consumer)) => {
            format!(
                "Another call uses the clauses for {atom}, and its table has no answer that this call can use."
            )
        }
        _ => no_head(at, reader, node),
    }
}

/// Why no clause resolves an atom, although its clauses are tried.
fn no_head(at: &Situation, reader: &mut Reader, node: &Node) -> String {
    let text = literal(node);
    let Some(atom) = reader.literal(&node.selected_text()) else {
        return format!("No clause has a head that unifies with {text}.");
    };
    let (clauses, is_dynamic) = reader
        .predicate(atom)
        .map_or_else(Default::default, |predicate| (predicate.clauses.clone(), predicate.is_dynamic));
    // If a head unifies and still gives no child, only a constraint can be the reason.
    let mut unifies =
        |&id: &_| reader.head(id, &node.selected_text()).is_some_and(|head| head.obstacle.is_none());
    if at.is_prolog() && (node.emptied.is_some() || !is_dynamic && clauses.iter().any(&mut unifies)) {
        return format!("Each head that unifies with {text} violates a constraint.");
    }
    let heads = clauses.iter().take(MOST_TOLD + 1).filter_map(|&id| reader.head(id, &node.selected_text()));
    match &heads.collect::<Vec<_>>()[..] {
        _ if is_dynamic && at.is_prolog() => {
            format!("At this moment, the program has no clause whose head unifies with {text}.")
        }
        [] if clauses.is_empty() => format!("The program has no clause for {text}."),
        [] => format!("No clause has a head that unifies with {text}."),
        [head] => {
            let clash = head.obstacle.as_deref().unwrap_or_default();
            format!(
                "The head {} of {} does not unify with {text}{clash}. There is no other clause.",
                head.text,
                clause_name(1)
            )
        }
        _ if clauses.len() > MOST_TOLD + 1 => {
            format!("None of the {} heads unifies with {text}.", clauses.len())
        }
        heads => {
            let heads: Vec<String> = heads.iter().map(|head| head.text.clone()).collect();
            format!("No head unifies with {text}. The heads are {}.", listed(&heads))
        }
    }
}

/// Why an atom's clauses are not tried, or `None` if they are tried.
pub fn why_no_clause(node: &Node) -> Option<String> {
    let atom = literal(node);
    Some(match (Case::of(node)?, node.loops_to, node.producer) {
        (Case::Complete, ..) => format!("The table of {atom} is complete, so no clause could add anything."),
        (Case::Consumer, Some(_), _) => {
            format!(
                "{atom} is a variant of an ancestor. Its clauses would only repeat the steps from that ancestor to this node."
            )
        }
        (Case::Consumer, _, Some(opener)) => {
            format!(
                "The call at {} uses the clauses for {atom}, and only one call in an iteration does that.",
                name(opener.node)
            )
        }
        _ => return None,
    })
}

fn why_no_answer(at: &Situation, node: &Node) -> String {
    let atom = literal(node);
    let Some(table) = at.table(node) else {
        return format!(
            "{atom} has no table, because it is not the query, and its predicate is not recursive."
        );
    };
    match table.answers.iter().find(|held| held.truth == Truth::True).or(table.answers.first()) {
        None => format!("The table of {atom} has no answer."),
        Some(held) if held.origin.iteration == at.tree.number => {
            format!(
                "{} was found in this iteration, so it cannot be used before the next iteration.",
                shortened(&held.text)
            )
        }
        Some(held) => format!("{} has u*, and only a loop uses such an answer.", shortened(&held.text)),
    }
}

/// Why an atom does not loop to `target`, a node above it. If `target` is `None`, why it loops to no node at
/// all.
pub fn why_no_loop(at: &Situation, reader: &mut Reader, node: &Node, target: Option<&Node>) -> String {
    let text = literal(node);
    if Case::of(node) == Some(Case::Complete) {
        return format!("The table of {text} is complete, so the call uses its answers and does not loop.");
    }
    let atom = reader.literal(&node.selected_text());
    // For each node above whose atom has the same predicate: whether that atom is a variant, and whether the
    // node is an ancestor.
    let mut kin = Vec::new();
    for other in at.above(node).filter(|other| target.is_none_or(|target| target.id == other.id)) {
        let pair = atom.zip(reader.literal(&other.selected_text()));
        if target.is_some() || pair.is_some_and(|(one, other)| reader.is_same_predicate(one, other)) {
            let is_ancestor = at.ancestors(node).any(|ancestor| ancestor.id == other.id);
            kin.push((pair.is_some_and(|(one, other)| one == other), is_ancestor, other));
        }
    }
    // A variant is preferred, then an ancestor, and among equals the nearest node.
    let Some((is_variant, is_ancestor, other)) =
        kin.into_iter().rev().max_by_key(|&(variant, ancestor, _)| (variant, ancestor))
    else {
        return match at.is_prolog() {
            true => format!("No earlier call on this branch has the same predicate as {text}."),
            false => format!("No ancestor of {text} has the same predicate."),
        };
    };
    let (place, theirs) = (name(other.id), literal(other));
    let is_beyond_dots = at
        .above(node)
        .take_while(|above| above.id != other.id)
        .chain([node])
        .any(|below| below.edge == Some(Edge::Negative));
    match (is_variant, is_ancestor) {
        (false, _) if at.is_prolog() => {
            format!(
                "{text} does not repeat an earlier call. The call {theirs} at {place} has different arguments."
            )
        }
        (true, true) if at.is_prolog() => format!(
            "{text} repeats the call at {place}, but the search can still take a different path, so Prolog continues."
        ),
        (true, false) if at.is_prolog() && is_beyond_dots => {
            format!("{text} is like the call at {place}, but that call is outside this subsidiary tree.")
        }
        (true, false) if at.is_prolog() => {
            format!("{text} is like the call at {place}, but that call has already succeeded.")
        }
        (true, true) if target.is_some() => {
            format!(
                "The call at {place} is also an ancestor and a variant, but a loop leads to the nearest such call."
            )
        }
        (true, true) => format!(
            "{text} is a variant of its ancestor at {place}, but this call does not wait for that table."
        ),
        (false, true) => format!("{theirs} at {place} is an ancestor, but it is not a variant of {text}."),
        (_, false) if is_beyond_dots => {
            format!("{place} is outside this subsidiary tree, and an ancestor must be in the same tree.")
        }
        (_, false) => format!(
            "{theirs} at {place} is not an ancestor, because {text} does not come from a clause for that call."
        ),
    }
}
