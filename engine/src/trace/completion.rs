//! The end of an iteration: new answers are tabled, tables are completed (Theorem 3.2), and stale
//! u* answers are withdrawn.

use super::Tracer;
use super::tables::{TableId, TabledAnswer};
use super::tree::{Built, Subgoal, SubgoalId};
use crate::document::{Found, Iteration, Origin, Stopped, Truth};
use crate::syntax::{shortened, subscript};

/// Why criterion 2 fails at a subgoal.
#[derive(Clone, Copy)]
enum Obstacle {
    /// This flounder or cutoff leaf hides answers.
    Stuck(u32),
    Undefined,
    /// This ancestor loop subgoal may yet pass on more.
    Ancestor(SubgoalId),
}

impl Tracer<'_> {
    /// Whether a subgoal produced a new answer. Repair 2: u* answers count too.
    pub(super) fn has_news(&self, subgoal: &Subgoal) -> bool {
        subgoal.new_true || self.repairs.undefined_answers && subgoal.new_undefined
    }

    /// Adds the iteration to the document, and says whether another follows.
    pub(super) fn conclude(&mut self, built: &mut Built) -> bool {
        let news = self.table_answers(built);
        let (mut withdrawn, mut cause) = (Vec::new(), None);
        if self.has_tables() {
            self.complete(built);
            cause =
                self.tables.recorded.iter().copied().find(|&table| !self.tables[table].answers.is_empty());
        } else {
            let top = &mut self.tables[self.top];
            top.complete = top.call.is_ground() && !top.answers.is_empty();
        }
        if cause.is_some() {
            self.tables.recorded.clear();
            for id in self.tables.listed.clone() {
                withdrawn.extend(self.tables[id].take_undefined().into_iter().map(|answer| answer.text));
            }
        }
        for (node, table) in built.nodes.iter_mut().zip(&built.tables) {
            node.table = table.and_then(|table| self.tables[table].listed);
        }
        let listed = self.tables.listed.iter().map(|&id| &self.tables[id]);
        self.bytes += listed.clone().map(|table| 4 * table.bytes()).sum::<usize>();
        let tables = listed.map(|table| table.document()).collect();
        let unfinished = self.has_tables() && self.halt.is_none() && !self.tables[self.top].complete;
        let summary = self.summary(&news, cause, built);
        self.paths = built.paths.iter().copied().collect();
        self.iterations.push(Iteration {
            number: self.iterations.len() as u32,
            nodes: std::mem::take(&mut built.nodes),
            tables,
            summary,
            withdrawn,
        });
        unfinished && (!news.is_empty() || cause.is_some())
    }

    /// Tables the new answers, the true ones first, and gives their texts.
    fn table_answers(&mut self, built: &mut Built) -> Vec<String> {
        let (iteration, mut news) = (self.iterations.len() as u32, Vec::new());
        for undefined in [false, true] {
            for exit in built.exits.iter().filter(|exit| exit.undefined == undefined) {
                let subgoal = &built.subgoals[exit.subgoal.0];
                let table = &self.tables[subgoal.table];
                let wanted = table.listed.is_some() || subgoal.table == self.top;
                let kept = !undefined || self.repairs.undefined_answers && subgoal.is_loop_ancestor;
                if !(wanted && kept && table.is_new(exit.atom, undefined)) {
                    continue;
                }
                let text = self.atom_text(subgoal.table, exit.atom);
                let truth = if undefined { Truth::Undefined } else { Truth::True };
                let found = table.listed.map(|table| Found { table, answer: text.clone(), truth });
                built.nodes[exit.node as usize].found.extend(found);
                news.push(format!("{}{}", shortened(&text), if undefined { " (u*)" } else { "" }));
                let origin = Origin { iteration, node: exit.node };
                self.tables[subgoal.table].add(TabledAnswer { atom: exit.atom, text, origin }, undefined);
            }
        }
        news
    }

    /// For each subgoal, what keeps criterion 2 from holding there.
    fn obstacles(&self, built: &Built) -> Vec<Option<Obstacle>> {
        let subgoals = &built.subgoals;
        let mut undefined = vec![false; subgoals.len()];
        for exit in built.exits.iter().filter(|exit| exit.undefined) {
            // Repair 2: a u* answer that is also true does not count.
            let also_true = self.tables[subgoals[exit.subgoal.0].table].is_true(exit.atom);
            undefined[exit.subgoal.0] |= !(also_true && self.repairs.undefined_answers);
        }
        // Each fact about the leaves under a subgoal holds of its ancestors too.
        fn inherit<T: Copy>(subgoals: &[Subgoal], facts: &mut [Option<T>], merge: fn(T, T) -> T) {
            for (id, subgoal) in subgoals.iter().enumerate().rev() {
                if let (Some(ancestor), Some(fact)) = (subgoal.ancestor, facts[id]) {
                    facts[ancestor.0] = Some(facts[ancestor.0].map_or(fact, |other| merge(other, fact)));
                }
            }
        }
        let mut stuck: Vec<Option<u32>> = subgoals.iter().map(|subgoal| subgoal.stuck).collect();
        inherit(subgoals, &mut stuck, u32::min);
        // The outermost ancestor loop subgoal of the loop leaves under each, and one that is restless.
        let (mut outermost, mut restless) = (vec![None; subgoals.len()], vec![None; subgoals.len()]);
        for &(above, ancestor) in built.trees.iter().flat_map(|tree| &tree.loops) {
            outermost[above.0] = Some(outermost[above.0].map_or(ancestor, |other| ancestor.min(other)));
            let unsettled = !self.repairs.undefined_answers && undefined[ancestor.0];
            if self.has_news(&subgoals[ancestor.0]) || unsettled || stuck[ancestor.0].is_some() {
                restless[above.0] = Some(ancestor);
            }
        }
        inherit(subgoals, &mut outermost, SubgoalId::min);
        inherit(subgoals, &mut restless, SubgoalId::min);
        // Repair 1: the loop leaves under that outermost ancestor count as well, and so on upwards.
        for id in (0..subgoals.len()).filter(|_| self.repairs.closure) {
            restless[id] = restless[id]
                .or(outermost[id].filter(|outer| outer.0 < id).and_then(|outer| restless[outer.0]));
        }
        let obstacle = |id: usize| {
            let own = stuck[id].map(Obstacle::Stuck).or(undefined[id].then_some(Obstacle::Undefined));
            own.or(restless[id].map(Obstacle::Ancestor))
        };
        (0..subgoals.len()).map(obstacle).collect()
    }

    fn complete(&mut self, built: &Built) {
        let iteration = self.iterations.len() as u32;
        let at = |node: u32| format!("N{}", subscript(node));
        for id in self.tables.listed.clone() {
            let table = &mut self.tables[id];
            if !table.complete {
                table.complete = table.call.is_ground() && !table.answers.is_empty();
                table.reason = match table.complete {
                    true => "Complete: the call is ground and has its one answer (criterion 1).".into(),
                    false => "Not complete: no clause was applied to it in this iteration.".into(),
                };
            }
        }
        // In reverse, so that the reason given is that of the first node.
        for (subgoal, obstacle) in built.subgoals.iter().zip(self.obstacles(built)).rev() {
            let table = &mut self.tables[subgoal.table];
            if table.listed.is_none() || table.complete {
                continue;
            }
            let node = at(subgoal.node);
            table.complete = obstacle.is_none();
            table.reason = match obstacle {
                None => format!(
                    "Complete: at {node} in iteration {iteration}, nothing rested on u* and no loop had a new answer to pass on (criterion 2)."
                ),
                Some(Obstacle::Stuck(leaf)) => {
                    format!(
                        "Not complete: the branch at {} floundered or was cut off, and may hide answers.",
                        at(leaf)
                    )
                }
                Some(Obstacle::Undefined) => {
                    format!("Not complete: at {node} it has an answer that rests on u*.")
                }
                Some(Obstacle::Ancestor(ancestor)) => {
                    let ancestor = &built.subgoals[ancestor.0];
                    let why = if ancestor.new_true || ancestor.new_undefined {
                        "has a new answer"
                    } else {
                        "is not settled"
                    };
                    format!("Not complete: it depends on a loop back to {}, which {why}.", at(ancestor.node))
                }
            };
        }
        for id in self.tables.listed.clone() {
            if self.tables[id].complete {
                self.tables[id].completed_in.get_or_insert(iteration);
                self.tables[id].take_undefined();
            }
        }
    }

    fn summary(&self, news: &[String], withdrawn_for: Option<TableId>, built: &Built) -> String {
        let call = |table: TableId| shortened(&self.tables[table].text);
        let top = &built.trees[0];
        match (&self.halt, withdrawn_for, news) {
            (Some((Stopped::Error, _)), ..) => {
                "An error stopped the evaluation, and the open branches are cut off.".into()
            }
            (Some(_), ..) => {
                "A limit stopped the tree; nothing is known of the branches that are cut off.".into()
            }
            _ if !self.has_tables() && top.cut => {
                "Some branches reached the depth bound, and may be endless.".into()
            }
            _ if !self.has_tables() => "This method has no tables, so there is one tree.".into(),
            _ if self.tables[self.top].complete => {
                format!("The table of {} is complete, so the iteration ends.", call(self.top))
            }
            (_, Some(atom), _) => format!(
                "{} is true, though its negation was replaced by u*, so all u* answers are withdrawn and the iteration goes on.",
                call(atom)
            ),
            (.., []) if top.flounder.is_some() => {
                "No table gained an answer, so the iteration ends, with a floundered branch.".into()
            }
            (.., []) => {
                "No table gained an answer, so the iteration ends, and what still rests on u* is undefined."
                    .into()
            }
            (.., [first, rest @ ..]) => {
                let new = match rest {
                    [] => format!("{first} is a new answer"),
                    [second] => format!("{first} and {second} are new answers"),
                    _ => format!("{first} and {} more answers are new", rest.len()),
                };
                format!(
                    "{new} and the table of {} is not complete, so the iteration goes on.",
                    call(self.top)
                )
            }
        }
    }
}
