import { noteMissing } from "./restart.ts";

/** Gives a module that is fetched on demand, or nothing if it does not come. The next call tries again. */
export function lazy<Module>(load: () => Promise<Module>): () => Promise<Module | undefined> {
  let next = load;
  return () =>
    next().catch((error: unknown) => {
      // Chromium remembers that a module has failed, but names it, so it can be asked for at another address.
      const address = String(error).match(/https?:\S+?\.js\b/)?.[0];
      const stamp = Date.now();
      if (address) next = () => import(`${address}?${stamp}`);
      noteMissing();
      return undefined;
    });
}
