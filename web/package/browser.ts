import init from "./bindings.js";

await init();

export * from "./index.js";
