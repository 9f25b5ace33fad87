//! From a body as written to flat literals and helper predicates.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::grammar::Grammar;
use super::load::{Body, Loader, classical_negation};
use super::{
    Call, Clause, ClauseId, Condition, IfThenElse, Literal, LiteralKind, PredicateKind, Query, unsupported,
};
use crate::builtin::Builtin;
use crate::syntax::{DoubleQuotes, NodeId, Problem, Span, Tree, mistakes};
use crate::term::{Term, atom};

/// Control constructs are translated by recursion, so their nesting is capped. A chain of commas
/// or of semicolons counts once.
pub(super) const MAX_CONTROL_DEPTH: u32 = 250;

pub(super) fn too_deep(span: Span) -> Problem {
    let message =
        format!("negations, disjunctions and conditions are nested more than {MAX_CONTROL_DEPTH} deep");
    Problem::error("limit-control-depth", span, message, "move the inner part to a predicate of its own")
}

type Lowered<T> = Result<T, Box<Problem>>;

struct Lowering<'l, 'a> {
    loader: &'l mut Loader<'a>,
    tree: Tree,
    /// How often each variable occurs in the whole clause. Those that `phrase` adds are absent.
    totals: FxHashMap<u32, u32>,
    is_query: bool,
    negations: u32,
    depth: u32,
}

impl Loader<'_> {
    pub(super) fn lower_rule(&mut self, id: ClauseId, body: Body) {
        let head = self.program.clause(id).head;
        let lowered = Lowering::run(self, body, Some(head), |lowering, root| lowering.body(root));
        if let Some((body, names)) = lowered {
            let clause = &mut self.program.clauses[id.0 as usize];
            (clause.body, clause.names) = (body, names);
        }
    }

    pub(super) fn lower_query(&mut self, goal: Body) {
        let (shown, span) = (goal.tree.term(goal.root), goal.tree.span(goal.root));
        let names: Vec<Term> = goal.tree.variables.iter().map(|variable| variable.name).collect();
        let lowered = Lowering::run(self, goal, None, |lowering, root| {
            let body = lowering.body(root)?;
            let call = match lowering.loader.program.literals(&body) {
                [Literal { kind: LiteralKind::Call(call), .. }] if call.goal == shown => *call,
                _ => {
                    let (arguments, negates) = ((0..names.len() as u32).collect(), lowering.negations > 0);
                    lowering.helper(
                        PredicateKind::Group { shown },
                        arguments,
                        vec![(body.clone(), span)],
                        negates,
                    )
                }
            };
            Ok((call, body))
        });
        self.program.query = lowered.map(|((call, body), all)| {
            let locals = self.program.names[all.start as usize..all.end as usize].to_vec();
            Query { call, body, shown, names, locals, span }
        });
    }
}

impl<'l, 'a> Lowering<'l, 'a> {
    /// Lowers a body, and gives the names of all its variables, which its helpers share.
    fn run<T>(
        loader: &'l mut Loader<'a>,
        Body { tree, root }: Body,
        head: Option<Term>,
        lower: impl FnOnce(&mut Self, NodeId) -> Lowered<T>,
    ) -> Option<(T, Range<u32>)> {
        let first_helper = loader.program.clauses.len();
        let mut totals = FxHashMap::default();
        for term in head.into_iter().chain([tree.term(root)]) {
            loader.terms.each_var(term, |number| *totals.entry(number).or_default() += 1);
        }
        let mut lowering = Self { loader, tree, totals, is_query: head.is_none(), negations: 0, depth: 0 };
        let result = lower(&mut lowering, root);
        let Self { loader, tree, .. } = lowering;
        let program = &mut loader.program;
        let start = program.names.len() as u32;
        program.names.extend(tree.variables.iter().map(|variable| variable.name));
        let names = start..program.names.len() as u32;
        program.clauses[first_helper..].iter_mut().for_each(|clause| clause.names = names.clone());
        result.map_err(|problem| loader.error(*problem)).ok().map(|result| (result, names))
    }

    fn body(&mut self, node: NodeId) -> Lowered<Range<u32>> {
        self.enter(node)?;
        let mut literals = Vec::new();
        for goal in self.tree.flatten(self.loader.terms, node, &[atom::COMMA]) {
            literals.push(self.literal(goal)?);
        }
        self.depth -= 1;
        let all = &mut self.loader.program.literals;
        let start = all.len() as u32;
        all.extend(literals);
        Ok(start..all.len() as u32)
    }

    fn enter(&mut self, node: NodeId) -> Lowered<()> {
        self.depth += 1;
        if self.depth > MAX_CONTROL_DEPTH { Err(Box::new(too_deep(self.tree.span(node)))) } else { Ok(()) }
    }

    fn literal(&mut self, node: NodeId) -> Lowered<Literal> {
        let span = self.tree.span(node);
        let node = self.loader.unqualified(&self.tree, node);
        let mut shown = self.tree.term(node);
        let kind = match self.tree.parts(self.loader.terms, node) {
            (atom::NOT | atom::NOT_WORD | atom::TNOT, &[negated]) => {
                shown = self.tree.term(negated);
                self.negation(negated)?
            }
            (atom::ARROW, &[condition, then]) => self.if_then_else(condition, then, None)?,
            (atom::OR, &[left, right]) => match self.tree.parts(self.loader.terms, left) {
                (atom::ARROW, &[condition, then]) => self.if_then_else(condition, then, Some(right))?,
                (atom::SOFT_ARROW, [_, _]) => unsupported::soft_cut(),
                _ => self.choice(node, &self.branches(node))?,
            },
            (atom::SOFT_ARROW, [_, _]) => unsupported::soft_cut(),
            (atom::COMMA, [_, _]) => self.choice(node, &[node])?,
            _ => self.simple(node)?,
        };
        Ok(Literal { kind, shown, span })
    }

    /// The branches of a disjunction. An if-then-else takes all that follows it as its else.
    fn branches(&self, mut node: NodeId) -> Vec<NodeId> {
        let mut branches = Vec::new();
        while let (atom::OR, &[left, right]) = self.tree.parts(self.loader.terms, node)
            && !matches!(self.tree.parts(self.loader.terms, left), (atom::ARROW | atom::SOFT_ARROW, [_, _]))
        {
            branches.push(left);
            node = right;
        }
        branches.push(node);
        branches
    }

    fn simple(&mut self, node: NodeId) -> Lowered<LiteralKind> {
        let (goal, span) = (self.tree.term(node), self.tree.span(node));
        let terms = &*self.loader.terms;
        let (name, arity) = (terms.parts(goal).0, terms.args(goal).len());
        if let Some(number) = goal.as_var() {
            let name = terms.text(self.tree.variables[number as usize].name);
            let alone = self.totals.get(&number) == Some(&1);
            return if alone {
                Err(Box::new(mistakes::capitalised(name, span)))
            } else {
                Ok(unsupported::variable_goal())
            };
        }
        let fault = |message, hint| Err(Box::new(Problem::error("bad-literal", span, message, hint)));
        if let Some(predicate) = self.loader.defined(name, arity) {
            return Ok(LiteralKind::Call(Call { predicate, goal }));
        }
        match (name, terms.text(name), self.tree.parts(terms, node).1) {
            _ if !terms.is_callable(goal) || matches!(name, atom::CONS | atom::NIL) => fault(
                "this is data, not a literal",
                "a literal is a name, with or without arguments, as in `p(X)`",
            ),
            (atom::NOT | atom::TNOT, _, [_, _, ..]) => {
                fault("a negation takes one goal", "put a space before the bracket")
            }
            (atom::NECK | atom::GRAMMAR | atom::QUERY, ..) => {
                fault("a clause cannot be a literal", "write it in the program")
            }
            (atom::MINUS, _, [_]) => Err(Box::new(classical_negation(span))),
            (_, "undefined", []) => Ok(LiteralKind::Undefined),
            (_, "call", &[inner]) if terms.is_callable(self.tree.term(inner)) => self.choice(node, &[inner]),
            (_, "phrase", &[grammar, list]) => self.phrase(node, grammar, self.tree.term(list), atom::NIL),
            (_, "phrase", &[grammar, list, rest]) => {
                self.phrase(node, grammar, self.tree.term(list), self.tree.term(rest))
            }
            (_, text, _) => {
                let known = Builtin::named(text, arity)
                    .map(LiteralKind::Builtin)
                    .or_else(|| unsupported::named(text, arity));
                Ok(known.unwrap_or_else(|| {
                    LiteralKind::Call(Call { predicate: self.loader.predicate(name, arity as u32), goal })
                }))
            }
        }
    }

    fn phrase(&mut self, node: NodeId, grammar: NodeId, list: Term, rest: Term) -> Lowered<LiteralKind> {
        let list = DoubleQuotes::Codes.read(self.loader.terms, list);
        let goal = Grammar::new(self.loader.terms, &mut self.tree).part(grammar, list, rest, self.depth)?;
        // The translation repeats the lists' variables, so that counts no longer tell which are local.
        let outer = std::mem::take(&mut self.totals);
        let mut inner = FxHashMap::default();
        self.loader.terms.each_var(self.tree.term(goal), |number| {
            *inner.entry(number).or_insert(u32::from(outer.contains_key(&number))) += 1;
        });
        self.totals = inner;
        let negations = self.negations;
        let body = self.body(goal);
        self.totals = outer;
        let kind = PredicateKind::Choice { shown: self.tree.term(node) };
        let (arguments, span) = (self.variables(node, |_, _| true), self.tree.span(node));
        Ok(LiteralKind::Call(self.helper(kind, arguments, vec![(body?, span)], self.negations > negations)))
    }

    /// The variables of a node that pass a test of their name and of whether they occur elsewhere.
    fn variables(&self, node: NodeId, keep: impl Fn(&str, bool) -> bool) -> Vec<u32> {
        let mut all = Vec::new();
        self.loader.terms.each_var(self.tree.term(node), |number| all.push(number));
        all.sort_unstable();
        let kept = all.chunk_by(u32::eq).filter(|same| {
            let name = self.loader.terms.text(self.tree.variables[same[0] as usize].name);
            keep(name, self.totals.get(&same[0]).is_some_and(|&total| total as usize > same.len()))
        });
        kept.map(|same| same[0]).collect()
    }

    /// The variables through which a node's bindings are seen.
    fn shared(&self, node: NodeId) -> Vec<u32> {
        self.variables(node, |_, elsewhere| elsewhere || self.is_query)
    }

    fn helper(
        &mut self,
        kind: PredicateKind,
        arguments: Vec<u32>,
        bodies: Vec<(Range<u32>, Span)>,
        negates: bool,
    ) -> Call {
        // No text can spell a name with a zero-width space in it but by an escape.
        let name = self.loader.terms.atom(&format!("\u{200B}{}", self.loader.program.predicates.len()));
        let arguments: Vec<Term> = arguments.into_iter().map(Term::var).collect();
        let goal = self.loader.terms.compound(name, &arguments);
        let predicate = self.loader.add_predicate(name, arguments.len() as u32, kind);
        self.loader.program.predicates[predicate.0 as usize].negates = negates;
        for (body, span) in bodies {
            self.loader.add_clause(Clause { predicate, head: goal, body, names: 0..0, span });
        }
        Call { predicate, goal }
    }

    fn group(&mut self, node: NodeId, arguments: Vec<u32>) -> Lowered<Call> {
        let negations = self.negations;
        let body = (self.body(node)?, self.tree.span(node));
        Ok(self.helper(
            PredicateKind::Group { shown: self.tree.term(node) },
            arguments,
            vec![body],
            self.negations > negations,
        ))
    }

    fn choice(&mut self, node: NodeId, branches: &[NodeId]) -> Lowered<LiteralKind> {
        let negations = self.negations;
        let mut bodies = Vec::new();
        for &branch in branches {
            bodies.push((self.body(branch)?, self.tree.span(branch)));
        }
        let kind = PredicateKind::Choice { shown: self.tree.term(node) };
        Ok(LiteralKind::Call(self.helper(kind, self.shared(node), bodies, self.negations > negations)))
    }

    fn negation(&mut self, node: NodeId) -> Lowered<LiteralKind> {
        let needed = self.variables(node, |name, elsewhere| elsewhere || !name.starts_with('_'));
        let none_existential = needed.len() == self.variables(node, |_, _| true).len();
        let negations = self.negations;
        self.negations += 1;
        let body = self.body(node)?;
        let program = &self.loader.program;
        let call = match program.literals(&body) {
            [Literal { kind: LiteralKind::Call(call), .. }]
                if none_existential && program.predicate(call.predicate).is_user() =>
            {
                *call
            }
            _ => {
                let (kind, span) =
                    (PredicateKind::Group { shown: self.tree.term(node) }, self.tree.span(node));
                self.helper(kind, needed, vec![(body.clone(), span)], self.negations > negations + 1)
            }
        };
        Ok(LiteralKind::Not(call, body))
    }

    fn if_then_else(
        &mut self,
        condition: NodeId,
        then: NodeId,
        otherwise: Option<NodeId>,
    ) -> Lowered<LiteralKind> {
        let Some(condition) = self.condition(condition)? else { return Ok(unsupported::general_condition()) };
        let otherwise = otherwise.unwrap_or_else(|| self.tree.leaf(atom::FAIL, self.tree.span(then)));
        let then = self.group(then, self.shared(then))?;
        let otherwise = self.group(otherwise, self.shared(otherwise))?;
        Ok(LiteralKind::If(Box::new(IfThenElse { condition, then, otherwise })))
    }

    /// `None` unless the node is made of built-ins.
    fn condition(&mut self, node: NodeId) -> Lowered<Option<Condition>> {
        self.enter(node)?;
        let goal = self.tree.term(node);
        let condition = match self.tree.parts(self.loader.terms, node) {
            (operator @ (atom::COMMA | atom::OR), [_, _]) => {
                let parts = self.tree.flatten(self.loader.terms, node, &[operator]);
                let parts: Option<Vec<_>> =
                    parts.into_iter().map(|part| self.condition(part)).collect::<Lowered<_>>()?;
                parts.map(if operator == atom::COMMA { Condition::All } else { Condition::Any })
            }
            (atom::NOT | atom::NOT_WORD | atom::TNOT, &[negated]) => {
                self.condition(negated)?.map(Box::new).map(Condition::Not)
            }
            (name, args) => Builtin::named(self.loader.terms.text(name), args.len())
                .filter(|_| self.loader.defined(name, args.len()).is_none())
                .map(|builtin| Condition::Test(builtin, goal)),
        };
        self.depth -= 1;
        Ok(condition)
    }
}
