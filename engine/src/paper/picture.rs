//! A picture on paper: each scene once and whole, with the sentences of its steps.

use super::sheets::{Cell, Sheets};
use crate::document::{Entry, Grid, GridStyle, Picture, Row, Scene, Severity, Tone};
use crate::draw::columns;
use crate::wording::grouped;

/// A hand-out leaves out whatever exceeds these numbers, and says that it has done so.
const MOST_SCENES: usize = 30;
const MOST_SENTENCES: usize = 60;
const MOST_VERTICES: usize = 400;
const MOST_ROWS: usize = 200;
/// A column is narrowed to no less than this many characters, unless its texts are shorter.
const NARROWEST: usize = 16;
/// The characters that fit across a page, and those that the border and the padding of a cell take.
const LINE: (usize, usize) = (82, 2);

pub fn print(sheets: &mut Sheets, picture: &Picture) {
    sheets.heading(&crate::draw::clipped(&picture.title, 70));
    // Only trees are printed in colour.
    if picture.scenes.iter().any(|scene| !scene.vertices.is_empty()) && !picture.legend.is_empty() {
        let key = |(tone, meaning): &(Tone, String)| Row {
            cells: vec![Entry::words(meaning).toned(*tone)],
            step: 0,
        };
        let keys = picture.legend.iter().map(|entry| Grid { rows: vec![key(entry)], ..Grid::default() });
        sheets.boards(&Vec::from_iter(keys));
    }
    let numbered: Vec<_> = picture.steps.iter().enumerate().collect();
    let runs: Vec<_> = numbered.chunk_by(|(_, one), (_, other)| one.scene == other.scene).collect();
    // The last scene, and the last sentence of each scene, state a result. So they are never left out.
    for (at, steps) in runs.iter().enumerate().filter(|&(at, _)| at + 1 < MOST_SCENES || at + 1 == runs.len())
    {
        let last = steps.len() - 1;
        for (_, (number, step)) in
            steps.iter().enumerate().filter(|&(at, _)| at + 1 < MOST_SENTENCES || at == last)
        {
            sheets.paragraph(&format!("Step {number}. {}", step.sentence.replace('`', "")));
        }
        sheets.left_out(steps.len(), MOST_SENTENCES, "steps");
        if let Some(shown) = picture.scenes.get(steps[0].1.scene as usize) {
            scene(sheets, shown, at == 0);
        }
    }
    sheets.left_out(runs.len(), MOST_SCENES, "figures");
    for found in
        picture.diagnostics.iter().filter(|found| found.severity == Severity::Error || found.is_limit())
    {
        sheets.paragraph(&format!("The picture is not complete: {}.", found.message));
    }
}

fn scene(sheets: &mut Sheets, scene: &Scene, is_first: bool) {
    if scene.vertices.len() > MOST_VERTICES {
        let count = grouped(scene.vertices.len() as u64);
        sheets.paragraph(&format!("This figure of {count} nodes is too large for paper. Export it as SVG."));
    } else if !scene.vertices.is_empty() {
        sheets.scene(scene, is_first);
    }
    let is_board: Vec<bool> =
        scene.grids.iter().map(|grid| grid.style != GridStyle::Table && sheets.holds(grid)).collect();
    let mut first = 0;
    for run in is_board.chunk_by(|one, other| *one && *other) {
        match &scene.grids[first..first + run.len()] {
            boards if run[0] => sheets.boards(boards),
            tables => table(sheets, &tables[0]),
        }
        first += run.len();
    }
}

/// A table that has too many columns is printed in several pieces.
fn table(sheets: &mut Sheets, grid: &Grid) {
    let rows = grid.rows.iter().take(MOST_ROWS);
    let body = rows.map(|row| row.cells.iter().map(Entry::plain_text).collect());
    let rows: Vec<Vec<String>> =
        std::iter::once(grid.header.iter().map(|name| name.replace('`', "")).collect()).chain(body).collect();
    let mut needs = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in &rows {
        needs.iter_mut().zip(row).for_each(|(need, text)| *need = (*need).max(columns(text) + 1 + LINE.1));
    }
    let mut first = 0;
    // The loop ends, because each piece takes at least one column.
    while first < needs.len() {
        let count =
            (1..=needs.len() - first).take_while(|count| fits(&needs[first..][..*count], NARROWEST)).count();
        let pieces: Vec<&[String]> =
            rows.iter().map(|row| &row[first.min(row.len())..row.len().min(first + count)]).collect();
        let shares = shares(&needs[first..][..count]);
        first += count;
        sheets.paragraph(&grid.caption);
        sheets.keep_with_next();
        for (at, piece) in pieces.iter().enumerate().filter(|(_, piece)| !piece.is_empty()) {
            let cell = if at == 0 { Cell::Head } else { Cell::Text };
            sheets.row(&Vec::from_iter(shares.iter().copied().zip(piece.iter().map(|text| cell(text)))));
            if at == 0 {
                sheets.keep_with_next();
            }
        }
    }
    sheets.left_out(grid.rows.len(), MOST_ROWS, "rows");
}

/// Whether columns fit across a page if none has more than `most` characters.
fn fits(needs: &[usize], most: usize) -> bool {
    needs.iter().map(|&need| need.min(most)).sum::<usize>() <= LINE.0
}

/// Each column's share of the width. The widest columns are narrowed until all fit.
fn shares(needs: &[usize]) -> Vec<f64> {
    let most = (NARROWEST..=LINE.0).rfind(|&most| fits(needs, most)).unwrap_or(NARROWEST);
    needs.iter().map(|&need| need.min(most) as f64 / LINE.0 as f64).collect()
}
