// Files and the clipboard.

export function save(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function download(name: string, type: string, text: string): void {
  save(name, new Blob([text], { type }));
}

export async function copy(text: string, done: (worked: boolean) => void): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    done(true);
  } catch {
    done(false);
  }
}

export async function readFile(file: File, done: (bytes?: Uint8Array) => void): Promise<void> {
  const bytes = await file.arrayBuffer().catch(() => undefined);
  done(bytes && new Uint8Array(bytes));
}
