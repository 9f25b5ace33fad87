//! Blocks of known heights, and the pages that they fill. Lengths are in pixels of CSS, and match `paper.css`.

use std::fmt::Write;

use crate::document::{Grid, Scene, Trace};
use crate::draw::{self, Blanks, Escaped, Part, Room, columns, picture_style, rows};
use crate::wording::grouped;

/// What is left of A4 and of US Letter within margins of 12 mm: 186 mm by 254 mm, less the header.
const PAGE: (f64, f64) = (702.0, 920.0);
/// The width of a figure's pixel. With it, a goal's text is 8.4 pt.
const SCALE: f64 = 0.8;
/// The width of a character and the height of a row. Prose is on average narrower than that.
const TYPE: (f64, f64) = (7.3, 17.0);
/// The same for handwriting: 2.6 mm and 8 mm.
const HAND: (f64, f64) = (9.9, 31.0);
/// The room above a heading, a paragraph, a listing, a table or a row of figures.
const GAP: f64 = 8.0;
const HEADING: f64 = 22.0;
/// What the padding and the border add to the width and to the height of a cell.
const CELL: (f64, f64) = (13.0, 7.0);
/// A longer paragraph, line or cell is shortened, so that it fits on a page.
pub const MOST_CHARACTERS: usize = 500;

/// The element that neighbouring blocks of one kind share.
type Wrapper = (&'static str, &'static str);
const ALONE: Wrapper = ("", "");
const LISTING: Wrapper = ("<pre>", "</pre>");
const TABLE: Wrapper = ("<table>", "</table>");
const ITEMS: Wrapper = ("<ul>", "</ul>");

/// What is never broken across pages.
struct Block {
    html: String,
    height: f64,
    wrapper: Wrapper,
    /// It must not be the last block of a page.
    is_heading: bool,
}

#[derive(Clone, Copy)]
pub enum Cell<'c> {
    Head(&'c str),
    Text(&'c str),
    /// It has room to write this text by hand, and shows the text if the flag is set.
    Blank(&'c str, bool),
}

pub struct Sheets {
    width: f64,
    blocks: Vec<Block>,
}

impl Sheets {
    pub fn new() -> Self {
        Self::of_width(PAGE.0)
    }

    pub fn of_width(width: f64) -> Self {
        Self { width, blocks: Vec::new() }
    }

    fn push(&mut self, wrapper: Wrapper, height: f64, html: String) {
        self.blocks.push(Block { html, height, wrapper, is_heading: false });
    }

    /// Keeps the last block on one page with the next.
    pub fn keep_with_next(&mut self) {
        self.blocks.last_mut().into_iter().for_each(|last| last.is_heading = true);
    }

    pub fn heading(&mut self, text: &str) {
        self.push(ALONE, HEADING, format!("<h3>{}</h3>", Escaped(text)));
        self.keep_with_next();
    }

    pub fn paragraph(&mut self, text: &str) {
        self.either_paragraph(text, true);
    }

    /// A paragraph, or else only the room that it would take.
    pub fn either_paragraph(&mut self, text: &str, is_shown: bool) {
        let height = TYPE.1 * wrapped(text, self.width).len() as f64;
        let html = match is_shown {
            true => format!("<p>{}</p>", Escaped(&draw::clipped(text, MOST_CHARACTERS))),
            false => format!(r#"<p style="height:{height}px"></p>"#),
        };
        self.push(ALONE, height, html);
    }

    /// Says so if there are more things than are printed.
    pub fn left_out(&mut self, count: usize, most: usize, things: &str) {
        if count > most {
            let (count, rest) = (grouped(count as u64), grouped((count - most) as u64));
            self.paragraph(&format!("Left out: {rest} of the {count} {things}."));
        }
    }

    /// Program text, which may be broken between its lines.
    pub fn listing<'t>(&mut self, lines: impl Iterator<Item = &'t str>) {
        for line in lines {
            let line = line.replace('\t', "    ");
            let rows = rows::of(&line, ((self.width - CELL.0) / TYPE.0) as usize);
            for row in rows.into_iter().map(|row| &line[row]).chain(line.is_empty().then_some("")) {
                self.push(LISTING, TYPE.1, format!("{}\n", Escaped(row)));
            }
        }
    }

    /// Texts that stand side by side, each in a frame of its own.
    pub fn items(&mut self, texts: &[String]) {
        let frames = texts.iter().map(|text| {
            let rows = wrapped(text, self.width - CELL.0 - GAP);
            let width = rows.iter().map(|row| columns(row)).max().unwrap_or(0) as f64 * TYPE.0 + CELL.0 + GAP;
            (width, rows.len() as f64 * TYPE.1 + CELL.1 + 3.0, format!("<code>{}</code>", joined(&rows)))
        });
        for (height, html) in shelves(frames, self.width) {
            self.push(ITEMS, height, format!("<li>{html}</li>"));
        }
    }

    /// A row of a table. Each cell comes with its share of the width.
    pub fn row(&mut self, cells: &[(f64, Cell)]) {
        let (mut html, mut height) = (String::new(), TYPE.1);
        for &(share, cell) in cells {
            let (Cell::Head(text) | Cell::Text(text) | Cell::Blank(text, _)) = cell;
            let width = (share * self.width).floor() - CELL.0;
            let mut rows = wrapped(text, width);
            height = height.max(rows.len() as f64 * TYPE.1);
            if let Cell::Blank(_, is_shown) = cell {
                height = height.max(wrapped(text, width * TYPE.0 / HAND.0).len().max(1) as f64 * HAND.1);
                rows.retain(|_| is_shown);
            }
            let tag = if matches!(cell, Cell::Head(_)) { "th" } else { "td" };
            _ = write!(html, "<{tag}{}>{}</{tag}>", sized("width", width + CELL.0), joined(&rows));
        }
        self.push(TABLE, height + CELL.1, format!("<tr{}>{html}</tr>", sized("height", height + CELL.1)));
    }

    /// The tree or the forest of an iteration, in as many parts as it needs.
    pub fn trees(&mut self, trace: &Trace, iteration: usize, blanks: Option<Blanks>) {
        let parts = draw::parts(trace, iteration, self.room(iteration == 0), blanks);
        let caption = |part: &Part, number| part.continues().map(|id| format!("Part {number}, below N{id}"));
        self.parts(&parts, caption);
    }

    /// The trees of a scene, in as many parts as they need.
    pub fn scene(&mut self, scene: &Scene, is_first: bool) {
        let parts = draw::parts_of_scene(scene, self.room(is_first));
        self.parts(&parts, |part, number| part.continues().map(|_| format!("Part {number}")));
    }

    /// Whether a board fits on a page.
    pub fn holds(&self, board: &Grid) -> bool {
        let ((width, height), room) = (draw::board(board).0, self.room(false));
        width <= room.width && height <= room.height
    }

    pub fn boards(&mut self, boards: &[Grid]) {
        self.figures(boards.iter().map(|board| {
            let (size, elements) = draw::board(board);
            figure(size, &elements, &draw::clipped(&board.caption, 60))
        }));
    }

    fn room(&self, is_first: bool) -> Room {
        let height = PAGE.1 - HEADING - TYPE.1 - 2.0 * GAP;
        // The first tree starts on the page of its program, if that leaves it half a page.
        let left = PAGE.1 - GAP - 2.0 - (0..self.blocks.len()).map(|at| self.room_of(at, 0)).sum::<f64>();
        let first_height = if is_first && left >= PAGE.1 / 2.0 { left.min(height) } else { height };
        Room { width: self.width / SCALE, height: height / SCALE, first_height: first_height / SCALE }
    }

    /// `caption` gets a part and its number.
    fn parts(&mut self, parts: &[Part], caption: fn(&Part, usize) -> Option<String>) {
        let numbered = parts.iter().zip(1..);
        self.figures(numbered.map(|(part, number)| {
            figure(part.size(), &part.svg_elements(), &caption(part, number).unwrap_or_default())
        }));
    }

    fn figures(&mut self, figures: impl Iterator<Item = (f64, f64, String)>) {
        for (height, html) in shelves(figures, self.width) {
            self.push(ALONE, height, format!(r#"<div class="parts">{html}</div>"#));
        }
    }

    /// The content of each page.
    pub fn pages(&self) -> Vec<String> {
        let (mut pages, mut start, mut height) = (Vec::new(), 0, 0.0);
        let mut end = 0;
        for group in self.blocks.split_inclusive(|block| !block.is_heading) {
            let after =
                |start: usize| (end..end + group.len()).map(move |at| self.room_of(at, start)).sum::<f64>();
            if height + after(start) > PAGE.1 && end > start {
                pages.push(html(&self.blocks[start..end]));
                (start, height) = (end, 0.0);
            }
            height += after(start);
            end += group.len();
        }
        pages.push(html(&self.blocks[start..]));
        pages
    }

    /// The height that a block takes, on a page whose first block is at `start`.
    fn room_of(&self, at: usize, start: usize) -> f64 {
        let block = &self.blocks[at];
        let is_joined = at > start && joins(&self.blocks[at - 1], block);
        block.height + if is_joined { 0.0 } else { GAP }
    }

    /// All blocks with no pages, to be printed within another document.
    pub fn flow(&self) -> String {
        format!(r#"<div class="paper">{}</div>"#, html(&self.blocks))
    }

    /// A page with its header. Pages count from 1.
    pub fn page(title: &str, (number, count): (usize, usize), content: &str) -> String {
        let title = draw::clipped(title, 64);
        format!(
            "<section class=\"paper sheet\"><header><b>{}</b><span>Page {number} of {count}</span></header>\n{content}</section>\n",
            Escaped(&title)
        )
    }
}

/// A self-contained file around some pages.
pub fn file(title: &str, pages: &str) -> String {
    let (title, style) = (Escaped(title), picture_style() + include_str!("paper.css"));
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{title}</title>\n<style>\nbody {{ margin: 0 }}\n{style}</style>\n{pages}</html>\n"
    )
}

fn joins(block: &Block, next: &Block) -> bool {
    block.wrapper == next.wrapper && next.wrapper != ALONE
}

fn html(blocks: &[Block]) -> String {
    let mut out = String::new();
    for group in blocks.chunk_by(joins) {
        // HTML drops a line end that follows `<pre>`, so an empty first line needs another one before it.
        out.extend([group[0].wrapper.0, if group[0].html == "\n" { "\n" } else { "" }]);
        out.extend(group.iter().map(|block| block.html.as_str()).chain([group[0].wrapper.1]));
    }
    out
}

/// An attribute that sets a length. A strict Content-Security-Policy would block the attribute `style`.
fn sized(name: &str, length: f64) -> String {
    format!(r#" {name}="{}""#, length as u32)
}

fn wrapped(text: &str, width: f64) -> Vec<String> {
    let text = draw::clipped(text, MOST_CHARACTERS);
    let rows_of = |line: &str| -> Vec<String> {
        rows::of(line, (width / TYPE.0) as usize).into_iter().map(|row| line[row].into()).collect()
    };
    text.lines().flat_map(rows_of).collect()
}

fn joined(rows: &[String]) -> String {
    rows.iter().map(|row| Escaped(row).to_string()).collect::<Vec<_>>().join("\n")
}

/// Puts things of a width and a height side by side, in rows. Gives the height and the HTML of each row.
fn shelves(things: impl Iterator<Item = (f64, f64, String)>, width: f64) -> Vec<(f64, String)> {
    let (mut rows, mut left): (Vec<(f64, String)>, _) = (Vec::new(), 0.0);
    for (own_width, height, html) in things {
        if let Some(row) = rows.last_mut().filter(|_| own_width <= left) {
            row.0 = row.0.max(height);
            row.1.push_str(&html);
        } else {
            left = width;
            rows.push((height, html));
        }
        left -= own_width;
    }
    rows
}

/// The printed width and height, and the HTML, of a figure with these SVG elements.
fn figure((width, height): (f64, f64), elements: &str, caption: &str) -> (f64, f64, String) {
    let (printed_width, printed_height) = ((width * SCALE).ceil(), (height * SCALE).ceil());
    let html = format!(
        r#"<figure><figcaption>{}</figcaption><svg class="sltnf even" width="{printed_width}" height="{printed_height}" viewBox="0 0 {width} {height}">{elements}</svg></figure>"#,
        Escaped(caption)
    );
    let caption_height = if caption.is_empty() { 0.0 } else { TYPE.1 };
    (printed_width.max(columns(caption) as f64 * TYPE.0 + GAP), printed_height + caption_height, html)
}
