//! The command `model`: stages, rounds, stable models and the test of a guess.

use std::io::{Result, Write};

use sltnf::document::{Fixpoint, Guess, StableSummary, Stopped};
use sltnf::{Input, Source, counted};

use crate::arguments::{Format, Modelling};
use crate::{Outcome, files, json, load_with};

pub fn model(call: &Modelling, out: &mut impl Write) -> Outcome {
    let (common, format) = (&call.plain.common, call.plain.format);
    let mut options = common.settings.options();
    (options.rounds, options.stable, options.max_models) = (call.rounds, call.stable, call.max_models);
    if format == Format::Text {
        // The text format does not show the cells of the stages, so none are computed.
        options.limits.max_claims = 0;
    }
    let (mut session, mut meter) = load_with(common, &options, |mut input| {
        input.guess.clone_from(&call.guess);
        input
    })?;
    let fixpoint = session.fixpoint();
    meter.lap("evaluation");
    if format == Format::Json {
        json(out, &fixpoint)?;
    } else {
        write(out, call, &fixpoint)?;
        out.flush()?;
        let guess = call.guess.clone().map(|text| Source { name: Input::GUESS.into(), text });
        files::report(&fixpoint.diagnostics, &session.sources().chain(&guess).collect::<Vec<_>>());
    }
    Ok(fixpoint.stopped)
}

fn set(atoms: &[String]) -> String {
    format!("{{{}}}", atoms.join(", "))
}

/// Writes the parts that the flags ask for. Without a flag, these are the stages and the well-founded model.
fn write(out: &mut dyn Write, call: &Modelling, fixpoint: &Fixpoint) -> Result<()> {
    let asks_stable = call.stable || call.guess.is_some();
    let shows_rounds = call.rounds.is_some() && fixpoint.rounds_complete.is_some();
    let shows_stages = !(shows_rounds || asks_stable);
    let mut parts: Vec<Vec<String>> = Vec::new();
    if shows_rounds || shows_stages && fixpoint.rounds.as_ref().is_some_and(|rounds| !rounds.is_empty()) {
        parts.push(rounds(fixpoint));
    }
    if shows_stages {
        let stages = fixpoint.stages.iter().enumerate();
        parts.push(stages.map(|(number, stage)| format!("stage {number}: {}", set(stage))).collect());
    }
    let has_model = fixpoint.stopped.is_none() && !fixpoint.stages.is_empty() || fixpoint.stable.is_some();
    if has_model && (shows_stages || call.stable) {
        let mut lines = Vec::from_iter(call.stable.then(|| "% the well-founded model".to_owned()));
        lines.push(format!("true: {}", set(&fixpoint.true_atoms)));
        lines.push(format!("undefined: {}", set(&fixpoint.undefined_atoms)));
        lines.push("% every other atom is false".into());
        parts.push(lines);
    }
    if let (Some(models), Some(summary)) = (&fixpoint.stable, &fixpoint.stable_summary) {
        parts.push(stable_models(models, summary));
    }
    parts.extend(fixpoint.guess.as_ref().map(guess));
    for (at, lines) in parts.iter().enumerate() {
        out.write_all(if at == 0 { b"" } else { b"\n" })?;
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    }
    match fixpoint.stopped {
        None => Ok(()),
        Some(Stopped::Limit) if shows_stages => {
            writeln!(out, "% stopped at a limit; the atoms of an even stage are true")
        }
        Some(Stopped::Limit) => writeln!(out, "% stopped at a limit"),
        Some(_) => writeln!(out, "% stopped by an error"),
    }
}

fn rounds(fixpoint: &Fixpoint) -> Vec<String> {
    let numbered = |indent: &str, rounds: &[Vec<String>]| -> Vec<String> {
        (1..).zip(rounds).map(|(number, atoms)| format!("{indent}round {number}: {}", set(atoms))).collect()
    };
    let mut lines = numbered("", fixpoint.rounds.as_deref().unwrap_or_default());
    for (number, stratum) in (1..).zip(fixpoint.strata.iter().flatten()) {
        lines.push(format!("stratum {number}: {}", stratum.predicates.join(", ")));
        lines.extend(numbered("  ", &stratum.rounds));
    }
    lines.push(match fixpoint.rounds_complete {
        Some(true) => "% each round lists its new atoms; no further round adds an atom".into(),
        _ => "% each round lists its new atoms; later rounds may add more".into(),
    });
    lines
}

fn stable_models(models: &[Vec<String>], summary: &StableSummary) -> Vec<String> {
    if let Some(reason) = &summary.reason {
        return vec!["% no stable model".into(), format!("% {reason}")];
    }
    let mut lines: Vec<String> =
        (1..).zip(models).map(|(number, atoms)| format!("stable model {number}: {}", set(atoms))).collect();
    let count = counted(models.len() as u64, "stable model");
    if summary.complete {
        lines.push(format!("% {count}\n"));
        lines.push(format!("in all: {}", set(&summary.all)));
        lines.push(format!("in some, but not in all: {}", set(&summary.some)));
        lines.push(format!("undefined, but in none: {}", set(&summary.none)));
    } else {
        lines.push(format!("% {count} so far; there may be more"));
    }
    lines
}

fn guess(guess: &Guess) -> Vec<String> {
    let mut lines = vec![format!("guess: {}", set(&guess.atoms)), "reduct, without the facts:".into()];
    lines.extend(guess.reduct.iter().map(|clause| format!("  {clause}")));
    lines.push(format!("least model of the reduct: {}", set(&guess.least_model)));
    lines.push(format!("% {}", guess.reason));
    lines
}
