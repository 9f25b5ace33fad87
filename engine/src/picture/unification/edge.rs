//! The equation on an edge of the trace, and the sentence for an edge that has none.

use super::{Named, Posed, start_of_subject};
use crate::document::{Diagnostic, Edge, Node, Severity, Trace, Via};
use crate::narrate::literal;
use crate::session::Session;
use crate::syntax::shortened;
use crate::unification::{self, Absence, Context, EdgeEquation, Partner};
use crate::wording::name;

/// If the tree has cut a literal short, it is built again with texts that are so many times as long.
const LONGER: u32 = 64;

pub fn named(session: &mut Session, subject: &str) -> Named {
    let numbers =
        subject.split_once(':').and_then(|(one, other)| Some([one.parse().ok()?, other.parse().ok()?]));
    let Some([iteration, id]): Option<[u32; 2]> = numbers else {
        let message = format!("`{}` does not name an edge", shortened(subject));
        let error = Diagnostic::new(Severity::Error, "no-such-edge", message, start_of_subject());
        return Named::Error(
            error.hint("write the iteration and the node below the edge, such as `0:3`").into(),
        );
    };
    let trace = with_whole_goals(session, session.options.limits.max_goal_length);
    let Some(node) = node_of(&trace, iteration, id) else {
        if let Some(error) = trace.diagnostics.iter().find(|found| found.severity == Severity::Error)
            && trace.iterations.is_empty()
        {
            return Named::Error(error.clone().into());
        }
        let tree = if trace.procedure.iterates() || iteration > 0 {
            &format!("Iteration {iteration}")
        } else {
            "The tree"
        };
        return Named::Nothing(format!("{tree} has no node {}. Choose an edge of the tree.", name(id)));
    };
    let posed = pose(&mut session.unifying(), &trace, iteration, node).or_else(|absence| match absence {
        Absence::Shortened => pose_with_longer_texts(session, iteration, node),
        _ => Err(absence),
    });
    match posed {
        Ok(posed) => Named::Equation(posed.into()),
        Err(absence) => Named::Nothing(why_none(&trace, iteration, node, absence)),
    }
}

/// The session's trace, in which a goal of a grammar has its two lists.
fn with_whole_goals(session: &mut Session, max_goal_length: u32) -> Trace {
    let options = session.options;
    (session.options.shows_grammar, session.options.limits.max_goal_length) = (false, max_goal_length);
    let trace = session.trace();
    session.options = options;
    trace
}

fn node_of(trace: &Trace, iteration: u32, id: u32) -> Option<&Node> {
    trace.iterations.get(iteration as usize)?.nodes.get(id as usize)
}

fn pose_with_longer_texts(session: &mut Session, iteration: u32, node: &Node) -> Result<Posed, Absence> {
    let max_goal_length = session.options.limits.max_goal_length.saturating_mul(LONGER);
    let trace = with_whole_goals(session, max_goal_length);
    // Longer texts take more steps and memory, so this trace may end earlier than the first.
    let same = node_of(&trace, iteration, node.id)
        .filter(|other| (other.parent, other.edge, other.clause) == (node.parent, node.edge, node.clause));
    let mut context = session.unifying();
    context.limits.max_goal_length = max_goal_length;
    pose(&mut context, &trace, iteration, same.ok_or(Absence::Shortened)?)
}

fn pose(context: &mut Context, trace: &Trace, iteration: u32, node: &Node) -> Result<Posed, Absence> {
    let tree = &trace.iterations[iteration as usize];
    let EdgeEquation { equation, partner } = unification::of_edge(context, trace, tree, node)?;
    let (parent, mut posed) = (name(node.parent.unwrap_or_default()), Posed::plain(equation));
    let (start, goal) = (format!("The edge from {parent} to {}", name(node.id)), format!("Goal at {parent}"));
    let has_own_variables = posed.equation.variables.has_renamed();
    let renaming = |owner: &str| match has_own_variables {
        true => format!(
            " The variables of the {owner} are renamed where needed, so that they differ from the variables of the goal."
        ),
        false => String::new(),
    };
    posed.introduction = match partner {
        Partner::Head(clause) => {
            posed.headings = [goal, format!("Head of clause {}", clause.number)];
            posed.clause = Some(clause.place.clone());
            let verb =
                if node.is_pruned() { "is pruned. Without the pruning, it would unify" } else { "unifies" };
            let (number, predicate) = (clause.number, shortened(&clause.predicate));
            format!(
                "{start} {verb} the goal with the head of clause {number} of `{predicate}`.{} ",
                renaming("clause")
            )
        }
        Partner::Answer => {
            posed.headings = [goal, "Tabled answer".into()];
            format!("{start} unifies the goal with an answer of its table.{} ", renaming("answer"))
        }
        Partner::Sides => format!("{start} unifies the two sides of the selected equation. "),
        Partner::Test => format!("{start} depends on whether two terms unify. "),
    };
    Ok(posed)
}

fn why_none(trace: &Trace, iteration: u32, node: &Node, absence: Absence) -> String {
    let Some(parent) = node.parent.and_then(|parent| node_of(trace, iteration, parent)) else {
        return format!("{} is a root, so no edge leads to it. Choose an edge below it.", name(node.id));
    };
    let (start, goal) = (format!("The edge from {} to {}", name(parent.id), name(node.id)), literal(parent));
    let gives = match node.bindings.0.is_empty() {
        true => "it binds no variable of the goal".into(),
        false => format!("it gives `{}`", shortened(&node.bindings.to_string())),
    };
    let job = match (absence, node.edge, node.via) {
        (Absence::Shortened, ..) => {
            return format!("{start} starts from a goal that is too long to be shown step by step; {gives}.");
        }
        (Absence::NotRecorded, _, via) => {
            let other = if via == Some(Via::Asserted) { "an asserted clause" } else { "a term" };
            return format!("{start} unifies `{goal}` with {other} that the tree does not record; {gives}.");
        }
        (_, _, Some(Via::Choice)) => {
            return format!("{start} is a choice of labeling, with no clause or equation to show; {gives}.");
        }
        (_, _, Some(Via::Refuted)) => format!("only records that {} fails, or is finished", name(parent.id)),
        (_, Some(Edge::Loop), _) => format!("only marks `{goal}` as a loop"),
        (_, Some(Edge::Negative), _) => format!("only starts a subsidiary tree for `{goal}`"),
        (_, Some(Edge::Negation), _) => "only decides a negation, or delays a goal".into(),
        (_, _, Some(Via::Others)) => format!("represents the answers of `{goal}` that a cut has removed"),
        _ if node.bindings.0.is_empty() => format!("only continues after `{goal}`"),
        _ => {
            return format!(
                "{start} solves the built-in `{goal}` in one step, with no clause or equation to show; {gives}."
            );
        }
    };
    format!("{start} unifies nothing, because it {job}.")
}
