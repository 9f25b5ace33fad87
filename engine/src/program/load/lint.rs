//! Warnings about what is legal but probably not meant.

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::Builder;
use super::problems::MAX_PROBLEMS;
use super::{Body, head, unsupported};
use crate::builtin::Builtin;
use crate::library;
use crate::options::{Evaluation, Options, Rule};
use crate::program::{CONSTRAINT_HINT, Call, Clause, Literal, LiteralKind, Predicate, PredicateId, Program};
use crate::sorting::sort_by_rank;
use crate::syntax::{NodeId, Parser, Problem, Span, Tree, shortened};
use crate::term::{Term, Terms, atom};

/// Only this many undefined predicates get a suggestion, because each suggestion costs a pass over all
/// names.
const MAX_SUGGESTIONS: usize = 50;

const SINGLETON: &str = "singleton-variable";

pub fn singletons(terms: &Terms, tree: &Tree) -> impl Iterator<Item = Problem> {
    let once = tree.variables.iter().filter(|variable| variable.occurrences == 1);
    once.filter(|variable| !terms.text(variable.name).starts_with('_')).map(|variable| {
        let message = format!("the variable `{}` occurs only once", shortened(terms.text(variable.name)));
        let hint = "check its spelling, or write `_` if its value does not matter";
        Problem::warning(SINGLETON, variable.first, message, hint)
    })
}

/// Drops the singleton warnings at these places.
pub fn drop_singletons(warnings: &mut Vec<Problem>, places: &FxHashSet<Span>) {
    if !places.is_empty() {
        warnings.retain(|warning| warning.code != SINGLETON || !places.contains(&warning.span));
    }
}

/// Makes sure that a variable which a repair renames gets only one kind of advice. Its singleton
/// warning is dropped if the negation has a warning of its own, and otherwise offers the same repair.
pub fn agree_on_singletons(program: &Program, floundering: &[Problem], warnings: &mut Vec<Problem>) {
    let has_warning: FxHashSet<Span> = floundering.iter().map(|warning| warning.span).collect();
    let mut renamed = FxHashMap::default();
    for negation in program.negations.iter() {
        let edits = negation.repair.iter().flat_map(|repair| &repair.edits);
        renamed.extend(edits.map(|&(variable, _)| (variable, negation)));
    }
    let reconciled = std::mem::take(warnings).into_iter().filter_map(|warning| {
        match renamed.get(&warning.span).filter(|_| warning.code == SINGLETON) {
            Some(negation) if has_warning.contains(&negation.span) => None,
            Some(negation) => Some(warning.repaired(negation.repair.as_ref())),
            None => Some(warning),
        }
    });
    *warnings = reconciled.collect();
}

/// Warns if the last literal of a rule is ground and starts at the left margin, while the earlier
/// literals do not. Such a literal is probably meant as a fact, and the comma before it as a full stop.
pub fn layout(terms: &Terms, parser: &Parser, body: NodeId) -> Option<Problem> {
    let literals = parser.tree.flatten(terms, body, &[atom::COMMA]);
    let (&last, earlier) = literals.split_last()?;
    let at_margin = |&literal: &NodeId| parser.at_margin(parser.tree.span(literal));
    let before = earlier.last().filter(|_| at_margin(&last) && parser.tree.term(last).is_ground())?;
    (!earlier.iter().any(at_margin)).then(|| {
        Problem::warning(
            "comma-for-full-stop",
            parser.tree.span(*before).after(),
            "after this comma, the next line is read as part of the rule",
            "write a full stop if the rule ends here, or indent the next line",
        )
    })
}

/// Warns of a number in the last sentence that has a space between its digits, and not before a group of three.
pub fn spaced_number(parser: &mut Parser) -> Option<Problem> {
    let message = "these digits are read as one number, although there is a space between them";
    let hint = "put a comma or an operator between two numbers";
    Some(Problem::warning("spaced-number", parser.take_odd_number()?, message, hint))
}

/// Returns the goal directives that are to be run, and a message for each of the others.
pub fn sort_directives(
    builder: &Builder,
    terms: &Terms,
    directives: Vec<Body>,
    evaluation: Evaluation,
) -> (Vec<Body>, Vec<Problem>) {
    let (mut run, mut problems) = (Vec::new(), Vec::new());
    if directives.is_empty() {
        return (run, problems);
    }
    let is_procedural = procedural_predicates(&builder.program);
    for directive in directives {
        let (goal, span) = (directive.tree.term(directive.root), directive.tree.span(directive.root));
        let indicator @ (name, arity) = head::indicator(terms, goal);
        let name = terms.text(name);
        let is_goal = builder.is_own(indicator)
            || head::is_reserved(terms, indicator)
            || library::find(name, arity).is_some();
        let skipped = |hint| Problem::warning("skipped-directive", span, "this directive is skipped", hint);
        if is_constraint(builder, terms, &directive, &is_procedural) {
            let hint =
                "give it a head, as in `violated :- …`, and ask for that head; a query starts with `?-`";
            let message = "this is a constraint of answer-set programming";
            problems.push(Problem::error("asp-constraint", span, message, hint).hint(CONSTRAINT_HINT));
        } else if evaluation == Evaluation::WellFounded {
            problems
                .push(skipped("the evaluation `well-founded` runs no directives; a query starts with `?-`"));
        } else if is_goal || matches!(name, "initialization" | ":") {
            run.push(directive);
        } else {
            problems.push(skipped(
                "it is not a supported declaration, and it does not call a predicate of the program",
            ));
        }
    }
    (run, problems)
}

/// For each predicate, whether it may reach a goal that is not logic.
pub fn procedural_predicates(program: &Program) -> Vec<bool> {
    program.leading_to(|literal| {
        literal.reach.is_some()
            || matches!(literal.kind, LiteralKind::Procedural(..) | LiteralKind::Unsupported(_))
    })
}

/// Whether a directive is a constraint of answer-set programming. A directive that runs a test looks much
/// the same. We take it as a constraint if it reaches nothing procedural, and is more than one name
/// without arguments.
pub fn is_constraint(
    builder: &Builder,
    terms: &Terms,
    Body { tree, root }: &Body,
    is_procedural: &[bool],
) -> bool {
    let goals = tree.flatten(terms, *root, &[atom::COMMA]);
    let mut is_logical = false;
    for &goal in &goals {
        let indicator @ (name, arity) = head::indicator(terms, tree.term(goal));
        if matches!(indicator, (atom::NOT | atom::NOT_WORD | atom::TNOT, 1)) {
            is_logical = true;
        } else if builder.is_own(indicator) {
            if builder.find(indicator).is_some_and(|id| is_procedural[id.0 as usize]) {
                return false;
            }
            is_logical |= goals.len() > 1 || arity > 0;
        } else if Builtin::named(terms.text(name), arity as usize).is_none()
            && !matches!(indicator, (atom::OR | atom::ARROW, 2))
            && (name == atom::CUT || unsupported::named(terms.text(name), arity).is_some())
        {
            return false;
        }
    }
    is_logical
}

/// Warns of each predicate that is called and has no clauses. `unread` holds the names in clauses that
/// could not be read, and those get no warning.
pub fn undefined_predicates(builder: &Builder, terms: &Terms, unread: &FxHashSet<Term>) -> Vec<Problem> {
    let program = &builder.program;
    let is_undefined = |id: PredicateId| {
        let predicate = program.predicate(id);
        predicate.clauses.is_empty()
            && !builder.is_filled_later(predicate)
            && !unread.contains(&predicate.name)
    };
    let calls =
        program.literals.iter().flat_map(|literal| literal.callees().map(|callee| (literal.span, callee)));
    let mut calls: Vec<(Span, PredicateId)> = calls.filter(|&(_, id)| is_undefined(id)).collect();
    sort_by_rank(&mut calls, |(span, _)| span.start.into());
    let mut seen = FxHashSet::default();
    calls.retain(|(_, id)| seen.insert(*id));
    let first_defined = program.predicates.iter().find(|own| builder.is_defined(own));
    let is_asked = |span: Span| {
        program.query.as_ref().is_some_and(|query| (query.span.start..query.span.end).contains(&span.start))
    };
    let warning = |(index, (span, id))| {
        let predicate = program.predicate(id);
        let name = shortened(terms.text(predicate.name));
        let message = format!("`{name}/{}` has no clauses, so it is false", predicate.arity);
        let remedy = "define it, or declare it with `:- dynamic` if it is meant to be empty";
        match (index < MAX_SUGGESTIONS).then(|| nearest(builder, terms, predicate)).flatten() {
            Some(meant) => {
                Problem::warning("undefined-predicate", span, message, format!("did you mean {meant}?"))
                    .hint(remedy)
            }
            None => match first_defined.filter(|_| is_asked(span)) {
                Some(own) => {
                    let example = format!("{}/{}", shortened(terms.text(own.name)), own.arity);
                    let hint = format!("ask about a predicate of the program, such as `{example}`");
                    Problem::warning("undefined-predicate", span, message, hint).hint(remedy)
                }
                None => Problem::warning("undefined-predicate", span, message, remedy),
            },
        }
    };
    calls.into_iter().take(MAX_PROBLEMS).enumerate().map(warning).collect()
}

/// A predicate with the same name and another arity, or with nearly the same name.
fn nearest(builder: &Builder, terms: &Terms, missing: &Predicate) -> Option<String> {
    let wanted = terms.text(missing.name);
    let tolerance = (wanted.chars().count() / 3).min(3);
    let defined = builder.program.predicates.iter().filter(|other| builder.is_defined(other));
    let own = defined.map(|other| (terms.text(other.name), other.arity));
    let mut listed: Vec<_> = library::names().collect();
    listed.sort_unstable();
    // Almost any short name is close to some short name of the library, so those are not suggested.
    listed.retain(|(name, _)| name.len() > 4 || *name == wanted);
    let near = own.chain(listed).filter_map(|(name, arity)| {
        // The distance takes quadratic time, so long names are not compared.
        let is_comparable = name.len() <= 60 && name.len().abs_diff(wanted.len()) <= 2 * tolerance;
        let distance = is_comparable
            .then(|| strsim::osa_distance(name, wanted))
            .filter(|&distance| distance <= tolerance)?;
        Some(((distance, arity.abs_diff(missing.arity)), name, arity))
    });
    near.min_by_key(|candidate| candidate.0).map(|(_, name, arity)| format!("`{name}/{arity}`"))
}

/// Warns of each negation with a shared variable that no earlier positive literal contains.
pub fn floundering(program: &Program, terms: &Terms, options: &Options) -> Vec<Problem> {
    // Ordinary Prolog programs often negate a goal on their arguments, so this check would warn too
    // often. The Prolog machine warns at run time if such an argument really is unbound.
    let is_procedural = || program.query.as_ref().is_some_and(|query| program.may_be_procedural(query));
    if options.evaluation == Evaluation::Prolog || options.evaluation == Evaluation::Auto && is_procedural() {
        return Vec::new();
    }
    let mut check =
        FlounderCheck { program, terms, rule: options.rule, bound: FxHashSet::default(), found: Vec::new() };
    // A constraint is never selected, so it cannot flounder.
    let predicates =
        (0..program.predicates.len() as u32).map(PredicateId).filter(|&id| Some(id) != program.constraints);
    for predicate in predicates.map(|id| program.predicate(id)).filter(|own| own.is_user() && !own.facts_only)
    {
        for &clause in &predicate.clauses {
            // The user cannot name the list of words that a grammar rule is given, and it is bound in any parse.
            let args = terms.args(program.clause(clause).head);
            if let (Some(rule), [.., words, _]) = (program.grammar.rule(clause), args) {
                check.bind(*words);
                check.bound.retain(|&variable| variable >= rule.written_variables);
            }
            check.clause(program.clause(clause));
            check.bound = FxHashSet::default();
        }
    }
    if let Some(query) = &program.query {
        check.helper(query.call);
    }
    check.found
}

/// The state of the check. It recurses into helpers, whose nesting has a limit.
struct FlounderCheck<'c> {
    program: &'c Program,
    terms: &'c Terms,
    rule: Rule,
    /// The variables that occur in the literals that have been passed. They are assumed to be bound.
    bound: FxHashSet<u32>,
    found: Vec<Problem>,
}

impl FlounderCheck<'_> {
    /// Goes through a body in the order of the selection function.
    fn clause(&mut self, clause: &Clause) {
        let mut body: Vec<&Literal> = self.program.body(clause).iter().collect();
        match self.rule {
            Rule::Leftmost => {}
            Rule::Rightmost => body.reverse(),
            Rule::PositiveFirst | Rule::Safe => {
                sort_by_rank(&mut body, |literal| literal.is_negative().into())
            }
        }
        for literal in body {
            match &literal.kind {
                LiteralKind::Not(call, _) => {
                    // The negation is entered only if its shared variables are bound, so inside it they
                    // are.
                    let free = self.bind(call.goal);
                    self.helper(*call);
                    self.unbind(&free);
                    if let Some(&first) = free.first().filter(|_| self.found.len() < MAX_PROBLEMS) {
                        self.warn(literal.span, self.program.names(clause)[first as usize]);
                    }
                }
                LiteralKind::Builtin(
                    Builtin::NotUnify(_) | Builtin::Dif | Builtin::Order(_) | Builtin::Type(_),
                ) => {}
                LiteralKind::Call(call) => {
                    self.helper(*call);
                    self.bind(call.goal);
                }
                _ => _ = self.bind(literal.shown),
            }
        }
    }

    /// Checks each clause of a helper that contains a negation. Every clause starts from the same
    /// bindings.
    fn helper(&mut self, call: Call) {
        let predicate = self.program.predicate(call.predicate);
        for &clause in predicate.clauses.iter().take_while(|_| predicate.negates) {
            let clause = self.program.clause(clause);
            let mut unbound = Vec::new();
            for literal in self.program.body(clause) {
                self.terms.each_var(literal.shown, |number| {
                    unbound.extend((!self.bound.contains(&number)).then_some(number))
                });
            }
            self.clause(clause);
            self.unbind(&unbound);
        }
    }

    /// Marks the variables of a term as bound. Returns those that were not bound before, from left to
    /// right.
    fn bind(&mut self, term: Term) -> Vec<u32> {
        let mut added = Vec::new();
        self.terms.each_var(term, |number| added.extend(self.bound.insert(number).then_some(number)));
        added
    }

    fn unbind(&mut self, variables: &[u32]) {
        for variable in variables {
            self.bound.remove(variable);
        }
    }

    fn warn(&mut self, span: Span, variable: Term) {
        if let repair @ Some(_) = self.program.negations.repair_at(span) {
            let message =
                "this negation flounders when it is selected, because nothing can bind one of its variables";
            return self.found.push(Problem::warning("may-flounder", span, message, "").repaired(repair));
        }
        let name = shortened(self.terms.text(variable));
        let warning = Problem::warning(
            "may-flounder",
            span,
            format!("this negation flounders if `{name}` is still unbound when it is selected"),
            format!("bind `{name}` in an earlier goal, or choose the selection function `safe`"),
        );
        self.found.push(warning.hint("to say \"there is none\", write `_` for the variable"));
    }
}
