//! The counts of the methods, for which no tree is kept.

use sltnf::compare::{self, Variation};
use sltnf::document::{Comparison, Growth, Measure, Remark, Score, Severity, notes_of};
use sltnf::{Procedure, counted, draw, grouped};
use sltnf_protocol::{Plots, Request, Row, Scores};

use crate::reading::{input, options};

fn row(score: &Score) -> Row {
    Row {
        method: score.method,
        // The pane of one method gives this verdict too.
        verdict: score.reach.unwrap_or(score.verdict),
        remark: score.remark.map_or("", Remark::name).into(),
        counts: Measure::ALL.iter().map(|&measure| grouped(score.counts.get(measure))).collect(),
    }
}

/// Gives the table of all methods. `progress` is told whenever the table has got another row.
pub fn table(request: &Request, progress: &mut dyn FnMut(&dyn Fn() -> Scores)) -> Scores {
    let ranges = compare::suggestions(input(request), &options(request));
    let scores = |Comparison { methods, .. }: &Comparison| {
        let note = |(methods, text): (Vec<Procedure>, &str)| {
            format!("{}: {text}", methods.iter().map(|method| method.title()).collect::<Vec<_>>().join(", "))
        };
        Scores {
            rows: methods.iter().map(row).collect(),
            notes: notes_of(methods).into_iter().map(note).collect(),
            ranges: ranges.clone(),
            is_cut: methods.iter().any(|score| score.remark == Some(Remark::CutOff)),
        }
    };
    let mut tell = |so_far: &Comparison| progress(&|| scores(so_far));
    scores(&compare::methods(input(request), &options(request), Procedure::ALL, &mut tell))
}

/// Plots all methods over a range, as it was typed. `progress` is told after each value.
pub fn plots(request: &Request, range: &str, progress: &mut dyn FnMut(&dyn Fn() -> Plots)) -> Plots {
    let refusal = |why: String| Plots { problem: format!("There is no plot: {why}."), ..Plots::default() };
    let variation: Variation = match range.parse() {
        Ok(variation) => variation,
        Err(error) => return refusal(error.to_string()),
    };
    let plots =
        |growth: &Growth| match growth.diagnostics.iter().find(|found| found.severity == Severity::Error) {
            Some(error) => refusal([std::slice::from_ref(&error.message), &error.hints].concat().join("; ")),
            None => {
                let figures =
                    Measure::ALL.iter().filter_map(|&measure| draw::plot(growth, measure)).collect();
                Plots { figures, csv: growth.csv(), ..Plots::default() }
            }
        };
    let mut tell = |so_far: &Growth| progress(&|| plots(so_far));
    plots(&compare::growth(input(request), &options(request), Procedure::ALL, &variation, &mut tell))
}

/// A sentence on the size of the whole trees, for a trace that is cut off.
pub fn needed(request: &Request) -> String {
    let comparison =
        compare::methods(input(request), &options(request), &[request.document.method], &mut |_| ());
    let Some(Score { method, counts, remark, .. }) = comparison.methods.first() else { return String::new() };
    let nodes = counted(counts.nodes, "node");
    match remark {
        Some(Remark::Endless) => {
            format!("The whole search never ends: after {nodes}, the same call is repeated again and again.")
        }
        Some(Remark::Error) => format!("The whole search stops with an error after {nodes}."),
        Some(Remark::CutOff) => {
            format!("The whole search needs more than {nodes}. The count also reached a limit.")
        }
        _ if method.iterates() => {
            format!("The whole search needs {nodes} in {}.", counted(counts.iterations.into(), "iteration"))
        }
        _ => format!("The whole search needs {nodes}."),
    }
}

#[cfg(test)]
mod tests {
    use sltnf_protocol::Task;

    use super::*;

    fn request(task: Task, query: &str, method: Procedure) -> Request {
        let mut request = Request::of(task);
        request.document.program =
            "f(0,0). f(1,1). f(N,F) :- N > 1, A is N-1, B is N-2, f(A,X), f(B,Y), F is X+Y. p :- p.".into();
        (request.document.query, request.document.method) = (query.into(), method);
        request
    }

    #[test]
    fn a_tree_that_is_cut_off_is_counted() {
        for (query, method, sentence) in [
            ("f(20,F)", Procedure::Sltnf, "needs 76,618 nodes in 1 iteration."),
            ("f(20,F)", Procedure::Prolog, "needs 76,618 nodes."),
            ("f(20,F), p", Procedure::Prolog, "never ends"),
            ("f(20,F), F is a", Procedure::Sltnf, "stops with an error"),
            ("f(20,F)", Procedure::Sls, "needs more than"),
        ] {
            let said = needed(&request(Task::Count, query, method));
            assert!(said.contains(sentence), "{said}");
        }
    }

    #[test]
    fn a_range_that_cannot_be_plotted_is_explained() {
        let plots =
            |range: &str| plots(&request(Task::Scores, "f(N,F)", Procedure::Sltnf), range, &mut |_| ());
        assert_eq!(
            (plots("N=1..5").figures.len(), plots("N=1..5").problem),
            (Measure::ALL.len(), String::new())
        );
        assert!(plots("M=1..5").problem.contains("have no parameter `M`; name a variable"));
        assert!(plots("N=5..1").problem.contains("`5..1` is neither"));
    }
}
