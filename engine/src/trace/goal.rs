//! A goal as a stack of open bodies, and its text.

use std::collections::VecDeque;

use super::tree::{Builder, SubgoalId};
use crate::document::{Bindings, Node};
use crate::limit::Limit;
use crate::program::{Agenda, Literal};
use crate::syntax::{Printer, Style};
use crate::term::{Term, Value, atom};

/// What is left of one body.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    pub literals: &'a [Literal],
    pub frame: u32,
    pub agenda: Agenda,
    /// The position of the selected literal, where the next body opens.
    pub selected: usize,
    /// The body around this one, in `Builder::bodies`.
    pub outer: Option<usize>,
    /// The nearest one around it that has literals left.
    pub outer_shown: Option<usize>,
    /// The subgoal that gets an answer when this body is used up.
    pub own: Option<SubgoalId>,
    /// The nearest ancestor subgoal of its literals.
    pub ancestor: Option<SubgoalId>,
    /// A negation within it has been replaced by u*.
    pub starred: bool,
}

#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub body: Body<'a>,
    /// In `Builder::trees`.
    pub tree: usize,
    pub depth: u32,
    /// It ends in u*, or has skipped literals.
    pub starred: bool,
    /// The latest skipped literal, in `Builder::skipped`.
    pub skipped: Option<usize>,
    /// A literal was skipped because its tree was cut off, and not because it is undefined.
    pub doubtful: bool,
}

impl<'a> Body<'a> {
    pub fn root(literals: &'a [Literal], frame: u32, own: Option<SubgoalId>) -> Self {
        let (agenda, ancestor) = (Agenda::START, own);
        Self {
            literals,
            frame,
            agenda,
            selected: 0,
            outer: None,
            outer_shown: None,
            own,
            ancestor,
            starred: false,
        }
    }

    pub fn is_done(&self) -> bool {
        self.agenda.is_done(self.literals)
    }

    pub fn literal(&self) -> &'a Literal {
        &self.literals[self.selected]
    }
}

impl<'a> Builder<'_, 'a> {
    /// Puts a body in the place of the selected literal.
    pub(super) fn open(
        &mut self,
        goal: &mut Goal<'a>,
        literals: &'a [Literal],
        frame: u32,
        own: Option<SubgoalId>,
    ) {
        let (around, outer) = (goal.body, Some(self.bodies.len()));
        self.bodies.push(around);
        let outer_shown = if around.is_done() { around.outer_shown } else { outer };
        goal.body = Body {
            outer,
            outer_shown,
            ancestor: own.or(around.ancestor),
            ..Body::root(literals, frame, own)
        };
    }

    /// The next body outwards that has literals left, if any, in constant time.
    pub(super) fn shown_outer(&self, inner: Body<'a>, outer: Body<'a>) -> Body<'a> {
        inner.outer_shown.map_or(Body { outer: None, ..outer }, |shown| self.bodies[shown])
    }

    /// Prints a value in the node being written, as a literal if one is given.
    pub(super) fn text(&mut self, value: Value, literal: Option<&Literal>) -> Result<String, Limit> {
        let term = self.run.heap.freeze(value)?;
        let heap = &self.run.heap;
        let mut out = String::new();
        let mut name = |number: u32, out: &mut String| {
            self.names.write(heap.renamed()[number as usize], heap.terms, out)
        };
        match literal {
            Some(literal) => literal.write(self.run.printer(Style::Figure), term, &mut out, &mut name),
            None => {
                Printer { priority: 699, ..self.run.printer(Style::Term) }.write(term, &mut out, &mut name)
            }
        }
        self.run.heap.steps += out.len() as u64;
        Ok(out)
    }

    /// The values of those of the parent's variables that are bound now.
    pub(super) fn bindings(&mut self, cells: &[u32]) -> Result<Bindings, Limit> {
        let mut bindings = Vec::new();
        let mut room = self.run.options.limits.max_goal_length as usize;
        for &cell in cells {
            if room > 0
                && !self.names.is_anonymous(cell)
                && self.run.heap.resolve(Value::cell(cell)) != Value::cell(cell)
            {
                let mut name = String::new();
                self.names.write(cell, self.run.heap.terms, &mut name);
                let value = self.text(Value::cell(cell), None)?;
                room = room.saturating_sub(name.len() + value.len());
                bindings.push((name, value));
            }
        }
        Ok(Bindings(bindings))
    }

    /// The values of a clause's variables, but for those that show under their own name.
    pub(super) fn clause_bindings(&mut self, frame: u32, names: &[Term]) -> Result<Bindings, Limit> {
        let mut bindings = Vec::new();
        let mut room = self.run.options.limits.max_goal_length as usize;
        for (cell, &name) in (frame..).zip(names) {
            if room > 0
                && name != atom::ANONYMOUS
                && self.run.heap.resolve(Value::cell(cell)) != Value::cell(cell)
            {
                let (name, value) =
                    (self.run.heap.terms.text(name).to_owned(), self.text(Value::cell(cell), None)?);
                room = room.saturating_sub(name.len() + value.len());
                bindings.extend((name != value).then_some((name, value)));
            }
        }
        Ok(Bindings(bindings))
    }

    /// Writes a goal whose literal has been selected, if it has one. Literals are taken outwards
    /// from that one until the text is long enough.
    pub(super) fn write_goal(
        &mut self,
        goal: &Goal<'a>,
        has_selected: bool,
        node: &mut Node,
    ) -> Result<(), Limit> {
        let max_length = self.run.options.limits.max_goal_length as usize;
        let (mut parts, mut selected, mut length) = (VecDeque::new(), 0, 0);
        let mut next = has_selected.then_some(goal.body);
        if let Some(body) = next {
            parts.push_back(self.text(Value::new(body.literal().shown, body.frame), Some(body.literal()))?);
            length = parts[0].len();
        }
        let mut elided = [false; 2];
        while let Some(body) = next.filter(|_| elided == [false; 2]) {
            let remaining =
                || body.agenda.remaining(self.run.options.rule, body.literals, self.run.heap.terms);
            let after = remaining().filter(|&at| at > body.selected).take(max_length);
            let before = remaining().take_while(|&at| at < body.selected).collect::<Vec<_>>();
            self.run.heap.steps += before.len() as u64;
            for at in after.chain(before.into_iter().rev().take(max_length)) {
                let (literal, is_after) = (&body.literals[at], at > body.selected);
                let text = match length > max_length {
                    true if std::mem::replace(&mut elided[usize::from(is_after)], true) => continue,
                    true => "…".into(),
                    false => self.text(Value::new(literal.shown, body.frame), Some(literal))?,
                };
                length += text.len() + 2;
                if is_after {
                    parts.push_back(text)
                } else {
                    parts.push_front(text)
                }
                selected += usize::from(!is_after);
            }
            next = body.outer_shown.map(|outer| self.bodies[outer]);
        }
        let live = parts.len();
        let skipped = std::iter::successors(goal.skipped, |&at| self.skipped[at].1).take_while(|&at| {
            length += self.skipped[at].0.len() + 2;
            Some(at) == goal.skipped || length <= 2 * max_length
        });
        parts.extend(skipped.collect::<Vec<_>>().into_iter().rev().map(|at| self.skipped[at].0.clone()));
        let mut start = 0;
        for (at, part) in parts.iter().enumerate() {
            let range = (start, start + part.chars().count() as u32);
            node.selected = node.selected.or((at == selected && has_selected).then_some(range));
            node.skipped.extend((at >= live).then_some(range));
            start = range.1 + 2;
        }
        parts.extend((goal.starred && self.run.has_tables()).then(|| "u*".into()));
        node.goal = parts.make_contiguous().join(", ");
        Ok(())
    }
}

impl super::Tracer<'_> {
    pub(super) fn printer(&self, style: Style) -> Printer<'_> {
        Printer {
            max_length: self.options.limits.max_goal_length as usize,
            ..self.program.printer(self.heap.terms, style)
        }
    }

    /// A frozen atom of a table's predicate, with canonical variables.
    pub(super) fn atom_text(&self, table: super::TableId, atom: Term) -> String {
        let (mut out, predicate) = (String::new(), self.tables[table].predicate);
        self.program.write_atom(
            self.printer(Style::Figure),
            predicate,
            atom,
            &mut out,
            &mut crate::syntax::canonical_name,
        );
        out
    }
}
