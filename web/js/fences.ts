// Turns the fenced code blocks of the language `sltnf` into playgrounds.

/** Where site generators name a block's language: on its `code`, on its `pre`, or on a wrapper around those. */
const MARKED = [
  ":is(div, pre, code):is(.language-sltnf, .lang-sltnf, .highlight-sltnf)",
  ":is(pre, code).sltnf",
  'pre:is([lang="sltnf"], [data-lang="sltnf"], [data-language="sltnf"])',
  'code:is([data-lang="sltnf"], [data-language="sltnf"])',
].join();

/** A comment with attributes, such as `% sltnf: method=live panels="tree tables" practice`. */
const SETTINGS = /^%\s*sltnf:(.*)\n?/gm;
const ATTRIBUTE = /(?:^|\s)([a-z]+)(?:=(?:"([^"]*)"|(\S*)))?/g;

function playground(text: string): HTMLElement {
  const element = document.createElement("sltnf-playground");
  for (const [, settings = ""] of text.matchAll(SETTINGS)) {
    for (const [, name = "", quoted, plain] of settings.matchAll(ATTRIBUTE)) {
      // A site may trust Markdown with less than HTML, so a block can set no handler or style.
      if (!/^(on|style)/.test(name)) element.setAttribute(name, quoted ?? plain ?? "");
    }
  }
  // The element shows this if it cannot start.
  element.textContent = element.dataset.fence = text.replace(SETTINGS, "");
  return element;
}

function convert(): void {
  // A wrapper comes before what is in it, which has then left the page.
  for (const marked of document.querySelectorAll(MARKED)) {
    const block = marked.matches("code") ? marked.closest("pre") : marked;
    if (!block?.isConnected || block.closest("sltnf-playground")) continue;
    // Line numbers and buttons stand beside the code, or in a `pre` before it.
    const pre = block.matches("pre") ? block : Array.from(block.querySelectorAll("pre")).at(-1);
    const code = pre?.querySelector("code") ?? pre;
    if (code) block.replaceWith(playground(code.textContent ?? ""));
  }
}

/** Slide shows and single-page sites make their blocks after the page has loaded. */
export function watchFences(): void {
  convert();
  new MutationObserver(convert).observe(document, { childList: true, subtree: true });
}
