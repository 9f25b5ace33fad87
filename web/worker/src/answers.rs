//! Answers as the page lists them.

use std::collections::BTreeMap;

use sltnf::document::{Answer, Bindings};
use sltnf_protocol::Line;

pub fn write(Answer { goal, bindings, times, .. }: Answer, out: &mut String) {
    let times = times.map(|times| sltnf::grouped(times.into())).unwrap_or_default();
    Line { goal: &goal, bindings: &informative(bindings).to_string(), times: &times }.write(out);
}

/// Without those that say nothing, as at Prolog's top level: of a variable that is left unbound and unshared.
fn informative(Bindings(mut all): Bindings) -> Bindings {
    let is_variable = |text: &str| text.starts_with('_') && text.chars().all(is_in_name);
    if all.iter().any(|(_, value)| is_variable(value)) {
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        let words = all.iter().flat_map(|(_, value)| value.split(|c| !is_in_name(c)));
        words.filter(|word| is_variable(word)).for_each(|word| *counts.entry(word.into()).or_default() += 1);
        all.retain(|(_, value)| counts.get(value) != Some(&1));
    }
    Bindings(all)
}

fn is_in_name(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(query: &str) -> String {
        let mut out = String::new();
        let solution = sltnf::solve(sltnf::Input::new("").with_query(query), &Default::default());
        solution.answers.into_iter().for_each(|answer| write(answer, &mut out));
        out
    }

    #[test]
    fn a_binding_is_shown_if_it_says_something() {
        for (query, bindings) in [
            ("findall(X,member(X,[a]),L)", "L = [a]"),
            ("X = f(Y), Z = Z", "X = f(_A), Y = _A"),
            ("X = Y", "X = _A, Y = _A"),
            ("X = 'a\\tb\\n'", "X = 'a\\tb\\n'"),
            ("true", ""),
        ] {
            assert_eq!(Line::read(lines(query).trim_end_matches('\n')).bindings, bindings);
        }
        assert_eq!(Line::read(lines("once(true), member(a,[a,a])").trim_end()).times, "2");
    }
}
