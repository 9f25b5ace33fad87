//! Says how a reply differs from the right one. It names one difference, and does not show the right reply.

use super::alignment::Alignment;
use super::comparison::{Difference, Spot, core, negated, predicate};
use super::notation::STAR;
use super::step::{MOST_GOALS, Reply, Step};
use crate::document::Edge;
use crate::narrate::{literal, name};
use crate::practice::situation::{Situation, capitalised};
use crate::syntax::{Printer, Style};
use crate::term::{Term, View, atom};
use crate::unification::{Context, LEFT_OUT, SHORT, substituted};
use crate::wording::{counted, listed};

struct Critic<'c, 'p> {
    context: &'c mut Context<'p>,
    step: &'c Step<'c>,
    typed: &'c [Term],
    /// The name of the parent, such as `N₁`.
    parent: String,
    /// The parent's selected goal.
    selected: String,
    /// The clause or the answer that the step uses.
    way: String,
    style: Style,
}

/// Returns `None` if the reply is right.
pub fn find(at: &Situation, context: &mut Context, step: &Step, reply: &Reply) -> Option<String> {
    let (parent, selected, way) = (name(step.parent.id), literal(step.parent), at.way_to(step.child));
    let style = if at.is_prolog() { Style::PrologFigure } else { Style::Figure };
    let mut critic = Critic { context, step, typed: &reply.goals, parent, selected, way, style };
    let star = critic.of_star(reply.is_starred);
    // A u* that is too many may be meant for a goal that is missing, so it is named first.
    if reply.is_starred && star.is_some() { star } else { critic.of_goals().or(star) }
}

impl Critic<'_, '_> {
    fn goal(&self, goal: Term) -> String {
        self.step
            .variables
            .text(Printer { style: self.style, priority: 999, ..self.context.printer(SHORT) }, goal)
    }

    fn term(&self, term: Term) -> String {
        self.step.variables.text(self.context.printer(SHORT), term)
    }

    /// A right goal without its arguments, such as `¬edge(…,…)`.
    fn outline(&mut self, goal: Term) -> String {
        let terms = &mut *self.context.terms;
        let ((name, arity), negations) = (predicate(terms, goal), core(terms, goal).1);
        let bare = if arity == 0 { name } else { terms.compound(name, &vec![LEFT_OUT; arity]) };
        let outline = (0..negations).fold(bare, |inner, _| terms.compound(atom::NOT, &[inner]));
        self.goal(outline)
    }

    fn starts_tree(&self) -> bool {
        self.step.child.edge == Some(Edge::Negative)
    }

    /// Where the right goal at an index comes from, if that is known.
    fn source(&self, index: usize) -> Option<String> {
        Some(match self.step.added.as_ref()?.contains(&index) {
            false => self.parent.clone(),
            true if self.step.child.clause.is_some() => format!("the body of {}", self.way),
            true => self.selected.clone(),
        })
    }

    /// A sentence on what the step does with the selected goal.
    fn replacement(&self) -> String {
        let Self { selected, way, step, .. } = self;
        match (step.added.as_ref().map(|added| added.is_empty()), step.child.edge) {
            _ if self.starts_tree() => {
                format!("The subsidiary tree starts with only the goal inside {selected}.")
            }
            (None, _) => format!("The search has left {selected}."),
            (Some(false), Some(Edge::Clause)) => format!("The whole body of {way} replaces {selected}."),
            (Some(false), _) => format!("{selected} is replaced by the part of it that runs next."),
            (_, Some(Edge::Clause | Edge::Answer)) => {
                format!("{} resolves {selected}, and no goal replaces it.", capitalised(way))
            }
            _ if step.child.starred && !step.parent.starred => format!("{selected} is replaced by u*."),
            _ => format!("The search has finished with {selected}, and no goal replaces it."),
        }
    }

    fn of_goals(&mut self) -> Option<String> {
        let (step, typed, terms) = (self.step, self.typed, &*self.context.terms);
        if typed.len() > 2 * MOST_GOALS {
            return Some(format!(
                "Your reply has {}, which is too many.",
                counted(typed.len() as u64, "goal")
            ));
        }
        let in_order: Vec<_> = typed.iter().zip(&step.right).map(|(&typed, &right)| [typed, right]).collect();
        if typed.len() == step.right.len() && step.difference(terms, &in_order).is_none() {
            return None;
        } else if let Some(order) = step.reordering(terms, typed) {
            let first = (0..order.len()).find(|&index| order[index] != index)?;
            let second = order.iter().position(|&own| own == first)?;
            let [early, late] = [typed[order[first]], typed[first]].map(|goal| self.goal(goal));
            let why = self.why_before(first, second);
            return Some(format!(
                "The goals are right, but their order is wrong: {early} must come before {late}. {why}"
            ));
        }
        let alignment = step.align(terms, typed);
        self.of_unpaired(&alignment).or_else(|| {
            // Every goal has a partner, so the pairs are those of `in_order`.
            let (spot, difference) = step.difference(self.context.terms, &in_order)?;
            Some(self.of_swap(&in_order, spot).unwrap_or_else(|| self.of_difference(spot, difference)))
        })
    }

    /// Why one right goal comes before another.
    fn why_before(&self, first: usize, second: usize) -> String {
        match (self.source(first), self.source(second)) {
            (Some(one), Some(other)) if one == other => {
                format!("They keep the order that they have in {one}.")
            }
            (Some(_), Some(_)) => format!("The new goals go exactly where {} was.", self.selected),
            _ => "A step does not change the order of the goals.".into(),
        }
    }

    fn of_unpaired(&mut self, Alignment { pairs, extra, missing }: &Alignment) -> Option<String> {
        let (step, terms) = (self.step, &*self.context.terms);
        let Some(&own) = extra.first() else { return self.of_missing(missing) };
        let (goal, text) = (self.typed[own], self.goal(self.typed[own]));
        let is_kin = |other: Term| predicate(terms, other) == predicate(terms, goal);
        if let Some(&other) = missing.iter().find(|&&other| is_kin(step.right[other])) {
            let side =
                if pairs.iter().any(|pair| pair[0] < own && pair[1] > other) { "earlier" } else { "later" };
            return Some(format!("The order of the goals is wrong: {text} must come {side}."));
        }
        let count = |goals: &[Term]| goals.iter().filter(|&&other| is_kin(other)).count() as u64;
        let (written, wanted) = (count(self.typed), count(&step.right));
        let is_repeated = self.typed.iter().filter(|&&other| other == goal).count() > 1;
        let is_star = matches!(terms.view(core(terms, goal).0), View::Atom(STAR));
        let is_other = step.others.iter().any(|&other| is_kin(other));
        let is_selected_kin = is_kin(step.selected);
        Some(if is_star {
            "u* is never negated. It replaces a whole negation, together with its sign.".into()
        } else if !terms.is_callable(goal) && wanted == 0 {
            format!("{text} is not a goal. A goal needs the name of a predicate.")
        } else if is_repeated && wanted > 0 {
            format!("Your reply has {text} too many times.")
        } else if self.is_selected(goal) {
            format!("{text} must be removed. {}", self.replacement())
        } else if self.starts_tree() && is_other {
            format!("{text} waits outside the subsidiary tree. {}", self.replacement())
        } else if wanted > 0 {
            let predicate = self.outline(core(self.context.terms, goal).0);
            format!(
                "{text} is one goal too many. Your reply has {written} goals of the form {predicate}, but it needs only {wanted}."
            )
        } else if let Some((other, source)) =
            self.replaced_by(own, pairs, missing).filter(|_| !is_selected_kin)
        {
            match predicate(self.context.terms, step.right[other]) {
                (atom::OR | atom::ARROW | atom::SOFT_ARROW, 2) => format!(
                    "The goal at the place of {text} has the form {}. Copy all of it from {source}, with its brackets.",
                    self.outline(step.right[other])
                ),
                _ => format!("{text} has the wrong predicate. The goal at that place comes from {source}."),
            }
        } else {
            format!("{text} does not belong in the new node. {}", self.replacement())
        })
    }

    /// The index and the source of a right goal that is missing at the place where the typed goal `own` is.
    fn replaced_by(&self, own: usize, pairs: &[[usize; 2]], missing: &[usize]) -> Option<(usize, String)> {
        let is_there = |&&other: &&usize| pairs.iter().all(|pair| (pair[0] < own) == (pair[1] < other));
        let other = *missing.iter().find(is_there)?;
        Some((other, self.source(other)?))
    }

    /// Whether a typed goal is the parent's selected goal, with or without the bindings of the step.
    fn is_selected(&mut self, goal: Term) -> bool {
        let step = self.step;
        let bound =
            substituted(self.context.terms, step.selected, &mut |number| step.value(Term::var(number)));
        goal == step.selected || step.is_like(self.context.terms, goal, bound)
    }

    /// Names the first goal that is left out, and the others that have the same source.
    fn of_missing(&mut self, missing: &[usize]) -> Option<String> {
        let (step, source) = (self.step, self.source(*missing.first()?));
        let mut outlines = Vec::new();
        for &index in missing {
            if self.source(index) == source {
                outlines.push(self.outline(step.right[index]));
            }
        }
        let opening = format!("Your reply leaves out {}", listed(&outlines));
        Some(match source {
            None => format!("{opening}."),
            Some(source) if source == self.parent => format!(
                "{opening} from {source}. This step works only on {}, so the other goals must still be proved.",
                self.selected
            ),
            Some(source) => format!("{opening} from {source}. {}", self.replacement()),
        })
    }

    /// The sentence for a reply that becomes right if two arguments of one goal change places.
    fn of_swap(&mut self, pairs: &[[Term; 2]], spot: Spot) -> Option<String> {
        let (terms, [typed, right]) = (&mut *self.context.terms, pairs[spot.pair]);
        let ((name, args), first) = (terms.parts(spot.goal), spot.argument?);
        let (args, mut pairs) = (args.to_vec(), pairs.to_vec());
        let are_alike = core(terms, typed) == (spot.goal, core(terms, right).1);
        let second = (0..args.len().min(MOST_GOALS)).filter(|_| are_alike).find(|&second| {
            let mut swapped = args.clone();
            swapped.swap(first, second);
            pairs[spot.pair] = [terms.compound(name, &swapped), core(terms, right).0];
            self.step.difference(terms, &pairs).is_none()
        })?;
        let (first, second) = (first.min(second) + 1, first.max(second) + 1);
        Some(format!("Arguments {first} and {second} of {} are in the wrong order.", self.goal(spot.goal)))
    }

    fn of_difference(&self, spot: Spot, difference: Difference) -> String {
        let (typed, goal) = (self.term(spot.typed), self.goal(spot.goal));
        let place = match spot.argument {
            Some(index) => format!("argument {} of {goal}", index + 1),
            None => format!("the goal {goal}"),
        };
        match difference {
            Difference::Split(earlier) if self.term(earlier) == "_" && typed == "_" => {
                format!(
                    "Each _ is a different variable. The _ in {place} must be the same variable as an earlier _, so give both one name."
                )
            }
            Difference::Split(earlier) => format!(
                "You wrote {typed} in {place}, but this is the same variable that you called {} before. One variable needs one name.",
                self.term(earlier)
            ),
            Difference::Merged => format!(
                "You use the name {typed} for two different variables. The one in {place} needs a name of its own."
            ),
            Difference::Parts if spot.typed.as_var().is_some() => self.of_variable(spot, &typed, &place),
            Difference::Parts if spot.argument.is_none() => self.of_form(spot),
            Difference::Parts => self.of_value(spot, &typed, &place),
        }
    }

    /// The advice to look again at the source of a goal. It starts with a space, or is empty.
    fn advice(&self, spot: Spot) -> String {
        let advice = |source| format!(" Copy the goal from {source}, and apply the bindings of this step.");
        self.source(spot.pair).map_or_else(String::new, advice)
    }

    /// The typed goal has the wrong sign, predicate or number of arguments.
    fn of_form(&self, spot: Spot) -> String {
        let (terms, whole) = (&*self.context.terms, self.typed[spot.pair]);
        let goal =
            self.goal(if core(terms, whole).0 == core(terms, spot.goal).0 { whole } else { spot.goal });
        let [(name, arity), (right_name, right_arity)] =
            [spot.typed, spot.right].map(|goal| predicate(terms, goal));
        let source = self.source(spot.pair).map_or_else(String::new, |source| format!(" in {source}"));
        match [spot.typed, spot.right].map(|goal| negated(terms, goal).is_some()) {
            _ if name != right_name => format!("{goal} has the wrong predicate.{}", self.advice(spot)),
            [false, true] => format!("A negation is missing before {goal}. That goal is negated{source}."),
            [true, false] if self.starts_tree() => {
                format!("{goal} has one negation too many. {}", self.replacement())
            }
            [true, false] => format!("{goal} has one negation too many.{}", self.advice(spot)),
            _ => format!("{goal} has {}, but it needs {right_arity}.", counted(arity as u64, "argument")),
        }
    }

    /// The student has typed a variable that cannot be at this place.
    fn of_variable(&self, spot: Spot, typed: &str, place: &str) -> String {
        let Self { step, parent, way, .. } = self;
        let is_unapplied = |&[variable, value]: &[Term; 2]| {
            // A `_` in the value is read as another variable than the `_` in the goal.
            let is_like = value.is_compound() && step.is_like(self.context.terms, value, spot.right);
            variable == spot.typed && (value == spot.right || is_like)
        };
        let is_from_body = step.added.as_ref().is_some_and(|added| added.contains(&spot.pair));
        let unapplied = |variable: String| {
            format!(
                "This step binds {variable}, but {typed} is still in {place}. Replace it by its value everywhere."
            )
        };
        let is_variable = spot.right.as_var().is_some();
        match (step.is_old(spot.typed), step.is_old(spot.right)) {
            _ if step.bindings.iter().any(is_unapplied) => unapplied(typed.into()),
            _ if is_from_body && step.clause_bindings.iter().any(is_unapplied) => {
                unapplied(format!("the variable {typed} of {way}"))
            }
            (true, is_old) => format!(
                "{typed} is a variable of {parent}, and it does not belong in {place}. That place needs {}.",
                match (is_old, is_variable) {
                    (true, _) => format!("another variable of {parent}"),
                    (_, true) => format!("a new variable, with a name that {parent} does not use"),
                    _ => "a term that is not a variable".into(),
                }
            ),
            (_, true) => format!(
                "You wrote {typed} in {place}, but that variable is {} from {parent}. A variable of {parent} keeps its name.",
                self.term(spot.right)
            ),
            _ => format!(
                "You wrote the variable {typed} in {place}, but that place has a value.{}",
                self.advice(spot)
            ),
        }
    }

    /// The student has typed a term that is not a variable, and that cannot be at this place.
    fn of_value(&self, spot: Spot, typed: &str, place: &str) -> String {
        let terms = &*self.context.terms;
        let is_number = matches!(terms.view(spot.typed), View::Small(_) | View::Big(_) | View::Float(_));
        match terms.parts(spot.right) {
            _ if spot.right.as_var().is_some() => {
                format!(
                    "You wrote {typed} in {place}, but that place has a variable. This step gives it no value."
                )
            }
            (atom::PLUS | atom::MINUS | atom::TIMES, [_, _]) if is_number => format!(
                "You wrote the number {typed} in {place}, but that place has a term with an operator. This step does not calculate its value."
            ),
            _ => format!(
                "You wrote {typed} in {place}, but that place has a different value.{}",
                self.advice(spot)
            ),
        }
    }

    fn of_star(&self, is_starred: bool) -> Option<String> {
        let (Self { step, parent, selected, .. }, has_star) = (self, self.step.parent.starred);
        Some(match (is_starred, step.child.starred) {
            (true, false) if has_star => format!("Your reply must not have u*. {}", self.replacement()),
            (true, false) => {
                format!("Your reply must not have u*. {parent} has none, and this step adds none.")
            }
            (false, true) if has_star => {
                format!("Your reply leaves out u*. {parent} has u*, and it stays in the branch.")
            }
            (false, true) if step.child.edge == Some(Edge::Answer) => {
                format!(
                    "Your reply leaves out u*. The answer that resolves {selected} has u*, so the branch gets it too."
                )
            }
            (false, true) => format!("Your reply leaves out u*, which replaces {selected}."),
            _ => return None,
        })
    }
}
