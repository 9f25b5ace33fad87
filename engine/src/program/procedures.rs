//! What Prolog's evaluation needs to know of a program.

use super::load::{self, goals};
use super::{ClauseId, Effects, Indicator, Literal, LiteralKind, PredicateId, Program, Query, Reach};
use crate::builtin::RunError;
use crate::graph;
use crate::library::Kind;
use crate::sorting::{rank_of_pair, sort_by_rank};
use crate::syntax::Span;
use crate::term::{Term, Terms};

impl Program {
    /// The program's own predicate of this name.
    pub fn own(&self, indicator: Indicator) -> Option<PredicateId> {
        self.ids.get(&indicator).copied().filter(|&id| self.predicate(id).is_own)
    }

    /// Whether the text defines or calls this predicate.
    pub fn mentions(&self, indicator: Indicator) -> bool {
        self.ids.contains_key(&indicator)
    }

    /// The predicate of the user that has this name, even if it has no clauses.
    pub fn mentioned(&self, indicator: Indicator) -> Option<PredicateId> {
        self.ids.get(&indicator).copied()
    }

    /// Whether the program imports a predicate from a library of SWI-Prolog.
    pub fn imports(&self, indicator: Indicator) -> bool {
        self.imports.has_from_library(indicator)
    }

    /// The error for a predicate that is neither the program's nor the library's, if some Prolog would have it.
    pub fn missing(&self, terms: &Terms, indicator: Indicator) -> Option<Box<RunError>> {
        load::missing(&self.imports, terms, indicator).map(Box::new)
    }

    /// Whether the program declares a table or uses `undefined`, so that an answer can be undefined or incomplete
    /// even if no loop is mended.
    pub fn has_tables(&self) -> bool {
        let is_undefined = |literal: &Literal| matches!(literal.kind, LiteralKind::Undefined);
        self.predicates.iter().any(|predicate| predicate.table.is_some())
            || self.literals.iter().any(is_undefined)
    }

    /// Whether a goal may call the program. It cannot if it has only built-ins and library predicates that call no
    /// goal.
    pub fn calls_program(&self, terms: &Terms, goal: Term) -> bool {
        goals::calls_program(terms, goal, &|indicator| {
            self.own(indicator).is_some() && !self.ban.bars(indicator)
        })
    }

    fn reaches(&self) -> impl Iterator<Item = &Reach> {
        let of_literals = self.literals.iter().filter_map(|literal| literal.reach.as_deref());
        of_literals
            .chain(&self.written.test_reaches)
            .chain(self.directives.iter().map(|directive| &directive.reach))
    }

    pub fn reads_input(&self) -> bool {
        self.reaches().any(|reach| reach.kinds.contains(&Kind::Input))
    }

    pub fn counts_inferences(&self) -> bool {
        self.reaches().any(|reach| reach.kinds.contains(&Kind::Count))
    }

    /// Whether a predicate of the library stands for `call/1` in this program.
    pub fn only_calls(&self, name: &str, arity: u32) -> bool {
        self.ignores_time && (name, arity) == ("time", 1)
    }

    /// For each predicate, the predicates that it may call, including those called through goals that are
    /// arguments.
    pub(super) fn reach_graph(&self) -> Vec<Vec<u32>> {
        let callees =
            |predicate| self.literals_of(predicate).flat_map(Literal::callees).map(|id| id.0).collect();
        self.predicates.iter().map(callees).collect()
    }

    /// For each predicate, whether it may reach a literal that passes a test.
    pub(super) fn leading_to(&self, test: impl Fn(&Literal) -> bool) -> Vec<bool> {
        let mut marked: Vec<bool> =
            self.predicates.iter().map(|own| self.literals_of(own).any(&test)).collect();
        graph::spread_back(&self.reach_graph(), &mut marked);
        marked
    }

    /// Whether the query may reach a procedural construct that is written in the text.
    pub fn may_be_procedural(&self, query: &Query) -> bool {
        self.effects(query.call.predicate).has_any(Effects::PROCEDURAL)
    }

    /// This predicate, together with the program's predicates that it may call and that may also call it.
    pub fn recursive_with(&self, indicator: Indicator) -> Vec<Indicator> {
        let Some(own) = self.own(indicator).map(|id| self.predicate(id)) else { return vec![indicator] };
        let members =
            self.predicates.iter().filter(|other| other.is_user() && other.component == own.component);
        members.map(|member| (member.name, member.arity)).collect()
    }

    /// Whether any of these names occurs in a clause, a directive, a test, the query or the input, as a goal or as data.
    pub fn has_any_name(&self, terms: &Terms, names: &[&str]) -> bool {
        let clauses = self.clauses.iter().flat_map(|clause| [clause.head, clause.text]);
        let goals = self.directives.iter().map(|directive| directive.goal);
        let goals = goals.chain(self.written.units.iter().map(|entry| entry.term));
        let mut pending: Vec<Term> =
            clauses.chain(goals).chain(self.query.iter().map(|query| query.shown)).collect();
        // The loop ends because each round replaces a term by its arguments, which are smaller.
        while let Some((name, args)) = pending.pop().map(|term| terms.parts(term)) {
            if names.contains(&terms.text(name)) {
                return true;
            }
            pending.extend(args);
        }
        names.iter().any(|name| self.input.text.contains(name))
    }

    /// Works out `aggregated`, `effects`, `component`, `may_loop` and `is_closed`, once `finite` is known.
    pub(super) fn classify_procedures(&mut self, terms: &Terms) {
        let calls = self.reach_graph();
        let component = graph::components(&calls);
        self.classify_effects(&calls);
        let mut is_unclosed = self.leading_to(Literal::is_negative);
        let is_undefined = self.leading_to(|literal| matches!(literal.kind, LiteralKind::Undefined));
        for (id, predicate) in self.predicates.iter_mut().enumerate() {
            let is_recursive = calls[id].iter().any(|&callee| component[callee as usize] == component[id]);
            predicate.may_loop =
                predicate.is_user() && (is_recursive || predicate.effects.has_any(Effects::UNKNOWN));
            predicate.component = component[id];
            let modes = (0..).zip(predicate.table.map_or(&[][..], |table| terms.args(table)));
            predicate.aggregated =
                modes.filter(|&(_, &mode)| goals::is_mode(terms, mode)).map(|(at, _)| at).collect();
            let has_modes = !predicate.aggregated.is_empty();
            is_unclosed[id] |= !predicate.finite || is_undefined[id] || predicate.is_dynamic || has_modes;
            is_unclosed[id] |=
                predicate.clauses.is_empty() || predicate.may_loop && predicate.table.is_none();
        }
        graph::spread_back(&calls, &mut is_unclosed);
        self.predicates
            .iter_mut()
            .zip(is_unclosed)
            .for_each(|(predicate, is_unclosed)| predicate.is_closed = !is_unclosed);
    }

    /// The place of a goal in a clause: the span of the goal's own literal, or else of the smallest literal that
    /// contains the goal.
    pub fn span_of(&self, terms: &Terms, id: ClauseId, goal: Term) -> Span {
        let clause = self.clause(id);
        // The literals of a clause's helpers come directly before the literals of the clause itself.
        let is_within =
            |literal: &&Literal| (clause.span.start..clause.span.end).contains(&literal.span.start);
        let literals = self.literals[..clause.body.end as usize].iter().rev().take_while(is_within);
        // The shortest are searched first, because each literal of an else-if chain holds all later ones.
        let mut candidates: Vec<&Literal> = literals
            .filter(|literal| goal != clause.head && terms.size(literal.shown) >= terms.size(goal))
            .collect();
        sort_by_rank(&mut candidates, |literal| {
            rank_of_pair(literal.span.end - literal.span.start, literal.span.start)
        });
        let holder = candidates.into_iter().find(|literal| goals::contains(terms, literal.shown, goal));
        holder.map_or(clause.span, |literal| literal.span)
    }
}
