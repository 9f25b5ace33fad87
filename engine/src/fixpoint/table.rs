//! The document: atoms against stages, with a reason in each cell and a summary of each stage.

use super::atoms::AtomId;
use super::ground::{Ground, GroundLiteral};
use super::join;
use super::least::Interpretation;
use super::rules::Rule;
use super::stages::{Stages, is_granted};
use crate::document::{AtomRow, Cell, Fixpoint, Instance, Truth};
use crate::program::{ClauseList, LiteralKind};
use crate::syntax::{Printer, Style, shortened};
use crate::term::{Heap, Term, Value};
use crate::wording::{counted, listed};

/// A cell lists no more blocked instances than this.
const MOST_BLOCKED: usize = 4;

/// Fills in a document. A limit may have stopped the stages early.
pub fn write(ground: &Ground, heap: &mut Heap, alternation: &Stages, document: &mut Fixpoint) {
    let (stages, texts) = (&alternation.all, &ground.texts);
    document.true_atoms = ground.list(&|atom| alternation.truth(atom) == Some(Truth::True));
    document.undefined_atoms = ground.list(&|atom| alternation.truth(atom) == Some(Truth::Undefined));
    document.stages = stages.iter().map(|stage| ground.list(&|atom| stage.has(atom))).collect();
    let has_negation = ground.rules.has_negation();
    for (number, stage) in stages.iter().enumerate() {
        let is_last = alternation.ending.is_ok() && number + 1 == stages.len();
        if !has_negation {
            document.summaries.push(definite_summary(number, document.stages[number].len(), is_last));
            continue;
        }
        // A stage is compared with the stage two before it. Stage 1 has no such stage, and is compared with
        // the set of all atoms.
        let was_in = |atom| number.checked_sub(2).is_none_or(|before| stages[before].has(atom));
        let changed = ground.select(&|atom| stage.has(atom) != was_in(atom));
        let changed: Vec<String> = changed.into_iter().map(|atom| shortened(&texts[atom.0])).collect();
        document.summaries.push(summary(number, &changed, is_last));
    }

    let mut cells = Cells { ground, heap, texts, stages, clauses: ClauseList::default() };
    let (mut room, mut bytes) = (cells.heap.limits.max_claims as usize, ground.bytes);
    for &atom in &ground.shown {
        if room < stages.len() || cells.heap.check(bytes).is_err() {
            document.truncated = true;
            break;
        }
        let (truth, fact) = (alternation.truth(atom), ground.is_of_relation(atom));
        let row = AtomRow { atom: texts[atom.0].clone(), truth, fact, cells: cells.of_atom(atom) };
        room -= stages.len();
        bytes += row.cells.iter().map(cell_bytes).sum::<usize>();
        document.rows.push(row);
    }
    document.clauses = cells.clauses.listed;
}

fn cell_bytes(cell: &Cell) -> usize {
    let instances = cell.instances.iter().map(|instance| 256 + instance.text.len());
    256 + instances.sum::<usize>()
}

const EMPTY_STAGE: &str = "Stage 0 is empty: nothing is known to be true yet.";

/// The summary of a stage of a program without negation. The stage has `size` atoms.
fn definite_summary(number: usize, size: usize, is_last: bool) -> String {
    match number {
        0 => EMPTY_STAGE.into(),
        1 => format!(
            "Stage 1 is the least model: everything that follows from the clauses. It has {}, and its rounds show how it grows.",
            counted(size as u64, "atom")
        ),
        _ if is_last => format!(
            "Stage {number} is the least model again, so the stages repeat from here. Its atoms are true, and every other atom is false."
        ),
        _ => {
            format!("Stage {number} is the least model again, because the same clauses apply in every stage.")
        }
    }
}

fn summary(number: usize, changed: &[String], is_last: bool) -> String {
    let (before, atoms, verb) =
        (number.saturating_sub(1), listed(changed), if changed.len() == 1 { "is" } else { "are" });
    let making = match number {
        0 => return EMPTY_STAGE.into(),
        1 => "Stage 0 is empty, so every negation holds. Stage 1 has every atom that might be true.".into(),
        _ if number % 2 == 1 => format!(
            "A negation holds unless its atom is in stage {before}, and so is certainly true. This stage has every atom that might be true."
        ),
        _ => format!(
            "A negation holds only if its atom is not in stage {before}, and so is certainly false. The atoms of this stage are certainly true."
        ),
    };
    let news = match (is_last, changed.is_empty()) {
        (true, _) => format!(
            "It equals stage {}, so the stages repeat from here. An atom is true if it is in both of the last two stages, undefined if it is in only one, and otherwise false.",
            number - 2
        ),
        (_, true) if number == 1 => "No atom is known to be false yet.".into(),
        (_, true) => "Only the value of a negated compound goal has changed.".into(),
        _ => format!("So {atoms} {verb} {}.", number.is_multiple_of(2)),
    };
    format!("{making} {news}")
}

struct Cells<'c, 'a, 'h> {
    ground: &'c Ground<'a>,
    heap: &'c mut Heap<'h>,
    texts: &'c [String],
    stages: &'c [Interpretation],
    clauses: ClauseList,
}

impl Cells<'_, '_, '_> {
    fn of_atom(&mut self, atom: AtomId) -> Vec<Cell> {
        let hopeless = self.hopeless_rules(atom);
        (0..self.stages.len()).map(|number| self.cell(atom, number, &hopeless)).collect()
    }

    fn cell(&mut self, atom: AtomId, number: usize, hopeless: &[Instance]) -> Cell {
        let (name, heads) = (shortened(&self.texts[atom.0]), &self.ground.atoms[atom].heads);
        if let Some(support) = self.stages[number].support(atom) {
            let by = if self.ground.rules[self.ground.instances[support].rule].body.is_empty() {
                "fact"
            } else {
                "ground clause"
            };
            let text = format!("{name} is in stage {number}, by this {by}:");
            return Cell { holds: true, text, instances: vec![self.instance(support, None)] };
        }
        let count = if number == 0 { 0 } else { heads.len() + hopeless.len() };
        let mut instances: Vec<Instance> = heads
            .iter()
            .take(count.min(MOST_BLOCKED))
            .map(|&instance| self.instance(instance, Some(number)))
            .collect();
        instances.extend(hopeless.iter().take(count.min(MOST_BLOCKED) - instances.len()).cloned());
        let text = match count {
            _ if number == 0 => format!("{name} is not in stage 0, which is empty."),
            0 => format!("{name} is not in stage {number}: no clause has it as its head."),
            1 => format!("{name} is not in stage {number}, because the only way to derive it fails:"),
            2..=MOST_BLOCKED => {
                format!("{name} is not in stage {number}, because every way to derive it fails:")
            }
            _ => format!(
                "{name} is not in stage {number}, because every way to derive it fails. These are the first few:"
            ),
        };
        Cell { holds: false, text, instances }
    }

    /// An instance as the document shows it. If a stage is given, this includes the literal that blocks the
    /// instance there.
    fn instance(&mut self, index: usize, blocked_in: Option<usize>) -> Instance {
        let instance = &self.ground.instances[index];
        let blocked = blocked_in.and_then(|number| {
            let (stage, before) = (&self.stages[number], &self.stages[number - 1]);
            let name = |atom: AtomId| shortened(&self.texts[atom.0]);
            instance.body.iter().find_map(|&literal| match literal {
                _ if is_granted(literal, before, number) => None,
                GroundLiteral::Positive(atom) => {
                    (!stage.has(atom)).then(|| format!("{} is not in this stage", name(atom)))
                }
                GroundLiteral::Negative(atom) if self.ground.is_hidden(atom) => {
                    Some(format!("{} holds in stage {}", name(atom), number - 1))
                }
                GroundLiteral::Negative(atom) => Some(format!("{} is in stage {}", name(atom), number - 1)),
                GroundLiteral::Undefined => Some("undefined is never certainly true".into()),
            })
        });
        self.written(instance.rule, &instance.values, blocked)
    }

    /// The first few rules whose heads match an atom, but that have no instance for it in any stage.
    fn hopeless_rules(&mut self, id: AtomId) -> Vec<Instance> {
        let (ground, atom) = (self.ground, &self.ground.atoms[id]);
        let mut found = Vec::new();
        let predicate = ground.program.predicate(atom.predicate);
        // A fact that matches is an instance, so a predicate of facts has no such rule.
        let clauses = if predicate.facts_only { &[] } else { &predicate.clauses[..] };
        for index in clauses.iter().flat_map(|&clause| ground.rules.of(clause)) {
            let (rule, mark) = (&ground.rules[index], self.heap.mark());
            let clause = ground.program.clause(rule.clause);
            let frame = self.heap.frame(clause.variables());
            self.heap.steps += 1;
            if self.heap.unify_args(Value::new(clause.head, frame), Value::ground(atom.term)) == Ok(true)
                && !atom.heads.iter().any(|&instance| ground.instances[instance].rule == index)
                && let Ok(values) = join::values(self.heap, frame, clause.variables())
            {
                let blocked = self.never_holds(rule, frame, &values);
                found.push(self.written(index, &values, Some(blocked)));
            }
            self.heap.undo(mark);
            self.heap.steps += atom.heads.len() as u64 / 8;
            if found.len() > MOST_BLOCKED {
                break;
            }
        }
        found
    }

    /// Says why a rule with these bindings has no instance. If it can, it names an atom of the body that
    /// matches no possible atom.
    fn never_holds(&mut self, rule: &Rule, frame: u32, values: &[Term]) -> String {
        for literal in &rule.body {
            let LiteralKind::Call(call) = literal.kind else { continue };
            let pattern = Value::new(call.goal, frame);
            let candidates = self.ground.atoms.candidates(self.heap, call.predicate, pattern);
            self.heap.steps += candidates.len() as u64;
            if !candidates.iter().any(|&id| {
                self.heap.unifiable(pattern, Value::ground(self.ground.atoms[id].term)) == Ok(true)
            }) {
                let mut text = String::new();
                literal.write(self.printer(values), literal.shown, &mut text, &mut self.namer(rule));
                return match self.heap.is_ground(pattern) {
                    Ok(true) => format!("{} is in no stage", shortened(&text)),
                    _ => format!("no atom that matches {} is in any stage", shortened(&text)),
                };
            }
        }
        "its atoms and built-ins never hold together".into()
    }

    fn printer<'p>(&'p self, values: &'p [Term]) -> Printer<'p> {
        let max_length = self.heap.limits.max_goal_length as usize;
        Printer { values, max_length, ..self.ground.program.printer(self.heap.terms, Style::Figure) }
    }

    fn namer(&self, rule: &Rule) -> impl FnMut(u32, &mut String) {
        let names = self.ground.program.names(self.ground.program.clause(rule.clause));
        move |number, out| out.push_str(self.heap.terms.text(names[number as usize]))
    }

    fn written(&mut self, rule: usize, values: &[Term], blocked: Option<String>) -> Instance {
        let (program, text) = (self.ground.program, self.ground.rules.text(self.heap, rule, values, true));
        self.heap.steps += text.len() as u64;
        let max_length = self.heap.limits.max_goal_length as usize;
        let printer = Printer { max_length, ..program.printer(self.heap.terms, Style::Figure) };
        Instance {
            clause: self.clauses.index(program, printer, self.ground.rules[rule].clause).unwrap_or_default(),
            text,
            blocked,
        }
    }
}
