// All drafts and progress as one file. `docs/embedding.md` defines the format, which must stay readable.

import { download } from "./files.ts";
import { isVersions, storage } from "./storage.ts";

const [FORMAT, VERSION] = ["sltnf-work", 1];
/** No browser stores more. */
const MOST_BYTES = 64 << 20;

const isOurs = (key: string): boolean => key.startsWith("sltnf:");

export function saveWork(name = "sltnf-work.json"): string {
  const entries = Object.fromEntries(
    storage
      .keys()
      .filter(isOurs)
      .sort()
      .map((key) => [key, storage.get(key)]),
  );
  download(
    name,
    "application/json",
    `${JSON.stringify({ format: FORMAT, version: VERSION, entries }, null, 1)}\n`,
  );
  return `Your drafts and progress are saved as \`${name}\`.`;
}

/** The entries, or why the file has none. */
async function read(file: File): Promise<[string, string][] | string> {
  const work =
    file.size > MOST_BYTES
      ? undefined
      : await file
          .text()
          .then(JSON.parse)
          .catch(() => undefined);
  if (work?.format !== FORMAT)
    return "That file is damaged, or was not made by Save all my work. Nothing has changed.";
  if (work.version !== VERSION)
    return "That file was made by a newer release than this one. Nothing has changed.";
  const entries = Object.entries(work.entries ?? {});
  return entries.filter(
    (entry): entry is [string, string] => isOurs(entry[0]) && typeof entry[1] === "string",
  );
}

/**
 * Asks for a file. What the browser has beside it stays, and what it replaces is saved as a file first. `merged`
 * gives the value to store for an entry, and keeps the text that it replaces as an earlier version.
 */
export function restoreWork(
  merged: (key: string, value: string) => string,
  refused: (why: string) => void,
  restored: (news: string) => void,
): void {
  const picker = Object.assign(document.createElement("input"), {
    type: "file",
    accept: ".json,application/json",
  });
  picker.onchange = async () => {
    const entries = picker.files?.[0] ? await read(picker.files[0]) : "No file was chosen.";
    if (typeof entries === "string") return refused(entries);
    const replaced = entries.filter(
      ([key, value]) =>
        /^sltnf:(draft|exercise|practice):/.test(key) && (storage.get(key) ?? value) !== value,
    );
    const news = ["Your work is restored."];
    if (replaced.length > 0) {
      saveWork("sltnf-work-before.json");
      news.push(
        "The work that it replaced is saved as `sltnf-work-before.json`. The replaced programs are also among the earlier versions in My work.",
      );
    }
    // Every old text is kept before anything is overwritten. Keeping adds to the lists of versions, so those come last.
    entries.sort(([one], [other]) => Number(isVersions(one)) - Number(isVersions(other)));
    const values = entries.map(([key, value]): [string, string] => [key, merged(key, value)]);
    const stored = values.map(([key, value]) => storage.put(key, value));
    if (stored.includes(false))
      news.push(
        "The browser's storage is blocked or full, so some of this work will be lost when the page is reloaded.",
      );
    restored(news.join(" "));
  };
  picker.click();
}
