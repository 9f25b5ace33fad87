// <sltnf-playground>: the element's life cycle. It starts when it scrolls into view.

import type { Mounted } from "sltnf-web";
import { watchFences } from "./fences.ts";
import { loadApp } from "./load.ts";
import { printWhileWaiting } from "./printing.ts";
import { failure, onRestart, restart } from "./restart.ts";

const waiting = new CSSStyleSheet();
waiting.replaceSync(
  ":host { display: block; margin: 1em 0 } :host([hidden]) { display: none } :host > div:empty { min-height: 420px }",
);

class Playground extends HTMLElement {
  static observedAttributes = [
    "src",
    "query",
    "method",
    "rule",
    "choose",
    "evaluation",
    "input",
    "conversation",
    "entry",
    "answers",
    "side",
    "topic",
    "seed",
    "practice",
    "present",
    "iteration",
    "step",
    "compare",
    "vary",
    "measure",
    "fixpoint",
    "unify",
    "edge",
    "heads",
    "draw",
    "render",
    "proof",
    "parse",
    "rounds",
    "stage",
    "stable",
    "guess",
    "grammar",
    "readonly",
    "panels",
    "theme",
    "helpers",
    "forbid",
    "lenient",
    "stylesheet",
  ];

  readonly #shadow = this.attachShadow({ mode: "open" });
  readonly #observer = new IntersectionObserver(
    (entries) => {
      if (entries.some((entry) => entry.isIntersecting)) void this.#start();
    },
    { rootMargin: "200px" },
  );
  #mounted: Mounted | undefined;
  /** The element that a start in progress will fill; a start that finds another one here gives up. */
  #root: HTMLElement | undefined;
  /** Ends its listening, when it is stopped. */
  #life = new AbortController();
  /** Ends the printing of an element that has not started. */
  #stopPrinting: (() => void) | undefined;
  /** Why it starts again. */
  #news = "";

  constructor() {
    super();
    // A slide show must not take what is typed here for its own shortcuts.
    for (const name of ["keydown", "keypress", "keyup"]) {
      this.#shadow.addEventListener(name, (event) => event.stopPropagation());
    }
  }

  connectedCallback(): void {
    if (!this.#root) this.#wait();
  }

  disconnectedCallback(): void {
    // An element that is only being moved is back by then, and keeps its state.
    queueMicrotask(() => {
      if (!this.isConnected) this.#stop();
    });
  }

  attributeChangedCallback(_name: string, before: string | null, now: string | null): void {
    if (this.#root && before !== now) this.#wait();
  }

  #stop(): void {
    this.#observer.disconnect();
    this.#life.abort();
    this.#stopPrinting?.();
    this.#mounted?.destroy();
    this.#mounted = undefined;
    this.#root = undefined;
  }

  #wait(news = ""): void {
    this.#news = this.#mounted ? news : "";
    this.#stop();
    this.#life = new AbortController();
    onRestart((why) => this.#wait(why), this.#life.signal);
    this.#root = document.createElement("div");
    this.#shadow.adoptedStyleSheets = [waiting];
    this.#shadow.replaceChildren(this.#root);
    this.#observer.observe(this);
    this.#stopPrinting = printWhileWaiting(this, this.#root);
  }

  async #start(): Promise<void> {
    const root = this.#root;
    this.#observer.disconnect();
    try {
      const mount = await (await loadApp()).prepareElement(this, this.#news);
      if (!root || root !== this.#root) return;
      this.#stopPrinting?.();
      this.#mounted = mount(root);
      this.#shadow.adoptedStyleSheets = [waiting, ...this.#shadow.adoptedStyleSheets];
      const href = this.getAttribute("stylesheet");
      if (href)
        this.#shadow.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));
    } catch (error) {
      const program = Object.assign(document.createElement("pre"), { textContent: this.dataset.fence ?? "" });
      root?.replaceChildren(
        program,
        failure(error, () => restart()),
      );
    }
  }
}

// A page may well have the script tag more than once.
if (!customElements.get("sltnf-playground")) {
  customElements.define("sltnf-playground", Playground);
  watchFences();
}
