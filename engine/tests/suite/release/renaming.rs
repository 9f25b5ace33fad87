//! Makes two traces equal if they differ only in the subscripts of their variables.
//!
//! Each variable keeps its name without the subscript, and gets a number in the order of its first
//! appearance. A name that the parent's goal shows is the parent's variable, and any other name is a
//! new variable. So it is still compared which variables are the same, within a node and along an edge.

use std::collections::HashMap;

use serde_json::{Value, json};
use sltnf::document::{Detail, Edge, Iteration, Node, TextRange, Trace};

use crate::variables::{is_subscript, replace_variables, variables};

fn stem(name: &str) -> &str {
    name.trim_end_matches(is_subscript)
}

/// The numbers of the variables that are in view.
#[derive(Default)]
struct Scope {
    numbers: HashMap<String, usize>,
    /// The number that the next new variable gets.
    next: usize,
}

impl Scope {
    fn text(&mut self, text: &str) -> String {
        replace_variables(text, |name| {
            if name == "_" {
                return name.into();
            }
            let number = self.numbers.entry(name.into()).or_insert_with(|| {
                self.next += 1;
                self.next
            });
            format!("{}#{number}", stem(name))
        })
    }
}

/// Rewrites the JSON of a trace. `trace` is the same document, and has the bindings in their order.
pub fn standardise(document: &mut Value, trace: &Trace) {
    for (written, tree) in document["iterations"].as_array_mut().unwrap().iter_mut().zip(&trace.iterations) {
        standardise_nodes(&mut written["nodes"], tree, trace.procedure.builds_forest());
        for (index, table) in tree.tables.iter().enumerate() {
            written["tables"][index]["call"] = Scope::default().text(&table.call).into();
        }
        for (index, clause) in tree.residual.iter().enumerate() {
            written["residual"][index]["text"] = Scope::default().text(&clause.text).into();
        }
    }
}

fn standardise_nodes(written: &mut Value, tree: &Iteration, is_forest: bool) {
    let (mut shown, mut next) = (Vec::<HashMap<String, usize>>::new(), 0);
    for node in &tree.nodes {
        let numbers = node.parent.map(|parent| shown[parent as usize].clone()).unwrap_or_default();
        let mut scope = Scope { numbers, next };
        standardise_node(&mut written[node.id as usize], node, &mut scope, is_forest);
        let own = variables(&node.goal).into_iter().filter_map(|name| scope.numbers.remove_entry(name));
        shown.push(own.collect());
        next = scope.next;
    }
}

fn standardise_node(written: &mut Value, node: &Node, scope: &mut Scope, is_forest: bool) {
    let mut replace = |field: &str, value: Value| {
        // A field that the document lacks stays absent.
        if let Some(held) = written.get_mut(field) {
            *held = value;
        }
    };
    let bindings = node.bindings.0.iter().map(|(name, value)| json!([scope.text(name), scope.text(value)]));
    replace("bindings", bindings.collect());
    // A repeat of the method `live`, and the label of an answer, quote a table and are compared as they are.
    if node.detail != Some(Detail::Repeat) || is_forest {
        replace("goal", scope.text(&node.goal).into());
    }
    if node.edge != Some(Edge::Answer) {
        replace("label", json!(node.label.as_ref().map(|label| scope.text(label))));
    }
    // A tree leaves out `X = X`, so the subscript alone decides whether it has `X = X₁`.
    let of_clause = node.clause_bindings.0.iter().filter(|(name, value)| stem(name) != stem(value));
    replace("clause_bindings", of_clause.map(|(name, value)| json!([name, scope.text(value)])).collect());
    if let Some(answer) = &node.answer {
        let mut own = Scope::default();
        replace("answer", answer.0.iter().map(|(name, value)| json!([name, own.text(value)])).collect());
    }

    // A position in the goal is counted without the subscripts before it.
    let mut positions = vec![0];
    for c in node.goal.chars() {
        positions.push(positions[positions.len() - 1] + usize::from(!is_subscript(c)));
    }
    let range = |&(start, end): &TextRange| json!([positions[start as usize], positions[end as usize]]);
    replace("selected", json!(node.selected.as_ref().map(range)));
    for (field, ranges) in
        [("skipped", &node.skipped), ("delayed", &node.delayed), ("literals", &node.literals)]
    {
        replace(field, ranges.iter().map(range).collect());
    }
}

#[test]
fn only_the_subscripts_may_differ() {
    let trace = sltnf::trace(
        sltnf::Input::new("p(X) :- q(X,Y), r(Y).  q(X,Z) :- s(Y,Z).  ?- p(X)."),
        &Default::default(),
    );
    let written = serde_json::to_string(&trace).unwrap();
    assert!(written.contains("s(Y₁,Y), r(Y)"));
    let standardised = |goal: &str| {
        let text = written.replace("s(Y₁,Y), r(Y)", goal);
        let mut document: Value = serde_json::from_str(&text).unwrap();
        standardise(&mut document, &serde_json::from_str(&text).unwrap());
        document
    };
    let original = standardised("s(Y₁,Y), r(Y)");
    assert_eq!(standardised("s(Y₇,Y), r(Y)"), original);
    for changed in ["s(W₁,Y), r(Y)", "s(Y,Y₁), r(Y)", "s(Y,Y₁), r(Y₁)", "s(Y₁,Y), r(Y₁)", "s(Y₁,Y), r(_)"]
    {
        assert_ne!(standardised(changed), original, "{changed}");
    }
}
