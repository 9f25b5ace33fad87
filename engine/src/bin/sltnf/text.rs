//! The documents as text for a terminal.

use std::borrow::Cow;
use std::io::{Result, Write};

use sltnf::counted;
use sltnf::document::{
    Answer, Claim, Edge, Explanation, Iteration, Node, Report, Severity, Stopped, Trace, Truth, Verdict,
};
use sltnf::record::Forest;

/// Deeper lines are not indented further, which keeps the output linear.
pub const DEEPEST: usize = 40;

/// What follows an answer on its line.
pub fn suffix(truth: Truth, times: Option<u32>) -> Cow<'static, str> {
    match (truth, times) {
        (Truth::True, None) => "\n".into(),
        (Truth::True, Some(times)) => format!("  ({times} times)\n").into(),
        _ => "  (undefined)\n".into(),
    }
}

/// Prints what the program wrote, and ends its last line.
pub fn output(out: &mut dyn Write, text: Option<&str>) -> Result<()> {
    let text = text.unwrap_or_default();
    harmless(out, text)?;
    if text.is_empty() || text.ends_with('\n') { Ok(()) } else { writeln!(out) }
}

/// Prints a program's text. A control character, which could change the terminal, is shown by its code.
pub fn harmless(out: &mut dyn Write, text: &str) -> Result<()> {
    let is_harmful = |c: char| c.is_control() && c != '\t' && c != '\n';
    for piece in text.split_inclusive(is_harmful) {
        match piece.chars().next_back().filter(|&c| is_harmful(c)) {
            Some(c) => write!(out, "{}\\x{:X}\\", &piece[..piece.len() - c.len_utf8()], u32::from(c))?,
            None => out.write_all(piece.as_bytes())?,
        }
    }
    Ok(())
}

/// The last line of a result.
pub fn verdict(
    out: &mut dyn Write,
    verdict: Verdict,
    stopped: Option<Stopped>,
    [true_count, undefined]: [usize; 2],
) -> Result<()> {
    let counts = match (true_count, undefined) {
        (0, 0) => String::new(),
        (1, 0) | (0, 1) => " (1 answer)".into(),
        (count, 0) | (0, count) => format!(" ({count} answers)"),
        _ => format!(" ({true_count} true, {undefined} undefined)"),
    };
    let stopped = match stopped {
        Some(Stopped::Limit) => "; stopped at a limit",
        Some(Stopped::Error) => "; stopped by an error",
        Some(Stopped::Floundered) if verdict == Verdict::True => "; floundered, so there may be more",
        _ => "",
    };
    writeln!(out, "% {verdict}{counts}{stopped}")
}

fn counts(answers: &[Answer]) -> [usize; 2] {
    let true_count = answers.partition_point(|answer| answer.truth == Truth::True);
    [true_count, answers.len() - true_count]
}

pub fn report(out: &mut dyn Write, report: &Report) -> Result<()> {
    let errors =
        report.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count();
    let clauses = report.predicates.iter().map(|predicate| predicate.clauses as usize).sum();
    let plural = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    writeln!(out, "{}, {}", plural(errors, "error"), plural(report.diagnostics.len() - errors, "warning"))?;
    if errors == 0 {
        let stratified = if report.stratified { "stratified" } else { "not stratified" };
        writeln!(
            out,
            "{} for {}, {stratified}",
            plural(clauses, "clause"),
            plural(report.predicates.len(), "predicate")
        )?;
        let tabled = report.predicates.iter().filter(|predicate| predicate.tabled.is_some());
        let tabled: Vec<String> =
            tabled.map(|predicate| format!("{}/{}", predicate.name, predicate.arity)).collect();
        writeln!(out, "tabled: {}", if tabled.is_empty() { "none".into() } else { tabled.join(", ") })?;
    }
    Ok(())
}

pub fn trace(out: &mut dyn Write, trace: &Trace, only: Option<usize>) -> Result<()> {
    iterations(out, trace, only)?;
    result(out, trace)
}

pub fn iterations(out: &mut dyn Write, trace: &Trace, only: Option<usize>) -> Result<()> {
    for (number, tree) in
        trace.iterations.iter().enumerate().filter(|(number, _)| only.is_none_or(|only| only == *number))
    {
        if trace.procedure.iterates() {
            writeln!(out, "iteration {number}")?;
        }
        nodes(out, trace, tree)?;
        for table in &tree.tables {
            let kind = if trace.procedure.builds_forest() { "conditional" } else { "u*" };
            let undefined = table.undefined.iter().map(|answer| format!("{answer} ({kind})"));
            let answers: Vec<String> = table.answers.iter().cloned().chain(undefined).collect();
            let state = if table.complete { "complete" } else { "incomplete" };
            writeln!(out, "table {}: {{{}}} {state}", table.call, answers.join(", "))?;
        }
        tree.residual.iter().try_for_each(|clause| writeln!(out, "residual {}.", clause.text))?;
        writeln!(out, "{}\n", tree.summary)?;
    }
    Ok(())
}

pub fn ports(out: &mut dyn Write, trace: &Trace) -> Result<()> {
    for port in trace.ports.iter().flat_map(|ports| &ports.lines) {
        writeln!(out, "{}: ({}) {}", port.kind.title(), port.depth, port.goal)?;
    }
    if trace.ports.as_ref().is_some_and(|ports| ports.truncated) {
        writeln!(out, "% the later ports are not shown; `--max-nodes` and `--max-steps` raise the limits")?;
    }
    writeln!(out)?;
    result(out, trace)
}

/// The output, the answers and the verdict of a trace.
fn result(out: &mut dyn Write, trace: &Trace) -> Result<()> {
    output(out, trace.output.as_deref())?;
    trace
        .answers
        .iter()
        .try_for_each(|answer| write!(out, "{}{}", answer.text(), suffix(answer.truth, answer.times)))?;
    verdict(out, trace.verdict, trace.stopped, counts(&trace.answers))
}

fn nodes(out: &mut dyn Write, trace: &Trace, tree: &Iteration) -> Result<()> {
    let forest = Forest::new(tree);
    // The branch down to the current node: each node, and whether a sibling follows it.
    let mut branch: Vec<(u32, bool)> = Vec::new();
    for node in forest.depth_first().iter().map(|&id| &tree.nodes[id as usize]) {
        while branch.pop_if(|(id, _)| Some(*id) != node.parent).is_some() {}
        let follows = node.parent.is_some_and(|parent| forest.children(parent).last() != Some(&node.id));
        branch
            .iter()
            .skip(1)
            .take(DEEPEST)
            .try_for_each(|(_, follows)| write!(out, "{}", if *follows { "│  " } else { "   " }))?;
        if let Some(parent) = node.parent {
            write!(
                out,
                "{}{} ",
                if follows { '├' } else { '└' },
                if node.edge == Some(Edge::Negative) { '┄' } else { '─' }
            )?;
            if branch.len() > DEEPEST {
                write!(out, "(under N{parent}) ")?;
            }
        }
        let mark = trace.procedure.sign_of(node).map(|sign| format!("□{}", sign.mark));
        let (answer, wrote) = (
            node.answer.as_ref().map(ToString::to_string),
            node.output.as_ref().map(|text| format!("writes {text:?}")),
        );
        let parts = [
            Some(format!("N{}", node.id)),
            Some(node.goal.clone()),
            node.words.as_ref().map(|words| format!("on {words}")),
            answer,
            (!node.residual.is_empty()).then(|| format!("where {}", node.residual.join(", "))),
            (!node.domains.is_empty()).then(|| format!("{{{}}}", node.domains_text())),
            node.emptied.as_ref().map(|variable| format!("no value for {variable}")),
            mark,
            wrote,
            Some(label(trace, node)),
        ];
        writeln!(
            out,
            "{}",
            parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("  ")
        )?;
        branch.push((node.id, follows));
    }
    Ok(())
}

fn label(trace: &Trace, node: &Node) -> String {
    let clause = node.clause.map(|index| &trace.clauses[index as usize]);
    let used = clause.map(|clause| format!("clause {} of {}", clause.number, clause.predicate));
    let label = node
        .label
        .as_ref()
        .map(|label| if node.edge == Some(Edge::Answer) { format!("answer {label}") } else { label.clone() });
    let bindings = node.further_bindings().map(|(name, value)| format!("{name}={value}"));
    let woken = (node.woken > 0).then(|| format!("wakes {}", counted(node.woken.into(), "goal")));
    let parts: Vec<String> = used.into_iter().chain(label).chain(bindings).chain(woken).collect();
    if parts.is_empty() { String::new() } else { format!("[{}]", parts.join(", ")) }
}

/// Prints an explanation. The reasons of each claim are printed only where the claim first appears.
pub fn explanation(out: &mut dyn Write, explanation: &Explanation) -> Result<()> {
    enum Item<'a> {
        Claim(&'a Claim),
        Line(String),
    }
    let claim = |id: u32| &explanation.claims[id as usize];
    let goals = |ids: &[u32], between: &str| {
        ids.iter().map(|&id| claim(id).goal.as_str()).collect::<Vec<_>>().join(between)
    };
    let mut shown = vec![false; explanation.claims.len()];
    let mut pending: Vec<(usize, Item)> =
        explanation.roots.iter().rev().map(|&root| (0, Item::Claim(claim(root)))).collect();
    while let Some((depth, item)) = pending.pop() {
        let indent = "  ".repeat(depth.min(DEEPEST));
        let current = match item {
            Item::Line(line) => {
                writeln!(out, "{indent}{line}")?;
                continue;
            }
            Item::Claim(current) => current,
        };
        let repeated =
            std::mem::replace(&mut shown[current.id as usize], true) && !current.reasons.is_empty();
        writeln!(
            out,
            "{indent}{}",
            if repeated {
                format!("{} is {} (see above).", current.goal, current.truth)
            } else {
                current.text.clone()
            }
        )?;
        if let (0, Some(&first)) = (depth, current.cycle.first()) {
            let way = if current.path.is_empty() {
                String::new()
            } else {
                format!(", reached through {}", goals(&current.path, " → "))
            };
            writeln!(
                out,
                "  cycle through negation: {} → {}{way}",
                goals(&current.cycle, " → "),
                claim(first).goal
            )?;
        }
        if repeated {
            continue;
        }
        if !current.unfounded.is_empty() {
            writeln!(out, "{indent}  unfounded set: {{{}}}", goals(&current.unfounded, ", "))?;
        }
        for reason in current.reasons.iter().rev().filter(|reason| !reason.premises.is_empty()) {
            for premise in reason.premises.iter().rev() {
                pending.extend(
                    premise
                        .claim
                        .map(|id| (depth + 2 + usize::from(premise.negative), Item::Claim(claim(id)))),
                );
                if premise.negative || premise.claim.is_none() {
                    let line = match reason.pruned {
                        true => format!("It is pruned by {}.", premise.literal),
                        false => format!("{} is {}.", premise.literal, premise.truth),
                    };
                    pending.push((depth + 2, Item::Line(line)));
                }
            }
            let place = reason
                .clause
                .map(|index| format!("line {}: ", explanation.clauses[index as usize].place.line));
            pending
                .push((depth + 1, Item::Line(format!("{}{}", place.unwrap_or_default(), reason.instance))));
        }
    }
    if explanation.truncated {
        writeln!(out, "% some reasons are not shown; `--max-claims` raises the limit")?;
    }
    verdict(out, explanation.verdict, explanation.stopped, counts(&explanation.answers))
}
