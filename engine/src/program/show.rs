//! Parts of a program as text, with helpers shown as what the user wrote.

use rustc_hash::FxHashMap;

use super::{ClauseId, Literal, LiteralKind, Part, PredicateId, PredicateKind, Program};
use crate::builtin::{Builtin, Fault};
use crate::document::{ClauseInfo, Diagnostic, PictureKind};
use crate::options::Limits;
use crate::syntax::{Dialect, Printer, Problem, Span, Style, shortened};
use crate::term::{Term, Terms, atom};

/// A function that writes the name of the variable with a given number.
pub type Namer<'a> = &'a mut dyn FnMut(u32, &mut String);

impl Program {
    pub fn printer<'a>(&'a self, terms: &'a Terms, style: Style) -> Printer<'a> {
        Printer::new(terms, &self.operators, style)
    }

    /// Reads terms as the end of the program's text would.
    pub fn dialect<'a>(&'a self, limits: &'a Limits) -> Dialect<'a> {
        Dialect { operators: &self.operators, double_quotes: self.double_quotes, limits }
    }

    pub fn query_text(&self, terms: &Terms) -> String {
        let printer = self.printer(terms, Style::Goal);
        self.query.as_ref().map_or_else(String::new, |query| printer.named(query.shown, &query.names))
    }

    /// The kind of picture to offer for the query of `asked`, if there is one.
    pub fn suited_picture(&self, asked: &Program, terms: &Terms) -> Option<PictureKind> {
        let (name, args) = terms.parts(asked.runnable_query()?.shown);
        match (name, args) {
            _ if !self.renderings.is_empty() => Some(PictureKind::Render),
            (atom::EQUALS, [_, _]) => Some(PictureKind::Unify),
            _ if !self.grammar.has_rules() => None,
            // A query that was read later has no calls into this program, so only its name can tell.
            _ => {
                let own = self.own((name, args.len() as u32));
                let parses = terms.text(name) == "phrase"
                    || own.is_some_and(|id| self.leading_to_grammar()[id.0 as usize]);
                parses.then_some(PictureKind::Parse)
            }
        }
    }

    /// Writes a frozen atom of a predicate. Variables that are local to a helper keep their names.
    pub fn write_atom(
        &self,
        printer: Printer,
        predicate: PredicateId,
        atom: Term,
        out: &mut String,
        name: Namer,
    ) {
        match self.predicate(predicate).kind {
            PredicateKind::Choice { shown } | PredicateKind::Group { shown } => {
                self.write_within(printer, (predicate, atom), shown, out, name)
            }
            PredicateKind::User => printer.write(atom, out, name),
        }
    }

    /// As `write_atom`, but a nonterminal or a part of a grammar body is written with its words, and not its lists.
    pub fn write_grammar_atom(
        &self,
        printer: Printer,
        call @ (predicate, atom): (PredicateId, Term),
        out: &mut String,
        name: Namer,
    ) {
        if let Some(Part { written, words }) = self.grammar.part_of_helper(predicate) {
            self.write_within(Printer { priority: 999, ..printer }, call, written, out, name);
            if let Some(words) = words {
                out.push_str(" on ");
                let position = printer
                    .terms
                    .args(self.clause(self.predicate(predicate).clauses[0]).head)
                    .iter()
                    .position(|&parameter| parameter == words);
                match position {
                    Some(at) => self.grammar.write_words(printer, printer.terms.args(atom)[at], out, name),
                    None => self.write_within(printer, call, words, out, name),
                }
            }
        } else if !self.grammar.write_span(printer, atom, out, name) {
            self.write_atom(printer, predicate, atom, out, name);
        }
    }

    /// Writes a term over the variables of a helper's clauses, with the values that an atom of the helper gives them.
    fn write_within(
        &self,
        printer: Printer,
        (helper, atom): (PredicateId, Term),
        shown: Term,
        out: &mut String,
        name: Namer,
    ) {
        // The helper's own variables get numbers far above those of any frozen term, so that the two
        // cannot clash.
        const LOCAL: u32 = 1 << 29;
        let clause = self.clause(self.predicate(helper).clauses[0]);
        let mut values: Vec<Term> = (0..clause.variables()).map(|number| Term::var(LOCAL + number)).collect();
        for (parameter, &value) in printer.terms.args(clause.head).iter().zip(printer.terms.args(atom)) {
            parameter.as_var().inspect(|&number| values[number as usize] = value);
        }
        Printer { values: &values, ..printer }.write(shown, out, &mut |number, out| match number
            .checked_sub(LOCAL)
        {
            Some(local) => out.push_str(printer.terms.text(self.names(clause)[local as usize])),
            None => name(number, out),
        });
    }

    /// The text of a clause for a figure, with `printer.values` in place of its variables. A helper's
    /// clause is written without its head.
    pub fn clause_text(&self, printer: Printer, id: ClauseId, name: Namer) -> String {
        self.rule_text(printer, id, self.body(self.clause(id)).iter(), name)
    }

    /// As `clause_text`, with another body over the clause's variables.
    pub fn rule_text<'l>(
        &self,
        printer: Printer,
        id: ClauseId,
        body: impl ExactSizeIterator<Item = &'l Literal>,
        name: Namer,
    ) -> String {
        let clause = self.clause(id);
        let mut out = String::new();
        if Some(clause.predicate) == self.constraints {
            out.push_str("← ");
        } else if self.predicate(clause.predicate).is_user() {
            printer.write(clause.head, &mut out, name);
            out.push_str(if body.len() == 0 { "" } else { " ← " });
        }
        for (index, literal) in body.enumerate() {
            out.push_str(if index == 0 { "" } else { ", " });
            if out.len() / 4 > printer.max_length {
                out.push('…');
                break;
            }
            literal.write(printer, literal.shown, &mut out, name);
        }
        out
    }

    /// The message for a literal that has stopped a run. `goal` is the text of the literal with the
    /// bindings that it had at that time.
    pub fn fault_diagnostic(&self, fault: &Fault, span: Span, goal: &str, limits: &Limits) -> Diagnostic {
        let goal = shortened(goal);
        // The code of the message, if the literal is one that can wait.
        let waiting = self.literals.iter().filter(|literal| literal.span == span).find_map(|literal| {
            match literal.kind {
                LiteralKind::Builtin(Builtin::Dif) => Some("floundered"),
                _ if literal.may_wait => Some("floundered-constraint"),
                _ => None,
            }
        });
        self.sources.diagnostic(match fault {
            Fault::Limit(limit) => return limit.diagnostic(limits, self.sources.place(span)),
            Fault::Error(error) if error.names_literal => Problem::error(error.code, error.span.unwrap_or(span), &error.message, &error.hint),
            Fault::Error(error) => Problem::error(error.code, span, format!("{} in `{goal}`", error.message), &error.hint),
            Fault::Flounder if waiting.is_some() => Problem::warning(
                waiting.unwrap_or_default(),
                span,
                format!("`{goal}` would have to wait for its variables, so the evaluation floundered"),
                "only Prolog's search keeps a goal that waits: choose the method `prolog` for a tree, or the evaluation `auto` for the answers",
            ),
            Fault::Flounder => Problem::warning(
                "floundered",
                span,
                format!("`{goal}` was selected with an unbound variable, so the evaluation floundered"),
                "reorder the body so that a goal without negation binds the variable first, or choose the selection function `safe`",
            )
            .hint("to say \"there is none\", write `_` for the variable in a negation")
            .repaired(self.negations.repair_at(span))
            .hint("the evaluation `prolog` runs it as Prolog does, which may give a wrong answer"),
        })
    }
}

impl Literal {
    /// A term that prints as `shown` does for at least `max_length` characters, where `shown` is the literal's term
    /// or its part of a grammar body. It lacks the later arms of a long else-if chain. A tree shows the rest of the
    /// chain at each arm, and would otherwise take quadratic time.
    pub fn abridged(&self, shown: Term, terms: &mut Terms, max_length: usize) -> Term {
        if !matches!(self.kind, LiteralKind::If(_)) || terms.size(shown) as usize / 2 <= max_length {
            return shown;
        }
        // Each symbol is printed as at least one character.
        let (mut arms, mut symbols, mut rest) = (Vec::new(), 0, shown);
        while let (atom::OR, &[arm, otherwise]) = terms.parts(rest) {
            if symbols > max_length {
                return arms.iter().rfold(atom::FAIL, |rest, &arm| terms.compound(atom::OR, &[arm, rest]));
            }
            arms.push(arm);
            (symbols, rest) = (symbols + terms.size(arm) as usize, otherwise);
        }
        shown
    }

    /// Writes the literal as a member of a goal. `shown` is the literal's term, or an instance of it.
    pub fn write(&self, printer: Printer, shown: Term, out: &mut String, name: Namer) {
        if self.is_negation() {
            out.push_str(if printer.style == Style::PrologFigure { "\\+" } else { "¬" });
        }
        Printer { priority: if self.is_negation() { 200 } else { 999 }, ..printer }.write(shown, out, name);
    }
}

/// The clauses that a document refers to, each listed when it is first used.
#[derive(Default)]
pub struct ClauseList {
    indexes: FxHashMap<ClauseId, u32>,
    pub listed: Vec<ClauseInfo>,
    /// The clause of a grammar rule is listed as that rule.
    shows_grammar: bool,
}

impl ClauseList {
    pub fn new(shows_grammar: bool) -> Self {
        Self { shows_grammar, ..Self::default() }
    }

    /// The index of a clause in `listed`, which gets the clause if it is new. Returns `None` for a
    /// helper's clause.
    pub fn index(&mut self, program: &Program, printer: Printer, id: ClauseId) -> Option<u32> {
        let clause = program.clause(id);
        let predicate = Some(program.predicate(clause.predicate)).filter(|predicate| predicate.is_user())?;
        Some(*self.indexes.entry(id).or_insert_with(|| {
            let names = program.names(clause);
            let grammar_rule =
                program.grammar.rule(id).filter(|_| self.shows_grammar).map(|rule| rule.written);
            let text = match grammar_rule.or(program.written.matching_rules.get(&id).copied()) {
                Some(written) => printer.named(written, names),
                None => program.clause_text(printer, id, &mut |number, out| {
                    out.push_str(printer.terms.text(*names.get(number as usize).unwrap_or(&atom::ANONYMOUS)));
                }),
            };
            self.listed.push(ClauseInfo {
                predicate: printer.text(predicate.name),
                number: predicate.clauses.partition_point(|&other| other <= id) as u32,
                text,
                place: program.sources.place(clause.span),
            });
            self.listed.len() as u32 - 1
        }))
    }
}
