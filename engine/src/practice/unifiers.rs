//! The most general unifier of a step, which the student types.

use rustc_hash::FxHashMap;

use super::question::{Judgement, Question};
use super::reader::{Reader, with_subscript};
use super::situation::Situation;
use crate::limit::Limit;
use crate::narrate::name;
use crate::syntax::{NamedTerm, Printer};
use crate::term::{Term, atom};
use crate::unification::{Context, EdgeEquation, Equation, Partner, SHORT, System, of_edge, substituted};

const HINT: &str = "Compare the two terms from left to right. Where one term has a variable, bind it to the part of the other term at that place. Then replace that variable everywhere, also in your earlier bindings. Type X = a, Y = f(Z), or {} if no binding is needed. Type X1 for X₁.";

/// No unifier is asked for if a term or a value has more characters than this.
const LONGEST: usize = 200;

/// The equation on the edge into a node, solved.
struct Solved<'t> {
    system: System,
    partner: Partner<'t>,
    /// The bindings of the unifier, as the student could type them.
    unifier: String,
    sides: [String; 2],
}

fn solved<'t>(at: &Situation<'t>, context: &mut Context, id: u32) -> Option<Solved<'t>> {
    let EdgeEquation { equation, partner } = of_edge(context, at.trace, at.tree, at.node(id)).ok()?;
    let (sides, mut system) = (equation.texts(context, LONGEST), System::new(equation));
    if matches!(partner, Partner::Test) || system.solve(context) != Ok(None) {
        return None;
    }
    let bound = system.bound.clone().into_iter();
    let bindings: Vec<String> =
        bound.map(|number| system.binding(context, number, LONGEST).join(" = ")).collect();
    let is_whole = sides.iter().chain(&bindings).all(|text| !text.contains('…'));
    let unifier = if bindings.is_empty() { "{}".into() } else { bindings.join(", ") };
    is_whole.then_some(Solved { system, partner, unifier, sides })
}

pub fn question(at: &Situation, reader: &mut Reader, id: u32) -> Question {
    let Some(Solved { system, partner, unifier, sides: [left, right] }) =
        solved(at, &mut reader.context(), id)
    else {
        return at.question(
            Some(id),
            format!("Which terms does the step to {} unify?", name(id)),
            HINT,
            Vec::new(),
        );
    };
    let (way, renamed) = (at.way_to(at.node(id)), system.equation.variables.has_renamed());
    let renaming = if renamed { ", whose variables are new" } else { "" };
    let step = match partner {
        Partner::Head(_) => format!("The step to {} uses the head of {way}{renaming}.", name(id)),
        Partner::Answer => format!("The step to {} uses {way}{renaming}.", name(id)),
        Partner::Sides | Partner::Test => format!("The step to {} solves an equation.", name(id)),
    };
    let prompt = format!("{step} What is a most general unifier of {left} and {right}?");
    Question {
        is_routine: system.bound.is_empty() || at.tree.number > 0 && !at.node(id).fresh,
        solution: Some(unifier),
        ..at.question(Some(id), prompt, HINT, Vec::new())
    }
}

pub fn judge(at: &Situation, reader: &mut Reader, id: u32, typed: &str) -> Option<Judgement> {
    let context = &mut reader.context();
    let Solved { mut system, .. } = solved(at, context, id)?;
    let verdict = Reply::read(context, &system.equation, typed).and_then(|reply| {
        let checked = reply.check(context, &mut system);
        checked.unwrap_or_else(|_| {
            Err("Your reply is too large to be checked. The unifier is much shorter.".into())
        })
    });
    Some(Judgement { is_right: verdict.is_ok(), reason: verdict.unwrap_or_else(|objection| objection) })
}

/// A substitution that the student has typed.
struct Reply {
    /// The question's equation, with the student's new variables after its own. A variable that the student
    /// has written does not count as anonymous.
    equation: Equation,
    /// The value of each of the question's variables. A variable that is not bound is its own value.
    values: Vec<Term>,
}

impl Reply {
    /// Reads `X = a, Y = b` or `X/a, Y/b`, with or without braces. The error is for the student.
    fn read(context: &mut Context, asked: &Equation, typed: &str) -> Result<Self, String> {
        let typed = if matches!(typed.trim(), "" | "ε" | "∅") { "{}" } else { typed };
        let NamedTerm { term, names } = context
            .read("", typed)
            .map_err(|error| format!("Your reply cannot be read: {}.", error.message))?;
        let is_known = |name: &str| asked.variables.number_of(name).is_some();
        let meant = |&name: &Term| match is_known(context.terms.text(name)) {
            true => name,
            false => with_subscript(context.terms, name, &is_known),
        };
        let names: Vec<Term> = names.iter().map(meant).collect();
        let (mut equation, count) = (asked.clone(), asked.variables.all.len() as u32);
        let mut rest = equation.variables.share(context.terms, term, &names);
        let mut values: Vec<_> = (0..count).map(Term::var).collect();
        context.terms.each_var(rest, |number| equation.variables.keep(number));
        if let (atom::CURLY, &[inner]) = context.terms.parts(rest) {
            rest = inner;
        }
        let mut pending = Vec::from_iter((rest != atom::CURLY && rest != atom::TRUE).then_some(rest));
        let text =
            |term: Term| equation.variables.text(Printer { priority: 999, ..context.printer(SHORT) }, term);
        // The loop ends because each round takes a part of the text.
        while let Some(binding) = pending.pop() {
            let (number, value) = match context.terms.parts(binding) {
                (atom::COMMA, &[first, others]) => {
                    pending.extend([others, first]);
                    continue;
                }
                (name, &[left, value]) if matches!(context.terms.text(name), "=" | "/") => {
                    (left.as_var(), value)
                }
                _ => (None, atom::NIL),
            };
            let Some(number) = number else {
                return Err(match value.as_var() {
                    Some(_) => format!(
                        "The binding of {} is backwards. Write the variable first, and then its value.",
                        text(value)
                    ),
                    None => format!(
                        "{} is not a binding. Write a variable, then =, and then its value.",
                        text(binding)
                    ),
                });
            };
            let variable = text(Term::var(number));
            if number >= count {
                return Err(format!(
                    "{variable} does not occur in the two terms, so a most general unifier does not bind it."
                ));
            } else if ![Term::var(number), value].contains(&values[number as usize]) {
                return Err(format!("That is not a unifier: it gives {variable} two values."));
            }
            values[number as usize] = value;
        }
        Ok(Self { equation, values })
    }

    fn applied(&self, context: &mut Context, term: Term) -> Term {
        substituted(context.terms, term, &mut |number| self.values[number as usize])
    }

    /// The sentences for a right reply, or as the inner error those for a wrong one. `right` has the engine's unifier.
    fn check(&self, context: &mut Context, right: &mut System) -> Result<Result<String, String>, Limit> {
        let sides = self.equation.sides.map(|side| self.applied(context, side));
        let mut given = System::new(Equation { sides, ..self.equation.clone() });
        let [left_text, right_text] = given.equation.texts(context, SHORT);
        // The student need not say what becomes of a `_`, so those bindings are filled in.
        let is_optional = |&number: &u32| self.equation.variables.all[number as usize].is_anonymous();
        if given.solve(context)?.is_some() || !given.bound.iter().all(is_optional) {
            let cause = self.why_no_unifier(context)?;
            return Ok(Err(format!(
                "That is not a unifier. {cause} Your bindings turn the two terms into {left_text} and {right_text}."
            )));
        }
        // Any unifier is an instance of the most general one. It is most general itself if it only renames that.
        let (own, best) = (given.applied(context.terms, sides[0], usize::MAX), right.equation.sides[0]);
        let (common, best) =
            (given.text(context, own, SHORT), right.applied(context.terms, best, usize::MAX));
        Ok(match self.excess(context, own, best)? {
            None => {
                Ok(format!("It turns both terms into {common}, and it has no binding that is not needed."))
            }
            Some(excess) => Err(format!("That is a unifier, but not a most general one. {excess}")),
        })
    }

    fn text(&self, context: &Context, term: Term) -> String {
        self.equation.variables.text(context.printer(SHORT), term)
    }

    /// The student's bindings, as pairs of a variable and its value.
    fn bindings(&self) -> impl Iterator<Item = [Term; 2]> {
        let pairs = (0..).zip(&self.values).map(|(number, &value)| [Term::var(number), value]);
        pairs.filter(|[variable, value]| variable != value)
    }

    /// Solves the question's equation after some bindings, which are read as equations.
    fn after(&self, context: &mut Context, bindings: &[[Term; 2]]) -> Result<Option<System>, Limit> {
        let sides = [0, 1].map(|side| {
            let row: Vec<Term> =
                bindings.iter().chain([&self.equation.sides]).map(|pair| pair[side]).collect();
            context.terms.compound(atom::COMMA, &row)
        });
        let mut system = System::new(Equation { sides, ..self.equation.clone() });
        Ok(system.solve(context)?.is_none().then_some(system))
    }

    /// A sentence on the binding that is wrong, missing or not applied.
    fn why_no_unifier(&self, context: &mut Context) -> Result<String, Limit> {
        let bindings: Vec<[Term; 2]> = self.bindings().collect();
        for &binding in &bindings {
            if self.after(context, &[binding])?.is_none() {
                let [variable, value] = binding.map(|term| self.text(context, term));
                return Ok(format!(
                    "The value of {variable} is wrong: with {variable} = {value}, the terms do not unify."
                ));
            }
        }
        let Some(system) = self.after(context, &bindings)? else {
            return Ok("Each of your bindings is possible alone, but they are not possible together.".into());
        };
        let is_missing = |&&number: &&u32| {
            let has_no_value =
                self.values.get(number as usize).is_none_or(|&value| value == Term::var(number));
            has_no_value && !self.equation.variables.all[number as usize].is_anonymous()
        };
        // Each of the student's bindings binds one variable, so any further one is missing from the reply.
        let further = system.bound.iter().find(is_missing).filter(|_| system.bound.len() > bindings.len());
        Ok(match (further, self.bound_in_value(context)) {
            (None, Some([inner, outer])) => format!(
                "You bind {inner}, but {inner} is still in the value of {outer}. Replace it there by its value."
            ),
            (Some(&number), _) if number as usize >= self.values.len() => {
                format!(
                    "The new variable {} must be replaced by a part of the two terms.",
                    self.text(context, Term::var(number))
                )
            }
            (Some(&number), _) => {
                format!("A binding for {} is missing.", self.text(context, Term::var(number)))
            }
            (None, None) => "A binding is missing.".into(),
        })
    }

    /// A sentence on what `own` fixes and `best` leaves open. `own` must be an instance of `best`.
    fn excess(&self, context: &mut Context, own: Term, best: Term) -> Result<Option<String>, Limit> {
        let (mut pending, mut renamed) = (vec![[own, best]], FxHashMap::<Term, Term>::default());
        // The loop ends because each round spends a step.
        while let Some([own, best]) = pending.pop() {
            context.spend(1)?;
            if best.as_var().is_none() {
                let pairs = context.terms.args(own).iter().zip(context.terms.args(best));
                pending.extend(pairs.rev().map(|(&own, &best)| [own, best]));
            } else if own.as_var().is_none() {
                let [value, variable] = [own, best].map(|term| self.text(context, term));
                return Ok(Some(format!(
                    "It gives {variable} the value {value}, but {variable} needs no value."
                )));
            } else if let Some(other) = renamed.insert(own, best).filter(|&other| other != best) {
                let [one, other] = [other, best].map(|term| self.text(context, term));
                return Ok(Some(format!(
                    "It makes {one} and {other} the same variable, but they can stay different."
                )));
            }
        }
        Ok(None)
    }

    /// The names of a variable that is bound, and of another variable whose value has it.
    fn bound_in_value(&self, context: &Context) -> Option<[String; 2]> {
        let mut found = None;
        for [outer, value] in self.bindings() {
            context.terms.each_var(value, |number| {
                let is_bound = self.bindings().any(|[variable, _]| variable == Term::var(number));
                found = found.or(is_bound.then_some([Term::var(number), outer]));
            });
        }
        found.map(|pair| pair.map(|variable| self.text(context, variable)))
    }
}
