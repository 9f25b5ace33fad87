//! An exercise, and its form as the parameters of a link.

use sltnf::mark::{Expected, Scheme};

/// There is one if it has goals.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Exercise {
    pub goals: Vec<(String, Expected)>,
    /// What the student is to do.
    pub task: String,
    pub hint: String,
    pub solution: String,
    /// The solution is used for marking, and is not offered.
    pub is_secret: bool,
    /// The query runs with the first.
    pub data_sets: Vec<String>,
}

impl Exercise {
    /// Adds a line such as `undefined tea`. A goal alone must have the solution's answers.
    pub fn add_goal(&mut self, line: &str) {
        let line = line.trim();
        let stated = Expected::ALL
            .iter()
            .find_map(|&expected| Some((line.strip_prefix(expected.name())?.strip_prefix(' ')?, expected)));
        let (goal, expected) = stated.unwrap_or((line, Expected::Solution));
        self.goals.extend((!goal.is_empty()).then(|| (goal.trim().into(), expected)));
    }

    /// Takes a parameter, if it is one of its own.
    pub fn set(&mut self, name: &str, value: &str) {
        match name {
            "goal" => self.add_goal(value),
            "task" => self.task = value.into(),
            "hint" => self.hint = value.into(),
            "solution" => self.solution = value.into(),
            "secret" => self.is_secret = true,
            "data" => self.data_sets.push(value.into()),
            _ => {}
        }
    }

    /// One that is not set is empty.
    pub fn parameters(&self) -> Vec<(&'static str, String)> {
        let secret = if self.is_secret { "secret" } else { "" };
        let mut all = vec![
            ("task", self.task.clone()),
            ("hint", self.hint.clone()),
            ("solution", self.solution.clone()),
            ("secret", secret.into()),
        ];
        all.extend(self.goals.iter().map(|(goal, expected)| ("goal", format!("{expected} {goal}"))));
        // An empty data set is one all the same.
        all.extend(
            self.data_sets
                .iter()
                .map(|data| ("data", if data.is_empty() { " ".into() } else { data.clone() })),
        );
        all
    }

    pub fn scheme(&self, helpers: &str, input: &str) -> Scheme {
        let mut scheme = Scheme::default();
        (scheme.goals, scheme.solution, scheme.data_sets) =
            (self.goals.clone(), self.solution.clone(), self.data_sets.clone());
        (scheme.helpers, scheme.input) = (helpers.into(), input.into());
        scheme
    }
}
