//! The condition of an if-then-else: Prolog's search over built-ins, up to the first solution.

use super::{Builtin, Fault, Host, Outcome, Retry};
use crate::term::{Heap, Mark, Term, Value};

/// Built-ins under Prolog's control constructs. The depth of nesting is limited, so code may recurse over a
/// condition.
pub enum Condition {
    /// The built-in, and the goal that holds its arguments.
    Test(Builtin, Term),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    /// The negated condition, and the list of its local variables.
    Not(Box<Condition>, Term),
}

impl Condition {
    /// Visits the goal of each built-in in the condition.
    pub fn each_goal(&self, visit: &mut dyn FnMut(Term)) {
        match self {
            Self::Test(_, goal) => visit(*goal),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.each_goal(visit)),
            Self::Not(inner, _) => inner.each_goal(visit),
        }
    }

    /// Visits the list of the local variables of each negation in the condition.
    pub fn each_list_of_locals(&self, visit: &mut dyn FnMut(Term)) {
        match self {
            Self::Test(Builtin::NotUnify(locals), _) => visit(*locals),
            Self::Test(..) => {}
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.each_list_of_locals(visit))
            }
            Self::Not(inner, locals) => {
                visit(*locals);
                inner.each_list_of_locals(visit);
            }
        }
    }
}

/// What is left to prove: some conditions, then the entry of `later` with this index.
type Goals<'a> = (&'a [Condition], Option<usize>);

/// A condition to try again: the `usize` counts the branches of a disjunction already taken.
type Choice<'a> = (Goals<'a>, Mark, usize, Option<Retry>);

/// Whether a condition has a solution. The bindings of the first solution are kept. If the condition fails, no
/// binding is left.
pub fn holds(heap: &mut Heap, host: &mut Host, condition: &Condition, frame: u32) -> Result<bool, Fault> {
    let start = heap.mark();
    let mut later: Vec<Goals> = Vec::new();
    let mut choices: Vec<Choice> = Vec::new();
    let (mut goals, mut branch, mut retry): (Goals, _, _) =
        ((std::slice::from_ref(condition), None), 0, None);
    loop {
        heap.steps += 1;
        heap.check(size_of_val(&*later))?;
        let Some((first, rest)) = goals.0.split_first() else {
            let Some(next) = goals.1 else { return Ok(true) };
            goals = later[next];
            continue;
        };
        let (mark, rest) = (heap.mark(), (rest, goals.1));
        let mut before_rest = |conditions| {
            later.push(rest);
            (conditions, Some(later.len() - 1))
        };
        let next = match first {
            Condition::All(all) => Some(before_rest(all.as_slice())),
            Condition::Any(any) => any.get(branch..=branch).map(|taken| {
                choices.push((goals, mark, branch + 1, None));
                before_rest(taken)
            }),
            Condition::Not(inner, _) => (!holds(heap, host, inner, frame)?).then_some(rest),
            Condition::Test(builtin, goal) => {
                match builtin.call(heap, host, Value::new(*goal, frame), retry)? {
                    Outcome::Fails => None,
                    Outcome::Succeeds => Some(rest),
                    // A goal that can be undefined is never compiled as a test, so `Undefined` does not occur here.
                    Outcome::More(again) | Outcome::Undefined(again) => {
                        choices.push((goals, mark, 0, Some(again)));
                        Some(rest)
                    }
                }
            }
        };
        (goals, branch, retry) = if let Some(next) = next {
            (next, 0, None)
        } else if let Some((goals, mark, branch, retry)) = choices.pop() {
            heap.undo(mark);
            (goals, branch, retry)
        } else {
            heap.undo(start);
            return Ok(false);
        };
    }
}
