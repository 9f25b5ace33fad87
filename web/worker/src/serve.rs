//! Turns one request into its replies. This module uses nothing of the browser.

use std::rc::Rc;

use sltnf::document::{Motif, Picture, PictureKind, Trace};
use sltnf::generate::{self, Worksheet};
use sltnf::mark::Marker;
use sltnf::practice::Practice;
use sltnf::record::Forest;
use sltnf::{Evaluation, Procedure, Session, draw, narrate, text};
use sltnf_protocol::{
    Dialogue, Document, Glance, Plots, Reply, Request, Scores, Sitting, Stated, Task, Told, fingerprint,
};

use crate::converse::{MOST_PREDICATES, converse};
use crate::reading::{input, options, session};
use crate::review::review;
use crate::{compare, export, practice, scores};

/// Gives the result, and sends the replies that come before it. Progress is reported whenever it `is_due`.
pub fn answer(request: &Request, is_due: &mut dyn FnMut() -> bool, send: &mut dyn FnMut(Reply)) -> Reply {
    let session = || session(request);
    match &request.task {
        &Task::Solve { answers, is_preview } => {
            Reply::Solved(converse(request, answers, is_preview, is_due, send))
        }
        Task::StatedQuery { earlier } => Reply::Stated(stated(request, earlier)),
        Task::Show | Task::Trace => Reply::Trace(tell(request)),
        Task::Mark(scheme) => {
            Reply::Marks(Marker::new(scheme.clone(), &options(request)).assess(&request.document.program))
        }
        Task::Review(scheme) => Reply::Review(review(scheme, &options(request))),
        Task::Scores => {
            let mut report = |so_far: &dyn Fn() -> Scores| {
                if is_due() {
                    send(Reply::Scores(so_far(), false));
                }
            };
            Reply::Scores(scores::table(request, &mut report), true)
        }
        Task::Growth(range) => {
            let mut report = |so_far: &dyn Fn() -> Plots| {
                if is_due() {
                    send(Reply::Plots(so_far(), false));
                }
            };
            Reply::Plots(scores::plots(request, range, &mut report), true)
        }
        Task::Count => Reply::Counted(scores::needed(request)),
        Task::Fixpoint => {
            let mut fixpoint = session().fixpoint();
            (fixpoint.stages, fixpoint.true_atoms, fixpoint.undefined_atoms) = Default::default();
            (fixpoint.rounds, fixpoint.strata) = (None, None);
            Reply::Fixpoint(fixpoint)
        }
        Task::ExportFixpoint => export::fixpoint(&session().fixpoint()),
        Task::Save => Reply::Exported(text::with_query(input(request))),
        Task::Handout(printing) => {
            let shown = printing.subject.clone().map(|task| result(&Request { task, ..request.clone() }));
            let second =
                printing.compared.filter(|_| shown.is_some()).map(|method| trace_under(request, method));
            Reply::Exported(export::handout(printing, request, shown, second))
        }
        Task::Explain(answer) => {
            let mut report = |progress| {
                if is_due() {
                    send(Reply::Progress(progress));
                }
            };
            let mut explanation = match answer {
                Some(goal) => session().explain_answer(goal, &mut report),
                None => session().explain(&mut report),
            };
            explanation.answers.clear();
            Reply::Explanation(explanation)
        }
        Task::Glance => Reply::Glance(glance(&mut session())),
        &Task::Export(format, iteration, extent) => {
            export::figures(&session().trace(), format, iteration, extent)
        }
        Task::Picture(motif) => Reply::Picture(picture(request, motif)),
        Task::ExportPicture(motif, format, extent) => {
            export::picture(&picture(request, motif), motif.kind.name(), *format, *extent)
        }
        Task::Practice(sitting) => practise(request, sitting),
        Task::Generate(topic, seed) => Reply::Exported(generate::program(*topic, *seed)),
        Task::Worksheet { topic, seeds, is_solved } => match generate::seeds(seeds) {
            Ok(seeds) if *is_solved => Reply::Exported(Worksheet::new(*topic, seeds).solved().html()),
            Ok(seeds) => Reply::Exported(Worksheet::new(*topic, seeds).html()),
            Err(error) => Reply::Refused(format!("There is no worksheet: {error}.")),
        },
    }
}

/// The result of a request, without the replies before it.
pub fn result(request: &Request) -> Reply {
    answer(request, &mut || false, &mut drop)
}

fn stated(request: &Request, earlier: &Rc<str>) -> Stated {
    let query_of = |program: &Rc<str>| {
        let mut request = request.clone();
        request.document.program = program.clone();
        session(&request).check().queries.into_iter().next()
    };
    let program = &request.document.program;
    match query_of(program) {
        None => Stated::Absent,
        query if program == earlier || query == query_of(earlier) => Stated::Same,
        Some(_) => Stated::New,
    }
}

/// A text with an error gets only its trace, which has no tree.
fn practise(request: &Request, sitting: &Sitting) -> Reply {
    let Document { program, query, method, rule, evaluation, input: read, choose } = &request.document;
    let under = |method| {
        let mut options = options(request);
        options.procedure = Some(method);
        Practice::new(input(request), &options).map(Practice::with_unifiers)
    };
    let practice = match under(*method) {
        Some(practice) if compare::needs_prologs_tree(practice.trace()) => under(Procedure::Prolog),
        practice => practice,
    };
    let Some(mut practice) = practice else { return Reply::Trace(tell(request)) };
    let problem = |[program, query]: [&str; 2], evaluation: Evaluation| {
        let parts = [
            program,
            query,
            method.name(),
            rule.name(),
            evaluation.name(),
            read,
            &choose.to_string(),
            &request.helpers,
        ];
        // Without a conversation the text is that of the first releases, whose stored progress must still count.
        let has_dialogue = request.dialogue != Dialogue::default();
        let dialogue = has_dialogue.then(|| serde_json::to_string(&request.dialogue).unwrap_or_default());
        fingerprint(&(parts.join("\0") + &dialogue.unwrap_or_default()))
    };
    // Prolog's tree does not depend on the evaluation, so its progress counts under each.
    let others = Evaluation::ALL.iter().copied().filter(|_| *method == Procedure::Prolog);
    let evaluations: Vec<Evaluation> = [evaluation.unwrap_or_default()].into_iter().chain(others).collect();
    // Layout and comments do not make another problem. The first releases have stored progress under the whole text.
    let tokens = [program, query].map(|text| text::without_layout(text));
    let problems: Vec<String> = [tokens.each_ref().map(String::as_str), [program, query]]
        .into_iter()
        .flat_map(|texts| evaluations.iter().map(move |&evaluation| problem(texts, evaluation)))
        .collect();
    Reply::Practised(Box::new(practice::step(&mut practice, &problems, sitting)))
}

fn tell(request: &Request) -> Told {
    let mut trace = trace_under(request, request.document.method);
    if request.task == Task::Show && compare::needs_prologs_tree(&trace) {
        trace = trace_under(request, Procedure::Prolog);
    }
    let offer = compare::offer(&trace, || trace_under(request, Procedure::Live));
    Told { sentences: sentences(&trace), trace, offer }
}

fn picture(request: &Request, motif: &Motif) -> Picture {
    let mut request = Request { task: Task::Picture(motif.clone()), ..request.clone() };
    // An edge belongs to the tree that `tell` shows.
    if motif.kind == PictureKind::Edge && compare::needs_prologs_tree(&session(&request).trace()) {
        request.document.method = Procedure::Prolog;
    }
    session(&request).picture(motif)
}

fn sentences(trace: &Trace) -> Vec<Vec<String>> {
    let of_iteration = |(number, tree)| {
        let forest = Forest::new(tree);
        (0..=forest.last_step()).map(|step| narrate::events(trace, number, &forest, step)).collect()
    };
    trace.iterations.iter().enumerate().map(of_iteration).collect()
}

fn trace_under(request: &Request, method: Procedure) -> Trace {
    let mut request = request.clone();
    request.document.method = method;
    session(&request).trace()
}

fn glance(session: &mut Session) -> Glance {
    let mut report = session.check();
    let graph = draw::dependency_graph(&report);
    let model = (report.function_free && report.predicates.len() <= MOST_PREDICATES).then(|| session.model());
    report.predicates.truncate(MOST_PREDICATES);
    report.dependencies.clear();
    Glance { report, graph, model }
}

#[cfg(test)]
mod tests {
    use sltnf::mark::{Expected, Scheme};
    use sltnf_protocol::{Ending, Extent, Format, pack, unpack};

    use super::*;

    /// The replies as the view gets them.
    fn replies(task: Task, method: Procedure) -> Vec<Reply> {
        let program = r"win(X) :- X to Y, \+ win(Y). b to c. unused(Z).".into();
        let evaluation = Some(sltnf::Evaluation::Auto);
        let document =
            Document { program, query: "win(X)".into(), method, evaluation, ..Document::default() };
        let request =
            Request { document, helpers: ":- op(700, xfx, to). a to a.".into(), ..Request::of(task) };
        let mut replies = Vec::new();
        let result =
            answer(&unpack(&pack(&request)).unwrap(), &mut || true, &mut |reply| replies.push(reply));
        replies.push(result);
        for reply in &replies {
            assert_eq!(unpack(&pack(reply)).as_ref(), Some(reply));
        }
        replies
    }

    #[test]
    fn answers_come_between_the_check_and_the_summary() {
        match &replies(Task::Solve { answers: None, is_preview: true }, Procedure::default())[..] {
            [Reply::Checked(checked), Reply::Answers(lines), Reply::Solved(Ending { true_count: 1, .. })] => {
                assert_eq!(
                    (&*checked.diagnostics[0].file, &**lines),
                    (sltnf::Input::PROGRAM, "win(b)\tX = b\nwin(a)\tX = a\t?\n")
                );
            }
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn a_stated_query_is_compared_with_that_of_the_earlier_text() {
        for (program, expected) in [
            ("p. ?- p.", Stated::Same),
            ("q. ?-\n  p. % the same", Stated::Same),
            ("p. ?- q,\n  p. % another", Stated::New),
            ("← q.", Stated::New),
            ("/** <examples>\n?- q.\n*/", Stated::New),
            ("?- dynamic(q/0).\n?- q.", Stated::New),
            ("?- dynamic(q/0).", Stated::Absent),
            ("p. ?- q", Stated::Absent),
            ("p ← q. /*\n?- q.\n*/", Stated::Absent),
            (":- initialization(true). p('?- q.').", Stated::Absent),
        ] {
            let mut request = Request::default();
            request.document.program = program.into();
            assert_eq!(stated(&request, &"?- p.".into()), expected, "{program}");
        }
    }

    #[test]
    fn an_export_is_of_the_trace_on_show() {
        for &method in Procedure::ALL {
            let [Reply::Trace(Told { trace, .. })] = &replies(Task::Trace, method)[..] else {
                panic!("no trace")
            };
            let exported = replies(Task::Export(Format::Svg, 0, Extent::Until(None)), method);
            let [Reply::Files { files, .. }] = &exported[..] else { panic!("no files") };
            assert_eq!(files[..], [(format!("{method}-iteration-0.svg"), draw::svg(trace, 0).unwrap())]);
        }
    }

    #[test]
    fn the_other_tasks_end_in_their_results() {
        let replies = |task| replies(task, Procedure::default());
        let mut scheme = Scheme::default();
        scheme.goals = vec![("win(a)".into(), Expected::Undefined), ("win(c)".into(), Expected::True)];
        scheme.helpers = ":- op(700, xfx, to). a to a.".into();
        assert!(
            matches!(&replies(Task::Mark(scheme))[..], [Reply::Marks(marks)] if marks.goals[0].passed && !marks.goals[1].passed)
        );
        assert!(
            matches!(&replies(Task::Scores)[..], [Reply::Scores(_, false), .., Reply::Scores(scores, true)] if scores.rows.len() == Procedure::ALL.len())
        );
        assert!(
            matches!(&replies(Task::Fixpoint)[..], [Reply::Fixpoint(found)] if found.summaries.len() == 4)
        );
        for (answer, roots) in [(None, 2), (Some("win(a)".into()), 1)] {
            let replies = replies(Task::Explain(answer));
            assert!(matches!(&replies[..], [Reply::Explanation(found)] if found.roots.len() == roots));
        }
        assert!(matches!(
            &replies(Task::Glance)[..],
            [Reply::Glance(Glance { graph: Some(_), model: Some(_), .. })]
        ));
    }
}
