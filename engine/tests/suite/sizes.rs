//! The trees of programs of the size that a lecturer types.

use std::fmt::Write;

use sltnf::document::{Stopped, Trace};
use sltnf::{Input, Procedure, grouped};

use crate::support::{listed, programs, repository, stated, trace};

fn lecture() -> Vec<(String, String)> {
    let programs = programs("tests/cases/lecture");
    assert!(programs.len() >= 8);
    programs
}

#[test]
fn live_tables_and_forests_are_small_and_right() {
    for (name, text) in lecture() {
        let right = listed(&sltnf::solve(Input::new(&text), &Default::default()).answers);
        for method in [Procedure::Live, Procedure::Slg] {
            let trace = trace(&text, method);
            assert_eq!((trace.stopped, listed(&trace.answers)), (None, right.clone()), "{name}, {method}");
            // A program that takes more says how much.
            match stated(&text, method.name()) {
                Some(nodes) => assert_eq!(trace.cost().nodes.to_string(), nodes, "{name}, {method}"),
                None => assert!(trace.cost().nodes <= 500, "{name}, {method}: {:?}", trace.cost()),
            }
        }
    }
}

fn size(trace: &Trace) -> String {
    let (cost, nodes) = (trace.cost(), grouped(trace.cost().nodes as u64));
    match cost.iterations {
        _ if trace.stopped == Some(Stopped::Limit) => "–".into(),
        1 => nodes,
        iterations => format!("{nodes} ({iterations})"),
    }
}

/// `scripts/method-sizes` rewrites it.
#[test]
fn the_table_of_sizes_is_current() {
    let row = |first: &str, cell: &dyn Fn(Procedure) -> String| {
        Procedure::ALL.iter().fold(format!("|{first}|"), |row, &method| row + &cell(method) + "|")
    };
    let mut table =
        format!("{}\n{}", row(" program ", &|method| format!(" `{method}` ")), row("---", &|_| "--:".into()));
    for (_, text) in lecture() {
        let title = format!(" {} ", stated(&text, "title").unwrap());
        write!(table, "\n{}", row(&title, &|method| format!(" {} ", size(&trace(&text, method))))).unwrap();
    }
    let path = repository().join("docs/semantics.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let start = page.find("| program |").unwrap();
    let written = page[start..].split("\n\n").next().unwrap();
    if std::env::var_os("UPDATE_EXPECT").is_some() {
        std::fs::write(path, page.replace(written, &table)).unwrap();
    } else {
        assert_eq!(written, table, "run scripts/method-sizes");
    }
}
