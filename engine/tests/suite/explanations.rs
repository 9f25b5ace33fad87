//! Explanations, checked step by step against the program that they speak of.

use std::collections::HashSet;

use sltnf::document::{Claim, ClaimKind, Explanation, Reason, Truth};
use sltnf::{Input, Options};

use crate::random::{Atom, Literal, Model, Program, Shape, instances};
use crate::support::seeds;

/// A clause as its atoms, the head first, and whether each is negated.
type Flat = (Vec<Atom>, Vec<bool>);

fn flat((head, body): &(Atom, Vec<Literal>)) -> Flat {
    let literals = body.iter().map(|literal| match literal {
        Literal::Holds(atom) => (atom.clone(), false),
        Literal::Not(atoms) => (atoms[0].clone(), true),
        _ => unreachable!(),
    });
    [(head.clone(), false)].into_iter().chain(literals).unzip()
}

fn read(reason: &Reason) -> (Vec<&str>, Flat) {
    let (texts, mut variables): (Vec<&str>, _) =
        (reason.instance.split(" ← ").flat_map(|part| part.split(", ")).collect(), Vec::new());
    let flat = texts
        .iter()
        .map(|text| (Atom::read(text.trim_start_matches('¬'), &mut variables), text.starts_with('¬')))
        .unzip();
    (texts, flat)
}

fn ground(claim: &Claim) -> Vec<Atom> {
    instances(&[Atom::read(&claim.goal, &mut Vec::new())]).concat()
}

/// The ground clauses that a reason stands for, after checking it.
fn check_reason(
    program: &Program,
    explanation: &Explanation,
    claim: &Claim,
    reason: &Reason,
) -> Vec<(usize, Vec<Atom>)> {
    let line = explanation.clauses[reason.clause.unwrap() as usize].place.line as usize - 1;
    let ((texts, (atoms, signs)), clause) = (read(reason), flat(&program.clauses[line]));
    let (own, allowed) = (instances(&atoms), instances(&clause.0));
    assert!(
        signs == clause.1 && own.iter().all(|instance| allowed.contains(instance)),
        "not an instance of its clause"
    );
    for premise in &reason.premises {
        let at =
            texts.iter().skip(1).position(|text| *text == premise.literal).expect("a literal of the body")
                + 1;
        let cited = &explanation.claims[premise.claim.unwrap() as usize];
        assert!(
            own.iter().all(|instance| ground(cited).contains(&instance[at])),
            "{} is not about {}",
            cited.goal,
            premise.literal
        );
        let opposite = [Truth::False, Truth::Undefined, Truth::True][cited.truth as usize];
        assert_eq!(
            (premise.negative, premise.truth),
            (signs[at], if signs[at] { opposite } else { cited.truth })
        );
    }
    // `Truth` counts from true to false.
    assert_eq!(
        reason.premises.iter().map(|premise| premise.truth as usize).max().unwrap_or(0),
        claim.truth as usize
    );
    assert_eq!(reason.premises.len(), if claim.truth == Truth::False { 1 } else { atoms.len() - 1 });
    own.into_iter().map(|instance| (line, instance)).collect()
}

fn reaches(explanation: &Explanation, from: u32, to: u32) -> bool {
    let (mut pending, mut seen) = (vec![from], HashSet::new());
    while let Some(id) = pending.pop().filter(|_| !seen.contains(&to)) {
        let premises = explanation.claims[id as usize].reasons.iter().flat_map(|reason| &reason.premises);
        pending.extend(premises.filter_map(|premise| premise.claim).filter(|&next| seen.insert(next)));
    }
    from == to || seen.contains(&to)
}

fn check(program: &Program, explanation: &Explanation) {
    let model = Model::of(program);
    for claim in &explanation.claims {
        let covered: HashSet<_> = claim
            .reasons
            .iter()
            .flat_map(|reason| check_reason(program, explanation, claim, reason))
            .collect();
        for atom in ground(claim) {
            assert_eq!(model.truth(&atom), claim.truth, "{atom}");
            if claim.truth != Truth::False {
                assert!(covered.iter().any(|(_, instance)| instance[0] == atom));
            }
            for (line, clause) in program.clauses.iter().enumerate().filter(|_| claim.truth == Truth::False) {
                for instance in instances(&flat(clause).0).into_iter().filter(|instance| instance[0] == atom)
                {
                    // An instance may be left out if a positive literal of it is no answer of its call.
                    let literals = instance.iter().zip(flat(clause).1).skip(1);
                    let unreached =
                        literals.clone().any(|(atom, negated)| !negated && model.truth(atom) == Truth::False);
                    assert!(
                        unreached || covered.contains(&(line, instance.clone())),
                        "{instance:?} is not defeated"
                    );
                }
            }
        }
        for premise in claim
            .reasons
            .iter()
            .flat_map(|reason| &reason.premises)
            .filter(|_| claim.truth != Truth::Undefined)
        {
            if reaches(explanation, premise.claim.unwrap(), claim.id) {
                assert!(
                    claim.kind == ClaimKind::Unfounded && !premise.negative,
                    "{} rests on itself",
                    claim.goal
                );
            }
        }
    }
    for root in explanation
        .roots
        .iter()
        .map(|&root| &explanation.claims[root as usize])
        .filter(|root| root.truth == Truth::Undefined)
    {
        let way = [&root.path[..], &root.cycle, &root.cycle[..1]].concat();
        let step = |pair: &[u32]| {
            let mut premises = explanation.claims[pair[0] as usize].reasons[0]
                .premises
                .iter()
                .filter(|premise| premise.claim == Some(pair[1]));
            assert!(premises.clone().count() > 0, "the way is broken");
            premises.any(|premise| premise.negative)
        };
        let negative: Vec<bool> = way.windows(2).map(step).collect();
        assert!(way[0] == root.id && negative[root.path.len()..].contains(&true));
    }
}

#[test]
fn explanations_hold_of_random_programs() {
    let mut kinds = HashSet::new();
    for seed in seeds(4000) {
        let program = Program::new(seed, Shape { predicates: 7, clauses: 16, rich: false, careless: 0 });
        let mut options = Options::default();
        options.limits.max_steps = if seed % 2 == 0 { 30_000 } else { 1 << 30 };
        let explanation = sltnf::explain(Input::new(program.to_string()), &options);
        assert!(explanation.stopped.is_none() && !explanation.truncated, "seed {seed}\n{program}");
        assert_eq!(explanation.roots.len(), explanation.answers.len().max(1));
        kinds.extend(explanation.claims.iter().map(|claim| claim.kind));
        assert!(std::panic::catch_unwind(|| check(&program, &explanation)).is_ok(), "seed {seed}\n{program}");
    }
    assert_eq!(kinds.len(), ClaimKind::ALL.len() - 1);
}

#[test]
fn a_shared_premise_is_stated_once() {
    let program = "f(0). f(N) :- N > 0, M is N-1, f(M), f(M).  ?- f(200).";
    assert_eq!(sltnf::explain(Input::new(program), &Options::default()).claims.len(), 201);
}

#[test]
fn a_limit_is_said_to_leave_reasons_out() {
    let mut options = Options::default();
    options.limits.max_claims = 5;
    let explanation = sltnf::explain(Input::new("f(0). f(N) :- N > 0, M is N-1, f(M).  ?- f(50)."), &options);
    assert!(explanation.truncated);
    assert_eq!(
        explanation.claims.last().map(|claim| (claim.kind, claim.truth)),
        Some((ClaimKind::Omitted, Truth::True))
    );
}

#[test]
fn an_answer_of_an_open_query_that_lies_on_its_cycle_starts_it() {
    let program = r"win(X) :- move(X,Y), \+ win(Y). move(a,b). move(b,a). ?- win(X).";
    let explanation = sltnf::explain(Input::new(program), &Options::default());
    let root = &explanation.claims[explanation.roots[0] as usize];
    let cycle: Vec<&str> = root.cycle.iter().map(|&id| &*explanation.claims[id as usize].goal).collect();
    assert_eq!((&*root.goal, &root.path[..], &cycle[..]), ("win(a)", &[][..], &["win(a)", "win(b)"][..]));
}
