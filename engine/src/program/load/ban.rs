//! Applies a [`Ban`], once all heads have been read.

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::reader::Pending;
use super::{Body, renaming};
use crate::library::ALIAS;
use crate::program::Ban;
use crate::term::Terms;

pub fn apply(asked: Ban, terms: &mut Terms, builder: &mut Builder, pending: &mut Pending) {
    let (mut ban, mut lent) = (Ban::new(asked.predicates, asked.trusted), FxHashSet::default());
    for forbidden in &ban.predicates {
        let indicator = (terms.atom(&forbidden.name), forbidden.arity);
        if !builder.is_own(indicator) {
            let id = builder.predicate(indicator);
            builder.program.predicates[id.0 as usize].is_own = true;
            ban.barred.insert(indicator);
            lent.extend(forbidden.is_lent.then_some(indicator));
        }
    }
    let program = &mut builder.program;
    let rules = pending.rules.iter_mut().map(|(clause, body)| (Some(*clause), body));
    let bodies = rules.chain(pending.directives.iter_mut().map(|body| (None, body)));
    for (clause, Body { tree, root }) in bodies.filter(|_| !lent.is_empty()) {
        if program.sources.name_at(tree.span(*root)) != ban.trusted {
            continue;
        }
        let body = renaming::renamed(terms, tree.term(*root), &mut |terms, called @ (name, arity)| {
            if !lent.contains(&called) {
                return name;
            }
            let alias = terms.atom(&format!("{ALIAS}{}", terms.text(name)));
            ban.aliases.insert((alias, arity), name);
            alias
        });
        tree.relabel(terms, *root, body);
        if let Some(clause) = clause {
            program.clauses[clause.0 as usize].text = body;
        }
    }
    program.ban = ban;
}
