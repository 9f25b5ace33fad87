//! The sentences that several methods use in the summary of an iteration.

use rustc_hash::FxHashSet;

use super::branch::Text;
use crate::document::Stopped;
use crate::syntax::shortened;

/// The summary of an iteration in which the run was stopped.
pub fn halted(stopped: Stopped) -> &'static str {
    match stopped {
        Stopped::Error => "An error stopped the evaluation, so the open branches are not finished.",
        _ => "A limit stopped the tree, so the results of the unfinished branches are not known.",
    }
}

/// The start of a sentence that names new answers. The flag beside an answer says that it is a u* answer. An answer
/// that is new in several tables counts once.
pub fn new_answers(new: &[(Text, bool)]) -> String {
    let mut seen = FxHashSet::default();
    let new = new.iter().map(|(text, is_undefined)| (&**text, *is_undefined));
    let new: Vec<_> = new.filter(|&answer| seen.insert(answer)).collect();
    let answer = |index: usize| {
        let (text, is_undefined) = new[index];
        format!("{}{}", shortened(text), if is_undefined { " (u*)" } else { "" })
    };
    match new.len() {
        1 => format!("{} is a new answer", answer(0)),
        2 => format!("{} and {} are new answers", answer(0), answer(1)),
        count => format!("{} and {} more answers are new", answer(0), count - 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_of_two_tables_is_named_once() {
        let answer = || (String::from("win(c)").into(), false);
        assert_eq!(new_answers(&[answer(), answer()]), new_answers(&[answer()]));
    }
}
