//! Two terms with the variables that they share.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, substituted};
use crate::program::ClauseId;
use crate::syntax::{NamedTerm, Printer};
use crate::term::{Term, Terms, atom};
use crate::wording::{stem, subscript};

/// Where a variable comes from. Of two variables that meet, the one with the later origin is bound.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Goal,
    /// A variable of a term that was renamed apart from the goal.
    Renamed,
    /// A variable of a renamed term that the tree binds.
    BoundInRenamed,
    Anonymous,
    /// A variable of the goal that the tree binds.
    BoundInGoal,
}

#[derive(Clone)]
pub struct Variable {
    /// The atom that names it in the text which it comes from.
    pub source: Term,
    /// Its name in the equation. It is empty until the variable is named, and is then written `_`.
    pub name: String,
    pub origin: Origin,
}

impl Variable {
    pub fn is_renamed(&self) -> bool {
        matches!(self.origin, Origin::Renamed | Origin::BoundInRenamed)
    }

    pub fn is_anonymous(&self) -> bool {
        self.origin == Origin::Anonymous
    }
}

/// The variables of an equation, by number. Invariant: no two have the same name.
#[derive(Clone, Default)]
pub struct Variables {
    pub all: Vec<Variable>,
    numbers: FxHashMap<String, u32>,
}

#[derive(Clone)]
pub struct Equation {
    pub sides: [Term; 2],
    pub variables: Variables,
}

impl Variables {
    pub fn number_of(&self, name: &str) -> Option<u32> {
        self.numbers.get(name).copied()
    }

    /// Whether a named variable has been renamed apart.
    pub fn has_renamed(&self) -> bool {
        self.all.iter().any(Variable::is_renamed)
    }

    /// Adds a term whose named variables are those that already have these names.
    pub fn share(&mut self, terms: &mut Terms, term: Term, names: &[Term]) -> Term {
        self.add(terms, term, names, Origin::Goal)
    }

    /// Adds a term whose variables are all new. They have no names yet.
    pub fn add_apart(&mut self, terms: &mut Terms, term: Term, names: &[Term]) -> Term {
        self.add(terms, term, names, Origin::Renamed)
    }

    fn add(&mut self, terms: &mut Terms, term: Term, names: &[Term], origin: Origin) -> Term {
        let mut added = FxHashMap::default();
        terms.each_var(term, |number| {
            let source = names.get(number as usize).copied().unwrap_or(atom::ANONYMOUS);
            added.entry(number).or_insert_with(|| self.variable(terms, source, origin));
        });
        substituted(terms, term, &mut |number| added[&number])
    }

    fn variable(&mut self, terms: &Terms, source: Term, origin: Origin) -> Term {
        let origin = if source == atom::ANONYMOUS { Origin::Anonymous } else { origin };
        let (name, number) = (terms.text(source), self.all.len() as u32);
        if let Some(known) = self.number_of(name).filter(|_| origin == Origin::Goal) {
            return Term::var(known);
        }
        self.all.push(Variable { source, name: String::new(), origin });
        if origin == Origin::Goal {
            self.name(number, name);
        }
        Term::var(number)
    }

    /// Makes a variable count as one of the goal's, so that it is not bound to an anonymous one.
    pub fn keep(&mut self, number: u32) {
        self.all[number as usize].origin = Origin::Goal;
    }

    /// Names a variable, unless it has a name or another variable has this name.
    pub fn name(&mut self, number: u32, name: &str) {
        let variable = &mut self.all[number as usize];
        if variable.name.is_empty() && !self.numbers.contains_key(name) {
            variable.name = name.into();
            self.numbers.insert(name.into(), number);
        }
    }

    /// Names the variables that have no name yet, as a tree does: a name that is in use gets a subscript. The names
    /// in `taken` are in use too. An anonymous variable is named only if `names_anonymous` is set.
    pub fn name_rest(&mut self, terms: &Terms, taken: &FxHashSet<&str>, names_anonymous: bool) {
        let mut subscripts = FxHashMap::<&str, u32>::default();
        for number in 0..self.all.len() as u32 {
            let Variable { source, ref name, origin } = self.all[number as usize];
            if !name.is_empty() || origin == Origin::Anonymous && !names_anonymous {
                continue;
            }
            let (mut name, stem) = (terms.text(source).to_owned(), stem(terms.text(source)));
            // The loop ends because each round tries a new subscript, and only so many names are in use.
            while name == "_" || taken.contains(name.as_str()) || self.numbers.contains_key(&name) {
                let last = subscripts.entry(stem).or_default();
                *last += 1;
                name = format!("{stem}{}", subscript(*last));
            }
            self.name(number, &name);
        }
    }

    pub fn text(&self, printer: Printer, term: Term) -> String {
        let mut text = String::new();
        printer.write(term, &mut text, &mut |number, out| {
            out.push_str(match self.all.get(number as usize) {
                Some(variable) if variable.name.is_empty() => "_",
                Some(variable) => &variable.name,
                None => "…",
            });
        });
        text
    }
}

impl Equation {
    /// The equation between two terms whose variables have these names.
    pub fn new(terms: &mut Terms, sides: [Term; 2], names: &[Term]) -> Self {
        let mut variables = Variables::default();
        let pair = terms.compound(atom::EQUALS, &sides);
        let pair = variables.share(terms, pair, names);
        Self { sides: [0, 1].map(|side| terms.args(pair)[side]), variables }
    }

    /// The equation between a goal and a term that is renamed apart from it. The new variables have no names yet.
    pub fn apart(terms: &mut Terms, goal: &NamedTerm, other: Term, names: &[Term]) -> Self {
        let mut variables = Variables::default();
        let sides =
            [variables.share(terms, goal.term, &goal.names), variables.add_apart(terms, other, names)];
        Self { sides, variables }
    }

    /// The equation between a goal and the head of a clause, which is renamed apart.
    pub fn with_head(context: &mut Context, goal: &NamedTerm, id: ClauseId) -> Self {
        let (program, clause) = (context.program, context.program.clause(id));
        context.spend_on(&[goal.term, clause.head]);
        let terms = &mut *context.terms;
        let mut equation = Self::apart(terms, goal, clause.head, program.names(clause));
        equation.variables.name_rest(terms, &FxHashSet::default(), false);
        equation
    }

    /// Gives each `_` a name. A step may copy such a variable, and the reader must then see that it is the same.
    pub fn with_all_names(mut self, terms: &Terms) -> Self {
        self.variables.name_rest(terms, &FxHashSet::default(), true);
        self
    }

    /// The two sides as they are written.
    pub fn texts(&self, context: &Context, max_length: usize) -> [String; 2] {
        self.sides.map(|side| self.variables.text(context.printer(max_length), side))
    }
}
