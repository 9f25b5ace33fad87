//! Units of tests: the text from `:- begin_tests(Unit).` to `:- end_tests(Unit).`
//!
//! In SWI-Prolog a unit is a module, so its helper predicates are its own. Here there is one name space. A helper
//! keeps its name unless that name is also in use outside the unit. Such a *clash* is known only at the end of the
//! text. The text is then loaded a second time, and within the unit the helper `h` is read as `'Unit:h'`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Indicator, Loaded, head, renaming, swi_prolog};
use crate::library;
use crate::program::{Program, UnitEntry};
use crate::syntax::{NodeId, Printer, Problem, Span, Style, Tree};
use crate::term::{Term, Terms, View, atom};

const CODE: &str = "bad-test";

#[derive(Default)]
pub struct Units {
    /// The name of the unit that is being read, and the place of its `begin_tests`.
    open: Option<(Term, Span)>,
    /// The part of the text that each unit covers.
    extents: FxHashMap<Term, Span>,
    /// The predicates that each unit defines or declares. `None` stands for the rest of the text, and has only its
    /// declarations.
    owned: FxHashSet<(Option<Term>, Indicator)>,
    /// The clashes that an earlier load has found.
    renamed: FxHashSet<(Term, Indicator)>,
    /// The bodies of the tests and the goals in options.
    pub goals: Vec<Term>,
}

/// What an option is about. A test may have one option for each topic.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Topic {
    Result,
    /// The option is named like this, and has a goal as its argument.
    Goal(Term),
    Other(Term),
}

impl Units {
    pub fn new(renamed: FxHashSet<(Term, Indicator)>) -> Self {
        Self { renamed, ..Self::default() }
    }

    fn current(&self) -> Option<Term> {
        self.open.map(|(unit, _)| unit)
    }

    /// Obeys a directive if it is `begin_tests` or `end_tests`, and returns whether it is one of them.
    pub fn directive(
        &mut self,
        terms: &mut Terms,
        program: &mut Program,
        goal: Term,
        span: Span,
    ) -> Loaded<bool> {
        let error = |message: &str, hint: &str| Err(Box::new(Problem::error(CODE, span, message, hint)));
        let (name, args) = terms.parts(goal);
        let (unit, options) = match (terms.text(name), args) {
            ("begin_tests", &[unit]) => (unit, atom::NIL),
            ("begin_tests", &[unit, options]) => (unit, options),
            ("end_tests", &[unit]) => {
                return match self.close(span.end) {
                    Some((open, _)) if open == unit => Ok(true),
                    _ => error("no unit of this name is open", "use the name of the last `:- begin_tests`"),
                };
            }
            _ => return Ok(false),
        };
        let is_nested = self.close(span.start).is_some();
        self.open = Some((unit, span));
        if !matches!(terms.view(unit), View::Atom(_)) {
            return error("this cannot be the name of a unit", "write it as in `:- begin_tests(lists).`");
        } else if is_nested {
            return error("the unit before this one has not ended", "end it with `:- end_tests(Name).`");
        } else if self.extents.contains_key(&unit) {
            return error("an earlier unit has this name", "give each unit a name of its own");
        }
        let options = self.options(terms, program, options, span, false)?;
        let name = terms.atom("unit");
        program.written.units.push(UnitEntry { unit, term: terms.compound(name, &[unit, options]), span });
        Ok(true)
    }

    fn close(&mut self, end: u32) -> Option<(Term, Span)> {
        self.open.take().inspect(|&(unit, begin)| _ = self.extents.insert(unit, Span { end, ..begin }))
    }

    /// Ends a unit that is still open at the end of its file, and warns of it.
    pub fn end_of_file(&mut self, end: u32) -> Option<Problem> {
        let (_, begin) = self.close(end)?;
        Some(Problem::warning(
            CODE,
            begin,
            "this unit has no `:- end_tests`",
            "end it with `:- end_tests(Name).`",
        ))
    }

    /// Whether a clause with this head is a test.
    #[inline]
    pub fn is_test(&self, terms: &Terms, head: Term) -> bool {
        self.open.is_some()
            && matches!(head::indicator(terms, head), (name, 1 | 2) if terms.text(name) == "test")
    }

    /// Adds a clause for which [`Self::is_test`] holds. `span` is the place of the whole clause.
    pub fn add_test(
        &mut self,
        terms: &mut Terms,
        program: &mut Program,
        tree: &Tree,
        (head, body): (NodeId, Option<NodeId>),
        span: Span,
    ) -> Loaded<()> {
        let (Some(unit), [name, options @ ..]) = (self.current(), tree.parts(terms, head).1) else {
            return Ok(());
        };
        let Some(body) = body.map(|body| tree.term(body)) else {
            let hint = "write it as in `test(name) :- Goal.`";
            return Err(Box::new(Problem::error(CODE, span, "this test has no goal", hint)));
        };
        if !tree.term(*name).is_ground() {
            let (message, hint) =
                ("the name of a test must not contain a variable", "start it with a lower-case letter");
            return Err(Box::new(Problem::error(CODE, tree.span(*name), message, hint)));
        }
        let options = match *options {
            [options] => self.options(terms, program, tree.term(options), tree.span(options), true)?,
            _ => atom::NIL,
        };
        let (test, names) = (terms.atom("test"), tree.bindings(terms));
        let term = terms.compound(test, &[unit, tree.term(*name), options, body, names]);
        program.written.units.push(UnitEntry { unit, term, span });
        self.goals.push(body);
        Ok(())
    }

    /// Checks one option or a list of options, and returns them as a list.
    fn options(
        &mut self,
        terms: &mut Terms,
        program: &Program,
        written: Term,
        span: Span,
        is_of_test: bool,
    ) -> Loaded<Term> {
        let (mut options, mut topics) = match terms.items(written) {
            (options, atom::NIL) => (options, Vec::new()),
            _ => (vec![written], Vec::new()),
        };
        for option in &mut options {
            let topic = topic(terms, *option, is_of_test);
            if topic.is_none_or(|topic| topics.contains(&topic)) {
                let printer = Printer { max_length: 60, ..program.printer(terms, Style::Term) };
                return Err(Box::new(bad_option(&printer.text(*option), topic.is_some(), is_of_test, span)));
            }
            topics.extend(topic);
            if let (name, &[goal]) = terms.parts(*option)
                && (name == atom::TRUE || topic == Some(Topic::Goal(name)))
            {
                let goal = self.renamed_term(terms, goal);
                *option = terms.compound(name, &[goal]);
                self.goals.push(goal);
            }
        }
        Ok(terms.list(&options, atom::NIL))
    }

    /// Notes a clause whose head has no `module:` in front.
    #[inline]
    pub fn define(&mut self, indicator: Indicator) {
        self.owned.extend(self.current().map(|unit| (Some(unit), indicator)));
    }

    /// Notes a declaration, and returns the predicate that it is about.
    pub fn declare(&mut self, terms: &mut Terms, indicator: Indicator) -> Indicator {
        self.owned.insert((self.current(), indicator));
        (self.local_name(terms, indicator), indicator.1)
    }

    /// The clashes that this load and the earlier one have found. All units must have ended.
    pub fn clashes(&self, terms: &Terms, program: &Program) -> FxHashSet<(Term, Indicator)> {
        let mut owners: FxHashMap<Indicator, u32> = FxHashMap::default();
        self.owned.iter().for_each(|&(_, indicator)| *owners.entry(indicator).or_default() += 1);
        let clashes = |&(unit, indicator @ (name, arity)): &(Term, Indicator)| {
            let clauses = program.own(indicator).map_or(&[][..], |id| &program.predicate(id).clauses);
            let Span { start, end } = self.extents[&unit];
            owners[&indicator] > 1
                || clauses.iter().any(|&clause| !(start..end).contains(&program.clause(clause).span.start))
                || library::find(terms.text(name), arity).is_some()
                || swi_prolog::is_system(terms.text(name), arity)
        };
        let helpers = self.owned.iter().filter_map(|&(unit, indicator)| Some((unit?, indicator)));
        helpers.filter(clashes).chain(self.renamed.iter().copied()).collect()
    }

    fn local_name(&self, terms: &mut Terms, indicator @ (name, _): Indicator) -> Term {
        match self.current().filter(|&unit| self.renamed.contains(&(unit, indicator))) {
            Some(unit) => terms.atom(&format!("{}:{}", terms.text(unit), terms.text(name))),
            None => name,
        }
    }

    /// Gives the helpers in a sentence of the current unit their local names.
    #[inline]
    pub fn rename(&self, terms: &mut Terms, tree: &mut Tree, sentence: NodeId) {
        if self.open.is_some() && !self.renamed.is_empty() {
            let renamed = self.renamed_term(terms, tree.term(sentence));
            tree.relabel(terms, sentence, renamed);
        }
    }

    /// A goal or a clause with the local names of the helpers.
    fn renamed_term(&self, terms: &mut Terms, whole: Term) -> Term {
        renaming::renamed(terms, whole, &mut |terms, called| self.local_name(terms, called))
    }
}

/// Returns `None` for an option that is unknown, or that only a test can have.
fn topic(terms: &Terms, option: Term, is_of_test: bool) -> Option<Topic> {
    let (name, args) = terms.parts(option);
    Some(match (terms.text(name), args) {
        ("setup" | "cleanup" | "condition", [_]) => Topic::Goal(name),
        ("blocked", [_]) => Topic::Other(name),
        _ if !is_of_test => return None,
        ("forall", [_]) => Topic::Goal(name),
        ("fixme", [_]) | ("nondet", []) => Topic::Other(name),
        ("all" | "set", &[comparison]) if terms.args(comparison).len() == 2 => Topic::Result,
        ("true" | "fail", [])
        | ("true" | "throws" | "exception" | "error", [_])
        | ("error" | "=" | "==" | "=:=" | "=@=", [_, _]) => Topic::Result,
        _ => return None,
    })
}

fn bad_option(option: &str, is_repeated: bool, is_of_test: bool, span: Span) -> Problem {
    if is_repeated {
        let hint = "give each option once, and expect one result; join several checks as in `true((A, B))`";
        return Problem::error(
            CODE,
            span,
            format!("the option `{option}` conflicts with an earlier one"),
            hint,
        );
    }
    let hint = match is_of_test {
        true => {
            "the options are `true(Check)`, `X == Value`, `all(X == List)`, `set(X == List)`, `fail`, `throws(Ball)`, \
                 `error(Error)`, `nondet`, `forall`, `setup`, `cleanup`, `condition`, `blocked` and `fixme`"
        }
        false => "the options of a unit are `setup`, `cleanup`, `condition` and `blocked`",
    };
    Problem::error(CODE, span, format!("the option `{option}` is not supported"), hint)
}
