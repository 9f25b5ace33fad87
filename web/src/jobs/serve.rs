//! The worker's end: one request in, its replies out.

use sltnf::document::Verdict;
use sltnf::{Input, Options, Session, draw};
use wasm_bindgen::prelude::*;

use super::{Checked, Glance, HELPERS, Reply, Request, Solved, Task, packed, unpacked};

const MOST_PREDICATES: usize = 2000;
const PIECE_BYTES: usize = 1 << 16;
const RESERVED_BYTES: usize = 40 << 20;
const HEAVY_BYTES: u32 = 128 << 20;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(message: JsValue);
}

fn send(reply: Reply) {
    post_message(packed(&reply));
}

impl Request {
    /// Lower limits than the command line's, since this runs at every typing pause.
    fn options(&self) -> Options {
        let (mut options, times) = (Options::default(), 4_u32.pow(self.effort));
        (options.method, options.rule) = (self.document.method, self.document.rule);
        let limits = &mut options.limits;
        (limits.max_nodes, limits.max_depth, limits.max_goal_length) = (10_000 * times, 24 * times, 300);
        (limits.max_claims, limits.max_answers) =
            (10_000 * times, if self.task == Task::Glance { 20_000 } else { 1_000_000 } * times);
        limits.max_memory = if self.effort == 0 { 512 } else { 1024 };
        limits.max_steps = u64::from(times) * if self.task == Task::Trace { 20_000_000 } else { 100_000_000 };
        options
    }

    fn session(&self, query: &str) -> Session {
        let mut input = Input::new(&*self.document.program).with_query(query);
        if !self.helpers.is_empty() {
            // First, so that their operators hold in the program.
            input = input.with_source(HELPERS, &*self.helpers);
            input.sources.reverse();
        }
        Session::new(input, &self.options())
    }
}

/// Answers one request by `postMessage`.
#[wasm_bindgen]
pub fn serve(request: JsValue) -> Result<(), JsValue> {
    console_error_panic_hook::set_once();
    let request: Request = unpacked(&request).ok_or("not a request")?;
    // Growing a wasm memory is slow, so it is done once, in advance. Untouched pages cost nothing.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(RESERVED_BYTES)));
    let mut session = request.session(&request.document.query);
    let mut shown = js_sys::Date::now();
    let progress = &mut |progress| {
        if js_sys::Date::now() - shown >= 100.0 {
            shown = js_sys::Date::now();
            send(Reply::Progress(progress));
        }
    };
    send(match &request.task {
        Task::Solve => {
            let report = session.check();
            let predicates = report
                .predicates
                .into_iter()
                .take(MOST_PREDICATES)
                .map(|info| (info.name, info.arity))
                .collect();
            send(Reply::Checked(Checked {
                query: report.query,
                diagnostics: report.diagnostics,
                predicates,
            }));
            let solved = session.solve(progress);
            send_answers(&session, &solved);
            Reply::Solved(Solved {
                summary: session.summary(&solved),
                true_count: solved.true_count(),
                answers: Default::default(),
            })
        }
        Task::Trace => Reply::Trace(session.trace()),
        Task::Explain => {
            let mut explanation = session.explain(progress);
            explanation.answers.clear();
            Reply::Explanation(explanation)
        }
        Task::Glance => Reply::Glance(glance(&mut session)),
        Task::Mark(goals) => Reply::Marks(goals.iter().map(|goal| verdict(request.session(goal))).collect()),
    });
    let memory = wasm_bindgen::memory().unchecked_into::<js_sys::WebAssembly::Memory>().buffer();
    send(Reply::Done { heavy: memory.unchecked_into::<js_sys::ArrayBuffer>().byte_length() > HEAVY_BYTES });
    Ok(())
}

fn send_answers(session: &Session, solved: &sltnf::Solved) {
    let mut piece = String::new();
    for index in 0..solved.len() {
        session.write_goal(solved, index, &mut piece);
        piece.push('\n');
        if piece.len() >= PIECE_BYTES || index + 1 == solved.len() {
            send(Reply::Answers(std::mem::take(&mut piece)));
        }
    }
}

fn glance(session: &mut Session) -> Glance {
    let mut report = session.check();
    let graph = draw::dependency_graph(&report);
    let model = (report.function_free && report.predicates.len() <= MOST_PREDICATES).then(|| session.model());
    report.predicates.truncate(MOST_PREDICATES);
    report.dependencies.clear();
    Glance { report, graph, model }
}

fn verdict(mut session: Session) -> Verdict {
    let solved = session.solve(&mut |_| ());
    session.summary(&solved).verdict
}
