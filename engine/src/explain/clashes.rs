//! Sentences on the unifications that fail, which are added to the claim that a goal is false.
//!
//! They have a small budget of their own, so they never change which claims an explanation has.

use crate::document::Reason;
use crate::limit::Limit;
use crate::options::Limits;
use crate::program::{ClauseId, Program};
use crate::syntax::{NamedTerm, canonical_name};
use crate::term::{Term, Terms};
use crate::unification::{Context, Equation, Form, Mismatch, SHORT, System};
use crate::wording::MOST_TOLD;

/// The most steps for the sentences of one explanation.
const MOST_STEPS: u64 = 1 << 21;
/// A literal with more symbols than this gets no sentence.
const LARGEST: u32 = 10_000;
/// The head that comes nearest to a goal is sought among so many clauses.
const MOST_SEARCHED: usize = 64;

#[derive(Default)]
pub struct Clashes {
    /// Its limit on steps is what is left of the budget.
    limits: Limits,
    /// Whether the occurs check has failed anywhere in the run. If not, no head is searched for it.
    has_failed_occurs_check: bool,
}

/// The sentences for one claim.
#[derive(Default)]
pub struct Remarks {
    /// Each has a space before it.
    sentences: Vec<String>,
    /// Whether one of them says that SWI-Prolog would succeed.
    has_cycle: bool,
}

impl Remarks {
    /// Adds the sentences on a mismatch. There is always room for the first one at which SWI-Prolog would succeed.
    fn add(&mut self, mismatch: &Mismatch, subject: String) {
        let text = format!(" {subject} {}.{}", mismatch.predicate(), mismatch.in_swi_prolog());
        let has_room = self.sentences.len() < MOST_TOLD || mismatch.unifies_as_cyclic && !self.has_cycle;
        if has_room && !self.sentences.contains(&text) {
            self.sentences.push(text);
            self.has_cycle |= mismatch.unifies_as_cyclic;
        }
    }

    /// Whether they say all that there is to say about a claim with these reasons. That is so if the claim is about
    /// one equation, which they show to clash.
    pub fn are_whole_reason(&self, reasons: &[Reason]) -> bool {
        !self.sentences.is_empty() && matches!(reasons, [only] if only.is_one_built_in())
    }

    pub fn text(&self) -> String {
        self.sentences.concat()
    }
}

impl Clashes {
    pub fn new(limits: Limits, has_failed_occurs_check: bool) -> Self {
        Self { limits: Limits { max_steps: MOST_STEPS, ..limits }, has_failed_occurs_check }
    }

    /// Remarks on a literal that is false. `names` has the names of its variables; any other has its canonical name.
    /// `has_match` says whether the head of some clause unifies with it.
    pub fn remark(
        &mut self,
        (program, terms): (&Program, &mut Terms),
        (literal, names): (Term, &[Term]),
        has_match: bool,
        remarks: &mut Remarks,
    ) {
        let mut context = Context::new(program, terms, self.limits);
        if self.limits.max_steps == 0 || context.terms.size(literal) > LARGEST {
            return;
        }
        let written = match context.form(literal) {
            Form::Equation(sides) => {
                let names = all_names(&mut context, literal, names);
                let equation = Equation::new(context.terms, sides, &names);
                of_equation(&mut context, equation, remarks)
            }
            // The clauses of a dynamic predicate may not be those of the text.
            Form::Call(predicate) if !predicate.is_dynamic => {
                let may_be_cyclic =
                    self.has_failed_occurs_check && !predicate.facts_only && !literal.is_ground();
                if has_match && !may_be_cyclic {
                    return;
                }
                let goal = NamedTerm { term: literal, names: all_names(&mut context, literal, names) };
                let heads = Heads { goal: &goal, clauses: &predicate.clauses };
                let nearest = if has_match { Ok(()) } else { heads.remark_on_nearest(&mut context, remarks) };
                nearest.and_then(|()| {
                    if may_be_cyclic { heads.remark_on_cyclic(&mut context, remarks) } else { Ok(()) }
                })
            }
            _ => Ok(()),
        };
        self.limits.max_steps = written.map_or(0, |()| self.limits.max_steps.saturating_sub(context.steps()));
    }
}

fn all_names(context: &mut Context, literal: Term, names: &[Term]) -> Vec<Term> {
    let (mut names, mut count) = (names.to_vec(), 0);
    context.terms.each_var(literal, |number| count = count.max(number + 1));
    for number in names.len() as u32..count {
        let mut name = String::new();
        canonical_name(number, &mut name);
        names.push(context.terms.atom(&name));
    }
    names
}

fn of_equation(context: &mut Context, equation: Equation, remarks: &mut Remarks) -> Result<(), Limit> {
    context.spend_on(&equation.sides);
    let subject = format!("The two sides of {}", equation.texts(context, SHORT).join(" = "));
    Mismatch::find(context, equation, "")?.inspect(|mismatch| remarks.add(mismatch, subject));
    Ok(())
}

struct Heads<'h> {
    goal: &'h NamedTerm,
    clauses: &'h [ClauseId],
}

impl Heads<'_> {
    fn remark_on(
        &self,
        context: &mut Context,
        index: usize,
        lead: &str,
        remarks: &mut Remarks,
    ) -> Result<(), Limit> {
        let equation = Equation::with_head(context, self.goal, self.clauses[index]);
        let subject = format!("{lead} goal and the head {}", equation.texts(context, SHORT)[1]);
        Mismatch::find(context, equation, "")?.inspect(|mismatch| remarks.add(mismatch, subject));
        Ok(())
    }

    /// Remarks on each head if there are few, and otherwise on the one whose clash comes last.
    fn remark_on_nearest(&self, context: &mut Context, remarks: &mut Remarks) -> Result<(), Limit> {
        if self.clauses.len() <= MOST_TOLD {
            return (0..self.clauses.len())
                .try_for_each(|index| self.remark_on(context, index, "The", remarks));
        }
        let mut nearest = (Vec::new(), 0);
        for (index, &clause) in self.clauses.iter().enumerate().take(MOST_SEARCHED) {
            let mut system = System::new(Equation::with_head(context, self.goal, clause));
            system.solve(context)?;
            let place: Vec<usize> = system.path.iter().map(|level| level.index).collect();
            if place > nearest.0 {
                nearest = (place, index);
            }
        }
        self.remark_on(context, nearest.1, "For example, the", remarks)
    }

    /// Remarks on the first head that only the occurs check keeps from unifying, unless a remark says that already.
    fn remark_on_cyclic(&self, context: &mut Context, remarks: &mut Remarks) -> Result<(), Limit> {
        match context.head_failing_occurs_check(self.goal, self.clauses)? {
            Some(index) if !remarks.has_cycle => self.remark_on(context, index, "The", remarks),
            _ => Ok(()),
        }
    }
}
