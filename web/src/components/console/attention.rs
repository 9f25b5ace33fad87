//! Keeps the end of the conversation in view, and the keyboard's focus where the user will type next.

use web_sys::Element;
use yew::prelude::*;

use crate::components::widgets::focus;
use crate::conversation::Conversation;

fn find(root: &Element, selector: &str) -> Option<Element> {
    root.query_selector(selector).ok()?
}

/// Returns the listener that must hear when the focus moves within the `scroller`.
#[hook]
pub fn use_attention(scroller: &NodeRef, conversation: &Conversation) -> Callback<FocusEvent> {
    let (last, has_preview) = (conversation.asked().last(), conversation.preview().is_some());
    let is_waiting = last.is_some_and(|entry| entry.is_waiting());
    // A new list of answers is read from its start. Once the user has asked for more, the news is at its end.
    let reads_from_start = !has_preview
        && !is_waiting
        && last.is_some_and(|entry| entry.ask.answers.is_none() && entry.ask.typed.is_empty());
    let shown = (
        last.cloned(),
        conversation.preview().map(|preview| (preview.ask.query.clone(), preview.answered.is_some())),
    );
    let preview_count = conversation
        .preview()
        .map(|preview| preview.answered.as_ref().and_then(|answered| answered.ask.answers));
    let root = scroller.clone();
    use_effect_with((shown, preview_count), move |(_, count)| {
        let shows_end = count.flatten().is_some_and(|count| count > 1);
        root.cast::<Element>().and_then(|root| scroll(&root, reads_from_start, shows_end));
    });

    let root = scroller.clone();
    use_effect_with(last.filter(|_| is_waiting).map(|entry| entry.serial), move |waiting| {
        // The field is empty as long as the user has not begun the next query.
        if let Some(root) = root.cast::<Element>().filter(|_| waiting.is_some() && !has_preview)
            && root.matches(":focus-within") == Ok(true)
        {
            focus(find(&root, ".reply input"));
        }
    });

    // A control that has done its work is removed. The focus must not fall back to the top of the page then.
    let (focused, root) = (use_mut_ref(|| None::<Element>), scroller.clone());
    let noted = focused.clone();
    use_effect(move || {
        let lost = focused.borrow_mut().take_if(|element| !element.is_connected());
        let Some((lost, root)) = lost.zip(root.cast::<Element>()) else { return };
        let app = root.closest(".app").ok().flatten();
        if app.is_some_and(|app| app.matches(":focus-within") == Ok(false)) {
            // On a phone, moving from a button to a field would open the keyboard.
            let field = find(&root, ".reply input").or_else(|| find(&root, ".query input"));
            focus(field.filter(|_| lost.tag_name() == "INPUT").or(Some(root)));
        }
    });
    Callback::from(move |event: FocusEvent| _ = noted.replace(event.target_dyn_into()))
}

/// Scrolls to the query field, which has the end of the transcript above it and the preview below it.
fn scroll(root: &Element, reads_from_start: bool, shows_end: bool) -> Option<()> {
    let past = find(root, ".past")?.get_bounding_client_rect();
    let target = match find(root, ".transcript > :last-child").filter(|_| reads_from_start) {
        Some(entry) => (entry.get_bounding_client_rect().top() - past.top()) as i32,
        None if shows_end => root.scroll_height(),
        // The note of a restart stays in view.
        None if find(root, ".transcript > *").is_none() => 0,
        None => past.height() as i32,
    };
    root.set_scroll_top(target);
    Some(())
}
