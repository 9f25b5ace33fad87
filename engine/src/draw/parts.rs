//! A tree in parts, each of which fits on a page.
//!
//! Where a part ends, a pointer names the part that goes on. That part repeats the node above the pointer as its
//! root. Every node is in exactly one part as itself.

use std::collections::VecDeque;

use super::figure::shown;
use super::line::{Line, Role, Sizes};
use super::placed::Presence;
use super::{Figure, Folding, Placed, Window, scene};
use crate::document::{Edge, Scene, Trace};
use crate::record::Forest;

/// Goals are wrapped at the one of these widths that needs the least paper.
const COLUMNS: [usize; 3] = [72, 42, 26];
/// A longer goal is shortened. So a node and one child always fit on a page.
const MOST_CHARACTERS: usize = 300;

/// A width and a height, in the figure's pixels.
type Size = (f64, f64);

/// The room that a part may take.
#[derive(Clone, Copy)]
pub struct Room {
    pub width: f64,
    pub height: f64,
    /// The height for the first part, which may share its page with other things.
    pub first_height: f64,
}

/// Which nodes a student is to fill in.
#[derive(Clone, Copy)]
pub struct Blanks<'b> {
    pub is_blank: &'b dyn Fn(u32) -> bool,
    /// They are drawn filled in, at the same size.
    pub is_solved: bool,
}

pub struct Part {
    figure: Figure,
}

impl Part {
    pub fn size(&self) -> Size {
        (self.figure.bounds.width, self.figure.bounds.height)
    }

    /// The node that its root repeats, unless it starts a tree.
    pub fn continues(&self) -> Option<u32> {
        self.figure.nodes.first().filter(|root| root.presence == Presence::Repeated).map(|root| root.id)
    }

    /// The elements for an `svg` of the classes `sltnf` and `even`.
    pub fn svg_elements(&self) -> String {
        self.figure.svg_elements(&Window::whole(&self.figure), &|_| "")
    }
}

/// The parts of an iteration, in reading order. Pointers count them from 1.
pub fn parts(trace: &Trace, iteration: usize, room: Room, blanks: Option<Blanks>) -> Vec<Part> {
    let tree = &trace.iterations[iteration];
    let folding = Folding { length: Some(MOST_CHARACTERS), has_even_type: true, ..Folding::default() };
    let (unwrapped, _) = shown(trace, tree, &Forest::new(tree), &folding);
    split(&unwrapped, trace.procedure.builds_forest(), room, blanks)
}

/// The parts of a scene's trees, without its arrows.
pub fn parts_of_scene(scene: &Scene, room: Room) -> Vec<Part> {
    split(&scene::unwrapped(scene, Sizes::Even), false, room, None)
}

fn split(unwrapped: &[Placed], is_forest: bool, room: Room, blanks: Option<Blanks>) -> Vec<Part> {
    let is_blank = |node: &Placed| blanks.is_some_and(|blanks| (blanks.is_blank)(node.id));
    let split = |columns: usize| {
        let mut nodes = unwrapped.to_vec();
        for node in &mut nodes {
            if is_blank(node) { node.make_room_to_write() } else { node.wrap(columns) }
        }
        Splitter::new(nodes, is_forest, room, &is_blank).split()
    };
    let paper = |figures: &Vec<Figure>| {
        (figures.len(), figures.iter().map(|figure| figure.bounds.height as u32).sum::<u32>())
    };
    let mut figures = COLUMNS.map(split).into_iter().min_by_key(paper).unwrap_or_default();
    let first_children: Vec<Option<u32>> =
        figures.iter().map(|figure| figure.nodes.get(1).map(|child| child.id)).collect();
    for node in figures.iter_mut().flat_map(|figure| &mut figure.nodes) {
        if node.presence == Presence::Pointer {
            let index = first_children.iter().position(|&first| first == Some(node.id));
            node.text = pointer_text(index.map_or(0, |index| index + 1));
        } else if blanks.is_some_and(|blanks| !blanks.is_solved) {
            node.erase(node.presence == Presence::Itself && is_blank(node));
        }
    }
    figures.into_iter().map(|figure| Part { figure }).collect()
}

fn pointer_text(number: usize) -> Line {
    Line(vec![(Role::Plain, format!("part {number}"))])
}

/// Nodes are named by their indexes in `nodes`, which is depth first.
struct Splitter<'s> {
    nodes: Vec<Placed>,
    children: Vec<Vec<usize>>,
    /// For each node, the index after its last descendant.
    ends: Vec<usize>,
    is_forest: bool,
    room: Room,
    is_blank: &'s dyn Fn(&Placed) -> bool,
}

/// The nodes of one part.
#[derive(Clone)]
struct Selection {
    root: usize,
    /// So many children of the root are in earlier parts.
    skipped: usize,
    /// Descendants of the root. With a node it has that node's parent and earlier siblings, except those skipped.
    kept: Vec<usize>,
}

impl<'s> Splitter<'s> {
    fn new(nodes: Vec<Placed>, is_forest: bool, room: Room, is_blank: &'s dyn Fn(&Placed) -> bool) -> Self {
        let (mut children, mut ends) = (vec![Vec::new(); nodes.len()], Vec::from_iter(1..=nodes.len()));
        for (at, parent) in nodes.iter().enumerate().rev().filter_map(|(at, node)| Some((at, node.parent?))) {
            children[parent].push(at);
            ends[parent] = ends[parent].max(ends[at]);
        }
        children.iter_mut().for_each(|children| children.reverse());
        Self { nodes, children, ends, is_forest, room, is_blank }
    }

    fn split(&self) -> Vec<Figure> {
        let roots = (0..self.nodes.len()).rev().filter(|&at| self.nodes[at].parent.is_none());
        let (mut figures, mut pending) = (Vec::new(), Vec::from_iter(roots.map(|root| (root, 0))));
        // The loop ends, because a part takes at least one child of its root.
        while let Some((root, skipped)) = pending.pop() {
            let (nodes, rest) = self.nodes_of(&self.select(root, skipped));
            pending.extend(rest.into_iter().rev());
            figures.extend(Figure::of_nodes(nodes, self.is_forest));
        }
        figures
    }

    fn select(&self, root: usize, skipped: usize) -> Selection {
        let (mut part, children) =
            (Selection { root, skipped, kept: Vec::new() }, &self.children[root][skipped..]);
        let Some(&first) = children.first() else { return part };
        if self.add(&mut part, first..self.ends[root]) {
            return part;
        }
        let mut open = VecDeque::from_iter(children.iter().copied());
        if !self.add(&mut part, children.iter().copied()) {
            // The children are too many for one row. The part takes whole sub-trees, or else one child.
            let whole =
                children.iter().take_while(|&&child| self.add(&mut part, child..self.ends[child])).count();
            open.truncate(usize::from(whole == 0));
            part.kept.extend(&open);
        }
        while let Some(node) = open.pop_front() {
            let (below, children) = (node + 1..self.ends[node], &self.children[node]);
            if self.add(&mut part, below.clone()) {
                continue;
            }
            // A sub-tree that fits on a page of its own is not spread over several parts.
            let inner_children = children.iter().filter(|&&child| !self.children[child].is_empty()).count();
            let is_spread = inner_children <= 1
                || !self.add(&mut Selection { root: node, skipped: 0, kept: Vec::new() }, below);
            if is_spread && self.add(&mut part, children.iter().copied()) {
                open.extend(children);
            }
        }
        part
    }

    /// Adds nodes to a part if the part still fits afterwards. Returns whether they were added.
    fn add(&self, part: &mut Selection, nodes: impl Iterator<Item = usize>) -> bool {
        let mut larger = part.clone();
        larger.kept.extend(nodes);
        let figure = Figure::of_nodes(self.nodes_of(&larger).0, self.is_forest);
        let is_first = (part.root, part.skipped) == (0, 0);
        let height = if is_first { self.room.first_height } else { self.room.height };
        let fits = figure
            .is_some_and(|Figure { bounds, .. }| bounds.width <= self.room.width && bounds.height <= height);
        if fits {
            *part = larger;
        }
        fits
    }

    /// The nodes of a part with its pointers, depth first. For each pointer there is also the root of the part
    /// that it leads to, with the number of children to skip.
    fn nodes_of(&self, part: &Selection) -> (Vec<Placed>, Vec<(usize, usize)>) {
        let mut is_kept = vec![false; self.ends[part.root] - part.root];
        part.kept.iter().for_each(|&at| is_kept[at - part.root] = true);
        let (mut nodes, mut rest) = (vec![self.root_of(part)], Vec::new());
        // The branch to the current node: each node, its index in the part, and the number of its children so far.
        let mut branch = vec![(part.root, 0, part.skipped)];
        while let Some((node, index, count)) = branch.pop() {
            let Some(&child) = self.children[node].get(count) else { continue };
            let (parent, depth) = (Some(index), nodes[index].depth + 1);
            if is_kept[child - part.root] {
                branch.extend([(node, index, count + 1), (child, nodes.len(), 0)]);
                nodes.push(Placed { parent, depth, ..self.nodes[child].clone() });
            } else {
                rest.push((node, count));
                nodes.push(Placed { parent, depth, ..pointer(self.nodes[child].id) });
            }
        }
        (nodes, rest)
    }

    fn root_of(&self, part: &Selection) -> Placed {
        let node = &self.nodes[part.root];
        if node.parent.is_none() && part.skipped == 0 {
            return node.clone();
        }
        let mut root = Placed {
            id: node.id,
            text: node.text.clone(),
            nesting: node.nesting,
            tone: node.tone,
            ..Placed::empty(node.sizes)
        };
        root.presence = Presence::Repeated;
        if (self.is_blank)(node) {
            root.text.keep_name();
        }
        root.measure();
        root
    }
}

fn pointer(id: u32) -> Placed {
    // The number is not known yet, so the pointer gets room for two digits.
    let mut pointer = Placed { id, text: pointer_text(10), ..Placed::empty(Sizes::Even) };
    (pointer.edge, pointer.presence) = (Some(Edge::Clause), Presence::Pointer);
    pointer.measure();
    pointer
}
