//! Breaks a text of a monospaced font into rows.

use std::ops::Range;

use super::line::columns;

/// A place where a row may end, and what that costs. A cheaper place is easier to read.
#[derive(Clone, Copy)]
struct Gap {
    at: usize,
    cost: usize,
}

/// The rows of a text, as ranges of its bytes. Each has at most `most` columns, or else one character.
///
/// A row ends at the cheapest gap of its last two thirds: in as few brackets as possible, and after a comma
/// or else a space. It ends inside a name only if that name is longer than a row.
pub fn of(text: &str, most: usize) -> Vec<Range<usize>> {
    let (mut rows, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    // The loop ends, because each row takes at least one character.
    while start < text.len() {
        let (mut width, mut best, mut end) = (0, None::<(Gap, usize)>, text.len());
        for (at, c) in text[start..].char_indices().map(|(at, c)| (start + at, c)) {
            width += columns(c.encode_utf8(&mut [0; 4]));
            if width > most && at > start && c != ' ' {
                (end, depth) = best.map_or((at, depth), |(gap, depth)| (gap.at, depth));
                break;
            }
            match c {
                '(' | '[' => depth += 1,
                ')' | ']' => depth = depth.saturating_sub(1),
                _ => {}
            }
            let Some(mut gap) = gap_after(text, at, c, depth) else { continue };
            // A gap near the start of the row is taken only if there is no other.
            gap.cost = if 3 * width < most { usize::MAX } else { gap.cost };
            if best.is_none_or(|(best, _)| gap.cost <= best.cost) {
                best = Some((gap, depth));
            }
        }
        rows.push(start..start + text[start..end].trim_end_matches(' ').len());
        start = end;
    }
    rows
}

fn gap_after(text: &str, at: usize, c: char, depth: usize) -> Option<Gap> {
    let at = at + c.len_utf8();
    let cost = match c {
        _ if text[at..].starts_with([' ', ',']) => return None,
        ',' | ' ' => 2 * depth.min(3) + usize::from(!text[..at].trim_end().ends_with(',')),
        '(' | '[' | '|' | ')' | ']' | '=' | '+' | '*' | '/' => 8,
        _ => return None,
    };
    Some(Gap { at, cost })
}

#[cfg(test)]
mod tests {
    fn rows(text: &str, most: usize) -> Vec<&str> {
        super::of(text, most).into_iter().map(|row| &text[row]).collect()
    }

    #[test]
    fn a_goal_is_broken_between_its_literals_before_it_is_broken_inside_one() {
        assert_eq!(rows("edge(a,b), path(b,c,d)", 18), ["edge(a,b),", "path(b,c,d)"]);
        assert_eq!(rows("route(amsterdam,brussels)", 18), ["route(amsterdam,", "brussels)"]);
        assert_eq!(rows("p(a)", 4), ["p(a)"]);
    }

    #[test]
    fn no_row_is_too_wide_and_nothing_but_spaces_is_lost() {
        let text = "größe(中文,[1,2,3|T]), averyveryverylongname :- s(s(s(s(0))))";
        for most in 2..40 {
            let rows = rows(text, most);
            assert!(rows.iter().all(|row| super::columns(row) <= most), "{rows:?}");
            assert_eq!(rows.concat().replace(' ', ""), text.replace(' ', ""));
        }
    }
}
