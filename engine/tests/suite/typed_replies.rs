//! Practice refuses each known mistake in a typed reply with the reason that is true of it, and accepts a reply that is
//! only written differently.

use std::collections::BTreeMap;

use sltnf::document::{Edge, Node};
use sltnf::generate::{Topic, program};
use sltnf::practice::{Decision, METHODS, Practice};
use sltnf::{Input, Procedure, Rule};

use crate::support::{on_small_stack, options, programs, seeds};
use crate::variables::{is_subscript, replace_variables, variables};

/// Replies to one question. Each has the name of its change, and a part of the reason if it must be refused.
#[derive(Default)]
struct Replies(Vec<(&'static str, String, Option<String>)>);

impl Replies {
    fn wrong(&mut self, change: &'static str, reply: String, reason: impl Into<String>) {
        self.0.push((change, reply, Some(reason.into())));
    }

    fn right(&mut self, change: &'static str, reply: String) {
        self.0.push((change, reply, None));
    }
}

fn goals(node: &Node) -> Vec<String> {
    node.literals.iter().map(|&range| node.text(range)).collect()
}

fn named(text: &str) -> Vec<&str> {
    variables(text).into_iter().filter(|&name| name != "_").collect()
}

fn renamed(text: &str, old: &str, new: &str) -> String {
    replace_variables(text, |name| if name == old { new } else { name }.into())
}

fn without_negation(goal: &str) -> Option<&str> {
    goal.strip_prefix('¬').or(goal.strip_prefix("\\+")).map(str::trim)
}

/// The name of a goal such as `p`, `p(X)` or `¬p(X)`. Any other goal has none.
fn name_of(goal: &str) -> Option<&str> {
    let goal = without_negation(goal).unwrap_or(goal);
    let name = goal.split('(').next()?;
    let is_word =
        name.starts_with(char::is_lowercase) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    (is_word && !goal.contains(' ')).then_some(name)
}

fn change_goals(parent: &Node, child: &Node, replies: &mut Replies) {
    let (old, right, place) = (goals(parent), goals(child), sltnf::narrate::name(parent.id));
    let spliced = |at: usize, removed: usize, added: &[&str]| {
        let mut goals: Vec<&str> = right.iter().map(String::as_str).collect();
        goals.splice(at..at + removed, added.iter().copied());
        goals.extend(child.starred.then_some("u*"));
        goals.join(", ")
    };
    let selected = parent.literals.iter().position(|&range| Some(range) == parent.selected).unwrap();
    let starts_tree = child.edge == Some(Edge::Negative);
    let added = if starts_tree { 0..right.len() } else { selected..selected + right.len() + 1 - old.len() };
    // If two goals have one predicate, several descriptions of a mistake may be true.
    let count = |goal: &str| right.iter().filter(|other| name_of(other) == name_of(goal)).count();
    if count(&old[selected]) == 0 {
        let reason = format!("{} must be removed", old[selected]);
        if !old[selected].contains(['_', ' ']) && old[selected].chars().count() < 50 {
            replies.wrong("keep the resolved goal", spliced(added.start, 0, &[&old[selected]]), reason);
        }
    }
    for (at, goal) in right.iter().enumerate() {
        replies.wrong("add a goal", spliced(at, 0, &["zz(a)"]), "zz(a) does not belong");
        let Some(name) = name_of(goal) else { continue };
        let source = match added.contains(&at) {
            _ if count(goal) > 1 => "leaves out".into(),
            true if child.clause.is_some() => "from the body of C".into(),
            true => "leaves out".into(),
            false => format!("from {place}. This step works only on"),
        };
        replies.wrong("leave out a goal", spliced(at, 1, &[]), source);
        if count(goal) > 1 {
            continue;
        }
        if !variables(goal).contains(&"_") && *goal != old[selected] {
            replies.wrong("repeat a goal", spliced(at, 0, &[goal]), "too many times");
        }
        if let Some(next) = right.get(at + 1) {
            replies.wrong("swap two goals", spliced(at, 2, &[next, goal]), "their order is wrong");
        }
        replies.wrong(
            "change a predicate",
            spliced(at, 1, &[&goal.replacen(name, "zz", 1)]),
            "the wrong predicate",
        );
        if let Some(open) = goal.strip_suffix(')') {
            replies.wrong(
                "add an argument",
                spliced(at, 1, &[&format!("{open},zz)")]),
                "arguments, but it needs",
            );
        }
        match without_negation(goal) {
            Some(inner) => {
                replies.wrong("forget a negation", spliced(at, 1, &[inner]), "A negation is missing before");
                for sign in ["¬", "¬ ", "\\+", "\\+ ", "not ", "~", "/+"] {
                    replies.right("another negation", spliced(at, 1, &[&format!("{sign}{inner}")]));
                }
                for sign in ["not", "tnot", "\\+", "¬"] {
                    replies.right("another negation", spliced(at, 1, &[&format!("{sign}({inner})")]));
                }
            }
            None => {
                replies.wrong(
                    "add a negation",
                    spliced(at, 1, &[&format!("\\+ {goal}")]),
                    "one negation too many",
                );
            }
        }
        let before =
            (!added.contains(&at)).then(|| &old[if at < selected { at } else { at + 1 - added.len() }]);
        let is_bound = |name: &str| child.bindings.0.iter().any(|(bound, _)| bound == name);
        let has_values = child.bindings.0.iter().all(|(_, value)| variables(value) != [value]);
        let is_changed = |before: &&String| named(before).into_iter().any(is_bound) && !before.contains('_');
        if let Some(before) = before.filter(|_| has_values).filter(is_changed) {
            replies.wrong("forget a binding", spliced(at, 1, &[before]), "This step binds");
        }
    }
    for star in ["u*", "u *", "U*", "(u*)", "u∗"] {
        let reply = [star].into_iter().chain(right.iter().map(String::as_str)).collect::<Vec<_>>().join(", ");
        match child.starred {
            true => replies.right("move u*", reply),
            false => replies.wrong("add u*", reply, "must not have u*"),
        }
    }
    if child.starred {
        replies.wrong("forget u*", right.join(", "), "leaves out u*");
    }
}

fn change_variables(parent: &Node, child: &Node, replies: &mut Replies) {
    let (goal, known) = (&child.goal, named(&parent.goal));
    let (mut old, mut new): (Vec<&str>, Vec<&str>) =
        named(goal).into_iter().partition(|name| known.contains(name));
    for names in [&mut old, &mut new] {
        names.sort();
        names.dedup();
    }
    let fresh = |name: &str| if new.contains(&name) { format!("New{name}") } else { name.into() };
    replies.right("rename the new variables", replace_variables(goal, fresh));
    replies.right("add spaces", format!(" ?- {} .", goal.replace(',', " , ")).replace("?-  .", "true"));
    if !goal.contains(|c: char| c.is_ascii_digit()) && !parent.goal.contains(|c: char| c.is_ascii_digit()) {
        let digit = |c| if is_subscript(c) { char::from(b'0' + (c as u32 - '₀' as u32) as u8) } else { c };
        replies.right("type digits for subscripts", goal.chars().map(digit).collect());
    }
    for &name in &old {
        replies.wrong(
            "rename an old variable",
            renamed(goal, name, "Fresh"),
            format!("that variable is {name} from"),
        );
        if let Some(other) = new.first() {
            let reason =
                format!("{name} is a variable of {}, and it does not", sltnf::narrate::name(parent.id));
            replies.wrong("misplace an old variable", renamed(goal, other, name), reason);
        }
    }
    for (at, &name) in new.iter().enumerate() {
        replies.wrong("bind too much", renamed(goal, name, "zz"), "that place has a variable");
        if at > 0 {
            replies.wrong("merge two variables", renamed(goal, name, new[0]), "for two different variables");
        }
        let mut count = 0;
        let split = replace_variables(goal, |found| {
            count += usize::from(found == name);
            if found == name && count == 2 { "Fresh" } else { found }.into()
        });
        if count > 1 {
            replies.wrong("split a variable", split, format!("the same variable that you called {name}"));
        }
    }
}

fn change_unifier(unifier: &str, replies: &mut Replies) {
    let bindings: Vec<(&str, &str)> =
        unifier.split(", ").filter_map(|binding| binding.split_once(" = ")).collect();
    let written = |bindings: &[(&str, &str)], sign: &str| {
        bindings.iter().map(|(name, value)| format!("{name}{sign}({value})")).collect::<Vec<_>>().join(", ")
    };
    let reversed: Vec<_> = bindings.iter().rev().copied().collect();
    replies.right("another unifier notation", format!("{{{}}}", written(&reversed, "/")));
    let mut free: Vec<&str> = bindings.iter().flat_map(|(_, value)| named(value)).collect();
    free.sort();
    free.dedup();
    for (at, &(name, value)) in bindings.iter().enumerate().filter(|(_, (name, _))| !name.starts_with('_')) {
        let with =
            |new: &[(&str, &str)]| written(&[&bindings[..at], new, &bindings[at + 1..]].concat(), " = ");
        if variables(value) != [value] {
            replies.wrong("leave out a binding", with(&[]), format!("A binding for {name} is missing"));
            replies.wrong("change a value", with(&[(name, "zz")]), format!("The value of {name} is wrong"));
            let backwards = format!("{unifier}, ({value}) = {name}");
            replies.wrong("turn a binding round", backwards, format!("The binding of {name} is backwards"));
        }
    }
    for (at, &name) in free.iter().enumerate().filter(|(_, name)| !name.starts_with('_')) {
        let bound = |value: &str| format!("{}, {name} = {value}", renamed(unifier, name, value));
        replies.right("rename in a unifier", bound("Fresh"));
        replies.wrong("add a binding", bound("zz"), "the value zz, but");
        replies.wrong(
            "leave a binding unapplied",
            format!("{unifier}, {name} = zz"),
            format!("{name} is still in the value"),
        );
        if at > 0 {
            replies.wrong(
                "merge in a unifier",
                bound(free[0]),
                "the same variable, but they can stay different",
            );
        }
    }
}

/// Counts the replies of each change, and collects the judgements that are not as they must be.
fn play(
    text: &str,
    method: Procedure,
    rule: Rule,
    counts: &mut BTreeMap<&str, usize>,
    faults: &mut Vec<String>,
) {
    let mut options = options(method, rule);
    (options.limits.max_nodes, options.limits.max_steps) = (30, 200_000);
    let Some(mut practice) = Practice::new(Input::new(text), &options).map(Practice::with_unifiers) else {
        return;
    };
    for index in 0..practice.len() {
        let question = practice.question(index).unwrap();
        let Some(solution) = question.solution.as_ref().filter(|text| !text.contains(['\'', '"'])) else {
            continue;
        };
        let iteration: usize = question.key.split(':').next().unwrap().parse().unwrap();
        let (nodes, mut replies) = (&practice.trace().iterations[iteration].nodes, Replies::default());
        let child = &nodes[question.node.unwrap() as usize];
        let parent = &nodes[child.parent.unwrap() as usize];
        if question.decision == Decision::Unifier {
            change_unifier(solution, &mut replies);
        } else if !goals(child).contains(&"true".into()) {
            change_goals(parent, child, &mut replies);
            change_variables(parent, child, &mut replies);
        }
        let context = format!("{} after {}", solution, parent.goal);
        for (change, reply, reason) in replies.0 {
            let judgement = practice.judge(index, &reply).unwrap();
            *counts.entry(change).or_default() += 1;
            if judgement.is_right != reason.is_none()
                || !judgement.reason.contains(&reason.unwrap_or_default())
            {
                faults.push(format!("{change}: `{reply}` for {context}: {}", judgement.reason));
            }
        }
    }
}

#[test]
fn each_mistake_gets_its_own_reason() {
    let (mut counts, mut faults) = (BTreeMap::new(), Vec::new());
    for (at, (_, text)) in programs("static/lessons").iter().enumerate() {
        play(text, METHODS[at % METHODS.len()], Rule::Leftmost, &mut counts, &mut faults);
    }
    for &topic in Topic::ALL {
        for seed in seeds(8) {
            play(
                &program(topic, seed),
                topic.method(),
                Rule::ALL[seed as usize % 4],
                &mut counts,
                &mut faults,
            );
        }
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(counts.len() == 30 && counts.values().all(|&count| count >= 5), "{counts:#?}");
}

#[test]
fn a_very_long_or_deep_reply_is_refused_with_a_short_reason() {
    on_small_stack(|| {
        let input = Input::new("p(X,f(Y)) :- q(X), r(Y).  ?- p(A,B).");
        let mut practice = Practice::new(input, &Default::default()).unwrap().with_unifiers();
        let deep = format!("{}A{}", "f(".repeat(5000), ")".repeat(5000));
        for key in ["0:goal:n1", "0:unifier:n1"] {
            for reply in [
                format!("q({deep}), r(Y)"),
                format!("B = {deep}"),
                format!("{}q(A), r(Y)", "¬".repeat(5000)),
                format!("{}r(Y)", "q(A), ".repeat(5000)),
                format!("q({}A), r(Y)", "A,".repeat(5000)),
                "q('\\".into(),
            ] {
                let judgement = practice.judge(practice.find(key).unwrap(), &reply).unwrap();
                assert!(!judgement.is_right && judgement.reason.len() < 500, "{}", judgement.reason);
            }
        }
    });
}
