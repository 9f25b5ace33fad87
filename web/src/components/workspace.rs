//! The right side: the iteration bar, the tree and its tables or else the fixpoint, and whichever panel was asked for.

use sltnf::document::Stopped;
use sltnf::{Choices, Procedure, Rule};
use web_sys::Element;
use yew::prelude::*;

use super::app::Scene;
use super::author::Author;
use super::cards::Worksheet;
use super::compare::{Compare, departure, score};
use super::export::Export;
use super::fixpoint::{Stages, stage_bar};
use super::glance::Glance;
use super::header::panel_button;
use super::keeping;
use super::legend::Legend;
use super::outline::Outline;
use super::practice::{self, Desk};
use super::share::Share;
use super::splitter::Splitter;
use super::stepper::{Stepper, iteration_bar};
use super::tables::Tables;
use super::tree::TreeView;
use super::trouble::raise_limits;
use super::why::Why;
use super::widgets::{button, focus, icon, icon_button, toggle};
use crate::jobs::{Job, Status};
use crate::setup::{Compared, LAST_STAGE, Part};
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Panel, Store};
use crate::traced::{Position, Traced};

const STAND_IN: &str =
    "This is Prolog's tree: the chosen method would show the procedural query as one step.";

#[component]
pub fn Workspace(scene: &Scene) -> Html {
    let store = &scene.store;
    let on_move =
        use_callback(store.dispatcher(), |position, dispatcher| dispatcher.dispatch(Action::Move(position)));
    let shown = use_reveal(store);
    if !store.setup.shows_derivation() && store.panel.is_none() {
        return Html::default();
    }
    let tree = scene.view().filter(|_| store.stage.is_none() || store.practising);
    html! {
        <div class="workspace">
            if store.setup.shows_derivation() {
                <div class="derivation" ref={shown}>
                    // One strip for every view, so that its buttons keep the focus.
                    <div class="strip navigation">
                        if let Some((traced, position)) = tree {
                            if store.practising {
                                { practice_bar(traced, position) }
                            } else {
                                { iteration_bar(traced, position, &on_move) }
                            }
                        } else if !store.practising {
                            { stage_bar(scene) }
                        }
                        { tools(store, tree.map(|(traced, position)| (traced.trace.procedure, position))) }
                    </div>
                    if let Some((traced, position)) = tree {
                        { derivation(scene, traced, position, &on_move) }
                    } else if let Some(offer) = practice::other_methods(store) {
                        { offer }
                    } else if store.stage.is_some() && !store.practising {
                        <Stages ..scene.clone() />
                    } else {
                        <p class="nothing">{ why_no_tree(&scene.tracer) }</p>
                    }
                </div>
            }
            if let Some(panel) = store.panel {
                <Side scene={scene.clone()} {panel} />
            }
        </div>
    }
}

/// On a phone the tree is under the program, so it is scrolled to when the reader starts to step or to practise.
#[hook]
fn use_reveal(store: &Store) -> NodeRef {
    let (node, is_working) = (use_node_ref(), store.position.step.is_some() || store.practising);
    let was_working = use_mut_ref(|| is_working).replace(is_working);
    let element = node.cast::<Element>().filter(|_| is_working && !was_working && !store.setup.embedded);
    use_effect(move || {
        if let Some(element) = element.filter(|element| element.get_bounding_client_rect().left() < 1.0) {
            element.scroll_into_view();
        }
    });
    node
}

fn practice_bar(traced: &Traced, position: Position) -> Html {
    let text = match traced.trace.procedure.iterates() {
        true => format!("Build iteration {}", position.iteration),
        false => "Build the tree".into(),
    };
    html! { <div class="iterations"><span role="status"><strong>{ text }</strong></span></div> }
}

fn why_no_tree(tracer: &Job) -> &'static str {
    match tracer.status {
        Status::Failed(failure) => failure.message(),
        _ if tracer.is_refused => "The tree appears here once the program and the query have no error.",
        Status::Stopped => "Stopped before there was a tree.",
        Status::Running | Status::Fresh => "Building the tree…",
    }
}

fn derivation(
    scene: &Scene,
    traced: &Shared<Traced>,
    position: Position,
    on_move: &Callback<Position>,
) -> Html {
    let (store, setup, trace) = (&scene.store, &scene.store.setup, &traced.trace);
    let is_cut = trace.stopped == Some(Stopped::Limit)
        && !trace.is_endless()
        && position.iteration == traced.last_iteration()
        && !store.practising;
    let (drill, is_comparing) = (&scene.drill, store.compared.is_some() && !store.practising);
    let chosen = traced.request.document.choose.clone();
    let is_choosing = !chosen.is_empty() && !store.practising;
    let on_choose = store.with(move |(node, index)| Action::Choose(chosen.then(node, index)));
    html! {
        <>
            if let Some(drill) = drill && let Some(practised) = &drill.practised {
                <Desk drill={drill.clone()} practised={practised.clone()} />
            }
            if position.step.is_some() {
                <Stepper traced={traced.clone()} {position} {on_move} />
            }
            if setup.shows(Part::Tree) {
                <div class="panes">
                    <div class="pane">
                        if is_comparing {
                            <div class="strip"><strong>{ trace.procedure.title() }</strong>{ score(trace) }</div>
                        }
                        { departure(trace) }
                        if trace.procedure != traced.request.document.method {
                            <p class="offer stand-in">{ STAND_IN }</p>
                        }
                        if trace.procedure == Procedure::Prolog && traced.request.document.rule != Rule::Leftmost {
                            <p class="offer">{ "Prolog always selects the leftmost literal, whatever the rule." }</p>
                        }
                        if let Some(why) = traced.offer.as_ref().filter(|_| setup.shows(Part::Controls)) {
                            <p class="offer">
                                <span>{ why }</span>
                                <button type="button" data-offer="live" onclick={store.on(Action::Method(Procedure::Live))}>{ "Use live tables" }</button>
                            </p>
                        }
                        if is_choosing {
                            <p class="offer">
                                <span>{ "Some literals of this tree are chosen by hand. The answers stay the same." }</span>
                                { button("Let the rule choose", store.on(Action::Choose(Choices::default()))) }
                            </p>
                        }
                        <TreeView
                            traced={traced.clone()} {position} {on_move} drill={drill.clone()}
                            on_choose={(setup.shows(Part::Controls) && !store.practising).then_some(on_choose)}
                            stale={scene.staleness()} embedded={setup.embedded} large={store.presenting}
                        />
                    </div>
                    if is_comparing {
                        <Compare store={store.clone()} beside={(traced.clone(), position.iteration)} />
                    }
                </div>
                <Legend traced={traced.clone()} iteration={position.iteration} />
            }
            if setup.shows(Part::Tables) {
                if setup.shows(Part::Tree) && !setup.embedded {
                    <Splitter label="Height of the tables" variable="--tables" is_upright=false />
                }
                <Tables traced={traced.clone()} {position} {on_move} drill={drill.clone()}>
                    if is_cut {
                        { raise_limits(store) }
                    }
                </Tables>
            }
        </>
    }
}

/// Those for a tree are there if one is on show, by a method and at a position.
fn tools(store: &Store, tree: Option<(Procedure, Position)>) -> Html {
    let (dispatcher, is_staged) = (store.dispatcher(), store.stage.is_some());
    html! {
        if store.setup.shows(Part::Tools) {
            <div class="actions">
                // An `if` keeps its place in the list when it is empty, so the buttons after it keep the focus.
                if let Some((method, position)) = tree && !store.practising {
                    { tree_tools(store, method, position) }
                }
                if !store.practising {
                    { toggle("Fixpoint", is_staged, store.on(Action::Stage((!is_staged).then_some(LAST_STAGE)))) }
                    { panel_button(&dispatcher, "Why?", Panel::Why, store.panel) }
                    { panel_button(&dispatcher, "At a glance", Panel::Program, store.panel) }
                }
                if tree.is_some() {
                    { panel_button(&dispatcher, "Outline", Panel::Outline, store.panel) }
                }
                { practice::switch(store) }
            </div>
        }
    }
}

fn tree_tools(store: &Store, method: Procedure, position: Position) -> Html {
    let (is_stepping, is_comparing) = (position.step.is_some(), store.compared.is_some());
    let toggled = Position { step: (!is_stepping).then_some(0), selected: None, ..position };
    let rival =
        Compared::Method(if method == Procedure::Sltnf { Procedure::Prolog } else { Procedure::Sltnf });
    html! {
        <>
            { toggle("Step by node", is_stepping, store.on(Action::Move(toggled))) }
            { toggle("Compare", is_comparing, store.on(Action::Compare((!is_comparing).then_some(rival)))) }
        </>
    }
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
        let root = root.cast::<Element>();
        let opener =
            root.as_ref().and_then(|root| root.closest(".app").ok()??.query_selector(":focus").ok()?);
        focus(root);
        move || focus(opener)
    });
    let (title, content) = match panel {
        Panel::Why => ("Why?", html! { <Why store={store.clone()} /> }),
        Panel::Program => ("The program at a glance", html! { <Glance store={store.clone()} /> }),
        Panel::Outline => ("The tree as an outline", html! { <Outline ..scene.clone() /> }),
        Panel::Share => ("Share a link", html! { <Share ..scene.clone() /> }),
        Panel::Embed => ("Embed in a course page", html! { <Share ..scene.clone() /> }),
        Panel::Worksheet => (
            "A worksheet",
            html! { { for store.setup.topic.map(|topic| html! { <Worksheet {topic} seed={store.setup.seed.unwrap_or_default()} /> }) } },
        ),
        Panel::Author => ("Write an exercise", html! { <Author ..scene.clone() /> }),
        Panel::Export => ("Export", html! { <><Export ..scene.clone() />{ keeping::view(scene) }</> }),
    };
    html! {
        <div class="side" ref={root} role="group" aria-label={title} tabindex="-1">
            <div class="strip">
                <h2>{ title }</h2>
                { icon_button("Close the panel", icon::CLOSE, Some(store.on(Action::Panel(None)))) }
            </div>
            <div class="content">{ content }</div>
        </div>
    }
}
