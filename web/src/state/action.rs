//! What can happen to the state, and the callbacks through which components make it happen.

use std::rc::Rc;

use sltnf::document::{Fix, Measure, Motif, PictureKind};
use sltnf::{Choices, Procedure, Rule};
use sltnf_protocol::{Document, Request, Sitting, Stated};
use yew::{Callback, UseReducerDispatcher, UseReducerHandle};

use super::{Offer, State, Subject};
use crate::conversation::{Halt, Place, Reply};
use crate::evaluation::Mode;
use crate::exercise::Exercise;
use crate::jobs::Answered;
use crate::lessons::Lesson;
use crate::opening::Opening;
use crate::setup::{Compared, Panel, Setup, Theme};
use crate::shared::Shared;
use crate::traced::Position;
use crate::work::Work;

/// What the main part of the workspace shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Tree,
    Compare(Compared),
    /// The fixpoint, up to this stage.
    Fixpoint(u32),
    Practice,
    /// A picture of this kind. As an action, it opens the one that has no subject.
    Picture(PictureKind),
}

#[derive(Clone)]
pub enum Action {
    Open(Opening),
    Edit(Rc<str>),
    Query(Rc<str>),
    Method(Procedure),
    Rule(Rule),
    Mode(Mode),
    /// Turns the evaluation `well-founded` on or off.
    LogicOnly(bool),
    Input(Rc<str>),
    Choose(Choices),
    /// Plots the methods over the range of a parameter. An empty text removes the plot.
    Vary(Rc<str>),
    Measure(Measure),
    /// Puts other work in place, says so, and offers to undo it.
    Replace(Work, String),
    /// As `Replace`, for work that has another seed. The setup is that of its seed.
    Reseed(Shared<Setup>, Work, String),
    /// Takes over what another tab has stored for this slot.
    Follow(Opening),
    /// The list of the visitor's work has changed. These lessons are done.
    Listed(Vec<Lesson>),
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
    /// Asks the query of the field.
    Run,
    /// The user does something with an entry of the conversation.
    Reply(Place, Reply),
    Answered(Shared<Answered>),
    /// The run of the entry with this serial has ended without a result.
    Halt(u32, Halt),
    Restart,
    /// Asks the queries from before the last restart again.
    RepeatEarlier,
    RaiseLimits,
    Move(Position),
    /// Opens a panel. With `None`, the side goes back to its usual panel.
    Panel(Option<Panel>),
    /// Leaves the whole width to the tree.
    CloseSide,
    Why(Subject),
    Author(Exercise),
    View(View),
    /// Shows the goals of a grammar as they were written, or with their two lists.
    Grammar(bool),
    Picture(Motif),
    /// Goes to a step of the picture. With `None`, the picture is shown whole.
    Step(Option<u32>),
    /// Selects a vertex of the picture, or none.
    Press(Option<u32>),
    Attempt(Rc<str>, Sitting),
    Done(Lesson),
    Welcomed,
    Theme(Theme),
    Present(bool),
    /// Shows or hides what a presentation usually leaves out.
    ShowRest(bool),
    Notify(Option<String>),
    /// Shows a notice with a button.
    Offer(String, Offer),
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
