//! Reads a derivation off a branch of Prolog's search that has succeeded.
//!
//! The nonterminals are the calls on the branch. The words are read from the lists: those of a nonterminal are the
//! words between its lists that none of its children spans. So it does not matter which goal has taken a word.

use rustc_hash::FxHashMap;

use super::Kind;
use super::forest::{Derivation, EntryId, Piece};
use crate::limit::Limit;
use crate::prolog::sld::{Activation, Cell, Delays, Goals, NodeId, Nonterminal, Scene, Selected};
use crate::term::Term;

/// How the selected goal of a node is solved on the branch.
#[derive(Clone, Copy)]
pub enum Solution {
    Clause(Activation),
    /// An answer of a table that may depend on a grammar. The flag says whether the answer is ground.
    Table(EntryId, bool),
    /// The goal that it calls takes its place.
    Unwrapped,
    Other,
}

/// A node on the current branch.
pub struct Visit {
    pub node: NodeId,
    pub goals: Goals,
    pub selected: Option<Selected>,
    /// The variant of the selected goal, if it has a table and may use a grammar.
    pub call: Option<Term>,
    pub delays: Delays,
    pub solution: Solution,
}

/// Where the nonterminals belong that the goals of a clause call.
#[derive(Clone, Copy, Default)]
struct Scope {
    /// Their depth in the tree.
    depth: u32,
    /// The clause is no part of the parse, because it was called from a goal in braces or on other words.
    is_apart: bool,
    /// The latest goal of the clause's own text is in braces.
    is_in_braces: bool,
}

/// A nonterminal whose children are being read.
struct Open {
    /// The words that remain after the children so far.
    rest: Cell,
    /// The words that remain after its body, and those that remain after its head has put words back.
    end: Cell,
    to: Cell,
}

struct Reader<'r, 's, 'p> {
    scene: &'r mut Scene<'s, 'p>,
    /// The nonterminals around the next piece, the outermost first.
    open: Vec<Open>,
    pieces: Vec<(u32, Piece)>,
    /// See [`Derivation::terms`].
    cells: Vec<Cell>,
}

/// The derivation of a branch, with the bindings of its leaf. `head` is the first of its terms.
pub fn derivation(scene: &mut Scene, branch: &[Visit], head: Cell) -> Result<Derivation, Limit> {
    let mut reader = Reader { scene, open: Vec::new(), pieces: Vec::new(), cells: vec![head] };
    let mut scopes: FxHashMap<Activation, Scope> = FxHashMap::default();
    // While the body of a `phrase` is the root: the clause that has that goal, and the goals that follow it.
    let mut phrase: Option<(Activation, Goals)> = None;
    for visit in branch {
        if let Some((owner, _)) = phrase.take_if(|(_, rest)| *rest == visit.goals) {
            scopes.insert(owner, Scope::default());
        }
        let Some(selected) = visit.selected else { continue };
        reader.scene.spend(1)?;
        let scope = scopes.entry(selected.owner).or_default();
        if let Some(part) = reader.scene.grammar_part(selected) {
            scope.is_in_braces = part.words.is_none();
        }
        let outer = Scope { is_apart: scope.is_apart || scope.is_in_braces, is_in_braces: false, ..*scope };
        match visit.solution {
            Solution::Clause(activation) if outer.is_apart => _ = scopes.insert(activation, outer),
            Solution::Clause(activation) => {
                _ = scopes.insert(activation, reader.clause(selected.term, activation, outer))
            }
            Solution::Table(entry, is_ground) if !outer.is_apart => {
                reader.table(selected.term, (entry, is_ground), outer.depth)
            }
            Solution::Unwrapped if outer.depth == 0 => {
                if reader.body(selected.term) {
                    scope.depth = 1;
                    phrase = reader.scene.split(visit.goals).map(|(_, rest)| (selected.owner, rest));
                }
            }
            Solution::Table(..) | Solution::Unwrapped | Solution::Other => {}
        }
    }
    reader.close_to(0);
    Ok(Derivation { terms: reader.scene.export_all(&reader.cells)?, pieces: reader.pieces })
}

impl Reader<'_, '_, '_> {
    fn add(&mut self, piece: Piece, term: Cell) {
        self.pieces.push((self.open.len() as u32, piece));
        self.cells.push(term);
    }

    /// Reads a goal that a clause resolves. Returns the scope of that clause's goals.
    fn clause(&mut self, goal: Cell, activation: Activation, outer: Scope) -> Scope {
        let Some(called) = self.scene.nonterminal(goal) else { return outer };
        if !self.advance(called, outer.depth) {
            return Scope { is_apart: true, ..outer };
        }
        self.add(Piece::Item(Kind::Nonterminal(self.scene.clause(activation).0)), called.written);
        let rule = self.scene.grammar_rule(activation);
        let end = rule.map_or(called.to, |rule| self.scene.instance(activation, rule.end));
        self.open.push(Open { rest: called.from, end, to: called.to });
        Scope { depth: outer.depth + 1, ..outer }
    }

    /// Starts a tree for a goal outside any grammar, if it is `phrase` with a body that is no single nonterminal.
    fn body(&mut self, goal: Cell) -> bool {
        let Some(Nonterminal { written, from, to }) = self.scene.phrase_of_construct(goal) else {
            return false;
        };
        self.close_to(0);
        self.add(Piece::Item(Kind::Body), written);
        self.open.push(Open { rest: from, end: to, to });
        true
    }

    /// Reads a goal that an answer of its table resolves. Within a tree, only a nonterminal tells where its words are.
    fn table(&mut self, goal: Cell, (entry, is_ground): (EntryId, bool), depth: u32) {
        let fits = match self.scene.nonterminal(goal) {
            Some(called) => self.advance(called, depth),
            None => depth == 0,
        };
        if fits {
            self.close_to(depth);
            self.add(Piece::Table(entry), if is_ground { Cell::NIL } else { goal });
        }
    }

    /// Makes room for a nonterminal at a depth: adds the words of its parent that come before it, and passes over
    /// its own. Returns `false` if it does not work on the words that its parent has left.
    fn advance(&mut self, called: Nonterminal, depth: u32) -> bool {
        self.close_to(depth);
        let (Some(parent), mut words) = (self.open.last_mut(), Vec::new()) else { return true };
        if !self.scene.words_between(parent.rest, called.from, &mut words) {
            return false;
        }
        parent.rest = called.to;
        words.into_iter().for_each(|word| self.add(Piece::Item(Kind::Word), word));
        true
    }

    /// Finishes the nonterminals whose children are deeper than `depth`.
    fn close_to(&mut self, depth: u32) {
        // The loop ends, because each round finishes one.
        while let Some(&Open { rest, end, to }) =
            self.open.last().filter(|_| self.open.len() > depth as usize)
        {
            self.add_difference(rest, end, Kind::Word);
            self.add_difference(to, end, Kind::PutBack);
            self.open.pop();
        }
    }

    /// Adds the words that the list `from` has in front of its tail `to`.
    fn add_difference(&mut self, from: Cell, to: Cell, kind: Kind) {
        let (mut words, mut tail) = (Vec::new(), Vec::new());
        if !self.scene.words_between(from, to, &mut words) {
            // The tail is a copy, so only its length tells where it starts.
            self.scene.words_between(to, Cell::NIL, &mut tail);
            words.truncate(words.len().saturating_sub(tail.len()));
        }
        words.into_iter().for_each(|word| self.add(Piece::Item(kind), word));
    }
}
