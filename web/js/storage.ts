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

export const storage = {
  keys: (): string[] => [...new Set([...(attempt(Object.keys) ?? []), ...unstored.keys()])],
  get: (key: string): string | undefined =>
    unstored.get(key) ?? attempt((stored) => stored.getItem(key)) ?? undefined,
  /** Says whether it will outlast the tab. */
  put(key: string, value: string): boolean {
    unstored.set(key, value);
    const store = (stored: Storage): boolean => {
      stored.setItem(key, value);
      return unstored.delete(key);
    };
    return attempt(store) ?? false;
  },
  remove(key: string): void {
    unstored.delete(key);
    attempt((stored) => stored.removeItem(key));
  },
};
