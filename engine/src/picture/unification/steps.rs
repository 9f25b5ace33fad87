//! The steps of the algorithm, each with its sentence.

use super::Posed;
use super::scene::{Moment, scene};
use crate::document::{Picture, Scene, Tone, UnificationFailure, UnificationRule as Rule};
use crate::limit::Limit;
use crate::term::atom;
use crate::unification::{Context, Mismatch, SHORT, System};
use crate::wording::{counted, grouped};

/// The most vertices and cells in all scenes but the last.
const MOST_PARTS: u32 = 6000;
/// A sentence names at most this many bindings of the unifier.
const MOST_BINDINGS: usize = 6;

pub fn show(context: &mut Context, posed: Posed, picture: &mut Picture) -> Result<(), Limit> {
    let Posed { equation, headings, introduction, caveat, clause } = posed;
    let mut system = System::new(equation.with_all_names(context.terms));
    let [left, right] = system.equation.texts(context, SHORT);
    picture.title = format!("Unifying {left} and {right}");
    let (mut room, mut omitted) = (context.limits.max_claims.min(MOST_PARTS) as usize, 0);
    let add = |picture: &mut Picture, scene: Scene, sentence: String| {
        picture.show(scene, sentence);
        picture.steps.last_mut().into_iter().for_each(|step| step.clause.clone_from(&clause));
    };
    let sentence = format!(
        "{introduction}The algorithm of Martelli and Montanari starts with the equation `{left} = {right}`. Each step applies one operation to the first equation that is left."
    );
    add(picture, scene(context, &mut system, &headings, Moment::Start), sentence);
    picture.legend = vec![
        (Tone::Current, "the sides of the first equation".into()),
        (Tone::Success, "matches already".into()),
        (Tone::Accent, "a variable".into()),
    ];
    // The loop ends because each round spends a step.
    let last = loop {
        let rule = system.rule(context)?;
        let Some(rule) = rule.filter(|rule| rule.failure().is_none()) else { break rule };
        if room > 0 {
            let scene = scene(context, &mut system, &headings, Moment::Before(rule));
            let cells: usize = scene.grids.iter().map(|grid| grid.rows.len() * grid.header.len()).sum();
            room = room.saturating_sub(scene.vertices.len() + cells);
            add(picture, scene, of_rule(context, &mut system, rule));
        } else {
            omitted += 1;
        }
        system.apply(context.terms, rule);
    };
    let mut sentence = match last.and_then(Rule::failure) {
        Some(failure) => {
            let mismatch = Mismatch::of(context, &mut system, failure, "`")?;
            picture.legend.push((Tone::Failure, "cannot match".into()));
            let rule = if failure == UnificationFailure::Clash { "Clash" } else { "Occurs check" };
            let place =
                if mismatch.place.is_empty() { String::new() } else { format!("At {}, ", mismatch.place) };
            let (cause, elsewhere) = (&mismatch.cause, mismatch.in_swi_prolog());
            format!("{rule}: `{left}` and `{right}` do not unify. {place}{cause}.{elsewhere}")
        }
        None => format!(
            "No equation is left, so `{left}` and `{right}` unify. {}",
            of_unifier(context, &mut system)
        ),
    };
    if last.is_none() {
        sentence += caveat;
    }
    if omitted > 0 {
        sentence += &format!(" The picture leaves out {} before this one.", counted(omitted, "step"));
    }
    add(picture, scene(context, &mut system, &headings, last.map_or(Moment::End, Moment::Before)), sentence);
    if picture.scenes.iter().flat_map(|scene| &scene.vertices).any(|vertex| vertex.tone == Tone::Muted) {
        picture.legend.push((Tone::Muted, "a large part, written as text".into()));
    }
    Ok(())
}

/// The sentence for a rule that does not fail, before it is used.
fn of_rule(context: &mut Context, system: &mut System, rule: Rule) -> String {
    let sides = system.sides(context.terms).expect("a rule has an equation");
    let [left, right] = sides.map(|side| system.text(context, side, SHORT));
    let equation = format!("`{left} = {right}`");
    match (rule, context.terms.parts(sides[0])) {
        (Rule::Delete, _) => {
            format!("Delete: the two sides of {equation} are the same, so the equation is removed.")
        }
        (Rule::Decompose, (atom::CONS, [_, _])) => format!(
            "Decompose: both sides of {equation} are lists with a first item. The equation is replaced by two equations: one for the first items, and one for the rest of each list."
        ),
        (Rule::Decompose, (name, args)) => {
            let (name, count) = (context.printer(SHORT).text(name), args.len() as u64);
            let new = if count == 1 {
                "an equation between the arguments"
            } else {
                "one equation for each pair of arguments"
            };
            format!(
                "Decompose: both sides of {equation} have the name `{name}` and {}. The equation is replaced by {new}.",
                counted(count, "argument")
            )
        }
        (Rule::Orient, _) if sides[0].as_var().is_some() => format!(
            "Orient: both sides of {equation} are variables, and either could be bound. The sides are swapped, so that `{left}` keeps its name."
        ),
        (Rule::Orient, _) => {
            format!("Orient: the variable of {equation} is on the right, so the two sides are swapped.")
        }
        _ => {
            let is_checked = sides[1].is_compound() && !sides[1].is_ground();
            let check =
                if is_checked { format!("`{left}` does not occur in `{right}`, so ") } else { String::new() };
            format!(
                "Eliminate: {check}`{left}` is bound to `{right}`. That value replaces `{left}` everywhere."
            )
        }
    }
}

fn of_unifier(context: &mut Context, system: &mut System) -> String {
    if system.bound.is_empty() {
        return "They are the same term, so their most general unifier is empty.".into();
    }
    let told: Vec<u32> = system.bound.iter().copied().take(MOST_BINDINGS).collect();
    let binding = |&number| system.binding(context, number, SHORT).join(" = ");
    let bindings = told.iter().map(binding).collect::<Vec<_>>().join(", ");
    match system.bound.len() - told.len() {
        0 => format!("Their most general unifier is `{bindings}`."),
        more => format!(
            "Their most general unifier has the bindings `{bindings}` and {} more.",
            grouped(more as u64)
        ),
    }
}
