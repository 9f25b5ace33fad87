//! The nondeterministic algorithm of Martelli and Montanari ("An efficient unification algorithm", 1982), made
//! deterministic by always taking the first equation.
//!
//! A binding is stored and not applied, so a term that doubles at each binding takes no more memory than its text.
//! The bindings are applied only to the parts that are shown.

use rustc_hash::FxHashSet;

use super::rewrite::applied;
use super::{Context, Equation};
use crate::document::{UnificationFailure, UnificationRule as Rule};
use crate::limit::Limit;
use crate::term::{Term, Terms, atom};

/// Two terms are searched for a difference through at most this many pairs of parts. Longer terms are decomposed.
const MOST_COMPARED: usize = 32;
/// The bytes that one decomposition may add to `path` and `decomposed`, with their spare room.
const DECOMPOSITION_BYTES: usize = 64;

/// Two compounds that have been decomposed, and the argument that is being solved.
#[derive(Clone, Copy)]
pub struct Level {
    pub sides: [Term; 2],
    pub index: usize,
}

/// The equations that are left, and the bindings so far.
///
/// Each equation is between the parts at one place of the two terms, and the places are taken from left to right.
/// Invariant: the equations that are left are `first`, and the arguments after `index` at each level of `path`.
#[derive(Clone)]
pub struct System {
    pub equation: Equation,
    /// The way from the roots of the two terms down to the first equation.
    pub path: Vec<Level>,
    /// The part of the left term and of the right term that the first equation is about.
    pub first: Option<[Term; 2]>,
    /// The variables that are bound, in the order of their binding.
    pub bound: Vec<u32>,
    /// Whether the first equation has been oriented, so that it has the part of the right term on its left.
    is_swapped: bool,
    /// How many equations are left.
    pub count: usize,
    /// The value of each variable. An unbound variable is its own value.
    values: Vec<Term>,
    /// A pair that comes a second time has been solved since the first time. Deleting it keeps the number of steps
    /// polynomial.
    decomposed: FxHashSet<[Term; 2]>,
    has_occurs_check: bool,
}

/// Follows bindings to a term that is not a bound variable, and shortens the chain for the next time.
fn resolve(values: &mut [Term], start: Term) -> Term {
    let value = |values: &[Term], term: Term| term.as_var().map_or(term, |number| values[number as usize]);
    let (mut end, mut term) = (start, start);
    // Both loops end, because a variable is bound only to another unbound variable or to a non-variable.
    while value(values, end) != end {
        end = value(values, end);
    }
    while let Some(number) = term.as_var().filter(|_| term != end) {
        term = std::mem::replace(&mut values[number as usize], end);
    }
    end
}

/// Whether two terms that are not variables have the same name and arity.
fn have_same_functor(terms: &Terms, sides: [Term; 2]) -> bool {
    let [left, right] = sides.map(|side| terms.parts(side));
    (left.0, left.1.len()) == (right.0, right.1.len())
}

impl Level {
    fn arguments(self, terms: &Terms, index: usize) -> Option<[Term; 2]> {
        Some([*terms.args(self.sides[0]).get(index)?, terms.args(self.sides[1])[index]])
    }
}

impl System {
    pub fn new(equation: Equation) -> Self {
        let values = (0..equation.variables.all.len() as u32).map(Term::var).collect();
        let (first, (path, bound, decomposed)) = (Some(equation.sides), Default::default());
        let (is_swapped, has_occurs_check) = (false, true);
        Self { equation, path, first, bound, is_swapped, count: 1, values, decomposed, has_occurs_check }
    }

    pub fn resolve(&mut self, term: Term) -> Term {
        resolve(&mut self.values, term)
    }

    /// The equations that are left, without the bindings applied.
    pub fn left<'s>(&'s self, terms: &'s Terms) -> impl Iterator<Item = [Term; 2]> + 's {
        let first =
            self.first.map(|[left, right]| if self.is_swapped { [right, left] } else { [left, right] });
        let later =
            move |&level: &Level| (level.index + 1..).map_while(move |index| level.arguments(terms, index));
        first.into_iter().chain(self.path.iter().rev().flat_map(later))
    }

    /// The two sides of the first equation, each resolved.
    pub fn sides(&mut self, terms: &Terms) -> Option<[Term; 2]> {
        let sides = self.left(terms).next()?;
        Some(sides.map(|side| self.resolve(side)))
    }

    /// The rule for the first equation, or `None` if no equation is left.
    pub fn rule(&mut self, context: &mut Context) -> Result<Option<Rule>, Limit> {
        let Some(sides @ [left, right]) = self.sides(context.terms) else { return Ok(None) };
        context.check_memory(self.decomposed.len() * DECOMPOSITION_BYTES)?;
        if self.decomposed.contains(&sides) || self.are_plainly_identical(context, sides)? {
            return Ok(Some(Rule::Delete));
        }
        let origin = |number: u32| self.equation.variables.all[number as usize].origin;
        Ok(Some(match (left.as_var(), right.as_var()) {
            (Some(one), Some(other)) if origin(other) > origin(one) => Rule::Orient,
            (None, Some(_)) => Rule::Orient,
            (Some(_), _) if self.has_occurs_check && self.occurs(context, left, right)? => Rule::Occurs,
            (Some(_), _) => Rule::Eliminate,
            (None, None) if have_same_functor(context.terms, sides) => Rule::Decompose,
            (None, None) => Rule::Clash,
        }))
    }

    /// Uses the rule that [`Self::rule`] has given. A rule that fails changes nothing.
    pub fn apply(&mut self, terms: &Terms, rule: Rule) {
        let Some(sides @ [left, right]) = self.sides(terms) else { return };
        match rule {
            Rule::Delete => self.remove_first(terms),
            Rule::Decompose => {
                let level = Level { sides, index: 0 };
                self.decomposed.insert(sides);
                self.path.push(level);
                self.count += terms.args(left).len() - 1;
                self.first = level.arguments(terms, 0);
            }
            Rule::Orient => self.is_swapped = true,
            Rule::Eliminate => {
                let number = left.as_var().expect("the equation has been oriented");
                self.values[number as usize] = right;
                self.bound.push(number);
                self.remove_first(terms);
            }
            Rule::Clash | Rule::Occurs => {}
        }
    }

    fn remove_first(&mut self, terms: &Terms) {
        (self.first, self.is_swapped, self.count) = (None, false, self.count - 1);
        // Each round leaves a level whose arguments are all solved.
        while let Some(level) = self.path.last_mut() {
            level.index += 1;
            self.first = level.arguments(terms, level.index);
            if self.first.is_some() {
                return;
            }
            self.path.pop();
        }
    }

    /// Uses rules until no equation is left, or until a rule fails.
    pub fn solve(&mut self, context: &mut Context) -> Result<Option<UnificationFailure>, Limit> {
        // The loop ends because each round spends a step.
        while let Some(rule) = self.rule(context)? {
            if rule.failure().is_some() {
                return Ok(rule.failure());
            }
            self.apply(context.terms, rule);
        }
        Ok(None)
    }

    /// Whether the equations have a solution if terms may be cyclic, as they may in SWI-Prolog. The search ends on
    /// cyclic terms too, because no pair is decomposed twice.
    pub fn has_cyclic_solution(&self, context: &mut Context) -> Result<bool, Limit> {
        Ok(Self { has_occurs_check: false, ..self.clone() }.solve(context)?.is_none())
    }

    /// Whether two terms are identical under the bindings, and so small that this is quick to see.
    fn are_plainly_identical(&mut self, context: &mut Context, sides: [Term; 2]) -> Result<bool, Limit> {
        let (mut pending, mut count) = (vec![sides], 0);
        // The loop ends because at most `MOST_COMPARED` pairs are added.
        while let Some(sides) = pending.pop() {
            context.spend(1)?;
            let sides @ [left, right] = sides.map(|side| self.resolve(side));
            if left == right {
                continue;
            }
            let [ones, others] = sides.map(|side| context.terms.args(side));
            count += ones.len();
            let are_ground = left.is_ground() && right.is_ground();
            if are_ground || count > MOST_COMPARED || !have_same_functor(context.terms, sides) {
                return Ok(false);
            }
            pending.extend(ones.iter().zip(others).rev().map(|(&one, &other)| [one, other]));
        }
        Ok(true)
    }

    fn occurs(&mut self, context: &mut Context, variable: Term, term: Term) -> Result<bool, Limit> {
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        // The loop ends because each compound is entered once.
        while let Some(term) = pending.pop().map(|term| self.resolve(term)) {
            if term == variable {
                return Ok(true);
            }
            if term.is_compound() && !term.is_ground() && seen.insert(term) {
                // Remembering a compound costs about as much as visiting four symbols.
                context.spend(4 + context.terms.args(term).len())?;
                pending.extend(context.terms.args(term));
            }
        }
        Ok(false)
    }

    /// A term with the bindings applied to its first `room` symbols. The rest may be left out.
    pub fn applied(&mut self, terms: &mut Terms, term: Term, room: usize) -> Term {
        applied(terms, term, &mut |number| resolve(&mut self.values, Term::var(number)), room)
    }

    /// The values of some variables, with all bindings applied.
    pub fn values_of(&mut self, terms: &mut Terms, numbers: &[u32]) -> Vec<Term> {
        let variables: Vec<Term> = numbers.iter().map(|&number| Term::var(number)).collect();
        let row = terms.compound(atom::COMMA, &variables);
        let row = self.applied(terms, row, usize::MAX);
        terms.args(row).into()
    }

    /// The text of a term with the bindings applied. The work is bounded by `max_length`.
    pub fn text(&mut self, context: &mut Context, term: Term, max_length: usize) -> String {
        // Each symbol is printed as at least one character.
        let term = self.applied(context.terms, term, max_length.saturating_add(1));
        self.equation.variables.text(context.printer(max_length), term)
    }

    /// The name of a variable, and the text of its value.
    pub fn binding(&mut self, context: &mut Context, number: u32, max_length: usize) -> [String; 2] {
        let name = self.equation.variables.text(context.printer(max_length), Term::var(number));
        [name, self.text(context, Term::var(number), max_length)]
    }

    pub fn equation_text(&mut self, context: &mut Context, sides: [Term; 2], max_length: usize) -> String {
        sides.map(|side| self.text(context, side, max_length)).join(" = ")
    }
}
