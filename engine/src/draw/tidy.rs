//! Horizontal positions for layered trees with nodes of any width, in linear time.
//!
//! Sub-trees are pushed together until their outlines meet, and a parent is centred over its children.
//! Joining two outlines takes time proportional to the height of the shorter one. Summed over the tree, that
//! is the number of nodes.

const GAP: f64 = 14.0;
/// The gap between two trees. No part of one tree is placed under the other.
const TREE_GAP: f64 = 40.0;
/// The gap between a framed sub-tree and its frame.
pub const FRAME_PADDING: f64 = 10.0;

/// What the layout must know about a node. The shapes are listed in depth-first order.
pub struct Shape {
    pub parent: Option<usize>,
    pub depth: u32,
    pub width: f64,
    /// Whether its sub-tree has a background, which no other node may overlap.
    pub framed: bool,
}

/// The left or right outline of a row of sub-trees. Each stretch covers consecutive levels that have the
/// same x, and is stored as its deepest level and that x. The deepest stretch comes first.
#[derive(Default)]
struct Side {
    stretches: Vec<(u32, f64)>,
    offset: f64,
}

impl Side {
    fn bottom(&self) -> u32 {
        self.stretches.first().map_or(0, |stretch| stretch.0)
    }

    fn downwards(&self) -> impl Iterator<Item = (u32, f64)> {
        self.stretches.iter().rev().map(|&(level, x)| (level, x + self.offset))
    }

    fn push(&mut self, level: u32, x: f64) {
        self.stretches.push((level, x - self.offset));
    }

    /// This outline, extended downwards by the levels of `behind` that lie below it.
    fn before(self, mut behind: Self) -> Self {
        if behind.bottom() <= self.bottom() {
            return self;
        }
        while behind.stretches.pop_if(|stretch| stretch.0 <= self.bottom()).is_some() {}
        self.stretches.iter().for_each(|&(level, x)| behind.push(level, x + self.offset));
        behind
    }
}

#[derive(Default)]
struct Outline {
    left: Side,
    right: Side,
    extent: (f64, f64),
    /// The level of its deepest node.
    deepest: u32,
    /// The x of the last root. The first root is at x = 0.
    last: f64,
}

impl Outline {
    fn shift(&mut self, by: f64) {
        self.left.offset += by;
        self.right.offset += by;
        self.extent = (self.extent.0 + by, self.extent.1 + by);
    }

    /// How far `next` must be moved to the right so that it does not overlap these sub-trees.
    fn clearance(&self, next: &Self) -> f64 {
        let (mut ours, mut theirs) = (self.right.downwards().peekable(), next.left.downwards().peekable());
        let mut needed = f64::MIN;
        while let (Some(&(our_level, right)), Some(&(their_level, left))) = (ours.peek(), theirs.peek()) {
            needed = needed.max(right + GAP - left);
            ours.next_if(|_| our_level <= their_level);
            theirs.next_if(|_| their_level <= our_level);
        }
        needed.ceil()
    }

    /// Puts a root at x = 0 above these sub-trees. There may be no sub-tree.
    fn crown(&mut self, root: &Shape) {
        self.shift(-(self.last / 2.0).round());
        let half = root.width / 2.0;
        self.deepest = self.deepest.max(root.depth);
        self.left.push(root.depth, -half);
        self.right.push(root.depth, half);
        (self.extent, self.last) = ((self.extent.0.min(-half), self.extent.1.max(half)), 0.0);
        if root.framed {
            // The outline covers one more level, so that no edge crosses a lower corner of the frame.
            let bottom = self.deepest + 1;
            self.extent = (self.extent.0 - FRAME_PADDING, self.extent.1 + FRAME_PADDING);
            self.left = Side { stretches: vec![(bottom, self.extent.0)], offset: 0.0 };
            self.right = Side { stretches: vec![(bottom, self.extent.1)], offset: 0.0 };
        }
    }
}

/// The x of each node's centre. The first root is at 0, and each further tree to the right of the last.
pub fn centres(shapes: &[Shape]) -> Vec<f64> {
    // Each x is first relative to the node's first sibling. The last loop makes it relative to the first
    // root.
    let (mut x, mut first_child) = (vec![0.0; shapes.len()], vec![0.0; shapes.len()]);
    // The nodes on the current branch, each with the outline of its children so far.
    let mut open: Vec<(usize, Outline)> = Vec::new();
    let mut right_end: Option<f64> = None;
    for next in 0..=shapes.len() {
        let parent = shapes.get(next).and_then(|shape| shape.parent);
        while let Some((node, mut outline)) = open.pop_if(|(node, _)| Some(*node) != parent) {
            first_child[node] = -(outline.last / 2.0).round();
            outline.crown(&shapes[node]);
            let Some((_, forest)) = open.last_mut() else {
                x[node] = right_end.map_or(0.0, |end| (end + TREE_GAP - outline.extent.0).ceil());
                right_end = Some(x[node] + outline.extent.1);
                break;
            };
            if !forest.left.stretches.is_empty() {
                x[node] = forest.clearance(&outline);
                outline.shift(x[node]);
                let Outline { left, right, extent, deepest, .. } = std::mem::take(forest);
                outline = Outline {
                    left: left.before(outline.left),
                    right: outline.right.before(right),
                    extent: (extent.0.min(outline.extent.0), extent.1.max(outline.extent.1)),
                    deepest: deepest.max(outline.deepest),
                    last: x[node],
                };
            }
            *forest = outline;
        }
        open.push((next, Outline::default()));
    }
    for (node, shape) in shapes.iter().enumerate() {
        x[node] += shape.parent.map_or(0.0, |parent| x[parent] + first_child[parent]);
    }
    x
}
