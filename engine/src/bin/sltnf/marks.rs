//! `sltnf mark`: many submissions against one solution, as CSV or JSON.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;
use sltnf::Source;
use sltnf::document::{Severity, Stopped, VERSION};
use sltnf::mark::{Assessment, Goal, HELPERS, Marker, Remark, Scheme, read_goal};

use crate::arguments::{MarkFormat, Marking};
use crate::{Failure, Outcome, files, json, reports, say};

/// By default, at most this many submissions are marked at once, because an endless submission may take a gigabyte
/// before it is stopped.
const MOST_JOBS: usize = 8;

#[derive(Serialize)]
struct Sheet {
    version: u32,
    submissions: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    file: String,
    #[serde(flatten)]
    marks: Assessment,
}

pub fn mark(call: &Marking, out: &mut impl Write) -> Outcome {
    let scheme = scheme(call)?;
    warn_of_settings(call, &scheme);
    let goals: Vec<String> = scheme.goals.iter().map(|(goal, _)| Goal::new(goal).text.into()).collect();
    let marker = Marker::new(scheme, &call.settings.options());
    let remarks = marker.remarks();
    if let Some(mistake) = remarks.iter().find(|remark| remark.goal.is_none()) {
        return Err(Failure::Call(mistake.message.clone()));
    }
    for Remark { severity, goal, message, .. } in &remarks {
        say(&format!("{severity}: goal `{}`: {message}\n", goals[goal.unwrap_or_default()]));
    }
    if remarks.iter().any(|remark| remark.severity == Severity::Error) {
        return Ok(Some(Stopped::Error));
    }
    call.reports.as_deref().map(reports::make_folder).transpose()?;
    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let submissions =
        in_parallel(&call.submissions, call.jobs.map_or(cores.min(MOST_JOBS), NonZeroUsize::get), |path| {
            let marks = match files::text(path, &call.settings) {
                Ok(program) => marker.assess(&program),
                Err(reason) => marker.reject(&reason),
            };
            Row { file: path.display().to_string(), marks }
        });
    // The reports come first, since a reader such as `head` may close the output early.
    let written = call.reports.as_deref().map(|folder| {
        reports::write(folder, &call.submissions, submissions.iter().map(|row| row.marks.report(&row.file)))
    });
    match call.format {
        MarkFormat::Json => json(out, &Sheet { version: VERSION, submissions })?,
        MarkFormat::Csv => csv(out, &goals, &submissions)?,
    }
    written.transpose().map(|_| None)
}

/// Reports a bad comment `% sltnf:` in the solution or the helpers, under the name of its file.
fn warn_of_settings(call: &Marking, scheme: &Scheme) {
    for mut warning in scheme.warnings() {
        let (path, text) = match &call.helpers {
            Some(path) if warning.file == HELPERS => (path, &scheme.helpers),
            _ => (&call.solution, &scheme.solution),
        };
        warning.file = path.display().to_string();
        let source = Source { name: warning.file.clone(), text: text.clone() };
        files::report(&[warning], &[&source]);
    }
}

fn scheme(call: &Marking) -> Result<Scheme, Failure> {
    let read = |path: &Path| {
        files::text(path, &call.settings).map_err(|why| Failure::Call(format!("{}: {why}", path.display())))
    };
    let optional = |path: Option<&Path>| path.map_or(Ok(String::new()), read);
    let (mut scheme, goals) = (Scheme::default(), read(&call.goals)?);
    scheme.goals = goals.split(['\n', '\r']).filter_map(read_goal).collect();
    if scheme.goals.is_empty() {
        return Err(Failure::Call(format!(
            "{} has no goal; write one goal on each line, such as `path(a,X)`",
            call.goals.display()
        )));
    }
    (scheme.solution, scheme.helpers) = (read(&call.solution)?, optional(call.helpers.as_deref())?);
    scheme.data_sets = call.data.iter().map(|path| read(path)).collect::<Result<_, _>>()?;
    scheme.input = optional(call.settings.input.as_deref())?;
    (scheme.forbidden, scheme.is_lenient) = (call.forbid.clone(), call.lenient);
    Ok(scheme)
}

/// Applies `work` to the items in parallel, and returns the results in the order of the items. Each thread takes
/// the next item, so a slow item does not delay the others.
fn in_parallel<T: Sync, R: Send + Sync>(items: &[T], jobs: usize, work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let (results, next): (Vec<OnceLock<R>>, _) =
        (items.iter().map(|_| OnceLock::new()).collect(), AtomicUsize::new(0));
    std::thread::scope(|scope| {
        for _ in 0..jobs.min(items.len()) {
            scope.spawn(|| {
                let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                indexes
                    .take_while(|&at| at < items.len())
                    .for_each(|at| _ = results[at].set(work(&items[at])));
            });
        }
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}

/// A column for each goal follows the reason, with 1 or 0 in it. If the goals have points, the last column has their
/// sum.
fn csv(out: &mut impl Write, goals: &[String], rows: &[Row]) -> std::io::Result<()> {
    let mut names: Vec<String> = goals.iter().map(|goal| cell(goal)).collect();
    names.extend(rows.iter().any(|row| row.marks.points.is_some()).then(|| "points".into()));
    writeln!(out, "file,passed,total,reason,{}", names.join(","))?;
    for Row { file, marks: Assessment { passed, total, reason, goals, points, .. } } in rows {
        let numbers = goals.iter().map(|mark| u64::from(mark.passed)).chain(*points);
        let numbers: String = numbers.flat_map(|number| [",".into(), number.to_string()]).collect();
        writeln!(out, "{},{passed},{total},{}{numbers}", file_cell(file), cell(reason))?;
    }
    Ok(())
}

/// The cell for a file name. If a name has no ending such as `.pl`, a spreadsheet may read it as a number, a date
/// or a truth value.
fn file_cell(name: &str) -> String {
    let has_ending = name
        .rsplit_once('.')
        .is_some_and(|(_, ending)| ending.chars().all(char::is_alphabetic) && !ending.is_empty());
    let is_value =
        name.contains(|c: char| c.is_ascii_digit()) || ["true", "false"].contains(&&*name.to_lowercase());
    if is_value && !has_ending { cell(&format!("'{name}")) } else { cell(name) }
}

/// Text that a spreadsheet would take for a formula gets an apostrophe before it. Some spreadsheets split cells at
/// a semicolon or a tab, so text with those is quoted, like text with a comma.
fn cell(text: &str) -> String {
    let is_formula =
        text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let text = format!("{}{text}", if is_formula { "'" } else { "" });
    if text.contains([',', ';', '"', '\t', '\r', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
