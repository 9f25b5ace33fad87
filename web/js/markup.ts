// Reads an element's attributes and children.

/** The `Markup` of `web/src/element.rs`. */
export interface Markup {
  settings: string[];
  goals: string[];
  identity: string;
  formerIdentity: string;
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
export function programOf(element: Element): string {
  const scripts = element.querySelectorAll(`${SCRIPT}:not([hidden])`);
  if (scripts.length > 0) return texts(scripts);
  const isText = (node: Node): boolean =>
    node instanceof Text || (node instanceof Element && !/^(sltnf-|script$|style$)/.test(node.localName));
  const parts = Array.from(element.childNodes).filter(isText);
  return dedent(parts.map((node) => (node.nodeName === "BR" ? "\n" : node.textContent)).join(""));
}

/**
 * The parameters of an address that tell which page it is, as in Moodle, MediaWiki or WordPress. Others, such as
 * `utm_source` or `highlight`, do not make it another page.
 */
const PAGE_NAME = /^(id|cmid|p|q|page|title|(chapter|page|section|course|content|ref|obj)_?id)=/;

const squeezed = (text: string | null): string | undefined => text?.replace(/\s+/g, " ").trim();

/** What an element without an `id` is known by. `text` is the part of its content that counts. */
function describe(element: Element, text: string | null): string {
  const attributes = (...names: string[]): (string | null)[] =>
    names.map((name) => element.getAttribute(name));
  const generated = element.hasAttribute("topic") ? attributes("topic", "seed") : [];
  return JSON.stringify([...attributes("src", "query"), squeezed(text), ...generated]);
}

/** The program and the goals. A correction of the task, the hint, the data or the solution must not hide a draft. */
const essence = (element: Element): string =>
  programOf(element) + texts(element.querySelectorAll("sltnf-goal"));

/** Its page and its `id`, or else what it holds. Where elements would get the same name, they are counted. */
function identityOf(element: HTMLElement, search: string, text: (element: Element) => string | null): string {
  const name = (one: Element): string => (one.id ? `#${one.id}` : describe(one, text(one)));
  const own = name(element);
  const twins = Array.from(document.querySelectorAll("sltnf-playground")).filter(
    (other) => name(other) === own,
  );
  const count = twins.indexOf(element);
  const suffix = !element.id ? count : count > 0 ? ` ${count}` : "";
  return `${location.pathname.replace(/index\.html$/, "")}${search}${own}${suffix}`;
}

function pageParameters(): string {
  const kept = location.search
    .slice(1)
    .split("&")
    .filter((parameter) => PAGE_NAME.test(parameter));
  return kept.length > 0 ? `?${kept.join("&")}` : "";
}

/** The text of a goal. Its attributes become a comment, as in the goals of `sltnf mark`. */
function goalOf(goal: Element): string {
  const points = goal.hasAttribute("points") ? ` points=${goal.getAttribute("points")?.trim()}` : "";
  const settings = points + (goal.hasAttribute("exactly") ? " exactly" : "");
  return texts([goal]) + (settings && ` %${settings}`);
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
      goalOf(goal),
      goal.getAttribute("expect") ?? "true",
    ]).flat(),
    identity: identityOf(element, pageParameters(), essence),
    formerIdentity: identityOf(element, location.search, (one) => one.textContent),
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
    problems.push(
      `The file \`${src}\` could not be loaded. If it is on another site, that site must allow this with a CORS header.`,
    );
  }
  return undefined;
}
