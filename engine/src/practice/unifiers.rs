//! The most general unifier of a step, which the student types.

use super::question::{Judgement, Question};
use super::reader::Reader;
use super::situation::Situation;
use crate::limit::Limit;
use crate::narrate::name;
use crate::syntax::{NamedTerm, Printer};
use crate::term::{Heap, Term, atom};
use crate::unification::{Context, EdgeEquation, Equation, Partner, SHORT, System, of_edge, substituted};
use crate::wording::subscript;

const HINT: &str = "Compare the two terms from left to right. Where one has a variable, bind it to the part of the other term at that place, and replace it everywhere, also in the bindings that you have already. Write X = a, Y = f(Z), or {} for no binding. You may type X1 for X₁.";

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
            format!("What is unified on the way to {}?", name(id)),
            HINT,
            Vec::new(),
        );
    };
    let (way, renamed) = (at.way_to(at.node(id)), system.equation.variables.has_renamed());
    let renaming = if renamed { ", with its variables renamed apart" } else { "" };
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
            Err("That is too large to be checked, and the unifier is much shorter.".into())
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
            .map_err(|error| format!("That cannot be read as a unifier: {}.", error.message))?;
        let names: Vec<Term> = names.iter().map(|&name| meant(context, asked, name)).collect();
        let (mut equation, count) = (asked.clone(), asked.variables.all.len() as u32);
        let mut rest = equation.variables.share(context.terms, term, &names);
        let mut values: Vec<_> = (0..count).map(Term::var).collect();
        context.terms.each_var(rest, |number| equation.variables.keep(number));
        if let (atom::CURLY, &[inner]) = context.terms.parts(rest) {
            rest = inner;
        }
        let (mut pending, mut bound) =
            (Vec::from_iter((rest != atom::CURLY && rest != atom::TRUE).then_some(rest)), Vec::new());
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
                _ => (None, binding),
            };
            let Some(number) = number else {
                return Err(format!(
                    "That cannot be read as a unifier: {} is no binding. Write a variable, then =, then its value.",
                    text(binding)
                ));
            };
            let variable = text(Term::var(number));
            if number >= count {
                return Err(format!(
                    "{variable} does not occur in the two terms, so a most general unifier does not bind it."
                ));
            } else if bound.contains(&number) {
                return Err(format!("That is not a unifier: it gives {variable} two values."));
            }
            bound.push(number);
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
            let advice = self.bound_in_value(context).map_or_else(String::new, |variable| {
                format!(" All bindings are applied at the same time, so {variable} is not replaced inside another value.")
            });
            return Ok(Err(format!(
                "That is not a unifier: it turns the two terms into {left_text} and {right_text}, which are not the same.{advice}"
            )));
        }
        // Any unifier is an instance of the most general one. It is most general itself if the converse holds too.
        let (own, best) = (given.applied(context.terms, sides[0], usize::MAX), right.equation.sides[0]);
        let (common, best) =
            (given.text(context, own, SHORT), right.applied(context.terms, best, usize::MAX));
        let mut heap = Heap::new(context.terms, context.limits);
        let [own, best] = [own, best].map(|term| {
            let value = heap.thaw(term);
            heap.variant(value)
        });
        Ok(match own? == best? {
            true => Ok(format!("It turns both terms into {common}, and binds no more than is needed.")),
            false => Err(format!(
                "That is a unifier, but not a most general one: it turns both terms into {common}, which is more specific than is needed."
            )),
        })
    }

    /// The name of a variable that is bound, and also occurs in the value of another.
    fn bound_in_value(&self, context: &Context) -> Option<String> {
        let is_bound =
            |number: u32| self.values.get(number as usize).is_some_and(|&value| value != Term::var(number));
        let mut found = None;
        for (own, &value) in (0..).zip(&self.values) {
            context.terms.each_var(value, |number| {
                found = found.or((number != own && is_bound(number)).then_some(number))
            });
        }
        found.map(|number| self.equation.variables.text(context.printer(SHORT), Term::var(number)))
    }
}

/// The name that the student means. `X1` and `X_1` stand for `X₁`, unless a variable has the name as it is typed.
fn meant(context: &mut Context, asked: &Equation, typed: Term) -> Term {
    let text = context.terms.text(typed);
    let stem = text.trim_end_matches(|c: char| c.is_ascii_digit());
    let Ok(number) = text[stem.len()..].parse() else { return typed };
    let short = stem.strip_suffix('_').unwrap_or(stem);
    let names =
        [text.into(), format!("{stem}{}", subscript(number)), format!("{short}{}", subscript(number))];
    let known = names.into_iter().find(|name: &String| asked.variables.number_of(name).is_some());
    known.map_or(typed, |name| context.terms.atom(&name))
}
