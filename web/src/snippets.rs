//! HTML for a course page.

use sltnf::Evaluation;
use sltnf::mark::Goal;
use sltnf_protocol::fingerprint;

use crate::exercise::Exercise;
use crate::setup::Setup;

pub fn escaped(text: &str) -> String {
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
    for (goal, expected) in &exercise.goals {
        let Goal { text, points, is_exact, .. } = Goal::new(goal);
        let points = points.map_or(String::new(), |points| format!(" points=\"{}\"", escaped(points)));
        add(
            "goal",
            &format!(" expect=\"{expected}\"{points}{}", if is_exact { " exactly" } else { "" }),
            text,
        );
    }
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

/// The `id` that is proposed for a snippet. It stays the same when the task, the hint, the solution, the data, the
/// points or the view is corrected, and another program or another goal gets another one.
pub fn usual_id(setup: &Setup) -> String {
    let goals = setup.exercise.goals.iter().map(|(goal, _)| Goal::new(goal).text);
    let parts: Vec<&str> =
        [&*setup.document.program, &setup.document.query].into_iter().chain(goals).collect();
    format!("sltnf-{}", &fingerprint(&parts.join("\0"))[..8])
}

pub fn element(script: &str, setup: &Setup, id: &str) -> String {
    let document = &setup.document;
    let iteration = setup.iteration.to_string();
    let (extras, choose) = (setup.extras(), document.choose.to_string());
    let attributes = [
        ("id", id, ""),
        ("query", &*document.query, ""),
        ("method", document.method.name(), setup.usual_method().name()),
        ("rule", document.rule.name(), "leftmost"),
        ("evaluation", document.evaluation.map_or("", Evaluation::name), ""),
        ("input", &document.input, ""),
        ("choose", &choose, ""),
        ("iteration", &iteration, "0"),
        ("helpers", &setup.helpers, ""),
    ];
    let settings = setup.exercise.settings();
    let all = attributes
        .into_iter()
        .chain(extras.iter().chain(&settings).map(|(name, value)| (*name, &**value, "")));
    let given = all.filter(|(_, value, usual)| value != usual);
    let attributes: String =
        given.map(|(name, value, _)| format!(" {name}=\"{}\"", content(value))).collect();
    let (script, program) = (escaped(script), content(&document.program) + &children(&setup.exercise));
    format!(
        "<script type=\"module\" src=\"{script}\"></script>\n<sltnf-playground{attributes}>\n{program}\n</sltnf-playground>\n"
    )
}

pub fn iframe(link: &str, id: &str) -> String {
    let name = if id.is_empty() { String::new() } else { format!("&amp;id={id}") };
    format!(
        "<iframe src=\"{}{name}&amp;embed\" title=\"Logic program playground\" width=\"100%\" height=\"640\"></iframe>\n",
        escaped(link)
    )
}
