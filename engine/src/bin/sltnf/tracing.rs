//! The command `trace`: trees as text, as data, as drawings, and on paper.

use std::io::Write;
use std::path::Path;

use sltnf::document::Trace;
use sltnf::draw::{Figure, Folding};
use sltnf::paper::{self, Handout};
use sltnf::record::Forest;
use sltnf::{Input, Procedure, Session, practice};

use crate::arguments::{TraceFormat, Tracing};
use crate::{Failure, Outcome, json, load, report, say, text};

/// A format of drawings: the extension of its files, and what writes it.
type Drawing = (&'static str, fn(&Figure) -> String);

fn drawing(format: TraceFormat) -> Option<Drawing> {
    Some(match format {
        TraceFormat::Svg => ("svg", Figure::svg),
        TraceFormat::Dot => ("dot", Figure::dot),
        TraceFormat::Tikz => ("tex", Figure::tikz),
        TraceFormat::Beamer => ("tex", Figure::beamer),
        _ => return None,
    })
}

fn wrong_call(call: &Tracing) -> Option<&'static str> {
    match call.format {
        TraceFormat::Ports if call.method.is_some_and(|method| method != Procedure::Prolog) => {
            Some("only the method `prolog` has ports; leave `--method` out")
        }
        TraceFormat::Ports if call.step.is_some() => {
            Some("the format `ports` has no steps; leave `--step` out")
        }
        TraceFormat::Svg | TraceFormat::Dot | TraceFormat::Tikz => None,
        _ => call.build_up.as_ref().map(|_| "`--build-up` needs `--format svg`, `tikz` or `dot`"),
    }
}

/// The error message if the trace does not have the iteration or the step that is asked for.
fn lack(call: &Tracing, trace: &Trace) -> Option<String> {
    let (wanted, last) = (call.iteration.unwrap_or(0), trace.iterations.len().checked_sub(1)?);
    let Some(tree) = trace.iterations.get(wanted) else {
        return Some(format!("there is no iteration {wanted}; the last is {last}"));
    };
    let (step, last) = (call.step?, Forest::new(tree).last_step());
    (step > last).then(|| format!("iteration {wanted} has no step {step}; the last is {last}"))
}

pub fn trace(call: &Tracing, out: &mut impl Write) -> Outcome {
    wrong_call(call).map_or(Ok(()), |message| Err(Failure::Call(message.into())))?;
    let mut options = call.common.settings.options();
    options.lists_ports = call.format == TraceFormat::Ports;
    options.shows_grammar = call.grammar;
    options.procedure = call.method.or(options.lists_ports.then_some(Procedure::Prolog));
    let (mut session, mut meter) = load(&call.common, &options, call.choose.clone())?;
    let trace = session.trace();
    meter.lap("evaluation");
    lack(call, &trace).map_or(Ok(()), |message| Err(Failure::Call(message)))?;
    let (stopped, diagnostics) = (trace.stopped, trace.diagnostics.clone());
    match drawing(call.format) {
        Some(drawing) => draw(call, &trace, drawing, out)?,
        None => write(call, trace, &mut session, out)?,
    }
    if call.format != TraceFormat::Json {
        out.flush()?;
        report(&session, &diagnostics);
    }
    Ok(stopped)
}

fn write(call: &Tracing, whole: Trace, session: &mut Session, out: &mut impl Write) -> std::io::Result<()> {
    let only = call.iteration.or(call.step.map(|_| 0));
    let partial =
        only.zip(call.step).and_then(|(iteration, step)| practice::trace_at(&whole, iteration, step));
    let mut trace = partial.unwrap_or(whole);
    match call.format {
        TraceFormat::Ports => return text::ports(out, &trace),
        TraceFormat::Text if call.step.is_some() => return text::iterations(out, &trace, only),
        TraceFormat::Text => return text::trace(out, &trace, only),
        _ => only.into_iter().for_each(|only| trace.keep_iteration(only)),
    }
    if call.format == TraceFormat::Json {
        return json(out, &trace);
    }
    let outcome = call.step.is_none().then(|| paper::Outcome::of(session));
    let files = session.sources().filter(|source| source.name != Input::QUERY);
    let (program, title) =
        (files.map(|file| file.text.as_str()).collect::<Vec<_>>().join("\n"), format!("?- {}.", trace.query));
    let mut handout = Handout::new(&title, &program).with_trace(&trace);
    handout.outcome = outcome.as_ref();
    out.write_all(handout.html().as_bytes())
}

fn draw(call: &Tracing, trace: &Trace, drawing: Drawing, out: &mut impl Write) -> Result<(), Failure> {
    let (iteration, is_slide) = (call.iteration.unwrap_or(0), call.format == TraceFormat::Beamer);
    let figure = if is_slide {
        Figure::for_slide(trace, iteration)
    } else {
        Figure::new(trace, iteration, &Folding::default())
    };
    let Some(mut figure) = figure else { return Ok(()) };
    let warning = if is_slide { figure.beamer_warning() } else { figure.tex_warning() };
    if let Some(warning) = warning.filter(|_| drawing.0 == "tex") {
        say(&format!("warning: {warning}\n"));
    }
    let last = call.step.unwrap_or(figure.last_step());
    if let Some(folder) = &call.build_up {
        return build_up(figure, last, drawing, folder)
            .map_err(|error| Failure::Call(format!("cannot write into `{}`: {error}", folder.display())));
    }
    figure.set_step(last);
    Ok(out.write_all(drawing.1(&figure).as_bytes())?)
}

fn build_up(
    mut figure: Figure,
    last: u32,
    (extension, write): Drawing,
    folder: &Path,
) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    for step in 0..=last {
        figure.set_step(step);
        std::fs::write(folder.join(figure.step_name()).with_extension(extension), write(&figure))?;
    }
    Ok(())
}
