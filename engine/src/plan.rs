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
    WellFounded,
    /// The goal can reach only logic, so it has its well-founded answers. Any evaluator may find them.
    Pure,
    /// The goal may reach a procedural construct, or a goal that the text does not show. It means
    /// what the Prolog machine makes of it, with loops mended. If that run reaches no procedural
    /// construct after all, the goal has its well-founded answers.
    Procedural,
}

impl Plan {
    pub fn new(program: &Program, query: &Query, options: &Options) -> Self {
        let may_be_procedural =
            program.effects(query.call.predicate).has_any(Effects::PROCEDURAL | Effects::UNKNOWN);
        match options.evaluation {
            Evaluation::Prolog => Self::Prolog,
            Evaluation::WellFounded => Self::WellFounded,
            Evaluation::Auto if may_be_procedural => Self::Procedural,
            Evaluation::Auto => Self::Pure,
        }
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
}
