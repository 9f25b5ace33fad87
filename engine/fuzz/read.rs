//! Any bytes are decoded, parsed and checked without a panic; what is a program is also run a little.
#![no_main]

use sltnf::{Input, Options, Session};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = sltnf::decode(bytes) else { return };
    let mut options = Options::default();
    let limits = &mut options.limits;
    (limits.max_steps, limits.max_nodes, limits.max_term_size, limits.max_integer_digits) = (3000, 30, 3000, 300);
    // The text after a form feed is the goal.
    let (program, query) = text.split_once('\x0C').unwrap_or((&text, ""));
    let mut session = Session::new(Input::new(program).with_query(query), &options);
    assert!(session.check().diagnostics.iter().all(|found| found.line > 0 && !found.hints.is_empty()));
    let solved = session.solve(&mut |_| ());
    session.solution(&solved);
    session.trace();
});
