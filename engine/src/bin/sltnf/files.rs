//! Reading the program, and showing a diagnostic in its text.

use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use sltnf::document::{Diagnostic, Severity};
use sltnf::{Input, Source};

use crate::Failure;
use crate::arguments::Settings;

/// Characters shown on either side of a place, since a generated file may be one line.
const CONTEXT: usize = 120;

/// The input, and a diagnostic for each file that is not text.
pub fn read(files: &[PathBuf], settings: &Settings) -> Result<(Input, Vec<Diagnostic>), Failure> {
    let (mut input, mut problems) = (Input::default(), Vec::new());
    // UTF-32 takes four bytes for one character. A file that is longer than four times the limit is not read to its
    // end; the engine refuses it.
    let most = most_bytes(settings);
    for path in files {
        let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
        let bytes = bytes(path, 4 * most + 8)
            .map_err(|error| Failure::Call(format!("cannot read {name}: {error}")))?;
        if bytes.len() as u64 == 4 * most + 8 {
            return Ok((input.with_source(name, " ".repeat(most as usize + 1)), problems));
        }
        match sltnf::decode(&bytes) {
            Ok(text) => input = input.with_source(name, text),
            Err(error) => problems.push(error.diagnostic(&name)),
        }
    }
    if let Some(path) = &settings.input {
        let name = path.display().to_string();
        let bytes =
            bytes(path, most + 1).map_err(|error| Failure::Call(format!("cannot read {name}: {error}")))?;
        if bytes.len() as u64 > most {
            return Err(Failure::Call(format!("{name} is larger than `--max-source-size` allows")));
        }
        match sltnf::decode(&bytes) {
            Ok(text) => input.input = text,
            Err(error) => problems.push(error.diagnostic(&name)),
        }
    }
    Ok((input, problems))
}

fn most_bytes(settings: &Settings) -> u64 {
    u64::from(settings.options().limits.max_source_size.min(512)) << 20
}

/// The text of one file, or the reason why it cannot be read.
pub fn text(path: &Path, settings: &Settings) -> Result<String, String> {
    let most = most_bytes(settings);
    let bytes = bytes(path, most + 1).map_err(|error| format!("the file cannot be read: {error}"))?;
    if bytes.len() as u64 > most {
        return Err("the file is larger than `--max-source-size` allows".into());
    }
    sltnf::decode(&bytes).map_err(|error| format!("the file cannot be decoded: {error}"))
}

fn bytes(path: &Path, most: u64) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        std::io::stdin().take(most).read_to_end(&mut bytes)?;
    } else {
        let file = std::fs::File::open(path)?;
        bytes.reserve(file.metadata()?.len().min(most) as usize);
        file.take(most).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// Prints diagnostics to standard error, each with its line.
pub fn report(diagnostics: &[Diagnostic], sources: &[&Source]) {
    let coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
    let mut lines: (Option<&str>, Vec<&str>) = (None, Vec::new());
    for diagnostic in diagnostics {
        if lines.0 != Some(&diagnostic.file) {
            let text = sources
                .iter()
                .find(|source| source.name == diagnostic.file)
                .map(|source| source.text.lines());
            lines = (
                Some(&diagnostic.file),
                text.into_iter().flatten().flat_map(|line| line.split('\r')).collect(),
            );
        }
        let line = lines.1.get(diagnostic.line as usize - 1).copied();
        crate::say(&format!("{}\n\n", renderer.render(&[group(diagnostic, line)])));
    }
}

fn group<'a>(diagnostic: &'a Diagnostic, line: Option<&'a str>) -> Group<'a> {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(&diagnostic.message).id(&diagnostic.code);
    let (number, column) = (diagnostic.line as usize, diagnostic.column as usize);
    let origin = Origin::path(&diagnostic.file).line(number).char_column(column);
    let group = match line.filter(|_| column <= 4 * CONTEXT) {
        Some(line) => {
            let offset = |column: usize| line.char_indices().nth(column - 1).map_or(line.len(), |(at, _)| at);
            let last = if diagnostic.end_line == diagnostic.line {
                diagnostic.end_column as usize
            } else {
                usize::MAX
            };
            let span = offset(column)..offset(last.min(column + CONTEXT));
            let snippet = Snippet::source(&line[..offset(column + 2 * CONTEXT)])
                .line_start(number)
                .path(&diagnostic.file);
            title.element(snippet.annotation(AnnotationKind::Primary.span(span)))
        }
        None => title.element(origin),
    };
    group.elements(diagnostic.hints.iter().map(|hint| Level::HELP.message(hint)))
}
