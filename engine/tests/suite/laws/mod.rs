//! The five laws of docs/language.md, on random programs. `--nocapture` shows how many runs each compares.

mod examples;
pub mod programs;

use std::collections::BTreeSet;

use sltnf::document::{Answer, Solution, Stopped, Truth, Verdict};
use sltnf::mark::{Expected, Marker, Scheme};
use sltnf::{Evaluation, Input, Options, Procedure, Session};

use self::programs::{FIRST_CONSTRAINED, Program};
use crate::support::seeds;

const USUAL: u64 = 2500;
const STEPS: u64 = 20_000;
/// `long` takes so many steps that the solver gives way to the machine.
const LONG: &str = "down(0). down(N) :- N > 0, M is N-1, down(M). long :- down(2500).\n";

/// The seeds of the programs. A quarter of them give programs with constraints.
fn all_seeds() -> impl Iterator<Item = u64> {
    seeds(USUAL).chain(seeds(USUAL).step_by(3).map(|seed| FIRST_CONSTRAINED + seed))
}

fn within(steps: u64) -> Options {
    let mut options = Options::default();
    (options.limits.max_steps, options.limits.max_nodes, options.limits.max_depth) = (steps, 250, 12);
    (options.limits.max_claims, options.limits.max_term_size) = (200, 5000);
    options
}

fn solve(text: &str, goal: &str, options: &Options) -> Solution {
    sltnf::solve(Input::new(text).with_query(goal), options)
}

type Answers = BTreeSet<(String, bool)>;

/// Stands for the residual of an answer. The same constraints can be written in many ways.
fn mark_of(answer: &Answer) -> &str {
    if answer.residual.is_some() { "*" } else { "" }
}

fn set_of(answers: &[Answer]) -> Answers {
    let text = |answer: &Answer| format!("{}{}", answer.bindings, mark_of(answer));
    answers.iter().map(|answer| (text(answer), answer.truth == Truth::True)).collect()
}

/// The answers and the output of a run, if it has finished.
fn meaning(solution: &Solution) -> Option<(Answers, String)> {
    solution
        .stopped
        .is_none()
        .then(|| (set_of(&solution.answers), solution.output.clone().unwrap_or_default()))
}

/// Whether Prolog's evaluation has gone past a negation that flounders. The laws make an exception for those.
fn is_unsound(solution: &Solution) -> bool {
    solution.diagnostics.iter().any(|found| found.code == "unsound-negation")
}

/// Checks a law on many programs. The check gives the number of comparisons that it has made.
fn holds(law: &str, least_for_each: f64, check: impl Fn(&Program) -> usize) {
    let count = all_seeds().count();
    let comparisons: usize = all_seeds().map(|seed| check(&Program::new(seed))).sum();
    println!("{law}: {comparisons} comparisons on {count} programs");
    assert!(comparisons as f64 >= least_for_each * count as f64);
}

/// Checks that all finished runs mean the same, and counts the comparisons.
#[track_caller]
fn all_agree(program: &Program, runs: impl IntoIterator<Item = (String, Solution)>) -> usize {
    let finished: Vec<_> = runs.into_iter().filter_map(|(name, run)| Some((name, meaning(&run)?))).collect();
    for [(one, first), (other, second)] in finished.windows(2).map(|pair| [&pair[0], &pair[1]]) {
        assert_eq!(first, second, "{one} and {other} differ:\n{}?- {}.", program.clauses, program.goal);
    }
    finished.len().saturating_sub(1)
}

#[test]
fn a_limit_can_only_turn_a_result_into_unknown() {
    holds("law 1", 2.0, |program| {
        let text = format!("{LONG}{}", program.clauses);
        let (after_work, goal) = (format!("long, {}", program.goal), &program.goal);
        let runs = [(goal, 60), (goal, 400), (goal, 3000), (goal, STEPS), (&after_work, 3 * STEPS)]
            .map(|(goal, steps)| (format!("`{goal}` in {steps} steps"), solve(&text, goal, &within(steps))));
        // A run that is cut short has only answers of the whole run.
        if let Some((answers, _)) = meaning(&runs[3].1) {
            for (name, run) in runs.iter().filter(|(_, run)| run.stopped == Some(Stopped::Limit)) {
                assert!(set_of(&run.answers).is_subset(&answers), "{name}:\n{text}");
            }
        }
        all_agree(program, runs)
    });
}

#[cfg(feature = "swipl")]
#[test]
fn where_swi_prolog_finishes_auto_has_its_answers_and_output() {
    // Each program gives a line: its output and answers, or `?` at its end if it has not finished plainly.
    const DRIVER: &str = r"
:- set_prolog_flag(occurs_check, true). :- set_prolog_flag(optimise_unify, false).
:- style_check(-singleton). :- style_check(-no_effect). :- style_check(-var_branches).
% The limit of inferences must not interrupt the loading of a library.
:- use_module([library(dif), library(lists), library(apply), library(solution_sequences)]), dif(X, a), X = b.
:- use_module([library(clpfd), library(when)]).
:- when(?=(X, Y), true), X #< Y, X in 1..2, label([X]), freeze(Y, true), copy_term(Y, _, _).
exist(_, _, _).
text(G, Text) :- copy_term(G, Copy, Goals), ( Goals == [] -> Mark = '' ; Mark = (*) ),
    numbervars(Copy, 0, _), format(atom(Text), '~q~w', [Copy, Mark]).
show(G, Limit) :- catch(call_with_inference_limit(findall(Text, (G, text(G, Text)), All), Limit, End), _, fail),
    End \== inference_limit_exceeded, !, sort(All, Set), forall(member(A, Set), format(' ~w', [A])), nl.
show(_, _) :- writeln(?).
";
    let (programs, mut compared, mut floundered) = (Vec::from_iter(all_seeds()), 0, 0);
    for batch in programs.chunks(2500) {
        let batch: Vec<Program> = batch.iter().map(|&seed| Program::new(seed)).collect();
        // SWI-Prolog 9.0.4 can lose the sharing in `q(X,X)` if `X` first stands in a branch that is not taken.
        let text =
            |program: &Program| program.with_top(&program.goal).replace(") :- ", ") :- exist(X,Y,Z), ");
        // SWI-Prolog counts the inferences inside its constraints too.
        let limit = |program: &Program| if program.seed < FIRST_CONSTRAINED { 1500 } else { 6000 };
        let script: String = batch
            .iter()
            .map(|program| format!("{}:- show({}, {}).\n", text(program), program.query(), limit(program)))
            .collect();
        let lines = crate::support::swipl(&format!("laws-{}", programs[0]), &format!("{DRIVER}{script}"));
        assert_eq!(lines.lines().count(), batch.len());
        for (program, theirs) in batch.iter().zip(lines.lines()).filter(|(_, line)| !line.ends_with('?')) {
            let text = program.with_top(&program.goal);
            let ours = solve(&text, &program.query(), &within(10 * STEPS));
            let as_prolog = || solve(&text, &format!("write(''), {}", program.query()), &within(10 * STEPS));
            if ours.stopped == Some(Stopped::Floundered)
                || ours.evaluation.is_none() && is_unsound(&as_prolog())
            {
                floundered += 1;
                continue;
            }
            assert_eq!(ours.stopped, None, "{text}{:?}", ours.diagnostics.last());
            let answers: BTreeSet<String> =
                ours.answers.iter().map(|answer| answer.goal.replace('_', "") + mark_of(answer)).collect();
            let line = answers
                .iter()
                .fold(ours.output.unwrap_or_default(), |line, answer| format!("{line} {answer}"));
            assert!(ours.answers.iter().all(|answer| answer.truth == Truth::True), "{text}");
            assert_eq!(line, theirs.replace('_', ""), "{text}");
            compared += 1;
        }
    }
    println!("law 2: {compared} comparisons on {} programs, and {floundered} flounder", programs.len());
    assert!(compared * 2 > programs.len());
}

#[test]
fn a_goal_means_the_same_however_it_is_called() {
    holds("law 3", 1.5, |program| {
        let goal = &program.goal;
        let bodies = [
            goal.clone(),
            format!("Goal = ({goal}), call(Goal)"),
            format!("findall(A-B,({goal}),All), member(A-B,All)"),
            format!("write(''), {goal}"),
            format!("{goal}, write('')"),
        ];
        let run = |body: &str| solve(&program.with_top(body), &program.query(), &within(STEPS));
        let mut runs = Vec::from(bodies.map(|body| (format!("`{body}`"), run(&body))));
        // A pure run leaves out a floundered answer if it has a more general one, and Prolog does not.
        if runs.iter().any(|(_, run)| is_unsound(run)) {
            runs.retain(|(_, run)| run.evaluation.is_some());
        }
        all_agree(program, runs)
    });
}

#[test]
fn all_views_agree() {
    holds("law 4", 3.0, |program| {
        let (text, mut options) = (format!("{}?- {}.", program.clauses, program.goal), within(STEPS));
        let solution = sltnf::solve(Input::new(&text), &options);
        let Some((answers, _)) = meaning(&solution) else { return 0 };
        let explanation = sltnf::explain(Input::new(&text), &options);
        assert_eq!((explanation.stopped, set_of(&explanation.answers)), (None, answers.clone()), "{text}");
        for (answer, &root) in explanation.answers.iter().zip(&explanation.roots) {
            assert_eq!(explanation.claims[root as usize].truth, answer.truth, "{text}");
        }
        let mut comparisons = 1 + mark_agrees(program, &solution) + model_agrees(program, &solution);
        for method in [Procedure::Sltnf, Procedure::Live, Procedure::Slg, Procedure::Sls] {
            options.procedure = Some(method);
            let trace = sltnf::trace(Input::new(&text), &options);
            assert!(trace.diagnostics.iter().all(|found| found.code != "tree-differs"), "{method}:\n{text}");
            if trace.stopped.is_some() {
                assert!(set_of(&trace.answers).is_subset(&answers), "{method}:\n{text}");
            } else if trace.departure.is_none() {
                assert_eq!(
                    (&set_of(&trace.answers), &trace.output),
                    (&answers, &solution.output),
                    "{method}:\n{text}"
                );
                comparisons += 1;
            }
        }
        comparisons
    });
}

fn mark_agrees(program: &Program, solution: &Solution) -> usize {
    let mut scheme = Scheme::default();
    scheme.goals = vec![(program.goal.clone(), Expected::True)];
    let marks = Marker::new(scheme, &within(STEPS)).mark(&program.clauses);
    assert_eq!(marks[0].actual, solution.verdict, "{}?- {}.", program.clauses, program.goal);
    1
}

/// The model has a ground goal's value, unless it says what it leaves out.
fn model_agrees(program: &Program, solution: &Solution) -> usize {
    if !solution.query.starts_with("p0") || solution.query.contains('B') {
        return 0;
    }
    let model = Session::new(Input::new(&program.clauses), &within(10 * STEPS)).model();
    let relation = model.relations.iter().find(|relation| solution.query.starts_with(&relation.name));
    let Some(relation) = relation.filter(|_| model.diagnostics.is_empty()) else { return 0 };
    let values = [
        (&relation.true_atoms, Verdict::True),
        (&relation.undefined_atoms, Verdict::Undefined),
        (relation.false_atoms.as_ref().unwrap(), Verdict::False),
    ];
    // An atom with a constant that the program lacks is not listed.
    let Some((_, verdict)) = values.iter().find(|(atoms, _)| atoms.contains(&solution.query)) else {
        return 0;
    };
    assert_eq!(*verdict, solution.verdict, "{}?- {}.", program.clauses, program.goal);
    1
}

#[test]
fn if_prolog_finds_a_first_answer_quickly_so_do_we() {
    holds("law 5", 0.3, |program| {
        let mut prolog = within(STEPS / 20);
        (prolog.evaluation, prolog.limits.max_answers) = (Evaluation::Prolog, 1);
        if solve(&program.clauses, &program.goal, &prolog).verdict != Verdict::True {
            return 0;
        }
        let ours = solve(&program.clauses, &program.goal, &within(STEPS));
        let has_floundered = ours.stopped == Some(Stopped::Floundered) || is_unsound(&ours);
        let has_answer = ours.verdict == Verdict::True;
        assert!(has_answer || has_floundered, "{}?- {}.", program.clauses, program.goal);
        has_answer.into()
    });
}
