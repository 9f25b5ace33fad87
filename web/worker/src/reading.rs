//! A request as the engine takes it: its options and its input.

use sltnf::document::PictureKind;
use sltnf::mark::HELPERS;
use sltnf::{Input, Options, Session, Turn};
use sltnf_protocol::{Ask, Dialogue, Document, Request, Task};

/// Lower limits than the command line's, since this runs at every typing pause.
pub fn options(request: &Request) -> Options {
    let (mut options, times) = (Options::default(), 4_u32.pow(request.effort));
    options.procedure = Some(request.document.method);
    options.rule = request.document.rule;
    options.evaluation = request.document.evaluation.unwrap_or_default();
    options.ignores_comment = request.document.evaluation.is_some();
    options.lists_ports = request.task == Task::Show;
    options.shows_grammar = request.shows_grammar;
    let limits = &mut options.limits;
    limits.max_output = 250_000 * times;
    // Practice builds its trace again for each reply, and nobody would finish a larger one.
    limits.max_nodes = if matches!(request.task, Task::Practice(_)) { 1000 } else { 10_000 * times };
    limits.max_depth = 24 * times;
    let kind = request.task.picture_kind();
    // The goals of a proof are read again, which is possible only if they are whole.
    limits.max_goal_length =
        if matches!(kind, Some(PictureKind::Proof | PictureKind::Parse)) { 2000 } else { 300 };
    // Every cell of the stages is an element of the page, while claims are shown a few at a time.
    let is_staged = matches!(request.task, Task::Fixpoint | Task::ExportFixpoint);
    limits.max_claims = times * if is_staged { 2500 } else { 10_000 };
    limits.max_answers = times * if request.task == Task::Glance { 20_000 } else { 1_000_000 };
    let usual_memory = if request.is_small_device { 128 } else { 512 };
    limits.max_memory = if is_staged { 32 * times } else { usual_memory << request.effort.min(1) };
    // An export builds the displayed trace again, so it must have the same limits.
    let is_traced = kind == Some(PictureKind::Edge)
        || matches!(
            request.task,
            Task::Show | Task::Trace | Task::Export(..) | Task::Handout(_) | Task::Practice(_)
        );
    // All counts have one limit, so that they agree. A comparison may spend it once for each method.
    let is_counted = matches!(request.task, Task::Scores | Task::Growth(_) | Task::Count);
    let millions = match is_counted {
        true => 40,
        false if is_traced || is_staged => 20,
        false => 100,
    };
    limits.max_steps = u64::from(times) * millions * 1_000_000;
    options
}

pub fn input(request: &Request) -> Input {
    let Document { program, query, input: given, choose, .. } = &request.document;
    let Dialogue { history, typed, ends_input } = &request.dialogue;
    // A text that is given whole belongs to the first query. The later ones read what that has left of it.
    let supply = |index: usize, typed: &str, ends_input: bool| match &**given {
        "" => (typed.to_owned(), !ends_input),
        given => (if index == 0 { given } else { "" }.to_owned(), false),
    };
    let turn = |(index, ask): (usize, &Ask)| {
        let mut turn = Turn::default();
        (turn.query, turn.answers) = (ask.query.to_string(), ask.answers.unwrap_or(1));
        (turn.input, turn.waits_for_input) = supply(index, &ask.typed, ask.ends_input);
        let task = Task::Solve { answers: ask.answers, is_preview: false };
        let asked =
            Request { effort: ask.effort, is_small_device: request.is_small_device, ..Request::of(task) };
        turn.limits = options(&asked).limits;
        turn
    };
    let mut input = Input::default().with_query(&**query).with_choices(choose.clone());
    (input.input, input.waits_for_input) = supply(history.len(), typed, *ends_input);
    (input.history, input.echoes_input) = (history.iter().enumerate().map(turn).collect(), given.is_empty());
    // The helpers come first, so that their operators hold in the program.
    if !request.helpers.is_empty() {
        input = input.with_source(HELPERS, &*request.helpers);
    }
    input.with_source(Input::PROGRAM, &**program)
}

pub fn session(request: &Request) -> Session {
    Session::new(input(request), &options(request))
}
