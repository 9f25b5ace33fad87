//! The part of a link after `#`. `docs/embedding.md` defines both forms, which must stay readable.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::percent_decode_str;
use sltnf_protocol::fingerprint;

use crate::lessons::Lesson;
use crate::setup::{Setup, Slot};
use crate::work;

/// A link may unpack to no more than this.
const MOST_BYTES: usize = 8 << 20;

const DAMAGED: &str =
    "This link is damaged; perhaps only a part of it was copied. Ask the sender for the link again.";
pub const TOO_LARGE: &str = "A link cannot hold more than 8 MiB of program. Share the program as a file.";

/// The compressed form of a setup, or `None` if it is too large to open again.
pub fn write(setup: &Setup) -> Option<String> {
    let mut parameters = Vec::from(work::fields(&setup.document));
    parameters.extend([
        ("lesson", setup.lesson.map_or("", |lesson| lesson.name).into()),
        ("helpers", setup.helpers.to_string()),
        ("iteration", setup.iteration.to_string()),
    ]);
    parameters.extend(setup.extras().into_iter().chain(setup.exercise.parameters()));
    let text = Some(joined(&parameters)).filter(|text| text.len() <= MOST_BYTES)?;
    Some(format!(
        "v1={}",
        URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 9))
    ))
}

/// Parameters as one text, with only `%` and `&` escaped. An empty one is left out, unless it is the program.
pub fn joined(parameters: &[(&str, String)]) -> String {
    let given = parameters.iter().filter(|(name, value)| !value.is_empty() || *name == "program");
    let pairs =
        given.map(|(name, value)| format!("{name}={}", value.replace('%', "%25").replace('&', "%26")));
    pairs.collect::<Vec<_>>().join("&")
}

/// The inverse of [`joined`].
pub fn split(text: &str) -> Result<Vec<(String, String)>, String> {
    pairs(text).map(|(name, value)| Ok((name.into(), decoded(value)?))).collect()
}

/// `Ok(None)` if the fragment names no program. `lesson_file` is that of the lesson which it names, if any.
pub fn read(fragment: &str, lesson_file: &str) -> Result<Option<Setup>, String> {
    let mut parameters = Vec::new();
    for (name, value) in pairs(fragment) {
        match name.strip_prefix('v').map(str::parse::<u32>) {
            Some(Ok(1)) => parameters.extend(split(&unpacked(value)?)?),
            Some(Ok(_)) => {
                return Err("This link was made by a newer release of the playground than this one.".into());
            }
            _ if is_form_encoded(fragment) => {
                parameters.push((name.into(), decoded(&value.replace('+', " "))?))
            }
            _ => parameters.push((name.into(), decoded(value)?)),
        }
    }
    let value = |wanted: &str| parameters.iter().find(|(name, _)| name == wanted).map(|(_, value)| value);
    let mut setup =
        match (value("lesson"), ["program", "query", "topic", "unify", "draw"].into_iter().find_map(value)) {
            (Some(name), _) => Lesson::named(name)
                .ok_or_else(|| {
                    format!("There is no lesson `{name}`; the menu Lesson lists all the lessons.")
                })?
                .setup(lesson_file),
            (None, Some(_)) => Setup::default(),
            (None, None) => return Ok(None),
        };
    // A packed link has all its settings, so its lesson brings only the text and the check.
    if fragment.starts_with("v1=") {
        setup =
            Setup { lesson: setup.lesson, text: setup.text, exercise: setup.exercise, ..Setup::default() };
    }
    if setup.lesson.is_none() || parameters.len() > 1 {
        let name = value("id").map_or(fragment.into(), |id| format!("id={id}"));
        (setup.slot, setup.origin) = (Slot::Link(fingerprint(&name)), fragment.into());
    }
    parameters.iter().for_each(|(name, value)| setup.set(name, value));
    Ok(Some(setup))
}

fn pairs(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split('&').map(|pair| pair.split_once('=').unwrap_or((pair, "")))
}

/// Form encoders write a space as `+`, and leave none of these characters unescaped.
fn is_form_encoded(fragment: &str) -> bool {
    !fragment.contains("%20") && !fragment.contains([' ', '(', ':', ',', '\\', '['])
}

fn decoded(value: &str) -> Result<String, String> {
    percent_decode_str(value).decode_utf8().map(Into::into).map_err(|_| DAMAGED.into())
}

fn unpacked(value: &str) -> Result<String, &'static str> {
    let packed = URL_SAFE_NO_PAD.decode(value).map_err(|_| DAMAGED)?;
    match decompress_to_vec_zlib_with_limit(&packed, MOST_BYTES + 1) {
        Ok(bytes) => String::from_utf8(bytes).map_err(|_| DAMAGED),
        Err(error) if error.status == TINFLStatus::HasMoreOutput => Err(TOO_LARGE),
        Err(_) => Err(DAMAGED),
    }
}

#[cfg(test)]
mod tests {
    use sltnf::document::{Motif, PictureKind};
    use sltnf::mark::Expected;
    use sltnf::{Evaluation, Procedure, Rule};
    use sltnf_protocol::Document;

    use super::*;
    use crate::exercise::Exercise;
    use crate::setup::{Compared, LAST_STAGE};

    fn read(fragment: &str) -> Result<Option<Setup>, String> {
        super::read(fragment, "")
    }

    fn sample() -> Setup {
        let program = "größe('a&b=100%') ← ¬klein.\nklein :- 1+1 < 2.\n".into();
        let (query, method, rule) = ("größe(X)".into(), Procedure::Published, Rule::Safe);
        let document = Document { program, query, method, rule, ..Document::default() };
        Setup { document, helpers: "h.".into(), iteration: 0, step: Some(2), ..Setup::default() }
    }

    fn opened(fragment: &str) -> Setup {
        Setup {
            slot: Slot::default(),
            has_method: false,
            origin: "".into(),
            ..read(fragment).unwrap().unwrap()
        }
    }

    #[test]
    fn a_link_goes_there_and_back() {
        let mut setup = Setup { iteration: 3, ..sample() };
        (setup.document.evaluation, setup.document.input) = (Some(Evaluation::Prolog), "yes.\n'a&b'.".into());
        (setup.document.choose, setup.practice) = ("3:1,7:0".parse().unwrap(), true);
        assert_eq!(opened(&write(&setup).unwrap()), setup);
        setup.document.evaluation = Some(Evaluation::Auto);
        assert_eq!(opened(&write(&setup).unwrap()), setup);
        for (compared, stage) in [(Compared::All, 0), (Compared::Method(Procedure::Slg), LAST_STAGE)] {
            let setup = Setup { compared: Some(compared), stage: Some(stage), ..sample() };
            assert_eq!(opened(&write(&setup).unwrap()), setup);
        }
        for subject in ["", "proof", "p('a&b', X)"] {
            let setup = Setup { picture: Some(Motif::new(PictureKind::Proof, subject)), ..sample() };
            assert_eq!(opened(&write(&setup).unwrap()), setup);
        }
        assert_eq!(opened(&write(&Setup::default()).unwrap()), Setup::default());
    }

    #[test]
    fn an_exercise_of_version_1_opens_and_goes_there_and_back() {
        let setup = opened(include_str!("../../tests/fixtures/exercise-v1.txt").trim());
        let goals = vec![("p(X)".into(), Expected::Solution), ("q".into(), Expected::Undefined)];
        let (hint, solution, data_sets) =
            ("A&B".into(), "p(X) :- e(X).".into(), vec!["e(a).".into(), "e(b).".into()]);
        assert_eq!(
            setup.exercise,
            Exercise { goals, hint, solution, is_secret: true, data_sets, ..Exercise::default() }
        );
        assert_eq!(opened(&write(&setup).unwrap()), setup);
    }

    #[test]
    fn a_link_keeps_the_settings_of_marking() {
        let setup = opened("program=&goal=p(X)%20%25%20points=2%20exactly&forbid=reverse/2,append/3&lenient");
        let scheme = setup.exercise.scheme("", "");
        assert_eq!(scheme.goals, [("p(X) % points=2 exactly".into(), Expected::Solution)]);
        assert_eq!(
            (scheme.forbidden, scheme.is_lenient),
            (vec!["reverse/2".into(), "append/3".into()], true)
        );
        assert_eq!(opened(&write(&setup).unwrap()), setup);
        let markup = crate::snippets::element("embed.js", &setup, "a");
        assert!(markup.contains(r#" forbid="reverse/2,append/3" lenient="lenient">"#), "{markup}");
        assert!(markup.contains(r#"<sltnf-goal expect="solution" points="2" exactly>p(X)<"#), "{markup}");
    }

    #[test]
    fn the_version_1_fixture_opens() {
        assert_eq!(opened(include_str!("../../tests/fixtures/link-v1.txt").trim()), sample());
    }

    #[test]
    fn plain_links_open_however_they_were_encoded() {
        for fragment in
            ["program=p%20%3A-%20%5C%2B%20q.", "program=p+%3A-+%5C%2B+q.", "program=p%20:-%20%5C+%20q."]
        {
            assert_eq!(&*opened(fragment).document.program, r"p :- \+ q.");
        }
        assert_eq!(&*opened("query=p(1+2)").document.query, "p(1+2)");
        assert_eq!(read("section-2"), Ok(None));
        assert_eq!(opened("program=p.&rule=best&choose=3").problems.len(), 2);
        assert_eq!(opened("topic=cuts&seed=-1").problems.len(), 2);
    }

    #[test]
    fn a_link_that_is_cut_short_is_refused() {
        let link = write(&sample()).unwrap();
        (3..link.len()).for_each(|end| assert_eq!(read(&link[..end]), Err(DAMAGED.into())));
        assert_eq!(read("program=%C3"), Err(DAMAGED.into()));
        assert!(read("v2=abc").unwrap_err().contains("newer"));
    }

    #[test]
    fn unpacking_is_limited() {
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 2 * MOST_BYTES], 1);
        assert_eq!(read(&format!("v1={}", URL_SAFE_NO_PAD.encode(packed))), Err(TOO_LARGE.into()));
    }
}
