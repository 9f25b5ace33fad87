//! The diagnostics for the literals that flounder or raise an error.

use std::rc::Rc;

use super::branch::Body;
use super::run::Run;
use crate::builtin::Fault;
use crate::document::{Diagnostic, Stopped};
use crate::syntax::Style;
use crate::term::{Term, Value, atom};

impl Run<'_> {
    /// The diagnostic for a node whose selected literal flounders. `body` is the node's innermost body.
    pub fn flounder(&mut self, node: u32, body: &Body) -> Rc<Diagnostic> {
        if self.record.keeps_trees() {
            return self.diagnostic(node, body, &Fault::Flounder).into();
        }
        // Millions of nodes may flounder, so each literal gets its message once.
        let place = body.literal().span.start;
        if !self.flounders.contains_key(&place) {
            let diagnostic = self.diagnostic(node, body, &Fault::Flounder);
            self.flounders.insert(place, diagnostic.into());
        }
        self.flounders[&place].clone()
    }

    /// Halts the run for a limit or an error at a node.
    pub fn halt(&mut self, node: u32, body: &Body, fault: Fault) {
        if let Fault::Limit(limit) = fault {
            self.budget.stop_at(limit);
            self.record.edit(node, |node| node.goal.extend(node.goal.is_empty().then_some('…')));
        } else {
            let diagnostic = self.diagnostic(node, body, &fault);
            self.budget.stop(Stopped::Error, diagnostic);
        }
    }

    fn diagnostic(&mut self, node: u32, body: &Body, fault: &Fault) -> Diagnostic {
        let text = if self.record.keeps_trees() {
            self.record.selected_text(node)
        } else {
            self.selected_text(body)
        };
        self.task.program.fault_diagnostic(fault, body.literal().span, &text, &self.task.options.limits)
    }

    /// The selected literal of a body, for a run that has no names for the variables of its branch. A variable has
    /// the name that the literal gives it, or else is written `_`.
    fn selected_text(&mut self, body: &Body) -> String {
        let (literal, names) = (body.literal(), self.names_at(body.literal().span.start).to_vec());
        let Ok(term) = self.heap.variant(body.shown()) else { return "…".into() };
        let (heap, mut text) = (&self.heap, String::new());
        let mut named = vec![atom::ANONYMOUS; heap.renamed().len()];
        heap.terms.each_var(literal.shown, |number| {
            let cell = heap.resolve(Value::cell(body.frame + number)).as_cell();
            let at = heap.renamed().iter().take(MOST_NAMED).position(|&renamed| Some(renamed) == cell);
            if let (Some(at), Some(&name)) = (at, names.get(number as usize)) {
                named[at] = name;
            }
        });
        literal.write(self.printer(Style::Figure), term, &mut text, &mut |number, out| {
            out.push_str(heap.terms.text(named[number as usize]))
        });
        text
    }

    /// The names of the variables of the query or the clause that has a place of the text.
    fn names_at(&self, offset: u32) -> &[Term] {
        let (program, query) = (self.task.program, self.task.query);
        if (query.span.start..query.span.end).contains(&offset) {
            return &query.locals;
        }
        let clause =
            program.clauses.iter().find(|clause| (clause.span.start..clause.span.end).contains(&offset));
        clause.map_or(&[], |clause| program.names(clause))
    }
}

/// A message shows only the start of a long literal, so later variables need no name.
const MOST_NAMED: usize = 64;
