//! The clauses for a goal: which heads unify with it, and where the others clash.

use super::offer;
use crate::document::{Entry, Grid, Motif, Picture, PictureKind, Row, Scene, Tone, UnificationFailure};
use crate::limit::Limit;
use crate::program::Predicate;
use crate::syntax::{NamedTerm, Printer};
use crate::term::Term;
use crate::unification::{Context, Equation, Form, Mismatch, SHORT, System};
use crate::wording::{counted, grouped, listed};

/// The table has at most this many heads that unify, and as many that do not.
const MOST_ROWS: usize = 100;
/// A row opens its equation only if each side has at most this many characters.
const LONGEST_OPENED: usize = 2000;

/// The heads that have been compared with a goal.
#[derive(Default)]
struct Tally {
    rows: Vec<Row>,
    /// The numbers of the clauses whose heads unify, as far as they have rows.
    numbers: Vec<String>,
    unified: usize,
    failed: usize,
    /// The first head that only the occurs check keeps from unifying.
    cyclic: Option<usize>,
}

pub fn show(context: &mut Context, goal: NamedTerm, picture: &mut Picture) -> Result<(), Limit> {
    let text_of = |context: &Context, term: Term, max_length: usize| {
        Printer { priority: 999, ..context.printer(max_length) }.named(term, &goal.names)
    };
    let text = text_of(context, goal.term, SHORT);
    picture.title = format!("The clauses for {text}");
    let sentence = match context.form(goal.term) {
        Form::Call(predicate) if !predicate.clauses.is_empty() => {
            return of_clauses(context, &goal, &text, predicate, picture);
        }
        Form::Equation(sides) => {
            let equation = Equation::new(context.terms, sides, &goal.names);
            return of_equation(context, equation, picture);
        }
        Form::Call(predicate) if predicate.is_dynamic => {
            format!("The program's text has no clause for `{text}`.{}", of_changes(context, predicate))
        }
        Form::Unknown if is_nonterminal(context, goal.term) => format!(
            "`{text}` is a part of a grammar, whose clauses have two more arguments for the words. Without those arguments, it cannot be compared with their heads."
        ),
        Form::Call(_) | Form::Unknown => {
            format!("The program has no clause for `{text}`.{}", of_other_arities(context, goal.term))
        }
        Form::Negation(negated) => {
            let whole = text_of(context, negated, LONGEST_OPENED);
            if matches!(context.form(negated), Form::Call(_) | Form::Equation(_)) && !whole.ends_with('…') {
                picture.offers.push(offer("The negated goal", Motif::new(PictureKind::Unify, whole)));
            }
            format!("`{text}` is a negation, so it is not unified with the head of any clause.")
        }
        Form::BuiltIn => format!("`{text}` is built in, so it is not unified with the head of any clause."),
        Form::NotCallable => {
            format!("`{text}` is neither an equation nor a goal that a clause could match.")
        }
    };
    picture.show(Scene::default(), sentence);
    Ok(())
}

fn is_nonterminal(context: &Context, goal: Term) -> bool {
    let (name, args) = context.terms.parts(goal);
    context.program.grammar.is_nonterminal((name, args.len() as u32 + 2))
}

fn of_equation(context: &mut Context, equation: Equation, picture: &mut Picture) -> Result<(), Limit> {
    let (text, opens) = (equation.texts(context, SHORT).join(" = "), motif(context, &equation));
    picture.title = format!("The equation {text}");
    picture.offers.extend(opens.clone().map(|motif| offer("Step by step", motif)));
    let Some(mismatch) = Mismatch::find(context, equation, "`")? else {
        picture
            .show(Scene::default(), format!("The two sides of `{text}` unify. An equation needs no clause."));
        return Ok(());
    };
    let row = Row { cells: vec![Entry { opens, ..Entry::code(&text) }, failure(&mismatch)], step: 0 };
    let grid = Grid { header: vec!["Equation".into(), "Result".into()], rows: vec![row], ..Grid::default() };
    let sentence = format!("The two sides of `{text}` {}.{}", mismatch.predicate(), mismatch.in_swi_prolog());
    picture.show(Scene { grids: vec![grid], ..Scene::default() }, sentence);
    Ok(())
}

fn of_clauses(
    context: &mut Context,
    goal: &NamedTerm,
    text: &str,
    predicate: &Predicate,
    picture: &mut Picture,
) -> Result<(), Limit> {
    let mut tally = Tally::default();
    let compared = (1..).zip(&predicate.clauses).try_for_each(|(number, &clause)| {
        let equation = Equation::with_head(context, goal, clause);
        tally.add(context, number, equation)
    });
    let (count, total) = (tally.unified + tally.failed, predicate.clauses.len());
    let heads = format!("the {}{}", if count < total { "first " } else { "" }, counted(count as u64, "head"));
    let mut sentence = match (tally.unified, total) {
        (0, 1) if count == 1 => format!("The head of the only clause does not unify with `{text}`."),
        (1, 1) => format!("The head of the only clause unifies with `{text}`."),
        (0, 2) if count == 2 => format!("Neither of the two heads unifies with `{text}`."),
        (0, _) => format!("None of {heads} unifies with `{text}`."),
        (1, _) => format!("Of {heads}, only the head of clause {} unifies with `{text}`.", tally.numbers[0]),
        _ if tally.failed == 0 => format!("Each of {heads} unifies with `{text}`."),
        (2..=4, _) => {
            format!("Of {heads}, the heads of clauses {} unify with `{text}`.", listed(&tally.numbers))
        }
        (unified, _) => format!("Of {heads}, {} unify with `{text}`.", grouped(unified as u64)),
    };
    sentence.extend(tally.cyclic.map(|number| {
        format!(
            " SWI-Prolog omits the occurs check, so in SWI-Prolog the head of clause {number} would unify."
        )
    }));
    sentence += &of_changes(context, predicate);
    if tally.rows.len() < count {
        sentence +=
            &format!(" The table leaves out {}.", counted((count - tally.rows.len()) as u64, "clause"));
    }
    picture.legend.extend((tally.unified > 0).then(|| (Tone::Success, "the head unifies".into())));
    picture.legend.extend((tally.failed > 0).then(|| (Tone::Failure, "the head does not unify".into())));
    let header = vec!["Head".into(), "Result".into()];
    let grid = Grid { caption: format!("The heads for {text}"), header, rows: tally.rows, ..Grid::default() };
    picture.show(Scene { grids: vec![grid], ..Scene::default() }, sentence);
    compared
}

impl Tally {
    fn add(&mut self, context: &mut Context, number: usize, equation: Equation) -> Result<(), Limit> {
        let mut system = System::new(equation);
        let outcome = system.solve(context)?;
        let most = MOST_ROWS.min(context.limits.max_claims as usize / 4).max(1);
        let has_row = if outcome.is_none() { self.unified < most } else { self.failed < most };
        let result = match outcome {
            Some(kind) if has_row || kind == UnificationFailure::Occurs => {
                let mismatch = Mismatch::of(context, &mut system, kind, "`")?;
                self.cyclic = self.cyclic.or(mismatch.unifies_as_cyclic.then_some(number));
                failure(&mismatch)
            }
            _ => Entry::words("unifies").toned(Tone::Success),
        };
        *(if outcome.is_none() { &mut self.unified } else { &mut self.failed }) += 1;
        if has_row {
            self.numbers.extend(outcome.is_none().then(|| grouped(number as u64)));
            let [_, head] = system.equation.texts(context, SHORT);
            let opens = motif(context, &system.equation);
            self.rows.push(Row {
                cells: vec![Entry { opens, ..Entry::code(format!("{number}. {head}")) }, result],
                step: 0,
            });
        }
        Ok(())
    }
}

fn failure(mismatch: &Mismatch) -> Entry {
    let colon = if mismatch.place.is_empty() { "" } else { ": " };
    Entry::words(format!("{}{colon}{}", mismatch.place, mismatch.labelled_cause())).toned(Tone::Failure)
}

/// The picture of an equation's steps, unless its text is too long for a subject.
fn motif(context: &Context, equation: &Equation) -> Option<Motif> {
    let sides = equation.texts(context, LONGEST_OPENED);
    sides.iter().all(|side| !side.ends_with('…')).then(|| Motif::new(PictureKind::Unify, sides.join(" = ")))
}

/// A sentence on the clauses that the text does not show, with a space before it.
fn of_changes(context: &Context, predicate: &Predicate) -> String {
    if !predicate.is_dynamic {
        return String::new();
    }
    let name = context.printer(SHORT).text(predicate.name);
    format!(
        " But `{name}/{}` is dynamic. Only its clauses in the program's text are compared here. Changes by assert and retract are ignored.",
        predicate.arity
    )
}

/// A sentence on the clauses that have the goal's name but not its arity, with a space before it.
fn of_other_arities(context: &Context, goal: Term) -> String {
    let (name, args) = context.terms.parts(goal);
    let mut defined =
        context.program.predicates.iter().filter(|own| own.is_user() && !own.clauses.is_empty());
    defined.find(|own| own.name == name).map_or_else(String::new, |other| {
        let (name, arity) = (context.printer(SHORT).text(name), counted(other.arity.into(), "argument"));
        format!(" The clauses of `{name}` have {arity}, but the goal has {}.", args.len())
    })
}
