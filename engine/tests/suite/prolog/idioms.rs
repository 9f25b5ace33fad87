//! Everyday idioms fit in the default limits, and their steps grow no faster than they must.

use sltnf::document::Verdict;
use sltnf::{Input, Options};

use super::read;

struct Idiom {
    name: String,
    size: u64,
    /// The steps may grow as this power of the size.
    degree: u32,
    text: String,
}

fn idioms() -> Vec<Idiom> {
    let parse = |text: &str| {
        let title: Vec<&str> = text.lines().next().unwrap().split(' ').collect();
        let degree = if title.get(3) == Some(&"quadratic") { 2 } else { 1 };
        Idiom { name: title[1].into(), size: title[2].parse().unwrap(), degree, text: text.into() }
    };
    read("idioms.txt").split("\n\n").skip(1).map(parse).collect()
}

impl Idiom {
    fn finishes(&self, size: u64, steps: u64) -> bool {
        let expanded = |line: &str| match line.strip_prefix("I: ") {
            Some(text) => (1..=size).map(|at| text.replace('#', &at.to_string()) + "\n").collect(),
            None => format!("{line}\n"),
        };
        let program: String = self.text.lines().map(expanded).collect();
        let mut options = Options::default();
        options.limits.max_steps = steps;
        let solution = sltnf::solve(Input::new(program).with_query(format!("go({size})")), &options);
        let is_spent = solution.diagnostics.iter().any(|found| found.code == "limit-steps");
        assert!(is_spent || solution.verdict == Verdict::True, "{}: {:?}", self.name, solution.diagnostics);
        !is_spent
    }
}

/// Each idiom runs at a 64th of its size, to find the steps that it needs, and then at an eighth.
#[test]
fn steps_grow_as_each_idiom_states() {
    let (idioms, default) = (idioms(), Options::default().limits.max_steps);
    assert!(idioms.len() > 100);
    let is_slow = |idiom: &&Idiom| {
        let mut budgets = std::iter::successors(Some(1000), |steps| Some(steps + steps / 4));
        let needed = budgets.find(|&steps| steps > default || idiom.finishes(idiom.size / 64, steps));
        // The factor 2 leaves room for a logarithm. The cap is the share of the default limit for this size.
        let growth = 8_u64.pow(idiom.degree);
        !idiom.finishes(idiom.size / 8, (2 * growth * needed.unwrap()).min(default / growth))
    };
    let slow: Vec<&str> = idioms.iter().filter(is_slow).map(|idiom| &*idiom.name).collect();
    assert!(slow.is_empty(), "{slow:?}");
}

#[test]
fn one_idiom_of_each_kind_finishes_at_its_full_size() {
    let names = "counter-while-iterating factorial interpreter-over-variables large-global long-atom \
        second-argument visited-set";
    let (idioms, default) = (idioms(), Options::default().limits.max_steps);
    for name in names.split(' ') {
        let idiom = idioms.iter().find(|idiom| idiom.name == name).unwrap();
        assert!(idiom.finishes(idiom.size, default), "{name}");
    }
}
