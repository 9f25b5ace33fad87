//! One iteration's tree, with its tools.

mod camera;
mod gestures;
mod layer;
mod lens;
mod stage;

use sltnf::document::{Leaf, Trace};
use sltnf::draw::{Figure, Folding};
use sltnf::narrate;
use yew::prelude::*;

use self::gestures::Gestures;
use self::lens::Lens;
use self::stage::{Marks, Parts, Stage};
use super::inspector;
use super::widgets::{button, counted, icon, icon_button, mark, slot, tag};
use crate::shared::Shared;
use crate::state::Position;

const ZOOM_STEP: f64 = 1.3;
const PAN_PIXELS: f64 = 80.0;
const KEYS: &str =
    "Up and down select a node, Enter folds it, Shift and an arrow pans, plus and minus zoom, 0 fits.";

#[derive(Clone, Properties, PartialEq)]
pub struct TreeProps {
    pub trace: Shared<Trace>,
    /// Within the trace.
    pub position: Position,
    pub on_move: Callback<Position>,
    /// Why the tree is not that of the text.
    pub stale: Option<&'static str>,
    pub embedded: bool,
    pub large: bool,
}

#[component]
pub fn TreeView(props: &TreeProps) -> Html {
    let TreeProps { trace, position, on_move, .. } = props;
    let (position, tree) = (*position, (trace.clone(), position.iteration));
    let (nodes, focus) = (&trace.iterations[position.iteration].nodes, position.selected.or(position.step));
    // Folds belong to one tree; the rest of the lens stays.
    let held = use_state(|| (None, Lens::default()));
    let lens = if held.0.as_ref() == Some(&tree) {
        held.1.clone()
    } else {
        Lens { folded: Vec::new(), anchor: None, ..held.1.clone() }
    };
    let change = Callback::from({
        let tree = tree.clone();
        move |lens| held.set((Some(tree.clone()), lens))
    });
    let figure = use_memo((tree.clone(), lens.folding(nodes, focus)), |((trace, iteration), folding)| {
        Shared::new(Figure::new(trace, *iteration, folding).expect("the position is within the trace"))
    });
    let matches = use_memo((tree, lens.search.clone()), |(_, text)| {
        Shared::new(text.as_ref().map_or_else(Vec::new, |text| lens::matches(nodes, text)))
    });
    let arc = focus.and_then(|id| Some((id, nodes[id as usize].loops_to?)));
    let marks = Marks { step: position.step, selected: position.selected, arc, matches: (*matches).clone() };
    let parts = use_memo((), |()| Parts::default());
    let stage = use_mut_ref(|| Stage::new((*parts).clone(), (*figure).clone(), marks.clone()));
    let select = on_move.reform(move |selected| Position { selected, ..position });
    let latest = use_mut_ref(Callback::noop);
    latest.replace(select.clone());
    let (shown, anchor) = (stage.clone(), lens.anchor);
    use_effect_with(((*figure).clone(), marks, props.large), move |(figure, marks, large)| {
        shown.borrow_mut().show(figure.clone(), marks.clone(), anchor, if *large { 2.2 } else { 1.25 });
    });
    let (touched, elements) = (stage.clone(), parts.clone());
    use_effect_with(props.embedded, move |&embedded| {
        let gestures =
            Gestures::new(&elements, &touched, embedded, move |node| latest.borrow().clone().emit(node));
        move || drop(gestures)
    });

    let has_children = |id: u32| nodes.get(id as usize + 1).is_some_and(|next| next.parent == Some(id));
    let turn = position.selected.filter(|&id| has_children(id)).map(|id| {
        let lens = lens.clone();
        change.reform(move |()| lens.turned(id))
    });
    let onkeydown = keys(&stage, position, &select, turn.clone());
    let control = |action: fn(&mut Stage)| {
        let stage = stage.clone();
        Some(Callback::from(move |_| action(&mut stage.borrow_mut())))
    };
    let searching = Lens { search: lens.search.is_none().then(|| "".into()), ..lens.clone() };
    let controls = [
        icon_button("Search and fold", icon::SEARCH, Some(change.reform(move |_| searching.clone()))),
        icon_button("Zoom in", icon::PLUS, control(|stage| stage.zoom(ZOOM_STEP, None))),
        icon_button("Zoom out", icon::MINUS, control(|stage| stage.zoom(1.0 / ZOOM_STEP, None))),
        icon_button("Fit the tree", icon::FIT, control(Stage::fit)),
    ];
    let built = &matches[..matches.partition_point(|&id| id <= position.step.unwrap_or(u32::MAX))];
    let next = built.iter().find(|&&id| Some(id) > position.selected).or(built.first()).copied();
    let whole = trace.clone();
    let failed =
        Callback::from(move |()| Folding::failed_branches(&whole.iterations[position.iteration].nodes));
    let inspector = position.selected.map(|id| {
        let label = if lens.folded.contains(&id) { "Unfold" } else { "Fold" };
        inspector::view(
            trace,
            position,
            &nodes[id as usize],
            on_move,
            turn.as_ref().map(|turn| button(label, turn.reform(|_| ()))),
        )
    });
    let announced =
        position.selected.map(|id| format!("N{id}: {}", narrate::step(trace, position.iteration, id)));
    let label = format!("The {} tree, {}. {KEYS}", trace.method, counted(nodes.len(), "node"));
    html! {
        <>
            { slot(lens::bar(&lens, &change, built.len(), select.reform(move |()| next), failed)) }
            <div class={classes!("tree", props.stale.map(|_| "stale"))}>
                <div class="canvas" ref={parts.canvas.clone()} tabindex="0" role="application" aria-label={label} {onkeydown} ondblclick={turn.map(|turn| turn.reform(|_| ()))}>
                    <svg class="sltnf" aria-hidden="true"><g ref={parts.world.clone()} /></svg>
                </div>
                <svg ref={parts.map.clone()} preserveAspectRatio="none" aria-hidden="true" />
                { tag("div", "controls", Html::from_iter(controls)) }
                { slot(props.stale.map(|why| tag("p", "staleness", why))) }
                { slot(inspector) }
                <p class="unseen" role="status">{ announced }</p>
            </div>
        </>
    }
}

fn keys(
    stage: &std::rc::Rc<std::cell::RefCell<Stage>>,
    position: Position,
    select: &Callback<Option<u32>>,
    turn: Option<Callback<()>>,
) -> Callback<KeyboardEvent> {
    let (stage, select) = (stage.clone(), select.clone());
    Callback::from(move |event: KeyboardEvent| {
        let figure = stage.borrow().figure.clone();
        let mut ids = figure
            .nodes
            .iter()
            .map(|node| Some(node.id))
            .filter(|&id| position.step.is_none() || id <= position.step);
        let pan = |x: f64, y: f64| stage.borrow_mut().pan((x * PAN_PIXELS, y * PAN_PIXELS));
        match (event.key().as_str(), event.shift_key()) {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            ("ArrowLeft", true) => pan(1.0, 0.0),
            ("ArrowRight", true) => pan(-1.0, 0.0),
            ("ArrowUp", true) => pan(0.0, 1.0),
            ("ArrowDown", true) => pan(0.0, -1.0),
            ("ArrowDown", _) => {
                select.emit(ids.find(|&id| id > position.selected).unwrap_or(position.selected))
            }
            ("ArrowUp", _) => select.emit(ids.rfind(|&id| id < position.selected).unwrap_or(Some(0))),
            ("Enter", _) => turn.iter().for_each(|turn| turn.emit(())),
            ("+" | "=", _) => stage.borrow_mut().zoom(ZOOM_STEP, None),
            ("-", _) => stage.borrow_mut().zoom(1.0 / ZOOM_STEP, None),
            ("0", _) => stage.borrow_mut().fit(),
            _ => return,
        }
        event.prevent_default();
    })
}

/// The four usual marks, and the others where they occur.
pub fn legend(trace: &Trace, position: Position) -> Html {
    let nodes = &trace.iterations[position.iteration].nodes;
    let is_listed = |leaf: &&Leaf| match leaf {
        Leaf::Loop => trace.method.has_tables(),
        Leaf::Flounder | Leaf::Cutoff => nodes.iter().any(|node| node.leaf == Some(**leaf)),
        _ => true,
    };
    let entry = |sample: Html, meaning: &'static str| html! { <li>{ sample }{ meaning }</li> };
    let leaves = Leaf::ALL
        .iter()
        .filter(is_listed)
        .map(|&leaf| entry(mark(leaf, trace.method), leaf.meaning(trace.method)));
    let others = [
        Some(entry(tag("span", "dotted", ""), "subsidiary tree")),
        Some(entry(tag("span", "selected", "p"), "selected")),
        Some(entry(html! { <span><i>{ "C" }</i>{ tag("sub", "", "p2") }</span> }, "clause 2 of p")),
        (position.iteration > 0).then(|| entry(tag("span", "fresh", ""), "new node")),
    ];
    html! { <ul class="legend" aria-label="Legend">{ for leaves.chain(others.into_iter().flatten()) }</ul> }
}
