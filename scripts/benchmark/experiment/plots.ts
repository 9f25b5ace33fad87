// Draws one measure for all families with gnuplot: a small panel for each family, and a line for each method.

import { execFileSync } from "node:child_process";
import { FAMILIES } from "./families.ts";
import { METHODS, type Measurement, type Method, SIZES } from "./measure.ts";

export type Plotted = "nodes" | "iterations" | "resolutions" | "ms" | "mib";

/** The colours are those of the page's plot. Lines often lie on each other, so each has its own marker. */
const STYLES: Record<Method, string> = {
  slt: "linecolor '#0b8f9c' dashtype 4 pointtype 8",
  sltnf: "linecolor '#2f7ed8' pointtype 6",
  live: "linecolor '#2b9348' dashtype 2 pointtype 4",
  slg: "linecolor '#d9480f' pointtype 2",
};

/** gnuplot gives a key no more width than its panel has. So each of the first panels writes one entry of the key. */
function panel(data: Measurement[], family: string, measure: Plotted, index: number): string {
  const methods = Object.keys(METHODS) as Method[];
  const line = (method: Method): string =>
    `'-' with linespoints linewidth 1.8 pointsize 0.9 ${STYLES[method]} title '${method === methods[index] ? METHODS[method] : ""}'`;
  const points = (method: Method): string =>
    data
      .filter((row) => row.family === family && row.method === method)
      .map((row) => `${row.size} ${row[measure]}\n`)
      .join("");
  return `set title '${family}' offset 0,-0.8
    set key at screen ${0.2 + 0.18 * (index % methods.length)},0.958 center
    plot ${methods.map(line).join(", ")}\n${methods.map((method) => `${points(method)}e\n`).join("")}`;
}

/** All panels have the same axes, and both axes are logarithmic. */
export function plot(data: Measurement[], measure: Plotted, title: string, file: string): void {
  const powers = data.map((row) => Math.log10(row[measure]));
  const [low, high] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers))];
  const script = `set terminal pngcairo size 1260,1350 font 'sans-serif,14' background 'white'
    set output '${file}'
    set multiplot layout 5,3 title '${title}, against the size' font 'sans-serif,16' margins 0.06,0.98,0.04,0.92 spacing 0.06,0.06
    set logscale xy
    set format '10^{%L}'
    set xrange [1:${1.5 * Math.max(...SIZES)}]
    set yrange [${0.7 * 10 ** low}:${10 ** high}]
    set ytics ${high - low > 4 ? 100 : 10} nomirror
    set xtics nomirror offset 0,0.3
    unset mxtics; unset mytics
    set border 3
    set grid linetype 1 linecolor '#e3e5ea'
    ${FAMILIES.map(({ name }, at) => panel(data, name, measure, at)).join("")}`;
  execFileSync("gnuplot", { input: script });
}
