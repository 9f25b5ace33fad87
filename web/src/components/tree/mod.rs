//! One iteration's tree, with its tools.

mod camera;
mod canvas;
mod gestures;
mod layer;
mod lens;
mod scales;
mod scene;
mod stage;

use std::cell::RefCell;
use std::rc::Rc;

use sltnf::draw::{Figure, Folding};
use sltnf::practice::Move;
use yew::prelude::*;

use self::canvas::{Showing, use_stage, zoom_buttons};
use self::gestures::Press;
use self::lens::{Lens, LensBar};
use self::scales::Scales;
pub use self::scene::SceneView;
use self::stage::{Marks, Stage};
use super::drill::Drill;
use super::inspector::Inspector;
use super::widgets::{button, counted, icon, icon_button};
use crate::shared::Shared;
use crate::state::Dispatcher;
use crate::traced::{Position, Traced};

/// More arrows than this from one node would hide the tree. The inspector lists them all.
const MOST_LINKS: usize = 24;
const KEYS: &str = "The up and down arrows select a node, and Enter folds it. Shift with an arrow moves the view, plus and minus zoom, and 0 shows the whole tree.";

#[derive(Clone, Properties, PartialEq)]
pub struct TreeProps {
    pub traced: Shared<Traced>,
    /// Within the trace.
    pub position: Position,
    pub on_move: Callback<Position>,
    /// Why the tree is not that of the text.
    pub stale: Option<&'static str>,
    pub embedded: bool,
    /// It is shown on a projector.
    pub large: bool,
    /// In Practice, a press replies to the question.
    #[prop_or_default]
    pub drill: Option<Drill>,
    /// Selects the literal at an index of a node's goal.
    #[prop_or_default]
    pub on_choose: Option<Callback<(u32, u32)>>,
    /// If it is given, the inspector can open the pictures of unification.
    #[prop_or_default]
    pub dispatcher: Option<Dispatcher>,
    /// The element that the inspector is put in. Without one it is under the tree.
    #[prop_or_default]
    pub dock: Option<NodeRef>,
}

/// The lens for the tree on show, and whether it leaves something out that the reader did not ask it to:
/// what the search never reaches, or what does not fit a view of this width. The reader's own folds
/// belong to one tree; the rest of the lens stays.
#[hook]
fn use_lens(props: &TreeProps, width: Option<u32>, scales: Scales) -> (Lens, Callback<Lens>, bool) {
    let (tree, held) =
        ((props.traced.clone(), props.position.iteration), use_state(|| (None, Lens::default())));
    let room = width.map(|width| (f64::from(width) / scales.least) as u32);
    // A tree that grows must not move.
    let is_growing = props.position.step.is_some() || props.drill.is_some();
    let opening = use_memo((tree.clone(), room, is_growing), |((traced, iteration), room, is_growing)| {
        let trace = &traced.trace;
        match (trace.reach(), room) {
            _ if *is_growing => (Vec::new(), None),
            (Some(reach), _) => {
                (Vec::new(), Some(reach.last).filter(|&last| last as usize + 1 < trace.cost().nodes))
            }
            (_, Some(room)) => {
                let folding = scales.fitted(Lens::default().folding(&[], None), width);
                (folding.outline(trace, *iteration, f64::from(*room)), None)
            }
            _ => (Vec::new(), None),
        }
    });
    let (is_own, (folded, last)) = (held.0.as_ref() == Some(&tree), (*opening).clone());
    let is_reduced = !is_own && (last.is_some() || !folded.is_empty());
    let lens = if is_own { held.1.clone() } else { Lens { folded, last, anchor: None, ..held.1.clone() } };
    let on_change = move |lens: Lens| {
        let is_own = is_own || lens.folded != opening.0 || lens.last != opening.1;
        held.set((is_own.then(|| tree.clone()), lens));
    };
    (lens, on_change.into(), is_reduced)
}

#[component]
pub fn TreeView(props: &TreeProps) -> Html {
    let (traced, position, iteration) = (&props.traced, props.position, props.position.iteration);
    let (tree, nodes) = ((traced.clone(), iteration), &traced.iteration(iteration).nodes);
    let focus = props.drill.as_ref().map_or_else(|| position.focus(traced), |drill| drill.question()?.node);
    let width = use_state_eq(|| None);
    let scales = Scales::of(props.large);
    let (lens, on_lens, is_reduced) = use_lens(props, *width, scales);
    let figure = use_memo(
        (tree.clone(), scales.fitted(lens.folding(nodes, focus), *width)),
        |((traced, iteration), folding)| {
            Shared::new(
                Figure::new(&traced.trace, *iteration, folding).expect("the position is within the trace"),
            )
        },
    );
    let matches = use_memo((tree, lens.search.clone()), |(_, text)| {
        Shared::new(text.as_ref().map_or_else(Vec::new, |text| lens::matches(nodes, text)))
    });
    let on_select = props.on_move.reform(move |selected| Position { selected, ..position });
    let (marks, on_press) = (marks(props, focus, (*matches).clone()), presses(props, focus, &lens, &on_lens));
    let showing =
        Showing { figure: (*figure).clone(), marks, anchor: lens.anchor, scales, embedded: props.embedded };
    let (parts, stage) = use_stage(showing, on_press, width.setter());
    let unfolded = lens.unfolded();
    let reduction = if lens.last.is_some() {
        "Branches that come later are left out."
    } else {
        "Press a + to open a folded branch."
    };

    let foldable = position.selected.filter(|&id| !traced.forest(iteration).children(id).is_empty());
    let on_fold = foldable.map(|id| {
        let lens = lens.clone();
        on_lens.reform(move |()| lens.turned(id))
    });
    let toggled_search = Lens { search: lens.search.is_none().then(|| "".into()), ..lens.clone() };
    let inspector = position.selected.map(|id| {
        let inspector = html! {
            <Inspector traced={traced.clone()} {position} {id} on_move={&props.on_move} is_folded={lens.folded.contains(&id)} on_fold={on_fold.clone()} on_choose={props.on_choose.clone()} dispatcher={props.dispatcher.clone()} />
        };
        match props.dock.as_ref().and_then(NodeRef::cast) {
            Some(dock) => create_portal(inspector, dock),
            None => inspector,
        }
    });
    let shape = if figure.is_forest() { "forest" } else { "tree" };
    let label = format!("The {} {shape}, {}. {KEYS}", traced.trace.procedure, counted(nodes.len(), "node"));
    html! {
        <>
            if lens.search.is_some() {
                { lens_bar(props, &lens, &on_lens, &matches, &on_select) }
            }
            <div class={classes!("tree", figure.is_forest().then_some("forest"), props.stale.map(|_| "stale"), (props.on_choose.is_some() && position.selected.is_some() || props.drill.is_some()).then_some("choosing"))}>
                <div
                    class="canvas" ref={parts.canvas.clone()} tabindex="0" role="application" aria-label={label}
                    onkeydown={keys(&stage, props, &on_select, on_fold.clone())}
                    ondblclick={on_fold.as_ref().map(|on_fold| on_fold.reform(|_| ()))}
                >
                    <svg class={classes!("sltnf", props.large.then_some("even"))} aria-hidden="true"><g ref={parts.world.clone()} /></svg>
                </div>
                <div class="tree-bar">
                    <div class="controls">
                        { icon_button("Search and fold", icon::SEARCH, Some(on_lens.reform(move |_| toggled_search.clone()))) }
                        { zoom_buttons(&stage) }
                    </div>
                    if let Some(why) = props.stale {
                        <p class="staleness">{ why }</p>
                    } else if is_reduced {
                        <p class="reduced">{ reduction }{ button("Show all", on_lens.reform(move |_| unfolded.clone())) }</p>
                    }
                    <svg ref={parts.map.clone()} preserveAspectRatio="none" aria-hidden="true" />
                </div>
                // A list of its own, so that the canvas keeps its elements when the inspector comes and goes.
                <>{ inspector }</>
                <p class="unseen" role="status">
                    { position.selected.map(|id| format!("N{id}: {}", traced.sentence_of_node(iteration, id))) }
                </p>
            </div>
        </>
    }
}

fn marks(
    TreeProps { traced, position, drill, .. }: &TreeProps,
    focus: Option<u32>,
    matches: Shared<Vec<u32>>,
) -> Marks {
    let nodes = &traced.iteration(position.iteration).nodes;
    let node = |action: &Move| if let Move::Node(id) = action { Some(*id) } else { None };
    let waiting = nodes.last().filter(|_| traced.needs_input()).map(|node| node.id);
    Marks {
        step: position.step,
        focus,
        is_selected: position.selected.is_some(),
        arc: focus.and_then(|id| Some((id, nodes[id as usize].loops_to?))),
        links: focus.filter(|_| drill.is_none()).map_or_else(Vec::new, |id| links(traced, *position, id)),
        offered: drill.iter().flat_map(Drill::moves).filter_map(node).collect(),
        reach: traced.trace.reach().map(|reach| reach.last).or(waiting).filter(|_| position.step.is_none()),
        matches,
    }
}

/// A literal is chosen only in the node that has the focus already, so that selecting a node never changes the tree.
fn presses(props: &TreeProps, focus: Option<u32>, lens: &Lens, on_lens: &Callback<Lens>) -> Callback<Press> {
    let (props, lens, on_lens) = (props.clone(), lens.clone(), on_lens.clone());
    Callback::from(move |Press { node, literal, is_on_fold, is_double }| {
        let literal = literal.filter(|_| node == focus);
        match (node, &props.drill, literal.zip(props.on_choose.as_ref())) {
            (Some(id), ..) if is_on_fold => on_lens.emit(lens.turned(id)),
            (_, Some(_), _) if is_double => {}
            (Some(id), Some(drill), _) => drill.press(&literal.map_or(Move::Node(id), Move::Select)),
            (Some(id), _, Some((index, on_choose))) if node == props.position.selected => {
                on_choose.emit((id, index))
            }
            _ => props.on_move.emit(Position { selected: node, ..props.position }),
        }
    })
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
    let (shown, on_select, traced, position) =
        (stage.clone(), on_select.clone(), props.traced.clone(), props.position);
    canvas::keys(stage, move |key| {
        let figure = shown.borrow().figure.clone();
        match key {
            "ArrowDown" => on_select.emit(neighbour(&figure, &traced, position, true)),
            "ArrowUp" => on_select.emit(neighbour(&figure, &traced, position, false)),
            "Enter" => on_fold.iter().for_each(|on_fold| on_fold.emit(())),
            _ => return false,
        }
        true
    })
}
