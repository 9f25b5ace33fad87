//! One answer of a query, which is printed only in the forms that its reader asks for.

use rustc_hash::FxHashMap;

use crate::document::{Answer, Bindings, Truth};
use crate::program::Query;
use crate::syntax::{Printer, Style, canonical_name};
use crate::term::{Term, atom};

/// An answer that a [`TopLevel`](crate::TopLevel) has just found.
pub struct Instance<'a> {
    pub(crate) query: &'a Query,
    /// The values of the query's variables.
    pub(crate) values: &'a [Term],
    /// The list of the goals that the answer depends on.
    pub(crate) residual: Term,
    pub(crate) printer: Printer<'a>,
    pub(crate) truth: Truth,
}

impl Instance<'_> {
    /// True or undefined.
    pub fn truth(&self) -> Truth {
        self.truth
    }

    /// Appends the query with the bindings applied.
    pub fn write_goal(&self, out: &mut String) {
        let printer = Printer { values: self.values, style: Style::Goal, ..self.printer };
        printer.write(self.query.shown, out, &mut canonical_name);
    }

    /// The answer as `solve` lists it.
    pub fn document(&self) -> Answer {
        let mut goal = String::new();
        self.write_goal(&mut goal);
        let bindings = self.named().map(|(name, value)| (name.into(), self.printer.text(value))).collect();
        let printer = Printer { priority: 999, ..self.printer };
        let residual =
            (self.residual != atom::NIL).then(|| self.waiting().map(|goal| printer.text(goal)).collect());
        Answer { goal, bindings: Bindings(bindings), truth: self.truth, times: None, residual }
    }

    /// The bindings as a top level shows them. An unbound variable has a name of the query if there is one, and
    /// a binding that says nothing is left out. So `X = f(Y, _)` is shown as it was asked.
    pub fn bindings(&self) -> Bindings {
        self.as_shown().0
    }

    /// The constraints and the waiting goals that the answer depends on, with the variables named as in
    /// [`bindings`](Self::bindings).
    pub fn residual(&self) -> Vec<String> {
        if self.residual == atom::NIL { Vec::new() } else { self.as_shown().1 }
    }

    /// The bindings and then the residual, in one line.
    pub fn text(&self) -> String {
        let (bindings, residual) = self.as_shown();
        let mut text = bindings.to_string();
        for goal in &residual {
            text.extend([if text.is_empty() { "" } else { ", " }, goal]);
        }
        text
    }

    fn as_shown(&self) -> (Bindings, Vec<String>) {
        let (mut names, mut unused) =
            (self.variable_names(), (0..).map(canonical).filter(|name| self.is_unused(name)));
        let mut text = |term: Term, priority| {
            let mut text = String::new();
            Printer { priority, ..self.printer }.write(term, &mut text, &mut |number, out| {
                out.push_str(names.entry(number).or_insert_with(|| unused.next().unwrap_or_default()));
            });
            text
        };
        let bindings = self.named().map(|(name, value)| (name.to_owned(), text(value, 699)));
        let bindings = bindings.filter(|(name, text)| name != text).collect();
        (Bindings(bindings), self.waiting().map(|goal| text(goal, 999)).collect())
    }

    fn waiting(&self) -> impl Iterator<Item = Term> {
        let rest = |&list: &Term| self.printer.terms.args(list).get(1).copied();
        std::iter::successors(Some(self.residual), rest)
            .filter_map(|list| self.printer.terms.args(list).first().copied())
    }

    /// The names of the unbound variables that are in the query, or that occur only once.
    fn variable_names(&self) -> FxHashMap<u32, String> {
        let mut occurrences: FxHashMap<u32, u32> = FxHashMap::default();
        for value in
            self.named().map(|(_, value)| value).chain([self.residual]).filter(|value| !value.is_ground())
        {
            self.printer.terms.each_var(value, |number| *occurrences.entry(number).or_default() += 1);
        }
        let single =
            occurrences.into_iter().filter(|&(_, count)| count == 1).map(|(number, _)| (number, "_"));
        // Of several names for one variable, the last one stays, as in SWI-Prolog.
        let of_query = self.named().filter_map(|(name, value)| Some((value.as_var()?, name)));
        single.chain(of_query).map(|(number, name)| (number, name.into())).collect()
    }

    fn is_unused(&self, name: &str) -> bool {
        self.named().all(|(used, _)| used != name)
    }

    /// The query's variables with their values, without the anonymous ones.
    fn named(&self) -> impl Iterator<Item = (&str, Term)> {
        let pairs = self.query.names.iter().zip(self.values).filter(|(name, _)| **name != atom::ANONYMOUS);
        pairs.map(|(&name, &value)| (self.printer.terms.text(name), value))
    }
}

fn canonical(number: u32) -> String {
    let mut name = String::new();
    canonical_name(number, &mut name);
    name
}
