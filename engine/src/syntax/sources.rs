//! The texts of a program, places in them, and problems that point at those places.

use std::cell::OnceCell;

use crate::document::{Diagnostic, Edit, Fix, Place, Severity};
use crate::limit::LimitName;
use crate::options::{Input, Source};

/// A range of bytes in the sources. Offsets count through all sources in order, with a gap of one byte
/// between two sources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of a query that is not among the sources, because it was read later.
    pub const LATER_QUERY: Self = Self { start: u32::MAX, end: u32::MAX };

    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// The empty span at the end of this one.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }
}

/// A diagnostic whose place is still a span.
#[derive(Clone, Debug)]
pub struct Problem {
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    pub span: Span,
    pub hints: Vec<String>,
    pub repair: Option<Box<Repair>>,
}

/// An exact change to the text that removes a problem.
#[derive(Clone, Debug)]
pub struct Repair {
    /// The change in words, as a hint.
    pub hint: String,
    /// The change in words, as the label of a button.
    pub label: String,
    /// Each span with the text that replaces it, in the order of the text.
    pub edits: Vec<(Span, String)>,
}

impl Problem {
    pub fn error(
        code: &'static str,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            span,
            hints: vec![hint.into()],
            repair: None,
        }
    }

    pub fn warning(
        code: &'static str,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message, hint) }
    }

    /// The error for a text that exceeds a limit. The limit must have a flag that raises it.
    pub fn past_limit(limit: LimitName, span: Span, message: String) -> Self {
        debug_assert!(limit.has_flag());
        Self::error(limit.code(), span, message, limit.flag_hint())
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// If there is a repair, offers it in place of the hints so far.
    pub fn repaired(self, repair: Option<&Repair>) -> Self {
        let Some(repair) = repair else { return self };
        Self { hints: vec![repair.hint.clone()], repair: Some(Box::new(repair.clone())), ..self }
    }
}

#[derive(Default)]
pub struct Sources {
    files: Vec<File>,
    /// The offsets of each text that an expansion has made, with the place of the sentence that it replaces.
    /// These offsets ascend, and come after those of all files.
    generated: Vec<(Span, Span)>,
}

struct File {
    source: Source,
    start: u32,
    /// The line and column of every `STRIDE`th byte, so that finding a place takes the same time in a
    /// file of any size.
    positions: OnceCell<Vec<Position>>,
}

const STRIDE: usize = 512;

/// A line and a column.
type Position = (u32, u32);

impl Sources {
    /// The offset that the next file starts at.
    pub fn end(&self) -> u32 {
        self.files.last().map_or(0, |last| last.start + last.source.text.len() as u32 + 1)
    }

    pub fn add(&mut self, source: Source) {
        self.files.push(File { source, start: self.end(), positions: OnceCell::new() });
    }

    /// Sets offsets aside for a text that replaces the sentence at `origin`, and returns the first of them. No file
    /// may be added after this.
    pub fn add_generated(&mut self, length: usize, origin: Span) -> u32 {
        let start = self.generated.last().map_or(self.end(), |(last, _)| last.end);
        self.generated.push((Span { start, end: start + length as u32 + 1 }, origin));
        start
    }

    /// The span itself if it is in a file. For a span in a generated text, the sentence that was expanded.
    #[inline]
    pub fn written(&self, span: Span) -> Span {
        let text =
            self.generated[..self.generated.partition_point(|(text, _)| text.start <= span.start)].last();
        text.filter(|(text, _)| span.start < text.end).map_or(span, |&(_, origin)| origin)
    }

    pub fn texts(&self) -> impl Iterator<Item = &Source> {
        self.files.iter().map(|file| &file.source)
    }

    /// Each text with the offset at which it starts.
    pub fn with_starts(&self) -> impl Iterator<Item = (u32, &Source)> {
        self.files.iter().map(|file| (file.start, &file.source))
    }

    fn file(&self, offset: u32) -> Option<&File> {
        self.files[..self.files.partition_point(|file| file.start <= offset)].last()
    }

    /// The name of the file that a span is in.
    pub fn name_at(&self, span: Span) -> &str {
        self.file(self.written(span).start).map_or("", |file| &file.source.name)
    }

    pub fn place(&self, span: Span) -> Place {
        let (is_query, span) = (span == Span::LATER_QUERY, self.written(span));
        let Some(file) = self.file(span.start).filter(|_| !is_query) else {
            let file = if is_query { Input::QUERY } else { "" }.into();
            return Place { file, line: 1, column: 1, end_line: 1, end_column: 1 };
        };
        let (line, column) = file.position(span.start);
        let (end_line, end_column) = file.position(span.end.max(span.start));
        Place { file: file.source.name.clone(), line, column, end_line, end_column }
    }

    pub fn diagnostic(&self, problem: Problem) -> Diagnostic {
        let place = self.place(problem.span);
        let edit = |(span, text)| Edit { place: self.place(span), text };
        let fix = |Repair { label, edits, .. }| Fix { label, edits: edits.into_iter().map(edit).collect() };
        Diagnostic {
            fix: problem
                .repair
                .filter(|_| self.written(problem.span) == problem.span)
                .map(|repair| fix(*repair)),
            hints: problem.hints,
            ..Diagnostic::new(problem.severity, problem.code, problem.message, place)
        }
    }
}

impl File {
    fn position(&self, offset: u32) -> Position {
        let bytes = self.source.text.as_bytes();
        let advance = |from: Position, range: std::ops::Range<usize>| {
            range.fold(from, |(line, column), at| match bytes[at] {
                b'\r' if bytes.get(at + 1) == Some(&b'\n') => (line, column),
                b'\r' | b'\n' => (line + 1, 1),
                0x80..0xC0 => (line, column),
                _ => (line, column + 1),
            })
        };
        let positions = self.positions.get_or_init(|| {
            let mut positions = vec![(1, 1)];
            for chunk in 0..bytes.len() / STRIDE {
                positions.push(advance(positions[chunk], chunk * STRIDE..(chunk + 1) * STRIDE));
            }
            positions
        });
        let offset = ((offset - self.start) as usize).min(bytes.len());
        advance(positions[offset / STRIDE], offset / STRIDE * STRIDE..offset)
    }
}
