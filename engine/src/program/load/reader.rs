//! The first pass: the sources, sentence by sentence.

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::conditional::{Judge, Mark, Sections};
use super::directive::{self, Effect};
use super::imports::Imports;
use super::problems::Problems;
use super::{Body, Indicator, grammar, head, lint};
use crate::limit::LimitName;
use crate::options::{Input, Limits, Source};
use crate::program::{ClauseId, PredicateId};
use crate::syntax::{NodeId, Parser, Problem, Read, Span, Style};
use crate::term::{Term, Terms, atom};

/// Offsets and term handles have 32 bits, whatever the limit says.
const MOST_MEBIBYTES: u64 = 512;

/// What has been read, and waits for the later passes.
#[derive(Default)]
pub struct Pending {
    pub rules: Vec<(ClauseId, Body)>,
    pub goal: Option<Body>,
    /// Those that are goals, and no declarations.
    pub directives: Vec<Body>,
    /// Names in clauses that could not be read, which may be their definitions.
    pub unread: FxHashSet<Term>,
}

pub fn read(
    input: Input,
    limits: &Limits,
    terms: &mut Terms,
    builder: &mut Builder,
    imports: &mut Imports,
    problems: &mut Problems,
) -> Pending {
    let (pending, judge) = (Pending::default(), Judge::new(limits));
    let mut reader = Reader { terms, builder, imports, problems, pending, judge, has_blamed_import: false };
    let query = input.query.filter(|query| !query.trim().is_empty());
    let query = query.map(|text| (Source { name: Input::QUERY.into(), text }, true));
    let (limit, mut size) = (u64::from(limits.max_source_size).min(MOST_MEBIBYTES), 0);
    for (source, is_goal) in input.sources.into_iter().map(|source| (source, false)).chain(query) {
        let start = reader.builder.program.sources.end();
        size += source.text.len() as u64;
        if size > limit << 20 {
            let message = format!("the program is larger than {limit} MiB");
            reader.problems.add(Problem::past_limit(
                LimitName::SourceSize,
                Span { start, end: start },
                message,
            ));
            reader.builder.program.sources.add(Source { text: String::new(), ..source });
            break;
        }
        let mut parser = Parser::new(&source.text, start, limits);
        parser.is_goal = is_goal;
        reader.source(&mut parser);
        reader.builder.program.sources.add(source);
    }
    reader.pending
}

struct Reader<'r> {
    terms: &'r mut Terms,
    builder: &'r mut Builder,
    imports: &'r mut Imports,
    problems: &'r mut Problems,
    pending: Pending,
    judge: Judge,
    /// An error says that an import's operators are missing, and stands for all such syntax errors.
    has_blamed_import: bool,
}

impl Reader<'_> {
    fn source(&mut self, parser: &mut Parser) {
        let end_of_file = self.terms.atom("end_of_file");
        let (mut sections, mut syntax_problems, mut is_first) = (Sections::default(), Vec::new(), true);
        // Each round reads at least one token.
        while !self.problems.has_too_many_errors() {
            parser.double_quotes = self.builder.program.double_quotes;
            let read = parser.clause(self.terms, &self.builder.program.operators, &mut syntax_problems);
            // A skipped branch may be written for another system, so its syntax errors do not count.
            for problem in syntax_problems.drain(..).filter(|_| sections.is_loading()) {
                self.syntax_problem(problem, matches!(read, Read::Unreadable { may_lack_operator: true }));
            }
            match read {
                Read::End => break,
                Read::Unreadable { .. } if sections.is_loading() => {
                    self.pending.unread.extend(parser.names())
                }
                Read::Unreadable { .. } => {}
                Read::Clause(root) if parser.is_goal => self.typed_goal(parser, root, is_first),
                Read::Clause(root) if parser.tree.term(root) == end_of_file => break,
                Read::Clause(root) => self.sentence(parser, root, &mut sections),
            }
            is_first = false;
        }
        self.problems.extend(sections.unclosed());
    }

    /// What looks like a missing comma is put down to an import whose operators are unknown, if there is one.
    fn syntax_problem(&mut self, problem: Problem, may_lack_operator: bool) {
        match self.imports.opaque().filter(|_| may_lack_operator) {
            None => self.problems.add(problem),
            Some(_) if self.has_blamed_import => {}
            Some(origin) => {
                let message = format!("this may be an operator of {origin}, which is not available here");
                let hint =
                    "declare the operator with `:- op`; if none is meant, check the commas and brackets";
                self.problems.add(Problem::error("missing-library", problem.span, message, hint));
                self.has_blamed_import = true;
            }
        }
    }

    fn typed_goal(&mut self, parser: &Parser, root: NodeId, is_first: bool) {
        let root = match parser.tree.parts(self.terms, root) {
            (atom::QUERY | atom::NECK, &[goal]) => goal,
            _ => root,
        };
        if is_first {
            self.pending.goal = Some(Body { tree: parser.tree.clone(), root });
        } else {
            let hint = "join the literals of a goal with commas";
            self.problems.add(Problem::error(
                "several-goals",
                parser.span,
                "a second goal starts here",
                hint,
            ));
        }
    }

    #[inline(never)]
    fn sentence(&mut self, parser: &mut Parser, root: NodeId, sections: &mut Sections) {
        match parser.tree.parts(self.terms, root) {
            // `← Goal.` is a query, as in the literature, though the arrow is otherwise a neck.
            (atom::NECK, &[root]) if !parser.text_from(parser.span).starts_with(['←', '⟵']) => {
                self.directive(Body { tree: parser.tree.clone(), root }, sections);
            }
            _ if !sections.is_loading() => {}
            (atom::QUERY | atom::NECK, &[root]) => {
                self.pending.goal.get_or_insert_with(|| Body { tree: parser.tree.clone(), root });
            }
            (atom::NECK, &[head, body]) => {
                self.problems.extend(lint::layout(self.terms, parser, body));
                self.clause(parser, head, Some(body));
            }
            (atom::GRAMMAR, &[head, body]) => {
                if let Some((head, body)) =
                    self.problems.note(grammar::rule(self.terms, &mut parser.tree, head, body))
                {
                    self.clause(parser, head, body);
                }
            }
            _ => self.clause(parser, root, None),
        }
    }

    fn clause(&mut self, parser: &Parser, head: NodeId, body: Option<NodeId>) {
        let tree = &parser.tree;
        let head = head::unqualified(self.terms, tree, head);
        let indicator = head::indicator(self.terms, tree.term(head));
        let Some(predicate) =
            self.builder.find(indicator).or_else(|| self.new_predicate(parser, head, indicator))
        else {
            return;
        };
        self.problems.extend(lint::singletons(self.terms, tree));
        let id = self.builder.add_clause(
            predicate,
            tree,
            tree.term(head),
            body.map(|body| tree.term(body)),
            parser.span,
        );
        self.pending.rules.extend(body.map(|root| (id, Body { tree: tree.clone(), root })));
    }

    /// Checks a predicate's first head.
    fn new_predicate(&mut self, parser: &Parser, head: NodeId, indicator: Indicator) -> Option<PredicateId> {
        if let Some(problem) =
            head::problem(self.terms, &parser.tree, head, parser.span, parser.text_from(parser.span))
        {
            self.problems.add(problem);
            return None;
        }
        let (span, infix) = (parser.tree.span(head), self.builder.program.operators.roles(indicator.0).infix);
        let is_own_operator = infix.is_some_and(|operator| operator.is_declared);
        self.problems.extend(head::misleading(self.terms, indicator, is_own_operator, span));
        // An operator that binds less tightly than a comma makes a kind of rule, such as CHR's `<=>`.
        if let Some(origin) = self.imports.of_operator(indicator.0)
            && infix.is_some_and(|operator| operator.priority > 1000 && !is_own_operator)
        {
            let message = format!("this is a rule for {origin}, which is not available here");
            self.problems.add(Problem::error("missing-library", span, message, "write it with `:-`"));
        }
        Some(self.builder.predicate(indicator))
    }

    fn directive(&mut self, mut body: Body, sections: &mut Sections) {
        let tree = &body.tree;
        if let Some(mark) = Mark::of(self.terms, tree, body.root) {
            let passed = sections.pass(mark, tree.span(body.root), |test| {
                self.judge.decide(self.terms, self.builder, self.imports, self.problems, tree, test)
            });
            self.problems.note(passed);
            return;
        }
        if !sections.is_loading() {
            return;
        }
        let (all, mut goals) = (tree.flatten(self.terms, body.root, &[atom::COMMA]), Vec::new());
        for &goal in &all {
            let (term, span) = (tree.term(head::unqualified(self.terms, tree, goal)), tree.span(goal));
            match directive::effects(self.builder.program.printer(self.terms, Style::Term), term, span) {
                Ok(Some(effects)) => effects.into_iter().for_each(|effect| self.obey(effect, span)),
                Ok(None) => {
                    self.imports.skip_directive(self.terms.parts(term).0);
                    goals.push(goal);
                }
                Err(problem) => self.problems.add(*problem),
            }
        }
        if goals.len() < all.len() {
            let Some(root) = body.tree.join(self.terms, atom::COMMA, goals) else { return };
            body.root = root;
        }
        self.pending.directives.push(body);
    }

    fn obey(&mut self, effect: Effect, span: Span) {
        let operators = &mut self.builder.program.operators;
        match effect {
            Effect::Declare(indicator, _) if head::is_reserved(self.terms, indicator) => {}
            Effect::Declare(indicator, declaration) => self.builder.declare(indicator, declaration),
            Effect::Operator { name, priority, kind } => {
                operators.declare(name, priority, self.terms.text(kind))
            }
            Effect::DoubleQuotes(quotes) => self.builder.program.double_quotes = quotes,
            Effect::Import(origin, only) => {
                self.imports.add(self.terms, operators, origin, only.as_deref(), span)
            }
        }
    }
}
