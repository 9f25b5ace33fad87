//! Turns a place where the parser got stuck into the mistake that a person most likely made.

use super::lexer::{Kind, Token};
use super::{Problem, Repair, Span, chars, shortened};
use crate::term::{Terms, atom};

pub enum Mistake {
    /// A term should start here.
    NoOperand,
    /// An operator, a separator or the end should follow here.
    NoOperator,
    /// The operator here needs brackets.
    Clash,
    AfterTail,
    Other(Box<Problem>),
}

pub struct Scene<'a> {
    pub text: &'a str,
    pub base: u32,
    pub terms: &'a Terms,
    /// From the clause's first token to the next full stop.
    pub tokens: &'a [Token],
    /// The token where the parser got stuck.
    pub at: usize,
    /// The innermost open bracket.
    pub bracket: Option<usize>,
    pub is_goal: bool,
}

/// Operators of other languages, each with a hint that says what to write in Prolog.
const SPELLINGS: &[(&[&str], &str)] = &[
    (&["!=", "<>", "/=", "~=", "=/=", "≠"], "write `\\=` for terms that differ, or `=\\=` for numbers"),
    (&["!=="], "write `\\==`"),
    (&["<=", "≤"], "write `=<`"),
    (&["≥"], "write `>=`"),
    (&["<-", "<--", "-:", "if", "⇐"], "a rule is written `Head :- Body`"),
    (&["&", "&&", "and", "∧"], "join goals with a comma"),
    (&["or", "∨"], "write `;` for \"or\""),
    (&["~", "/+", "∼"], "write `\\+` or `not` for negation"),
    (&["→", "⟶"], "write `-->` in a grammar rule, or `->` in an if-then-else"),
    (&["×", "·"], "write `*`"),
];

fn spelling(text: &str, span: Span) -> Option<Problem> {
    let (_, hint) = SPELLINGS.iter().find(|(spellings, _)| spellings.contains(&text))?;
    Some(Problem::error("unknown-operator", span, format!("`{text}` is not an operator in Prolog"), *hint))
}

const MISREAD: &str =
    "the text looks like UTF-8 that was read as Windows-1252; copy it again from the original";

/// The error for a character that cannot start any token.
pub fn character(c: char, span: Span) -> Problem {
    spelling(c.encode_utf8(&mut [0; 4]), span).unwrap_or_else(|| {
        let hint = match c {
            '\u{FFFD}' => {
                "a character was lost when the text was decoded; open the original file, or retype it"
            }
            '†' | '€' | '©' | '¤' | '¶' | '¼' | '¨' | '§' => MISREAD,
            _ => "remove it, or put the name that it belongs to in single quotes",
        };
        let shown = if c.is_control() { String::new() } else { format!("`{c}` ") };
        let message = format!("the character {shown}(U+{:04X}) is not allowed here", u32::from(c));
        Problem::error("bad-character", span, message, hint)
    })
}

impl Scene<'_> {
    /// Returns the problem. If a new clause seems to start before the next full stop, also returns the
    /// index of its first token.
    pub fn describe(&self, mistake: Mistake) -> (Problem, Option<usize>) {
        let span = self.tokens[self.at].span;
        if let Some(problem) = self.unimported().filter(|_| matches!(mistake, Mistake::NoOperator)) {
            return (problem, None);
        }
        if let Some(problem) = self.foreign().filter(|_| !matches!(mistake, Mistake::Other(_))) {
            return (problem, self.after_line_comment());
        }
        let problem = match mistake {
            Mistake::Other(problem) => *problem,
            Mistake::NoOperand => self.no_operand(),
            Mistake::NoOperator => return self.no_operator(),
            Mistake::Clash => self.clash(),
            Mistake::AfterTail => Problem::error(
                "syntax-error",
                span,
                "a list can have only one term after `|`",
                "write the items before the `|`, as in `[A,B|Rest]`",
            ),
        };
        (problem, None)
    }

    /// Whether the parser got stuck at or just after a name that another Prolog system might have as an
    /// operator. A word at the start of a line does not count, because it probably starts the next
    /// clause.
    pub fn is_at_possible_operator(&self) -> bool {
        let (here, previous) = (self.tokens[self.at], self.tokens[self.previous()]);
        let is_symbolic = |index: usize| self.name(index).starts_with(chars::is_symbol);
        match (previous.kind, here.kind) {
            (_, Kind::Name(_)) => !here.starts_line || is_symbolic(self.at),
            (Kind::Name(_), Kind::Variable(_) | Kind::Number(_) | Kind::Open('[' | '{')) => !here.starts_line,
            (Kind::Name(_), Kind::Open(_)) => is_symbolic(self.previous()),
            _ => false,
        }
    }

    fn source(&self, span: Span) -> &str {
        &self.text[(span.start - self.base) as usize..(span.end - self.base) as usize]
    }

    fn token(&self, index: usize) -> String {
        self.tokens.get(index).map_or_else(String::new, |token| shortened(self.source(token.span)))
    }

    fn name(&self, index: usize) -> &str {
        match self.tokens.get(index) {
            Some(Token { kind: Kind::Name(name) | Kind::Variable(name), .. }) => self.terms.text(*name),
            _ => "",
        }
    }

    /// The token before the one where the parser got stuck.
    fn previous(&self) -> usize {
        self.at.saturating_sub(1)
    }

    fn after_line_comment(&self) -> Option<usize> {
        let comment = self.name(0) == "//";
        comment.then(|| self.tokens.iter().skip(1).position(|token| token.starts_line).map(|at| at + 1))?
    }

    /// Recognises an operator of `library(clpfd)` in a text that has not imported it.
    fn unimported(&self) -> Option<Problem> {
        const IMPORT: &str = ":- use_module(library(clpfd)).";
        const OPERATORS: &str = "#= #\\= #< #=< #> #>= #\\ #/\\ #\\/ #==> #<== #<==>";
        let has_range = || (self.at..self.tokens.len()).any(|at| self.name(at) == "..");
        let at = [self.at, self.previous()].into_iter().find(|&at| match self.name(at) {
            "in" | "ins" => at == self.at && has_range(),
            name => OPERATORS.split(' ').any(|own| own == name) && (at == self.at || name == "#\\"),
        })?;
        let message =
            format!("`{}` is an operator only after `library(clpfd)` has been imported", self.name(at));
        let hint = format!("start the program with `{IMPORT}`");
        let edits = vec![(Span { start: self.base, end: self.base }, format!("{IMPORT}\n"))];
        let repair = Repair { hint: hint.clone(), label: "Import the library".into(), edits };
        let problem = Problem::error("missing-import", self.tokens[at].span, message, hint);
        Some(problem.repaired(Some(&repair).filter(|_| !self.is_goal)))
    }

    /// Recognises the syntax of answer-set programming and of other languages.
    fn foreign(&self) -> Option<Problem> {
        let (first, here, previous) = (self.tokens[0], self.tokens[self.at], self.previous());
        let near = [previous, self.at];
        let problem = match self.name(0) {
            "//" => Problem::error(
                "syntax-error",
                first.span,
                "`//` does not start a comment",
                "start a comment with `%`",
            ),
            "#" if self.name(1) == "show" => Problem::warning(
                "skipped-directive",
                first.span.to(self.tokens[1].span),
                "`#show` is skipped",
                "ask for the atoms with a query, as in `?- p(X).`",
            ),
            "#" | ":~" => Problem::error(
                "asp-syntax",
                first.span,
                "this is a statement of answer-set programming",
                "replace each named constant by its value, and start comments with `%`; optimisation is not supported",
            ),
            _ if self.is_choice_rule() => choice_rule(first.span),
            _ if self.name(self.at) == ".." => Problem::error(
                "asp-syntax",
                here.span,
                "intervals are not terms in Prolog",
                "use `between(Low,High,X)`",
            ),
            _ if self.name(previous) == "#"
                || here.kind == Kind::Open('{') && self.at > 0 && !here.starts_line =>
            {
                Problem::error(
                    "asp-syntax",
                    here.span,
                    "aggregates of answer-set programming are not supported",
                    "write it with rules and negation",
                )
            }
            _ if near.iter().any(|&at| self.name(at).ends_with(['Â', 'Ã', 'â'])) => Problem::error(
                "bad-character",
                self.tokens[previous].span,
                "these characters were decoded wrongly",
                MISREAD,
            ),
            _ => return near.iter().find_map(|&at| self.misspelt_operator(at)),
        };
        Some(problem)
    }

    fn is_choice_rule(&self) -> bool {
        let mut head = self.tokens.iter().take_while(|token| token.kind != Kind::Name(atom::NECK)).take(2);
        !self.is_goal && head.any(|token| token.kind == Kind::Open('{'))
    }

    fn misspelt_operator(&self, at: usize) -> Option<Problem> {
        let (name, span) = (self.name(at), self.tokens[at].span);
        match self.tokens.get(at + 1) {
            Some(next) if name == "!" && !next.spaced && self.name(at + 1).starts_with('=') => {
                spelling(if self.name(at + 1) == "==" { "!==" } else { "!=" }, span.to(next.span))
            }
            _ if at < self.at && name.starts_with(char::is_alphabetic) => None,
            _ => spelling(name, span),
        }
    }

    fn no_operand(&self) -> Problem {
        let (here, previous) = (self.tokens[self.at], self.tokens[self.previous()]);
        match (previous.kind, here.kind) {
            (Kind::Comma, Kind::End) if self.bracket.is_none() && !self.is_goal => {
                comma_for_full_stop(previous.span)
            }
            (Kind::Open('('), Kind::Close(')')) => Problem::error(
                "syntax-error",
                previous.span.to(here.span),
                "these brackets are empty",
                "put a term between them, or leave them out",
            ),
            (Kind::Open(_), Kind::FullStop | Kind::End) => self.unclosed(self.previous()),
            (_, Kind::Close(_)) if self.bracket.is_none() => self.unopened(),
            _ if self.at == 0 => {
                let message = format!("a clause cannot start with `{}`", self.token(0));
                Problem::error("syntax-error", here.span, message, "check how the clause before it ends")
            }
            _ => {
                let after = self.token(self.previous());
                let message = format!("a term is missing after `{after}`");
                Problem::error(
                    "syntax-error",
                    previous.span,
                    message,
                    format!("add a term, or remove the `{after}`"),
                )
            }
        }
    }

    fn no_operator(&self) -> (Problem, Option<usize>) {
        let (here, previous) = (self.tokens[self.at], self.tokens[self.previous()]);
        let before = self.token(self.previous());
        let problem = match (previous.kind, here.kind, self.bracket) {
            (Kind::Variable(_), Kind::Open('('), _) if !here.starts_line => {
                capitalised(&before, previous.span)
            }
            (Kind::Name(_), Kind::Open('('), _) if !here.starts_line => Problem::error(
                "space-before-bracket",
                Span { start: previous.span.end, end: here.span.start },
                format!("there is a space between `{before}` and its arguments"),
                format!("write `{before}(` with no space"),
            ),
            (_, Kind::Close(_), None) => self.unopened(),
            (_, Kind::Close(_) | Kind::FullStop | Kind::End, Some(bracket)) => self.unclosed(bracket),
            _ if self.name(self.at) == "." => Problem::error(
                "syntax-error",
                here.span,
                "a full stop needs a space or a line break after it",
                "add a space; a name with a dot in it needs single quotes",
            ),
            (_, _, Some(bracket)) if here.starts_line && self.never_closes() => self.unclosed(bracket),
            (_, _, None) if self.ends_clause() => {
                let problem = Problem::error(
                    "missing-full-stop",
                    previous.span.after(),
                    "a full stop is missing here",
                    "end each clause with `.`; if the clause continues, add a comma instead",
                );
                return (problem, Some(self.at));
            }
            _ => Problem::error(
                "missing-operator",
                here.span,
                format!("a comma or an operator is missing between `{before}` and `{}`", self.token(self.at)),
                "separate arguments and goals with commas; a name with a space in it needs single quotes",
            ),
        };
        (problem, None)
    }

    fn ends_clause(&self) -> bool {
        let here = self.tokens[self.at];
        let after_fact = || {
            self.tokens[self.previous()].kind == Kind::Close(')')
                && self.name(self.at).starts_with(char::is_lowercase)
                && !self.tokens[..self.at]
                    .iter()
                    .any(|token| matches!(token.kind, Kind::Name(atom::NECK | atom::QUERY)))
        };
        !self.is_goal && (here.kind == Kind::End || here.starts_line || after_fact())
    }

    fn never_closes(&self) -> bool {
        let mut depth = 1;
        self.tokens[self.at..].iter().all(|token| {
            depth += i32::from(matches!(token.kind, Kind::Open(_)))
                - i32::from(matches!(token.kind, Kind::Close(_)));
            depth > 0
        })
    }

    fn unclosed(&self, bracket: usize) -> Problem {
        let opening = self.token(bracket);
        let closing = match opening.as_str() {
            "(" => ')',
            "[" => ']',
            _ => '}',
        };
        let message = format!("this `{opening}` is never closed");
        Problem::error(
            "unmatched-bracket",
            self.tokens[bracket].span,
            message,
            format!("add the `{closing}` that ends it"),
        )
    }

    fn unopened(&self) -> Problem {
        let message = format!("this `{}` has no opening bracket", self.token(self.at));
        Problem::error(
            "unmatched-bracket",
            self.tokens[self.at].span,
            message,
            "remove it, or add the opening bracket",
        )
    }

    fn clash(&self) -> Problem {
        let here = self.tokens[self.at];
        if self.name(self.at) == "=>" {
            return arrow_for_comparison(here.span);
        }
        if matches!(here.kind, Kind::Name(atom::NECK | atom::GRAMMAR | atom::QUERY)) {
            if let Some(bracket) = self.bracket {
                return self.unclosed(bracket);
            }
            // The clause has a second `:-`. The comma before the second head should have been a full
            // stop.
            let mut depth = 0;
            for token in self.tokens[..self.at].iter().rev() {
                match token.kind {
                    Kind::Close(_) => depth += 1,
                    Kind::Open(_) => depth -= 1,
                    Kind::Comma if depth == 0 => return comma_for_full_stop(token.span),
                    _ => {}
                }
            }
        }
        let message =
            format!("`{}` cannot follow the operator before it without brackets", self.token(self.at));
        Problem::error(
            "operator-clash",
            here.span,
            message,
            "add brackets, or write two goals, as in `A < B, B < C`",
        )
    }
}

pub fn comma_for_full_stop(span: Span) -> Problem {
    Problem::error(
        "comma-for-full-stop",
        span,
        "this comma should be a full stop",
        "end each clause with `.`",
    )
}

pub fn capitalised(name: &str, span: Span) -> Problem {
    let mut letters = name.trim_start_matches('_').chars();
    let lower: String = letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
    let lower = if lower.is_empty() { "p" } else { &lower };
    Problem::error(
        "capitalised-predicate",
        span,
        format!("`{name}` is a variable, so it cannot name a predicate or a function"),
        format!("start the name with a lower-case letter, as in `{lower}`, or put it in single quotes"),
    )
}

pub fn arrow_for_comparison(span: Span) -> Problem {
    let hint =
        "write `>=` to compare numbers, or `Head :- Body` for a rule; as data, `A => B` needs brackets";
    Problem::error("unknown-operator", span, "`=>` is not a comparison, and is not allowed in a body", hint)
}

pub fn classical_negation(span: Span) -> Problem {
    let hint = "write `not p` for negation as failure, or use a predicate of its own, such as `neg_p`";
    Problem::error("asp-syntax", span, "classical negation is not supported", hint)
}

pub fn choice_rule(span: Span) -> Problem {
    Problem::error(
        "asp-choice-rule",
        span,
        "this is a choice rule of answer-set programming",
        "the well-founded model makes no choices; `p :- not q. q :- not p.` leaves both undefined",
    )
    .hint("to choose in a stable model, write `p :- not no_p. no_p :- not p.` for `{p}.`")
}
