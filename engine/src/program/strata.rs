//! The strata of a program (Apt, Blair and Walker, 1988).

use super::dependencies::UserGraph;
use super::{LiteralKind, PredicateId, Program};
use crate::sorting::sort_by_rank;
use crate::syntax::{Span, Style, shortened};
use crate::term::Terms;

/// Each predicate is in the lowest stratum that it can be in. Its clauses use only predicates of the same or an
/// earlier stratum, and negate only those of an earlier stratum and those that have no clauses.
pub struct Strata {
    /// The stratum of each predicate, counted from 0.
    pub of: Vec<u32>,
    /// The predicates of each stratum that have clauses. There is at least one stratum.
    pub members: Vec<Vec<PredicateId>>,
    /// Whether a clause negates a predicate of the user.
    pub has_negation: bool,
}

/// Why a program has no strata.
pub struct Unstratified {
    /// A clause of a sentence, such as "`p/0` depends on its own negation".
    pub reason: String,
    pub span: Span,
}

impl Program {
    /// The strata of the clauses. The query and the constraints belong to no stratum.
    pub fn strata(&self, terms: &Terms) -> Result<Strata, Unstratified> {
        let mut bodies = self.written_clauses().flat_map(|clause| self.body(clause));
        if let Some(literal) = bodies.find(|literal| matches!(literal.kind, LiteralKind::Undefined)) {
            return Err(Unstratified { reason: "a clause calls `undefined`".into(), span: literal.span });
        }
        let UserGraph { users, mut edges, component } = self.user_graph();
        let id = |user: usize| PredicateId(users[user] as u32);
        let first_clause = |user: usize| self.predicates[users[user]].clauses.first();
        edges.retain(|&(from, ..)| Some(id(from)) != self.constraints);
        // An edge never leads to a component with a higher number, so the level of its target is final.
        sort_by_rank(&mut edges, |&(from, ..)| component[from].into());
        let mut levels = vec![0; users.len()];
        for &(from, to, is_negative) in &edges {
            if is_negative && component[from] == component[to] {
                let reason = format!("`{}` depends on its own negation", self.indicator_text(terms, id(to)));
                let span = first_clause(to).map_or_else(Span::default, |&clause| self.clause(clause).span);
                return Err(Unstratified { reason, span });
            }
            let level = levels[component[to] as usize] + u32::from(is_negative && first_clause(to).is_some());
            levels[component[from] as usize] = level.max(levels[component[from] as usize]);
        }
        let mut of = vec![0; self.predicates.len()];
        let mut members = vec![Vec::new(); levels.iter().max().map_or(1, |&last| last as usize + 1)];
        for user in 0..users.len() {
            let level = levels[component[user] as usize];
            of[users[user]] = level;
            if first_clause(user).is_some() && Some(id(user)) != self.constraints {
                members[level as usize].push(id(user));
            }
        }
        Ok(Strata { of, members, has_negation: edges.iter().any(|&(.., is_negative)| is_negative) })
    }

    /// The name and arity of a predicate, such as `path/2`.
    pub fn indicator_text(&self, terms: &Terms, id: PredicateId) -> String {
        let predicate = self.predicate(id);
        format!("{}/{}", shortened(&self.printer(terms, Style::Term).text(predicate.name)), predicate.arity)
    }
}
