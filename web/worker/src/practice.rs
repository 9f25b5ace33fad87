//! A student's way through the questions of a trace: what is asked next, and what has gone wrong so far.

use serde::{Deserialize, Serialize};
use sltnf::document::Trace;
use sltnf::practice::{Decision, Judgement, Move, Practice, Question};
use sltnf_protocol::{Attempt, Practised, Sitting, Tally};

const VERSION: u32 = 1;
/// So many sittings that were left are kept.
const MOST_EARLIER: usize = 20;

/// The browser stores it as JSON, so it is a released format. Questions are named by their keys.
#[derive(Default, Serialize, Deserialize)]
struct Progress {
    version: u32,
    /// The fingerprint of all that the trace depends on.
    problem: String,
    typing: bool,
    #[serde(default)]
    unifying: bool,
    skips_routine: bool,
    /// In order. The questions between them were passed over.
    answered: Vec<(String, Decision)>,
    /// Those that have had a wrong try. Undo does not forget them.
    missed: Vec<String>,
    /// The sittings that were left by Start again or by a change of the problem, the latest last.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    earlier: Vec<Earlier>,
}

#[derive(Serialize, Deserialize)]
struct Earlier {
    problem: String,
    answered: Vec<(String, Decision)>,
    missed: Vec<String>,
}

impl Progress {
    /// The progress on this problem, and whether the stored text is about it. The level outlasts a problem.
    /// `problems` are its fingerprints, of which the first is stored.
    fn read(text: &str, problems: &[String]) -> (Self, bool) {
        let stored = serde_json::from_str::<Self>(text).ok().filter(|stored| stored.version == VERSION);
        let mut progress = Self { version: VERSION, ..stored.unwrap_or_default() };
        let is_current = problems.contains(&progress.problem);
        if !is_current {
            progress.put_aside();
            progress.take_back(problems);
        }
        progress.problem.clone_from(&problems[0]);
        (progress, is_current)
    }

    fn put_aside(&mut self) {
        let (answered, missed) = (std::mem::take(&mut self.answered), std::mem::take(&mut self.missed));
        if !answered.is_empty() {
            self.earlier.drain(..(self.earlier.len() + 1).saturating_sub(MOST_EARLIER));
            self.earlier.push(Earlier { problem: self.problem.clone(), answered, missed });
        }
    }

    /// Goes on with the last sitting that was left on a problem with one of these fingerprints.
    fn take_back(&mut self, problems: &[String]) {
        if let Some(at) = self.earlier.iter().rposition(|earlier| problems.contains(&earlier.problem)) {
            Earlier { answered: self.answered, missed: self.missed, .. } = self.earlier.remove(at);
        }
    }

    /// What to say to a student who stands at the start, but has answered questions before.
    fn news(&self) -> Option<String> {
        let text = match self.earlier.last().filter(|_| self.answered.is_empty() && self.missed.is_empty())? {
            last if last.problem == self.problem => {
                "You have started again. Undo brings back your earlier replies."
            }
            _ => {
                "This problem is different from your last one, so Practice starts with its first question. If you go back to your last program and query, your replies come back too."
            }
        };
        Some(text.into())
    }

    fn asks(&self, question: &Question) -> bool {
        let is_passed_over = question.is_routine && self.skips_routine;
        let is_skipped = match question.decision {
            Decision::Goal => !self.typing,
            Decision::Unifier => !self.unifying || is_passed_over,
            _ => is_passed_over,
        };
        !question.is_forced() && !is_skipped
    }

    /// The open question, with its index.
    fn next(&self, practice: &mut Practice) -> Option<(usize, Question)> {
        let last = self.answered.iter().rev().find_map(|(key, _)| practice.find(key));
        (last.map_or(0, |last| last + 1)..practice.len()).find_map(|index| {
            practice.question(index).filter(|question| self.asks(question)).map(|found| (index, found))
        })
    }

    fn apply(
        &mut self,
        practice: &mut Practice,
        problems: &[String],
        attempt: &Attempt,
    ) -> Option<Judgement> {
        match *attempt {
            Attempt::Undo if self.answered.is_empty() => self.take_back(problems),
            Attempt::Undo => _ = self.answered.pop(),
            Attempt::Restart => self.put_aside(),
            Attempt::Typing(is_on) => self.typing = is_on,
            Attempt::Unifying(is_on) => self.unifying = is_on,
            Attempt::SkipRoutine(is_on) => self.skips_routine = is_on,
            Attempt::Choose(_) | Attempt::Type(_) | Attempt::Reveal => return self.reply(practice, attempt),
        }
        None
    }

    fn reply(&mut self, practice: &mut Practice, attempt: &Attempt) -> Option<Judgement> {
        let (index, question) = self.next(practice)?;
        let judgement = match attempt {
            Attempt::Choose(choice) => question.choices.get(*choice)?.judgement(),
            Attempt::Type(text) => practice.judge(index, text)?,
            _ => revealed(practice, index, &question)?,
        };
        if (!judgement.is_right || *attempt == Attempt::Reveal) && !self.missed.contains(&question.key) {
            self.missed.push(question.key.clone());
        }
        if judgement.is_right {
            self.answered.push((question.key, question.decision));
        }
        Some(judgement)
    }

    fn tally(&self, counts: impl Fn(Decision) -> bool) -> Tally {
        let keys = || self.answered.iter().filter(|(_, decision)| counts(*decision)).map(|(key, _)| key);
        Tally {
            asked: keys().count() as u32,
            first_try: keys().filter(|key| !self.missed.contains(key)).count() as u32,
        }
    }

    fn kinds(&self) -> Vec<(String, Tally)> {
        let of_kind = |&kind: &Decision| (kind.title().to_owned(), self.tally(|decision| decision == kind));
        let mut kinds: Vec<_> =
            Decision::ALL.iter().map(of_kind).filter(|(_, tally)| tally.asked > 0).collect();
        kinds.sort_by_key(|(_, tally)| std::cmp::Reverse(tally.asked - tally.first_try));
        kinds
    }
}

/// The verdict on the right reply, which names that reply.
fn revealed(practice: &mut Practice, index: usize, question: &Question) -> Option<Judgement> {
    let (reply, mut judgement) = match &question.solution {
        Some(solution) => (solution.clone(), practice.judge(index, solution)?),
        None => {
            let right = question.choices.iter().find(|choice| choice.is_right)?;
            (format!("{} {}", right.label, right.code), right.judgement())
        }
    };
    judgement.reason = format!("The right reply is “{}”. {}", reply.trim(), judgement.reason);
    Some(judgement)
}

/// Takes a step, and gives the trace as far as it is built then. An attempt at another problem does nothing.
pub fn step(practice: &mut Practice, problems: &[String], sitting: &Sitting) -> (Trace, Practised) {
    let (mut progress, is_current) = Progress::read(&sitting.progress, problems);
    let attempt = sitting.attempt.as_ref().filter(|_| is_current);
    let was_open = attempt.is_some() && progress.next(practice).is_some();
    let feedback = attempt.and_then(|attempt| progress.apply(practice, problems, attempt));
    let (index, question) = progress.next(practice).unzip();
    let mut shown = practice.shown(index.unwrap_or(practice.len()));
    if let Some(question) = &question {
        offer_literals(&mut shown, question);
    }
    let practised = Practised {
        progress: serde_json::to_string(&progress).unwrap_or_default(),
        // Progress that was stored under an older fingerprint is stored again under the new one.
        has_moved: attempt.is_some() || is_current && !sitting.progress.contains(&problems[0]),
        news: progress.news(),
        has_finished: was_open && question.is_none(),
        question,
        feedback,
        is_revealed: attempt == Some(&Attempt::Reveal),
        is_typing: progress.typing,
        is_unifying: progress.unifying,
        skips_routine: progress.skips_routine,
        total: progress.tally(|_| true),
        kinds: progress.kinds(),
    };
    (shown, practised)
}

/// Lets the picture offer the literals that the question does, and no others.
fn offer_literals(shown: &mut Trace, question: &Question) {
    for node in shown.iterations.last_mut().into_iter().flat_map(|tree| &mut tree.nodes) {
        let choices = question.choices.iter().filter(|_| question.node == Some(node.id));
        let selection = |action: &Move| if let Move::Select(index) = action { Some(*index) } else { None };
        node.selectable = choices.filter_map(|choice| selection(&choice.action)).collect();
    }
}

#[cfg(test)]
mod tests {
    use sltnf::Input;

    use super::*;

    /// The fingerprint in the fixture.
    const PAPER: &str = "aad4d20eaf58af54";

    struct Student(Practice, Practised);

    impl Student {
        fn new(progress: &str) -> Self {
            let input = Input::new(include_str!("../../../tests/cases/paper.pl"));
            let mut practice = Practice::new(input, &Default::default()).unwrap().with_unifiers();
            let (_, seen) =
                step(&mut practice, &[PAPER.into()], &Sitting { progress: progress.into(), attempt: None });
            Self(practice, seen)
        }

        fn does(&mut self, attempt: Attempt) -> Option<bool> {
            let sitting = Sitting { progress: self.1.progress.clone(), attempt: Some(attempt) };
            self.1 = step(&mut self.0, &[PAPER.into()], &sitting).1;
            self.1.feedback.as_ref().map(|feedback| feedback.is_right)
        }

        fn answers(&mut self, rightly: bool) -> Option<bool> {
            let question = self.1.question.as_ref()?;
            let choice = question.choices.iter().position(|choice| choice.is_right == rightly);
            self.does(
                choice.map_or_else(|| Attempt::Type(question.solution.clone().unwrap()), Attempt::Choose),
            )
        }

        fn key(&self) -> &str {
            &self.1.question.as_ref().unwrap().key
        }
    }

    #[test]
    fn a_wrong_try_is_remembered_past_undo_but_not_past_a_restart() {
        let mut student = Student::new("");
        let first = student.key().to_owned();
        assert_eq!((student.answers(false), student.key()), (Some(false), &*first));
        assert_eq!([student.answers(true), student.answers(true)], [Some(true); 2]);
        assert_eq!(
            (student.does(Attempt::Reveal), student.1.total),
            (Some(true), Tally { asked: 3, first_try: 1 })
        );
        (0..4).for_each(|_| _ = student.does(Attempt::Undo));
        assert_eq!(student.key(), first);
        student.answers(true);
        assert_eq!(student.1.total, Tally { asked: 1, first_try: 0 });
        student.does(Attempt::Restart);
        student.answers(true);
        assert_eq!(student.1.total, Tally { asked: 1, first_try: 1 });
    }

    #[test]
    fn progress_comes_back_after_a_restart_and_after_another_problem() {
        let mut student = Student::new("");
        (0..2).for_each(|_| _ = student.answers(true));
        student.does(Attempt::Restart);
        assert!(student.1.total.asked == 0 && student.1.news.as_ref().unwrap().contains("Undo"));
        student.does(Attempt::Undo);
        assert_eq!((student.1.total.asked, &student.1.news), (2, &None));

        let mut on_other =
            |progress, attempt| step(&mut student.0, &["other".into()], &Sitting { progress, attempt }).1;
        let other = on_other(student.1.progress.clone(), None);
        assert!(other.total.asked == 0 && other.news.unwrap().contains("different from your last one"));
        let other = on_other(other.progress, Some(Attempt::Reveal));
        assert_eq!((other.total.asked, Student::new(&other.progress).1.total.asked), (1, 2));
    }

    #[test]
    fn the_levels_ask_fewer_or_more() {
        let asked = |attempt| {
            let mut student = Student::new("");
            student.does(attempt);
            while student.answers(true) == Some(true) {}
            assert!(student.1.question.is_none());
            student.1.total.asked
        };
        let counts = [Attempt::SkipRoutine(true), Attempt::Restart, Attempt::Typing(true)].map(asked);
        assert!(counts[0] < counts[1] && counts[1] < counts[2], "{counts:?}");
        assert!(counts[1] < asked(Attempt::Unifying(true)));
    }

    #[test]
    fn the_version_1_fixture_resumes() {
        let student = Student::new(include_str!("../../../tests/fixtures/practice-v1.json"));
        assert_eq!((student.1.total, student.1.is_typing), (Tally { asked: 2, first_try: 1 }, true));
        assert_eq!(student.key(), "0:goal:n1");
    }

    #[test]
    fn progress_on_another_problem_is_left_alone() {
        let Student(mut practice, seen) =
            Student::new(include_str!("../../../tests/fixtures/practice-v1.json"));
        for progress in [seen.progress, "{".into(), r#"{"version":2}"#.into()] {
            let (_, other) =
                step(&mut practice, &["other".into()], &Sitting { progress, attempt: Some(Attempt::Reveal) });
            assert_eq!((other.has_moved, other.total), (false, Tally::default()));
        }
    }
}
