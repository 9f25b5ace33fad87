//! The ways to draw a value. Their names, the values that they take and their options are those of SWISH's
//! directive `use_rendering`.

use super::answers::openable;
use crate::document::{Entry, Grid, GridStyle, Row};
use crate::program::Program;
use crate::syntax::{Printer, shortened};
use crate::term::{Term, Terms, atom};
use crate::wording::listed;

/// A board or a table may have this many cells.
const MOST_CELLS: usize = 2500;
/// A list of lists is drawn with square cells if no text in it is longer than this.
const SHORT: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Renderer {
    Tree,
    Table,
    Chess,
    Sudoku,
}

impl Renderer {
    pub const ALL: [Self; 4] = [Self::Tree, Self::Table, Self::Chess, Self::Sudoku];

    pub fn name(self) -> &'static str {
        ["svgtree", "table", "chess", "sudoku"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|renderer| renderer.name() == name)
    }

    pub fn label(self) -> &'static str {
        ["Trees", "Grids", "Chess boards", "Sudokus"][self as usize]
    }

    /// What a value must be.
    pub fn need(self) -> &'static str {
        match self {
            Self::Tree => "a compound term",
            Self::Table => "a list of rows that have the same length",
            Self::Chess => "a list of N numbers from 1 to N",
            Self::Sudoku => "a list of 9 rows with 9 digits each",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Tree => "In a tree, the arguments of a term are drawn below its name.",
            Self::Table => "In a grid, each item of the list is one row.",
            Self::Chess => "On a chess board, each number of the list is the column of the queen in one row.",
            Self::Sudoku => "In a sudoku, an empty square is a variable.",
        }
    }

    /// The renderers that the program names and that are of use, in its order. If there is none, this is the
    /// one that shows most. A chess board is never chosen in that way, since most lists of numbers are no boards.
    pub fn chosen(program: &Program, terms: &Terms, is_of_use: impl Fn(&Self) -> bool) -> Vec<Self> {
        let mut chosen = Vec::new();
        for renderer in program.renderings.iter().filter_map(|&(name, _)| Self::named(terms.text(name))) {
            chosen.extend((is_of_use(&renderer) && !chosen.contains(&renderer)).then_some(renderer));
        }
        if chosen.is_empty() {
            chosen.extend([Self::Sudoku, Self::Table, Self::Tree].into_iter().find(is_of_use));
        }
        chosen
    }

    /// Says which renderers and options of the program have no effect. It starts with a space, or is empty.
    pub fn remark(program: &Program, terms: &Terms) -> String {
        let mut ignored = Vec::new();
        for &(name, options) in &program.renderings {
            let known = match Self::named(terms.text(name)) {
                Some(Self::Tree) => "list",
                Some(Self::Table) => "header",
                Some(_) => "",
                None => {
                    ignored.push(name);
                    continue;
                }
            };
            let options = terms.items(options).0.into_iter();
            ignored.extend(options.filter(|&option| terms.text(terms.parts(option).0) != known));
        }
        let printer = Printer { max_length: 80, ..program.printer(terms, crate::syntax::Style::Term) };
        let ignored: Vec<String> =
            ignored.iter().map(|&term| format!("`{}`", shortened(&printer.text(term)))).collect();
        match ignored.is_empty() {
            true => String::new(),
            false => format!(" In `use_rendering`, this playground does not support {}.", listed(&ignored)),
        }
    }

    /// The arguments of this renderer's options that have a name.
    fn options(self, program: &Program, terms: &Terms, name: &str) -> Vec<Term> {
        let own = program.renderings.iter().filter(|&&(renderer, _)| terms.text(renderer) == self.name());
        let options = own.flat_map(|&(_, options)| terms.items(options).0).map(|option| terms.parts(option));
        options
            .filter(|&(word, args)| terms.text(word) == name && args.len() == 1)
            .map(|(_, args)| args[0])
            .collect()
    }

    pub fn fits(self, program: &Program, terms: &Terms, value: Term) -> bool {
        match self {
            Self::Tree => {
                let skips_lists =
                    self.options(program, terms, "list").iter().any(|&flag| terms.text(flag) == "false");
                value.is_compound() && !(skips_lists && terms.parts(value).0 == atom::CONS)
            }
            Self::Table => rows(terms, value).is_some(),
            Self::Chess => queens(terms, value).is_some(),
            Self::Sudoku => sudoku(terms, value).is_some(),
        }
    }

    /// The grid for a value that this renderer accepts. A renderer that draws a tree has no grid.
    pub fn grid(self, program: &Program, printer: Printer, value: Term) -> Grid {
        let terms = printer.terms;
        let grid = |style, rows: Vec<Vec<Entry>>| Grid {
            style,
            rows: rows.into_iter().map(|cells| Row { cells, step: 0 }).collect(),
            ..Grid::default()
        };
        let entries = |rows: Option<Vec<Vec<Term>>>, entry: &dyn Fn(Term) -> Entry| -> Vec<Vec<Entry>> {
            rows.into_iter().flatten().map(|row| row.into_iter().map(entry).collect()).collect()
        };
        match self {
            Self::Tree => Grid::default(),
            Self::Chess => {
                let columns = queens(terms, value).unwrap_or_default();
                let row = |&queen: &usize| {
                    (1..=columns.len()).map(|at| Entry::code(if at == queen { "♛" } else { "" })).collect()
                };
                grid(GridStyle::Chess, columns.iter().map(row).collect())
            }
            Self::Sudoku => {
                let digit = |term: Term| {
                    Entry::code(term.as_small().map(|digit| digit.to_string()).unwrap_or_default())
                };
                grid(GridStyle::Sudoku, entries(sudoku(terms, value), &digit))
            }
            Self::Table => {
                let rows = entries(rows(terms, value), &|term| openable(printer, term));
                let headers =
                    self.options(program, terms, "header").into_iter().map(|header| cells(terms, header).1);
                let header =
                    headers.into_iter().find(|names| Some(names.len()) == rows.first().map(Vec::len));
                let name = |term: Term| match terms.text(term) {
                    "" => printer.text(term),
                    text => shortened(text),
                };
                let is_square =
                    header.is_none() && rows.iter().flatten().all(|cell| cell.text.chars().count() <= SHORT);
                let style = if is_square { GridStyle::Matrix } else { GridStyle::Table };
                Grid { header: header.into_iter().flatten().map(name).collect(), ..grid(style, rows) }
            }
        }
    }
}

/// The items of a list that ends in `[]` and is not empty.
fn items(terms: &Terms, list: Term) -> Option<Vec<Term>> {
    let (items, tail) = terms.items(list);
    (tail == atom::NIL && !items.is_empty()).then_some(items)
}

/// The name of a row and its cells: the items of a list, or the arguments of another compound term.
fn cells(terms: &Terms, row: Term) -> (Term, Vec<Term>) {
    let (name, args) = terms.parts(row);
    (name, if name == atom::CONS { items(terms, row).unwrap_or_default() } else { args.into() })
}

/// The rows of a list whose items all have the same name and the same number of cells.
fn rows(terms: &Terms, list: Term) -> Option<Vec<Vec<Term>>> {
    let items = items(terms, list)?;
    let (name, first) = cells(terms, items[0]);
    let row = |&item: &Term| {
        let (own, cells) = cells(terms, item);
        (own == name && cells.len() == first.len()).then_some(cells)
    };
    (1..=MOST_CELLS).contains(&(items.len() * first.len())).then(|| items.iter().map(row).collect())?
}

/// A number from 1 to `most`.
fn number(term: Term, most: usize) -> Option<usize> {
    usize::try_from(term.as_small()?).ok().filter(|number| (1..=most).contains(number))
}

/// The column of the queen in each row.
fn queens(terms: &Terms, list: Term) -> Option<Vec<usize>> {
    let items = items(terms, list).filter(|items| items.len() <= MOST_CELLS.isqrt())?;
    items.iter().map(|&item| number(item, items.len())).collect()
}

/// The rows of a sudoku of 4, 9 or 16 rows, whose squares are digits or variables. That of 9 rows may also be one
/// list of 81 squares.
fn sudoku(terms: &Terms, list: Term) -> Option<Vec<Vec<Term>>> {
    let flat = || Some(items(terms, list).filter(|all| all.len() == 81)?.chunks(9).map(Vec::from).collect());
    let rows: Vec<Vec<Term>> = rows(terms, list).or_else(flat)?;
    let is_square = |&term: &Term| term.as_var().is_some() || number(term, rows.len()).is_some();
    let is_sudoku = [4, 9, 16].contains(&rows.len()) && rows[0].len() == rows.len();
    (is_sudoku && rows.iter().flatten().all(is_square)).then_some(rows)
}
