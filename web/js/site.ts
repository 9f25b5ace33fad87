// The site's own files, from its server. In `sltnf.html`, `single/site.ts` takes the place of this.

const here = (name: string): URL => new URL(name, import.meta.url);

/** The `page`, `script` and `start` of `web/src/host.rs`. */
export const addresses = { page: here("index.html").href, script: here("embed.js").href, start: "" };

async function fetched(name: string): Promise<Response> {
  const response = await fetch(here(name));
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  return response;
}

export async function compile(name: string): Promise<WebAssembly.Module> {
  const response = await fetched(name);
  // Streaming needs the right media type, which not every static host gives.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/**
 * A worker may not come from another origin, but one made from a blob may import from there. It is
 * a classic worker, since a sandboxed frame can start no other, and so must hold early messages.
 */
export function workerSource(file: string): [address: string, options: WorkerOptions] {
  const script = here(file);
  if (script.origin === globalThis.origin) return [script.href, { type: "module" }];
  const loader = `const early = []; onmessage = (event) => early.push(event);
    import(${JSON.stringify(script.href)}).then(() => early.forEach((event) => onmessage(event))).catch(reportError);`;
  return [URL.createObjectURL(new Blob([loader], { type: "text/javascript" })), {}];
}

/** The text of `sltnf.html`. */
export const singleFile = async (): Promise<string> => (await fetched("sltnf.html")).text();
