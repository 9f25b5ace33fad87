//! The course of `static/lessons`. `cases.rs` checks the result that each lesson states for its query.
//!
//! | file | checks |
//! |---|---|
//! | `vocabulary` | that no text uses a term of the glossary before a lesson has explained it |
//! | `practice` | the same for the questions of Practice |
//! | `tasks` | that each "Try it" gives what the lesson says, and that no task or solution spoils another part |
//! | `exercises` | that each exercise refuses the wrong programs which `mutants` makes from its solution |

mod exercises;
mod mutants;
mod practice;
mod tasks;
mod vocabulary;

use sltnf::mark::{Expected, Marker, Scheme};
use sltnf::{Evaluation, Options, Procedure};

use crate::support::{programs, repository};

pub struct Lesson {
    pub name: String,
    file: String,
}

/// The lessons, in the order of the course.
pub fn lessons() -> Vec<Lesson> {
    let files = programs("static/lessons");
    let order = std::fs::read_to_string(repository().join("web/src/course.txt")).unwrap();
    let names = order.lines().filter_map(|line| line.split(' ').next()).filter(|&name| name != "#");
    let lesson = |name: &str| {
        let (_, file) = files
            .iter()
            .find(|(path, _)| path.rsplit('/').next().unwrap()[3..] == format!("{name}.pl"))
            .unwrap();
        Lesson { name: name.into(), file: file.clone() }
    };
    let lessons: Vec<Lesson> = names.map(lesson).collect();
    assert_eq!(lessons.len(), files.len());
    lessons
}

impl Lesson {
    /// The key and the value of each line such as `% hint: …`.
    pub fn lines(&self) -> impl Iterator<Item = (&str, &str)> {
        let pairs = self.file.lines().filter_map(|line| line.strip_prefix("% ")?.split_once(':'));
        pairs.map(|(key, value)| (key, value.strip_prefix(' ').unwrap_or(value)))
    }

    pub fn values(&self, wanted: &str) -> Vec<&str> {
        self.lines().filter(|&(key, _)| key == wanted).map(|(_, value)| value).collect()
    }

    /// The program without its query.
    pub fn program(&self) -> String {
        let is_code = |line: &&str| !line.starts_with("% ") && !line.starts_with("?- ");
        self.file.lines().filter(is_code).flat_map(|line| [line, "\n"]).collect()
    }

    pub fn query(&self) -> &str {
        self.file.lines().find_map(|line| line.strip_prefix("?- ")).unwrap().trim_end_matches('.')
    }

    pub fn solution(&self) -> String {
        self.values("solution").into_iter().flat_map(|line| [line, "\n"]).collect()
    }

    /// The evaluation and the method with which the lesson opens.
    pub fn options(&self) -> Options {
        let open = self.values("open").join(" ");
        let setting =
            |name| open.split(' ').find_map(|pair: &str| pair.strip_prefix(name)?.strip_prefix('='));
        let mut options = Options::default();
        options.evaluation = setting("evaluation").and_then(Evaluation::from_name).unwrap_or_default();
        let usual =
            if options.evaluation == Evaluation::Prolog { Procedure::Prolog } else { Procedure::Sltnf };
        options.procedure = Some(setting("method").and_then(Procedure::from_name).unwrap_or(usual));
        options
    }

    /// The check of a lesson that ends with an exercise. Its limits are low, since many wrong programs do not finish.
    pub fn marker(&self) -> Option<Marker> {
        let mut scheme = Scheme::default();
        for line in self.values("expect") {
            let (goal, expected) = line.split_once(" -- ").unwrap();
            scheme.goals.push((goal.into(), Expected::from_name(expected).unwrap()));
        }
        scheme.solution = self.solution();
        scheme.forbidden =
            self.values("forbid").iter().flat_map(|list| list.split(',')).map(String::from).collect();
        let mut options = self.options();
        (options.limits.max_steps, options.limits.max_answers) = (50_000, 200);
        (!scheme.goals.is_empty()).then(|| Marker::new(scheme, &options))
    }
}

pub fn passes(marker: &Marker, program: &str) -> bool {
    marker.mark(program).iter().all(|mark| mark.passed)
}
