//! One stage of the alternating fixpoint, opened into its rounds.

use super::growth::{Growth, most_rounds};
use super::{Stop, atoms_cell, cells, ground, number};
use crate::document::{Entry, Field, Motif, Picture, PictureKind, Scene, Tone};
use crate::fixpoint::{AtomId, Ground, GroundLiteral, Halt, Stages, is_granted};
use crate::program::Program;
use crate::term::Heap;
use crate::wording::counted;

/// So many stages on each side of the shown one are offered.
const NEIGHBOURS: usize = 2;

pub fn paint(program: &Program, heap: &mut Heap, subject: &str, picture: &mut Picture) -> Result<(), Stop> {
    let motif = Motif::new(PictureKind::Stage, subject);
    picture.field = Some(Field { label: "Stage".into(), motif, example: "1".into() });
    show(program, heap, number(subject, 0)?.unwrap_or(1), "", picture)
}

/// Shows a stage. `note` starts the first and the last sentence.
pub fn show(
    program: &Program,
    heap: &mut Heap,
    asked: usize,
    note: &str,
    picture: &mut Picture,
) -> Result<(), Stop> {
    let ground = ground(program, heap, picture)?;
    let stages = Stages::alternate(&ground, heap);
    let last = stages.all.len() - 1;
    let (number, note) = match asked.checked_sub(last) {
        Some(beyond @ 1..) => {
            stages.ending.map_err(Halt::from)?;
            let same = last - beyond % 2;
            (
                same,
                format!(
                    "The stages repeat after stage {last}, so the stage that you have asked for equals stage {same}. "
                ),
            )
        }
        _ => (asked, note.to_owned()),
    };
    picture.title = format!("Stage {number} of the alternating fixpoint, round by round");
    for other in number.saturating_sub(NEIGHBOURS)..=last.min(number + NEIGHBOURS) {
        picture.add_offer(
            format!("Stage {other}"),
            Motif::new(PictureKind::Stage, other.to_string()),
            other == number,
        );
    }
    if number == 0 {
        picture
            .show(Scene::default(), "Stage 0 is empty, and has no rounds: nothing is known to be true yet.");
        return Ok(());
    }

    let (before, has_negation) = (number - 1, ground.rules.has_negation());
    let start = match number {
        _ if !has_negation => format!("Stage {number} is the least model of the program, which grows in rounds."),
        1 => "Stage 1 is the least model of the program if every negated atom is taken to be false, since stage 0 is empty.".into(),
        _ => format!("Stage {number} is the least model of the program if a negation holds exactly when its atom is not in stage {before}."),
    };
    picture.scenes.push(Scene::default());
    add_negations(&ground, &stages, number, picture);
    picture.tell(format!("{note}{start}"));
    let mut rounds = stages.rounds_of(&ground, heap, number);
    let (count, size) = (rounds.count(), counted(rounds.atoms().count() as u64, "atom"));
    rounds.truncate(most_rounds(heap));
    let growth = Growth::new(&ground.rules, heap, &rounds, cells(heap), true);
    rounds
        .strata
        .iter()
        .for_each(|own| growth.add(picture, format!("The rounds of stage {number}"), own, ""));

    let meaning = match number {
        _ if !has_negation => "It is the least model, so every other atom is false.".into(),
        1 => "It takes every negated atom to be false, so it has every atom that might be true, and every other atom is false.".into(),
        _ if number % 2 == 1 => format!("Its negations hold unless the atom is in stage {before}, so it has every atom that might be true, and every other atom is false."),
        _ => format!("Its negations hold only if the atom is not in stage {before}, so its atoms are certainly true."),
    };
    let mut end = format!(
        "{note}Stage {number} is complete after {}, with {size}. {meaning}",
        counted(count as u64, "round")
    );
    if !rounds.is_complete {
        end += &format!(" Only the first {} rounds are shown.", rounds.count());
    }
    if number == last && stages.ending.is_ok() {
        end += &format!(" It equals stage {}, so the stages repeat from here.", number - 2);
    }
    picture.tell(end);
    Ok(())
}

/// Adds the table that says how the stage decides each negated atom.
fn add_negations(ground: &Ground, stages: &Stages, number: usize, picture: &mut Picture) {
    let mut is_negated = vec![false; ground.texts.len()];
    for instance in ground.instances.iter().filter(|instance| !ground.is_hidden(instance.head)) {
        for literal in &instance.body {
            if let GroundLiteral::Negative(atom) = literal {
                is_negated[atom.0] = true;
            }
        }
    }
    let hidden = (0..is_negated.len()).map(AtomId).filter(|&atom| ground.is_hidden(atom));
    let negated = ground.shown.iter().copied().chain(hidden).filter(|atom| is_negated[atom.0]);
    let before = number - 1;
    let (holding, failing): (Vec<AtomId>, Vec<_>) =
        negated.partition(|&atom| is_granted(GroundLiteral::Negative(atom), &stages.all[before], number));
    let kinds = [
        (holding, format!("false in stage {before}"), "holds", Tone::Success),
        (failing, format!("true in stage {before}"), "fails", Tone::Failure),
    ];
    let rows =
        kinds.into_iter().filter(|(atoms, ..)| !atoms.is_empty()).map(|(atoms, state, value, tone)| {
            picture.legend.push((tone, format!("a negation that {value} in this stage")));
            vec![atoms_cell(ground, &atoms), Entry::words(state), Entry::words(value).toned(tone)]
        });
    let rows = rows.collect();
    picture.add_table(
        format!("The negations in stage {number}"),
        &["Negated atoms", "Each is", "Its negation"],
        rows,
    );
}
