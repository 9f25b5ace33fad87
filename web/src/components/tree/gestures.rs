//! Mouse, touch and wheel on the canvas and the map.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::prelude::*;
use web_sys::{Element, MouseEvent, PointerEvent, ResizeObserver, WheelEvent};

use super::stage::{Parts, Stage};

/// A pointer that travels further than this drags, and does not click.
const CLICK_PIXELS: f64 = 5.0;

/// A second click within this time, and without moving, is part of a double click.
const DOUBLE_CLICK_MS: f64 = 500.0;

type Point = (f64, f64);

/// What a click is on.
#[derive(Clone, Copy, Default)]
pub struct Press {
    pub node: Option<u32>,
    /// The index of a literal that the node offers.
    pub literal: Option<u32>,
    /// It is on the count of what the node has folded away.
    pub is_on_fold: bool,
    /// It is the second click of a double click.
    pub is_double: bool,
}

fn distance(one: Point, other: Point) -> f64 {
    (one.0 - other.0).hypot(one.1 - other.1)
}

/// Where an event is within an element, in fractions of its sides. A slide show may have scaled it.
fn fraction(element: &Element, event: &MouseEvent) -> Point {
    let bounds = element.get_bounding_client_rect();
    (
        (f64::from(event.client_x()) - bounds.x()) / bounds.width().max(1.0),
        (f64::from(event.client_y()) - bounds.y()) / bounds.height().max(1.0),
    )
}

pub fn point(canvas: &Element, event: &MouseEvent) -> Point {
    let (x, y) = fraction(canvas, event);
    (x * f64::from(canvas.client_width()), y * f64::from(canvas.client_height()))
}

#[derive(Default)]
struct Pointers {
    down: Vec<(i32, Point)>,
    travelled: f64,
    /// The part of a node that was touched last, and when and where.
    touch: (Press, f64, Point),
}

impl Pointers {
    /// Once a pointer is captured its events no longer say what is under it, so that is noted here.
    fn press(&mut self, event: &PointerEvent, at: Point) {
        let is_double =
            event.time_stamp() - self.touch.1 < DOUBLE_CLICK_MS && distance(at, self.touch.2) <= CLICK_PIXELS;
        let part = event.target().filter(|_| !is_double).map(JsCast::unchecked_into::<Element>);
        let literal = part.as_ref().and_then(|part| part.get_attribute("data-literal")?.parse().ok());
        let is_on_fold = part.is_some_and(|part| matches!(part.closest(".fold"), Ok(Some(_))));
        self.touch = (Press { node: None, literal, is_on_fold, is_double }, event.time_stamp(), at);
        self.travelled = if self.down.is_empty() { 0.0 } else { f64::INFINITY };
        self.down.push((event.pointer_id(), at));
    }

    /// One pointer pans; two also zoom.
    fn drag(&mut self, id: i32, to: Point, stage: &mut Stage) {
        let Some(held) = self.down.iter_mut().find(|(held, _)| *held == id) else { return };
        let from = std::mem::replace(&mut held.1, to);
        self.travelled += distance(from, to);
        match self.down.iter().find(|(other, _)| *other != id) {
            Some(&(_, other)) => {
                stage.pan(((to.0 - from.0) / 2.0, (to.1 - from.1) / 2.0));
                let middle = ((to.0 + other.0) / 2.0, (to.1 + other.1) / 2.0);
                stage.zoom(distance(to, other).max(1.0) / distance(from, other).max(1.0), Some(middle));
            }
            None if self.travelled > CLICK_PIXELS => stage.pan((to.0 - from.0, to.1 - from.1)),
            None => {}
        }
    }
}

/// Listens for as long as it lives.
pub struct Gestures {
    _listeners: Vec<EventListener>,
    observer: ResizeObserver,
    _on_resize: Closure<dyn Fn()>,
}

impl Gestures {
    /// Where the page scrolls, the wheel zooms only with Ctrl, which is also what a touchpad's pinch sends.
    pub fn new(
        parts: &Parts,
        stage: &Rc<RefCell<Stage>>,
        embedded: bool,
        on_click: impl Fn(Press) + 'static,
        on_width: impl Fn(f64) + 'static,
    ) -> Option<Self> {
        let (canvas, map) = (parts.canvas.cast::<Element>()?, parts.map.cast::<Element>()?);
        let (pointers, on_click) = (Rc::new(RefCell::new(Pointers::default())), Rc::new(on_click));
        let mut listeners = Vec::new();
        for name in ["pointerdown", "pointermove", "pointerup", "pointercancel"] {
            let (element, stage, pointers, on_click) =
                (canvas.clone(), stage.clone(), pointers.clone(), on_click.clone());
            listeners.push(EventListener::new(&canvas, name, move |event| {
                let (event, mut pointers) = (event.unchecked_ref::<PointerEvent>(), pointers.borrow_mut());
                let (id, is_down) =
                    (event.pointer_id(), pointers.down.iter().any(|(held, _)| *held == event.pointer_id()));
                match name {
                    "pointerdown" if event.button() == 0 => {
                        _ = element.set_pointer_capture(id);
                        pointers.press(event, point(&element, event));
                    }
                    "pointermove" if is_down => {
                        pointers.drag(id, point(&element, event), &mut stage.borrow_mut())
                    }
                    "pointerup" | "pointercancel" if is_down => {
                        pointers.down.retain(|(held, _)| *held != id);
                        if name == "pointerup" && pointers.travelled <= CLICK_PIXELS {
                            let node = stage.borrow().node_at(point(&element, event));
                            on_click(Press { node, ..pointers.touch.0 });
                        }
                    }
                    _ => {}
                }
            }));
        }
        for name in ["pointerdown", "pointermove"] {
            let (element, stage) = (map.clone(), stage.clone());
            listeners.push(EventListener::new(&map, name, move |event| {
                let event = event.unchecked_ref::<PointerEvent>();
                if event.buttons() == 1 {
                    _ = element.set_pointer_capture(event.pointer_id());
                    stage.borrow_mut().jump(fraction(&element, event));
                }
            }));
        }
        let (element, zoomed) = (canvas.clone(), stage.clone());
        listeners.push(EventListener::new_with_options(
            &canvas,
            "wheel",
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                let event = event.unchecked_ref::<WheelEvent>();
                let page_scrolls = || {
                    element
                        .closest(".app")
                        .ok()
                        .flatten()
                        .is_some_and(|app| app.scroll_height() > app.client_height())
                };
                if event.ctrl_key() || event.meta_key() || !embedded && !page_scrolls() {
                    event.prevent_default();
                    let pixels = event.delta_y()
                        * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
                    let rate = if event.ctrl_key() { 0.008 } else { 0.002 };
                    zoomed.borrow_mut().zoom(
                        num_traits::clamp(-pixels * rate, -0.3, 0.3).exp(),
                        Some(point(&element, event)),
                    );
                }
            },
        ));
        let resized = stage.clone();
        let on_resize = Closure::<dyn Fn()>::new(move || {
            // The borrow must end first, since a new width may draw another figure.
            let width = resized.borrow_mut().resize();
            on_width(width);
        });
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok()?;
        observer.observe(&canvas);
        Some(Self { _listeners: listeners, observer, _on_resize: on_resize })
    }
}

impl Drop for Gestures {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}
