//! The standard order of terms: variables, numbers, atoms, strings, compounds.

use std::cmp::Ordering;

use super::{Heap, Number, Value, View};
use crate::limit::Limit;

fn rank(view: View) -> u8 {
    match view {
        View::Var(_) => 0,
        View::Small(_) | View::Big(_) | View::Float(_) => 1,
        View::Atom(_) => 2,
        View::String(_) => 3,
        View::Compound(..) => 4,
    }
}

impl Heap<'_> {
    pub fn compare(&mut self, left: Value, right: Value) -> Result<Ordering, Limit> {
        let mut visited = 0;
        self.pairs.clear();
        self.pairs.push((left, right));
        while let Some((left, right)) = self.pairs.pop() {
            let (left, right) = (self.resolve(left), self.resolve(right));
            if left == right || left.term == right.term && left.term.is_ground() {
                continue;
            }
            let order = self.compare_outermost(left, right);
            if order.is_ne() {
                return Ok(order);
            }
            self.push_pairs(left, right);
            self.visit(&mut visited, self.terms.args(left.term).len())?;
        }
        Ok(Ordering::Equal)
    }

    fn compare_outermost(&self, left: Value, right: Value) -> Ordering {
        match (self.terms.view(left.term), self.terms.view(right.term)) {
            (View::Var(_), View::Var(_)) => left.frame.cmp(&right.frame),
            (View::Atom(one), View::Atom(other)) | (View::String(one), View::String(other)) => one.cmp(other),
            (View::Compound(name, args), View::Compound(other, others)) => {
                (args.len(), self.terms.text(name)).cmp(&(others.len(), self.terms.text(other)))
            }
            (one, other) => match (Number::of(one), Number::of(other)) {
                (Some(one), Some(other)) => one.standard_order(&other),
                _ => rank(one).cmp(&rank(other)),
            },
        }
    }
}
