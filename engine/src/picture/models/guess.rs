//! The test of a guessed set of atoms: its reduct, the least model of that reduct, and the verdict.

use super::growth::{Growth, most_rounds};
use super::{MOST_SUBJECT_BYTES, Stop, atoms_cell, cells, guess_field, guess_of, named};
use crate::document::{Entry, Motif, Picture, PictureKind, Scene, Tone};
use crate::fixpoint::{AtomId, Instance, Reduct, read_guess};
use crate::program::Program;
use crate::sorting::{rank_of_pair, sort_by_rank};
use crate::syntax::shortened;
use crate::term::Heap;
use crate::wording::{counted, grouped};

/// The atoms that can be pressed stand in so many columns.
const COLUMNS: usize = 4;

/// The most atoms that can be pressed.
const MOST_SWITCHES: usize = 400;

/// A table of clauses has no more rows than this.
const MOST_CLAUSES: usize = 20;

pub fn paint(program: &Program, heap: &mut Heap, subject: &str, picture: &mut Picture) -> Result<(), Stop> {
    picture.field = Some(guess_field(None, subject));
    picture.add_offer("All stable models", Motif::new(PictureKind::Stable, ""), false);
    let guess = read_guess(program, heap, Motif::SUBJECT, subject)?;
    let mut reduct = Reduct::new(program, heap, &guess)?;
    picture.field = Some(guess_field(Some(&reduct.ground), subject));
    picture.diagnostics.extend(reduct.ground.builtins.warning(program, &heap.limits));
    picture.diagnostics.extend(program.directive_left_out());
    let tones = [
        (Tone::Accent, "in the guess"),
        (Tone::Success, "agrees with the guess"),
        (Tone::Failure, "a reason why the guess is not stable"),
    ];
    picture.legend = tones.map(|(tone, meaning)| (tone, meaning.to_owned())).into();

    picture.scenes.push(Scene::default());
    add_guess(&reduct, heap, picture);
    add_reduct(&reduct, heap, picture);
    let count = reduct.rounds.count();
    reduct.rounds.truncate(most_rounds(heap) / 2);
    let growth = Growth::new(
        &reduct.ground.rules,
        heap,
        &reduct.rounds,
        (cells(heap) / 2).min(3 * MOST_CLAUSES * count),
        false,
    );
    for rounds in &reduct.rounds.strata {
        let opening = "The reduct has no negation, so its least model grows in rounds. ";
        growth.add(picture, "The least model of the reduct".into(), rounds, opening);
    }
    add_comparison(&reduct, count, picture);
    if program.constraints.is_some() {
        add_constraints(&reduct, heap, picture);
    }
    picture.tell(reduct.verdict(heap));
    picture.point_at(reduct.culprit());
    if !(reduct.missing.is_empty() && reduct.unsupported.is_empty()) {
        let least = reduct.ground.select(&|atom| reduct.least.has(atom));
        picture.add_offer("Guess the least model of this reduct", guess_of(&reduct.ground, &least), false);
    }
    if !guess.is_empty() {
        let adds_atoms = |atoms: &Vec<AtomId>| atoms.iter().any(|&atom| !reduct.is_guessed(atom));
        // The offer is left out if a limit is reached, since the picture is complete without it.
        if let Some(atoms) = reduct.completed(heap).ok().filter(adds_atoms) {
            picture.add_offer(
                "Add the atoms that follow from the guess",
                guess_of(&reduct.ground, &atoms),
                false,
            );
        }
        picture.add_offer("Clear the guess", Motif::new(PictureKind::Guess, ""), false);
    }
    Ok(())
}

/// Adds a cell for each atom that is not a fact. A press on it adds the atom to the guess, or removes it.
fn add_guess(reduct: &Reduct, heap: &Heap, picture: &mut Picture) {
    let ground = &reduct.ground;
    // An atom without a clause is in no stable model, so a large program lists it only if it is guessed. A small
    // program always lists it, so that a reader can try it.
    let is_small = ground.shown.len() <= MOST_CLAUSES;
    let is_open = |atom: AtomId| is_small || reduct.is_guessed(atom) || !ground.atoms[atom].heads.is_empty();
    let atoms = ground.select(&|atom| !ground.atoms[atom].is_fact && is_open(atom));
    let guessed: Vec<AtomId> = atoms.iter().copied().filter(|&atom| reduct.is_guessed(atom)).collect();
    let bytes = 1 + guess_of(ground, &guessed).subject.len();
    let room = (MOST_SUBJECT_BYTES / bytes).min(MOST_SWITCHES).min(cells(heap) / 4);
    let switch = |&atom: &AtomId| {
        let (is_in, mut next) = (reduct.is_guessed(atom), guessed.clone());
        if is_in {
            next.retain(|&other| other != atom)
        } else {
            next.push(atom)
        }
        let (mark, tone) = if is_in { ("[x]", Tone::Accent) } else { ("[ ]", Tone::Plain) };
        let entry = Entry::code(format!("{mark} {}", shortened(&ground.texts[atom.0]))).toned(tone);
        Entry { opens: Some(guess_of(ground, &next)), ..entry }
    };
    let switches: Vec<Entry> = atoms.iter().take(room).map(switch).collect();
    let width = COLUMNS.min(switches.len()).max(1);
    let padded =
        |row: &[Entry]| row.iter().cloned().chain(std::iter::repeat(Entry::default())).take(width).collect();
    let caption = match atoms.len() - switches.len() {
        0 => "The guess: press an atom to add or remove it".into(),
        more => format!(
            "The guess: press an atom to add or remove it, or type one of the {} others",
            grouped(more as u64)
        ),
    };
    picture.add_table(caption, &[], switches.chunks(width).map(padded).collect());

    let facts = ground.select(&|atom| ground.atoms[atom].is_fact).len();
    let members = match (guessed.is_empty(), facts) {
        (true, 0) => "The guess makes no atom true.".into(),
        (false, 0) => format!("The guess makes {} true.", named(ground, &guessed)),
        (true, _) => format!("The guess has only the {} of the program.", counted(facts as u64, "fact")),
        (false, _) => format!(
            "The guess has the {} of the program, and {}.",
            counted(facts as u64, "fact"),
            named(ground, &guessed)
        ),
    };
    picture.tell(format!("{members} An atom outside the guess is taken to be false. A guess is a stable model if the program derives exactly its atoms when the guess decides the negations."));
}

/// Adds the two steps that make the reduct: it deletes clauses, and then negative literals.
fn add_reduct(reduct: &Reduct, heap: &Heap, picture: &mut Picture) {
    let ground = &reduct.ground;
    let mut instances: Vec<&Instance> = reduct.instances().collect();
    // The clauses of the atoms on which the guess and the least model differ matter most, so a long table starts with them.
    let is_agreed = |instance: &Instance| reduct.is_guessed(instance.head) == reduct.least.has(instance.head);
    let is_long = instances.len() > MOST_CLAUSES;
    let mut places = vec![0; ground.texts.len()];
    (0..).zip(&ground.shown).for_each(|(place, atom)| places[atom.0] = place);
    sort_by_rank(&mut instances, |instance| rank_of_pair(instance.rule as u32, places[instance.head.0]));
    sort_by_rank(&mut instances, |instance| (is_long && is_agreed(instance)).into());
    let text = |instance: &Instance, has_negations| {
        Entry::code(ground.rules.text(heap, instance.rule, &instance.values, has_negations))
    };
    let (deleted, kept): (Vec<&Instance>, Vec<_>) =
        instances.into_iter().partition(|instance| reduct.deleter(instance).is_some());

    let deleter = |instance: &Instance| {
        reduct.deleter(instance).map_or_else(String::new, |atom| shortened(&ground.texts[atom.0]))
    };
    let mut rows = deleted.iter().map(|instance| vec![text(instance, true), Entry::code(deleter(instance))]);
    picture.add_table(
        "Clauses that the reduct deletes",
        &["Ground clause", "Negated, but true in the guess"],
        first_rows(&mut rows, deleted.len()),
    );
    picture.tell(match deleted.len() {
        0 => "The reduct deletes each ground clause that negates an atom of the guess. Here there is no such clause."
            .into(),
        count => format!(
            "The reduct deletes each ground clause that negates an atom of the guess. That removes {}.",
            counted(count as u64, "clause")
        ),
    });
    picture.point_at(deleted.first().map(|instance| ground.rules.place(instance.rule)));

    let mut rows = kept.iter().map(|instance| vec![text(instance, true), text(instance, false)]);
    picture.add_table(
        "Clauses that stay, besides the facts",
        &["Ground clause", "In the reduct"],
        first_rows(&mut rows, kept.len()),
    );
    let rest = if kept.is_empty() { "no clause".into() } else { counted(kept.len() as u64, "clause") };
    let mut sentence = format!(
        "Every negation that is left holds in the guess, so the reduct deletes these literals. It keeps {rest} besides the facts."
    );
    if ground.instances.iter().any(|instance| !instance.values.is_empty()) {
        sentence += " Ground clauses whose bodies can never hold are not counted.";
    }
    picture.tell(sentence);
}

/// The first few of `count` rows of two cells, and a row that counts the others.
fn first_rows(rows: &mut dyn Iterator<Item = Vec<Entry>>, count: usize) -> Vec<Vec<Entry>> {
    let mut rows: Vec<Vec<Entry>> = rows.take(MOST_CLAUSES).collect();
    if count > rows.len() {
        let cells = [format!("{} more", grouped((count - rows.len()) as u64)), "not shown".into()];
        rows.push(cells.map(|text| Entry::words(text).toned(Tone::Muted)).into());
    }
    rows
}

/// Compares the guess with the least model, which has `count` rounds.
fn add_comparison(reduct: &Reduct, count: usize, picture: &mut Picture) {
    let Reduct { ground, missing, unsupported, least, rounds, .. } = reduct;
    let both = ground.select(&|atom| reduct.is_guessed(atom) && least.has(atom));
    let kinds = [
        (&both, "yes", "yes", Tone::Success),
        (missing, "no", "yes", Tone::Failure),
        (unsupported, "yes", "no", Tone::Failure),
    ];
    let rows =
        kinds.into_iter().filter(|(atoms, ..)| !atoms.is_empty()).map(|(atoms, guessed, derived, tone)| {
            vec![
                atoms_cell(ground, atoms),
                Entry::words(guessed).toned(tone),
                Entry::words(derived).toned(tone),
            ]
        });
    picture.add_table(
        "The guess compared with the least model",
        &["Atoms", "Guessed", "Derived"],
        rows.collect(),
    );
    let differing = [&missing[..], unsupported].concat();
    let outcome = if differing.is_empty() {
        "equals the guess".into()
    } else {
        format!("differs from the guess in {}", named(ground, &differing))
    };
    let cut = if rounds.is_complete {
        String::new()
    } else {
        format!(" Only its first {} rounds are shown.", rounds.count())
    };
    picture.tell(format!(
        "Round {} adds nothing, so the least model of the reduct is complete. It {outcome}.{cut}",
        count + 1
    ));
}

fn add_constraints(reduct: &Reduct, heap: &Heap, picture: &mut Picture) {
    let Reduct { ground, violated, .. } = reduct;
    let mut rows = violated.iter().map(|&index| {
        let text =
            ground.rules.text(heap, ground.constraints[index].rule, &ground.constraints[index].values, true);
        vec![Entry::code(text), Entry::words("true in the guess").toned(Tone::Failure)]
    });
    picture.add_table(
        "Violated constraints",
        &["Ground constraint", "Its body is"],
        first_rows(&mut rows, violated.len()),
    );
    let outcome =
        if violated.is_empty() { "none".into() } else { counted(violated.len() as u64, "ground constraint") };
    picture.tell(format!(
        "A constraint is violated if its whole body is true in the guess. This guess violates {outcome}."
    ));
    picture.point_at(violated.first().map(|&index| ground.rules.place(ground.constraints[index].rule)));
}
