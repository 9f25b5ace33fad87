//! Asks one query at the top level, after the earlier queries of its conversation.

use std::ops::ControlFlow;

use sltnf::document::{Report, Severity, Solution, Status, Truth};
use sltnf::{Evaluation, Happening, Input, Instance, TopLevel};
use sltnf_protocol::{Checked, Ending, Line, Reply, Request};

use crate::database::{self, MOST_CLAUSES};
use crate::reading::{input, options};

pub const MOST_PREDICATES: usize = 2000;
const PIECE_BYTES: usize = 1 << 16;
/// Unless a number is asked for, all answers are listed if there are no more than `FEW`, and otherwise `FIRST`.
const FEW: usize = 100;
const FIRST: usize = 10;

/// What a query has given so far.
#[derive(Default)]
struct Heard {
    /// The lines of the first `FEW` answers, each with the length of the output before it.
    first: Vec<(String, usize)>,
    /// The lines after those, until they are sent.
    piece: String,
    has_sent_first: bool,
    true_count: usize,
    output: String,
}

impl Heard {
    fn answer(&mut self, answer: &Instance, send: &mut dyn FnMut(Reply)) {
        let (mut goal, is_undefined) = (String::new(), answer.truth() != Truth::True);
        answer.write_goal(&mut goal);
        // Few answers have a residual, and only those need their whole document.
        let residual = if answer.residual().is_empty() { None } else { answer.document().residual };
        let residual = &residual.unwrap_or_default().join(", ");
        Line { goal: &goal, bindings: &answer.text(), residual, is_undefined }.write(&mut self.piece);
        self.true_count += usize::from(!is_undefined);
        if self.first.len() < FEW {
            self.first.push((std::mem::take(&mut self.piece), self.output.len()));
        } else if self.piece.len() >= PIECE_BYTES {
            self.flush(send);
        }
    }

    fn first_lines(&self) -> String {
        self.first.iter().map(|(line, _)| &**line).collect()
    }

    fn flush(&mut self, send: &mut dyn FnMut(Reply)) {
        let is_first = !std::mem::replace(&mut self.has_sent_first, true);
        let first = if is_first { self.first_lines() } else { String::new() };
        send(Reply::Answers(first + &std::mem::take(&mut self.piece)));
    }

    /// Keeps the first answers of a list that has no later piece, and the output that came before the last of them.
    fn truncate(&mut self, count: usize) {
        self.first.truncate(count);
        self.true_count = self
            .first
            .iter()
            .filter(|(line, _)| !Line::read(line.trim_end_matches('\n')).is_undefined)
            .count();
        self.output.truncate(self.first.last().map_or(0, |&(_, length)| length));
    }

    /// The reply that shows the first answers of a long run. `so_far` has them if they have not been heard yet.
    fn preview(&self, so_far: Option<Solution>) -> Reply {
        let Some(Solution { answers, output, .. }) = so_far else {
            let output = Some(self.output.clone()).filter(|output| !output.is_empty());
            return Reply::Preview { lines: self.first_lines(), output };
        };
        let mut lines = String::new();
        for answer in answers {
            let residual = &answer.residual.unwrap_or_default().join(", ");
            let mut bindings = answer.bindings.to_string();
            bindings.extend([if bindings.is_empty() || residual.is_empty() { "" } else { ", " }, residual]);
            Line { goal: &answer.goal, bindings: &bindings, residual, is_undefined: false }.write(&mut lines);
        }
        Reply::Preview { lines, output }
    }
}

/// Sends the check of the program and the answers. Progress is reported whenever it `is_due`.
pub fn converse(
    request: &Request,
    answers: Option<u32>,
    is_preview: bool,
    is_due: &mut dyn FnMut() -> bool,
    send: &mut dyn FnMut(Reply),
) -> Ending {
    let mut top = TopLevel::new(input(request), &options(request));
    top.ask(&request.document.query);
    let Report { query, diagnostics, predicates, queries, stratified, has_grammar, .. } = top.check();
    let defined = predicates.into_iter().filter(|info| info.clauses > 0);
    let predicates = defined.take(MOST_PREDICATES).map(|info| (info.name, info.arity)).collect();
    send(Reply::Checked(Checked {
        query,
        diagnostics: diagnostics.clone(),
        predicates,
        queries,
        is_stratified: stratified,
        has_grammar,
    }));

    let (before, mut heard) = (top.database(MOST_CLAUSES), Heard::default());
    let answers = answers.or((!is_preview && top.evaluation() == Evaluation::Prolog).then_some(1));
    let status = top.run(answers.unwrap_or(FEW as u32), &mut |happening| {
        match happening {
            Happening::Answer(answer) => heard.answer(&answer, send),
            Happening::Output(text) => heard.output.push_str(text),
            Happening::Progress(progress, so_far) if is_due() => {
                send(heard.preview(so_far.map(|so_far| so_far())));
                send(Reply::Progress(progress));
            }
            _ => {}
        }
        ControlFlow::Continue(())
    });
    if answers.is_none() && status == Status::More {
        heard.truncate(FIRST);
    }
    heard.flush(send);
    // Outside Prolog all output comes before the answers. The last line is the question, so it is put after them.
    let asks_last = status.is_waiting() && top.evaluation() != Evaluation::Prolog;
    let question = heard.output.trim_end().rfind('\n').map_or(0, |at| at + 1);
    let latest = if asks_last { question } else { heard.output.len() };

    let mut summary = top.summary();
    // The page lists the warnings about the program's text once, under the editor.
    summary.diagnostics.retain(|found| {
        let is_of_text =
            found.severity == Severity::Warning && found.file != Input::QUERY && diagnostics.contains(found);
        !(is_of_text || is_preview && found.code == "changes-not-kept")
    });
    summary.output = Some(heard.output).filter(|output| !output.is_empty());
    let after = if is_preview { before.clone() } else { top.database(MOST_CLAUSES) };
    let mut database = database::changes(&before, &after);
    database.truncate(MOST_PREDICATES);
    let output_before = heard.first.iter().map(|&(_, length)| length.min(latest)).collect();
    Ending {
        summary,
        status,
        true_count: heard.true_count,
        output_before,
        is_lasting: top.has_lasting_effect(),
        database,
        picture: top.suited_picture(),
    }
}

#[cfg(test)]
mod tests {
    use sltnf_protocol::{Ask, Change, Document};

    use super::*;

    /// The number of answers, and how the query has ended.
    fn ask(request: &Request, answers: Option<u32>, is_preview: bool) -> (usize, Ending) {
        let mut count = 0;
        let ending = converse(request, answers, is_preview, &mut || false, &mut |reply| {
            if let Reply::Answers(piece) = reply {
                count += piece.lines().count();
            }
        });
        (count, ending)
    }

    fn request(query: &str, evaluation: Evaluation) -> Request {
        let document = Document { query: query.into(), evaluation: Some(evaluation), ..Document::default() };
        Request { document, ..Request::default() }
    }

    #[test]
    fn few_answers_are_all_listed_and_of_many_the_first_ten() {
        for evaluation in [Evaluation::Auto, Evaluation::Prolog] {
            let count = |query, answers| ask(&request(query, evaluation), answers, true).0;
            assert_eq!([count("between(1,100,X)", None), count("between(1,101,X)", None)], [100, 10]);
            assert_eq!(
                [count("between(1,inf,X)", Some(11)), count("between(1,30000,X)", Some(Ask::ALL))],
                [11, 30_000]
            );
        }
        assert_eq!(ask(&request("between(1,3,X)", Evaluation::Prolog), None, false).0, 1);
    }

    #[test]
    fn a_preview_has_the_database_from_before_it() {
        let mut request = request("retract(n(1)), assertz(n(2))", Evaluation::Prolog);
        request.dialogue.history.push(Ask { query: "assertz(n(1))".into(), ..Ask::default() });
        let clauses = |is_preview| ask(&request, None, is_preview).1.database.remove(0).clauses;
        assert_eq!(clauses(true), [(Change::Kept, "n(1)".into())]);
        assert_eq!(clauses(false), [(Change::Removed, "n(1)".into()), (Change::Added, "n(2)".into())]);
    }
}
