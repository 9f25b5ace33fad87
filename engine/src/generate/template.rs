//! A family of programs, as a text with alternatives.

use std::ops::RangeInclusive;

use super::dice::Dice;
use super::vocabulary::Vocabulary;

/// The text has one clause on each line, and then the goal. `{one|other}` stands for one of the
/// alternatives, and `$part` for a name from the vocabulary. Between braces, the bar of a list is written `¦`.
/// A relation of [`RELATIONS`] that is called and
/// has no rule gets random facts.
pub struct Template(pub Vocabulary, pub &'static str);

#[derive(Clone, Copy)]
enum Rows {
    Constants,
    /// Each fact has two different constants.
    Pairs,
    /// Each fact has a constant and a digit.
    Scores,
}

/// The relations that get random facts, each with the form and the number of its facts.
const RELATIONS: [(&str, Rows, RangeInclusive<usize>); 10] = [
    ("$edge", Rows::Pairs, 2..=4),
    ("$other", Rows::Pairs, 1..=3),
    ("$start", Rows::Constants, 1..=1),
    ("$good", Rows::Constants, 1..=3),
    ("$bad", Rows::Constants, 1..=2),
    ("$kind", Rows::Constants, 2..=3),
    ("$flaw", Rows::Constants, 1..=2),
    ("$fault", Rows::Constants, 1..=1),
    ("$plus", Rows::Constants, 1..=2),
    ("$score", Rows::Scores, 2..=3),
];

const CONSTANTS: [&str; 4] = ["a", "b", "c", "d"];
/// Several facts share a line of at most this many characters, which the page's editor shows without
/// wrapping.
const LINE: usize = 42;

impl Template {
    /// Makes a program from the template. If `may_reorder` is set, the clauses of each predicate are
    /// shuffled.
    pub fn fill(&self, dice: &mut Dice, may_reorder: bool) -> String {
        let Self(vocabulary, text) = self;
        let names = vocabulary.names(dice.pick::<&str>(vocabulary.themes()));
        let text = alternatives(text, dice).replace('¦', "|");
        let mut lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let goal = lines.pop().unwrap_or_default();
        let mut program = String::new();
        for clauses in lines.chunk_by_mut(|one, other| head_name(one) == head_name(other)) {
            if may_reorder {
                dice.shuffle(clauses);
            }
            program.extend(clauses.iter().map(|clause| named(clause, &names) + "\n"));
        }
        let constants: Vec<&str> =
            names.iter().filter(|(part, _)| CONSTANTS.contains(part)).map(|&(_, name)| name).collect();
        let mut facts = String::new();
        for (relation, rows, counts) in RELATIONS {
            if text.contains(&format!("{relation}(")) && !lines.iter().any(|line| head_name(line) == relation)
            {
                let (name, count) = (named(relation, &names), dice.within(counts));
                let rows = rows.some(count, &constants, dice);
                facts += &wrapped(rows.iter().map(|row| format!("{name}({row}).")));
            }
        }
        let gap = if facts.is_empty() { "" } else { "\n" };
        format!("{program}{gap}{facts}\n{}\n", named(goal, &names))
    }
}

impl Rows {
    /// The arguments of some different facts, in the order of the constants.
    fn some(self, count: usize, constants: &[&str], dice: &mut Dice) -> Vec<String> {
        let mut all = Vec::new();
        for one in constants {
            match self {
                Self::Constants => all.push((*one).to_owned()),
                Self::Scores => all.push(format!("{one},{}", dice.within(1..=9))),
                Self::Pairs => all.extend(
                    constants.iter().filter(|other| *other != one).map(|other| format!("{one},{other}")),
                ),
            }
        }
        while all.len() > count {
            all.remove(dice.within(0..=all.len() - 1));
        }
        all
    }
}

fn alternatives(text: &str, dice: &mut Dice) -> String {
    // Braces do not nest, so the pieces at odd positions are the ones between braces.
    let pieces = text.split(['{', '}']).enumerate();
    pieces
        .map(
            |(at, piece)| if at % 2 == 1 { *dice.pick(&piece.split('|').collect::<Vec<_>>()) } else { piece },
        )
        .collect()
}

fn head_name(clause: &str) -> &str {
    clause.split(['(', ' ', '.']).next().unwrap_or_default()
}

fn named(text: &str, names: &[(&str, &str)]) -> String {
    let mut pieces = text.split('$');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (part, rest) =
            piece.split_at(piece.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(piece.len()));
        let (_, name) = names.iter().find(|(known, _)| *known == part).expect("the vocabulary has each part");
        out.extend([name, rest]);
    }
    out
}

fn wrapped(facts: impl Iterator<Item = String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for fact in facts {
        match lines.last_mut().filter(|line| line.len() + fact.len() < LINE) {
            Some(line) => line.extend([" ", &fact]),
            None => lines.push(fact),
        }
    }
    lines.join("\n") + "\n"
}
