//! Applies a program's hooks `term_expansion/2` and `goal_expansion/2` to its text.
//!
//! The loader knows no evaluator, and a machine needs a whole program. So the text is loaded as a *draft*, in which
//! every predicate is dynamic. A machine goes through the draft as if it were reading the file: it runs the
//! directives, and calls the hooks for each sentence, when it has only the clauses above that sentence. The text is
//! then loaded again with the expansions that were found.
//!
//! A hook may depend on an earlier expansion, so this is repeated until a round finds the expansions that its draft
//! was loaded with. Each round fixes the expansion of at least one more sentence, and two rounds are usually enough.

use std::fmt::Write;

use super::attempt::{Attempt, End, Goal, Wanted};
use super::machine::findings::Mode;
use super::report;
use super::runner::Runner;
use crate::document::{Diagnostic, Severity, Stopped};
use crate::limit::LimitName;
use crate::options::{Limits, Options};
use crate::program::{Expansion, Program, Sentence};
use crate::syntax::{Printer, Problem, Style};
use crate::term::{Term, Terms, atom};

/// The program with its hooks applied. All rounds together have one budget of steps.
pub fn expanded(mut program: Program, options: &Options, terms: &mut Terms) -> Program {
    let Some(first) = program.written.sentences.first().map(|sentence| sentence.span) else { return program };
    let (mut limits, mut rounds) = (options.limits, 0);
    // The loop ends because the rounds are counted, and each of them spends steps.
    loop {
        let draft = program.into_draft();
        let Round { expansions, mut errors, steps, is_cut_short, .. } = Round::of(&draft, limits, terms);
        // Loading a text costs about a step for each byte.
        limits.max_steps = limits.max_steps.saturating_sub(steps + u64::from(draft.sources.end()));
        rounds += 1;
        let is_settled = is_cut_short || expansions == draft.written.expansions;
        if !is_settled && rounds <= draft.written.sentences.len() {
            program = draft.with_expansions(expansions, true, options, terms);
            continue;
        }
        if !is_settled {
            let message = "the expansions after this point depend on their own results";
            let hint = "make `term_expansion/2` and `goal_expansion/2` use only the clauses above the term that they expand";
            errors.push(draft.sources.diagnostic(Problem::error("bad-expansion", first, message, hint)));
        }
        program = draft.with_expansions(expansions, false, options, terms);
        program.diagnostics.splice(..0, errors);
        return program;
    }
}

/// One pass of a machine through a draft.
#[derive(Default)]
struct Round {
    expansions: Vec<Expansion>,
    errors: Vec<Diagnostic>,
    steps: u64,
    /// The length of all texts in `expansions`.
    bytes: usize,
    /// A limit was reached, so the later sentences have not been expanded.
    is_cut_short: bool,
}

impl Round {
    /// No more errors than this are collected.
    const MOST_ERRORS: usize = 100;

    fn of(draft: &Program, limits: Limits, terms: &mut Terms) -> Self {
        let (mut round, mut runner) =
            (Self::default(), Runner::at_start(draft.input.clone(), draft, terms, limits, Mode::Prolog));
        let mut directives = draft.directives.iter().filter(|directive| !directive.is_deferred).peekable();
        for sentence in &draft.written.sentences {
            while let Some(directive) = directives.next_if(|next| next.span.start < sentence.span.start) {
                runner.directive(terms, directive, &mut |_| ());
            }
            runner.read_up_to(terms, sentence.clauses_above);
            round.expand(&mut runner, sentence, limits, terms);
            if round.is_cut_short {
                break;
            }
        }
        Self { steps: runner.steps(), ..round }
    }

    fn expand(&mut self, runner: &mut Runner, sentence: &Sentence, limits: Limits, terms: &mut Terms) {
        let effects =
            |runner: &Runner| (runner.machine.findings.lasting_changes, runner.machine.world.written().len());
        let (draft, span, before) = (runner.machine.program, sentence.span, effects(runner));
        let expander = terms.atom(Expansion::EXPANDER);
        let term = terms.compound(expander, &[sentence.term, Term::var(sentence.names.len() as u32)]);
        let steps = limits.max_steps.saturating_sub(runner.steps());
        let goal = Goal { term, span, wanted: Wanted::Solutions(1), steps };
        let (Attempt { listing, end, undecided }, _) = runner.mended(terms, goal, &mut |_| ());
        let text = match if let End::Stopped(stop) = end { Some(stop) } else { undecided } {
            Some(stop) => {
                runner.machine.memory.limits = limits;
                let (stopped, cause) =
                    runner.machine.with_terms(terms, |machine| report::stopped(machine, stop, span));
                let (message, place) =
                    (format!("this cannot be expanded: {}", cause.message), draft.sources.place(span));
                self.errors.push(Diagnostic {
                    hints: cause.hints,
                    ..Diagnostic::new(Severity::Error, &cause.code, message, place)
                });
                self.is_cut_short = stopped == Stopped::Limit || self.errors.len() == Self::MOST_ERRORS;
                // The sentence is left out, so that it gets no second message.
                Some(String::new())
            }
            None => {
                listing.found.first().and_then(|found| self.text(draft, terms, sentence, found.row, limits))
            }
        };
        let has_effects = effects(runner) != before;
        if has_effects || text.is_some() {
            self.expansions.push(Expansion { sentence: span, text, has_effects });
        }
    }

    /// The text of the sentences that replace one, if it is replaced. `row` has the values of the sentence's
    /// variables, and then the result.
    fn text(
        &mut self,
        draft: &Program,
        terms: &Terms,
        sentence: &Sentence,
        row: Term,
        limits: Limits,
    ) -> Option<String> {
        let (&result, values) = terms.args(row).split_last()?;
        let (made, atom::NIL) = terms.items(result) else { return None };
        let room = ((limits.max_source_size.min(512) as usize) << 20).saturating_sub(self.bytes);
        let mut printer = Printer { max_length: room, ..draft.printer(terms, Style::Term) };
        printer.spelling.ignores_operators = true;
        let mut name = |number: u32, out: &mut String| {
            let own = values.iter().position(|&value| value == Term::var(number));
            // A name that starts with `_` is not kept, since it could be that of a new variable.
            match own.map(|at| terms.text(sentence.names[at])).filter(|name| !name.starts_with('_')) {
                Some(name) => out.push_str(name),
                None => _ = write!(out, "_{number}"),
            }
        };
        let mut text = String::new();
        for term in made {
            printer.write(term, &mut text, &mut name);
            text.push_str(" .\n");
            if text.len() > room {
                let message = "the expansion of this makes the program too large".into();
                self.errors.push(draft.sources.diagnostic(Problem::past_limit(
                    LimitName::SourceSize,
                    sentence.span,
                    message,
                )));
                self.is_cut_short = true;
                return Some(String::new());
            }
        }
        self.bytes += text.len();
        Some(text)
    }
}
