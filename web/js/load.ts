/** The application, which is large, and so is fetched only when it is needed. */
export function loadApp(): Promise<typeof import("./app.ts")> {
  return import(new URL(APP_FILE, import.meta.url).href);
}

export function failure(error: unknown): string {
  const cause = error instanceof Error ? error.message : String(error);
  return `The playground could not start (${cause}). Reload the page; if that does not help, the server may be blocking its files.`;
}
