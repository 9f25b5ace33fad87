//! Which literal is selected.

use super::question::{Choice, Move, Question};
use super::reader::Reader;
use super::situation::Situation;
use crate::choices::Choices;
use crate::document::Node;
use crate::narrate::name;
use crate::options::Rule;
use crate::syntax::shortened;

pub fn question(at: &Situation, reader: &mut Reader, id: u32, choices: &Choices) -> Question {
    let node = at.node(id);
    let right = node.literals.iter().position(|&range| Some(range) == node.selected).unwrap_or(0);
    let is_chosen = node.selectable.contains(&(right as u32)) && choices.at(id) == Some(right as u32);
    let is_offered = |&index: &usize| index == right || !is_chosen && node.text(node.literals[index]) != "…";
    let offered: Vec<usize> = (0..node.literals.len()).filter(is_offered).collect();
    let place = offered.partition_point(|&index| index < right);
    let choice = |index: usize| {
        let text = node.text(node.literals[index]);
        let reason = match index == right {
            true => format!("{} is called next.", shortened(&text)),
            false => objection(at, reader, node, index, right),
        };
        Choice::new("", Move::Select(index as u32), index == right, reason).with_code(&text)
    };
    let rule = if at.is_prolog() { Rule::Leftmost } else { at.trace.rule };
    let prompt = match rule {
        _ if at.is_prolog() => format!("Which goal does Prolog call at {}?", name(id)),
        Rule::Leftmost => format!("Which goal is called at {}?", name(id)),
        _ => format!("Which goal does the selection function {rule} choose at {}?", name(id)),
    };
    let choices = at.some_around(offered, place).into_iter().map(choice).collect();
    Question {
        is_routine: rule == Rule::Leftmost && right == 0,
        ..at.question(Some(id), prompt, hint(at), choices)
    }
}

fn hint(at: &Situation) -> &'static str {
    match at.trace.rule {
        _ if at.is_prolog() => "Prolog calls the goals of a node from left to right.",
        Rule::Leftmost => "Look at the goals that come from the newest body, and take the first of them.",
        Rule::Rightmost => "Look at the goals that come from the newest body, and take the last of them.",
        Rule::PositiveFirst => {
            "Look at the goals that come from the newest body. Take the first one that is not a negation, if there is one."
        }
        Rule::Safe => {
            "Look at the goals that come from the newest body. Take the first one that does not have to wait for the value of a variable."
        }
    }
}

fn objection(at: &Situation, reader: &mut Reader, node: &Node, index: usize, right: usize) -> String {
    let text = node.text(node.literals[index]);
    let (goal, is_before) = (shortened(&text), index < right);
    let is_negation = reader.literal(&text).and_then(|literal| reader.negated(literal)).is_some();
    match at.trace.rule {
        _ if at.is_prolog() => format!("{goal} waits until the goals to its left have succeeded."),
        Rule::Leftmost if !is_before => {
            format!("{goal} must wait, because a goal to its left is called first.")
        }
        _ if node.selectable.is_empty() => {
            format!("{goal} must wait. Only one goal can be called here, and it comes from the newest body.")
        }
        _ if !node.selectable.contains(&(index as u32)) => {
            format!(
                "{goal} comes from an older body. It waits until the goals of the newest body are proved."
            )
        }
        Rule::Rightmost if is_before => {
            format!("{goal} must wait, because a goal to its right is called first.")
        }
        Rule::PositiveFirst if is_negation => {
            format!(
                "{goal} is a negation. It waits for the goals that are not negations, and for the negations to its left."
            )
        }
        Rule::Rightmost => format!("{goal} waits until its variables have values."),
        _ if is_before => format!("{goal} waits until its variables have values."),
        _ => format!("{goal} must wait, because a goal to its left can be called, and is called first."),
    }
}
