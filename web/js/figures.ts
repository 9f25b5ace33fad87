// Saves figures: as they are, as pictures, and as an archive.

import { zipSync } from "fflate";
import { save } from "./files.ts";

/** Within what every browser's canvas can hold. */
const LONGEST_SIDE = 16_000;
const MOST_PIXELS = 16_000_000;
/** Below this, the text could not be read. */
const SMALLEST_SCALE = 0.4;

const MEDIA_TYPES: Record<string, string> = {
  svg: "image/svg+xml",
  tex: "application/x-tex",
  dot: "text/vnd.graphviz",
  json: "application/json",
};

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

async function content(name: string, text: string): Promise<Blob | null> {
  if (name.endsWith(".png")) return rasterised(text).catch(() => null);
  return new Blob([text], { type: MEDIA_TYPES[name.replace(/.*\./, "")] });
}

/** `files` has a name, its text, and so on. Gives a sentence if they cannot be saved. */
export async function saveFigures(archive: string, files: string[]): Promise<string | undefined> {
  const packed: Record<string, Uint8Array> = {};
  for (let at = 0; at < files.length; at += 2) {
    const [name = "", text = ""] = files.slice(at, at + 2);
    const blob = await content(name, text);
    if (!blob)
      return "The browser could not make a PNG of this tree. Save it as SVG, which has no size limit.";
    if (files.length === 2) return void save(name, blob);
    packed[name] = new Uint8Array(await blob.arrayBuffer());
  }
  return void save(
    archive,
    new Blob([new Uint8Array(zipSync(packed, { level: 1 }))], { type: "application/zip" }),
  );
}
