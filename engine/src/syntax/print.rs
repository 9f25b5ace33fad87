//! Prints terms in a form that can be read again. It does not recurse.

use std::fmt::Write;

use smallvec::SmallVec;

use super::operators::{Operator, Operators, Roles};
use super::{chars, quoted};
use crate::term::{Term, Terms, View, atom};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// A plain term, as `writeq` prints it.
    Term,
    /// A goal: a space follows the commas between its literals.
    Goal,
    /// A goal for a figure: `¬` for negation, and spaces around a literal's operator.
    Figure,
    /// As `Figure`, but negation is written `\+`.
    PrologFigure,
}

/// The options of Prolog's `write_term/2`.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub is_quoted: bool,
    pub ignores_operators: bool,
    /// `'$VAR'(0)` is written as `A`.
    pub names_numbered: bool,
    /// A space follows the comma between arguments.
    pub is_spaced: bool,
    /// A list is written as nested terms of `'[|]'/2`.
    pub hides_lists: bool,
    /// `{a}` is written with its braces, even if operators are ignored.
    pub keeps_braces: bool,
    /// The text is a program's output, so it must be exactly what SWI-Prolog would write.
    pub is_prologs: bool,
}

impl Spelling {
    /// The text reads back as the same term.
    pub const READABLE: Self = Self {
        is_quoted: true,
        ignores_operators: false,
        names_numbered: false,
        is_spaced: false,
        hides_lists: false,
        keeps_braces: false,
        is_prologs: false,
    };
}

/// `_A`, `_B`, … `_Z`, `_A1`, …
pub fn canonical_name(number: u32, out: &mut String) {
    out.extend(['_', char::from(b'A' + (number % 26) as u8)]);
    if number >= 26 {
        let _ = write!(out, "{}", number / 26);
    }
}

/// The variable name that is written for `'$VAR'(number)`, if there is one.
fn variable_name(terms: &Terms, number: Term) -> Option<String> {
    match terms.view(number) {
        View::Small(number @ 0..) => {
            let mut name = String::new();
            canonical_name(number as u32, &mut name);
            Some(name.split_off(1))
        }
        View::Atom(name) if name.starts_with(chars::starts_variable) => Some(name.into()),
        _ => None,
    }
}

/// The shortest digits that read back as the same float.
pub fn float_text(value: f64) -> String {
    let is_scientific = value != 0.0 && !(1e-4..1e15).contains(&value.abs());
    let text = if is_scientific { format!("{value:e}") } else { format!("{value:?}") };
    match text.split_once('e') {
        _ if value.is_nan() => "1.5NaN".into(),
        _ if value.is_infinite() => text.replace("inf", "1.0Inf"),
        Some((digits, exponent)) => {
            let point = if digits.contains('.') { "" } else { ".0" };
            format!("{digits}{point}e{:+}", exponent.parse::<i32>().unwrap_or(0))
        }
        None => text,
    }
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub terms: &'a Terms,
    pub operators: &'a Operators,
    pub style: Style,
    pub spelling: Spelling,
    /// The highest priority that needs no brackets.
    pub priority: u16,
    /// The text is cut after this many characters, and `…` is added.
    pub max_length: usize,
    /// The values of the term's variables, by number. A variable with a higher number is printed by name,
    /// and so is a variable inside one of these values.
    pub values: &'a [Term],
}

#[derive(Clone, Copy)]
struct Context {
    priority: u16,
    /// The term is an operand, so an atom that is an operator needs brackets.
    operand: bool,
    /// This is a goal, not an argument of one.
    goal: bool,
    /// The term is inside one of the printer's `values`, so its variables are not replaced again.
    substituted: bool,
}

enum Task {
    Term(Term, Context),
    /// The arguments of a compound from this one on.
    Arguments(Term, usize, Context),
    ListRest(Term, Context),
    Infix(Term, bool),
    Text(&'static str),
}

struct Writer<'a, 'b> {
    printer: Printer<'a>,
    out: &'b mut String,
    start: usize,
    tasks: SmallVec<[Task; 8]>,
    /// A prefix operator was just written, so a bracket or a number needs a space before it.
    after_prefix: bool,
}

impl<'a> Printer<'a> {
    pub fn new(terms: &'a Terms, operators: &'a Operators, style: Style) -> Self {
        Self {
            terms,
            operators,
            style,
            spelling: Spelling::READABLE,
            priority: 1200,
            max_length: usize::MAX,
            values: &[],
        }
    }

    pub fn write(&self, term: Term, out: &mut String, name: &mut dyn FnMut(u32, &mut String)) {
        let start = out.len();
        let mut writer = Writer { printer: *self, out, start, tasks: SmallVec::new(), after_prefix: false };
        let goal = self.style != Style::Term;
        writer.term(
            term,
            Context { priority: self.priority, operand: false, goal, substituted: false },
            name,
        );
        // While the text has at most `room` bytes, it cannot have too many characters. So the characters
        // are counted only now and then.
        let mut room = self.max_length;
        while let Some(task) = writer.tasks.pop() {
            let written = &writer.out[start..];
            if written.len() > room {
                let Some(left) = self.max_length.checked_sub(written.chars().count()) else { break };
                room = written.len() + left;
            }
            match task {
                Task::Term(term, context) => writer.term(term, context, name),
                Task::Arguments(compound, from, context) => writer.arguments(compound, from, context, name),
                Task::ListRest(rest, context) => writer.list_rest(rest, context),
                Task::Infix(operator, spaced) => writer.infix(operator, spaced),
                Task::Text(text) => writer.out.push_str(text),
            }
        }
        if out.len() - start > self.max_length
            && let Some((cut, _)) = out[start..].char_indices().nth(self.max_length)
        {
            out.truncate(start + cut);
            out.push('…');
        }
    }

    /// Whether a term is written with its operator.
    fn writes(&self, operator: Operator) -> bool {
        let is_prologs = self.spelling.is_prologs && !operator.is_foreign;
        !self.spelling.ignores_operators && (!operator.is_quiet || is_prologs)
    }

    /// The term with its variables as `_A`, `_B`, …
    pub fn text(&self, term: Term) -> String {
        let mut out = String::new();
        self.write(term, &mut out, &mut canonical_name);
        out
    }

    /// The term with its variables named by these atoms.
    pub fn named(&self, term: Term, names: &[Term]) -> String {
        let mut out = String::new();
        self.write(term, &mut out, &mut |number, out| match names.get(number as usize) {
            Some(&name) => out.push_str(self.terms.text(name)),
            None => out.push('_'),
        });
        out
    }
}

impl Writer<'_, '_> {
    /// Adds a space if a token that starts with `first` would otherwise be read as part of the last
    /// token.
    #[inline]
    fn separate(&mut self, first: char) {
        let after_prefix = std::mem::take(&mut self.after_prefix);
        let Some(last) = self.out[self.start..].chars().next_back().filter(|last| !matches!(last, '(' | ','))
        else {
            return;
        };
        let wordy = |c| chars::continues_word(c) || c == '\'';
        // SWI-Prolog writes no space between a quote and a letter.
        let may_touch =
            self.printer.spelling.is_prologs && (last == '\'') != (first == '\'') && !last.is_ascii_digit();
        if wordy(last) && wordy(first) && !may_touch
            || chars::is_symbol(last) && chars::is_symbol(first)
            || after_prefix && (first == '(' || first.is_ascii_digit())
        {
            self.out.push(' ');
        }
    }

    fn open(&mut self, needed: bool) {
        if needed {
            self.separate('(');
            self.out.push('(');
            self.tasks.push(Task::Text(")"));
        }
    }

    #[inline]
    fn substitute(&self, term: Term, context: &mut Context) -> Term {
        let value = term.as_var().and_then(|number| self.printer.values.get(number as usize));
        match value {
            Some(&value) if !std::mem::replace(&mut context.substituted, true) => value,
            _ => term,
        }
    }

    fn term(&mut self, term: Term, mut context: Context, name: &mut dyn FnMut(u32, &mut String)) {
        let term = self.substitute(term, &mut context);
        match self.printer.terms.view(term) {
            View::Var(number) => {
                self.separate('_');
                name(number, self.out);
            }
            View::Small(value) => {
                self.separate(if value < 0 { '-' } else { '0' });
                self.out.push_str(itoa::Buffer::new().format(value));
            }
            View::Big(value) => self.number(&value.to_string()),
            View::Float(value) => self.number(&float_text(value)),
            View::String(text) if !self.printer.spelling.is_quoted => self.unquoted(self.clipped(text)),
            View::String(text) => {
                self.separate('"');
                quoted::write(self.clipped(text), '"', self.out);
            }
            View::Atom(_) => {
                self.open(context.operand && self.is_operator(term));
                self.atom(term);
            }
            View::Compound(functor, args) => self.compound(term, functor, args, context),
        }
    }

    fn number(&mut self, digits: &str) {
        self.separate(if digits.starts_with('-') { '-' } else { '0' });
        self.out.push_str(digits);
    }

    fn unquoted(&mut self, text: &str) {
        text.chars().next().inspect(|&first| self.separate(first));
        self.out.push_str(text);
    }

    fn comma(&mut self) {
        self.out.push_str(if self.printer.spelling.is_spaced { ", " } else { "," });
    }

    /// The start of a text, with at least as many characters as can be shown.
    fn clipped<'t>(&self, text: &'t str) -> &'t str {
        let max = self.printer.max_length;
        if text.len() <= max {
            text
        } else {
            text.char_indices().nth(max + 1).map_or(text, |(at, _)| &text[..at])
        }
    }

    fn atom(&mut self, name: Term) {
        let text = self.clipped(self.printer.terms.text(name));
        if !self.printer.spelling.is_quoted {
            return self.unquoted(text);
        }
        let first = text.chars().next().unwrap_or('\'');
        let bare = if chars::starts_name(first) {
            let is_letter = |c| chars::continues_word(c) && chars::plain(c) == Some(c);
            text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
                || text.chars().all(is_letter) && chars::composed(text) == text
        } else if chars::is_symbol(first) {
            let splits = text == "."
                || ["/*", "./*", ":-\\", "?-\\", "#!"].iter().any(|start| text.starts_with(start));
            text.chars().all(chars::is_symbol) && !splits
        } else {
            matches!(name, atom::NIL | atom::CURLY | atom::CUT | atom::OR)
        };
        self.separate(if bare { first } else { '\'' });
        if bare { self.out.push_str(text) } else { quoted::write(text, '\'', self.out) }
    }

    fn compound(&mut self, term: Term, functor: Term, args: &[Term], context: Context) {
        let inner = |priority, operand, goal| Context { priority, operand, goal, ..context };
        let argument = inner(999, false, false);
        let figure = context.goal && self.printer.style == Style::Figure;
        let roles = self.printer.operators.roles(functor);
        let spaces_operators =
            context.goal && matches!(self.printer.style, Style::Figure | Style::PrologFigure);
        let printer = self.printer;
        let loud = |operator: Option<Operator>| operator.filter(|&operator| printer.writes(operator));
        match (functor, args) {
            (atom::MARK, &[negation, _, _]) => return self.tasks.push(Task::Term(negation, context)),
            (atom::NUMBERED, &[number]) if printer.spelling.names_numbered => {
                if let Some(name) = variable_name(printer.terms, number) {
                    return self.unquoted(&name);
                }
            }
            (atom::CONS, &[item, rest]) if !printer.spelling.hides_lists => {
                self.separate('[');
                self.out.push('[');
                self.tasks.extend([Task::ListRest(rest, argument), Task::Term(item, argument)]);
                return;
            }
            (atom::CURLY, &[body])
                if !printer.spelling.ignores_operators || printer.spelling.keeps_braces =>
            {
                self.separate('{');
                self.out.push('{');
                self.tasks.extend([Task::Text("}"), Task::Term(body, inner(1200, true, false))]);
                return;
            }
            (atom::NOT | atom::NOT_WORD | atom::TNOT, &[negated]) if figure => {
                self.out.push('¬');
                self.tasks.push(Task::Term(negated, inner(200, true, true)));
                return;
            }
            (_, &[left, right]) => {
                if let Some(operator) = loud(roles.infix) {
                    let control = context.goal && operator.priority >= 1000;
                    self.open(operator.priority > context.priority);
                    self.tasks.extend([
                        Task::Term(right, inner(self.right_room(right, operator, context), true, control)),
                        Task::Infix(functor, control || spaces_operators && operator.priority == 700),
                        Task::Term(left, inner(self.left_room(left, operator, context), true, control)),
                    ]);
                    return;
                }
            }
            (_, &[operand]) => {
                let value = self.substitute(operand, &mut { context });
                let plain = self.priority(value);
                if let Some(operator) = loud(roles.prefix).filter(|&operator| {
                    printer.spelling.is_prologs || plain <= self.right_room(operand, operator, context)
                }) {
                    self.open(operator.priority > context.priority);
                    self.atom(functor);
                    self.after_prefix = true;
                    // Only a minus sign would be read as part of the number after it.
                    if printer.spelling.is_prologs
                        && functor != atom::MINUS
                        && plain == u16::MAX
                        && !self.is_operator(value)
                    {
                        self.after_prefix = false;
                    }
                    let negation = context.goal && functor == atom::NOT;
                    self.tasks.push(Task::Term(operand, inner(operator.right, true, negation)));
                    return;
                }
                if let Some(operator) = loud(roles.postfix).filter(|_| roles.infix.or(roles.prefix).is_none())
                {
                    self.open(operator.priority > context.priority);
                    let operand =
                        Task::Term(operand, inner(self.left_room(operand, operator, context), true, false));
                    self.tasks.extend([Task::Infix(functor, false), operand]);
                    return;
                }
            }
            _ => {}
        }
        self.atom(functor);
        self.out.push('(');
        self.tasks.push(Task::Arguments(term, 0, argument));
    }

    fn is_operator(&self, name: Term) -> bool {
        let Roles { prefix, infix, postfix } = self.printer.operators.roles(name);
        [prefix, infix, postfix]
            .into_iter()
            .flatten()
            .any(|operator| !(operator.is_foreign && self.printer.spelling.is_prologs))
    }

    /// The operator with which a term may be printed. A name is printed as a postfix operator only if it
    /// is no other kind of operator.
    fn operator(&self, term: Term) -> Option<Operator> {
        let (name, args) = self.printer.terms.parts(term);
        let roles = self.printer.operators.roles(name);
        let operator = match args.len() {
            1 => roles.prefix.or(roles.postfix.filter(|_| roles.infix.is_none())),
            2 => roles.infix,
            _ => None,
        };
        operator.filter(|&operator| self.printer.writes(operator))
    }

    /// The priority of a prefix operator's operand. Numbers and operator atoms rank highest, so
    /// that they print as in `-(1)`.
    fn priority(&self, term: Term) -> u16 {
        match self.printer.terms.view(term) {
            View::Small(0..) | View::Big(_) | View::Float(_) => u16::MAX,
            View::Atom(_) if self.is_operator(term) => u16::MAX,
            _ => self.operator(term).map_or(0, |operator| operator.priority),
        }
    }

    /// The highest priority of a left operand that needs no brackets. Where two operators have the same
    /// priority and each has a `y` on the side that faces the other, the text could be read both ways.
    fn left_room(&self, left: Term, operator: Operator, mut context: Context) -> u16 {
        let inner = self.operator(self.substitute(left, &mut context));
        operator
            .left
            .min(operator.priority - u16::from(inner.is_some_and(|inner| inner.right >= operator.priority)))
    }

    /// The same for a right operand.
    fn right_room(&self, right: Term, operator: Operator, mut context: Context) -> u16 {
        let inner = self.operator(self.substitute(right, &mut context));
        operator
            .right
            .min(operator.priority - u16::from(inner.is_some_and(|inner| inner.left >= operator.priority)))
    }

    fn infix(&mut self, operator: Term, spaced: bool) {
        if operator == atom::COMMA {
            self.out.push_str(if spaced || self.printer.spelling.is_spaced { ", " } else { "," });
        } else if self.printer.spelling.is_prologs {
            // SWI-Prolog writes a space after an infix operator only if it needed one before the
            // operator.
            let before = self.out.len();
            self.atom(operator);
            if self.out[before..].starts_with(' ') && self.printer.operators.roles(operator).infix.is_some() {
                self.out.push(' ');
            }
        } else if spaced
            || !self.printer.terms.text(operator).starts_with(|c| chars::is_symbol(c) || c == ';')
        {
            let is_infix = self.printer.operators.roles(operator).infix.is_some();
            self.out.push(' ');
            self.atom(operator);
            self.out.extend(is_infix.then_some(' '));
        } else {
            self.atom(operator);
        }
    }

    /// Writes the arguments of a compound from index `from` on. At the first argument that is itself
    /// compound, it leaves the rest as tasks.
    fn arguments(
        &mut self,
        compound: Term,
        from: usize,
        context: Context,
        name: &mut dyn FnMut(u32, &mut String),
    ) {
        for (index, &arg) in self.printer.terms.args(compound).iter().enumerate().skip(from) {
            if index > 0 {
                self.comma();
            }
            if self.substitute(arg, &mut { context }).is_compound() || index > from + 64 {
                self.tasks.extend([Task::Arguments(compound, index + 1, context), Task::Term(arg, context)]);
                return;
            }
            self.term(arg, context, name);
        }
        self.out.push(')');
    }

    fn list_rest(&mut self, rest: Term, mut context: Context) {
        let rest = self.substitute(rest, &mut context);
        match self.printer.terms.parts(rest) {
            (atom::NIL, []) => self.out.push(']'),
            (atom::CONS, &[item, rest]) => {
                self.comma();
                self.tasks.extend([Task::ListRest(rest, context), Task::Term(item, context)]);
            }
            _ => {
                self.out.push('|');
                self.tasks.extend([Task::Text("]"), Task::Term(rest, context)]);
            }
        }
    }
}
