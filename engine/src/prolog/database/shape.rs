//! Which parts of the arguments an index looks at.

use std::hash::Hash;

use rustc_hash::FxHasher;

use crate::prolog::memory::Cell;
use crate::prolog::memory::arguments::{Arguments, folded};

/// A shape is no deeper than this, so the functions of this file may recurse.
const DEEPEST: u32 = 12;
/// The most parts of a shape, at all depths together.
const MOST_PARTS: u32 = 256;

/// What is looked at in each of a term's first arguments.
#[derive(Default, PartialEq, Eq)]
pub struct Shape(Vec<Part>);

#[derive(PartialEq, Eq)]
enum Part {
    Nothing,
    /// The argument's key, and this shape of its own arguments.
    Key(Shape),
    /// The whole argument, which is expected to be ground.
    Whole,
}

impl Shape {
    /// The places in which neither a goal nor a head has a variable.
    pub fn shared_by(goal: Arguments, head: Arguments, symbols: &mut u64) -> Self {
        Self::shared_below(goal, head, DEEPEST, &mut { MOST_PARTS }, symbols)
    }

    fn shared_below(goal: Arguments, head: Arguments, depth: u32, room: &mut u32, symbols: &mut u64) -> Self {
        let mut parts = Vec::new();
        for ((one, ones), (other, others)) in goal.zip(head) {
            let Some(left) = room.checked_sub(1) else { break };
            *room = left;
            let mut is_ground = |own: Arguments| own.hash_whole(&mut FxHasher::default(), symbols).is_some();
            parts.push(if one == Cell::ANY || other == Cell::ANY {
                Part::Nothing
            } else if one != other || ones.is_empty() || depth == 0 {
                Part::Key(Self::default())
            } else if is_ground(ones) && is_ground(others) {
                Part::Whole
            } else {
                Part::Key(Self::shared_below(ones, others, depth - 1, room, symbols))
            });
        }
        parts.truncate(parts.iter().rposition(|part| *part != Part::Nothing).map_or(0, |last| last + 1));
        Self(parts)
    }

    /// The hash of the parts of some arguments. There is none if one of those parts is a variable, or if the shape
    /// is empty. If a goal and a head unify and both have a hash, they have the same.
    #[inline]
    pub fn hash(&self, arguments: Arguments, symbols: &mut u64) -> Option<u32> {
        let mut hasher = FxHasher::default();
        self.0.first()?;
        self.feed(arguments, &mut hasher, symbols).map(|()| folded(&hasher))
    }

    fn feed(&self, arguments: Arguments, hasher: &mut FxHasher, symbols: &mut u64) -> Option<()> {
        for (part, (key, inner)) in self.0.iter().zip(arguments) {
            *symbols += 1;
            match part {
                Part::Nothing => continue,
                _ if key == Cell::ANY => return None,
                _ if inner.is_empty() => {}
                Part::Key(shape) => shape.feed(inner, hasher, symbols)?,
                Part::Whole => inner.hash_whole(hasher, symbols)?,
            }
            key.hash(hasher);
        }
        Some(())
    }

    pub fn bytes(&self) -> usize {
        let inner = |part: &Part| if let Part::Key(shape) = part { shape.bytes() } else { 0 };
        self.0.capacity() * size_of::<Part>() + self.0.iter().map(inner).sum::<usize>()
    }
}
