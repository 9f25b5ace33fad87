//! A lesson explains a term by writing it between underscores. That must be the first use of the term in the course.

use std::collections::BTreeSet;

use super::{Lesson, lessons};
use crate::support::repository;

/// The keys of the lines that a student reads.
const READ: [&str; 7] = ["about", "try", "then", "ask", "right", "wrong", "hint"];
/// What can follow the stem of a term in the same word.
const ENDINGS: [&str; 14] =
    ["", "s", "e", "es", "ed", "ing", "y", "ies", "ied", "ion", "ions", "ive", "ively", "ication"];
/// The stems of the terms that do not have their own text, without a final `s` or `e`, as their only stem.
const STEMS: [(&str, &[&str]); 17] = [
    ("backtracking", &["backtrack"]),
    ("binding", &["bind"]),
    ("delays", &["delay"]),
    ("floundering", &["flounder"]),
    ("labeling", &["label"]),
    ("leaf", &["leaf", "leaves"]),
    ("left recursion", &["left recurs", "left-recurs"]),
    ("live tables", &["live tabl"]),
    ("negation", &["negat"]),
    ("propagation", &["propagat"]),
    ("prunes", &["prun"]),
    ("query", &["quer"]),
    ("recursion", &["recurs"]),
    ("resolution", &["resolut", "resolv"]),
    ("simplification", &["simplif"]),
    ("unification", &["unif"]),
    ("body", &["bod"]),
];

/// The terms of the glossary, and those that a reader of the course knows so far.
#[derive(Clone)]
pub struct Vocabulary {
    /// Each stem with its term. Longer stems come first, so that "base case" is no use of "case".
    stems: Vec<(String, String)>,
    known: BTreeSet<String>,
}

impl Vocabulary {
    /// The terms are the glossary's headings, and the words that it has in italics.
    fn of_glossary() -> Self {
        let glossary = std::fs::read_to_string(repository().join("docs/glossary.md")).unwrap();
        let headings =
            glossary.lines().filter_map(|line| line.strip_prefix("## ")).map(|title| title.replace('\\', ""));
        let prose = without_code(&glossary.replace(r"\*", ""));
        let mut stems = Vec::new();
        for term in headings.chain(prose.split('*').skip(1).step_by(2).map(String::from)) {
            let term = term.to_lowercase();
            let singular = term.strip_suffix('s').unwrap_or(&term);
            let usual = [singular.strip_suffix('e').unwrap_or(singular)];
            let own = STEMS.iter().find(|(listed, _)| *listed == term).map_or(&usual[..], |(_, own)| own);
            stems.extend(own.iter().map(|&stem| (stem.to_owned(), term.clone())));
        }
        stems.sort_by_key(|(stem, _)| std::cmp::Reverse(stem.len()));
        Self { stems, known: BTreeSet::new() }
    }

    /// Each lesson, with what its reader knows after it.
    pub fn after_each_lesson() -> Vec<(Lesson, Self)> {
        let mut vocabulary = Self::of_glossary();
        let read = |lesson: Lesson| {
            vocabulary.read(&lesson);
            (lesson, vocabulary.clone())
        };
        lessons().into_iter().map(read).collect()
    }

    /// The terms of a text, in order. A name that has arguments belongs to a program, and is no term.
    fn terms(&self, text: &str) -> Vec<&str> {
        let (text, mut terms, mut from) = (without_code(text).to_lowercase(), Vec::new(), 0);
        for (at, _) in text.char_indices() {
            if at < from || text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '-') {
                continue;
            }
            let fits = |(stem, _): &&(String, String)| {
                text[at..].strip_prefix(stem).is_some_and(|rest| {
                    let (ending, after) =
                        rest.split_at(rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()));
                    ENDINGS.contains(&ending) && !after.starts_with('(')
                })
            };
            if let Some((stem, term)) = self.stems.iter().find(fits) {
                terms.push(&**term);
                from = at + stem.len();
            }
        }
        terms
    }

    /// The terms of a text that have not been explained yet.
    pub fn unknown(&self, text: &str) -> Vec<String> {
        self.terms(text).into_iter().filter(|&term| !self.known.contains(term)).map(String::from).collect()
    }

    /// Learns the terms that a lesson explains. Returns a complaint for each term that it uses too early.
    fn read(&mut self, lesson: &Lesson) -> Vec<String> {
        let mut complaints = Vec::new();
        for (_, text) in lesson.lines().filter(|(key, _)| READ.contains(key)) {
            for (at, part) in without_code(text).split('_').enumerate() {
                let unknown = self.unknown(part);
                if at % 2 == 0 {
                    complaints
                        .extend(unknown.iter().map(|term| format!("{}: `{term}` in: {text}", lesson.name)));
                } else if unknown.is_empty() {
                    complaints.push(format!("{}: `{part}` is no new term of the glossary", lesson.name));
                } else {
                    self.known.extend(unknown);
                }
            }
        }
        // A title may name what its own lesson explains.
        let title = self.unknown(lesson.values("title")[0]);
        complaints.extend(title.iter().map(|term| format!("{}: `{term}` in the title", lesson.name)));
        complaints
    }
}

fn without_code(text: &str) -> String {
    text.split('`').step_by(2).collect::<Vec<_>>().join("…")
}

#[test]
fn the_course_explains_each_term_of_the_glossary_before_it_uses_it() {
    let mut vocabulary = Vocabulary::of_glossary();
    let complaints: Vec<String> = lessons().iter().flat_map(|lesson| vocabulary.read(lesson)).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
    let terms = vocabulary.stems.iter().map(|(_, term)| term);
    let unexplained: Vec<_> = terms.filter(|&term| !vocabulary.known.contains(term)).collect();
    assert!(unexplained.is_empty(), "no lesson explains {unexplained:?}");
}

#[test]
fn a_term_is_found_in_its_forms_but_not_in_code_or_in_other_words() {
    let text =
        "Queries unified the `cut` of a factorial, table(x), its base case and u*. Recursively tabled.";
    let found = Vocabulary::of_glossary().unknown(text);
    assert_eq!(found, ["query", "unification", "base case", "u*", "recursion", "table"]);
}

#[test]
fn the_tour_needs_no_term_beyond_the_first_lessons() {
    let tour = std::fs::read_to_string(repository().join("web/js/help/stops.ts")).unwrap();
    let (_, known) =
        Vocabulary::after_each_lesson().into_iter().find(|(lesson, _)| lesson.name == "rules").unwrap();
    // A sentence is a line that ends with a full stop and a quote. A name in curly quotes is that of a control.
    let sentences: Vec<&str> = tour.lines().filter(|line| line.ends_with(".\",")).collect();
    assert!(sentences.len() >= 6);
    for sentence in sentences {
        assert_eq!(known.unknown(&sentence.replace(['“', '”'], "`")), [""; 0], "{sentence}");
    }
}
