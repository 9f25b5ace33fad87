//! An operator-precedence parser with explicit stacks, one clause at a time.

use rustc_hash::FxHashMap;

use super::lexer::{Kind, Lexer, Token};
use super::mistakes::{Mistake, Scene};
use super::operators::{Operator, Operators};
use super::{NodeId, Problem, Span, Tree};
use crate::limit::LimitName;
use crate::options::Limits;
use crate::term::{Number, Term, Terms, View, atom};
use crate::wording::grouped;

/// What `"abc"` stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DoubleQuotes {
    #[default]
    String,
    Codes,
    Chars,
    Atom,
}

impl DoubleQuotes {
    /// Parses a value of the flag `double_quotes`.
    pub fn named(name: &str) -> Option<Self> {
        [Self::String, Self::Codes, Self::Chars, Self::Atom].into_iter().find(|quotes| quotes.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::String => "string",
            Self::Codes => "codes",
            Self::Chars => "chars",
            Self::Atom => "atom",
        }
    }

    pub fn read(self, terms: &mut Terms, string: Term) -> Term {
        let View::String(text) = terms.view(string) else { return string };
        let text = text.to_owned();
        let items: Vec<Term> = match self {
            Self::String => return string,
            Self::Atom => return terms.atom(&text),
            Self::Codes => text.chars().map(|c| terms.integer(u32::from(c).into())).collect(),
            Self::Chars => text.chars().map(|c| terms.atom(c.encode_utf8(&mut [0; 4]))).collect(),
        };
        terms.list(&items, atom::NIL)
    }
}

/// The result of reading one clause.
#[derive(Clone, Copy)]
pub enum Read {
    Clause(NodeId),
    /// A clause with an error, after which reading can go on.
    Unreadable {
        /// The clause might have been readable if one of its names were an operator.
        may_lack_operator: bool,
    },
    End,
}

/// An operator that waits for its right operand, or an open bracket.
#[derive(Clone, Copy)]
enum Pending {
    Prefix(Term, Operator, Span),
    Infix(Term, Operator),
    Bracket,
}

#[derive(Clone, Copy)]
struct Bracket {
    /// The index of the opening bracket's token.
    token: usize,
    shape: Shape,
    /// The height of the operand stack when the bracket was opened.
    operands: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Group,
    Arguments(Term),
    List { tail: bool },
    Curly,
}

pub struct Parser<'a> {
    text: &'a str,
    base: u32,
    lexer: Lexer<'a>,
    max_nesting: u32,
    /// The tokens up to and including the next full stop.
    tokens: Vec<Token>,
    /// The index of the current clause's first token.
    first: usize,
    at: usize,
    operands: Vec<NodeId>,
    pending: Vec<Pending>,
    brackets: Vec<Bracket>,
    numbers: FxHashMap<Term, Term>,
    /// The last clause read.
    pub tree: Tree,
    /// The span of the last clause read, including its full stop.
    pub span: Span,
    pub double_quotes: DoubleQuotes,
    /// The text is a goal: it needs no full stop.
    pub is_goal: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, base: u32, limits: &Limits) -> Self {
        Self {
            text,
            base,
            lexer: Lexer::new(text, base, limits.max_integer_digits),
            max_nesting: limits.max_nesting,
            tokens: Vec::new(),
            first: 0,
            at: 0,
            operands: Vec::new(),
            pending: Vec::new(),
            brackets: Vec::new(),
            numbers: FxHashMap::default(),
            tree: Tree::default(),
            span: Span::default(),
            double_quotes: DoubleQuotes::default(),
            is_goal: false,
        }
    }

    /// The text from the start of a span on.
    pub fn text_from(&self, span: Span) -> &'a str {
        &self.text[(span.start - self.base) as usize..]
    }

    /// Whether the span stands at the very start of a line.
    pub fn at_margin(&self, span: Span) -> bool {
        self.text[..(span.start - self.base) as usize].ends_with(['\n', '\r'])
    }

    /// The span of the full stop that ends the last clause read.
    pub fn full_stop(&self) -> Span {
        self.tokens[self.at - 1].span
    }

    /// The indentation of the first line of the last clause read, if the clause starts that line; and
    /// the indentation of its last line, if it has several.
    pub fn indentation(&self) -> (Option<u32>, Option<u32>) {
        let width = |token: &Token| {
            let before = &self.text[..(token.span.start - self.base) as usize];
            let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
            line.chars().fold(0, |width, c| match c {
                '\t' => width / 8 * 8 + 8,
                _ => width + u32::from(c.is_whitespace()),
            })
        };
        let (first, others) = (&self.tokens[self.first], &self.tokens[self.first + 1..self.at]);
        (first.starts_line.then(|| width(first)), others.iter().rfind(|token| token.starts_line).map(width))
    }

    /// A parser for each query in the `/** <examples> … */` comment, if the text so far has one.
    pub fn examples(&self, limits: &Limits) -> Vec<Self> {
        let Some(comment) = self.lexer.examples.clone() else { return Vec::new() };
        let (mut start, mut starts) = (comment.start, Vec::new());
        for line in self.text[comment.clone()].split_inclusive(['\n', '\r']) {
            starts.extend(line.split('%').next().and_then(|code| code.find("?-")).map(|at| start + at));
            start += line.len();
        }
        // An example that lacks its full stop ends where the next one starts.
        let ends = starts.iter().copied().skip(1).chain([comment.end]);
        let parser = |(&start, end): (&usize, usize)| Self {
            is_goal: true,
            ..Self::new(&self.text[start..end], self.base + start as u32, limits)
        };
        starts.iter().zip(ends).map(parser).collect()
    }

    /// The place of a number that has been read since the last call, if spaces divide it into unusual groups.
    pub fn take_odd_number(&mut self) -> Option<Span> {
        self.lexer.odd_number.take()
    }

    /// The offset just after the last clause that was read or skipped.
    pub fn end_of_clause(&self) -> usize {
        self.tokens[..self.at].last().map_or(self.text.len(), |token| (token.span.end - self.base) as usize)
    }

    /// The names in the last clause, including any tokens that were skipped after an error in it.
    pub fn names(&self) -> impl Iterator<Item = Term> {
        let read = self.tokens[self.first..self.at].iter();
        read.filter_map(|token| if let Kind::Name(name) = token.kind { Some(name) } else { None })
    }

    /// Reads a clause into `tree`.
    #[inline(never)]
    pub fn clause(&mut self, terms: &mut Terms, operators: &Operators, problems: &mut Vec<Problem>) -> Read {
        if self.at == self.tokens.len() && !self.fill(terms, problems) {
            return Read::Unreadable { may_lack_operator: false };
        }
        let first = self.at;
        self.first = first;
        if self.tokens[first].kind == Kind::End {
            return Read::End;
        }
        for variable in &self.tree.variables {
            self.numbers.remove(&variable.name);
        }
        self.tree.clear();
        self.operands.clear();
        self.pending.clear();
        self.brackets.clear();
        match self.term(terms, operators) {
            Ok(root) => {
                self.span = self.tokens[first].span.to(self.tokens[self.at].span);
                self.at += 1;
                Read::Clause(root)
            }
            Err(mistake) => {
                let scene = Scene {
                    text: self.text,
                    base: self.base,
                    terms,
                    tokens: &self.tokens[first..],
                    at: self.at - first,
                    bracket: self.brackets.last().map(|bracket| bracket.token - first),
                    is_goal: self.is_goal,
                };
                let may_lack_operator =
                    matches!(mistake, Mistake::NoOperator) && scene.is_at_possible_operator();
                let (problem, resume) = scene.describe(mistake);
                problems.push(problem);
                self.at = resume.map_or(self.tokens.len(), |resume| first + resume);
                Read::Unreadable { may_lack_operator }
            }
        }
    }

    /// Reads the tokens of the next clause, and returns whether all of them were readable.
    fn fill(&mut self, terms: &mut Terms, problems: &mut Vec<Problem>) -> bool {
        self.tokens.clear();
        (self.first, self.at) = (0, 0);
        let mut readable = true;
        loop {
            let token = self.lexer.next(terms);
            readable &= !matches!(token.kind, Kind::Bad { .. });
            self.tokens.push(token);
            // Only the first error of a clause is reported.
            self.lexer.problems.truncate(1);
            if matches!(token.kind, Kind::FullStop | Kind::End | Kind::Bad { ends: true }) {
                break;
            }
        }
        problems.append(&mut self.lexer.problems);
        if !readable {
            self.at = self.tokens.len();
        }
        readable
    }

    /// The token after the current one. The current token must not be the last.
    fn next(&self) -> Token {
        self.tokens[self.at + 1]
    }

    fn term(&mut self, terms: &mut Terms, operators: &Operators) -> Result<NodeId, Mistake> {
        loop {
            while !self.operand(terms, operators)? {
                if self.pending.len() > self.max_nesting as usize {
                    let message = format!(
                        "this term is nested more than {} levels deep",
                        grouped(self.max_nesting.into())
                    );
                    let span = self.tokens[self.at].span;
                    let problem = Problem::past_limit(LimitName::Nesting, span, message);
                    return Err(Mistake::Other(Box::new(problem)));
                }
            }
            loop {
                let kind = self.tokens[self.at].kind;
                match kind {
                    Kind::Close(bracket) => self.close(terms, bracket)?,
                    Kind::FullStop | Kind::End => {
                        if !self.brackets.is_empty() || kind == Kind::End && !self.is_goal {
                            return Err(Mistake::NoOperator);
                        }
                        self.reduce(terms, u16::MAX);
                        return Ok(self.operands[0]);
                    }
                    _ if self.operator(terms, operators)? => break,
                    _ => {}
                }
            }
        }
    }

    /// Reads a token where a term must start. Returns true if that completed an operand, and false after
    /// a prefix operator or an opening bracket.
    fn operand(&mut self, terms: &mut Terms, operators: &Operators) -> Result<bool, Mistake> {
        let Token { kind, mut span, .. } = self.tokens[self.at];
        let term = match kind {
            Kind::Number(number) => {
                self.tree.has_codes |= self.text_from(span).starts_with("0'");
                number
            }
            Kind::Variable(name) => self.variable(name, span),
            Kind::String(text) => self.double_quotes.read(terms, text),
            Kind::Codes(text) => {
                self.tree.has_codes = true;
                DoubleQuotes::Codes.read(terms, text)
            }
            Kind::Open(bracket) => match (bracket, self.next().kind) {
                ('[', Kind::Close(']')) | ('{', Kind::Close('}')) => {
                    self.at += 1;
                    span = span.to(self.tokens[self.at].span);
                    let name = if bracket == '[' { atom::NIL } else { atom::CURLY };
                    if self.opens_arguments(self.at + 1) {
                        self.at += 1;
                        return Ok(self.open(Shape::Arguments(name)));
                    }
                    name
                }
                ('[', _) => return Ok(self.open(Shape::List { tail: false })),
                ('{', _) => return Ok(self.open(Shape::Curly)),
                _ => return Ok(self.open(Shape::Group)),
            },
            Kind::Name(name) => match self.next() {
                // There are no compounds without arguments, so `go()` is the atom `go`.
                _ if self.opens_arguments(self.at + 1)
                    && self.tokens[self.at + 2].kind == Kind::Close(')') =>
                {
                    self.at += 2;
                    span = span.to(self.tokens[self.at].span);
                    name
                }
                _ if self.opens_arguments(self.at + 1) => {
                    self.at += 1;
                    return Ok(self.open(Shape::Arguments(name)));
                }
                Token { kind: Kind::Number(number), spaced: false, span: last, .. }
                    if name == atom::MINUS =>
                {
                    self.at += 1;
                    span = span.to(last);
                    Number::of(terms.view(number)).map_or(number, |number| number.negate().into_term(terms))
                }
                _ => match self.as_prefix(operators, name) {
                    Some(operator) => {
                        self.pending.push(Pending::Prefix(name, operator, span));
                        self.at += 1;
                        return Ok(false);
                    }
                    None => name,
                },
            },
            _ => return Err(Mistake::NoOperand),
        };
        self.operands.push(self.tree.leaf(term, span));
        self.at += 1;
        Ok(true)
    }

    fn variable(&mut self, name: Term, span: Span) -> Term {
        let variable = match name {
            atom::ANONYMOUS => self.tree.new_variable(name, span),
            _ => *self.numbers.entry(name).or_insert_with(|| self.tree.new_variable(name, span)),
        };
        if let Some(number) = variable.as_var() {
            self.tree.add_occurrence(number, span);
        }
        variable
    }

    fn opens_arguments(&self, token: usize) -> bool {
        matches!(self.tokens[token], Token { kind: Kind::Open('('), spaced: false, .. })
    }

    fn starts_term(&self, token: usize) -> bool {
        !matches!(
            self.tokens[token].kind,
            Kind::Close(_) | Kind::Comma | Kind::Bar | Kind::FullStop | Kind::End
        )
    }

    /// The highest priority that a term may have here.
    fn room(&self) -> u16 {
        match self.pending.last() {
            Some(Pending::Prefix(_, operator, _) | Pending::Infix(_, operator)) => operator.right,
            _ => 1200,
        }
    }

    /// Returns the current name as a prefix operator, unless the next token shows that it is an atom. If
    /// its priority is too high for its place, the priority is lowered, as in SWI-Prolog. So `X = \+a`
    /// can be read.
    fn as_prefix(&self, operators: &Operators, name: Term) -> Option<Operator> {
        let operator = operators.roles(name).prefix.filter(|_| self.starts_term(self.at + 1))?;
        if let Kind::Name(next) = self.next().kind {
            let roles = operators.roles(next);
            let is_sign = next == atom::MINUS
                && matches!(self.tokens[self.at + 2], Token { kind: Kind::Number(_), spaced: false, .. });
            let leads =
                is_sign || self.opens_arguments(self.at + 2) || roles.prefix.is_some() && next != atom::NECK;
            if roles.infix.is_some_and(|infix| !infix.is_quiet)
                && (!leads || operator.priority > 1000 && operator.is_quiet)
            {
                return None;
            }
        }
        let room = self.room();
        Some(Operator { priority: operator.priority.min(room), right: operator.right.min(room), ..operator })
    }

    fn open(&mut self, shape: Shape) -> bool {
        let bracket = Bracket { token: self.at, shape, operands: self.operands.len() };
        self.pending.push(Pending::Bracket);
        self.brackets.push(bracket);
        self.at += 1;
        false
    }

    /// Reads a token that follows an operand. Returns whether another operand must come next.
    fn operator(&mut self, terms: &mut Terms, operators: &Operators) -> Result<bool, Mistake> {
        let Token { kind, span, .. } = self.tokens[self.at];
        let name = match (kind, self.brackets.last_mut().map(|bracket| &mut bracket.shape)) {
            (Kind::Comma, Some(Shape::Arguments(_) | Shape::List { tail: false })) => None,
            (Kind::Bar, Some(Shape::List { tail: tail @ false })) => {
                *tail = true;
                None
            }
            (Kind::Comma | Kind::Bar, Some(Shape::List { .. })) => return Err(Mistake::AfterTail),
            (Kind::Comma, _) => Some(atom::COMMA),
            (Kind::Bar, _) => Some(atom::OR),
            (Kind::Name(name), _) => Some(name),
            _ => return Err(Mistake::NoOperator),
        };
        let Some(name) = name else {
            self.reduce(terms, u16::MAX);
            self.at += 1;
            return Ok(true);
        };
        let roles = operators.roles(name);
        let infix = roles.infix.filter(|_| roles.postfix.is_none() || self.starts_term(self.at + 1));
        let operator = infix.or(roles.postfix).ok_or(Mistake::NoOperator)?;
        self.reduce(terms, operator.left);
        if operator.priority > self.room() {
            return Err(Mistake::Clash);
        }
        self.at += 1;
        if infix.is_some() {
            self.pending.push(Pending::Infix(name, operator));
        } else {
            let first = self.operands.len() - 1;
            self.apply(terms, name, first, self.tree.span(self.operands[first]).to(span));
        }
        Ok(infix.is_some())
    }

    /// Applies the waiting operators up to a priority, within the innermost bracket.
    fn reduce(&mut self, terms: &mut Terms, priority: u16) {
        let span =
            |parser: &Self, back: usize| parser.tree.span(parser.operands[parser.operands.len() - back]);
        loop {
            let (name, arity, start) = match self.pending.last() {
                Some(&Pending::Prefix(name, operator, start)) if operator.priority <= priority => {
                    (name, 1, start)
                }
                Some(&Pending::Infix(name, operator)) if operator.priority <= priority => {
                    (name, 2, span(self, 2))
                }
                _ => return,
            };
            self.pending.pop();
            self.apply(terms, name, self.operands.len() - arity, start.to(span(self, 1)));
        }
    }

    /// Replaces the operands from `first` on by a compound of them.
    fn apply(&mut self, terms: &mut Terms, name: Term, first: usize, span: Span) {
        let node = self.tree.compound(terms, name, &self.operands[first..], span);
        self.operands.truncate(first);
        self.operands.push(node);
    }

    fn close(&mut self, terms: &mut Terms, closing: char) -> Result<(), Mistake> {
        let pairs = |bracket: &Bracket| {
            matches!(
                (self.tokens[bracket.token].kind, closing),
                (Kind::Open('('), ')') | (Kind::Open('['), ']') | (Kind::Open('{'), '}')
            )
        };
        let bracket = self.brackets.last().copied().filter(pairs).ok_or(Mistake::NoOperator)?;
        self.reduce(terms, u16::MAX);
        self.pending.pop();
        self.brackets.pop();
        let span = self.tokens[bracket.token].span.to(self.tokens[self.at].span);
        self.at += 1;
        match bracket.shape {
            Shape::Group => self.tree.set_span(self.operands[bracket.operands], span),
            Shape::Curly => self.apply(terms, atom::CURLY, bracket.operands, span),
            Shape::Arguments(name) => {
                self.apply(terms, name, bracket.operands, self.tokens[bracket.token - 1].span.to(span));
            }
            Shape::List { tail } => {
                let mut items: Vec<Term> =
                    self.operands.drain(bracket.operands..).map(|item| self.tree.term(item)).collect();
                let tail = if tail { items.pop() } else { None };
                let list = terms.list(&items, tail.unwrap_or(atom::NIL));
                self.operands.push(self.tree.leaf(list, span));
            }
        }
        Ok(())
    }
}
