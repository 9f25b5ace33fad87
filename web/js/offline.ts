// The service worker, which keeps a whole release for use without a network. Only the full page installs it.
//
// A file with a hash in its address never changes, and is taken from any copy. The others come from the
// server while that answers, so a redeploy shows at the next load. An older copy stays until its tabs are closed.

declare const RELEASE: { name: string; fixed: Record<string, string>; hashed: Record<string, string> };

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const clients: { claim(): Promise<void> };

/** A server that takes longer counts as absent. */
const PATIENCE_MS = 4000;
const folder = new URL(".", location.href).href;
// Several sites may share an origin.
const prefix = `sltnf ${folder} `;
const cacheName = prefix + RELEASE.name;

const on = (name: string, listener: (event: WorkerEvent) => void): void =>
  addEventListener(name, (event) => listener(event as WorkerEvent));

/** The hashes make it fail if another release is deployed meanwhile. */
async function keepAll(): Promise<void> {
  const cache = await caches.open(cacheName);
  const keep = async ([name, integrity]: [string, string]): Promise<void> => {
    const response = await fetch(folder + name, {
      integrity,
      cache: name in RELEASE.hashed ? "default" : "reload",
    });
    if (!response.ok) throw new Error(`${name} gave status ${response.status}`);
    // Some hosts redirect `index.html`, and a page may not be loaded from a redirected response.
    await cache.put(folder + name, new Response(response.body, { headers: response.headers }));
  };
  await Promise.all(Object.entries({ ...RELEASE.fixed, ...RELEASE.hashed }).map(keep));
}

async function dropOthers(): Promise<void> {
  // Caches are listed oldest first, and a later one may be that of a release which is being installed.
  const names = (await caches.keys()).filter((name) => name.startsWith(prefix));
  await Promise.all(names.slice(0, Math.max(0, names.indexOf(cacheName))).map((name) => caches.delete(name)));
  await clients.claim();
}

async function fromServerOrCopy(request: Request, name: string): Promise<Response> {
  const fresh = fetch(request);
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([fresh, late]).catch(() => undefined);
  if (response && response.status < 400) return response;
  return (await caches.match(folder + name, { cacheName })) ?? fresh;
}

on("install", (event) => event.waitUntil(keepAll()));
on("activate", (event) => event.waitUntil(dropOthers()));
on("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(folder)) return;
  const address = request.url.slice(folder.length).replace(/#.*/s, "");
  const name = address.replace(/\?.*/s, "").replace(/(^|\/)$/, "$1index.html");
  if (name in RELEASE.fixed) {
    event.respondWith(fromServerOrCopy(request, name));
  } else if (/^app\.js\?|^[\w-]+-\w{8,}\.(js|wasm)/.test(address)) {
    event.respondWith(caches.match(folder + address).then((copy) => copy ?? fetch(request)));
  }
});

export {};
