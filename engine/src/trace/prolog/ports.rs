//! The port trace of Prolog's search, in Byrd's box model.
//!
//! Each node opens a *box* for its selected goal, inside the boxes that are open there. A box is left through Exit
//! at the first node whose goals are those that followed its own. When the search backtracks, the boxes of the old
//! branch are compared with those of the new one: a box that is only in the old branch fails, and one that is
//! only in the new branch is entered again through Redo. So a goal that has no other solution gets no Redo.

use crate::document::{Port, PortKind, Ports};
use crate::options::Limits;
use crate::prolog::sld::{Cell, Goals, NodeId, Scene};
use crate::trace::branch::Names;

/// One node may leave as many boxes as its branch is long, so the list has a limit of its own.
const PORTS_PER_NODE: usize = 8;

/// The box of a node's selected goal.
struct Frame {
    /// The node of the box that holds this one.
    outer: Option<NodeId>,
    /// The goals that follow this one.
    rest: Goals,
    goal: Cell,
    /// The goal as it was called. A control construct has no text, and is not listed.
    text: Option<String>,
    /// The number of boxes that are listed, from the outermost to this one.
    depth: u32,
}

pub struct Tracer {
    pub ports: Ports,
    /// The box of each node that has a goal, indexed by the node's id.
    frames: Vec<Option<Frame>>,
    /// The innermost box that is open.
    current: Option<NodeId>,
    /// The step of the tree that is being built.
    step: u32,
    most_lines: usize,
    /// The work that the list may still take. The tree's own steps are not used, so the tree is the same with and
    /// without ports.
    steps_left: u64,
}

impl Tracer {
    pub fn new(limits: Limits) -> Self {
        Self {
            ports: Ports::default(),
            frames: Vec::new(),
            current: None,
            step: 0,
            most_lines: (limits.max_nodes as usize).saturating_mul(PORTS_PER_NODE),
            steps_left: limits.max_steps,
        }
    }

    fn frame(&self, node: NodeId) -> &Frame {
        self.frames[node as usize].as_ref().expect("a node with a child has a goal")
    }

    fn push(&mut self, kind: PortKind, node: NodeId, depth: u32, goal: String) {
        self.ports.truncated |= self.ports.lines.len() == self.most_lines || self.steps_left == 0;
        if !self.ports.truncated {
            self.steps_left = self.steps_left.saturating_sub(goal.len() as u64);
            self.ports.lines.push(Port { kind, depth, goal, node, step: self.step });
        }
    }

    /// Lists a port of a box, with the goal as it was called.
    fn pass(&mut self, kind: PortKind, node: NodeId) {
        let Frame { text, depth, .. } = self.frame(node);
        if let Some(text) = text.clone() {
            self.push(kind, node, *depth, text);
        }
    }

    /// A goal with its present bindings.
    fn text(&mut self, scene: &mut Scene, names: &Names, goal: Cell) -> String {
        let name = |variable: Cell| names.given(variable.address()).unwrap_or("_");
        scene.text_within(&mut self.steps_left, goal, name)
    }

    /// Goes to the box of a node that gets a child at `step`. The boxes that do not hold it are left through `port`.
    pub fn go_to(&mut self, target: Option<NodeId>, port: PortKind, step: u32) {
        let (mut wanted, mut entered) = (target, Vec::new());
        // A box is younger than the boxes that hold it, so stepping out of the younger one ends at a common box.
        while self.current != wanted && !self.ports.truncated {
            if let Some(left) = self.current.filter(|_| self.current > wanted) {
                self.pass(port, left);
                self.current = self.frame(left).outer;
            } else if let Some(node) = wanted {
                entered.push(node);
                wanted = self.frame(node).outer;
            }
        }
        (self.current, self.step) = (target, step);
        entered.into_iter().rev().for_each(|node| self.pass(PortKind::Redo, node));
    }

    /// Leaves the boxes whose goals are solved at a new node, and opens the box of its selected goal.
    /// `selected` is the text of that goal, unless the node does not show the goal as a debugger would.
    pub fn arrive(
        &mut self,
        scene: &mut Scene,
        names: &Names,
        node: NodeId,
        goals: Goals,
        selected: Option<String>,
    ) {
        while let Some(solved) =
            self.current.filter(|&open| !self.ports.truncated && self.frame(open).rest == goals)
        {
            let &Frame { goal, outer, depth, ref text, .. } = self.frame(solved);
            if text.is_some() {
                let text = self.text(scene, names, goal);
                self.push(PortKind::Exit, solved, depth, text);
            }
            self.current = outer;
        }
        let Some((goal, rest)) = scene.split(goals) else { return };
        let text =
            (!scene.is_control(goal)).then(|| selected.unwrap_or_else(|| self.text(scene, names, goal)));
        let depth = self.current.map_or(0, |outer| self.frame(outer).depth) + u32::from(text.is_some());
        self.frames.resize_with(node as usize, || None);
        self.frames.push(Some(Frame { outer: self.current.replace(node), rest, goal, text, depth }));
        self.pass(PortKind::Call, node);
    }

    /// Lists a port of a condition that the latest node tests without a tree.
    pub fn test(&mut self, scene: &mut Scene, names: &Names, node: NodeId, condition: Cell, kind: PortKind) {
        if !self.ports.truncated {
            let text = self.text(scene, names, condition);
            self.push(kind, node, self.frame(node).depth + 1, text);
        }
    }
}
