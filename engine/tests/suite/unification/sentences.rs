//! The words of the pictures, of Why? and of Practice. `UPDATE_EXPECT=1 cargo test` rewrites the snapshots.

use std::fmt::Write;

use expect_test::expect_file;
use sltnf::document::{Motif, Picture, PictureKind};
use sltnf::practice::Practice;
use sltnf::{Evaluation, Input, Options, Procedure, Rule};

use super::{picture, unify};
use crate::support::options;

const LENGTH: &str = r":- dynamic seen/1.  seen(a).  same(X,X).
len([],0).  len([H,T],N) :- len(T,M), N is M+1, H \= M.
size(a,1).  size(b,2).  size(c,f(3)).  size(d,4).
";

fn write(shown: &Picture, out: &mut String) {
    writeln!(out, "== {}", shown.title).unwrap();
    shown.steps.iter().for_each(|step| writeln!(out, "{}", step.sentence).unwrap());
    for row in shown.scenes.last().into_iter().flat_map(|scene| &scene.grids).flat_map(|grid| &grid.rows) {
        let opens =
            row.cells[0].opens.as_ref().map_or(String::new(), |motif| format!(" -> {}", motif.subject));
        writeln!(out, "  | {} | {} | {}{opens}", row.cells[0].text, row.cells[1].text, row.cells[1].tone)
            .unwrap();
    }
    shown
        .offers
        .iter()
        .for_each(|offer| writeln!(out, "  [{}] {}", offer.label, offer.motif.subject).unwrap());
    shown.diagnostics.iter().for_each(|found| writeln!(out, "  {}: {}", found.code, found.message).unwrap());
}

#[test]
fn pictures() {
    let mut out = String::new();
    for (query, kind, subject) in [
        ("f(X,b,X) = f(a,Y,Y)", PictureKind::Unify, ""),
        ("true", PictureKind::Unify, "[X,a|T] = [g(Y),a,_]"),
        ("true", PictureKind::Unify, "f(X) = X"),
        ("true", PictureKind::Unify, "a = a"),
        ("true", PictureKind::Unify, "f(X = "),
        ("len([a,b,c],N), N > 1", PictureKind::Unify, ""),
        ("true", PictureKind::Heads, "len([T₁|T],N)"),
        ("true", PictureKind::Heads, "same(X,f(X))"),
        ("true", PictureKind::Heads, "seen(b)"),
        ("true", PictureKind::Heads, "len([])"),
        ("true", PictureKind::Heads, "len([1,2,…"),
        ("true", PictureKind::Heads, "¬same(a,b)"),
        ("true", PictureKind::Heads, "N is 1+1"),
        ("true", PictureKind::Heads, "2 = 1+1"),
        ("true", PictureKind::Heads, "X = 1"),
        ("true", PictureKind::Heads, "X"),
        ("len([a,[]],N)", PictureKind::Edge, "0:1"),
        ("len([a,[]],N)", PictureKind::Edge, "0:0"),
        ("len([a,[]],N)", PictureKind::Edge, "0:3"),
        ("len([a,[]],N)", PictureKind::Edge, "0:4"),
        ("len([a,[]],N)", PictureKind::Edge, "3:99"),
        ("len([a,[]],N)", PictureKind::Edge, "first"),
        (r"\+ same(a,b)", PictureKind::Edge, "0:1"),
    ] {
        write(&picture(&format!("{LENGTH}?- {query}."), kind, subject), &mut out);
    }
    write(&picture("", PictureKind::Unify, ""), &mut out);
    let input = Input::new("p(X) :- p(X).  p(f(_)).  ?- p(Y).");
    let motif = Motif::new(PictureKind::Edge, "1:1");
    write(&sltnf::picture(input, &options(Procedure::Sltnf, Rule::Leftmost), &motif), &mut out);
    for [left, right] in [
        ["f(a)", "f(a,b)"],
        ["s(X)", "0"],
        ["1", "1.0"],
        ["p([a,b,f(c)])", "p([_,_,f(d)])"],
        ["[a,b|c]", "[a,b]"],
        ["p(T,[a|T])", "p([b],[a])"],
        ["p(X,X)", "p(a,g(b))"],
        ["f(g(h(i(a))))", "f(g(h(i(b))))"],
        ["p(X,a)", "p(f(X),b)"],
        ["p(X,Y)", "p(f(Y),g(X))"],
    ] {
        writeln!(out, "{left} = {right}: {}", unify(left, right).reason.unwrap()).unwrap();
    }
    expect_file!["pictures.txt"].assert_eq(&out);
}

#[test]
fn why() {
    let (program, mut out) =
        (format!("{LENGTH}twin(X) :- X = a-b, X = Y-Y.  near(X,X).  near(_,_) :- fail."), String::new());
    for query in [
        "f(X,b,X) = f(a,Y,Y)",
        "X = f(X)",
        "same(X,f(X))",
        "near(X,f(X))",
        "len([a,b,c],N)",
        "size(c,f(4))",
        "twin(_)",
        "seen(b)",
    ] {
        for evaluation in [Evaluation::WellFounded, Evaluation::Prolog] {
            let mut options = Options::default();
            options.evaluation = evaluation;
            let explanation = sltnf::explain(Input::new(&program).with_query(query), &options);
            writeln!(out, "{evaluation}: {}", explanation.claims[0].text).unwrap();
        }
    }
    expect_file!["why.txt"].assert_eq(&out);
}

#[test]
fn practice() {
    let input = Input::new("p([H|T],f(T),_).  ?- p(T,Y,a).");
    let mut practice = Practice::new(input, &Options::default()).unwrap().with_unifiers();
    let index = practice.find("0:unifier:n1").unwrap();
    let question = practice.question(index).unwrap();
    let mut out = format!("{}\n{}\n", question.prompt, question.solution.unwrap());
    for typed in [
        "T = [H|T1], Y = f(T_1), _1 = a",
        "{T/[A|B], Y/f(B), H/A, T₁/B}",
        "T = [H|T1]",
        "",
        "T = [H|T], Y = f(T), T1 = T",
        "T = [H], Y = f([]), T1 = []",
        "T = [H|H], Y = f(H), T1 = H",
        "T = [H|T1], Y = f(T1), _1 = b",
        "T = [H|T1], Y = f(T1), Z = a",
        "T = [H|T1], T = a",
        "[H|T1] = T",
        "T = [H|",
    ] {
        let judgement = practice.judge(index, typed).unwrap();
        writeln!(out, "{typed}\n  {} {}", judgement.is_right, judgement.reason).unwrap();
    }
    expect_file!["practice.txt"].assert_eq(&out);
}
