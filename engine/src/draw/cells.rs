//! Lays out the tables and boards of a picture, and the texts around them, as rectangles with text.

use std::ops::RangeInclusive;

use super::Rect;
use super::line::{Line, Role, Run, Sizes, clipped};
use super::placed::{NODE, PADDING, ROW, even};
use crate::document::{Entry, Grid, GridStyle, Tone};

/// The text of a cell is wrapped at this many columns.
const COLUMNS: usize = 46;
/// A longer text is shortened.
const MOST_CHARACTERS: usize = 600;
/// The shortest side of a square of a board.
const SQUARE: f64 = 30.0;

/// The background and the border of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    /// The cell has no background and no border.
    Bare,
    Ruled,
    /// A column's name, or a dark square of a chess board.
    Shaded,
    /// A thick border around other cells, which is a block of a sudoku.
    Block,
    /// A coloured border around a row that is new.
    New,
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub bounds: Rect,
    pub text: Line,
    pub look: Look,
    pub tone: Tone,
    pub is_centred: bool,
    /// Its text is a chess piece, which needs larger type.
    pub is_piece: bool,
    /// The steps at which it can be seen.
    pub steps: RangeInclusive<u32>,
}

impl Cell {
    /// A cell at (0, 0) that is as large as its text, which is wrapped at so many columns.
    pub fn new(mut text: Line, columns: usize, look: Look) -> Self {
        text.wrap(columns);
        let (width, rows) = (even(text.width(Sizes::Graded) + 2.0 * PADDING), text.rows().count());
        let bounds = Rect { width, height: NODE + ROW * (rows - 1) as f64, ..Rect::default() };
        Self {
            bounds,
            text,
            look,
            tone: Tone::Plain,
            is_centred: false,
            is_piece: false,
            steps: 0..=u32::MAX,
        }
    }

    pub fn of_entry(entry: &Entry) -> Self {
        let text = clipped(&entry.text, MOST_CHARACTERS);
        let text = if entry.is_code { Line::plain(&text) } else { Line::of_prose(&text) };
        Self { tone: entry.tone, ..Self::new(text, COLUMNS, Look::Ruled) }
    }

    fn border(bounds: Rect, look: Look, steps: RangeInclusive<u32>) -> Self {
        Self { bounds, steps, ..Self::new(Line::default(), COLUMNS, look) }
    }

    /// Each row of the text, with the point at which its baseline starts or is centred.
    pub fn rows(&self) -> impl Iterator<Item = (&[Run], (f64, f64))> {
        let (x, y) = self.bounds.centre();
        let x = if self.is_centred { x } else { self.bounds.x + PADDING };
        let first =
            y + if self.is_piece { 8.0 } else { 5.0 } - ROW * (self.text.rows().count() - 1) as f64 / 2.0;
        let rows = self.text.rows().zip(0..).filter(|(row, _)| !row.is_empty());
        rows.map(move |(row, at)| (row, (x, first + ROW * f64::from(at))))
    }
}

/// The cells of a grid with its caption, starting at (0, 0). `first_step` is the first step of its scene.
pub fn of_grid(grid: &Grid, first_step: u32) -> Vec<Cell> {
    let head = |name: &String| Cell::new(Line::of_prose(name), COLUMNS, Look::Shaded);
    let start = grid.rows.iter().map(|row| row.step).min().unwrap_or(0);
    let header = (!grid.header.is_empty()).then(|| (start, grid.header.iter().map(head).collect()));
    let body = grid.rows.iter().map(|row| (row.step, row.cells.iter().map(Cell::of_entry).collect()));
    let rows: Vec<(u32, Vec<Cell>)> = header.into_iter().chain(body).collect();
    let (widths, is_table) = (widths(&rows, grid.style), grid.style == GridStyle::Table);

    let (mut cells, mut borders, mut y) = (Vec::new(), Vec::new(), 0.0);
    if !grid.caption.is_empty() {
        let text = Line(vec![(Role::Heading, clipped(&grid.caption, MOST_CHARACTERS))]);
        let caption = Cell { steps: start..=u32::MAX, ..Cell::new(text, 2 * COLUMNS, Look::Bare) };
        y = caption.bounds.height;
        cells.push(caption);
    }
    let is_piece = grid.style == GridStyle::Chess;
    let (top, width) = (y, widths.iter().sum());
    for (row, (step, own)) in rows.into_iter().enumerate() {
        let height =
            own.iter().map(|cell| cell.bounds.height).fold(if is_table { NODE } else { SQUARE }, f64::max);
        let mut x = 0.0;
        for (column, (cell, &width)) in own.into_iter().zip(&widths).enumerate() {
            let (bounds, look) = (
                Rect { x, y, width, height },
                if grid.is_dark(row, column) { Look::Shaded } else { cell.look },
            );
            cells.push(Cell {
                bounds,
                look,
                is_centred: !is_table,
                is_piece,
                steps: step..=u32::MAX,
                ..cell
            });
            x += width;
        }
        if is_table && step > first_step && (row > 0 || grid.header.is_empty()) {
            borders.push(Cell::border(Rect { x: 0.0, y, width, height }, Look::New, step..=step));
        }
        y += height;
    }
    let blocks = if grid.style == GridStyle::Sudoku { grid.rows.len().isqrt() } else { 0 };
    let (across, down) = (width / blocks as f64, (y - top) / blocks as f64);
    for at in 0..blocks * blocks {
        let (x, y) = (across * (at % blocks) as f64, top + down * (at / blocks) as f64);
        borders.push(Cell::border(Rect { x, y, width: across, height: down }, Look::Block, start..=u32::MAX));
    }
    // The borders come last, so that no cell is drawn over them.
    cells.extend(borders);
    cells
}

/// The width of each column.
fn widths(rows: &[(u32, Vec<Cell>)], style: GridStyle) -> Vec<f64> {
    let mut widths = vec![0.0; rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0)];
    for (_, cells) in rows {
        widths.iter_mut().zip(cells).for_each(|(width, cell)| *width = cell.bounds.width.max(*width));
    }
    if style != GridStyle::Table {
        let widest = widths.iter().copied().fold(SQUARE, f64::max);
        widths.fill(widest);
    }
    widths
}

/// The rectangle around some cells and the point (0, 0).
pub fn extent(cells: &[Cell]) -> Rect {
    cells.iter().map(|cell| cell.bounds).fold(Rect::default(), Rect::union)
}
