//! Translates grammar rules to clauses whose predicates have two more arguments.

use super::condition::check_depth;
use super::{Indicator, Loaded, head};
use crate::program::{GrammarRule, Part, Program};
use crate::syntax::{DoubleQuotes, NodeId, Problem, Span, Tree};
use crate::term::{Term, Terms, View, atom};

/// Each arm `Condition -> Then` needs a variable for the list that its condition leaves. The arms after
/// this many share one variable, which is safe because a branch takes only one arm. Otherwise every step
/// through a long chain would save thousands of variables.
const ARMS_WITH_OWN_VARIABLE: usize = 250;

/// The words that a head puts back are no part of the body. A tree shows their goal under this name.
const PUT_BACK: &str = "put_back";

/// What a translation remembers of the text that the user wrote.
#[derive(Default)]
pub struct Notes {
    /// Each goal that was made, with the part that it stands for. A later entry for a goal replaces an earlier one.
    parts: Vec<(Term, Part)>,
    nonterminals: Vec<Indicator>,
    pub has_strings: bool,
}

impl Notes {
    /// Stores all but the parts, which it returns.
    pub fn store(self, program: &mut Program) -> Vec<(Term, Part)> {
        let grammar = &mut program.grammar;
        grammar.nonterminals.extend(self.nonterminals);
        grammar.has_codes |= self.has_strings;
        self.parts
    }
}

/// The clause for a grammar rule.
pub struct Translation {
    pub head: NodeId,
    /// It is `None` if the clause is a fact.
    pub body: Option<NodeId>,
    pub rule: GrammarRule,
    pub notes: Notes,
}

pub struct Grammar<'a> {
    pub notes: Notes,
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

/// Translates a grammar rule.
pub fn rule(terms: &mut Terms, tree: &mut Tree, head: NodeId, body: NodeId) -> Loaded<Translation> {
    let (span, written_variables) = (tree.span(head), tree.variables.len() as u32);
    let written = terms.compound(atom::GRAMMAR, &[tree.term(head), tree.term(body)]);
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
        let (goal, name) = (grammar.part(pushback, last, rest, 0)?, grammar.terms.atom(PUT_BACK));
        let written = grammar.terms.compound(name, &[grammar.tree.term(pushback)]);
        grammar.note(goal, written, Some(rest));
        goals.push(goal);
    }
    let first = grammar.terms.list(&leading.unwrap_or_default(), from);
    Ok(Translation {
        head: grammar.nonterminal(head, first, last)?,
        body: grammar.tree.join(grammar.terms, atom::COMMA, goals),
        rule: GrammarRule { written, written_variables, end: rest },
        notes: grammar.notes,
    })
}

impl<'a> Grammar<'a> {
    pub fn new(terms: &'a mut Terms, tree: &'a mut Tree) -> Self {
        let written = tree.variables.iter().map(|variable| variable.name).collect();
        Self { notes: Notes::default(), terms, tree, next: 0, written, negations: 0 }
    }

    fn note(&mut self, goal: NodeId, written: Term, words: Option<Term>) {
        self.notes.parts.push((self.tree.term(goal), Part { written, words }));
    }

    /// Notes each goal of a conjunction in braces, and the goal inside each of its negations.
    fn note_braces(&mut self, conjunction: NodeId) {
        for goal in self.tree.flatten(self.terms, conjunction, &[atom::COMMA]) {
            let negated = match self.tree.parts(self.terms, goal) {
                (atom::NOT | atom::NOT_WORD | atom::TNOT, &[negated]) => Some(negated),
                // A cut is the same goal in braces and outside them.
                (atom::CUT, []) => continue,
                _ => None,
            };
            for goal in [goal].into_iter().chain(negated) {
                let written = self.terms.compound(atom::CURLY, &[self.tree.term(goal)]);
                self.note(goal, written, None);
            }
        }
    }

    /// The goal that joins the lists around a part which takes no words. It is shown as `[]`.
    fn no_words(&mut self, from: Term, to: Term, span: Span) -> NodeId {
        let goal = self.goal(atom::EQUALS, &[from, to], span);
        self.note(goal, atom::NIL, Some(from));
        goal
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
        self.notes.has_strings |= list != self.tree.term(node);
        match self.terms.items(list) {
            (items, atom::NIL) => Ok(Some(items)),
            (items, _) if items.is_empty() => Ok(None),
            _ => Err(self.bad(
                node,
                "terminals must be in a list that has no variable as its tail",
                "leave out the `|` and its tail",
            )),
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
        let term = self.tree.term(head::unqualified(self.terms, self.tree, node));
        let (name, args) = self.terms.parts(term);
        if !self.terms.is_callable(term) || matches!(name, atom::CONS | atom::NIL) {
            return Err(self.bad(
                node,
                "this is not a nonterminal",
                "write a name, or put terminals in a list: `[a]`",
            ));
        }
        let args = [args, &[from, to]].concat();
        self.notes.nonterminals.extend((name != atom::CALL).then_some((name, args.len() as u32)));
        Ok(self.goal(name, &args, self.tree.span(node)))
    }

    fn sequence(&mut self, parts: &[NodeId], mut from: Term, to: Term, depth: u32) -> Loaded<Vec<NodeId>> {
        let is_plain =
            |grammar: &Self, part| matches!(grammar.tree.parts(grammar.terms, part), (atom::CURLY, [_]));
        let last = parts.iter().rposition(|&part| !is_plain(self, part));
        let mut goals = Vec::new();
        for (index, &part) in parts.iter().enumerate() {
            if let (atom::CURLY, &[goal]) = self.tree.parts(self.terms, part) {
                self.note_braces(goal);
                goals.push(goal);
            } else {
                let next = if Some(index) == last { to } else { self.variable(self.tree.span(part)) };
                goals.push(self.part(part, from, next, depth)?);
                from = next;
            }
        }
        if let (None, Some(&part)) = (last, parts.last()) {
            goals.push(self.no_words(from, to, self.tree.span(part)));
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
        let branches = self.tree.flatten(self.terms, node, &[atom::OR]);
        for &branch in &branches {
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
        // The branches from each one on are a goal of their own, if they are an else branch.
        let mut later: Option<[Term; 2]> = None;
        for (&goal, &branch) in goals.iter().zip(&branches).rev() {
            let own = [self.tree.term(goal), self.tree.term(branch)];
            let joined =
                |later: [Term; 2]| [0, 1].map(|at| self.terms.compound(atom::OR, &[own[at], later[at]]));
            let [goal, written] = *later.insert(later.map_or(own, joined));
            self.notes.parts.push((goal, Part { written, words: Some(from) }));
        }
        Ok(goals)
    }

    /// Translates a part of a grammar body to the goal that it spans the list `from` up to its tail `to`.
    pub fn part(&mut self, node: NodeId, from: Term, to: Term, depth: u32) -> Loaded<NodeId> {
        let goal = self.translated(node, from, to, depth)?;
        self.note(goal, self.tree.term(node), Some(from));
        Ok(goal)
    }

    fn translated(&mut self, node: NodeId, from: Term, to: Term, depth: u32) -> Loaded<NodeId> {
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
                self.note(negation, self.tree.term(node), Some(from));
                (atom::COMMA, vec![negation, self.no_words(from, to, span)])
            }
            (atom::CUT, []) => (atom::COMMA, vec![node, self.no_words(from, to, span)]),
            (term, _) if matches!(self.terms.view(term), View::Var(_)) => {
                let phrase = self.terms.atom("phrase");
                return Ok(self.goal(phrase, &[term, from, to], span));
            }
            _ => return self.nonterminal(node, from, to),
        };
        Ok(self.tree.join(self.terms, operator, goals).unwrap_or(node))
    }
}
