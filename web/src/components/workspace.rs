//! The right side: the iteration bar, the tree, the tables, and whichever panel was asked for.

use sltnf::Method;
use sltnf::document::{Stopped, Trace};
use web_sys::HtmlElement;
use yew::prelude::*;

use super::app::Scene;
use super::compare::{Compare, score};
use super::export;
use super::glance::Glance;
use super::header::panel_button;
use super::outline::Outline;
use super::result::{DIED, raise_button};
use super::share::Share;
use super::stepper::{Stepper, iteration_bar};
use super::tables;
use super::tree::{TreeView, legend};
use super::why::Why;
use super::widgets::{icon, icon_button, slot, tag, toggle};
use crate::shared::Shared;
use crate::state::{Action, Panel, Position, Store, on, with};

pub fn view(scene: &Scene) -> Html {
    let (store, setup) = (&scene.store, &scene.store.setup);
    let main = (setup.shows("tree") || setup.shows("tables")).then(|| {
        let nothing = match scene.staleness() {
            _ if scene.tracer.died => DIED,
            Some(_) if scene.tracer.refused => {
                "The tree appears here once the program and the query have no error."
            }
            Some(_) => "Stopped before there was a tree.",
            None => "Building the tree…",
        };
        tag(
            "div",
            "derivation",
            scene.view().map_or_else(
                || tag("p", "nothing", nothing),
                |(trace, position)| derivation(scene, trace, position),
            ),
        )
    });
    let side = store.panel.map(|panel| html! { <Side scene={scene.clone()} {panel} /> });
    if main.is_none() && side.is_none() {
        Html::default()
    } else {
        tag("div", "workspace", html! { <>{ slot(main) }{ slot(side) }</> })
    }
}

fn derivation(scene: &Scene, trace: &Shared<Trace>, position: Position) -> Html {
    let (store, on_move) = (&scene.store, with(&scene.store, Action::Move));
    let (setup, comparing) = (&store.setup, store.compared.is_some());
    let tree = html! {
        <TreeView trace={trace.clone()} {position} on_move={&on_move} stale={scene.staleness()} embedded={setup.embedded} large={store.presenting} />
    };
    let is_cut = trace.stopped == Some(Stopped::Limit) && position.iteration + 1 == trace.iterations.len();
    html! {
        <>
            <div class="strip navigation">
                { iteration_bar(trace, position, &on_move) }
                { slot(setup.shows("tools").then(|| tools(store, trace, position))) }
            </div>
            if position.step.is_some() {
                <Stepper trace={trace.clone()} {position} on_move={&on_move} />
            }
            if setup.shows("tree") {
                <div class="panes">
                    <div class="pane">
                        { slot(comparing.then(|| tag("div", "strip", html! { <>{ tag("strong", "", trace.method.name()) }{ score(trace) }</> }))) }
                        { slot(trace.departure.as_ref().map(|departure| tag("p", "departure", &departure.message))) }
                        { tree }
                    </div>
                    if comparing {
                        <Compare store={store.clone()} />
                    }
                </div>
                { legend(trace, position) }
            }
            if setup.shows("tables") {
                { tables::view(trace, position, &on_move, raise_button(store).filter(|_| is_cut)) }
            }
        </>
    }
}

fn tools(store: &Store, trace: &Trace, position: Position) -> Html {
    let step = position.step.is_none().then_some(0);
    let other = if trace.method == Method::Sltnf { Method::Sldnf } else { Method::Sltnf };
    let buttons = [
        toggle(
            "Step by node",
            step.is_none(),
            on(store, Action::Move(Position { step, selected: None, ..position })),
        ),
        toggle(
            "Compare",
            store.compared.is_some(),
            on(store, Action::Compare(store.compared.is_none().then_some(other))),
        ),
        panel_button(store, "Why?", Panel::Why),
        panel_button(store, "At a glance", Panel::Program),
        panel_button(store, "Outline", Panel::Outline),
    ];
    tag("div", "actions", Html::from_iter(buttons))
}

#[derive(Properties, PartialEq)]
struct SideProps {
    scene: Scene,
    panel: Panel,
}

/// Takes the focus when it opens, and gives it back when it closes.
#[component]
fn Side(SideProps { scene, panel }: &SideProps) -> Html {
    let (store, root) = (&scene.store, use_node_ref());
    use_effect_with((root.clone(), *panel), |(root, _)| {
        let root = root.cast::<HtmlElement>();
        let opener =
            root.as_ref().and_then(|root| root.closest(".app").ok()??.query_selector(":focus").ok()?);
        root.inspect(|root| _ = root.focus());
        move || {
            opener
                .iter()
                .for_each(|opener| _ = wasm_bindgen::JsCast::unchecked_ref::<HtmlElement>(opener).focus())
        }
    });
    let (title, content) = match panel {
        Panel::Why => ("Why?", html! { <Why store={store.clone()} /> }),
        Panel::Program => ("The program at a glance", html! { <Glance store={store.clone()} /> }),
        Panel::Outline => ("The tree as an outline", html! { <Outline ..scene.clone() /> }),
        Panel::Share => ("Share a link", html! { <Share ..scene.clone() /> }),
        Panel::Embed => ("Embed in a course page", html! { <Share ..scene.clone() /> }),
        Panel::Export => ("Export", export::view(scene)),
    };
    html! {
        <div class="side" ref={root} role="group" aria-label={title} tabindex="-1">
            <div class="strip">{ tag("h2", "", title) }{ icon_button("Close the panel", icon::CLOSE, Some(on(store, Action::Panel(None)))) }</div>
            { tag("div", "content", content) }
        </div>
    }
}
