//! One clause as it was read: its terms, with the span of each.

use super::Span;
use crate::term::{Term, Terms, atom};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(u32);

#[derive(Clone, Copy)]
struct Node {
    term: Term,
    span: Span,
    /// The index in `Tree::children` of the node's first argument. A list or a string has no argument
    /// nodes.
    children: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Term,
    pub first: Span,
    pub occurrences: u32,
}

#[derive(Clone, Default)]
pub struct Tree {
    nodes: Vec<Node>,
    children: Vec<NodeId>,
    /// The clause's variables, indexed by their numbers.
    pub variables: Vec<Variable>,
    /// Each place where a variable is written, with its number, in the order of the text.
    occurrences: Vec<(u32, Span)>,
    /// The clause writes characters as their codes, in backquotes or as in `0'a`.
    pub has_codes: bool,
}

impl Tree {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.children.clear();
        self.variables.clear();
        self.occurrences.clear();
        self.has_codes = false;
    }

    #[inline]
    pub fn leaf(&mut self, term: Term, span: Span) -> NodeId {
        self.nodes.push(Node { term, span, children: None });
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn compound(&mut self, terms: &mut Terms, name: Term, args: &[NodeId], span: Span) -> NodeId {
        let arg_terms: smallvec::SmallVec<[Term; 8]> = args.iter().map(|&arg| self.term(arg)).collect();
        let term = terms.compound(name, &arg_terms);
        self.nodes.push(Node { term, span, children: Some(self.children.len() as u32) });
        self.children.extend_from_slice(args);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Joins the operands with a binary operator that nests to the right. Returns `None` if there are no
    /// operands.
    pub fn join(&mut self, terms: &mut Terms, operator: Term, operands: Vec<NodeId>) -> Option<NodeId> {
        operands.into_iter().rev().reduce(|rest, operand| {
            let span = self.span(operand).to(self.span(rest));
            self.compound(terms, operator, &[operand, rest], span)
        })
    }

    pub fn new_variable(&mut self, name: Term, first: Span) -> Term {
        self.variables.push(Variable { name, first, occurrences: 0 });
        Term::var(self.variables.len() as u32 - 1)
    }

    /// The name of each variable, by its number.
    pub fn names(&self) -> Vec<Term> {
        self.variables.iter().map(|variable| variable.name).collect()
    }

    /// A list with `Name = Variable` for each variable.
    pub fn bindings(&self, terms: &mut Terms) -> Term {
        let binding = |(number, variable): (u32, &Variable)| {
            terms.compound(atom::EQUALS, &[variable.name, Term::var(number)])
        };
        let bindings: Vec<Term> = (0..).zip(&self.variables).map(binding).collect();
        terms.list(&bindings, atom::NIL)
    }

    /// Gives a node a new term, which must differ from the old one only in its names. All places stay.
    pub fn relabel(&mut self, terms: &Terms, node: NodeId, term: Term) {
        let mut pending = vec![(node, term)];
        // The loop ends because each round replaces a node by its children.
        while let Some((node, term)) = pending.pop() {
            pending.extend(self.parts(terms, node).1.iter().copied().zip(terms.args(term).iter().copied()));
            self.nodes[node.0 as usize].term = term;
        }
    }

    pub fn add_occurrence(&mut self, variable: u32, span: Span) {
        self.variables[variable as usize].occurrences += 1;
        self.occurrences.push((variable, span));
    }

    /// The places within a span where a variable is written, each with the variable's number.
    pub fn occurrences_within(&self, span: Span) -> &[(u32, Span)] {
        let before = |offset: u32| self.occurrences.partition_point(|(_, place)| place.start < offset);
        &self.occurrences[before(span.start)..before(span.end)]
    }

    #[inline]
    pub fn term(&self, node: NodeId) -> Term {
        self.nodes[node.0 as usize].term
    }

    #[inline]
    pub fn span(&self, node: NodeId) -> Span {
        self.nodes[node.0 as usize].span
    }

    pub fn set_span(&mut self, node: NodeId, span: Span) {
        self.nodes[node.0 as usize].span = span;
    }

    /// The name and the argument nodes of a node. For a node without argument nodes, even a list, the
    /// name is its whole term.
    #[inline]
    pub fn parts(&self, terms: &Terms, node: NodeId) -> (Term, &[NodeId]) {
        let Node { term, children, .. } = self.nodes[node.0 as usize];
        let (name, args) = terms.parts(term);
        children.map_or((term, &[]), |first| (name, &self.children[first as usize..][..args.len()]))
    }

    /// The operands of nested binary `operators`, from left to right.
    pub fn flatten(&self, terms: &Terms, node: NodeId, operators: &[Term]) -> Vec<NodeId> {
        let (mut operands, mut pending) = (Vec::new(), vec![node]);
        while let Some(node) = pending.pop() {
            match self.parts(terms, node) {
                (name, &[left, right]) if operators.contains(&name) => pending.extend([right, left]),
                _ => operands.push(node),
            }
        }
        operands
    }
}
