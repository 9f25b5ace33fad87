//! Small parts that many components use.

use sltnf::document::{Truth, Verdict};
use sltnf::{Procedure, Sign, grouped};
use web_sys::{HtmlElement, HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use super::wrapping;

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

pub fn button(label: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" {onclick}>{ label }</button> }
}

pub fn toggle(label: &'static str, pressed: bool, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" aria-pressed={flag(pressed)} {onclick}>{ label }</button> }
}

/// A button that reads as a link, in the program's type.
pub fn reference(text: String, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" class="reference" {onclick}>{ text }</button> }
}

/// Without a callback it is disabled, but keeps the focus.
pub fn icon_button(label: &'static str, path: &'static str, onclick: Option<Callback<MouseEvent>>) -> Html {
    html! {
        <button type="button" class="icon" aria-label={label} title={label} aria-disabled={flag(onclick.is_none())} {onclick}>
            <svg viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg>
        </button>
    }
}

/// The value of an ARIA attribute.
pub fn flag(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}

pub fn code(text: &str) -> Html {
    html! { <code>{ breakable(text) }</code> }
}

/// A term that can wrap between its arguments.
pub fn breakable(text: &str) -> Html {
    let text = clipped(text, 5000);
    let mut pieces = wrapping::pieces(&text).into_iter();
    let first = pieces.next().map(Html::from);
    first.into_iter().chain(pieces.flat_map(|piece| [html! { <wbr /> }, piece.into()])).collect()
}

pub fn clipped(text: &str, length: usize) -> String {
    text.char_indices().nth(length).map_or_else(|| text.into(), |(at, _)| format!("{}…", &text[..at]))
}

/// A message, with what it has in backquotes as code.
pub fn prose(text: &str) -> Html {
    text.split('`').enumerate().map(|(at, part)| if at % 2 == 1 { code(part) } else { part.into() }).collect()
}

/// A paragraph of lesser weight.
pub fn hint(content: impl Into<Html>) -> Html {
    html! { <p class="hint">{ content.into() }</p> }
}

/// The verdict on a try, which is read out when it changes. A reply that was only shown is neither right nor wrong.
pub fn feedback(verdict: Option<(Option<bool>, Html)>) -> Html {
    let said = verdict.map(|(is_right, reason)| {
        let (value, word) = match is_right {
            Some(true) => ("right", "Right. "),
            Some(false) => ("wrong", "Not that. "),
            None => ("shown", ""),
        };
        html! { <p data-feedback={value}><strong>{ word }</strong>{ reason }</p> }
    });
    html! { <div class="feedback" role="status">{ said }</div> }
}

pub fn counted(count: usize, noun: &str) -> String {
    sltnf::counted(count as u64, noun)
}

/// A value in a word, with a sign and a border of its own as well as a colour.
pub fn verdict(verdict: Verdict) -> Html {
    html! { <span class="verdict" data-verdict={verdict.name()}>{ verdict.name() }</span> }
}

pub fn truth(truth: Truth) -> Html {
    verdict(match truth {
        Truth::True => Verdict::True,
        Truth::Undefined => Verdict::Undefined,
        Truth::False => Verdict::False,
    })
}

pub fn mark(sign: Sign) -> Html {
    html! { <span class={classes!("mark", sign.tone.name())}><sub>{ sign.mark }</sub></span> }
}

/// The text of an `input` or a `textarea`, whose `value` is read in the same way.
pub fn typed(event: &InputEvent) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

pub fn focus(element: Option<web_sys::Element>) {
    if let Some(element) = element {
        _ = wasm_bindgen::JsCast::unchecked_ref::<HtmlElement>(&element).focus();
    }
}

/// Keeps the current item of a list in view when `selection` changes. The focus follows it, if it was in the list.
#[hook]
pub fn use_current_item<T: PartialEq + 'static>(list: &NodeRef, selection: T) {
    use_effect_with((list.clone(), selection), |(list, _)| {
        let list = list.cast::<web_sys::Element>();
        let current = list.as_ref().and_then(|list| list.query_selector("[tabindex='0']").ok()?);
        reveal(current.clone());
        focus(current.filter(|_| list.is_some_and(|list| list.matches(":focus-within") == Ok(true))));
    });
}

/// Scrolls the panel that an element is in, and never the page around it, until the element can be seen.
fn reveal(element: Option<web_sys::Element>) -> Option<()> {
    let (own, panel) = (element.as_ref()?.get_bounding_client_rect(), element?.closest(".content").ok()??);
    let view = panel.get_bounding_client_rect();
    let by = (own.bottom() + 8.0 - view.bottom()).max(0.0).min(own.top() - view.top());
    panel.set_scroll_top(panel.scroll_top() + by as i32);
    Some(())
}

/// The sign that a list goes on beyond the part that is shown. Pressing it leads there.
pub fn left_out(count: usize, noun: &str, onclick: Callback<MouseEvent>) -> Html {
    html! {
        if count > 0 {
            <p class="left-out">{ reference(format!("{}…", counted(count, noun)), onclick) }</p>
        }
    }
}

/// A method as a menu lists it.
pub fn described(method: Procedure) -> String {
    format!("{}{DESCRIBED}{}", method.title(), method.description())
}

/// Between an option's name and its description, which shows only while the menu is open.
pub const DESCRIBED: &str = " — ";

/// A menu of values, each with what it reads as. An option's `value` is its `Display`.
pub fn menu<T: Clone + PartialEq + ToString + 'static>(
    label: &'static str,
    entries: impl IntoIterator<Item = (T, String)>,
    value: &T,
    onchange: Callback<T>,
) -> Html {
    grouped_menu(label, entries.into_iter().map(|(value, text)| ("", value, text)).collect(), value, onchange)
}

/// As [`menu`], with the name of each entry's group, which may be empty.
pub fn grouped_menu<T: Clone + PartialEq + ToString + 'static>(
    label: &'static str,
    entries: Vec<(&'static str, T, String)>,
    value: &T,
    onchange: Callback<T>,
) -> Html {
    let options: Vec<_> =
        entries.iter().map(|(group, value, text)| (*group, value.to_string(), text.clone())).collect();
    let chosen = entries.iter().position(|(_, other, _)| other == value).unwrap_or(0);
    html! { <Menu {label} {options} {chosen} onchange={onchange.reform(move |index: usize| entries[index].1.clone())} /> }
}

/// A menu of values that read as their names.
pub fn choice<T: Clone + PartialEq + ToString + 'static>(
    label: &'static str,
    all: &[T],
    value: &T,
    onchange: Callback<T>,
) -> Html {
    menu(label, all.iter().map(|one| (one.clone(), one.to_string())), value, onchange)
}

#[derive(Properties, PartialEq)]
struct MenuProps {
    label: &'static str,
    /// Each with its group, its value and its text.
    options: Vec<(&'static str, String, String)>,
    chosen: usize,
    onchange: Callback<usize>,
}

#[component]
fn Menu(props: &MenuProps) -> Html {
    let select = use_node_ref();
    // Once the user has chosen, a browser no longer heeds the attribute `selected`.
    use_effect({
        let (select, chosen) = (select.clone(), props.chosen);
        move || {
            if let Some(select) = select.cast::<HtmlSelectElement>() {
                select.set_selected_index(chosen as i32);
            }
        }
    });
    let on_choice = props.onchange.clone();
    let onchange = Callback::from(move |event: Event| {
        if let Ok(index) =
            usize::try_from(event.target_unchecked_into::<HtmlSelectElement>().selected_index())
        {
            on_choice.emit(index);
        }
    });
    let described = props.options[props.chosen].2.split_once(DESCRIBED);
    let group = |options: &[(&'static str, String, String)]| {
        let items: Html = options
            .iter()
            .map(|(_, value, text)| html! { <option value={value.clone()}>{ text }</option> })
            .collect();
        if options[0].0.is_empty() {
            items
        } else {
            html! { <optgroup label={options[0].0}>{ items }</optgroup> }
        }
    };
    html! {
        <label class="choice">
            <span>{ props.label }</span>
            <div class={described.map(|_| "face")} data-name={described.map(|(name, _)| name.to_owned())}>
                <select ref={select} aria-label={props.label} title={described.map(|(_, text)| text.to_owned())} {onchange}>
                    { for props.options.chunk_by(|one, other| one.0 == other.0).map(group) }
                </select>
            </div>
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
    html! { <More {count} {first} item={Callback::from(item)} /> }
}

#[component]
fn More(props: &MoreProps) -> Html {
    let extra = use_state(|| 0_usize);
    let shown = props.count.min(props.first + *extra);
    let more = Callback::from(move |_| extra.set(*extra + 200));
    html! {
        <>
            // With keys, items that are added leave the others as they are.
            <>{ for (0..shown).map(|at| html! { <key={at}>{ props.item.emit(at) }</> }) }</>
            if shown < props.count {
                <li class="more">{ reference(format!("{} more…", grouped((props.count - shown) as u64)), more) }</li>
            }
        </>
    }
}
