//! Places the cards of a forest in rows, in the order in which their trees were started, like the words of a
//! paragraph.

use super::Figure;

/// The gap between two cards.
const GAP: f64 = 14.0;
/// The number of row widths that are tried in order to find the best.
const TRIALS: i32 = 24;

impl Figure {
    /// At this scale a goal's text is 11 px. A forest that would have to be smaller to fit a view is
    /// wrapped to be scrolled instead.
    pub const SMALLEST_SCALE: f64 = 0.79;
    /// The scale at which a forest that must be scrolled fills the width of the view.
    pub const SCROLLING_SCALE: f64 = 0.8;
}

/// A width and a height.
pub type Size = (f64, f64);

/// The top left corner of each card, and the size of the whole arrangement.
pub struct Arrangement {
    pub corners: Vec<(f64, f64)>,
    pub size: Size,
}

/// The arrangement that can be shown largest in a view. If that is too small to read, an arrangement for
/// scrolling.
pub fn arrange(cards: &[Size], view: Size) -> Arrangement {
    let widest = cards.iter().map(|card| card.0).fold(1.0, f64::max);
    let most = (view.0 / Figure::SMALLEST_SCALE).max(widest);
    let scale = |Arrangement { size, .. }: &Arrangement| (view.0 / size.0).min(view.1 / size.1);
    let trials = (0..=TRIALS)
        .map(|trial| shelve(cards, widest + (most - widest) * f64::from(trial) / f64::from(TRIALS)));
    let best = trials.reduce(|best, next| if scale(&next) > scale(&best) { next } else { best });
    // If one card is a little too wide for the view, the reader must pan anyway, so the rows may be as wide
    // as that card.
    let row = view.0 / Figure::SCROLLING_SCALE;
    let row = if widest <= 1.5 * row { row.max(widest) } else { row };
    best.filter(|best| scale(best) >= Figure::SMALLEST_SCALE).unwrap_or_else(|| shelve(cards, row))
}

/// Fills shelves of a width from left to right. A card goes under the one before it where the shelf is high enough.
pub fn shelve(cards: &[Size], width: f64) -> Arrangement {
    let (mut corners, mut size) = (Vec::with_capacity(cards.len()), (0.0_f64, 0.0_f64));
    // The top of the shelf, and the left side, the right side and the bottom of its last column.
    let (mut top, mut left, mut right, mut bottom) = (0.0, 0.0, -GAP, f64::MAX);
    for &(card_width, card_height) in cards {
        let y = if bottom + GAP + card_height <= size.1 && left + card_width <= width {
            bottom + GAP
        } else if right < 0.0 || right + GAP + card_width <= width {
            left = right + GAP;
            top
        } else {
            (top, left, right) = (size.1 + GAP, 0.0, 0.0);
            top
        };
        (right, bottom) = (right.max(left + card_width), y + card_height);
        size = (size.0.max(right), size.1.max(bottom));
        corners.push((left, y));
    }
    Arrangement { corners, size }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_cards_stack_beside_a_tall_one_and_then_wrap() {
        let Arrangement { corners, size } =
            shelve(&[(100.0, 100.0), (50.0, 40.0), (60.0, 40.0), (50.0, 40.0)], 200.0);
        assert_eq!(corners, [(0.0, 0.0), (114.0, 0.0), (114.0, 54.0), (0.0, 114.0)]);
        assert_eq!(size, (174.0, 154.0));
    }

    #[test]
    fn the_shape_of_the_view_decides_the_rows() {
        let cards = [(100.0, 100.0); 4];
        assert_eq!(arrange(&cards, (500.0, 100.0)).size, (442.0, 100.0));
        assert_eq!(arrange(&cards, (300.0, 300.0)).size, (214.0, 214.0));
        assert!(arrange(&[(100.0, 100.0); 400], (300.0, 300.0)).size.0 <= 300.0 / Figure::SCROLLING_SCALE);
    }
}
