//! Which evaluation a playground uses. The view decides this and tells the engine, so the switch always shows
//! the evaluation that runs.

use sltnf::{Evaluation, Procedure};

use crate::exercise::Exercise;
use crate::setup::Setup;

/// The two positions of the switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Prolog,
    Tabling,
}

impl Mode {
    pub fn of_evaluation(evaluation: Evaluation) -> Self {
        if evaluation == Evaluation::Prolog { Self::Prolog } else { Self::Tabling }
    }

    pub fn of_method(method: Procedure) -> Self {
        if method == Procedure::Prolog { Self::Prolog } else { Self::Tabling }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Prolog => "Prolog",
            Self::Tabling => "Tabling",
        }
    }
}

/// What the comments `% sltnf: evaluation=…` say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Comments {
    /// The comment of the program in the editor.
    pub program: Option<Evaluation>,
    /// The evaluation of the query, unless one is chosen.
    pub running: Option<Evaluation>,
}

impl Comments {
    pub fn read(setup: &Setup, exercise: &Exercise, program: &str) -> Self {
        let (program, hidden) = (Evaluation::from_comment(program), Evaluation::from_comment(&setup.helpers));
        if exercise.goals.is_empty() {
            return Self { program, running: program.or(hidden) };
        }
        // Only the lecturer's texts count. While an exercise is being written, the editor holds one of them.
        let is_being_written = *exercise != setup.exercise;
        let starter =
            if is_being_written { program } else { Evaluation::from_comment(&setup.document.program) };
        let marking = Evaluation::from_comment(&exercise.solution).or(starter).or(hidden);
        // A student's query must run as it is marked, but the reader of a lesson may try other settings.
        let running = if setup.lesson.is_some() { program.or(marking) } else { marking };
        Self { program, running }
    }
}
