//! The stable models beside the well-founded model.

use rustc_hash::FxHashSet;

use super::{
    MOST_SUBJECT_BYTES, Stop, atoms_cell, cells, first_atoms, ground, guess_field, guess_of, named, number,
};
use crate::document::{Entry, Motif, Picture, PictureKind, Scene, Tone, Truth};
use crate::fixpoint::{AtomId, Ground, Obstacle, StableModels, Stages, Wanted};
use crate::program::{PredicateId, Program};
use crate::syntax::shortened;
use crate::term::{Heap, Terms};
use crate::wording::{counted, grouped, listed};

/// The models that are shown unless the subject says otherwise.
const USUAL: usize = 12;

/// So many models are searched for if that is cheap, so that the picture can say what holds in all of them.
const COUNTED: usize = 1000;

/// Each model gets a column if there are no more models and undefined atoms than this.
const MOST_COLUMNS: usize = 4;
const MOST_MATRIX_ROWS: usize = 24;

/// A row with more atoms than this loses its largest predicates, up to so many.
const SHORT_ROW: usize = 20;
const MOST_LEFT_OUT: usize = 4;

/// A row is cut after so many atoms.
const LONGEST_ROW: usize = 100;

struct View<'v, 'a> {
    ground: &'v Ground<'a>,
    stages: &'v Stages,
    found: &'v StableModels,
    terms: &'v Terms,
}

pub fn paint(program: &Program, heap: &mut Heap, subject: &str, picture: &mut Picture) -> Result<(), Stop> {
    let room = (cells(heap) / 3).min(COUNTED);
    let most = number(subject, 1)?.unwrap_or(USUAL).min(room);
    let ground = ground(program, heap, picture)?;
    picture.field = Some(guess_field(Some(&ground), ""));
    picture.diagnostics.extend(program.directive_left_out());
    let stages = Stages::alternate(&ground, heap);
    let found = StableModels::search(&ground, &stages, heap, Wanted { listed: most, counted: COUNTED })?;
    let view = View { ground: &ground, stages: &stages, found: &found, terms: heap.terms };
    picture.legend = [(Tone::Success, "true"), (Tone::Undefined, "undefined"), (Tone::Failure, "false")]
        .map(|(tone, meaning)| (tone, meaning.to_owned()))
        .into();

    picture.scenes.push(Scene::default());
    view.add_well_founded(picture);
    picture.tell(view.start());
    if found.models.is_empty() {
        view.tell_of_none(heap, picture);
    } else {
        picture.scenes.push(Scene::default());
        let shown = view.add_models(most, picture);
        picture.tell(view.conclusion(shown));
        let more = (8 * shown).min(found.models.len()).min(room);
        if shown == most && more > shown {
            let is_all = found.is_complete && more == found.models.len();
            let label = format!("Show {}{} models", if is_all { "all " } else { "" }, grouped(more as u64));
            picture.add_offer(label, Motif::new(PictureKind::Stable, more.to_string()), false);
        } else if shown == most && !found.is_complete && shown < room {
            picture.add_offer(
                "Search for more",
                Motif::new(PictureKind::Stable, (2 * shown).to_string()),
                false,
            );
        }
    }
    picture.add_offer("Make a guess", guess_of(&ground, &view.with_truth(Truth::True)), false);
    found.stop(&ground, &heap.limits).map_or(Ok(()), |limit| Err(Box::new(limit).into()))
}

fn truth_cell(truth: Truth) -> Entry {
    match truth {
        Truth::True => Entry::words("true").toned(Tone::Success),
        Truth::Undefined => Entry::words("undefined").toned(Tone::Undefined),
        Truth::False => Entry::words("false").toned(Tone::Failure),
    }
}

impl View<'_, '_> {
    fn with_truth(&self, truth: Truth) -> Vec<AtomId> {
        self.ground.select(&|atom| self.stages.truth(atom) == Some(truth))
    }

    fn start(&self) -> String {
        let rest = match self.found.undefined.len() {
            0 => "Here no atom is undefined, so only the well-founded model can be stable.".into(),
            1 => format!("It must decide {}, which is undefined.", named(self.ground, &self.found.undefined)),
            _ => format!("It must decide the undefined atoms {}.", named(self.ground, &self.found.undefined)),
        };
        format!(
            "A stable model makes every atom true or false, and agrees with the true and the false atoms of the well-founded model. {rest}"
        )
    }

    fn add_well_founded(&self, picture: &mut Picture) {
        let row = |truth: Truth| {
            let atoms = self.with_truth(truth);
            (!atoms.is_empty()).then(|| vec![atoms_cell(self.ground, &atoms), truth_cell(truth)])
        };
        let rows = [Truth::True, Truth::Undefined, Truth::False].into_iter().filter_map(row).collect();
        picture.add_table("The well-founded model", &["Atoms", "Value"], rows);
    }

    fn tell_of_none(&self, heap: &Heap, picture: &mut Picture) {
        let Some(obstacle) = &self.found.obstacle else {
            return picture.tell("The search has stopped at a limit before its first model, so it is not known whether there is a stable model.");
        };
        picture.tell(format!("There is no stable model. {}", obstacle.reason(self.ground, heap)));
        picture.point_at(obstacle.clause(self.ground));
        if let Obstacle::Constraints(model) = obstacle {
            picture.add_offer("See a model that violates a constraint", self.guess(model), false);
        }
    }

    fn guess(&self, model: &[u32]) -> Motif {
        guess_of(self.ground, &self.found.atoms_of(self.ground, self.stages, model))
    }

    /// Adds the tables of the result, and returns the number of models that they show.
    fn add_models(&self, most: usize, picture: &mut Picture) -> usize {
        let StableModels { models, undefined, .. } = self.found;
        let (mut presses, mut bytes) = (Vec::new(), 0);
        for model in models.iter().take(most) {
            let motif = self.guess(model);
            bytes += motif.subject.len() + self.ground.shown.len();
            presses.push(Entry { opens: Some(motif), ..Entry::words("Why?") });
            if bytes > MOST_SUBJECT_BYTES {
                break;
            }
        }
        let shown = presses.len();
        if shown <= MOST_COLUMNS && undefined.len() <= MOST_MATRIX_ROWS {
            self.add_matrix(presses, picture);
            self.add_summary(picture);
        } else {
            self.add_summary(picture);
            self.add_list(presses, picture);
        }
        shown
    }

    /// A row for each undefined atom, and a column for each model.
    fn add_matrix(&self, presses: Vec<Entry>, picture: &mut Picture) {
        let (ground, models) = (self.ground, &self.found.models[..presses.len()]);
        let row = |name: Entry, truth: Truth, is_in: &dyn Fn(&[u32]) -> bool| -> Vec<Entry> {
            let values = models.iter().map(|model| if is_in(model) { Truth::True } else { Truth::False });
            [name].into_iter().chain([truth].into_iter().chain(values).map(truth_cell)).collect()
        };
        let mut rows: Vec<Vec<Entry>> = (0..)
            .zip(&self.found.undefined)
            .map(|(at, atom)| {
                row(Entry::code(shortened(&ground.texts[atom.0])), Truth::Undefined, &|model| {
                    model.contains(&at)
                })
            })
            .collect();
        let true_atoms = self.with_truth(Truth::True);
        rows.extend(
            (!true_atoms.is_empty()).then(|| row(atoms_cell(ground, &true_atoms), Truth::True, &|_| true)),
        );
        rows.push([Entry::default(), Entry::default()].into_iter().chain(presses).collect());
        let names: Vec<String> = (1..=models.len()).map(|number| format!("Model {number}")).collect();
        let header: Vec<&str> =
            ["Atom", "Well-founded"].into_iter().chain(names.iter().map(String::as_str)).collect();
        picture.add_table("The stable models beside the well-founded model", &header, rows);
    }

    /// A row for each model, with the atoms that tell it from the others.
    fn add_list(&self, presses: Vec<Entry>, picture: &mut Picture) {
        let (ground, StableModels { undefined, models, .. }) = (self.ground, self.found);
        let common: FxHashSet<AtomId> =
            self.found.spread().all.into_iter().filter(|_| models.len() > 1).collect();
        let atoms_of = |model: &Vec<u32>| -> Vec<AtomId> {
            model.iter().map(|&at| undefined[at as usize]).filter(|atom| !common.contains(atom)).collect()
        };
        let heading = if models.len() > 1 {
            "Its atoms, without those that all models have"
        } else {
            "Its undefined atoms"
        };
        let models: Vec<Vec<AtomId>> = models[..presses.len()].iter().map(atoms_of).collect();
        let left_out = self.bulky_predicates(&models);
        let row = |((number, mut atoms), press): ((u64, Vec<AtomId>), Entry)| {
            atoms.retain(|&atom| !left_out.contains(&ground.atoms[atom].predicate));
            let cell = match atoms.is_empty() {
                true => Entry::words("no atom"),
                false => Entry::code(first_atoms(ground, &atoms, LONGEST_ROW)),
            };
            vec![Entry::words(grouped(number)), cell, press]
        };
        let rows = (1..).zip(models).zip(presses).map(row).collect();
        let names: Vec<String> =
            left_out.iter().map(|&id| ground.program.indicator_text(self.terms, id)).collect();
        let caption = match names.is_empty() {
            true => "The stable models".into(),
            false => format!("The stable models, without their atoms of {}", listed(&names)),
        };
        picture.add_table(caption, &["Model", heading, "Stable"], rows);
    }

    /// The predicates whose atoms are left out of the rows of some models, to keep the rows short. The largest go
    /// first, since they usually hold what was not chosen. The rows must still tell the models apart.
    fn bulky_predicates(&self, models: &[Vec<AtomId>]) -> Vec<PredicateId> {
        let predicate = |atom: AtomId| self.ground.atoms[atom].predicate;
        let (mut rows, mut left_out) = (models.to_vec(), Vec::new());
        while left_out.len() < MOST_LEFT_OUT
            && let Some(long) = rows.iter().find(|row| row.len() > SHORT_ROW)
            && let Some(largest) =
                long.chunk_by(|&one, &other| predicate(one) == predicate(other)).max_by_key(|same| same.len())
        {
            let bulky = predicate(largest[0]);
            rows.iter_mut().for_each(|row| row.retain(|&atom| predicate(atom) != bulky));
            let distinct: FxHashSet<&Vec<AtomId>> = rows.iter().collect();
            if distinct.len() < rows.len() || rows.iter().all(Vec::is_empty) {
                break;
            }
            left_out.push(bulky);
        }
        left_out
    }

    /// A row for each way in which the well-founded model and the stable models treat some atoms.
    fn add_summary(&self, picture: &mut Picture) {
        let (spread, count) = (self.found.spread(), grouped(self.found.models.len() as u64));
        let (all, none) = match self.found.is_complete {
            true => ("true in all".into(), "true in none".into()),
            false => (
                format!("true in the {count} that were found"),
                format!("false in the {count} that were found"),
            ),
        };
        let sure = |tone: Tone| if self.found.is_complete { tone } else { Tone::Plain };
        let kinds = [
            (self.with_truth(Truth::True), Truth::True, "true in all".into(), Tone::Success),
            (spread.all, Truth::Undefined, all, sure(Tone::Success)),
            (spread.some, Truth::Undefined, "true in some, but not in all".into(), Tone::Plain),
            (spread.none, Truth::Undefined, none, sure(Tone::Failure)),
            (self.with_truth(Truth::False), Truth::False, "true in none".into(), Tone::Failure),
        ];
        let row = |(atoms, truth, words, tone): (Vec<AtomId>, Truth, String, Tone)| {
            vec![atoms_cell(self.ground, &atoms), truth_cell(truth), Entry::words(words).toned(tone)]
        };
        let rows = kinds.into_iter().filter(|(atoms, ..)| !atoms.is_empty()).map(row).collect();
        picture.add_table(
            "What holds in all models, in some and in none",
            &["Atoms", "Well-founded", "Stable models"],
            rows,
        );
    }

    fn conclusion(&self, shown: usize) -> String {
        let (count, spread) = (self.found.models.len(), self.found.spread());
        let models = counted(count as u64, "stable model");
        let part = if shown < count {
            format!(", of which the table shows {}", grouped(shown as u64))
        } else {
            String::new()
        };
        if !self.found.is_complete {
            return format!(
                "The search has found {models}{part}. It has not finished, so there may be more, and it is not known what holds in all of them."
            );
        }
        if self.found.undefined.is_empty() {
            return "There is exactly one stable model. It is the well-founded model, which leaves no atom undefined.".into();
        }
        let mut text = if count == 1 {
            "There is exactly one stable model.".into()
        } else {
            format!("There are {models}{part}.")
        };
        let every = match count {
            1 => "this stable model",
            2 => "both stable models",
            _ => "every stable model",
        };
        let subject = |atoms: &[AtomId]| match atoms {
            [_] => format!("The atom {} is", named(self.ground, atoms)),
            _ => format!("The atoms {} are", named(self.ground, atoms)),
        };
        for (atoms, value) in [(&spread.all, "true"), (&spread.none, "false")]
            .into_iter()
            .filter(|(atoms, _)| !atoms.is_empty())
        {
            text +=
                &format!(" {} undefined in the well-founded model, but {value} in {every}.", subject(atoms));
        }
        if !spread.some.is_empty() {
            text += &format!(" {} true in some stable models and false in others.", subject(&spread.some));
        }
        text
    }
}
