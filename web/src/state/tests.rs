use sltnf::document::Status;
use sltnf_protocol::{Ending, Stated};
use yew::Reducible;

use super::*;
use crate::conversation::{Halt, Reply, Restart};
use crate::fix;
use crate::jobs::{Answered, Answers};
use crate::opening::Visitor;

fn document(program: &str) -> Document {
    Document { program: program.into(), query: "p".into(), ..Document::default() }
}

fn offer(label: &'static str, program: &str) -> Option<Offer> {
    Some(Offer::Work(label, Work { document: document(program), ..Work::default() }.into()))
}

fn opening(slot: Slot, draft: Result<Option<Document>, String>) -> Opening {
    let setup = Shared::new(Setup { document: document("p."), slot, ..Setup::default() });
    Opening { setup, draft, visitor: Visitor { theme: Some(Theme::Dark), ..Visitor::default() } }
}

fn after(actions: impl IntoIterator<Item = Action>) -> Rc<State> {
    actions.into_iter().fold(Rc::new(State::new(opening(Slot::Own, Ok(None)))), State::reduce)
}

/// The state once every entry has got one answer. A query that starts with `assert` has a lasting effect.
fn answered(mut state: Rc<State>) -> Rc<State> {
    while let Some(request) = state.solving() {
        let (mut answers, summary) =
            (Answers::default(), sltnf::solve(sltnf::Input::new("p. ?- p."), &Default::default()));
        answers.push("p\t\n".into());
        let is_lasting = request.document.query.starts_with("assert");
        let ending = Ending {
            summary,
            status: Status::More,
            true_count: 1,
            output_before: vec![0],
            is_lasting,
            database: Vec::new(),
            picture: None,
        };
        state = state.reduce(Action::Answered(Shared::new(Answered::new(request, answers, ending))));
    }
    state
}

fn ask(state: Rc<State>, query: &str) -> Rc<State> {
    answered(state.reduce(Action::Query(query.into())).reduce(Action::Run))
}

fn history(request: &Request) -> Vec<&str> {
    request.dialogue.history.iter().map(|ask| &*ask.query).collect()
}

#[test]
fn an_edit_is_evaluated_at_the_pause_even_after_stop() {
    let typed = after([Action::Halt(0, Halt::Stopped(None)), Action::Edit("q.".into())]);
    assert_eq!(typed.solving(), None);
    assert_eq!(&*typed.reduce(Action::Pause).solving().unwrap().document.program, "q.");
}

#[test]
fn a_query_runs_after_the_asked_ones_that_had_an_effect_and_never_after_a_preview() {
    let state = ["assert(a)", "p", "assert(b)"].into_iter().fold(after([Action::Mode(Mode::Prolog)]), ask);
    let previewed = answered(state.reduce(Action::Query("assert(c)".into())).reduce(Action::Pause));
    let next = previewed.reduce(Action::Query("q".into())).reduce(Action::Run);
    assert_eq!(history(&next.solving().unwrap()), ["assert(a)", "assert(b)"]);
    assert_eq!(history(&next.reduce(Action::Reply(1, Reply::Select)).request(Task::Show)), ["assert(a)"]);
}

#[test]
fn an_edit_starts_afresh_and_the_earlier_queries_can_be_asked_again() {
    let state = ["assert(a)", "p"].into_iter().fold(after([]), ask);
    let edited = state.reduce(Action::Edit("q.".into())).reduce(Action::Pause);
    assert!(edited.conversation.asked().is_empty() && history(&edited.solving().unwrap()).is_empty());
    assert_eq!((&*edited.field(), edited.conversation.earlier.as_ref().unwrap().0), ("p", Restart::Edit));
    let repeated = answered(edited.reduce(Action::RepeatEarlier));
    assert_eq!((history(&repeated.request(Task::Show)), &*repeated.field()), (vec!["assert(a)"], ""));
}

#[test]
fn a_query_that_was_stopped_and_left_is_not_run_by_a_link() {
    let running = after([Action::Query("loop".into()), Action::Run]);
    let stop = Action::Halt(running.solving().unwrap().run, Halt::Stopped(None));
    let asks = ask(running.reduce(stop), "p").conversation.asks();
    assert_eq!(Vec::from_iter(asks.iter().map(|ask| ask.answers)), [Some(0), None]);
}

#[test]
fn the_result_of_another_query_is_stale_from_the_first_key_on() {
    let state = answered(after([]));
    let typed = state.clone().reduce(Action::Query("q".into()));
    let paused = typed.clone().reduce(Action::Pause);
    let more = state.clone().reduce(Action::Reply(0, Reply::More(1)));
    assert_eq!(
        [state, typed, paused.clone(), answered(paused), more].map(|state| state.is_stale(0)),
        [false, true, true, false, false]
    );
}

#[test]
fn the_switch_sets_the_evaluation_and_the_method_and_remembers_the_method_of_tabling() {
    let settings = |state: &State| (state.evaluation(), state.submitted.method, state.view() == View::Tree);
    let prolog =
        after([Action::Method(Procedure::Slg), Action::View(View::Fixpoint(0)), Action::Mode(Mode::Prolog)]);
    assert_eq!(settings(&prolog), (Evaluation::Prolog, Procedure::Prolog, true));
    assert_eq!(
        settings(&prolog.reduce(Action::Mode(Mode::Tabling))),
        (Evaluation::Auto, Procedure::Slg, true)
    );
    assert_eq!(after([Action::Method(Procedure::Prolog)]).mode(), Mode::Prolog);
}

#[test]
fn a_query_that_did_not_finish_waits_to_be_run() {
    let mut opening = opening(Slot::Own, Ok(None));
    opening.visitor.unfinished.extend(after([]).running_name());
    let held = Rc::new(State::new(opening));
    assert!(held.solving().is_none() && !held.is_ready());
    assert!(held.reduce(Action::Reply(0, Reply::Retry)).solving().is_some());
}

#[test]
fn a_new_query_in_the_program_takes_over_unless_the_user_has_typed_since() {
    let query_after = |stated, typed: &[Action]| {
        let state = after([Action::Edit("p.\n?- q.".into()), Action::Pause]);
        let reply = Action::Stated(state.stated_query_request(), stated);
        typed.iter().cloned().chain([reply]).fold(state, State::reduce).document.query.to_string()
    };
    assert_eq!(
        [Stated::New, Stated::Same, Stated::Absent].map(|stated| query_after(stated, &[])),
        ["", "p", "p"]
    );
    assert_eq!(query_after(Stated::New, &[Action::Query("r".into()), Action::Pause]), "r");
    assert_eq!(query_after(Stated::New, &[Action::Edit("p.".into())]), "p");
}

#[test]
fn only_the_trace_is_asked_again_for_another_method() {
    let (before, changed) = (after([]), after([Action::Method(Procedure::Sls)]));
    assert_eq!(before.solving(), changed.solving());
    assert_ne!(before.request(Task::Show), changed.request(Task::Show));
    assert_ne!(before.solving(), after([Action::Run]).solving());
}

#[test]
fn choices_shape_the_tree_alone_and_end_with_its_program() {
    let choose = || Action::Choose("1:1".parse().unwrap());
    let has_choices = |state: &State, task| !state.request(task).document.choose.is_empty();
    assert_eq!([Task::Show, Task::Trace].map(|task| has_choices(&after([choose()]), task)), [true, false]);
    assert!(!has_choices(&after([choose(), Action::Edit("q.".into()), Action::Pause]), Task::Show));
}

const PROLOG: &str = "% sltnf: evaluation=prolog\np.";

#[test]
fn a_comment_sets_the_evaluation_unless_another_is_chosen() {
    let ran = |choices: &[Mode]| {
        let edits = [Action::Edit(PROLOG.into()), Action::Pause];
        let state = after(edits.into_iter().chain(choices.iter().copied().map(Action::Mode)));
        assert_eq!(state.request(Task::Trace).document.evaluation, Some(state.evaluation()));
        (state.evaluation(), state.document.evaluation)
    };
    let (auto, prolog) = (Evaluation::Auto, Evaluation::Prolog);
    assert_eq!(
        [ran(&[]), ran(&[Mode::Tabling]), ran(&[Mode::Tabling, Mode::Prolog])],
        [(prolog, None), (auto, Some(auto)), (prolog, None)]
    );
}

#[test]
fn an_exercise_runs_and_is_marked_as_its_lecturer_says() {
    for (solution, starter, submission, expected) in [
        (PROLOG, "p.", "% sltnf: evaluation=auto", Evaluation::Prolog),
        ("p.", PROLOG, "p.", Evaluation::Prolog),
        ("p.", "p.", PROLOG, Evaluation::Auto),
    ] {
        let mut setup = Setup { document: document(starter), ..Setup::default() };
        setup.set("goal", "p");
        setup.set("solution", solution);
        let opening = Opening { setup: Shared::new(setup), ..opening(Slot::Own, Ok(None)) };
        let state = after([Action::Open(opening), Action::Edit(submission.into()), Action::Pause]);
        assert_eq!((state.evaluation(), state.marking().document.evaluation), (expected, Some(expected)));
    }
}

#[test]
fn a_fix_is_applied_only_to_the_text_that_it_was_found_for() {
    let diagnosed = document(r"q(a). p :- \+ q(X).");
    let press = Action::Fix(fix::tests::offered("", &diagnosed), diagnosed.clone());
    let program_after = |typed: Action| {
        after([Action::Edit(diagnosed.program.clone()), typed, press.clone()]).document.program.clone()
    };
    assert_eq!(&*program_after(Action::Pause), r"q(a). p :- \+ q(_X).");
    assert_eq!(&*program_after(Action::Edit(r"q(b). p :- \+ q(X).".into())), r"q(b). p :- \+ q(X).");
    assert_eq!(program_after(Action::Query("q(b)".into())), program_after(Action::Pause));
    let of_query = Document { query: r"\+ q(X)".into(), ..document("q(a).") };
    let press = Action::Fix(fix::tests::offered("", &of_query), of_query.clone());
    let query_after = |query: &str| {
        after([Action::Edit("q(a).".into()), Action::Query(query.into()), press.clone()])
            .document
            .query
            .to_string()
    };
    assert_eq!([r"\+ q(X)", "q(Other)"].map(query_after), [r"\+ q(_X)", "q(Other)"]);
}

#[test]
fn reset_can_be_undone() {
    let state = after([Action::Edit("mine.".into()), Action::Reset]);
    assert_eq!((&state.submitted, state.revision), (&document("p."), 1));
    assert_eq!(state.notice.clone().unwrap().offer, offer("Undo", "mine."));
}

#[test]
fn what_was_stored_comes_in_with_the_opening() {
    let link = after([
        Action::Present(true),
        Action::Open(opening(Slot::Link("1".into()), Ok(Some(document("mine."))))),
    ]);
    assert!(link.presenting && link.theme == Theme::Dark && link.document == document("mine."));
    assert_eq!(link.notice.clone().unwrap().offer, offer("Show the original", "p."));
    let damaged = State::new(opening(Slot::Own, Err("Damaged.".into())));
    assert_eq!((damaged.notice.unwrap().text, damaged.document), ("Damaged.".into(), document("p.")));
}

#[test]
fn a_file_takes_the_place_of_an_exercise_that_is_being_written_and_undo_brings_that_back() {
    let mut exercise =
        Exercise { solution: "secret.".into(), data_sets: vec!["hidden.".into()], ..Exercise::default() };
    exercise.add_goal("p");
    let state = after([Action::Author(exercise.clone()), Action::OpenFile("q.".into(), String::new())]);
    assert_eq!(
        (&*state.helpers(0), state.snapshot(&state.document, state.position).exercise),
        ("", Exercise::default())
    );
    let Some(Offer::Work(_, before)) = state.notice.clone().unwrap().offer else { panic!("no offer") };
    assert_eq!(*state.reduce(Action::Replace(*before, String::new())).exercise, exercise);
}

#[test]
fn a_tab_that_follows_another_has_nothing_to_store_until_it_is_used() {
    let followed =
        after([Action::Edit("a.".into()), Action::Follow(opening(Slot::Own, Ok(Some(document("b.")))))]);
    let settled = answered(followed.reduce(Action::Pause));
    assert_eq!((&*settled.submitted.program, settled.is_stored), ("b.", true));
    assert!(!settled.reduce(Action::Query("q".into())).is_stored);
}
