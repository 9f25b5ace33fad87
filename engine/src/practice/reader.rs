//! Reads the texts of a trace back as terms, to compare them with the program and with what the student
//! types.

use crate::document::ClauseInfo;
use crate::options::Limits;
use crate::program::{ClauseId, ClauseList, Predicate, Program};
use crate::session::Session;
use crate::syntax::{Printer, Style};
use crate::term::{Term, Terms};
use crate::unification::{Context, Equation, Form, Mismatch, SHORT};
use crate::wording::subscript;

pub struct Reader {
    program: Program,
    terms: Terms,
    limits: Limits,
}

/// A clause's head, and whether it unifies with an atom.
pub struct Head {
    pub text: String,
    /// `None` if the two unify. Otherwise the end of a sentence that says why they do not.
    pub obstacle: Option<String>,
}

impl Reader {
    pub fn new(session: Session, limits: Limits) -> Self {
        let (program, terms) = session.into_program();
        Self { program, terms, limits }
    }

    /// Reads one literal. Its variables are numbered in the order of their first occurrence, so variants are equal.
    /// Returns `None` if the text was shortened and cannot be read.
    pub fn literal(&mut self, text: &str) -> Option<Term> {
        self.context().read_back(text).map(|read| read.term)
    }

    /// The goal inside a literal that is a negation.
    pub fn negated(&mut self, literal: Term) -> Option<Term> {
        if let Form::Negation(inner) = self.context().form(literal) { Some(inner) } else { None }
    }

    pub fn is_same_predicate(&self, one: Term, other: Term) -> bool {
        let (one, other) = (self.terms.parts(one), self.terms.parts(other));
        (one.0, one.1.len()) == (other.0, other.1.len())
    }

    /// The program's predicate that an atom calls.
    pub fn predicate(&self, atom: Term) -> Option<&Predicate> {
        let (name, args) = self.terms.parts(atom);
        self.program.own((name, args.len() as u32)).map(|id| self.program.predicate(id))
    }

    pub fn clause(&self, id: ClauseId) -> Option<ClauseInfo> {
        let mut list = ClauseList::default();
        list.index(&self.program, self.printer(), id);
        list.listed.pop()
    }

    /// The first `most` clauses for the predicates of some literals. Each predicate is taken once.
    pub fn clauses_for(&mut self, literals: &[String], most: usize) -> Vec<ClauseInfo> {
        let mut ids = Vec::new();
        for text in literals {
            let Some(literal) = self.literal(text) else { continue };
            let atom = self.negated(literal).unwrap_or(literal);
            let own = self.predicate(atom).map_or(&[][..], |predicate| &predicate.clauses);
            if own.first().is_some_and(|first| !ids.contains(first)) {
                ids.extend(own.iter().take(most - ids.len()));
            }
        }
        ids.into_iter().filter_map(|id| self.clause(id)).collect()
    }

    fn printer(&self) -> Printer<'_> {
        Printer {
            max_length: self.limits.max_goal_length as usize,
            ..self.program.printer(&self.terms, Style::Figure)
        }
    }

    pub fn context(&mut self) -> Context<'_> {
        Context::new(&self.program, &mut self.terms, self.limits)
    }

    /// A clause's head, renamed apart from a literal. Returns `None` if the literal was shortened.
    pub fn head(&mut self, id: ClauseId, literal: &str) -> Option<Head> {
        let context = &mut self.context();
        let goal = context.read_back(literal)?;
        let mut equation = Equation::with_head(context, &goal, id);
        // The sentences name the head first.
        equation.sides.reverse();
        let [text, _] = equation.texts(context, SHORT);
        let obstacle = Mismatch::find(context, equation, "")
            .ok()
            .flatten()
            .map(|mismatch| format!(": {}", mismatch.labelled_cause()));
        Some(Head { text, obstacle })
    }
}

/// The name `X₁` for a typed `X1` or `X_1`, if that name is known. Otherwise the typed name.
pub fn with_subscript(terms: &mut Terms, typed: Term, is_known: &dyn Fn(&str) -> bool) -> Term {
    let text = terms.text(typed);
    let stem = text.trim_end_matches(|c: char| c.is_ascii_digit());
    let Ok(number) = text[stem.len()..].parse() else { return typed };
    let names =
        [stem, stem.strip_suffix('_').unwrap_or(stem)].map(|stem| format!("{stem}{}", subscript(number)));
    names.into_iter().find(|name| is_known(name)).map_or(typed, |name| terms.atom(&name))
}
