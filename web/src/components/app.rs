//! The root: the state, the jobs that many parts need, and the layout.

use sltnf_protocol::Task;
use yew::prelude::*;

use super::commands::put_in_place;
use super::drill::use_drill;
use super::effects::{use_page, use_printing};
use super::files::open_file;
use super::header::{ElementBar, PageBar, Settings};
use super::my_work::restore;
use super::saving::use_saving;
use super::scene::{Scene, count_request};
use super::shortcuts::{use_shortcuts, use_single_clicks};
use super::solver::use_solver;
use super::source::{Source, lit_clause};
use super::splitter::{Side, Splitter};
use super::stated::use_stated_query;
use super::widgets::{button, icon, icon_button, prose};
use super::workspace::Workspace;
use crate::host::host;
use crate::jobs::{Lease, use_job};
use crate::opening::Opening;
use crate::pictured::is_model;
use crate::setup::Part;
use crate::state::{Action, Dispatch, Notice, Offer, State, Store};
use crate::work::Work;

#[derive(Properties, PartialEq)]
pub struct AppProps {
    pub opening: Opening,
    /// The playground is the whole page, so it handles the address and all keys.
    pub is_page: bool,
    /// Why it has been started again; empty if there is nothing to say.
    pub news: AttrValue,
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
    let solver = use_solver(&store);
    let tracer =
        use_job(store.request(Task::Show), store.is_ready() && setup.shows_derivation() && !store.practising);
    let (drill, tracer) = use_drill(&store).map_or((None, tracer), |(drill, job)| (Some(drill), job));
    let stager = use_job(store.request(Task::Fixpoint), store.stage.is_some());
    let motif = store.picture.as_ref().map(|pictured| &pictured.motif).filter(|_| !store.practising);
    let painter = use_job(
        motif.map(|motif| store.request(Task::Picture(motif.clone()))).unwrap_or_default(),
        motif.is_some_and(|motif| store.is_ready() || is_model(motif.kind)),
    );
    let is_running = store.conversation.running().is_some()
        || [&tracer, &stager, &painter].iter().any(|job| job.is_running());
    let counting = count_request(&tracer).filter(|_| tracer.is_fresh() && store.shows_tree());
    let counter = use_job(counting.clone().unwrap_or_default(), counting.is_some());
    let scene = Scene {
        store: store.clone(),
        tracer,
        drill,
        stager,
        painter,
        counter,
        checked: solver.checked.clone(),
    };
    let awaits_query = use_stated_query(&store);
    use_saving(&store);
    use_page(&store, props.is_page);
    let handout = use_printing(&store, props.is_page);
    use_single_clicks(&root, store.practising);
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
    // Practice asks about the program, and an error is explained beside it.
    let has_error = scene.tracer.is_refused && store.shows_tree();
    let is_bare = store.presenting && !store.shows_rest && !store.practising && !has_error;
    let class = classes!(
        "app",
        setup.embedded.then_some("embedded"),
        props.is_page.then_some("page"),
        store.presenting.then_some("presenting"),
        is_bare.then_some("bare")
    );
    let is_busy = is_running || awaits_query || store.is_typing();
    html! {
        <div ref={root} {class} data-theme={store.theme.name()} data-busy={is_busy.then_some("")} {ondragover} {ondrop}>
            if setup.embedded {
                <ElementBar store={store.clone()} />
            } else {
                <PageBar
                    dispatcher={store.dispatcher()} setup={setup.clone()}
                    settings={Settings::of(&store)}
                    theme={store.theme} panel={store.panel} done={store.done.clone()}
                    presenting={store.presenting.then_some(store.shows_rest)} storage_changes={store.storage_changes}
                />
            }
            <div class="notices" role="status">
                if let Some(shown) = &store.notice {
                    { notice(&store, shown) }
                }
            </div>
            <@{if props.is_page { "main" } else { "div" }} class="columns">
                if setup.shows(Part::Editor) || setup.shows(Part::Result) || !store.exercise.goals.is_empty() {
                    <Source store={store.clone()} {solver} lit={lit_clause(&scene)} drill={scene.drill.clone()} />
                    if setup.shows_derivation() {
                        <Splitter label="Width of the program" variable="--source" sized={Side::Left} />
                    }
                }
                <Workspace ..scene />
            </@>
            <div class="handout" ref={handout} />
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
            <>{ for notice.offer.clone().map(|offer| offered(store.clone(), offer)) }</>
            if notice.can_retry {
                { button("Try again", Callback::from(|_| host().restart())) }
            }
            { icon_button("Dismiss", icon::CLOSE, Some(store.on(Action::Notify(None)))) }
        </div>
    }
}

fn offered(store: Store, offer: Offer) -> Html {
    match offer {
        Offer::Work(label, work) => {
            let text =
                if label == "Undo" { "The last change was undone." } else { "The program was replaced." };
            button(label, Callback::from(move |_| put_in_place(&store, Work::clone(&work), text)))
        }
        Offer::Undelete(slot, opens) => {
            button("Undo", Callback::from(move |_| restore(&store, &slot, opens)))
        }
    }
}
