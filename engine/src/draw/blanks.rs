//! Nodes of a worksheet, which a student fills in by hand.

use super::line::{ADVANCE, Line, Role};
use super::placed::{PADDING, even};
use super::{Placed, Rect};
use crate::document::Edge;

/// The width of a handwritten character and the height of a handwritten row, in the figure's pixels. On paper
/// they are 2.6 mm and 8 mm.
const HAND: (f64, f64) = (12.3, 38.0);
/// A row has room for one of these numbers of characters. There are few sizes, so a size tells little of the solution.
const LENGTHS: [usize; 2] = [12, 18];
/// The columns of a node's name, such as N12.
const NAME: usize = 3;
/// The characters that a leaf mark needs.
const MARK: usize = 3;

/// The space that this number of handwritten characters needs.
fn room(characters: usize) -> Rect {
    let length = if characters <= LENGTHS[0] { LENGTHS[0] } else { LENGTHS[1] };
    let rows = characters.div_ceil(length).max(1);
    Rect { width: even(length as f64 * HAND.0), height: rows as f64 * HAND.1, ..Rect::default() }
}

/// Lines to write on, which fill an area. The first one follows the `start`.
fn ruled(start: Line, area: Rect) -> Line {
    let (mut line, columns) = (start, (area.width / ADVANCE) as usize);
    for row in 0..((area.height / HAND.1) as usize).max(1) {
        if row > 0 {
            line.0.push((Role::Break, String::new()));
        }
        let taken = if row == 0 { line.columns() } else { 0 };
        line.0.push((Role::Plain, format!(" {}", "_".repeat(columns.saturating_sub(taken + 2)))));
    }
    line
}

impl Placed {
    /// Makes the box and the label large enough to write their texts by hand. They keep the printed texts.
    pub(super) fn make_room_to_write(&mut self) {
        let written = self.text.columns().saturating_sub(NAME) + if self.sign.is_some() { MARK } else { 0 };
        let (text, label) = (room(written), room(self.label.columns()));
        let width = even(text.width + NAME as f64 * ADVANCE + 2.0 * PADDING);
        self.text.wrap(((width - self.mark_width() - 2.0 * PADDING) / ADVANCE) as usize - 1);
        self.label.wrap((label.width / ADVANCE) as usize - 1);
        self.measure();
        (self.bounds.width, self.bounds.height) = (width, self.bounds.height.max(text.height + 4.0));
        // Only the edge to a subsidiary tree is known to have no label.
        self.label_bounds = Some(label).filter(|_| self.edge != Some(Edge::Negative));
    }

    /// Removes the leaf mark, and from a blank also the goal and the label. The node keeps its size and its place.
    pub(super) fn erase(&mut self, is_blank: bool) {
        (self.leaf, self.detail, self.sign, self.fresh) = (None, None, None, false);
        if !is_blank {
            return;
        }
        self.text.keep_name();
        self.text = ruled(std::mem::take(&mut self.text), self.bounds.grown(-PADDING, 0.0));
        self.label = self.label_bounds.map(|label| ruled(Line::default(), label)).unwrap_or_default();
        self.edge = self.edge.map(|edge| if edge == Edge::Negative { edge } else { Edge::Clause });
        self.row_height = HAND.1;
        self.text_drop = 10.0;
    }
}
