//! Where a long term may wrap.

/// A piece is at least this long, so a list of digits does not become thousands of elements.
const SHORTEST: usize = 8;
/// A piece that has got this long without a comma may also end after an opening bracket or an operator.
const LONG: usize = 16;

/// A text in pieces, between which a line may end. No piece ends inside a name or inside quotes.
pub fn pieces(text: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut quote, mut is_escaped) = (Vec::new(), 0, None, false);
    for (at, c) in text.char_indices() {
        match quote {
            Some(_) if std::mem::take(&mut is_escaped) => {}
            Some(_) if c == '\\' => is_escaped = true,
            Some(open) => quote = Some(open).filter(|&open| open != c),
            None if matches!(c, '\'' | '"') => quote = Some(c),
            None => {
                let least = match c {
                    ',' => SHORTEST,
                    '(' | '[' | '|' | ')' | ']' | '+' | '*' | '/'
                        if text[at + 1..].starts_with(may_start_line) =>
                    {
                        LONG
                    }
                    _ => continue,
                };
                if at - start >= least {
                    pieces.push(&text[start..=at]);
                    start = at + 1;
                }
            }
        }
    }
    pieces.push(&text[start..]);
    pieces
}

fn may_start_line(c: char) -> bool {
    c.is_alphanumeric() || "_([)]".contains(c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_is_cut_at_its_commas_and_never_in_a_name_or_in_quotes() {
        let text = r"route(amsterdam,'one, it\'s two',brussels_midi_station)";
        assert_eq!(pieces(text), ["route(amsterdam,", r"'one, it\'s two',", "brussels_midi_station)"]);
        assert_eq!(pieces("p(a,b)"), ["p(a,b)"]);
    }

    #[test]
    fn a_deep_term_is_cut_at_its_brackets() {
        let text = format!("{}0{}", "s(".repeat(50), ")".repeat(50));
        assert!(pieces(&text).iter().all(|piece| piece.len() <= LONG + 2));
        assert_eq!(pieces(&text).concat(), text);
    }
}
