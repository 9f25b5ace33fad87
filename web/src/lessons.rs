//! The course. Its lessons are the files of `static/lessons`, whose stated results the engine's tests
//! check. Only their names are part of the view; a file is fetched when its lesson is opened.

use sltnf_protocol::Document;

use crate::setup::{Setup, Slot};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lesson {
    /// As in a link, so it is fixed.
    pub name: &'static str,
    pub title: &'static str,
}

const fn lesson(name: &'static str, title: &'static str) -> Lesson {
    Lesson { name, title }
}

/// Each part, with its lessons.
pub const COURSE: &[(&str, &[Lesson])] = &[
    (
        "Prolog",
        &[
            lesson("backtracking", "Backtracking"),
            lesson("lists", "Lists"),
            lesson("green-cut", "A green cut"),
            lesson("red-cut", "A red cut"),
            lesson("negation-as-failure", "Negation as failure"),
            lesson("findall", "All solutions"),
        ],
    ),
    (
        "Tabling",
        &[
            lesson("left-recursion", "Left recursion"),
            lesson("cyclic-graph", "A graph with a cycle"),
            lesson("same-generation", "Same generation"),
            lesson("grammar", "A left-recursive grammar"),
            lesson("fibonacci", "Fibonacci"),
            lesson("what-tabling-saves", "What tabling saves"),
            lesson("memoing", "Memoing by hand"),
            lesson("shortest-paths", "Shortest paths"),
        ],
    ),
    (
        "Negation",
        &[
            lesson("stratified-negation", "Stratified negation"),
            lesson("win-game", "The win game"),
            lesson("barber", "The barber"),
            lesson("unfounded-sets", "Unfounded sets"),
            lesson("floundering", "Floundering"),
            lesson("alternating-fixpoint", "The alternating fixpoint"),
        ],
    ),
    (
        "The methods",
        &[
            lesson("paper-example", "The paper's example"),
            lesson("linear-against-slg", "One tree or a forest"),
            lesson("delay-and-simplification", "Delay and simplification"),
        ],
    ),
    (
        "The paper's repairs",
        &[
            lesson("repair-closure", "Repair 1: loops within loops"),
            lesson("repair-undefined-answers", "Repair 2: undefined answers"),
            lesson("repair-withdrawal", "Repair 3: stale answers"),
        ],
    ),
];

/// What a lesson says. Its check is the question if that has options, and else the setup's exercise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text {
    pub about: String,
    pub task: String,
    pub question: String,
    pub options: Vec<Opinion>,
}

/// A possible reply to a lesson's question.
#[derive(Clone, Debug, PartialEq)]
pub struct Opinion {
    pub is_right: bool,
    pub label: String,
    pub reason: String,
}

impl Lesson {
    pub fn all() -> impl Iterator<Item = Self> {
        COURSE.iter().flat_map(|(_, lessons)| lessons.iter().copied())
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|lesson| lesson.name == name)
    }

    pub fn next(self) -> Option<Self> {
        Self::all().skip_while(|lesson| lesson.name != self.name).nth(1)
    }

    /// `docs/architecture.md` lists the lines that a file can have.
    pub fn setup(self, file: &str) -> Setup {
        let (mut text, mut program) = (Text::default(), String::new());
        let mut setup = Setup { lesson: Some(self), slot: Slot::Lesson(self), ..Setup::default() };
        for line in file.lines() {
            let Some((key, value)) = line.strip_prefix("% ").and_then(|line| line.split_once(": ")) else {
                match line.strip_prefix("?- ") {
                    Some(goal) => setup.document.query = goal.trim_end_matches('.').into(),
                    None => program.extend([line, "\n"]),
                }
                continue;
            };
            let (first, second) = value.split_once(" -- ").unwrap_or_default();
            match key {
                "about" => text.about = value.into(),
                "try" => text.task = value.into(),
                "ask" => text.question = value.into(),
                "right" | "wrong" => text.options.push(Opinion {
                    is_right: key == "right",
                    label: first.into(),
                    reason: second.into(),
                }),
                "expect" => setup.expect(first, second),
                "hint" => setup.exercise.hint = value.into(),
                "solution" => setup.exercise.solution.extend([value, "\n"]),
                "open" => value
                    .split(' ')
                    .filter_map(|pair| pair.split_once('='))
                    .for_each(|(name, value)| setup.set(name, value)),
                _ => {}
            }
        }
        Setup { document: Document { program: program.into(), ..setup.document }, text, ..setup }
    }
}

#[cfg(test)]
mod tests {
    use sltnf::Input;
    use sltnf::mark::Marker;

    use super::*;

    /// Each lesson with its file.
    fn files() -> Vec<(Lesson, String)> {
        let entries = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../static/lessons")).unwrap();
        let read = |path: std::path::PathBuf| {
            let name = &path.file_stem().unwrap().to_str().unwrap()[3..];
            (Lesson::named(name).unwrap(), std::fs::read_to_string(&path).unwrap())
        };
        entries.map(|entry| read(entry.unwrap().path())).collect()
    }

    #[test]
    fn every_file_is_a_whole_lesson_without_warnings() {
        assert_eq!(files().len(), Lesson::all().count());
        for (lesson, file) in files() {
            let Setup { text, document, problems, .. } = lesson.setup(&file);
            assert!(file.starts_with(&format!("% title: {}\n", lesson.title)) && problems.is_empty());
            assert!(
                [text.about, text.task, text.question].iter().all(|text| !text.is_empty()),
                "{}",
                lesson.name
            );
            let report = sltnf::check(
                Input::new(&*document.program).with_query(&*document.query),
                &Default::default(),
            );
            assert!(report.query.is_some());
            assert_eq!(
                report.diagnostics.len(),
                usize::from(lesson.name == "floundering"),
                "{}",
                lesson.name
            );
            assert_eq!(lesson.name == "paper-example", document == crate::page::example());
        }
    }

    #[test]
    fn every_lesson_ends_with_one_right_option_or_an_exercise_that_its_solution_alone_passes() {
        for (lesson, file) in files() {
            let Setup { text, document, exercise, .. } = lesson.setup(&file);
            let rights = text.options.iter().filter(|option| option.is_right).count();
            assert!(
                text.options.iter().all(|option| !option.label.is_empty() && option.reason.ends_with('.'))
            );
            if exercise.goals.is_empty() {
                assert!(rights == 1 && text.options.len() >= 3, "{}", lesson.name);
                continue;
            }
            let mut options = sltnf::Options::default();
            options.evaluation = document.evaluation.unwrap_or_default();
            let marker = Marker::new(exercise.scheme("", ""), &options);
            let passes = |program: &str| marker.mark(program).iter().all(|mark| mark.passed);
            assert!(text.options.is_empty() && !exercise.hint.is_empty());
            assert_eq!(
                (passes(&document.program), passes(&exercise.solution)),
                (false, true),
                "{}",
                lesson.name
            );
        }
    }
}
