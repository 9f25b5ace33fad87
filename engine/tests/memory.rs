//! The limit on memory bounds what a run allocates. This is a test binary of its own, with a single
//! test, because it counts every allocation of the process.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use sltnf::{Evaluation, Input, Options, Procedure, Session};

const LIMIT: u32 = 40;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

/// An allocator keeps a word beside each block, and rounds its size up.
fn real_size(size: usize) -> usize {
    (size + 8).next_multiple_of(16).max(32)
}

fn count(size: usize) {
    PEAK.fetch_max(HELD.fetch_add(real_size(size), Relaxed) + real_size(size), Relaxed);
}

// SAFETY: each method passes its arguments on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.fetch_sub(real_size(layout.size()), Relaxed);
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        HELD.fetch_sub(real_size(layout.size()), Relaxed);
        count(size);
        unsafe { System.realloc(block, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The most bytes that a run holds at once, and the code of its last message.
fn run(program: &str, evaluation: Evaluation) -> (usize, Option<String>) {
    run_method(program, evaluation, None)
}

/// With a method, it counts that method's trees.
fn run_method(program: &str, evaluation: Evaluation, method: Option<Procedure>) -> (usize, Option<String>) {
    let mut options = Options::default();
    (options.evaluation, options.procedure) = (evaluation, method);
    (options.limits.max_memory, options.limits.max_depth) = (LIMIT, u32::MAX);
    if method.is_some() {
        // So many steps fill the memory, unless the method needs none.
        options.limits.max_steps = 10_000_000;
    }
    let before = HELD.load(Relaxed);
    PEAK.store(before, Relaxed);
    let mut session = Session::new(Input::new(program).with_query("go(X)"), &options);
    let solved = if method.is_some() { session.count() } else { session.solve(&mut |_| ()) };
    (PEAK.load(Relaxed) - before, session.summary(&solved).diagnostics.pop().map(|last| last.code))
}

/// The same for the rounds of a model, or for its stable models.
fn run_model(program: &str, is_stable: bool) -> (usize, Option<String>) {
    let mut options = Options::default();
    (options.rounds, options.stable, options.limits.max_memory) = (Some(u32::MAX), is_stable, LIMIT);
    let before = HELD.load(Relaxed);
    PEAK.store(before, Relaxed);
    let last = sltnf::fixpoint(Input::new(program), &options).diagnostics.pop();
    (PEAK.load(Relaxed) - before, last.map(|last| last.code))
}

#[test]
fn a_run_stays_within_the_limit_on_memory() {
    let mut excesses = String::new();
    let programs = include_str!("../../tests/prolog/endless.txt").lines();
    for program in programs.filter(|line| !line.is_empty() && !line.starts_with('%')) {
        let (peak, code) = run(program, Evaluation::Auto);
        let ratio = peak as f64 / f64::from(LIMIT << 20);
        if ratio > 1.3 || code.as_deref() != Some("limit-memory") {
            excesses += &format!("{ratio:.2} times the limit, {code:?}: {program}\n");
        }
    }
    // A branch without end, with and without choices and negations; tables without end; answers without end.
    for program in [
        "go(_) :- p(0).  p(N) :- M is N+1, p(M).",
        "go(_) :- p(0).  p(N) :- M is N+1, p(M), q.  p(_).  q.",
        r"go(_) :- p(0).  p(N) :- M is N+1, \+ p(M).",
        "go(_) :- p(0).  p(N) :- p(N).  p(N) :- M is N+1, p(M).",
        r":- table p/1.  go(_) :- between(1,inf,N), p(N), fail.  p(N) :- \+ p(N).  p(N) :- p(N).",
        ":- table p/1.  go(_) :- p(N), N < 0.  p(N) :- between(1,inf,N).",
    ] {
        for &method in Procedure::ALL {
            let (peak, code) = run_method(program, Evaluation::WellFounded, Some(method));
            let ratio = peak as f64 / f64::from(LIMIT << 20);
            if ratio > 1.3 || code.is_none() {
                excesses += &format!("{ratio:.2} times the limit, {code:?}, {method}: {program}\n");
            }
        }
    }
    // Rounds without end, a round without end, a ground program without end, and very many stable models.
    for (program, is_stable) in [
        ("n(0).  n(Y) :- n(X), Y is X+1.", false),
        ("t(a).  t(f(X,Y)) :- t(X), t(Y).", false),
        ("n(0).  n(Y) :- n(X), Y is X+1.", true),
        (r"p(X) :- between(1,40,X), \+ q(X).  q(X) :- between(1,40,X), \+ p(X).", true),
    ] {
        let (peak, code) = run_model(program, is_stable);
        let ratio = peak as f64 / f64::from(LIMIT << 20);
        if ratio > 1.3 || code.as_deref() != Some("limit-memory") {
            excesses += &format!("{ratio:.2} times the limit, {code:?}: {program}\n");
        }
    }
    assert!(excesses.is_empty(), "{excesses}");

    // The products are garbage, and must be collected while the recursion returns.
    let factorial = "f(0,1). f(N,F) :- N > 0, M is N-1, f(M,G), F is N*G. go(X) :- f(10000,F), X is msb(F).";
    let (peak, code) = run(factorial, Evaluation::Prolog);
    assert!(peak < (LIMIT << 20) as usize && code.is_none(), "{peak} bytes, {code:?}");

    // The solver fills the memory with the terms of its calls. The machine needs most of it, and gets it.
    let program = "
        loop(_,0).
        loop(_,N) :- N > 0, M is N-1, loop(f(N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N,N),M).
        again :- again.  again.
        go(ok) :- again, loop(a,400000), length(L,700000), is_list(L).";
    assert_eq!(run(program, Evaluation::WellFounded).1.as_deref(), Some("limit-memory"));
    assert_eq!(run(program, Evaluation::Auto).1, None);
}
