//! The rows of a node that show its constraints.

use super::line::{Line, Role, clipped, columns};
use crate::document::Node;

/// A row of domains is as wide as the goal above it, within these numbers of columns.
const WIDTHS: (usize, usize) = (36, 96);
/// A node may have one row of domains, and another for each so many characters that are shown of a goal.
const LENGTH_PER_ROW: usize = 24;

impl Line {
    /// Adds a node's domains, the variable that has no value left, and the residual of an answer. `length` is the
    /// number of characters that are shown of a goal.
    pub(super) fn add_constraints(&mut self, node: &Node, length: usize) {
        let width = num_traits::clamp(self.columns(), WIDTHS.0, WIDTHS.1);
        let (mut rows_left, mut room) = (1 + length / LENGTH_PER_ROW, 0);
        let mut left_out = node.more_domains + node.domains.len() as u32;
        for domain in &node.domains {
            let values = clipped(&domain.values, length / 2);
            let removed = clipped(domain.removed.as_deref().unwrap_or_default(), length / 2);
            let gap = if removed.is_empty() { "" } else { " " };
            let parts = [&*domain.variable, " ∈ ", &values, gap];
            // A comma and a space come before each entry but the first of a row.
            let needed = parts.map(columns).iter().sum::<usize>() + columns(&removed) + 2;
            if needed <= room {
                self.push(Role::Separator, ", ");
            } else if rows_left > 0 {
                self.end_row();
                (rows_left, room) = (rows_left - 1, width + 2);
            } else {
                break;
            }
            (room, left_out) = (room.saturating_sub(needed), left_out - 1);
            for part in &parts {
                self.push(if domain.changed { Role::Narrowed } else { Role::Separator }, part);
            }
            self.push(Role::Removed, &removed);
        }
        if left_out > 0 {
            self.push(Role::Separator, &format!(" and {left_out} more"));
        }
        if let Some(variable) = &node.emptied {
            // These are the domains before the goal runs, so an arrow shows how the goal changes a domain.
            if !node.goal.is_empty() {
                self.end_row();
            }
            self.push(Role::Plain, if node.goal.is_empty() { " " } else { "→ " });
            self.push(Role::Emptied, variable);
            self.push(Role::Emptied, " ∈ ∅");
        }
        if !node.residual.is_empty() {
            self.end_row();
            self.push(Role::Answer, "where ");
            self.push(Role::Answer, &clipped(&node.residual.join(", "), length));
        }
    }
}
