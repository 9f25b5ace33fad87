//! The main part of the workspace: the tree with its controls and its caption, or else the fixpoint or a picture.

use sltnf::document::Stopped;
use sltnf::practice::METHODS;
use sltnf::{Procedure, narrate};
use yew::prelude::*;

use super::{banners, tabs};
use crate::components::compare::{Compare, score};
use crate::components::desk::Desk;
use crate::components::fixpoint::{Stages, stage_bar};
use crate::components::legend::Legend;
use crate::components::picture;
use crate::components::scene::Scene;
use crate::components::stepper::{Stepper, iteration_bar};
use crate::components::terms::glossed;
use crate::components::tree::TreeView;
use crate::components::trouble::raise_limits;
use crate::components::widgets::{button, clipped, code, toggle};
use crate::jobs::{Job, Status};
use crate::setup::Part;
use crate::shared::Shared;
use crate::state::{Action, Dispatch, View};
use crate::traced::{Position, Traced};

/// A presentation keeps room for the longest sentence, so that the tree does not jump. It does so for at most this
/// many characters; a longer sentence takes more room when it comes.
const RESERVED: usize = 220;

/// `dock` is the place of the inspector.
pub fn view(scene: &Scene, on_move: &Callback<Position>, dock: &NodeRef) -> Html {
    let store = &scene.store;
    match (store.view(), scene.view()) {
        (View::Fixpoint(_), _) => {
            html! { <><div class="strip movement">{ tabs::models(store) }{ stage_bar(scene) }</div><Stages ..scene.clone() /></> }
        }
        (View::Picture(_), _) => {
            html! { <>{ picture::controls(scene, tabs::models(store)) }{ picture::view(scene) }</> }
        }
        (View::Practice, _) if !METHODS.contains(&store.submitted.method) => {
            let choice = |&method| button(Procedure::title(method), store.on(Action::Method(method)));
            html! { <p class="nothing">{ "Practice works with these methods: " }{ for METHODS.iter().map(choice) }</p> }
        }
        (_, Some((traced, position))) => html! {
            <>
                <div class="strip movement">{ movement(scene, traced, position, on_move) }</div>
                if let Some(drill) = &scene.drill && let Some(practised) = &drill.practised {
                    <Desk drill={drill.clone()} practised={practised.clone()} />
                }
                { caption(scene, traced, position) }
                if store.presenting && position.step.is_some() && !store.practising {
                    { clause(traced, position) }
                }
                if store.setup.shows(Part::Tree) {
                    { panes(scene, traced, position, on_move, dock) }
                    <Legend traced={traced.clone()} iteration={position.iteration} />
                }
            </>
        },
        (_, None) => html! { <p class="nothing">{ why_no_tree(&scene.tracer) }</p> },
    }
}

fn why_no_tree(tracer: &Job) -> &'static str {
    match tracer.status {
        Status::Failed(failure) => failure.message(),
        _ if tracer.is_refused => "The tree appears here when the program and the query have no errors.",
        Status::Stopped => "The tree appears here after the query has been run.",
        Status::Running | Status::Fresh => "Building the tree…",
    }
}

fn movement(
    scene: &Scene,
    traced: &Shared<Traced>,
    position: Position,
    on_move: &Callback<Position>,
) -> Html {
    let store = &scene.store;
    if store.practising {
        let text = match traced.trace.procedure.iterates() {
            true => format!("Build iteration {}", position.iteration),
            false => "Build the tree".into(),
        };
        return html! { <div class="iterations"><span role="status"><strong>{ text }</strong></span></div> };
    }
    let is_stepping = position.step.is_some();
    let toggled = Position { step: (!is_stepping).then_some(0), selected: None, ..position };
    html! {
        <>
            if traced.trace.procedure.iterates() || traced.last_iteration() > 0 {
                { iteration_bar(traced, position, on_move) }
            }
            if store.setup.shows(Part::Tools) {
                { toggle("Step by node", is_stepping, store.on(Action::Move(toggled))) }
            }
            if store.setup.shows(Part::Tools) && scene.checked.as_ref().is_some_and(|checked| checked.has_grammar) {
                { toggle("As a grammar", store.shows_grammar, store.on(Action::Grammar(!store.shows_grammar))) }
            }
            if is_stepping {
                <Stepper
                    {position} last={traced.forest(position.iteration).last_step()} {on_move}
                    neighbours={[false, true].map(|forwards| position.moved(traced, forwards))}
                />
            }
        </>
    }
}

/// The sentence of the step, and the summary of the iteration once it is whole.
fn caption(scene: &Scene, traced: &Traced, position: Position) -> Html {
    let (store, trace, tree) = (&scene.store, &traced.trace, traced.iteration(position.iteration));
    let is_said =
        position.step.is_some_and(|step| traced.sentence(position.iteration, step).contains(&tree.summary));
    let has_summary =
        position.unfinished(traced).is_none() && store.setup.shows(Part::Tables) && !tree.summary.is_empty();
    let is_cut = trace.stopped == Some(Stopped::Limit)
        && !trace.is_endless()
        && !traced.needs_input()
        && position.iteration == traced.last_iteration()
        && !store.practising;
    html! {
        if has_summary || position.step.is_some() {
            <div
                class={classes!("caption", position.step.map(|_| "stepping"))} tabindex={position.step.map(|_| "0")}
                data-stale={scene.staleness().map(|_| "")}
                data-longest={position.step.filter(|_| store.presenting).map(|_| clipped(traced.longest_sentence(position.iteration), RESERVED))}
            >
                <div>
                    if let Some(step) = position.step {
                        <p class="sentence" role="status">
                            <strong>{ traced.forest(position.iteration).focus(step).map(narrate::name) }</strong>
                            { " " }{ glossed(traced.sentence(position.iteration, step)) }{ " " }
                        </p>
                    }
                    if has_summary {
                        <p class="summary">
                            <>{ banners::whole_search(store) }</>
                            { glossed(if is_said { "" } else { &tree.summary }) }
                            if !tree.withdrawn.is_empty() {
                                { " Withdrawn: " }<del>{ code(&tree.withdrawn.join(", ")) }</del>
                            }
                            if is_cut {
                                { " " }{ raise_limits(store) }
                            }
                        </p>
                    }
                </div>
            </div>
        }
    }
}

/// The last clause that was used on the branch to the node in focus. A presentation shows it, since it hides the
/// editor.
fn clause(traced: &Traced, position: Position) -> Html {
    let nodes = &traced.iteration(position.iteration).nodes;
    let mut branch = std::iter::successors(position.focus(traced), |&id| nodes[id as usize].parent);
    let used =
        branch.find_map(|id| Some((id, traced.trace.clauses.get(nodes[id as usize].clause? as usize)?)));
    html! {
        <p class="clause">
            if let Some((id, clause)) = used {
                <small>{ format!("Clause used for {}: ", narrate::name(id)) }</small>{ code(&clause.text) }
            }
        </p>
    }
}

fn panes(
    scene: &Scene,
    traced: &Shared<Traced>,
    position: Position,
    on_move: &Callback<Position>,
    dock: &NodeRef,
) -> Html {
    let (store, setup) = (&scene.store, &scene.store.setup);
    let is_comparing = matches!(store.view(), View::Compare(_));
    let chosen = traced.request.document.choose.clone();
    let on_choose = store.with(move |(node, index)| Action::Choose(chosen.then(node, index)));
    html! {
        <div class="panes">
            <div class="pane">
                if is_comparing {
                    <div class="strip"><strong>{ traced.trace.procedure.title() }</strong>{ score(&traced.trace) }</div>
                }
                { banners::view(scene, traced) }
                <TreeView
                    traced={traced.clone()} {position} {on_move} drill={scene.drill.clone()}
                    on_choose={(setup.shows(Part::Controls) && !store.practising).then_some(on_choose)}
                    stale={scene.staleness()} embedded={setup.embedded} large={store.presenting}
                    dispatcher={setup.shows(Part::Tools).then(|| store.dispatcher())}
                    dock={(!is_comparing).then(|| dock.clone())}
                />
            </div>
            if is_comparing {
                <Compare store={store.clone()} beside={(traced.clone(), position.iteration)} />
            }
        </div>
    }
}
