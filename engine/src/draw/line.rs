//! The lines of text in a figure, and their widths. Program text is monospaced, so no font is measured.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::{Folding, rows};
use crate::document::{Edge, Node, Trace, Via};

/// The width of one character of a goal, in pixels: 0.6 times the font size of 14 px, plus a small margin.
pub const ADVANCE: f64 = 8.45;

/// How many characters of a goal's output are shown.
const MOST_OUTPUT: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The N of a node or the C of a clause.
    Name,
    /// The subscript of that N or C.
    Index,
    Plain,
    Selected,
    /// The literal at this index of the goal, which could be selected.
    Offered(u32),
    Skipped,
    Delayed,
    /// The `:-` and the `|` of a node of a forest, the words that remain for a grammar, and a domain that has not
    /// changed.
    Separator,
    /// A domain that the step has changed.
    Narrowed,
    /// The values that the step has removed from a domain.
    Removed,
    /// A variable that has no value left.
    Emptied,
    Answer,
    /// What a goal writes.
    Output,
    /// English, and not program text. It is measured as program text, which is wider.
    Prose,
    /// The heading of a table.
    Heading,
    /// The end of a row. It has no text.
    Break,
}

pub type Run = (Role, String);

/// A text, which has one row unless it shows constraints or has been wrapped.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line(pub Vec<Run>);

/// The sizes of the different texts in a figure. `figure.css` has the same numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sizes {
    /// Labels, subscripts and marks are smaller than goals.
    Graded,
    /// All text is as large as a goal.
    Even,
}

impl Sizes {
    pub fn of(folding: &Folding) -> Self {
        if folding.has_even_type { Self::Even } else { Self::Graded }
    }

    /// The size of a label, relative to that of a goal.
    pub fn label(self) -> f64 {
        if self == Self::Even { 1.0 } else { 12.0 / 14.0 }
    }

    /// The size of a subscript or a mark, relative to the text around it.
    pub fn small(self) -> f64 {
        if self == Self::Even { 1.0 } else { 0.8 }
    }
}

/// The columns that a text takes in a monospaced font.
pub fn columns(text: &str) -> usize {
    text.chars().map(|c| c.width().unwrap_or(1)).sum()
}

pub fn text_width(text: &str) -> f64 {
    columns(text) as f64 * ADVANCE
}

pub fn clipped(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text.into(),
    }
}

/// The positions of the `:-` and the `|`, if the node's goal has the form `Head :- Delayed | Goals`.
fn separators(node: &Node) -> [Range<usize>; 2] {
    let (neck, bar) = match (node.delayed.first(), node.delayed.last(), node.goal.split_once(" :- |")) {
        (Some(first), Some(last), _) => (first.0 as usize, last.1 as usize + 1),
        (_, _, Some((head, _))) => (head.chars().count() + 4, head.chars().count() + 4),
        _ => return [0..0, 0..0],
    };
    [neck.saturating_sub(3)..neck, bar..bar + 1]
}

impl Line {
    pub(super) fn push(&mut self, role: Role, text: &str) {
        match self.0.last_mut() {
            Some((last, held)) if *last == role => held.push_str(text),
            _ if text.is_empty() => {}
            _ => self.0.push((role, text.into())),
        }
    }

    pub(super) fn end_row(&mut self) {
        self.0.push((Role::Break, String::new()));
    }

    pub fn plain(text: &str) -> Self {
        let mut line = Self::default();
        line.push(Role::Plain, text);
        line
    }

    /// English that has its program text in backquotes.
    pub fn of_prose(text: &str) -> Self {
        let mut line = Self::default();
        let roles = [Role::Prose, Role::Plain].into_iter().cycle();
        text.split('`').zip(roles).for_each(|(part, role)| line.push(role, part));
        line
    }

    /// A node's name and goal. Of a long goal, `length` characters are shown, chosen to include the selected
    /// literal.
    pub fn of_node(node: &Node, length: usize, offers_literals: bool) -> Self {
        let mut line = Self(vec![(Role::Name, "N".into()), (Role::Index, node.id.to_string())]);
        let total = node.goal.chars().count();
        let (start, end) = node.selected.map_or((0, 0), |(start, end)| (start as usize, end as usize));
        let from = if end <= length { 0 } else { start.min(total.saturating_sub(length)) };
        line.push(
            Role::Plain,
            if total == 0 {
                ""
            } else if from > 0 {
                " …"
            } else {
                " "
            },
        );
        // No method has both skipped and delayed literals.
        let (set_aside, aside_role) = match node.delayed.is_empty() {
            true => (&node.skipped, Role::Skipped),
            false => (&node.delayed, Role::Delayed),
        };
        let (mut skipped, separators) = (set_aside.iter().peekable(), separators(node));
        let offered = node.selectable.iter().filter(|_| offers_literals);
        let mut offered =
            offered.filter_map(|&index| Some((index, node.literals.get(index as usize)?))).peekable();
        for (at, c) in node.goal.chars().enumerate().skip(from).take(length) {
            while offered.next_if(|(_, range)| range.1 as usize <= at).is_some() {}
            while skipped.next_if(|range| range.1 as usize <= at).is_some() {}
            let role = match skipped.peek() {
                _ if (start..end).contains(&at) => Role::Selected,
                Some(range) if range.0 as usize <= at => aside_role,
                _ if separators.iter().any(|range| range.contains(&at)) => Role::Separator,
                _ => match offered.peek() {
                    Some(&(index, range)) if range.0 as usize <= at => Role::Offered(index),
                    _ => Role::Plain,
                },
            };
            line.push(role, c.encode_utf8(&mut [0; 4]));
        }
        line.push(Role::Plain, if total - from > length { "…" } else { "" });
        if let Some(words) = &node.words {
            line.push(Role::Separator, &format!(" on {}", clipped(words, length)));
        }
        if let Some(answer) = &node.answer {
            line.push(Role::Answer, &format!(" {}", clipped(&answer.to_string(), length)));
        }
        if let Some(output) = &node.output {
            line.push(
                Role::Output,
                &format!(
                    " » {}",
                    clipped(&output.replace('\n', "↵").replace('\t', " "), length.min(MOST_OUTPUT))
                ),
            );
        }
        // A pruned branch names the node of the cut that removed it.
        if let Some(cut) = node.source.filter(|_| node.is_pruned()) {
            line.0.extend([
                (Role::Plain, " by ".into()),
                (Role::Name, "N".into()),
                (Role::Index, cut.node.to_string()),
            ]);
        }
        line.add_constraints(node, length);
        line
    }

    /// Removes the node's name from the line, and keeps its goal.
    pub fn drop_name(&mut self) {
        self.0.drain(..2);
        self.0.drain(..usize::from(self.0.first().is_some_and(|(role, _)| *role == Role::Break)));
        if let Some((Role::Plain, text)) = self.0.first_mut() {
            *text = text.trim_start().into();
        }
    }

    /// Removes all but the node's name.
    pub fn keep_name(&mut self) {
        self.0.truncate(2);
    }

    /// The label of the edge into a node: the clause or answer used, and the bindings.
    pub fn of_edge(trace: &Trace, node: &Node, length: usize) -> Self {
        let mut line = Self::default();
        if let Some(clause) = node.clause.and_then(|index| trace.clauses.get(index as usize)) {
            let name = clipped(&clause.predicate, 16);
            let gap = if name.ends_with(char::is_alphabetic) { "" } else { "·" };
            line.push(Role::Name, "C");
            line.push(Role::Index, &format!("{name}{gap}{}", clause.number));
        }
        let role = if node.edge == Some(Edge::Answer) { Role::Answer } else { Role::Plain };
        line.push(role, &clipped(node.label.as_deref().unwrap_or_default(), length));
        let pairs: Vec<String> =
            node.further_bindings().map(|(name, value)| format!("{name}={value}")).collect();
        if !pairs.is_empty() {
            let gap = if node.via == Some(Via::Choice) { " → " } else { " " };
            line.push(Role::Plain, if line.0.is_empty() { "" } else { gap });
            line.push(Role::Plain, &clipped(&pairs.join(", "), length));
        }
        if node.woken > 0 {
            line.push(Role::Output, if node.woken == 1 { " wakes a goal" } else { " wakes goals" });
        }
        line
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Run]> {
        self.0.split(|(role, _)| *role == Role::Break)
    }

    pub fn columns(&self) -> usize {
        self.0.iter().map(|(_, text)| columns(text)).sum()
    }

    /// Breaks the text into rows of at most so many columns. The rows that it has already stay apart.
    pub fn wrap(&mut self, most: usize) {
        if self.columns() <= most {
            return;
        }
        for row in std::mem::take(self).rows() {
            let mut row = Self(row.to_vec());
            row.wrap_row(most);
            if !self.0.is_empty() {
                self.end_row();
            }
            self.0.extend(row.0);
        }
    }

    fn wrap_row(&mut self, most: usize) {
        if self.columns() <= most {
            return;
        }
        let text: String = self.0.iter().map(|(_, text)| text.as_str()).collect();
        let roles: Vec<Role> = self.0.drain(..).flat_map(|(role, text)| vec![role; text.len()]).collect();
        // A goal is best broken at a comma. In English any space is as good.
        let gaps = if roles.contains(&Role::Prose) { text.replace(", ", ". ") } else { text.clone() };
        for row in rows::of(&gaps, most) {
            if !self.0.is_empty() {
                self.end_row();
            }
            for (at, c) in text[row.clone()].char_indices() {
                self.push(roles[row.start + at], c.encode_utf8(&mut [0; 4]));
            }
        }
    }

    /// The width of the widest row in pixels, at the font size of a goal.
    pub fn width(&self, sizes: Sizes) -> f64 {
        let width = |(role, text): &Run| match role {
            Role::Name => 11.0,
            Role::Index => text_width(text) * sizes.small(),
            _ => text_width(text),
        };
        self.rows().map(|row| row.iter().map(width).sum()).fold(0.0, f64::max)
    }
}
