//! Writes the steps and the outcome of a unification as a document.

use super::{Context, Equation, Mismatch, System, Variables, stopped};
use crate::document::{
    Bindings, Diagnostic, Place, Stopped, Unification, UnificationRule as Rule, UnificationStep, VERSION,
};
use crate::limit::Limit;

/// So many bytes of a step's text count as one claim of `max_claims`.
const BYTES_PER_CLAIM: usize = 8;

/// The document for two texts that share their variables.
pub fn of_texts(context: &mut Context, left: &str, right: &str) -> Unification {
    let mut variables = Variables::default();
    let sides = [(Unification::LEFT, left), (Unification::RIGHT, right)].map(|(file, text)| {
        context.read(file, text).map(|read| variables.share(context.terms, read.term, &read.names))
    });
    match sides {
        [Ok(left), Ok(right)] => {
            let place =
                Place { file: Unification::LEFT.into(), line: 1, column: 1, end_line: 1, end_column: 1 };
            document(context, Equation { sides: [left, right], variables }, place)
        }
        sides => {
            Unification::refused(sides.into_iter().filter_map(Result::err).map(|error| *error).collect())
        }
    }
}

/// The document for an equation. A limit is reported at `place`.
pub fn document(context: &mut Context, equation: Equation, place: Place) -> Unification {
    let mut system = System::new(equation.with_all_names(context.terms));
    let equation = system.equation.texts(context, context.limits.max_goal_length as usize).join(" = ");
    let mut document = Unification { version: VERSION, equation, ..Unification::default() };
    if let Err(limit) = write(context, &mut system, &mut document) {
        document.stopped = Some(Stopped::Limit);
        document.diagnostics.push(stopped(limit, &context.limits, place));
    }
    document
}

fn write(context: &mut Context, system: &mut System, document: &mut Unification) -> Result<(), Limit> {
    let (max_length, mut room) =
        (context.limits.max_goal_length as usize, context.limits.max_claims as usize);
    // The loop ends because each round spends a step.
    while let Some(rule) = system.rule(context)? {
        let is_last =
            rule.failure().is_some() || system.count == 1 && matches!(rule, Rule::Delete | Rule::Eliminate);
        let sides = system.sides(context.terms).filter(|_| room > 0 || is_last);
        let equation = sides.map(|sides| system.equation_text(context, sides, max_length));
        system.apply(context.terms, rule);
        match equation {
            Some(equation) => {
                let equations = equations_left(context, system);
                let bytes = equation.len() + equations.iter().map(String::len).sum::<usize>();
                room = room.saturating_sub(1 + (bytes + system.path.len()) / BYTES_PER_CLAIM);
                document.steps.push(UnificationStep { rule, equation, equations });
            }
            None => document.omitted_steps += 1,
        }
        if let Some(failure) = rule.failure() {
            document.failure = Some(failure);
            let mismatch = Mismatch::of(context, system, failure, "`")?;
            document.reason =
                Some(format!("The terms {}.{}", mismatch.predicate(), mismatch.in_swi_prolog()));
            return Ok(());
        }
    }
    write_unifier(context, system, document)
}

/// The texts of the equations that are left, as far as they fit in `max_goal_length`.
fn equations_left(context: &mut Context, system: &mut System) -> Vec<String> {
    let (max_length, mut texts, mut length) = (context.limits.max_goal_length as usize, Vec::new(), 0);
    // The shortest equation has five characters, so this takes more equations than can fit.
    let left: Vec<_> = system.left(context.terms).take(max_length / 5 + 2).collect();
    for sides in left {
        if length > max_length {
            texts.push("…".into());
            break;
        }
        let text = system.equation_text(context, sides, max_length);
        length += text.len();
        texts.push(text);
    }
    texts
}

/// If all values together are past the limit on the size of terms, each is cut short and the limit is returned.
fn write_unifier(
    context: &mut Context,
    system: &mut System,
    document: &mut Unification,
) -> Result<(), Limit> {
    let mut numbers = system.bound.clone();
    numbers.retain(|&number| !system.equation.variables.all[number as usize].is_anonymous());
    numbers.sort_unstable();
    let (values, limits) = (system.values_of(context.terms, &numbers), context.limits);
    let size: u64 = values.iter().map(|&value| u64::from(context.terms.size(value))).sum();
    let fits = size <= limits.max_term_size.into();
    let share = (limits.max_term_size as usize / numbers.len().max(1)).min(limits.max_goal_length as usize);
    let (variables, printer) =
        (&system.equation.variables, context.printer(if fits { usize::MAX } else { share }));
    let binding =
        |(&number, &value)| (variables.all[number as usize].name.clone(), variables.text(printer, value));
    document.unifier = Some(Bindings(numbers.iter().zip(&values).map(binding).collect()));
    if fits { Ok(()) } else { Err(Limit::TermSize) }
}

impl Unification {
    /// The document for a request that names no equation.
    pub(crate) fn refused(diagnostics: Vec<Diagnostic>) -> Self {
        let stopped =
            if diagnostics.iter().all(Diagnostic::is_limit) { Stopped::Limit } else { Stopped::Error };
        Self { version: VERSION, stopped: Some(stopped), diagnostics, ..Self::default() }
    }
}
