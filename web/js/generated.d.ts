// What `scripts/site/bundle.ts` supplies.

/** The hashed name of the view's wasm module. */
declare const VIEW_FILE: string;
/** The hashed name of the engine's wasm module. */
declare const ENGINE_FILE: string;
/** The hashed name of the script that runs the engine in a worker. */
declare const WORKER_FILE: string;
/** `app.js`, with a query that changes when it does. */
declare const APP_FILE: string;

interface LibraryEntry {
  name: string;
  arity: number;
  /** With a name for each argument. */
  head: string;
  description: string;
}

/** `site.ts`, or `single/site.ts`. */
declare module "sltnf-site" {
  export const { addresses, compile, workerSource, singleFile }: typeof import("./site.ts");
}

declare module "sltnf-library" {
  const entries: LibraryEntry[];
  export default entries;
}

declare module "sltnf-lessons" {
  /** Their files, by name. */
  const lessons: Record<string, string>;
  export default lessons;
}

declare module "sltnf-manual" {
  /** Pages of `docs/`, by name. A link within them is `#page` or `#page/section`. */
  const pages: Record<string, { title: string; html: string }>;
  export default pages;
}

declare module "*.css" {
  const text: string;
  export default text;
}

/** The glue that wasm-bindgen writes for `web/src/lib.rs`. */
declare module "sltnf-web" {
  export interface Mounted {
    destroy(): void;
  }
  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export function mountPage(host: object, root: Element, news: string): Mounted;
  export function mountElement(
    host: object,
    root: Element,
    news: string,
    markup: object,
    file?: Uint8Array,
  ): Mounted;
  export function printElement(host: object, markup: object, file?: Uint8Array): string;
  export function restoredEntry(key: string, value: string): string;
}

/** The glue that wasm-bindgen writes for `web/worker/src/lib.rs`. */
declare module "sltnf-worker" {
  export function initSync(options: { module: WebAssembly.Module }): unknown;
  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export function serve(request: Uint8Array): void;
  export function answerNow(request: Uint8Array): Uint8Array | undefined;
}
