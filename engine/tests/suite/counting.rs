//! A method that keeps no tree, against the same method with its tree, the oracle and the solver.

use sltnf::document::{Counts, Remark, Solution, Stopped};
use sltnf::{Choices, Input, Limits, Options, Procedure, Rule, compare};

use crate::agreement::FALLIBLE;
use crate::random::{Model, Program, Shape};
use crate::support::{case, listed, on_small_stack, options, programs, seeds};

const FIBONACCI: &str = "f(0,0). f(1,1). f(N,F) :- N > 1, A is N-1, B is N-2, f(A,X), f(B,Y), F is X+Y.";

fn count(
    program: &str,
    query: &str,
    method: Procedure,
    limit: impl FnOnce(&mut Limits),
) -> (Solution, Counts) {
    let mut options = options(method, Rule::Leftmost);
    limit(&mut options.limits);
    let solution = sltnf::count(Input::new(program).with_query(query), &options);
    let counts = solution.counts.unwrap();
    (solution, counts)
}

/// Compares a count with its trace, and returns it. It is `None` if the trace has reached a limit that is not that of depth.
fn as_its_trace(input: &Input, options: &Options, context: &str) -> Option<Solution> {
    let trace = sltnf::trace(input.clone(), options);
    if trace.diagnostics.iter().any(|found| found.is_limit() && found.code != "limit-depth") {
        return None;
    }
    // The limit of nodes must not matter.
    let mut options = *options;
    options.limits.max_nodes = 1;
    let counted = sltnf::count(input.clone(), &options);
    let context = format!("{}, {}: {context}", options.procedure(), options.rule);
    assert_eq!(counted.counts.unwrap_or_default(), trace.counts(), "{context}");
    assert_eq!(
        (counted.verdict, counted.stopped, &counted.answers, &counted.output),
        (trace.verdict, trace.stopped, &trace.answers, &trace.output),
        "{context}"
    );
    let codes = |found: &[sltnf::document::Diagnostic]| {
        found.iter().map(|one| (one.code.clone(), one.line)).collect::<Vec<_>>()
    };
    assert_eq!(codes(&counted.diagnostics), codes(&trace.diagnostics), "{context}");
    Some(counted)
}

fn small_trees(method: Procedure, rule: Rule) -> Options {
    let mut options = options(method, rule);
    (options.limits.max_nodes, options.limits.max_depth) = (2000, 10);
    options
}

#[test]
fn counts_are_those_of_the_trees_and_answers_those_of_the_oracle() {
    let (mut runs, mut compared) = (0, 0);
    for seed in seeds(1500) {
        let program =
            Program::new(seed, Shape { predicates: 6, clauses: 14, rich: seed % 2 == 0, careless: 4 });
        let (model, text) = (Model::of(&program), program.to_string());
        let choices =
            if seed % 5 == 0 { Choices::default().then(1, 1).then(3, 1) } else { Choices::default() };
        let (input, rule) = (Input::new(&text).with_choices(choices), Rule::ALL[seed as usize / 2 % 4]);
        for &method in Procedure::ALL {
            runs += 1;
            let Some(counted) = as_its_trace(&input, &small_trees(method, rule), &text) else { continue };
            compared += 1;
            let has_warned = counted.diagnostics.iter().any(|found| found.code == "not-well-founded");
            if method != Procedure::Prolog
                && !has_warned
                && (counted.stopped.is_none() || !FALLIBLE.contains(&method))
            {
                let checked = model.check(&program.query, &counted.answers, counted.stopped.is_some());
                assert_eq!(checked, Ok(()), "seed {seed}, {method}\n{text}");
            }
        }
    }
    assert!(compared * 10 >= runs * 9, "{compared} of {runs}");
}

#[test]
fn counts_are_those_of_the_trees_on_procedural_programs() {
    let mut compared = 0;
    for seed in seeds(400) {
        let program = crate::laws::programs::Program::new(seed);
        let text = program.with_top(&program.goal);
        for &method in Procedure::ALL {
            let mut options = small_trees(method, Rule::Leftmost);
            options.limits.max_steps = 200_000;
            let input = Input::new(&text).with_query(program.query());
            compared += usize::from(as_its_trace(&input, &options, &text).is_some());
        }
    }
    assert!(compared >= 5 * seeds(400).count(), "{compared}");
}

#[test]
fn counts_are_those_of_the_trees_on_lessons_and_cases() {
    let all = ["static/lessons", "tests/cases", "tests/cases/lecture"].into_iter().flat_map(programs);
    let mut compared = 0;
    for (name, text) in all {
        for &method in Procedure::ALL {
            let mut options = options(method, Rule::Leftmost);
            options.limits.max_steps = 2_000_000;
            compared += usize::from(as_its_trace(&Input::new(&text), &options, &name).is_some());
        }
    }
    assert!(compared > 300, "{compared}");
}

#[test]
fn the_counts_of_the_papers_example() {
    let solution = sltnf::count(Input::new(case("paper.pl")), &Options::default());
    let counts = solution.counts.unwrap();
    assert_eq!(
        (counts.nodes, counts.iterations, listed(&solution.answers).as_str()),
        (14 + 9 + 11, 3, "p(a,b) p(a,c)")
    );
}

/// Each of these searches has more than half a million nodes, on short branches and with few tables.
#[test]
fn memory_is_that_of_the_branch_and_the_tables() {
    let digits = "d(0). d(1). d(2). d(3). d(4). d(5). d(6). d(7). d(8). d(9).
        two :- d(_), d(_).  five :- two, two, d(_).
        :- table t/1.  t(X) :- d(X).
        l(X) :- l(X).  l(X) :- five, t(X), X < 1.  u :- \\+ u.
        n(X) :- five, d(X), X < 2, \\+ u.";
    for (query, methods) in [
        ("five, t(X), fail", Procedure::ALL),
        ("five, d(_), \\+ d(a)", Procedure::ALL),
        ("l(X)", &[Procedure::Sltnf, Procedure::Published, Procedure::Live, Procedure::Slg, Procedure::Slt]),
        ("n(X)", &[Procedure::Sltnf, Procedure::Published, Procedure::Live, Procedure::Sls, Procedure::Slt]),
    ] {
        for &method in methods {
            let (solution, counts) = count(digits, query, method, |limits| limits.max_memory = 2);
            assert_eq!(solution.stopped, None, "{method}, {query}: {:?}", solution.diagnostics.last());
            assert!(counts.nodes > 500_000, "{method}, {query}: {counts}");
        }
    }
}

#[test]
fn ten_million_nodes_are_within_the_default_limits() {
    let program = "p(Y) :- p(X), X < 2600, Y is X+1.  p(0).";
    let (solution, counts) = count(program, "p(X)", Procedure::Sltnf, |_| ());
    assert!(solution.stopped.is_none() && counts.nodes >= 10_000_000, "{counts}, {:?}", solution.diagnostics);
}

/// A budget of 20 steps for each node is enough at any depth.
#[test]
fn the_steps_of_a_node_do_not_grow_with_the_depth() {
    on_small_stack(|| {
        let program = r"
            ways(0,_,1).  ways(X,0,1) :- X > 0.
            ways(X,Y,N) :- X > 0, Y > 0, A is X-1, B is Y-1, ways(A,Y,P), ways(X,B,Q), N is (P+Q) mod 1009.
            down(0,_).  down(N,L) :- N > 0, M is N-1, same, down(M,s(L)).  same.
            near(X) :- X > 0, Y is X-1, near(Y).  near(X) :- X < 20000, Y is X+1, near(Y).
            even(0).  even(N) :- N > 0, M is N-1, \+ even(M).
            count(0).  count(N) :- N > 0, M is N-1, same, count(M).";
        let tabled = [Procedure::Sltnf, Procedure::Live, Procedure::Slg];
        for (query, methods) in [
            ("ways(95,95,N)", &tabled[1..]),
            ("down(20000,z)", &tabled),
            ("near(0)", &tabled),
            ("even(20000)", &tabled),
            ("count(20000)", &[Procedure::Prolog, Procedure::Sls, Procedure::Sldnf]),
        ] {
            for &method in methods {
                let (_, counts) = count(program, query, method, |limits| limits.max_depth = u32::MAX);
                let (solution, _) = count(program, query, method, |limits| {
                    (limits.max_depth, limits.max_steps) = (u32::MAX, 20 * counts.nodes)
                });
                assert!(solution.stopped.is_none() && counts.nodes > 50_000, "{method}, {query}: {counts}");
            }
        }
    });
}

#[test]
fn a_search_without_end_stops_at_a_limit() {
    for query in
        ["p(0)", "n(X), fail", "between(1,inf,X), X < 0", r"\+ (between(1,inf,_), true)", "repeat, fail"]
    {
        for &method in Procedure::ALL {
            let program = "p(X) :- p(s(X)).  n(0).  n(s(X)) :- n(X).";
            let (solution, _) = count(program, query, method, |limits| limits.max_steps = 200_000);
            let stops_at_a_proof = query.starts_with('\\') && solution.stopped.is_none();
            assert!(solution.stopped == Some(Stopped::Limit) || stops_at_a_proof, "{method}, {query}");
        }
    }
}

#[test]
fn a_fault_quotes_its_literal_with_the_names_of_the_clause() {
    for method in [Procedure::Sltnf, Procedure::Slg] {
        let message = |query| {
            let (mut solution, _) = count(
                r"p(A) :- \+ q(A,Lost), q(Lost,1).  q(1,1).  r(B) :- C is B+D, q(C,D).",
                query,
                method,
                |_| (),
            );
            solution.diagnostics.pop().unwrap().message
        };
        assert!(message("p(7)").starts_with("`¬q(7,Lost)` was selected"), "{}", message("p(7)"));
        assert!(message("r(2)").ends_with("in `C is 2+D`"), "{}", message("r(2)"));
        assert!(message(r"\+ q(Mine,1), true").starts_with("`¬q(Mine,1)` was selected"));
    }
}

#[test]
fn a_comparison_says_how_a_method_falls_short_and_why_a_count_is_zero() {
    let score = |program: &str, method| {
        compare::methods(Input::new(program), &Options::default(), &[method], &mut |_| ()).methods.remove(0)
    };
    let (left, withdrawn) = ("p(X) :- p(X). p(a). ?- p(X).", r"q :- p, q.  q :- \+ p, q.  p :- \+ q.  ?- p.");
    for (program, method, remark, note) in [
        (left, Procedure::Prolog, Some(Remark::Endless), "does not finish"),
        (left, Procedure::Sls, Some(Remark::CutOff), "limit of 40 steps on one branch"),
        (r"p :- \+ q. q. q :- q. ?- p.", Procedure::Sls, Some(Remark::CutOff), "the result does not depend"),
        (left, Procedure::Sldnf, Some(Remark::CutOff), "the method has no tables"),
        (withdrawn, Procedure::Slt, Some(Remark::Wrong), "is undefined, but in the well-founded model"),
        ("?- X is a.", Procedure::Live, Some(Remark::Error), "no selected goal has matched"),
        (":- table p/1. p(X) :- p(X). p(a). ?- p(X).", Procedure::Prolog, None, "declared with `:- table`"),
        (":- table p/1. p(X) :- p(X). q :- p(_). ?- q.", Procedure::Prolog, None, "declared with `:- table`"),
        ("p :- assertz(q), q. ?- p.", Procedure::Sltnf, None, "treats a procedural goal as one step"),
        ("p :- p. ?- p.", Procedure::Slg, None, "no call with a table has an answer"),
    ] {
        let score = score(program, method);
        assert!(
            score.remark == remark && score.notes.iter().any(|said| said.contains(note)),
            "{program}: {score:?}"
        );
    }
    assert_eq!(score(left, Procedure::Sltnf).notes, [""; 0]);
}

#[test]
fn growth_drops_a_method_that_has_reached_a_limit() {
    let mut options = Options::default();
    options.limits.max_steps = 20_000;
    let (input, methods) = (Input::new(FIBONACCI).with_query("f(N,F)"), [Procedure::Sltnf, Procedure::Live]);
    let growth = compare::growth(input, &options, &methods, &"N=5,20,25".parse().unwrap(), &mut |_| ());
    let remarks: Vec<Vec<_>> =
        growth.points.iter().map(|point| point.methods.iter().map(|score| score.remark).collect()).collect();
    assert_eq!(remarks, [vec![None, None], vec![Some(Remark::CutOff), None], vec![None]]);
    let svg = sltnf::draw::plot(&growth, Default::default()).unwrap();
    assert!(
        svg.contains("Tabled (SLTNF): 52 at N = 5; cut off at N = 20")
            && svg.contains("Live tables: 148 at N = 25<"),
        "{svg}"
    );
}
