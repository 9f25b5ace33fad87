//! Keeps the end of the conversation in view, and the keyboard's focus where the user will type next.

use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};
use yew::prelude::*;

use crate::components::widgets::focus;
use crate::conversation::{Conversation, Entry};

fn find(root: &Element, selector: &str) -> Option<Element> {
    root.query_selector(selector).ok()?
}

/// A new list of answers is read from its start. Once the user has asked for more or typed, the news is at its end.
fn is_read_from_start(entry: &Entry) -> bool {
    entry.ask.answers.is_none_or(|count| count == 1) && !entry.has_input() && !entry.is_waiting()
}

/// Returns the listener that must hear when the focus moves within the `console`.
#[hook]
pub fn use_attention(console: &NodeRef, conversation: &Conversation) -> Callback<FocusEvent> {
    let (last, preview) = (conversation.asked().last(), conversation.preview());

    // A control that has done its work is removed. The focus must not fall back to the top of the page then.
    let (focused, root) = (use_mut_ref(|| None::<Element>), console.clone());
    let noted = focused.clone();
    use_effect(move || {
        let lost = focused.borrow_mut().take_if(|element| !element.is_connected());
        let Some((lost, root)) = lost.zip(root.cast::<Element>()) else { return };
        if root.closest(".app:focus-within").is_ok_and(|app| app.is_none()) {
            // On a phone, moving from a button to the query field would open the keyboard.
            let usual = if lost.tag_name() == "INPUT" { ".query input" } else { ".past" };
            focus(find(&root, ".reply input").or_else(|| find(&root, usual)));
        }
    });

    // The user has begun the next query if there is a preview, and is then left to finish it.
    let (root, is_asking) = (console.clone(), preview.is_none() && last.is_some_and(Entry::is_waiting));
    use_effect_with(last.filter(|_| is_asking).map(|entry| entry.serial), move |_| {
        let root =
            root.cast::<Element>().filter(|root| is_asking && root.matches(":focus-within") == Ok(true));
        focus(root.and_then(|root| find(&root, ".reply input")));
    });

    let root = console.clone();
    use_effect_with((last.cloned(), preview.cloned()), move |(last, preview)| {
        let Some(root) = root.cast::<Element>() else { return };
        scroll(
            &root,
            ".past",
            last.as_ref().is_none_or(|last| preview.is_none() && is_read_from_start(last)),
        );
        scroll(&root, ".ahead", preview.as_ref().is_none_or(is_read_from_start));
        // Where the page scrolls, a growing transcript pushes the field down.
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        find(&root, "input:focus, .further :focus")
            .inspect(|it| it.scroll_into_view_with_scroll_into_view_options(&options));
    });
    Callback::from(move |event: FocusEvent| _ = noted.replace(event.target_dyn_into()))
}

/// Scrolls a list of results to the start of its last one, or else to its end.
fn scroll(root: &Element, selector: &str, to_start: bool) -> Option<()> {
    let list = find(root, selector)?;
    let below_top =
        |entry: Element| entry.get_bounding_client_rect().top() - list.get_bounding_client_rect().top();
    let start =
        find(&list, "[data-entry]:last-child").map_or(0, |entry| list.scroll_top() + below_top(entry) as i32);
    list.set_scroll_top(if to_start { start } else { list.scroll_height() });
    Some(())
}
