//! A group of SVG elements that changes only where its markup does.

use std::collections::HashMap;

use web_sys::Element;

/// The elements on show, by their markup.
#[derive(Default)]
pub struct Layer(HashMap<String, Element>);

impl Layer {
    /// Makes a group hold the elements of `markup`, which has one a line.
    pub fn show(&mut self, group: &Element, markup: &str) {
        let mut before = std::mem::take(&mut self.0);
        let missing: String = markup.lines().filter(|line| !before.contains_key(*line)).collect();
        // One parse for all, at the end of the group; each then moves to its place.
        let last = group.last_element_child();
        _ = group.insert_adjacent_html("beforeend", &missing);
        let mut parsed = last.map_or_else(|| group.first_element_child(), |last| last.next_element_sibling());
        let mut previous: Option<Element> = None;
        for line in markup.lines() {
            let element = before.remove(line).or_else(|| {
                let element = parsed.take()?;
                parsed = element.next_element_sibling();
                _ = previous.as_ref().map_or_else(
                    || group.prepend_with_node_1(&element),
                    |previous| previous.after_with_node_1(&element),
                );
                Some(element)
            });
            self.0.extend(element.clone().map(|element| (line.to_owned(), element)));
            previous = element;
        }
        before.values().for_each(Element::remove);
    }
}
