//! The command `unify`.

use std::io::Write;

use sltnf::Source;
use sltnf::document::Unification;

use crate::arguments::{Format, Unifying};
use crate::{Outcome, files, json};

pub fn unify(call: &Unifying, out: &mut impl Write) -> Outcome {
    let document = sltnf::unify(&call.left, &call.right, &call.limits.options());
    if call.format == Format::Json {
        json(out, &document)?;
    } else {
        text(out, &document)?;
        out.flush()?;
        let [left, right] = [(Unification::LEFT, &call.left), (Unification::RIGHT, &call.right)]
            .map(|(name, text)| Source { name: name.into(), text: text.clone() });
        files::report(&document.diagnostics, &[&left, &right]);
    }
    Ok(document.stopped)
}

/// Each step is a line with its rule, its equation, and the equations that are left after it.
fn text(out: &mut impl Write, document: &Unification) -> std::io::Result<()> {
    for (index, step) in document.steps.iter().enumerate() {
        if index + 1 == document.steps.len() && document.omitted_steps > 0 {
            let steps = sltnf::counted(document.omitted_steps, "step");
            writeln!(out, "% not shown: {steps}; `--max-claims` raises the limit")?;
        }
        write!(out, "{:<9}  {}", step.rule, step.equation)?;
        match step.rule.failure() {
            Some(_) => writeln!(out)?,
            None => writeln!(out, "  leaves  {{{}}}", step.equations.join(", "))?,
        }
    }
    match (&document.unifier, &document.reason) {
        (Some(unifier), _) => writeln!(out, "% most general unifier: {{{unifier}}}"),
        (None, Some(reason)) => writeln!(out, "% no unifier. {reason}"),
        (None, None) => Ok(()),
    }
}
