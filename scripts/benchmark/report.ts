// Statistics, and tables in Markdown.

export function median(values: number[]): number {
  return values.toSorted((one, other) => one - other)[Math.floor(values.length / 2)] ?? Number.NaN;
}

/** Leaves out the workloads on which the peer failed. */
export function geometricMean(ratios: number[]): number {
  const logs = ratios.filter(Number.isFinite).map(Math.log);
  return Math.exp(logs.reduce((sum, log) => sum + log, 0) / logs.length);
}

export function figure(value: number): string {
  if (!Number.isFinite(value)) return "fails";
  return value.toLocaleString("en", { maximumFractionDigits: value < 1 ? 2 : value < 100 ? 1 : 0 });
}

export function printTable(title: string, header: string[], rows: (string | number)[][]): void {
  const line = (cells: (string | number)[]): string =>
    `| ${cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`;
  console.log(
    [
      `\n### ${title}\n`,
      line(header),
      line(header.map((_, at) => (at ? "--:" : "---"))),
      ...rows.map(line),
    ].join("\n"),
  );
}

/** Adds a last row with the geometric means of some columns. */
export function withMeans(rows: (string | number)[][], columns: number[]): (string | number)[][] {
  const means = rows[0]?.map((_, at) =>
    columns.includes(at) ? `**${figure(geometricMean(rows.map((row) => Number(row[at]))))}**` : "",
  );
  return [...rows, ["**geometric mean**", ...(means ?? []).slice(1)]];
}
