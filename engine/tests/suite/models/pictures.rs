//! The pictures of models: their sentences and tables, and that every press leads somewhere.

use std::fmt::Write;

use expect_test::expect_file;
use sltnf::document::{Entry, Motif, Picture, PictureKind, Stopped};
use sltnf::{Input, Options};

use super::definitions::{PROPOSITIONAL, WITH_VARIABLES};
use super::example;
use super::programs::Program;
use crate::support::seeds;

/// A picture under the limits of the page.
fn picture(program: &str, kind: PictureKind, subject: &str) -> Picture {
    let mut options = Options::default();
    (options.limits.max_steps, options.limits.max_memory, options.limits.max_claims) = (20_000_000, 32, 2500);
    sltnf::picture(Input::new(program), &options, &Motif::new(kind, subject))
}

/// The cells of the last scene.
fn cells(picture: &Picture) -> impl Iterator<Item = &Entry> {
    picture
        .scenes
        .last()
        .into_iter()
        .flat_map(|scene| &scene.grids)
        .flat_map(|grid| &grid.rows)
        .flat_map(|row| &row.cells)
}

fn write(picture: &Picture, out: &mut String) -> std::fmt::Result {
    writeln!(out, "{}", picture.title)?;
    for (number, step) in picture.steps.iter().enumerate() {
        let clause =
            step.clause.as_ref().map_or_else(String::new, |place| format!(" [column {}]", place.column));
        writeln!(out, "{number}. {}{clause}", step.sentence)?;
    }
    for grid in picture.scenes.last().into_iter().flat_map(|scene| &scene.grids) {
        writeln!(out, "  {}", format!("{} ({})", grid.caption, grid.header.join(" | ")).trim())?;
        for row in &grid.rows {
            let texts: Vec<&str> = row.cells.iter().map(|cell| &*cell.text).collect();
            writeln!(out, "    {}: {}", row.step, texts.join(" | ").trim_end())?;
        }
    }
    picture.offers.iter().try_for_each(|offer| {
        writeln!(out, "  > {}: {} `{}`", offer.label, offer.motif.kind, offer.motif.subject)
    })?;
    picture.diagnostics.iter().try_for_each(|found| writeln!(out, "  ! {}: {}", found.code, found.message))
}

#[test]
fn the_sentences_and_tables() {
    use PictureKind::{Guess, Rounds, Stable, Stage};
    let closure =
        "path(X,Y) :- edge(X,Y). path(X,Y) :- edge(X,Z), path(Z,Y). edge(a,b). edge(b,c). edge(c,d).";
    let stratified = format!(r"{closure} last(X) :- edge(_,X), \+ path(X,_). none :- \+ last(d).");
    let game = r"win(X) :- move(X,Y), \+ win(Y). move(a,b). move(b,a). move(b,c). move(c,d).";
    let choice = r"p :- \+ q. q :- \+ p. r :- p. r :- q.";
    let (constrained, excluded) = (format!("{choice} :- q, r."), format!("{choice} :- r."));
    let mut out = String::new();
    for (program, kind, subject) in [
        (closure, Rounds, ""),
        (closure, Rounds, "2"),
        (closure, Rounds, "none"),
        (closure, Stage, "2"),
        (&stratified, Rounds, ""),
        ("", Rounds, ""),
        ("app([],L,L). app([H|T],L,[H|R]) :- app(T,L,R).", Rounds, "3"),
        (r"even(0). even(s(X)) :- \+ even(X).", Rounds, ""),
        ("n(f(1)). big(X) :- n(_), X > 1.", Rounds, ""),
        (game, Rounds, ""),
        (game, Stage, "0"),
        (game, Stage, "2"),
        (game, Stage, "98"),
        (choice, Stable, ""),
        (choice, Stable, "1"),
        (closure, Stable, ""),
        (&constrained, Stable, ""),
        (&excluded, Stable, ""),
        (r"p :- \+ p. q.", Stable, ""),
        ("p. q. :- p, q.", Stable, ""),
        (choice, Guess, "{p, r}"),
        (choice, Guess, ""),
        (choice, Guess, "p, q"),
        (choice, Guess, "s"),
        (&constrained, Guess, "q, r"),
        ("p :- q. q :- p. r :- r.", Guess, "p, q"),
        (game, Guess, "win(a), win(c), win(d)"),
    ] {
        writeln!(out, "=== {kind} `{subject}` of: {program}").unwrap();
        write(&picture(program, kind, subject), &mut out).unwrap();
        out.push('\n');
    }
    expect_file!["pictures.txt"].assert_eq(&out);
}

#[test]
fn the_models_of_eight_queens_show_only_their_queens() {
    let all = picture(&example("queens"), PictureKind::Stable, "92");
    assert!(all.steps[1].sentence.starts_with("There are 92 stable models. "), "{}", all.steps[1].sentence);
    let list = all.scenes[1].grids.last().unwrap();
    assert_eq!((list.rows.len(), all.stopped), (92, None));
    assert!(
        list.rows.iter().all(
            |row| row.cells[1].text.matches("queen").count() == 8 && !row.cells[1].text.contains("empty")
        )
    );
    let first = picture(
        &example("queens"),
        PictureKind::Guess,
        &list.rows[0].cells[2].opens.as_ref().unwrap().subject,
    );
    assert!(first.steps.last().unwrap().sentence.starts_with("The guess is a stable model"));
}

#[test]
fn an_offer_completes_a_guess_that_has_only_the_queens() {
    let queens = (1..).zip([1, 5, 8, 6, 3, 7, 2, 4]).map(|(row, column)| format!("queen({row},{column})"));
    let typed = picture(&example("queens"), PictureKind::Guess, &queens.collect::<Vec<_>>().join(", "));
    let offer = typed.offers.iter().find(|offer| offer.label.starts_with("Add the atoms")).unwrap();
    let completed = picture(&example("queens"), PictureKind::Guess, &offer.motif.subject);
    let verdicts = [typed, completed]
        .map(|shown| shown.steps.last().unwrap().sentence.starts_with("The guess is a stable"));
    assert_eq!(verdicts, [false, true]);
}

#[test]
fn a_large_model_stays_within_the_cells_of_a_picture() {
    let chain: String = (0..60).map(|at| format!("e({at},{}). ", at + 1)).collect();
    let closure = format!("p(X,Y) :- e(X,Y). p(X,Y) :- e(X,Z), p(Z,Y). {chain}");
    let choices = r"p(X) :- between(1,400,X), \+ q(X). q(X) :- between(1,400,X), \+ p(X).";
    for program in [&closure, choices, "n(0). n(Y) :- n(X), X < 2000, Y is X+1."] {
        for (kind, subject) in [("rounds", "99999999999"), ("stage", "1"), ("stable", "5000"), ("guess", "")]
        {
            let picture = picture(program, PictureKind::from_name(kind).unwrap(), subject);
            assert!(
                (1..=2600).contains(&cells(&picture).count()) && picture.stopped != Some(Stopped::Error),
                "{kind}: {program}"
            );
        }
    }
    let trees = picture("t(a). t(f(X,Y)) :- t(X), t(Y).", PictureKind::Rounds, "");
    assert_eq!((trees.stopped, trees.steps.len()), (None, 7));
}

#[test]
fn every_press_opens_a_picture_and_every_listed_model_passes_its_test() {
    let mut passed = 0;
    for seed in seeds(150) {
        let program = Program::new(seed, if seed % 2 == 0 { PROPOSITIONAL } else { WITH_VARIABLES }).text();
        for kind in [PictureKind::Rounds, PictureKind::Stable, PictureKind::Guess] {
            let shown = picture(&program, kind, "");
            for grid in shown.scenes.iter().flat_map(|scene| &scene.grids) {
                let width = grid.rows[0].cells.len();
                assert!([0, width].contains(&grid.header.len()), "{program}");
                assert!(
                    grid.rows.iter().all(|row| row.cells.len() == width && row.step <= shown.last_step()),
                    "{program}"
                );
            }
            let presses = cells(&shown)
                .filter_map(|cell| cell.opens.as_ref())
                .map(|motif| (motif, kind == PictureKind::Stable));
            for (motif, is_model) in
                presses.take(4).chain(shown.offers.iter().map(|offer| (&offer.motif, false)))
            {
                let opened = picture(&program, motif.kind, &motif.subject);
                assert_eq!(opened.stopped, None, "{program}{motif:?}");
                let is_stable =
                    opened.steps.last().unwrap().sentence.starts_with("The guess is a stable model");
                assert!(is_stable || !is_model, "{program}{motif:?}");
                passed += usize::from(is_model);
            }
        }
    }
    assert!(passed > 100);
}
