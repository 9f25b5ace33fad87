//! Prints a query's output and answers as they come, in the layout of SWI-Prolog's top level.

use std::io::{Result, Write};

use sltnf::Instance;
use sltnf::document::{Solution, Status, Truth, Verdict};

use crate::text;

pub struct Screen<'o> {
    pub out: &'o mut dyn Write,
    /// The last line of the program's output, if it has no line end yet.
    open_line: String,
    /// An answer has been printed, and lacks the `;` or the full stop after it.
    is_after_answer: bool,
}

impl<'o> Screen<'o> {
    pub fn new(out: &'o mut dyn Write) -> Self {
        Self { out, open_line: String::new(), is_after_answer: false }
    }

    pub fn output(&mut self, text: &str) -> Result<()> {
        self.go_on()?;
        if text.contains('\n') {
            self.open_line.clear();
        }
        self.open_line.push_str(text.rsplit('\n').next().unwrap_or_default());
        text::harmless(self.out, text)
    }

    /// Takes the program's unfinished line, so that a line editor can draw it as its prompt.
    pub fn take_prompt(&mut self) -> String {
        let line = std::mem::take(&mut self.open_line).replace(char::is_control, " ");
        if line.is_empty() { "|: ".into() } else { line }
    }

    pub fn answer(&mut self, answer: &Instance) -> Result<()> {
        self.go_on()?;
        self.end_line()?;
        let mut lines: Vec<String> =
            answer.bindings().0.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        lines.extend(answer.residual());
        if lines.is_empty() || answer.truth() != Truth::True {
            lines.push(answer.truth().to_string());
        }
        self.is_after_answer = true;
        write!(self.out, "{}", lines.join(",\n"))
    }

    /// The search goes on after the last answer.
    pub fn go_on(&mut self) -> Result<()> {
        if std::mem::take(&mut self.is_after_answer) { writeln!(self.out, " ;") } else { Ok(()) }
    }

    pub fn end_line(&mut self) -> Result<()> {
        if std::mem::take(&mut self.open_line).is_empty() { Ok(()) } else { writeln!(self.out) }
    }

    /// Prints the end of a query. A query that was stopped gets its diagnostic in place of `false`.
    pub fn end(&mut self, summary: &Solution, status: Status) -> Result<()> {
        self.end_line()?;
        if std::mem::take(&mut self.is_after_answer) {
            writeln!(self.out, ".")?;
        } else if status == Status::Finished && summary.stopped.is_none() {
            writeln!(self.out, "{}.", Verdict::False)?;
        }
        self.out.flush()
    }
}
