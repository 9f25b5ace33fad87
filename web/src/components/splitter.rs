//! A border that can be dragged.

use web_sys::HtmlElement;
use yew::prelude::*;

/// The smallest and the largest share of the parent, in percent.
const SHARES: (i32, i32) = (8, 70);
const KEY_STEP: i32 = 3;

/// Where the part lies whose size a border sets.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
    Below,
}

#[derive(Properties, PartialEq)]
pub struct SplitterProps {
    pub label: &'static str,
    /// The CSS variable of its parent that gets the share of that part.
    pub variable: &'static str,
    pub sized: Side,
}

#[component]
pub fn Splitter(&SplitterProps { label, variable, sized }: &SplitterProps) -> Html {
    // Until the border is moved, the style sheet sets its place. These numbers are close to that place.
    let share = use_state(|| if sized == Side::Below { 36 } else { 28 });
    let now = share.to_string();
    // Moves it to a point of the window, or from where it is by some percent.
    let place = move |event: &Event, point: Option<(i32, i32)>, by: i32| {
        let border: HtmlElement = event.target_unchecked_into();
        let parent: HtmlElement = wasm_bindgen::JsCast::unchecked_into(border.parent_element()?);
        let (whole, own) = (parent.get_bounding_client_rect(), border.get_bounding_client_rect());
        let (x, y) = point.map_or((own.x() + own.width() / 2.0, own.y() + own.height() / 2.0), |(x, y)| {
            (x.into(), y.into())
        });
        let (fraction, by) = match sized {
            Side::Left => ((x - whole.x()) / whole.width(), by),
            Side::Right => ((whole.right() - x) / whole.width(), -by),
            Side::Below => ((whole.bottom() - y) / whole.height(), by),
        };
        let percent = ((fraction * 100.0).round() as i32 + by).clamp(SHARES.0, SHARES.1);
        share.set(percent);
        event.prevent_default();
        parent.style().set_property(variable, &format!("{percent}%")).ok()
    };
    let onpointerdown = |event: PointerEvent| {
        _ = event.target_unchecked_into::<HtmlElement>().set_pointer_capture(event.pointer_id());
    };
    let drag = place.clone();
    let onpointermove = move |event: PointerEvent| {
        if event.target_unchecked_into::<HtmlElement>().has_pointer_capture(event.pointer_id()) {
            drag(&event, Some((event.client_x(), event.client_y())), 0);
        }
    };
    let onkeydown = move |event: KeyboardEvent| match &*event.key() {
        "ArrowRight" | "ArrowUp" => _ = place(&event, None, KEY_STEP),
        "ArrowLeft" | "ArrowDown" => _ = place(&event, None, -KEY_STEP),
        _ => {}
    };
    html! {
        <div
            class="splitter" role="separator" tabindex="0" aria-label={label} aria-valuenow={now}
            aria-orientation={if sized == Side::Below { "horizontal" } else { "vertical" }}
            {onpointerdown} {onpointermove} {onkeydown}
        />
    }
}
