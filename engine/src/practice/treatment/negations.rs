//! The question on what happens to a negation, with the reasons against the wrong choices. Under Prolog, it
//! is also asked for any other goal that has a subsidiary tree.

use super::Offer;
use crate::document::{GoalKind, Leaf, Node};
use crate::narrate::{atom, literal, name};
use crate::practice::question::Treatment::{
    self, Else, Failure, Flounder, Holds, Star, Subsidiary, Then, Thrown,
};
use crate::practice::reader::Reader;
use crate::practice::situation::{Level, Situation};

pub(super) fn before_tree(at: &Situation, reader: &mut Reader, node: &Node, right: Treatment) -> Offer {
    let (negation, atom) = (literal(node), atom(node));
    if at.is_prolog() {
        let hint = "Can Prolog know the result of this goal before it has tried to prove the goal inside it?";
        let fact = format!(
            "The result of {negation} depends on the goal inside it. So Prolog first tries to prove that goal, in a separate tree."
        );
        return Offer::new(hint, &[Subsidiary, Holds, Failure], fact);
    }
    let fact = match (right, node.loops_to, node.producer) {
        (Flounder, ..) => format!("{negation} has a variable without a value, so it cannot be decided."),
        (Holds, ..) => format!("The table of {atom} is complete and empty, so {atom} is false."),
        (Failure, ..) => format!("The table of {atom} is complete and has an answer, so {atom} is true."),
        (Star, Some(root), _) => {
            format!(
                "{atom} is the root at {}, and that tree is not finished. So this is a negative loop.",
                name(root)
            )
        }
        (Star, _, opener) => format!(
            "The call at {} has started to fill the table of {atom}, but the table is not complete. So it is not known yet whether {atom} is true.",
            name(opener.map_or(0, |opener| opener.node))
        ),
        _ if at.is_live() => {
            format!(
                "No call has started to fill the table of {atom} in this iteration, so a subsidiary tree must decide it."
            )
        }
        _ => format!(
            "{atom} has no complete table, and no unfinished subsidiary tree is trying to prove it. So a new subsidiary tree must decide it."
        ),
    };
    let has_variable = reader.literal(&node.selected_text()).is_none_or(|literal| !literal.is_ground());
    let no_flounder = match has_variable {
        true => format!(
            "The variables of {negation} are used only inside this negation, so it does not flounder."
        ),
        false => format!("A negation flounders only if it has a variable, and {negation} has none."),
    };
    let mut objections = vec![(Flounder, no_flounder)];
    if right == Subsidiary {
        let unknown = format!(
            "No complete table says whether {atom} is true, so the result of {negation} is not known yet."
        );
        let loop_ = match at.is_live() {
            true => format!(
                "A negation becomes u* without a tree only if a call has started to fill its table in this iteration. No call has done that for {atom}."
            ),
            false => format!(
                "A negation becomes u* without a tree only in a negative loop. But {atom} is not the root of this subsidiary tree, or of one above it."
            ),
        };
        objections.extend([(Holds, unknown.clone()), (Failure, unknown), (Star, loop_)]);
    }
    let variables = if at.level >= Level::Floundering { " Does the negation have a variable?" } else { "" };
    let loops = at.if_starred(match at.is_live() {
        true => " Has a call started to fill that table in this iteration?",
        false => " Is that goal the root of this subsidiary tree, or of one above it?",
    });
    let hint = &format!(
        "Check what is known already.{variables} Does the goal inside the negation have a complete table?{loops}"
    );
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
        (Flounder, ..) => format!(
            "The tree has no proof of {atom}, but a branch has floundered. So it is not known whether {atom} is true."
        ),
        (Holds, ..) if at.is_live() => {
            format!("The table of {atom} is complete and empty, so its negation succeeds.")
        }
        (Holds, ..) => {
            format!(
                "The tree has no success leaf{}, and no loop in it can get a new answer. So {atom} is false, and its negation succeeds.",
                at.if_starred(" and no u* leaf")
            )
        }
        (_, _, Some(starred)) => {
            format!(
                "The tree has no proof of {atom}, but {starred} depends on u*. So it is not known whether {atom} is false."
            )
        }
        _ if at.is_live() => {
            format!(
                "The table of {atom} has no true answer, but it is not complete. So it may still get one."
            )
        }
        _ => format!(
            "The tree has no proof of {atom}, but a loop in it has a new answer to use. So a later iteration may still find a proof."
        ),
    };
    let objections = vec![(
        Failure,
        format!(
            "A negation fails only if the goal inside it is proved, and the tree for {atom} has no success leaf."
        ),
    )];
    let hint = &match at.is_live() {
        true => {
            "Look at the table of the goal inside the negation. Only a complete table decides a negation."
                .into()
        }
        false => format!(
            "Look at the leaves of that tree, but not at those of other subsidiary trees below it. Is there a success leaf?{}",
            at.if_starred(" If not, is there a u* leaf, or a loop whose ancestor has a new answer?")
        ),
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
        (Some(leaf), _) => format!("The tree has an answer at {leaf}"),
        (_, Some(leaf)) => format!("The tree has only an undefined answer, at {leaf}"),
        _ => "The tree has no answer".into(),
    };
    let hint = match (right, node.selected_kind) {
        (Then | Else, _) => "A condition succeeds if its tree has an answer. Otherwise the else-branch runs.",
        (_, Some(GoalKind::Findall)) => {
            "findall collects all answers of its tree in a list, even if there is none."
        }
        (_, Some(GoalKind::Negation)) => {
            "A negation succeeds if its tree has no answer, and it fails if its tree has one."
        }
        _ => "Look at the answers of that tree, and at what this goal does with them.",
    };
    match right {
        Then => Offer::new(hint, &[Then, Else, Failure], format!("{found}, so the condition succeeds.")),
        Else => Offer::new(
            hint,
            &[Then, Else, Failure],
            format!("{found}, so the condition fails, and the else-branch runs."),
        ),
        _ if node.selected_kind == Some(GoalKind::Findall) => {
            let fits = if right == Holds { "unifies" } else { "does not unify" };
            let fact = format!(
                "findall makes a list of all the answers, which may be empty. That list {fits} with its last argument."
            );
            Offer::new(hint, &[Holds, Failure], fact)
        }
        Holds => Offer::new(hint, &[Holds, Failure], format!("{found}, so {goal} succeeds.")),
        Thrown => Offer::new(
            hint,
            &[Holds, Failure],
            format!("An exception leaves the tree, and so it also leaves {goal}."),
        ),
        _ => Offer::new(hint, &[Holds, Failure], format!("{found}, so {goal} fails.")),
    }
}
