//! Rules with `=>`, which become ordinary clauses.
//!
//! The head of `Head, Guard => Body` *matches* a goal: it unifies with the goal without binding the goal's variables.
//! The first rule whose head matches and whose guard holds is the only one that is used. So
//! `len([_|T], N), ok(T) => …` becomes `len(A1, N) :- nonvar(A1), A1 = [_|T], ok(T), !, …`. The tests cost the size
//! of the head, however large the goal is. A last clause raises the error for a goal that no rule matches.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::problems::Problems;
use super::{Body, Indicator, head};
use crate::program::{ClauseId, PredicateId};
use crate::syntax::{NodeId, Problem, Span, Tree};
use crate::term::{Term, Terms, atom};

/// The head and the body of the clause for a rule. `left` is the rule's head, or its head and its guard.
pub fn rule(terms: &mut Terms, tree: &mut Tree, left: NodeId, body: NodeId) -> (NodeId, NodeId) {
    let (head, guard) = match tree.parts(terms, left) {
        (atom::COMMA, &[head, guard]) => (head, tree.flatten(terms, guard, &[atom::COMMA])),
        _ => (left, Vec::new()),
    };
    let head = head::unqualified(terms, tree, head);
    let (written, span) = (tree.term(head), tree.span(head));
    if head::is_reserved(terms, head::indicator(terms, written)) {
        return (head, body);
    }
    let mut matcher = Matcher::new(terms, tree, span);
    let general = matcher.general(written);
    let tests = guard.iter().take_while(|&&goal| matcher.take_from_guard(general, goal)).count();
    let mut goals = matcher.tests();
    goals.extend(&guard[tests..]);
    goals.extend([tree.leaf(atom::CUT, span), body]);
    (tree.leaf(general, span), tree.join(terms, atom::COMMA, goals).unwrap_or(body))
}

/// Gives each predicate with `=>` its last clause, and checks that it has no clauses of another kind. Returns the
/// bodies that have yet to be lowered.
pub fn add_last_clauses(
    terms: &mut Terms,
    builder: &mut Builder,
    problems: &mut Problems,
) -> Vec<(ClauseId, Body)> {
    let (program, mut added) = (&builder.program, Vec::new());
    let mut ids =
        Vec::from_iter(program.written.matching_rules.keys().map(|&rule| program.clause(rule).predicate.0));
    ids.sort_unstable();
    ids.dedup();
    for id in ids.into_iter().map(PredicateId) {
        let (program, predicate) = (&builder.program, builder.program.predicate(id));
        let Some(span) = predicate.clauses.last().map(|&last| program.clause(last).span) else { continue };
        let plain =
            predicate.clauses.iter().find(|clause| !program.written.matching_rules.contains_key(clause));
        if let Some(&plain) = plain {
            let message = "other clauses of this predicate are written with `=>`, and this one is not";
            let hint = "write all of them in the same way; with `=>`, a fact is `Head => true`";
            problems.add(Problem::error("mixed-rules", program.clause(plain).span, message, hint));
        } else if predicate.is_dynamic {
            let message = "a dynamic predicate cannot have rules with `=>` here";
            problems.add(Problem::error("unsupported", span, message, "write its rules with `:-`"));
        }
        let (head, body) = last_clause(terms, (predicate.name, predicate.arity), span);
        added.push((builder.add_clause(id, &body.tree, head, Some(body.tree.term(body.root)), span), body));
    }
    added
}

/// The head and the body of the clause that raises the error.
fn last_clause(terms: &mut Terms, (name, arity): Indicator, span: Span) -> (Term, Body) {
    let mut tree = Tree::default();
    let mut matcher = Matcher::new(terms, &mut tree, span);
    let args: Vec<Term> = (0..arity).map(|_| matcher.variable()).collect();
    let head = if args.is_empty() { name } else { terms.compound(name, &args) };
    let [kind, formal, error, throw] =
        ["matching_rule", "existence_error", "error", "throw"].map(|name| terms.atom(name));
    let parts = [terms.compound(formal, &[kind, head]), tree.new_variable(atom::ANONYMOUS, span)];
    let ball = tree.leaf(terms.compound(error, &parts), span);
    let root = tree.compound(terms, throw, &[ball], span);
    (head, Body { tree, root })
}

struct Matcher<'m> {
    terms: &'m mut Terms,
    tree: &'m mut Tree,
    span: Span,
    /// The names of the variables that the user wrote.
    written: FxHashSet<Term>,
    /// The number in the name of the last new variable.
    count: u32,
    /// The variables that stand for a part of the goal already.
    seen: FxHashSet<Term>,
    /// Each variable that stands for a part of the goal, with the pattern that this part has yet to match.
    pending: VecDeque<(Term, Term)>,
}

impl<'m> Matcher<'m> {
    fn new(terms: &'m mut Terms, tree: &'m mut Tree, span: Span) -> Self {
        let written = tree.names().into_iter().collect();
        Self { terms, tree, span, written, count: 0, seen: FxHashSet::default(), pending: VecDeque::new() }
    }

    fn variable(&mut self) -> Term {
        // The loop ends because the user has written only so many names.
        loop {
            self.count += 1;
            let name = self.terms.atom(&format!("A{}", self.count));
            if !self.written.contains(&name) {
                return self.tree.new_variable(name, self.span);
            }
        }
    }

    /// The pattern with variables as its arguments, all of which occur here for the first time. Unifying a bound
    /// term with it binds nothing in that term.
    fn general(&mut self, pattern: Term) -> Term {
        let (name, args) = self.terms.parts(pattern);
        let mut args = args.to_vec();
        for arg in &mut args {
            if arg.as_var().is_none() || !self.seen.insert(*arg) {
                let part = self.variable();
                self.pending.push_back((part, std::mem::replace(arg, part)));
            }
        }
        if args.is_empty() { pattern } else { self.terms.compound(name, &args) }
    }

    /// As in SWI-Prolog, `Argument = Pattern` at the start of a guard matches too. Returns whether the goal is such
    /// a unification, or `true`.
    fn take_from_guard(&mut self, head: Term, goal: NodeId) -> bool {
        let (atom::EQUALS, &[left, right]) = self.terms.parts(self.tree.term(goal)) else {
            return self.tree.term(goal) == atom::TRUE;
        };
        let is_match = |&(part, pattern): &(Term, Term)| {
            pattern.as_var().is_none() && self.terms.args(head).contains(&part)
        };
        let found = [(left, right), (right, left)].into_iter().find(is_match);
        self.pending.extend(found);
        found.is_some()
    }

    /// The goals that match all pending patterns.
    fn tests(mut self) -> Vec<NodeId> {
        let (mut goals, nonvar, same) = (Vec::new(), self.terms.atom("nonvar"), self.terms.atom("=="));
        // The loop ends because each round replaces a pattern by its arguments.
        while let Some((part, pattern)) = self.pending.pop_front() {
            let part = self.tree.leaf(part, self.span);
            let (test, other) = if pattern.is_ground() || pattern.as_var().is_some() {
                (same, pattern)
            } else {
                goals.push(self.tree.compound(self.terms, nonvar, &[part], self.span));
                (atom::EQUALS, self.general(pattern))
            };
            let other = self.tree.leaf(other, self.span);
            goals.push(self.tree.compound(self.terms, test, &[part, other], self.span));
        }
        goals
    }
}
