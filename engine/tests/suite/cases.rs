//! The programs of `tests/cases` and the lessons give the results that they state.

use sltnf::document::{Answer, Repair, Severity, Stopped, Truth, Verdict};
use sltnf::{Input, Options, Procedure, Rule};

use crate::support::{case, listed, options, programs, stated, trace};

fn check_folder(folder: &str, at_least: usize) {
    let programs = programs(folder);
    assert!(programs.len() >= at_least);
    let mut options = Options::default();
    (options.limits.max_steps, options.limits.max_term_size) = (2_000_000, 100_000);
    for (name, text) in programs {
        let solution = sltnf::solve(Input::new(&text), &options);
        assert_eq!(
            solution.output.as_ref().map(|text| format!("{text:?}")).as_deref(),
            stated(&text, "output"),
            "{name}"
        );
        if let Some(code) = stated(&text, "warning") {
            assert!(solution.diagnostics.iter().any(|found| found.code == code), "{name}");
        }
        let mut results = vec![(solution.verdict, solution.stopped, solution.answers, solution.diagnostics)];
        for method in [Procedure::Sltnf, Procedure::Live, Procedure::Slg] {
            options.procedure = Some(method);
            let trace = sltnf::trace(Input::new(&text), &options);
            // Frozen tables take too many nodes for a long recursion.
            if method == Procedure::Sltnf && stated(&text, "frozen") == Some("limit") {
                assert_eq!(trace.stopped, Some(Stopped::Limit), "{name}");
                continue;
            }
            // Only Prolog's tree can keep a constraint that must wait.
            if stated(&text, "tabled trees") == Some("floundered") {
                assert_eq!(trace.verdict, Verdict::Floundered, "{name}");
                continue;
            }
            // Under local scheduling, a tree with no end of answers passes none on.
            if method == Procedure::Slg && stated(&text, "stopped") == Some("limit") {
                assert_eq!(trace.stopped, Some(Stopped::Limit), "{name}");
                continue;
            }
            results.push((trace.verdict, trace.stopped, trace.answers, trace.diagnostics));
        }
        for (verdict, stopped, answers, diagnostics) in results {
            let errors: Vec<_> =
                diagnostics.iter().filter(|found| found.severity == Severity::Error).collect();
            match (stated(&text, "error"), errors.as_slice()) {
                (None, []) => {}
                (Some(named), [error]) => assert!(error.message.contains(named), "{name}: {error:?}"),
                _ => panic!("{name}: {errors:?}"),
            }
            assert_eq!(Some(verdict.name()), stated(&text, "verdict"), "{name}");
            let expected =
                stated(&text, "stopped").or((verdict == Verdict::Floundered).then_some("floundered"));
            assert_eq!(stopped.map(Stopped::name), expected, "{name}");
            // In the order of their finding.
            if let Some(expected) = stated(&text, "bindings") {
                let shown = |answer: &Answer| {
                    if answer.bindings.0.is_empty() { "yes".into() } else { answer.bindings.to_string() }
                };
                assert_eq!(answers.iter().map(shown).collect::<Vec<_>>().join("; "), expected, "{name}");
                continue;
            }
            for truth in
                [Truth::True, Truth::Undefined].into_iter().filter(|_| stopped != Some(Stopped::Limit))
            {
                // Answers that have spaces in them are set apart by semicolons.
                let list = stated(&text, truth.name()).unwrap_or_default();
                let separator = if list.contains("; ") { "; " } else { " " };
                let mut expected: Vec<&str> = list.split(separator).filter(|goal| !goal.is_empty()).collect();
                let mut found: Vec<&str> = answers
                    .iter()
                    .filter(|answer| answer.truth == truth)
                    .map(|answer| &*answer.goal)
                    .collect();
                expected.sort_unstable();
                found.sort_unstable();
                assert_eq!(found, expected, "{name}");
            }
        }
    }
}

#[test]
fn each_case_gives_its_stated_result() {
    check_folder("tests/cases", 31);
}

#[test]
fn each_lesson_gives_its_stated_result() {
    check_folder("static/lessons", 44);
}

#[test]
fn the_example_gives_the_published_trees_node_for_node() {
    let file = case("paper-trees.txt");
    let rows = file.lines().filter(|line| !line.starts_with('#'));
    let expected: Vec<String> =
        rows.map(|line| line.split('|').map(str::trim).collect::<Vec<_>>().join("|")).collect();
    for method in [Procedure::Sltnf, Procedure::Published] {
        let (trace, mut found) = (trace(&case("paper.pl"), method), Vec::new());
        for tree in &trace.iterations {
            found.push(format!("iteration {}", tree.number));
            found.extend(tree.nodes.iter().map(|node| {
                let parent = node.parent.map_or("-".into(), |parent| parent.to_string());
                let (edge, leaf) =
                    (node.edge.map_or("-", |edge| edge.name()), node.leaf.map_or("", |leaf| leaf.name()));
                format!("{}|{parent}|{edge}|{}|{leaf}", node.id, node.goal)
            }));
        }
        assert_eq!(found, expected);
        let tables = |at: usize| {
            let tables = trace.iterations[at].tables.iter();
            tables
                .map(|table| format!("{} {:?} {}", table.call, table.answers, table.complete))
                .collect::<Vec<_>>()
        };
        assert_eq!(tables(0)[..2], [r#"p(a,Y) ["p(a,b)"] false"#, "r [] true"]);
        assert_eq!(tables(0)[2..], ["s [] false"]);
        assert_eq!(tables(1)[0], r#"p(a,Y) ["p(a,b)", "p(a,c)"] false"#);
        assert_eq!(tables(2)[0], r#"p(a,Y) ["p(a,b)", "p(a,c)"] true"#);
        assert_eq!(trace.departure, None);
    }
}

#[test]
fn the_published_rules_go_wrong_and_name_the_repair() {
    for (name, wrong, right, repair) in [
        ("repair-closure.pl", "w(a)", Verdict::True, Repair::Closure),
        ("repair-unsound.pl", "top", Verdict::Undefined, Repair::UndefinedAnswers),
        ("repair-incomplete.pl", "r?", Verdict::False, Repair::UndefinedAnswers),
    ] {
        let trace = trace(&case(name), Procedure::Published);
        assert_eq!(listed(&trace.answers), wrong, "{name}");
        let departure = trace.departure.unwrap();
        assert_eq!((departure.verdict, departure.repairs), (right, vec![repair]), "{name}");
    }
}

#[test]
fn a_stale_answer_is_withdrawn() {
    let trace = trace(&case("repair-withdraw.pl"), Procedure::Sltnf);
    assert_eq!(trace.iterations[0].tables[0].undefined, ["p"]);
    let withdrawing = trace.iterations.iter().find(|tree| tree.withdrawn == ["p"]).unwrap();
    assert!(withdrawing.summary.starts_with("g is true, but its negation was replaced by u*"));
}

#[test]
fn another_rule_avoids_floundering() {
    for rule in [Rule::Safe, Rule::PositiveFirst, Rule::Rightmost] {
        let (input, options) = (Input::new(case("flounders.pl")), options(Procedure::Sltnf, rule));
        assert_eq!(listed(&sltnf::solve(input.clone(), &options).answers), "free(r2)");
        assert_eq!(listed(&sltnf::trace(input, &options).answers), "free(r2)");
    }
}

#[test]
fn endless_answers_start_with_the_shortest() {
    let mut options = Options::default();
    (options.limits.max_answers, options.limits.max_nodes) = (5, 200);
    let input = Input::new(case("endless-answers.pl"));
    assert_eq!(sltnf::solve(input.clone(), &options).answers[0].goal, "route(x,y,via(x,nil))");
    assert_eq!(sltnf::trace(input, &options).answers[0].goal, "route(x,y,via(x,nil))");
}

#[test]
fn prolog_is_cut_off_and_never_called_false() {
    let trace = trace("p :- p.  ?- p.", Procedure::Sldnf);
    assert_eq!((trace.verdict, trace.stopped), (Verdict::Unknown, Some(Stopped::Limit)));
    assert_eq!(trace.departure.unwrap().verdict, Verdict::False);
}
