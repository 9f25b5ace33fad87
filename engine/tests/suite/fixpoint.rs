//! The alternating fixpoint, stage by stage.

use std::collections::HashSet;

use sltnf::document::{Fixpoint, Stopped, Truth};
use sltnf::{Input, Limits, Options};

use crate::random::{Atom, Program, Shape, stages};
use crate::support::{case, on_small_stack, seeds};

fn fixpoint(program: &str) -> Fixpoint {
    limited(program, |_| ())
}

fn limited(program: &str, lower: impl Fn(&mut Limits)) -> Fixpoint {
    let mut options = Options::default();
    lower(&mut options.limits);
    sltnf::fixpoint(Input::new(program), &options)
}

#[track_caller]
fn check(program: &str, true_atoms: &str, undefined_atoms: &str) {
    let model = fixpoint(program);
    assert_eq!(
        (model.stopped, model.true_atoms.join(" "), model.undefined_atoms.join(" ")),
        (None, true_atoms.into(), undefined_atoms.into())
    );
}

#[test]
fn each_stage_agrees_with_the_oracle() {
    let mut longest = 0;
    for seed in seeds(2000) {
        let program =
            Program::new(seed, Shape { predicates: 6, clauses: 14, rich: seed % 2 == 0, careless: 10 });
        // The oracle's universe, whatever constants the program has.
        let model = fixpoint(&format!("{program} :- dynamic u/4. k :- u(a,b,c,z)."));
        let atoms =
            |texts: &[String]| HashSet::from_iter(texts.iter().map(|text| Atom::read(text, &mut Vec::new())));
        let expected = stages(&program);
        assert_eq!(
            Vec::from_iter(model.stages.iter().map(|stage| atoms(stage))),
            expected,
            "seed {seed}\n{program}"
        );
        let [one, other] = [1, 2].map(|back| &expected[expected.len() - back]);
        assert_eq!([atoms(&model.true_atoms), atoms(&model.undefined_atoms)], [one & other, one ^ other]);
        for row in &model.rows {
            for (stage, cell) in model.stages.iter().zip(&row.cells) {
                assert_eq!(cell.holds, stage.contains(&row.atom), "seed {seed}");
                assert!(
                    cell.instances.iter().all(|instance| instance.blocked.is_none() == cell.holds),
                    "seed {seed}"
                );
                assert!(!cell.holds || cell.instances[0].text.starts_with(&row.atom), "seed {seed}");
            }
        }
        longest = longest.max(expected.len());
    }
    assert!(longest >= 6);
}

/// A cell as its instances read.
fn cell(model: &Fixpoint, atom: &str, stage: usize) -> Vec<String> {
    let instances = &model.rows.iter().find(|row| row.atom == atom).unwrap().cells[stage].instances;
    instances
        .iter()
        .map(|one| format!("{}: {}", one.text, one.blocked.as_deref().unwrap_or("holds")))
        .collect()
}

#[test]
fn a_cell_gives_the_instance_that_holds_or_what_blocks_each() {
    let game = fixpoint(&case("small-game.pl"));
    assert_eq!(cell(&game, "w(b)", 3), ["w(b) ← m(b,a), ¬w(a): holds"]);
    assert_eq!(
        cell(&game, "w(b)", 4),
        ["w(b) ← m(b,a), ¬w(a): w(a) is in stage 3", "w(b) ← m(b,c), ¬w(c): w(c) is in stage 3"]
    );
    assert_eq!(cell(&game, "w(f)", 1), ["w(f) ← m(f,Y), ¬w(Y): no atom that matches m(f,Y) is in any stage"]);
    assert_eq!(
        Vec::from_iter(game.rows[..3].iter().map(|row| row.truth.unwrap())),
        [Truth::True, Truth::False, Truth::True]
    );
    assert_eq!(game.rows.iter().position(|row| row.fact), Some(6));

    let unfounded = fixpoint(r"p :- q. q :- p. r :- s. s :- \+ t. t. v :- \+ e(_). e(a).");
    assert_eq!(cell(&unfounded, "p", 1), ["p ← q: q is in no stage"]);
    assert_eq!(cell(&unfounded, "r", 2), ["r ← s: s is not in this stage"]);
    assert_eq!(cell(&unfounded, "v", 2), ["v ← ¬e(_): e(_) holds in stage 1"]);
}

#[test]
fn control_constructs_and_built_ins_are_read_on_ground_instances() {
    check("p(X).", "p(a)", "");
    check("p(X) :- (X = a -> true ; fail). q(b).", "p(a) q(b)", "");
    check("n(1). n(2). n(x). big(X) :- X > 1.", "big(2) n(1) n(2) n(x)", "");
    check("n(1). n(2). s(X,Y) :- n(X), (X < 2 -> Y = low ; Y = high).", "s(1,low) s(2,high) n(1) n(2)", "");
    check(r"p :- \+ undefined. q :- \+ a = a. r :- \+ (s, \+ t). s. t.", "r s t", "p");
    assert_eq!(fixpoint(r"q :- \+ a = a.").stages, vec![Vec::<String>::new(); 3]);
}

#[test]
fn what_has_no_finite_model_is_refused_at_its_place() {
    for (program, code) in [
        ("p.\nn(s(X)) :- n(X).", "not-function-free"),
        ("p.\nq :- p, nl.", "unsupported"),
        ("p.\nq(", "syntax"),
    ] {
        let model = fixpoint(program);
        let error = model.diagnostics.last().unwrap();
        assert_eq!(
            (model.stopped, error.line, model.stages.len()),
            (Some(Stopped::Error), 2, 0),
            "{program}"
        );
        assert!(code == "syntax" || error.code == code, "{program}");
    }
}

#[test]
fn a_limit_keeps_the_stages_so_far_and_calls_nothing_undefined() {
    let chain: String = (0..300).map(|at| format!("m({at},{}). ", at + 1)).collect();
    let game = format!(r"w(X) :- m(X,Y), \+ w(Y). {chain}");
    let (whole, cut) = (fixpoint(&game), limited(&game, |limits| limits.max_steps = 60_000));
    assert_eq!(
        (whole.stopped, cut.stopped, &*cut.diagnostics[0].code),
        (None, Some(Stopped::Limit), "limit-steps")
    );
    assert!(cut.stages.len() > 2 && whole.stages.starts_with(&cut.stages) && cut.undefined_atoms.is_empty());
    assert!(cut.true_atoms.iter().all(|atom| whole.true_atoms.contains(atom)));
    let few = limited(&game, |limits| limits.max_claims = 1000);
    assert_eq!((few.rows.len(), few.truncated, few.stages), (1000 / whole.stages.len(), true, whole.stages));
}

#[test]
fn exponential_programs_end_at_a_limit() {
    on_small_stack(|| {
        let wide =
            format!("d(a). d(b). p({}).", Vec::from_iter((0..60).map(|at| format!("X{at}"))).join(","));
        for program in [wide, format!("q. p :- {}q.", "(q ; q), ".repeat(60))] {
            assert_eq!(limited(&program, |limits| limits.max_memory = 32).stopped, Some(Stopped::Limit));
        }
        check(&format!("q. p :- {}q.", r"\+ r, ".repeat(50_000)), "p q", "");
    });
}
