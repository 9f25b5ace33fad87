//! Random programs with cut, conditions, negation, `findall/3`, `catch/3`, output and the database.
//! Compiled code, the interpreter behind `assertz/1` and the tree must agree with one another and with SWI-Prolog.

use std::fmt::Write;

use fastrand::Rng;
use sltnf::document::{ClaimKind, Detail, Solution, Stopped};
use sltnf::{Input, Options, Procedure};

use super::with_prolog;
use crate::support::seeds;

const PREDICATES: usize = 4;

struct Generator {
    rng: Rng,
    seed: u64,
}

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].into()
    }

    fn term(&mut self, depth: u32) -> String {
        match self.rng.u8(..if depth == 0 { 8 } else { 11 }) {
            0..5 => self.pick(&["X", "Y", "Z", "W", "X", "Y", "_"]),
            5..8 => self.pick(&["a", "b", "0", "1", "2", "[]"]),
            8 => format!("f({})", self.term(depth - 1)),
            9 => format!("g({},{})", self.term(depth - 1), self.term(depth - 1)),
            _ => format!("[{}|{}]", self.term(depth - 1), self.term(depth - 1)),
        }
    }

    /// A predicate calls only later ones, so that every program ends.
    fn goal(&mut self, owner: usize, depth: u32) -> String {
        let (seed, one, other) = (self.seed, self.term(1), self.term(1));
        let variable = self.pick(&["X", "Y", "Z", "W"]);
        let inner = |this: &mut Self| this.body(owner, depth - 1);
        match self.rng.u8(..if depth == 0 { 20 } else { 32 }) {
            0..6 if owner + 1 < PREDICATES => {
                format!("p{seed}_{}({one},{other})", self.rng.usize(owner + 1..PREDICATES))
            }
            0..8 => format!("member({variable},[{one},{other},{}])", self.term(0)),
            8 | 9 => "!".into(),
            10 => format!("{variable} = {one}"),
            11 => format!("{variable} {} {one}", self.pick(&["\\=", "==", "\\=="])),
            12 => format!("{}({variable})", self.pick(&["var", "nonvar", "atom", "integer", "ground"])),
            13 => format!(
                "between(0,2,V{depth}), {variable} is V{depth} * 2 - 1, {variable} {} V{depth}",
                self.pick(&["<", ">=", "=\\="])
            ),
            14 | 15 => format!("write({})", self.rng.u8(..10)),
            16 => format!("{}(d{seed}({one}))", self.pick(&["assertz", "asserta"])),
            17 => format!("{}(d{seed}({one}))", self.pick(&["retract", "retract", "retractall"])),
            18 => format!("d{seed}({variable})"),
            19 if self.rng.u8(..3) == 0 => format!("throw(t({one}))"),
            19 => self.pick(&["true", "true", "fail"]),
            20 | 21 => format!("({} ; {})", inner(self), inner(self)),
            22 | 23 => format!("({} -> {} ; {})", inner(self), inner(self), inner(self)),
            24 => format!("({} {} {})", inner(self), self.pick(&["->", "*->"]), inner(self)),
            25 => format!("({} *-> {} ; {})", inner(self), inner(self), inner(self)),
            26 | 27 => format!("\\+ ({})", inner(self)),
            28 => format!("findall({one},({}),L{depth}), {variable} = L{depth}", inner(self)),
            29 => format!("catch(({}),t({one}),({}))", inner(self), inner(self)),
            30 => format!("{}(({}))", self.pick(&["call", "once", "ignore"]), inner(self)),
            _ => format!("forall(({}),({}))", inner(self), inner(self)),
        }
    }

    fn body(&mut self, owner: usize, depth: u32) -> String {
        (0..self.rng.u8(1..=2 + u8::from(depth > 1)))
            .map(|_| self.goal(owner, depth))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

struct Program {
    seed: u64,
    clauses: Vec<String>,
}

impl Program {
    fn new(seed: u64) -> Self {
        let mut generator = Generator { rng: Rng::with_seed(seed), seed };
        let mut clauses = Vec::new();
        for owner in 0..PREDICATES {
            for _ in 0..generator.rng.u8(2..5) {
                let head = format!("p{seed}_{owner}({},{})", generator.term(2), generator.term(1));
                let is_fact = generator.rng.usize(..8) < owner;
                clauses.push(if is_fact { head } else { format!("{head} :- {}", generator.body(owner, 2)) });
            }
        }
        Self { seed, clauses }
    }

    /// Any exception ends the search, and is the last answer.
    fn query(&self) -> String {
        format!("catch(p{}_0(A,B), Ball, (Ball = error(C,_) -> true ; C = Ball))", self.seed)
    }

    fn text(&self, is_asserted: bool) -> String {
        let mut text = format!(
            ":- dynamic d{0}/1.\nd{0}(a).\nd{0}(1).\ntop{0}(A,B,C) :- {1}.\n",
            self.seed,
            self.query()
        );
        for clause in &self.clauses {
            if is_asserted { writeln!(text, ":- assertz(({clause})).") } else { writeln!(text, "{clause}.") }
                .unwrap();
        }
        text
    }

    fn input(&self, is_asserted: bool) -> Input {
        Input::new(self.text(is_asserted)).with_query(format!("top{}(A,B,C)", self.seed))
    }
}

/// With its goal.
pub fn random_program(seed: u64) -> String {
    format!("{}?- top{seed}(A,B,C).\n", Program::new(seed).text(false))
}

fn options() -> Options {
    let mut options = with_prolog();
    (options.procedure, options.limits.max_steps, options.limits.max_nodes) =
        (Some(Procedure::Prolog), 300_000, 3000);
    options
}

/// The output, and the answers in their order, each with how often it is found.
fn result(Solution { output, answers, .. }: &Solution) -> String {
    let answers: Vec<String> =
        answers.iter().map(|answer| format!("{}*{}", answer.goal, answer.times.unwrap_or(1))).collect();
    format!("{} {}", output.as_deref().unwrap_or_default(), answers.join(" "))
}

#[test]
fn code_interpreter_tree_and_explanation_agree() {
    let (mut compared, mut pruned) = (0, 0);
    for program in seeds(1500).map(Program::new) {
        let (text, solution) = (program.text(false), sltnf::solve(program.input(false), &options()));
        let trace = sltnf::trace(program.input(false), &options());
        if [solution.stopped, trace.stopped].contains(&Some(Stopped::Limit)) {
            continue;
        }
        assert_eq!(solution.stopped, None, "{text}{:?}", solution.diagnostics.last());
        assert_eq!(
            (&trace.answers, &trace.output, trace.stopped),
            (&solution.answers, &solution.output, None),
            "{text}"
        );
        assert_eq!(result(&sltnf::solve(program.input(true), &options())), result(&solution), "{text}");
        let mut automatic = Options::default();
        automatic.limits = options().limits;
        assert_eq!(result(&sltnf::solve(program.input(false), &automatic)), result(&solution), "{text}");

        let explanation = sltnf::explain(program.input(false), &options());
        assert_eq!(explanation.roots.len(), solution.answers.len().max(1), "{text}");
        assert!(explanation.claims.iter().all(|claim| claim.kind != ClaimKind::Omitted), "{text}");
        let nodes = &trace.iterations[0].nodes;
        for node in nodes {
            assert!(
                node.leaf.is_some() || nodes.iter().any(|other| other.parent == Some(node.id)),
                "N{} of {text}",
                node.id
            );
            assert!(!sltnf::narrate::step(&trace, 0, node.id).is_empty() || nodes.len() > 200);
            if nodes.len() > 200 {
                break;
            }
        }
        compared += 1;
        pruned += usize::from(nodes.iter().any(|node| node.detail == Some(Detail::Pruned)));
    }
    assert!(compared > 1000 && pruned > 300, "{compared} {pruned}");
}

#[cfg(feature = "swipl")]
#[test]
fn the_machine_agrees_with_swi_prolog() {
    let mut script = String::from(
        r"
:- set_prolog_flag(occurs_check, true). :- set_prolog_flag(optimise_unify, false).
:- style_check(-singleton). :- style_check(-no_effect). :- style_check(-var_branches).
exist(_, _, _, _).
counted([], []).
counted([A|As], [A-N|Rest]) :- partition(==(A), As, Same, Others), length([A|Same], N), counted(Others, Rest).
show(G) :- findall(G, (G, numbervars(G, 0, _)), All), counted(All, Pairs), write(' '),
    findall(Text, (member(A-N, Pairs), format(atom(Text), '~q*~d', [A, N])), Texts), atomic_list_concat(Texts, ' ', Line), writeln(Line).
",
    );
    let mut ours = Vec::new();
    for program in seeds(3000).map(Program::new) {
        let solution = sltnf::solve(program.input(false), &options());
        if solution.stopped.is_none() {
            // SWI-Prolog 9.0.4 can lose the sharing in `q(X,X)` if `X` first stands in a branch that is not taken.
            let text = program.text(false).replace(") :- ", ") :- exist(X,Y,Z,W), ");
            writeln!(script, "{text}:- show(top{}(_,_,_)).", program.seed).unwrap();
            ours.push((result(&solution), program));
        }
    }
    let theirs = super::swipl("random", &script);
    assert_eq!(theirs.lines().count(), ours.len());
    for ((result, program), theirs) in ours.iter().zip(theirs.lines()) {
        assert_eq!(result.replace('_', ""), theirs.replace('_', ""), "{}", program.text(false));
    }
    assert!(ours.len() > 2500 && ours.iter().filter(|(result, _)| result.contains("top")).count() > 1000);
}
