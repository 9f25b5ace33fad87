//! Figures of a [`Trace`] or a [`Picture`](crate::document::Picture). The page and the exporters draw from the same [`Figure`].
//!
//! | file | job |
//! |---|---|
//! | `line`, `domains`, `rows`, `placed` | the text of a node, its wrapping, and the size of its box |
//! | `tidy`, `layout`, `shelves`, `figure` | the places of the nodes, and of the trees of a forest |
//! | `folding`, `window` | what is left out |
//! | `scene`, `cells`, `illustration` | the trees of a picture, its tables, and one whole step of it |
//! | `parts`, `blanks` | a tree on several pages, and nodes to fill in by hand |
//! | `svg`, `links`, `tikz`, `pen`, `tex`, `dot` | the formats |
//! | `dependencies`, `plot` | the dependency graph, and the growth of the methods |
//!
//! ```
//! use sltnf::{Input, Options, draw};
//!
//! let trace = sltnf::trace(Input::new(r"s :- \+ s.  ?- s."), &Options::default());
//! let svg = draw::svg(&trace, 0).unwrap();
//! assert_eq!(svg.matches("data-node=").count(), 3);
//! ```

mod blanks;
mod cells;
mod dependencies;
mod domains;
mod dot;
mod figure;
mod folding;
mod illustration;
mod layout;
mod line;
mod links;
mod parts;
mod pen;
mod placed;
mod plot;
mod rect;
pub(crate) mod rows;
mod scene;
mod shelves;
mod svg;
mod tex;
mod tidy;
mod tikz;
mod window;

pub use dependencies::dependency_graph;
pub use figure::Figure;
pub use folding::Folding;
pub use illustration::Illustration;
pub(crate) use line::{clipped, columns};
pub(crate) use parts::{Blanks, Part, Room, parts, parts_of_scene};
pub use placed::Placed;
pub use plot::plot;
pub use rect::Rect;
pub(crate) use svg::{Escaped, board, picture_style};
pub use window::Window;

use crate::document::{Leaf, Tone, Trace};

/// An iteration as a self-contained SVG file with a legend, if the trace has that iteration.
pub fn svg(trace: &Trace, iteration: usize) -> Option<String> {
    Some(Figure::new(trace, iteration, &Folding::default())?.svg())
}

/// An iteration as a standalone LaTeX document, if the trace has that iteration.
pub fn tikz(trace: &Trace, iteration: usize) -> Option<String> {
    Some(Figure::new(trace, iteration, &Folding::default())?.tikz())
}

/// An iteration as a Graphviz graph, if the trace has that iteration.
pub fn dot(trace: &Trace, iteration: usize) -> Option<String> {
    Some(Figure::new(trace, iteration, &Folding::default())?.dot())
}

impl Leaf {
    /// Ink and fill, as in `figure.css`.
    fn colours(self) -> (&'static str, &'static str) {
        match self {
            Self::Success => ("14663a", "dcf3e3"),
            Self::Failure => ("a82424", "fde6e4"),
            Self::Loop => ("1b559e", "e0edfd"),
            Self::Undefined => ("7a4e00", "fdefc8"),
            Self::Flounder => ("7b2d96", "f5e5fb"),
            Self::Cutoff => ("4d5563", "eceef1"),
        }
    }
}

impl Tone {
    /// The leaf that has the same colours in `picture.css`, if there is one.
    fn like(self) -> Option<Leaf> {
        match self {
            Self::Plain | Self::Current => None,
            Self::Success => Some(Leaf::Success),
            Self::Failure => Some(Leaf::Failure),
            Self::Undefined => Some(Leaf::Undefined),
            Self::Accent => Some(Leaf::Loop),
            Self::Muted => Some(Leaf::Cutoff),
        }
    }

    /// Ink and fill, unless it is plain.
    fn colours(self) -> Option<(&'static str, &'static str)> {
        if self == Self::Current { Some(("3b3fb6", "fff1a8")) } else { self.like().map(Leaf::colours) }
    }
}
