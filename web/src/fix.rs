//! Applies the fix of a diagnostic to the program and the query.

use sltnf::Input;
use sltnf::document::Fix;
use sltnf_protocol::Document;

/// The document after the fix. `None` if an edit lies outside its program and its query, as in hidden clauses.
pub fn applied(fix: &Fix, document: &Document) -> Option<Document> {
    let (mut program, mut query) = (document.program.to_string(), document.query.to_string());
    // The last edit comes first, so that the places of the others stay valid.
    for edit in fix.edits.iter().rev() {
        let place = &edit.place;
        let text = match &*place.file {
            Input::PROGRAM => &mut program,
            Input::QUERY => &mut query,
            _ => return None,
        };
        let (start, end) =
            (offset(text, place.line, place.column)?, offset(text, place.end_line, place.end_column)?);
        text.replace_range(start..end.max(start), &edit.text);
    }
    Some(Document {
        program: program.into(),
        query: query.into(),
        choose: Default::default(),
        ..document.clone()
    })
}

/// Whether all edits of a fix are in the texts that the user can change.
pub fn is_in_reach(fix: &Fix) -> bool {
    fix.edits.iter().all(|edit| [Input::PROGRAM, Input::QUERY].contains(&&*edit.place.file))
}

/// The byte at a line and a column. Both count from 1, and a column counts code points.
fn offset(text: &str, line: u32, column: u32) -> Option<usize> {
    let line_ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    let start =
        std::iter::once(0).chain(line_ends.map(|(at, _)| at + 1)).nth(line.checked_sub(1)? as usize)?;
    let mut boundaries = text[start..].char_indices().map(|(at, _)| start + at).chain([text.len()]);
    boundaries.nth(column.checked_sub(1)? as usize)
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// The fix that the engine offers for a document.
    pub fn offered(helpers: &str, document: &Document) -> Fix {
        let input =
            Input::default().with_source("helpers", helpers).with_source(Input::PROGRAM, &*document.program);
        let solution = sltnf::solve(input.with_query(&*document.query), &Default::default());
        solution.diagnostics.into_iter().find_map(|found| found.fix).unwrap()
    }

    fn fixed(helpers: &str, program: &str, query: &str) -> Option<String> {
        let document = Document { program: program.into(), query: query.into(), ..Document::default() };
        let fix = offered(helpers, &document);
        let after = applied(&fix, &document);
        assert_eq!(after.is_some(), is_in_reach(&fix));
        after.map(|after| format!("{} ?- {}", after.program, after.query))
    }

    #[test]
    fn a_fix_lands_at_its_place_in_any_text() {
        for end in ["\n", "\r\n", "\r"] {
            let program = format!("q(a,a).{end}{end}p :- '😀é' = '😀é', \\+ q(X,Y).");
            let expected = format!("{} ?- p", program.replace("X,Y", "_X,_Y"));
            assert_eq!(fixed("", &program, "p"), Some(expected));
        }
        assert_eq!(fixed("", "q(a).", " ?- \\+ q(X)").unwrap(), "q(a). ?-  ?- \\+ q(_X)");
        assert_eq!(fixed("p :- \\+ q(X).", "q(a).", "p"), None);
    }
}
