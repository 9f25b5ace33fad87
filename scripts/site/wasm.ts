import { execFileSync } from "node:child_process";

/** Shrinks a module in place. Stripping drops its list of features, so they are named here. */
export function optimise(file: string): void {
  const features = ["bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];
  // Inlining makes the module smaller, but its gzip larger.
  const flags = [
    "-Oz",
    "--one-caller-inline-max-function-size=0",
    ...features.map((feature) => `--enable-${feature}`),
  ];
  execFileSync("node", ["node_modules/binaryen/bin/wasm-opt", ...flags, file, "-o", file], {
    stdio: "inherit",
  });
}
