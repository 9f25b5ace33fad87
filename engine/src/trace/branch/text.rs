//! Writes goals and unifiers as text. The work for one text is bounded by about `max_goal_length`, however
//! long the goal is.

use std::collections::VecDeque;

use super::goal::{Body, Goal, Goals};
use super::kind::kind_of_literal;
use super::names::{Mention, Names};
use crate::document::{Bindings, GoalKind, TextRange};
use crate::limit::Limit;
use crate::program::{Agenda, Literal, Part, PredicateId};
use crate::syntax::{Printer, Style};
use crate::term::{Term, Value, atom};
use crate::trace::run::{Run, Task};

const SEPARATOR: &str = ", ";

/// A goal in the form that the record stores.
#[derive(Default)]
pub struct GoalText {
    pub text: String,
    pub selected: Option<TextRange>,
    pub selected_kind: Option<GoalKind>,
    pub skipped: Vec<TextRange>,
    pub literals: Vec<TextRange>,
    pub selectable: Vec<u32>,
    pub words: Option<String>,
}

/// The literals of a goal that are shown. They are collected starting at the selected literal, and moving
/// outwards.
#[derive(Default)]
struct Shown {
    parts: VecDeque<String>,
    /// The index of the selected literal in `parts`.
    selected: usize,
    /// How many parts before the selected literal, and how many after it, belong to the same body.
    siblings: [usize; 2],
    length: usize,
    /// Whether a `…` stands at the front, and at the back.
    elided: [bool; 2],
    /// The words that remain before the leftmost part of a grammar body, if such parts are shown as written.
    words: Option<Value>,
}

/// Where a value is written. This decides whether it needs brackets or a `¬`.
#[derive(Clone, Copy)]
enum Form<'l> {
    Head,
    Literal(&'l Literal),
    /// The right side of `=`.
    Binding(Mention),
    /// A list of words for a grammar.
    Words(Mention),
}

/// Writes the texts of one node.
pub struct Writer<'w, 'a> {
    run: &'w mut Run<'a>,
    names: &'w mut Names,
    goals: &'w Goals<'a>,
}

impl<'w, 'a> Writer<'w, 'a> {
    /// Starts on a text. Afterwards, `Heap::renamed` lists the variables that the text shows.
    pub(super) fn new(run: &'w mut Run<'a>, names: &'w mut Names, goals: &'w Goals<'a>) -> Self {
        run.heap.rename();
        Self { run, names, goals }
    }

    fn max_length(&self) -> usize {
        self.run.task.options.limits.max_goal_length as usize
    }

    fn value(&mut self, value: Value, form: Form) -> Result<String, Limit> {
        let term = self.run.heap.freeze(value)?;
        let (heap, mut text) = (&self.run.heap, String::new());
        let mention = match form {
            Form::Head => Mention::Quotation,
            Form::Literal(_) => Mention::Occurrence,
            Form::Binding(mention) | Form::Words(mention) => mention,
        };
        let mut name = |number: u32, out: &mut String| {
            self.names.write(heap.renamed()[number as usize], mention, heap.terms, out)
        };
        let Task { program, options, .. } = self.run.task;
        match form {
            Form::Head => {
                let printer = Printer { priority: 999, ..self.run.printer(Style::Figure) };
                if !(options.shows_grammar && program.grammar.write_span(printer, term, &mut text, &mut name))
                {
                    printer.write(term, &mut text, &mut name)
                }
            }
            Form::Words(_) => {
                program.grammar.write_words(self.run.printer(Style::Term), term, &mut text, &mut name)
            }
            Form::Literal(literal) => {
                literal.write(self.run.printer(Style::Figure), term, &mut text, &mut name)
            }
            Form::Binding(_) => {
                Printer { priority: 699, ..self.run.printer(Style::Term) }.write(term, &mut text, &mut name)
            }
        }
        self.run.heap.steps += text.len() as u64;
        Ok(text)
    }

    /// Writes a literal of a clause. `frame` holds the clause's variables.
    pub fn literal(&mut self, literal: &Literal, frame: u32) -> Result<String, Limit> {
        let max_length = self.max_length();
        let mut shown = literal.abridged(literal.shown, self.run.heap.terms, max_length);
        if let Some(part) = self.part(literal) {
            // A hidden list may hold a variable that the user knows, whose binding the next edge must show.
            self.run.heap.freeze(Value::new(shown, frame))?;
            shown = literal.abridged(part.written, self.run.heap.terms, max_length);
        }
        self.value(Value::new(shown, frame), Form::Literal(literal))
    }

    /// The part of a grammar body that is shown in place of a literal.
    fn part(&self, literal: &Literal) -> Option<Part> {
        let Task { program, options, .. } = self.run.task;
        options.shows_grammar.then(|| program.grammar.part_of_literal(literal))?
    }

    /// The words that remain before a literal of a body, if it is shown as a part of a grammar body.
    fn words(&self, body: &Body, literal: &Literal) -> Option<Value> {
        Some(Value::new(self.part(literal)?.words?, body.frame))
    }

    /// Writes an atom of a predicate, or the conjunction that a helper stands for, as the head of a clause.
    pub fn head(&mut self, predicate: PredicateId, value: Value) -> Result<String, Limit> {
        let Task { program, options, .. } = self.run.task;
        let Some(part) = program.grammar.part_of_helper(predicate).filter(|_| options.shows_grammar) else {
            return self.value(value, Form::Head);
        };
        let mut text = self.value(Value::new(part.written, value.frame), Form::Head)?;
        if let Some(words) = part.words {
            text.extend([
                " on ",
                &self.value(Value::new(words, value.frame), Form::Words(Mention::Quotation))?,
            ]);
        }
        Ok(text)
    }

    fn is_bound(&self, cell: u32) -> bool {
        self.run.heap.resolve(Value::cell(cell)) != Value::cell(cell)
    }

    /// The values of the parent's variables that are bound now. `cells` lists the parent's variables.
    pub fn bindings(&mut self, cells: &[u32]) -> Result<Bindings, Limit> {
        let (mut bindings, mut room) = (Vec::new(), self.max_length());
        let shows_grammar = self.run.task.options.shows_grammar;
        for &cell in cells {
            if room > 0 && self.names.is_on_edges(cell, shows_grammar) && self.is_bound(cell) {
                let mut name = String::new();
                self.names.write(cell, Mention::Quotation, self.run.heap.terms, &mut name);
                let value = self.value(Value::cell(cell), Form::Binding(Mention::Occurrence))?;
                room = room.saturating_sub(name.len() + value.len());
                bindings.push((name, value));
            }
        }
        Ok(Bindings(bindings))
    }

    /// The values of a clause's variables. A variable is left out if its value would be written as its own
    /// name.
    pub fn clause_bindings(&mut self, frame: u32, names: &[Term]) -> Result<Bindings, Limit> {
        let (mut bindings, mut room) = (Vec::new(), self.max_length());
        for (cell, &name) in (frame..).zip(names) {
            if room > 0 && name != atom::ANONYMOUS && self.is_bound(cell) {
                let name = self.run.heap.terms.text(name).to_owned();
                let value = self.value(Value::cell(cell), Form::Binding(Mention::Quotation))?;
                room = room.saturating_sub(name.len() + value.len());
                if name != value {
                    bindings.push((name, value));
                }
            }
        }
        Ok(Bindings(bindings))
    }

    /// Writes a goal: its literals, then the skipped literals, then u*. If the goal has literals, one must
    /// have been selected.
    pub fn goal(&mut self, goal: &Goal, has_selected: bool) -> Result<GoalText, Limit> {
        let shown = if has_selected { self.literals(goal.body)? } else { Shown::default() };
        let (mut length, mut skipped) = (shown.length, Vec::new());
        for text in self.goals.skipped(goal) {
            length += text.len() + SEPARATOR.len();
            if !skipped.is_empty() && length > 2 * self.max_length() {
                break;
            }
            skipped.push(text);
        }
        let (mut written, mut position) = (GoalText::default(), 0);
        let mut append = |part: &str| {
            if position > 0 {
                written.text.push_str(SEPARATOR);
            }
            written.text.push_str(part);
            let range = (position, position + part.chars().count() as u32);
            position = range.1 + SEPARATOR.len() as u32;
            range
        };
        let ranges: Vec<TextRange> = shown.parts.iter().map(|part| append(part)).collect();
        let skipped = skipped.into_iter().rev().map(&mut append).collect();
        if goal.is_starred {
            append("u*");
        }
        // If the start of the goal is left out, the indexes of the parts differ from those of the literals,
        // so no choice is offered.
        let has_choice = shown.siblings != [0; 2] && !shown.elided[0] && Agenda::is_free(goal.body.literals);
        let open = shown.selected - shown.siblings[0]..=shown.selected + shown.siblings[1];
        let selectable = open.filter(|_| has_choice).map(|index| index as u32).collect();
        Ok(GoalText {
            selected: ranges.get(shown.selected).copied(),
            selected_kind: has_selected
                .then(|| kind_of_literal(self.run.task.program, self.run.heap.terms, goal.body.literal())),
            skipped,
            literals: ranges,
            selectable,
            words: shown
                .words
                .map(|words| self.value(words, Form::Words(Mention::Occurrence)))
                .transpose()?,
            ..written
        })
    }

    fn literals(&mut self, innermost: Body) -> Result<Shown, Limit> {
        let selected = self.literal(innermost.literal(), innermost.frame)?;
        let mut shown = Shown { length: selected.len(), parts: [selected].into(), ..Shown::default() };
        shown.words = self.words(&innermost, innermost.literal());
        self.add_rest_of(&innermost, &mut shown)?;
        let sides = [shown.selected, shown.parts.len() - 1 - shown.selected];
        shown.siblings = [0, 1].map(|side| sides[side] - usize::from(shown.elided[side]));
        let mut next = self.goals.unfinished_outer(&innermost);
        // Each round goes one body outwards.
        while let Some(body) = next.filter(|_| shown.elided == [false; 2]) {
            self.add_rest_of(&body, &mut shown)?;
            next = self.goals.unfinished_outer(&body);
        }
        Ok(shown)
    }

    /// Adds the literals that a body has left on either side of its selected one.
    fn add_rest_of(&mut self, body: &Body, shown: &mut Shown) -> Result<(), Limit> {
        let (max_length, selected) = (self.max_length(), body.selected as usize);
        let remaining =
            || body.agenda.remaining(self.run.task.options.rule, body.literals, self.run.heap.terms);
        let after = remaining().filter(|&at| at > selected).take(max_length);
        let before: Vec<usize> = remaining().take_while(|&at| at < selected).collect();
        self.run.heap.steps += before.len() as u64;
        for at in after.chain(before.into_iter().rev().take(max_length)) {
            let is_after = at > selected;
            let text = if shown.length <= max_length {
                self.literal(&body.literals[at], body.frame)?
            } else if shown.elided[usize::from(is_after)] {
                continue;
            } else {
                shown.elided[usize::from(is_after)] = true;
                "…".into()
            };
            shown.length += text.len() + SEPARATOR.len();
            let words = self.words(body, &body.literals[at]);
            if is_after {
                shown.parts.push_back(text);
                shown.words = shown.words.or(words);
            } else {
                shown.words = words.or(shown.words);
                shown.parts.push_front(text);
                shown.selected += 1;
            }
        }
        Ok(())
    }
}
