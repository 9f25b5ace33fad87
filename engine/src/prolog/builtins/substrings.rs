//! Lengths and parts of texts. A text is stored as UTF-8, but Prolog counts characters. So a long text gets a
//! [`Layout`] at its first use, after which the work here does not depend on the text's length.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Args, OnWorld, World, count, integer, text, unify};
use crate::growth::{footprint, map_footprint};
use crate::prolog::error::Raised;
use crate::prolog::memory::{Cell, Memory};
use crate::term::{Term, Workspace};

/// A text with fewer bytes than this is read from its start.
const LONG: usize = 128;
/// A layout knows where every so many characters start.
const STRIDE: usize = 32;

struct Layout {
    characters: usize,
    /// The offsets of the characters 0, `STRIDE`, 2 × `STRIDE` and so on. It is empty for a text in ASCII.
    offsets: Box<[u32]>,
}

/// The layouts of the long atoms and strings that have been used.
#[derive(Default)]
pub struct Layouts {
    of_text: FxHashMap<Term, Layout>,
    offset_bytes: usize,
}

impl Layouts {
    pub fn bytes(&self) -> usize {
        map_footprint(&self.of_text) + self.offset_bytes
    }

    /// The text of a resolved atom, string or number.
    fn measure<'a>(&'a mut self, memory: &'a mut Memory, term: Cell) -> Raised<Measured<'a>> {
        let bytes = memory.text(term).len();
        let Some(constant) = term.as_constant() else {
            return Ok(Measured { text: text::atomic(memory, term)?.into(), layout: None });
        };
        if bytes >= LONG && !self.of_text.contains_key(&constant) {
            memory.spend(bytes as u64 / 16)?;
            let text = memory.text(term);
            let starts = (!text.is_ascii()).then(|| text.char_indices().step_by(STRIDE));
            let offsets: Box<[u32]> = starts.into_iter().flatten().map(|(at, _)| at as u32).collect();
            self.offset_bytes += footprint(size_of_val(&*offsets), size_of_val(&*offsets));
            self.of_text.insert(constant, Layout { characters: text.chars().count(), offsets });
        }
        memory.steps += 2;
        Ok(Measured { text: memory.text(term).into(), layout: self.of_text.get(&constant) })
    }
}

struct Measured<'a> {
    text: Cow<'a, str>,
    layout: Option<&'a Layout>,
}

impl Measured<'_> {
    fn characters(&self) -> usize {
        self.layout.map_or_else(|| self.text.chars().count(), |layout| layout.characters)
    }

    /// The offset in bytes that follows so many characters, if the text has that many.
    fn offset(&self, characters: u64) -> Option<usize> {
        let characters = usize::try_from(characters).ok()?;
        let (start, left) = match self.layout {
            None => (0, characters),
            Some(layout) if characters == layout.characters => return Some(self.text.len()),
            Some(layout) if characters > layout.characters => return None,
            Some(layout) if layout.offsets.is_empty() => return Some(characters),
            Some(layout) => (layout.offsets[characters / STRIDE] as usize, characters % STRIDE),
        };
        let mut rest = self.text[start..].chars();
        (0..left).try_for_each(|_| rest.next().map(drop))?;
        Some(self.text.len() - rest.as_str().len())
    }

    /// The text that follows the given number of characters.
    fn after(&self, characters: u64) -> Option<&str> {
        Some(&self.text[self.offset(characters)?..])
    }
}

pub fn on_world(name: &str, arity: u32) -> Option<OnWorld> {
    Some(match (name, arity) {
        ("$text_length", 3) => length,
        ("$substring", 5) => substring,
        ("$occurrence", 4) => occurrence,
        ("$occurs_at", 3) => |memory, world, [whole, part, before, ..]| {
            let (part, before) = (text::atomic(memory, part)?, count(memory, before)?);
            Ok(world
                .layouts
                .measure(memory, whole)?
                .after(before)
                .is_some_and(|rest| rest.starts_with(&part)))
        },
        _ => return None,
    })
}

fn length(memory: &mut Memory, world: &mut World, [from, term, length, ..]: Args) -> Raised<bool> {
    // Whether `[]` is a name or an empty list depends on the kind of text that is expected.
    let characters = match term.as_constant().is_some() && term != Cell::NIL {
        true => world.layouts.measure(memory, term)?.characters(),
        false => text::source(memory, from, term)?.chars().count(),
    };
    if !length.is_reference() {
        integer(memory, length)?;
    }
    unify(memory, length, Cell::index(characters))
}

/// The part of a text with a given start and length. It fails if the text is too short.
fn substring(
    memory: &mut Memory,
    world: &mut World,
    [term, before, length, to, result]: Args,
) -> Raised<bool> {
    let (before, length) = (count(memory, before)?, count(memory, length)?);
    let whole = world.layouts.measure(memory, term)?;
    let Some((start, end)) = whole.offset(before).zip(whole.offset(before + length)) else {
        return Ok(false);
    };
    let part = whole.text[start..end].to_owned();
    text::give(memory, to, &part, result)
}

/// The first position at which one text occurs in another, from a given position on.
fn occurrence(
    memory: &mut Memory,
    world: &mut World,
    [whole, part, from, position, _]: Args,
) -> Raised<bool> {
    let (part, from) = (text::atomic(memory, part)?, count(memory, from)?);
    let whole = world.layouts.measure(memory, whole)?;
    let Some(rest) = whole.after(from) else { return Ok(false) };
    let offset = rest.find(&part);
    let found = offset.map(|offset| from as usize + rest[..offset].chars().count());
    let searched = offset.unwrap_or(rest.len()) + part.len();
    memory.spend(searched as u64 / 4)?;
    found.map_or(Ok(false), |found| unify(memory, position, Cell::index(found)))
}
