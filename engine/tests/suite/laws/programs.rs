//! Random programs for the five laws. They run under `auto`, with nothing that forces one evaluator.

use fastrand::Rng;

const PREDICATES: usize = 4;
const CONSTANTS: [&str; 6] = ["a", "b", "a", "1", "[]", "\"s\""];
/// Programs with constraints have these constants in their place, since a constrained variable must be an integer.
const INTEGERS: [&str; 6] = ["1", "2", "1", "0", "3", "2"];
/// The programs of this seed and of all greater ones have constraints and goals that wait.
pub const FIRST_CONSTRAINED: u64 = 1 << 32;

/// All names end in the seed, so that many programs can be loaded into one SWI-Prolog.
pub struct Program {
    pub seed: u64,
    pub clauses: String,
    /// Its variables are among `A` and `B`.
    pub goal: String,
}

struct Writer {
    rng: Rng,
    seed: u64,
    /// Of a hundred goals, about so many are procedural, and so many calls may be recursive.
    procedural: u8,
    recursive: u8,
    has_functions: bool,
    /// Counts the variables that occur in only one construct.
    locals: u32,
}

impl Writer {
    fn pick(&mut self, choices: &[&str]) -> String {
        self.rng.choice(choices).unwrap().to_string()
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn constant(&mut self) -> String {
        self.pick(if self.seed < FIRST_CONSTRAINED { &CONSTANTS } else { &INTEGERS })
    }

    fn variable(&mut self) -> String {
        self.pick(&["X", "Y", "Z", "X", "Y"])
    }

    fn local(&mut self) -> String {
        self.locals += 1;
        format!("L{}", self.locals)
    }

    fn term(&mut self) -> String {
        match self.rng.u8(..12) {
            0 if self.has_functions => format!("f({})", self.variable()),
            1 if self.has_functions => format!("[{}|{}]", self.constant(), self.variable()),
            0..8 => self.variable(),
            _ => self.constant(),
        }
    }

    /// The last predicate calls only facts, unless the call is recursive.
    fn callee(&mut self, caller: usize) -> String {
        match caller + 1..PREDICATES {
            _ if self.chance(self.recursive) => format!("p{}_{}", self.rng.usize(..=caller), self.seed),
            later if later.is_empty() || self.chance(30) => format!("e_{}", self.seed),
            later => format!("p{}_{}", self.rng.usize(later), self.seed),
        }
    }

    fn call(&mut self, caller: usize) -> String {
        format!("{}({},{})", self.callee(caller), self.term(), self.term())
    }

    fn constraint(&mut self, caller: usize) -> String {
        let (x, y, constant) = (self.variable(), self.variable(), self.constant());
        let relation = self.pick(&["#=", "#\\=", "#<", "#>="]);
        match self.rng.u8(..12) {
            0..3 => format!("{x} {relation} {constant}"),
            3 | 4 => format!("[{x},{y}] ins 0..3, {x} {relation} {y}"),
            5 => format!("{x} in 0..2, {y} #= {x} + 1"),
            6 => format!("{x} in 1..3, labeling([{}],[{x}])", self.pick(&["up", "down"])),
            7 => format!("[{x},{y}] ins 1..2, all_different([{x},{y}])"),
            8 => format!("({x} #= {constant} #\\/ {y} #= 2)"),
            9 => format!("freeze({x},{})", self.call(caller)),
            10 => format!("when(?=({x},{y}),{x} \\== {y})"),
            _ => format!("freeze({x},{x} \\== {constant})"),
        }
    }

    fn pure_goal(&mut self, caller: usize) -> String {
        if self.seed >= FIRST_CONSTRAINED && self.chance(30) {
            return self.constraint(caller);
        }
        let seed = self.seed;
        let (variable, term, constant, local) = (self.variable(), self.term(), self.constant(), self.local());
        match self.rng.u8(..if self.has_functions { 32 } else { 26 }) {
            0..12 => self.call(caller),
            12 => format!("d_{}({term})", self.seed),
            13 => format!("{variable} = {term}"),
            14 | 15 => format!("dif({variable},{term})"),
            16 | 17 => {
                format!("{}({term})", self.pick(&["atom", "atomic", "callable", "string", "nonvar", "var"]))
            }
            18 => format!("{variable} {} {constant}", self.pick(&["@<", "@>", "==", "\\=="])),
            19 => format!("{variable} \\= {constant}"),
            20 => format!("\\+ {}({constant},_)", self.callee(caller)),
            21 => {
                format!("e_{}({variable},_), \\+ {}({variable},{constant})", seed, self.callee(caller))
            }
            22 => format!("\\+ ({}({local},{constant}), {local} \\== a)", self.callee(caller)),
            23 => format!("({} ; {})", self.call(caller), self.call(caller)),
            24 => format!("({variable} = {constant} -> {} ; true)", self.call(caller)),
            25 => self.pick(&["true", "fail"]),
            26 | 27 => format!("member({variable},[{term},{constant}])"),
            28 => format!("memberchk({variable},[{constant},b])"),
            29 => format!("(member({variable},[a,{constant}]) -> true)"),
            30 => format!("{variable} \\= [_|_]"),
            _ => format!("maplist({}({term}),[{variable}])", self.callee(caller)),
        }
    }

    fn effect(&mut self) -> String {
        let seed = self.seed;
        match self.rng.u8(..5) {
            0..2 => format!("write({})", self.rng.u8(..10)),
            2..4 => format!("assertz(d_{}({}))", seed, self.constant()),
            _ => format!("retract(d_{}({}))", seed, self.constant()),
        }
    }

    fn procedural_goal(&mut self, caller: usize) -> String {
        let (variable, local, inner) = (self.variable(), self.local(), self.pure_goal(caller));
        match self.rng.u8(..12) {
            0..4 => self.effect(),
            4 | 5 => "!".into(),
            6 => format!("({} -> {inner} ; true)", self.call(caller)),
            7 => format!("findall({variable},({inner}),{local}), length({local},{})", self.variable()),
            8 => format!("{local} = ({inner}), call({local})"),
            9 => format!("once(({inner}))"),
            10 => format!("limit(3,({inner}))"),
            _ => format!("catch((({inner}), throw(t({variable}))),t({}),true)", self.term()),
        }
    }

    fn clause(&mut self, predicate: usize) -> String {
        let seed = self.seed;
        let head = format!("p{predicate}_{}({},{})", seed, self.term(), self.term());
        let length = self.rng.choice([0, 0, 1, 1, 2, 2, 3]).unwrap();
        let goal = |_| {
            if self.chance(self.procedural) {
                self.procedural_goal(predicate)
            } else {
                self.pure_goal(predicate)
            }
        };
        let body: Vec<String> = (0..length).map(goal).collect();
        if body.is_empty() { format!("{head}.\n") } else { format!("{head} :- {}.\n", body.join(", ")) }
    }
}

impl Program {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (procedural, recursive) = ([0, 0, 4, 12, 30][rng.usize(..5)], [0, 0, 10, 25][rng.usize(..4)]);
        let mut writer = Writer {
            has_functions: rng.u8(..4) > 0 && seed < FIRST_CONSTRAINED,
            rng,
            seed,
            procedural,
            recursive,
            locals: 0,
        };
        let mut clauses = format!(":- dynamic d_{seed}/1.\nd_{seed}(a).\n");
        if seed >= FIRST_CONSTRAINED {
            clauses = format!(":- use_module(library(clpfd)).\n{}", clauses.replace("(a)", "(1)"));
        }
        for _ in 0..4 {
            clauses += &format!("e_{seed}({},{}).\n", writer.constant(), writer.constant());
        }
        for predicate in 0..PREDICATES {
            clauses.extend((0..writer.rng.u8(2..4)).map(|_| writer.clause(predicate)).collect::<Vec<_>>());
            // A side effect that a ground call reaches only after it has been proved.
            if writer.chance(procedural.min(1) * 15) {
                clauses += &format!("p{predicate}_{seed}(_,_) :- {}, fail.\n", writer.effect());
            }
        }
        if writer.chance(12) {
            clauses += &format!(":- ignore({}).\n", writer.effect());
        }
        let (one, other) = (writer.constant(), writer.constant());
        let goal = match writer.rng.u8(..8) {
            0..3 => format!("p0_{seed}(A,B)"),
            3 => format!("p0_{seed}({one},{other})"),
            4 => format!("p0_{seed}({one},B)"),
            5 => format!("p1_{seed}({one},{other}), d_{seed}(A)"),
            6 => format!("dif(A,{one}), p1_{seed}(A,B), e_{seed}(A,_)"),
            _ => format!("p1_{seed}(A,{one}), p2_{seed}(A,B)"),
        };
        Self { seed, clauses, goal }
    }

    /// The program, with a last clause for the atom that `query` gives, whose body is given.
    pub fn with_top(&self, body: &str) -> String {
        format!("{}{} :- {body}.\n", self.clauses, self.query())
    }

    pub fn query(&self) -> String {
        format!("top_{}(A,B)", self.seed)
    }
}
