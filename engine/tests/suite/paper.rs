//! A hand-out has every node once, in parts that fit a page and lead to one another.

use sltnf::paper::{Handout, Outcome};
use sltnf::{Input, Options, Procedure, Rule, Session};

use crate::random::{Program, Shape};
use crate::support::{options, seeds, trace};

/// The numbers that follow each occurrence of a text.
fn numbers(html: &str, before: &str) -> Vec<usize> {
    let number = |rest: &str| rest[..rest.find(|c: char| !c.is_ascii_digit())?].parse().ok();
    html.split(before).skip(1).filter_map(number).collect()
}

/// Gives the number of parts that go on from another.
fn check(trace: &sltnf::document::Trace) -> usize {
    let html = Handout::new("Title", "").with_trace(trace).html();
    for svg in html.split(r#"<svg class="sltnf even""#).skip(1) {
        assert!(
            numbers(svg, " width=\"")[0] <= 702 && numbers(svg, " height=\"")[0] <= 880,
            "{}",
            &svg[..60]
        );
    }
    let trees = html.split("<h3>").skip(1).filter(|section| !section.starts_with("Residual"));
    for (tree, section) in trace.iterations.iter().zip(trees) {
        let (mut ids, mut pointers) = (numbers(section, "data-node=\""), numbers(section, ">part "));
        ids.sort_unstable();
        pointers.sort_unstable();
        assert_eq!((ids, pointers), (Vec::from_iter(0..tree.nodes.len()), numbers(section, ">Part ")));
    }
    numbers(&html, ">Part ").len()
}

#[test]
fn the_parts_of_random_trees_fit_and_are_complete() {
    let mut parts = 0;
    for seed in seeds(400) {
        let program = Program::new(seed, Shape { predicates: 4, clauses: 12, rich: true, careless: 4 });
        let mut options = options(Procedure::ALL[seed as usize % Procedure::ALL.len()], Rule::Leftmost);
        (options.limits.max_nodes, options.limits.max_depth) = (150, 10);
        parts += check(&sltnf::trace(Input::new(program.to_string()), &options));
    }
    assert!(parts > 100, "{parts}");
}

#[test]
fn wide_deep_and_long_trees_fit() {
    let long = format!("p([{}a]) :- q. q. ?- p(X), p(Y).", "element,".repeat(200));
    let nested = r"p(N) :- N < 40, M is N+1, \+ p(M). ?- p(0).";
    for program in ["?- between(1,300,X).", nested, &long, &long.replace("element", "中文中文中文")] {
        for method in [Procedure::Sltnf, Procedure::Slg, Procedure::Prolog] {
            check(&trace(program, method));
        }
    }
}

#[test]
fn a_printed_answer_keeps_its_residual() {
    let text = "p(X) :- dif(X,a). ?- p(X).";
    let outcome = Outcome::of(&mut Session::new(Input::new(text), &Options::default()));
    let trace = trace(text, Procedure::Prolog);
    let mut handout = Handout::new("Title", "").with_trace(&trace);
    handout.outcome = Some(&outcome);
    assert!(handout.html().contains("p(_A) where dif(_A,a)"));
}
