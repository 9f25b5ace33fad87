//! `:- table`, `:- op` and the other directives.

use super::PredicateId;
use super::load::{Body, Loader};
use crate::document::Tabled;
use crate::syntax::{DoubleQuotes, Printer, Problem, Span, Style};
use crate::term::{Term, View, atom};

type Checked = Result<(), Box<Problem>>;

impl Loader<'_> {
    pub(super) fn directive(&mut self, body: Body) {
        let mut skipped = false;
        for goal in body.tree.flatten(self.terms, body.root, &[atom::COMMA]) {
            match self.obey(body.tree.term(goal), body.tree.span(goal)) {
                Ok(known) => skipped |= !known,
                Err(problem) => self.error(*problem),
            }
        }
        if skipped {
            self.skipped.push(body);
        }
    }

    /// Says whether the directive is known.
    fn obey(&mut self, goal: Term, span: Span) -> Result<bool, Box<Problem>> {
        let (name, args) = self.terms.parts(goal);
        let args = args.to_vec();
        match (self.terms.text(name), args.as_slice()) {
            ("table" | "use_variant_tabling" | "use_subsumptive_tabling", [_, ..]) => {
                for spec in self.specs(args, span)? {
                    let id = self.table(spec, span)?;
                    id.inspect(|id| self.program.predicates[id.0 as usize].tabled = Some(Tabled::Declared));
                }
            }
            ("dynamic" | "thread_local", [_, ..]) => {
                for spec in self.specs(args, span)? {
                    let (name, arity) = self.indicator(spec).ok_or_else(|| bad_indicator(span))?;
                    let id = self.declared(name, arity);
                    self.dynamic.extend(id);
                }
            }
            ("op", &[priority, kind, names]) => self.operator(priority, kind, names, span)?,
            ("module", &[_, exports]) => {
                for export in self.terms.items(exports).0 {
                    if let (name, &[priority, kind, names]) = self.terms.parts(export)
                        && self.terms.text(name) == "op"
                    {
                        self.operator(priority, kind, names, span)?;
                    }
                }
            }
            ("set_prolog_flag", &[flag, value]) if self.terms.text(flag) == "double_quotes" => {
                self.double_quotes = match self.terms.text(value) {
                    "codes" => DoubleQuotes::Codes,
                    "chars" => DoubleQuotes::Chars,
                    "atom" => DoubleQuotes::Atom,
                    "string" => DoubleQuotes::String,
                    _ => return Ok(false),
                };
            }
            // Predicates on a cycle are always tabled, and there is one name space.
            ("auto_table", []) | ("discontiguous" | "import" | "export" | "use_module", [_, ..]) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Takes apart commas, lists, `module:` and `as`.
    fn specs(&self, mut pending: Vec<Term>, span: Span) -> Result<Vec<Term>, Box<Problem>> {
        let mut specs = Vec::new();
        pending.reverse();
        while let Some(spec) = pending.pop() {
            match self.terms.parts(spec) {
                (atom::NIL, []) => {}
                (atom::COMMA | atom::CONS, &[first, rest]) => pending.extend([rest, first]),
                (name, &[inner, options]) if self.terms.text(name) == "as" => {
                    self.check_options(options, span)?;
                    pending.push(inner);
                }
                _ => specs.push(spec),
            }
        }
        Ok(specs)
    }

    fn check_options(&self, options: Term, span: Span) -> Checked {
        let mut pending = vec![options];
        while let Some(option) = pending.pop() {
            let (name, args) = self.terms.parts(option);
            if matches!(self.terms.text(name), "max_answers" | "answer_abstract") {
                return Err(self.bad_mode(option, span));
            }
            pending.extend(args);
        }
        Ok(())
    }

    fn indicator(&self, spec: Term) -> Option<(Term, u32)> {
        let (slash, &[name, arity]) = self.terms.parts(spec) else { return None };
        let name = if let (atom::COLON, &[_, name]) = self.terms.parts(name) { name } else { name };
        let extra = ["/", "//"].iter().position(|&text| text == self.terms.text(slash))? as u32 * 2;
        let arity = u32::try_from(arity.as_small()?).ok()?;
        matches!(self.terms.view(name), View::Atom(_)).then_some((name, arity + extra))
    }

    fn declared(&mut self, name: Term, arity: u32) -> Option<PredicateId> {
        (!self.is_reserved(name, arity as usize)).then(|| self.predicate(name, arity))
    }

    fn table(&mut self, spec: Term, span: Span) -> Result<Option<PredicateId>, Box<Problem>> {
        if let Some((name, arity)) = self.indicator(spec) {
            return Ok(self.declared(name, arity));
        }
        let (name, modes) = self.terms.parts(spec);
        if modes.is_empty() || matches!(self.terms.text(name), "/" | "//") {
            return Err(bad_indicator(span));
        }
        let plain = |mode: &Term| mode.as_var().is_some() || matches!(self.terms.text(*mode), "index" | "+");
        match modes.iter().find(|mode| !plain(mode)) {
            Some(&mode) => Err(self.bad_mode(mode, span)),
            None => Ok(self.declared(name, modes.len() as u32)),
        }
    }

    fn bad_mode(&self, mode: Term, span: Span) -> Box<Problem> {
        let printer =
            Printer { max_length: 60, ..Printer::new(self.terms, &self.program.operators, Style::Term) };
        let message =
            format!("the table mode `{}` would change the answers, and is not supported", printer.text(mode));
        let hint = "table all answers with `:- table name/arity.`, and pick the best with a negation";
        Box::new(Problem::error("table-mode", span, message, hint))
    }

    fn operator(&mut self, priority: Term, kind: Term, names: Term, span: Span) -> Checked {
        let priority = priority.as_small().filter(|priority| (0..=1200).contains(priority));
        let (mut names, last) = self.terms.items(names);
        names.extend((last != atom::NIL).then_some(last));
        for name in names {
            let name = if let (atom::COLON, &[_, name]) = self.terms.parts(name) { name } else { name };
            let free = matches!(self.terms.view(name), View::Atom(_))
                && !matches!(name, atom::COMMA | atom::BAR | atom::NIL | atom::CURLY | atom::CONS);
            let kind = self.terms.text(kind);
            if !priority
                .is_some_and(|priority| free && self.program.operators.declare(name, priority as u16, kind))
            {
                let hint = "give a priority from 0 to 1200, a type such as `xfx`, and a name: `:- op(700, xfx, likes).`";
                return Err(Box::new(Problem::error(
                    "bad-directive",
                    span,
                    "this is not a valid operator",
                    hint,
                )));
            }
        }
        Ok(())
    }
}

fn bad_indicator(span: Span) -> Box<Problem> {
    let hint = "give the name and the number of arguments, as in `path/2`";
    Box::new(Problem::error("bad-directive", span, "this directive needs predicates as `name/arity`", hint))
}
