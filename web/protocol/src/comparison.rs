//! The methods side by side, in the form in which the page shows them.

use serde::{Deserialize, Serialize};
use sltnf::Procedure;
use sltnf::document::Verdict;

/// The table of all methods.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Scores {
    /// There are none if the text has an error.
    pub rows: Vec<Row>,
    /// Sentences on the rows, each after the names of its methods.
    pub notes: Vec<String>,
    /// Ranges for a parameter that the student may want to plot.
    pub ranges: Vec<String>,
    /// Whether higher limits might let a method finish.
    pub is_cut: bool,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub method: Procedure,
    pub verdict: Verdict,
    /// How the method has fallen short. It is empty if it has not.
    pub remark: String,
    /// A count for each of [`Measure::ALL`](sltnf::document::Measure::ALL), as text.
    pub counts: Vec<String>,
}

/// The growth of all methods with a parameter.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plots {
    /// A plot for each of [`Measure::ALL`](sltnf::document::Measure::ALL), as SVG. There are none if there is a problem.
    pub figures: Vec<String>,
    /// All counts.
    pub csv: String,
    /// Why there is no plot. It is empty if there is one.
    pub problem: String,
}
