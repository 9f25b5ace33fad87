//! Where the top level gets its lines: from a terminal with line editing, or from a file or a pipe.

use std::io::{BufRead, IsTerminal};

use console::{Key, Term};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::Failure;

pub enum Keyboard {
    Terminal(Box<DefaultEditor>),
    Script,
}

pub enum Typed {
    /// A line, with its line end.
    Line(String),
    /// Ctrl-C.
    Interrupt,
    End,
}

impl Keyboard {
    pub fn new() -> Result<Self, Failure> {
        if !(std::io::stdin().is_terminal() && std::io::stdout().is_terminal()) {
            return Ok(Self::Script);
        }
        DefaultEditor::new().map(|editor| Self::Terminal(Box::new(editor))).map_err(unreadable)
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    /// Only a terminal shows the prompt.
    pub fn line(&mut self, prompt: &str) -> Result<Typed, Failure> {
        let Self::Terminal(editor) = self else { return script_line() };
        match editor.readline(prompt) {
            Ok(line) => Ok(Typed::Line(line + "\n")),
            Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(error) => Err(unreadable(error)),
        }
    }

    /// Lets Up and Down recall a query.
    pub fn remember(&mut self, query: &str) {
        if let Self::Terminal(editor) = self {
            _ = editor.add_history_entry(query.trim());
        }
    }

    /// How many more answers are wanted. A script takes them all, and a terminal asks for a key.
    pub fn wanted(&self) -> u32 {
        if !self.is_terminal() {
            return u32::MAX;
        }
        match Term::stdout().read_key_raw() {
            Ok(Key::Char(';' | ' ' | 'n') | Key::Tab) => 1,
            Ok(Key::Char('t')) => 10,
            Ok(Key::Char('a' | '*')) => u32::MAX,
            _ => 0,
        }
    }
}

fn script_line() -> Result<Typed, Failure> {
    let mut bytes = Vec::new();
    if std::io::stdin().lock().read_until(b'\n', &mut bytes).map_err(unreadable)? == 0 {
        return Ok(Typed::End);
    }
    let line = sltnf::decode(&bytes).map_err(unreadable)?;
    Ok(Typed::Line(format!("{}\n", line.trim_end_matches(['\n', '\r']))))
}

fn unreadable(error: impl std::fmt::Display) -> Failure {
    Failure::Call(format!("cannot read the queries: {error}"))
}
