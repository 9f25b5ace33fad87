//! What Prolog would answer to a goal that flounders.

use crate::answers::Solved;
use crate::document::Stopped;
use crate::options::{Limits, Options};
use crate::program::{Program, Query};
use crate::prolog::{Mode, Runner, Wanted};
use crate::syntax::{Style, shortened};
use crate::term::Terms;

/// Prolog gets no more steps than this, since its answer is only a hint.
const STEPS: u64 = 1 << 17;
const MOST_SHOWN: u32 = 3;

/// Adds Prolog's answer to the message of a run that has floundered.
pub fn add_prologs_answer(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    options: &Options,
    solved: &mut Solved,
) {
    if solved.stopped != Some(Stopped::Floundered) || solved.reason.is_some() {
        return;
    }
    let limits =
        Limits { max_steps: options.limits.max_steps.min(STEPS), max_answers: MOST_SHOWN, ..options.limits };
    let mut runner = Runner::new(program, terms, limits, Mode::Prolog, &mut |_| ());
    let prologs = runner.solve(terms, query, Wanted::All, &mut |_| ());
    let text = |index| {
        let answer = prologs.instance(query, program.printer(terms, Style::Term), index);
        let bindings =
            if prologs.has_residual(index) { answer.text() } else { answer.document().bindings.to_string() };
        format!("`{}`", if bindings.is_empty() { "true".into() } else { shortened(&bindings) })
    };
    let answers = (0..prologs.true_count()).map(text).collect::<Vec<_>>().join(", then ");
    let answer = match (prologs.stopped, answers.is_empty()) {
        (None, true) if prologs.is_empty() => "`false`".into(),
        (_, true) => return,
        (None, false) => answers,
        (Some(_), false) => format!("{answers}, and perhaps more"),
    };
    if let Some(message) = solved.diagnostics.last_mut() {
        message.hints.push(format!("Prolog would answer {answer}"));
    }
}
