//! Runs the goals of a scheme, first with the solution and then with each program.

use super::run::{Answers, Run};
use super::{Assessment, Expected, Goal, HELPERS, Mark, Scheme, difference, forbidden, lenient};
use crate::document::Verdict;
use crate::options::{Evaluation, Input, Options};
use crate::program::{Ban, Forbidden};
use crate::session::Session;
use crate::syntax::shortened;

/// A scheme with its solution's answers, which are worked out once. Threads can share it.
pub struct Marker {
    pub(super) scheme: Scheme,
    pub(super) options: Options,
    pub(super) questions: Vec<Question>,
    pub(super) forbidden: Vec<Forbidden>,
    /// The settings that cannot be read. While there is one, no program passes any goal.
    pub(super) mistakes: Vec<String>,
}

/// A goal of the scheme, with its settings read.
pub(super) struct Question {
    pub goal: String,
    pub expected: Expected,
    points: Option<u32>,
    /// Its comment says `exactly`.
    pub asks_for_order: bool,
    /// It asks for an order, and its answers have one.
    pub is_exact: bool,
    /// For each data set, the solution's answers, or the reason why the solution has not finished. The list is
    /// empty for a goal that expects a verdict.
    keys: Vec<Result<Answers, String>>,
}

impl Question {
    pub fn has_no_answer(&self) -> bool {
        !self.keys.is_empty() && self.keys.iter().all(|key| key.as_ref().is_ok_and(Vec::is_empty))
    }

    /// The mark for the reason why the goal fails, or for no reason.
    fn mark(&self, reason: Option<String>, details: Mark) -> Mark {
        let (passed, max_points) = (reason.is_none(), self.points);
        let points = max_points.map(|points| if passed { points } else { 0 });
        Mark { passed, reason: reason.unwrap_or_default(), max_points, points, ..details }
    }

    fn unmarked(&self) -> Mark {
        Mark::failed(&self.goal, self.expected, String::new())
    }
}

impl Marker {
    /// Each run of a goal gets the full limits of the options.
    ///
    /// If the options choose no evaluation, the comment `% sltnf: evaluation=…` of the solution, or else of
    /// the helpers, sets it for every program. The comment of a marked program never counts. Under `auto`, a goal
    /// with `exactly` has Prolog's evaluation.
    pub fn new(scheme: Scheme, options: &Options) -> Self {
        let options = options.with_setting(|| scheme.evaluation());
        let mut marker =
            Self { scheme, options, questions: Vec::new(), forbidden: Vec::new(), mistakes: Vec::new() };
        marker.read_forbidden();
        marker.read_goals();
        marker
    }

    fn read_forbidden(&mut self) {
        let mut of_solution = None;
        for text in self.scheme.forbidden.iter().filter(|text| !text.trim().is_empty()) {
            match forbidden::read(text) {
                Ok((name, arity)) => {
                    // If the solution defines it, then a call in the helpers is a test of the program's definition.
                    let Session { program, terms, .. } =
                        of_solution.get_or_insert_with(|| self.load(&self.scheme.solution));
                    let is_lent = program.own((terms.atom(name), arity)).is_none();
                    self.forbidden.push(Forbidden { name: name.into(), arity, is_lent });
                }
                Err(mistake) => self.mistakes.push(mistake),
            }
        }
    }

    fn read_goals(&mut self) {
        let has_points = self.scheme.goals.iter().any(|(text, _)| Goal::new(text).points.is_some());
        for &(ref text, expected) in &self.scheme.goals {
            let goal = Goal::new(text);
            let written = goal.points.unwrap_or("1");
            let points = written.parse().unwrap_or_else(|_| {
                let (goal, written) = (shortened(goal.text), shortened(written));
                self.mistakes.push(format!(
                    "the goal `{goal}` has `points={written}`, but needs a whole number, as in `points=2`"
                ));
                0
            });
            let has_answers = expected == Expected::Solution;
            let mut question = Question {
                goal: goal.text.into(),
                expected,
                points: has_points.then_some(points),
                asks_for_order: goal.is_exact,
                is_exact: goal.is_exact && has_answers && self.options.evaluation != Evaluation::WellFounded,
                keys: Vec::new(),
            };
            let key =
                |data_set| self.run(&self.scheme.solution, &question, data_set, Ban::default()).answers();
            question.keys = self.scheme.data_sets().filter(|_| has_answers).map(key).collect();
            self.questions.push(question);
        }
    }

    /// A program with the hidden clauses, and with no goal that could have an error.
    fn load(&self, program: &str) -> Session {
        Session::new(self.scheme.input(program, 0).with_query("true"), &self.options)
    }

    pub(super) fn run(&self, program: &str, question: &Question, data_set: usize, ban: Ban) -> Run {
        let evaluation = if question.is_exact { Evaluation::Prolog } else { self.options.evaluation };
        let input = self.scheme.input(program, data_set).with_query(&question.goal);
        Run::new(input, &Options { evaluation, ..self.options }, ban, question.is_exact)
    }

    pub(super) fn fault(&self, question: &Question) -> Option<String> {
        let mut keys = question.keys.iter().enumerate();
        keys.find_map(|(data_set, key)| Some(self.scheme.with_data_set(data_set, key.as_ref().err()?)))
    }

    /// Each goal on which the solution does not finish, with the reason. No program can pass such a goal.
    pub fn faults(&self) -> impl Iterator<Item = (&str, String)> {
        self.questions.iter().filter_map(|question| Some((&*question.goal, self.fault(question)?)))
    }

    /// Each goal to which the solution has no answer with any data set. That may be intended, or it may be a mistake.
    pub fn unanswered(&self) -> impl Iterator<Item = &str> {
        self.questions.iter().filter(|question| question.has_no_answer()).map(|question| &*question.goal)
    }

    /// A mark for each goal.
    pub fn mark(&self, program: &str) -> Vec<Mark> {
        self.assess(program).goals
    }

    /// A mark for each goal, with the totals and the skipped clauses.
    pub fn assess(&self, program: &str) -> Assessment {
        if let Some(mistake) = self.mistakes.first() {
            return self.reject(&format!("the exercise has a mistake: {mistake}"));
        }
        let (program, skipped) = match self.scheme.is_lenient {
            true => {
                lenient::readable(program, &self.options.limits, |text| self.load(text).program.diagnostics)
            }
            false => (program.into(), Vec::new()),
        };
        // An empty program would otherwise pass each goal that has no answer. Without a solution, it may be right.
        let has_solution = |question: &Question| {
            question.expected == Expected::Solution || !self.scheme.solution.trim().is_empty()
        };
        let is_empty = self.questions.iter().any(has_solution) && is_empty(&program, &self.options);
        let mark = |question: &Question| {
            let mut details = question.unmarked();
            let reason = match question.expected {
                Expected::Solution if is_empty => Some(NO_CLAUSE.into()),
                Expected::Solution => self.compare(&program, question, &mut details),
                expected => {
                    let run = self.run(&program, question, 0, self.ban());
                    run.describe(&mut details);
                    let reason =
                        wrong_verdict(&run, expected).map(|reason| with_lost_directive(&run, reason));
                    reason.or_else(|| (is_empty && has_solution(question)).then(|| NO_CLAUSE.into()))
                }
            };
            question.mark(reason, details)
        };
        Assessment::new(self.questions.iter().map(mark).collect(), skipped)
    }

    /// The marks of a program that cannot be run at all, such as a file that is not text.
    pub fn reject(&self, reason: &str) -> Assessment {
        let mark = |question: &Question| question.mark(Some(reason.into()), question.unmarked());
        Assessment::new(self.questions.iter().map(mark).collect(), Vec::new())
    }

    fn ban(&self) -> Ban {
        Ban::new(self.forbidden.clone(), HELPERS)
    }

    /// Compares the answers with each data set, up to the first difference, and returns that.
    fn compare(&self, program: &str, question: &Question, details: &mut Mark) -> Option<String> {
        question.keys.iter().enumerate().find_map(|(data_set, key)| {
            let run = self.run(program, question, data_set, self.ban());
            let reason = match (key, run.answers()) {
                (Err(reason), _) => Some(format!("the solution of the exercise has a mistake: {reason}")),
                (_, Err(reason)) => Some(reason),
                (Ok(key), Ok(answers)) => difference::compare(key, &answers, question.is_exact, details),
            };
            if data_set == 0 || reason.is_some() {
                run.describe(details);
                details.data_set = data_set;
            }
            Some(self.scheme.with_data_set(data_set, &with_lost_directive(&run, reason?)))
        })
    }
}

const NO_CLAUSE: &str = "the program has no clause";

/// Why a run does not show the expected verdict, if it does not.
pub(super) fn wrong_verdict(run: &Run, expected: Expected) -> Option<String> {
    let verdict = run.verdict();
    if verdict.name() == expected.name() {
        return run.forbidden_call().and_then(|_| run.obstacle());
    }
    // One true answer shows that the verdict is wrong, whatever has happened after it.
    let obstacle = run.obstacle().filter(|_| verdict != Verdict::True);
    Some(obstacle.unwrap_or_else(|| format!("the goal is {verdict} but should be {expected}")))
}

/// A forbidden call in a directive ends only that directive. If a goal then fails, this may be the cause.
fn with_lost_directive(run: &Run, reason: String) -> String {
    match run.diagnostic(Ban::CODE).filter(|_| run.forbidden_call().is_none()) {
        Some(warning) => format!("{reason}; line {}: {}", warning.line, warning.message),
        None => reason,
    }
}

/// Whether a text can be read, and has no clause.
fn is_empty(program: &str, options: &Options) -> bool {
    let Session { program, .. } = Session::new(Input::new(program).with_query("true"), options);
    !program.has_errors()
        && program.predicates.iter().all(|predicate| !predicate.is_user() || predicate.clauses.is_empty())
}
