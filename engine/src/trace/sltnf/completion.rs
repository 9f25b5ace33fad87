//! Theorem 3.2: when a table is complete. The criteria return findings; `words` puts them in sentences.

use super::{Repairs, Tables};
use crate::term::Term;
use crate::trace::frozen::{Found, Obstacle, Signature, Verdicts};
use crate::trace::tables::TableId;

/// What the two criteria say about a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Finding {
    /// Complete by criterion 1.
    Proved,
    /// Complete by criterion 2, at the subgoal of this node.
    Exhausted { node: u32 },
    /// Condition 1 of criterion 2 fails at the subgoal of this node: a sub-derivation ends in u*.
    Undefined { node: u32 },
    /// Condition 2 fails at the subgoal of this node. Or a branch under it is stuck, which the theorem assumes
    /// cannot happen.
    Obstructed { node: u32, obstacle: Obstacle },
    /// The tree applied no clause to the table's call, so criterion 2 cannot be tested.
    #[default]
    Unexamined,
}

impl Finding {
    pub fn is_complete(self) -> bool {
        matches!(self, Self::Proved | Self::Exhausted { .. })
    }

    /// Of the findings on one table, the highest is kept. One subgoal that meets the criterion is enough, and the
    /// last such subgoal is named. If there is none, the first subgoal is named.
    fn rank(self) -> (u8, i64) {
        match self {
            Self::Unexamined => (0, 0),
            Self::Undefined { node } | Self::Obstructed { node, .. } => (1, -i64::from(node)),
            Self::Exhausted { node } => (2, node.into()),
            Self::Proved => (3, 0),
        }
    }
}

/// Criterion 1: a ground call has at most one answer, so its table is complete once it has that answer.
pub fn criterion_1(call: Term, has_answer: bool) -> Option<Finding> {
    (call.is_ground() && has_answer).then_some(Finding::Proved)
}

/// Whether a loop to a subgoal would get a new answer in the next iteration.
pub fn has_new_answer(found: &Found, repairs: Repairs) -> bool {
    // Repair 2: u* answers count as new answers too.
    found.has_new_true || repairs.undefined_answers && found.has_new_undefined
}

/// Whether a loop to this subgoal fails condition 2: the subgoal has a new answer, or ends in u*.
pub fn fails_condition_2(found: &Found, repairs: Repairs) -> bool {
    // Repair 2: a loop consumes its ancestor's u* answers, so only new ones matter.
    has_new_answer(found, repairs) || !repairs.undefined_answers && !found.undefined().is_empty()
}

/// Criterion 2, for every table. A subgoal has all its answers if (1) none of its sub-derivations ends in u*, and
/// (2) no loop leaf under it leads to an ancestor that has a new answer or ends in u*. The verdicts say where
/// condition 2 holds. The tables must have the new answers already.
pub fn criterion_2(tables: &Tables, verdicts: &Verdicts, repairs: Repairs) -> Vec<Finding> {
    let mut findings = vec![Finding::Unexamined; tables.all().len()];
    let mut examine = |signature: &Signature, [first, last]: [u32; 2], obstacle: Option<Obstacle>| {
        let Some(id @ TableId(index)) = tables.id(signature.call) else { return };
        // Repair 2: a u* answer that is also true adds nothing, so condition 1 disregards it.
        let counts = |&answer: &Term| !repairs.undefined_answers || tables[id].lacks(answer, false);
        let finding = match obstacle {
            Some(obstacle @ Obstacle::Stuck { .. }) => Finding::Obstructed { node: first, obstacle },
            _ if signature.undefined.iter().any(counts) => Finding::Undefined { node: first },
            Some(obstacle) => Finding::Obstructed { node: first, obstacle },
            None => Finding::Exhausted { node: last },
        };
        let kept = &mut findings[index as usize];
        *kept = std::cmp::max_by_key(*kept, finding, |finding| finding.rank());
    };
    for (signature, &nodes) in &verdicts.settled {
        examine(signature, nodes, None);
    }
    for (signature, &(node, obstacle)) in &verdicts.obstructed {
        examine(signature, [node; 2], Some(obstacle));
    }
    findings
}
