use serde::{Deserialize, Serialize};

use super::{Diagnostic, Stopped, Verdict};
use crate::options::{Procedure, named};
use crate::wording::{counted, grouped};

/// The size of a method's trees, over all iterations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counts {
    /// The number of nodes in all trees.
    pub nodes: u64,
    /// The number of iterations. It is 1 for a method that does not iterate.
    pub iterations: u32,
    /// The number of steps that resolve an atom with a clause of the program.
    pub resolutions: u64,
    /// The number of answers, true or not, that the tables hold after the last iteration.
    pub tabled_answers: u64,
    /// The number of edges on the longest path from a root to a leaf. The edge to a subsidiary tree counts too.
    pub depth: u32,
}

named! {
    /// One of the [`Counts`].
    #[derive(Default)]
    #[non_exhaustive]
    Measure {
        /// See [`Counts::nodes`].
        #[default]
        Nodes = "nodes",
        /// See [`Counts::iterations`].
        Iterations = "iterations",
        /// See [`Counts::resolutions`].
        Resolutions = "resolutions",
        /// See [`Counts::tabled_answers`].
        TabledAnswers = "tabled_answers",
        /// See [`Counts::depth`].
        Depth = "depth",
    }
}

impl Measure {
    /// A plain name, for a column or an axis.
    pub fn title(self) -> &'static str {
        match self {
            Self::Nodes => "Nodes",
            Self::Iterations => "Iterations",
            Self::Resolutions => "Clause resolutions",
            Self::TabledAnswers => "Tabled answers",
            Self::Depth => "Depth",
        }
    }
}

impl Counts {
    /// The count of a measure.
    pub fn get(&self, measure: Measure) -> u64 {
        match measure {
            Measure::Nodes => self.nodes,
            Measure::Iterations => self.iterations.into(),
            Measure::Resolutions => self.resolutions,
            Measure::TabledAnswers => self.tabled_answers,
            Measure::Depth => self.depth.into(),
        }
    }
}

/// Writes the counts as `88 nodes, 1 iteration, 16 resolutions, 16 tabled answers, depth 86`.
impl std::fmt::Display for Counts {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let counts = [self.nodes, self.iterations.into(), self.resolutions, self.tabled_answers];
        for (count, noun) in counts.into_iter().zip(["node", "iteration", "resolution", "tabled answer"]) {
            write!(f, "{}, ", counted(count, noun))?;
        }
        write!(f, "depth {}", grouped(self.depth.into()))
    }
}

/// The result of `compare`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// The goal as it was read, or an empty text if it could not be read.
    pub query: String,
    /// Why no method has run, if none has: the program or the goal has an error, or is past a limit.
    pub stopped: Option<Stopped>,
    /// The diagnostics from reading the program.
    pub diagnostics: Vec<Diagnostic>,
    /// The methods, in the order in which they were asked for.
    pub methods: Vec<Score>,
}

/// What one method has found, and the work that it needed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Score {
    /// The method.
    pub method: Procedure,
    /// The outcome of its run, in one word.
    pub verdict: Verdict,
    /// Why it stopped early. It is `None` if its list of answers is complete.
    pub stopped: Option<Stopped>,
    /// The size of its trees, as far as they were built.
    pub counts: Counts,
    /// What a reader must know before comparing the counts, if anything.
    pub remark: Option<Remark>,
    /// Under `sldnf`, if a branch was cut off: the verdict from the leaves before that branch, which is as far as a
    /// depth-first search is sure to get.
    pub reach: Option<Verdict>,
    /// Sentences that say why the method stopped, how its result is wrong, and why a count is zero.
    pub notes: Vec<String>,
}

named! {
    /// Why a method has not given the complete and right result.
    #[non_exhaustive]
    Remark {
        /// Its search is certain not to finish.
        Endless = "never ends",
        /// A limit has cut off a branch, so its whole trees are larger than the counts say.
        CutOff = "cut off",
        /// It has finished, with other answers than the well-founded ones.
        Wrong = "wrong answers",
        /// An error in the program has stopped it.
        Error = "error",
    }
}

impl Score {
    /// Whether the counts are those of the whole trees.
    pub fn is_whole(&self) -> bool {
        matches!(self.remark, None | Some(Remark::Wrong))
    }
}

/// The result of `compare` for several values of a parameter.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Growth {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// The goal as it was read, with the parameter in it.
    pub query: String,
    /// Why no method was run. It is `None` if the methods were run.
    pub stopped: Option<Stopped>,
    /// The diagnostics from reading the program, and the error for a parameter that it does not have.
    pub diagnostics: Vec<Diagnostic>,
    /// The parameter, as it was given.
    pub parameter: String,
    /// A point for each value, in ascending order.
    pub points: Vec<Point>,
}

/// The methods at one value of a parameter.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Point {
    /// The value.
    pub value: u64,
    /// A method is left out if a limit has stopped it at a smaller value.
    pub methods: Vec<Score>,
}

/// The notes of some scores, without repeats. Each has the methods that it is about.
pub fn notes_of<'s>(scores: impl IntoIterator<Item = &'s Score>) -> Vec<(Vec<Procedure>, &'s str)> {
    let mut notes: Vec<(Vec<Procedure>, &str)> = Vec::new();
    for score in scores {
        for note in &score.notes {
            match notes.iter_mut().find(|(_, text)| text == note) {
                Some((methods, _)) if methods.contains(&score.method) => {}
                Some((methods, _)) => methods.push(score.method),
                None => notes.push((vec![score.method], note)),
            }
        }
    }
    notes
}
