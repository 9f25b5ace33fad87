//! Tests whether a guessed set of atoms is a stable model, by the definition: the set must equal the least model of
//! its reduct, and must violate no constraint.

use super::atoms::AtomId;
use super::ground::{Constraint, Ground, GroundLiteral, Instance};
use super::halt::Halt;
use super::least::{self, Interpretation};
use super::quoted;
use super::rounds::Rounds;
use crate::document::{Diagnostic, Place, Severity};
use crate::limit::Limit;
use crate::program::{Call, Program};
use crate::syntax::{NamedTerm, Printer, Style};
use crate::term::{Heap, atom};
use crate::wording::listed;

/// Reads ground atoms with commas between them. Braces or square brackets may enclose them. `file` is the name
/// that a diagnostic gives the text.
pub fn read_guess(
    program: &Program,
    heap: &mut Heap,
    file: &str,
    text: &str,
) -> Result<Vec<Call>, Box<Diagnostic>> {
    if text.trim().is_empty() {
        return Ok(Vec::new());
    }
    let NamedTerm { term, names } = program.dialect(&heap.limits).read(heap.terms, file, text)?;
    let (terms, mut atoms, mut pending) = (&*heap.terms, Vec::new(), vec![term]);
    // The loop ends, because each round replaces a term by its parts.
    while let Some(goal) = pending.pop() {
        let (name, arguments) = terms.parts(goal);
        if let (atom::COMMA | atom::CONS, 2) | (atom::CURLY, 0 | 1) | (atom::NIL, 0) = (name, arguments.len())
        {
            pending.extend(arguments.iter().rev());
            continue;
        }
        let (flaw, hint) = match program.mentioned((name, arguments.len() as u32)) {
            _ if !goal.is_ground() => ("has a variable", "a guess lists ground atoms, as in `p, q(a)`"),
            Some(predicate) if Some(predicate) != program.constraints => {
                atoms.push(Call { predicate, goal });
                continue;
            }
            _ => (
                "is not an atom of a predicate of the program",
                "list only the true atoms, with commas between them; check the name and the number of arguments",
            ),
        };
        let shown = Printer { max_length: 80, ..program.printer(terms, Style::Goal) }.named(goal, &names);
        let end_column = text.lines().next().map_or(0, |line| line.chars().count()) as u32 + 1;
        let place = Place { file: file.into(), line: 1, column: 1, end_line: 1, end_column };
        let message = format!("{} {flaw}", quoted(&shown));
        return Err(Box::new(Diagnostic::new(Severity::Error, "bad-guess", message, place).hint(hint)));
    }
    Ok(atoms)
}

pub struct Reduct<'a> {
    pub ground: Ground<'a>,
    /// For each atom, whether it is in the guess. The facts are, and a hidden atom is if its goal holds in the guess.
    guessed: Vec<bool>,
    /// The least model of the reduct.
    pub least: Interpretation,
    pub rounds: Rounds,
    /// The atoms of the least model that are not guessed, in the order in which they are derived.
    pub missing: Vec<AtomId>,
    /// The guessed atoms that are not in the least model.
    pub unsupported: Vec<AtomId>,
    /// The indexes of the constraints whose bodies hold in the guess.
    pub violated: Vec<usize>,
}

impl<'a> Reduct<'a> {
    pub fn new(program: &'a Program, heap: &mut Heap, guess: &[Call]) -> Result<Self, Halt> {
        let ground = Ground::new(program, heap, Some(guess))?;
        ground.require_two_values()?;
        let ids = (0..ground.atoms.all.len()).map(AtomId);
        let mut guessed: Vec<bool> = ids.clone().map(|id| ground.atoms[id].is_fact).collect();
        guess.iter().filter_map(|call| ground.atoms.find(call.goal)).for_each(|id| guessed[id.0] = true);
        // A hidden atom negates only later hidden atoms, so these are decided before it.
        for id in ids.rev().filter(|&id| ground.is_hidden(id)) {
            guessed[id.0] =
                ground.atoms[id].heads.iter().any(|&at| holds(&ground.instances[at].body, &guessed));
        }
        let is_granted = |literal| matches!(literal, GroundLiteral::Negative(atom) if !guessed[atom.0]);
        let (least, rounds) =
            (least::model(&ground, heap, &is_granted), least::rounds(&ground, heap, &is_granted, None));
        let derived = rounds.atoms().filter_map(|derived| ground.atoms.find(derived.atom));
        let missing = derived.filter(|atom| !guessed[atom.0]).collect();
        let unsupported = ground.select(&|atom| guessed[atom.0] && !least.has(atom));
        let violated = (0..ground.constraints.len())
            .filter(|&at| holds(&ground.constraints[at].body, &guessed))
            .collect();
        Ok(Self { ground, guessed, least, rounds, missing, unsupported, violated })
    }

    pub fn is_guessed(&self, atom: AtomId) -> bool {
        self.guessed[atom.0]
    }

    pub fn is_stable(&self) -> bool {
        self.missing.is_empty() && self.unsupported.is_empty() && self.violated.is_empty()
    }

    /// The instances of the user's clauses that are not facts.
    pub fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.ground
            .instances
            .iter()
            .filter(|instance| !instance.body.is_empty() && !self.ground.is_hidden(instance.head))
    }

    /// The first guessed atom that an instance negates. If there is such an atom, the reduct deletes the instance.
    pub fn deleter(&self, instance: &Instance) -> Option<AtomId> {
        instance.body.iter().find_map(|&literal| match literal {
            GroundLiteral::Negative(atom) if self.is_guessed(atom) => Some(atom),
            _ => None,
        })
    }

    /// The guess, and what follows from it for the predicates of which it names no atom. A reader then needs to type
    /// only the atoms of a choice, and not all their consequences.
    pub fn completed(&self, heap: &mut Heap) -> Result<Vec<AtomId>, Limit> {
        let (ground, mut atoms) = (&self.ground, self.guessed.clone());
        let mut is_named = vec![false; ground.program.predicates.len()];
        for atom in ground.select(&|atom| self.is_guessed(atom) && !ground.atoms[atom].is_fact) {
            is_named[ground.atoms[atom].predicate.0 as usize] = true;
        }
        let mut pending: Vec<usize> = (0..ground.instances.len()).collect();
        // An instance is listed again only when one of its atoms is added.
        while let Some(Instance { head, body, .. }) = pending.pop().map(|at| &ground.instances[at]) {
            heap.steps += 1 + body.len() as u64;
            heap.check(ground.bytes)?;
            let is_true = |&literal: &GroundLiteral| match literal {
                GroundLiteral::Positive(atom) => atoms[atom.0],
                _ => holds(&[literal], &self.guessed),
            };
            let is_open = !(atoms[head.0] || is_named[ground.atoms[*head].predicate.0 as usize]);
            if is_open && body.iter().all(is_true) {
                atoms[head.0] = true;
                pending.extend(&ground.atoms[*head].uses);
            }
        }
        Ok(ground.select(&|atom| atoms[atom.0]))
    }

    /// An atom for a sentence, with the words that say that the guess makes it true.
    fn in_guess(&self, atom: AtomId) -> String {
        format!(
            "{} {} the guess",
            self.name(atom),
            if self.ground.is_hidden(atom) { "holds in" } else { "is in" }
        )
    }

    fn name(&self, atom: AtomId) -> String {
        quoted(&self.ground.texts[atom.0])
    }

    fn first_violated(&self) -> Option<&Constraint> {
        self.violated.first().map(|&index| &self.ground.constraints[index])
    }

    /// The clause that the [verdict](Self::verdict) names first.
    pub fn culprit(&self) -> Option<Place> {
        let missing = self.missing.first().and_then(|&atom| self.least.support(atom));
        let instance =
            missing.or_else(|| self.unsupported.first().and_then(|&atom| self.best_instance(atom)));
        let rule = instance
            .map(|at| self.ground.instances[at].rule)
            .or_else(|| Some(self.first_violated()?.rule))?;
        Some(self.ground.rules.place(rule))
    }

    /// Sentences that say whether the guess is a stable model, and why.
    pub fn verdict(&self, heap: &Heap) -> String {
        let Ground { rules, instances, program, .. } = &self.ground;
        if self.is_stable() {
            let constraints =
                if program.constraints.is_some() { ", and it violates no constraint" } else { "" };
            return format!(
                "The guess is a stable model: it equals the least model of its reduct{constraints}."
            );
        }
        let names = |atoms: &[AtomId]| listed(&atoms.iter().map(|&atom| self.name(atom)).collect::<Vec<_>>());
        let mut text = String::from("The guess is not a stable model.");
        if let Some(&first) = self.missing.first() {
            text += &format!(" The reduct derives {}, which the guess does not have.", names(&self.missing));
            if let Some(Instance { rule, values, .. }) = self.least.support(first).map(|at| &instances[at]) {
                text += &format!(
                    " The clause `{}` gives {}.",
                    rules.text(heap, *rule, values, true),
                    self.name(first)
                );
            }
        }
        if let Some(&first) = self.unsupported.first() {
            text +=
                &format!(" The guess has {}, which the reduct does not derive. ", names(&self.unsupported));
            text += &self.lack_of_support(heap, first);
        }
        if let Some(Constraint { rule, values, .. }) = self.first_violated() {
            let is_only_flaw = self.missing.is_empty() && self.unsupported.is_empty();
            text += if is_only_flaw {
                " It equals the least model of its reduct, but it"
            } else {
                " The guess also"
            };
            text += &format!(" violates the constraint `{}`.", rules.text(heap, *rule, values, true));
        }
        text
    }

    /// The instance that comes closest to deriving an atom: one that the reduct keeps, or else any.
    fn best_instance(&self, atom: AtomId) -> Option<usize> {
        let heads = &self.ground.atoms[atom].heads;
        heads
            .iter()
            .find(|&&at| self.deleter(&self.ground.instances[at]).is_none())
            .or(heads.first())
            .copied()
    }

    /// Says why the reduct does not derive an atom.
    fn lack_of_support(&self, heap: &Heap, atom: AtomId) -> String {
        let (name, is_only) = (self.name(atom), self.ground.atoms[atom].heads.len() == 1);
        let Some(instance) = self.best_instance(atom).map(|at| &self.ground.instances[at]) else {
            return format!("No clause for {name} has a body that can hold.");
        };
        let clause = self.ground.rules.text(heap, instance.rule, &instance.values, true);
        if let Some(deleter) = self.deleter(instance) {
            let start = if is_only {
                "The clause".into()
            } else {
                format!("Every clause for {name} is deleted. For example,")
            };
            return format!("{start} `{clause}` is deleted, because {}.", self.in_guess(deleter));
        }
        let lacking = instance.body.iter().find_map(|&literal| match literal {
            GroundLiteral::Positive(needed) if !self.least.has(needed) => Some(needed),
            _ => None,
        });
        match lacking.filter(|&needed| needed != atom) {
            Some(needed) => {
                format!("The clause `{clause}` needs {}, which is not derived either.", self.name(needed))
            }
            None => {
                format!(
                    "The clause `{clause}` needs {name} itself, and an atom cannot be used in its own proof."
                )
            }
        }
    }
}

/// Whether all literals of a body are true in a set of atoms.
fn holds(body: &[GroundLiteral], atoms: &[bool]) -> bool {
    body.iter().all(|literal| literal.signed().is_some_and(|(atom, sign)| atoms[atom.0] == sign))
}
