//! One query with what has come of it: its verdict, its output and answers, and what the user can do next.

use std::rc::Rc;

use sltnf::document::{Diagnostic, PictureKind, Progress, Severity, Status};
use sltnf_protocol::{Ask, Ending};
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use super::answers::{self, Listing};
use super::{headline, unit_tests};
use crate::components::commands::switch_button;
use crate::components::diagnostics::{self, GoTo};
use crate::components::widgets::{button, code, flag, hint, prose};
use crate::conversation::{Entry, Halt, Place, Reply};
use crate::evaluation::Mode;
use crate::jobs::{Answered, Glimpse};
use crate::setup::Part;
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Dispatcher, Store, Subject, View};

/// How far the run of an entry has come.
#[derive(Clone, PartialEq)]
pub struct Run {
    pub progress: Option<Progress>,
    pub glimpse: Option<Glimpse>,
}

#[derive(Properties, PartialEq)]
pub struct EntryProps {
    pub place: Place,
    pub entry: Entry,
    /// It is the entry that is being run.
    pub run: Option<Run>,
    pub dispatcher: Dispatcher,
    /// Only an entry that can go on is given the state, so a long transcript is not drawn again at each change.
    pub store: Option<Store>,
    pub go_to: GoTo,
    pub is_preview: bool,
    /// Its tree is on show.
    pub is_shown: bool,
    pub is_stale: bool,
    pub offers_why: bool,
    pub mode: Mode,
    /// The view beside it reads a headless clause as a constraint.
    pub reads_constraints: bool,
    /// The view beside it shows something without a query.
    pub needs_no_query: bool,
}

impl EntryProps {
    fn on<E>(&self, reply: Reply) -> Callback<E> {
        self.dispatcher.on(Action::Reply(self.place, reply))
    }

    /// What a run has found that has not come to its end. It takes the place of the last result.
    fn glimpse(&self) -> Option<&Glimpse> {
        match &self.entry.halt {
            Some(Halt::Stopped(glimpse)) => glimpse.as_ref(),
            _ => self.run.as_ref()?.glimpse.as_ref(),
        }
    }

    /// Explains the query as it was run, or one answer of it.
    fn on_why(&self, answered: &Answered) -> Option<Callback<Option<Rc<str>>>> {
        let (goal, dialogue) = (answered.ask.query.clone(), answered.request.dialogue.clone());
        let subject = Subject { goal, dialogue: Some(dialogue), ..Subject::default() };
        self.offers_why
            .then(|| self.dispatcher.with(move |answer| Action::Why(Subject { answer, ..subject.clone() })))
    }
}

#[component]
pub fn EntryView(props: &EntryProps) -> Html {
    let EntryProps { entry, is_preview, is_stale, .. } = props;
    let answered = entry.answered.as_ref().filter(|_| props.glimpse().is_none());
    let (is_dialogue, query) = (entry.is_waiting() || entry.has_input(), &entry.ask.query);
    let class = classes!(
        "result",
        is_preview.then_some("preview"),
        props.is_shown.then_some("shown"),
        is_dialogue.then_some("talking")
    );
    if let Some(note) = answered.and_then(|answered| excuse(props, &answered.ending)) {
        return html! { <div {class}>{ hint(note) }</div> };
    }
    html! {
        <div {class} data-entry={(!is_preview).then(|| props.place.to_string())} data-stale={is_stale.then_some("")}>
            if !is_preview {
                <button type="button" class="asked" title="Show its tree" aria-pressed={flag(props.is_shown)} onclick={props.on(Reply::Select)}>
                    { code(&format!("?- {}.", query.trim_start_matches("?-").trim().trim_end_matches('.'))) }
                </button>
            }
            <div class="headline" role={is_preview.then_some("status")}>
                if let Some(halt) = &entry.halt {
                    { halted(props, halt) }
                } else if let Some(answered) = answered.filter(|_| entry.is_answered || !is_stale) {
                    { headline::view(answered, props.store.as_ref(), props.on_why(answered)) }
                }
                if let Some(answered) = answered.filter(|_| props.is_shown && props.offers_why) {
                    { picture_button(props, answered) }
                }
                if *is_preview && (props.place > 0 || entry.effect().is_some()) {
                    <small title="This query changes nothing until you press Run or Enter.">{ "preview" }</small>
                }
                if entry.is_pending() {
                    { working(props) }
                }
            </div>
            if let Some(Glimpse { answers, output }) = props.glimpse() {
                { answers::view(&Listing::of_glimpse(answers, output.as_deref())) }
            }
            if let Some(answered) = answered {
                { outcome(props, answered) }
            }
        </div>
    }
}

/// A note that takes the place of a query's errors, if none of them is an error for the view on show.
fn excuse(props: &EntryProps, ending: &Ending) -> Option<&'static str> {
    let errors = || ending.summary.diagnostics.iter().filter(|found| found.severity == Severity::Error);
    match &*errors().next()?.code {
        "no-query" if props.needs_no_query => Some("There is no query. This view does not need one."),
        _ if props.reads_constraints && errors().all(Diagnostic::is_of_constraint) => Some(
            "This program has constraints (clauses with no head). Its stable models obey them, but you cannot run a query on it.",
        ),
        _ => None,
    }
}

/// Opens the picture that suits the query.
fn picture_button(props: &EntryProps, answered: &Answered) -> Html {
    let (kind, has_answer) = (answered.ending.picture, answered.answers.count() > 0);
    let (kind, label) = match kind {
        Some(kind @ PictureKind::Unify) => (kind, "Show the steps"),
        Some(kind @ PictureKind::Render) if has_answer => (kind, "Draw"),
        Some(kind @ PictureKind::Parse) if has_answer => (kind, "Parse tree"),
        _ => return Html::default(),
    };
    button(label, props.dispatcher.on(Action::View(View::Picture(kind))))
}

fn working(props: &EntryProps) -> Html {
    let (dispatcher, serial, glimpse) =
        (props.dispatcher.clone(), props.entry.serial, props.glimpse().cloned());
    // The second click of a double click on another button may land here.
    let onclick = move |event: MouseEvent| {
        if event.detail() < 2 {
            dispatcher.dispatch(Action::Halt(serial, Halt::Stopped(glimpse.clone())));
        }
    };
    html! {
        <span class="pending">
            <span class="working">{ "Working…" }</span>
            if let Some(run) = &props.run {
                <button type="button" class="stop" {onclick}>{ "Stop" }</button>
                // It changes many times a second, so it is not read out.
                <span class="progress" aria-hidden="true">{ run.progress.map(|progress| progress.to_string()) }</span>
            }
        </span>
    }
}

fn halted(props: &EntryProps, halt: &Halt) -> Html {
    let text = match halt {
        Halt::Stopped(_) if props.mode == Mode::Prolog && !props.is_preview => {
            "Stopped before it finished. The changes that this run made are undone."
        }
        Halt::Stopped(_) => "Stopped before it finished.",
        Halt::Held => "This query did not finish last time, so it has not been run.",
        Halt::Failed(failure) => return html! { <span class="trouble">{ failure.message() }</span> },
    };
    html! {
        <>
            <span>{ text }</span>
            // Running a query that has been left would change the answers of the later ones.
            if props.store.is_some() || *halt == Halt::Held {
                { button("Run it", props.on(Reply::Retry)) }
            }
        </>
    }
}

fn outcome(props: &EntryProps, answered: &Shared<Answered>) -> Html {
    let Ending { summary, status, .. } = &answered.ending;
    let fixable = props.store.as_ref().map(|store| (store, &answered.request.document));
    let listed = diagnostics::list(&summary.diagnostics, fixable, &props.go_to);
    let on_why = props.on_why(answered).map(|on_why| on_why.reform(Some));
    let results = answers::view(&Listing::of(answered, on_why));
    // A result of another text must not be continued.
    let store = props.store.as_ref().filter(|_| props.entry.is_answered || !props.is_stale);
    let is_undone = summary.diagnostics.iter().any(|found| found.code == "changes-not-kept");
    // Why a new query was stopped must not be hidden under its answers, nor a question parted from its field.
    let is_listed_first = status.is_waiting()
        || summary.stopped.is_some() && answered.ask.answers.is_none() && answered.ask.typed.is_empty();
    html! {
        <>
            if is_listed_first {
                { listed.clone() }
            }
            { unit_tests::list(answered, props.offers_why.then(|| props.dispatcher.clone()), &props.go_to) }
            // The output repeats each failure that the list of tests has.
            if unit_tests::failures(answered).is_some() {
                <details class="test-output"><summary>{ "Output of the tests" }</summary>{ results }</details>
            } else {
                { results }
            }
            if !is_listed_first {
                { listed }
            }
            if store.is_some() && *status == Status::More {
                <div class="strip further">
                    { button("Next", props.on(Reply::More(1))) }
                    { button("Next 10", props.on(Reply::More(10))) }
                    { button("All", props.on(Reply::More(Ask::ALL))) }
                </div>
            }
            if store.is_some() && props.entry.is_waiting() {
                { input_line(props, *status) }
            }
            if store.is_some() && props.entry.has_input() {
                <p><button type="button" class="take-back" onclick={props.on(Reply::TakeBack)}>{ "Take back my last input" }</button></p>
            }
            if let Some(store) = store.filter(|_| props.mode == Mode::Tabling) {
                <div class="evaluation">
                    { summary.reason.as_deref().map(|reason| hint(prose(reason))) }
                    if is_undone && store.setup.shows(Part::Controls) {
                        { switch_button(&props.dispatcher, Mode::Prolog) }
                    }
                </div>
            }
        </>
    }
}

/// The field keeps its own text, and is emptied when the line is sent.
fn input_line(props: &EntryProps, status: Status) -> Html {
    let place = props.place;
    let onsubmit = props.dispatcher.with(move |event: SubmitEvent| {
        event.prevent_default();
        let field = event.target_unchecked_into::<Element>().query_selector("input").ok().flatten();
        let line = field.map(wasm_bindgen::JsCast::unchecked_into::<HtmlInputElement>).map(|field| {
            let line = field.value();
            field.set_value("");
            line
        });
        Action::Reply(place, Reply::Line(line.unwrap_or_default()))
    });
    let placeholder = if status == Status::AwaitsTerm { "a term, such as yes." } else { "a line of text" };
    html! {
        <form class="reply" {onsubmit}>
            <span aria-hidden="true">{ "|:" }</span>
            <input aria-label="Your input" {placeholder} spellcheck="false" autocapitalize="off" autocomplete="off" enterkeyhint="send" />
            <button>{ "Send" }</button>
            <button type="button" aria-label="End the input" title="End the input" onclick={props.on(Reply::EndInput)}>{ "End" }</button>
        </form>
    }
}
