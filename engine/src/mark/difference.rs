//! How a program's answers differ from the solution's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::run::Answers;
use super::{Difference, MOST_LISTED, Mark};
use crate::document::Truth;
use crate::syntax::shortened;
use crate::wording::counted;

/// Fills in the missing and the extra answers of a mark. Returns the first real difference in words, if there is
/// one: wrong answers come before wrong repeats, and those before a wrong order. Only `is_exact` counts the last two.
pub fn compare(key: &Answers, answers: &Answers, is_exact: bool, mark: &mut Mark) -> Option<String> {
    let (missing, extra) = (lacking(key, answers, "missing"), lacking(answers, key, "extra"));
    (mark.missing, mark.extra) = (missing.0, extra.0);
    let wrong: Vec<String> = [missing.1, extra.1].into_iter().flatten().collect();
    if !wrong.is_empty() {
        return Some(wrong.join("; "));
    }
    is_exact.then(|| wrong_repeats(key, answers).or_else(|| wrong_order(key, answers)))?
}

/// Two answers are the same if they have the same identity.
fn identity((form, answer): &(String, Difference)) -> (&str, Truth) {
    (form, answer.truth)
}

fn shown(answer: &Difference) -> String {
    format!("{}{}", shortened(&answer.goal), if answer.truth == Truth::True { "" } else { " (undefined)" })
}

/// The first few answers of `these` that are not in `those`, and a phrase about them if there are any.
fn lacking(these: &Answers, those: &Answers, fault: &str) -> (Vec<Difference>, Option<String>) {
    let mut known: FxHashSet<_> = those.iter().map(identity).collect();
    let mut all = these.iter().filter(|&answer| known.insert(identity(answer)));
    let listed: Vec<Difference> = all.by_ref().take(MOST_LISTED).map(|(_, answer)| answer.clone()).collect();
    let count = listed.len() + all.count();
    let phrase = listed.first().map(shown).map(|first| match count as u64 - 1 {
        0 => format!("{first} is {fault}"),
        others => format!("{first} and {} are {fault}", counted(others, "other answer")),
    });
    (listed, phrase)
}

fn wrong_repeats(key: &Answers, answers: &Answers) -> Option<String> {
    let mut counts: FxHashMap<_, [u64; 2]> = FxHashMap::default();
    for (side, all) in [answers, key].into_iter().enumerate() {
        all.iter().for_each(|answer| counts.entry(identity(answer)).or_default()[side] += 1);
    }
    let times = |count| if count == 1 { "once".into() } else { counted(count, "time") };
    answers.iter().find_map(|answer| {
        let [found, wanted] = counts[&identity(answer)];
        let fault = if found > wanted { "is repeated" } else { "is not repeated often enough" };
        (found != wanted).then(|| {
            let (answer, found, wanted) = (shown(&answer.1), times(found), times(wanted));
            format!("the answer {answer} {fault}: Prolog finds it {found}, but should find it {wanted}")
        })
    })
}

fn wrong_order(key: &Answers, answers: &Answers) -> Option<String> {
    let at = key.iter().zip(answers).position(|(wanted, found)| identity(wanted) != identity(found))?;
    let (number, found, wanted) = (at + 1, shown(&answers[at].1), shown(&key[at].1));
    Some(format!("the answers are in the wrong order: answer {number} is {found}, but should be {wanted}"))
}
