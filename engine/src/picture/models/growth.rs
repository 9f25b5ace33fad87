//! The table of rounds: a step for each round, and a row for each new atom with its clause instance.

use super::{MOST_IN_CELL, cells, first_texts};
use crate::document::{Entry, Grid, Picture, Row, Tone};
use crate::fixpoint::{Derived, Round, Rounds, Rules, quoted};
use crate::term::Heap;
use crate::wording::{MOST_TOLD, counted, grouped, listed};

/// A round has no more rows than this, so that the next round is not far away.
const MOST_ROWS: usize = 40;

pub struct Growth<'g, 'a, 'h> {
    rules: &'g Rules<'a>,
    heap: &'g Heap<'h>,
    /// The most rows for the atoms of one round.
    room: usize,
    /// Whether an instance is shown with its negative literals. The clauses of a reduct have none.
    has_negations: bool,
}

/// The most rounds that a picture has room for. Each gets at least three rows of three cells.
pub fn most_rounds(heap: &Heap) -> usize {
    cells(heap) / 10
}

impl<'g, 'a, 'h> Growth<'g, 'a, 'h> {
    /// The tables of `rounds` get about `cells` cells in all.
    pub fn new(
        rules: &'g Rules<'a>,
        heap: &'g Heap<'h>,
        rounds: &Rounds,
        cells: usize,
        has_negations: bool,
    ) -> Self {
        let room = (cells / 3 / rounds.count().max(1)).saturating_sub(1).clamp(2, MOST_ROWS);
        Self { rules, heap, room, has_negations }
    }

    /// Adds a table to the last scene, and a step for each round. `opening` starts the sentence of the first round.
    pub fn add(&self, picture: &mut Picture, caption: String, rounds: &[Round], mut opening: &str) {
        let (first, mut rows) = (picture.steps.len() as u32, Vec::new());
        for ((number, round), step) in (1..).zip(rounds).zip(first..) {
            let (facts, others): (Vec<&Derived>, Vec<_>) =
                round.iter().partition(|new| self.rules[new.rule].body.is_empty());
            rows.extend(self.rows(&facts, &others).into_iter().map(|[atoms, reason]| Row {
                cells: vec![Entry::words(grouped(number)), atoms, reason],
                step,
            }));
            picture.tell(format!(
                "{}Round {number} adds {}.",
                std::mem::take(&mut opening),
                self.news(&facts, &others)
            ));
            let shown = others.first().or(facts.first().filter(|_| facts.len() == 1));
            picture.point_at(shown.map(|new| self.rules.place(new.rule)));
        }
        if let Some(scene) = picture.scenes.last_mut().filter(|_| !rows.is_empty()) {
            let reason = if self.has_negations { "Clause, with its values" } else { "Clause of the reduct" };
            let header = ["Round", "New atom", reason].map(String::from).into();
            scene.grids.push(Grid { caption, header, rows, ..Grid::default() });
        }
    }

    fn text(&self, new: &Derived) -> String {
        new.text(self.rules, self.heap, self.heap.limits.max_goal_length as usize)
    }

    /// The last two cells of each row of a round. The facts of a predicate share one row.
    fn rows(&self, facts: &[&Derived], others: &[&Derived]) -> Vec<[Entry; 2]> {
        let of_facts = facts.chunk_by(|one, other| one.predicate == other.predicate);
        let (mut rows, mut left_out) = (Vec::new(), facts.len() + others.len());
        for same in of_facts.take(self.room - others.len().min(self.room / 2)) {
            let atoms = Entry::code(first_texts(
                &mut same.iter().map(|new| self.text(new)),
                same.len(),
                MOST_IN_CELL,
            ));
            let reason = if same.len() == 1 { "a fact".into() } else { counted(same.len() as u64, "fact") };
            rows.push([atoms, Entry::words(reason)]);
            left_out -= same.len();
        }
        for new in others.iter().take(self.room - rows.len()) {
            rows.push([
                Entry::code(self.text(new)),
                Entry::code(new.instance_text(self.rules, self.heap, self.has_negations)),
            ]);
            left_out -= 1;
        }
        if left_out > 0 {
            let cells = [counted(left_out as u64, "more atom"), "not shown".into()];
            rows.push(cells.map(|text| Entry::words(text).toned(Tone::Muted)));
        }
        rows
    }

    /// What a round adds, as the end of a sentence.
    fn news(&self, facts: &[&Derived], others: &[&Derived]) -> String {
        let names = |atoms: &[&Derived]| {
            // A long list names only its first few atoms, so the others need no text.
            let name = |(at, new): (usize, &&Derived)| {
                if at <= MOST_TOLD { quoted(&self.text(new)) } else { String::new() }
            };
            listed(&atoms.iter().enumerate().map(name).collect::<Vec<_>>())
        };
        let of_facts = match facts {
            [_] => format!("the fact {}", names(facts)),
            _ => format!("the {}", counted(facts.len() as u64, "fact")),
        };
        let of_others = match others {
            [] => return of_facts,
            [only]
                if !self.has_negations
                    && self.rules[only.rule].body.iter().all(|literal| literal.is_negation()) =>
            {
                format!("{}, which is a fact of the reduct", names(others))
            }
            [only] => {
                let instance = quoted(&only.instance_text(self.rules, self.heap, self.has_negations));
                format!("{}, by {instance}", names(others))
            }
            _ => format!("{}: {}", counted(others.len() as u64, "new atom"), names(others)),
        };
        if facts.is_empty() { of_others } else { format!("{of_facts}, and {of_others}") }
    }
}
