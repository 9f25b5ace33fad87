//! Which values the members of a list can take, if each value may occur only so often.
//!
//! An assignment is a flow from the members to the values. A member can take another value than it has in one
//! assignment exactly if the two lie on a cycle of the residual graph (Régin, "A filtering algorithm for constraints
//! of difference in CSPs", 1994, and "Generalized arc consistency for global cardinality constraint", 1996).

use super::store::{Failure, Store, require};
use crate::graph;

const NONE: u32 = u32::MAX;

/// Members and values are numbered from 0.
pub struct Network {
    /// The values that each member may take.
    pub choices: Vec<Vec<u32>>,
    /// How many members must take each value, and how many may.
    pub capacities: Vec<[usize; 2]>,
}

/// What all assignments of a network have in common.
pub struct Support {
    /// The pairs of a member and a value that no assignment has.
    pub impossible: Vec<(usize, u32)>,
    /// The values that some member needs, since every assignment uses them to their full capacity.
    pub exhausted: Vec<u32>,
}

struct Assignment<'n> {
    network: &'n Network,
    value_of: Vec<u32>,
    holders: Vec<Vec<u32>>,
    /// For each value, the member from which the present search has reached it.
    reached_from: Vec<u32>,
    /// The values that the present search has reached, in order.
    reached: Vec<u32>,
}

impl Assignment<'_> {
    /// Gives a value to a member that has none, by moving others along a shortest path. No value loses a holder. `bound`
    /// says which of its two capacities a value may reach. Returns the number of edges that were followed.
    fn augment(&mut self, member: u32, bound: usize) -> u64 {
        self.reached.drain(..).for_each(|value| self.reached_from[value as usize] = NONE);
        let (mut work, mut next) = (0, 0);
        let mut free = self.reach_from(member, bound, &mut work);
        // Each round takes a value that has been reached, and each value is reached once.
        while let (None, Some(&value)) = (free, self.reached.get(next)) {
            let count = self.holders[value as usize].len();
            free =
                (0..count).find_map(|at| self.reach_from(self.holders[value as usize][at], bound, &mut work));
            next += 1;
        }
        // Each round goes one step back along the path.
        while let Some(value) = free {
            let mover = self.reached_from[value as usize];
            self.holders[value as usize].push(mover);
            free =
                Some(std::mem::replace(&mut self.value_of[mover as usize], value)).filter(|&old| old != NONE);
            free.into_iter().for_each(|old| self.holders[old as usize].retain(|&holder| holder != mover));
        }
        work
    }

    /// Reaches the values of a member, up to the first that has room.
    fn reach_from(&mut self, member: u32, bound: usize, work: &mut u64) -> Option<u32> {
        self.network.choices[member as usize].iter().copied().find(|&value| {
            *work += 1;
            let is_new = self.reached_from[value as usize] == NONE;
            if is_new {
                self.reached_from[value as usize] = member;
                self.reached.push(value);
            }
            is_new && self.holders[value as usize].len() < self.network.capacities[value as usize][bound]
        })
    }
}

impl Network {
    /// Fails if there is no assignment.
    pub fn support(&self, store: &mut Store) -> Result<Support, Failure> {
        let (members, values) = (self.choices.len(), self.capacities.len());
        let mut assignment = Assignment {
            network: self,
            value_of: vec![NONE; members],
            holders: vec![Vec::new(); values],
            reached_from: vec![NONE; values],
            reached: Vec::new(),
        };
        // The least numbers of holders are met first. They stay met, since no value loses a holder.
        for (bound, needed) in
            [self.capacities.iter().map(|[least, _]| least).sum(), members].into_iter().enumerate()
        {
            for member in (0..members).filter(|_| needed > 0) {
                if assignment.value_of[member] == NONE {
                    store.spend(1 + assignment.augment(member as u32, bound) / 4)?;
                }
            }
            require(assignment.value_of.iter().filter(|&&value| value != NONE).count() == needed)?;
        }
        // A member is merged with its value, so the nodes are the values and one sink.
        let (sink, mut successors) = (values as u32, vec![Vec::new(); values + 1]);
        for (value, holders) in assignment.holders.iter().enumerate() {
            let [least, most] = self.capacities[value];
            holders.iter().for_each(|&holder| successors[value].extend(&self.choices[holder as usize]));
            successors[value].extend((holders.len() < most).then_some(sink));
            successors[values].extend((holders.len() > least).then_some(value as u32));
        }
        store.spend(successors.iter().map(|edges| 1 + edges.len() as u64 / 2).sum())?;
        let component = graph::components(&successors);
        let mut impossible = Vec::new();
        for (member, choices) in self.choices.iter().enumerate() {
            let own = component[assignment.value_of[member] as usize];
            impossible.extend(
                choices
                    .iter()
                    .filter(|&&value| component[value as usize] != own)
                    .map(|&value| (member, value)),
            );
        }
        let is_exhausted = |&value: &u32| {
            let held = assignment.holders[value as usize].len();
            held == self.capacities[value as usize][1] && component[value as usize] != component[values]
        };
        Ok(Support { impossible, exhausted: (0..sink).filter(is_exhausted).collect() })
    }
}
