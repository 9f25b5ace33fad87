//! Unification step by step, against the engine's own unification and against the trees.
//!
//! | file | job |
//! |---|---|
//! | this file | random terms, and terms that are very large |
//! | `edges` | the unifier of every edge of every method |
//! | `sentences` | snapshots of the pictures, of Why? and of Practice |

mod edges;
mod sentences;

use sltnf::document::{
    Motif, Picture, PictureKind, Stopped, Tone, Unification, UnificationFailure, UnificationRule, Verdict,
};
use sltnf::{Evaluation, Input, Options};

use crate::support::{on_small_stack, seeds, solve};
use crate::variables::variables;

fn unify(left: &str, right: &str) -> Unification {
    sltnf::unify(left, right, &Options::default())
}

fn picture(program: &str, kind: PictureKind, subject: &str) -> Picture {
    sltnf::picture(Input::new(program), &Options::default(), &Motif::new(kind, subject))
}

fn term(rng: &mut fastrand::Rng, depth: u32) -> String {
    let shape = if depth == 0 { 9 } else { rng.u8(..9) };
    let leaves = ["W", "X", "Y", "Z", "W", "X", "Y", "Z", "_", "a", "[]", "1"];
    let leaf = leaves[rng.usize(..leaves.len())];
    let mut part = || term(rng, depth.saturating_sub(1));
    match shape {
        0 => format!("g({})", part()),
        1..=3 => format!("f({},{})", part(), part()),
        4 => format!("[{}|{}]", part(), part()),
        _ => leaf.into(),
    }
}

fn random_pair(seed: u64) -> [String; 2] {
    let rng = &mut fastrand::Rng::with_seed(seed);
    [(); 2].map(|()| format!("p({},{})", term(rng, 3), term(rng, 2)))
}

#[test]
fn random_terms_unify_as_the_evaluators_unify_them() {
    let mut counts = [0; 3];
    for seed in seeds(4000) {
        let [left, right] = random_pair(seed);
        let (ours, mut options) = (unify(&left, &right), Options::default());
        // The solver and the Prolog machine each have a unification of their own.
        options.evaluation = [Evaluation::WellFounded, Evaluation::Prolog][seed as usize % 2];
        let program = format!("all(v(W,X,Y,Z)) :- {left} = {right}.  ?- all(V).");
        let theirs = sltnf::solve(Input::new(&program), &options);
        assert_eq!(
            (ours.stopped, ours.unifier.is_some()),
            (None, theirs.verdict == Verdict::True),
            "{program}"
        );
        let last = ours.steps.last().unwrap();
        assert_eq!((last.rule.failure(), last.equations.is_empty()), (ours.failure, ours.unifier.is_some()));
        let warns = theirs.diagnostics.iter().any(|found| found.code == "occurs-check");
        let Some(unifier) = &ours.unifier else {
            assert!(warns || !ours.reason.unwrap().contains("succeeds"), "{program}");
            counts[1 + usize::from(ours.failure == Some(UnificationFailure::Occurs))] += 1;
            continue;
        };
        let value = |name: &str| {
            unifier.0.iter().find(|(own, _)| own == name).map_or(name, |(_, value)| value).to_owned()
        };
        let row = ["W", "X", "Y", "Z"].map(value).join(",");
        // An answer has canonical names, so equal texts are equal up to renaming.
        assert_eq!(
            solve(&format!("all(v({row}))."), "all(V)").answers[0].goal,
            theirs.answers[0].goal,
            "{program}"
        );
        let is_idempotent = variables(&row).into_iter().all(|name| value(name) == name);
        assert!(is_idempotent && !warns, "{program}");
        counts[0] += 1;
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}

#[cfg(feature = "swipl")]
#[test]
fn swi_prolog_succeeds_exactly_where_the_reason_says_so() {
    let (mut script, mut expected) = (":- style_check(-singleton).\n".to_owned(), String::new());
    for [left, right] in seeds(2000).map(random_pair) {
        let ours = unify(&left, &right);
        script += &format!(":- (\\+ {left} \\= {right} -> write(y) ; write(n)).\n");
        expected.push(if ours.reason.is_none_or(|reason| reason.contains("succeeds")) { 'y' } else { 'n' });
    }
    assert_eq!(crate::support::swipl("cyclic", &script), expected);
}

#[test]
fn a_picture_has_the_steps_of_the_document_and_ends_in_equal_trees() {
    for [left, right] in seeds(300).map(random_pair) {
        let (document, shown) =
            (unify(&left, &right), picture("", PictureKind::Unify, &format!("{left} = {right}")));
        assert_eq!(shown.steps.len(), 1 + document.steps.len() + usize::from(document.failure.is_none()));
        for (step, told) in document.steps.iter().zip(&shown.steps[1..]) {
            assert!(told.sentence.to_lowercase().starts_with(step.rule.name()), "{}", told.sentence);
            assert_eq!(shown.scenes[told.scene as usize].grids[0].rows[0].cells[0].text, step.equation);
        }
        let vertices = &shown.scenes.last().unwrap().vertices;
        let failing = vertices.iter().filter(|vertex| vertex.tone == Tone::Failure).count();
        let texts: Vec<_> = vertices.iter().map(|vertex| (&vertex.text, vertex.tone)).collect();
        match document.failure {
            Some(UnificationFailure::Clash) => assert_eq!(failing, 2),
            Some(_) => assert!(failing >= 2),
            None => assert_eq!(texts[..texts.len() / 2], texts[texts.len() / 2..]),
        }
    }
}

/// Two terms whose unifier doubles `count` times, twice over, and whose last arguments then compare the two results.
fn doubling(count: usize) -> [String; 2] {
    let each = |part: &dyn Fn(usize) -> String| (1..=count).map(part).collect::<Vec<_>>().join(",");
    [
        format!("p({},X{count})", each(&|at| format!("X{at},Y{at}"))),
        format!("p({},Y{count})", each(&|at| format!("f(X{0},X{0}),f(Y{0},Y{0})", at - 1))),
    ]
}

#[test]
fn a_unifier_that_grows_exponentially_takes_few_steps_and_is_cut_short() {
    let ([left, right], mut options) = (doubling(60), Options::default());
    (options.limits.max_steps, options.limits.max_claims) = (200_000, 2000);
    let document = sltnf::unify(&left, &right, &options);
    assert_eq!((document.stopped, &*document.diagnostics[0].code), (Some(Stopped::Limit), "limit-term-size"));
    assert!(document.steps.len() as u64 + document.omitted_steps < 300);
    let unifier = document.unifier.unwrap().0;
    assert!(unifier.iter().all(|(_, value)| value.chars().count() <= 1001));
    assert_eq!((unifier.len(), &*unifier[0].1), (121, "f(Y0,Y0)"));
    let shown = sltnf::picture(
        Input::default(),
        &options,
        &Motif::new(PictureKind::Unify, format!("{left} = {right}")),
    );
    assert!(
        shown.stopped.is_none()
            && shown.scenes.iter().map(|scene| scene.vertices.len()).sum::<usize>() < 3000
    );
}

#[test]
fn long_lists_and_chains_of_variables_fit_a_small_stack() {
    on_small_stack(|| {
        let list = |item: &dyn Fn(usize) -> String| (0..20_000).map(item).collect::<Vec<_>>().join(",");
        let (mut options, names) = (Options::default(), list(&|at| format!("X{at}")));
        (options.limits.max_steps, options.limits.max_claims) = (3_000_000, 2000);
        let chain = sltnf::unify(
            &format!("[{names}]"),
            &format!("[{}]", list(&|at| format!("X{}", at + 1))),
            &options,
        );
        assert!(chain.unifier.unwrap().0.iter().all(|(_, value)| value == "X20000"));
        assert!(chain.omitted_steps > 39_000 && chain.steps.last().unwrap().equations.is_empty());

        let (left, right) = (format!("[{names},a]"), format!("[{},b]", list(&|at| at.to_string())));
        let clash = sltnf::unify(&left, &right, &options);
        assert_eq!(clash.steps.last().unwrap().rule, UnificationRule::Clash);
        assert_eq!(clash.reason.unwrap(), "The terms clash at item 20,001: `a` is not `b`.");
        let motif = Motif::new(PictureKind::Unify, format!("{left} = {right}"));
        let shown = sltnf::picture(Input::default(), &options, &motif);
        let failing =
            shown.scenes.last().unwrap().vertices.iter().filter(|vertex| vertex.tone == Tone::Failure);
        assert_eq!(failing.map(|vertex| &*vertex.text).collect::<Vec<_>>(), ["a", "b"]);
    });
}

#[test]
fn the_table_of_thousands_of_heads_keeps_those_that_unify() {
    let program: String = (1..=5000).map(|number| format!("n({number},{}).\n", number % 2000)).collect();
    let shown = picture(&program, PictureKind::Heads, "n(X,999)");
    let rows = &shown.scenes[0].grids[0].rows;
    let unifying =
        rows.iter().filter(|row| row.cells[1].tone == Tone::Success).map(|row| &*row.cells[0].text);
    assert_eq!(unifying.collect::<Vec<_>>(), ["999. n(999,999)", "2999. n(2999,999)", "4999. n(4999,999)"]);
    assert!(rows.len() == 103 && shown.steps[0].sentence.ends_with("leaves out 4,897 clauses."));
}

#[test]
fn a_query_that_the_occurs_check_makes_false_gets_a_warning() {
    let program = r"same(X,X).  wrap(X,f(X)).  eq(X) :- X = f(X).  cut(X) :- !, same(X,[X]).";
    let warns = |diagnostics: &[sltnf::document::Diagnostic]| {
        diagnostics.iter().any(|found| found.code == "occurs-check")
    };
    for (query, expected) in [
        ("X = f(X)", true),
        ("same(X,f(X))", true),
        ("wrap(X,X)", true),
        ("eq(_)", true),
        ("last([f(X)],X)", true),
        ("member(X,[f(X),a])", false),
        ("same(a,b)", false),
        ("unify_with_occurs_check(X,f(X))", false),
    ] {
        let input = || Input::new(program).with_query(query);
        for &evaluation in Evaluation::ALL {
            let mut options = Options::default();
            options.evaluation = evaluation;
            assert_eq!(
                warns(&sltnf::solve(input(), &options).diagnostics),
                expected,
                "{query}, {evaluation}"
            );
        }
        for &method in sltnf::Procedure::ALL {
            let trace = sltnf::trace(input(), &crate::support::options(method, sltnf::Rule::Leftmost));
            assert_eq!(warns(&trace.diagnostics), expected, "{query}, {method}");
            let is_marked = trace.iterations[0].nodes.iter().any(|node| node.fails_occurs_check);
            assert_eq!(is_marked, expected && !query.starts_with("last"), "{query}, {method}");
        }
    }
    for query in ["cut(X)", r"\+ same(_Y,f(_Y))", r"\+ X = f(X)", r"\+ X = f(X), write(a)"] {
        assert!(warns(&solve(program, query).diagnostics), "{query}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn a_conversation_warns_of_the_occurs_check_only_at_the_query_that_fails() {
    let binary = env!("CARGO_BIN_EXE_sltnf").as_ref();
    let (_, out, _) = crate::support::command(binary, "repl --format json", b"X = f(X).\nfail.\n");
    assert_eq!(out.lines().map(|line| line.contains("occurs-check")).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn generated_problems_have_deep_clashes_and_sometimes_the_occurs_check() {
    let (mut deep, mut cyclic) = (0, 0);
    for seed in 0..100 {
        let text = sltnf::generate::program(sltnf::generate::Topic::Unification, seed);
        let trace = crate::support::trace(&text, sltnf::Procedure::Prolog);
        let nodes = || trace.iterations[0].nodes.iter().filter(|node| node.selected.is_some());
        let scenes =
            nodes().flat_map(|node| picture(&text, PictureKind::Heads, &node.selected_text()).scenes);
        let mut rows = scenes.flat_map(|scene| scene.grids).flat_map(|grid| grid.rows);
        deep += usize::from(rows.any(|row| row.cells[1].text.contains(" of argument ")));
        cyclic += usize::from(nodes().any(|node| node.fails_occurs_check));
    }
    assert!(deep > 50 && (10..60).contains(&cyclic), "{deep}, {cyclic}");
}
