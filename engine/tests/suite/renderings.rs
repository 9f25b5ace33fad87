//! Terms as trees, and answers as trees, boards and tables.

use sltnf::document::{Grid, GridStyle, Picture, PictureKind, Stopped};

use crate::illustrations::{picture, trees};
use crate::support::on_small_stack;

fn render(program: &str, subject: &str) -> Picture {
    picture(program, PictureKind::Render, subject)
}

fn cells(grid: &Grid) -> String {
    let row =
        |row: &sltnf::document::Row| row.cells.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join("|");
    grid.rows.iter().map(row).collect::<Vec<_>>().join(" / ")
}

fn grids(picture: &Picture) -> Vec<(GridStyle, String)> {
    picture.scenes[0].grids.iter().map(|grid| (grid.style, cells(grid))).collect()
}

fn ending(picture: &Picture) -> &str {
    &picture.steps.last().unwrap().sentence
}

#[test]
fn a_term_is_drawn_with_the_operators_of_the_program() {
    let drawn = picture(":- op(200, xfy, ^^).", PictureKind::Draw, "1+X*a^^[b]");
    assert_eq!(trees(&drawn), "+{1 *{X ^^{a [ | ]{b []}}}}");
    assert_eq!(
        drawn.steps[2].sentence,
        "`X*a^^[b]` is a compound term. Its name is `*`, and it has 2 arguments: `X` and `a^^[b]`."
    );
    assert!(ending(&drawn).ends_with("Without operators it is written `+(1,*(X,^^(a,[b])))`."));
}

#[test]
fn a_text_that_is_no_term_gets_its_place_and_a_hint() {
    for (text, code, column) in
        [("f(a", "unmatched-bracket", 2), ("", "no-term", 1), ("a. b", "several-terms", 3)]
    {
        let drawn = picture("", PictureKind::Draw, text);
        let found = &drawn.diagnostics[0];
        assert_eq!((drawn.stopped, &*found.code, found.column), (Some(Stopped::Error), code, column));
        assert!(drawn.steps.is_empty() && !found.hints.is_empty());
    }
    assert_eq!(render("?- true.", "pie").diagnostics[0].code, "bad-subject");
    assert_eq!(render("p.", "").diagnostics[0].code, "no-query");
}

#[test]
fn two_parses_stand_side_by_side() {
    let grammar = "e(n) --> [n]. e(A+B) --> e(A), [+], e(B). ?- phrase(e(T), [n,+,n,+,n]).";
    let drawn = render(grammar, "");
    let mut parses: Vec<String> = trees(&drawn).replace("} +", "}\n+").lines().map(Into::into).collect();
    parses.sort();
    assert_eq!(parses, ["+{+{n n} n}", "+{n +{n n}}"]);
    assert_eq!(drawn.scenes[0].vertices[5].label, "Answer 2: T");
}

#[test]
fn the_renderers_take_the_values_that_they_take_in_swish() {
    let board = render(":- use_rendering(chess). ?- Q = [2,4,1,3], N = [5].", "");
    let queens = (GridStyle::Chess, "|♛|| / |||♛ / ♛||| / ||♛|".into());
    assert_eq!(grids(&board), [queens, (GridStyle::Table, "1|[5]".into())]);

    let table =
        render(":- use_rendering(table, [header(h('Who', pet))]). ?- L = [h(ann,dog), h(bob,cat)].", "");
    assert_eq!(grids(&table), [(GridStyle::Table, "ann|dog / bob|cat".into())]);
    assert_eq!(table.scenes[0].grids[0].header, ["Who", "pet"]);
    assert_eq!(grids(&render("?- L = [a-1, b-2].", "")), [(GridStyle::Matrix, "a|1 / b|2".into())]);

    let sudoku = render(":- use_rendering(sudoku). ?- length(L, 81), L = [5|_].", "");
    assert!(
        matches!(&grids(&sudoku)[..], [(GridStyle::Sudoku, cells)] if cells.starts_with("5|||||||| / ||"))
    );

    let terms = render(":- use_rendering(svgtree, [list(false)]). ?- T = f([a]), L = [b].", "");
    assert_eq!(
        (trees(&terms), grids(&terms)),
        ("f{[ , ]{a}}".into(), vec![(GridStyle::Table, "1|[b]".into())])
    );
}

#[test]
fn without_a_directive_the_values_choose() {
    assert_eq!(
        grids(&render("?- M = [[1,2,3],[4,5,6]].", "")),
        [(GridStyle::Matrix, "1|2|3 / 4|5|6".into())]
    );
    assert_eq!(trees(&render("?- M = [[1,2],[3]].", "")), "[ , ]{[ , ]{1 2} [ , ]{3}}");
    let numbers = render("?- L = [2,1].", "");
    assert!(grids(&numbers).is_empty() && numbers.offers.iter().any(|offer| offer.motif.subject == "chess"));
    let game = render(r"w(a). w(b) :- \+ w(b). ?- w(X).", "");
    assert_eq!(grids(&game), [(GridStyle::Table, "1|a|true / 2|b|undefined".into())]);
}

#[test]
fn what_is_not_drawn_is_said() {
    let unknown = render(":- use_rendering(graphviz). :- use_rendering(chess, [size(3)]). ?- X = f(a).", "");
    assert!(ending(&unknown).ends_with("does not support `graphviz` and `size(3)`."), "{}", ending(&unknown));
    assert!(ending(&render("?- X = a.", "chess")).contains("No value is a list of N numbers"));
    assert!(ending(&render("?- fail.", "")).starts_with("The query has no answer"));
    assert!(ending(&render("p(1). p(1). ?- p(X), write(X).", "")).contains("Prolog repeats is counted once"));
    let mut options = sltnf::Options::default();
    options.limits.max_steps = 640_000;
    let input = sltnf::Input::new("p(a). p(_) :- between(1,inf,X), X < 0. ?- p(X).");
    let early = sltnf::picture(input, &options, &sltnf::document::Motif::new(PictureKind::Render, ""));
    assert!(grids(&early)[0].1 == "1|a" && early.diagnostics[0].message.contains("80,000"), "{early:?}");
    let stopped = render("?- member(X, [f(1),f(a)]), X = f(N), N > 0.", "");
    assert_eq!((trees(&stopped), stopped.stopped), ("f{1}".into(), Some(Stopped::Error)));
}

#[test]
fn endless_answers_and_huge_terms_are_cut_short() {
    on_small_stack(|| {
        let naturals = "nat(0). nat(s(N)) :- nat(N). ?- nat(X).";
        let (drawn, listed) = (render(naturals, ""), render("?- between(1,inf,X).", ""));
        assert!(ending(&drawn).starts_with("These are the first 12 answers") && drawn.stopped.is_none());
        assert_eq!(listed.scenes[0].grids[0].rows.len(), 200);
        let undefined = render(r"u :- \+ u. p(f(X)) :- between(1,40,X), u. ?- p(T).", "");
        assert_eq!(undefined.scenes[0].vertices.len(), 24);
        let doubled = "d(0,a). d(N,f(T,T)) :- N > 0, M is N-1, d(M,T). ?- d(15,T).";
        for program in [doubled, "?- numlist(1,50000,L).", "?- functor(T,f,50000)."] {
            assert!((1..=1000).contains(&render(program, "").scenes[0].vertices.len()), "{program}");
        }
    });
}
