// The browser's storage, which may be blocked or full. What it refuses is kept for as long as the tab
// lives, so that a playground which starts again, even as a newer release, has its text.

const SHELF = Symbol.for("sltnf.unstored");
const shared = globalThis as { [SHELF]?: Map<string, string> };
shared[SHELF] ??= new Map();
const unstored = shared[SHELF];

function attempt<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export const isVersions = (key: string): boolean => key.startsWith("sltnf:versions:");

/**
 * Stores a value. If the storage is full, lists of earlier versions give way, the longest first, and are kept only
 * while the tab lives. They are put back if that does not make enough room.
 */
function store(stored: Storage, key: string, value: string): boolean {
  const fits = (key: string, value: string): boolean =>
    attempt(() => {
      stored.setItem(key, value);
      return true;
    }) ?? false;
  if (fits(key, value)) return true;
  const lists = (isVersions(key) ? [] : Object.entries<string>(stored)).filter(([other]) =>
    isVersions(other),
  );
  for (const [other, list] of lists.sort(([, one], [, another]) => another.length - one.length)) {
    if (!unstored.has(other)) unstored.set(other, list);
    stored.removeItem(other);
    if (fits(key, value)) return true;
  }
  for (const [other, list] of lists) {
    if (fits(other, list) && unstored.get(other) === list) unstored.delete(other);
  }
  return false;
}

/** Safari gives a frame from another site a storage that lasts only until the browser quits. */
const isTemporary = navigator.vendor.startsWith("Apple") && attempt(() => top?.origin) === undefined;

export const storage = {
  isTemporary,
  keys: (): string[] => [...new Set([...(attempt(Object.keys) ?? []), ...unstored.keys()])],
  get: (key: string): string | undefined =>
    unstored.get(key) ?? attempt((stored) => stored.getItem(key)) ?? undefined,
  /** Says whether it will outlast the tab. */
  put(key: string, value: string): boolean {
    unstored.set(key, value);
    return (attempt((stored) => store(stored, key, value)) ?? false) && unstored.delete(key);
  },
  remove(key: string): void {
    unstored.delete(key);
    attempt((stored) => stored.removeItem(key));
  },
};
