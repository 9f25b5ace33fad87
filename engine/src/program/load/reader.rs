//! The first pass of loading, which reads the sources one sentence at a time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::{Builder, Declaration};
use super::conditional::{Judge, Mark, Sections};
use super::directive::{self, Effect};
use super::grammar::Translation;
use super::imports::Imports;
use super::problems::Problems;
use super::slips::{self, Slips};
use super::units::Units;
use super::{Body, Indicator, Loaded, goals, grammar, head, lint, matching};
use crate::document::Severity;
use crate::limit::LimitName;
use crate::options::{Input, Limits, Source};
use crate::program::{ClauseId, Environment, Expansion, PredicateId, Sentence};
use crate::syntax::{NodeId, Parser, Problem, Read, Sources, Span, Style, Tree};
use crate::term::{Term, Terms, atom};

/// The largest text that is read, whatever the limit says, because offsets and term handles have 32 bits.
const MOST_MEBIBYTES: u64 = 512;

/// The parts of the text that have been read, and that the later passes still have to handle.
#[derive(Default)]
pub struct Pending {
    pub rules: Vec<(ClauseId, Body)>,
    pub goal: Option<Body>,
    /// The first declaration that is written with `?-`. It is the query if the text has no other.
    pub declaration: Option<Body>,
    /// The directives that are goals to be run. Declarations have been obeyed already.
    pub directives: Vec<Body>,
    /// The number of clauses that were read before each of those, by the offset of its goal.
    pub clauses_above: FxHashMap<u32, u32>,
    /// The names in clauses that could not be read. Such a clause may define a name, so a call to it
    /// gets no warning.
    pub unread: FxHashSet<Term>,
    /// The goals that the unit tests call.
    pub test_goals: Vec<Term>,
}

/// What earlier loads and runs have found out. The fields are those of `Preset`.
pub struct Known {
    /// It applies to the goal that is given apart from the files.
    pub environment: Option<Environment>,
    pub clashes: FxHashSet<(Term, Indicator)>,
    pub expansions: Vec<Expansion>,
    pub is_draft: bool,
}

pub fn read(
    input: Input,
    Known { mut environment, clashes, expansions, is_draft }: Known,
    limits: &Limits,
    terms: &mut Terms,
    builder: &mut Builder,
    imports: &mut Imports,
    problems: &mut Problems,
) -> Pending {
    let query = input.query.filter(|query| !query.trim().is_empty());
    let goal_index = query.as_ref().map(|_| input.sources.len());
    let query = query.map(|text| Source { name: Input::QUERY.into(), text });
    let (limit, mut size) = (u64::from(limits.max_source_size).min(MOST_MEBIBYTES), 0);
    let (mut sources, mut is_whole) = (Sources::default(), true);
    for source in input.sources.into_iter().chain(query) {
        size += source.text.len() as u64;
        if size > limit << 20 {
            let (start, message) = (sources.end(), format!("the program is larger than {limit} MiB"));
            problems.add(Problem::past_limit(LimitName::SourceSize, Span { start, end: start }, message));
            sources.add(Source { text: String::new(), ..source });
            is_whole = false;
            break;
        }
        sources.add(source);
    }

    let mut by_start = FxHashMap::default();
    for expansion @ Expansion { sentence, text, .. } in &expansions {
        let base = sources.add_generated(text.as_ref().map_or(0, String::len), *sentence);
        by_start.insert(sentence.start, (expansion, base));
    }

    let mut reader = Reader {
        terms,
        builder,
        imports,
        problems,
        limits,
        sources: &sources,
        pending: Pending::default(),
        judge: Judge::new(limits),
        slips: Slips::new(&sources, 0),
        units: Units::new(clashes),
        expansions: by_start,
        is_draft,
        has_hook: false,
        has_blamed_import: false,
    };
    let mut examples = Vec::new();
    for (index, (start, source)) in sources.with_starts().enumerate() {
        let mut parser = Parser::new(&source.text, start, limits);
        (parser.is_goal, reader.slips) = (Some(index) == goal_index, Slips::new(&sources, start));
        if let Some(environment) = environment.take_if(|_| parser.is_goal) {
            reader.builder.enter(environment);
        }
        reader.source(&mut parser, start + source.text.len() as u32);
        examples.extend(parser.examples(limits));
    }
    for (index, example) in examples.into_iter().enumerate() {
        reader.example(example, index == 0 && goal_index.is_none() && reader.pending.goal.is_none());
    }
    environment.into_iter().for_each(|environment| reader.builder.enter(environment));
    let Reader { mut pending, units, .. } = reader;
    pending.rules.extend(matching::add_last_clauses(terms, builder, problems));
    let program = &mut builder.program;
    // A text that was too large is not kept, so it cannot be loaded again.
    if is_whole {
        program.written.clashes = units.clashes(terms, program);
    } else {
        program.written.sentences.clear();
    }
    (program.sources, program.written.expansions) = (sources, expansions);
    Pending { test_goals: units.goals, ..pending }
}

struct Reader<'r> {
    terms: &'r mut Terms,
    builder: &'r mut Builder,
    imports: &'r mut Imports,
    problems: &'r mut Problems,
    limits: &'r Limits,
    sources: &'r Sources,
    pending: Pending,
    judge: Judge,
    slips: Slips<'r>,
    units: Units,
    /// Each expansion with the offset of its text, by the start of its sentence.
    expansions: FxHashMap<u32, (&'r Expansion, u32)>,
    is_draft: bool,
    /// The text so far defines a hook for expansion, or has a directive that may define one.
    has_hook: bool,
    /// An error has already said that the operators of an import are missing. Further syntax errors that
    /// may have the same cause are not reported.
    has_blamed_import: bool,
}

impl Reader<'_> {
    /// `end` is the offset at which the source ends.
    fn source(&mut self, parser: &mut Parser, end: u32) {
        let end_of_file = self.terms.atom("end_of_file");
        let (mut sections, mut syntax_problems, mut is_first) = (Sections::default(), Vec::new(), true);
        // The loop ends, because each round reads at least one token.
        while !self.problems.has_too_many_errors() {
            parser.double_quotes = self.builder.double_quotes();
            let read = parser.clause(self.terms, &self.builder.program.operators, &mut syntax_problems);
            // A skipped branch may be written for another system, so its syntax errors do not count.
            for problem in syntax_problems.drain(..).filter(|_| sections.is_loading()) {
                self.syntax_problem(problem, matches!(read, Read::Unreadable { may_lack_operator: true }));
            }
            match read {
                Read::End => break,
                Read::Unreadable { .. } if sections.is_loading() => {
                    self.pending.unread.extend(parser.names());
                    self.slips.skip();
                }
                Read::Unreadable { .. } => {}
                Read::Clause(root) if parser.is_goal => self.typed_goal(parser, root, is_first),
                Read::Clause(root) if parser.tree.term(root) == end_of_file => break,
                Read::Clause(root)
                    if self.has_hook && sections.is_loading() && self.is_expandable(parser, root) =>
                {
                    let (term, names) = (parser.tree.term(root), parser.tree.names());
                    if self.expand(term, names, parser.span, &mut sections) {
                        self.problems.extend(lint::singletons(self.terms, &parser.tree));
                    } else {
                        self.sentence(parser, root, &mut sections);
                    }
                }
                Read::Clause(root) => self.sentence(parser, root, &mut sections),
            }
            self.problems.extend(lint::spaced_number(parser).filter(|_| sections.is_loading()));
            is_first = false;
        }
        if self.has_hook && !parser.is_goal {
            let span = Span { start: end, end };
            self.expand(end_of_file, Vec::new(), span, &mut sections);
        }
        self.problems.extend(self.units.end_of_file(end + 1));
        self.problems.extend(sections.unclosed());
    }

    /// The hooks get neither a query nor a mark of conditional loading.
    fn is_expandable(&self, parser: &Parser, root: NodeId) -> bool {
        match parser.tree.parts(self.terms, root) {
            (atom::QUERY | atom::NECK, &[goal]) => {
                self.is_directive(parser, root) && Mark::of(self.terms, &parser.tree, goal).is_none()
            }
            _ => true,
        }
    }

    /// In the literature, `← Goal.` is a query. The lexer reads `←` as `:-`, so the text must be checked.
    fn is_directive(&self, parser: &Parser, root: NodeId) -> bool {
        matches!(parser.tree.parts(self.terms, root), (atom::NECK, [_]))
            && !parser.text_from(parser.span).starts_with(['←', '⟵'])
    }

    /// Lists a sentence for the hooks, and loads its expansion if one is known. Returns whether that has taken the
    /// place of the sentence.
    fn expand(&mut self, term: Term, names: Vec<Term>, span: Span, sections: &mut Sections) -> bool {
        let sentence =
            Sentence { term, names, span, clauses_above: self.builder.program.clauses.len() as u32 };
        let known = self.expansions.get(&sentence.span.start).copied();
        if known.is_some_and(|(expansion, _)| expansion.has_effects && !self.is_draft) {
            let (expander, mut tree) = (self.terms.atom(Expansion::EXPANDER), Tree::default());
            let args = [sentence.term, Term::var(sentence.names.len() as u32)];
            let root = tree.leaf(self.terms.compound(expander, &args), sentence.span);
            self.add_directive(Body { tree, root });
        }
        self.builder.program.written.sentences.push(sentence);
        let Some((Expansion { text: Some(text), .. }, base)) = known else { return false };
        // The user has not written this text, so warnings about its style are dropped.
        let (mut parser, warnings) = (Parser::new(text, base, self.limits), self.problems.warnings().len());
        let mut problems = Vec::new();
        // The loop ends, because each round reads at least one token.
        loop {
            self.slips.skip();
            match parser.clause(self.terms, &self.builder.program.operators, &mut problems) {
                Read::Clause(root) if self.terms.text(parser.tree.term(root)) == "end_of_file" => {}
                Read::Clause(root) => self.sentence(&mut parser, root, sections),
                Read::Unreadable { .. } => {}
                Read::End => break,
            }
        }
        self.problems.extend(problems);
        self.problems.warnings().truncate(warnings);
        true
    }

    /// Reports a syntax error. If an unknown operator could have caused it, and the program imports something
    /// whose operators are unknown, the message names that import.
    fn syntax_problem(&mut self, problem: Problem, may_lack_operator: bool) {
        match self.imports.opaque().filter(|_| may_lack_operator) {
            None => self.problems.add(problem),
            Some(_) if self.has_blamed_import => {}
            Some(origin) => {
                let message = format!("this may be an operator of {origin}, which is not available here");
                let hint = "declare the operator with `:- op`; if you did not mean an operator, check the commas and brackets";
                self.problems.add(Problem::error("missing-library", problem.span, message, hint));
                self.has_blamed_import = true;
            }
        }
    }

    /// Lists an example in a comment of SWISH, and takes it as the query if `is_query` is set. A comment is no
    /// part of the program, so an example that cannot be read is at most a warning.
    fn example(&mut self, mut parser: Parser, is_query: bool) {
        let mut problems = Vec::new();
        parser.double_quotes = self.builder.double_quotes();
        if let Read::Clause(root) = parser.clause(self.terms, &self.builder.program.operators, &mut problems)
        {
            self.list_query(&parser, self.without_prompt(&parser, root));
            if is_query {
                self.typed_goal(&parser, root, true);
            }
        }
        let warnings = problems.into_iter().map(|problem| Problem { severity: Severity::Warning, ..problem });
        self.problems.extend(warnings.filter(|_| is_query));
    }

    fn list_query(&mut self, parser: &Parser, goal: NodeId) {
        let printer = self.builder.program.printer(self.terms, Style::Goal);
        let text = printer.named(parser.tree.term(goal), &parser.tree.names());
        self.builder.program.stated_queries.push(text);
    }

    fn without_prompt(&self, parser: &Parser, root: NodeId) -> NodeId {
        match parser.tree.parts(self.terms, root) {
            (atom::QUERY | atom::NECK, &[goal]) => goal,
            _ => root,
        }
    }

    fn typed_goal(&mut self, parser: &Parser, root: NodeId, is_first: bool) {
        let root = self.without_prompt(parser, root);
        if is_first {
            self.pending.goal = Some(Body { tree: parser.tree.clone(), root });
        } else {
            let hint = "join the goals of a query with commas";
            self.problems.add(Problem::error(
                "several-goals",
                parser.span,
                "a second query starts here",
                hint,
            ));
        }
    }

    #[inline(never)]
    fn sentence(&mut self, parser: &mut Parser, root: NodeId, sections: &mut Sections) {
        self.units.rename(self.terms, &mut parser.tree, root);
        match parser.tree.parts(self.terms, root) {
            (atom::NECK, &[goal]) if self.is_directive(parser, root) => {
                self.directive(Body { tree: parser.tree.clone(), root: goal }, sections);
            }
            _ if !sections.is_loading() => return self.slips.skip(),
            (atom::QUERY | atom::NECK, &[goal]) => self.query(parser, root, goal, sections),
            (atom::NECK, &[head, body]) => {
                self.problems.extend(lint::layout(self.terms, parser, body));
                self.clause(parser, head, Some(body), None);
            }
            (atom::GRAMMAR, &[head, body]) => {
                if let Some(Translation { head, body, rule, notes }) =
                    self.problems.note(grammar::rule(self.terms, &mut parser.tree, head, body))
                    && let Some(id) = self.clause(parser, head, body, None)
                {
                    let parts = notes.store(&mut self.builder.program);
                    let grammar = &mut self.builder.program.grammar;
                    grammar.rules.insert(id, rule);
                    grammar.of_goal.extend(parts.into_iter().map(|(goal, part)| ((id, goal), part)));
                }
            }
            (name, &[left, body]) if self.is_matching_sign(name) => {
                let (head, body) = matching::rule(self.terms, &mut parser.tree, left, body);
                if let Some(id) = self.clause(parser, head, Some(body), None) {
                    self.builder.program.written.matching_rules.insert(id, parser.tree.term(root));
                }
            }
            _ => return self.fact(parser, root),
        }
        self.slips.pass(parser, true, false);
    }

    /// A program that declares the operator `=>` itself uses it for facts.
    fn is_matching_sign(&self, name: Term) -> bool {
        self.terms.text(name) == "=>"
            && self.builder.program.operators.roles(name).infix.is_some_and(|operator| !operator.is_declared)
    }

    /// The first query counts. Some textbooks write declarations with `?-` too, and those are obeyed.
    fn query(&mut self, parser: &Parser, sentence: NodeId, root: NodeId, sections: &mut Sections) {
        let body = || Body { tree: parser.tree.clone(), root };
        let is_declaration = |goal: NodeId| {
            let goal = parser.tree.term(goal);
            !self.builder.is_own(head::indicator(self.terms, goal))
                && slips::is_declaration(self.terms, self.builder, goal)
        };
        if parser.tree.flatten(self.terms, root, &[atom::COMMA]).into_iter().all(is_declaration) {
            self.pending.declaration.get_or_insert_with(body);
            self.directive(body(), sections);
        } else {
            self.pending.goal.get_or_insert_with(body);
            self.list_query(parser, root);
            self.builder.program.query_spans.push(parser.tree.span(sentence).to(parser.full_stop()));
        }
    }

    fn fact(&mut self, parser: &Parser, root: NodeId) {
        let Some(stop) = self.slips.early_stop(self.terms, self.builder, parser, root) else {
            self.clause(parser, root, None, slips::missing_neck(self.terms, self.builder, parser, root));
            return self.slips.pass(parser, false, false);
        };
        self.clause(parser, root, None, Some(stop.problem));
        lint::drop_singletons(self.problems.warnings(), &stop.shared_variables);
        self.slips.pass(parser, false, true);
    }

    /// Adds a clause, unless its head is not allowed. `slip` says what the author probably meant. It takes the place
    /// of any other message about the head.
    fn clause(
        &mut self,
        parser: &Parser,
        head: NodeId,
        body: Option<NodeId>,
        slip: Option<Problem>,
    ) -> Option<ClauseId> {
        let tree = &parser.tree;
        let (written, whole) = (head, self.sources.written(parser.span));
        let head = head::unqualified(self.terms, tree, head);
        let (indicator, span) = (head::indicator(self.terms, tree.term(head)), tree.span(head));
        if self.units.is_test(self.terms, tree.term(written)) {
            self.problems.extend(lint::singletons(self.terms, tree));
            let added = self.units.add_test(self.terms, &mut self.builder.program, tree, (head, body), whole);
            self.problems.note(added);
            return None;
        }
        let predicate = match self
            .builder
            .find(indicator)
            .map_or_else(|| self.new_predicate(parser, head, indicator), Ok)
        {
            Ok(predicate) => predicate,
            Err(refusal) => {
                let slip = slip.filter(|_| refusal.is_error());
                self.problems
                    .add(slip.map_or(*refusal, |slip| Problem { severity: Severity::Error, ..slip }));
                return None;
            }
        };
        if indicator.1 == 2 && head::is_hook(self.terms.text(indicator.0)) {
            // As in SWI-Prolog, a hook is dynamic. So each of its clauses applies only to the text below it.
            self.builder.declare(indicator, Declaration::Dynamic);
            self.builder.declare(indicator, Declaration::Scattered);
            self.has_hook = true;
        } else if head == written {
            self.units.define(indicator);
        }
        let is_first = self.builder.program.predicate(predicate).clauses.is_empty();
        let replaced = || slips::replaced_built_in(self.terms, indicator, span, body.is_none());
        self.problems.extend(slip.or_else(|| is_first.then(replaced)?));
        self.problems.extend(self.slips.scattered(self.terms, self.builder, indicator, span));
        self.problems.extend(lint::singletons(self.terms, tree));
        let id = self.builder.add_clause(
            predicate,
            tree,
            tree.term(head),
            body.map(|body| tree.term(body)),
            whole,
        );
        self.pending.rules.extend(body.map(|root| (id, Body { tree: tree.clone(), root })));
        Some(id)
    }

    /// Adds the predicate for a head whose name is new, unless the head is not allowed.
    fn new_predicate(&mut self, parser: &Parser, head: NodeId, indicator: Indicator) -> Loaded<PredicateId> {
        if let Some(problem) =
            head::problem(self.terms, &parser.tree, head, parser.span, parser.text_from(parser.span))
        {
            return Err(Box::new(problem));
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
        Ok(self.builder.predicate(indicator))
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
        let (goal, span) = (tree.term(body.root), self.sources.written(tree.span(body.root)));
        self.has_hook |= goals::contains_name(self.terms, goal, &head::is_hook);
        if !self.builder.is_own(head::indicator(self.terms, goal))
            && self.problems.note(self.units.directive(self.terms, &mut self.builder.program, goal, span))
                != Some(false)
        {
            return;
        }
        let (all, mut goals) = (tree.flatten(self.terms, body.root, &[atom::COMMA]), Vec::new());
        for &goal in &all {
            let (term, span) = (tree.term(head::unqualified(self.terms, tree, goal)), tree.span(goal));
            match directive::effects(self.builder.program.printer(self.terms, Style::Term), term, span) {
                Ok(Some(effects)) => effects.into_iter().for_each(|effect| self.obey(effect, span)),
                Ok(None) => {
                    self.slips.note_directive(self.terms, term);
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
        self.add_directive(body);
    }

    fn add_directive(&mut self, body: Body) {
        let clauses = self.builder.program.clauses.len() as u32;
        self.pending.clauses_above.insert(body.tree.span(body.root).start, clauses);
        self.pending.directives.push(body);
    }

    fn obey(&mut self, effect: Effect, span: Span) {
        let operators = &mut self.builder.program.operators;
        match effect {
            Effect::Declare(indicator, _) if head::is_reserved(self.terms, indicator) => {}
            Effect::Declare(indicator, declaration) => {
                self.builder.declare(self.units.declare(self.terms, indicator), declaration)
            }
            Effect::Operator { name, priority, kind } => {
                operators.declare(name, priority, self.terms.text(kind))
            }
            Effect::DoubleQuotes(quotes) => self.builder.program.double_quotes = quotes,
            Effect::Rendering(name, options) => self.builder.program.renderings.push((name, options)),
            Effect::Import(origin, only) => {
                self.imports.add(self.terms, operators, origin, only.as_deref(), span)
            }
        }
    }
}
