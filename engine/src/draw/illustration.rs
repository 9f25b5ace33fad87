//! One step of a picture, laid out for a file: its sentence, its trees, its grids and its legend.

use super::cells::{self, Cell, Look};
use super::layout::MARGIN;
use super::line::{ADVANCE, Line};
use super::{Figure, Folding, Rect, shelves};
use crate::document::{Picture, Scene};

/// The sentence has at least this width, and at most the second.
const SENTENCE: (f64, f64) = (720.0, 900.0);
/// Grids stand side by side within this width, or within that of the trees. They stand beside the trees if both fit
/// in it, which suits a slide.
const SHELF: f64 = 900.0;

/// The layout of one step of a [`Picture`]. It is the same for all steps that share a scene.
///
/// ```
/// use sltnf::document::{Motif, PictureKind};
/// use sltnf::{Input, Options, draw::Illustration};
///
/// let picture = sltnf::picture(Input::default(), &Options::default(), &Motif::new(PictureKind::Draw, "1+2*3"));
/// let svg = Illustration::new(&picture, picture.last_step()).unwrap().svg();
/// assert_eq!(svg.matches("data-node=").count(), 5);
/// ```
#[derive(Clone, Debug)]
pub struct Illustration<'p> {
    pub(super) picture: &'p Picture,
    pub(super) scene: &'p Scene,
    pub(super) step: u32,
    /// The first step of the run of steps that share the scene, and the last.
    pub(super) run: (u32, u32),
    pub(super) trees: Option<Figure>,
    pub(super) cells: Vec<Cell>,
    /// It starts at (0, 0).
    pub(super) bounds: Rect,
}

impl<'p> Illustration<'p> {
    /// A step after the last counts as the last. Returns `None` if the picture has no step.
    pub fn new(picture: &'p Picture, step: u32) -> Option<Self> {
        let (scene, step) = (picture.scene_at(step)?, step.min(picture.last_step()));
        let first = (0..=step).rfind(|&step| !picture.grows_at(step)).unwrap_or(0);
        let last = (step..).find(|&step| !picture.grows_at(step + 1)).unwrap_or(step);
        let mut trees = Figure::of_scene(scene, &Folding::default());
        let of_trees = trees.as_ref().map_or(Rect::default(), |trees| trees.bounds);
        let grids: Vec<_> = scene.grids.iter().map(|grid| cells::of_grid(grid, first)).collect();
        let widest = grids.iter().map(|grid| cells::extent(grid).width + 2.0 * MARGIN).fold(0.0, f64::max);
        let is_beside = trees.is_some() && of_trees.width + widest <= SHELF;
        let grids = shelved(grids, if is_beside { 0.0 } else { of_trees.width.max(SHELF) });
        let of_grids = cells::extent(&grids).width + 2.0 * MARGIN;
        let content = if is_beside { of_trees.width + widest } else { of_trees.width.max(of_grids) };
        let width = content.max(SENTENCE.0);

        let bounds = Rect { width, height: MARGIN, ..Rect::default() };
        let mut own =
            Self { picture, scene, step, run: (first, last), trees: None, cells: Vec::new(), bounds };
        own.append(own.sentences(), MARGIN);
        let (top, left) = (own.bounds.height, |own_width: f64| ((width - own_width) / 2.0).round());
        let shift = (left(if is_beside { content } else { of_trees.width }), top);
        trees.iter_mut().flat_map(|trees| &mut trees.nodes).for_each(|node| node.move_by(shift));
        if is_beside {
            own.append(grids, shift.0 + of_trees.width + MARGIN);
            own.bounds.height = own.bounds.height.max(top + of_trees.height);
        } else {
            own.bounds.height += of_trees.height;
            own.append(grids, left(of_grids) + MARGIN);
        }
        let keys = picture.legend.iter().map(|(tone, meaning)| {
            vec![Cell { tone: *tone, ..Cell::new(Line::of_prose(meaning), 56, Look::Ruled) }]
        });
        own.append(shelved(keys.collect(), width - 2.0 * MARGIN), MARGIN);
        own.trees = trees.map(|trees| Figure { bounds: own.bounds, step, ..trees });
        Some(own)
    }

    /// A name for the file of this step, such as `step-07`. The names sort in the order of the steps.
    pub fn step_name(&self) -> String {
        format!("step-{:01$}", self.step, self.picture.last_step().to_string().len())
    }

    /// The sentences of all steps of the scene lie on one another, so the longest decides where the trees start.
    fn sentences(&self) -> Vec<Cell> {
        let columns = ((self.bounds.width.min(SENTENCE.1) - 4.0 * MARGIN) / ADVANCE) as usize;
        let cell = |step: u32| {
            let text = Line::of_prose(&self.picture.steps[step as usize].sentence);
            Cell { steps: step..=step, ..Cell::new(text, columns, Look::Bare) }
        };
        (self.run.0..=self.run.1).map(cell).collect()
    }

    /// Adds cells below everything that is already in the illustration.
    fn append(&mut self, cells: Vec<Cell>, indent: f64) {
        let shift = (indent, self.bounds.height);
        if !cells.is_empty() {
            self.bounds.height += cells::extent(&cells).height + MARGIN;
        }
        self.cells.extend(cells.into_iter().map(|cell| Cell { bounds: cell.bounds.moved(shift), ..cell }));
    }
}

/// Puts groups of cells side by side, in rows of some width.
fn shelved(groups: Vec<Vec<Cell>>, width: f64) -> Vec<Cell> {
    let sizes: Vec<_> =
        groups.iter().map(|group| cells::extent(group)).map(|it| (it.width, it.height)).collect();
    let placed = groups.into_iter().zip(shelves::shelve(&sizes, width).corners);
    let moved = |(group, corner): (Vec<Cell>, _)| {
        group.into_iter().map(move |cell| Cell { bounds: cell.bounds.moved(corner), ..cell })
    };
    placed.flat_map(moved).collect()
}
