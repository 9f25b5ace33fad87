// A static host on loopback, for tests, benchmarks and pictures.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, normalize } from "node:path";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Site {
  /** With no slash at the end. */
  origin: string;
  /** Pages that are served in addition, by path. */
  pages: Map<string, string>;
  /** Sent with every response. */
  headers: Record<string, string>;
  /** What is served under each path. Changing one deploys another release. */
  folders: Record<string, string>;
  close(): void;
}

/** Serves each folder under a path that ends in a slash. */
export async function serve(folders: Record<string, string>): Promise<Site> {
  const site: Site = {
    origin: "",
    pages: new Map(),
    headers: {},
    folders,
    close: () => server.close().closeAllConnections(),
  };
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "/", site.origin).pathname.replace(/\/$/, "/index.html");
    const [prefix, folder] = Object.entries(folders).find(([start]) => path.startsWith(start)) ?? [];
    const file = folder && join(folder, normalize(`/${path.slice(prefix?.length)}`));
    const body = site.pages.get(path) ?? (file ? await readFile(file).catch(() => undefined) : undefined);
    response.writeHead(body === undefined ? 404 : 200, {
      "Content-Type": TYPES[extname(path)] ?? "text/plain",
      ...site.headers,
    });
    response.end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  site.origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return site;
}
