//! The run's input: the text that has been supplied so far, and how much of it has been read.

use std::sync::Arc;

use crate::program::Supply;

#[derive(Default)]
pub struct Stream {
    supply: Supply,
    /// How many bytes have been read.
    read: usize,
    /// How many bytes have been copied to the output. This is always the end of a line.
    echoed: usize,
    /// The program has asked for more input than there is.
    pub has_met_end: bool,
}

impl Stream {
    pub fn new(supply: Supply) -> Self {
        Self { supply, ..Self::default() }
    }

    /// The text that has not been read yet.
    pub fn rest(&self) -> &str {
        &self.supply.text[self.read..]
    }

    pub fn is_open(&self) -> bool {
        self.supply.is_open
    }

    pub fn advance(&mut self, bytes: usize) {
        self.read += bytes;
    }

    /// Appends text, and says whether more may follow.
    pub fn extend(&mut self, text: &str, is_open: bool) {
        if !text.is_empty() {
            Arc::make_mut(&mut self.supply.text).push_str(text);
        }
        self.supply.is_open = is_open;
    }

    /// Ends a query. Text that was typed for it is dropped, but a text that was given whole stays for the next one.
    pub fn end_query(&mut self) {
        self.has_met_end = false;
        if self.supply.is_open {
            *self = Self::new(Supply { text: Arc::default(), ..self.supply });
        }
    }

    /// The lines that must be copied to the output before the next `bytes` are looked at.
    pub fn take_echo(&mut self, bytes: usize) -> String {
        let (text, end) = (&self.supply.text, self.read + bytes);
        if !self.supply.is_echoed || end <= self.echoed {
            return String::new();
        }
        let line_end = text.as_bytes()[end - 1..].iter().position(|&byte| byte == b'\n');
        let start = std::mem::replace(&mut self.echoed, line_end.map_or(text.len(), |at| end + at));
        text[start..self.echoed].into()
    }
}
