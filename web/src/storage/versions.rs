//! The earlier versions of a slot's work, newest first.
//!
//! Each is a list of parameters, as in a link. All but the newest hold only that part of their program which differs
//! from the version before them in the list. So the oldest can be dropped without touching the others.

use super::loss::shared_ends;
use super::{draft, get, key, put};
use crate::host::now;
use crate::link;
use crate::setup::{Setup, Slot};
use crate::work::{self, Work};

const HEADER: &str = "1";
/// No list of parameters has this, since their values are escaped.
const SEPARATOR: &str = "&&";
/// The oldest versions are dropped when all but the newest need more than this.
const MOST_BYTES: usize = 300_000;
/// While a program only grows, a version is kept this often.
const INTERVAL_SECONDS: u64 = 600;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Version {
    /// When it was last edited, in seconds since 1970. It is 0 if that is not known.
    pub time: u64,
    /// Its exercise is empty unless the visitor has written it.
    pub work: Work,
    /// The other queries that were typed for it.
    pub queries: Vec<String>,
}

impl Version {
    fn write(&self, newer_program: &str) -> String {
        let Work { document, exercise, seed } = &self.work;
        let (mut fields, (head, tail)) =
            (work::fields(document), shared_ends(&document.program, newer_program));
        fields[0].1 = document.program[head..document.program.len() - tail].into();
        let numbers = [
            ("time", Some(self.time)),
            ("head", Some(head as u64)),
            ("tail", Some(tail as u64)),
            ("seed", *seed),
        ];
        let mut all = Vec::from_iter(
            numbers.into_iter().filter_map(|(name, number)| Some((name, number?.to_string()))),
        );
        all.extend(fields.into_iter().chain(exercise.parameters()));
        all.extend(self.queries.iter().map(|query| ("asked", query.clone())));
        link::joined(&all)
    }

    fn read(text: &str, newer_program: &str) -> Option<Self> {
        let (mut setup, mut queries, mut numbers) = (Setup::default(), Vec::new(), [0; 3]);
        for (name, value) in link::split(text).ok()? {
            match ["time", "head", "tail"].iter().position(|known| *known == name) {
                Some(at) => numbers[at] = value.parse().ok()?,
                None if name == "asked" => queries.push(value),
                None => setup.set(&name, &value),
            }
        }
        let ([time, head, tail], middle) = (numbers, &setup.document.program);
        let end = newer_program.get(newer_program.len().checked_sub(tail as usize)?..)?;
        setup.document.program = [newer_program.get(..head as usize)?, middle, end].concat().into();
        Some(Self {
            time,
            work: Work { document: setup.document, exercise: setup.exercise, seed: setup.seed },
            queries,
        })
    }

    /// Whether two versions differ in no text but their queries.
    fn is_like(&self, Work { document, exercise, seed }: &Work) -> bool {
        let own = &self.work;
        (&own.document.program, &own.document.input, &own.exercise, &own.seed)
            == (&document.program, &document.input, exercise, seed)
    }
}

fn entries(list: &str) -> impl Iterator<Item = &str> {
    let mut parts = list.split(SEPARATOR);
    let is_known = parts.next() == Some(HEADER);
    parts.filter(move |_| is_known)
}

fn read_all(list: &str) -> Vec<Version> {
    let mut all: Vec<Version> = Vec::new();
    for text in entries(list) {
        let Some(version) = Version::read(text, all.last().map_or("", |newer| &newer.work.document.program))
        else {
            break;
        };
        all.push(version);
    }
    all
}

/// A list with a new version at its start.
fn extended(list: &str, mut version: Version) -> String {
    let mut rest = entries(list);
    let newest = rest.next().and_then(|text| Version::read(text, ""));
    let second = match newest {
        Some(Version { work, queries, .. }) if version.is_like(&work) => {
            for query in std::iter::once(work.document.query.to_string()).chain(queries) {
                if !version.queries.contains(&query) && *query != *version.work.document.query {
                    version.queries.push(query);
                }
            }
            None
        }
        newest => newest.map(|newest| newest.write(&version.work.document.program)),
    };
    let (first, mut size) = (version.write(""), 0);
    // The version before the newest is kept even if it is larger than the limit.
    let older = second.as_deref().into_iter().chain(rest.collect::<Vec<_>>()).take_while(|text| {
        let fits = size < MOST_BYTES;
        size += text.len();
        fits
    });
    let all: Vec<&str> = [HEADER, &first].into_iter().chain(older).collect();
    all.join(SEPARATOR)
}

fn stored(slot: &Slot) -> String {
    get(&key("versions", slot)).unwrap_or_default()
}

pub fn keep(slot: &Slot, work: &Work, time: u64) {
    put(
        &key("versions", slot),
        &extended(&stored(slot), Version { time, work: work.clone(), queries: Vec::new() }),
    );
}

/// Whether it is long since a version was kept.
pub fn is_due(slot: &Slot) -> bool {
    let time = |list: &str| entries(list).next()?.strip_prefix("time=")?.split('&').next()?.parse().ok();
    time(&stored(slot)).is_none_or(|time: u64| time + INTERVAL_SECONDS < now())
}

/// The stored list together with another one, in the order of time.
pub fn joined(slot: &Slot, other: &str) -> String {
    merged(&stored(slot), other)
}

fn merged(own: &str, other: &str) -> String {
    let mut all = read_all(own);
    for version in read_all(other) {
        if !all.contains(&version) {
            all.insert(all.partition_point(|newer| newer.time >= version.time), version);
        }
    }
    all.into_iter().rev().fold(HEADER.into(), |list, version| extended(&list, version))
}

/// The versions of a slot. They end with the drafts that could not be read, or that a restored file has replaced
/// under an earlier release.
pub fn all(slot: &Slot) -> Vec<Version> {
    let mut all = read_all(&stored(slot));
    for text in ["replaced:draft", "unread"].iter().filter_map(|kind| get(&key(kind, slot))) {
        let mut version = Version::default();
        match draft::read(&text, &Setup::without_origin(slot.clone())) {
            Some((document, _)) => version.work.document = document,
            None => version.work.document.program = text.into(),
        }
        all.push(version);
    }
    all
}

#[cfg(test)]
mod tests {
    use sltnf::Procedure;

    use super::*;

    fn version(time: u64, program: &str, query: &str) -> Version {
        let mut version = Version { time, ..Version::default() };
        (version.work.document.program, version.work.document.query) = (program.into(), query.into());
        version
    }

    fn list(versions: &[Version]) -> String {
        versions.iter().rev().fold(String::new(), |list, version| extended(&list, version.clone()))
    }

    fn sample() -> Vec<Version> {
        let mut all = vec![
            version(30, "größe(1).\nq && r.", "p"),
            version(20, "grüße(1).\nq.", ""),
            version(10, "", "100%"),
        ];
        (all[1].work.document.method, all[1].work.seed, all[1].queries) =
            (Procedure::Live, Some(7), vec!["a&b".into()]);
        all[2].work.exercise.add_goal("false p(a)");
        all
    }

    #[test]
    fn the_version_1_fixture_opens_and_is_written_again() {
        let fixture = include_str!("../../../tests/fixtures/versions-v1.txt").trim_end();
        assert_eq!((read_all(fixture), &*list(&sample())), (sample(), fixture));
    }

    #[test]
    fn versions_of_one_program_share_an_entry_with_all_their_queries() {
        let all = read_all(&list(&["c", "a", "b", "a"].map(|query| version(1, "p.", query))));
        assert_eq!(all, [Version { queries: vec!["a".into(), "b".into()], ..version(1, "p.", "c") }]);
    }

    #[test]
    fn small_changes_of_a_long_program_take_little_room_and_the_oldest_are_dropped_at_last() {
        let long = "fact(a).\n".repeat(10_000);
        let close =
            Vec::from_iter((0..200).map(|at| version(200 - at, &format!("{long}p({at}).{long}"), "")));
        assert_eq!(read_all(&list(&close)), close);
        let apart = Vec::from_iter((0..9).map(|at| version(9 - at, &format!("{at}{long}{at}"), "")));
        assert_eq!(read_all(&list(&apart)), apart[..5]);
    }

    #[test]
    fn two_lists_merge_by_time_and_a_damaged_one_gives_what_can_be_read() {
        let all = sample();
        assert_eq!(read_all(&merged(&list(&all[1..]), &list(&[all[0].clone(), all[2].clone()]))), all);
        let text = list(&all);
        for end in (0..text.len()).filter(|&end| text.is_char_boundary(end)) {
            assert!(read_all(&text[..end]).len() <= all.len());
        }
        assert_eq!(read_all("1&&program=p.&&head=9&program=q."), [version(0, "p.", "")]);
    }
}
