//! The lessons of `static/lessons`, whose stated results the engine's tests check.

use sltnf_protocol::Document;

use crate::setup::{Setup, Slot};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lesson {
    /// As in a link, so it is fixed.
    pub name: &'static str,
    file: &'static str,
}

macro_rules! lessons {
    ($($number:literal $name:literal)*) => {
        &[$(Lesson { name: $name, file: include_str!(concat!("../../static/lessons/", $number, "-", $name, ".pl")) }),*]
    };
}

pub const LESSONS: &[Lesson] = lessons! {
    "p1" "backtracking"
    "p2" "lists"
    "p3" "green-cut"
    "p4" "red-cut"
    "p5" "negation-as-failure"
    "p6" "findall"
    "01" "left-recursion"
    "02" "cyclic-graph"
    "03" "same-generation"
    "04" "grammar"
    "05" "fibonacci"
    "06" "stratified-negation"
    "07" "win-game"
    "08" "barber"
    "09" "unfounded-sets"
    "10" "floundering"
    "11" "paper-example"
    "12" "repair-closure"
    "13" "repair-undefined-answers"
    "14" "repair-withdrawal"
    "15" "what-tabling-saves"
    "16" "linear-against-slg"
    "17" "delay-and-simplification"
    "18" "alternating-fixpoint"
    "19" "memoing"
    "20" "shortest-paths"
};

impl Lesson {
    pub fn named(name: &str) -> Option<Self> {
        LESSONS.iter().copied().find(|lesson| lesson.name == name)
    }

    fn line(self, start: &str) -> &'static str {
        self.file.lines().find_map(|line| line.strip_prefix(start)).unwrap_or_default()
    }

    pub fn title(self) -> &'static str {
        self.line("% title: ")
    }

    pub fn about(self) -> &'static str {
        self.line("% about: ")
    }

    pub fn task(self) -> &'static str {
        self.line("% try: ")
    }

    pub fn next(self) -> Option<Self> {
        LESSONS.iter().copied().skip_while(|lesson| lesson.name != self.name).nth(1)
    }

    pub fn document(self) -> Document {
        let clauses = self.file.lines().filter(|line| !line.starts_with(['%', '?']));
        let program: String = clauses.flat_map(|line| [line, "\n"]).collect();
        Document {
            program: program.into(),
            query: self.line("?- ").trim_end_matches('.').into(),
            ..Document::default()
        }
    }

    /// A line such as `% open: method=live compare=all` gives it parameters, as a link would.
    pub fn setup(self) -> Setup {
        let mut setup = Setup {
            document: self.document(),
            lesson: Some(self),
            slot: Slot::Lesson(self),
            ..Setup::default()
        };
        for (name, value) in self.line("% open: ").split(' ').filter_map(|pair| pair.split_once('=')) {
            setup.set(name, value);
        }
        setup
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_is_a_whole_lesson_without_warnings() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../static/lessons")).unwrap();
        assert_eq!(files.count(), LESSONS.len());
        for lesson in LESSONS {
            assert!([lesson.title(), lesson.about(), lesson.task()].iter().all(|text| !text.is_empty()));
            assert_eq!(lesson.setup().problems, [""; 0]);
            let Document { program, query, .. } = lesson.document();
            let report = sltnf::check(sltnf::Input::new(&*program).with_query(&*query), &Default::default());
            assert!(report.query.is_some());
            assert_eq!(
                report.diagnostics.len(),
                usize::from(lesson.name == "floundering"),
                "{}",
                lesson.name
            );
        }
    }
}
