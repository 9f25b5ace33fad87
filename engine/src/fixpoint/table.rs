//! The document: atoms against stages, with a reason in each cell and a summary of each stage.

use rustc_hash::FxHashMap;

use super::ground::{self, AtomId, Ground, GroundLiteral};
use super::rules::Rule;
use super::stages::{Stage, is_granted};
use crate::document::{AtomRow, Cell, Fixpoint, Instance, Truth};
use crate::limit::Limit;
use crate::program::{ClauseList, LiteralKind};
use crate::syntax::{Printer, Style, canonical_name, shortened};
use crate::term::{Heap, Term, Value};
use crate::wording::listed;

/// A cell lists no more blocked instances than this.
const MOST_BLOCKED: usize = 4;

/// The text of each atom. The text of a hidden atom is the goal that is negated.
pub fn atom_texts(ground: &Ground, heap: &mut Heap) -> Result<Vec<String>, Limit> {
    let (mut texts, mut bytes) = (Vec::new(), ground.bytes);
    for atom in &ground.atoms.all {
        let mut text = String::new();
        let printer = ground.program.printer(heap.terms, Style::Goal);
        ground.program.write_atom(printer, atom.predicate, atom.term, &mut text, &mut canonical_name);
        bytes += text.len();
        heap.check(bytes)?;
        texts.push(text);
    }
    Ok(texts)
}

/// Fills in a document. `is_final` is false if a limit has stopped the stages early.
pub fn write(
    ground: &Ground,
    heap: &mut Heap,
    texts: &[String],
    stages: &[Stage],
    is_final: bool,
    document: &mut Fixpoint,
) {
    let rows = ordered_atoms(ground, heap);
    let atoms = |is_listed: &dyn Fn(AtomId) -> bool| -> Vec<String> {
        rows.iter().filter(|&&atom| is_listed(atom)).map(|atom| texts[atom.0].clone()).collect()
    };
    // The latest even stage, and the latest odd one.
    let last = stages.len() - 1;
    let (under, over) = (&stages[last - last % 2], stages.get((last + last % 2).wrapping_sub(1)));
    let truth = |atom: AtomId| match (under.has(atom), over.map(|over| over.has(atom))) {
        (true, _) => Some(Truth::True),
        (_, Some(false)) => Some(Truth::False),
        _ => is_final.then_some(Truth::Undefined),
    };
    document.true_atoms = atoms(&|atom| truth(atom) == Some(Truth::True));
    document.undefined_atoms = atoms(&|atom| truth(atom) == Some(Truth::Undefined));
    document.stages = stages.iter().map(|stage| atoms(&|atom| stage.has(atom))).collect();
    for (number, stage) in stages.iter().enumerate() {
        // A stage is compared with the stage two before it. Stage 1 has no such stage, and is compared with
        // the set of all atoms.
        let was_in = |atom| number.checked_sub(2).is_none_or(|before| stages[before].has(atom));
        let changed = rows.iter().filter(|&&atom| stage.has(atom) != was_in(atom));
        let changed: Vec<String> = changed.map(|atom| shortened(&texts[atom.0])).collect();
        document.summaries.push(summary(number, &changed, is_final && number == last));
    }

    let mut cells = Cells { ground, heap, texts, stages, clauses: ClauseList::default() };
    let (mut room, mut bytes) = (cells.heap.limits.max_claims as usize, ground.bytes);
    for &atom in &rows {
        if room < stages.len() || cells.heap.check(bytes).is_err() {
            document.truncated = true;
            break;
        }
        let predicate = ground.program.predicate(ground.atoms[atom].predicate);
        let fact = predicate.facts_only && !predicate.clauses.is_empty();
        let row =
            AtomRow { atom: texts[atom.0].clone(), truth: truth(atom), fact, cells: cells.of_atom(atom) };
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

/// The user's atoms, sorted by predicate and then by their arguments. Predicates that have only facts come
/// last.
fn ordered_atoms(ground: &Ground, heap: &Heap) -> Vec<AtomId> {
    let ranks: FxHashMap<Term, usize> = ground.constants.iter().copied().zip(0..).collect();
    let mut rows: Vec<AtomId> =
        (0..ground.atoms.all.len()).map(AtomId).filter(|&id| !ground.is_hidden(id)).collect();
    rows.sort_by_cached_key(|&id| {
        let (atom, predicate) = (&ground.atoms[id], ground.program.predicate(ground.atoms[id].predicate));
        let arguments: Vec<_> =
            heap.terms.args(atom.term).iter().map(|argument| ranks.get(argument)).collect();
        let first_clause = predicate.clauses.first().map_or(u32::MAX, |clause| clause.0);
        (predicate.facts_only && !predicate.clauses.is_empty(), first_clause, atom.predicate, arguments)
    });
    rows
}

fn summary(number: usize, changed: &[String], is_last: bool) -> String {
    let (before, atoms, verb) =
        (number.saturating_sub(1), listed(changed), if changed.len() == 1 { "is" } else { "are" });
    let making = match number {
        0 => return "Stage 0 is empty: nothing is known to be true yet.".into(),
        1 => "Stage 0 is empty, so every negation holds. Stage 1 is all that might be true.".into(),
        _ if number % 2 == 1 => format!(
            "A negation holds unless its atom is surely true, in stage {before}. This is all that might be true."
        ),
        _ => format!(
            "A negation holds only if its atom is surely false, outside stage {before}. This is what is surely true."
        ),
    };
    let news = match (is_last, changed.is_empty()) {
        (true, _) => format!(
            "It equals stage {}, so the stages repeat from here: what is in both of the last two is true, what is in one is undefined, and the rest is false.",
            number - 2
        ),
        (_, true) if number == 1 => "No atom is ruled out yet.".into(),
        (_, true) => "Only the value of a negated compound goal has changed.".into(),
        _ => format!("So {atoms} {verb} {}.", number.is_multiple_of(2)),
    };
    format!("{making} {news}")
}

struct Cells<'c, 'h> {
    ground: &'c Ground<'c>,
    heap: &'c mut Heap<'h>,
    texts: &'c [String],
    stages: &'c [Stage],
    clauses: ClauseList,
}

impl Cells<'_, '_> {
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
                "instance"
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
            1 => format!("{name} is not in stage {number}, since its one instance is blocked:"),
            2..=MOST_BLOCKED => format!("{name} is not in stage {number}, since each instance is blocked:"),
            _ => format!("{name} is not in stage {number}, since each instance is blocked. The first few:"),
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
                GroundLiteral::Undefined => Some("undefined is never surely true".into()),
            })
        });
        self.written(&self.ground.rules[instance.rule], &instance.values, blocked)
    }

    /// The first few rules whose heads match an atom, but that have no instance for it in any stage.
    fn hopeless_rules(&mut self, id: AtomId) -> Vec<Instance> {
        let (ground, atom) = (self.ground, &self.ground.atoms[id]);
        let mut found = Vec::new();
        let predicate = ground.program.predicate(atom.predicate);
        // A fact that matches is an instance, so a predicate of facts has no such rule.
        let clauses = if predicate.facts_only { &[] } else { &predicate.clauses[..] };
        for index in clauses.iter().flat_map(|&clause| ground.rules_of(clause)) {
            let (rule, mark) = (&ground.rules[index], self.heap.mark());
            let clause = ground.program.clause(rule.clause);
            let frame = self.heap.frame(clause.variables());
            self.heap.steps += 1;
            if self.heap.unify_args(Value::new(clause.head, frame), Value::ground(atom.term)) == Ok(true)
                && !atom.heads.iter().any(|&instance| ground.instances[instance].rule == index)
            {
                let values = ground::values(self.heap, frame, clause.variables());
                let blocked = self.never_holds(rule, frame, &values);
                found.push(self.written(rule, &values, Some(blocked)));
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
                    _ => format!("no instance of {} is in any stage", shortened(&text)),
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

    fn written(&mut self, rule: &Rule, values: &[Term], blocked: Option<String>) -> Instance {
        let program = self.ground.program;
        let text = program.rule_text(
            self.printer(values),
            rule.clause,
            rule.body.iter().copied(),
            &mut self.namer(rule),
        );
        self.heap.steps += text.len() as u64;
        let max_length = self.heap.limits.max_goal_length as usize;
        let printer = Printer { max_length, ..program.printer(self.heap.terms, Style::Figure) };
        Instance {
            clause: self.clauses.index(program, printer, rule.clause).unwrap_or_default(),
            text,
            blocked,
        }
    }
}
