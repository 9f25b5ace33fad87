//! The top level: a conversation with a program, one query after another.
//!
//! | file | job |
//! |---|---|
//! | `lasting` | Prolog's evaluation: one machine runs all queries, so their changes last |
//! | `afresh` | the other evaluations: each query starts from the program's text |

mod afresh;
mod lasting;

use std::ops::ControlFlow;

use self::afresh::Afresh;
use self::lasting::Lasting;
use crate::document::{DynamicPredicate, PictureKind, Progress, Report, Solution, Status, Truth, Verdict};
use crate::instance::Instance;
use crate::options::{Evaluation, Input, Options, Source, Turn};
use crate::syntax::clause_length;
use crate::term::Terms;

/// What happens while a query runs, in the order in which it happens.
#[non_exhaustive]
pub enum Happening<'a> {
    /// The program has written this text.
    Output(&'a str),
    /// The query has an answer.
    Answer(Instance<'a>),
    /// About a million more steps have been taken. Outside Prolog's evaluation, answers and output come only at
    /// the end of a search, and the function gives a preview of them.
    Progress(Progress, Option<&'a dyn Fn() -> Solution>),
}

/// Is told of each happening. `Break` interrupts the query, which can then be continued. Outside Prolog's evaluation
/// it takes effect only after an answer.
pub type Listener<'l> = &'l mut dyn FnMut(Happening) -> ControlFlow<()>;

/// A conversation with a program. Under Prolog's evaluation, the database, the flags and the operators last from
/// query to query, and answers come in Prolog's order, with repeats.
///
/// ```
/// use sltnf::document::Status;
/// use sltnf::{Input, Options, TopLevel};
///
/// let mut top = TopLevel::new(Input::new("nat(0). nat(s(N)) :- nat(N)."), &Options::default());
/// top.solve("assertz(seen(a))");
/// top.ask("seen(X), nat(N)");
/// assert_eq!(top.more(1).answers[0].goal, "seen(a), nat(0)");
/// assert_eq!(top.more(1).answers[0].goal, "seen(a), nat(s(0))");
/// assert_eq!(top.status(), Status::More);
/// ```
pub struct TopLevel {
    evaluator: Evaluator,
    options: Options,
    waits_for_input: bool,
    history: Vec<Turn>,
    /// The current query. Before the first one, it holds the input that has been given so far.
    turn: Turn,
    has_asked: bool,
    /// The numbers of true and of undefined answers that the current query has given.
    counts: [usize; 2],
}

enum Evaluator {
    Lasting(Box<Lasting>),
    Afresh(Box<Afresh>),
}

impl TopLevel {
    /// Reads the program. The evaluation is Prolog's, unless the options or a comment in the files choose another.
    /// The directives are run with the first query. The goal of `input` is the one that a blank query stands for.
    pub fn new(mut input: Input, options: &Options) -> Self {
        let options = options.for_input_or(&input, Evaluation::Prolog);
        let (waits_for_input, history) = (input.waits_for_input, input.history.clone());
        let text = std::mem::take(&mut input.input);
        let turn = Turn { input: text, waits_for_input, limits: options.limits, ..Turn::default() };
        let evaluator = match options.evaluation {
            Evaluation::Prolog => Evaluator::Lasting(Box::new(Lasting::new(input, &options))),
            _ => Evaluator::Afresh(Box::new(Afresh::new(input, &options))),
        };
        Self { evaluator, options, waits_for_input, history, turn, has_asked: false, counts: [0; 2] }
    }

    /// The evaluation of all queries.
    pub fn evaluation(&self) -> Evaluation {
        self.options.evaluation
    }

    /// Gives up the rest of the current query, and starts a new one. Nothing is run until answers are asked for.
    pub fn ask(&mut self, query: &str) {
        if std::mem::replace(&mut self.has_asked, true) {
            self.history.extend(self.has_lasting_effect().then(|| self.turn.clone()));
            // Without a machine that lasts, each query reads a given text from its start.
            let keeps_input = !self.waits_for_input && matches!(self.evaluator, Evaluator::Afresh(_));
            let input = if keeps_input { std::mem::take(&mut self.turn.input) } else { String::new() };
            let (waits_for_input, limits) = (self.waits_for_input, self.options.limits);
            self.turn = Turn { input, waits_for_input, limits, ..Turn::default() };
            if let Evaluator::Lasting(lasting) = &mut self.evaluator {
                lasting.close();
            }
        }
        if let Evaluator::Afresh(afresh) = &mut self.evaluator {
            afresh.close();
        }
        (self.turn.query, self.counts) = (query.into(), [0; 2]);
    }

    /// Runs the current query until it has `count` more answers, ends, or waits for input.
    pub fn run(&mut self, count: u32, listener: Listener) -> Status {
        self.has_asked = true;
        let (before, mut counts) = (self.counts[0] + self.counts[1], self.counts);
        let mut counting = |happening: Happening| {
            if let Happening::Answer(answer) = &happening {
                counts[usize::from(answer.truth() != Truth::True)] += 1;
            }
            listener(happening)
        };
        self.turn.answers = (before as u32).saturating_add(count);
        match &mut self.evaluator {
            Evaluator::Lasting(lasting) => lasting.run(&mut self.turn, count, &mut counting),
            Evaluator::Afresh(afresh) => afresh.run(&self.turn, count, &mut counting),
        }
        self.counts = counts;
        self.status()
    }

    /// As [`Self::run`]. The document has only the new answers and the new output; see [`Self::summary`].
    pub fn more(&mut self, count: u32) -> Solution {
        let (mut answers, mut output) = (Vec::new(), String::new());
        self.run(count, &mut |happening| {
            match happening {
                Happening::Output(text) => output.push_str(text),
                Happening::Answer(answer) => answers.push(answer.document()),
                Happening::Progress(..) => {}
            }
            ControlFlow::Continue(())
        });
        Solution { answers, output: Some(output).filter(|text| !text.is_empty()), ..self.summary() }
    }

    /// Asks a query, and takes all its answers.
    pub fn solve(&mut self, query: &str) -> Solution {
        self.ask(query);
        self.more(u32::MAX)
    }

    /// Adds text to the input of the current query. A line must come with its line end.
    pub fn give_input(&mut self, text: &str) {
        self.turn.input.push_str(text);
    }

    /// Ends the input of the current query, so that the program reads `end_of_file` after it.
    pub fn end_input(&mut self) {
        self.turn.waits_for_input = false;
    }

    /// Under Prolog's evaluation, the input that the program has been given and has not read.
    pub fn unread_input(&self) -> &str {
        if let Evaluator::Lasting(lasting) = &self.evaluator { lasting.unread_input() } else { "" }
    }

    /// The status of the current query.
    pub fn status(&self) -> Status {
        match &self.evaluator {
            Evaluator::Lasting(lasting) => lasting.status(),
            Evaluator::Afresh(afresh) => afresh.status(),
        }
    }

    /// The document of the current query as far as it has run, without its answers and its output. Its `stopped`
    /// is set only if the search has ended early; the [status](Self::status) says whether it has ended at all.
    pub fn summary(&mut self) -> Solution {
        let summary = match &mut self.evaluator {
            Evaluator::Lasting(lasting) => lasting.summary(),
            Evaluator::Afresh(afresh) => afresh.summary(&self.turn),
        };
        let is_over = matches!(self.status(), Status::Finished | Status::Halted);
        let verdict = match self.counts {
            [0, _] if !is_over => Verdict::Unknown,
            counts => Verdict::of(counts, summary.stopped),
        };
        Solution { verdict, output: None, ..summary }
    }

    /// See [`check`](crate::check).
    pub fn check(&mut self) -> Report {
        match &mut self.evaluator {
            Evaluator::Lasting(lasting) => lasting.check(),
            Evaluator::Afresh(afresh) => afresh.session(&self.turn).check(),
        }
    }

    /// The picture that suits the query which has been run: `render` if the program has a `use_rendering`
    /// directive, `unify` for an equation, and `parse` for a call that can lead to a grammar rule.
    pub fn suited_picture(&mut self) -> Option<PictureKind> {
        match &mut self.evaluator {
            Evaluator::Lasting(lasting) => lasting.suited_picture(),
            Evaluator::Afresh(afresh) => {
                let session = afresh.session(&self.turn);
                session.program.suited_picture(&session.program, &session.terms)
            }
        }
    }

    /// The texts that the diagnostics of the current query refer to.
    pub fn sources(&self) -> Vec<&Source> {
        match &self.evaluator {
            Evaluator::Lasting(lasting) => lasting.sources(),
            Evaluator::Afresh(afresh) => afresh.sources(),
        }
    }

    /// The dynamic predicates as they are now, each with at most `most_clauses` of its clauses. Outside Prolog's
    /// evaluation no database lasts, and the list is empty.
    pub fn database(&mut self, most_clauses: usize) -> Vec<DynamicPredicate> {
        match &mut self.evaluator {
            Evaluator::Lasting(lasting) => lasting.database(&self.turn, most_clauses),
            Evaluator::Afresh(_) => Vec::new(),
        }
    }

    /// Whether the current query has changed anything that a later query could see.
    pub fn has_lasting_effect(&self) -> bool {
        matches!(&self.evaluator, Evaluator::Lasting(lasting) if lasting.has_effect())
    }

    /// The queries so far that have had a lasting effect, the current one among them. As the
    /// [history](Input::history) of an input, they let a goal be traced or explained in the present state.
    pub fn history(&self) -> Vec<Turn> {
        let current = self.has_lasting_effect().then_some(&self.turn);
        self.history.iter().chain(current).cloned().collect()
    }

    /// The length of the first query in a text, up to and including its full stop. It is `None` if the query does
    /// not end within the text.
    pub fn query_length(&self, text: &str) -> Option<usize> {
        clause_length(text, &mut Terms::default(), &self.options.limits)
    }
}

/// Passes on each part of a query's output once.
#[derive(Default)]
struct Outlet {
    passed: usize,
}

impl Outlet {
    /// `output` is all that the query has written so far.
    fn pass_on(&mut self, output: &str, listener: Listener) -> ControlFlow<()> {
        let Some(new) = output.get(self.passed..).filter(|new| !new.is_empty()) else {
            return ControlFlow::Continue(());
        };
        self.passed = output.len();
        listener(Happening::Output(new))
    }
}
