//! Lowers a body: turns the term that was written into a flat list of literals, and helper predicates.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::condition::{self, check_depth};
use super::grammar::Grammar;
use super::imports::Imports;
use super::{Body, Indicator, Loaded, goals, head, locals, unsupported};
use crate::builtin::{Builtin, RunError};
use crate::library;
use crate::limit::LimitName;
use crate::program::{
    Call, ClauseId, Condition, Construct, IfThenElse, Literal, LiteralKind, Owner, Part, PredicateKind, Query,
};
use crate::syntax::{DoubleQuotes, NodeId, Problem, Span, Tree, mistakes, shortened};
use crate::term::{Term, Terms, atom};

/// Lowers the body of a clause, and stores it in the clause.
pub fn rule(
    terms: &mut Terms,
    builder: &mut Builder,
    imports: &mut Imports,
    id: ClauseId,
    body: Body,
) -> Loaded<()> {
    let root = body.root;
    locals::find(terms, builder, imports, Some(id), &body);
    let mut lowering = Lowering::new(terms, builder, imports, body, Some(id));
    let literals = lowering.body(root);
    let names = lowering.finish();
    let literals = literals?;
    let body = &mut builder.program.literals[literals.start as usize..literals.end as usize];
    let is_test = |literal: &Literal| {
        matches!(literal.kind, LiteralKind::Builtin(builtin) if builtin != Builtin::Dif)
            && literal.reach.is_none()
    };
    if let Some(cut) =
        body.iter().position(|literal| !is_test(literal)).filter(|&at| body[at].shown == atom::CUT)
    {
        body[..=cut].iter_mut().for_each(|literal| literal.is_guard = true);
    }
    builder.set_body(id, literals, names);
    Ok(())
}

/// Lowers the query, and stores it in the program.
pub fn query(terms: &mut Terms, builder: &mut Builder, imports: &mut Imports, goal: Body) -> Loaded<()> {
    let (root, shown, span) = (goal.root, goal.tree.term(goal.root), goal.tree.span(goal.root));
    let names = goal.tree.names();
    locals::find(terms, builder, imports, None, &goal);
    let mut lowering = Lowering::new(terms, builder, imports, goal, None);
    let body = match lowering.builder.opacity.is_query_opaque {
        true => {
            let whole = lowering.literal_of(procedural("the goal"), shown, span);
            Ok(lowering.builder.add_literals(vec![whole]))
        }
        false => lowering.body(root),
    };
    let lowered = body.map(|body| match lowering.builder.program.literals(&body) {
        [Literal { kind: LiteralKind::Call(call), .. }] if call.goal == shown => (*call, body),
        _ => {
            let (variables, negates) = ((0..names.len() as u32).collect(), lowering.negations > 0);
            (
                lowering.helper(
                    PredicateKind::Group { shown },
                    variables,
                    vec![(body.clone(), span)],
                    negates,
                ),
                body,
            )
        }
    });
    let all_names = lowering.finish();
    let (call, body) = lowered?;
    let locals = builder.program.names[all_names.start as usize..all_names.end as usize].to_vec();
    builder.program.query = Some(Query { call, body, shown, names, locals, span });
    Ok(())
}

/// A procedural literal. `construct` names it in the error that the well-founded evaluation reports.
fn procedural(construct: &str) -> LiteralKind {
    LiteralKind::Procedural(Construct::Other, Box::new(RunError::procedural(construct)))
}

/// Each else branch of a chain is a helper, which takes the variables that all later branches share with
/// the rest of the clause. That can be quadratic in the length of the text, so the sum has a limit.
const MAX_CHAIN_ARGUMENTS: usize = 1 << 24;

/// One `Condition -> Then` of a chain of if-then-elses.
struct Arm {
    /// The if-then-else that starts with this arm.
    node: NodeId,
    /// The nodes of the condition and of the then branch.
    parts: [NodeId; 2],
    condition: Condition,
    then: Call,
    /// The number of negations that were lowered before this arm.
    negations: u32,
}

/// The variables of the end of a chain. It grows by one arm at a time, so that no arm is walked twice.
#[derive(Default)]
struct Tail {
    occurrences: FxHashMap<u32, u32>,
    /// What [`Lowering::shared`] would return for the end of the chain.
    shared: BTreeSet<u32>,
}

impl Tail {
    fn add(&mut self, lowering: &Lowering, node: NodeId) {
        lowering.terms.each_var(lowering.tree.term(node), |number| {
            let count = self.occurrences.entry(number).or_default();
            *count += 1;
            if lowering.is_query || lowering.totals.get(&number).is_some_and(|total| total > count) {
                self.shared.insert(number);
            } else {
                self.shared.remove(&number);
            }
        });
    }
}

/// The state while one clause's body, or the query, is lowered. The methods recurse, and `depth` is
/// checked against a limit.
struct Lowering<'l> {
    terms: &'l mut Terms,
    builder: &'l mut Builder,
    imports: &'l mut Imports,
    tree: Tree,
    /// How often each variable occurs in the whole clause. The variables that `phrase` adds are not
    /// counted.
    totals: FxHashMap<u32, u32>,
    /// The number of variables that the clause had before `phrase` added any.
    written_variables: u32,
    is_query: bool,
    owner: Owner,
    /// The parts of the grammar bodies that `phrase` is given, by their goals.
    phrase_parts: FxHashMap<Term, Part>,
    /// The index in `Program::clauses` of the first helper clause that this lowering adds.
    first_helper: usize,
    /// The number of negations that have been lowered so far.
    negations: u32,
    depth: u32,
}

impl<'l> Lowering<'l> {
    fn new(
        terms: &'l mut Terms,
        builder: &'l mut Builder,
        imports: &'l mut Imports,
        body: Body,
        owner: Owner,
    ) -> Self {
        let (mut totals, head) =
            (FxHashMap::default(), owner.map(|clause| builder.program.clause(clause).head));
        for term in head.into_iter().chain([body.tree.term(body.root)]) {
            terms.each_var(term, |number| *totals.entry(number).or_default() += 1);
        }
        let (first_helper, is_query) = (builder.program.clauses.len(), head.is_none());
        Self {
            terms,
            builder,
            imports,
            written_variables: body.tree.variables.len() as u32,
            tree: body.tree,
            totals,
            is_query,
            owner,
            phrase_parts: FxHashMap::default(),
            first_helper,
            negations: 0,
            depth: 0,
        }
    }

    /// Stores the names of all variables, and gives them to the helpers' clauses. This must be done after
    /// an error too, because the helpers that were made before the error stay in the program.
    fn finish(self) -> Range<u32> {
        let names = self.builder.add_names(&self.tree);
        self.builder.share_names(self.first_helper, &names);
        names
    }

    fn body(&mut self, node: NodeId) -> Loaded<Range<u32>> {
        self.depth += 1;
        check_depth(self.depth, self.tree.span(node))?;
        let mut literals = Vec::new();
        for goal in self.tree.flatten(self.terms, node, &[atom::COMMA]) {
            literals.push(self.literal(goal)?);
        }
        self.depth -= 1;
        Ok(self.builder.add_literals(literals))
    }

    fn literal(&mut self, node: NodeId) -> Loaded<Literal> {
        let span = self.tree.span(node);
        let node = head::unqualified(self.terms, &self.tree, node);
        let mut shown = self.tree.term(node);
        let kind = match self.tree.parts(self.terms, node) {
            (atom::NOT | atom::NOT_WORD | atom::TNOT, &[negated]) if self.has_cut(negated) => {
                procedural("the cut `!`")
            }
            (atom::NOT | atom::NOT_WORD | atom::TNOT, &[negated]) => {
                shown = self.tree.term(negated);
                self.negation(negated, span)?
            }
            _ if self.arm(node).is_some() => self.if_then_else(node)?,
            (atom::OR, &[left, _]) => match self.tree.parts(self.terms, left) {
                (atom::SOFT_ARROW, [_, _]) => procedural("the soft cut `*->`"),
                _ => self.choice(node, &self.branches(node))?,
            },
            (atom::SOFT_ARROW, [_, _]) => procedural("the soft cut `*->`"),
            (atom::COMMA, [_, _]) => self.choice(node, &[node])?,
            _ => match self.simple(node)? {
                LiteralKind::Builtin(Builtin::NotUnify(_)) => {
                    let locals = condition::locals(self.terms, &self.builder.program.negations, span);
                    LiteralKind::Builtin(Builtin::NotUnify(locals))
                }
                other => other,
            },
        };
        Ok(self.literal_of(kind, shown, span))
    }

    fn has_cut(&self, node: NodeId) -> bool {
        goals::has_cut(self.terms, self.tree.term(node))
    }

    fn literal_of(&mut self, mut kind: LiteralKind, shown: Term, span: Span) -> Literal {
        let is_open = match &mut kind {
            LiteralKind::Procedural(construct, _) => {
                if goals::has_cut(self.terms, shown)
                    && !(self.is_query && self.builder.opacity.is_query_opaque)
                {
                    *construct = Construct::Cut;
                }
                true
            }
            LiteralKind::Builtin(Builtin::Library) => {
                goals::calls_program(self.terms, shown, &|own| self.builder.is_own(own))
            }
            _ => false,
        };
        let reach =
            is_open.then(|| Box::new(goals::reach(self.terms, self.builder, self.imports, shown, true)));
        if let Some(part) = self.grammar_part(shown) {
            self.builder.program.grammar.of_literal.insert((span, shown), part);
        }
        let may_wait = matches!(kind, LiteralKind::Builtin(Builtin::Library))
            && goals::may_wait(self.terms, shown, &|own| self.builder.is_own(own));
        Literal { kind, shown, span, is_guard: false, reach, may_wait }
    }

    /// The part of a grammar body that a goal was made from.
    fn grammar_part(&self, goal: Term) -> Option<Part> {
        let of_rule = || self.builder.program.grammar.part_of_goal(self.owner?, goal);
        self.phrase_parts.get(&goal).copied().or_else(of_rule)
    }

    /// The branches of a disjunction. An if-then-else is the last branch, because all that follows it is
    /// its else branch.
    fn branches(&self, mut node: NodeId) -> Vec<NodeId> {
        let mut branches = Vec::new();
        // The loop ends, because each round moves to a child of the node.
        while let (atom::OR, &[left, right]) = self.tree.parts(self.terms, node)
            && !matches!(self.tree.parts(self.terms, left), (atom::ARROW | atom::SOFT_ARROW, [_, _]))
        {
            branches.push(left);
            node = right;
        }
        branches.push(node);
        branches
    }

    fn simple(&mut self, node: NodeId) -> Loaded<LiteralKind> {
        let (goal, span) = (self.tree.term(node), self.tree.span(node));
        let terms = &*self.terms;
        let indicator @ (name, _) = head::indicator(terms, goal);
        if let Some(number) = goal.as_var() {
            let name = terms.text(self.tree.variables[number as usize].name);
            let alone = self.totals.get(&number) == Some(&1);
            return if alone {
                Err(Box::new(mistakes::capitalised(name, span)))
            } else {
                Ok(LiteralKind::Builtin(Builtin::Library))
            };
        }
        let fault = |message, hint| Err(Box::new(Problem::error("bad-literal", span, message, hint)));
        if self.builder.is_own(indicator) {
            return Ok(self.own(indicator, goal));
        }
        match (name, terms.text(name), self.tree.parts(terms, node).1) {
            _ if !terms.is_callable(goal) || matches!(name, atom::CONS | atom::NIL) => fault(
                "this is data, and cannot be used as a goal",
                "a goal is a name, with or without arguments, as in `p(X)`",
            ),
            (atom::NOT | atom::TNOT, _, [_, _, ..]) => {
                fault("a negation takes one goal", "put a space before the bracket")
            }
            (atom::NECK | atom::GRAMMAR | atom::QUERY, ..) => {
                fault("a clause cannot be used as a goal", "write it as a separate clause of the program")
            }
            (atom::MINUS, _, [_]) => Err(Box::new(mistakes::classical_negation(span))),
            (_, "undefined", []) => Ok(LiteralKind::Undefined),
            (atom::CUT, _, []) => Ok(procedural("the cut `!`")),
            (_, "call", &[inner]) if self.has_cut(inner) => Ok(procedural("the cut `!`")),
            (_, "call" | "phrase", &[inner, ..]) if self.tree.term(inner).as_var().is_some() => {
                Ok(self.foreign(indicator, goal))
            }
            (_, "call", &[inner]) if terms.is_callable(self.tree.term(inner)) => self.choice(node, &[inner]),
            (_, "phrase", &[grammar, list]) => self.phrase(node, grammar, self.tree.term(list), atom::NIL),
            (_, "phrase", &[grammar, list, rest]) => {
                self.phrase(node, grammar, self.tree.term(list), self.tree.term(rest))
            }
            (_, "=>", [_, _]) => Err(Box::new(mistakes::arrow_for_comparison(span))),
            _ => Ok(self.foreign(indicator, goal)),
        }
    }

    fn own(&mut self, indicator @ (name, arity): Indicator, goal: Term) -> LiteralKind {
        if let Some(error) = self.builder.program.ban.error(self.terms, indicator) {
            return LiteralKind::Unsupported(error);
        }
        let predicate = self.builder.predicate(indicator);
        let has_modes = self
            .builder
            .program
            .predicate(predicate)
            .table
            .is_some_and(|table| goals::has_modes(self.terms, table));
        if has_modes || self.builder.opacity.predicates.contains(&indicator) {
            return procedural(&format!(
                "`{}/{arity}`, whose table has modes,",
                shortened(self.terms.text(name))
            ));
        }
        LiteralKind::Call(Call { predicate, goal })
    }

    /// A call to a predicate that the program neither defines nor declares.
    fn foreign(&mut self, indicator @ (name, arity): Indicator, goal: Term) -> LiteralKind {
        let name = self.terms.text(name);
        if let Some(builtin) = Builtin::named(name, arity as usize) {
            return LiteralKind::Builtin(builtin);
        }
        match library::find_for(name, arity, self.imports.has_from_library(indicator)) {
            Some(listed) if listed.is_procedural() && !self.builder.program.only_calls(name, arity) => {
                procedural(&format!("`{name}/{arity}`"))
            }
            Some(_) => LiteralKind::Builtin(Builtin::Library),
            None => match unsupported::missing(self.imports, self.terms, indicator) {
                Some(error) => {
                    self.imports.note_missing(indicator);
                    LiteralKind::Unsupported(Box::new(error))
                }
                None => LiteralKind::Call(Call { predicate: self.builder.predicate(indicator), goal }),
            },
        }
    }

    fn phrase(&mut self, node: NodeId, body: NodeId, words: Term, rest: Term) -> Loaded<LiteralKind> {
        let list = DoubleQuotes::Codes.read(self.terms, words);
        let mut grammar = Grammar::new(self.terms, &mut self.tree);
        let goal = grammar.part(body, list, rest, self.depth)?;
        grammar.notes.has_strings |= list != words;
        self.phrase_parts.extend(grammar.notes.store(&mut self.builder.program));
        // The translation adds variables, and repeats those of the lists. So the occurrences are counted
        // again in the translation, with one more for each variable that the clause has too.
        let outer = std::mem::take(&mut self.totals);
        let mut inner = FxHashMap::default();
        self.terms.each_var(self.tree.term(goal), |number| {
            *inner.entry(number).or_insert(u32::from(outer.contains_key(&number))) += 1;
        });
        self.totals = inner;
        if self.has_cut(goal) {
            self.totals = outer;
            return Ok(procedural("the cut `!`"));
        }
        let negations = self.negations;
        let body = self.body(goal);
        self.totals = outer;
        let kind = PredicateKind::Choice { shown: self.tree.term(node) };
        let (arguments, span) = (self.variables(node, |_, _| true), self.tree.span(node));
        Ok(LiteralKind::Call(self.helper(kind, arguments, vec![(body?, span)], self.negations > negations)))
    }

    /// The variables of a node for which `keep` is true, ascending. `keep` gets the variable's number,
    /// and whether the variable also occurs outside the node.
    fn variables(&self, node: NodeId, keep: impl Fn(u32, bool) -> bool) -> Vec<u32> {
        let mut all = Vec::new();
        self.terms.each_var(self.tree.term(node), |number| all.push(number));
        all.sort_unstable();
        let kept = all.chunk_by(u32::eq).filter(|same| {
            keep(same[0], self.totals.get(&same[0]).is_some_and(|&total| total as usize > same.len()))
        });
        kept.map(|same| same[0]).collect()
    }

    /// The variables that a helper for this node needs as arguments: those that also occur outside the
    /// node. In the query that is every variable, because the answers show them all.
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
        self.builder.add_helper(self.terms, kind, &arguments, bodies, negates)
    }

    fn group(&mut self, node: NodeId, arguments: Vec<u32>) -> Loaded<Call> {
        let negations = self.negations;
        let body = (self.body(node)?, self.tree.span(node));
        Ok(self.helper(
            PredicateKind::Group { shown: self.tree.term(node) },
            arguments,
            vec![body],
            self.negations > negations,
        ))
    }

    fn choice(&mut self, node: NodeId, branches: &[NodeId]) -> Loaded<LiteralKind> {
        let negations = self.negations;
        let mut bodies = Vec::new();
        for &branch in branches {
            bodies.push((self.body(branch)?, self.tree.span(branch)));
        }
        let kind = PredicateKind::Choice { shown: self.tree.term(node) };
        Ok(LiteralKind::Call(self.helper(kind, self.shared(node), bodies, self.negations > negations)))
    }

    /// `span` includes the sign of negation, and `node` is what follows the sign.
    fn negation(&mut self, node: NodeId, span: Span) -> Loaded<LiteralKind> {
        let locals = self.builder.program.negations.at(span).map_or(&[][..], |negation| &negation.locals);
        let needed = self.variables(node, |number, elsewhere| match number < self.written_variables {
            true => locals.binary_search(&number).is_err(),
            false => elsewhere,
        });
        let has_no_locals = needed.len() == self.variables(node, |_, _| true).len();
        let negations = self.negations;
        self.negations += 1;
        let body = self.body(node)?;
        let program = &self.builder.program;
        let call = match program.literals(&body) {
            [Literal { kind: LiteralKind::Call(call), .. }]
                if has_no_locals && program.predicate(call.predicate).is_user() =>
            {
                *call
            }
            _ => {
                let (kind, span) =
                    (PredicateKind::Group { shown: self.tree.term(node) }, self.tree.span(node));
                let call =
                    self.helper(kind, needed, vec![(body.clone(), span)], self.negations > negations + 1);
                let part = self.grammar_part(self.tree.term(node)).map(|part| (call.predicate, part));
                self.builder.program.grammar.of_helper.extend(part);
                call
            }
        };
        Ok(LiteralKind::Not(call, body))
    }

    /// The condition, the then branch and the else branch, if the node is an if-then-else.
    fn arm(&self, node: NodeId) -> Option<(NodeId, NodeId, Option<NodeId>)> {
        let (arrow, otherwise) = match self.tree.parts(self.terms, node) {
            (atom::OR, &[left, right]) => (left, Some(right)),
            _ => (node, None),
        };
        let (atom::ARROW, &[condition, then]) = self.tree.parts(self.terms, arrow) else { return None };
        Some((condition, then, otherwise))
    }

    /// Lowers an if-then-else, together with the chain of those that stand in its else branch. A chain
    /// can be long, so one loop goes down it, and a second builds the literals on the way back.
    fn if_then_else(&mut self, whole: NodeId) -> Loaded<LiteralKind> {
        let (mut arms, mut rest) = (Vec::new(), whole);
        while let Some((test, then, otherwise)) = self.arm(rest) {
            let Some(condition) = self.condition(test)? else { break };
            let (node, negations) = (rest, self.negations);
            rest = otherwise.unwrap_or_else(|| self.tree.leaf(atom::FAIL, self.tree.span(then)));
            let call = self.group(then, self.shared(then))?;
            arms.push(Arm { node, parts: [test, then], condition, then: call, negations });
        }
        if arms.is_empty() {
            return Ok(procedural("an if-then-else `->` whose condition calls the program"));
        }
        let mut otherwise = self.group(rest, self.shared(rest))?;
        let (mut tail, mut arguments) = (Tail::default(), 0);
        tail.add(self, rest);
        // The loop ends at the first arm, which is the last to be taken.
        loop {
            let Arm { node, parts, condition, then, negations } = arms.pop().expect("the first arm is left");
            let kind = LiteralKind::If(Box::new(IfThenElse { condition, then, otherwise }));
            if arms.is_empty() {
                return Ok(kind);
            }
            let (shown, span) = (self.tree.term(node), self.tree.span(node));
            parts.into_iter().for_each(|part| tail.add(self, part));
            arguments += tail.shared.len();
            if arguments > MAX_CHAIN_ARGUMENTS {
                let message = "this chain of conditions is too long for the number of its variables";
                let hint = "move its later branches to a predicate of their own";
                let code = LimitName::ControlDepth.code();
                return Err(Box::new(Problem::error(code, self.tree.span(whole), message, hint)));
            }
            let literal = self.literal_of(kind, shown, span);
            let (body, shared) =
                (self.builder.add_literals(vec![literal]), Vec::from_iter(tail.shared.iter().copied()));
            otherwise = self.helper(
                PredicateKind::Group { shown },
                shared,
                vec![(body, span)],
                self.negations > negations,
            );
        }
    }

    /// Translates the condition of an if-then-else. Returns `None` unless it is made of built-ins.
    fn condition(&mut self, node: NodeId) -> Loaded<Option<Condition>> {
        let negations = &self.builder.program.negations;
        condition::translate(self.terms, &self.tree, negations, node, self.depth, &mut |terms, node| {
            let goal = self.tree.term(node);
            // A forbidden test stays a test. The Prolog machine runs it, and reports the call.
            let ban = &self.builder.program.ban;
            let test = goals::test(terms, goal, &|own| self.builder.is_own(own) && !ban.bars(own))?;
            let is_barred = ban.bars(head::indicator(terms, goal));
            Some(Condition::Test(if is_barred { Builtin::Library } else { test }, goal))
        })
    }
}
