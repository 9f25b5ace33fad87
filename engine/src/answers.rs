//! The answers of a query, kept as terms until they are asked for as text.

use rustc_hash::FxHashSet;

use crate::builtin::{Host, Obstacle};
use crate::document::{
    Answer, Counts, Diagnostic, Progress, Solution, Stopped, TestResult, Truth, VERSION, Verdict,
};
use crate::instance::Instance;
use crate::limit::{Limit, LimitName};
use crate::options::{Evaluation, Limits};
use crate::program::{Indicator, Program, Query};
use crate::syntax::{Printer, Problem, Span, Style};
use crate::term::{Heap, Term, Terms, atom};

/// The outcome of [`Session::solve`](crate::Session::solve), whose answers
/// [`Session::answer`](crate::Session::answer) prints one at a time.
#[derive(Clone, Debug, Default)]
pub struct Solved {
    /// For each answer, the values of the query's variables. True answers come first.
    pub(crate) values: Vec<Term>,
    /// For each answer, the list of the goals that it depends on. It is empty if no answer depends on a goal.
    pub(crate) residuals: Vec<Term>,
    pub(crate) true_count: usize,
    pub(crate) undefined_count: usize,
    pub(crate) stopped: Option<Stopped>,
    /// The diagnostics of the run, without those of loading. If the run was stopped, the last one says why.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// How often Prolog finds each answer. It is empty unless Prolog's evaluation ran.
    pub(crate) times: Vec<u32>,
    /// Why the evaluation was Prolog's, if it was.
    pub(crate) reason: Option<String>,
    pub(crate) output: String,
    pub(crate) tests: Vec<TestResult>,
    /// The predicates that the Prolog machine tabled to mend a loop. It is `None` if another evaluator found the
    /// answers.
    pub(crate) mended: Option<Vec<Indicator>>,
    /// The most serious obstacle that an evaluator other than the Prolog machine has met.
    pub(crate) obstacle: Option<Obstacle>,
    /// The answers of such an evaluator may be wrong. See [`Heap::needs_machine`].
    pub(crate) needs_machine: bool,
    /// The occurs check has made a unification of the run fail.
    pub(crate) has_failed_occurs_check: bool,
    /// The goal has added or removed clauses.
    pub(crate) has_changed_program: bool,
    /// The size of the trees, if a method has found the answers without keeping them.
    pub(crate) counts: Option<Counts>,
}

/// A run that is under way, as [`Session::solve_watched`](crate::Session::solve_watched) sees it.
pub(crate) struct Glimpse<'g> {
    pub progress: Progress,
    pub terms: &'g Terms,
    /// The first true answers, each as the values of the query's variables.
    pub rows: Vec<&'g [Term]>,
    pub output: &'g str,
}

impl Glimpse<'_> {
    pub const MOST: u32 = 100;
}

pub(crate) type Reporter<'r> = &'r mut dyn FnMut(&Glimpse);

impl Solved {
    /// The number of answers.
    pub fn len(&self) -> usize {
        self.true_count + self.undefined_count
    }

    /// Whether there is no answer.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of true answers, which come before the undefined ones.
    pub fn true_count(&self) -> usize {
        self.true_count
    }

    /// The value of an answer.
    pub fn truth(&self, index: usize) -> Truth {
        if index < self.true_count { Truth::True } else { Truth::Undefined }
    }

    /// How often Prolog's evaluation finds an answer, if more than once.
    pub fn times(&self, index: usize) -> Option<u32> {
        self.times.get(index).copied().filter(|&times| times > 1)
    }

    /// Whether an answer depends on constraints or on goals that wait. Its [`Answer::residual`] has them.
    pub fn has_residual(&self, index: usize) -> bool {
        self.residual(index) != atom::NIL
    }

    pub(crate) fn residual(&self, index: usize) -> Term {
        self.residuals.get(index).copied().unwrap_or(atom::NIL)
    }

    /// The text that the program wrote.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// An outcome with no answers yet. It holds the obstacle and the warnings that the built-ins of a run have met.
    pub(crate) fn of_host(host: &mut Host, heap: &mut Heap) -> Self {
        Self {
            obstacle: host.obstacle,
            needs_machine: heap.needs_machine,
            has_failed_occurs_check: heap.has_failed_occurs_check,
            diagnostics: host.warnings(heap.terms),
            ..Self::default()
        }
    }

    /// The outcome for a program that has an error or no query.
    pub(crate) fn refused(program: &Program) -> Self {
        let end = program.sources.end().saturating_sub(1);
        let hint = "give a query, or end the program with a line such as `?- p(X).`";
        let missing = Problem::error("no-query", Span { start: end, end }, "there is no query", hint);
        let diagnostics =
            Vec::from_iter((!program.has_errors()).then(|| program.sources.diagnostic(missing)));
        Self { stopped: program.refusal().or(Some(Stopped::Error)), diagnostics, ..Self::default() }
    }

    pub(crate) fn verdict(&self) -> Verdict {
        Verdict::of([self.true_count, self.undefined_count], self.stopped)
    }

    /// Whether this limit has stopped the run.
    pub(crate) fn has_spent(&self, limit: LimitName) -> bool {
        self.stopped == Some(Stopped::Limit)
            && self.diagnostics.last().is_some_and(|cause| cause.code == limit.code())
    }

    /// Whether the run has stopped because it needs more input.
    pub(crate) fn is_waiting(&self) -> bool {
        self.stopped.is_some() && self.diagnostics.last().is_some_and(Diagnostic::is_waiting_for_input)
    }

    pub(crate) fn stop(&mut self, stopped: Stopped, diagnostic: Diagnostic) {
        self.stopped = Some(stopped);
        self.diagnostics.push(diagnostic);
    }

    /// Takes over the output, the warnings and the reason of another run of the same query.
    pub(crate) fn take_findings(&mut self, mut other: Self) {
        // The last diagnostic of a run that was stopped says why.
        other.diagnostics.truncate(other.diagnostics.len() - usize::from(other.stopped.is_some()));
        other.diagnostics.retain(|found| !self.diagnostics.contains(found));
        self.diagnostics.splice(..0, other.diagnostics);
        (self.output, self.tests, self.reason) = (other.output, other.tests, other.reason);
    }

    pub(crate) fn row(&self, query: &Query, index: usize) -> &[Term] {
        &self.values[index * query.names.len()..][..query.names.len()]
    }

    /// Whether each answer of this outcome is also an answer of `other`, with the same truth value.
    pub(crate) fn is_within(&self, other: &Self, query: &Query) -> bool {
        let others: FxHashSet<_> = (0..other.len()).map(|index| other.key(query, index)).collect();
        (0..self.len()).all(|index| others.contains(&self.key(query, index)))
    }

    fn key(&self, query: &Query, index: usize) -> (&[Term], Term, Truth) {
        (self.row(query, index), self.residual(index), self.truth(index))
    }

    /// Whether both runs have finished, with the same answers.
    pub(crate) fn agrees_with(&self, other: &Self, query: &Query) -> bool {
        (self.stopped, other.stopped, self.len()) == (None, None, other.len()) && self.is_within(other, query)
    }

    /// Keeps the answers whose indexes pass a test.
    pub(crate) fn retain(&mut self, query: &Query, keeps: impl Fn(usize) -> bool) {
        let kept: Vec<usize> = (0..self.len()).filter(|&index| keeps(index)).collect();
        self.values = kept.iter().flat_map(|&index| self.row(query, index)).copied().collect();
        self.times = kept.iter().filter_map(|&index| self.times.get(index).copied()).collect();
        self.residuals = kept.iter().filter_map(|&index| self.residuals.get(index).copied()).collect();
        self.true_count = kept.partition_point(|&index| index < self.true_count);
        self.undefined_count = kept.len() - self.true_count;
    }

    /// Removes each undefined answer that is an instance of a true one. If a limit is reached, the answers that
    /// have not been checked stay.
    pub(crate) fn remove_covered(&mut self, query: &Query, heap: &mut Heap) {
        if self.undefined_count == 0 {
            return;
        }
        let (general, first) = (self.general_answers(query, heap.terms), self.true_count);
        let covered: Vec<bool> = (first..self.len())
            .map(|index| is_covered(heap, &general, self.row(query, index)) == Ok(true))
            .collect();
        self.retain(query, |index| index < first || !covered[index - first]);
    }

    /// The index of the answer whose goal has this text.
    pub(crate) fn position(&self, program: &Program, terms: &Terms, goal: &str) -> Option<usize> {
        let mut text = String::new();
        (0..self.len()).position(|index| {
            text.clear();
            self.write_goal(program, terms, index, &mut text);
            text == goal
        })
    }

    pub(crate) fn write_goal(&self, program: &Program, terms: &Terms, index: usize, out: &mut String) {
        if let Some(query) = &program.query {
            self.instance(query, program.printer(terms, Style::Term), index).write_goal(out);
        }
    }

    pub(crate) fn canonical_goal(&self, program: &Program, terms: &Terms, index: usize) -> String {
        let Some(query) = &program.query else { return String::new() };
        let mut printer = Printer { values: self.row(query, index), ..program.printer(terms, Style::Term) };
        printer.spelling.ignores_operators = true;
        let goal = printer.text(query.shown);
        match self.residual(index) {
            atom::NIL => goal,
            residual => format!("{goal}:-{}", Printer { values: &[], ..printer }.text(residual)),
        }
    }

    pub(crate) fn answer(&self, program: &Program, terms: &Terms, index: usize) -> Answer {
        let query = program.query.as_ref().expect("only a query has answers");
        Answer {
            times: self.times(index),
            ..self.instance(query, program.printer(terms, Style::Term), index).document()
        }
    }

    pub(crate) fn instance<'a>(
        &'a self,
        query: &'a Query,
        printer: Printer<'a>,
        index: usize,
    ) -> Instance<'a> {
        Instance {
            query,
            values: self.row(query, index),
            residual: self.residual(index),
            printer,
            truth: self.truth(index),
        }
    }

    /// The document without its answers.
    pub(crate) fn summary(&self, program: &Program, terms: &Terms) -> Solution {
        let mut diagnostics = [&program.diagnostics[..], &self.diagnostics].concat();
        if self.has_failed_occurs_check {
            diagnostics.extend(occurs_check_warning(
                program,
                program,
                terms,
                self.verdict() == Verdict::False,
            ));
        }
        Solution {
            version: VERSION,
            query: program.query_text(terms),
            verdict: self.verdict(),
            stopped: self.stopped,
            answers: Vec::new(),
            diagnostics,
            evaluation: self.reason.as_ref().map(|_| Evaluation::Prolog),
            reason: self.reason.clone(),
            output: Some(self.output.clone()).filter(|output| !output.is_empty()),
            counts: self.counts,
            tests: Some(self.tests.clone()).filter(|tests| !tests.is_empty()),
        }
    }

    pub(crate) fn solution(&self, program: &Program, terms: &Terms) -> Solution {
        let answers = (0..self.len()).map(|index| self.answer(program, terms, index)).collect();
        Solution { answers, ..self.summary(program, terms) }
    }

    /// The true answers that have a variable and no residual, each as one term, for [`is_covered`].
    pub(crate) fn general_answers(&self, query: &Query, terms: &mut Terms) -> Vec<Term> {
        let rows = (0..self.true_count)
            .filter(|&index| !self.has_residual(index))
            .map(|index| self.row(query, index));
        rows.filter(|row| !row.iter().all(|value| value.is_ground()))
            .map(|row| terms.compound(atom::COMMA, row))
            .collect()
    }
}

/// The warning for a query whose verdict may differ from SWI-Prolog's, after the occurs check has made a unification of
/// its run fail. That is so if the query is false, or if a negation may have turned the failure into a success.
/// `asked` is the program that has the query. A text that asks for the check gets no warning, because SWI-Prolog makes
/// the check too.
pub(crate) fn occurs_check_warning(
    program: &Program,
    asked: &Program,
    terms: &Terms,
    is_false: bool,
) -> Option<Diagnostic> {
    let has = |names: &[&str]| program.has_any_name(terms, names) || asked.has_any_name(terms, names);
    let may_differ = is_false || has(&["\\+", "not", "tnot", "\\="]);
    let query =
        asked.query.as_ref().filter(|_| may_differ && !has(&["unify_with_occurs_check", "occurs_check"]))?;
    let message =
        "the occurs check has made a unification fail: a variable cannot equal a term that contains it";
    let hint = "SWI-Prolog omits this check and builds a term that contains itself, so the query may have another result in SWI-Prolog";
    Some(asked.sources.diagnostic(Problem::warning("occurs-check", query.span, message, hint)))
}

/// Whether an answer is an instance of one of the `general` answers, and so adds nothing.
pub(crate) fn is_covered(heap: &mut Heap, general: &[Term], row: &[Term]) -> Result<bool, Limit> {
    for &general in general {
        let specific = heap.terms.compound(atom::COMMA, row);
        heap.check(0)?;
        if heap.subsumes(general, specific)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Limits the number of a query's answers and their total size, so that they can be printed.
pub(crate) struct AnswerBudget {
    /// How often each variable occurs in the query.
    occurrences: Vec<u64>,
    query_size: u64,
    count: u32,
    excess: u64,
}

impl AnswerBudget {
    /// Only the symbols of an answer beyond this many count towards the total size, so short answers are limited
    /// only in number.
    const SHORT: u64 = 64;

    pub fn new(query: Term, terms: &Terms) -> Self {
        let mut occurrences = Vec::new();
        terms.each_var(query, |number| {
            occurrences.resize(occurrences.len().max(number as usize + 1), 0);
            occurrences[number as usize] += 1;
        });
        Self { occurrences, query_size: terms.size(query).into(), count: 0, excess: 0 }
    }

    /// Counts the goals that the next answer depends on.
    pub fn add_residual(&mut self, terms: &Terms, residual: Term) {
        self.excess += u64::from(terms.size(residual)).saturating_sub(Self::SHORT);
    }

    #[inline]
    pub fn admit(&mut self, terms: &Terms, limits: &Limits, row: &[Term]) -> Result<(), Limit> {
        let sizes =
            row.iter().zip(&self.occurrences).map(|(&value, times)| u64::from(terms.size(value)) * times);
        self.excess += (self.query_size + sizes.sum::<u64>()).saturating_sub(Self::SHORT);
        if self.count == limits.max_answers {
            Err(Limit::Answers)
        } else if self.excess > limits.max_term_size.into() {
            Err(Limit::AnswerSize)
        } else {
            self.count += 1;
            Ok(())
        }
    }
}
