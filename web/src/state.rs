//! The playground's state, and the one reducer that changes it. The reducer is pure: what it needs
//! from the browser comes in with an action.

use std::rc::Rc;

use sltnf::document::Fix;
use sltnf::{Choices, Evaluation, Procedure, Rule};
use sltnf_protocol::{Document, Request, Sitting, Stated, Task};
use yew::{Callback, Reducible, UseReducerDispatcher, UseReducerHandle};

use crate::evaluation::Comments;
use crate::exercise::Exercise;
use crate::fix;
use crate::lessons::Lesson;
use crate::opening::Opening;
use crate::setup::{Compared, Setup, Slot, Theme};
use crate::shared::Shared;
use crate::traced::Position;

/// How often the limits can be raised.
const MOST_EFFORT: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Panel {
    Why,
    Program,
    Outline,
    Share,
    Embed,
    Export,
    Worksheet,
    Author,
}

/// What is to be explained. The default is the query.
#[derive(Clone, Default, PartialEq)]
pub struct Subject {
    /// The goal that is run; empty for the query.
    pub goal: Rc<str>,
    /// One answer of that goal. Running the answer as a goal of its own could give another result, as after `var/1`.
    pub answer: Option<Rc<str>>,
    /// The index of the data set with which the goal runs.
    pub data_set: usize,
}

impl Subject {
    pub fn goal(goal: &str) -> Self {
        Self { goal: goal.into(), ..Self::default() }
    }

    /// The text that the panel's field shows.
    pub fn text(&self) -> &Rc<str> {
        self.answer.as_ref().unwrap_or(&self.goal)
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct Notice {
    pub text: String,
    /// A button's label, and the document that it brings back.
    pub offer: Option<(&'static str, Document)>,
    /// The notice is about a file that could not be loaded, so trying again may help.
    pub can_retry: bool,
}

#[derive(Clone, PartialEq)]
pub struct State {
    pub setup: Shared<Setup>,
    pub document: Document,
    /// The document as of the last typing pause, which is what gets evaluated.
    pub submitted: Document,
    /// The program as it was when the query field was last set.
    queried: Rc<str>,
    /// Whether the program had a query of its own when the engine was last asked.
    states_query: bool,
    /// The settings in the comments of the submitted program, and of the texts around it.
    pub comments: Comments,
    /// Counts the times that the program was replaced from outside the editor.
    pub revision: u32,
    /// Counts the presses of Run.
    run: u32,
    pub stopped: bool,
    /// How often the limits have been raised.
    effort: u32,
    pub position: Position,
    pub panel: Option<Panel>,
    /// What the panel Why? explains.
    pub why: Subject,
    /// The exercise of the setup, or the one that the visitor is writing.
    pub exercise: Shared<Exercise>,
    pub compared: Option<Compared>,
    /// The fixpoint is shown in place of the tree, up to this stage.
    pub stage: Option<u32>,
    pub practising: bool,
    /// The last attempt in Practice, with the key under which its progress is stored.
    pub sitting: Option<(Rc<str>, Sitting)>,
    /// The lessons whose checks have been passed.
    pub done: Vec<Lesson>,
    pub is_welcomed: bool,
    pub theme: Theme,
    pub presenting: bool,
    pub printing: bool,
    pub notice: Option<Notice>,
}

#[derive(Clone)]
pub enum Action {
    Open(Opening),
    Edit(Rc<str>),
    Query(Rc<str>),
    Method(Procedure),
    Rule(Rule),
    Evaluation(Evaluation),
    Input(Rc<str>),
    Choose(Choices),
    /// Puts another document in place, says so, and offers to undo it.
    Replace(Document, String),
    /// As `Replace`, with the text of a file as the program.
    OpenFile(Rc<str>, String),
    /// Applies a fix that was found for a document, unless the text has changed since.
    Fix(Fix, Document),
    /// The reply to a [`State::stated_query_request`].
    Stated(Request, Stated),
    /// Goes back to the document of the setup.
    Reset,
    /// The user has stopped typing for a moment.
    Pause,
    Run,
    Stop,
    RaiseLimits,
    Move(Position),
    Panel(Option<Panel>),
    Why(Subject),
    Author(Exercise),
    Compare(Option<Compared>),
    Stage(Option<u32>),
    Practise(bool),
    Attempt(Rc<str>, Sitting),
    Done(Lesson),
    Welcomed,
    Theme(Theme),
    Present(bool),
    Printing(bool),
    Notify(Option<String>),
}

pub type Store = UseReducerHandle<State>;
/// For a component that reads no state. Unlike a store it stays equal to itself, so the component is not redrawn.
pub type Dispatcher = UseReducerDispatcher<State>;

/// Makes callbacks that dispatch.
pub trait Dispatch {
    /// A callback that makes an action from its argument.
    fn with<E>(&self, action: impl Fn(E) -> Action + 'static) -> Callback<E>;

    /// A callback that dispatches the same action whatever its argument.
    fn on<E>(&self, action: Action) -> Callback<E> {
        self.with(move |_| action.clone())
    }
}

impl Dispatch for Dispatcher {
    fn with<E>(&self, action: impl Fn(E) -> Action + 'static) -> Callback<E> {
        let dispatcher = self.clone();
        Callback::from(move |value| dispatcher.dispatch(action(value)))
    }
}

impl Dispatch for Store {
    fn with<E>(&self, action: impl Fn(E) -> Action + 'static) -> Callback<E> {
        self.dispatcher().with(action)
    }
}

/// A quick test, which is false only for a program that states no query.
pub fn may_state_query(program: &str) -> bool {
    // A text that was copied from a PDF may have another dash after the question mark.
    program.contains(['?', '←', '⟵'])
}

fn opening_notice(Opening { setup, draft, .. }: &Opening) -> Option<Notice> {
    let problems: Vec<&str> = setup.problems.iter().chain(draft.as_ref().err()).map(String::as_str).collect();
    if !problems.is_empty() {
        return Some(Notice { text: problems.join(" "), offer: None, can_retry: setup.lacks_file });
    }
    let is_changed = matches!(draft, Ok(Some(document)) if *document != setup.document);
    let hides_link = is_changed && matches!(setup.slot, Slot::Link(_)) && !setup.embedded;
    hides_link.then(|| Notice {
        text: "You changed this link's program before, and this is your version.".into(),
        offer: Some(("Show the original", setup.document.clone())),
        can_retry: false,
    })
}

impl State {
    pub fn new(opening: Opening) -> Self {
        let notice = opening_notice(&opening);
        let Opening { setup, draft, visitor } = opening;
        let document = draft.ok().flatten().unwrap_or_else(|| setup.document.clone());
        let exercise = Shared::new(visitor.authored.unwrap_or_else(|| setup.exercise.clone()));
        Self {
            comments: Comments::read(&setup, &exercise, &document.program),
            queried: document.program.clone(),
            states_query: false,
            submitted: document.clone(),
            document,
            revision: 0,
            run: 0,
            stopped: false,
            effort: 0,
            position: Position { iteration: setup.iteration, step: setup.step, selected: None },
            panel: None,
            why: Subject::default(),
            exercise,
            compared: setup.compared,
            stage: setup.stage,
            practising: setup.practice || visitor.is_practising,
            sitting: None,
            done: visitor.done,
            is_welcomed: visitor.is_welcomed,
            theme: setup.theme.or(visitor.theme).unwrap_or(Theme::Auto),
            presenting: false,
            printing: false,
            notice,
            setup,
        }
    }

    /// The evaluation with which the submitted document runs.
    pub fn evaluation(&self) -> Evaluation {
        self.submitted.evaluation.or(self.comments.running).unwrap_or_default()
    }

    /// A task for the submitted document. What the task does not depend on is left out, so that a
    /// change to it does not run the task again.
    pub fn request(&self, task: Task) -> Request {
        let mut document = Document { evaluation: Some(self.evaluation()), ..self.submitted.clone() };
        if !matches!(task, Task::Show | Task::Practice(_)) {
            (document.method, document.choose) = Default::default();
        }
        if matches!(task, Task::Glance | Task::Mark(_)) {
            document.query = "true".into();
        }
        Request { task, document, helpers: self.helpers(0), effort: self.effort, run: self.run }
    }

    /// Asks whether the submitted program has got a new query since the query field was set.
    pub fn stated_query_request(&self) -> Request {
        let document = Document { program: self.submitted.program.clone(), ..Document::default() };
        Request { document, ..self.request(Task::StatedQuery { earlier: self.queried.clone() }) }
    }

    /// Whether the program is known to state a query beside that of the field.
    pub fn states_query(&self) -> bool {
        self.states_query && may_state_query(&self.document.program)
    }

    /// The hidden clauses, with those of the data set at an index.
    pub fn helpers(&self, data_set: usize) -> Rc<str> {
        let helpers = &self.setup.helpers;
        self.exercise
            .data_sets
            .get(data_set)
            .filter(|_| !self.exercise.goals.is_empty())
            .map_or_else(|| helpers.clone(), |data| format!("{helpers}\n{data}").into())
    }

    /// The request to mark the submitted program.
    pub fn marking(&self) -> Request {
        let mut request =
            self.request(Task::Mark(self.exercise.scheme(&self.setup.helpers, &self.submitted.input)));
        // A lesson has its reader try other settings, which must not decide its check.
        let settings = if self.setup.lesson.is_some() { &self.setup.document } else { &self.submitted };
        request.document.rule = settings.rule;
        request.document.evaluation = Some(settings.evaluation.or(self.comments.marking).unwrap_or_default());
        request
    }

    /// Whether the program and the query are still those of a document.
    pub fn has_text_of(&self, document: &Document) -> bool {
        self.document.program == document.program && self.document.query == document.query
    }

    pub fn can_raise_limits(&self) -> bool {
        self.effort < MOST_EFFORT
    }

    /// What a link to a document at a position holds.
    pub fn snapshot(&self, document: &Document, position: Position) -> Setup {
        let (document, helpers) = (document.clone(), self.setup.helpers.clone());
        let (Position { iteration, step, .. }, compared, stage) = (position, self.compared, self.stage);
        // A lesson's check makes no sense without its question.
        let exercise = if self.setup.lesson.is_some() || self.exercise.goals.is_empty() {
            Exercise::default()
        } else {
            Exercise::clone(&self.exercise)
        };
        Setup {
            document,
            helpers,
            exercise,
            iteration,
            step,
            compared,
            stage,
            practice: self.practising,
            ..Setup::default()
        }
    }

    fn open_file(&mut self, program: Rc<str>, text: String) {
        self.replace(Document { program, choose: Choices::default(), ..self.document.clone() }, text);
        // The query field was not written for this file, so any query of the file is new.
        self.queried = "".into();
    }

    fn apply_fix(&mut self, fix: &Fix, diagnosed: &Document) {
        let may_apply = self.has_text_of(diagnosed) && !self.setup.readonly;
        if let Some(document) = fix::applied(fix, &self.document).filter(|_| may_apply) {
            self.replace(document, format!("The fix was applied: {}.", fix.label));
        }
    }

    /// A new query in the program takes over from the query field, unless the user has typed since the request.
    fn note_stated(&mut self, request: &Request, stated: Stated) {
        if *request != self.stated_query_request() || self.document.program != self.submitted.program {
            return;
        }
        self.states_query = stated != Stated::Absent;
        if stated == Stated::New {
            (self.document.query, self.document.choose) = Default::default();
            self.submit();
        }
    }

    fn read_comments(&mut self) {
        self.comments = Comments::read(&self.setup, &self.exercise, &self.submitted.program);
    }

    /// Choosing the evaluation that would run anyway withdraws the choice, so a comment counts again.
    fn choose_evaluation(&mut self, evaluation: Evaluation) {
        self.submit();
        let is_usual = evaluation == self.comments.running.unwrap_or_default();
        let is_original = Some(evaluation) == self.setup.document.evaluation;
        self.document.evaluation = Some(evaluation).filter(|_| is_original || !is_usual);
        self.submit();
    }

    fn submit(&mut self) {
        if self.submitted != self.document {
            self.submitted = self.document.clone();
            self.read_comments();
            self.stopped = false;
            self.position.selected = None;
        }
    }

    fn replace(&mut self, document: Document, text: String) {
        self.queried = document.program.clone();
        let before = std::mem::replace(&mut self.document, document);
        self.notice = Some(Notice { text, offer: Some(("Undo", before)), can_retry: false });
        self.revision += 1;
        self.position = Position { iteration: self.setup.iteration, ..Position::default() };
        self.submit();
    }

    fn apply(&mut self, action: Action) {
        // Choices name nodes by their numbers, which mean nothing in another tree.
        if matches!(action, Action::Edit(_) | Action::Query(_) | Action::Method(_) | Action::Rule(_)) {
            self.document.choose = Choices::default();
        }
        match action {
            Action::Open(opening) => *self = Self { presenting: self.presenting, ..Self::new(opening) },
            Action::Edit(program) => self.document.program = program,
            Action::Query(query) => {
                (self.document.query, self.queried) = (query, self.document.program.clone())
            }
            Action::Method(method) => {
                self.document.method = method;
                self.submit();
            }
            Action::Rule(rule) => {
                self.document.rule = rule;
                self.submit();
            }
            Action::Evaluation(evaluation) => self.choose_evaluation(evaluation),
            Action::Input(input) => self.document.input = input,
            Action::Choose(choices) => {
                let selected = self.position.selected.filter(|_| !choices.is_empty());
                self.document.choose = choices;
                self.submit();
                self.position.selected = selected;
            }
            Action::Replace(document, text) => self.replace(document, text),
            Action::OpenFile(program, text) => self.open_file(program, text),
            Action::Fix(fix, diagnosed) => self.apply_fix(&fix, &diagnosed),
            Action::Stated(request, stated) => self.note_stated(&request, stated),
            Action::Reset => {
                self.replace(self.setup.document.clone(), "The program is back as it began.".into())
            }
            Action::Pause => self.submit(),
            Action::Run => {
                self.run += 1;
                self.stopped = false;
                self.submit();
            }
            Action::Stop => self.stopped = true,
            Action::RaiseLimits => {
                self.effort = MOST_EFFORT.min(self.effort + 1);
                self.stopped = false;
            }
            Action::Move(_) if self.practising => {}
            Action::Move(position) => self.position = position,
            Action::Panel(panel) => self.panel = panel,
            Action::Why(subject) => (self.why, self.panel) = (subject, Some(Panel::Why)),
            Action::Author(exercise) => {
                self.exercise = Shared::new(exercise);
                self.read_comments();
            }
            Action::Compare(compared) => self.compared = compared,
            Action::Stage(stage) => self.stage = stage,
            Action::Practise(is_on) => {
                (self.practising, self.sitting, self.position.selected) = (is_on, None, None)
            }
            Action::Attempt(key, sitting) => self.sitting = Some((key, sitting)),
            Action::Done(lesson) => self.done.extend((!self.done.contains(&lesson)).then_some(lesson)),
            Action::Welcomed => self.is_welcomed = true,
            Action::Theme(theme) => self.theme = theme,
            Action::Present(presenting) => self.presenting = presenting,
            Action::Printing(printing) => self.printing = printing,
            Action::Notify(text) => self.notice = text.map(|text| Notice { text, ..Notice::default() }),
        }
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut state = Rc::unwrap_or_clone(self);
        state.apply(action);
        Rc::new(state)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::opening::Visitor;

    fn document(program: &str) -> Document {
        Document { program: program.into(), query: "p".into(), ..Document::default() }
    }

    fn opening(slot: Slot, draft: Result<Option<Document>, String>) -> Opening {
        let setup = Shared::new(Setup { document: document("p."), slot, ..Setup::default() });
        Opening { setup, draft, visitor: Visitor { theme: Some(Theme::Dark), ..Visitor::default() } }
    }

    fn after(actions: impl IntoIterator<Item = Action>) -> Rc<State> {
        actions.into_iter().fold(Rc::new(State::new(opening(Slot::Own, Ok(None)))), State::reduce)
    }

    #[test]
    fn an_edit_is_evaluated_at_the_pause_even_after_stop() {
        let typed = after([Action::Stop, Action::Edit("q.".into())]);
        assert!(typed.stopped && &*typed.request(Task::Solve).document.program == "p.");
        let paused = typed.reduce(Action::Pause);
        assert!(!paused.stopped && &*paused.request(Task::Solve).document.program == "q.");
    }

    #[test]
    fn a_new_query_in_the_program_takes_over_unless_the_user_has_typed_since() {
        let query_after = |stated, typed: &[Action]| {
            let state = after([Action::Edit("p.\n?- q.".into()), Action::Pause]);
            let reply = Action::Stated(state.stated_query_request(), stated);
            typed.iter().cloned().chain([reply]).fold(state, State::reduce).document.query.to_string()
        };
        assert_eq!(
            [Stated::New, Stated::Same, Stated::Absent].map(|stated| query_after(stated, &[])),
            ["", "p", "p"]
        );
        assert_eq!(query_after(Stated::New, &[Action::Query("r".into()), Action::Pause]), "r");
        assert_eq!(query_after(Stated::New, &[Action::Edit("p.".into())]), "p");
    }

    #[test]
    fn only_the_trace_is_asked_again_for_another_method() {
        let (before, changed) = (after([]), after([Action::Method(Procedure::Sls)]));
        let is_same = |task: Task| before.request(task.clone()) == changed.request(task);
        assert_eq!([Task::Solve, Task::Show].map(is_same), [true, false]);
        assert_ne!(before.request(Task::Solve), after([Action::Run]).request(Task::Solve));
    }

    #[test]
    fn choices_shape_the_tree_alone_and_end_with_its_program() {
        let choose = || Action::Choose("1:1".parse().unwrap());
        let has_choices = |state: &State, task| !state.request(task).document.choose.is_empty();
        assert_eq!(
            [Task::Show, Task::Solve].map(|task| has_choices(&after([choose()]), task)),
            [true, false]
        );
        assert!(!has_choices(&after([choose(), Action::Edit("q.".into()), Action::Pause]), Task::Show));
    }

    const PROLOG: &str = "% sltnf: evaluation=prolog\np.";

    #[test]
    fn a_comment_sets_the_evaluation_unless_another_is_chosen() {
        let ran = |choices: &[Evaluation]| {
            let edits = [Action::Edit(PROLOG.into()), Action::Pause];
            let state = after(edits.into_iter().chain(choices.iter().copied().map(Action::Evaluation)));
            assert_eq!(state.request(Task::Solve).document.evaluation, Some(state.evaluation()));
            (state.evaluation(), state.document.evaluation)
        };
        let (auto, prolog) = (Evaluation::Auto, Evaluation::Prolog);
        assert_eq!(
            [ran(&[]), ran(&[auto]), ran(&[auto, prolog])],
            [(prolog, None), (auto, Some(auto)), (prolog, None)]
        );
    }

    #[test]
    fn an_exercise_runs_and_is_marked_as_its_lecturer_says() {
        for (solution, starter, submission, expected) in [
            (PROLOG, "p.", "% sltnf: evaluation=auto", Evaluation::Prolog),
            ("p.", PROLOG, "p.", Evaluation::Prolog),
            ("p.", "p.", PROLOG, Evaluation::Auto),
        ] {
            let mut setup = Setup { document: document(starter), ..Setup::default() };
            setup.set("goal", "p");
            setup.set("solution", solution);
            let opening = Opening { setup: Shared::new(setup), ..opening(Slot::Own, Ok(None)) };
            let state = after([Action::Open(opening), Action::Edit(submission.into()), Action::Pause]);
            assert_eq!((state.evaluation(), state.marking().document.evaluation), (expected, Some(expected)));
        }
    }

    #[test]
    fn a_fix_is_applied_only_to_the_text_that_it_was_found_for() {
        let diagnosed = document(r"q(a). p :- \+ q(X).");
        let press = Action::Fix(fix::tests::offered("", &diagnosed), diagnosed.clone());
        let program_after = |typed: Action| {
            after([Action::Edit(diagnosed.program.clone()), typed, press.clone()]).document.program.clone()
        };
        assert_eq!(&*program_after(Action::Pause), r"q(a). p :- \+ q(_X).");
        assert_eq!(&*program_after(Action::Edit(r"q(b). p :- \+ q(X).".into())), r"q(b). p :- \+ q(X).");
        assert_eq!(program_after(Action::Query("q(b)".into())), diagnosed.program);
    }

    #[test]
    fn reset_can_be_undone() {
        let state = after([Action::Edit("mine.".into()), Action::Reset]);
        assert_eq!((&state.submitted, state.revision), (&document("p."), 1));
        assert_eq!(state.notice.clone().unwrap().offer, Some(("Undo", document("mine."))));
    }

    #[test]
    fn what_was_stored_comes_in_with_the_opening() {
        let link = after([
            Action::Present(true),
            Action::Open(opening(Slot::Link("1".into()), Ok(Some(document("mine."))))),
        ]);
        assert!(link.presenting && link.theme == Theme::Dark && link.document == document("mine."));
        assert_eq!(link.notice.clone().unwrap().offer, Some(("Show the original", document("p."))));
        let damaged = State::new(opening(Slot::Own, Err("Damaged.".into())));
        assert_eq!((damaged.notice.unwrap().text, damaged.document), ("Damaged.".into(), document("p.")));
    }
}
