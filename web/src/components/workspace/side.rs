//! The side: the panel that was asked for, or else the one that goes with the tree.

use sltnf::Procedure;
use web_sys::Element;
use yew::prelude::*;

use crate::components::author::Author;
use crate::components::cards::Worksheet;
use crate::components::export::Export;
use crate::components::glance::Glance;
use crate::components::my_work::MyWork;
use crate::components::outline::Outline;
use crate::components::ports::Ports;
use crate::components::scene::Scene;
use crate::components::share::Share;
use crate::components::tables::Tables;
use crate::components::why::Why;
use crate::components::widgets::{focus, hint, icon, icon_button};
use crate::components::{database, keeping};
use crate::evaluation::Mode;
use crate::setup::{Panel, Part};
use crate::state::{Action, Dispatch, View};
use crate::traced::Position;

/// Whether one of the [linked](Panel::is_linked) panels has something to say about what is on show.
pub fn follows(scene: &Scene, panel: Panel) -> bool {
    let (store, trace) = (&scene.store, scene.view().map(|(traced, _)| &traced.trace));
    let is_prolog_tree = trace.map_or(store.document.method, |trace| trace.procedure) == Procedure::Prolog;
    let has_tables = trace.is_some_and(|trace| trace.iterations.iter().any(|tree| !tree.tables.is_empty()));
    match panel {
        Panel::Database => store.mode() == Mode::Prolog,
        _ if !store.shows_tree() => false,
        Panel::Ports => is_prolog_tree && !store.practising,
        _ => store.setup.shows(Part::Tables) && (has_tables || !is_prolog_tree),
    }
}

pub fn open_panel(scene: &Scene) -> Option<Panel> {
    let store = &scene.store;
    let has_database = store.conversation.latest().is_some_and(|latest| !latest.ending.database.is_empty());
    let is_offered = |&panel: &Panel| {
        let has_tab = store.setup.shows(Part::Tools);
        follows(scene, panel)
            && (panel == Panel::Tables || has_tab && (panel == Panel::Ports || has_database))
    };
    // Two trees, the fixpoint, a picture and a presentation need the whole width.
    let has_room = !store.is_side_closed
        && (!store.presenting || store.shows_rest)
        && matches!(store.view(), View::Tree | View::Practice);
    let usual = [Panel::Tables, Panel::Database, Panel::Ports].into_iter().find(is_offered);
    let applies = |&panel: &Panel| {
        if panel.is_linked() { follows(scene, panel) } else { panel != Panel::Outline || store.shows_tree() }
    };
    let chosen = store.panel.filter(applies);
    chosen.or(usual.filter(|_| has_room && store.setup.shows_derivation()))
}

#[derive(Properties, PartialEq)]
pub struct SideProps {
    pub scene: Scene,
    pub panel: Panel,
    pub on_move: Callback<Position>,
}

/// A panel that is opened for one task takes the focus, and gives it back when it closes.
#[component]
pub fn SidePanel(SideProps { scene, panel, on_move }: &SideProps) -> Html {
    let (store, root, is_linked) = (&scene.store, use_node_ref(), panel.is_linked());
    use_effect_with((root.clone(), *panel), move |(root, _)| {
        let root = root.cast::<Element>().filter(|_| !is_linked);
        let opener =
            root.as_ref().and_then(|root| root.closest(".app").ok()??.query_selector(":focus").ok()?);
        focus(root.clone());
        // If the user has moved on to another control, the focus stays there.
        move || {
            focus(opener.filter(|opener| {
                opener
                    .closest(".app:not(:focus-within), .app:has(.panel:focus-within)")
                    .is_ok_and(|app| app.is_some())
            }))
        }
    });
    let (title, content) = match panel {
        Panel::Tables => (
            "The tables",
            scene.view().map_or_else(
                || hint("There is no tree yet."),
                |(traced, position)| html! { <Tables traced={traced.clone()} {position} {on_move} drill={scene.drill.clone()} /> },
            ),
        ),
        Panel::Ports => ("The port trace", html! { <Ports ..scene.clone() /> }),
        Panel::Database => ("The database", database::view(&store.conversation)),
        Panel::Why => ("Why?", html! { <Why store={store.clone()} /> }),
        Panel::Program => ("The program at a glance", html! { <Glance store={store.clone()} /> }),
        Panel::Outline => ("The tree as an outline", html! { <Outline ..scene.clone() /> }),
        Panel::Share => ("Share a link", html! { <Share ..scene.clone() /> }),
        Panel::Embed => ("Embed in a course page", html! { <Share ..scene.clone() /> }),
        Panel::Worksheet => (
            "A worksheet",
            html! { { for store.setup.topic.map(|topic| html! { <Worksheet {topic} seed={store.setup.seed.unwrap_or_default()} /> }) } },
        ),
        Panel::Work => ("My work", html! { <><MyWork store={store.clone()} />{ keeping::all_work(store) }</> }),
        Panel::Author => ("Write an exercise", html! { <Author ..scene.clone() /> }),
        Panel::Export => ("Export", html! { <><Export ..scene.clone() />{ keeping::view(scene) }</> }),
    };
    let is_stale =
        matches!(panel, Panel::Tables | Panel::Ports | Panel::Outline) && scene.staleness().is_some();
    html! {
        <div class="panel" ref={root} role="group" aria-label={title} tabindex="-1" data-panel={panel.name()}>
            if !is_linked {
                <div class="strip">
                    <h2>{ title }</h2>
                    { icon_button("Close the panel", icon::CLOSE, Some(store.on(Action::Panel(None)))) }
                </div>
            }
            <div class="content" key={panel.name()} tabindex={is_linked.then_some("0")} data-stale={is_stale.then_some("")}>{ content }</div>
        </div>
    }
}
