//! The model of a stratified program, round by round.

use super::growth::{Growth, most_rounds};
use super::{Stop, cells, ground, number, stage};
use crate::document::{Field, Motif, Picture, PictureKind, Scene};
use crate::fixpoint::{Consequences, Halt, Rounds, Rules, Stages};
use crate::program::{Program, Strata, Unstratified};
use crate::term::Heap;
use crate::wording::{counted, grouped, listed};

/// The rounds that are shown unless the subject says otherwise: of a finite model, and of one that may be infinite.
const USUAL_FINITE: usize = 50;
const USUAL_OPEN: usize = 10;

/// Without a subject, a model that may be infinite is not continued after a round with more atoms than this.
/// The first round does not count, since it has the facts.
const LARGE_ROUND: usize = 200;

pub fn paint(program: &Program, heap: &mut Heap, subject: &str, picture: &mut Picture) -> Result<(), Stop> {
    let motif = Motif::new(PictureKind::Rounds, subject);
    picture.field = Some(Field { label: "Most rounds".into(), motif, example: USUAL_OPEN.to_string() });
    let asked = number(subject, 1)?;
    let most = |usual: usize| asked.unwrap_or(usual).min(most_rounds(heap));
    let (most_finite, most_open) = (most(USUAL_FINITE), most(USUAL_OPEN));
    let strata = match program.strata(heap.terms) {
        Ok(strata) => strata,
        Err(Unstratified { reason, .. }) => return unstratified(program, heap, &reason, picture),
    };
    if program.clause_with_functions(heap.terms).is_none() {
        let ground = ground(program, heap, picture)?;
        let stages = Stages::alternate(&ground, heap);
        stages.ending.map_err(Halt::from)?;
        let mut rounds = stages.rounds_by_stratum(&ground, heap, &strata);
        rounds.truncate(most_finite);
        show(&ground.rules, heap, &strata, &rounds, picture);
        offer_more(heap, &rounds, picture);
        return Ok(());
    }
    let mut consequences = Consequences::new(program, heap);
    let is_enough = |count, size| count >= most_open || asked.is_none() && count > 1 && size > LARGE_ROUND;
    let ending = consequences.grow(heap, &strata, &is_enough);
    picture.diagnostics.extend(consequences.builtins.warning(program, &heap.limits));
    let (rules, rounds) = consequences.into_rounds();
    if ending.is_ok() || rounds.count() > 0 {
        show(&rules, heap, &strata, &rounds, picture);
    }
    ending?;
    offer_more(heap, &rounds, picture);
    Ok(())
}

/// Shows stage 1, which is the least model that comes closest.
fn unstratified(program: &Program, heap: &mut Heap, reason: &str, picture: &mut Picture) -> Result<(), Stop> {
    let note = format!(
        "The program is not stratified, because {reason}. So its model does not grow in one series of rounds"
    );
    picture.field = None;
    if program.clause_with_compounds(heap.terms).is_some() {
        let advice = "It also has function symbols, so its stages cannot be listed. Ask a query instead.";
        picture.show(Scene::default(), format!("{note}. {advice}"));
        return Ok(());
    }
    stage::show(program, heap, 1, &format!("{note}, but in stages. "), picture)
}

fn show(rules: &Rules, heap: &Heap, strata: &Strata, rounds: &Rounds, picture: &mut Picture) {
    let (program, count) = (rules.program, strata.members.len());
    let start = match count {
        _ if !strata.has_negation => "The least model grows in rounds, and starts with no atom. A round is one application of the operator T_P: it adds the head of a clause for all values of its variables that make the body true, using the atoms of the earlier rounds.".into(),
        1 => "The program negates only predicates that have no clauses, so every such negation holds. Its model grows in rounds: a round adds the head of a clause for all values of its variables that make the body true, using the atoms of the earlier rounds.".into(),
        _ => format!("The program is stratified, so its model grows in {count} strata, one after another. Each stratum has rounds of its own. It negates only atoms of earlier strata, which are complete by then."),
    };
    picture.title =
        if strata.has_negation { "The model, stratum by stratum" } else { "The least model, round by round" }
            .into();
    picture.show(Scene::default(), start);
    let growth = Growth::new(rules, heap, rounds, cells(heap), true);
    for ((number, own), members) in (1..).zip(&rounds.strata).zip(&strata.members) {
        if count == 1 {
            growth.add(picture, String::new(), own, "");
            continue;
        }
        let names: Vec<String> = members.iter().map(|&id| program.indicator_text(heap.terms, id)).collect();
        let quoted: Vec<String> = names.iter().map(|name| format!("`{name}`")).collect();
        let negations =
            if number == 1 { "" } else { " A negation holds if no earlier stratum has its atom." };
        let opening = format!("Stratum {number} has the clauses of {}.{negations} ", listed(&quoted));
        growth.add(picture, format!("Stratum {number}: {}", listed(&names)), own, &opening);
        if own.is_empty() && picture.steps.len() < 2 * most_rounds(heap) {
            picture.tell(opening + "These clauses add no atom.");
        }
    }
    picture.tell(conclusion(program, heap, strata, rounds));
}

fn conclusion(program: &Program, heap: &Heap, strata: &Strata, rounds: &Rounds) -> String {
    let (atoms, count) = (counted(rounds.atoms().count() as u64, "atom"), rounds.count());
    let model = if strata.has_negation { "model" } else { "least model" };
    let verb = if rounds.atoms().count() == 1 { "is" } else { "are" };
    let mut text = match (rounds.is_complete, strata.members.len()) {
        (true, 1) => format!(
            "Round {} adds nothing, so the {model} is complete. It has {atoms}, and every other atom is false.",
            count + 1
        ),
        (true, _) => {
            format!("Every stratum is complete. The model has {atoms}, and every other atom is false.")
        }
        (false, _) => format!(
            "After {}, {atoms} of the {model} {verb} known. Later rounds may add more.",
            counted(count as u64, "round")
        ),
    };
    if !rounds.is_complete && rounds.strata.len() < strata.members.len() {
        text += " A stratum starts only when the one before it is complete.";
    }
    if !rounds.is_complete && count >= most_rounds(heap) {
        text += " The picture has no room for them, but `sltnf model --rounds N` lists any number.";
    }
    if rounds.atoms().any(|new| !new.atom.is_ground()) {
        text += " An atom with variables represents all the ground atoms that it matches. It is new only if no other atom is at least as general.";
    }
    if program.constraints.is_some() {
        text += " The constraints are ignored here; only the stable models obey them.";
    }
    text
}

fn offer_more(heap: &Heap, rounds: &Rounds, picture: &mut Picture) {
    let count = rounds.count();
    if rounds.is_complete || count >= most_rounds(heap) {
        return;
    }
    let (next, double) = (count + 1, (2 * count).min(most_rounds(heap)));
    picture.add_offer("One more round", Motif::new(PictureKind::Rounds, next.to_string()), false);
    if double > next {
        let label = format!("Up to {} rounds", grouped(double as u64));
        picture.add_offer(label, Motif::new(PictureKind::Rounds, double.to_string()), false);
    }
}
