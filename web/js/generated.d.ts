// What `scripts/site/bundle.ts` supplies.

/** The hashed names of the two wasm modules and the worker's script. */
declare const VIEW_FILE: string;
declare const ENGINE_FILE: string;
declare const WORKER_FILE: string;
/** `app.js`, with a query that changes when it does. */
declare const APP_FILE: string;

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
  export function mountPage(host: object, root: Element): Mounted;
  export function mountElement(host: object, root: Element, markup: object, file?: Uint8Array): Mounted;
}

/** The glue for `web/worker/src/lib.rs`. */
declare module "sltnf-worker" {
  export function initSync(options: { module: WebAssembly.Module }): unknown;
  export function serve(request: Uint8Array): void;
}
