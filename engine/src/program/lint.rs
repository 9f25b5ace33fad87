//! Warnings about what is legal but probably not meant.

use rustc_hash::FxHashSet;

use super::load::{Body, Loader, MAX_PROBLEMS};
use super::{Call, Clause, Literal, LiteralKind, Predicate, PredicateId, unsupported};
use crate::builtin::Builtin;
use crate::graph;
use crate::options::Rule;
use crate::syntax::{NodeId, Parser, Problem, Span, Tree, shortened};
use crate::term::{Term, atom};

/// Undefined predicates that get a suggestion; each costs a pass over all names.
const MAX_SUGGESTIONS: usize = 50;

impl Loader<'_> {
    pub(super) fn lint_singletons(&mut self, tree: &Tree) {
        for variable in tree.variables.iter().filter(|variable| variable.occurrences == 1) {
            let name = shortened(self.terms.text(variable.name));
            if !name.starts_with('_') {
                self.warn(Problem::warning(
                    "singleton-variable",
                    variable.first,
                    format!("the variable `{name}` occurs only once"),
                    "check its spelling, or write `_` if any value will do",
                ));
            }
        }
    }

    /// A last literal at the margin, after one that is not, looks like a fact of its own.
    pub(super) fn lint_layout(&mut self, parser: &Parser, body: NodeId) {
        let literals = parser.tree.flatten(self.terms, body, &[atom::COMMA]);
        if let [.., before, last] = literals[..]
            && parser.at_margin(parser.tree.span(last))
            && parser.tree.term(last).is_ground()
            && !literals.iter().rev().skip(1).any(|&literal| parser.at_margin(parser.tree.span(literal)))
        {
            self.warn(Problem::warning(
                "comma-for-full-stop",
                parser.tree.span(before).after(),
                "after this comma, the next line is read as part of the rule",
                "write a full stop if the rule ends here, or indent the next line",
            ));
        }
    }

    pub(super) fn lint(&mut self) {
        self.lint_directives();
        let mut found = self.undefined_predicates();
        for predicate in
            self.program.predicates.iter().filter(|predicate| predicate.is_user() && !predicate.facts_only)
        {
            for &clause in &predicate.clauses {
                self.floundering(self.program.clause(clause), &mut FxHashSet::default(), &mut found);
            }
        }
        if let Some(query) = &self.program.query {
            self.floundering_within(query.call, &mut FxHashSet::default(), &mut found);
        }
        found.into_iter().for_each(|problem| self.warn(problem));
    }

    fn lint_directives(&mut self) {
        if self.skipped.is_empty() {
            return;
        }
        let is_unsupported = |literal: &Literal| matches!(literal.kind, LiteralKind::Unsupported(_));
        let program = &self.program;
        let mut drives: Vec<bool> = program
            .predicates
            .iter()
            .map(|predicate| program.literals_of(predicate).any(is_unsupported))
            .collect();
        graph::spread_back(&program.call_graph(), &mut drives);
        for directive in std::mem::take(&mut self.skipped) {
            let span = directive.tree.span(directive.root);
            if self.is_constraint(&directive, &drives) {
                self.error(Problem::error(
                    "asp-constraint",
                    span,
                    "this is a constraint of answer-set programming",
                    "give it a head, as in `violated :- …`, and ask for that; a query starts with `?-`",
                ));
            } else {
                let hint = "directives are not run; a query starts with `?-`";
                self.warn(Problem::warning("skipped-directive", span, "this directive is skipped", hint));
            }
        }
    }

    /// A constraint and a call to a test driver look alike. It is a constraint if it is made of the
    /// program's logic alone, and is more than a bare name.
    fn is_constraint(&self, Body { tree, root }: &Body, drives: &[bool]) -> bool {
        let goals = tree.flatten(self.terms, *root, &[atom::COMMA]);
        let mut logical = false;
        for &goal in &goals {
            let (name, args) = self.terms.parts(tree.term(goal));
            let defined = self.defined(name, args.len());
            if defined.map_or_else(
                || unsupported::named(self.terms.text(name), args.len()).is_some(),
                |id| drives[id.0 as usize],
            ) {
                return false;
            }
            logical |= matches!((name, args), (atom::NOT | atom::NOT_WORD | atom::TNOT, [_]))
                || defined.is_some() && (goals.len() > 1 || !args.is_empty());
        }
        logical
    }

    fn indicator_text(&self, predicate: &Predicate) -> String {
        format!("`{}/{}`", shortened(self.terms.text(predicate.name)), predicate.arity)
    }

    fn undefined_predicates(&self) -> Vec<Problem> {
        let program = &self.program;
        let in_bodies =
            program.literals.iter().flat_map(|literal| literal.calls().map(|call| (call, literal.span)));
        let mut calls: Vec<(Span, PredicateId)> = in_bodies
            .filter(|(call, _)| program.predicate(call.predicate).clauses.is_empty())
            .map(|(call, span)| (span, call.predicate))
            .filter(|(_, id)| {
                !self.dynamic.contains(id) && !self.unread.contains(&program.predicate(*id).name)
            })
            .collect();
        calls.sort_by_key(|(span, _)| span.start);
        let mut seen = FxHashSet::default();
        calls.retain(|(_, id)| seen.insert(*id));
        let warning = |(index, (span, id))| {
            let predicate = program.predicate(id);
            let message = format!("{} has no clauses, so it is false", self.indicator_text(predicate));
            let dynamic = "define it, or declare it with `:- dynamic` if it is meant to be empty";
            match (index < MAX_SUGGESTIONS).then(|| self.nearest(predicate)).flatten() {
                Some(meant) => {
                    Problem::warning("undefined-predicate", span, message, format!("did you mean {meant}?"))
                        .hint(dynamic)
                }
                None => Problem::warning("undefined-predicate", span, message, dynamic),
            }
        };
        calls.into_iter().take(MAX_PROBLEMS).enumerate().map(warning).collect()
    }

    /// A predicate with the same name and another arity, or with nearly the same name.
    fn nearest(&self, missing: &Predicate) -> Option<String> {
        let wanted = self.terms.text(missing.name);
        let tolerance = (wanted.chars().count() / 3).min(3);
        let defined =
            self.program.predicates.iter().filter(|other| other.is_user() && !other.clauses.is_empty());
        let own = defined.map(|other| (self.terms.text(other.name), other.arity));
        let near = own.chain([("member", 2), ("append", 3), ("length", 2), ("between", 3)]).filter_map(
            |(name, arity)| {
                let comparable = name.len() <= 60 && name.len().abs_diff(wanted.len()) <= 2 * tolerance;
                let distance = comparable
                    .then(|| strsim::osa_distance(name, wanted))
                    .filter(|&distance| distance <= tolerance)?;
                Some(((distance, arity.abs_diff(missing.arity)), name, arity))
            },
        );
        near.min_by_key(|candidate| candidate.0).map(|(_, name, arity)| format!("`{name}/{arity}`"))
    }

    /// Warns of negations with a variable that no positive literal is sure to have met. On return
    /// `bound` also holds the variables of the clause's positive literals.
    fn floundering(&self, clause: &Clause, bound: &mut FxHashSet<u32>, found: &mut Vec<Problem>) {
        let mut body: Vec<&Literal> = self.program.body(clause).iter().collect();
        match self.options.rule {
            Rule::Leftmost => {}
            Rule::Rightmost => body.reverse(),
            Rule::PositiveFirst | Rule::Safe => body.sort_by_key(|literal| literal.is_negative()),
        }
        for literal in body {
            let mut free = None;
            match &literal.kind {
                LiteralKind::Not(call, _) => {
                    self.terms.each_var(call.goal, |number| {
                        free = free.or((!bound.contains(&number)).then_some(number))
                    });
                    self.locally(call.goal, bound, |bound| self.floundering_within(*call, bound, found));
                }
                LiteralKind::Builtin(Builtin::NotUnify | Builtin::Order(_) | Builtin::Type(_)) => {}
                LiteralKind::Call(call) => {
                    self.floundering_within(*call, bound, found);
                    self.terms.each_var(call.goal, |number| _ = bound.insert(number));
                }
                _ => self.terms.each_var(literal.shown, |number| _ = bound.insert(number)),
            }
            if let Some(number) = free.filter(|_| found.len() < MAX_PROBLEMS) {
                found.push(self.may_flounder(literal.span, self.program.names(clause)[number as usize]));
            }
        }
    }

    /// Looks into a helper's clauses, each from the same bindings.
    fn floundering_within(&self, call: Call, bound: &mut FxHashSet<u32>, found: &mut Vec<Problem>) {
        let predicate = self.program.predicate(call.predicate);
        for &clause in predicate.clauses.iter().take_while(|_| predicate.negates) {
            let clause = self.program.clause(clause);
            let mut fresh = Vec::new();
            for literal in self.program.body(clause) {
                self.terms.each_var(literal.shown, |number| {
                    fresh.extend((!bound.contains(&number)).then_some(number))
                });
            }
            self.floundering(clause, bound, found);
            fresh.iter().for_each(|number| _ = bound.remove(number));
        }
    }

    /// Runs `inner` with the variables of a term taken as bound.
    fn locally(&self, term: Term, bound: &mut FxHashSet<u32>, inner: impl FnOnce(&mut FxHashSet<u32>)) {
        let mut added = Vec::new();
        self.terms.each_var(term, |number| added.extend(bound.insert(number).then_some(number)));
        inner(bound);
        added.iter().for_each(|number| _ = bound.remove(number));
    }

    fn may_flounder(&self, span: Span, name: Term) -> Problem {
        let name = shortened(self.terms.text(name));
        Problem::warning(
            "may-flounder",
            span,
            format!("this negation flounders if `{name}` is still unbound when it is selected"),
            format!("bind `{name}` in an earlier literal, or choose the rule `safe`"),
        )
        .hint("to say \"there is none\", write `_` for the variable")
    }
}
