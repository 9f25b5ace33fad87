//! What a program can change besides its clauses. None of it is undone by backtracking.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Stream;
use super::globals::Globals;
use super::references::References;
use super::substrings::Layouts;
use crate::document::TestResult;
use crate::growth::{Store, footprint, map_footprint, table_footprint};
use crate::limit::Limit;
use crate::program::Program;
use crate::prolog::memory::{Memory, Record};
use crate::prolog::tabling::Delays;
use crate::syntax::{DoubleQuotes, Operators};
use crate::term::Term;

/// The memory of an output that is put aside, besides its text.
const CAPTURE_BYTES: usize = 64;

/// Text that has been written.
#[derive(Default)]
pub struct Output {
    pub text: String,
    /// The number of characters on its last line.
    pub column: usize,
}

impl Output {
    /// Appends text. If that exceeds the limit on output, the part that fits is still appended.
    pub fn write(&mut self, text: &str, memory: &mut Memory) -> Result<(), Limit> {
        let room = (memory.limits.max_output as usize).saturating_sub(self.text.len());
        let fitting = (0..=room.min(text.len()))
            .rfind(|&end| text.is_char_boundary(end))
            .map_or("", |end| &text[..end]);
        memory.steps += 2 + fitting.len() as u64 / 8;
        self.text.push_str(fitting);
        self.column = column_after(self.column, fitting);
        if fitting.len() < text.len() { Err(Limit::Output) } else { Ok(()) }
    }
}

pub fn column_after(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, c| match c {
        '\n' => 0,
        '\t' => (column | 7) + 1,
        _ => column + 1,
    })
}

/// The solutions that an all-solutions call has collected.
pub struct Bag {
    pub record: Record,
    pub places: Vec<u32>,
    /// The delayed literals at the time of the call.
    pub delays: Delays,
}

impl Bag {
    pub fn bytes(&self) -> usize {
        self.record.bytes() + self.places.footprint()
    }
}

pub struct World {
    pub output: Output,
    /// The outputs that `with_output_to/2` has put aside.
    pub suspended: Vec<Output>,
    pub input: Stream,
    pub operators: Operators,
    pub double_quotes: DoubleQuotes,
    pub globals: Globals,
    pub references: References,
    pub layouts: Layouts,
    /// The values of `flag/3`.
    pub flags: FxHashMap<Term, Term>,
    /// The open bags, with the innermost last. An exception may leave some behind. They are dropped when an
    /// outer bag is next used.
    pub bags: Vec<Bag>,
    /// The witnesses that `distinct/2` has passed, each with the number of its call.
    pub witnesses: FxHashSet<(usize, Term)>,
    pub distinct_calls: usize,
    /// The memory of the bags and of the suspended outputs.
    pub record_bytes: usize,
    /// The results of the unit tests of the current query, and the memory of their texts.
    pub tests: Vec<TestResult>,
    pub test_bytes: usize,
    pub random: fastrand::Rng,
    /// The run has called `catch/3`. Until then, the choice points need not be searched for a catcher.
    pub has_catches: bool,
}

impl World {
    pub fn new(program: &Program) -> Self {
        Self {
            output: Output::default(),
            suspended: Vec::new(),
            input: Stream::new(program.input.clone()),
            operators: program.operators.clone(),
            double_quotes: program.double_quotes,
            globals: Globals::default(),
            references: References::default(),
            layouts: Layouts::default(),
            flags: FxHashMap::default(),
            bags: Vec::new(),
            witnesses: FxHashSet::default(),
            distinct_calls: 0,
            record_bytes: 0,
            tests: Vec::new(),
            test_bytes: 0,
            random: fastrand::Rng::with_seed(1972),
            has_catches: false,
        }
    }

    /// The output for the user, without what `with_output_to/2` is capturing.
    pub fn written(&self) -> &str {
        &self.suspended.first().unwrap_or(&self.output).text
    }

    /// Ends a query of a conversation. Whatever a stopped query has left open is closed, and its output is dropped.
    pub fn end_query(&mut self) {
        self.drop_bags_from(0);
        while !self.suspended.is_empty() {
            self.end_capture();
        }
        (self.output, self.witnesses) = Default::default();
        (self.tests, self.test_bytes) = Default::default();
        self.input.end_query();
    }

    /// Puts the output aside, so that what is written next can be captured.
    pub fn start_capture(&mut self) {
        let outer = std::mem::take(&mut self.output);
        self.record_bytes += outer.text.capacity() + CAPTURE_BYTES;
        self.suspended.push(outer);
    }

    /// Goes back to the output that was put aside last, and returns what has been written since.
    pub fn end_capture(&mut self) -> Output {
        let outer = self.suspended.pop().unwrap_or_default();
        self.record_bytes -= outer.text.capacity() + CAPTURE_BYTES;
        std::mem::replace(&mut self.output, outer)
    }

    /// Writes a line of its own to the user's output, even if that is put aside.
    pub fn notify(&mut self, line: &str, memory: &mut Memory) -> Result<(), Limit> {
        let is_aside = !self.suspended.is_empty();
        let output = self.suspended.first_mut().unwrap_or(&mut self.output);
        let (before, start) = (output.text.capacity(), if output.column > 0 { "\n" } else { "" });
        let written = output.write(&format!("{start}{}\n", line.trim_end_matches('\n')), memory);
        self.record_bytes += if is_aside { output.text.capacity() - before } else { 0 };
        written
    }

    pub fn drop_bags_from(&mut self, index: usize) {
        self.record_bytes -= self.bags.drain(index..).map(|bag| bag.bytes()).sum::<usize>();
    }

    pub fn bytes(&self) -> usize {
        self.record_bytes
            + table_footprint(self.witnesses.len(), self.witnesses.capacity(), size_of::<(usize, Term)>())
            + map_footprint(&self.flags)
            + self.globals.bytes()
            + self.references.bytes()
            + self.layouts.bytes()
            + self.bags.footprint()
            + self.tests.footprint()
            + self.test_bytes
            + footprint(self.output.text.len(), self.output.text.capacity())
    }
}
