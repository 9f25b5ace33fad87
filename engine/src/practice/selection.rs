//! Which literal is selected.

use super::question::{Choice, Move, Question};
use super::situation::Situation;
use crate::choices::Choices;
use crate::document::Node;
use crate::narrate::name;
use crate::options::Rule;
use crate::syntax::shortened;

pub fn question(at: &Situation, id: u32, choices: &Choices) -> Question {
    let node = at.node(id);
    let right = node.literals.iter().position(|&range| Some(range) == node.selected).unwrap_or(0);
    let is_chosen = node.selectable.contains(&(right as u32)) && choices.at(id) == Some(right as u32);
    let is_offered = |&index: &usize| index == right || !is_chosen && node.text(node.literals[index]) != "…";
    let offered: Vec<usize> = (0..node.literals.len()).filter(is_offered).collect();
    let place = offered.partition_point(|&index| index < right);
    let choice = |index: usize| {
        let text = node.text(node.literals[index]);
        let reason = match index == right {
            true => format!("{} is selected.", shortened(&text)),
            false => objection(at, node, index, right),
        };
        Choice::new("", Move::Select(index as u32), index == right, reason).with_code(&text)
    };
    let rule = if at.is_prolog() { Rule::Leftmost } else { at.trace.rule };
    let prompt = match at.is_prolog() {
        true => format!("Which goal does Prolog take at {}?", name(id)),
        false => format!("Which literal does the rule {rule} select at {}?", name(id)),
    };
    let choices = at.some_around(offered, place).into_iter().map(choice).collect();
    Question {
        is_routine: rule == Rule::Leftmost && right == 0,
        ..at.question(Some(id), prompt, hint(at), choices)
    }
}

fn hint(at: &Situation) -> &'static str {
    match at.trace.rule {
        _ if at.is_prolog() => "Prolog works through its goals from left to right.",
        Rule::Leftmost => {
            "Look at what is left of the body that was opened last, and take its first literal."
        }
        Rule::Rightmost => {
            "Look at what is left of the body that was opened last, and take its last literal."
        }
        Rule::PositiveFirst => {
            "Look at what is left of the body that was opened last. Take its first positive literal, if it has one."
        }
        Rule::Safe => {
            "Look at what is left of the body that was opened last. Take its first literal that is not a negation with a variable."
        }
    }
}

fn objection(at: &Situation, node: &Node, index: usize, right: usize) -> String {
    let (literal, rule) = (shortened(&node.text(node.literals[index])), at.trace.rule);
    let is_before = index < right;
    match rule {
        _ if at.is_prolog() => format!("{literal} waits until the goals to its left have succeeded."),
        _ if !node.selectable.contains(&(index as u32)) && node.selectable.is_empty() => {
            format!(
                "{literal} has to wait: only one literal can be selected here, in the body that was opened last."
            )
        }
        _ if !node.selectable.contains(&(index as u32)) => {
            format!(
                "{literal} comes from an earlier body, and waits until the one that was opened last is finished."
            )
        }
        Rule::Rightmost => format!("{literal} is not the last literal of its body."),
        Rule::PositiveFirst if is_before => {
            format!("{literal} is negative, and waits for the positive literals.")
        }
        Rule::Leftmost | Rule::Safe if is_before => format!("{literal} waits until its variables are bound."),
        Rule::Leftmost => format!("{literal} has to wait: the literal to its left goes first."),
        _ => format!("{literal} is not the first literal of its body that the rule {rule} can take."),
    }
}
