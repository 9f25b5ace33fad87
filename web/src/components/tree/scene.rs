//! The trees of a picture's scene.

use sltnf::document::Picture;
use sltnf::draw::{Figure, Folding};
use yew::prelude::*;

use super::canvas::{Showing, keys, use_stage, zoom_buttons};
use super::gestures::Press;
use super::scales::Scales;
use super::stage::Marks;
use crate::pictured::Pictured;
use crate::shared::Shared;
use crate::state::{Action, Dispatch, Dispatcher};

const KEYS: &str = "The up and down arrows select a node. Shift with an arrow moves the view, plus and minus zoom, and 0 shows the whole tree.";

#[derive(Properties, PartialEq)]
pub struct SceneProps {
    /// The scene of the step that has been reached must have a vertex.
    pub picture: Shared<Picture>,
    pub pictured: Pictured,
    pub dispatcher: Dispatcher,
    pub is_stale: bool,
    pub embedded: bool,
    /// It is shown on a projector.
    pub large: bool,
}

#[component]
pub fn SceneView(props: &SceneProps) -> Html {
    let SceneProps { picture, pictured, dispatcher, .. } = props;
    let (step, scales, width) =
        (pictured.reached(picture), Scales::of_picture(props.large), use_state_eq(|| None));
    let number = picture.steps[step as usize].scene as usize;
    let folding = scales.fitted(Folding::default(), *width);
    let figure = use_memo((picture.clone(), number, folding), |(picture, number, folding)| {
        Shared::new(Figure::of_scene(&picture.scenes[*number], folding).expect("the scene has a vertex"))
    });
    let vertices = &picture.scenes[number].vertices;
    let told = picture.steps[step as usize].vertex.filter(|_| pictured.step.is_some());
    let pressed = pictured.pressed.filter(|&id| (id as usize) < vertices.len());
    let marks = Marks {
        step: Some(step),
        focus: pressed.or(told),
        is_selected: pressed.is_some(),
        ..Marks::default()
    };
    let showing =
        Showing { figure: (*figure).clone(), marks, anchor: None, scales, embedded: props.embedded };
    let (parts, stage) =
        use_stage(showing, dispatcher.with(|press: Press| Action::Press(press.node)), width.setter());

    let built = || (0..).zip(vertices).filter(|(_, vertex)| vertex.step <= step).map(|(id, _)| id);
    let (before, after) =
        (built().filter(|&id| Some(id) < pressed).last(), built().find(|&id| Some(id) > pressed));
    let on_press = dispatcher.with(Action::Press);
    let onkeydown = keys(&stage, move |key| {
        let next = match key {
            "ArrowUp" => before,
            "ArrowDown" => after,
            _ => return false,
        };
        on_press.emit(next.or(pressed));
        true
    });
    html! {
        <div class={classes!("tree", figure.is_forest().then_some("forest"), props.is_stale.then_some("stale"))}>
            <div class="canvas" ref={parts.canvas.clone()} tabindex="0" role="application" aria-label={format!("{}. {KEYS}", picture.title)} {onkeydown}>
                <svg class={classes!("sltnf", props.large.then_some("even"))} aria-hidden="true"><g ref={parts.world.clone()} /></svg>
            </div>
            <div class="tree-bar">
                <div class="controls">{ zoom_buttons(&stage) }</div>
                <svg ref={parts.map.clone()} preserveAspectRatio="none" aria-hidden="true" />
            </div>
            <p class="unseen" role="status">{ pressed.map(|id| vertices[id as usize].text.clone()) }</p>
        </div>
    }
}
