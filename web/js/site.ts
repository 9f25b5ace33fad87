// The site's own files.

export const here = (name: string): URL => new URL(name, import.meta.url);

export async function compile(name: string): Promise<WebAssembly.Module> {
  const response = await fetch(here(name));
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  // Streaming needs the right media type, which not every static host gives.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
