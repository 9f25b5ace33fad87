//! `sltnf repl`: reads one query after another, and prints the answers of each.

mod keyboard;
mod screen;

use std::io::Write;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use sltnf::document::{Answer, Diagnostic, Severity, Solution, Status, Stopped};
use sltnf::{Evaluation, Happening, Input, TopLevel};

use self::keyboard::{Keyboard, Typed};
use self::screen::Screen;
use crate::arguments::{Conversing, Format};
use crate::{Failure, Outcome, files, json, say};

const WELCOME: &str =
    "End a query with a full stop. `make.` reads the files again, and `halt.` or Ctrl-D quits.
After an answer, press ; for the next one, t for the next ten, a for all, or Enter to stop.\n\n";

/// Ctrl-C has been pressed while a query was running.
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

struct Repl<'r> {
    call: &'r Conversing,
    top: TopLevel,
    keyboard: Keyboard,
    screen: Screen<'r>,
    /// The text that has been typed and not used yet.
    pending: String,
    /// The diagnostics of the files that have been printed. Each is printed once.
    reported: Vec<Diagnostic>,
    /// In JSON, what the next document holds so far.
    document: Gathered,
}

#[derive(Default)]
struct Gathered {
    answers: Vec<Answer>,
    output: String,
    /// The warnings of the directives.
    diagnostics: Vec<Diagnostic>,
}

/// The status is that of an error only if the program cannot be run at all.
pub fn converse(call: &Conversing, out: &mut dyn Write) -> Outcome {
    let Some(top) = load(call)? else { return Ok(Some(Stopped::Error)) };
    let (keyboard, screen) = (Keyboard::new()?, Screen::new(out));
    if keyboard.is_terminal() {
        say(WELCOME);
        // Without a handler Ctrl-C ends the process, as it does for a script.
        #[cfg(any(unix, windows))]
        let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed));
    }
    let (pending, reported, document) = Default::default();
    let mut repl = Repl { call, top, keyboard, screen, pending, reported, document };
    repl.run_directives()?;
    while let Some(query) = repl.next_query()? {
        match query.trim().trim_start_matches("?-").trim_end_matches('.').trim() {
            "halt" => break,
            "make" if repl.keyboard.is_terminal() => repl.make()?,
            _ if repl.answer(&query)? == Status::Halted => break,
            _ => {}
        }
    }
    repl.top.ask("true");
    let diagnostics = repl.top.check().diagnostics;
    Ok(diagnostics.iter().any(|found| found.severity == Severity::Error).then_some(Stopped::Error))
}

/// `None` if a file is not text, which has then been reported.
fn load(call: &Conversing) -> Result<Option<TopLevel>, Failure> {
    let (mut input, unreadable) = files::read(&call.files, &call.settings)?;
    files::report(&unreadable, &[]);
    input.waits_for_input = call.settings.input.is_none();
    Ok(unreadable.is_empty().then(|| TopLevel::new(input.with_query("true"), &call.settings.options())))
}

impl Repl<'_> {
    /// Reads the files again, and starts afresh. If one cannot be read, the conversation goes on as it was.
    fn make(&mut self) -> Result<(), Failure> {
        match load(self.call) {
            Ok(Some(top)) => {
                (self.top, self.reported) = (top, Vec::new());
                say("% The files have been read again, and earlier changes to the database are gone.\n\n");
                self.run_directives()?;
            }
            Err(Failure::Call(message)) => say(&format!("error: {message}\n")),
            other => _ = other?,
        }
        Ok(())
    }

    /// Outside Prolog's evaluation the directives are run with each query, so only the text is checked here.
    fn run_directives(&mut self) -> Result<(), Failure> {
        self.top.ask("true");
        let diagnostics = if self.top.evaluation() == Evaluation::Prolog {
            self.take(1, false)?;
            self.top.summary().diagnostics
        } else {
            self.top.check().diagnostics
        };
        match self.call.format {
            Format::Json => self.document.diagnostics = diagnostics,
            Format::Text => {
                self.screen.end_line()?;
                self.screen.out.flush()?;
                self.report(diagnostics, false);
            }
        }
        self.take_back_input();
        Ok(())
    }

    /// The next query, or `None` at the end of the input.
    fn next_query(&mut self) -> Result<Option<String>, Failure> {
        // The loop ends because each round reads a line.
        let length = loop {
            if let Some(length) = self.top.query_length(&self.pending) {
                break length;
            }
            let is_blank =
                self.pending.lines().all(|line| line.trim().is_empty() || line.trim().starts_with('%'));
            match self.keyboard.line(if is_blank { "?- " } else { "|  " })? {
                Typed::Line(line) if is_blank => self.pending = line,
                Typed::Line(line) => self.pending += &line,
                Typed::Interrupt => self.pending.clear(),
                Typed::End if is_blank || self.keyboard.is_terminal() => return Ok(None),
                // The last query of a script may lack its full stop.
                Typed::End => break self.pending.len(),
            }
        };
        let query: String = self.pending.drain(..length).collect();
        self.drop_blank_rest();
        self.keyboard.remember(&query);
        Ok(Some(query))
    }

    /// The end of a query's line is no input for the program.
    fn drop_blank_rest(&mut self) {
        if self.pending.trim().is_empty() {
            self.pending.clear();
        }
    }

    /// What the program has been given and has not read holds the next queries.
    fn take_back_input(&mut self) {
        if self.call.settings.input.is_none() {
            self.pending.insert_str(0, self.top.unread_input());
            self.drop_blank_rest();
        }
    }

    fn answer(&mut self, query: &str) -> Result<Status, Failure> {
        self.top.ask(query);
        let is_asking = self.keyboard.is_terminal() && self.call.format == Format::Text;
        let mut wanted = if is_asking { 1 } else { u32::MAX };
        while wanted > 0 && self.take(wanted, true)? && self.top.status() == Status::More {
            self.screen.out.flush()?;
            wanted = self.keyboard.wanted();
            if wanted > 0 {
                self.screen.go_on()?;
            }
        }
        self.take_back_input();
        let (summary, status) = (self.top.summary(), self.top.status());
        if self.call.format == Format::Json {
            self.print_document(summary)?;
            return Ok(status);
        }
        self.screen.end(&summary, status)?;
        self.report(summary.diagnostics, summary.stopped.is_some());
        writeln!(self.screen.out)?;
        self.screen.out.flush()?;
        Ok(status)
    }

    /// Runs the query for some more answers, and gives it the input that it waits for. Returns false if the user
    /// has interrupted it.
    fn take(&mut self, mut count: u32, shows_answers: bool) -> Result<bool, Failure> {
        INTERRUPTED.store(false, Ordering::Relaxed);
        // The loop ends because each round reads a line, or ends the input.
        loop {
            let (screen, document, mut printed) = (&mut self.screen, &mut self.document, Ok(()));
            let status = self.top.run(count, &mut |happening| {
                count -= u32::from(matches!(happening, Happening::Answer(_)));
                match (happening, self.call.format) {
                    (Happening::Answer(_), _) if !shows_answers => {}
                    (Happening::Answer(answer), Format::Json) => document.answers.push(answer.document()),
                    (Happening::Answer(answer), Format::Text) => printed = screen.answer(&answer),
                    (Happening::Output(text), Format::Json) => document.output.push_str(text),
                    (Happening::Output(text), Format::Text) => printed = screen.output(text),
                    _ => printed = screen.out.flush(),
                }
                let is_over = printed.is_err() || INTERRUPTED.load(Ordering::Relaxed);
                if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            printed?;
            if INTERRUPTED.load(Ordering::Relaxed) || status.is_waiting() && !self.give_line()? {
                self.screen.go_on()?;
                self.screen.end_line()?;
                self.screen.out.flush()?;
                say("% Interrupted.\n");
                return Ok(false);
            }
            if !status.is_waiting() {
                return Ok(true);
            }
        }
    }

    /// Gives the program its next line of input. Returns false if the user interrupts instead.
    fn give_line(&mut self) -> Result<bool, Failure> {
        self.screen.out.flush()?;
        let typed = match std::mem::take(&mut self.pending) {
            rest if !rest.is_empty() => Typed::Line(rest),
            _ if self.keyboard.is_terminal() => self.keyboard.line(&self.screen.take_prompt())?,
            _ => self.keyboard.line("")?,
        };
        match typed {
            Typed::Line(line) => self.top.give_input(&line),
            Typed::End => self.top.end_input(),
            Typed::Interrupt => return Ok(false),
        }
        Ok(true)
    }

    fn print_document(&mut self, mut summary: Solution) -> std::io::Result<()> {
        let Gathered { answers, output, mut diagnostics } = std::mem::take(&mut self.document);
        diagnostics.retain(|found| !summary.diagnostics.contains(found));
        summary.diagnostics.splice(..0, diagnostics);
        (summary.answers, summary.output) = (answers, Some(output).filter(|text| !text.is_empty()));
        json(&mut self.screen.out, &summary)?;
        self.screen.out.flush()
    }

    /// Prints the diagnostics that are news. What has stopped a query is printed every time.
    fn report(&mut self, mut diagnostics: Vec<Diagnostic>, is_stopped: bool) {
        let cause = diagnostics.last().filter(|_| is_stopped).cloned();
        diagnostics.retain(|found| {
            let stops = cause.as_ref() == Some(found) || found.severity == Severity::Error;
            stops || found.file == Input::QUERY || !self.reported.contains(found)
        });
        files::report(&diagnostics, &self.top.sources());
        diagnostics.retain(|found| found.file != Input::QUERY && !self.reported.contains(found));
        self.reported.extend(diagnostics);
    }
}
