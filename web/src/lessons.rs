//! The course. `course.txt` has its order: a line `# Title` starts a part, and each other line has the name and the
//! title of a lesson. The lessons are the files of `static/lessons`, which are fetched when one is opened.
//! `engine/tests/suite/course` checks what they say.

use sltnf::generate::Topic;
use sltnf_protocol::Document;

use crate::setup::{Setup, Slot};

/// The lesson that explains Practice. The earlier ones do not offer it, since its questions need the terms that they
/// explain.
const FIRST_WITH_PRACTICE: &str = "backtracking";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lesson {
    /// Links and stored work use this name, so it is fixed.
    pub name: &'static str,
    pub title: &'static str,
    /// The title of its part of the course.
    pub part: &'static str,
}

/// What a lesson says. Its check is the question if that has options, and otherwise the setup's exercise.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text {
    /// There is none if the lesson's file could not be loaded.
    pub pages: Vec<Page>,
    pub question: String,
    pub options: Vec<Opinion>,
    /// The topic of the generated problems that go with the lesson.
    pub topic: Option<Topic>,
}

/// As much of a lesson as fits above the program.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Page {
    pub about: String,
    /// Something to try, or nothing.
    pub task: String,
    /// What the task shows, and why.
    pub outcome: String,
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
        let mut part = "";
        include_str!("course.txt").lines().filter_map(move |line| match line.split_once(' ')? {
            ("#", title) => {
                part = title;
                None
            }
            (name, title) => Some(Self { name, title, part }),
        })
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|lesson| lesson.name == name)
    }

    pub fn next(self) -> Option<Self> {
        Self::all().skip_while(|&lesson| lesson != self).nth(1)
    }

    pub fn is_in_appendix(self) -> bool {
        self.part.starts_with("Appendix")
    }

    /// Whether it is one of the first lessons, which offer no Practice and open with no panel.
    pub fn is_introductory(self) -> bool {
        Self::all().take_while(|lesson| lesson.name != FIRST_WITH_PRACTICE).any(|lesson| lesson == self)
    }

    /// `docs/architecture.md` lists the lines that a file can have.
    pub fn setup(self, file: &str) -> Setup {
        let (mut text, mut program) = (Text::default(), String::new());
        let mut setup = Setup { lesson: Some(self), slot: Slot::Lesson(self), ..Setup::default() };
        for line in file.lines() {
            let Some(comment) = line.strip_prefix("% ") else {
                match line.strip_prefix("?- ") {
                    Some(goal) => setup.document.query = goal.trim_end_matches('.').into(),
                    None => program.extend([line, "\n"]),
                }
                continue;
            };
            let (key, value) = comment.split_once(':').unwrap_or_default();
            let value = value.strip_prefix(' ').unwrap_or(value);
            let (first, second) = value.split_once(" -- ").unwrap_or_default();
            match (key, text.pages.last_mut()) {
                ("about", _) => text.pages.push(Page { about: value.into(), ..Page::default() }),
                ("try", Some(page)) => page.task = value.into(),
                ("then", Some(page)) => page.outcome = value.into(),
                ("practice", _) => text.topic = Topic::from_name(value),
                ("ask", _) => text.question = value.into(),
                ("right" | "wrong", _) => text.options.push(Opinion {
                    is_right: key == "right",
                    label: first.into(),
                    reason: second.into(),
                }),
                ("expect", _) => setup.exercise.add_goal(&format!("{second} {first}")),
                ("hint" | "forbid", _) => setup.set(key, value),
                ("solution", _) => setup.exercise.solution.extend([value, "\n"]),
                ("open", _) => value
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
            assert!(text.pages.iter().any(|page| !page.task.is_empty()), "{}", lesson.name);
            assert!(!text.question.is_empty(), "{}", lesson.name);
            assert_eq!(text.topic.is_some(), file.contains("% practice: "), "{}", lesson.name);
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

    #[test]
    fn every_released_lesson_keeps_its_name() {
        let released = include_str!("../../tests/fixtures/lessons-v1.txt");
        assert_eq!(released.lines().count(), 26);
        released.lines().for_each(|name| assert!(Lesson::named(name).is_some(), "{name}"));
    }
}
