//! One step of a tree, read back from its texts.

use std::ops::Range;

use super::comparison::predicate;
use super::notation::{Written, read};
use crate::document::{Bindings, Edge, Node};
use crate::practice::reader::with_subscript;
use crate::term::{Term, atom};
use crate::unification::{Context, Variables};

/// Nobody types more goals than this. The bound also keeps the comparison quick.
pub const MOST_GOALS: usize = 100;

/// Invariant: all terms here, and those of each [`Reply`], are numbered by `variables`. So two variables with the same
/// name are equal.
pub struct Step<'t> {
    pub parent: &'t Node,
    pub child: &'t Node,
    pub variables: Variables,
    /// The variables with a number below this one are the parent's.
    old_count: u32,
    /// The variables with a number below this one are the parent's or the child's.
    shown_count: u32,
    /// The parent's goals, without the selected one.
    pub others: Vec<Term>,
    pub selected: Term,
    /// The child's goals, which are the right reply.
    pub right: Vec<Term>,
    /// The part of `right` that replaces the selected goal. It is `None` if the step changes the other goals too,
    /// as an exception does.
    pub added: Option<Range<usize>>,
    /// The parent's variables that the step binds, with their values.
    pub bindings: Vec<[Term; 2]>,
    /// The same for the clause's variables, under the names that they have in the program.
    pub clause_bindings: Vec<[Term; 2]>,
}

pub struct Reply {
    pub goals: Vec<Term>,
    pub is_starred: bool,
}

impl<'t> Step<'t> {
    /// Returns `None` if the tree does not show both nodes whole.
    pub fn new(context: &mut Context, parent: &'t Node, child: &'t Node) -> Option<Self> {
        if child.repeats.is_some() || child.goal.contains('…') || parent.goal.contains('…') {
            return None;
        }
        let (mut variables, mut others, mut selected) = (Variables::default(), Vec::new(), None);
        let mut goals_of = |context: &mut Context, text: &str| {
            let written = read(context, text).ok()?;
            let share = |&goal: &Term| variables.share(context.terms, goal, &written.names);
            Some((written.goals.iter().map(share).collect::<Vec<_>>(), variables.all.len() as u32))
        };
        let mut old_count = 0;
        for &range in &parent.literals {
            let goals;
            (goals, old_count) = goals_of(context, &parent.text(range))?;
            match Some(range) == parent.selected {
                true => selected = Some((others.len(), *goals.first()?)),
                false => others.extend(goals),
            }
        }
        let ((before, selected), (right, shown_count)) = (selected?, goals_of(context, &child.goal)?);
        let added = match child.edge {
            Some(Edge::Negative) => Some(0..right.len()),
            _ => right.len().checked_sub(others.len()).map(|count| before..before + count).filter(|added| {
                let kept = right[..added.start].iter().chain(&right[added.end..]);
                let of = |&goal: &Term| predicate(context.terms, goal);
                kept.zip(&others).all(|(new, old)| old.as_var().is_some() || of(new) == of(old))
            }),
        };
        let [bindings, clause_bindings] =
            [&child.bindings, &child.clause_bindings].map(|texts| read_back(context, &mut variables, texts));
        (right.len() <= MOST_GOALS).then_some(Self {
            parent,
            child,
            variables,
            old_count,
            shown_count,
            others,
            selected,
            right,
            added,
            bindings,
            clause_bindings,
        })
    }

    /// Numbers the variables of what the student has written. `X1` is read as the parent's `X₁`, unless the parent has
    /// an `X1`. Without `prefers_subscripts`, an `X1` of the child also prevents that.
    pub fn reply(&mut self, context: &mut Context, written: &Written, prefers_subscripts: bool) -> Reply {
        let is_below = |count: u32, name: &str| self.variables.number_of(name).is_some_and(|own| own < count);
        let exact = if prefers_subscripts { self.old_count } else { self.shown_count };
        let meant = |&name: &Term| match is_below(exact, context.terms.text(name)) {
            true => name,
            false => with_subscript(context.terms, name, &|name| is_below(self.old_count, name)),
        };
        let names: Vec<Term> = written.names.iter().map(meant).collect();
        // A student may write `true` for the body of a fact.
        let is_goal = |&&goal: &&Term| goal != atom::TRUE || self.right.contains(&goal);
        let goals = written.goals.iter().filter(is_goal);
        let goals = goals.map(|&goal| self.variables.share(context.terms, goal, &names)).collect();
        Reply { goals, is_starred: written.is_starred }
    }

    /// Whether a term is a variable that has a name in the parent.
    pub fn is_old(&self, term: Term) -> bool {
        let is_named = |number: u32| !self.variables.all[number as usize].is_anonymous();
        term.as_var().is_some_and(|number| number < self.old_count && is_named(number))
    }

    /// The value that the step gives to a variable of the parent, or else the variable itself.
    pub fn value(&self, variable: Term) -> Term {
        self.bindings.iter().find(|[bound, _]| *bound == variable).map_or(variable, |&[_, value]| value)
    }
}

/// A binding whose value the tree has shortened is left out.
fn read_back(context: &mut Context, variables: &mut Variables, bindings: &Bindings) -> Vec<[Term; 2]> {
    let mut term = |text: &str| {
        let read = context.read_back(text)?;
        Some(variables.share(context.terms, read.term, &read.names))
    };
    bindings.0.iter().filter_map(|(name, value)| Some([term(name)?, term(value)?])).collect()
}
