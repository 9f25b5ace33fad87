//! Reads the sources clause by clause. Bodies wait until the end, when it is known which
//! predicates the program defines itself.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Clause, ClauseId, Predicate, PredicateId, PredicateKind, Program};
use crate::builtin::Builtin;
use crate::limit::grouped;
use crate::options::{Input, Options, Source};
use crate::syntax::{
    DoubleQuotes, NodeId, Operators, Parser, Problem, Sources, Span, Tree, mistakes, shortened,
};
use crate::term::{Term, Terms, View, atom};

/// Past this many errors, or this many warnings, the rest go unreported.
pub(super) const MAX_PROBLEMS: usize = 1000;

/// A body or a goal that has been read.
pub(super) struct Body {
    pub tree: Tree,
    pub root: NodeId,
}

pub(super) struct Loader<'a> {
    pub terms: &'a mut Terms,
    pub program: Program,
    pub options: &'a Options,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
    pub ids: FxHashMap<(Term, u32), PredicateId>,
    /// Predicates that are meant to have no clauses.
    pub dynamic: FxHashSet<PredicateId>,
    /// Names in clauses that could not be read, which may be their definitions.
    pub unread: FxHashSet<Term>,
    pub double_quotes: DoubleQuotes,
    /// Directives that were skipped, and might be constraints.
    pub skipped: Vec<Body>,
    rules: Vec<(ClauseId, Body)>,
    goal: Option<Body>,
}

impl Program {
    /// Never fails: what is wrong is in `diagnostics`.
    pub fn load(input: Input, options: &Options, terms: &mut Terms) -> Self {
        let program = Self {
            predicates: Vec::new(),
            clauses: Vec::new(),
            literals: Vec::new(),
            names: Vec::new(),
            query: None,
            operators: Operators::standard(terms),
            sources: Sources::default(),
            diagnostics: Vec::new(),
        };
        let (errors, warnings, ids, dynamic, unread, double_quotes, skipped, rules, goal) =
            Default::default();
        let mut loader = Loader {
            terms,
            program,
            options,
            errors,
            warnings,
            ids,
            dynamic,
            unread,
            double_quotes,
            skipped,
            rules,
            goal,
        };
        loader.read_all(input);
        for (clause, body) in std::mem::take(&mut loader.rules) {
            loader.lower_rule(clause, body);
        }
        if let Some(goal) = loader.goal.take() {
            loader.lower_query(goal);
        }
        loader.program.classify(loader.terms);
        loader.lint();
        loader.finish()
    }
}

impl Loader<'_> {
    pub fn error(&mut self, problem: Problem) {
        if self.errors.len() < MAX_PROBLEMS {
            self.errors.push(problem);
        }
    }

    pub fn warn(&mut self, problem: Problem) {
        if self.warnings.len() < MAX_PROBLEMS {
            self.warnings.push(problem);
        }
    }

    fn finish(self) -> Program {
        let Self { mut program, errors, warnings, .. } = self;
        let mut problems = Vec::new();
        for (kind, what) in [(errors, "errors"), (warnings, "warnings")] {
            let last = kind.get(MAX_PROBLEMS - 1).map(|last| last.span);
            problems.extend(kind);
            problems.extend(last.map(|span| {
                let message = format!("only the first {} {what} are listed", grouped(MAX_PROBLEMS as u64));
                Problem::warning("too-many-messages", span, message, "mend these, then check again")
            }));
        }
        problems.sort_by_key(|problem| problem.span.start);
        program.diagnostics =
            problems.into_iter().map(|problem| program.sources.diagnostic(problem)).collect();
        program
    }

    fn read_all(&mut self, input: Input) {
        let query = input.query.filter(|query| !query.trim().is_empty());
        let query = query.map(|text| (Source { name: Input::QUERY.into(), text }, true));
        // Offsets and term handles have 32 bits, whatever the limit says.
        let limit = u64::from(self.options.limits.max_source_size).min(512);
        let mut size = 0;
        for (mut source, is_goal) in input.sources.into_iter().map(|source| (source, false)).chain(query) {
            let start = self.program.sources.end();
            size += source.text.len() as u64;
            if size > limit << 20 {
                let message = format!("the program is larger than {limit} MiB");
                let span = Span { start, end: start };
                self.error(Problem::error(
                    "limit-source-size",
                    span,
                    message,
                    "`--max-source-size` raises the limit",
                ));
                source.text = String::new();
                self.program.sources.add(source);
                return;
            }
            let mut parser = Parser::new(&source.text, start, &self.options.limits);
            parser.is_goal = is_goal;
            self.read(&mut parser);
            self.program.sources.add(source);
        }
    }

    fn read(&mut self, parser: &mut Parser) {
        let end_of_file = self.terms.atom("end_of_file");
        let mut problems = Vec::new();
        let mut first = true;
        while self.errors.len() < MAX_PROBLEMS {
            parser.double_quotes = self.double_quotes;
            let clause = parser.clause(self.terms, &self.program.operators, &mut problems);
            for problem in problems.drain(..) {
                if problem.is_error() { self.error(problem) } else { self.warn(problem) }
            }
            match clause {
                None => break,
                Some(None) => self.unread.extend(parser.names()),
                Some(Some(root)) if parser.is_goal => self.typed_goal(parser, root, first),
                Some(Some(root)) if parser.tree.term(root) == end_of_file => break,
                Some(Some(root)) => self.sentence(parser, root),
            }
            first = false;
        }
    }

    fn typed_goal(&mut self, parser: &Parser, root: NodeId, first: bool) {
        let root = match parser.tree.parts(self.terms, root) {
            (atom::QUERY | atom::NECK, &[goal]) => goal,
            _ => root,
        };
        if first {
            self.goal = Some(Body { tree: parser.tree.clone(), root });
        } else {
            let hint = "join the literals of a goal with commas";
            self.error(Problem::error("several-goals", parser.span, "a second goal starts here", hint));
        }
    }

    #[inline(never)]
    fn sentence(&mut self, parser: &mut Parser, root: NodeId) {
        match parser.tree.parts(self.terms, root) {
            (name @ (atom::QUERY | atom::NECK), &[root]) => {
                let body = Body { tree: parser.tree.clone(), root };
                if name == atom::NECK && !parser.text_from(parser.span).starts_with(['←', '⟵']) {
                    self.directive(body);
                } else if self.goal.is_none() {
                    self.goal = Some(body);
                }
            }
            (atom::NECK, &[head, body]) => {
                self.lint_layout(parser, body);
                self.clause(&parser.tree, head, Some(body), parser.span, parser.text_from(parser.span));
            }
            (atom::GRAMMAR, &[head, body]) => match self.grammar_rule(&mut parser.tree, head, body) {
                Ok((head, body)) => {
                    self.clause(&parser.tree, head, body, parser.span, parser.text_from(parser.span))
                }
                Err(problem) => self.error(*problem),
            },
            _ => self.clause(&parser.tree, root, None, parser.span, parser.text_from(parser.span)),
        }
    }

    fn clause(&mut self, tree: &Tree, head: NodeId, body: Option<NodeId>, span: Span, text: &str) {
        let head = self.unqualified(tree, head);
        let (name, args) = self.terms.parts(tree.term(head));
        let key = (name, args.len() as u32);
        let predicate = match self.ids.get(&key) {
            Some(&known) => known,
            None => match self.bad_head(tree, head, span, text) {
                None => self.predicate(key.0, key.1),
                Some(problem) if problem.is_error() => return self.error(problem),
                Some(problem) => return self.warn(problem),
            },
        };
        self.lint_singletons(tree);
        let start = self.program.names.len() as u32;
        self.program.names.extend(tree.variables.iter().map(|variable| variable.name));
        let names = start..self.program.names.len() as u32;
        self.program.predicates[predicate.0 as usize].facts_only &= body.is_none() && names.is_empty();
        let id = self.add_clause(Clause { predicate, head: tree.term(head), body: 0..0, names, span });
        self.rules.extend(body.map(|root| (id, Body { tree: tree.clone(), root })));
    }

    pub fn add_clause(&mut self, clause: Clause) -> ClauseId {
        let id = ClauseId(self.program.clauses.len() as u32);
        self.program.predicates[clause.predicate.0 as usize].clauses.push(id);
        self.program.clauses.push(clause);
        id
    }

    /// Without `module:` in front.
    pub fn unqualified(&self, tree: &Tree, mut node: NodeId) -> NodeId {
        while let (atom::COLON, &[_, inner]) = tree.parts(self.terms, node) {
            node = inner;
        }
        node
    }

    /// Whether the name belongs to the language for good. Other built-ins give way to a definition.
    pub fn is_reserved(&self, name: Term, arity: usize) -> bool {
        let text = self.terms.text(name);
        match (name, arity) {
            (
                atom::COMMA
                | atom::OR
                | atom::ARROW
                | atom::SOFT_ARROW
                | atom::NECK
                | atom::GRAMMAR
                | atom::CONS,
                2,
            )
            | (atom::NOT | atom::NOT_WORD | atom::TNOT | atom::CURLY | atom::MINUS, 1)
            | (atom::CUT | atom::NIL, 0) => true,
            _ => {
                Builtin::named(text, arity).is_some()
                    && (arity == 0 || text == "is" || !text.starts_with(char::is_alphabetic))
            }
        }
    }

    fn bad_head(&self, tree: &Tree, head: NodeId, clause: Span, text: &str) -> Option<Problem> {
        let (term, span) = (tree.term(head), tree.span(head));
        let (name, args) = self.terms.parts(term);
        if self.terms.is_callable(term) && !self.is_reserved(name, args.len()) {
            return None;
        }
        let error = |code, message: &str, hint: &str| Problem::error(code, span, message, hint);
        Some(match (self.terms.view(term), name, tree.parts(self.terms, head).1) {
            (View::Var(number), ..) => {
                mistakes::capitalised(self.terms.text(tree.variables[number as usize].name), span)
            }
            (_, atom::COMMA, &[left, right]) => {
                let gap = tree.span(left).end..tree.span(right).start;
                let between = &text[(gap.start - clause.start) as usize..(gap.end - clause.start) as usize];
                let start = gap.start + between.find(',').unwrap_or(0) as u32;
                mistakes::comma_for_full_stop(Span { start, end: start + 1 })
            }
            (_, atom::CURLY, _) => mistakes::choice_rule(span),
            (_, atom::OR, _) => error(
                "asp-disjunction",
                "a head cannot be a disjunction",
                "write a rule for each atom, as in `a :- not b. b :- not a.`",
            ),
            (_, atom::MINUS, _) => classical_negation(span),
            (_, atom::NOT_WORD, _) if args[0].as_var().is_some() => Problem::warning(
                "skipped-clause",
                span,
                "this clause for `not/1` is skipped",
                "`not` is built in",
            ),
            (_, atom::NOT | atom::NOT_WORD | atom::TNOT, _) => {
                error("bad-head", "a head cannot be negated", "leave it out: what cannot be proved is false")
            }
            (_, atom::ARROW, _) => error("bad-head", "`->` does not make a rule", "write `Head :- Body`"),
            (View::Atom(_) | View::Compound(..), ..) if !matches!(name, atom::CONS | atom::NIL) => {
                let message = format!("`{}/{}` is built in", shortened(self.terms.text(name)), args.len());
                error("redefined-builtin", &message, "give your predicate another name")
            }
            _ => {
                error("bad-head", "a head must be a name, with or without arguments", "write it as in `p(X)`")
            }
        })
    }

    /// The user's predicate with this name, made if it is new.
    pub fn predicate(&mut self, name: Term, arity: u32) -> PredicateId {
        let known = self.ids.get(&(name, arity)).copied();
        known.unwrap_or_else(|| {
            let id = self.add_predicate(name, arity, PredicateKind::User);
            self.ids.insert((name, arity), id);
            id
        })
    }

    pub fn add_predicate(&mut self, name: Term, arity: u32, kind: PredicateKind) -> PredicateId {
        let (clauses, facts_only) = (Vec::new(), kind == PredicateKind::User);
        let predicate =
            Predicate { name, arity, kind, clauses, tabled: None, facts_only, finite: true, negates: false };
        self.program.predicates.push(predicate);
        PredicateId(self.program.predicates.len() as u32 - 1)
    }

    /// The predicate, if the program has clauses for it or declares it dynamic.
    pub fn defined(&self, name: Term, arity: usize) -> Option<PredicateId> {
        let id = self.ids.get(&(name, arity as u32)).copied();
        id.filter(|id| !self.program.predicate(*id).clauses.is_empty() || self.dynamic.contains(id))
    }
}

pub(super) fn classical_negation(span: Span) -> Problem {
    let hint = "write `not p` for negation as failure, or use a predicate of its own, such as `neg_p`";
    Problem::error("asp-syntax", span, "classical negation is outside the method", hint)
}
