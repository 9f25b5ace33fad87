//! Practice uses no term that the course has not explained by the lesson at which it is played.

use std::collections::{BTreeMap, BTreeSet};

use sltnf::generate::{Topic, program};
use sltnf::practice::{Decision, METHODS, Practice};
use sltnf::{Input, Options, Procedure};

use super::vocabulary::Vocabulary;
use crate::support::{options, seeds};
use crate::variables::{is_subscript, replace_variables};

/// Wrong replies of many kinds. None has a sign that the right reply lacks, since a reason may repeat such a sign.
fn mistakes(right: &str) -> Vec<String> {
    let parts: Vec<&str> = right.split(", ").collect();
    let mut mistakes = vec![
        String::new(),
        "(".into(),
        "X".into(),
        format!("zz, {right}"),
        format!("{right}, {right}"),
        format!("{right}. zz"),
        format!("zz{right}"),
        right.replacen('(', "(zz,", 1),
        right.replace(['¬'], "").replace("\\+", ""),
        parts[1..].join(", "),
        parts[..parts.len() - 1].join(", "),
        parts.iter().rev().copied().collect::<Vec<_>>().join(", "),
    ];
    mistakes.extend(["zz", "_", "Same"].map(|new| replace_variables(right, |_| new.into())));
    mistakes
}

/// Everything that a student can read in Practice on a program.
fn texts(text: &str, mut options: Options) -> BTreeSet<String> {
    (options.limits.max_nodes, options.limits.max_steps) = (60, 200_000);
    let mut texts = BTreeSet::new();
    let Some(mut practice) = Practice::new(Input::new(text), &options).map(Practice::with_unifiers) else {
        return texts;
    };
    for index in 0..practice.len() {
        let question = practice.question(index).unwrap();
        if question.is_forced() {
            continue;
        }
        for reply in
            question.solution.iter().flat_map(|right| mistakes(right).into_iter().chain([right.clone()]))
        {
            texts.insert(practice.judge(index, &reply).unwrap().reason);
        }
        texts.extend([question.decision.title().into(), question.prompt, question.hint]);
        texts.extend(question.choices.into_iter().flat_map(|choice| [choice.label, choice.reason]));
        texts.extend(question.notes.into_iter().map(|note| note.label));
        if question.decision == Decision::Completion {
            let tables = practice.shown(index).iterations.into_iter().flat_map(|tree| tree.tables);
            texts.extend(tables.map(|table| table.reason));
        }
    }
    texts
}

fn is_outside_word(c: char) -> bool {
    !c.is_alphanumeric() && c != '_'
}

/// The words of a text, without the names of nodes, and without those of the program, such as `ancestor` or `cut_off`.
fn prose(text: &str, names: &BTreeSet<&str>) -> String {
    let is_prose = |word: &&str| !word.is_empty() && !names.contains(word) && !word.ends_with(is_subscript);
    text.split(|c| is_outside_word(c) && !matches!(c, '*' | '-'))
        .filter(is_prose)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn practice_uses_only_the_terms_that_the_course_has_explained() {
    // The known terms only grow, so a text needs to be checked only where it first occurs.
    let (mut complaints, mut topics, mut seen) = (BTreeMap::new(), Vec::new(), BTreeSet::new());
    let course = Vocabulary::after_each_lesson().into_iter();
    for (lesson, known) in course.skip_while(|(lesson, _)| lesson.name != "backtracking") {
        let mut play = |place: &str, text: &str, options: Options| {
            let code = text.lines().filter(|line| !line.starts_with('%'));
            let names = code.flat_map(|line| line.split(is_outside_word)).collect();
            let texts = texts(text, options);
            for prose in
                texts.iter().map(|text| prose(text, &names)).filter(|prose| seen.insert(prose.clone()))
            {
                for term in known.unknown(&prose) {
                    complaints.entry(format!("{place}: `{term}`")).or_insert_with(|| prose.clone());
                }
            }
            texts.len()
        };
        // For a method that cannot be practised, the page offers the others.
        let mut own = lesson.options();
        own.procedure = own.procedure.filter(|method| METHODS.contains(method)).or(Some(Procedure::Sltnf));
        let count = play(&lesson.name, &format!("{}?- {}.", lesson.program(), lesson.query()), own);
        assert!(count > 0, "{}", lesson.name);
        for topic in lesson.values("practice").into_iter().map(|name| Topic::from_name(name).unwrap()) {
            topics.push(topic);
            for seed in seeds(12) {
                let place = format!("{topic} at {}", lesson.name);
                play(&place, &program(topic, seed), options(topic.method(), Default::default()));
            }
        }
    }
    let complaints: Vec<String> =
        complaints.iter().map(|(term, text)| format!("{term} in: {text}")).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
    assert!(Topic::ALL.iter().all(|topic| topics.contains(topic)), "{topics:?}");
}
