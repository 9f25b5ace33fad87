//! Small parts that many components use.

use sltnf::document::{Leaf, Truth, Verdict};
use sltnf::{Method, grouped};
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

/// Strokes on a grid of 16.
pub mod icon {
    pub const FIRST: &str = "M4 3v10M12 3 7 8l5 5";
    pub const PREVIOUS: &str = "M10.5 3l-5 5 5 5";
    pub const NEXT: &str = "M5.5 3l5 5-5 5";
    pub const LAST: &str = "M12 3v10M4 3l5 5-5 5";
    pub const PLAY: &str = "M4.5 2.5v11L13 8z";
    pub const PAUSE: &str = "M5.5 3v10M10.5 3v10";
    pub const CLOSE: &str = "M4 4l8 8M12 4l-8 8";
    pub const PLUS: &str = "M8 3v10M3 8h10";
    pub const MINUS: &str = "M3 8h10";
    pub const FIT: &str = "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10";
    pub const SEARCH: &str = "M10.5 10.5 14 14M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0";
}

#[inline(never)]
pub fn button(label: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" {onclick}>{ label }</button> }
}

#[inline(never)]
pub fn toggle(label: &'static str, pressed: bool, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" aria-pressed={flag(pressed)} {onclick}>{ label }</button> }
}

/// A button that reads as a link, in the program's type.
#[inline(never)]
pub fn reference(text: String, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" class="reference" {onclick}>{ text }</button> }
}

/// Without a callback it is disabled, but keeps the focus.
#[inline(never)]
pub fn icon_button(label: &'static str, path: &'static str, onclick: Option<Callback<MouseEvent>>) -> Html {
    html! {
        <button type="button" class="icon" aria-label={label} title={label} aria-disabled={flag(onclick.is_none())} {onclick}>
            <svg viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg>
        </button>
    }
}

/// One child, whether or not there is anything to show. Yew matches children by position, so a
/// bare `Option` that comes or goes would rebuild its siblings, and lose their state and focus.
pub fn slot(content: Option<Html>) -> Html {
    content.unwrap_or_default()
}

pub fn flag(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}

/// An element with a class around some content. It keeps the wasm small, against one `html!` each.
#[inline(never)]
pub fn tag(name: &'static str, class: &'static str, content: impl Into<Html>) -> Html {
    fn build(name: &'static str, class: &'static str, content: Html) -> Html {
        html! { <@{name} class={(!class.is_empty()).then_some(class)}>{ content }</@> }
    }
    build(name, class, content.into())
}

#[inline(never)]
pub fn code(text: &str) -> Html {
    tag("code", "", clipped(text, 5000))
}

pub fn clipped(text: &str, length: usize) -> String {
    text.char_indices().nth(length).map_or_else(|| text.into(), |(at, _)| format!("{}…", &text[..at]))
}

/// A message, with what it has in backquotes as code.
pub fn prose(text: &str) -> Html {
    text.split('`').enumerate().map(|(at, part)| if at % 2 == 1 { code(part) } else { part.into() }).collect()
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// A value in a word, with a sign and a border of its own as well as a colour.
pub fn verdict(verdict: Verdict) -> Html {
    html! { <span class="verdict" data-verdict={verdict.name()}>{ verdict.name() }</span> }
}

pub fn truth(truth: Truth) -> Html {
    verdict(Verdict::from_name(truth.name()).unwrap_or(Verdict::Unknown))
}

pub fn mark(leaf: Leaf, method: Method) -> Html {
    html! { <span class={format!("mark {leaf}")}>{ tag("sub", "", leaf.mark(method)) }</span> }
}

pub fn typed(event: &InputEvent) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

#[derive(Properties, PartialEq)]
pub struct ChoiceProps {
    pub label: &'static str,
    /// Values, and what each reads as.
    pub options: Vec<(String, String)>,
    pub value: String,
    pub onchange: Callback<String>,
}

impl ChoiceProps {
    pub fn of<T: ToString>(label: &'static str, all: &[T], value: &T, onchange: Callback<String>) -> Self {
        let options = all.iter().map(|one| (one.to_string(), one.to_string())).collect();
        Self { label, options, value: value.to_string(), onchange }
    }
}

pub fn choice(props: ChoiceProps) -> Html {
    html! { <Choice ..props /> }
}

#[component]
fn Choice(props: &ChoiceProps) -> Html {
    let select = use_node_ref();
    // Once the user has chosen, a browser no longer heeds the attribute `selected`.
    use_effect({
        let (select, value) = (select.clone(), props.value.clone());
        move || _ = select.cast::<HtmlSelectElement>().inspect(|select| select.set_value(&value))
    });
    let onchange =
        props.onchange.reform(|event: Event| event.target_unchecked_into::<HtmlSelectElement>().value());
    let options =
        props.options.iter().map(|(value, text)| html! { <option value={value.clone()}>{ text }</option> });
    html! {
        <label class="choice">
            { tag("span", "", props.label) }
            <select ref={select} aria-label={props.label} {onchange}>{ for options }</select>
        </label>
    }
}

#[derive(Properties, PartialEq)]
struct MoreProps {
    count: usize,
    first: usize,
    item: Callback<usize, Html>,
}

/// The first few of many list items, and a button for more.
pub fn some_of(count: usize, first: usize, item: impl Fn(usize) -> Html + 'static) -> Html {
    fn build(count: usize, first: usize, item: Callback<usize, Html>) -> Html {
        html! { <More {count} {first} {item} /> }
    }
    build(count, first, item.into())
}

#[component]
fn More(props: &MoreProps) -> Html {
    let extra = use_state(|| 0_usize);
    let shown = props.count.min(props.first + *extra);
    let more = Callback::from(move |_| extra.set(*extra + 200));
    let rest = (shown < props.count).then(|| {
        tag("li", "more", reference(format!("{} more…", grouped((props.count - shown) as u64)), more))
    });
    // With keys, items that are added leave the others as they are.
    (0..shown)
        .map(|at| props.item.emit(at))
        .chain(rest)
        .enumerate()
        .map(|(at, item)| html! { <key={at}>{ item }</> })
        .collect()
}
