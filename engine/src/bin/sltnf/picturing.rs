//! The commands `picture` and `draw`, and the drawings of `explain`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use sltnf::document::{Entry, Grid, Motif, Picture, PictureKind, Scene};
use sltnf::draw::Illustration;
use sltnf::paper::Handout;
use sltnf::{Input, Options, Procedure, Session, Source};

use crate::arguments::{Common, described, one_of};
use crate::{Failure, Outcome, files, json, load, say};

#[derive(Args)]
pub struct Picturing {
    /// What the picture shows
    #[arg(long, value_parser = one_of(PictureKind::ALL, |kind| kind.name().into()))]
    kind: PictureKind,
    /// The subject of the picture, such as an equation for unify, an answer for proof, or a set of atoms for guess
    #[arg(long, value_name = "TEXT", default_value = "", allow_hyphen_values = true)]
    of: String,
    /// The method whose tree has the edge, for the kind edge [default: sltnf]
    #[arg(long, value_parser = one_of(Procedure::ALL, described))]
    method: Option<Procedure>,
    /// Show this step, counting from 0 [default: the last]
    #[arg(long, value_name = "N")]
    step: Option<u32>,
    /// Write one drawing for each step into this folder, for slides
    #[arg(long, value_name = "FOLDER")]
    build_up: Option<PathBuf>,
    /// The form of the output; beamer has a slide for each step, and html is a hand-out to print
    #[arg(long, default_value = "text")]
    format: PictureFormat,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct Drawing {
    /// The term, such as '1+2*3'
    #[arg(allow_hyphen_values = true)]
    term: String,
    /// The form of the output
    #[arg(long, default_value = "svg")]
    format: PictureFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum PictureFormat {
    Text,
    Json,
    Svg,
    Tikz,
    Dot,
    Beamer,
    Html,
}

pub fn picture(call: &Picturing, out: &mut impl Write) -> Outcome {
    let mut options = call.common.settings.options();
    options.procedure = call.method;
    let (mut session, mut meter) = load(&call.common, &options, None)?;
    let motif = Motif::new(call.kind, &call.of);
    let picture = session.picture(&motif);
    meter.lap("evaluation");
    let last = picture.last_step();
    if let Some(step) = call.step.filter(|&step| step > last && !picture.steps.is_empty()) {
        return Err(Failure::Call(format!("the picture has no step {step}; the last is {last}")));
    }
    let step = call.step.unwrap_or(last);
    match &call.build_up {
        Some(folder) => build_up(&picture, step, call.format, folder)?,
        None => write(&picture, step, call.format, &session, out)?,
    }
    finish(&picture, call.format, &session, &motif.subject, out)
}

pub fn draw(call: &Drawing, out: &mut impl Write) -> Outcome {
    let mut session = Session::new(Input::default(), &Options::default());
    let picture = session.picture(&Motif::new(PictureKind::Draw, &call.term));
    write(&picture, picture.last_step(), call.format, &session, out)?;
    finish(&picture, call.format, &session, &call.term, out)
}

fn finish(
    picture: &Picture,
    format: PictureFormat,
    session: &Session,
    subject: &str,
    out: &mut impl Write,
) -> Outcome {
    out.flush()?;
    if format != PictureFormat::Json {
        let subject = Source { name: Motif::SUBJECT.into(), text: subject.trim().into() };
        files::report(&picture.diagnostics, &session.sources().chain([&subject]).collect::<Vec<_>>());
    }
    Ok(picture.stopped)
}

fn warn(warning: Option<String>) {
    warning.inspect(|warning| say(&format!("warning: {warning}\n")));
}

/// The extension and the text of a step's file, if the format is a drawing of one step.
fn drawing(illustration: &Illustration, format: PictureFormat) -> Option<(&'static str, String)> {
    Some(match format {
        PictureFormat::Svg => ("svg", illustration.svg()),
        PictureFormat::Tikz => ("tex", illustration.tikz()),
        PictureFormat::Dot => ("dot", illustration.dot()),
        _ => return None,
    })
}

pub fn write(
    picture: &Picture,
    step: u32,
    format: PictureFormat,
    session: &Session,
    out: &mut impl Write,
) -> std::io::Result<()> {
    let text = match format {
        PictureFormat::Json => return json(out, picture),
        _ if picture.steps.is_empty() => return Ok(()),
        PictureFormat::Text => return text(picture, step, out),
        PictureFormat::Html => {
            let files = session.sources().filter(|source| source.name != Input::QUERY);
            let program = files.map(|file| file.text.as_str()).collect::<Vec<_>>().join("\n");
            Handout::new(&picture.title, &program).with_picture(picture).html()
        }
        PictureFormat::Beamer => {
            let (text, warning) = Illustration::beamer(picture);
            warn(warning);
            text
        }
        _ => {
            let Some(illustration) = Illustration::new(picture, step) else { return Ok(()) };
            warn(illustration.tex_warning().filter(|_| format == PictureFormat::Tikz));
            drawing(&illustration, format).unwrap_or_default().1
        }
    };
    out.write_all(text.as_bytes())
}

fn build_up(picture: &Picture, last: u32, format: PictureFormat, folder: &Path) -> Result<(), Failure> {
    for illustration in (0..=last).map_while(|step| Illustration::new(picture, step)) {
        let Some((extension, text)) = drawing(&illustration, format) else {
            return Err(Failure::Call("`--build-up` needs `--format svg`, `tikz` or `dot`".into()));
        };
        let file = folder.join(illustration.step_name()).with_extension(extension);
        let written = std::fs::create_dir_all(folder).and_then(|()| std::fs::write(file, text));
        written
            .map_err(|error| Failure::Call(format!("cannot write into `{}`: {error}", folder.display())))?;
    }
    Ok(())
}

/// The sentences up to a step, and then its scene.
fn text(picture: &Picture, last: u32, out: &mut impl Write) -> std::io::Result<()> {
    writeln!(out, "% {}", picture.title)?;
    for (step, number) in picture.steps.iter().zip(0..=last) {
        writeln!(out, "% {number}. {}", step.sentence)?;
    }
    let Some(scene) = picture.scene_at(last) else { return Ok(()) };
    trees(scene, last, out)?;
    scene.grids.iter().try_for_each(|grid| table(grid, last, out))
}

fn trees(scene: &Scene, step: u32, out: &mut impl Write) -> std::io::Result<()> {
    let mut depths: Vec<usize> = Vec::new();
    for vertex in &scene.vertices {
        let depth = vertex.parent.map_or(0, |parent| depths[parent as usize] + 1);
        depths.push(depth);
        if vertex.step <= step {
            let label = if vertex.label.is_empty() { String::new() } else { format!("  ({})", vertex.label) };
            writeln!(out, "{}{}{label}", "  ".repeat(depth.min(crate::text::DEEPEST)), vertex.text)?;
        }
    }
    Ok(())
}

fn table(grid: &Grid, step: u32, out: &mut impl Write) -> std::io::Result<()> {
    let shown = grid.rows.iter().filter(|row| row.step <= step);
    let mut rows: Vec<Vec<String>> =
        shown.map(|row| row.cells.iter().map(Entry::plain_text).collect()).collect();
    if rows.is_empty() && !grid.rows.is_empty() {
        return Ok(());
    }
    rows.splice(
        ..0,
        (!grid.header.is_empty()).then(|| grid.header.iter().map(|name| name.replace('`', "")).collect()),
    );
    let width = |column: usize| {
        rows.iter().filter_map(|row| Some(console::measure_text_width(row.get(column)?))).max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    writeln!(out)?;
    if !grid.caption.is_empty() {
        writeln!(out, "{}", grid.caption)?;
    }
    for row in &rows {
        let padded = row
            .iter()
            .zip(&widths)
            .map(|(text, &width)| console::pad_str(text, width, console::Alignment::Left, None));
        writeln!(out, "| {} |", padded.collect::<Vec<_>>().join(" | "))?;
    }
    Ok(())
}
