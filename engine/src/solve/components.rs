//! The completion stack: the incomplete tables, grouped into strongly connected components.

use crate::growth::Store;

/// As in the path-based algorithm for strong components, and in the SLG-WAM, a component is a contiguous part of
/// the stack, and its oldest table is its *leader*. Such a part may hold more tables than the exact component does,
/// which only delays completion.
///
/// Invariant: no table depends on an incomplete one below its own leader. The youngest component
/// can therefore be completed on its own.
pub struct CompletionStack<Table> {
    /// The tables, oldest first. A table's index here is its *position*.
    tables: Vec<Table>,
    /// The positions of the leaders, ascending.
    leaders: Vec<u32>,
}

impl<Table> Default for CompletionStack<Table> {
    fn default() -> Self {
        Self { tables: Vec::new(), leaders: Vec::new() }
    }
}

impl<Table> CompletionStack<Table> {
    pub fn height(&self) -> u32 {
        self.tables.len() as u32
    }

    /// The tables at `position` and above.
    pub fn from(&self, position: u32) -> &[Table] {
        &self.tables[position as usize..]
    }

    /// Adds a table as a component of its own, and gives its position.
    #[inline]
    pub fn push(&mut self, table: Table) -> u32 {
        let position = self.height();
        self.tables.put(table);
        self.leaders.put(position);
        position
    }

    /// Records that the table at `dependent` has called the table at `needed`. If the needed table is older, all
    /// the tables between the two become one component. Returns the number of leaders that had to be moved.
    #[inline]
    pub fn add_dependency(&mut self, dependent: u32, needed: u32) -> usize {
        if needed >= dependent {
            return 0;
        }
        let merged = self.components_through(needed)..self.components_through(dependent);
        if merged.is_empty() {
            return 0;
        }
        let moved = self.leaders.len() - merged.end;
        self.leaders.drain(merged);
        moved
    }

    #[inline]
    pub fn share_component(&self, one: u32, other: u32) -> bool {
        self.components_through(one) == self.components_through(other)
    }

    /// The position of the leader of the table at a position.
    pub fn leader(&self, position: u32) -> u32 {
        self.leaders[self.components_through(position) - 1]
    }

    /// Whether a position is that of the youngest component's leader.
    #[inline]
    pub fn leads_youngest(&self, position: u32) -> bool {
        self.leaders.last() == Some(&position)
    }

    /// Removes the tables at `position` and above.
    #[inline]
    pub fn truncate(&mut self, position: u32) {
        self.tables.truncate(position as usize);
        // The loop ends because each round removes a leader.
        while self.leaders.pop_if(|leader| *leader >= position).is_some() {}
    }

    /// The number of components that start at or below a position.
    #[inline]
    fn components_through(&self, position: u32) -> usize {
        debug_assert!(position < self.height());
        match self.leaders.last() {
            Some(&youngest) if youngest <= position => self.leaders.len(),
            _ => self.leaders.partition_point(|&leader| leader <= position),
        }
    }

    pub fn bytes(&self) -> usize {
        self.tables.footprint() + self.leaders.footprint()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stack(height: u32) -> CompletionStack<()> {
        let mut stack = CompletionStack::default();
        for position in 0..height {
            assert_eq!(stack.push(()), position);
        }
        stack
    }

    #[test]
    fn a_call_to_an_older_table_merges_all_between() {
        let mut stack = stack(6);
        assert_eq!(stack.add_dependency(3, 1), 2);
        assert_eq!(stack.leaders, [0, 1, 4, 5]);
        assert!(stack.share_component(1, 3) && !stack.share_component(0, 1) && !stack.share_component(3, 4));
        stack.add_dependency(5, 2);
        assert_eq!(stack.leaders, [0, 1]);
        assert!(stack.leads_youngest(1) && !stack.leads_youngest(5));
    }

    #[test]
    fn a_call_to_a_younger_table_or_to_itself_merges_nothing() {
        let mut stack = stack(3);
        stack.add_dependency(0, 2);
        stack.add_dependency(1, 1);
        assert_eq!(stack.leaders, [0, 1, 2]);
    }

    #[test]
    fn truncating_within_a_component_keeps_its_leader() {
        let mut stack = stack(5);
        stack.add_dependency(3, 1);
        stack.truncate(2);
        assert_eq!((stack.height(), &stack.leaders[..]), (2, &[0, 1][..]));
        stack.truncate(1);
        assert!(stack.leads_youngest(0));
    }
}
