//! Where and why two terms do not unify, in words.

use super::{Context, Equation, SHORT, System};
use crate::document::UnificationFailure as Failure;
use crate::limit::Limit;
use crate::term::{Term, Terms, View, atom};
use crate::wording::{counted, grouped};

/// A place is named by at most this many arguments and items.
const MOST_LEVELS: usize = 3;

pub struct Mismatch {
    pub failure: Failure,
    /// The place, such as `item 2 of argument 1`. It is empty if the terms differ at their roots.
    pub place: String,
    /// What is wrong there, as a sentence without its full stop. It starts with program text.
    pub cause: String,
    /// Whether only the occurs check keeps the terms from unifying.
    pub unifies_as_cyclic: bool,
}

struct Wording<'w, 'c> {
    context: &'w mut Context<'c>,
    system: &'w mut System,
    /// The quotation mark that is written before and after program text.
    quote: &'static str,
}

impl Mismatch {
    /// Solves an equation, and returns `None` if it has a unifier. `quote` stands around program text.
    pub fn find(
        context: &mut Context,
        equation: Equation,
        quote: &'static str,
    ) -> Result<Option<Self>, Limit> {
        let mut system = System::new(equation);
        system.solve(context)?.map(|failure| Self::of(context, &mut system, failure, quote)).transpose()
    }

    /// The mismatch at the first equation of a system, on which a rule has failed.
    pub fn of(
        context: &mut Context,
        system: &mut System,
        failure: Failure,
        quote: &'static str,
    ) -> Result<Self, Limit> {
        let unifies_as_cyclic = failure == Failure::Occurs && system.has_cyclic_solution(context)?;
        let written = system.first.expect("a rule that fails leaves its equation");
        let resolved = written.map(|side| system.resolve(side));
        // If one list ends where another goes on, the two whole lists are named.
        let differ_in_length = resolved.iter().all(|&side| side == atom::NIL || is_cons(context.terms, side));
        let rests = system.path.iter().rev().take_while(|level| {
            differ_in_length && level.index == 1 && is_cons(context.terms, level.sides[0])
        });
        let depth = system.path.len() - rests.count();
        let lists = system.path.get(depth).map_or(resolved, |level| level.sides);
        let place = place(context.terms, system, depth);
        let mut wording = Wording { context, system, quote };
        let cause = match failure {
            Failure::Occurs => wording.of_cycle(resolved),
            Failure::Clash if differ_in_length => lists.map(|list| wording.of_length(list)).join(", but "),
            Failure::Clash => wording.of_clash(written, resolved),
        };
        Ok(Self { failure, place, cause, unifies_as_cyclic })
    }

    /// The cause, with the name of the occurs check if that has failed.
    pub fn labelled_cause(&self) -> String {
        format!("{}{}", self.cause, if self.failure == Failure::Occurs { " (occurs check)" } else { "" })
    }

    /// The end of a sentence whose subject is the two terms, without the full stop.
    pub fn predicate(&self) -> String {
        let verb = if self.failure == Failure::Clash { "clash" } else { "fail the occurs check" };
        let at = if self.place.is_empty() { "" } else { " at " };
        format!("{verb}{at}{}: {}", self.place, self.cause)
    }

    /// A sentence on what SWI-Prolog does, with a space before it. It is empty for a clash.
    pub fn in_swi_prolog(&self) -> &'static str {
        match (self.failure, self.unifies_as_cyclic) {
            (Failure::Clash, _) => "",
            (_, true) => {
                " SWI-Prolog omits this check, so in SWI-Prolog the unification succeeds, and builds a term that contains itself."
            }
            (_, false) => {
                " SWI-Prolog omits this check, but the unification fails there too, because the terms also clash."
            }
        }
    }
}

fn is_cons(terms: &Terms, term: Term) -> bool {
    matches!(terms.parts(term), (atom::CONS, [_, _]))
}

/// Names the place that the first `depth` levels of the path lead to.
fn place(terms: &Terms, system: &System, depth: usize) -> String {
    let (mut parts, mut passed) = (Vec::new(), 0);
    for (at, level) in system.path[..depth].iter().enumerate() {
        let is_list = is_cons(terms, level.sides[0]);
        let is_rest = is_list && level.index == 1;
        let goes_on = system.path[..depth].get(at + 1).is_some_and(|next| is_cons(terms, next.sides[0]));
        if is_rest && goes_on {
            passed += 1;
            continue;
        }
        let item = grouped(std::mem::take(&mut passed) + 1);
        parts.push(match (is_list, is_rest) {
            (true, true) => format!("the rest after item {item}"),
            (true, false) => format!("item {item}"),
            (false, _) => format!("argument {}", grouped(level.index as u64 + 1)),
        });
        if parts.len() > MOST_LEVELS {
            return format!("a place deep inside {}", parts[0]);
        }
    }
    parts.reverse();
    parts.join(" of ")
}

impl Wording<'_, '_> {
    fn quoted(&self, text: &str) -> String {
        format!("{0}{text}{0}", self.quote)
    }

    fn as_written(&self, term: Term) -> String {
        self.quoted(&self.system.equation.variables.text(self.context.printer(SHORT), term))
    }

    fn with_bindings(&mut self, term: Term) -> String {
        let text = self.system.text(self.context, term, SHORT);
        self.quoted(&text)
    }

    fn of_cycle(&mut self, [left, right]: [Term; 2]) -> String {
        let sides = if left.as_var().is_some() { [left, right] } else { [right, left] };
        let [variable, term] = sides.map(|side| self.with_bindings(side));
        format!("{variable} would have to equal {term}, which contains it")
    }

    fn of_length(&mut self, list: Term) -> String {
        let (mut count, mut rest, mut is_as_written) = (0, list, true);
        // The loop ends because the occurs check keeps every list finite.
        while let (atom::CONS, &[_, written]) = self.context.terms.parts(rest) {
            rest = self.system.resolve(written);
            is_as_written &= rest == written;
            count += 1;
        }
        let text = if is_as_written { self.as_written(list) } else { self.with_bindings(list) };
        match count {
            0 => format!("{text} is empty"),
            _ => format!(
                "{text} has {}{}",
                if rest == atom::NIL { "" } else { "at least " },
                counted(count, "item")
            ),
        }
    }

    fn of_clash(&mut self, written: [Term; 2], resolved: [Term; 2]) -> String {
        let [left, right] = resolved.map(|side| self.with_bindings(side));
        let variables =
            [0, 1].map(|side| (written[side] != resolved[side]).then(|| self.as_written(written[side])));
        let terms = &*self.context.terms;
        let [(name, args), (other_name, others)] = resolved.map(|side| terms.parts(side));
        let differs = if args.is_empty() && others.is_empty() { "is not" } else { "cannot match" };
        let cause = match variables {
            [Some(one), Some(other)] => format!("{one} is already {left}, but {other} is already {right}"),
            [Some(one), None] => format!("{one} is already {left}, which {differs} {right}"),
            [None, Some(other)] => format!("{other} is already {right}, which {differs} {left}"),
            [None, None] if name == other_name => {
                format!(
                    "{left} has {}, but {right} has {}",
                    counted(args.len() as u64, "argument"),
                    others.len()
                )
            }
            [None, None] => format!("{left} {differs} {right}"),
        };
        let is_number =
            |term: Term| matches!(terms.view(term), View::Small(_) | View::Big(_) | View::Float(_));
        let is_sum = |term: Term| matches!(terms.parts(term), (name, [_, _]) if ["+", "-", "*", "/"].contains(&terms.text(name)));
        let is_arithmetic = resolved.into_iter().any(is_number) && resolved.into_iter().any(is_sum);
        if is_arithmetic { format!("{cause}, because unification does no arithmetic") } else { cause }
    }
}
