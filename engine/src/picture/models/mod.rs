//! The pictures of models. All of them read a headless clause as a constraint.
//!
//! | file | shows |
//! |---|---|
//! | `rounds` | the least model round by round, or the strata in turn |
//! | `stage` | the rounds of one stage of the alternating fixpoint |
//! | `stable` | the stable models beside the well-founded one |
//! | `guess` | the reduct for a set of atoms, and its least model |
//! | `growth` | the table of rounds, which three of these have |

mod growth;
pub mod guess;
pub mod rounds;
pub mod stable;
pub mod stage;

use crate::document::{
    Diagnostic, Entry, Field, Grid, Motif, Offer, Picture, PictureKind, Place, Row, Severity,
};
use crate::fixpoint::{AtomId, Ground, Halt, quoted};
use crate::program::Program;
use crate::session::Session;
use crate::syntax::shortened;
use crate::term::Heap;
use crate::wording::{MOST_TOLD, grouped, listed};

/// A picture has no more cells than this, whatever `max_claims` allows.
const MOST_CELLS: usize = 5000;

/// A cell lists no more atoms than this, unless they are a whole stable model.
const MOST_IN_CELL: usize = 24;

/// The guesses that the cells of a picture open have about this many bytes at most, in all.
const MOST_SUBJECT_BYTES: usize = 2 << 20;

/// What stops a picture.
pub enum Stop {
    Halt(Halt),
    Diagnostic(Box<Diagnostic>),
    /// The subject is not a number of at least this.
    NotNumber(usize),
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

impl From<Box<Diagnostic>> for Stop {
    fn from(diagnostic: Box<Diagnostic>) -> Self {
        Self::Diagnostic(diagnostic)
    }
}

/// Fills in a picture of a program, for a subject.
type Painter = fn(&Program, &mut Heap, &str, &mut Picture) -> Result<(), Stop>;

pub fn picture(session: &mut Session, title: &str, subject: &str, paint: Painter) -> Picture {
    let Session { program, terms, options, .. } = session;
    let reloaded = program.with_constraints(options, terms);
    let (program, mut picture) = (reloaded.as_ref().unwrap_or(program), Picture::titled(title));
    if let Some(diagnostics) = program.bottom_up_refusal(terms) {
        let errors = diagnostics.into_iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        return errors.fold(picture, Picture::stopped_by);
    }
    picture.diagnostics.extend(program.changes_left_out());
    match paint(program, &mut Heap::new(terms, options.limits), subject, &mut picture) {
        Ok(()) => {
            let has_constants =
                program.clause_with_functions(terms).is_none() && program.has_open_head(terms);
            if let Some(last) = picture.steps.last_mut().filter(|_| has_constants) {
                last.sentence +=
                    " Here the values of a variable are only the constants that occur in the program.";
            }
            picture
        }
        Err(Stop::Halt(halt)) => picture.stopped_by(halt.diagnostic(program, &options.limits)),
        Err(Stop::Diagnostic(diagnostic)) => picture.stopped_by(*diagnostic),
        Err(Stop::NotNumber(least)) => {
            picture.bad_subject(subject, &format!("write a whole number of at least {least}"))
        }
    }
}

/// The ground program. Its warning goes to the picture.
fn ground<'a>(program: &'a Program, heap: &mut Heap, picture: &mut Picture) -> Result<Ground<'a>, Halt> {
    let ground = Ground::new(program, heap, None)?;
    picture.diagnostics.extend(ground.builtins.warning(program, &heap.limits));
    Ok(ground)
}

/// The number of cells that a picture may have.
fn cells(heap: &Heap) -> usize {
    (heap.limits.max_claims as usize).clamp(100, MOST_CELLS)
}

/// Reads a subject that is a whole number of at least `least`. An empty subject gives `None`.
fn number(subject: &str, least: usize) -> Result<Option<usize>, Stop> {
    if subject.is_empty() {
        return Ok(None);
    }
    let is_digits = subject.bytes().all(|byte| byte.is_ascii_digit());
    // A number that is too large for a machine word is larger than any count in a picture.
    let number =
        is_digits.then(|| subject.parse().unwrap_or(u32::MAX) as usize).filter(|&number| number >= least);
    number.map(Some).ok_or(Stop::NotNumber(least))
}

/// The first few of some atoms, for a sentence.
fn named(ground: &Ground, atoms: &[AtomId]) -> String {
    listed(&atoms.iter().map(|atom| quoted(&ground.texts[atom.0])).collect::<Vec<_>>())
}

/// The first `most` of `count` texts, with commas between them.
fn first_texts(texts: &mut dyn Iterator<Item = String>, count: usize, most: usize) -> String {
    let text = texts.take(most).collect::<Vec<_>>().join(", ");
    if count > most { format!("{text}, … ({} in all)", grouped(count as u64)) } else { text }
}

fn first_atoms(ground: &Ground, atoms: &[AtomId], most: usize) -> String {
    first_texts(&mut atoms.iter().map(|atom| shortened(&ground.texts[atom.0])), atoms.len(), most)
}

/// A cell with some atoms. If they are many, it has the first few of each predicate, so that none hides the others.
fn atoms_cell(ground: &Ground, atoms: &[AtomId]) -> Entry {
    let groups: Vec<&[AtomId]> =
        atoms.chunk_by(|&one, &other| ground.atoms[one].predicate == ground.atoms[other].predicate).collect();
    if atoms.len() <= MOST_IN_CELL || groups.len() > MOST_IN_CELL / MOST_TOLD {
        return Entry::code(first_atoms(ground, atoms, MOST_IN_CELL));
    }
    Entry::code(groups.iter().map(|same| first_atoms(ground, same, MOST_TOLD)).collect::<Vec<_>>().join(", "))
}

/// The picture that tests some atoms as a guess. The facts among them need not be named.
fn guess_of(ground: &Ground, atoms: &[AtomId]) -> Motif {
    let named = atoms.iter().filter(|&&atom| !ground.atoms[atom].is_fact);
    Motif::new(PictureKind::Guess, named.map(|atom| &*ground.texts[atom.0]).collect::<Vec<_>>().join(", "))
}

/// The field for a guess. Its example is the first atom that is not a fact.
fn guess_field(ground: Option<&Ground>, subject: &str) -> Field {
    let first = ground.and_then(|ground| {
        ground
            .shown
            .iter()
            .find(|&&atom| !ground.atoms[atom].is_fact)
            .map(|atom| shortened(&ground.texts[atom.0]))
    });
    let example = format!("atoms, such as {}", first.as_deref().unwrap_or("p, q(a)"));
    Field { label: "Guess".into(), motif: Motif::new(PictureKind::Guess, subject), example }
}

impl Picture {
    fn add_offer(&mut self, label: impl Into<String>, motif: Motif, is_shown: bool) {
        self.offers.push(Offer { label: label.into(), motif, is_shown });
    }

    /// Adds a table to the last scene. It appears with the next step. A table without rows is left out.
    fn add_table(&mut self, caption: impl Into<String>, header: &[&str], rows: Vec<Vec<Entry>>) {
        let step = self.steps.len() as u32;
        let rows: Vec<Row> = rows.into_iter().map(|cells| Row { cells, step }).collect();
        let header = header.iter().map(|&name| name.into()).collect();
        if let Some(scene) = self.scenes.last_mut().filter(|_| !rows.is_empty()) {
            scene.grids.push(Grid { caption: caption.into(), header, rows, ..Grid::default() });
        }
    }

    /// Sets the clause of the last step.
    fn point_at(&mut self, clause: Option<Place>) {
        if let Some(step) = self.steps.last_mut() {
            step.clause = clause;
        }
    }
}
