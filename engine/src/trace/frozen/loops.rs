//! Whether a subgoal may lack answers because of a loop under it, or because of a branch that did not end.
//!
//! A loop leads to an ancestor, and it is known only at the end of that ancestor whether it would give the loop more
//! answers. So a subgoal that has ended *waits* for the ancestors that its loops lead to, the innermost first.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::growth::{SPREAD, Store};
use crate::term::Term;
use crate::trace::branch::SubgoalId;
use crate::trace::search::Subgoal;

/// Why a subgoal may lack answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    /// This flounder or cutoff leaf may hide answers.
    Stuck { leaf: u32 },
    /// A loop leaf leads to the subgoal of this node, which may still give the loop more answers.
    Loop { node: u32, has_new_answer: bool },
}

/// All that a method needs to know of a subgoal that has ended. Subgoals with the same signature are merged.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub call: Term,
    /// Its u* answers, sorted.
    pub undefined: SmallVec<[Term; 2]>,
}

impl Signature {
    pub fn new(call: Term, undefined: impl IntoIterator<Item = Term>) -> Self {
        let mut undefined = SmallVec::from_iter(undefined);
        undefined.sort_unstable();
        Self { call, undefined }
    }
}

/// For each signature, the nodes of the first and of the last subgoal that has it.
type Members = FxHashMap<Signature, [u32; 2]>;

/// A set of subgoals of the branch, in ascending order.
type Ancestors = SmallVec<[SubgoalId; 4]>;

/// The subgoals that do not wait any more.
#[derive(Default)]
pub struct Verdicts {
    /// Those that have no obstacle.
    pub settled: Members,
    /// The others. Only the first of each signature is kept, with its node and its obstacle.
    pub obstructed: FxHashMap<Signature, (u32, Obstacle)>,
}

/// What is known of the leaves under a subgoal of the branch, in its own tree.
#[derive(Default)]
struct Entry {
    /// The least obstacle so far. A stuck leaf comes before a loop, and an outer loop before an inner one.
    obstacle: Option<Obstacle>,
    /// The subgoals of the branch that the loops lead to.
    targets: Ancestors,
    /// The subgoals that wait for this one, grouped by the ancestors that they must wait for after it.
    waiting: FxHashMap<Ancestors, Members>,
}

/// Estimates of the memory of an entry or a group with its blocks, and of a member.
const ENTRY_BYTES: usize = 256;
const MEMBER_BYTES: usize = 160;

pub struct Loops {
    /// Whether an ancestor's own obstacles, and its own loops, count for the subgoals that loop to it.
    is_transitive: bool,
    /// An entry for each subgoal of the branch. Most subgoals need none.
    open: Vec<Option<Box<Entry>>>,
    verdicts: Verdicts,
    /// The memory of the entries and the members.
    held_bytes: usize,
    /// The work that has been done and that `end` has not returned yet.
    steps: usize,
}

fn least(one: Option<Obstacle>, other: Option<Obstacle>) -> Option<Obstacle> {
    one.into_iter().chain(other).min()
}

fn insert(set: &mut Ancestors, id: SubgoalId) {
    if let Err(at) = set.binary_search(&id) {
        set.insert(at, id);
    }
}

fn signature_bytes(signature: &Signature) -> usize {
    MEMBER_BYTES + size_of_val(&*signature.undefined)
}

impl Loops {
    pub fn new(is_transitive: bool) -> Self {
        Self { is_transitive, open: Vec::new(), verdicts: Verdicts::default(), held_bytes: 0, steps: 0 }
    }

    pub fn begin(&mut self) {
        self.open.put(None);
    }

    fn entry(&mut self, id: SubgoalId) -> &mut Entry {
        self.open[id.index()].get_or_insert_with(|| {
            self.held_bytes += ENTRY_BYTES;
            Box::default()
        })
    }

    /// Notes a flounder or cutoff leaf whose nearest ancestor is `under`.
    pub fn add_stuck(&mut self, under: SubgoalId, leaf: u32) {
        let entry = self.entry(under);
        entry.obstacle = least(entry.obstacle, Some(Obstacle::Stuck { leaf }));
    }

    /// Notes a loop that lies under a subgoal, and so under all the ancestors of that subgoal in its tree.
    pub fn add_loop(&mut self, under: SubgoalId, ancestor: SubgoalId) {
        debug_assert!(ancestor <= under, "a loop leads upwards");
        insert(&mut self.entry(under).targets, ancestor);
    }

    /// Whether a loop in its own tree leads to the latest subgoal. All subgoals under it must have ended.
    pub fn is_latest_a_target(&self) -> bool {
        let latest = self.open.last().and_then(|entry| entry.as_ref()?.targets.last());
        latest.is_some_and(|target| target.index() + 1 == self.open.len())
    }

    /// Ends the latest subgoal, and returns the steps that this has taken. `gives_more` says whether a loop to it
    /// would get more of its answers in another tree. The subgoal gets a verdict only if it has a signature.
    pub fn end(
        &mut self,
        subgoal: &Subgoal,
        signature: Option<Signature>,
        gives_more: bool,
        has_new_answer: bool,
    ) -> u64 {
        let (is_target, node) = (self.is_latest_a_target(), subgoal.node);
        let Some(mut entry) = self.open.pop().flatten() else {
            if let Some(signature) = signature {
                self.add_member(signature, node, None, Ancestors::new());
            }
            return 0;
        };
        self.held_bytes -= ENTRY_BYTES;
        let is_stuck = matches!(entry.obstacle, Some(Obstacle::Stuck { .. }));
        let for_loops = (gives_more || is_stuck).then_some(Obstacle::Loop { node, has_new_answer });
        if is_target {
            entry.targets.pop();
            entry.obstacle = least(entry.obstacle, for_loops);
        }
        let Entry { obstacle, targets, waiting } = *entry;
        for (mut rest, members) in waiting {
            self.held_bytes -= ENTRY_BYTES + size_of_val(&*rest);
            if self.is_transitive {
                targets.iter().for_each(|&target| insert(&mut rest, target));
            }
            self.steps += 1 + rest.len();
            self.place(members, for_loops.or(obstacle.filter(|_| self.is_transitive)), rest);
        }
        if let Some(ancestor) = subgoal.ancestor.filter(|_| obstacle.is_some() || !targets.is_empty()) {
            let above = self.entry(ancestor);
            above.obstacle = least(above.obstacle, obstacle);
            targets.iter().for_each(|&target| insert(&mut above.targets, target));
            self.steps += targets.len();
        }
        if let Some(signature) = signature {
            self.add_member(signature, node, obstacle, targets);
        }
        std::mem::take(&mut self.steps) as u64
    }

    /// Where subgoals belong that have no obstacle so far, and must wait for these ancestors.
    fn group(&mut self, mut awaited: Ancestors) -> &mut Members {
        let Some(innermost) = awaited.pop() else { return &mut self.verdicts.settled };
        if !self.entry(innermost).waiting.contains_key(&awaited) {
            self.held_bytes += ENTRY_BYTES + size_of_val(&*awaited);
        }
        self.entry(innermost).waiting.entry(awaited).or_default()
    }

    fn add_member(
        &mut self,
        signature: Signature,
        node: u32,
        obstacle: Option<Obstacle>,
        awaited: Ancestors,
    ) {
        self.held_bytes += signature_bytes(&signature);
        self.held_bytes -= match obstacle {
            Some(obstacle) => obstruct(&mut self.verdicts, signature, node, obstacle),
            None => merge(self.group(awaited), signature, [node; 2]),
        };
    }

    /// Moves the subgoals that have waited for an ancestor which has ended.
    fn place(&mut self, mut members: Members, obstacle: Option<Obstacle>, awaited: Ancestors) {
        let (moved, freed): (usize, usize) = if let Some(obstacle) = obstacle {
            let obstruct = |(signature, [first, _]): (_, [u32; 2])| {
                obstruct(&mut self.verdicts, signature, first, obstacle)
            };
            (members.len(), members.into_iter().map(obstruct).sum())
        } else {
            // The smaller group joins the larger one, so that a long chain of loops does not take quadratic time.
            let group = self.group(awaited);
            if group.len() < members.len() {
                std::mem::swap(group, &mut members);
            }
            (
                members.len(),
                members.into_iter().map(|(signature, nodes)| merge(group, signature, nodes)).sum(),
            )
        };
        self.steps += moved;
        self.held_bytes -= freed;
    }

    pub fn into_verdicts(self) -> Verdicts {
        debug_assert!(self.open.is_empty(), "every subgoal has ended");
        self.verdicts
    }

    /// It includes the verdicts that so many tables have yet to get. Those come even after a limit has halted the run.
    pub fn bytes(&self, tables: usize) -> usize {
        let to_come = tables.saturating_sub(self.verdicts.settled.len() + self.verdicts.obstructed.len());
        self.open.footprint() + (self.held_bytes + to_come * MEMBER_BYTES) * SPREAD.min(2)
    }
}

/// Returns the bytes that are freed, because the group has the signature already.
fn merge(group: &mut Members, signature: Signature, [first, last]: [u32; 2]) -> usize {
    let (bytes, before) = (signature_bytes(&signature), group.len());
    let nodes = group.entry(signature).or_insert([first, last]);
    *nodes = [nodes[0].min(first), nodes[1].max(last)];
    if group.len() == before { bytes } else { 0 }
}

/// Returns the bytes that are freed, because a subgoal with this signature is obstructed already.
fn obstruct(verdicts: &mut Verdicts, signature: Signature, node: u32, obstacle: Obstacle) -> usize {
    let (bytes, before) = (signature_bytes(&signature), verdicts.obstructed.len());
    let first = verdicts.obstructed.entry(signature).or_insert((node, obstacle));
    *first = (node, obstacle).min(*first);
    if verdicts.obstructed.len() == before { bytes } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The obstacles of three subgoals, of which each is the nearest ancestor of the next, at nodes 0, 1 and 2.
    /// Only the first would give a loop more answers.
    fn obstacles(is_transitive: bool, build: impl FnOnce(&mut Loops)) -> [Option<Obstacle>; 3] {
        let mut loops = Loops::new(is_transitive);
        (0..3).for_each(|_| loops.begin());
        build(&mut loops);
        let signature = |node: u32| Signature::new(Term::var(node), []);
        for node in (0..3_u32).rev() {
            let ancestor = node.checked_sub(1).map(|above| SubgoalId::new(above as usize));
            let subgoal = Subgoal::new(node, ancestor, 0);
            loops.end(&subgoal, Some(signature(node)), node == 0, true);
        }
        assert_eq!(loops.held_bytes, 3 * MEMBER_BYTES);
        let verdicts = loops.into_verdicts();
        [0, 1, 2].map(|node| {
            let obstacle = verdicts.obstructed.get(&signature(node)).map(|&(_, obstacle)| obstacle);
            assert_eq!(verdicts.settled.contains_key(&signature(node)), obstacle.is_none());
            obstacle
        })
    }

    #[test]
    fn a_stuck_leaf_obstructs_only_its_ancestors() {
        let stuck = Some(Obstacle::Stuck { leaf: 7 });
        assert_eq!(obstacles(true, |loops| loops.add_stuck(SubgoalId::new(1), 7)), [stuck, stuck, None]);
    }

    #[test]
    fn only_the_transitive_test_follows_a_loop_through_a_quiet_ancestor() {
        let build = |loops: &mut Loops| {
            [2, 1].into_iter().for_each(|at| loops.add_loop(SubgoalId::new(at), SubgoalId::new(at - 1)))
        };
        let waits = Some(Obstacle::Loop { node: 0, has_new_answer: true });
        assert_eq!(obstacles(false, build), [waits, waits, None]);
        assert_eq!(obstacles(true, build), [waits, waits, waits]);
    }
}
