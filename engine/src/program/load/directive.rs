//! Parses a directive into a list of effects. This module changes nothing: the reader applies the
//! effects.

use super::builder::Declaration;
use super::imports::Origin;
use super::{Indicator, Loaded, goals};
use crate::syntax::{DoubleQuotes, Printer, Problem, Span};
use crate::term::{Term, Terms, View, atom};

#[derive(Debug, PartialEq)]
pub enum Effect {
    Declare(Indicator, Declaration),
    Operator {
        name: Term,
        priority: u16,
        kind: Term,
    },
    DoubleQuotes(DoubleQuotes),
    /// Names a way to draw answers, with a list of its options.
    Rendering(Term, Term),
    /// Imports the listed predicates, or all predicates if there is no list.
    Import(Origin, Option<Vec<Indicator>>),
}

/// The effects of one goal of a directive. Returns `None` if the goal is not a declaration that we know.
pub fn effects(printer: Printer, goal: Term, span: Span) -> Loaded<Option<Vec<Effect>>> {
    let mut parser = Parser { terms: printer.terms, printer, span, effects: Vec::new() };
    Ok(parser.goal(goal)?.then_some(parser.effects))
}

struct Parser<'p> {
    terms: &'p Terms,
    printer: Printer<'p>,
    span: Span,
    effects: Vec<Effect>,
}

impl Parser<'_> {
    /// Adds the effects of a goal, and returns whether it is a known declaration.
    fn goal(&mut self, goal: Term) -> Loaded<bool> {
        let (name, args) = self.terms.parts(goal);
        match (self.terms.text(name), args) {
            ("table" | "use_variant_tabling" | "use_subsumptive_tabling", [_, ..]) => {
                for (spec, options) in self.specs(args)? {
                    let modes = Some(spec).filter(|_| indicator(self.terms, spec).is_none());
                    self.declare(self.table(spec)?, Declaration::Tabled(modes), &options);
                }
            }
            ("dynamic", &[specs, options]) if is_list_of_options(self.terms, options) => {
                self.dynamic(&[specs], options)?
            }
            ("dynamic" | "thread_local", [_, ..]) => self.dynamic(args, atom::NIL)?,
            ("discontiguous" | "multifile", [_, ..]) => {
                let indicators = self.indicators(args)?.into_iter();
                self.effects
                    .extend(indicators.map(|indicator| Effect::Declare(indicator, Declaration::Scattered)));
            }
            ("op", &[priority, kind, names]) => self.operators(priority, kind, names)?,
            ("module", &[_, exports]) => self.listed_operators(exports)?,
            ("set_prolog_flag", &[flag, value]) if self.terms.text(flag) == "double_quotes" => {
                let Some(quotes) = DoubleQuotes::named(self.terms.text(value)) else { return Ok(false) };
                self.effects.push(Effect::DoubleQuotes(quotes));
            }
            ("use_module" | "ensure_loaded" | "consult" | "include" | "reexport" | "autoload", &[files])
            | ("load_files", &[files, ..]) => self.import(files, None)?,
            _ if name == atom::CONS => self.import(goal, None)?,
            ("use_module" | "reexport" | "autoload", &[files, names]) => {
                self.listed_operators(names)?;
                // The other form is `except(List)`. It imports nearly everything, so it counts as
                // importing all.
                let is_list = self.terms.items(names).1 == atom::NIL;
                self.import(files, is_list.then(|| self.imported_names(names)))?;
            }
            ("import", &[imported]) => {
                if let (from, &[names, module]) = self.terms.parts(imported)
                    && self.terms.text(from) == "from"
                {
                    self.import(module, Some(self.indicators(&[names])?))?;
                }
            }
            // These need no effect: predicates on a cycle are always tabled, and there is only one name
            // space.
            ("auto_table", []) | ("import" | "export" | "use_module", [_, ..]) => {}
            ("use_rendering", &[renderer]) => self.effects.push(Effect::Rendering(renderer, atom::NIL)),
            ("use_rendering", &[renderer, options]) => {
                self.effects.push(Effect::Rendering(renderer, options))
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Lists the predicate specifications in the arguments of a directive. It takes commas and lists
    /// apart, and removes `module:`. Each comes with what the options after its `as` declare.
    fn specs(&self, terms: &[Term]) -> Loaded<Vec<(Term, Vec<Declaration>)>> {
        let (mut specs, mut pending) =
            (Vec::new(), Vec::from_iter(terms.iter().rev().map(|&term| (term, Vec::new()))));
        // The loop ends, because each round replaces a term by its parts.
        while let Some((spec, mut options)) = pending.pop() {
            match self.terms.parts(spec) {
                (atom::NIL, []) => {}
                (atom::COMMA | atom::CONS, &[first, rest]) => {
                    pending.extend([(rest, options.clone()), (first, options)])
                }
                (atom::COLON, &[_, inner]) => pending.push((inner, options)),
                (name, &[inner, more]) if self.terms.text(name) == "as" => {
                    for option in self.options(more)? {
                        options.extend((!options.contains(&option)).then_some(option));
                    }
                    pending.push((inner, options));
                }
                _ => specs.push((spec, options)),
            }
        }
        Ok(specs)
    }

    /// The specifications that have the form `name/arity`. Others are ignored.
    fn indicators(&self, terms: &[Term]) -> Loaded<Vec<Indicator>> {
        Ok(self.specs(terms)?.into_iter().filter_map(|(spec, _)| indicator(self.terms, spec)).collect())
    }

    /// The names that a list of imports gives the program. For example, `p/1 as q` gives `q/1`.
    fn imported_names(&self, list: Term) -> Vec<Indicator> {
        let name = |item: Term| match self.terms.parts(item) {
            (word, &[old, new]) if self.terms.text(word) == "as" => {
                Some((new, indicator(self.terms, old)?.1))
            }
            _ => indicator(self.terms, item),
        };
        self.terms.items(list).0.into_iter().filter_map(name).collect()
    }

    /// What the options after `as` declare. Options that only say how SWI-Prolog stores or shares a predicate
    /// declare nothing.
    fn options(&self, options: Term) -> Loaded<Vec<Declaration>> {
        let (mut declarations, mut pending) = (Vec::new(), vec![options]);
        // The loop ends, because each round replaces a term by its parts.
        while let Some(option) = pending.pop() {
            let (name, args) = self.terms.parts(option);
            match (self.terms.text(name), args) {
                (_, [_, _]) if matches!(name, atom::COMMA | atom::CONS) => pending.extend(args),
                ("incremental", [] | [atom::TRUE]) => declarations.push(Declaration::Incremental),
                ("incremental", &[off]) if self.terms.text(off) == "false" => {}
                ("dynamic", []) => declarations.push(Declaration::Dynamic),
                ("discontiguous" | "multifile", []) => declarations.push(Declaration::Scattered),
                ("variant" | "subsumptive" | "opaque" | "shared" | "private" | "local" | "volatile", []) => {}
                _ if option == atom::NIL => {}
                _ => {
                    let option = Printer { max_length: 60, ..self.printer }.text(option);
                    let hint =
                        "leave it out; the options that have an effect here are `incremental` and `dynamic`";
                    return Err(self.error(
                        "table-mode",
                        &format!("the option `{option}` is not supported"),
                        hint,
                    ));
                }
            }
        }
        Ok(declarations)
    }

    fn declare(&mut self, indicator: Indicator, first: Declaration, options: &[Declaration]) {
        self.effects
            .extend([&first].into_iter().chain(options).map(|&each| Effect::Declare(indicator, each)));
    }

    /// `shared` has the options of `dynamic/2`.
    fn dynamic(&mut self, specs: &[Term], shared: Term) -> Loaded<()> {
        let shared = self.options(shared)?;
        for (spec, options) in self.specs(specs)? {
            let indicator = indicator(self.terms, spec).ok_or_else(|| self.bad_indicator())?;
            self.declare(indicator, Declaration::Dynamic, &[&shared[..], &options].concat());
        }
        Ok(())
    }

    fn table(&self, spec: Term) -> Loaded<Indicator> {
        if let Some(indicator) = indicator(self.terms, spec) {
            return Ok(indicator);
        }
        let (name, modes) = self.terms.parts(spec);
        if modes.is_empty() || matches!(self.terms.text(name), "/" | "//") {
            return Err(self.bad_indicator());
        }
        let is_known = |mode: Term| match self.terms.parts(mode) {
            (name, &[closure]) => {
                matches!(self.terms.text(name), "lattice" | "po") && self.terms.is_callable(closure)
            }
            _ => matches!(self.terms.text(mode), "min" | "max" | "sum" | "first" | "last" | "-"),
        };
        match modes.iter().find(|&&mode| goals::is_mode(self.terms, mode) && !is_known(mode)) {
            Some(&mode) => Err(self.bad_mode(mode)),
            None => Ok((name, modes.len() as u32)),
        }
    }

    fn import(&mut self, files: Term, only: Option<Vec<Indicator>>) -> Loaded<()> {
        for (file, _) in self.specs(&[files])? {
            self.effects.push(Effect::Import(origin(self.printer, file), only.clone()));
        }
        Ok(())
    }

    /// Declares the operators of the `op/3` terms in a list of exports or imports. A term with a variable
    /// is skipped, because it only selects some of a library's operators.
    fn listed_operators(&mut self, list: Term) -> Loaded<()> {
        for item in self.terms.items(list).0.into_iter().filter(|item| item.is_ground()) {
            if let (name, &[priority, kind, names]) = self.terms.parts(item)
                && self.terms.text(name) == "op"
            {
                self.operators(priority, kind, names)?;
            }
        }
        Ok(())
    }

    fn operators(&mut self, priority: Term, kind: Term, names: Term) -> Loaded<()> {
        let priority = priority.as_small().filter(|priority| (0..=1200).contains(priority));
        let is_kind = matches!(self.terms.text(kind), "fx" | "fy" | "xfx" | "xfy" | "yfx" | "xf" | "yf");
        let (mut names, last) = self.terms.items(names);
        names.extend((last != atom::NIL).then_some(last));
        for name in names.into_iter().map(|name| unqualified(self.terms, name)) {
            let is_free = matches!(self.terms.view(name), View::Atom(_))
                && !matches!(name, atom::COMMA | atom::BAR | atom::NIL | atom::CURLY | atom::CONS);
            let Some(priority) = priority.filter(|_| is_kind && is_free) else {
                let hint = "give a priority from 0 to 1200, a type such as `xfx`, and a name: `:- op(700, xfx, likes).`";
                return Err(self.error("bad-directive", "this is not a valid operator", hint));
            };
            self.effects.push(Effect::Operator { name, priority: priority as u16, kind });
        }
        Ok(())
    }

    fn error(&self, code: &'static str, message: &str, hint: &str) -> Box<Problem> {
        Box::new(Problem::error(code, self.span, message, hint))
    }

    fn bad_indicator(&self) -> Box<Problem> {
        let hint = "give the name and the number of arguments, as in `path/2`";
        self.error("bad-directive", "this directive needs predicates as `name/arity`", hint)
    }

    fn bad_mode(&self, mode: Term) -> Box<Problem> {
        let mode = Printer { max_length: 60, ..self.printer }.text(mode);
        let hint = "the modes are `min`, `max`, `sum`, `first`, `last`, `lattice(join/3)` and `po(better/2)`";
        self.error("table-mode", &format!("the table mode `{mode}` is not supported"), hint)
    }
}

/// Whether the second argument of `dynamic` has options, and not more predicates.
fn is_list_of_options(terms: &Terms, list: Term) -> bool {
    let (items, tail) = terms.items(list);
    tail == atom::NIL && items.iter().all(|&item| indicator(terms, item).is_none())
}

fn unqualified(terms: &Terms, term: Term) -> Term {
    if let (atom::COLON, &[_, inner]) = terms.parts(term) { inner } else { term }
}

/// Reads `name/arity`, or `name//arity` for a nonterminal. A module may stand in front.
pub fn indicator(terms: &Terms, spec: Term) -> Option<Indicator> {
    let (slash, &[name, arity]) = terms.parts(unqualified(terms, spec)) else { return None };
    let list_arguments = match terms.text(slash) {
        "/" => 0,
        "//" => 2,
        _ => return None,
    };
    let (name, arity) = (unqualified(terms, name), u32::try_from(arity.as_small()?).ok()?);
    matches!(terms.view(name), View::Atom(_)).then_some((name, arity + list_arguments))
}

/// The library or file that a term such as `library(dcg/basics)` or `'facts.pl'` names.
pub fn origin(printer: Printer, file: Term) -> Origin {
    let path = |term: Term| match printer.terms.view(term) {
        View::Atom(text) | View::String(text) => text.to_owned(),
        _ => Printer { max_length: 200, ..printer }.text(term),
    };
    match printer.terms.parts(file) {
        (name, &[library]) if printer.terms.text(name) == "library" => Origin::Library(path(library)),
        _ => Origin::File(path(file)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Limits;
    use crate::syntax::{self, Operators, Read, Style};

    #[track_caller]
    fn check(directive: &str, expected: &str) {
        let (mut terms, text) = (Terms::default(), format!("{directive}."));
        let (operators, mut parser) =
            (Operators::standard(&mut terms), syntax::Parser::new(&text, 0, &Limits::default()));
        let Read::Clause(root) = parser.clause(&mut terms, &operators, &mut Vec::new()) else {
            panic!("unreadable")
        };
        let name = |(name, arity): &Indicator| format!("{}/{arity}", terms.text(*name));
        let describe = |effect: &Effect| match effect {
            Effect::Declare(indicator, Declaration::Tabled(_)) => format!("Tabled {}", name(indicator)),
            Effect::Declare(indicator, declaration) => format!("{declaration:?} {}", name(indicator)),
            Effect::Operator { name, priority, .. } => format!("op {} {priority}", terms.text(*name)),
            Effect::DoubleQuotes(quotes) => format!("{quotes:?}"),
            Effect::Rendering(name, _) => format!("render {}", terms.text(*name)),
            Effect::Import(origin, only) => {
                format!("{origin} {:?}", only.as_ref().map(|only| Vec::from_iter(only.iter().map(name))))
            }
        };
        let found = match effects(
            Printer::new(&terms, &operators, Style::Term),
            parser.tree.term(root),
            Span::default(),
        ) {
            Ok(Some(effects)) => Vec::from_iter(effects.iter().map(describe)).join(", "),
            Ok(None) => "unknown".into(),
            Err(problem) => problem.code.into(),
        };
        assert_eq!(found, expected);
    }

    #[test]
    fn declarations() {
        check("table m:p/1, [s//0, q(_,+)] as subsumptive", "Tabled p/1, Tabled s/2, Tabled q/2");
        check("dynamic (m:p)/1", "Dynamic p/1");
        check("discontiguous p/1, nonsense", "Scattered p/1");
        check("table p(_,min), q(lattice(j/3))", "Tabled p/2, Tabled q/1");
        check("table p(_,best)", "table-mode");
        check(
            "table (p/1, q/1) as incremental, r/1",
            "Tabled p/1, Incremental p/1, Tabled q/1, Incremental q/1, Tabled r/1",
        );
        check("dynamic([p/1], [incremental(true)])", "Dynamic p/1, Incremental p/1");
        check("table p/1 as monotonic", "table-mode");
        check("dynamic p", "bad-directive");
        check("initialization(main)", "unknown");
    }

    #[test]
    fn operators() {
        check("module(m, [p/1, op(700, xfx, [likes, m:hates])])", "op likes 700, op hates 700");
        check("op(700, fxx, likes)", "bad-directive");
    }

    #[test]
    fn imports() {
        check("use_module(library(dcg/basics))", "`library(dcg/basics)` None");
        check(
            "use_module(graph, [edge/2, path/2 as way, op(_,_,_)])",
            r#"`graph` Some(["edge/2", "way/2"])"#,
        );
        check("use_module(graph, except([edge/2]))", "`graph` None");
        check("import append/3, member/2 from basics", r#"`basics` Some(["append/3", "member/2"])"#);
        check("['a b.pl', c]", "`a b.pl` None, `c` None");
    }
}
