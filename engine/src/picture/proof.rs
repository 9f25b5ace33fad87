//! The claims of an explanation as a tree.
//!
//! A claim is justified where the tree first meets it. A later use is a leaf that refers to that place. If that
//! place is above the leaf on its branch, the claims form a cycle.

use super::long_terms::name_long_terms;
use crate::document::{
    Claim, ClaimKind, Explanation, Field, Motif, Offer, Picture, PictureKind, Place, Premise, Reason, Scene,
    Step, Tone, Truth, Vertex,
};
use crate::options::Input;
use crate::session::Session;
use crate::syntax::shortened;
use crate::term::{Heap, atom};
use crate::wording::counted;

/// The tree gets about this many vertices. The claims that are furthest from its root are left out.
const MOST_VERTICES: usize = 1500;
/// More arrows to shared claims than this would hide the tree, so none of them is drawn.
const MOST_ARROWS: usize = 12;
/// At most this many answers get a button.
const MOST_OFFERED: usize = 8;

pub fn picture(session: &mut Session, subject: &str) -> Picture {
    let (explanation, answers) = session.explain_subject(subject);
    let mut picture = session.proof_trees(&explanation);
    let motif = Motif::new(PictureKind::Proof, subject);
    picture.field = Some(Field { label: "Goal".into(), motif, example: "the query, or any goal".into() });
    let Some(root) = explanation.roots.first().map(|&root| &explanation.claims[root as usize]) else {
        return picture;
    };
    let shown = explanation.answers.first().map(|answer| &answer.goal);
    let offer = |(goal, number): (&String, usize)| Offer {
        label: format!("Answer {number}"),
        motif: Motif::new(PictureKind::Proof, goal),
        is_shown: shown == Some(goal),
    };
    picture.offers.extend(answers.iter().zip(1..).filter(|_| answers.len() > 1).map(offer));
    if session.may_use_grammar() && answers.iter().any(|goal| shown == Some(goal)) {
        let motif = Motif::new(PictureKind::Parse, subject);
        picture.offers.push(Offer { label: "Parse tree".into(), motif, is_shown: false });
    }
    if session
        .read_term(&explanation.query)
        .is_ok_and(|read| session.terms.parts(read.term).0 == atom::EQUALS)
    {
        let motif = Motif::new(PictureKind::Unify, &explanation.query);
        picture.offers.push(Offer { label: "Unify step by step".into(), motif, is_shown: false });
    }
    if root.kind == ClaimKind::NoClause {
        let motif = Motif::new(PictureKind::Heads, &root.goal);
        picture.offers.push(Offer { label: "Compare the heads".into(), motif, is_shown: false });
    }
    picture
}

impl Session {
    /// Explains the subject of a proof: as an answer of the query if it is one, and otherwise as a goal of its own.
    /// Also returns the first answers of the goal that was run.
    pub(super) fn explain_subject(&mut self, subject: &str) -> (Explanation, Vec<String>) {
        if subject.is_empty() || self.may_be_answer(subject) {
            let (solved, limits) = self.first_answers(MOST_OFFERED);
            let answers: Vec<String> = (0..MOST_OFFERED)
                .map_while(|at| self.answer(&solved, at))
                .map(|answer| answer.goal)
                .collect();
            // To explain one answer is to search for it again, and that search may stop as early.
            let usual = self.options.limits;
            if subject.is_empty() || answers.iter().any(|goal| goal == subject) {
                self.options.limits.max_steps = limits.max_steps;
            }
            let explanation =
                match Some(subject).filter(|goal| !goal.is_empty()).or(answers.first().map(|goal| &**goal)) {
                    Some(goal) => self.explain_answer(goal, &mut |_| ()),
                    None => self.explain(&mut |_| ()),
                };
            self.options.limits = usual;
            if subject.is_empty() || !explanation.roots.is_empty() {
                return (explanation, answers);
            }
        }
        self.asking(subject).explain_subject("")
    }

    /// The same program with another query.
    pub(super) fn asking(&self, query: &str) -> Self {
        let sources = self.sources().filter(|source| source.name != Input::QUERY).cloned().collect();
        let (history, input) = (self.program.history.clone(), self.program.input.text.to_string());
        let input = Input { sources, history, input, ..Input::default() }.with_query(query);
        Self::new(input, &self.options)
    }

    /// Whether a text is an instance of the query. Only then is it worth a search among the query's answers, which
    /// may never end.
    pub(super) fn may_be_answer(&mut self, text: &str) -> bool {
        let (read, query) = (self.read_term(text), self.program.runnable_query());
        let (Ok(read), Some(query)) = (read, query) else { return false };
        Heap::new(&mut self.terms, self.options.limits).subsumes(query.shown, read.term) == Ok(true)
    }

    /// The proof trees of the first answers of this session's `explanation`, or the reasons why its goal is false.
    pub fn proof_trees(&mut self, explanation: &Explanation) -> Picture {
        let roots: Vec<&Claim> =
            explanation.roots.iter().filter_map(|&id| explanation.claims.get(id as usize)).collect();
        let mut picture = Picture::titled(match roots[..] {
            [root] => format!("Why {} is {}", shortened(&root.goal), root.truth),
            _ => format!("The proofs of {}", shortened(&explanation.query)),
        });
        if roots.is_empty() {
            picture.stopped = explanation.stopped;
            picture.diagnostics = super::causes(&explanation.diagnostics);
            return picture;
        }
        let mut tree = Tree::new(explanation);
        roots.iter().take(MOST_OFFERED).for_each(|root| tree.grow(root));
        let ending = tree.ending(&roots);
        if tree.shared.len() <= MOST_ARROWS {
            tree.scene.arrows.extend(&tree.shared);
        }
        let meanings = [
            (Tone::Success, "true"),
            (Tone::Failure, "false"),
            (Tone::Undefined, "undefined"),
            (Tone::Muted, "its reasons are not shown here"),
        ];
        let used =
            meanings.into_iter().filter(|&(tone, _)| tree.scene.vertices.iter().any(|one| one.tone == tone));
        picture.legend = used.map(|(tone, meaning)| (tone, meaning.into())).collect();
        name_long_terms(self, &mut tree.scene);
        (picture.scenes, picture.steps) = (vec![tree.scene], tree.steps);
        picture.tell(ending);
        picture
    }
}

/// A part of the proof that has no vertex yet.
enum Part<'e> {
    /// The flag says that it stands below its negation.
    Claim(&'e Claim, bool),
    Premise(&'e Premise, &'e Reason),
}

struct Tree<'e> {
    explanation: &'e Explanation,
    /// For each claim, whether there is room for its reasons.
    has_room: Vec<bool>,
    /// For each claim, the vertex at which it is justified.
    homes: Vec<Option<u32>>,
    /// Invariant: the vertex at an index appears at the step with that index.
    scene: Scene,
    steps: Vec<Step>,
    /// The arrows to claims on other branches.
    shared: Vec<(u32, u32)>,
    has_left_out: bool,
}

fn premises(claim: &Claim) -> impl DoubleEndedIterator<Item = (&Premise, &Reason)> {
    claim.reasons.iter().flat_map(|reason| reason.premises.iter().map(move |premise| (premise, reason)))
}

fn tone(truth: Truth) -> Tone {
    match truth {
        Truth::True => Tone::Success,
        Truth::Undefined => Tone::Undefined,
        Truth::False => Tone::Failure,
    }
}

fn code(text: &str) -> String {
    format!("`{}`", shortened(text))
}

impl<'e> Tree<'e> {
    fn new(explanation: &'e Explanation) -> Self {
        let count = explanation.claims.len();
        let (mut has_room, mut is_seen, mut room) = (vec![false; count], vec![false; count], MOST_VERTICES);
        let mut queue: std::collections::VecDeque<u32> =
            explanation.roots.iter().copied().take(MOST_OFFERED).collect();
        // Breadth first. The loop ends, because only the first visit of a claim adds to the queue.
        while let Some(claim) = queue.pop_front().and_then(|id| explanation.claims.get(id as usize)) {
            if !std::mem::replace(&mut is_seen[claim.id as usize], true) && room > 0 {
                has_room[claim.id as usize] = true;
                room = room.saturating_sub(premises(claim).count());
                queue.extend(premises(claim).filter_map(|(premise, _)| premise.claim));
            }
        }
        let (scene, steps, shared) = Default::default();
        Self { explanation, has_room, homes: vec![None; count], scene, steps, shared, has_left_out: false }
    }

    fn clause(&self, reason: &Reason) -> Option<&'e Place> {
        Some(&self.explanation.clauses.get(reason.clause? as usize)?.place)
    }

    /// Adds the tree of a root, depth first.
    fn grow(&mut self, root: &'e Claim) {
        let mut pending = vec![(Part::Claim(root, false), None)];
        let is_built_in = matches!(&root.reasons[..], [only] if only.is_one_built_in());
        // The loop ends, because each claim is justified once.
        while let Some((part, parent)) = pending.pop() {
            let here = self.scene.vertices.len() as u32;
            self.scene.vertices.push(Vertex { parent, step: here, ..Vertex::default() });
            self.steps.push(Step { vertex: Some(here), ..Step::default() });
            let below = match part {
                Part::Claim(claim, is_dotted) => {
                    self.scene.vertices[here as usize].is_dotted = is_dotted;
                    self.claim(claim)
                }
                Part::Premise(premise, reason) => self.premise(premise, reason),
            };
            pending.extend(below.into_iter().rev().filter(|_| !is_built_in).map(|part| (part, Some(here))));
        }
    }

    /// Fills in the last vertex and its step.
    fn describe(&mut self, text: &str, tone: Tone, label: String, sentence: String) {
        let at = self.steps.len() - 1;
        let vertex = &mut self.scene.vertices[at];
        (vertex.text, vertex.tone, vertex.label, self.steps[at].sentence) =
            (text.into(), tone, label, sentence);
    }

    /// Makes the last vertex that of a premise, and returns what stands below it.
    fn premise(&mut self, premise: &'e Premise, reason: &'e Reason) -> Vec<Part<'e>> {
        let (at, literal, truth) = (self.steps.len() - 1, code(&premise.literal), premise.truth);
        let mut below = Vec::new();
        match premise.claim.and_then(|id| self.explanation.claims.get(id as usize)) {
            Some(claim) if premise.negative => {
                let sentence =
                    format!("{literal} is {truth}, because {} is {}.", code(&claim.goal), claim.truth);
                self.describe(&premise.literal, tone(truth), String::new(), sentence);
                below.push(Part::Claim(claim, true));
            }
            Some(claim) => {
                below = self.claim(claim);
                // The claim about an if-then-else is that of the branch that was taken. The literal has the condition.
                if claim.reasons.iter().any(|reason| reason.clause.is_none()) {
                    self.scene.vertices[at].text.clone_from(&premise.literal);
                }
            }
            None => {
                let sentence = format!(
                    "{literal} is {truth}. It is a built-in goal, so it uses no clause of the program."
                );
                self.describe(&premise.literal, tone(truth), String::new(), sentence);
            }
        }
        // Each child of a false claim belongs to another clause, or to another instance of one.
        let parent = self.scene.vertices[at].parent.map(|parent| self.scene.vertices[parent as usize].tone);
        if let Some(place) = self.clause(reason).filter(|_| parent == Some(Tone::Failure)) {
            let (line, own) = (place.line, &self.steps[at].sentence);
            let (label, sentence) = match reason.pruned {
                true => (
                    "is pruned by",
                    format!("The clause in line {line} is never tried, because of {literal}."),
                ),
                false => ("fails at", format!("The clause in line {line} fails at {literal}. {own}")),
            };
            self.scene.vertices[at].label = format!("line {line} {label}");
            (self.steps[at].sentence, self.steps[at].clause) = (sentence, Some(place.clone()));
        }
        below
    }

    /// Makes the last vertex that of a claim, and returns what stands below it.
    fn claim(&mut self, claim: &'e Claim) -> Vec<Part<'e>> {
        let claim = self.unwrapped(claim);
        let (here, goal, truth) = (self.steps.len() as u32 - 1, code(&claim.goal), claim.truth);
        let has_premises = premises(claim).next().is_some();
        if let Some(home) = self.homes[claim.id as usize].filter(|_| has_premises) {
            self.refer(claim, here, home);
            return Vec::new();
        }
        if claim.kind == ClaimKind::Omitted || has_premises && !self.has_room[claim.id as usize] {
            self.has_left_out = true;
            let sentence =
                format!("{goal} is {truth}. Its reasons are left out, because the tree is too large.");
            self.describe(&claim.goal, Tone::Muted, format!("{truth}; reasons left out"), sentence);
            return Vec::new();
        }
        self.homes[claim.id as usize] = Some(here);
        let reason = claim.reasons.first().filter(|_| truth != Truth::False);
        let place = reason.and_then(|reason| self.clause(reason));
        let restricted = crate::wording::restriction(&claim.residual);
        let (label, sentence) = match (truth, place.map(|place| place.line)) {
            (Truth::True, Some(line)) if has_premises => (
                format!("by line {line}"),
                format!(
                    "{goal} is true by the clause in line {line}, because each goal of its body is true.{restricted}"
                ),
            ),
            (Truth::True, Some(line)) => {
                (format!("by line {line}"), format!("{goal} is true by the fact in line {line}.{restricted}"))
            }
            (Truth::Undefined, Some(line)) => (
                format!("undefined, by line {line}"),
                format!(
                    "{goal} is undefined. In the clause in line {line}, no goal is false, but not all are true."
                ),
            ),
            _ => {
                let label = if truth == Truth::True { "" } else { truth.name() };
                let rest = claim.text.strip_prefix(&claim.goal);
                (label.into(), rest.map_or_else(|| claim.text.clone(), |rest| format!("{goal}{rest}")))
            }
        };
        self.describe(&claim.goal, tone(truth), label, sentence);
        self.steps[here as usize].clause = place.cloned();
        self.has_left_out |= premises(claim).count() > MOST_VERTICES;
        premises(claim).take(MOST_VERTICES).map(|(premise, reason)| Part::Premise(premise, reason)).collect()
    }

    /// A query that is no atom of the program has a claim of its own, whose only premise may be the same goal.
    fn unwrapped(&self, claim: &'e Claim) -> &'e Claim {
        let [Reason { clause: None, premises, .. }] = &claim.reasons[..] else { return claim };
        let [Premise { claim: Some(id), negative: false, .. }] = premises[..] else { return claim };
        let inner = self.explanation.claims.get(id as usize);
        inner.filter(|inner| inner.goal == claim.goal).unwrap_or(claim)
    }

    /// Makes a vertex a leaf that refers to the home of its claim.
    fn refer(&mut self, claim: &Claim, here: u32, home: u32) {
        let (goal, truth) = (code(&claim.goal), claim.truth);
        let mut branch = std::iter::successors(Some(here), |&at| self.scene.vertices[at as usize].parent);
        if branch.find(|&at| at <= home) == Some(home) {
            let effect = match truth {
                Truth::False => "A goal cannot be used in its own proof, so this branch fails.",
                _ => "The arrow closes the cycle.",
            };
            self.scene.arrows.push((here, home));
            let sentence =
                format!("{goal} also occurs higher on this branch, so it depends on itself. {effect}");
            self.describe(&claim.goal, tone(truth), "again".into(), sentence);
        } else {
            self.shared.push((here, home));
            let sentence =
                format!("{goal} is {truth}. The tree has its reasons already, so they are not drawn again.");
            self.describe(&claim.goal, Tone::Muted, format!("{truth}, as before"), sentence);
        }
    }

    /// The sentence of the last step.
    fn ending(&self, roots: &[&Claim]) -> String {
        let goal = |id: &u32| self.explanation.claims.get(*id as usize).map(|claim| code(&claim.goal));
        let mut ending = match roots {
            [_] if self.steps.len() == 1 => self.steps[0].sentence.clone(),
            [root] if root.truth == Truth::True => format!(
                "{} is true. Below each goal, the tree shows the body of the clause that proves it.",
                code(&root.goal)
            ),
            [root] if root.truth == Truth::False => format!(
                "{} is false. Below a false goal, the tree shows where each of its clauses fails.",
                code(&root.goal)
            ),
            [root] if !root.cycle.is_empty() => {
                let goals: Vec<String> = root.cycle.iter().take(5).filter_map(goal).collect();
                let rest = if root.cycle.len() > 5 { " → …" } else { "" };
                let cycle =
                    format!("{}{rest} → {}", goals.join(" → "), goals.first().map_or("", String::as_str));
                format!(
                    "{} is undefined, because it depends on a cycle through negation: {cycle}.",
                    code(&root.goal)
                )
            }
            [_] => self.steps[0].sentence.clone(),
            _ if roots.len() > MOST_OFFERED => {
                format!(
                    "These are the trees of the first {MOST_OFFERED} of {}.",
                    counted(roots.len() as u64, "answer")
                )
            }
            _ => format!("Each of the {} has a tree.", counted(roots.len() as u64, "answer")),
        };
        if self.scene.vertices.iter().any(|vertex| vertex.is_dotted) {
            ending += " A dotted edge leads from a negation to the goal that it negates.";
        }
        if !self.shared.is_empty() {
            ending += " The reasons for a goal are drawn only once.";
        }
        if self.has_left_out {
            ending += " The tree is too large, so some reasons are left out. To see the missing reasons of a goal, ask for the proof of that goal.";
        }
        ending
    }
}
