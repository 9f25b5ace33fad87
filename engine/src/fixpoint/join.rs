//! The ground instances of one rule whose positive atoms are possible and whose built-ins hold.

use super::ground::{AtomId, Atoms, Halt};
use super::rules::Rule;
use crate::builtin::{self, Builtin, Fault, Host, Outcome};
use crate::program::{Call, Condition, Literal, LiteralKind, Program};
use crate::term::{Heap, Mark, Term, Value};

/// One level of the search for instances.
#[derive(Clone, Copy)]
enum Choice<'a> {
    /// A possible atom that matches the call. The number says how many of the possible atoms are searched.
    Atom(Call, usize),
    /// A constant for a variable that is still unbound.
    Constant(u32),
    Test(&'a Literal),
    Condition(&'a Condition, bool),
}

/// The search, which gives one instance at a time by leaving its bindings on the heap.
pub struct Join<'a> {
    frame: u32,
    choices: Vec<Choice<'a>>,
    /// For each level that has been entered: the state before it, and its next alternative.
    levels: Vec<(Mark, usize)>,
}

impl<'a> Join<'a> {
    /// For the positive atom at an index, `reach` gives the number of possible atoms to search. It gives
    /// `None` if the caller has already matched that atom.
    pub fn new(
        program: &Program,
        heap: &mut Heap,
        rule: &Rule<'a>,
        frame: u32,
        reach: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        let mut choices: Vec<Choice> = rule
            .atoms()
            .enumerate()
            .filter_map(|(index, call)| Some(Choice::Atom(call, reach(index)?)))
            .collect();
        let (mut variables, mut tests) = (Vec::new(), Vec::new());
        let mut add_variables = |term: Term| heap.terms.each_var(term, |number| variables.push(number));
        add_variables(program.clause(rule.clause).head);
        for &literal in &rule.body {
            match &literal.kind {
                // The negation's other variables are local to it. It says that no value of them makes its
                // goal true.
                LiteralKind::Not(call, _) => add_variables(call.goal),
                LiteralKind::Builtin(_) | LiteralKind::Procedural(..) | LiteralKind::Unsupported(_) => {
                    add_variables(literal.shown);
                    // An equation goes first, since it saves trying every constant.
                    let is_equation = matches!(literal.kind, LiteralKind::Builtin(Builtin::Unify));
                    if is_equation { &mut choices } else { &mut tests }.push(Choice::Test(literal));
                }
                _ => {}
            }
        }
        for &(condition, value) in &rule.conditions {
            condition.each_goal(&mut add_variables);
            tests.push(Choice::Condition(condition, value));
        }
        variables.sort_unstable();
        variables.dedup();
        // A local variable of a negation means "there is none", so it must stay unbound.
        let mut locals = Vec::new();
        let mut add_locals = |list: Term| heap.terms.each_var(list, |number| locals.push(number));
        for literal in &rule.body {
            if let LiteralKind::Builtin(Builtin::NotUnify(list)) = literal.kind {
                add_locals(list);
            }
        }
        rule.conditions.iter().for_each(|(condition, _)| condition.each_list_of_locals(&mut add_locals));
        locals.sort_unstable();
        variables.retain(|number| locals.binary_search(number).is_err());
        choices.extend(variables.into_iter().map(Choice::Constant).chain(tests));
        heap.steps += choices.len() as u64;
        Self { frame, choices, levels: vec![(heap.mark(), 0)] }
    }

    /// Finds the next instance, and says whether there was one. After the last instance, all bindings are
    /// undone.
    pub fn next(
        &mut self,
        heap: &mut Heap,
        atoms: &Atoms,
        constants: &[Term],
        bytes: usize,
    ) -> Result<bool, Halt> {
        // Each round uses up an alternative of some level, and is counted as a step.
        while let Some((mark, alternative)) = self.levels.pop() {
            heap.undo(mark);
            heap.steps += 1;
            heap.check(bytes)?;
            let Some(&choice) = self.choices.get(self.levels.len()) else { return Ok(true) };
            if let Some(fits) = self.attempt(heap, choice, alternative, atoms, constants)? {
                self.levels.push((mark, alternative + 1));
                self.levels.extend(fits.then(|| (heap.mark(), 0)));
            }
        }
        Ok(false)
    }

    /// Whether an alternative of a choice fits. It is `None` if the choice has no alternative with this
    /// index.
    fn attempt(
        &self,
        heap: &mut Heap,
        choice: Choice,
        alternative: usize,
        atoms: &Atoms,
        constants: &[Term],
    ) -> Result<Option<bool>, Halt> {
        Ok(match choice {
            Choice::Atom(call, reach) => {
                let pattern = Value::new(call.goal, self.frame);
                let candidate = atoms
                    .candidates(heap, call.predicate, pattern)
                    .get(alternative)
                    .filter(|id| id.0 < reach);
                candidate
                    .map(|&id: &AtomId| heap.unify_args(pattern, Value::ground(atoms[id].term)))
                    .transpose()?
            }
            Choice::Constant(number) => match heap.resolve(Value::cell(self.frame + number)).as_cell() {
                Some(cell) => constants.get(alternative).map(|&constant| {
                    heap.bind(cell, Value::ground(constant));
                    true
                }),
                None => (alternative == 0).then_some(true),
            },
            _ if alternative > 0 => None,
            Choice::Test(literal) => Some(match &literal.kind {
                LiteralKind::Builtin(builtin) => {
                    let outcome =
                        builtin.call(heap, &mut Host::default(), Value::new(literal.shown, self.frame), None);
                    value(outcome.map(|outcome| !matches!(outcome, Outcome::Fails)))? == Some(true)
                }
                LiteralKind::Procedural(..) | LiteralKind::Unsupported(_) => {
                    return Err(Halt { fault: literal.refusal(), span: literal.span });
                }
                _ => true,
            }),
            Choice::Condition(condition, wanted) => Some(
                value(builtin::holds(heap, &mut Host::default(), condition, self.frame))? == Some(wanted),
            ),
        })
    }
}

/// A test that makes no sense, such as `a < 1`, has no value. It is not an error, because trying every
/// constant produces many such tests.
fn value(outcome: Result<bool, Fault>) -> Result<Option<bool>, Halt> {
    match outcome {
        Err(Fault::Limit(limit)) => Err(limit.into()),
        other => Ok(other.ok()),
    }
}
