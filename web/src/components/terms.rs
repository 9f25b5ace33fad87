//! Technical terms in a text, each of which opens its entry of `docs/glossary.md`.

use yew::prelude::*;

use super::widgets::code;
use crate::host::host;

/// The start of each term, and its entry. Of two that fit, the first is taken.
const TERMS: &[(&str, &str)] = &[
    ("accumulator", "accumulator"),
    ("ancestor", "ancestor"),
    ("atom", "atom"),
    ("backtrack", "backtracking"),
    ("binding", "variable"),
    ("case 1", "case"),
    ("case 2", "case"),
    ("case 3", "case"),
    ("clause", "clause"),
    ("complete", "complete"),
    ("conditional", "conditional-answer"),
    ("constraint", "constraint"),
    ("delay", "conditional-answer"),
    ("directive", "directive"),
    ("domain", "constraint"),
    ("flounder", "floundering"),
    ("frozen", "live-tables"),
    ("ground", "ground"),
    ("iteration", "iteration"),
    ("leaf", "node"),
    ("least model", "least-model"),
    ("literal", "literal"),
    ("live table", "live-tables"),
    ("loop", "loop"),
    ("negation", "negation"),
    ("negative loop", "negative-loop"),
    ("node", "node"),
    ("nonterminal", "grammar-rule"),
    ("predicate", "predicate"),
    ("prune", "cut"),
    ("reduct", "reduct"),
    ("residual program", "conditional-answer"),
    ("resolve", "resolution"),
    ("selected", "selected-literal"),
    ("slg", "slg"),
    ("sltnf", "sltnf"),
    ("solver", "solver"),
    ("stable model", "stable-model"),
    ("stratified", "stratified"),
    ("subsidiary", "subsidiary-tree"),
    ("table", "table"),
    ("tabling", "tabling"),
    ("u*", "u"),
    ("undefined", "undefined"),
    ("unfounded set", "unfounded-set"),
    ("unif", "unification"),
    ("variable", "variable"),
    ("variant", "variant"),
    ("well-founded", "undefined"),
];

/// Opens the manual, the tour, or an entry of the glossary.
pub fn on_help(subject: &'static str) -> Callback<MouseEvent> {
    Callback::from(move |event: MouseEvent| host().help(subject, &event.target_unchecked_into()))
}

/// A text in pieces, with the entry for the first use of each term that is not among those `seen`.
fn pieces<'t>(text: &'t str, seen: &mut Vec<&'static str>) -> Vec<(&'t str, Option<&'static str>)> {
    let (mut pieces, mut from, mut before) = (Vec::new(), 0, ' ');
    let is_within_word = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    for (at, c) in text.char_indices() {
        let starts_word = matches!(std::mem::replace(&mut before, c), ' ' | '(') && at >= from;
        let fits = |start: &str| {
            text[at..].get(..start.len()).is_some_and(|found| found.eq_ignore_ascii_case(start))
        };
        let Some(&(start, entry)) = TERMS.iter().find(|(start, _)| starts_word && fits(start)) else {
            continue;
        };
        let rest = text[at + start.len()..].trim_start_matches(is_within_word);
        // With arguments it is an atom of the program.
        if !seen.contains(&entry) && !rest.starts_with('(') {
            seen.push(entry);
            let end = text.len() - rest.len();
            pieces.extend([(&text[from..at], None), (&text[at..end], Some(entry))]);
            from = end;
        }
    }
    pieces.push((&text[from..], None));
    pieces
}

/// As [`prose`](super::widgets::prose), with its terms. What it has in curly quotes names a control.
pub fn glossed(text: &str) -> Html {
    marked(text, false)
}

/// As [`glossed`], for the text of a lesson. That has `_underscores_` around a term where it explains the term.
pub fn taught(text: &str) -> Html {
    marked(text, true)
}

fn marked(text: &str, has_definitions: bool) -> Html {
    let (mut parts, mut seen) = (Vec::new(), Vec::new());
    for (at, part) in text.split('`').enumerate() {
        if at % 2 == 1 {
            parts.push(code(part));
        } else {
            for (at, words) in part.split(['“', '”']).enumerate() {
                match at % 2 {
                    1 => parts.push(html! { <strong>{ words }</strong> }),
                    _ => {
                        for (at, words) in words.split(|c| has_definitions && c == '_').enumerate() {
                            let words: Html = pieces(words, &mut seen).into_iter().map(term).collect();
                            parts.push(if at % 2 == 1 {
                                html! { <dfn>{ words }</dfn> }
                            } else {
                                words
                            });
                        }
                    }
                }
            }
        }
    }
    parts.into_iter().collect()
}

/// A real button could not break across lines.
fn term((text, entry): (&str, Option<&'static str>)) -> Html {
    let Some(entry) = entry else { return text.into() };
    let onkeydown = move |event: KeyboardEvent| {
        if matches!(&*event.key(), "Enter" | " ") {
            event.prevent_default();
            host().help(entry, &event.target_unchecked_into());
        }
    };
    html! { <span class="term" role="button" tabindex="0" aria-haspopup="dialog" onclick={on_help(entry)} {onkeydown}>{ text }</span> }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_is_marked_once_and_an_atom_never() {
        let text = "Tabled ancestor(a) is a variant of its ancestor, a negative loop; its table is stable (case 2b-i).";
        let all = pieces(text, &mut Vec::new());
        let terms: Vec<_> = all.iter().filter(|(_, entry)| entry.is_some()).map(|(text, _)| *text).collect();
        assert_eq!(terms, ["Tabled", "variant", "ancestor", "negative loop", "case 2b-i"]);
        assert_eq!(all.iter().map(|(text, _)| *text).collect::<String>(), text);
    }

    #[test]
    fn the_glossary_has_every_term() {
        let headings =
            include_str!("../../../docs/glossary.md").lines().filter_map(|line| line.strip_prefix("## "));
        let slug = |title: &str| title.to_lowercase().replace(' ', "-").replace(['\\', '*'], "");
        let entries: Vec<String> = headings.map(slug).collect();
        TERMS.iter().for_each(|(_, entry)| assert!(entries.iter().any(|known| known == entry), "{entry}"));
    }
}
