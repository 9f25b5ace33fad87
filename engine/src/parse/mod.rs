//! Finds the parse trees of a query's answers.
//!
//! An evaluation keeps each answer once, and an explanation keeps one proof of it. An ambiguous sentence has several
//! parses for one answer, so Prolog's search is run again, and every branch that succeeds is written down.
//!
//! | file | job |
//! |---|---|
//! | `branch` | reads the nonterminals and the words off one branch of the search |
//! | `collector` | follows the search, and then searches the clauses of each tabled call that it has used |
//! | `forest` | holds the derivations of all answers, and lists the trees that they form |

mod branch;
mod collector;
mod forest;

use self::collector::Collector;
use crate::answers::Solved;
use crate::document::Diagnostic;
use crate::limit::{Limit, LimitName};
use crate::options::{Limits, Options};
use crate::program::{ClauseId, Indicator, Program, Query};
use crate::prolog::sld;
use crate::term::{Heap, Term, Terms, atom};

/// At most this many parses are listed.
pub const MOST_PARSES: usize = 8;
/// The evaluation stops after this many answers. Some of them may use no grammar.
const MOST_ANSWERS: u32 = 64;
/// For a pure run, tables are tried after this many nodes of Prolog's search.
const FIRST_NODES: u32 = 8000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A nonterminal without its lists, and the clause that rewrites it. A clause that was asserted has no id.
    Nonterminal(Option<ClauseId>),
    /// A conjunction or a disjunction that is the argument of `phrase`. It is the root of a tree.
    Body,
    Word,
    /// A word that the head of a rule puts back in front of the words that remain.
    PutBack,
}

/// A vertex of a parse tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Item {
    /// The number of nonterminals above it.
    pub depth: u32,
    pub kind: Kind,
    pub term: Term,
}

#[derive(PartialEq, Eq)]
pub struct Parse {
    /// The index of its answer in [`Parses::solved`].
    pub answer: usize,
    /// The vertices, depth first. There is one tree for each time that the proof starts a grammar.
    pub items: Vec<Item>,
    /// If this is not set, the trees are too large, and `items` is only their start.
    pub is_whole: bool,
}

impl Parse {
    /// Orders the parses of an answer by their size, and then by their rules. Tables find them in an order of their own.
    fn rank(&self) -> (usize, usize, Vec<Option<ClauseId>>) {
        let clause = |item: &Item| if let Kind::Nonterminal(clause) = item.kind { clause } else { None };
        (self.answer, self.items.len(), self.items.iter().map(clause).collect())
    }
}

/// What is known of the parses that are not listed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Others {
    None,
    Some,
    #[default]
    Unknown,
}

#[derive(Default)]
pub struct Parses {
    /// The answers whose parses were sought.
    pub solved: Solved,
    /// The parses, in the order of their answers.
    pub listed: Vec<Parse>,
    pub others: Others,
    /// Why the search for parses was stopped, or `None` if it finished.
    pub cause: Option<Diagnostic>,
}

impl Parses {
    /// This result, unless it is incomplete and another one has more parses.
    fn or_better(self, other: Self) -> Self {
        if self.others == Others::Unknown && other.listed.len() > self.listed.len() { other } else { self }
    }
}

/// The parses of the query's first answers, or of the one answer whose goal has the text `only`. Together they have
/// at most `room` items.
pub fn parses(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    only: Option<&str>,
    room: usize,
) -> Parses {
    let (solved, Options { limits, .. }) = match only {
        Some(goal) => crate::explain::find_answer(program, query, terms, options, goal, &mut |_| ()),
        None => {
            let mut shorter = *options;
            shorter.limits.max_answers = options.limits.max_answers.min(MOST_ANSWERS);
            (crate::evaluate::evaluate(program, query, terms, &shorter, &mut |_| ()), shorter)
        }
    };
    if solved.is_empty() {
        return Parses { solved, ..Parses::default() };
    }
    // These two limits are for the trees that are drawn.
    let limits = Limits { max_depth: u32::MAX, max_nodes: u32::MAX, ..limits };
    let finder = Finder { program, query, solved: &solved, limits, room };
    // Prolog's search is the cheaper one, if it ends soon. A pure run can have tables too, and these may end a search
    // that Prolog never ends. But a table may also be infinite where Prolog finds some parses.
    let is_pure = solved.reason.is_none();
    let mut found = finder.in_prologs_order(terms, if is_pure { FIRST_NODES } else { u32::MAX });
    if is_pure && found.others == Others::Unknown {
        found = finder.with_tables(terms).or_better(found);
    }
    if is_pure && found.listed.is_empty() && found.others == Others::Unknown {
        found = finder.in_prologs_order(terms, u32::MAX).or_better(found);
    }
    if found.others == Others::None && only.is_none() && solved.stopped.is_some() {
        found.others = Others::Unknown;
    }
    Parses { solved, ..found }
}

/// Searches for the parses of some answers. Its results have no `solved`.
struct Finder<'f> {
    program: &'f Program,
    query: &'f Query,
    solved: &'f Solved,
    limits: Limits,
    room: usize,
}

impl Finder<'_> {
    /// Runs the search that the evaluation `prolog` runs, with the tables that have mended its loops.
    fn in_prologs_order(&self, terms: &mut Terms, max_nodes: u32) -> Parses {
        let (mut found, tabled) = (Parses::default(), self.solved.mended.as_deref().unwrap_or_default());
        let limits = Limits { max_nodes, ..self.limits };
        found.others = self.search(terms, (0..self.solved.len(), &[]), tabled, limits, &mut found);
        found
    }

    /// Searches for one answer after another, with the query's variables bound to it and every recursion tabled. This
    /// ends for a left-recursive grammar, even if that has infinitely many sentences. It is right only for a pure run.
    fn with_tables(&self, terms: &mut Terms) -> Parses {
        let looping = self.program.predicates.iter().filter(|predicate| predicate.may_loop);
        let tabled: Vec<Indicator> = looping.map(|predicate| (predicate.name, predicate.arity)).collect();
        let count = self.solved.len().min(MOST_PARSES + 1);
        let others = if count < self.solved.len() { Others::Unknown } else { Others::None };
        let mut found = Parses { others, ..Parses::default() };
        let limits = Limits { max_steps: self.limits.max_steps / count as u64, ..self.limits };
        for index in 0..count {
            let answer = (index..index + 1, self.solved.row(self.query, index));
            match self.search(terms, answer, &tabled, limits, &mut found) {
                Others::None => {}
                Others::Some => return Parses { others: Others::Some, ..found },
                Others::Unknown => found.others = Others::Unknown,
            }
        }
        found
    }

    /// Runs one search for some answers, and adds their parses to `found`. `values` is empty, or binds the query's
    /// variables from the start.
    fn search(
        &self,
        terms: &mut Terms,
        (answers, values): (std::ops::Range<usize>, &[Term]),
        tabled: &[Indicator],
        limits: Limits,
        found: &mut Parses,
    ) -> Others {
        let Self { program, query, solved, .. } = *self;
        let wanted: Vec<_> = answers
            .clone()
            .map(|index| (terms.compound(atom::COMMA, solved.row(query, index)), solved.truth(index)))
            .collect();
        // If the evaluation was stopped, the query may have infinitely many answers.
        let may_be_endless = solved.stopped.is_some() && values.is_empty() && !query.names.is_empty();
        let mut collector = Collector::new(program, limits, &wanted, may_be_endless);
        // A table may have many more answers than the query.
        let limits = Limits { max_answers: u32::MAX, ..limits };
        let mut walked = sld::walk(program, query, values, terms, limits, tabled, &mut collector);
        let (forest, has_ended, has_given_up) = collector.finish();
        let mut heap = Heap::new(terms, self.limits);
        let (others, limit) = match forest.list(&mut heap, answers, self.room, &mut found.listed) {
            Ok(others) => (others, None),
            Err(limit) => (Others::Unknown, Some(limit)),
        };
        // The message of a limit names the user's limit, and not the share of it that this search had.
        let limit = limit.or((!has_ended && walked.stopped.is_none() || walked.has_spent(LimitName::Steps))
            .then_some(Limit::Steps));
        found.cause = match limit {
            Some(limit) => Some(limit.diagnostic(&self.limits, program.sources.place(query.span))),
            None => walked.stopped.and_then(|_| walked.diagnostics.pop()),
        };
        if others == Others::None && (has_given_up || found.cause.is_some()) {
            Others::Unknown
        } else {
            others
        }
    }
}
