//! Reads the texts of a trace back as terms, to compare them with the program and with what the student
//! types.

use crate::document::ClauseInfo;
use crate::options::Limits;
use crate::program::{ClauseId, ClauseList, Predicate, Program};
use crate::session::Session;
use crate::syntax::{Parser, Printer, Read, Style};
use crate::term::{Heap, Term, Terms, atom};
use crate::unification::{Context, Equation, Mismatch, SHORT};

pub struct Reader {
    program: Program,
    terms: Terms,
    limits: Limits,
}

/// A goal whose variables are numbered in the order of their first occurrence, so that variants are equal.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Goal {
    pub literals: Vec<Term>,
    /// Whether the goal ends in u*.
    pub is_starred: bool,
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

    /// Reads a goal in the notation of a tree or of Prolog. The error is a sentence for the student.
    pub fn goal(&mut self, text: &str) -> Result<Goal, String> {
        let text = text.trim().trim_start_matches("?-").trim_start_matches('←').trim_start();
        let text = text.strip_suffix('.').unwrap_or(text).trim_end();
        let unstarred = text.strip_suffix("u*").map(str::trim_end);
        let unstarred =
            unstarred.and_then(|rest| if rest.is_empty() { Some(rest) } else { rest.strip_suffix(',') });
        let (text, is_starred) = (unstarred.unwrap_or(text), unstarred.is_some());
        if text.is_empty() || text == "□" {
            return Ok(Goal { literals: Vec::new(), is_starred });
        }
        let (mut parser, mut problems) = (Parser::new(text, 0, &self.limits), Vec::new());
        (parser.is_goal, parser.double_quotes) = (true, self.program.double_quotes);
        let Read::Clause(root) = parser.clause(&mut self.terms, &self.program.operators, &mut problems)
        else {
            let mistake = problems.first().map_or_else(String::new, |problem| {
                let hint = problem.hints.first().map_or_else(String::new, |hint| format!("; {hint}"));
                format!(": {}{hint}", problem.message)
            });
            return Err(format!("That cannot be read as a goal{mistake}."));
        };
        let parts = parser.tree.flatten(&self.terms, root, &[atom::COMMA]);
        let literals =
            parts.into_iter().map(|part| self.with_plain_negation(parser.tree.term(part))).collect();
        match parser.clause(&mut self.terms, &self.program.operators, &mut problems) {
            Read::End => Ok(Goal { literals, is_starred }),
            _ => Err("A goal has commas between its literals, and no full stop.".into()),
        }
    }

    fn with_plain_negation(&mut self, literal: Term) -> Term {
        match self.terms.parts(literal) {
            (atom::NOT_WORD | atom::TNOT, &[negated]) => self.terms.compound(atom::NOT, &[negated]),
            _ => literal,
        }
    }

    /// Reads one literal. Returns `None` if the text was shortened and cannot be read.
    pub fn literal(&mut self, text: &str) -> Option<Term> {
        self.goal(text).ok().and_then(|goal| goal.literals.first().copied())
    }

    pub fn is_same_predicate(&self, one: Term, other: Term) -> bool {
        let (one, other) = (self.terms.parts(one), self.terms.parts(other));
        (one.0, one.1.len()) == (other.0, other.1.len())
    }

    /// Whether `specific` is an instance of `general`. The two terms are treated as having no variable in
    /// common.
    pub fn subsumes(&mut self, general: Term, specific: Term) -> bool {
        let mut heap = Heap::new(&mut self.terms, self.limits);
        let mut renumbered = |term| {
            let value = heap.thaw(term);
            heap.variant(value)
        };
        let pair = renumbered(general).and_then(|general| Ok((general, renumbered(specific)?)));
        pair.and_then(|(general, specific)| heap.subsumes(general, specific)).unwrap_or(false)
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
