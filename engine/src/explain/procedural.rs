//! Explanations of Prolog's evaluation, from a second run of its search.
//!
//! An answer is explained by the clauses on its branch. A goal that fails is explained by the point at which each
//! of its branches failed, and by the branches that a cut kept Prolog from trying.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clashes::{Clashes, Remarks};
use super::tabled::{self, MOST_PROOFS, TabledAnswer};
use crate::answers::Solved;
use crate::document::{Claim, ClaimKind, ClauseInfo, Premise, Reason, Truth};
use crate::limit::Limit;
use crate::options::Limits;
use crate::program::{ClauseList, Indicator, Program, Query};
use crate::prolog::sld::{
    self, Activation, Arrival, Cell, Delays, Ending, Goals, NodeId, Observer, Scene, Selected, Step, Stub,
};
use crate::sorting::sort_by_rank;
use crate::syntax::{Printer, Style};
use crate::term::{Term, Terms, atom};
use crate::wording::restriction;

/// The search may have this many nodes for each claim that is allowed.
const NODES_PER_CLAIM: usize = 8;
/// At most this many answers get a separate search each.
const MOST_LED: usize = 32;

#[derive(Default)]
pub struct Explained {
    pub roots: Vec<u32>,
    pub claims: Vec<Claim>,
    pub clauses: Vec<ClauseInfo>,
    pub truncated: bool,
}

pub fn explain(
    program: &Program,
    query: &Query,
    terms: &mut Terms,
    limits: Limits,
    solved: &Solved,
    tabled: &[Indicator],
) -> Explained {
    let room = limits.max_claims as usize;
    let mut witness = Witness {
        room,
        nodes_left: room.saturating_mul(NODES_PER_CLAIM),
        is_false: solved.is_empty(),
        wanted: (0..solved.len().min(room)).map(|index| key(solved, query, terms, index)).collect(),
        clashes: Clashes::new(limits, solved.has_failed_occurs_check),
        ..Witness::default()
    };
    let limits = Limits { max_depth: u32::MAX, ..limits };
    let walked = sld::walk(program, query, &[], terms, limits, tabled, &mut witness);
    // A long search may have a short proof. If the run is pure, a new search with the query's variables bound to
    // the answer can find that proof directly.
    if solved.reason.is_none() && walked.stopped.is_some() {
        witness.nodes_left = room.saturating_mul(NODES_PER_CLAIM);
        let count = solved.true_count().min(MOST_LED);
        let limits = Limits { max_steps: limits.max_steps / count.max(1) as u64, ..limits };
        for index in 0..count {
            let values = solved.row(query, index);
            if !values.is_empty() && !witness.answers.contains_key(&key(solved, query, terms, index)) {
                (witness.nodes, witness.is_led) = (Vec::new(), true);
                sld::walk(program, query, values, terms, limits, tabled, &mut witness);
            }
        }
    }
    witness.justify_tabled();
    let mut roots = Vec::new();
    for index in 0..solved.len().min(room) {
        let mut goal = String::new();
        solved.write_goal(program, terms, index, &mut goal);
        let reason = witness.answers.remove(&key(solved, query, terms, index));
        let residual = solved.has_residual(index).then(|| solved.answer(program, terms, index).residual);
        let goal = Stated { goal, residual: residual.flatten().unwrap_or_default() };
        roots.push(witness.root(goal, solved.truth(index), reason.map(|reason| vec![reason])));
    }
    if solved.is_empty() && solved.stopped.is_none() {
        let reasons = witness.failures.remove(&None).unwrap_or_default();
        let count = witness.claims.len();
        roots.push(witness.root(
            Stated::plain(program.query_text(terms)),
            Truth::False,
            walked.stopped.is_none().then_some(reasons),
        ));
        let remarks = witness.remarks.remove(&None).unwrap_or_default();
        witness.add_remarks(count, &remarks);
    }
    let claims = reachable(witness.claims, &mut roots);
    let truncated = solved.len() > room || claims.iter().any(|claim| claim.kind == ClaimKind::Omitted);
    Explained { roots, claims, clauses: witness.clauses.listed, truncated }
}

/// An answer as its row, its residual and its truth value.
type Key = (Term, Term, Truth);

fn key(solved: &Solved, query: &Query, terms: &mut Terms, index: usize) -> Key {
    (terms.compound(atom::COMMA, solved.row(query, index)), solved.residual(index), solved.truth(index))
}

/// The goal of a claim. The same goal may have another value under other constraints.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Stated {
    goal: String,
    /// The constraints and the goals that wait on its variables.
    residual: Vec<String>,
}

impl Stated {
    fn plain(goal: String) -> Self {
        Self { goal, residual: Vec::new() }
    }
}

/// The claims that can be reached from the roots, renumbered in the order in which they are reached.
fn reachable(claims: Vec<Claim>, roots: &mut [u32]) -> Vec<Claim> {
    let mut all: Vec<Result<u32, Claim>> = claims.into_iter().map(Err).collect();
    let mut renumber = |id: &mut u32, kept: &mut Vec<Claim>| {
        let next = kept.len() as u32;
        let slot = &mut all[*id as usize];
        *id = *slot.as_ref().unwrap_or(&next);
        kept.extend(std::mem::replace(slot, Ok(*id)).err().map(|claim| Claim { id: next, ..claim }));
    };
    let mut kept = Vec::new();
    roots.iter_mut().for_each(|root| renumber(root, &mut kept));
    let mut at = 0;
    // The loop ends because each claim is added to `kept` at most once.
    while at < kept.len() {
        let mut reasons = std::mem::take(&mut kept[at].reasons);
        let cited = reasons
            .iter_mut()
            .flat_map(|reason| &mut reason.premises)
            .filter_map(|premise| premise.claim.as_mut());
        cited.for_each(|id| renumber(id, &mut kept));
        kept[at].reasons = reasons;
        at += 1;
    }
    kept
}

struct Visited {
    arrival: Option<Arrival>,
    selected: Option<Selected>,
    /// The selected goal as it was called, if it is a test such as `var/1` that later bindings could make false.
    test: Option<Box<str>>,
    /// The selected goal calls a predicate of the program that is resolved with clauses, even if no clause matches.
    is_call: bool,
    /// The node whose subsidiary tree contains this node.
    under: Option<NodeId>,
    /// The claim that decided this node's subsidiary tree, if the goal of that tree was a single atom.
    verdict: Option<u32>,
    delays: Delays,
    /// The number of side effects before this node. After a side effect, the same goal may have a different reason.
    changes: u64,
}

#[derive(Default)]
struct Witness {
    nodes: Vec<Visited>,
    /// The reasons why the branches of a call have failed so far. The key is the node of the call, or `None` for
    /// the query.
    failures: FxHashMap<Option<NodeId>, Vec<Reason>>,
    /// The remarks on the equations at which those branches have failed, with the same keys.
    remarks: FxHashMap<Option<NodeId>, Remarks>,
    clashes: Clashes,
    /// The answers that are to be explained. The truth value matters because Prolog
    /// may find a true answer as an undefined one first.
    wanted: FxHashSet<Key>,
    /// The first proof of each answer.
    answers: FxHashMap<Key, Reason>,
    /// The query has no answer, so all failures matter, and not only those under a negation.
    is_false: bool,
    /// The search looks for one given answer, and ends when it has proved that answer.
    is_led: bool,
    claims: Vec<Claim>,
    /// The id of each claim, by its goal, its truth value and the number of side effects before it. That number is
    /// `None` for the query and for an answer of a table.
    ids: FxHashMap<(Stated, Truth, Option<u64>), u32>,
    tabled: Vec<TabledAnswer>,
    /// How many answers in `tabled` have been given to the search. The search is working on the last of them.
    unfolded: usize,
    /// How many answers in `tabled` the search has finished.
    finished: usize,
    clauses: ClauseList,
    /// How many more claims and reasons may be written.
    room: usize,
    nodes_left: usize,
}

fn text(scene: &mut Scene, term: Cell, priority: u16) -> Result<String, Limit> {
    let (stored, _) = scene.export(term)?;
    let text = Printer { priority, ..scene.printer(Style::PrologFigure) }.text(stored);
    scene.spend(text.len())?;
    Ok(text)
}

/// The names that the query gives some unbound variables, if it has them all.
fn names_in_query(scene: &Scene, variables: &[Cell]) -> Option<Vec<Term>> {
    let named = scene.variables.iter().zip(&scene.program().query.as_ref()?.names).rev();
    let unbound = named.map(|(&own, &name)| (scene.resolve(own), name)).filter(|(own, _)| own.is_reference());
    let names: FxHashMap<u32, Term> = unbound.map(|(own, name)| (own.address(), name)).collect();
    variables.iter().map(|variable| names.get(&variable.address()).copied()).collect()
}

/// Makes a claim with its sentence. If `reasons` is `None`, the sentence says that a limit left the reason out.
fn stated(id: u32, goal: String, truth: Truth, reasons: Option<Vec<Reason>>) -> Claim {
    let (kind, why) = match (truth, reasons.as_deref()) {
        (_, None) => (ClaimKind::Omitted, "the reason is not shown, because a limit was reached"),
        (Truth::True, Some([reason])) if reason.premises.is_empty() => (ClaimKind::Fact, "it is a fact"),
        (Truth::True, Some([reason])) if reason.clause.is_none() => (ClaimKind::Proof, "these goals succeed"),
        (Truth::True, _) => (ClaimKind::Proof, "the whole body of one of its clauses succeeds"),
        (Truth::Undefined, _) => (ClaimKind::Undefined, "it depends on a goal that is undefined"),
        (Truth::False, Some([])) => (ClaimKind::NoClause, "no clause matches it"),
        (Truth::False, Some(all)) if all.iter().any(|reason| reason.pruned) => {
            (ClaimKind::Defeated, "every attempt to prove it fails or is pruned by a cut")
        }
        (Truth::False, _) => (ClaimKind::Defeated, "every attempt to prove it fails"),
    };
    let (text, mut reasons) = (format!("{goal} is {truth}: {why}."), reasons.unwrap_or_default());
    // A cut is recorded before the failure of its own clause, so the pruned branches are moved to the end.
    sort_by_rank(&mut reasons, |reason| reason.pruned.into());
    let (unfounded, path, cycle, residual) = Default::default();
    Claim { id, goal, truth, kind, text, reasons, unfounded, path, cycle, residual }
}

impl Witness {
    fn spend(&mut self) -> Result<(), Limit> {
        self.room = self.room.checked_sub(1).ok_or(Limit::Nodes)?;
        Ok(())
    }

    /// Adds a claim, unless it exists already, and returns its id.
    fn claim(
        &mut self,
        goal: Stated,
        truth: Truth,
        changes: Option<u64>,
        reasons: Option<Vec<Reason>>,
    ) -> u32 {
        *self.ids.entry((goal.clone(), truth, changes)).or_insert_with(|| {
            let id = self.claims.len() as u32;
            let mut claim = Claim { residual: goal.residual, ..stated(id, goal.goal, truth, reasons) };
            claim.text += &restriction(&claim.residual);
            self.claims.push(claim);
            id
        })
    }

    /// The selected goal of a node, whose text is given, with all that waits on its variables now.
    fn goal_at(&self, scene: &mut Scene, node: NodeId, goal: &str) -> Result<Stated, Limit> {
        let term = self.nodes[node as usize].selected.map_or(Cell::NIL, |selected| selected.term);
        let (goals, _) = scene.residual(&[term])?;
        let printer = Printer { priority: 999, ..scene.printer(Style::PrologFigure) };
        let (mut residual, mut length) = (Vec::new(), 0);
        for waiting in goals {
            if length > printer.max_length {
                residual.push("…".into());
                break;
            }
            let text = printer.text(waiting);
            length += text.len() + 2;
            residual.push(text);
        }
        scene.spend(length)?;
        Ok(Stated { goal: goal.into(), residual })
    }

    /// Adds remarks to the claim with this id, if it has just been made.
    fn add_remarks(&mut self, id: usize, remarks: &Remarks) {
        if let Some(claim) = self.claims.get_mut(id) {
            if remarks.are_whole_reason(&claim.reasons) {
                claim.text = format!("{} is {}.", claim.goal, claim.truth);
            }
            claim.text += &remarks.text();
        }
    }

    /// The claim for the answer that a node's atom has taken from its table.
    fn tabled_claim(&mut self, scene: &mut Scene, node: NodeId, premise: &Premise) -> Result<u32, Limit> {
        let (count, selected) = (self.claims.len(), self.nodes[node as usize].selected);
        let claim = self.claim(Stated::plain(premise.literal.clone()), premise.truth, None, None);
        if let Some(selected) = selected.filter(|_| self.claims.len() > count) {
            self.tabled.push(TabledAnswer {
                claim,
                atom: scene.export(selected.term)?.0,
                proofs: Vec::new(),
            });
        }
        Ok(claim)
    }

    /// Gives the answers of tables their reasons. An answer that a table mode has aggregated has no single proof.
    fn justify_tabled(&mut self) {
        let chosen = tabled::choose(&self.claims, &self.tabled);
        for (answer, proof) in self.tabled.iter_mut().zip(chosen).take(self.finished) {
            let Claim { id, goal, truth, .. } = self.claims[answer.claim as usize].clone();
            let text = format!("{goal} is {truth}: it is an answer of its table.");
            let kind = if truth == Truth::True { ClaimKind::Fact } else { ClaimKind::Undefined };
            self.claims[id as usize] = match proof {
                Some(proof) => stated(id, goal, truth, Some(vec![answer.proofs.swap_remove(proof)])),
                None => Claim { kind, text, ..stated(id, goal, truth, None) },
            };
        }
    }

    /// A query of one atom is explained by the claim about that atom.
    fn root(&mut self, goal: Stated, truth: Truth, reasons: Option<Vec<Reason>>) -> u32 {
        match reasons.as_deref() {
            Some([Reason { premises, instance, .. }]) => match &premises[..] {
                [Premise { literal, negative: false, claim: Some(claim), .. }] if literal == instance => {
                    *claim
                }
                _ => self.claim(goal, truth, None, reasons),
            },
            _ => self.claim(goal, truth, None, reasons),
        }
    }

    /// Makes a reason from the clause of an activation, or from the query, with the current bindings applied.
    fn reason(
        &mut self,
        scene: &mut Scene,
        owner: Activation,
        premises: Vec<Premise>,
    ) -> Result<Reason, Limit> {
        self.spend()?;
        let (source, instance) = scene.clause(owner);
        let (stored, _) = scene.export(instance)?;
        let printer = scene.printer(Style::PrologFigure);
        let clause = source.and_then(|source| self.clauses.index(scene.program(), printer, source));
        let instance = match printer.terms.parts(stored) {
            (atom::NECK, &[head, atom::TRUE]) => printer.text(head),
            (atom::NECK, &[head, body]) => format!("{} ← {}", printer.text(head), printer.text(body)),
            _ => text(scene, instance, 1200)?,
        };
        Ok(Reason { clause, instance, premises, pruned: false })
    }

    fn premise(
        &self,
        scene: &mut Scene,
        node: NodeId,
        truth: Truth,
        claim: Option<u32>,
    ) -> Result<Premise, Limit> {
        let visited = &self.nodes[node as usize];
        let literal = match &visited.test {
            Some(test) => test.to_string(),
            None => text(scene, visited.selected.map_or(Cell::NIL, |selected| selected.term), 999)?,
        };
        let negative = ["\\+", "not("].iter().any(|start| literal.starts_with(start));
        Ok(Premise { literal, negative, truth, claim: claim.or(visited.verdict.filter(|_| negative)) })
    }

    /// The premises of the outermost goals on the branch from the root of a tree to this leaf. The branch is walked
    /// backwards, so that a clause's body is handled before the clause, and no proof is circular.
    fn proof(&mut self, scene: &mut Scene, leaf: NodeId, truth: Truth) -> Result<Vec<Premise>, Limit> {
        let mut bodies: FxHashMap<Activation, Vec<Premise>> = FxHashMap::default();
        let (mut node, mut outermost, under) = (leaf, Activation::default(), self.nodes[leaf as usize].under);
        while let Some(Arrival { parent, step, after, .. }) = self.nodes[node as usize].arrival {
            outermost = self.nodes[parent as usize].selected.map_or(outermost, |selected| selected.proved_in);
            let premise = match step {
                Step::Subsidiary if Some(parent) == under => break,
                Step::Clause(activation, _) => {
                    let premises = bodies.remove(&activation).unwrap_or_default().into_iter().rev().collect();
                    let reason = self.reason(scene, activation, premises)?;
                    let truth = if reason.premises.iter().all(|premise| premise.truth == Truth::True) {
                        Truth::True
                    } else {
                        truth
                    };
                    let mut premise = self.premise(scene, parent, truth, None)?;
                    let Visited { arrival, changes, .. } = self.nodes[parent as usize];
                    if let Some(answer) =
                        self.tabled[..self.unfolded].last_mut().filter(|_| arrival.is_none())
                    {
                        let claim = &self.claims[answer.claim as usize];
                        answer.proofs.extend(
                            (claim.goal == premise.literal && claim.truth == truth).then_some(reason),
                        );
                        break;
                    }
                    let goal = self.goal_at(scene, parent, &premise.literal)?;
                    premise.claim = Some(self.claim(goal, truth, Some(changes), Some(vec![reason])));
                    Some(premise)
                }
                Step::Answer
                | Step::Solution
                | Step::Posted
                | Step::Suspended
                | Step::Negation
                | Step::Collected
                | Step::Cut => {
                    let is_certain = self.nodes[node as usize].delays == self.nodes[parent as usize].delays;
                    let mut premise = self.premise(
                        scene,
                        parent,
                        if is_certain { Truth::True } else { Truth::Undefined },
                        None,
                    )?;
                    if matches!(step, Step::Answer) {
                        premise.claim = Some(self.tabled_claim(scene, parent, &premise)?);
                    }
                    Some(premise)
                }
                Step::Else => self.nodes[parent as usize].verdict.map(|claim| {
                    let literal = format!("\\+{}", self.claims[claim as usize].goal);
                    Premise { literal, negative: true, truth: Truth::True, claim: Some(claim) }
                }),
                Step::Branch(_)
                | Step::Choice(_)
                | Step::Unwrapped
                | Step::Subsidiary
                | Step::Then
                | Step::Caught => None,
            };
            bodies.entry(outermost).or_default().extend(premise);
            node = after;
        }
        Ok(bodies.remove(&outermost).unwrap_or_default().into_iter().rev().collect())
    }

    /// If this node is the root of a subsidiary tree, returns the node that the tree decides.
    fn decides(&self, node: NodeId) -> Option<NodeId> {
        self.nodes[node as usize]
            .arrival
            .filter(|arrival| matches!(arrival.step, Step::Subsidiary))
            .map(|arrival| arrival.parent)
    }
}

impl Observer for Witness {
    fn node(&mut self, scene: &mut Scene, arrival: Option<Arrival>, goals: Goals) -> Result<NodeId, Limit> {
        self.nodes_left = self.nodes_left.checked_sub(1).ok_or(Limit::Nodes)?;
        let under = arrival.and_then(|Arrival { parent, step, .. }| match step {
            Step::Subsidiary => Some(parent),
            _ => self.nodes[parent as usize].under,
        });
        let selected = scene.shown(goals).next();
        let is_call = selected.is_some_and(|selected| scene.is_resolved_by_clauses(selected.term));
        let test = selected.filter(|selected| scene.tests_bindings(selected.term));
        let test = test.map(|test| text(scene, test.term, 999)).transpose()?.map(String::into_boxed_str);
        self.nodes.push(Visited {
            arrival,
            test,
            selected,
            is_call,
            under,
            verdict: None,
            delays: scene.delays(),
            changes: scene.changes(),
        });
        Ok(self.nodes.len() as u32 - 1)
    }

    fn leaf(&mut self, scene: &mut Scene, node: NodeId, ending: Ending) -> Result<(), Limit> {
        let truth = if matches!(ending, Ending::Answer(.., true)) { Truth::Undefined } else { Truth::True };
        match (ending, self.nodes[node as usize].under) {
            (Ending::Answer(..), None) if self.unfolded > 0 => {
                let kept = self.tabled[self.unfolded - 1].proofs.len();
                if kept < MOST_PROOFS {
                    self.proof(scene, node, truth)?;
                }
            }
            (Ending::Answer(row, residual, _), None)
                if self.wanted.contains(&(row, residual, truth))
                    && !self.answers.contains_key(&(row, residual, truth)) =>
            {
                let premises = self.proof(scene, node, truth)?;
                let reason = self.reason(scene, Activation::default(), premises)?;
                self.answers.insert((row, residual, truth), reason);
                if self.is_led {
                    return Err(Limit::Nodes);
                }
            }
            // The reason why a negation fails is needed only if the query is false, or inside another subsidiary
            // tree.
            (Ending::Success, Some(parent))
                if self.is_false || self.nodes[parent as usize].under.is_some() =>
            {
                if let [Premise { claim, negative: false, .. }] = self.proof(scene, node, Truth::True)?[..] {
                    self.nodes[parent as usize].verdict = claim;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn next_to_unfold(&mut self) -> Option<Term> {
        // All the failures of the query have been recorded by now.
        (self.finished, self.is_false) = (self.unfolded, false);
        let atom = self.tabled.get(self.unfolded)?.atom;
        self.unfolded += 1;
        Some(atom)
    }

    fn pruned(
        &mut self,
        scene: &mut Scene,
        (parent, _): (NodeId, u32),
        stub: Stub,
        by: NodeId,
    ) -> Result<(), Limit> {
        let Some(cut) = self.nodes[by as usize]
            .selected
            .filter(|cut| !cut.is_subsidiary && scene.resolve(cut.term) == Cell::constant(atom::CUT))
        else {
            return Ok(());
        };
        if !self.is_false && self.nodes[by as usize].under.is_none() {
            return Ok(());
        }
        let goal = self.premise(scene, parent, Truth::True, None)?.literal;
        let cutter = self.reason(scene, cut.owner, Vec::new())?;
        let clause = match stub {
            Stub::Clause(Some(source)) => {
                self.clauses.index(scene.program(), scene.printer(Style::PrologFigure), source)
            }
            _ => None,
        };
        let instance = clause.map_or_else(
            || format!("other answers of {goal}"),
            |index| self.clauses.listed[index as usize].text.clone(),
        );
        let premises = vec![Premise {
            literal: format!("the cut in {}", cutter.instance),
            negative: false,
            truth: Truth::True,
            claim: None,
        }];
        self.failures.entry(scene.caller(cut.owner)).or_default().push(Reason {
            clause,
            instance,
            premises,
            pruned: true,
        });
        Ok(())
    }

    fn left(&mut self, scene: &mut Scene, node: NodeId, has_succeeded: bool) -> Result<(), Limit> {
        let Visited { selected: Some(selected), is_call, under, changes, .. } = self.nodes[node as usize]
        else {
            return Ok(());
        };
        let (reasons, caller) =
            (self.failures.remove(&Some(node)).unwrap_or_default(), scene.caller(selected.owner));
        let mut remarks = self.remarks.remove(&Some(node)).unwrap_or_default();
        if self.unfolded > 0 && under.is_none() {
            return Ok(());
        }
        if has_succeeded {
            // The caller of this goal may fail because a cut has removed one of the goal's solutions.
            let pruned = reasons.into_iter().filter(|reason| reason.pruned && !selected.is_subsidiary);
            self.failures.entry(caller).or_default().extend(pruned);
            return Ok(());
        }
        if !self.is_false && under.is_none() {
            return Ok(());
        }
        let mut premise = self.premise(scene, node, Truth::False, None)?;
        let (program, (literal, variables)) = (scene.program(), scene.export(selected.term)?);
        if is_call {
            let (count, has_match) = (self.claims.len(), !reasons.is_empty());
            let goal = self.goal_at(scene, node, &premise.literal)?;
            premise.claim = Some(self.claim(goal, Truth::False, Some(changes), Some(reasons)));
            if self.claims.len() > count {
                self.clashes.remark((program, scene.terms()), (literal, &[]), has_match, &mut remarks);
                self.add_remarks(count, &remarks);
            }
        } else if scene.terms().parts(literal).0 == atom::EQUALS && !selected.is_subsidiary {
            // The claim about the query has the query's own variable names.
            let names = if caller.is_none() { names_in_query(scene, &variables) } else { None };
            let (names, remarks) = (names.unwrap_or_default(), self.remarks.entry(caller).or_default());
            self.clashes.remark((program, scene.terms()), (literal, &names), false, remarks);
        }
        if !selected.is_subsidiary {
            let reason = self.reason(scene, selected.owner, vec![premise])?;
            self.failures.entry(caller).or_default().push(reason);
        } else if let Some(parent) = self.decides(node).filter(|_| is_call) {
            self.nodes[parent as usize].verdict = premise.claim;
        }
        Ok(())
    }
}
