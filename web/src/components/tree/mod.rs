//! One iteration's tree, with its tools.

mod camera;
mod gestures;
mod layer;
mod lens;
mod stage;

use std::cell::RefCell;
use std::rc::Rc;

use sltnf::draw::{Figure, Folding};
use yew::prelude::*;

use self::gestures::Gestures;
use self::lens::{Lens, LensBar};
use self::stage::{Marks, Parts, Stage};
use super::inspector::Inspector;
use super::widgets::{counted, icon, icon_button};
use crate::shared::Shared;
use crate::traced::{Position, Traced};

const ZOOM_STEP: f64 = 1.3;
const PAN_PIXELS: f64 = 80.0;
/// More arrows than this from one node would hide the tree. The inspector lists them all.
const MOST_LINKS: usize = 24;
const KEYS: &str =
    "Up and down select a node, Enter folds it, Shift and an arrow pans, plus and minus zoom, 0 fits.";

/// The largest scale that fitting gives, as a rule and on a projector.
const USUAL_SCALE: f64 = 1.25;
const LARGE_SCALE: f64 = 2.2;

#[derive(Clone, Properties, PartialEq)]
pub struct TreeProps {
    pub traced: Shared<Traced>,
    /// Within the trace.
    pub position: Position,
    pub on_move: Callback<Position>,
    /// Why the tree is not that of the text.
    pub stale: Option<&'static str>,
    pub embedded: bool,
    pub large: bool,
}

/// The lens for an iteration of a trace. Folds belong to one tree; the rest of the lens stays.
#[hook]
fn use_lens(tree: (Shared<Traced>, usize)) -> (Lens, Callback<Lens>) {
    let held = use_state(|| (None, Lens::default()));
    let lens = match &*held {
        (Some(of), lens) if *of == tree => lens.clone(),
        (_, lens) => Lens { folded: Vec::new(), anchor: None, ..lens.clone() },
    };
    (lens, Callback::from(move |lens| held.set((Some(tree.clone()), lens))))
}

/// Keeps a stage showing a figure, and lets the pointer move it and select on it.
#[hook]
fn use_stage(
    props: &TreeProps,
    figure: &Shared<Figure>,
    marks: Marks,
    anchor: Option<u32>,
    on_select: &Callback<Option<u32>>,
) -> (Rc<Parts>, Rc<RefCell<Stage>>) {
    let parts = use_memo((), |()| Parts::default());
    let stage = use_mut_ref(|| Stage::new((*parts).clone(), figure.clone(), marks.clone()));
    let shown = stage.clone();
    use_effect_with((figure.clone(), marks, props.large), move |(figure, marks, large)| {
        let most = if *large { LARGE_SCALE } else { USUAL_SCALE };
        shown.borrow_mut().show(figure.clone(), marks.clone(), anchor, most);
    });
    // The listeners outlast a redraw, so they go by the latest callback.
    let latest = use_mut_ref(Callback::noop);
    latest.replace(on_select.clone());
    let (touched, elements) = (stage.clone(), parts.clone());
    use_effect_with(props.embedded, move |&embedded| {
        let on_click = move |node| {
            let on_select = latest.borrow().clone();
            on_select.emit(node);
        };
        let gestures = Gestures::new(&elements, &touched, embedded, on_click);
        move || drop(gestures)
    });
    (parts, stage)
}

#[component]
pub fn TreeView(props: &TreeProps) -> Html {
    let (traced, position, iteration) = (&props.traced, props.position, props.position.iteration);
    let (tree, nodes, focus) =
        ((traced.clone(), iteration), &traced.iteration(iteration).nodes, position.focus(traced));
    let (lens, on_lens) = use_lens(tree.clone());
    let figure = use_memo((tree.clone(), lens.folding(nodes, focus)), |((traced, iteration), folding)| {
        Shared::new(
            Figure::new(&traced.trace, *iteration, folding).expect("the position is within the trace"),
        )
    });
    let matches = use_memo((tree, lens.search.clone()), |(_, text)| {
        Shared::new(text.as_ref().map_or_else(Vec::new, |text| lens::matches(nodes, text)))
    });
    let arc = focus.and_then(|id| Some((id, nodes[id as usize].loops_to?)));
    let is_selected = position.selected.is_some();
    let links = focus.map_or_else(Vec::new, |id| links(traced, position, id));
    let marks = Marks { step: position.step, focus, is_selected, arc, links, matches: (*matches).clone() };
    let on_select = props.on_move.reform(move |selected| Position { selected, ..position });
    let (parts, stage) = use_stage(props, &figure, marks, lens.anchor, &on_select);

    let foldable = position.selected.filter(|&id| !traced.forest(iteration).children(id).is_empty());
    let on_fold = foldable.map(|id| {
        let lens = lens.clone();
        on_lens.reform(move |()| lens.turned(id))
    });
    let control = |action: fn(&mut Stage)| {
        let stage = stage.clone();
        Some(Callback::from(move |_| action(&mut stage.borrow_mut())))
    };
    let toggled_search = Lens { search: lens.search.is_none().then(|| "".into()), ..lens.clone() };
    let shape = if figure.is_forest() { "forest" } else { "tree" };
    let label = format!("The {} {shape}, {}. {KEYS}", traced.trace.procedure, counted(nodes.len(), "node"));
    html! {
        <>
            if lens.search.is_some() {
                { lens_bar(props, &lens, &on_lens, &matches, &on_select) }
            }
            <div class={classes!("tree", figure.is_forest().then_some("forest"), props.stale.map(|_| "stale"))}>
                <div
                    class="canvas" ref={parts.canvas.clone()} tabindex="0" role="application" aria-label={label}
                    onkeydown={keys(&stage, props, &on_select, on_fold.clone())}
                    ondblclick={on_fold.as_ref().map(|on_fold| on_fold.reform(|_| ()))}
                >
                    <svg class="sltnf" aria-hidden="true"><g ref={parts.world.clone()} /></svg>
                </div>
                <svg ref={parts.map.clone()} preserveAspectRatio="none" aria-hidden="true" />
                <div class="controls">
                    { icon_button("Search and fold", icon::SEARCH, Some(on_lens.reform(move |_| toggled_search.clone()))) }
                    { icon_button("Zoom in", icon::PLUS, control(|stage| stage.zoom(ZOOM_STEP, None))) }
                    { icon_button("Zoom out", icon::MINUS, control(|stage| stage.zoom(1.0 / ZOOM_STEP, None))) }
                    { icon_button("Fit the tree", icon::FIT, control(Stage::fit)) }
                </div>
                if let Some(why) = props.stale {
                    <p class="staleness">{ why }</p>
                }
                if let Some(id) = position.selected {
                    <Inspector traced={traced.clone()} {position} {id} on_move={&props.on_move} is_folded={lens.folded.contains(&id)} {on_fold} />
                }
                <p class="unseen" role="status">
                    { position.selected.map(|id| format!("N{id}: {}", traced.sentence_of_node(iteration, id))) }
                </p>
            </div>
        </>
    }
}

/// The arrows to a node from those that it draws on, and from it to those that draw on it.
fn links(traced: &Traced, position: Position, id: u32) -> Vec<(u32, u32)> {
    let node = &traced.iteration(position.iteration).nodes[id as usize];
    // A loop has its own arrow, and a call that starts a tree has the one from it to that tree.
    let producer = node.producer.filter(|producer| node.loops_to.is_none() && producer.node < id);
    let origins = [node.source, node.repeats, producer].into_iter().flatten();
    let inwards = origins
        .filter(|origin| origin.iteration as usize == position.iteration)
        .map(|origin| (origin.node, id));
    let takers = traced.takers(position.iteration, id).filter(|&taker| position.has_built(traced, taker));
    inwards.chain(takers.take(MOST_LINKS).map(|taker| (id, taker))).collect()
}

fn lens_bar(
    props: &TreeProps,
    lens: &Lens,
    on_change: &Callback<Lens>,
    matches: &[u32],
    on_select: &Callback<Option<u32>>,
) -> Html {
    let (traced, position) = (props.traced.clone(), props.position);
    // Nodes are built in the order of their ids.
    let built = &matches[..matches.partition_point(|&id| position.has_built(&traced, id))];
    let next = built.iter().find(|&&id| Some(id) > position.selected).or(built.first()).copied();
    let failed =
        Callback::from(move |()| Folding::failed_branches(&traced.iteration(position.iteration).nodes));
    html! { <LensBar lens={lens.clone()} {on_change} found={built.len()} on_next={on_select.reform(move |()| next)} {failed} /> }
}

/// The node after or before the selected one in a figure's order, among those that are built.
fn neighbour(figure: &Figure, traced: &Traced, position: Position, forwards: bool) -> Option<u32> {
    let built: Vec<u32> =
        figure.nodes.iter().map(|node| node.id).filter(|&id| position.has_built(traced, id)).collect();
    let place = match built.iter().position(|&id| Some(id) == position.selected) {
        Some(place) if forwards => (place + 1).min(built.len() - 1),
        Some(place) => place.saturating_sub(1),
        None => 0,
    };
    built.get(place).copied()
}

fn keys(
    stage: &Rc<RefCell<Stage>>,
    props: &TreeProps,
    on_select: &Callback<Option<u32>>,
    on_fold: Option<Callback<()>>,
) -> Callback<KeyboardEvent> {
    let (stage, on_select, traced, position) =
        (stage.clone(), on_select.clone(), props.traced.clone(), props.position);
    Callback::from(move |event: KeyboardEvent| {
        let figure = stage.borrow().figure.clone();
        let pan = |x: f64, y: f64| stage.borrow_mut().pan((x * PAN_PIXELS, y * PAN_PIXELS));
        match (event.key().as_str(), event.shift_key()) {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            ("ArrowLeft", true) => pan(1.0, 0.0),
            ("ArrowRight", true) => pan(-1.0, 0.0),
            ("ArrowUp", true) => pan(0.0, 1.0),
            ("ArrowDown", true) => pan(0.0, -1.0),
            ("ArrowDown", _) => on_select.emit(neighbour(&figure, &traced, position, true)),
            ("ArrowUp", _) => on_select.emit(neighbour(&figure, &traced, position, false)),
            ("Enter", _) => on_fold.iter().for_each(|on_fold| on_fold.emit(())),
            ("+" | "=", _) => stage.borrow_mut().zoom(ZOOM_STEP, None),
            ("-", _) => stage.borrow_mut().zoom(1.0 / ZOOM_STEP, None),
            ("0", _) => stage.borrow_mut().fit(),
            _ => return,
        }
        event.prevent_default();
    })
}
