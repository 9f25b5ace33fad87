// Reads an element's attributes and children.

/** The `Markup` of `web/src/element.rs`. */
export interface Markup {
  settings: string[];
  goals: string[];
  identity: string;
  problems: string[];
}

const SCRIPT = ':scope > script[type="text/prolog"]';

/** Without the indent that the page's HTML gave every line, and without blank lines at the ends. */
function dedent(text: string): string {
  const lines = text
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const indents = lines.filter((line) => line.trim()).map((line) => line.length - line.trimStart().length);
  const indent = indents.reduce((least, one) => Math.min(least, one), Number.POSITIVE_INFINITY);
  return lines.map((line) => line.slice(indent)).join("\n");
}

function texts(nodes: Iterable<Node>): string {
  return Array.from(nodes, (node) => dedent(node.textContent ?? ""))
    .filter(Boolean)
    .join("\n");
}

/** The scripts, if there are any; otherwise the text, with what a site generator has wrapped in tags. */
function programOf(element: Element): string {
  const scripts = element.querySelectorAll(`${SCRIPT}:not([hidden])`);
  if (scripts.length > 0) return texts(scripts);
  const isText = (node: Node): boolean =>
    node instanceof Text || (node instanceof Element && !/^(sltnf-|script$|style$)/.test(node.localName));
  const parts = Array.from(element.childNodes).filter(isText);
  return dedent(parts.map((node) => (node.nodeName === "BR" ? "\n" : node.textContent)).join(""));
}

/** Its `id`; or else what it holds, and how many twins come before it. */
function identityOf(element: HTMLElement): string {
  const describe = (one: Element): string =>
    JSON.stringify([
      one.getAttribute("src"),
      one.getAttribute("query"),
      one.textContent?.replace(/\s+/g, " ").trim(),
      ...(one.hasAttribute("topic") ? [one.getAttribute("topic"), one.getAttribute("seed")] : []),
    ]);
  const all = Array.from(document.querySelectorAll("sltnf-playground:not([id])"));
  const twins = all.filter((other) => describe(other) === describe(element));
  const name = element.id ? `#${element.id}` : `${describe(element)}${twins.indexOf(element)}`;
  return `${location.pathname.replace(/index\.html$/, "")}${location.search}${name}`;
}

export function readMarkup(element: HTMLElement): Markup {
  const settings: [string, string][] = [["program", programOf(element)]];
  for (const { name, value } of element.attributes) settings.push([name, value]);
  const helpers = [element.getAttribute("helpers"), texts(element.querySelectorAll(`${SCRIPT}[hidden]`))];
  settings.push(["helpers", helpers.filter(Boolean).join("\n")]);
  const solution = element.querySelector("sltnf-solution");
  if (solution) settings.push(["solution", programOf(solution)]);
  if (solution?.hasAttribute("hidden")) settings.push(["secret", ""]);
  for (const data of element.querySelectorAll("sltnf-data")) settings.push(["data", programOf(data)]);
  for (const name of ["task", "hint"]) {
    const text = texts(element.querySelectorAll(`sltnf-${name}`));
    if (text) settings.push([name, text]);
  }
  return {
    settings: settings.flat(),
    goals: Array.from(element.querySelectorAll("sltnf-goal"), (goal) => [
      texts([goal]),
      goal.getAttribute("expect") ?? "true",
    ]).flat(),
    identity: identityOf(element),
    problems: [],
  };
}

/** The bytes of the file in `src`. If they cannot be had, says why in `problems`. */
export async function fetchSource(element: HTMLElement, problems: string[]): Promise<Uint8Array | undefined> {
  const src = element.getAttribute("src");
  if (!src) return undefined;
  try {
    const response = await fetch(src);
    if (response.ok) return new Uint8Array(await response.arrayBuffer());
    problems.push(`The file \`${src}\` could not be loaded (status ${response.status}). Check \`src\`.`);
  } catch {
    problems.push(`The file \`${src}\` could not be loaded. A file from another origin needs CORS.`);
  }
  return undefined;
}
