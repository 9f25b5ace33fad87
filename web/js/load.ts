// Loads the application, which is large, and so is fetched only when it is needed.
//
// `app.js` names all other files of its release by their hashes, so releases never mix. But a later
// one removes those files. When one is missing, `release.json` says whether that is why.

import { type App, onMissing, restart } from "./restart.ts";

let file = APP_FILE;
let loading: Promise<App> | undefined;
/** A browser remembers that a module has failed, so each try has an address of its own. */
let failures = 0;

async function load(): Promise<App> {
  const app: App = await import(new URL(failures ? `${file}&${failures}` : file, import.meta.url).href);
  await app.ready;
  return app;
}

/** Turns to the server's release, and says whether that is another. */
async function moveOn(): Promise<boolean> {
  const latest: string | undefined = await fetch(new URL(`release.json?${Date.now()}`, import.meta.url), {
    cache: "no-store",
  })
    .then(async (response) => (await response.json()).app)
    .catch(() => undefined);
  if (!latest || latest === file) return false;
  file = latest;
  return true;
}

export function loadApp(): Promise<App> {
  loading ??= load()
    .catch(async (error: unknown) => {
      failures++;
      if (await moveOn()) return load();
      throw error;
    })
    .catch((error: unknown) => {
      failures++;
      loading = undefined;
      throw error;
    });
  return loading;
}

onMissing(async () => {
  const before = file;
  if (!(await moveOn())) return;
  try {
    // The old release goes on until the new one is there.
    loading = Promise.resolve(await load());
    restart("The playground has been updated, and your text is kept. Please repeat what you did last.");
  } catch {
    failures++;
    file = before;
  }
});
