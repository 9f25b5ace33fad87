//! A conversation as text, in **version 1**. Links, elements and the browser's storage hold this form, which
//! `docs/embedding.md` defines.

use sltnf_protocol::Ask;

/// How often the limits can be raised.
pub const MOST_EFFORT: u32 = 2;

pub fn write(asks: &[Ask]) -> String {
    let mut lines = Vec::new();
    for Ask { query, answers, typed, ends_input, effort } in asks {
        lines.push(format!("?- {}", query.replace('\r', "").replace('\n', "\n.. ")));
        lines.extend(
            answers.map(|count| if count == Ask::ALL { "; all".into() } else { format!("; {count}") }),
        );
        lines.extend(typed.lines().map(|line| format!("|: {line}")));
        lines.extend(ends_input.then(|| "|.".into()));
        lines.extend((*effort > 0).then(|| format!("! {effort}")));
    }
    lines.join("\n")
}

pub fn read(text: &str) -> Result<Vec<Ask>, String> {
    let mut asks: Vec<Ask> = Vec::new();
    for (line, number) in text.lines().map(str::trim_start).zip(1..).filter(|(line, _)| !line.is_empty()) {
        if let Some(query) = line.strip_prefix("?-") {
            asks.push(Ask { query: query.trim().into(), ..Ask::default() });
        } else if asks.last_mut().and_then(|ask| extend(ask, line)).is_none() {
            return Err(format!(
                "Line {number} of `conversation` cannot be read. Start with a line such as `?- go.`, and follow it \
                 with `; 3` for three answers or `|: yes.` for a line of input."
            ));
        }
    }
    Ok(asks)
}

/// Takes a line that follows a query. Returns `None` if the line has no meaning.
fn extend(ask: &mut Ask, line: &str) -> Option<()> {
    let (mark, rest) = line.split_once(' ').unwrap_or((line, ""));
    match (mark, rest.trim()) {
        ("..", _) => ask.query = format!("{}\n{rest}", ask.query).into(),
        (";", "all") => ask.answers = Some(Ask::ALL),
        (";", count) => ask.answers = Some(count.parse().ok()?),
        ("|:", _) => ask.typed = format!("{}{rest}\n", ask.typed).into(),
        ("|.", "") => ask.ends_input = true,
        ("!", effort) => ask.effort = effort.parse::<u32>().ok()?.min(MOST_EFFORT),
        _ => return None,
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_version_1_fixture_goes_there_and_back() {
        let text = include_str!("../../../tests/fixtures/conversation-v1.txt").trim_end();
        let asks = read(text).unwrap();
        let expected = Ask {
            query: "play".into(),
            answers: Some(1),
            typed: "?- north.\n  quit.\n".into(),
            ends_input: true,
            effort: 1,
        };
        assert_eq!((asks.len(), &asks[1], &*asks[2].query), (3, &expected, "seen(X), % two lines\nX > 0"));
        assert_eq!(write(&asks), text);
    }

    #[test]
    fn a_line_without_a_meaning_is_named() {
        for text in ["\n; 2", "?- p.\n; many", "?- p.\nq."] {
            assert!(read(text).unwrap_err().starts_with("Line 2 "), "{text}");
        }
    }
}
