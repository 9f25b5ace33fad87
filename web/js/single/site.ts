// As `../site.ts`, for `sltnf.html`. From `file://` nothing can be fetched, so its files are inert scripts in it.

const held = (name: string): string => document.getElementById(name)?.textContent ?? "";
// Its own script comes last, so this is the whole file, as yet untouched.
const pristine = `<!doctype html>\n${document.documentElement.outerHTML}`;
const page = location.href.replace(/#.*/s, "");

export const addresses = { page, script: "https://YOUR-SITE/embed.js", start: held("start") };

/** A module is gzipped, in Base64. */
export async function compile(name: string): Promise<WebAssembly.Module> {
  const packed = new Blob([Uint8Array.from(atob(held(name)), (byte) => byte.charCodeAt(0))]);
  const bytes = await new Response(
    packed.stream().pipeThrough(new DecompressionStream("gzip")),
  ).arrayBuffer();
  return WebAssembly.compile(bytes);
}

export function workerSource(file: string): [address: string, options: WorkerOptions] {
  return [URL.createObjectURL(new Blob([held(file)], { type: "text/javascript" })), {}];
}

export const singleFile = async (): Promise<string> => pristine;
