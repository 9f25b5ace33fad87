//! Theorem 3.2: when a table is complete. The criteria return findings; `words` puts them in sentences.

use super::Repairs;
use super::news::News;
use crate::term::Term;
use crate::trace::branch::SubgoalId;
use crate::trace::search::Loop;

/// What the two criteria say about a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Finding {
    /// Complete by criterion 1.
    Proved,
    /// Complete by criterion 2, at the subgoal of this node.
    Exhausted { node: u32 },
    /// Criterion 2 fails at the subgoal of this node.
    Obstructed { node: u32, obstacle: Obstacle },
    /// The tree applied no clause to the table's call, so criterion 2 cannot be tested.
    #[default]
    Unexamined,
}

impl Finding {
    pub fn is_complete(self) -> bool {
        matches!(self, Self::Proved | Self::Exhausted { .. })
    }
}

/// Why criterion 2 fails at a subgoal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// This flounder or cutoff leaf may hide answers. The theorem assumes that there is none.
    Stuck { leaf: u32 },
    /// Condition 1: a sub-derivation ends in u*.
    Undefined,
    /// Condition 2: a loop leaf leads to the subgoal of this node, which may still give the loop more
    /// answers.
    Loop { node: u32, has_new_answer: bool },
}

/// The facts about one subgoal that criterion 2 needs. They do not include the subgoals under it.
#[derive(Clone, Copy, Debug, Default)]
pub struct SubTree {
    pub node: u32,
    /// Its nearest ancestor, which comes before it.
    pub ancestor: Option<SubgoalId>,
    pub stuck: Option<u32>,
    /// Whether one of its sub-derivations ends in u*.
    pub has_undefined_answer: bool,
    /// Whether it has a u* answer that is not also a true answer.
    pub has_answer_only_undefined: bool,
    pub news: News,
}

/// Criterion 1: a ground call has at most one answer, so its table is complete once it has that answer.
pub fn criterion_1(call: Term, has_answer: bool) -> Option<Finding> {
    (call.is_ground() && has_answer).then_some(Finding::Proved)
}

/// Criterion 2, for every subgoal of a generalized tree at once. A subgoal has all its answers if
/// (1) none of its sub-derivations ends in u*, and (2) no loop leaf under it leads to an ancestor
/// that has a new answer or ends in u*.
pub fn criterion_2(subgoals: &[SubTree], loops: &[Loop], repairs: Repairs) -> Vec<Finding> {
    let mut stuck: Vec<Option<u32>> = subgoals.iter().map(|subgoal| subgoal.stuck).collect();
    pass_upwards(subgoals, &mut stuck);

    // Repair 2: a u* answer that is also true adds nothing, so condition 1 disregards it.
    let is_undefined = |subgoal: &SubTree| match repairs.undefined_answers {
        true => subgoal.has_answer_only_undefined,
        false => subgoal.has_undefined_answer,
    };
    // Repair 2: a loop consumes its ancestor's u* answers, so only new ones matter to condition 2.
    let may_pass_on_more = |ancestor: SubgoalId| {
        let subgoal = &subgoals[ancestor.0];
        let hides_undefined = !repairs.undefined_answers && subgoal.has_undefined_answer;
        subgoal.news.counts(repairs) || hides_undefined || stuck[ancestor.0].is_some()
    };

    // The loop leaves under a subgoal lead to some ancestors. For each subgoal, `outermost` holds the
    // outermost of these, and `unsettled` holds one that fails condition 2.
    let mut outermost: Vec<Option<SubgoalId>> = vec![None; subgoals.len()];
    let mut unsettled = outermost.clone();
    for &Loop { under, ancestor } in loops {
        debug_assert!(ancestor <= under, "a loop leads upwards");
        keep_least(&mut outermost[under.0], ancestor);
        if may_pass_on_more(ancestor) {
            unsettled[under.0] = Some(ancestor);
        }
    }
    pass_upwards(subgoals, &mut outermost);
    pass_upwards(subgoals, &mut unsettled);

    // Repair 1: an ancestor may lack a new answer only because it waits for a loop of its own. Every
    // ancestor that a subgoal loops to lies under the outermost one. That one has a lower id, so its value
    // is already final here.
    if repairs.closure {
        for id in 0..subgoals.len() {
            if let Some(outer) = outermost[id].filter(|outer| outer.0 < id) {
                unsettled[id] = unsettled[id].or(unsettled[outer.0]);
            }
        }
    }

    let finding = |(id, subgoal): (usize, &SubTree)| {
        let obstacle = match (stuck[id], unsettled[id]) {
            (Some(leaf), _) => Obstacle::Stuck { leaf },
            _ if is_undefined(subgoal) => Obstacle::Undefined,
            (None, Some(ancestor)) => {
                let SubTree { node, news, .. } = subgoals[ancestor.0];
                Obstacle::Loop { node, has_new_answer: news.has_true || news.has_undefined }
            }
            (None, None) => return Finding::Exhausted { node: subgoal.node },
        };
        Finding::Obstructed { node: subgoal.node, obstacle }
    };
    subgoals.iter().enumerate().map(finding).collect()
}

/// Gives each subgoal the least of its own value and the values of the subgoals under it. A leaf under a
/// subgoal also lies under that subgoal's ancestors.
fn pass_upwards<T: Copy + Ord>(subgoals: &[SubTree], values: &mut [Option<T>]) {
    for (id, subgoal) in subgoals.iter().enumerate().rev() {
        if let (Some(ancestor), Some(value)) = (subgoal.ancestor, values[id]) {
            debug_assert!(ancestor.0 < id, "one pass suffices only if ancestors come first");
            keep_least(&mut values[ancestor.0], value);
        }
    }
}

fn keep_least<T: Copy + Ord>(least: &mut Option<T>, value: T) {
    *least = Some(least.map_or(value, |other| other.min(value)));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Repair;

    /// Subgoals of which each is the nearest ancestor of the next, at nodes 0, 1, …
    fn chain(length: usize) -> Vec<SubTree> {
        let subgoal = |id: usize| SubTree {
            node: id as u32,
            ancestor: id.checked_sub(1).map(SubgoalId),
            ..SubTree::default()
        };
        (0..length).map(subgoal).collect()
    }

    fn obstacles(
        subgoals: &[SubTree],
        loops: &[(usize, usize)],
        repairs: &[Repair],
    ) -> Vec<Option<Obstacle>> {
        let loops: Vec<Loop> = loops
            .iter()
            .map(|&(under, to)| Loop { under: SubgoalId(under), ancestor: SubgoalId(to) })
            .collect();
        let obstacle =
            |finding| if let Finding::Obstructed { obstacle, .. } = finding { Some(obstacle) } else { None };
        criterion_2(subgoals, &loops, Repairs::of(repairs)).into_iter().map(obstacle).collect()
    }

    #[test]
    fn a_stuck_leaf_holds_up_its_ancestors_alone() {
        let mut subgoals = chain(3);
        subgoals[1].stuck = Some(7);
        let stuck = Some(Obstacle::Stuck { leaf: 7 });
        assert_eq!(obstacles(&subgoals, &[], &[]), [stuck, stuck, None]);
    }

    #[test]
    fn repair_1_follows_a_loop_through_a_quiet_ancestor() {
        let (mut subgoals, loops) = (chain(3), [(2, 1), (1, 0)]);
        subgoals[0].news.has_true = true;
        let waits = Some(Obstacle::Loop { node: 0, has_new_answer: true });
        assert_eq!(obstacles(&subgoals, &loops, &[]), [waits, waits, None]);
        assert_eq!(obstacles(&subgoals, &loops, &[Repair::Closure]), [waits, waits, waits]);
    }

    #[test]
    fn repair_2_lets_a_loop_complete_once_it_has_had_the_undefined_answers() {
        let mut subgoals = chain(2);
        (subgoals[0].has_undefined_answer, subgoals[0].has_answer_only_undefined) = (true, true);
        let (own, waits) =
            (Some(Obstacle::Undefined), Some(Obstacle::Loop { node: 0, has_new_answer: false }));
        assert_eq!(obstacles(&subgoals, &[(1, 0)], &[]), [own, waits]);
        assert_eq!(obstacles(&subgoals, &[(1, 0)], &[Repair::UndefinedAnswers]), [own, None]);
    }
}
