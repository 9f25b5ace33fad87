//! Finds the [negations](crate::program::Negations) of a body, and decides which variables are local.
//!
//! A variable that occurs only inside a negation is local to it, with one exception. The paper defines
//! the negation of one atom of the program, and there only a variable that starts with `_` is local.
//! The exception does not apply inside another negation, which the paper does not define.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::builder::Builder;
use super::condition::MAX_CONTROL_DEPTH;
use super::imports::Imports;
use super::{Body, goals, head, unsupported};
use crate::library;
use crate::program::{Negation, Owner};
use crate::syntax::{NodeId, Repair, Span, Tree, shortened};
use crate::term::{Term, Terms, atom};

const NOT_UNIFY: &str = "\\=";

/// Adds the negations of a clause's body, or of the query, to the program.
pub fn find(terms: &mut Terms, builder: &mut Builder, imports: &Imports, owner: Owner, body: &Body) {
    let head = owner.map(|clause| builder.program.clause(clause).head);
    let (totals, names) = Default::default();
    Finder { terms, builder, imports, owner, head, tree: &body.tree, root: body.root, totals, names }.run();
}

/// The position of a goal in its body.
#[derive(Clone, Copy, Default)]
struct Context {
    is_negated: bool,
    /// The goal is in a condition that is made of built-ins. Such a condition is decided as Prolog
    /// decides it, so `\+` does not flounder there.
    is_in_test: bool,
    /// The goal is part of a grammar body that is written as the argument of `phrase`.
    is_grammar: bool,
    /// The number of negations and conditions around the goal.
    depth: u32,
}

impl Context {
    /// The number of arguments that the goal gets when it is called.
    fn extra_arguments(self) -> u32 {
        if self.is_grammar { 2 } else { 0 }
    }
}

/// The arguments of a goal that are goals too, each by its position.
type Parts = SmallVec<[(usize, Context); 2]>;

enum Task {
    /// The span includes any `module:` in front of the goal, as the span of its literal does.
    Visit(NodeId, Span, Context),
    /// Builds the marked form of a goal from the marked forms of its parts.
    Mark(NodeId, Span, Context, Parts),
}

struct Finder<'f> {
    terms: &'f mut Terms,
    builder: &'f mut Builder,
    imports: &'f Imports,
    owner: Owner,
    head: Option<Term>,
    tree: &'f Tree,
    root: NodeId,
    /// How often each variable occurs in the whole clause.
    totals: OnceCell<FxHashMap<u32, usize>>,
    /// The names of the clause's variables, and the names that repairs have chosen.
    names: Option<FxHashSet<String>>,
}

impl Finder<'_> {
    fn run(&mut self) {
        let tree = self.tree;
        let mut tasks = vec![Task::Visit(self.root, tree.span(self.root), Context::default())];
        // The marked forms of the goals that are finished, while their parent is not.
        let mut finished: Vec<Term> = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(node, span, context) => {
                    let (parts, (name, args)) = (self.parts(node, context), tree.parts(self.terms, node));
                    tasks.push(Task::Mark(node, span, context, parts.clone()));
                    tasks.extend(parts.iter().rev().map(|&(at, context)| {
                        let span = if name == atom::COLON { span } else { tree.span(args[at]) };
                        Task::Visit(args[at], span, context)
                    }));
                }
                Task::Mark(node, span, context, parts) => {
                    let (goal, first) = (tree.term(node), finished.len() - parts.len());
                    let rebuilt = self.with_parts(goal, &parts, &finished[first..]);
                    let marked = self.mark(node, span, context, rebuilt);
                    if marked != goal && !context.is_grammar && !context.is_in_test {
                        self.builder.program.negations.set_marked(self.owner, goal, marked);
                    }
                    finished.truncate(first);
                    finished.push(marked);
                }
            }
        }
    }

    /// The parts of the control constructs that `lower` takes apart, and of `*->`.
    fn parts(&self, node: NodeId, context: Context) -> Parts {
        // Looking at a negation or a condition costs its size. Only the Prolog machine runs goals
        // that are nested deeper than this, and it runs their negations as Prolog does.
        if context.depth > MAX_CONTROL_DEPTH {
            return Parts::new();
        }
        let (name, args) = self.tree.parts(self.terms, node);
        let deeper = Context { depth: context.depth + 1, ..context };
        let is_library = || !context.is_grammar && !self.builder.is_own((name, args.len() as u32));
        match (name, args) {
            (atom::COMMA | atom::OR, [_, _]) => smallvec![(0, context), (1, context)],
            (atom::COLON, [_, _]) => smallvec![(1, context)],
            (atom::SOFT_ARROW, [_, _]) => smallvec![(0, deeper), (1, context)],
            (atom::ARROW, &[condition, _]) => {
                let (condition, extra) = (self.tree.term(condition), context.extra_arguments());
                let is_in_test =
                    goals::is_test(self.terms, condition, extra, &|own| self.builder.is_own(own));
                smallvec![(0, Context { is_in_test, ..deeper }), (1, context)]
            }
            (_, [_]) if is_sign(name, context) => smallvec![(0, Context { is_negated: true, ..deeper })],
            (atom::CURLY, [_]) if context.is_grammar => {
                smallvec![(0, Context { is_grammar: false, ..context })]
            }
            (atom::CALL, [_]) if is_library() => smallvec![(0, context)],
            (_, [_, _] | [_, _, _]) if self.terms.text(name) == "phrase" && is_library() => {
                smallvec![(0, Context { is_grammar: true, ..context })]
            }
            _ => Parts::new(),
        }
    }

    /// The goal with these terms in the places of its parts.
    fn with_parts(&mut self, goal: Term, parts: &Parts, values: &[Term]) -> Term {
        let (name, args) = self.terms.parts(goal);
        if parts.iter().zip(values).all(|(&(at, _), &value)| args[at] == value) {
            return goal;
        }
        let mut args = args.to_vec();
        parts.iter().zip(values).for_each(|(&(at, _), &value)| args[at] = value);
        self.terms.compound(name, &args)
    }

    /// If the node is a negation, adds it to the program and returns `rebuilt` in a mark. Otherwise
    /// returns `rebuilt`.
    fn mark(&mut self, node: NodeId, span: Span, context: Context, rebuilt: Term) -> Term {
        let (is_atom, can_flounder) = match self.tree.parts(self.terms, node) {
            _ if context.depth > MAX_CONTROL_DEPTH => return rebuilt,
            (name, &[negated]) if is_sign(name, context) => {
                (!context.is_negated && self.is_program_atom(negated, context), !context.is_in_test)
            }
            (name, [_, _]) if !context.is_grammar && self.terms.text(name) == NOT_UNIFY => (false, true),
            _ => return rebuilt,
        };
        let (goal, mut shared, mut locals, mut lonely) = (self.tree.term(node), vec![], vec![], vec![]);
        let mut occurrences = Vec::new();
        self.terms.each_var(goal, |number| occurrences.push(number));
        occurrences.sort_unstable();
        for same in occurrences.chunk_by(u32::eq) {
            let (number, is_only_here) = (same[0], self.total(same[0]) == same.len());
            if is_only_here && (!is_atom || self.name(number).starts_with('_')) {
                locals.push(number);
            } else if can_flounder {
                shared.push(number);
                lonely.extend(is_only_here.then_some(number));
            }
        }
        let list: Vec<Term> = shared.iter().copied().map(Term::var).collect();
        let repair = (!lonely.is_empty()).then(|| self.repair(span, &lonely));
        let key = (can_flounder && !context.is_grammar).then_some((self.owner, goal));
        let number = self.builder.program.negations.add(Negation { span, shared, locals, repair }, key);
        let args = [rebuilt, self.terms.list(&list, atom::NIL), self.terms.integer(number.into())];
        self.terms.compound(atom::MARK, &args)
    }

    /// Whether the node calls one predicate of the program, which may have no clauses.
    fn is_program_atom(&self, node: NodeId, context: Context) -> bool {
        let (terms, goal) = (&*self.terms, self.tree.term(head::unqualified(self.terms, self.tree, node)));
        let written @ (name, arity) = head::indicator(terms, goal);
        let called @ (_, arity) = (name, arity + context.extra_arguments());
        self.builder.is_own(called)
            || terms.is_callable(goal)
                && !head::is_reserved(terms, written)
                && library::find(terms.text(name), arity).is_none()
                && unsupported::missing(self.imports, terms, called).is_none()
    }

    fn total(&self, variable: u32) -> usize {
        self.totals.get_or_init(|| {
            let mut totals = FxHashMap::default();
            for term in self.head.into_iter().chain([self.tree.term(self.root)]) {
                self.terms.each_var(term, |number| *totals.entry(number).or_default() += 1);
            }
            totals
        })[&variable]
    }

    fn name(&self, variable: u32) -> &str {
        self.terms.text(self.tree.variables[variable as usize].name)
    }

    /// Renames some variables, which occur only within `span`, so that they start with `_`.
    fn repair(&mut self, span: Span, variables: &[u32]) -> Repair {
        let mut taken = self.names.take().unwrap_or_else(|| {
            (0..self.tree.variables.len() as u32).map(|number| self.name(number).to_owned()).collect()
        });
        let new_name = |&variable: &u32| {
            let (name, mut suffix) = (format!("_{}", self.name(variable)), 0);
            let mut candidate = name.clone();
            // Only so many names are taken, so the loop ends.
            while !taken.insert(candidate.clone()) {
                suffix += 1;
                candidate = format!("{name}{suffix}");
            }
            candidate
        };
        let new_names: Vec<String> = variables.iter().map(new_name).collect();
        self.names = Some(taken);
        let edits = self.tree.occurrences_within(span).iter().filter_map(|&(variable, span)| {
            Some((span, new_names[variables.binary_search(&variable).ok()?].clone()))
        });
        let old = listed(variables.iter().map(|&variable| self.name(variable)));
        let new = listed(new_names.iter().map(String::as_str));
        let (occurs, its) = if variables.len() == 1 { ("occurs", "its") } else { ("occur", "their") };
        Repair {
            hint: format!(
                "{old} {occurs} only in this negation; to say \"there is none\", write {new}, or else check {its} spelling"
            ),
            label: format!("Write {new} for {old}"),
            edits: edits.collect(),
        }
    }
}

/// Whether the name is a sign of negation. A grammar body knows only `\+`.
fn is_sign(name: Term, context: Context) -> bool {
    name == atom::NOT || !context.is_grammar && matches!(name, atom::NOT_WORD | atom::TNOT)
}

/// Names in backquotes, as in "`X`, `Y` and `Z`". A long list is cut short.
fn listed<'n>(names: impl ExactSizeIterator<Item = &'n str>) -> String {
    const MOST: usize = 5;
    let others = names.len().saturating_sub(MOST);
    let mut items: Vec<String> = names.take(MOST).map(|name| format!("`{}`", shortened(name))).collect();
    items.extend((others > 0).then(|| format!("{others} more")));
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
