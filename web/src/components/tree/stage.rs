//! Keeps the SVG in step with a figure and a camera. Panning and zooming go round Yew: they set one
//! transform, and elements are written again only when the view leaves what has been drawn.

use num_traits::clamp;
use sltnf::draw::{Figure, Rect, Window};
use web_sys::Element;
use yew::NodeRef;

use super::camera::Camera;
use super::layer::Layer;
use super::scales::Scales;
use crate::shared::Shared;

/// A figure with no more nodes than this is drawn whole.
const FEW: usize = 150;
/// With more in view than this, or at a smaller scale, nodes are only sketched.
const MOST_DRAWN: usize = 320;
const LEGIBLE: f64 = 0.3;
/// Where a view starts if the whole figure would be too small to read.
const READING_SCALE: f64 = 0.85;

const NARROW: f64 = 430.0;

/// What stands out in the figure.
#[derive(Clone, Default, PartialEq)]
pub struct Marks {
    pub step: Option<u32>,
    /// The node that is selected, or that the step is about.
    pub focus: Option<u32>,
    pub is_selected: bool,
    /// From a node to the one that it loops to.
    pub arc: Option<(u32, u32)>,
    /// Arrows from a node to a node that uses its answer. Each arrow has the node in focus at one end.
    pub links: Vec<(u32, u32)>,
    /// In Practice, the nodes that can be pressed.
    pub offered: Vec<u32>,
    /// The last node that a depth-first search reaches, if there are others or it waits for input there.
    /// The view opens on it.
    pub reach: Option<u32>,
    /// The ids are in ascending order.
    pub matches: Shared<Vec<u32>>,
}

impl Marks {
    /// Whether an arrow joins a node to the focus.
    fn leads_to(&self, id: u32) -> bool {
        self.arc.iter().chain(&self.links).any(|&(from, to)| id == from || id == to)
    }
}

#[derive(Clone, Default)]
pub struct Parts {
    pub canvas: NodeRef,
    pub world: NodeRef,
    pub map: NodeRef,
}

pub struct Stage {
    parts: Parts,
    /// The figure as it was given, and as it is shown. They differ for a forest, which is wrapped to the view.
    given: Shared<Figure>,
    pub figure: Shared<Figure>,
    marks: Marks,
    camera: Camera,
    scales: Scales,
    /// The reader has chosen the view, so a new size keeps it.
    moved: bool,
    /// The area that has elements, and the scale at which they were written.
    drawn: Option<(Rect, f64)>,
    layer: Layer,
}

fn set(element: &Element, name: &str, value: &str) {
    _ = element.set_attribute(name, value);
}

impl Stage {
    pub fn new(parts: Parts, figure: Shared<Figure>, marks: Marks) -> Self {
        Self {
            parts,
            given: figure.clone(),
            figure,
            marks,
            camera: Camera::default(),
            scales: Scales::USUAL,
            moved: false,
            drawn: None,
            layer: Layer::default(),
        }
    }

    /// `anchor` is a node that must keep its place on the screen if the figure changes.
    pub fn show(&mut self, figure: Shared<Figure>, marks: Marks, anchor: Option<u32>, scales: Scales) {
        let focus = marks.focus;
        let is_new = figure != self.given || scales != self.scales || self.camera.scale == 0.0;
        let follows = is_new || focus != self.marks.focus;
        let before = self.figure.clone();
        (self.given, self.marks, self.scales, self.drawn) = (figure, marks, scales, None);
        if is_new {
            self.wrap();
        }
        match anchor.filter(|_| self.moved || self.camera.fitting(self.figure.bounds) < LEGIBLE) {
            _ if !is_new => {}
            Some(id) => {
                let (old, new) = (before.find(id).bounds, self.figure.find(id).bounds);
                self.camera.pan(
                    ((old.x - new.x) * self.camera.scale, (old.y - new.y) * self.camera.scale),
                    self.figure.bounds,
                );
            }
            None => self.home(),
        }
        if let Some(id) = focus.filter(|_| follows) {
            self.reveal(id);
        }
        self.draw();
    }

    fn measure(&mut self) {
        let canvas = self.parts.canvas.cast::<Element>();
        let size = canvas.map_or((0, 0), |canvas| (canvas.client_width(), canvas.client_height()));
        self.camera.size = (f64::from(size.0.max(80)), f64::from(size.1.max(80)));
    }

    /// Lays out the given figure for the current size of the view.
    fn wrap(&mut self) {
        self.measure();
        self.figure = self.given.clone();
        if self.given.is_forest() {
            let mut forest = Figure::clone(&self.given);
            let factor = self.scales.enlarged(1.0);
            forest.wrap((self.camera.size.0 / factor, self.camera.size.1 / factor));
            self.figure = Shared::new(forest);
        }
        self.drawn = None;
        self.draw_map();
    }

    /// All of the figure if that can be read, and otherwise the part from which it is read.
    fn home(&mut self) {
        self.moved = false;
        let bounds = self.figure.bounds;
        self.camera.fit(bounds, self.scales.most);
        if self.camera.scale >= self.scales.whole {
            // On a phone only the top of the view may be on the screen.
            if self.camera.size.0 < NARROW {
                self.camera.shift.1 = 0.0;
            }
            return;
        }
        let (is_forest, start) =
            (self.figure.is_forest(), self.figure.find(self.marks.reach.unwrap_or(0)).bounds);
        let widest = self.camera.size.0 / bounds.width;
        let scale = if is_forest {
            self.scales.enlarged(Figure::SCROLLING_SCALE)
        } else {
            clamp(widest, self.scales.least, self.scales.enlarged(READING_SCALE))
        };
        // A forest is read from its top left corner, as long as its first root can be seen from there.
        let x = if is_forest && start.right() < self.camera.size.0 / scale { 0.0 } else { start.centre().0 };
        self.camera.scale = scale;
        self.look_at((x, start.centre().1));
    }

    /// Brings a point as near to the middle as it can come with little in view beyond the figure.
    fn look_at(&mut self, (x, y): (f64, f64)) {
        let (view, bounds) = (self.camera.view(), self.figure.bounds);
        let within = |place: f64, view: f64, whole: f64| {
            place.max(view / 2.0).min((whole - view / 2.0).max(whole / 2.0))
        };
        self.camera.centre_on((within(x, view.width, bounds.width), within(y, view.height, bounds.height)));
    }

    fn reveal(&mut self, id: u32) {
        let bounds = self.figure.find(id).bounds;
        if !self.camera.view().contains(bounds)
            || self.camera.scale < if self.marks.is_selected { LEGIBLE } else { 0.55 }
        {
            self.camera.scale = self.camera.scale.max(self.scales.enlarged(READING_SCALE));
            self.look_at(bounds.centre());
            self.moved = true;
        }
    }

    /// Adapts to a new size of the canvas, and returns the new width.
    pub fn resize(&mut self) -> f64 {
        let (before, centre) = (self.camera.size, self.camera.view().centre());
        self.measure();
        if self.camera.size != before {
            // The inspector takes room when it opens. The node must stay under the pointer, for a double click.
            if self.marks.is_selected && !self.given.is_forest() {
                self.camera.pan((0.0, 0.0), self.figure.bounds)
            } else if self.moved {
                self.camera.centre_on(centre)
            } else {
                if self.given.is_forest() {
                    self.wrap();
                }
                self.home()
            }
            if let Some(id) = self
                .marks
                .focus
                .filter(|_| !self.moved || self.marks.is_selected || self.marks.step.is_some())
            {
                self.reveal(id);
            }
            self.draw();
        }
        self.camera.size.0
    }

    pub fn fit(&mut self) {
        self.camera.fit(self.figure.bounds, self.scales.most);
        self.moved = self.camera.scale < self.scales.whole;
        self.draw();
    }

    pub fn pan(&mut self, by: (f64, f64)) {
        self.camera.pan(by, self.figure.bounds);
        self.moved = true;
        self.draw();
    }

    /// Zooms about a point of the canvas, or about its centre.
    pub fn zoom(&mut self, factor: f64, about: Option<(f64, f64)>) {
        self.camera.zoom(
            factor,
            about.unwrap_or((self.camera.size.0 / 2.0, self.camera.size.1 / 2.0)),
            self.figure.bounds,
        );
        self.pan((0.0, 0.0));
    }

    /// Centres the view on a point of the map, given in fractions of its sides.
    pub fn jump(&mut self, (x, y): (f64, f64)) {
        self.camera.centre_on((x * self.figure.bounds.width, y * self.figure.bounds.height));
        self.pan((0.0, 0.0));
    }

    /// The node at a point of the canvas.
    pub fn node_at(&self, point: (f64, f64)) -> Option<u32> {
        let ((x, y), slack) = (self.camera.to_figure(point), 3.0 / self.camera.scale);
        let window = self.window(Rect { x, y, width: 0.0, height: 0.0 }.grown(slack, slack));
        self.figure.in_view(&window).next().map(|node| node.id)
    }

    fn window(&self, area: Rect) -> Window {
        let mut window = Window::whole(&self.figure);
        (window.area, window.step) = (area, self.marks.step.unwrap_or(u32::MAX));
        window
    }

    fn draw(&mut self) {
        let (Some(world), Some(map)) = (self.parts.world.cast::<Element>(), self.parts.map.cast::<Element>())
        else {
            return;
        };
        let (Camera { scale, shift, .. }, view, bounds) =
            (self.camera, self.camera.view(), self.figure.bounds);
        // A shift by whole pixels keeps the text sharp.
        set(
            &world,
            "transform",
            // Rust's own printing of fractions would add 10 kB to the view.
            &format!(
                "translate({} {}) scale({}e-9)",
                shift.0.round() as i64,
                shift.1.round() as i64,
                (scale * 1e9) as i64
            ),
        );
        set(&map, "class", if view.grown(12.0, 12.0).contains(bounds) { "map whole" } else { "map" });
        if let Some(frame) = map.last_element_child() {
            // The frame has a minimum size, so that it can always be seen.
            let [x, y, width, height] =
                [view.x, view.y, view.width.max(bounds.width / 80.0), view.height.max(bounds.height / 50.0)]
                    .map(|length| length as i64);
            set(&frame, "d", &format!("M{x} {y}h{width}v{height}h-{width}z"));
        }
        let is_small = self.figure.nodes.len() <= FEW;
        if !self
            .drawn
            .is_some_and(|(area, at)| is_small || area.contains(view) && (0.8..1.25).contains(&(scale / at)))
        {
            let (area, elements) =
                if is_small { (bounds, self.elements(&self.window(bounds))) } else { self.visible(view) };
            self.layer.show(&world, &elements);
            self.drawn = Some((area, scale));
        }
    }

    /// What is in view and some way around it, as far as that is not too much.
    fn visible(&self, view: Rect) -> (Rect, String) {
        let around = |share: f64| self.window(view.grown(view.width * share, view.height * share));
        let fits = |window: &Window| {
            self.camera.scale >= LEGIBLE && self.figure.in_view(window).nth(MOST_DRAWN).is_none()
        };
        let window = [0.25, 0.05].map(around).into_iter().find(fits);
        window.map_or_else(
            || {
                (
                    around(0.5).area,
                    self.figure.svg_sketch(&around(0.5), (2.0 / self.camera.scale, 2.0 / self.camera.scale)),
                )
            },
            |window| (window.area, self.elements(&window)),
        )
    }

    fn elements(&self, window: &Window) -> String {
        let Marks { focus, arc, links, offered, reach, matches, .. } = &self.marks;
        let class = |id: u32| match Some(id) {
            id if id == *focus => "current",
            _ if self.marks.leads_to(id) || offered.contains(&id) => "target",
            _ if matches.binary_search(&id).is_ok() => "match",
            _ if reach.is_some_and(|last| id > last) => "unreached",
            _ => "",
        };
        let mut arrows = Vec::from_iter(arc.map(|(from, to)| self.figure.svg_arc(from, to)));
        for &(from, to) in links {
            // A fold may hide both ends, or the ends of several arrows; the layer takes each line once.
            let arrow = self.figure.svg_link(from, to);
            if !arrow.is_empty() && !arrows.contains(&arrow) {
                arrows.push(arrow);
            }
        }
        self.figure.svg_elements(window, &class) + &arrows.join("\n")
    }

    fn draw_map(&self) {
        let (Some(map), bounds) = (self.parts.map.cast::<Element>(), self.figure.bounds) else { return };
        set(&map, "viewBox", &format!("0 0 {} {}", bounds.width as i64, bounds.height as i64));
        let sketch = self
            .figure
            .svg_sketch(&Window::whole(&self.figure), (bounds.width / 200.0, bounds.height / 120.0));
        map.set_inner_html(&format!(r#"{sketch}<path class="view"/>"#));
    }
}
