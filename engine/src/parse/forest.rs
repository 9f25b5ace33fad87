//! A shared forest: the derivations of some answers, which refer to the answers of tables that they use.
//!
//! A parse takes one derivation for an answer, and one for each answer that it uses, again and again. A forest with a
//! cycle, as of the rule `a --> a`, has infinitely many parses.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Item, Kind, MOST_PARSES, Others, Parse};
use crate::growth::Store;
use crate::limit::Limit;
use crate::term::{Heap, Term, Value};

/// Different derivations may give the same tree. At most this many are tried for one answer.
const MOST_TRIED: usize = 8 * MOST_PARSES;
/// The bytes that a derivation takes besides its pieces.
const DERIVATION_BYTES: usize = 128;

/// The index of an answer in the forest.
pub type EntryId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Piece {
    Item(Kind),
    /// The trees of a derivation of another answer.
    Table(EntryId),
}

#[derive(PartialEq, Eq, Hash)]
pub struct Derivation {
    /// The pieces, depth first, each with its depth.
    pub pieces: Vec<(u32, Piece)>,
    /// Its arguments are the derived atom, and then the term of each piece. They share their variables. An atom of a
    /// table is only there to pass on bindings, so `[]` takes its place if the table's answer is ground.
    pub terms: Term,
}

impl Derivation {
    fn premises(&self) -> impl Iterator<Item = EntryId> {
        self.pieces
            .iter()
            .filter_map(|&(_, piece)| if let Piece::Table(entry) = piece { Some(entry) } else { None })
    }
}

#[derive(Default)]
pub struct Forest {
    /// The derivations of each answer, without repeats.
    entries: Vec<Vec<Rc<Derivation>>>,
    known: FxHashSet<(EntryId, Rc<Derivation>)>,
    derivation_bytes: usize,
}

/// The derivation that a parse takes at one place, and the number of those that it could take.
#[derive(Clone, Copy)]
struct Choice {
    taken: usize,
    count: usize,
}

impl Forest {
    pub fn bytes(&self) -> usize {
        self.entries.footprint() + self.derivation_bytes
    }

    pub fn add_entry(&mut self) -> EntryId {
        self.entries.put(Vec::new());
        self.entries.len() - 1
    }

    /// Adds a derivation of an answer. Returns `false` if the answer has it already.
    pub fn add(&mut self, entry: EntryId, derivation: Derivation) -> bool {
        let derivation = Rc::new(derivation);
        let is_new = self.known.insert((entry, derivation.clone()));
        if is_new {
            self.derivation_bytes += DERIVATION_BYTES + derivation.pieces.footprint();
            self.entries[entry].push(derivation);
        }
        is_new
    }

    pub fn is_underived(&self, entry: EntryId) -> bool {
        self.entries[entry].is_empty()
    }

    /// The answers that the derivations of an answer use.
    pub fn premises(&self, entry: EntryId) -> impl Iterator<Item = EntryId> {
        self.entries[entry].iter().flat_map(|derivation| derivation.premises())
    }

    /// For each answer, the derivations that are part of a finite parse. Taking the first one everywhere gives such a
    /// parse. This is the least model of the derivations, read as Horn clauses.
    fn productive(&self) -> Vec<Vec<&Derivation>> {
        let all: Vec<(EntryId, &Derivation)> = (self.entries.iter().enumerate())
            .flat_map(|(entry, derivations)| derivations.iter().map(move |derivation| (entry, &**derivation)))
            .collect();
        let (mut missing, mut users) = (vec![0; all.len()], vec![Vec::new(); self.entries.len()]);
        for (index, (_, derivation)) in all.iter().enumerate() {
            for premise in derivation.premises() {
                missing[index] += 1;
                users[premise].push(index);
            }
        }
        let mut ready: VecDeque<usize> = (0..all.len()).filter(|&index| missing[index] == 0).collect();
        let mut productive = vec![Vec::new(); self.entries.len()];
        // The loop ends, because each derivation becomes ready at most once.
        while let Some((entry, derivation)) = ready.pop_front().map(|index| all[index]) {
            productive[entry].push(derivation);
            for user in std::mem::take(&mut users[entry]) {
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }
        productive
    }

    /// Adds the parses of the first entries to `listed`. `answers` gives the answer of each of those entries. The list
    /// keeps to `MOST_PARSES`, and to `room` items. Only its first parse may be cut short for that.
    pub fn list(
        &self,
        heap: &mut Heap,
        answers: Range<usize>,
        room: usize,
        listed: &mut Vec<Parse>,
    ) -> Result<Others, Limit> {
        let (productive, mut others) = (self.productive(), Others::None);
        for (entry, answer) in answers.enumerate() {
            let (mut choices, mut is_left) = (Vec::new(), !productive[entry].is_empty());
            // An answer that has no derivation here was missed by the search.
            let is_missed = !is_left;
            for _ in 0..MOST_TRIED {
                if !is_left {
                    break;
                }
                let (items, is_whole) = expand(heap, &productive, entry, &mut choices, room)?;
                let parse = Parse { answer, items, is_whole };
                if !parse.items.is_empty() && !listed.contains(&parse) {
                    let size: usize = listed.iter().chain([&parse]).map(|parse| parse.items.len()).sum();
                    if listed.len() == MOST_PARSES || size > room {
                        return Ok(Others::Some);
                    }
                    listed.insert(listed.partition_point(|other| other.rank() <= parse.rank()), parse);
                }
                // Other parses may differ from this one only in the part that was cut off.
                let is_alone = matches!(productive[entry][..], [only] if only.premises().next().is_none());
                others = if is_whole || is_alone { others } else { Others::Unknown };
                is_left = advance(&mut choices);
            }
            others = if is_left || is_missed { Others::Unknown } else { others };
        }
        Ok(others)
    }
}

/// Moves the last choice that has another derivation on to that one, and forgets the later choices. Returns `false`
/// if there is no such choice.
fn advance(choices: &mut Vec<Choice>) -> bool {
    while choices.pop_if(|choice| choice.taken + 1 == choice.count).is_some() {}
    choices.last_mut().map(|choice| choice.taken += 1).is_some()
}

/// A derivation whose pieces are being copied into a parse.
struct Copying<'d> {
    derivation: &'d Derivation,
    frame: u32,
    /// The depth of its roots in the parse.
    depth: u32,
    /// The index of its next piece.
    next: usize,
}

impl Copying<'_> {
    fn term(&self, heap: &Heap, index: usize) -> Value {
        Value::new(heap.terms.args(self.derivation.terms)[index], self.frame)
    }
}

/// The items of the parse that follows `choices`, in the order of the items, and then takes first derivations, which
/// it adds to `choices`. Also returns whether those are all its items, of which there are at most `room`.
fn expand(
    heap: &mut Heap,
    productive: &[Vec<&Derivation>],
    entry: EntryId,
    choices: &mut Vec<Choice>,
    room: usize,
) -> Result<(Vec<Item>, bool), Limit> {
    let (start, mut made) = (heap.mark(), 0);
    let mut begin = |heap: &mut Heap, entry: EntryId, depth| {
        if made == choices.len() {
            choices.put(Choice { taken: 0, count: productive[entry].len() });
        }
        let derivation = productive[entry][choices[made].taken];
        made += 1;
        heap.check(choices.footprint())?;
        Ok(Copying { derivation, frame: heap.thaw_all(&[derivation.terms]), depth, next: 0 })
    };
    let (mut stack, mut values, mut is_whole) = (vec![begin(heap, entry, 0)?], Vec::new(), true);
    // The loop ends, because first derivations form no cycle. Each round also spends a step.
    while let Some(copying) = stack.last_mut().filter(|_| is_whole) {
        heap.steps += 1;
        let Some(&(depth, piece)) = copying.derivation.pieces.get(copying.next) else {
            stack.pop();
            continue;
        };
        copying.next += 1;
        let (depth, value) = (copying.depth + depth, copying.term(heap, copying.next));
        match piece {
            Piece::Item(_) if values.len() == room => is_whole = false,
            Piece::Item(kind) => values.push((depth, kind, value)),
            Piece::Table(entry) => {
                let inner = begin(heap, entry, depth)?;
                let unifies = heap.unify(value, inner.term(heap, 0))?;
                debug_assert!(unifies, "a goal is an instance of the answer that it has taken");
                stack.push(inner);
            }
        }
    }
    heap.rename();
    let freeze = |(depth, kind, value)| {
        heap.check(0)?;
        Ok(Item { depth, kind, term: heap.freeze(value)? })
    };
    let items = values.into_iter().map(freeze).collect::<Result<_, Limit>>()?;
    heap.undo(start);
    Ok((items, is_whole))
}
