//! The answers of a query as trees, boards and tables.

use super::renderers::Renderer;
use super::terms::{Branching, FLAT_LIST};
use crate::answers::Solved;
use crate::document::{Entry, Grid, Motif, Offer, Picture, PictureKind, Row, Scene, Stopped, Tone, Truth};
use crate::limit::LimitName;
use crate::options::Limits;
use crate::program::{Program, Query};
use crate::session::Session;
use crate::syntax::{Printer, Style, shortened};
use crate::term::{Term, Terms, atom};
use crate::wording::{counted, listed};

/// The most answers that are drawn, and the most that are listed in a table.
const MOST_DRAWN: usize = 12;
const MOST_LISTED: usize = 200;
/// A longer term is shortened in a cell, and cannot be opened from there.
const MOST_CHARACTERS: usize = 600;
/// The subject that asks for the table of all answers.
const LIST: &str = "answers";

/// The first answers of a query.
struct Answers<'a> {
    program: &'a Program,
    terms: &'a Terms,
    query: &'a Query,
    solved: &'a Solved,
}

pub fn picture(session: &mut Session, subject: &str) -> Picture {
    let most = if subject == LIST { MOST_LISTED } else { MOST_DRAWN };
    let (solved, _) = session.first_answers(most);
    let (program, terms) = (&session.program, &session.terms);
    let mut picture = Picture::titled(format!("The answers of {}", shortened(&program.query_text(terms))));
    picture.field = Some(super::terms::field(""));
    let Some(query) = program.runnable_query() else { return picture.refused(session, &solved) };
    let answers = Answers { program, terms, query, solved: &solved };
    let count = solved.len().min(most);
    let values: Vec<Term> =
        (0..count).flat_map(|index| answers.values(index)).map(|(_, value)| value).collect();
    let fits = |renderer: &Renderer| values.iter().any(|&value| renderer.fits(program, terms, value));
    let (renderers, remark) = match Renderer::named(subject) {
        _ if subject == LIST => (Vec::new(), String::new()),
        Some(renderer) if fits(&renderer) => (vec![renderer], String::new()),
        Some(renderer) => {
            (Vec::new(), format!(" No value is {}, so the answers are listed.", renderer.need()))
        }
        None if subject.is_empty() => {
            (Renderer::chosen(program, terms, fits), Renderer::remark(program, terms))
        }
        None => {
            return picture.bad_subject(subject, "choose `svgtree`, `table`, `chess`, `sudoku` or `answers`");
        }
    };
    if renderers.is_empty() && subject != LIST && solved.len() > count {
        // A table has room for more answers than have been asked for.
        let mut listing = self::picture(session, LIST);
        listing.steps.last_mut().into_iter().for_each(|last| last.sentence += &remark);
        return listing;
    }
    if count > 0 {
        let offer = |label: &str, subject: &str, is_shown| Offer {
            label: label.into(),
            motif: Motif::new(PictureKind::Render, subject),
            is_shown,
        };
        let drawn = Renderer::ALL.into_iter().filter(fits);
        picture.offers.extend(drawn.map(|one| offer(one.label(), one.name(), renderers == [one])));
        picture.offers.push(offer("Table of answers", LIST, renderers.is_empty()));
    }
    picture.scenes.push(answers.scene(count, &renderers));
    for index in 0..count {
        let root = picture.scenes[0].vertices.iter().position(|vertex| vertex.step as usize == index);
        picture.tell_of(root.map(|at| at as u32), answers.sentence(index));
    }
    let uses = renderers.iter().map(|renderer| format!(" {}", renderer.description()));
    let press = if renderers.is_empty() && values.iter().any(|value| value.is_compound()) {
        " Press a term with arguments to see it as a tree."
    } else {
        ""
    };
    let has_list = picture.scenes[0].vertices.iter().any(|vertex| vertex.text == FLAT_LIST);
    let uses = uses.chain(has_list.then(|| format!(" The items of a list are drawn below `{FLAT_LIST}`.")));
    picture.tell(answers.extent(count) + &uses.collect::<String>() + press + &remark);
    if picture.scenes[0].vertices.iter().any(|vertex| vertex.tone == Tone::Accent) {
        picture.legend.push((Tone::Accent, "a variable".into()));
    }
    if solved.stopped.is_some() && solved.len() <= count && !solved.is_waiting() {
        picture.stopped = solved.stopped;
        picture.diagnostics.extend(solved.diagnostics.last().cloned());
    }
    picture
}

impl Answers<'_> {
    fn printer(&self) -> Printer<'_> {
        Printer { max_length: MOST_CHARACTERS, ..self.program.printer(self.terms, Style::Term) }
    }

    /// The named variables of the query, with their values in an answer. A query that has none stands for itself.
    fn values(&self, index: usize) -> Vec<(&str, Term)> {
        let pairs = self.query.names.iter().zip(self.solved.row(self.query, index));
        let named = pairs.filter(|(name, _)| **name != atom::ANONYMOUS);
        let values: Vec<_> = named.map(|(&name, &value)| (self.terms.text(name), value)).collect();
        if values.is_empty() { vec![("Goal", self.query.shown)] } else { values }
    }

    /// Each value is drawn by the first renderer that fits it. A table lists the variables that have other values.
    fn scene(&self, count: usize, renderers: &[Renderer]) -> Scene {
        let (mut scene, mut is_listed) = (Scene::default(), vec![false; self.query.names.len().max(1)]);
        let branching = Branching { printer: self.printer(), names: &[], has_flat_lists: true };
        for (index, step) in (0..count).zip(0..) {
            let undefined = if self.solved.truth(index) == Truth::True { "" } else { " (undefined)" };
            for (column, (name, value)) in self.values(index).into_iter().enumerate() {
                let heading = format!("Answer {}{undefined}: {name}", index + 1);
                let before = scene.vertices.len();
                match renderers.iter().find(|renderer| renderer.fits(self.program, self.terms, value)) {
                    Some(Renderer::Tree) => drop(branching.plant(value, &heading, &mut scene)),
                    Some(renderer) => {
                        let mut grid = renderer.grid(self.program, self.printer(), value);
                        grid.rows.iter_mut().for_each(|row| row.step = step);
                        scene.grids.push(Grid { caption: heading, ..grid });
                    }
                    None => is_listed[column] = true,
                }
                scene.vertices[before..].iter_mut().for_each(|vertex| vertex.step = step);
            }
        }
        if is_listed.contains(&true) {
            let caption = if renderers.is_empty() { "" } else { "The other values" }.into();
            scene.grids.push(Grid { caption, ..self.table(count, &is_listed) });
        }
        scene
    }

    /// A row for each answer, and a column for each variable that `is_listed`.
    fn table(&self, count: usize, is_listed: &[bool]) -> Grid {
        let columns =
            |index| self.values(index).into_iter().zip(is_listed).filter(|(_, is_listed)| **is_listed);
        let has_undefined = self.solved.true_count() < count;
        let row = |(index, step): (usize, u32)| {
            let truth = self.solved.truth(index);
            let tone = if truth == Truth::True { Tone::Success } else { Tone::Undefined };
            let values = columns(index).map(|((_, value), _)| openable(self.printer(), value));
            let cells = [Entry::words((index + 1).to_string())].into_iter().chain(values);
            Row {
                cells: cells.chain(has_undefined.then(|| Entry::words(truth.name()).toned(tone))).collect(),
                step,
            }
        };
        let names = columns(0).map(|((name, _), _)| format!("`{name}`"));
        let header = ["Answer".into()].into_iter().chain(names).chain(has_undefined.then(|| "Value".into()));
        Grid { header: header.collect(), rows: (0..count).zip(0..).map(row).collect(), ..Grid::default() }
    }

    fn sentence(&self, index: usize) -> String {
        let binding = |(name, value): (&str, Term)| match value == self.query.shown {
            true => format!("`{}`", shortened(&self.printer().text(value))),
            false => {
                format!("`{name} = {}`", shortened(&Printer { priority: 699, ..self.printer() }.text(value)))
            }
        };
        let bindings: Vec<String> = self.values(index).into_iter().map(binding).collect();
        let undefined = if self.solved.truth(index) == Truth::True { "" } else { " It is undefined." };
        let restricted = if self.solved.has_residual(index) {
            " Constraints or waiting goals restrict its variables."
        } else {
            ""
        };
        format!("Answer {} is {}.{undefined}{restricted}", index + 1, listed(&bindings))
    }

    /// Says whether these are all the answers.
    fn extent(&self, count: usize) -> String {
        let answers = counted(count as u64, "answer");
        match self.solved.stopped {
            _ if self.solved.len() > count => format!("These are the first {answers}; the query has more."),
            None if count == 0 => "The query has no answer, so there is nothing to draw.".into(),
            None if (0..count).any(|index| self.solved.times(index).is_some()) => {
                format!("The query has {answers}, if an answer that Prolog repeats is counted once.")
            }
            None => format!("The query has {answers}."),
            Some(_) if self.solved.is_waiting() => format!("The query waits for input, after {answers}."),
            Some(Stopped::Limit) => format!("The search found {answers} before it reached a limit."),
            Some(_) => format!("The search found {answers} before it had to stop."),
        }
    }
}

/// A cell with a term. A compound term opens its tree.
pub fn openable(printer: Printer, term: Term) -> Entry {
    let text = printer.text(term);
    let is_whole = text.chars().count() <= printer.max_length;
    Entry {
        opens: (term.is_compound() && is_whole).then(|| Motif::new(PictureKind::Draw, &text)),
        ..Entry::code(text)
    }
}

impl Session {
    /// The answers of the query, as far as one more than `most`. If the search has been given up early, the limits
    /// that are returned have the steps at which that happened.
    ///
    /// A search may be infinite after its last answer. So it is run with more and more steps, and is given up if
    /// it has some answers and a longer run finds no further one.
    pub(super) fn first_answers(&mut self, most: usize) -> (Solved, Limits) {
        let usual = self.options.limits;
        let (max_answers, mut found) = (usual.max_answers.min(most as u32 + 1), 0);
        for max_steps in [usual.max_steps / 64, usual.max_steps / 8] {
            let limits = Limits { max_answers, max_steps, ..usual };
            let solved = self.solve_within(limits);
            if solved.stopped.is_none() || solved.len() > most {
                return (solved, usual);
            }
            let is_spent = solved.stopped == Some(Stopped::Limit) && !solved.has_spent(LimitName::Answers);
            if is_spent && !solved.is_empty() && solved.len() == found {
                return (solved, limits);
            }
            found = solved.len();
        }
        let solved = self.solve_within(Limits { max_answers, ..usual });
        // A run that is stopped lists no undefined answer, so a query that has those must run to its end.
        let lacks_some =
            solved.has_spent(LimitName::Answers) && solved.len() <= most && usual.max_answers > max_answers;
        (if lacks_some { self.solve_within(usual) } else { solved }, usual)
    }

    fn solve_within(&mut self, limits: Limits) -> Solved {
        let usual = std::mem::replace(&mut self.options.limits, limits);
        let solved = self.solve(&mut |_| ());
        self.options.limits = usual;
        solved
    }
}
