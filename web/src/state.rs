//! The playground's state, and the one reducer that changes it.

use std::rc::Rc;

use sltnf::document::Trace;
use sltnf::{Method, Rule};
use yew::{Callback, Reducible, UseReducerHandle};

use crate::draft;
use crate::setup::{Document, Setup, THEMES};
use crate::shared::Shared;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Panel {
    Why,
    Program,
    Outline,
    Share,
    Embed,
    Export,
}

/// Where the reader is in a trace.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Position {
    pub iteration: usize,
    /// The last node built, while stepping.
    pub step: Option<u32>,
    pub selected: Option<u32>,
}

impl Position {
    /// The nearest position that a trace with some iteration has.
    pub fn within(self, trace: &Trace) -> Self {
        let iteration = self.iteration.min(trace.iterations.len() - 1);
        let last = trace.iterations[iteration].nodes.len() as u32 - 1;
        let step = self.step.map(|step| step.min(last));
        Self { iteration, step, selected: self.selected.filter(|&id| id <= step.unwrap_or(last)) }
    }

    pub fn at(self, iteration: usize) -> Self {
        Self { iteration, step: self.step.map(|_| 0), selected: None }
    }

    /// One node on or back while stepping, and otherwise one iteration. `None` at either end.
    pub fn moved(self, trace: &Trace, forwards: bool) -> Option<Self> {
        let next = |at: usize, count: usize| {
            at.checked_add_signed(if forwards { 1 } else { -1 }).filter(|&at| at < count)
        };
        if let Some(step) =
            self.step.and_then(|step| next(step as usize, trace.iterations[self.iteration].nodes.len()))
        {
            return Some(Self { step: Some(step as u32), selected: None, ..self });
        }
        let step = self.step.map(|_| if forwards { 0 } else { u32::MAX });
        Some(
            Self { iteration: next(self.iteration, trace.iterations.len())?, step, selected: None }
                .within(trace),
        )
    }

    pub fn showing(self, iteration: usize, node: u32) -> Self {
        let step = self.step.filter(|&step| iteration == self.iteration && node <= step);
        Self { iteration, step, selected: Some(node) }
    }
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    /// A button's label, and the document that it brings back.
    pub offer: Option<(&'static str, Document)>,
}

#[derive(Clone, PartialEq)]
pub struct State {
    pub setup: Shared<Setup>,
    pub document: Document,
    /// The document as of the last typing pause, which is what gets evaluated.
    pub submitted: Document,
    /// Counts the times that the program was replaced from outside the editor.
    pub revision: u32,
    /// Counts the presses of Run.
    pub run: u32,
    pub stopped: bool,
    /// How often the limits have been raised.
    pub effort: u32,
    pub position: Position,
    pub panel: Option<Panel>,
    /// The goal that is being explained; empty for the query.
    pub why: Rc<str>,
    pub compared: Option<Method>,
    pub theme: &'static str,
    pub presenting: bool,
    pub printing: bool,
    pub notice: Option<Notice>,
}

#[derive(Clone)]
pub enum Action {
    Open(Shared<Setup>),
    Edit(Rc<str>),
    Query(Rc<str>),
    Method(Method),
    Rule(Rule),
    /// Puts another document in place, says so, and offers to undo it.
    Replace(Document, String),
    Pause,
    Run,
    Stop,
    RaiseLimits,
    Move(Position),
    Panel(Option<Panel>),
    Why(Rc<str>),
    Compare(Option<Method>),
    Theme(&'static str),
    Present(bool),
    Printing(bool),
    Notify(Option<String>),
}

pub type Store = UseReducerHandle<State>;

/// A callback that dispatches one action.
pub fn on<E>(store: &Store, action: Action) -> Callback<E> {
    let dispatcher = store.dispatcher();
    Callback::from(move |_| dispatcher.dispatch(action.clone()))
}

/// A callback that dispatches an action made from its argument.
pub fn with<E>(store: &Store, action: impl Fn(E) -> Action + 'static) -> Callback<E> {
    let dispatcher = store.dispatcher();
    Callback::from(move |value| dispatcher.dispatch(action(value)))
}

/// The line on which a program states its own goal.
pub fn own_goal(program: &str) -> Option<&str> {
    program.lines().map(str::trim).find(|line| line.starts_with("?-") || line.starts_with('←'))
}

impl State {
    pub fn new(setup: Shared<Setup>) -> Self {
        let draft = if setup.readonly { Ok(None) } else { draft::load(&setup.slot) };
        let problems: Vec<&str> =
            setup.problems.iter().chain(draft.as_ref().err()).map(String::as_str).collect();
        let notice = if !problems.is_empty() {
            Some(Notice { text: problems.join(" "), offer: None })
        } else if matches!(draft, Ok(Some(_))) && setup.slot.starts_with("link:") && !setup.embedded {
            let offer = Some(("Show the original", setup.document.clone()));
            Some(Notice {
                text: "You changed this link's program before, and this is your version.".into(),
                offer,
            })
        } else {
            None
        };
        let document = draft.ok().flatten().unwrap_or_else(|| setup.document.clone());
        let preferred = draft::get("theme").filter(|_| !setup.embedded);
        let preferred = THEMES.iter().copied().find(|theme| preferred.as_deref() == Some(theme));
        Self {
            submitted: document.clone(),
            document,
            revision: 0,
            run: 0,
            stopped: false,
            effort: 0,
            position: Position { iteration: setup.iteration, step: setup.step, selected: None },
            panel: None,
            why: "".into(),
            compared: None,
            theme: setup.theme.or(preferred).unwrap_or("auto"),
            presenting: false,
            printing: false,
            notice,
            setup,
        }
    }

    /// What a link to the present view holds.
    pub fn snapshot(&self, position: Position) -> Setup {
        let (document, helpers) = (self.document.clone(), self.setup.helpers.clone());
        Setup { document, helpers, iteration: position.iteration, step: position.step, ..Setup::default() }
    }

    fn submit(&mut self) {
        if self.submitted != self.document {
            (self.submitted, self.stopped, self.position.selected) = (self.document.clone(), false, None);
        }
    }

    fn replace(&mut self, document: Document, text: String) {
        let before = std::mem::replace(&mut self.document, document);
        self.notice = Some(Notice { text, offer: Some(("Undo", before)) });
        (self.revision, self.position) =
            (self.revision + 1, Position { iteration: self.setup.iteration, ..Position::default() });
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        let mut state = Rc::unwrap_or_clone(self);
        let submits = matches!(
            action,
            Action::Method(_) | Action::Rule(_) | Action::Replace(..) | Action::Pause | Action::Run
        );
        match action {
            Action::Open(setup) => state = Self { presenting: state.presenting, ..Self::new(setup) },
            Action::Edit(program) => {
                // A goal that is typed or pasted into the program takes over from the query field.
                if own_goal(&program).is_some_and(|goal| {
                    goal.ends_with('.') && Some(goal) != own_goal(&state.document.program)
                }) {
                    state.document.query = "".into();
                }
                state.document.program = program;
            }
            Action::Query(query) => state.document.query = query,
            Action::Method(method) => state.document.method = method,
            Action::Rule(rule) => state.document.rule = rule,
            Action::Replace(document, text) => state.replace(document, text),
            Action::Pause => {}
            Action::Run => (state.run, state.stopped) = (state.run + 1, false),
            Action::Stop => state.stopped = true,
            Action::RaiseLimits => (state.effort, state.stopped) = (state.effort + 1, false),
            Action::Move(position) => state.position = position,
            Action::Panel(panel) => state.panel = panel,
            Action::Why(goal) => (state.why, state.panel) = (goal, Some(Panel::Why)),
            Action::Compare(method) => state.compared = method,
            Action::Theme(theme) => state.theme = theme,
            Action::Present(presenting) => state.presenting = presenting,
            Action::Printing(printing) => state.printing = printing,
            Action::Notify(text) => state.notice = text.map(|text| Notice { text, offer: None }),
        }
        if submits {
            state.submit();
        }
        Rc::new(state)
    }
}
