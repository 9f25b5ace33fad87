//! A selected negative literal: case 3 of Definition 3.1, and of Definition 2.3.

use super::alternatives::{Alternative, Alternatives};
use super::tables::TableId;
use super::tree::{Builder, Frame, Parent};
use crate::builtin::Fault;
use crate::document::{Edge, Leaf};
use crate::options::Method;
use crate::program::{Call, Literal};
use crate::term::Value;

impl<'a> Builder<'_, 'a> {
    pub(super) fn negation(
        &mut self,
        parent: Parent<'a>,
        call: Call,
        body: &'a [Literal],
    ) -> Result<(), Fault> {
        let (node, frame) = (parent.node, parent.goal.body.frame);
        let atom = self.run.heap.variant(Value::new(call.goal, frame))?;
        if !atom.is_ground() {
            self.set_case(node, "3", "3");
            return Err(Fault::Flounder);
        }
        let id = self.run.tables.get(call.predicate, atom);
        let table = &self.run.tables[id];
        self.built.tables[node as usize] = Some(id);
        let (root, complete, is_empty) = (table.root, table.complete, table.answers.is_empty());
        match root {
            _ if complete && is_empty => {
                self.set_case(node, "3a", "");
                self.pass(parent, None);
            }
            _ if complete => {
                self.set_case(node, "3b", "");
                self.leaf(node, &parent.goal, Leaf::Failure);
            }
            // Definition 2.3 recurses for ever here, and calls that undefined. Prolog just recurses.
            Some(root) if self.run.options.method != Method::Sldnf => {
                self.set_case(node, "3c", "3d");
                self.node(node).loops_to = Some(root);
                self.pass(parent, Some(id));
            }
            _ if self.may_grow(&parent) => {
                self.frames.push(Frame::Negation(parent.clone(), id, self.built.trees.len()));
                self.start_tree(call, body, frame, id, Some(&parent));
            }
            _ => {}
        }
        Ok(())
    }

    /// Case 3d, once the subsidiary tree is whole.
    pub(super) fn after_subsidiary(&mut self, parent: Parent<'a>, table: TableId, tree: usize) {
        self.return_to(&parent);
        self.run.tables[table].root = None;
        let (node, last) = (parent.node, self.built.nodes.len() as u32 - 1);
        self.node(node).decided_at = Some(last);
        let tree = &self.built.trees[tree];
        let has_news =
            tree.loops.iter().any(|(_, ancestor)| self.run.has_news(&self.built.subgoals[ancestor.0]));
        if tree.success {
            self.set_case(node, "3d-i", "3b");
            self.leaf(node, &parent.goal, Leaf::Failure);
        } else if tree.cut && self.run.options.method == Method::Sls {
            // The literal's value is unknown, but the rest of the goal may fail whatever it is.
            self.queue(
                parent,
                Alternative::Pass { edge: Edge::Negation, undefined: true, doubtful: true },
                Alternatives::None,
            );
        } else if tree.cut {
            self.leaf(node, &parent.goal, Leaf::Cutoff);
        } else if let Some(flounder) = tree.flounder.clone() {
            self.built.trees[parent.goal.tree].flounder.get_or_insert(flounder);
            self.set_case(node, "3d-ii", "3c");
            self.leaf(node, &parent.goal, Leaf::Flounder);
        } else if tree.undefined || has_news {
            self.set_case(node, "3d-iv", "3d");
            self.pass(parent, Some(table));
        } else {
            self.set_case(node, "3d-iii", "3a");
            self.pass(parent, None);
        }
    }

    /// Goes on past the literal, which holds unless its atom is given as undefined for now.
    fn pass(&mut self, parent: Parent<'a>, undefined: Option<TableId>) {
        // Repair 3: the atom is recorded, and has a table from now on.
        if let Some(table) = undefined.filter(|_| self.run.repairs.withdrawal && self.run.has_tables()) {
            self.run.tables.recorded.push(table);
            if self.run.tables[table].listed.is_none() {
                let text = self.run.atom_text(table, self.run.tables[table].call);
                self.run.tables.list(table, text);
            }
        }
        let child =
            Alternative::Pass { edge: Edge::Negation, undefined: undefined.is_some(), doubtful: false };
        self.queue(parent, child, Alternatives::None);
    }
}
