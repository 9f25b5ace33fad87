//! What a playground starts from, whether that came from a link, a lesson or an element.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use sltnf::document::Verdict;
use sltnf::{Method, Rule};

use crate::lessons::Lesson;

/// What the user can edit, and a draft keeps.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Document {
    pub program: Rc<str>,
    pub query: Rc<str>,
    pub method: Method,
    pub rule: Rule,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Exercise {
    pub goals: Vec<(String, Verdict)>,
    pub hint: String,
    pub solution: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setup {
    pub document: Document,
    /// Clauses that the editor does not show.
    pub helpers: Rc<str>,
    pub iteration: usize,
    pub step: Option<u32>,
    pub readonly: bool,
    /// Empty for all.
    pub panels: Vec<&'static str>,
    pub theme: Option<&'static str>,
    /// An element, or the iframe form.
    pub embedded: bool,
    pub exercise: Option<Exercise>,
    pub lesson: Option<Lesson>,
    /// The name under which its draft is kept.
    pub slot: String,
    /// What was wrong with the link or the markup.
    pub problems: Vec<String>,
}

const PANELS: &[&str] = &["editor", "result", "tree", "tables", "controls", "tools"];
pub const THEMES: &[&str] = &["auto", "light", "dark"];

fn pick<T: Copy + ToString>(name: &str, value: &str, all: &[T]) -> Result<T, String> {
    let names: Vec<String> = all.iter().map(T::to_string).collect();
    let found = names.iter().position(|known| known == value.trim());
    found
        .map(|at| all[at])
        .ok_or_else(|| format!("`{value}` is not a value of `{name}`; choose from {}.", names.join(", ")))
}

impl Setup {
    /// Takes an attribute, or a parameter of a link. Unknown names are passed over.
    pub fn set(&mut self, name: &str, value: &str) {
        if let Err(problem) = self.try_set(name, value) {
            self.problems.push(problem);
        }
    }

    fn try_set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let number = || {
            value
                .trim()
                .parse::<u32>()
                .map_err(|_| format!("`{name}` must be a number from 0 on, not `{value}`."))
        };
        match name {
            "program" => self.document.program = value.into(),
            "query" => self.document.query = value.into(),
            "method" => self.document.method = pick(name, value, Method::ALL)?,
            "rule" => self.document.rule = pick(name, value, Rule::ALL)?,
            "helpers" => self.helpers = value.into(),
            "iteration" => self.iteration = number()? as usize,
            "step" => self.step = Some(number()?),
            "readonly" => self.readonly = true,
            "embed" => self.embedded = true,
            "theme" => self.theme = Some(pick(name, value, THEMES)?),
            "panels" => {
                let names = value.split([' ', ',', '\n']).filter(|panel| !panel.is_empty());
                self.panels = names.map(|panel| pick(name, panel, PANELS)).collect::<Result<_, _>>()?;
            }
            _ => {}
        }
        Ok(())
    }

    pub fn expect(&mut self, goal: &str, expected: &str) {
        match pick("expect", expected, &[Verdict::True, Verdict::False, Verdict::Undefined]) {
            Ok(verdict) => self.exercise.get_or_insert_default().goals.push((goal.into(), verdict)),
            Err(problem) => self.problems.push(problem),
        }
    }

    pub fn shows(&self, panel: &str) -> bool {
        self.panels.is_empty() || self.panels.contains(&panel)
    }
}
