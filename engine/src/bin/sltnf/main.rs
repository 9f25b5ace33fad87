//! The command line: a shell around [`Session`].

mod arguments;
mod comparing;
mod files;
mod marks;
mod meter;
mod models;
mod picturing;
mod repl;
mod reports;
mod text;
mod tracing;
mod unifying;

use std::io::{BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;
use serde::Serialize;
use sltnf::document::{Diagnostic, Stopped};
use sltnf::generate::{self, Worksheet};
use sltnf::{Choices, Input, Options, Session};

use crate::arguments::{Arguments, Command, Common, Explaining, Format, Plain, Solving};
use crate::meter::Meter;
use crate::picturing::PictureFormat;

enum Failure {
    /// The command cannot be carried out as given.
    Call(String),
    Output(std::io::Error),
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Output(error)
    }
}

type Outcome = Result<Option<Stopped>, Failure>;

fn main() -> ExitCode {
    let out = &mut BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let outcome = match Arguments::parse().command {
        Command::Solve(call) => solve(&call, out),
        Command::Repl(call) => repl::converse(&call, out),
        Command::Trace(call) => tracing::trace(&call, out),
        Command::Compare(call) => comparing::compare(&call, out),
        Command::Explain(call) => explain(&call, out),
        Command::Unify(call) => unifying::unify(&call, out),
        Command::Draw(call) => picturing::draw(&call, out),
        Command::Picture(call) => picturing::picture(&call, out),
        Command::Model(call) => models::model(&call, out),
        Command::Check(call) => check(&call, out),
        Command::Mark(call) => marks::mark(&call, out),
        Command::Generate(call) => print(&generate::program(call.topic, call.seed), out),
        Command::Worksheet(call) => {
            let sheet = Worksheet::new(call.topic, call.seeds.into());
            print(&if call.solutions { sheet.solved() } else { sheet }.html(), out)
        }
    };
    let message = match outcome.and_then(|stopped| Ok(out.flush().map(|()| stopped)?)) {
        Ok(None) => return ExitCode::SUCCESS,
        Ok(Some(Stopped::Error)) => return ExitCode::from(1),
        Ok(Some(Stopped::Floundered | Stopped::Limit)) => return ExitCode::from(3),
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => format!("cannot write the result: {error}"),
        Err(Failure::Call(message)) => message,
    };
    say(&format!("error: {message}\n"));
    ExitCode::from(2)
}

/// Writes to standard error, which may be closed.
fn say(text: &str) {
    _ = std::io::stderr().write_all(text.as_bytes());
}

/// The program with its goal, and the errors of the files that cannot be decoded.
fn read(common: &Common) -> Result<(Input, Vec<Diagnostic>), Failure> {
    let (mut input, unreadable) = files::read(&common.files, &common.settings)?;
    input.query.clone_from(&common.query);
    Ok((input, unreadable))
}

fn load(common: &Common, options: &Options, choices: Option<Choices>) -> Result<(Session, Meter), Failure> {
    load_with(common, options, |input| input.with_choices(choices.unwrap_or_default()))
}

/// As `load`. `complete` adds to the input what only one command has.
fn load_with(
    common: &Common,
    options: &Options,
    complete: impl FnOnce(Input) -> Input,
) -> Result<(Session, Meter), Failure> {
    let mut meter = Meter::new(common.time);
    let (input, unreadable) = read(common)?;
    let input = complete(input);
    let session =
        if unreadable.is_empty() { Session::new(input, options) } else { Session::refused(unreadable) };
    meter.lap("loading");
    Ok((session, meter))
}

fn print(text: &str, out: &mut impl Write) -> Outcome {
    out.write_all(text.as_bytes())?;
    Ok(None)
}

fn json(out: &mut impl Write, document: &impl Serialize) -> std::io::Result<()> {
    serde_json::to_writer(&mut *out, document)?;
    writeln!(out)
}

fn report(session: &Session, diagnostics: &[Diagnostic]) {
    files::report(diagnostics, &session.sources().collect::<Vec<_>>());
}

fn solve(Solving { method, plain: call }: &Solving, out: &mut impl Write) -> Outcome {
    let mut options = call.common.settings.options();
    options.procedure = *method;
    let (mut session, mut meter) = load(&call.common, &options, None)?;
    let solved =
        if method.is_some() { session.count() } else { session.solve(&mut |progress| meter.show(progress)) };
    meter.lap("evaluation");
    let summary = session.summary(&solved);
    if call.format == Format::Json {
        // The answers are streamed into the document. The split below cannot match inside a string, because quotes
        // in strings are escaped.
        let document = serde_json::to_string(&summary).map_err(std::io::Error::from)?;
        let (before, after) = document.split_once(r#""answers":["#).unwrap_or_default();
        write!(out, r#"{before}"answers":["#)?;
        for index in 0..solved.len() {
            out.write_all(if index == 0 { b"" } else { b"," })?;
            serde_json::to_writer(&mut *out, &session.answer(&solved, index))
                .map_err(std::io::Error::from)?;
        }
        writeln!(out, "{after}")?;
    } else {
        text::output(out, summary.output.as_deref())?;
        let mut line = String::new();
        for index in 0..solved.len() {
            line.clear();
            match solved.has_residual(index).then(|| session.answer(&solved, index)).flatten() {
                Some(answer) => line = answer.text(),
                None => session.write_goal(&solved, index, &mut line),
            }
            line.push_str(&text::suffix(solved.truth(index), solved.times(index)));
            out.write_all(line.as_bytes())?;
        }
        text::verdict(
            out,
            summary.verdict,
            summary.stopped,
            [solved.true_count(), solved.len() - solved.true_count()],
        )?;
        summary.counts.map_or(Ok(()), |counts| writeln!(out, "% {counts}"))?;
        out.flush()?;
        report(&session, &summary.diagnostics);
    }
    Ok(summary.stopped)
}

fn explain(call: &Explaining, out: &mut impl Write) -> Outcome {
    let (mut session, mut meter) = load(&call.common, &call.common.settings.options(), None)?;
    let mut show = |progress| meter.show(progress);
    let explanation = match &call.answer {
        Some(goal) => session.explain_answer(goal.trim(), &mut show),
        None => session.explain(&mut show),
    };
    meter.lap("evaluation");
    match call.format {
        PictureFormat::Json => return Ok(json(out, &explanation).map(|()| explanation.stopped)?),
        PictureFormat::Text => text::explanation(out, &explanation)?,
        format => {
            let picture = session.proof_trees(&explanation);
            picturing::write(&picture, picture.last_step(), format, &session, out)?;
        }
    }
    out.flush()?;
    report(&session, &explanation.diagnostics);
    Ok(explanation.stopped)
}

fn check(call: &Plain, out: &mut impl Write) -> Outcome {
    let (session, _) = load(&call.common, &call.common.settings.options(), None)?;
    let document = session.check();
    if call.format == Format::Json {
        json(out, &document)?;
    } else {
        report(&session, &document.diagnostics);
        text::report(out, &document)?;
    }
    Ok(session.refusal())
}
