//! Which part of a figure a viewport shows.

use num_traits::clamp;
use sltnf::draw::Rect;

const LARGEST: f64 = 4.0;

/// A figure's point (x, y) shows at (x, y) · `scale` + `shift`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Camera {
    pub scale: f64,
    pub shift: (f64, f64),
    pub size: (f64, f64),
}

impl Camera {
    pub fn to_figure(self, (x, y): (f64, f64)) -> (f64, f64) {
        ((x - self.shift.0) / self.scale, (y - self.shift.1) / self.scale)
    }

    pub fn view(self) -> Rect {
        let (x, y) = self.to_figure((0.0, 0.0));
        Rect { x, y, width: self.size.0 / self.scale, height: self.size.1 / self.scale }
    }

    pub fn fitting(self, bounds: Rect) -> f64 {
        (self.size.0 / bounds.width).min(self.size.1 / bounds.height)
    }

    pub fn centre_on(&mut self, (x, y): (f64, f64)) {
        self.shift = (self.size.0 / 2.0 - x * self.scale, self.size.1 / 2.0 - y * self.scale);
    }

    /// Shows all of a figure, no larger than `most`.
    pub fn fit(&mut self, bounds: Rect, most: f64) {
        self.scale = self.fitting(bounds).min(most);
        self.centre_on(bounds.centre());
    }

    /// Zooms about a point of the viewport, no further out than to half of the whole.
    pub fn zoom(&mut self, factor: f64, about: (f64, f64), bounds: Rect) {
        let (x, y) = self.to_figure(about);
        self.scale = clamp(self.scale * factor, (self.fitting(bounds) / 2.0).min(0.5), LARGEST);
        self.shift = (about.0 - x * self.scale, about.1 - y * self.scale);
    }

    /// Moves by pixels of the viewport. Some of the figure always stays in view.
    pub fn pan(&mut self, (dx, dy): (f64, f64), bounds: Rect) {
        let limit =
            |shift: f64, length: f64, size: f64| shift.max(40.0 - length * self.scale).min(size - 40.0);
        self.shift = (
            limit(self.shift.0 + dx, bounds.width, self.size.0),
            limit(self.shift.1 + dy, bounds.height, self.size.1),
        );
    }
}
