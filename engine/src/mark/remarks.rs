//! What the author of a scheme should know before it is used.

use serde::{Deserialize, Serialize};

use super::marker::{Marker, Question, wrong_verdict};
use super::run::Run;
use super::{Expected, Goal};
use crate::document::Severity;
use crate::options::Evaluation;
use crate::program::Ban;

/// A mistake or a doubtful point in a scheme.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Remark {
    /// A scheme with an error cannot give right marks.
    pub severity: Severity,
    /// The index of the goal that it is about, unless it is about the whole scheme.
    pub goal: Option<usize>,
    /// What is wrong, with program text in backquotes. It does not name the goal.
    pub message: String,
}

impl Marker {
    /// Checks the scheme against its own solution. This runs some goals again.
    pub fn remarks(&self) -> Vec<Remark> {
        let remark = |severity, goal, message| Remark { severity, goal, message };
        let mut all =
            Vec::from_iter(self.mistakes.iter().map(|text| remark(Severity::Error, None, text.clone())));
        for (index, question) in self.questions.iter().enumerate() {
            match self.error(question) {
                Some(error) => all.push(remark(Severity::Error, Some(index), error)),
                None => {
                    let warnings = [
                        misspelt_setting(&self.scheme.goals[index].0),
                        self.meaning_of_exactly(question),
                        self.doubt_of_no_answer(question),
                        self.forbidden_call_in_goal(question),
                    ];
                    let warnings = warnings.into_iter().flatten();
                    all.extend(warnings.map(|text| remark(Severity::Warning, Some(index), text)));
                }
            }
        }
        all
    }

    fn run_solution(&self, question: &Question, data_set: usize, ban: Ban) -> Run {
        self.run(&self.scheme.solution, question, data_set, ban)
    }

    fn error(&self, question: &Question) -> Option<String> {
        let reason = match question.expected {
            Expected::Solution => self.fault(question)?,
            _ if self.scheme.solution.trim().is_empty() => return None,
            expected => wrong_verdict(&self.run_solution(question, 0, Ban::default()), expected)?,
        };
        let is_switched = question.is_exact && self.options.evaluation == Evaluation::Auto;
        let cause = if is_switched { " (`exactly` runs this goal under Prolog's evaluation)" } else { "" };
        Some(format!("the solution fails the check: {reason}{cause}"))
    }

    fn meaning_of_exactly(&self, question: &Question) -> Option<String> {
        let message = match self.options.evaluation {
            _ if !question.asks_for_order => return None,
            _ if question.expected != Expected::Solution => {
                "`exactly` has no effect, because this goal is checked by its result and not by its answers"
            }
            Evaluation::WellFounded => {
                "`exactly` has no effect, because well-founded answers have no order and no repeats; \
                 choose the evaluation `prolog` if those should count"
            }
            Evaluation::Auto => {
                "`exactly` runs this goal under Prolog's evaluation, because only that has an order and repeats; \
                 choose the evaluation `prolog` to use it for all goals"
            }
            Evaluation::Prolog => return None,
        };
        Some(message.into())
    }

    /// A goal may well be meant to have no answer. That is doubtful only if a predicate is not defined at all.
    fn doubt_of_no_answer(&self, question: &Question) -> Option<String> {
        let undefined = |data_set| {
            let run = self.run_solution(question, data_set, Ban::default());
            Some(run.diagnostic("undefined-predicate")?.message.clone())
        };
        let causes: Vec<String> = question
            .has_no_answer()
            .then(|| self.scheme.data_sets().map(undefined).collect::<Option<_>>())??;
        Some(format!(
            "the solution has no answer, and {}; check the goal and the hidden clauses, or write `false` before the goal",
            causes[0]
        ))
    }

    /// A call that is written in the goal is forbidden too, so a right program may fail because of it.
    fn forbidden_call_in_goal(&self, question: &Question) -> Option<String> {
        let named = self.forbidden.iter().filter(|forbidden| question.goal.contains(&forbidden.name));
        let named: Vec<_> = named.cloned().collect();
        let run = (!named.is_empty() && !self.scheme.solution.trim().is_empty())
            .then(|| self.run_solution(question, 0, Ban::new(named, super::HELPERS)))?;
        Some(format!(
            "{}, so this goal fails for each program that does not define it; \
             if the goal needs it only for the check, move that call into the hidden clauses",
            run.forbidden_call()?.message()
        ))
    }
}

/// A warning for a comment that looks like a setting, and is not one.
fn misspelt_setting(text: &str) -> Option<String> {
    let goal = Goal::new(text);
    let comment = goal.comment.trim().to_lowercase();
    let is_like_points = comment.contains("point") && comment.contains(|c: char| c.is_ascii_digit());
    let is_like_exactly = comment.split([' ', ',']).any(|word| word.starts_with("exact"));
    (is_like_points && goal.points.is_none() || is_like_exactly && !goal.is_exact).then(|| {
        "a part of the comment is not understood; the settings are written `points=2` and `exactly`".into()
    })
}
