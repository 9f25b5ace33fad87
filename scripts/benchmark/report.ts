// Statistics, and tables in Markdown.

export type Row = (string | number)[];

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
  if (value < 1) return value.toLocaleString("en", { maximumSignificantDigits: 2 });
  return value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 });
}

export function markdownTable(header: string[], rows: Row[]): string {
  const line = (cells: Row): string =>
    `| ${cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`;
  return [header, header.map((_, at) => (at ? "--:" : "---")), ...rows].map(line).join("\n");
}

export function printTable(title: string, header: string[], rows: Row[]): void {
  console.log(`\n### ${title}\n\n${markdownTable(header, rows)}`);
}

function means(title: string, rows: Row[], columns: number[]): Row {
  const cells = (rows[0] ?? []).map((_, at) =>
    columns.includes(at) ? `**${figure(geometricMean(rows.map((row) => Number(row[at]))))}**` : "",
  );
  return [`**${title}**`, ...cells.slice(1)];
}

/** Adds a last row with the geometric means of some columns. */
export function withMeans(rows: Row[], columns: number[]): Row[] {
  return [...rows, means("geometric mean", rows, columns)];
}

/** As `withMeans`, for a row for each workload. Those that are held out come last, and each part has its means too. */
export function heldOutApart(workloads: { isHeldOut: boolean }[], rows: Row[], columns: number[]): Row[] {
  const part = (title: string, isHeldOut: boolean): Row[] => {
    const own = rows.filter((_, at) => workloads[at]?.isHeldOut === isHeldOut);
    return [...own, means(title, own, columns)];
  };
  return [
    ...part("those above, tuned for", false),
    ...part("those above, held out", true),
    means("all", rows, columns),
  ];
}
