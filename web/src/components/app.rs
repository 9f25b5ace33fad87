//! The root: the state, the two jobs that always run, and the layout.

use sltnf::document::Trace;
use yew::prelude::*;

use super::effects::{use_draft, use_page, use_printing, use_shortcuts};
use super::source::{Source, open_file};
use super::widgets::{button, icon, icon_button, prose, slot, tag};
use super::{handout, header, workspace};
use crate::jobs::{Job, Lease, Request, Task, use_job};
use crate::setup::Setup;
use crate::shared::Shared;
use crate::state::{Action, Position, State, Store, on};

#[derive(Properties, PartialEq)]
pub struct AppProps {
    pub setup: Shared<Setup>,
    /// It owns its window: the address, the keys and the printer.
    pub is_page: bool,
}

/// What most parts of the view need.
#[derive(Clone, Properties, PartialEq)]
pub struct Scene {
    pub store: Store,
    pub solver: Job,
    pub tracer: Job,
}

impl Scene {
    /// The tree on show, and the position in it.
    pub fn view(&self) -> Option<(&Shared<Trace>, Position)> {
        self.tracer.trace.as_ref().map(|trace| (trace, self.store.position.within(trace)))
    }

    /// Why the tree on show is not that of the text, if it will stay so.
    pub fn staleness(&self) -> Option<&'static str> {
        if self.tracer.died || !self.tracer.fresh && !self.tracer.running {
            Some("Out of date: the last run did not finish.")
        } else {
            self.tracer.refused.then_some("Out of date: the text has an error.")
        }
    }
}

#[component]
pub fn App(props: &AppProps) -> Html {
    let store = use_reducer(|| State::new(props.setup.clone()));
    let (root, setup) = (use_node_ref(), &store.setup);
    use_memo((), |()| Lease::take());
    let solver = use_job(Request::new(&store, Task::Solve), !store.stopped);
    let tracer = use_job(
        Request::new(&store, Task::Trace),
        !store.stopped && (setup.shows("tree") || setup.shows("tables")),
    );
    let scene = Scene { store: store.clone(), solver, tracer };
    use_draft(&store);
    use_page(&store, props.is_page);
    use_printing(&store, props.is_page);
    use_shortcuts(&scene, &root, props.is_page);
    let has_file = |event: &DragEvent| {
        event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0))
    };
    let ondragover =
        Callback::from(move |event: DragEvent| _ = has_file(&event).then(|| event.prevent_default()));
    let ondrop = Callback::from({
        let store = store.clone();
        move |event: DragEvent| {
            if has_file(&event) {
                event.prevent_default();
                open_file(&store, event.data_transfer().and_then(|data| data.files()));
            }
        }
    });
    let class = classes!(
        "app",
        setup.embedded.then_some("embedded"),
        props.is_page.then_some("page"),
        store.presenting.then_some("presenting")
    );
    let has_source = setup.shows("editor") || setup.shows("result") || setup.exercise.is_some();
    html! {
        <div ref={root} {class} data-theme={store.theme} data-busy={(scene.solver.running || scene.tracer.running || store.document != store.submitted).then_some("")} {ondragover} {ondrop}>
            { header::view(&store) }
            <div class="notices" role="status">{ notice(&store) }</div>
            <@{if props.is_page { "main" } else { "div" }} class="columns">
                if has_source {
                    <Source ..scene.clone() />
                }
                { workspace::view(&scene) }
            </@>
            { slot(store.printing.then(|| handout::view(&scene))) }
        </div>
    }
}

fn notice(store: &Store) -> Option<Html> {
    let notice = store.notice.as_ref()?;
    let offer = notice.offer.clone().map(|(label, document)| {
        button(label, on(store, Action::Replace(document, "The program was replaced.".into())))
    });
    let close = icon_button("Dismiss", icon::CLOSE, Some(on(store, Action::Notify(None))));
    Some(tag(
        "div",
        "notice",
        Html::from_iter([tag("p", "", prose(&notice.text))].into_iter().chain(offer).chain([close])),
    ))
}
