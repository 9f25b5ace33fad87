// Files and the clipboard.

/** Within what every browser's canvas can hold. */
const LONGEST_SIDE = 16_000;
const MOST_PIXELS = 16_000_000;
/** Below this, the text could not be read. */
const SMALLEST_SCALE = 0.4;

function save(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function download(name: string, type: string, text: string): void {
  save(name, new Blob([text], { type }));
}

async function rasterised(svg: string): Promise<Blob | null> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = Math.min(
    3,
    LONGEST_SIDE / Math.max(width, height),
    Math.sqrt(MOST_PIXELS / (width * height)),
  );
  if (scale < SMALLEST_SCALE) return null;
  const canvas = Object.assign(document.createElement("canvas"), {
    width: width * scale,
    height: height * scale,
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

export async function downloadPng(name: string, svg: string, done: (worked: boolean) => void): Promise<void> {
  const png = await rasterised(svg).catch(() => null);
  if (png) save(name, png);
  done(png !== null);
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
