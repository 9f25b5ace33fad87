//! A course's setting: the comment `% sltnf: evaluation=prolog`, on a line of its own.
//!
//! The comment holds attributes, as in a fenced block of Markdown. Only `evaluation` has a meaning here, and
//! the last one counts. The text is read by lines, without the parser, because the evaluation must be known
//! before the program is loaded.

use crate::options::{Evaluation, Input, Options, Source};
use crate::syntax::{Problem, Sources, Span, shortened};

const MARKER: &str = "sltnf:";
const EVALUATION: &str = "evaluation";

impl Evaluation {
    /// The evaluation that a comment `% sltnf: evaluation=…` in a text sets, if any does.
    ///
    /// ```
    /// use sltnf::Evaluation;
    ///
    /// assert_eq!(Evaluation::from_comment("% sltnf: evaluation=prolog\np."), Some(Evaluation::Prolog));
    /// assert_eq!(Evaluation::from_comment("p."), None);
    /// ```
    pub fn from_comment(text: &str) -> Option<Self> {
        let values = attributes(text).filter(|attribute| attribute.name == EVALUATION);
        values.filter_map(|attribute| Self::from_name(attribute.value)).last()
    }
}

impl Options {
    /// These options, with the evaluation that a comment in the files sets, unless the caller has chosen one.
    /// The result counts as chosen, so it keeps its evaluation for any other input.
    #[must_use]
    pub fn for_input(&self, input: &Input) -> Self {
        self.for_input_or(input, Evaluation::Auto)
    }

    /// As [`Self::for_input`], with the evaluation that applies if neither the caller nor a comment sets one.
    pub(crate) fn for_input_or(&self, input: &Input, usual: Evaluation) -> Self {
        if !input.history.is_empty() {
            return Self { evaluation: Evaluation::Prolog, ignores_comment: true, ..*self };
        }
        let of_file = |file: &Source| Evaluation::from_comment(&file.text);
        self.with_setting(|| input.sources.iter().rev().find_map(of_file).or(Some(usual)))
    }

    /// As [`Self::for_input`]. `setting` is called only if the caller has chosen no evaluation.
    pub(crate) fn with_setting(&self, setting: impl FnOnce() -> Option<Evaluation>) -> Self {
        let is_chosen = self.ignores_comment || self.evaluation != Evaluation::Auto;
        let evaluation = if is_chosen { self.evaluation } else { setting().unwrap_or_default() };
        Self { evaluation, ignores_comment: true, ..*self }
    }
}

/// A warning for each attribute that seems meant to set the evaluation, but does not.
pub fn warnings(sources: &Sources) -> impl Iterator<Item = Problem> {
    let files = sources.with_starts().filter(|(_, file)| file.name != Input::QUERY);
    files.flat_map(|(start, file)| {
        attributes(&file.text).filter_map(move |attribute| attribute.warning(start))
    })
}

/// `name`, `name=value` or `name="a value"`.
struct Attribute<'t> {
    name: &'t str,
    value: &'t str,
    /// Its bytes in the text.
    range: std::ops::Range<usize>,
}

impl Attribute<'_> {
    /// `start` is the offset of the attribute's file among the sources.
    fn warning(&self, start: u32) -> Option<Problem> {
        let is_misspelt =
            || self.name.len() <= 2 * EVALUATION.len() && strsim::levenshtein(self.name, EVALUATION) <= 2;
        let fault = match self.name {
            EVALUATION if Evaluation::from_name(self.value).is_some() => return None,
            EVALUATION if self.value.is_empty() => "`evaluation` has no value".into(),
            EVALUATION => format!("there is no evaluation `{}`", shortened(self.value)),
            name if is_misspelt() => format!("there is no setting `{name}`"),
            _ => return None,
        };
        let choices: Vec<_> = Evaluation::ALL.iter().map(|value| format!("`{EVALUATION}={value}`")).collect();
        let hint = format!("write one of {}, with no space around `=`", choices.join(", "));
        let span = Span { start: start + self.range.start as u32, end: start + self.range.end as u32 };
        Some(Problem::warning("bad-setting", span, format!("{fault}, so this setting is ignored"), hint))
    }
}

/// The attributes of all such comments in a text, in order.
fn attributes(text: &str) -> impl Iterator<Item = Attribute<'_>> {
    // Most texts have no such comment, and a search is much faster than reading each line.
    let searched = if text.contains(MARKER) { text } else { "" };
    let mut line_end = 0;
    searched.split_inclusive(['\n', '\r']).flat_map(move |line| {
        line_end += line.len();
        let comment = line.trim_start_matches('\u{FEFF}').trim_start().strip_prefix('%');
        let settings =
            comment.and_then(|text| text.trim_start_matches('%').trim_start().strip_prefix(MARKER));
        Attributes { rest: settings.unwrap_or_default(), line_end }
    })
}

/// Reads the attributes of one line. Invariant: `rest` ends at the offset `line_end` of the text.
struct Attributes<'t> {
    rest: &'t str,
    line_end: usize,
}

impl<'t> Attributes<'t> {
    fn offset(&self) -> usize {
        self.line_end - self.rest.len()
    }

    fn take_until(&mut self, is_end: impl Fn(char) -> bool) -> &'t str {
        let (taken, rest) = self.rest.split_at(self.rest.find(is_end).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn value(&mut self) -> &'t str {
        match self.rest.strip_prefix('"').and_then(|quoted| quoted.split_once('"')) {
            Some((value, rest)) => {
                self.rest = rest;
                value
            }
            None => self.take_until(char::is_whitespace),
        }
    }
}

impl<'t> Iterator for Attributes<'t> {
    type Item = Attribute<'t>;

    fn next(&mut self) -> Option<Self::Item> {
        self.rest = Some(self.rest.trim_start()).filter(|rest| !rest.is_empty())?;
        let start = self.offset();
        // The first character is no space, so it is either part of the name or the `=`. Each call moves on.
        let name = self.take_until(|c| c == '=' || c.is_whitespace());
        let mut value = "";
        if let Some(rest) = self.rest.strip_prefix('=') {
            self.rest = rest;
            value = self.value();
        }
        Some(Attribute { name, value, range: start..self.offset() })
    }
}
