//! What the loader remembers of grammars, so that their clauses and goals can be shown as they were written.
//!
//! A grammar rule becomes a clause whose goals have two more arguments, the *lists*. The first holds the words that
//! remain before the goal, and the second holds those that remain after it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::show::Namer;
use super::{ClauseId, Effects, Indicator, Literal, Predicate, PredicateId, Program, Query};
use crate::graph;
use crate::syntax::{DoubleQuotes, Printer, Span, Style, quoted};
use crate::term::{Term, Terms, atom};

/// The predicates whose use shows that a program treats numbers as the codes of characters.
const ON_CODES: [&str; 4] = ["atom_codes", "string_codes", "number_codes", "code_type"];

/// The grammar rule that a clause was made from. Its terms are over the variables of that clause.
#[derive(Clone, Copy)]
pub struct GrammarRule {
    /// The term `Head --> Body`.
    pub written: Term,
    /// The number of variables that the user wrote. The variables for the lists have higher numbers.
    pub written_variables: u32,
    /// The list that remains after the body. It is the head's second list, unless the rule puts words back.
    pub end: Term,
}

/// The part of a grammar body that a goal was made from. Its terms are over the variables of the goal's clause.
#[derive(Clone, Copy)]
pub struct Part {
    pub written: Term,
    /// The words that remain before the part. A goal in braces has no such list.
    pub words: Option<Term>,
}

#[derive(Default)]
pub struct Grammar {
    pub(super) rules: FxHashMap<ClauseId, GrammarRule>,
    /// The predicates that have a grammar rule, and those that a grammar body calls with two lists.
    pub(super) nonterminals: FxHashSet<Indicator>,
    /// The parts of each rule, by their goals.
    pub(super) of_goal: FxHashMap<(ClauseId, Term), Part>,
    /// The parts of rules and of the bodies that `phrase` is given, by the span and the `shown` term of a literal.
    pub(super) of_literal: FxHashMap<(Span, Term), Part>,
    /// The negated parts, by their helpers.
    pub(super) of_helper: FxHashMap<PredicateId, Part>,
    /// The text has a sign that its words are characters: a string in a grammar body, a text in backquotes, a number
    /// such as `0'a`, or a predicate of `ON_CODES`.
    pub(super) has_codes: bool,
}

impl Grammar {
    pub fn has_rules(&self) -> bool {
        !self.rules.is_empty()
    }

    pub fn rule(&self, clause: ClauseId) -> Option<GrammarRule> {
        self.rules.get(&clause).copied()
    }

    pub fn is_nonterminal(&self, indicator: Indicator) -> bool {
        self.nonterminals.contains(&indicator)
    }

    /// The part that a goal in the text of a clause was made from.
    pub fn part_of_goal(&self, clause: ClauseId, goal: Term) -> Option<Part> {
        self.of_goal.get(&(clause, goal)).copied()
    }

    /// The part that a literal was made from. For a negation, it is the negated part.
    pub fn part_of_literal(&self, literal: &Literal) -> Option<Part> {
        self.of_literal.get(&(literal.span, literal.shown)).copied()
    }

    pub fn part_of_helper(&self, helper: PredicateId) -> Option<Part> {
        self.of_helper.get(&helper).copied()
    }

    /// The text that some words spell, if they are all codes of characters that can be shown.
    pub fn spelling(&self, words: &[Term]) -> Option<String> {
        let character = |word: &Term| {
            let character = char::from_u32(word.as_small()?.try_into().ok()?)?;
            (!character.is_control() || matches!(character, '\n' | '\t' | '\r')).then_some(character)
        };
        if self.has_codes && !words.is_empty() { words.iter().map(character).collect() } else { None }
    }

    /// Writes a list of words. A whole list of characters is written as a string.
    pub fn write_words(&self, printer: Printer, list: Term, out: &mut String, name: Namer) {
        let (words, tail) = printer.terms.items(list);
        match tail {
            atom::NIL => self.write_all(printer, &words, out, name),
            _ => Printer { priority: 999, ..printer }.write(list, out, name),
        }
    }

    fn write_all(&self, printer: Printer, words: &[Term], out: &mut String, name: Namer) {
        let start = out.len();
        if let Some(text) = self.spelling(words) {
            let mut shown: String = text.chars().take(printer.max_length).collect();
            shown.extend((shown.len() < text.len()).then_some('…'));
            return quoted::write(&shown, '"', out);
        }
        out.push('[');
        for (index, &word) in words.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { "," });
            if out.len() - start > printer.max_length {
                out.push('…');
                break;
            }
            Printer { priority: 999, style: Style::Term, ..printer }.write(word, out, name);
        }
        out.push(']');
    }

    /// Writes a call or an answer of a nonterminal for a table. It reads `np over [the,man]` if the lists tell which
    /// words it spans, and `np on [the,man,runs]` if the second list is open. Returns `false`, and writes nothing,
    /// for any other atom.
    pub fn write_span(&self, printer: Printer, atom: Term, out: &mut String, name: Namer) -> bool {
        let (functor, args) = printer.terms.parts(atom);
        let &[ref own @ .., from, to] = args else { return false };
        let (mut spanned, mut rest) = (Vec::new(), from);
        // The loop ends at the end of the list, at the latest.
        while let ((atom::CONS, &[word, tail]), true) = (printer.terms.parts(rest), rest != to) {
            spanned.push(word);
            rest = tail;
        }
        let is_open = to.as_var().is_some();
        if !self.is_nonterminal((functor, args.len() as u32)) || !(rest == to || to == atom::NIL || is_open) {
            return false;
        }
        write_nonterminal(printer, functor, own, out, name);
        out.push_str(if rest != to && is_open { " on " } else { " over " });
        match rest == to {
            true => self.write_all(printer, &spanned, out, name),
            false => self.write_words(printer, from, out, name),
        }
        true
    }
}

/// Writes a name with its arguments.
pub fn write_nonterminal(printer: Printer, functor: Term, args: &[Term], out: &mut String, name: Namer) {
    let printer = Printer { priority: 999, style: Style::Term, ..printer };
    printer.write(functor, out, name);
    for (index, &arg) in args.iter().enumerate() {
        out.push(if index == 0 { '(' } else { ',' });
        printer.write(arg, out, name);
    }
    out.push_str(if args.is_empty() { "" } else { ")" });
}

impl Program {
    /// The names of a clause's variables. If `hides_lists` is set, those that a grammar rule adds are left out.
    pub fn shown_names(&self, clause: ClauseId, hides_lists: bool) -> &[Term] {
        let names = self.names(self.clause(clause));
        match hides_lists.then(|| self.grammar.rule(clause)) {
            Some(Some(rule)) => &names[..rule.written_variables as usize],
            _ => names,
        }
    }

    /// For each predicate, whether a call of it may use a grammar rule.
    pub fn leading_to_grammar(&self) -> Vec<bool> {
        let has_rules = self.grammar.has_rules();
        let of_predicate = |predicate: &Predicate| {
            has_rules && predicate.effects.has_any(Effects::UNKNOWN)
                || predicate.clauses.iter().any(|clause| self.grammar.rules.contains_key(clause))
        };
        let mut marked: Vec<bool> = self.predicates.iter().map(of_predicate).collect();
        graph::spread_back(&self.reach_graph(), &mut marked);
        marked
    }

    /// Whether the query may use a grammar rule, as far as the text shows.
    pub fn may_use_grammar(&self, query: &Query) -> bool {
        self.grammar.has_rules() && self.leading_to_grammar()[query.call.predicate.0 as usize]
    }

    /// Completes `Grammar::has_codes`, once the whole text has been read.
    pub(super) fn classify_words(&mut self, terms: &Terms) {
        self.grammar.has_codes |= !self.grammar.nonterminals.is_empty()
            && (self.double_quotes == DoubleQuotes::Codes || self.has_any_name(terms, &ON_CODES));
    }
}
