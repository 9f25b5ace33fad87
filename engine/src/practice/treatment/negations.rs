//! The question on what happens to a negation, with the reasons against the wrong choices. Under Prolog, it
//! is also asked for any other goal that has a subsidiary tree.

use super::Offer;
use crate::document::{GoalKind, Leaf, Node};
use crate::narrate::{atom, literal, name};
use crate::practice::question::Treatment::{self, Else, Failure, Flounder, Holds, Star, Subsidiary, Then};
use crate::practice::situation::Situation;

pub(super) fn before_tree(at: &Situation, node: &Node, right: Treatment) -> Offer {
    let (negation, atom) = (literal(node), atom(node));
    if at.is_prolog() {
        let hint = "Can Prolog know how this goal ends before it has searched for the goal inside?";
        let fact = format!(
            "How {negation} ends depends on the goal inside it, so that is searched first, in a tree of its own."
        );
        return Offer::new(hint, &[Subsidiary, Holds, Failure], fact);
    }
    let fact = match (right, node.loops_to, node.producer) {
        (Flounder, ..) => format!("{negation} has a free variable, so it cannot be decided."),
        (Holds, ..) => format!("The table of {atom} is complete and empty, so {atom} is false."),
        (Failure, ..) => format!("The table of {atom} is complete and has an answer, so {atom} is true."),
        (Star, Some(root), _) => {
            format!("{atom} is the root at {}, whose tree is still being built: a negative loop.", name(root))
        }
        (Star, _, opener) => format!(
            "The table of {atom} was opened at {} and is not complete, so its value is not known yet.",
            name(opener.map_or(0, |opener| opener.node))
        ),
        _ if at.is_live() => {
            format!("The table of {atom} has not been opened in this iteration, so a tree must decide it.")
        }
        _ => format!("{atom} has no complete table and is not a root above, so a tree must decide it."),
    };
    let mut objections =
        vec![(Flounder, format!("Only a free variable makes a negation flounder, and {negation} has none."))];
    if right == Subsidiary {
        let unknown =
            format!("No complete table says whether {atom} is true, so nothing is known of {negation} yet.");
        let loop_ = match at.is_live() {
            true => format!("u* is for a negation whose table is open or done, and that of {atom} is idle."),
            false => format!(
                "u* at once is for a negative loop, but {atom} is not the root of this tree or of one above."
            ),
        };
        objections.extend([(Holds, unknown.clone()), (Failure, unknown), (Star, loop_)]);
    }
    let hint = match at.is_live() {
        true => {
            "Ask in turn: has it a variable? Is the table of its atom complete? Has that table been opened in this iteration?"
        }
        false => {
            "Ask in turn: has it a variable? Is the table of its atom complete? Is its atom the root of this tree, or of one above?"
        }
    };
    Offer { objections, ..Offer::new(hint, &[Subsidiary, Holds, Failure, Star, Flounder], fact) }
}

pub(super) fn after_tree(at: &Situation, node: &Node, right: Treatment) -> Offer {
    let root = at.subsidiary(node.id).map(|root| root.id);
    let leaf = |kind: Leaf| {
        let mut own = at.tree.nodes[..at.built as usize].iter().filter(|node| Some(node.tree) == root);
        own.find(|node| node.leaf == Some(kind)).map(|node| name(node.id))
    };
    if at.is_prolog() {
        return after_prologs_tree(node, right, leaf(Leaf::Success), leaf(Leaf::Undefined));
    }
    let atom = atom(node);
    let fact = match (right, leaf(Leaf::Success), leaf(Leaf::Undefined)) {
        (Failure, Some(proof), _) => {
            format!("The success leaf {proof} proves {atom}, so its negation fails.")
        }
        (Failure, ..) => format!("{atom} is true in its table, so its negation fails."),
        (Flounder, ..) => format!("The tree has no proof of {atom}, and has floundered, so it may hide one."),
        (Holds, ..) if at.is_live() => {
            format!("The table of {atom} is complete and empty, so its negation holds.")
        }
        (Holds, ..) => {
            format!("The tree has no success or u* leaf, and no loop with a new answer, so {atom} is false.")
        }
        (_, _, Some(starred)) => {
            format!("The tree has no proof of {atom}, but {starred} rests on u*, so it is not false either.")
        }
        _ if at.is_live() => {
            format!("The table of {atom} has no answer, but is not complete, so one may still come.")
        }
        _ => format!(
            "The tree has no proof of {atom}, but one of its loops has a new answer to pass on, so one may still come."
        ),
    };
    let objections = vec![(
        Failure,
        format!("A negation fails only if its atom is proved, and the tree for {atom} has no success leaf."),
    )];
    let hint = match at.is_live() {
        true => "Look at the table of its atom. Only a complete table decides a negation.",
        false => {
            "Look at the leaves of that tree, but not of the trees below it: for success, then for u*, then for a loop whose ancestor has a new answer."
        }
    };
    Offer { objections, ..Offer::new(hint, &[Holds, Failure, Star], fact) }
}

fn after_prologs_tree(
    node: &Node,
    right: Treatment,
    success: Option<String>,
    undefined: Option<String>,
) -> Offer {
    let goal = literal(node);
    let found = match (success, undefined) {
        (Some(leaf), _) => format!("The tree has a solution at {leaf}"),
        (_, Some(leaf)) => format!("The tree has only an undefined solution, at {leaf}"),
        _ => "The tree has no solution".into(),
    };
    let hint = "A negation holds if its tree has no solution, and a condition if it has one. findall collects whatever there is.";
    match right {
        Then => Offer::new(hint, &[Then, Else, Failure], format!("{found}, so the condition holds.")),
        Else => Offer::new(hint, &[Then, Else, Failure], format!("{found}, so the else-branch is taken.")),
        _ if node.selected_kind == Some(GoalKind::Findall) => {
            let fits = if right == Holds { "unifies" } else { "does not unify" };
            let fact = format!(
                "The list of all the solutions, even if it is empty, goes to the last argument, and {fits} with it."
            );
            Offer::new(hint, &[Holds, Failure], fact)
        }
        Holds => Offer::new(hint, &[Holds, Failure], format!("{found}, so the search goes on past {goal}.")),
        _ => Offer::new(hint, &[Holds, Failure], format!("{found}, so {goal} fails.")),
    }
}
