//! Lenient reading: removes the clauses of a program that cannot be loaded.
//!
//! The program is loaded, each clause with an error is replaced by spaces, and this is repeated, since one error can
//! hide another. All other text keeps its line and its column.

use super::Skipped;
use crate::document::{Diagnostic, Severity};
use crate::options::{Input, Limits, Source};
use crate::sorting::sort_by_rank;
use crate::syntax::{Sources, Span, passages};
use crate::term::Terms;

/// A program is loaded at most this often. An error that is left after that is an error of the whole program.
const MOST_ROUNDS: usize = 20;

/// The program without its unreadable clauses, and a list of those. `load` gives the diagnostics of a program.
pub fn readable(
    program: &str,
    limits: &Limits,
    load: impl Fn(&str) -> Vec<Diagnostic>,
) -> (String, Vec<Skipped>) {
    let (mut program, mut skipped) = (program.to_owned(), Vec::new());
    for _ in 0..MOST_ROUNDS {
        let mut errors = load(&program);
        errors.retain(|found| {
            found.severity == Severity::Error && found.file == Input::PROGRAM && !found.is_limit()
        });
        if errors.is_empty() {
            break;
        }
        let mut sources = Sources::default();
        sources.add(Source { name: String::new(), text: program.clone() });
        let faults = faulty_clauses(&program, &errors, limits);
        if faults.is_empty() {
            break;
        }
        program = blanked(&program, &faults);
        skipped.extend(faults.into_iter().map(|(span, reason)| {
            let place = sources.place(span);
            Skipped { line: place.line, end_line: place.end_line, reason }
        }));
    }
    sort_by_rank(&mut skipped, |clause| clause.line.into());
    (program, skipped)
}

/// Each clause that must go, with the reason, in the order of the text.
fn faulty_clauses(text: &str, errors: &[Diagnostic], limits: &Limits) -> Vec<(Span, String)> {
    // An error for a full stop that should be a comma is placed there, but what cannot be loaded is the next clause.
    let (early_stops, errors): (Vec<_>, Vec<_>) =
        with_offsets(text, errors).into_iter().partition(|(_, error)| error.code == "full-stop-for-comma");
    // Such a comment would take all later clauses with it, so it is made to end with its line.
    if let Some(&(start, error)) = errors.iter().find(|(_, error)| error.code == "unclosed-comment") {
        let length = text[start as usize..].split(['\n', '\r']).next().map_or(0, str::len);
        return vec![(Span { start, end: start + length as u32 }, error.message.clone())];
    }
    let first_within = |span: Span| {
        let first = errors.get(errors.partition_point(|&(offset, _)| offset < span.start));
        // A missing full stop is reported just after its clause. Any other error there belongs to the next clause.
        let is_within = |&&(offset, error): &&(u32, &Diagnostic)| {
            offset < span.end
                || offset == span.end && (error.line, error.column) == (error.end_line, error.end_column)
        };
        first.filter(is_within).map(|(_, error)| error.message.clone())
    };
    let stops = errors.iter().filter(|(_, error)| error.code == "comma-for-full-stop");
    let stops: Vec<u32> = stops.map(|&(offset, _)| offset).collect();
    let mut terms = Terms::default();
    let (mut faulty, mut early_stops) = (Vec::new(), early_stops.into_iter().peekable());
    for passage in passages(text, &mut terms, limits) {
        let early_stop = early_stops.next_if(|&(offset, _)| offset < passage.span().start);
        if early_stop.is_some() || first_within(passage.span()).is_some() {
            faulty.push((passage, early_stop));
        }
    }
    let mut faults = Vec::new();
    for (passage, early_stop) in faulty {
        if let Some((_, error)) = early_stop {
            faults.push((passage.span(), error.message.clone()));
            continue;
        }
        let mut clauses = passage.clauses(text, &terms, &stops);
        // The last of several clauses has its full stop, and may be right. The next round shows that.
        clauses.truncate((clauses.len() - 1).max(1));
        let reason = |span| first_within(span).unwrap_or_else(|| "its full stop is missing".into());
        faults.extend(clauses.into_iter().map(|span| (span, reason(span))));
    }
    faults
}

/// Each error with the offset at which it starts. The errors are sorted by that.
fn with_offsets<'e>(text: &str, errors: &'e [Diagnostic]) -> Vec<(u32, &'e Diagnostic)> {
    let ends_line = |&(at, end): &(usize, &str)| end == "\n" || !text[at + 1..].starts_with('\n');
    let later_lines = text.match_indices(['\n', '\r']).filter(ends_line).map(|(at, _)| at + 1);
    let lines: Vec<usize> = std::iter::once(0).chain(later_lines).collect();
    let offset = |error: &Diagnostic| {
        let start = *lines.get(error.line as usize - 1)?;
        Some(start + text[start..].char_indices().nth(error.column as usize - 1)?.0)
    };
    let mut all =
        Vec::from_iter(errors.iter().map(|error| (offset(error).unwrap_or(text.len()) as u32, error)));
    sort_by_rank(&mut all, |&(offset, _)| offset.into());
    all
}

fn blanked(text: &str, faults: &[(Span, String)]) -> String {
    let (mut out, mut done) = (String::new(), 0);
    for (span, _) in faults {
        let (start, end) = (span.start as usize, span.end as usize);
        out += &text[done..start];
        out.extend(text[start..end].chars().map(|c| if matches!(c, '\n' | '\r') { c } else { ' ' }));
        done = end;
    }
    out + &text[done..]
}
