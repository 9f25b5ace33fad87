//! HTML for a course page.

use sltnf::Evaluation;

use crate::exercise::Exercise;
use crate::setup::Setup;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

/// Markdown ends a block of HTML at an empty line, so the snippet has none.
fn content(text: &str) -> String {
    escaped(text.trim_end()).replace("\n\n", "\n&#10;")
}

fn children(exercise: &Exercise) -> String {
    let mut out = String::new();
    let mut add = |name: &str, attributes: &str, text: &str| {
        out += &format!("\n<sltnf-{name}{attributes}>{}</sltnf-{name}>", content(text));
    };
    exercise.goals.iter().for_each(|(goal, expected)| add("goal", &format!(" expect=\"{expected}\""), goal));
    exercise.data_sets.iter().for_each(|data| add("data", " hidden", data));
    if !exercise.task.is_empty() {
        add("task", "", &exercise.task);
    }
    if !exercise.hint.is_empty() {
        add("hint", "", &exercise.hint);
    }
    if !exercise.solution.is_empty() {
        add("solution", if exercise.is_secret { " hidden" } else { "" }, &exercise.solution);
    }
    out
}

pub fn element(script: &str, setup: &Setup) -> String {
    let document = &setup.document;
    let iteration = setup.iteration.to_string();
    let extras = setup.extras();
    let attributes = [
        ("query", &*document.query, ""),
        ("method", document.method.name(), setup.usual_method().name()),
        ("rule", document.rule.name(), "leftmost"),
        ("evaluation", document.evaluation.map_or("", Evaluation::name), ""),
        ("input", &document.input, ""),
        ("iteration", &iteration, "0"),
        ("helpers", &setup.helpers, ""),
    ];
    let all = attributes.into_iter().chain(extras.iter().map(|(name, value)| (*name, &**value, "")));
    let given = all.filter(|(_, value, usual)| value != usual);
    let attributes: String =
        given.map(|(name, value, _)| format!(" {name}=\"{}\"", content(value))).collect();
    let (script, program) = (escaped(script), content(&document.program) + &children(&setup.exercise));
    format!(
        "<script type=\"module\" src=\"{script}\"></script>\n<sltnf-playground{attributes}>\n{program}\n</sltnf-playground>\n"
    )
}

pub fn iframe(link: &str) -> String {
    format!(
        "<iframe src=\"{}&amp;embed\" title=\"Logic program playground\" width=\"100%\" height=\"640\"></iframe>\n",
        escaped(link)
    )
}
