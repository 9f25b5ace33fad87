//! An exercise, and its form as the parameters of a link.

use sltnf::mark::{Expected, Scheme, read_goal};

/// An exercise exists only if it has goals.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Exercise {
    /// A goal keeps the comment that holds its settings, such as `% points=2 exactly`.
    pub goals: Vec<(String, Expected)>,
    /// What the student is to do.
    pub task: String,
    pub hint: String,
    pub solution: String,
    /// The solution is used for marking, and is not offered.
    pub is_secret: bool,
    /// The query runs with the first data set.
    pub data_sets: Vec<String>,
    /// The forbidden library predicates, with commas or spaces between them.
    pub forbidden: String,
    /// A clause that cannot be read is skipped.
    pub is_lenient: bool,
}

impl Exercise {
    /// Adds a line such as `undefined tea` or `p(X) % exactly`. A goal with no word before it must have the
    /// solution's answers.
    pub fn add_goal(&mut self, line: &str) {
        self.goals.extend(read_goal(line));
    }

    /// Takes a parameter, if it belongs to an exercise.
    pub fn set(&mut self, name: &str, value: &str) {
        match name {
            "goal" => self.add_goal(value),
            "task" => self.task = value.into(),
            "hint" => self.hint = value.into(),
            "solution" => self.solution = value.into(),
            "secret" => self.is_secret = true,
            "data" => self.data_sets.push(value.into()),
            "forbid" => self.forbidden = value.into(),
            "lenient" => self.is_lenient = true,
            _ => {}
        }
    }

    /// A parameter that is not set has an empty value.
    pub fn parameters(&self) -> Vec<(&'static str, String)> {
        let secret = if self.is_secret { "secret" } else { "" };
        let mut all = vec![
            ("task", self.task.clone()),
            ("hint", self.hint.clone()),
            ("solution", self.solution.clone()),
            ("secret", secret.into()),
        ];
        all.extend(self.settings());
        all.extend(self.goals.iter().map(|(goal, expected)| ("goal", format!("{expected} {goal}"))));
        // An empty data set counts too, but a link leaves out empty values.
        all.extend(
            self.data_sets
                .iter()
                .map(|data| ("data", if data.is_empty() { " ".into() } else { data.clone() })),
        );
        all
    }

    /// The parameters that are also attributes of the element.
    pub fn settings(&self) -> [(&'static str, String); 2] {
        [("forbid", self.forbidden.clone()), ("lenient", if self.is_lenient { "lenient" } else { "" }.into())]
    }

    pub fn scheme(&self, helpers: &str, input: &str) -> Scheme {
        let mut scheme = Scheme::default();
        (scheme.goals, scheme.solution, scheme.data_sets) =
            (self.goals.clone(), self.solution.clone(), self.data_sets.clone());
        (scheme.helpers, scheme.input) = (helpers.into(), input.into());
        scheme.forbidden = self.forbidden.split([',', ' ', '\n']).map(Into::into).collect();
        scheme.is_lenient = self.is_lenient;
        scheme
    }
}
