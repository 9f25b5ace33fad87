//! Files and hand-outs.

use sltnf::document::{Fixpoint, Picture, Trace};
use sltnf::draw::{Figure, Folding, Illustration};
use sltnf::paper::{Handout, Outcome};
use sltnf::{grouped, practice};
use sltnf_protocol::{Extent, Format, Printing, Reply, Request};

use crate::reading::session;

/// A build-up of more steps suits no lecture, and its files would not fit in memory.
const MOST_STEPS: u32 = 300;

pub fn fixpoint(fixpoint: &Fixpoint) -> Reply {
    let file = ("fixpoint.json".into(), serde_json::to_string(fixpoint).unwrap_or_default());
    Reply::Files { archive: String::new(), files: vec![file], warning: None }
}

fn data(trace: &Trace, iteration: usize, step: u32) -> Option<String> {
    let mut shown = practice::trace_at(trace, iteration, step)?;
    shown.keep_iteration(iteration);
    serde_json::to_string(&shown).ok()
}

pub fn figures(trace: &Trace, format: Format, iteration: usize, extent: Extent) -> Reply {
    let figure = match format {
        Format::Beamer => Figure::for_slide(trace, iteration),
        _ => Figure::new(trace, iteration, &Folding::default()),
    };
    let Some(mut figure) = figure else {
        return Reply::Refused("There is no tree to export.".into());
    };
    let (stem, steps) = (format!("{}-iteration-{iteration}", trace.procedure), figure.last_step() + 1);
    let warning = match format {
        Format::Tikz => figure.tex_warning(),
        Format::Beamer => figure.beamer_warning(),
        _ => None,
    };
    let mut file = |step: Option<u32>| {
        figure.set_step(step.unwrap_or(u32::MAX));
        let (extension, text) = match format {
            Format::Svg => ("svg", figure.svg()),
            Format::Png => ("png", figure.svg()),
            Format::Tikz => ("tex", figure.tikz()),
            Format::Beamer => ("tex", figure.beamer()),
            Format::Dot => ("dot", figure.dot()),
            Format::Json => ("json", data(trace, iteration, step.unwrap_or(u32::MAX)).unwrap_or_default()),
        };
        let suffix = step.map(|_| format!("-{}", figure.step_name())).unwrap_or_default();
        (format!("{stem}{suffix}.{extension}"), text)
    };
    let files = match extent {
        Extent::Until(step) => vec![file(step)],
        Extent::EachStep if steps > MOST_STEPS => {
            return too_many_steps("tree", steps);
        }
        Extent::EachStep if format == Format::Beamer => vec![file(None)],
        Extent::EachStep => (0..steps).map(Some).map(file).collect(),
    };
    Reply::Files { archive: format!("{stem}-steps.zip"), files, warning }
}

fn too_many_steps(noun: &str, steps: u32) -> Reply {
    let count = grouped(steps.into());
    Reply::Refused(format!(
        "This {noun} has {count} steps, but at most {MOST_STEPS} can be exported step by step. Ask a smaller query."
    ))
}

/// The names of the files start with `stem`.
pub fn picture(picture: &Picture, stem: &str, format: Format, extent: Extent) -> Reply {
    let (steps, mut warning) = (picture.steps.len() as u32, None);
    let mut file = |step: Option<u32>| {
        let illustration = Illustration::new(picture, step.unwrap_or(u32::MAX))?;
        let (extension, text) = match format {
            Format::Svg => ("svg", illustration.svg()),
            Format::Png => ("png", illustration.svg()),
            Format::Dot => ("dot", illustration.dot()),
            Format::Json => return Some((format!("{stem}.json"), serde_json::to_string(picture).ok()?)),
            Format::Tikz => {
                warning = illustration.tex_warning();
                ("tex", illustration.tikz())
            }
            Format::Beamer => {
                let text;
                (text, warning) = Illustration::beamer(picture);
                ("tex", text)
            }
        };
        let suffix = step.map(|_| format!("-{}", illustration.step_name())).unwrap_or_default();
        Some((format!("{stem}{suffix}.{extension}"), text))
    };
    let files = match extent {
        _ if steps == 0 => return Reply::Refused("There is no picture to export.".into()),
        Extent::Until(step) => Vec::from_iter(file(step)),
        Extent::EachStep if steps > MOST_STEPS => return too_many_steps("picture", steps),
        Extent::EachStep if format == Format::Beamer => Vec::from_iter(file(None)),
        Extent::EachStep => (0..steps).map(Some).filter_map(file).collect(),
    };
    Reply::Files { archive: format!("{stem}-steps.zip"), files, warning }
}

/// `shown` is the result of the subject of the print, and `second` the trace that it is compared with.
pub fn handout(
    printing: &Printing,
    request: &Request,
    shown: Option<Reply>,
    second: Option<Trace>,
) -> String {
    let mut program =
        if printing.shows_program { request.document.program.trim_end() } else { "" }.to_owned();
    for (at, ask) in request.dialogue.history.iter().enumerate() {
        let heading = if at == 0 { "\n\n% These earlier queries changed the program:" } else { "" };
        program += &format!("{heading}\n?- {}.", ask.query.trim_end_matches('.'));
    }
    let has_outcome = printing.shows_result && matches!(shown, Some(Reply::Trace(_)));
    let outcome = has_outcome.then(|| Outcome::of(&mut session(request)));
    let mut handout = Handout::new(&printing.title, &program);
    (handout.outcome, handout.second) = (outcome.as_ref(), second.as_ref());
    match &shown {
        Some(Reply::Trace(told)) => handout.trace = Some(&told.trace),
        Some(Reply::Practised(both)) => handout.trace = Some(&both.0),
        Some(Reply::Fixpoint(fixpoint)) => handout.fixpoint = Some(fixpoint),
        Some(Reply::Picture(picture)) => handout.picture = Some(picture).filter(|_| printing.shows_trees),
        _ => {}
    }
    let query =
        handout.trace.filter(|trace| !trace.query.is_empty()).map(|trace| format!("?- {}.", trace.query));
    if printing.title.is_empty() {
        handout.title =
            query.as_deref().or(handout.picture.map(|picture| &*picture.title)).unwrap_or("A logic program");
    }
    (handout.note, handout.hides_trees) = (&printing.note, !printing.shows_trees);
    if printing.is_flow { handout.flow() } else { handout.pages() }
}
