//! Translates grammar rules to clauses whose predicates have two more arguments.

use super::Loaded;
use super::condition::check_depth;
use crate::syntax::{DoubleQuotes, NodeId, Problem, Span, Tree};
use crate::term::{Term, Terms, View, atom};

/// Each arm `Condition -> Then` needs a variable for the list that its condition leaves. The arms after
/// this many share one variable, which is safe because a branch takes only one arm. Otherwise every step
/// through a long chain would save thousands of variables.
const ARMS_WITH_OWN_VARIABLE: usize = 250;

pub struct Grammar<'a> {
    terms: &'a mut Terms,
    tree: &'a mut Tree,
    /// The number in the next new variable's name.
    next: u32,
    /// The names of the variables that the user wrote.
    written: rustc_hash::FxHashSet<Term>,
    /// The number of negations around the part that is being translated. A variable that is made inside a
    /// negation gets a name that starts with `_`, so that it is local.
    negations: u32,
}

/// Translates a grammar rule. Returns the head of the clause, and its body unless the clause is a fact.
pub fn rule(
    terms: &mut Terms,
    tree: &mut Tree,
    head: NodeId,
    body: NodeId,
) -> Loaded<(NodeId, Option<NodeId>)> {
    let span = tree.span(head);
    let (head, pushback) = match tree.parts(terms, head) {
        (atom::COMMA, &[head, pushback]) => (head, Some(pushback)),
        _ => (head, None),
    };
    let mut grammar = Grammar::new(terms, tree);
    let rest = grammar.named("S", span);
    let mut parts = grammar.tree.flatten(grammar.terms, body, &[atom::COMMA]);
    // Terminals at the start of the body go into the head. There the indexes can use them, and a tree
    // needs no step for them.
    let leading = grammar.terminals(parts[0])?;
    if leading.is_some() {
        parts.remove(0);
    }
    let from = if parts.is_empty() { rest } else { grammar.variable(span) };
    let mut goals = grammar.sequence(&parts, from, rest, 0)?;
    let mut last = rest;
    if let Some(pushback) = pushback {
        last = grammar.variable(span);
        goals.push(grammar.part(pushback, last, rest, 0)?);
    }
    let first = grammar.terms.list(&leading.unwrap_or_default(), from);
    Ok((grammar.nonterminal(head, first, last)?, grammar.tree.join(grammar.terms, atom::COMMA, goals)))
}

impl<'a> Grammar<'a> {
    pub fn new(terms: &'a mut Terms, tree: &'a mut Tree) -> Self {
        let written = tree.variables.iter().map(|variable| variable.name).collect();
        Self { terms, tree, next: 0, written, negations: 0 }
    }

    fn named(&mut self, name: &str, span: Span) -> Term {
        match self.terms.atom(name) {
            name if self.written.contains(&name) => self.variable(span),
            name => self.tree.new_variable(name, span),
        }
    }

    fn variable(&mut self, span: Span) -> Term {
        // The loop ends, because the user has written only finitely many names.
        loop {
            let name =
                self.terms.atom(&format!("{}S{}", if self.negations > 0 { "_" } else { "" }, self.next));
            self.next += 1;
            if !self.written.contains(&name) {
                return self.tree.new_variable(name, span);
            }
        }
    }

    /// The terminals of the node, if it is a list or a string.
    fn terminals(&mut self, node: NodeId) -> Loaded<Option<Vec<Term>>> {
        let list = DoubleQuotes::Codes.read(self.terms, self.tree.term(node));
        match self.terms.items(list) {
            (items, atom::NIL) => Ok(Some(items)),
            (items, _) if items.is_empty() => Ok(None),
            _ => Err(self.bad(node, "terminals must be a whole list", "leave out the `|` and its tail")),
        }
    }

    fn bad(&self, node: NodeId, message: &str, hint: &str) -> Box<Problem> {
        Box::new(Problem::error("bad-grammar-rule", self.tree.span(node), message, hint))
    }

    fn goal(&mut self, name: Term, args: &[Term], span: Span) -> NodeId {
        let args: Vec<NodeId> = args.iter().map(|&arg| self.tree.leaf(arg, span)).collect();
        self.tree.compound(self.terms, name, &args, span)
    }

    fn nonterminal(&mut self, node: NodeId, from: Term, to: Term) -> Loaded<NodeId> {
        let term = self.tree.term(node);
        let (name, args) = self.terms.parts(term);
        if !self.terms.is_callable(term) || matches!(name, atom::CONS | atom::NIL) {
            return Err(self.bad(
                node,
                "this is not a nonterminal",
                "write a name, or put terminals in a list: `[a]`",
            ));
        }
        let args = [args, &[from, to]].concat();
        Ok(self.goal(name, &args, self.tree.span(node)))
    }

    fn sequence(&mut self, parts: &[NodeId], mut from: Term, to: Term, depth: u32) -> Loaded<Vec<NodeId>> {
        let is_plain =
            |grammar: &Self, part| matches!(grammar.tree.parts(grammar.terms, part), (atom::CURLY, [_]));
        let last = parts.iter().rposition(|&part| !is_plain(self, part));
        let mut goals = Vec::new();
        for (index, &part) in parts.iter().enumerate() {
            if let (atom::CURLY, &[goal]) = self.tree.parts(self.terms, part) {
                goals.push(goal);
            } else {
                let next = if Some(index) == last { to } else { self.variable(self.tree.span(part)) };
                goals.push(self.part(part, from, next, depth)?);
                from = next;
            }
        }
        if let (None, Some(&part)) = (last, parts.last()) {
            goals.push(self.goal(atom::EQUALS, &[from, to], self.tree.span(part)));
        }
        Ok(goals)
    }

    /// Translates the condition and the then branch of `->`. The condition spans `from` up to `middle`.
    fn arm(
        &mut self,
        [condition, then]: [NodeId; 2],
        [from, middle, to]: [Term; 3],
        depth: u32,
    ) -> Loaded<Vec<NodeId>> {
        Ok(vec![self.part(condition, from, middle, depth + 1)?, self.part(then, middle, to, depth + 1)?])
    }

    /// Translates the branches of a disjunction or of an else-if chain.
    fn branches(&mut self, node: NodeId, from: Term, to: Term, depth: u32) -> Loaded<Vec<NodeId>> {
        let (mut goals, mut shared_middle) = (Vec::new(), None);
        for branch in self.tree.flatten(self.terms, node, &[atom::OR]) {
            goals.push(match self.tree.parts(self.terms, branch) {
                (atom::ARROW, &[condition, then]) if goals.len() >= ARMS_WITH_OWN_VARIABLE => {
                    let span = self.tree.span(branch);
                    let middle = *shared_middle.get_or_insert_with(|| self.variable(span));
                    let parts = self.arm([condition, then], [from, middle, to], depth + 1)?;
                    self.tree.compound(self.terms, atom::ARROW, &parts, span)
                }
                _ => self.part(branch, from, to, depth + 1)?,
            });
        }
        Ok(goals)
    }

    /// Translates a part of a grammar body to the goal that it spans the list `from` up to its tail `to`.
    pub fn part(&mut self, node: NodeId, from: Term, to: Term, depth: u32) -> Loaded<NodeId> {
        let span = self.tree.span(node);
        check_depth(depth, span)?;
        if let Some(items) = self.terminals(node)? {
            let list = self.terms.list(&items, to);
            return Ok(self.goal(atom::EQUALS, &[from, list], span));
        }
        let (operator, goals) = match self.tree.parts(self.terms, node) {
            (atom::COMMA, [_, _]) | (atom::CURLY, [_]) => {
                let parts = self.tree.flatten(self.terms, node, &[atom::COMMA]);
                (atom::COMMA, self.sequence(&parts, from, to, depth + 1)?)
            }
            (atom::OR, [_, _]) => (atom::OR, self.branches(node, from, to, depth)?),
            (atom::ARROW, &[condition, then]) => {
                let middle = self.variable(span);
                (atom::ARROW, self.arm([condition, then], [from, middle, to], depth)?)
            }
            (atom::NOT, &[negated]) => {
                self.negations += 1;
                let any = self.tree.new_variable(atom::ANONYMOUS, span);
                let inner = self.part(negated, from, any, depth + 1)?;
                self.negations -= 1;
                let negation = self.tree.compound(self.terms, atom::NOT, &[inner], span);
                (atom::COMMA, vec![negation, self.goal(atom::EQUALS, &[from, to], span)])
            }
            (atom::CUT, []) => (atom::COMMA, vec![node, self.goal(atom::EQUALS, &[from, to], span)]),
            (term, _) if matches!(self.terms.view(term), View::Var(_)) => {
                let phrase = self.terms.atom("phrase");
                return Ok(self.goal(phrase, &[term, from, to], span));
            }
            _ => return self.nonterminal(node, from, to),
        };
        Ok(self.tree.join(self.terms, operator, goals).unwrap_or(node))
    }
}
