//! A proof tree has the claims of its explanation, each justified once.

use sltnf::document::{Motif, Picture, PictureKind, Scene, Tone, Truth};
use sltnf::{Evaluation, Input, Options, Session};

use crate::illustrations::{picture, trees};
use crate::random::{Program, Shape};
use crate::support::{on_small_stack, seeds};

fn proof(program: &str, subject: &str) -> Picture {
    picture(program, PictureKind::Proof, subject)
}

/// Whether an arrow leads up its own branch, past a negation.
fn has_negative_cycle(Scene { vertices, arrows, .. }: &Scene) -> bool {
    arrows.iter().any(|&(from, to)| {
        let branch: Vec<u32> =
            std::iter::successors(Some(from), |&at| vertices[at as usize].parent).collect();
        let below = branch.iter().position(|&at| at == to);
        below.is_some_and(|below| branch[..below].iter().any(|&at| vertices[at as usize].is_dotted))
    })
}

#[test]
fn each_goal_has_the_premises_of_its_claim_below_it() {
    let mut counts = [0; 3];
    for seed in seeds(600) {
        let program = Program::new(seed, Shape { predicates: 4, clauses: 12, rich: true, careless: 0 });
        let mut session = Session::new(Input::new(program.to_string()), &Options::default());
        let mut explanation = session.explain(&mut |_| ());
        explanation.roots.drain(..explanation.roots.len().saturating_sub(1));
        let Some(root) = explanation.roots.first().map(|&root| &explanation.claims[root as usize]) else {
            continue;
        };
        let scene = &session.proof_trees(&explanation).scenes[0];
        for (at, vertex) in (0..).zip(&scene.vertices) {
            let children: Vec<_> = scene.vertices.iter().filter(|child| child.parent == Some(at)).collect();
            if children.first().is_none_or(|child| child.is_dotted) {
                continue;
            }
            let is_its_claim = |claim: &sltnf::document::Claim| {
                let tone = |truth| [Tone::Success, Tone::Undefined, Tone::Failure][truth as usize];
                let premises = claim.reasons.iter().flat_map(|reason| &reason.premises);
                let is_helper = claim.reasons.iter().any(|reason| reason.clause.is_none());
                (claim.goal == vertex.text || is_helper)
                    && tone(claim.truth) == vertex.tone
                    && premises.clone().count() == children.len()
                    && premises
                        .zip(&children)
                        .all(|(own, child)| [tone(own.truth), Tone::Muted].contains(&child.tone))
            };
            assert!(explanation.claims.iter().any(is_its_claim), "seed {seed}, {vertex:?}\n{program}");
        }
        assert!(root.cycle.is_empty() || has_negative_cycle(scene), "seed {seed}\n{program}");
        assert!(
            root.truth != Truth::True
                || scene.vertices.iter().all(|one| one.label != "again" || one.tone != Tone::Success)
        );
        counts[root.truth as usize] += 1;
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn a_tabled_proof_is_drawn_once() {
    let fibonacci =
        ":- table f/2. f(0,0). f(1,1). f(N,F) :- N > 1, A is N-1, B is N-2, f(A,X), f(B,Y), F is X+Y.";
    let scene = &proof(fibonacci, "f(10,F)").scenes[0];
    let uses: Vec<usize> =
        (0..scene.vertices.len()).filter(|&at| scene.vertices[at].text == "f(5,5)").collect();
    assert_eq!((scene.vertices.len(), uses.len(), scene.vertices[uses[1]].tone), (55, 2, Tone::Muted));
    assert!(scene.arrows.contains(&(uses[1] as u32, uses[0] as u32)));
}

#[test]
fn an_undefined_answer_shows_its_cycle() {
    let drawn = proof(r"r :- p. p :- \+ q. q :- \+ p. ?- r.", "");
    assert_eq!((trees(&drawn), &drawn.scenes[0].arrows[..]), ("r{p{¬q{q{¬p{p}}}}}".into(), &[(5, 1)][..]));
    assert!(drawn.steps[6].sentence.contains("a cycle through negation: `p` → `q` → `p`."));
    assert_eq!(drawn.steps[1].clause.as_ref().map(|place| place.column), Some(9));
}

#[test]
fn an_equation_is_one_node_and_an_if_then_else_shows_its_condition() {
    let clash = proof("?- f(X,b,X) = f(a,Y,Y).", "");
    assert_eq!((clash.scenes[0].vertices.len(), clash.offers[0].motif.kind), (1, PictureKind::Unify));
    assert!(clash.steps[1].sentence.contains("is false. The two sides of"), "{clash:?}");
    let sign = proof("s(X,Y) :- (X > 0 -> Y = pos ; Y = neg). ?- s(0,M).", "");
    assert!(sign.scenes[0].vertices[1].text.contains("0 > 0"), "{sign:?}");
}

#[test]
fn a_subject_is_an_answer_of_the_query_or_else_a_goal_of_its_own() {
    let program = "plus2(X,Y) :- var(Y), !, Y is X+2. nat(0). nat(s(N)) :- nat(N).";
    let asked = |query: &str, subject| proof(&format!("{program} ?- {query}."), subject);
    assert_eq!(asked("plus2(1,Y)", "plus2(1,3)").title, "Why plus2(1,3) is true");
    assert_eq!(asked("nat(X)", "plus2(1,3)").title, "Why plus2(1,3) is false");
    let naturals = asked("nat(X)", "nat(s(0))");
    assert_eq!(trees(&naturals), "nat(s(0)){nat(0)}");
    assert_eq!(naturals.offers.iter().position(|offer| offer.is_shown), Some(1));
    assert_eq!(asked("nat(X)", "nat(").diagnostics[0].code, "unmatched-bracket");
}

#[test]
fn a_long_term_that_is_repeated_gets_a_short_name() {
    let drawn = proof(
        "p(L) :- q(L, X), r(L, X). q(_, a). r(_, _). ?- p([monday,tuesday,wednesday,thursday,friday]).",
        "",
    );
    assert_eq!(trees(&drawn), "p(#1){q(#1,a) r(#1,a)}");
    assert_eq!(drawn.scenes[0].grids[0].rows[0].cells[1].text, "[monday,tuesday,wednesday,thursday,friday]");
}

#[test]
fn a_deep_proof_is_cut_short_and_says_so() {
    on_small_stack(|| {
        for evaluation in [Evaluation::Auto, Evaluation::Prolog] {
            let mut options = Options::default();
            options.evaluation = evaluation;
            let input = Input::new("d(0). d(N) :- N > 0, M is N-1, d(M). ?- d(3000).");
            let drawn = sltnf::picture(input, &options, &Motif::new(PictureKind::Proof, ""));
            assert!((1000..2000).contains(&drawn.scenes[0].vertices.len()));
            assert!(drawn.steps.last().unwrap().sentence.contains("some reasons are left out"));
        }
    });
}
