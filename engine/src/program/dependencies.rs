//! The dependency graph, and what follows from it.

use rustc_hash::FxHashSet;

use super::{Clause, ClauseId, Condition, Literal, LiteralKind, Predicate, Program};
use crate::builtin::Builtin;
use crate::document::{Dependency, PredicateInfo, Report, Tabled, VERSION};
use crate::graph;
use crate::syntax::Style;
use crate::term::{Term, Terms};

/// The dependencies among the user's predicates. A node is an index in `users`.
pub(super) struct UserGraph {
    /// Indexes in `Program::predicates`, ascending.
    pub users: Vec<usize>,
    /// The caller, the callee, and whether the call is negated.
    pub edges: Vec<(usize, usize, bool)>,
    /// The strongly connected component of each node.
    pub component: Vec<u32>,
}

impl Program {
    /// For each predicate, the predicates that it calls, including helpers.
    fn call_graph(&self) -> Vec<Vec<u32>> {
        let callees = |predicate| {
            self.literals_of(predicate).flat_map(Literal::calls).map(|call| call.predicate.0).collect()
        };
        self.predicates.iter().map(callees).collect()
    }

    /// Works out `tabled`, `finite` and `is_flat`.
    pub(super) fn classify(&mut self, terms: &Terms) {
        let calls = self.call_graph();
        let component = graph::components(&calls);
        let endless = self.may_fail_test(&calls, &|builtin, goal| {
            builtin.is_none_or(Builtin::is_tame) && !builds(terms, goal)
        });
        let building = self.may_fail_test(&calls, &|builtin, goal| match builtin {
            Some(Builtin::Is | Builtin::Arithmetic(_)) => true,
            Some(Builtin::Length | Builtin::Append | Builtin::Library | Builtin::Procedure) => false,
            _ => !builds(terms, goal),
        });
        for (id, predicate) in self.predicates.iter_mut().enumerate() {
            (predicate.finite, predicate.is_flat) = (!endless[id], !building[id]);
            if predicate.is_user()
                && calls[id].iter().any(|&callee| component[callee as usize] == component[id])
            {
                predicate.tabled = Some(Tabled::Cycle);
            }
        }
        self.classify_procedures(terms);
    }

    /// For each predicate, whether it depends on a head or a goal that fails a test, or on a goal that is not logic.
    fn may_fail_test(&self, calls: &[Vec<u32>], test: GoalTest) -> Vec<bool> {
        let passes = |literal: &Literal| {
            !matches!(literal.kind, LiteralKind::Procedural(..) | LiteralKind::Unsupported(_))
                && literal.all_goals(test)
        };
        let fails = |predicate: &Predicate| {
            let head_passes = |&clause: &ClauseId| test(None, self.clause(clause).head);
            !(predicate.facts_only
                || predicate.clauses.iter().all(head_passes) && self.literals_of(predicate).all(passes))
        };
        let mut failing: Vec<bool> = self.predicates.iter().map(fails).collect();
        graph::spread_back(calls, &mut failing);
        failing
    }

    /// The first clause that has a compound argument or computes a value. Comparing numbers is allowed.
    pub fn clause_with_functions(&self, terms: &Terms) -> Option<&Clause> {
        let is_flat = |builtin: Option<Builtin>, goal: Term| {
            let tests = |builtin: Builtin| {
                builtin.is_tame() || matches!(builtin, Builtin::Order(_) | Builtin::Type(_))
            };
            matches!(builtin, Some(Builtin::Arithmetic(_)))
                || builtin.is_none_or(tests) && !terms.args(goal).iter().any(|arg| arg.is_compound())
        };
        self.clause_that_fails(&is_flat)
    }

    /// The first clause in which an atom of the user's predicates has a compound argument.
    pub fn clause_with_compounds(&self, terms: &Terms) -> Option<&Clause> {
        self.clause_that_fails(&|builtin, goal| {
            builtin.is_some() || !terms.args(goal).iter().any(|arg| arg.is_compound())
        })
    }

    fn clause_that_fails(&self, test: GoalTest) -> Option<&Clause> {
        self.written_clauses().find(|clause| {
            !(test(None, clause.head) && self.body(clause).iter().all(|literal| literal.all_goals(test)))
        })
    }

    /// All clauses, except those of the query's helpers.
    pub(super) fn written_clauses(&self) -> impl Iterator<Item = &Clause> {
        let query = self.query.as_ref().map_or(0..0, |query| query.span.start..query.span.end);
        self.clauses.iter().filter(move |clause| !query.contains(&clause.span.start))
    }

    pub(super) fn user_graph(&self) -> UserGraph {
        let users: Vec<usize> =
            (0..self.predicates.len()).filter(|&id| self.predicates[id].is_user()).collect();
        let mut edges = Vec::new();
        for (from, &user) in users.iter().enumerate() {
            let mut seen = FxHashSet::default();
            let mut pending = vec![(user, false)];
            // Helpers form a tree under the predicate, so each is visited once.
            while let Some((id, negated)) = pending.pop() {
                for literal in self.literals_of(&self.predicates[id]) {
                    for callee in literal.callees() {
                        let (callee, negative) = (callee.0 as usize, negated || literal.is_negation());
                        match users.binary_search(&callee) {
                            Ok(to) => {
                                edges.extend(seen.insert((to, negative)).then_some((from, to, negative)))
                            }
                            Err(_) => pending.push((callee, negative)),
                        }
                    }
                }
            }
        }
        let mut successors = vec![Vec::new(); users.len()];
        edges.iter().for_each(|&(from, to, _)| successors[from].push(to as u32));
        UserGraph { users, edges, component: graph::components(&successors) }
    }

    pub fn report(&self, terms: &Terms) -> Report {
        let UserGraph { users, edges, component } = self.user_graph();
        let dependencies: Vec<Dependency> = edges
            .into_iter()
            .map(|(from, to, negative)| Dependency {
                from: from as u32,
                to: to as u32,
                negative,
                cyclic: component[from] == component[to],
            })
            .collect();
        let info = |(&id, &component): (&usize, &u32)| {
            let predicate = &self.predicates[id];
            PredicateInfo {
                name: self.printer(terms, Style::Term).text(predicate.name),
                arity: predicate.arity,
                clauses: predicate.clauses.len() as u32,
                tabled: predicate.tabled,
                component,
                place: predicate.clauses.first().map(|&clause| self.sources.place(self.clause(clause).span)),
            }
        };
        Report {
            version: VERSION,
            query: self.query.is_some().then(|| self.query_text(terms)),
            diagnostics: self.diagnostics.clone(),
            predicates: users.iter().zip(&component).map(info).collect(),
            stratified: !dependencies.iter().any(|edge| edge.negative && edge.cyclic),
            dependencies,
            function_free: self.clause_with_functions(terms).is_none(),
            reads_input: self.reads_input(),
            queries: self.stated_queries.clone(),
            has_grammar: self.grammar.has_rules(),
        }
    }
}

/// Whether an atom can build a larger term, because it has a compound argument with a variable in it.
fn builds(terms: &Terms, atom: Term) -> bool {
    terms.args(atom).iter().any(|arg| arg.is_compound() && !arg.is_ground())
}

/// A test that is given an atom, and the built-in that the atom calls, if there is one.
type GoalTest<'a> = &'a dyn Fn(Option<Builtin>, Term) -> bool;

impl Literal {
    fn all_goals(&self, test: GoalTest) -> bool {
        match &self.kind {
            LiteralKind::Builtin(builtin) => test(Some(*builtin), self.shown),
            LiteralKind::If(choice) => choice.condition.all_goals(test),
            _ => self.calls().all(|call| test(None, call.goal)),
        }
    }
}

impl Condition {
    fn all_goals(&self, test: GoalTest) -> bool {
        match self {
            Self::Test(builtin, goal) => test(Some(*builtin), *goal),
            Self::All(parts) | Self::Any(parts) => parts.iter().all(|part| part.all_goals(test)),
            Self::Not(inner, _) => inner.all_goals(test),
        }
    }
}
