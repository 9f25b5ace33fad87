//! The order of decisions: the variable that has last been part of a conflict comes first ("move to front").

use super::clauses::{Clauses, Literal};

struct Link {
    /// The neighbours towards the front and towards the back.
    before: Option<usize>,
    after: Option<usize>,
    /// It is higher for a variable that is nearer to the front.
    stamp: u64,
    /// The value that the variable had last. A decision gives it this value again.
    value: bool,
}

/// Invariant: all variables in front of the cursor are assigned.
pub struct Queue {
    links: Vec<Link>,
    front: Option<usize>,
    cursor: Option<usize>,
}

impl Queue {
    /// At first the variables are in ascending order, and a decision makes them true.
    pub fn new(count: usize) -> Self {
        let link = |at: usize| Link {
            before: at.checked_sub(1),
            after: Some(at + 1).filter(|&next| next < count),
            stamp: (count - at) as u64,
            value: true,
        };
        let front = (count > 0).then_some(0);
        Self { links: (0..count).map(link).collect(), front, cursor: front }
    }

    /// The next decision, or `None` if all variables are assigned.
    pub fn choose(&mut self, clauses: &Clauses, steps: &mut u64) -> Option<Literal> {
        // Each round moves the cursor towards the back.
        loop {
            let (variable, link) = (self.cursor?, &self.links[self.cursor?]);
            let literal = Literal::new(variable, link.value);
            if clauses.value(literal).is_none() {
                return Some(literal);
            }
            *steps += 1;
            self.cursor = link.after;
        }
    }

    /// Notes that backtracking has taken a literal back.
    pub fn free(&mut self, literal: Literal) {
        let variable = literal.variable();
        self.links[variable].value = literal.sign();
        if self.cursor.is_none_or(|cursor| self.links[cursor].stamp < self.links[variable].stamp) {
            self.cursor = Some(variable);
        }
    }

    /// Moves assigned variables to the front. They keep their order among themselves.
    pub fn promote(&mut self, variables: &mut [usize]) {
        crate::sorting::sort_by_rank(variables, |&variable| self.links[variable].stamp);
        for &variable in &*variables {
            let Link { before, after, .. } = self.links[variable];
            let (Some(before), Some(front)) = (before, self.front) else { continue };
            self.links[before].after = after;
            if let Some(after) = after {
                self.links[after].before = Some(before);
            }
            if self.cursor == Some(variable) {
                self.cursor = after;
            }
            let stamp = self.links[front].stamp + 1;
            self.links[variable] = Link { before: None, after: Some(front), stamp, ..self.links[variable] };
            (self.links[front].before, self.front) = (Some(variable), Some(variable));
        }
    }
}
