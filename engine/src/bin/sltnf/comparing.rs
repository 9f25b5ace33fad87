//! The command `compare`: the methods side by side, as a table, as data, or as a plot.

use std::io::{Result, Write};

use sltnf::document::{Measure, Score, notes_of};
use sltnf::{Procedure, Session, compare, draw, grouped};

use crate::arguments::{CompareFormat, Comparing};
use crate::meter::Meter;
use crate::{Failure, Outcome, json, read, report};

pub fn compare(call: &Comparing, out: &mut impl Write) -> Outcome {
    if call.format == CompareFormat::Svg && call.vary.is_none() {
        return Err(Failure::Call("a plot needs a range; add a flag such as `--vary N=1..20`".into()));
    }
    let (options, mut meter) = (call.common.settings.options(), Meter::new(call.common.time));
    let (input, unreadable) = read(&call.common)?;
    let methods = if call.methods.is_empty() { Procedure::ALL } else { &call.methods };
    if !unreadable.is_empty() {
        let session = Session::refused(unreadable);
        let comparison = compare::without_methods(&session);
        match call.format {
            CompareFormat::Json => json(out, &comparison)?,
            _ => report(&session, &comparison.diagnostics),
        }
        return Ok(comparison.stopped);
    }
    meter.lap("loading");
    let (stopped, diagnostics) = if let Some(variation) = &call.vary {
        let growth = compare::growth(input.clone(), &options, methods, variation, &mut |_| ());
        meter.lap("evaluation");
        let points = growth.points.iter();
        let rows = points.flat_map(|point| point.methods.iter().map(|score| (Some(point.value), score)));
        match call.format {
            CompareFormat::Text => table(out, &rows.collect::<Vec<_>>())?,
            CompareFormat::Json => json(out, &growth)?,
            CompareFormat::Csv => out.write_all(growth.csv().as_bytes())?,
            CompareFormat::Svg => {
                draw::plot(&growth, call.measure).map_or(Ok(()), |svg| writeln!(out, "{svg}"))?
            }
        }
        (growth.stopped, growth.diagnostics)
    } else {
        let comparison = compare::methods(input.clone(), &options, methods, &mut |_| ());
        meter.lap("evaluation");
        match call.format {
            CompareFormat::Json => json(out, &comparison)?,
            CompareFormat::Csv => out.write_all(comparison.csv().as_bytes())?,
            _ => table(out, &comparison.methods.iter().map(|score| (None, score)).collect::<Vec<_>>())?,
        }
        (comparison.stopped, comparison.diagnostics)
    };
    if call.format != CompareFormat::Json && !diagnostics.is_empty() {
        out.flush()?;
        report(&Session::new(input, &options), &diagnostics);
    }
    Ok(stopped)
}

/// A row for each score, after its value of the parameter if it has one. The notes follow as comments.
fn table(out: &mut impl Write, rows: &[(Option<u64>, &Score)]) -> Result<()> {
    let Some((first_value, _)) = rows.first() else { return Ok(()) };
    let line = |value: Option<String>, texts: [&str; 2], counts: Vec<String>, remark: &str| -> Vec<String> {
        value.into_iter().chain(texts.map(String::from)).chain(counts).chain([remark.into()]).collect()
    };
    let names = Measure::ALL.iter().map(|measure| measure.name().replace('_', " ")).collect();
    let mut lines = vec![line(first_value.map(|_| "value".into()), ["method", "verdict"], names, "")];
    for (value, score) in rows {
        let counts = Measure::ALL.iter().map(|&measure| grouped(score.counts.get(measure))).collect();
        let remark = score.remark.map_or("", |remark| remark.name());
        lines.push(line(value.map(grouped), [score.method.name(), score.verdict.name()], counts, remark));
    }
    let columns = lines[0].len();
    let widths: Vec<usize> =
        (0..columns).map(|at| lines.iter().map(|line| line[at].len()).max().unwrap_or(0)).collect();
    for line in &lines {
        let mut text = String::new();
        for (at, (cell, &width)) in line.iter().zip(&widths).enumerate() {
            let is_number = lines[1][at].starts_with(|first: char| first.is_ascii_digit());
            text += &if is_number { format!("{cell:>width$}  ") } else { format!("{cell:width$}  ") };
        }
        writeln!(out, "{}", text.trim_end())?;
    }
    for (methods, note) in notes_of(rows.iter().map(|&(_, score)| score)) {
        let names: Vec<&str> = methods.iter().map(|method| method.name()).collect();
        crate::text::harmless(out, &format!("% {}: {note}\n", names.join(", ")))?;
    }
    Ok(())
}
