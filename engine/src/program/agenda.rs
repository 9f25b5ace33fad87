//! The selection functions. They are local: each one selects a literal within one body.

use super::{Effects, Literal, LiteralKind, Program};
use crate::builtin::{self, Builtin};
use crate::limit::Limit;
use crate::options::Rule;
use crate::term::{Heap, Term, Terms, Value, atom};

/// The literals of a body that are yet to be selected.
#[derive(Clone, Copy, Debug)]
pub struct Agenda {
    /// How many literals the rule has looked at, counted from the end of the body at which the rule starts.
    seen: u32,
    /// A list of the positions of the literals that the rule has looked at but not selected, in ascending order.
    deferred: Term,
}

impl Agenda {
    pub const START: Self = Self { seen: 0, deferred: atom::NIL };

    #[inline]
    pub fn is_done(self, body: &[Literal]) -> bool {
        self.seen as usize == body.len() && self.deferred == atom::NIL
    }

    /// The positions of the literals that are left, in ascending order.
    pub fn remaining(
        self,
        rule: Rule,
        body: &[Literal],
        terms: &Terms,
    ) -> impl DoubleEndedIterator<Item = usize> + use<> {
        let (rule, seen) = (rule_for(body, rule), self.seen as usize);
        let unseen = if rule == Rule::Rightmost { 0..body.len() - seen } else { seen..body.len() };
        self.deferred(terms).into_iter().chain(unseen)
    }

    /// The literals that are left. Returns `None` if the rule has skipped some, since then they do not form one
    /// slice.
    #[inline]
    pub fn rest(self, rule: Rule, body: &[Literal]) -> Option<&[Literal]> {
        let (rule, seen) = (rule_for(body, rule), self.seen as usize);
        (self.deferred == atom::NIL)
            .then(|| if rule == Rule::Rightmost { &body[..body.len() - seen] } else { &body[seen..] })
    }

    fn deferred(self, terms: &Terms) -> Vec<usize> {
        terms.items(self.deferred).0.into_iter().filter_map(Term::as_small).map(|at| at as usize).collect()
    }

    /// Whether a body's literals can be selected in any order. A guard has its meaning only in Prolog's order.
    #[inline(always)]
    pub fn is_free(body: &[Literal]) -> bool {
        !body.first().is_some_and(|first| first.is_guard)
    }

    /// Takes the next literal off an agenda that is not done, and gives its position.
    #[inline(always)]
    pub fn select(
        &mut self,
        rule: Rule,
        program: &Program,
        body: &[Literal],
        heap: &mut Heap,
        frame: u32,
    ) -> Result<usize, Limit> {
        let seen = self.seen as usize;
        let position =
            match rule_for(body, rule) {
                Rule::Leftmost if self.deferred != atom::NIL || is_dif(&body[seen]) => {
                    return self.select_ready(program, body, heap, true, |heap, literal| {
                        Ok(!is_dif(literal) || is_safe(program, heap, literal, frame)?)
                    });
                }
                Rule::Leftmost => seen,
                Rule::Rightmost if self.deferred != atom::NIL => {
                    let last = self.remaining(rule, body, heap.terms).next_back().unwrap_or_default();
                    self.take(last, rule, body, heap);
                    return Ok(last);
                }
                Rule::Rightmost => body.len() - 1 - seen,
                Rule::PositiveFirst => {
                    return self
                        .select_ready(program, body, heap, false, |_, literal| Ok(!literal.is_negative()));
                }
                Rule::Safe => {
                    return self.select_ready(program, body, heap, true, |heap, literal| {
                        is_safe(program, heap, literal, frame)
                    });
                }
            };
        self.seen += 1;
        Ok(position)
    }

    /// Selects the remaining literal at `position`, whichever literal the rule would select. All the other literals
    /// then count as skipped, so that no order is assumed among them.
    #[inline(never)]
    pub fn take(&mut self, position: usize, rule: Rule, body: &[Literal], heap: &mut Heap) {
        let others: Vec<usize> =
            self.remaining(rule, body, heap.terms).filter(|&at| at != position).collect();
        heap.steps += others.len() as u64;
        self.seen = body.len() as u32;
        self.defer(others, heap.terms);
    }

    fn defer(&mut self, positions: Vec<usize>, terms: &mut Terms) {
        let positions: Vec<Term> = positions.into_iter().map(|at| terms.integer(at as i64)).collect();
        self.deferred = terms.list(&positions, atom::NIL);
    }

    /// Selects the leftmost literal that is ready. If none is ready, selects the first literal that is not
    /// negative, or else the first literal.
    #[inline(never)]
    fn select_ready(
        &mut self,
        program: &Program,
        body: &[Literal],
        heap: &mut Heap,
        may_change: bool,
        mut is_ready: impl FnMut(&mut Heap, &Literal) -> Result<bool, Limit>,
    ) -> Result<usize, Limit> {
        let mut deferred = self.deferred(heap.terms);
        heap.steps += deferred.len() as u64;
        let mut next = if may_change { 0 } else { deferred.len() };
        // The loop ends because each round moves on to the next literal of the body.
        let chosen = loop {
            if next == deferred.len() {
                if self.seen as usize == body.len() {
                    break deferred.iter().position(|&at| !body[at].is_negative()).unwrap_or(0);
                }
                deferred.push(self.seen as usize);
                self.seen += 1;
            }
            if is_ready(heap, &body[deferred[next]])? {
                break next;
            }
            next += 1;
        };
        let position = deferred.remove(chosen);
        // In Prolog the inequation would be in force while that literal runs. Here it is not tested until later.
        let passes_inequation = deferred[..chosen].iter().any(|&at| is_dif(&body[at]));
        heap.needs_machine |=
            passes_inequation && program.literal_effects(&body[position]).has_any(Effects::SEES_INEQUATIONS);
        self.defer(deferred, heap.terms);
        Ok(position)
    }
}

#[inline(always)]
fn rule_for(body: &[Literal], rule: Rule) -> Rule {
    if rule != Rule::Leftmost && !Agenda::is_free(body) { Rule::Leftmost } else { rule }
}

#[inline(always)]
fn is_dif(literal: &Literal) -> bool {
    matches!(literal.kind, LiteralKind::Builtin(Builtin::Dif))
}

/// Whether the literal can be selected now without floundering immediately. A disjunction or an if-then-else that
/// contains a negation waits until it is ground.
fn is_safe(program: &Program, heap: &mut Heap, literal: &Literal, frame: u32) -> Result<bool, Limit> {
    if let LiteralKind::Builtin(test @ (Builtin::NotUnify(_) | Builtin::Dif)) = literal.kind {
        let locals = if let Builtin::NotUnify(locals) = test { locals } else { atom::NIL };
        return Ok(builtin::differ(heap, Value::new(literal.shown, frame), locals)?.is_some());
    }
    for call in literal.calls() {
        if (literal.is_negation() || program.predicate(call.predicate).negates)
            && !heap.is_ground(Value::new(call.goal, frame))?
        {
            return Ok(false);
        }
    }
    Ok(true)
}
