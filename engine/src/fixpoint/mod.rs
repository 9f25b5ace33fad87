//! Models that are computed bottom up, by their definitions, so that the user can see each step. The solver is far
//! faster at finding the well-founded model.
//!
//! | file | job |
//! |---|---|
//! | `rules`, `atoms`, `join`, `builtins` | flat clauses, and their instances over the atoms that are known |
//! | `ground` | all ground instances of a function-free program |
//! | `least`, `rounds` | the least model of such instances, and its rounds of T_P |
//! | `consequences` | the same rounds for a program with function symbols or arithmetic |
//! | `stages` | the alternating fixpoint (Van Gelder, 1989), which defines the well-founded model |
//! | `stable`, `reduct` | the search for stable models, and the test of a guessed one |
//! | `table`, `listing` | the document |

mod atoms;
mod builtins;
mod consequences;
mod ground;
mod halt;
mod join;
mod least;
mod listing;
mod reduct;
mod rounds;
mod rules;
mod stable;
mod stages;
mod table;

pub use self::atoms::AtomId;
pub use self::consequences::Consequences;
pub use self::ground::{Ground, GroundLiteral, Instance};
pub use self::halt::Halt;
pub use self::reduct::{Reduct, read_guess};
pub use self::rounds::{Derived, Round, Rounds};
pub use self::rules::Rules;
pub use self::stable::{Obstacle, StableModels, Wanted};
pub use self::stages::{Stages, is_granted};
use crate::document::{Fixpoint, Stopped, VERSION};
use crate::options::{Input, Options};
use crate::program::{Program, Strata, Unstratified};
use crate::syntax::{Problem, shortened};
use crate::term::{Heap, Terms};

/// Program text within a sentence. A long text is cut.
pub fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text))
}

pub fn fixpoint(program: &Program, terms: &mut Terms, options: &Options, guess: Option<&str>) -> Fixpoint {
    let mut document = Fixpoint { version: VERSION, ..Fixpoint::default() };
    // The stages alone are given only for a function-free program without constraints.
    let asks_more = options.stable || options.rounds.is_some() || guess.is_some();
    let reloaded = asks_more.then(|| program.with_constraints(options, terms)).flatten();
    let program = reloaded.as_ref().unwrap_or(program);
    let refusal = if asks_more { program.bottom_up_refusal(terms) } else { program.model_refusal(terms) };
    if let Some(diagnostics) = refusal {
        return Fixpoint { stopped: program.refusal().or(Some(Stopped::Error)), diagnostics, ..document };
    }
    document.diagnostics.clone_from(&program.diagnostics);
    document.diagnostics.extend(program.changes_left_out());
    document.diagnostics.extend(program.directive_left_out().filter(|_| options.stable || guess.is_some()));
    let mut heap = Heap::new(terms, options.limits);
    if let Err(halt) = fill(program, &mut heap, options, guess, &mut document) {
        document.stopped = Some(halt.stopped());
        document.diagnostics.push(halt.diagnostic(program, &options.limits));
    }
    document
}

/// Computes what is asked for, and writes it to the document. If a limit is reached, the results so far stay there.
fn fill(
    program: &Program,
    heap: &mut Heap,
    options: &Options,
    guess: Option<&str>,
    document: &mut Fixpoint,
) -> Result<(), Halt> {
    let (strata, needs_ground) = (program.strata(heap.terms), options.stable || guess.is_some());
    if let Some(&first) =
        program.constraints.and_then(|id| program.predicate(id).clauses.first()).filter(|_| !needs_ground)
    {
        let (span, message) =
            (program.clause(first).span, "the rounds and the stages ignore the constraints");
        let warning = Problem::warning(
            "constraints-left-out",
            span,
            message,
            "`--stable` lists the models that obey them",
        );
        document.diagnostics.push(program.sources.diagnostic(warning));
    }
    match (&strata, options.rounds) {
        (Ok(strata), Some(most)) if !needs_ground && program.clause_with_functions(heap.terms).is_some() => {
            return first_rounds(program, heap, strata, most as usize, document);
        }
        (Err(Unstratified { reason, span }), Some(_)) => {
            let message = format!("the model has no rounds, because the program is not stratified: {reason}");
            let hint = "use the stages of the alternating fixpoint instead";
            document.diagnostics.push(program.sources.diagnostic(Problem::warning(
                "not-stratified",
                *span,
                message,
                hint,
            )));
        }
        _ => {}
    }
    with_stages(program, heap, options, strata.ok(), document)?;
    if let Some(guess) = guess {
        match read_guess(program, heap, Input::GUESS, guess) {
            Ok(atoms) => document.guess = Some(listing::guess(&Reduct::new(program, heap, &atoms)?, heap)?),
            Err(error) => {
                document.stopped = Some(Stopped::Error);
                document.diagnostics.push(*error);
            }
        }
    }
    Ok(())
}

/// The rounds of a program that has no finite grounding.
fn first_rounds(
    program: &Program,
    heap: &mut Heap,
    strata: &Strata,
    most: usize,
    document: &mut Fixpoint,
) -> Result<(), Halt> {
    let mut consequences = Consequences::new(program, heap);
    let ending = consequences.grow(heap, strata, &|count, _| count >= most);
    document.diagnostics.extend(consequences.builtins.warning(program, &heap.limits));
    let (rules, rounds) = consequences.into_rounds();
    // The rounds that were finished before a limit was reached are still listed, if their texts fit in the memory.
    heap.steps = 0;
    let listing = listing::rounds(&rounds, strata, &rules, heap, &|bytes| heap.check(bytes), document);
    let listed =
        document.rounds.iter().chain(document.strata.iter().flatten().map(|stratum| &stratum.rounds));
    document.true_atoms = listed.flatten().flatten().cloned().collect();
    ending.and(listing.map_err(Halt::from))
}

/// The stages, and what follows from them: the rounds of a stratified program, and the stable models.
fn with_stages(
    program: &Program,
    heap: &mut Heap,
    options: &Options,
    strata: Option<Strata>,
    document: &mut Fixpoint,
) -> Result<(), Halt> {
    let ground = Ground::new(program, heap, None)?;
    document.diagnostics.extend(ground.builtins.warning(program, &heap.limits));
    let stages = Stages::alternate(&ground, heap);
    // The cells of the table are left out once the steps are spent, so they come after the search.
    let found = (options.stable && options.max_models != Some(0)).then(|| {
        let most = options.max_models.map_or(usize::MAX, |most| most as usize);
        StableModels::search(&ground, &stages, heap, Wanted { listed: most, counted: most })
    });
    table::write(&ground, heap, &stages, document);
    stages.ending?;
    if let Some(strata) = strata {
        let mut rounds = stages.rounds_by_stratum(&ground, heap, &strata);
        rounds.truncate(options.rounds.map_or(usize::MAX, |most| most as usize));
        // The rounds have the atoms of one stage, so they need no limit of their own.
        listing::rounds(&rounds, &strata, &ground.rules, heap, &|_| Ok(()), document)?;
    }
    if let Some(found) = found.transpose()? {
        listing::stable_models(&found, &ground, &stages, heap, document);
        if let Some(limit) = found.stop(&ground, &heap.limits) {
            document.stopped = Some(Stopped::Limit);
            document.diagnostics.push(limit);
        }
    }
    Ok(())
}
