//! What the author of an exercise is told about it.

use sltnf::Options;
use sltnf::document::Severity;
use sltnf::mark::{Goal, HELPERS, Marker, Scheme};
use sltnf_protocol::Comment;

/// The mistakes in the settings, and then at least one sentence for each goal.
pub fn review(scheme: &Scheme, options: &Options) -> Vec<Comment> {
    let mut lines = Vec::new();
    for found in scheme.warnings() {
        let text = if found.file == HELPERS { "hidden clauses" } else { "solution" };
        let message =
            format!("Line {} of the {text}: {}; {}.", found.line, found.message, found.hints.join("; "));
        lines.push((Some(found.severity), message));
    }
    let remarks = Marker::new(scheme.clone(), options).remarks();
    let about = |goal| remarks.iter().filter(move |remark| remark.goal == goal);
    lines.extend(about(None).map(|remark| (Some(remark.severity), remark.message.clone())));
    for (index, (goal, _)) in scheme.goals.iter().enumerate() {
        let line = |severity, text: &str| (severity, format!("`{}`: {text}", Goal::new(goal).text));
        if scheme.solution.trim().is_empty() {
            lines.push(line(Some(Severity::Warning), "there is no solution to check this goal with"));
        } else if about(Some(index)).next().is_none() {
            lines.push(line(None, "the solution passes"));
        } else {
            lines.extend(about(Some(index)).map(|remark| line(Some(remark.severity), &remark.message)));
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use sltnf::mark::read_goal;

    use super::*;

    #[test]
    fn each_goal_gets_a_line_and_the_solution_may_use_what_is_forbidden() {
        let mut scheme = Scheme::default();
        scheme.goals = ["p(X) % points=2", "p(b)", "false p(a)"].into_iter().filter_map(read_goal).collect();
        scheme.solution = "p(X) :- member(X,[a]).".into();
        scheme.forbidden = vec!["member/2".into(), "p/1".into()];
        let lines = review(&scheme, &Options::default());
        let severities: Vec<_> = lines.iter().map(|line| line.0).collect();
        assert_eq!(severities, [Some(Severity::Error), None, None, Some(Severity::Error)]);
        assert_eq!(lines[1].1, "`p(X)`: the solution passes");
    }
}
