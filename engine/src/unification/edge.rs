//! The equation that is solved on an edge of a trace, with the variable names of the tree.
//!
//! A trace has only texts, so the selected literal is read back, and the clause's head is taken from the program.

use rustc_hash::FxHashSet;

use super::equation::{Origin, Variable};
use super::{Context, Equation, Form, System, Variables, substituted};
use crate::document::{ClauseInfo, Edge, Iteration, Node, Trace, Via};
use crate::options::Procedure;
use crate::syntax::{NamedTerm, continues_word};
use crate::term::{Term, atom};
use crate::wording::stem;

/// What the parent's selected literal is unified with.
#[derive(Clone, Copy)]
pub enum Partner<'t> {
    Head(&'t ClauseInfo),
    Answer,
    /// The literal is the equation.
    Sides,
    /// The equation is the condition of an if-then-else, or the literal is `\=`.
    Test,
}

pub struct EdgeEquation<'t> {
    /// All its variables have names.
    pub equation: Equation,
    pub partner: Partner<'t>,
}

/// Why an edge has no equation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Absence {
    /// The node is a root, or its edge is no unification.
    NoUnification,
    /// The trace does not record the asserted clause, or the answer, that the literal was unified with.
    NotRecorded,
    /// The trace has shortened a text.
    Shortened,
}

pub fn of_edge<'t>(
    context: &mut Context,
    trace: &'t Trace,
    tree: &Iteration,
    node: &Node,
) -> Result<EdgeEquation<'t>, Absence> {
    let parent = node.parent.map(|parent| &tree.nodes[parent as usize]);
    let parent = parent.filter(|parent| parent.selected.is_some()).ok_or(Absence::NoUnification)?;
    if !matches!(node.edge, Some(Edge::Clause | Edge::Answer | Edge::Builtin)) {
        return Err(Absence::NoUnification);
    }
    let mut goal = context.read_back(&parent.selected_text()).ok_or(Absence::Shortened)?;
    goal.term = context.unqualified(goal.term);
    let (mut equation, partner) = match node.edge {
        Some(Edge::Clause) => {
            let info = &trace.clauses[node.clause.ok_or(Absence::NotRecorded)? as usize];
            (with_clause(context, &goal, info).ok_or(Absence::NotRecorded)?, Partner::Head(info))
        }
        Some(Edge::Answer) => {
            let answer = answer(context, trace, node, &goal)?;
            (Equation::apart(context.terms, &goal, answer.term, &answer.names), Partner::Answer)
        }
        _ => {
            let (sides, partner) = of_built_in(context, node, goal.term).ok_or(Absence::NoUnification)?;
            (Equation::new(context.terms, sides, &goal.names), partner)
        }
    };
    mark_bound(context, &mut equation.variables, node);
    let mut system = System::new(equation);
    match system.solve(context) {
        Ok(None) => take_names_of_values(context, &mut system, node),
        // The edge shows that the real terms unify, so the printed literal has not been read as the same term.
        Ok(Some(_)) if !matches!(partner, Partner::Test) => return Err(Absence::NotRecorded),
        _ => {}
    }
    name_rest(context, &mut system, tree, node);
    Ok(EdgeEquation { equation: system.equation, partner })
}

fn with_clause(context: &mut Context, goal: &NamedTerm, info: &ClauseInfo) -> Option<Equation> {
    let Form::Call(predicate) = context.form(goal.term) else { return None };
    let clause = context.program.clause(*predicate.clauses.get(info.number as usize - 1)?);
    // A goal of a grammar that is shown without its lists may look like a call of another predicate.
    let is_same = context.program.sources.place(clause.span) == info.place;
    is_same.then(|| Equation::apart(context.terms, goal, clause.head, context.program.names(clause)))
}

/// The tabled answer that an edge takes.
fn answer(context: &mut Context, trace: &Trace, node: &Node, goal: &NamedTerm) -> Result<NamedTerm, Absence> {
    if trace.procedure != Procedure::Prolog {
        let label = node.label.as_deref().unwrap_or_default();
        return context.read_back(label.strip_suffix(" (u*)").unwrap_or(label)).ok_or(Absence::Shortened);
    }
    // Prolog's tree does not name the answer. It is the goal with the bindings of the edge applied, and those do not
    // say what has become of a `_`.
    if goal.names.contains(&atom::ANONYMOUS) {
        return Err(Absence::NotRecorded);
    }
    let (mut variables, max_length) = (Variables::default(), context.limits.max_goal_length as usize);
    let term = variables.share(context.terms, goal.term, &goal.names);
    let mut values: Vec<Term> = (0..variables.all.len() as u32).map(Term::var).collect();
    // The edge may have left out later bindings.
    if node.bindings.to_string().len() >= max_length {
        return Err(Absence::Shortened);
    }
    for (name, text) in &node.bindings.0 {
        let value = context.read_back(text).ok_or(Absence::Shortened)?;
        let value = variables.share(context.terms, value.term, &value.names);
        if let Some(slot) = variables.number_of(name).and_then(|number| values.get_mut(number as usize)) {
            *slot = value;
        }
    }
    let term = substituted(context.terms, term, &mut |number| values[number as usize]);
    Ok(NamedTerm { term, names: variables.all.iter().map(|variable| variable.source).collect() })
}

/// The two terms that a built-in unifies.
fn of_built_in(context: &Context, node: &Node, goal: Term) -> Option<([Term; 2], Partner<'static>)> {
    let (terms, mut literal) = (&*context.terms, goal);
    let is_condition = matches!(node.via, Some(Via::Then | Via::Else));
    for operator in [atom::OR, atom::ARROW].into_iter().filter(|_| is_condition) {
        if let (name, &[first, _]) = terms.parts(literal)
            && name == operator
        {
            literal = first;
        }
    }
    let (name, &[left, right]) = terms.parts(literal) else { return None };
    let partner = match terms.text(name) {
        _ if node.via.is_some() && !is_condition => return None,
        "=" | "unify_with_occurs_check" if !is_condition => Partner::Sides,
        "=" | "unify_with_occurs_check" | "\\=" => Partner::Test,
        _ => return None,
    };
    Some(([left, right], partner))
}

/// The variable of the clause that has this name in the clause's text.
fn of_clause(context: &Context, variables: &Variables, source: &str) -> Option<u32> {
    let position = variables
        .all
        .iter()
        .position(|variable| variable.is_renamed() && context.terms.text(variable.source) == source);
    position.map(|number| number as u32)
}

/// Of two variables that meet, the algorithm must bind the one that the tree binds.
fn mark_bound(context: &Context, variables: &mut Variables, node: &Node) {
    for (name, _) in &node.bindings.0 {
        variables
            .number_of(name)
            .inspect(|&number| variables.all[number as usize].origin = Origin::BoundInGoal);
    }
    for (name, _) in &node.clause_bindings.0 {
        of_clause(context, variables, name)
            .inspect(|&number| variables.all[number as usize].origin = Origin::BoundInRenamed);
    }
}

/// Names the new variables that occur in the values on the edge, by comparing those values with the unifier's.
fn take_names_of_values(context: &mut Context, system: &mut System, node: &Node) {
    let variables = &system.equation.variables;
    let of_goal = node.bindings.0.iter().map(|(name, value)| (variables.number_of(name), value));
    let own = node.clause_bindings.0.iter().map(|(name, value)| (of_clause(context, variables, name), value));
    for (number, text) in of_goal.chain(own).collect::<Vec<_>>() {
        let Some((number, shown)) = number.zip(context.read_back(text)) else { continue };
        let mut pending = vec![(Term::var(number), shown.term)];
        // The loop ends because each round takes one part of a text.
        while let Some((found, part)) = pending.pop() {
            let (found, terms) = (system.resolve(found), &*context.terms);
            match found.as_var().zip(part.as_var().map(|number| shown.names[number as usize])) {
                Some((_, atom::ANONYMOUS)) => {}
                Some((number, name)) => system.equation.variables.name(number, terms.text(name)),
                None => {
                    pending.extend(terms.args(found).iter().copied().zip(terms.args(part).iter().copied()))
                }
            }
        }
    }
}

/// The words of a node's goal and of the values on its edge. They include the names of its variables.
fn words(node: &Node) -> impl Iterator<Item = &str> {
    let values = node.bindings.0.iter().chain(&node.clause_bindings.0).map(|(_, value)| value);
    values.chain([&node.goal]).flat_map(|text| text.split(|c| !continues_word(c)))
}

/// A variable that stays unbound may have its name only in the node's goal. Any other variable is never shown in the
/// tree, and gets a name that the branch has not used.
fn name_rest(context: &Context, system: &mut System, tree: &Iteration, node: &Node) {
    let above = |node: &Node| node.parent.map(|parent| &tree.nodes[parent as usize]);
    let mut taken: FxHashSet<&str> =
        std::iter::successors(above(node), |node| above(node)).flat_map(words).collect();
    let new: Vec<&str> = words(node).filter(|word| taken.insert(word)).collect();
    for number in 0..system.equation.variables.all.len() as u32 {
        let is_unbound = system.resolve(Term::var(number)) == Term::var(number);
        let variables = &mut system.equation.variables;
        let Variable { source, ref name, .. } = variables.all[number as usize];
        if !is_unbound || !name.is_empty() || source == atom::ANONYMOUS {
            continue;
        }
        let is_own = |word: &&&str| stem(word) == stem(context.terms.text(source));
        for word in new.iter().filter(is_own) {
            variables.name(number, word);
        }
    }
    system.equation.variables.name_rest(context.terms, &taken, true);
}
