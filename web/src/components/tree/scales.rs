//! How large a tree is drawn: at a desk, and on a projector.

use sltnf::draw::{Figure, Folding};

use crate::host::window;

/// On a projector, text is at least this share of the screen's height. It is a little more than 2.5%.
const PROJECTED_SHARE: f64 = 0.0255;
/// The size of a goal's text, and the width of one of its characters, at the scale 1.
const TYPE: (f64, f64) = (14.0, 8.45);
/// On a projector, a goal is wrapped at half the view's width, but within these numbers of columns.
const COLUMNS: (usize, usize) = (24, 40);

#[derive(Clone, Copy, PartialEq)]
pub struct Scales {
    /// A tree opens no smaller than this, and is panned if it does not fit.
    pub least: f64,
    /// A figure opens whole if it then has at least this scale.
    pub whole: f64,
    /// The largest scale that fitting gives.
    pub most: f64,
    is_projected: bool,
}

impl Scales {
    pub const USUAL: Self = Self {
        least: Figure::SMALLEST_SCALE,
        whole: Figure::SMALLEST_SCALE,
        most: 1.25,
        is_projected: false,
    };

    pub fn of(is_projected: bool) -> Self {
        if !is_projected {
            return Self::USUAL;
        }
        let inner = window().inner_height().ok().and_then(|height| height.as_f64());
        let screen = window().screen().and_then(|screen| screen.height()).map_or(0.0, f64::from);
        let least = (inner.unwrap_or(0.0).max(screen) * PROJECTED_SHARE / TYPE.0).max(1.1);
        Self { least, whole: least, most: 1.6 * least, is_projected }
    }

    /// The shape of a picture's trees says more than their text. So they open whole, even if the text is then small.
    pub fn of_picture(is_projected: bool) -> Self {
        if is_projected { Self::of(true) } else { Self { whole: 0.62, ..Self::USUAL } }
    }

    /// A scale that suits reading at a desk, changed to suit this place.
    pub fn enlarged(self, scale: f64) -> f64 {
        scale * self.least / Figure::SMALLEST_SCALE
    }

    /// A folding with the type for this place, in a view of some width.
    pub fn fitted(self, mut folding: Folding, width: Option<u32>) -> Folding {
        let columns = width.map_or(0.0, f64::from) / self.least / TYPE.1 / 2.0;
        folding.columns = self.is_projected.then(|| (columns as usize).clamp(COLUMNS.0, COLUMNS.1));
        // A goal that wraps can show more before it is shortened.
        folding.length = folding.length.map(|length| if self.is_projected { 2 * length } else { length });
        folding.has_even_type = self.is_projected;
        folding
    }
}
