//! The right of the page: the tabs, the view that they choose, and the side.

mod banners;
mod derivation;
mod side;
mod tabs;

use web_sys::Element;
use yew::prelude::*;

use self::side::SidePanel;
use super::scene::Scene;
use super::splitter::{Side, Splitter};
use crate::setup::Part;
use crate::state::{Action, Store};

#[component]
pub fn Workspace(scene: &Scene) -> Html {
    let (store, setup) = (&scene.store, &scene.store.setup);
    let on_move =
        use_callback(store.dispatcher(), |position, dispatcher| dispatcher.dispatch(Action::Move(position)));
    let (shown, dock, panel) = (use_reveal(store), use_node_ref(), side::open_panel(scene));
    if !setup.shows_derivation() && panel.is_none() {
        return Html::default();
    }
    html! {
        <div class="workspace" ref={shown}>
            if setup.shows_derivation() && setup.shows(Part::Tools) {
                { tabs::view(scene, panel) }
            }
            <div class="bench">
                if setup.shows_derivation() {
                    <div class="derivation">{ derivation::view(scene, &on_move, &dock) }</div>
                    if panel.is_some() {
                        <Splitter label="Width of the side" variable="--side" sized={Side::Right} />
                    }
                }
                <div class="side">
                    if let Some(panel) = panel {
                        <SidePanel scene={scene.clone()} {panel} {on_move} />
                    }
                    // The tree puts the inspector of its selected node here.
                    <div class="dock" ref={dock} />
                </div>
            </div>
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
