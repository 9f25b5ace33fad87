//! A program that has been read once and can be asked many things.

use crate::answers::{Glimpse, Solved};
use crate::choices::Choices;
use crate::document::{
    Answer, Diagnostic, Explanation, Fixpoint, Model, Progress, Report, Score, Solution, Stopped, Trace,
};
use crate::options::{Input, Options, Source};
use crate::program::{Ban, Environment, Program};
use crate::prolog::{Mode, Runner, Wanted, dialogue, expanded};
use crate::term::Terms;

/// A loaded program with its goal, for callers that want progress reports, several results from one reading, or
/// more answers than they want to hold as text.
///
/// ```
/// use sltnf::{Input, Options, Session};
///
/// let input = Input::new("square(X,Y) :- between(1,1000,X), Y is X*X.").with_query("square(X,Y)");
/// let mut session = Session::new(input, &Options::default());
/// let solved = session.solve(&mut |progress| eprintln!("{} steps", progress.steps));
/// assert_eq!(solved.len(), 1000);
/// assert_eq!(session.answer(&solved, 11).unwrap().goal, "square(12,144)");
/// ```
pub struct Session {
    pub(crate) program: Program,
    pub(crate) terms: Terms,
    pub(crate) options: Options,
    choices: Choices,
    guess: Option<String>,
}

impl Session {
    /// Reads the program. Its errors are reported in the result of each later request.
    pub fn new(input: Input, options: &Options) -> Self {
        Self::with_ban(input, options, Ban::default())
    }

    /// As `new`, for a program that may not call some predicates of the library. A conversation has no ban.
    pub(crate) fn with_ban(mut input: Input, options: &Options, ban: Ban) -> Self {
        let options = &options.for_input(&input);
        let (mut terms, choices) = (Terms::default(), std::mem::take(&mut input.choices));
        let guess = input.guess.take();
        let program = match environment_after_history(&input, options, &mut terms) {
            Some(environment) => Program::load_in(environment, input, options, &mut terms),
            None => Program::load_with_ban(ban, input, options, &mut terms),
        };
        let program = expanded(program, options, &mut terms);
        Self { program, terms, options: *options, choices, guess }
    }

    /// A session for files that could not be [decoded](crate::decode). Each document reports why.
    pub fn refused(diagnostics: Vec<Diagnostic>) -> Self {
        let mut session = Self::new(Input::default(), &Options::default());
        session.program.diagnostics = diagnostics;
        session
    }

    /// A directive may declare an operator by calling `op/3`. All evaluators and printers read the
    /// program's operators, so these are brought up to date once, before the first run.
    pub(crate) fn declare_operators(&mut self) {
        let program = &self.program;
        let may_declare =
            program.written_operators.is_none() && !program.directives.is_empty() && !program.has_errors();
        if may_declare && program.has_any_name(&self.terms, &["op"]) {
            let declared =
                Runner::new(program, &mut self.terms, self.options.limits, Mode::Auto, &mut |_| ())
                    .into_operators();
            self.program.written_operators = Some(std::mem::replace(&mut self.program.operators, declared));
        }
    }

    /// The texts that diagnostics refer to, the goal among them.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.program.sources.texts()
    }

    /// Why the program cannot be evaluated, if it cannot: it has an error, or is past a limit.
    pub fn refusal(&self) -> Option<Stopped> {
        self.program.refusal()
    }

    /// See [`check`](crate::check).
    pub fn check(&self) -> Report {
        self.program.report(&self.terms)
    }

    /// Evaluates the goal, calling `progress` about every million steps.
    pub fn solve(&mut self, progress: &mut dyn FnMut(Progress)) -> Solved {
        self.solve_watched(&mut |counts, _| progress(counts))
    }

    /// Like `solve`, but the watcher can also ask for the output and the first hundred true answers so far. These
    /// are only a preview: a run starts again if it switches to Prolog's evaluation, or mends a loop.
    pub fn solve_watched(&mut self, watcher: &mut dyn FnMut(Progress, &dyn Fn() -> Solution)) -> Solved {
        self.declare_operators();
        let program = &self.program;
        let Some(query) = program.runnable_query() else { return Solved::refused(program) };
        crate::evaluate::evaluate(program, query, &mut self.terms, &self.options, &mut |glimpse: &Glimpse| {
            watcher(glimpse.progress, &|| {
                let (values, true_count, output) =
                    (glimpse.rows.concat(), glimpse.rows.len(), glimpse.output.into());
                Solved { values, true_count, output, stopped: Some(Stopped::Limit), ..Solved::default() }
                    .solution(program, glimpse.terms)
            });
        })
    }

    /// Prolog's answers in the order in which it finds them. An answer is listed again each time that it is found.
    pub(crate) fn solve_in_order(&mut self) -> Solved {
        self.declare_operators();
        let Self { program, terms, options, .. } = self;
        let Some(query) = program.runnable_query() else { return Solved::refused(program) };
        let mut runner = Runner::new(program, terms, options.limits, Mode::Prolog, &mut |_| ());
        runner.solve(terms, query, Wanted::Solutions(usize::MAX), &mut |_| ())
    }

    /// The document for this session's `solved`, with no answers in it.
    pub fn summary(&self, solved: &Solved) -> Solution {
        solved.summary(&self.program, &self.terms)
    }

    /// The whole document for this session's `solved`.
    pub fn solution(&self, solved: &Solved) -> Solution {
        solved.solution(&self.program, &self.terms)
    }

    /// One answer of this session's `solved`.
    pub fn answer(&self, solved: &Solved, index: usize) -> Option<Answer> {
        (index < solved.len()).then(|| solved.answer(&self.program, &self.terms, index))
    }

    /// Appends the `goal` of that answer, if there is one, without allocating.
    pub fn write_goal(&self, solved: &Solved, index: usize, out: &mut String) {
        if index < solved.len() {
            solved.write_goal(&self.program, &self.terms, index, out);
        }
    }

    /// The loaded program, and the store that holds its terms.
    pub(crate) fn into_program(self) -> (Program, Terms) {
        (self.program, self.terms)
    }

    /// An answer in a form that does not depend on the program's operators.
    pub(crate) fn canonical_goal(&self, solved: &Solved, index: usize) -> String {
        solved.canonical_goal(&self.program, &self.terms, index)
    }

    /// See [`trace`](crate::trace()).
    pub fn trace(&mut self) -> Trace {
        self.declare_operators();
        crate::trace::trace(&self.program, &mut self.terms, &self.options, &self.choices)
    }

    /// See [`count`](crate::count()).
    pub fn count(&mut self) -> Solved {
        self.count_and_score().0
    }

    /// There is no score if the program cannot be run.
    pub(crate) fn count_and_score(&mut self) -> (Solved, Option<Score>) {
        self.declare_operators();
        let Some(query) = self.program.runnable_query() else {
            return (Solved::refused(&self.program), None);
        };
        let (solved, score) =
            crate::trace::count(&self.program, query, &mut self.terms, &self.options, &self.choices);
        (solved, Some(score))
    }

    /// See [`explain`](crate::explain()).
    pub fn explain(&mut self, progress: &mut dyn FnMut(Progress)) -> Explanation {
        self.explain_some(None, progress)
    }

    /// See [`explain_answer`](crate::explain_answer()).
    pub fn explain_answer(&mut self, goal: &str, progress: &mut dyn FnMut(Progress)) -> Explanation {
        self.explain_some(Some(goal), progress)
    }

    fn explain_some(&mut self, only: Option<&str>, progress: &mut dyn FnMut(Progress)) -> Explanation {
        self.declare_operators();
        crate::explain::explain(&self.program, &mut self.terms, &self.options, only, &mut |glimpse| {
            progress(glimpse.progress)
        })
    }

    /// See [`fixpoint`](crate::fixpoint()).
    pub fn fixpoint(&mut self) -> Fixpoint {
        crate::fixpoint::fixpoint(&self.program, &mut self.terms, &self.options, self.guess.as_deref())
    }

    /// The whole well-founded model by predicate, from the solver, if the program is function-free. It needs no goal.
    pub fn model(&mut self) -> Model {
        crate::solve::model(&self.program, &mut self.terms, &self.options)
    }
}

/// An earlier query may have declared an operator or made a predicate. So the earlier queries are run once before
/// the goal is read.
fn environment_after_history(input: &Input, options: &Options, terms: &mut Terms) -> Option<Environment> {
    if input.history.is_empty() {
        return None;
    }
    let program = expanded(Program::load(input.clone().with_query("true"), options, terms), options, terms);
    let runner = (!program.has_errors())
        .then(|| Runner::new(&program, terms, options.limits, Mode::Prolog, &mut |_| ()));
    runner.map(|runner| dialogue::environment(&runner.machine))
}
