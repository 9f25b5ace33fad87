//! Random problems against brute force, and against SWI-Prolog.

use sltnf::document::Solution;

use super::problems::{Family, Problem};
use super::solve_with;
use crate::support::seeds;

const SELECTIONS: [&str; 5] = ["leftmost", "ff", "ffc", "min", "max"];

/// The solutions of a goal over `A` to `D`, in order, with their repeats.
fn solutions(goal: &str) -> Vec<Vec<i64>> {
    let solution = solve_with("", &format!("findall([A,B,C,D], ({goal}), All)"));
    assert_eq!(solution.stopped, None, "{goal}\n{:?}", solution.diagnostics.last());
    serde_json::from_str(binding(&solution, "All")).unwrap_or_else(|_| panic!("{goal}"))
}

fn binding<'s>(solution: &'s Solution, name: &str) -> &'s str {
    &solution.answers[0].bindings.0.iter().find(|(own, _)| own == name).unwrap().1
}

/// Seeds that follow one another give every combination of a selection, an order and a way of branching.
fn options(seed: u64, selections: &[&str]) -> String {
    let seed = seed as usize;
    let (order, branching) = (["up", "down"][seed % 2], ["step", "enum", "bisect"][seed % 3]);
    format!("{},{order},{branching}", selections[seed / 6 % selections.len()])
}

#[test]
fn labeling_finds_what_brute_force_finds() {
    let mut solvable = 0;
    for seed in seeds(1500) {
        let problem = Problem::new(seed, Family::Any);
        let (domains, constraints, expected) =
            (problem.domain_goals(), problem.constraint_goals(), problem.solutions());
        solvable += usize::from(!expected.is_empty());
        // The constraints are posted before the domains are known, after that, and when all values are known.
        let goals = [
            format!("{constraints}, {domains}, label([A,B,C,D])"),
            format!("{domains}, {constraints}, label([A,B,C,D])"),
            format!("{domains}, label([A,B,C,D]), {constraints}"),
        ];
        for goal in &goals[..if seed % 20 == 0 { 3 } else { 2 }] {
            assert_eq!(solutions(goal), expected, "{goal}");
        }
        let goal = format!("{domains}, {constraints}, labeling([{}], [A,B,C,D])", options(seed, &SELECTIONS));
        let mut found = solutions(&goal);
        found.sort();
        assert_eq!(found, expected, "{goal}");
    }
    assert!(solvable * 2 > seeds(1500).count());
}

#[test]
fn optimising_lists_the_solutions_by_their_cost() {
    for seed in seeds(400) {
        let problem = Problem::new(seed, Family::Any);
        let ((aim, sign), (cost, value)) = ([("min", 1), ("max", -1)][seed as usize % 2], &problem.cost);
        let mut expected = problem.solutions();
        expected.sort_by_key(|values| sign * value(values).unwrap());
        let goal = format!(
            "{}, {}, labeling([{aim}({cost})], [A,B,C,D])",
            problem.domain_goals(),
            problem.constraint_goals()
        );
        assert_eq!(solutions(&goal), expected, "{goal}");
    }
}

#[test]
fn variables_may_be_unified_after_their_constraints_are_posted() {
    for seed in seeds(800) {
        let problem = Problem::new(seed, Family::Any);
        let mut expected = problem.solutions();
        expected.retain(|values| values[0] == values[2]);
        let goal =
            format!("{}, {}, A = C, label([A,B,C,D])", problem.domain_goals(), problem.constraint_goals());
        assert_eq!(solutions(&goal), expected, "{goal}");
    }
}

#[test]
fn a_residual_and_a_copy_have_the_solutions_of_their_problem() {
    for seed in seeds(800) {
        let problem = Problem::new(seed, Family::Any);
        let (posting, expected) =
            (format!("{}, {}", problem.domain_goals(), problem.constraint_goals()), problem.solutions());
        let copying = format!("findall([A,B,C,D], ({posting}), [Copy]), Copy = [A,B,C,D], label(Copy)");
        assert_eq!(solutions(&copying), expected, "{copying}");
        let solution = solve_with(&format!("p([A,B,C,D]) :- {posting}."), "p(List)");
        let reposting = solution.answers.first().map_or("fail".into(), |answer| {
            let goals = answer.residual.clone().unwrap_or_default().into_iter().map(|goal| goal + ", ");
            format!(
                "[A,B,C,D] = {}, {}label([A,B,C,D])",
                binding(&solution, "List"),
                goals.collect::<String>()
            )
        });
        assert_eq!(solutions(&reposting), expected, "{posting}\n{reposting}");
    }
}

/// Compares the first solutions and their order, under the options that a function gives for a seed.
#[cfg(feature = "swipl")]
fn compare_order(name: &str, family: Family, options: impl Fn(u64, &Problem) -> String) {
    const FIRST: usize = 60;
    const DRIVER: &str = r"
:- use_module(library(clpfd)).
show(Text) :-
    format(string(Whole), '[A,B,C,D]-(~s)', [Text]), term_string(List-Goal, Whole),
    call_with_inference_limit(findall(List, Goal, All), 2000000, End),
    ( End == inference_limit_exceeded -> writeln(null) ; writeln(All) ).
";
    let case = |seed| {
        let problem = Problem::new(seed, family);
        let labeling = format!("limit({FIRST}, labeling([{}], [A,B,C,D]))", options(seed, &problem));
        (
            format!("{}, {}, {labeling}", problem.domain_goals(), problem.constraint_goals()),
            problem.solutions(),
        )
    };
    let mut cases: Vec<_> = seeds(720).map(case).collect();
    // SWI-Prolog does not always propagate this constraint to its end, so its domains can be larger than ours.
    cases.retain(|(goal, _)| goal.contains("leftmost") || !goal.contains("global_cardinality"));
    let script: String = cases.iter().map(|(goal, _)| format!(":- show({goal:?}).\n")).collect();
    let (theirs, mut compared) = (crate::support::swipl(name, &format!("{DRIVER}{script}")), 0);
    assert_eq!(theirs.lines().count(), cases.len());
    for ((goal, all), theirs) in cases.iter().zip(theirs.lines()) {
        // SWI-Prolog 9.0 loses solutions of a few problems with divisions, and does not finish a few with powers.
        let theirs: Option<Vec<Vec<i64>>> = serde_json::from_str(theirs).unwrap();
        let is_right = |theirs: &Vec<Vec<i64>>| {
            family != Family::Any
                || all.iter().take(FIRST).eq(theirs)
                || all.iter().rev().take(FIRST).eq(theirs)
        };
        if let Some(theirs) = theirs.filter(is_right) {
            assert_eq!(solutions(goal), theirs, "{goal}");
            compared += 1;
        }
    }
    println!("{name}: {compared} of {} problems compared", cases.len());
    assert!(compared * 100 >= cases.len() * 97);
}

/// These selections do not count constraints. SWI-Prolog's count includes those that it posts internally.
#[cfg(feature = "swipl")]
const BY_DOMAINS: [&str; 4] = ["leftmost", "ff", "min", "max"];

#[cfg(feature = "swipl")]
#[test]
fn simple_problems_have_swi_prologs_order_under_every_option() {
    compare_order("order-simple", Family::Simple, |seed, _| {
        options(seed, &["ffc", "leftmost", "ffc", "ff", "min", "max"])
    });
}

#[cfg(feature = "swipl")]
#[test]
fn linear_and_global_problems_have_swi_prologs_order_where_domains_decide() {
    compare_order("order-linear", Family::Linear, |seed, _| options(seed, &BY_DOMAINS));
    compare_order("order-global", Family::Global, |seed, _| options(seed, &BY_DOMAINS));
}

/// An operation that is not linear may remove more values here than there, or fewer, so only `leftmost` must agree.
#[cfg(feature = "swipl")]
#[test]
fn all_problems_have_swi_prologs_order_from_left_to_right() {
    compare_order("order-any", Family::Any, |seed, _| options(seed, &["leftmost"]));
}

#[cfg(feature = "swipl")]
#[test]
fn optimising_has_swi_prologs_order() {
    compare_order("order-costs", Family::Linear, |seed, problem| {
        format!(
            "{}({}),{}",
            ["min", "max"][seed as usize / 24 % 2],
            problem.cost.0,
            options(seed, &BY_DOMAINS)
        )
    });
}
