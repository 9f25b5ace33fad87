//! Clauses that are legal Prolog, but probably a slip of the author's: a goal that a full stop has cut
//! off from its rule, a directive without `:-`, a clause for a built-in, or a clause out of its place.
//!
//! The layout of the text decides only what is reported. It never changes what a program means.

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::{Indicator, directive, head, swi_prolog};
use crate::library;
use crate::syntax::{NodeId, Parser, Printer, Problem, Repair, Sources, Span, Style, shortened};
use crate::term::{Term, Terms, atom};

/// Built-ins that are called for their effect. A fact for one of them is probably meant as a directive.
const COMMANDS: &str = "assert asserta assertz retract retractall abolish_all_tables nb_setval b_setval \
                        write writeln writeq write_canonical print format nl listing halt trace notrace";

/// The sentence before the one that is being read.
struct Previous {
    full_stop: Span,
    /// It is a rule, a query or a directive, or a goal that was cut off from one.
    has_goals: bool,
    /// The indentation of the line on which it starts.
    indentation: u32,
    /// The indentation of its last line, if that is not its first.
    last_indentation: Option<u32>,
    /// Each of its variables, with the place where it first occurs.
    variables: Vec<(Term, Span)>,
}

/// Looks at the sentences of one source, in their order.
pub struct Slips<'s> {
    sources: &'s Sources,
    /// The offset at which the source starts.
    start: u32,
    previous: Option<Previous>,
    /// The indentation of the line that the last sentence ended on.
    indentation: u32,
    /// The predicate and the place of the last clause.
    last_clause: Option<(Indicator, Span)>,
    /// The predicates that have had the warning that their clauses are not together.
    scattered: FxHashSet<Indicator>,
    /// It is false after `:- style_check(-discontiguous)`.
    wants_clauses_together: bool,
}

/// A full stop that has probably cut a goal off from its rule.
pub struct EarlyStop {
    pub problem: Problem,
    /// The places of the variables that the goal shares with the rule, in both of them. A warning that
    /// such a variable occurs only once would mislead.
    pub shared_variables: FxHashSet<Span>,
}

impl<'s> Slips<'s> {
    pub fn new(sources: &'s Sources, start: u32) -> Self {
        let (previous, indentation, last_clause, scattered) = Default::default();
        Self { sources, start, previous, indentation, last_clause, scattered, wants_clauses_together: true }
    }

    /// Notes the sentence that the parser has just read, once it has been checked.
    pub fn pass(&mut self, parser: &Parser, has_goals: bool, is_cut_off: bool) {
        let (first, last) = parser.indentation();
        let first = first.unwrap_or(self.indentation);
        self.indentation = last.unwrap_or(first);
        let (indentation, last_indentation, mut variables) = match self.previous.take() {
            Some(previous) if is_cut_off => {
                (previous.indentation, Some(self.indentation), previous.variables)
            }
            _ => (first, last, Vec::new()),
        };
        // Only the latest variables are kept, so that a long run of cut-off goals takes linear time.
        variables.drain(..variables.len().saturating_sub(100));
        let named = parser.tree.variables.iter().filter(|variable| variable.name != atom::ANONYMOUS);
        variables.extend(named.map(|variable| (variable.name, variable.first)));
        self.previous = Some(Previous {
            full_stop: parser.full_stop(),
            has_goals: has_goals || is_cut_off,
            indentation,
            last_indentation,
            variables,
        });
    }

    /// Notes a sentence that is unreadable or skipped. The next sentence cannot belong to it.
    pub fn skip(&mut self) {
        self.previous = None;
    }

    /// Obeys a goal of a directive, if it is `style_check(-discontiguous)` or the same with `+`.
    pub fn note_directive(&mut self, terms: &Terms, goal: Term) {
        if let (name, &[check]) = terms.parts(goal)
            && let (sign @ (atom::PLUS | atom::MINUS), &[style]) = terms.parts(check)
            && (terms.text(name), terms.text(style)) == ("style_check", "discontiguous")
        {
            self.wants_clauses_together = sign == atom::PLUS;
        }
    }

    /// Checks whether a sentence without `:-` was probably meant as a goal of the sentence before it.
    pub fn early_stop(
        &self,
        terms: &Terms,
        builder: &Builder,
        parser: &Parser,
        fact: NodeId,
    ) -> Option<EarlyStop> {
        let (previous, tree) = (self.previous.as_ref()?, &parser.tree);
        let indicator @ (name, arity) = head::indicator(terms, tree.term(fact));
        let is_next_clause = self.last_clause.is_some_and(|(last, _)| last == indicator);
        if !previous.has_goals && is_next_clause {
            return None;
        }
        let indentation = parser.indentation().0;
        let is_indented = indentation.is_some_and(|own| own > previous.indentation);
        if !previous.has_goals && !is_indented {
            return None;
        }
        let is_reserved = head::is_reserved(terms, indicator);
        let is_built_in = is_reserved || swi_prolog::is_system(terms.text(name), arity);
        // Lists, braces and `-p` are reserved too, but they are no goals.
        let is_only_a_goal = is_command(terms, indicator)
            || is_reserved && !matches!(name, atom::CONS | atom::NIL | atom::CURLY | atom::MINUS);
        let names: FxHashSet<Term> = previous.variables.iter().map(|&(name, _)| name).collect();
        let shared = || tree.variables.iter().filter(|variable| names.contains(&variable.name));
        let has_shared_singleton =
            shared().any(|variable| variable.occurrences == 1 && !terms.text(variable.name).starts_with('_'));
        let is_aligned = indentation.is_some() && indentation == previous.last_indentation;
        // After a grammar rule, a list is more likely its terminals than a list of files to load.
        let is_declaration = name != atom::CONS && is_declaration(terms, builder, tree.term(fact));
        let is_cut_off = if !terms.is_callable(tree.term(fact)) || is_declaration {
            false
        } else if !previous.has_goals {
            is_only_a_goal || has_shared_singleton
        } else if is_only_a_goal {
            let is_on_same_line = indentation.is_none() && name != atom::COMMA;
            let is_bare = is_reserved && arity == 0;
            is_indented || is_aligned || is_on_same_line || is_bare || shared().next().is_some()
        } else {
            is_indented && (is_aligned || has_shared_singleton || is_built_in && !is_next_clause)
        };
        if !is_cut_off {
            return None;
        }

        let line = self.sources.place(previous.full_stop).line;
        let printer = Printer { max_length: 60, ..builder.program.printer(terms, Style::PrologFigure) };
        let goal = printer.named(tree.term(fact), &tree.names());
        let mut message =
            format!("line {line} probably ends too early: this full stop makes `{goal}` a clause of its own");
        if is_built_in && !is_reserved {
            message += &format!(", which replaces the built-in `{}/{arity}`", terms.text(name));
        }
        let (sign, in_words) = if previous.has_goals { (",", "a comma") } else { (" :-", "`:-`") };
        let repair = Repair {
            hint: format!(
                "write {in_words} in place of the full stop, which belongs only at the end of a rule"
            ),
            label: format!("Write {in_words}"),
            edits: vec![(previous.full_stop, sign.into())],
        };
        let problem =
            Problem::warning("full-stop-for-comma", previous.full_stop, message, "").repaired(Some(&repair));
        let own: FxHashSet<Term> = tree.variables.iter().map(|variable| variable.name).collect();
        let in_rule =
            previous.variables.iter().filter(|(name, _)| own.contains(name)).map(|&(_, place)| place);
        let shared_variables = in_rule.chain(shared().map(|variable| variable.first)).collect();
        Some(EarlyStop { problem, shared_variables })
    }

    /// Warns, once for each predicate, of a clause that is apart from the earlier clauses of its
    /// predicate. It must be called for each clause, before the builder gets the clause.
    pub fn scattered(
        &mut self,
        terms: &Terms,
        builder: &Builder,
        indicator: Indicator,
        head: Span,
    ) -> Option<Problem> {
        let (other, between) =
            self.last_clause.replace((indicator, head)).filter(|&(last, _)| last != indicator)?;
        let program = &builder.program;
        let earlier = program.clause(*program.predicate(builder.find(indicator)?).clauses.last()?).span;
        let is_allowed =
            earlier.start < self.start || !self.wants_clauses_together || builder.may_be_scattered(indicator);
        if is_allowed || !self.scattered.insert(indicator) {
            return None;
        }
        let text = |(name, arity): Indicator| {
            format!("{}/{arity}", shortened(&program.printer(terms, Style::Term).text(name)))
        };
        let (own, line) = (text(indicator), |span| self.sources.place(span).line);
        let message = format!(
            "the clauses of `{own}` are not together: a clause of `{}` on line {} separates this one from the one on line {}",
            text(other),
            line(between),
            line(earlier)
        );
        let cause = "check for a full stop where a comma was meant, a misspelt name or a missing argument";
        let remedy = format!(
            "if the clauses are correct, move the clauses together, or declare `:- discontiguous {own}.`"
        );
        Some(Problem::warning("discontiguous", head, message, cause).hint(remedy))
    }
}

fn is_command(terms: &Terms, (name, arity): Indicator) -> bool {
    let name = terms.text(name);
    library::find(name, arity).is_some() && COMMANDS.split_whitespace().any(|command| command == name)
}

/// Whether a goal has the form of a declaration, such as `dynamic p/1` or `op(700, xfx, likes)`.
pub fn is_declaration(terms: &Terms, builder: &Builder, goal: Term) -> bool {
    let (name, args) = terms.parts(goal);
    match (terms.text(name), args) {
        ("initialization" | "style_check" | "meta_predicate", [_])
        | ("initialization" | "set_prolog_flag", [_, _]) => args[0].as_var().is_none(),
        _ => {
            let printer = builder.program.printer(terms, Style::Term);
            let has_unknown_part = args.iter().any(|arg| arg.as_var().is_some());
            !has_unknown_part && matches!(directive::effects(printer, goal, Span::default()), Ok(Some(_)))
        }
    }
}

/// Checks whether a sentence without `:-` was probably meant as a directive. Its first goal decides.
pub fn missing_neck(terms: &Terms, builder: &Builder, parser: &Parser, fact: NodeId) -> Option<Problem> {
    let (tree, mut first) = (&parser.tree, fact);
    while let (atom::COMMA, &[left, _]) = tree.parts(terms, first) {
        first = left;
    }
    let goal = tree.term(first);
    let indicator @ (name, arity) = head::indicator(terms, goal);
    let (name, is_list) = (terms.text(name), indicator == (atom::CONS, 2));
    let is_built_in = swi_prolog::is_system(name, arity);
    // These names are common in data too, so only a typical argument shows a directive.
    let is_meant = match (name, terms.args(goal)) {
        ("module", &[_, exports]) => {
            builder.program.clauses.is_empty() && is_list_of_indicators(terms, exports)
        }
        ("table" | "import" | "export", &[spec]) if is_plain_data(terms, spec) => false,
        ("use_rendering", _) => true,
        _ if is_list => terms.items(goal).0.iter().all(|&file| terms.is_callable(file)),
        _ => is_built_in && (is_command(terms, indicator) || is_declaration(terms, builder, goal)),
    };
    if !is_meant {
        return None;
    }
    let is_replacement = is_built_in && first == fact;
    let effect = if is_replacement {
        format!("this is a fact that replaces the built-in `{name}/{arity}`")
    } else {
        "this is read as a clause, and is not run".into()
    };
    let start = Span { start: parser.span.start, end: parser.span.start };
    let repair = Repair {
        hint: "write `:-` in front, to make it a directive that runs when the program is loaded".into(),
        label: "Insert `:-`".into(),
        edits: vec![(start, ":- ".into())],
    };
    let message = format!("`:-` is probably missing: without it, {effect}");
    let problem = Problem::warning("missing-neck", tree.span(fact), message, "").repaired(Some(&repair));
    let other_causes = "if it is a goal of the rule above, join it with a comma; if it is a fact of your own, choose another name";
    Some(if is_replacement && is_command(terms, indicator) { problem.hint(other_causes) } else { problem })
}

/// Whether a term is ground, and has none of the operators with which predicates are listed.
fn is_plain_data(terms: &Terms, term: Term) -> bool {
    term.is_ground() && !matches!(terms.text(terms.parts(term).0), "/" | "//" | "," | "[|]" | "as" | "from")
}

fn is_list_of_indicators(terms: &Terms, list: Term) -> bool {
    let (items, tail) = terms.items(list);
    tail == atom::NIL && items.first().is_some_and(|&item| directive::indicator(terms, item).is_some())
}

/// The warning for the first clause of a predicate that is built into SWI-Prolog.
pub fn replaced_built_in(
    terms: &Terms,
    (name, arity): Indicator,
    head: Span,
    is_fact: bool,
) -> Option<Problem> {
    let name = terms.text(name);
    // The hooks for expansion are there to be defined.
    if !swi_prolog::is_system(name, arity) || head::is_hook(name) {
        return None;
    }
    let message = format!(
        "this clause replaces the built-in `{name}/{arity}`: your predicate probably has that name by accident"
    );
    let rename = "give your predicate another name; SWI-Prolog refuses clauses for many of its built-ins";
    let problem = Problem::warning("replaced-builtin", head, message, rename);
    Some(if is_fact { problem.hint(head::AS_GOAL) } else { problem })
}
