// The pages of `docs/` that the site shows as its help.

import { readFileSync } from "node:fs";
import { Marked } from "marked";

const TITLES: Record<string, string> = {
  guide: "Guide",
  glossary: "Glossary",
  language: "Language",
  library: "Library",
  semantics: "Methods",
  embedding: "Embedding",
  marking: "Marking",
};

/** As GitHub names a heading, so that one link works in both places. */
const slug = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

function html(name: string): string {
  const markdown = new Marked({
    renderer: {
      heading({ tokens, depth, text }) {
        const tag = `h${depth + 1}`;
        return `<${tag} data-section="${slug(text)}">${this.parser.parseInline(tokens)}</${tag}>`;
      },
      // The pictures are of the page that the reader has open.
      image: () => "",
      link({ href, tokens }) {
        const [file, section] = href.split("#");
        const [page, text] = [file?.replace(/\.md$/, "") || name, this.parser.parseInline(tokens)];
        return page in TITLES ? `<a href="#${[page, section].filter(Boolean).join("/")}">${text}</a>` : text;
      },
    },
  });
  return markdown.parse(readFileSync(`docs/${name}.md`, "utf8"), { async: false }).replaceAll("<p></p>", "");
}

/** The module `sltnf-manual` of `web/js/generated.d.ts`. */
export function manual(): object {
  return Object.fromEntries(
    Object.entries(TITLES).map(([name, title]) => [name, { title, html: html(name) }]),
  );
}
