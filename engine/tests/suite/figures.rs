//! Layouts never overlap, and a user's text stays text in each format.

use sltnf::document::{Edge, Trace};
use sltnf::draw::{self, Figure, Folding, Illustration, Rect, Window};
use sltnf::{Input, Options, Procedure, Rule};

use crate::random::{Program, Shape};
use crate::support::{case, options, seeds, trace};

pub fn check_layout(figure: &Figure) {
    let nodes = &figure.nodes;
    let boxes: Vec<(usize, Rect)> = nodes
        .iter()
        .enumerate()
        .flat_map(|(at, node)| {
            [Some(node.bounds), node.label_bounds].into_iter().flatten().map(move |bounds| (at, bounds))
        })
        .collect();
    for (index, (at, bounds)) in boxes.iter().enumerate() {
        assert!(figure.bounds.contains(*bounds));
        assert!(
            boxes[..index].iter().all(|(_, other)| !other.overlaps(*bounds)),
            "node {at} overlaps another"
        );
    }
    let is_under =
        |at: usize, root: usize| std::iter::successors(Some(at), |&at| nodes[at].parent).any(|at| at == root);
    for (root, frame) in nodes.iter().enumerate().filter_map(|(at, node)| Some((at, node.frame?))) {
        for &(at, bounds) in &boxes {
            assert!(
                if is_under(at, root) { frame.contains(bounds) } else { !frame.overlaps(bounds) },
                "node {at} and frame {root}"
            );
        }
    }
    for (at, node) in nodes.iter().enumerate() {
        // The completion of a tree stands beside its root.
        let children: Vec<f64> = nodes
            .iter()
            .filter(|child| child.parent == Some(at) && child.bounds.y > node.bounds.y)
            .map(|child| child.bounds.centre().0)
            .collect();
        assert!(children.is_sorted());
        if let (Some(first), Some(last)) = (children.first(), children.last()) {
            assert!((node.bounds.centre().0 - (first + last) / 2.0).abs() <= 1.0);
        }
    }
}

#[test]
fn an_outline_fits_and_still_branches() {
    let trace = crate::support::trace(&crate::support::case("small-game.pl"), sltnf::Procedure::Sltnf);
    let shown = |width: f64| {
        let mut folding = Folding::default();
        folding.folded = folding.outline(&trace, 0, width);
        let figure = Figure::new(&trace, 0, &folding).unwrap();
        (figure.nodes.len(), figure.bounds.width <= width)
    };
    assert_eq!([1e6, 2200.0, 1190.0, 700.0].map(shown), [(173, true), (22, true), (10, true), (10, false)]);
}

#[test]
fn layouts_never_overlap() {
    let mut frames = 0;
    for seed in seeds(1500) {
        let program = Program::new(seed, Shape { predicates: 4, clauses: 12, rich: true, careless: 4 });
        let mut options = options(Procedure::ALL[seed as usize % Procedure::ALL.len()], Rule::Leftmost);
        (options.limits.max_nodes, options.limits.max_depth) = (150, 10);
        let (trace, mut folding) =
            (sltnf::trace(Input::new(program.to_string()), &options), Folding::default());
        if seed % 3 == 0 {
            (folding.folded, folding.length) = (vec![2, 7, 9, 30, 1000], Some(seed as usize % 20));
        }
        (folding.columns, folding.has_even_type) =
            ((seed % 5 < 2).then_some(seed as usize % 30), seed % 4 == 0);
        for tree in &trace.iterations {
            let mut figure = Figure::new(&trace, tree.number as usize, &folding).unwrap();
            if seed % 2 == 0 {
                figure.wrap(((seed % 1300) as f64, (seed % 700) as f64));
            }
            assert_eq!(
                figure.nodes.iter().map(|node| 1 + node.hidden as usize).sum::<usize>(),
                tree.nodes.len()
            );
            assert!(std::panic::catch_unwind(|| check_layout(&figure)).is_ok(), "seed {seed}\n{program}");
            frames += figure.nodes.iter().filter(|node| node.frame.is_some()).count();
        }
    }
    assert!(frames > 1000);
}

#[test]
fn the_first_figure_has_its_parts() {
    let svg = draw::svg(&trace(&case("paper.pl"), Procedure::Sltnf), 0).unwrap();
    let count = |attribute: &str| svg.matches(attribute).count();
    assert_eq!([count("data-node="), count(r#"data-edge="negative""#)], [14, 2]);
    assert_eq!([count(r#"data-leaf="loop""#), count(r#"data-leaf="undefined""#)], [2, 1]);
    assert!(!svg.contains("var("));
}

#[test]
fn a_forest_has_a_card_for_each_tree_and_wraps_to_the_view() {
    let trace = trace(&case("small-game.pl"), Procedure::Slg);
    let mut figure = Figure::new(&trace, 0, &Folding::default()).unwrap();
    let svg = figure.svg();
    assert_eq!(
        [r#"class="frame""#, r#"data-detail="completed""#].map(|part| svg.matches(part).count()),
        [7, 7]
    );
    let rows = |figure: &Figure| {
        figure.nodes.iter().filter(|node| node.frame.is_some_and(|card| card.x < 20.0)).count()
    };
    figure.wrap((9000.0, 400.0));
    assert_eq!(rows(&figure), 1);
    figure.wrap((300.0, 400.0));
    assert_eq!(rows(&figure), 7);
}

#[test]
fn a_detail_is_drawn_with_its_own_mark() {
    let svg = draw::svg(&trace(":- table p/1. p(a). p(a). ?- p(X).", Procedure::Live), 0).unwrap();
    assert!(svg.contains(r#"data-node="2" data-leaf="failure" data-detail="repeat""#));
    assert!(svg.contains(">repeat<") && !svg.contains(">failure<"));
}

/// Under `slg` the text is in heads, delayed literals and labels too.
fn hostile(method: Procedure) -> Trace {
    let name = r#"'</text><script>&"\\N $x_1% \\input{a}#\x01\'"#;
    trace(&format!(r"{name}(é) :- \+ {name}(é). ?- {name}(X)."), method)
}

#[test]
fn text_stays_text() {
    Procedure::ALL.iter().for_each(|&method| check_escaping(&hostile(method)));
}

fn check_escaping(trace: &Trace) {
    let [svg, dot, tikz] = [draw::svg, draw::dot, draw::tikz].map(|format| format(trace, 0).unwrap());
    for markup in [&svg, &dot] {
        assert!(
            markup.contains("&lt;/text&gt;&lt;script&gt;&amp;&quot;")
                && !markup.contains("<script")
                && !markup.contains('\x01')
        );
    }
    assert!(dot.contains(r"\\\\N"));
    assert!(!tikz.contains(r"\input") && !tikz.contains(['%', '#', '&']) && tikz.is_ascii());
    let printed = sltnf::paper::Handout::new("<script>", "<script>").with_trace(trace).html();
    assert!(printed.contains("&lt;/text&gt;&lt;script&gt;") && !printed.contains("<script"));
}

#[test]
fn polish_needs_no_other_engine_and_cyrillic_is_warned_of() {
    let figure = |name: &str| {
        Figure::new(&trace(&format!("{name}. ?- {name}."), Procedure::Sltnf), 0, &Folding::default()).unwrap()
    };
    let (polish, cyrillic) = (figure("zażółć_gęślą_jaźń"), figure("дом"));
    assert!(polish.tex_warning().is_none() && polish.tikz().contains(r"\k{e}"));
    assert!(
        cyrillic.tex_warning().unwrap().contains('д')
            && cyrillic.tikz().starts_with("% !TeX program = lualatex")
    );
}

#[test]
fn a_slide_wraps_its_goals_and_warns_of_small_text() {
    let wide = trace(&format!("p(X) :- q({}X). ?- p(1) ; p(2).", "argument,".repeat(12)), Procedure::Sltnf);
    let (plain, slide) =
        (Figure::new(&wide, 0, &Folding::default()).unwrap(), Figure::for_slide(&wide, 0).unwrap());
    assert!(plain.beamer_warning().unwrap().contains("shrinks to") && slide.beamer_warning().is_none());
}

#[test]
fn a_build_up_only_adds_to_its_figure() {
    for &method in Procedure::ALL {
        let mut options = options(method, Rule::Leftmost);
        options.limits.max_nodes = 40;
        let trace = sltnf::trace(Input::new(case("paper.pl")), &options);
        let mut figure = Figure::new(&trace, 0, &Folding::default()).unwrap();
        let (whole, mut counts) = (figure.tikz(), Vec::new());
        for step in 0..=figure.last_step() {
            figure.set_step(step);
            let partial = sltnf::practice::trace_at(&trace, 0, step).unwrap();
            assert!(figure.tikz().lines().all(|line| whole.contains(line)));
            counts.push(figure.svg().matches("data-node=").count());
            assert_eq!(counts.last(), Some(&partial.iterations[0].nodes.len()), "{method}, step {step}");
        }
        assert!(counts.is_sorted() && counts[0] == 1 && figure.tikz() == whole, "{method}");
    }
}

#[test]
#[ignore = "needs pdflatex, lualatex, xelatex, pdftotext and Graphviz"]
fn the_typesetters_accept_the_figures() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let run = |[program, flag, file]: [&str; 3]| {
        let output =
            std::process::Command::new(program).args([flag, file]).current_dir(folder).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        // TeX reports there when it first makes a font.
        let is_quiet =
            output.stderr.is_empty() || String::from_utf8_lossy(&output.stderr).contains("mktexpk");
        assert!(output.status.success() && is_quiet, "{program}: {printed}");
        printed
    };
    for trace in [
        hostile(Procedure::Sltnf),
        hostile(Procedure::Slg),
        trace(
            r#"p :- write('}<&"\\$%\n'), catch(throw(up),_,true), !. p. q :- q. ?- p, q."#,
            Procedure::Prolog,
        ),
        trace(&crate::constraints::trees::examples()[1], Procedure::Prolog),
        trace(&crate::constraints::trees::examples()[7], Procedure::Prolog),
        trace(&case("small-game.pl"), Procedure::Slg),
        trace(&case("paper.pl"), Procedure::Live),
        trace(r"s :- \+ s, \+ t. t :- fail. ?- s.", Procedure::Sls),
        trace("?- between(1,400,X), X = 'α中'.", Procedure::Sltnf),
    ] {
        let mut figure = Figure::new(&trace, 0, &Folding::default()).unwrap();
        for step in [u32::MAX, 3] {
            figure.set_step(step);
            let text = if step == 3 { figure.beamer() } else { figure.tikz() };
            std::fs::write(folder.join("tree.tex"), text).unwrap();
            std::fs::write(folder.join("tree.dot"), figure.dot()).unwrap();
            run(["pdflatex", "-halt-on-error", "tree.tex"]);
            run(["dot", "-Tsvg", "tree.dot"]);
        }
    }
    for picture in crate::illustrations::hostile() {
        let last = Illustration::new(&picture, u32::MAX).unwrap();
        for text in [last.tikz(), Illustration::beamer(&picture).0] {
            std::fs::write(folder.join("tree.tex"), text).unwrap();
            run(["pdflatex", "-halt-on-error", "tree.tex"]);
        }
        std::fs::write(folder.join("tree.dot"), last.dot()).unwrap();
        run(["dot", "-Tsvg", "tree.dot"]);
    }
    let small = Figure::for_slide(&trace("p. ?- p.", Procedure::Sltnf), 0).unwrap();
    std::fs::write(folder.join("tree.tex"), small.beamer()).unwrap();
    run(["pdflatex", "-halt-on-error", "tree.tex"]);
    run(["pdftotext", "-bbox", "tree.pdf"]);
    let words = std::fs::read_to_string(folder.join("tree.html")).unwrap();
    let left: f64 = words.split("xMin=\"").nth(1).unwrap().split('"').next().unwrap().parse().unwrap();
    assert!((200.0..230.0).contains(&left), "the root is at {left} pt, on a slide of 453 pt");
    let letters = trace("дом('zażółć'). ?- дом(X).", Procedure::Sltnf);
    std::fs::write(folder.join("tree.tex"), draw::tikz(&letters, 0).unwrap()).unwrap();
    assert!(run(["pdflatex", "-halt-on-error", "tree.tex"]).contains("The font lacks U+0434"));
    for engine in ["lualatex", "xelatex"] {
        run([engine, "-halt-on-error", "tree.tex"]);
        assert!(run(["pdftotext", "tree.pdf", "-"]).contains("дом"), "{engine}");
    }
}

#[test]
fn a_window_holds_only_what_is_in_view_and_built() {
    let trace = sltnf::trace(Input::new("?- between(1,5000,X)."), &Options::default());
    let figure = Figure::new(&trace, 0, &Folding::default()).unwrap();
    let mut window = Window::whole(&figure);
    window.area = Rect { x: figure.nodes[0].bounds.x, y: 0.0, width: 1000.0, height: 500.0 };
    let elements = figure.svg_elements(&window, &|_| "");
    assert!((5..20).contains(&elements.matches("data-node=").count()));
    assert!(elements.matches("data-edge=").count() <= 100);
    window.step = 0;
    assert_eq!(figure.in_view(&window).count(), 1);
}

#[test]
fn only_branches_that_fail_throughout_are_folded() {
    let trace = trace(r"p :- q. p :- \+ q. p :- \+ r. q :- s. s :- fail. r.  ?- p.", Procedure::Sltnf);
    let nodes = &trace.iterations[0].nodes;
    let folded: Vec<&str> =
        Folding::failed_branches(nodes).iter().map(|&id| &*nodes[id as usize].goal).collect();
    assert_eq!(folded, ["q", "q", "¬r"]);
}

#[test]
fn a_leaf_mark_waits_for_its_subsidiary_tree() {
    let trace = trace(r"q. ?- \+ q.", Procedure::Sltnf);
    assert_eq!(trace.iterations[0].nodes[1].edge, Some(Edge::Negative));
    let figure = Figure::new(&trace, 0, &Folding::default()).unwrap();
    let mut window = Window::whole(&figure);
    let marked = [1, 2].map(|step| {
        window.step = step;
        figure.svg_elements(&window, &|_| "").contains(r#"data-leaf="failure""#)
    });
    assert_eq!(marked, [false, true]);
}
