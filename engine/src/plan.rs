//! The plan: how a goal is evaluated, chosen from the program's text, the goal and the options.
//!
//! Nothing here depends on a limit or on a run. Solving, tracing, explaining and marking all follow it.

use crate::options::{Evaluation, Options};
use crate::program::{Effects, Program, Query};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// Prolog's evaluation was chosen. Only declared predicates are tabled.
    Prolog,
    /// The well-founded evaluation was chosen. Reaching a procedural construct is an error.
    WellFounded {
        /// A `dif/2` may be waiting when a condition commits, which only the Prolog machine gets right.
        needs_machine: bool,
    },
    /// The goal can reach only logic, so it has its well-founded answers. Any evaluator may find them.
    Pure,
    /// The goal may reach a procedural construct, or a goal that the text does not show. It means
    /// what the Prolog machine makes of it, with loops mended. If that run reaches no procedural
    /// construct after all, the goal has its well-founded answers.
    Procedural {
        /// As for `WellFounded`.
        needs_machine: bool,
    },
}

impl Plan {
    pub fn new(program: &Program, query: &Query, options: &Options) -> Self {
        let effects = program.effects(query.call.predicate);
        let needs_machine = effects.has_any(Effects::WAITS_AT_COMMIT);
        match options.evaluation {
            Evaluation::Prolog => Self::Prolog,
            Evaluation::WellFounded => Self::WellFounded { needs_machine },
            Evaluation::Auto if needs_machine || effects.has_any(Effects::PROCEDURAL | Effects::UNKNOWN) => {
                Self::Procedural { needs_machine }
            }
            Evaluation::Auto => Self::Pure,
        }
    }

    /// Whether an evaluator that knows only logic gives the right answers, as long as it meets no obstacle.
    pub fn is_logical(self) -> bool {
        matches!(self, Self::Pure | Self::WellFounded { needs_machine: false })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Input;
    use crate::term::Terms;

    fn plan(text: &str) -> Plan {
        let options = Options::default();
        let program = Program::load(Input::new(text), &options, &mut Terms::default());
        Plan::new(&program, program.query.as_ref().unwrap(), &options)
    }

    #[test]
    fn only_what_the_goal_can_reach_counts() {
        let program = "p :- q. q. q :- fail, nl. r :- \\+ r. s(G) :- G. t(L) :- maplist(u, L). u(_).";
        for (goal, is_pure) in [("p", false), ("r", true), ("s(r)", false), ("t([a])", true)] {
            assert_eq!(plan(&format!("{program} ?- {goal}.")) == Plan::Pure, is_pure, "{goal}");
        }
    }

    #[test]
    fn an_inequation_needs_the_machine_only_before_a_literal_that_commits() {
        let program = "first(X) :- (member(X, [a,b]) -> true). sign(X) :- (X > 0 -> true ; true).";
        for (goal, expected) in [
            ("dif(X, a), first(X)", Plan::Procedural { needs_machine: true }),
            ("dif(X, a), memberchk(X, [a,b])", Plan::Procedural { needs_machine: true }),
            ("first(X), dif(X, a)", Plan::Pure),
            ("dif(X, 1), member(X, [1,2]), sign(X)", Plan::Pure),
        ] {
            assert_eq!(plan(&format!("{program} ?- {goal}.")), expected, "{goal}");
        }
    }
}
