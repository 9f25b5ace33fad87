//! The rows of a node that show its constraints.

use super::line::{Line, Role, clipped};
use crate::document::{Domain, Node};

/// A row of domains is as wide as the goal above it, within these numbers of columns.
const WIDTHS: (usize, usize) = (36, 96);
/// A residual is wrapped at this many columns, or at the width of the domains if that is greater.
const RESIDUAL_WIDTH: usize = 56;
/// A node may have one row of domains, and another for each so many characters that are shown of a goal.
const LENGTH_PER_ROW: usize = 24;

impl Line {
    /// Adds a node's domains, the variable that has no value left, and the residual of an answer. `length` is the
    /// number of characters that are shown of a goal.
    pub(super) fn add_constraints(&mut self, node: &Node, length: usize) {
        let width = num_traits::clamp(self.columns(), WIDTHS.0, WIDTHS.1);
        if let Some(variable) = &node.emptied {
            if node.goal.is_empty() {
                self.push(Role::Plain, " ")
            } else {
                self.end_row()
            }
            self.push(Role::Emptied, &format!("{variable} ∈ ∅"));
        }
        let most_rows = 1 + length / LENGTH_PER_ROW;
        let (mut rows, mut room, mut left_out) = (0, 0, node.more_domains as usize);
        for (at, domain) in node.domains.iter().enumerate() {
            let entry = entry(domain, length / 2);
            let needed = entry.columns() + 2;
            if needed <= room {
                self.push(Role::Separator, ", ");
            } else if rows < most_rows {
                self.end_row();
                (rows, room) = (rows + 1, width + 2);
            } else {
                left_out += node.domains.len() - at;
                break;
            }
            room = room.saturating_sub(needed);
            entry.0.iter().for_each(|(role, text)| self.push(*role, text));
        }
        if left_out > 0 {
            self.push(Role::Separator, &format!(" and {left_out} more"));
        }
        if !node.residual.is_empty() {
            let text = format!("where {}", clipped(&node.residual.join(", "), length));
            let mut residual = Self(vec![(Role::Answer, text)]);
            residual.wrap(width.max(RESIDUAL_WIDTH));
            self.end_row();
            self.0.extend(residual.0);
        }
    }
}

fn entry(domain: &Domain, length: usize) -> Line {
    let mut line = Line::default();
    let role = if domain.changed { Role::Narrowed } else { Role::Separator };
    line.push(role, &format!("{} ∈ {}", domain.variable, clipped(&domain.values, length)));
    if let Some(removed) = &domain.removed {
        line.push(role, " ");
        line.push(Role::Removed, &clipped(removed, length));
    }
    line
}
