//! The root: the state, the jobs that many parts need, and the layout.

use sltnf::document::Fixpoint;
use sltnf_protocol::Task;
use yew::prelude::*;

use super::effects::{use_draft, use_page, use_printing, use_shortcuts};
use super::files::open_file;
use super::handout::Handout;
use super::header::{ElementBar, PageBar};
use super::practice::{Drill, use_drill};
use super::source::{Source, lit_clause};
use super::splitter::Splitter;
use super::stated::use_stated_query;
use super::widgets::{button, icon, icon_button, prose};
use super::workspace::Workspace;
use crate::host::host;
use crate::jobs::{Job, Lease, Status, use_job};
use crate::opening::Opening;
use crate::setup::{Part, Setup};
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Notice, State, Store};
use crate::traced::{Position, Traced};

#[derive(Properties, PartialEq)]
pub struct AppProps {
    pub opening: Opening,
    /// The playground is the whole page, so it handles the address, all keys and printing.
    pub is_page: bool,
    /// Why it has been started again; empty if there is nothing to say.
    pub news: AttrValue,
}

#[derive(Properties, PartialEq)]
pub struct StoreProps {
    pub store: Store,
}

/// What the parts that show a tree need.
#[derive(Clone, Properties, PartialEq)]
pub struct Scene {
    pub store: Store,
    /// The job that builds the trace. In Practice, the trace goes only as far as the student has built it.
    pub tracer: Job,
    /// The drill, which exists while Practice is on.
    pub drill: Option<Drill>,
    /// The job that computes the fixpoint. It runs only while the fixpoint is shown.
    pub stager: Job,
}

impl Scene {
    /// The trace on show, and the position in it.
    pub fn view(&self) -> Option<(&Shared<Traced>, Position)> {
        let newest = Position { iteration: usize::MAX, ..Position::default() };
        let position = if self.drill.is_some() { newest } else { self.store.position };
        self.tracer.traced.as_ref().map(|traced| (traced, position.within(traced)))
    }

    /// What a link to all that is on show holds.
    pub fn snapshot(&self) -> Setup {
        self.store
            .snapshot(&self.store.document, self.view().map_or(self.store.position, |(_, position)| position))
    }

    /// The fixpoint if it is on show and has stages, and the one that has been reached.
    pub fn stages(&self) -> Option<(&Shared<Fixpoint>, usize)> {
        let (fixpoint, stage) = self.stager.fixpoint.as_ref().zip(self.store.stage)?;
        Some((fixpoint, fixpoint.summaries.len().checked_sub(1)?.min(stage as usize)))
    }

    /// What an arrow key does: it moves by a stage, a step or an iteration.
    pub fn advance(&self, forwards: bool) -> Option<Action> {
        if self.drill.is_some() {
            return None;
        }
        if self.store.stage.is_none() {
            return self
                .view()
                .and_then(|(traced, position)| position.moved(traced, forwards))
                .map(Action::Move);
        }
        let (fixpoint, stage) = self.stages()?;
        let next = stage.checked_add_signed(if forwards { 1 } else { -1 })?;
        (next < fixpoint.summaries.len()).then_some(Action::Stage(Some(next as u32)))
    }

    /// Why the tree that is shown does not belong to the current text, if no new tree is coming.
    pub fn staleness(&self) -> Option<&'static str> {
        match self.tracer.status {
            Status::Stopped | Status::Failed(_) => Some("Out of date: the last run did not finish."),
            Status::Running | Status::Fresh => {
                self.tracer.is_refused.then_some("Out of date: the text has an error.")
            }
        }
    }
}

#[component]
pub fn App(props: &AppProps) -> Html {
    let store = use_reducer(|| {
        let mut state = State::new(props.opening.clone());
        let news =
            (!props.news.is_empty()).then(|| Notice { text: props.news.to_string(), ..Notice::default() });
        state.notice = state.notice.or(news);
        state
    });
    let (root, setup) = (use_node_ref(), &store.setup);
    use_memo((), |()| Lease::take());
    let solver = use_job(store.request(Task::Solve), !store.stopped);
    let tracer =
        use_job(store.request(Task::Show), !store.stopped && setup.shows_derivation() && !store.practising);
    let (drill, tracer) = use_drill(&store).map_or((None, tracer), |(drill, job)| (Some(drill), job));
    let stager = use_job(store.request(Task::Fixpoint), !store.stopped && store.stage.is_some());
    let is_running = solver.is_running() || tracer.is_running() || stager.is_running();
    let scene = Scene { store: store.clone(), tracer, drill, stager };
    let awaits_query = use_stated_query(&store);
    use_draft(&store);
    use_page(&store, props.is_page);
    use_printing(&store, props.is_page);
    use_shortcuts(&scene, &root, props.is_page);

    let ondragover = Callback::from(|event: DragEvent| {
        if carries_file(&event) {
            event.prevent_default();
        }
    });
    let ondrop = Callback::from({
        let store = store.clone();
        move |event: DragEvent| {
            if carries_file(&event) {
                event.prevent_default();
                open_file(&store, event.data_transfer().and_then(|data| data.files()));
            }
        }
    });
    let class = classes!(
        "app",
        setup.embedded.then_some("embedded"),
        props.is_page.then_some("page"),
        store.presenting.then_some("presenting")
    );
    let is_busy = is_running || awaits_query || store.document != store.submitted;
    html! {
        <div ref={root} {class} data-theme={store.theme.name()} data-busy={is_busy.then_some("")} {ondragover} {ondrop}>
            if setup.embedded {
                <ElementBar store={store.clone()} />
            } else {
                <PageBar
                    dispatcher={store.dispatcher()} setup={setup.clone()}
                    method={store.document.method} rule={store.document.rule}
                    theme={store.theme} panel={store.panel} presenting={store.presenting} done={store.done.clone()}
                />
            }
            <div class="notices" role="status">
                if let Some(shown) = &store.notice {
                    { notice(&store, shown) }
                }
            </div>
            <@{if props.is_page { "main" } else { "div" }} class="columns">
                if setup.shows(Part::Editor) || setup.shows(Part::Result) || !store.exercise.goals.is_empty() {
                    <Source store={store.clone()} {solver} {is_running} lit={lit_clause(&scene)} drill={scene.drill.clone()} />
                    if setup.shows_derivation() {
                        <Splitter label="Width of the program" variable="--source" is_upright=true />
                    }
                }
                <Workspace ..scene.clone() />
            </@>
            if store.printing {
                <Handout ..scene />
            }
            // The script puts its dialogs here.
            <div class="help" />
        </div>
    }
}

fn carries_file(event: &DragEvent) -> bool {
    event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0))
}

fn notice(store: &Store, notice: &Notice) -> Html {
    html! {
        <div class="notice">
            <p>{ prose(&notice.text) }</p>
            if let Some((label, document)) = notice.offer.clone() {
                { button(label, store.on(Action::Replace(document, "The program was replaced.".into()))) }
            }
            if notice.can_retry {
                { button("Try again", Callback::from(|_| host().restart())) }
            }
            { icon_button("Dismiss", icon::CLOSE, Some(store.on(Action::Notify(None)))) }
        </div>
    }
}
