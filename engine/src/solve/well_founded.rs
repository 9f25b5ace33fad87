//! The well-founded model of a ground program.
//!
//! Counters propagate the values true and false. Each undecided atom also keeps a *source*: a live rule whose
//! positive atoms also have sources, with no cycle. Only atoms that lose their source are examined again, and the
//! atoms that find no new source form an unfounded set. So the cost of a long chain is linear in its length.

use crate::document::Truth;
use crate::growth::Store;
use crate::limit::Limit;

#[derive(Clone, Copy)]
struct Rule {
    head: u32,
    /// The number of literals that are not yet true, plus one if the rule has a literal that is known to be
    /// undefined.
    pending: u32,
    /// The number of positive literals whose atoms have no source.
    unsourced: u32,
    dead: bool,
}

#[derive(Clone, Copy)]
pub struct Decision {
    pub truth: Truth,
    /// The order in which values were decided, counted from 1. Everything that a value depends on has a lower
    /// number, or is in the same unfounded set.
    pub order: u32,
    /// The rule that proves a true atom, or the source of an undefined one.
    pub rule: Option<u32>,
}

/// Lists of rules in one pool. Each entry names an earlier one as the next, so every list ends.
#[derive(Default)]
struct Lists(Vec<(u32, u32)>);

const END: u32 = u32::MAX;

impl Lists {
    fn push(&mut self, list: &mut u32, rule: u32) {
        self.0.put((rule, std::mem::replace(list, self.0.len() as u32)));
    }

    fn pop(&self, list: &mut u32) -> Option<usize> {
        let &(rule, next) = self.0.get(*list as usize)?;
        *list = next;
        Some(rule as usize)
    }
}

#[derive(Clone, Copy)]
struct Atom {
    decision: Decision,
    source: Option<u32>,
    /// The list of the rules that have this atom as their head. Some dead rules may have been removed from it.
    heads: u32,
    /// The list of the rules whose bodies have this atom as a positive literal, and the list of those that have it
    /// negated.
    uses: [u32; 2],
}

#[derive(Clone, Copy)]
pub struct GroundLiteral {
    pub atom: u32,
    pub is_negated: bool,
}

/// Rules over numbered atoms, and after [`GroundProgram::solve`] their model.
///
/// Invariant between rounds: each undecided atom has a source, and following sources through
/// positive literals never leads in a circle.
pub struct GroundProgram {
    atoms: Vec<Atom>,
    rules: Vec<Rule>,
    lists: Lists,
    /// The atoms that have been decided, but whose uses have not been visited yet.
    decided: Vec<usize>,
    /// The atoms whose source may no longer be valid.
    shaken: Vec<usize>,
    order: u32,
}

impl GroundProgram {
    pub fn new(atoms: usize) -> Self {
        let decision = Decision { truth: Truth::Undefined, order: 0, rule: None };
        let atoms = vec![Atom { decision, source: None, heads: END, uses: [END; 2] }; atoms];
        Self {
            atoms,
            rules: Vec::new(),
            lists: Lists::default(),
            decided: Vec::new(),
            shaken: Vec::new(),
            order: 0,
        }
    }

    /// Adds a rule. `has_undefined` adds a literal that is undefined. Rules are numbered in the order in which they
    /// are added.
    pub fn add_rule(&mut self, head: u32, body: &[GroundLiteral], has_undefined: bool) {
        let number = self.rules.len() as u32;
        self.lists.push(&mut self.atoms[head as usize].heads, number);
        for &GroundLiteral { atom, is_negated } in body {
            self.lists.push(&mut self.atoms[atom as usize].uses[usize::from(is_negated)], number);
        }
        let unsourced = body.iter().filter(|literal| !literal.is_negated).count() as u32;
        self.rules.put(Rule {
            head,
            pending: body.len() as u32 + u32::from(has_undefined),
            unsourced,
            dead: false,
        });
    }

    pub fn bytes(&self) -> usize {
        self.lists.0.footprint()
    }

    pub fn solve(mut self, steps: &mut u64, max_steps: u64) -> Result<Self, Limit> {
        *steps += self.lists.0.len() as u64;
        for rule in 0..self.rules.len() {
            self.fire(rule);
        }
        let mut lost: Vec<usize> = (0..self.atoms.len()).collect();
        // The loop ends because each round except the last decides an atom.
        loop {
            self.propagate();
            self.withdraw_sources(&mut lost, steps);
            self.find_sources(&lost, steps);
            self.order += 1;
            for atom in lost.drain(..) {
                if self.atoms[atom].source.is_none() {
                    self.decide(atom, Truth::False, None);
                }
            }
            if self.decided.is_empty() {
                debug_assert!(
                    (0..self.atoms.len())
                        .all(|atom| !self.is_undecided(atom) || self.atoms[atom].source.is_some())
                );
                return Ok(self);
            }
            if *steps > max_steps {
                return Err(Limit::Steps);
            }
        }
    }

    fn is_undecided(&self, atom: usize) -> bool {
        self.atoms[atom].decision.truth == Truth::Undefined
    }

    fn decide(&mut self, atom: usize, truth: Truth, rule: Option<u32>) {
        if self.is_undecided(atom) {
            self.atoms[atom].decision = Decision { truth, order: self.order, rule };
            self.decided.push(atom);
        }
    }

    fn fire(&mut self, rule: usize) {
        if self.rules[rule].pending == 0 {
            self.order += 1;
            self.decide(self.rules[rule].head as usize, Truth::True, Some(rule as u32));
        }
    }

    fn propagate(&mut self) {
        // The loop ends because an atom is decided, and so pushed, only once.
        while let Some(atom) = self.decided.pop() {
            let Atom { decision, uses, .. } = self.atoms[atom];
            let [mut satisfied, mut defeated] =
                if decision.truth == Truth::True { uses } else { [uses[1], uses[0]] };
            while let Some(rule) = self.lists.pop(&mut satisfied) {
                self.rules[rule].pending -= 1;
                self.fire(rule);
            }
            while let Some(rule) = self.lists.pop(&mut defeated) {
                self.rules[rule].dead = true;
                let head = self.rules[rule].head as usize;
                self.shaken.extend((self.atoms[head].source == Some(rule as u32)).then_some(head));
            }
        }
    }

    /// Removes the source of each atom in `shaken`, and of every atom whose source depends on such an atom.
    fn withdraw_sources(&mut self, lost: &mut Vec<usize>, steps: &mut u64) {
        // The loop ends because only an atom that loses its source pushes others, and it can lose it only once.
        while let Some(atom) = self.shaken.pop() {
            if !self.is_undecided(atom) || self.atoms[atom].source.take().is_none() {
                continue;
            }
            lost.push(atom);
            let mut uses = self.atoms[atom].uses[0];
            while let Some(rule) = self.lists.pop(&mut uses) {
                *steps += 1;
                self.rules[rule].unsourced += 1;
                let head = self.rules[rule].head as usize;
                self.shaken.extend((self.atoms[head].source == Some(rule as u32)).then_some(head));
            }
        }
    }

    /// Looks for a new source for each of these atoms, among the rules that it heads.
    fn find_sources(&mut self, lost: &[usize], steps: &mut u64) {
        let mut usable = Vec::new();
        for &atom in lost {
            let mut heads = self.atoms[atom].heads;
            // Dead rules at the front of the list are dropped, so that no later round pays for them.
            let mut all_dead = true;
            while self.atoms[atom].source.is_none()
                && let Some(rule) = self.lists.pop(&mut heads)
            {
                *steps += 1;
                all_dead &= self.rules[rule].dead;
                if all_dead {
                    self.atoms[atom].heads = heads;
                }
                usable.push(rule);
                self.use_sources(&mut usable, steps);
            }
        }
    }

    /// Makes each of these rules the source of its head where that is possible. Then does the same for the rules
    /// that were waiting for those heads to get a source.
    fn use_sources(&mut self, rules: &mut Vec<usize>, steps: &mut u64) {
        // The loop ends because only an atom that gains a source pushes rules, and it can gain one only once.
        while let Some(number) = rules.pop() {
            let Rule { head, unsourced, dead, .. } = self.rules[number];
            let atom = &mut self.atoms[head as usize];
            if !dead && unsourced == 0 && atom.source.is_none() {
                atom.source = Some(number as u32);
                let mut uses = atom.uses[0];
                while let Some(rule) = self.lists.pop(&mut uses) {
                    *steps += 1;
                    self.rules[rule].unsourced -= 1;
                    rules.push(rule);
                }
            }
        }
    }

    pub fn decision(&self, atom: usize) -> Decision {
        let Atom { decision, source, .. } = self.atoms[atom];
        Decision { rule: decision.rule.or(source), ..decision }
    }

    /// A number that is at least as high as the `order` of every decision.
    pub fn last_order(&self) -> u32 {
        self.order
    }

    /// Whether no literal of the rule is false.
    pub fn is_live(&self, rule: usize) -> bool {
        !self.rules[rule].dead
    }

    /// Carries marks from rules to the undefined atoms that depend on them through live rules.
    pub fn spread<T: Copy>(&self, marked: impl Iterator<Item = (usize, T)>) -> Vec<Option<T>> {
        let mut marks = vec![None; self.atoms.len()];
        let mut pending: Vec<(usize, T)> = marked.collect();
        // The loop ends because only an atom that gains a mark pushes rules, and it can gain one only once.
        while let Some((rule, mark)) = pending.pop() {
            let head = self.rules[rule].head as usize;
            if self.is_live(rule) && self.is_undecided(head) && marks[head].is_none() {
                marks[head] = Some(mark);
                for mut uses in self.atoms[head].uses {
                    pending.extend(std::iter::from_fn(|| self.lists.pop(&mut uses)).map(|rule| (rule, mark)));
                }
            }
        }
        marks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A rule is its head, then its body: a letter is an atom, a capital its negation, and `?` is undefined.
    fn model(atoms: usize, rules: &str) -> GroundProgram {
        let mut program = GroundProgram::new(atoms);
        let literal = |letter: u8| GroundLiteral {
            atom: u32::from(letter.to_ascii_lowercase() - b'a'),
            is_negated: letter.is_ascii_uppercase(),
        };
        for rule in rules.split(' ') {
            let literals: Vec<_> = rule.bytes().filter(u8::is_ascii_alphabetic).map(literal).collect();
            program.add_rule(literals[0].atom, &literals[1..], rule.contains('?'));
        }
        program.solve(&mut 0, u64::MAX).unwrap()
    }

    /// `expected` has the first letter of each atom's value.
    #[track_caller]
    fn check(rules: &str, expected: &str) {
        let model = model(expected.len(), rules);
        let values: String =
            (0..expected.len()).map(|atom| &model.decision(atom).truth.name()[..1]).collect();
        assert_eq!(values, expected);
    }

    #[test]
    fn values_propagate_along_a_chain_of_negations() {
        check("a:B b:C c:D d", "ftft");
        check("a:? b:A c:ad", "uuff");
    }

    #[test]
    fn a_negative_cycle_is_undefined_and_a_positive_one_false() {
        check("a:B b:A", "uu");
        check("a:b b:a c:A", "fft");
    }

    #[test]
    fn a_set_becomes_unfounded_when_its_last_way_in_is_defeated() {
        check("a:b b:a b:C c:D d:d", "fftf");
        check("a:b b:a b:C a:? c:D d:d", "uutf");
    }

    #[test]
    fn a_value_comes_after_what_it_rests_on() {
        let model = model(3, "a:B b:C c");
        let [a, b, c] = [0, 1, 2].map(|atom| model.decision(atom));
        assert!(c.order < b.order && b.order < a.order && a.order <= model.last_order());
        assert_eq!((a.rule, c.rule), (Some(0), Some(2)));
    }

    #[test]
    fn a_mark_spreads_through_live_rules_to_undefined_atoms() {
        let model = model(5, "a:? b:A c:aD c:? d e:a e");
        assert_eq!(model.spread([(0, 'x')].into_iter()), [Some('x'), Some('x'), None, None, None]);
    }
}
