//! The limit on memory bounds what a run allocates. This is a test binary of its own, with a single
//! test, because it counts every allocation of the process.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use sltnf::{Evaluation, Input, Options, Session};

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
    let mut options = Options::default();
    (options.evaluation, options.limits.max_memory) = (evaluation, LIMIT);
    let before = HELD.load(Relaxed);
    PEAK.store(before, Relaxed);
    let mut session = Session::new(Input::new(program).with_query("go(X)"), &options);
    let solved = session.solve(&mut |_| ());
    (PEAK.load(Relaxed) - before, session.summary(&solved).diagnostics.pop().map(|last| last.code))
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
