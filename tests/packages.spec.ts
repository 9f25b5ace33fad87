// What `scripts/build` makes, installed outside the checkout.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../scripts/site/server.ts";
import { expect, path, read, test } from "./support.ts";

const PAPER = JSON.stringify(read("tests/cases/paper.pl"));
let folder: string;
const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, {
    cwd: folder,
    encoding: "utf8",
    stdio: "pipe",
    env: { ...process.env, CARGO_TARGET_DIR: path("target/installed") },
  });
const write = (name: string, text: string) => writeFileSync(join(folder, name), text);

test.beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "sltnf-"));
});
test.afterEach(() => rmSync(folder, { recursive: true }));

test("the archive runs, and carries its notices", async ({ page, app }) => {
  run("tar", "-xzf", path("target/packages/sltnf-site.tar.gz"));
  const site = await serve({ "/": folder });
  await page.goto(`${site.origin}/sltnf/`);
  await expect(app.nodes).toHaveCount(14);
  site.close();
  const notices = readFileSync(join(folder, "sltnf/THIRD-PARTY.txt"), "utf8");
  for (const name of ["yew ", "@codemirror/view ", "num-bigint ", "Permission is hereby granted"])
    expect(notices).toContain(name);
});

test("the npm package gives the command line's documents, in Node and a browser, as its types say", async ({
  page,
}) => {
  write("package.json", '{ "type": "module" }');
  run(
    "npm",
    "install",
    "--offline",
    path(`target/packages/${readdirSync(path("target/packages")).find((name) => name.endsWith(".tgz"))}`),
  );
  write("program", JSON.parse(PAPER));
  let typed = 'import * as sltnf from "sltnf";\n';
  const calls = [
    ["solve"],
    ["trace"],
    ["explain"],
    ["check"],
    ["model"],
    ["trace", "live"],
    ["trace", "slg"],
    ["trace", "slt"],
    ["compare"],
  ];
  for (const [name, method] of calls) {
    const printed = run(
      "node",
      "--input-type=module",
      "-e",
      `import { ${name} } from "sltnf"; console.log(JSON.stringify(${name}(${PAPER}, ${JSON.stringify({ method })})))`,
    );
    const flags = ["--format", "json", ...(method ? ["--method", method] : [])];
    expect(JSON.parse(printed)).toEqual(
      JSON.parse(run(path("target/release/sltnf"), name, "program", ...flags)),
    );
    typed += `export const ${method ?? name}: ReturnType<typeof sltnf.${name}> = ${printed};\n`;
  }
  const options = { query: "read(X), write(X), member(X,[a,a])", input: "a.", evaluation: "prolog" };
  const call = `sltnf.trace("", ${JSON.stringify({ ...options, method: "prolog" })})`;
  const script = `import * as sltnf from "sltnf"; console.log(JSON.stringify(${call}))`;
  const procedural = run("node", "--input-type=module", "-e", script);
  expect(JSON.parse(procedural)).toMatchObject({
    evaluation: "prolog",
    output: "a",
    answers: [{ times: 2 }],
  });
  const evaluate = (expression: string) =>
    JSON.parse(
      run(
        "node",
        "--input-type=module",
        "-e",
        `import * as sltnf from "sltnf"; console.log(JSON.stringify(${expression}))`,
      ),
    );
  const printedBy = (...flags: string[]) => run(path("target/release/sltnf"), ...flags);
  const counted = evaluate(`sltnf.count(${PAPER}, { method: "live" })`);
  expect(counted).toEqual(JSON.parse(printedBy("solve", "program", "--method", "live", "--format", "json")));
  const growing = `sltnf.growth(${PAPER}, "N=1..3", { query: "between(1,N,X)", methods: ["slg"] })`;
  const varied = [
    "compare",
    "program",
    "-q",
    "between(1,N,X)",
    "--methods",
    "slg",
    "--vary",
    "N=1..3",
    "--format",
  ];
  expect(evaluate(growing)).toEqual(JSON.parse(printedBy(...varied, "json")));
  expect(evaluate(`sltnf.plot(${growing})`)).toBe(printedBy(...varied, "svg").trim());
  typed += `export const counted: sltnf.Solution = ${JSON.stringify(counted)};\n`;
  typed += `export const growth: sltnf.Growth = ${JSON.stringify(evaluate(growing))};\n`;
  const [submission, goals] = ["p(L) :- reverse([a],L).\nq.\nr", ["p(L) % points=2", "q % exactly"]];
  const scheme = { goals, solution: "p([a]). q.", forbid: ["reverse/2"], lenient: true };
  const sheet = evaluate(
    `sltnf.mark(${JSON.stringify(submission)}, ${JSON.stringify(scheme)}, { evaluation: "prolog" })`,
  );
  const { report, ...row } = sheet.submissions[0];
  expect(report).toContain("Points: 1 of 3");
  write("program", submission);
  write("goals", goals.join("\n"));
  write("solution", scheme.solution);
  const marking =
    "mark program --solution solution --goals goals --forbid reverse/2 --lenient --evaluation prolog";
  expect([row]).toEqual(JSON.parse(printedBy(...marking.split(" "), "--format", "json")).submissions);
  write("program", JSON.parse(PAPER));
  typed += `export const sheet: sltnf.MarkSheet = ${JSON.stringify(sheet)};\n`;
  const commented = JSON.stringify("% sltnf: evaluation=prolog\nq(a).\n?- \\+ q(X).");
  const verdicts = `[undefined, "auto"].map((evaluation) => sltnf.solve(${commented}, { evaluation }).verdict)`;
  expect(evaluate(verdicts)).toEqual(["false", "floundered"]);
  const floundering = evaluate(`sltnf.solve(${JSON.stringify("q(a).\n?- \\+ q(X).")})`);
  expect(floundering.diagnostics.at(-1).fix.edits).toMatchObject([
    { place: { line: 2, column: 9 }, text: "_X" },
  ]);
  typed += `export const floundering: sltnf.Solution = ${JSON.stringify(floundering)};\n`;
  const tested = "plus2(X, Y) :- var(Y), !, Y is X+2.\n?- plus2(1, Y).";
  write("program", tested);
  const explained = evaluate(`sltnf.explainAnswer(${JSON.stringify(tested)}, "plus2(1,3)")`);
  expect(explained.claims[explained.roots[0]]).toMatchObject({ goal: "plus2(1,3)", truth: "true" });
  expect(explained).toEqual(
    JSON.parse(
      run(path("target/release/sltnf"), "explain", "program", "--answer", "plus2(1,3)", "--format", "json"),
    ),
  );
  const fresh = 'sltnf.trace(sltnf.generate("cut", 1n), { choose: "1:1" })';
  write("fresh", run(path("target/release/sltnf"), "generate", "--topic", "cut", "--seed", "1"));
  const { iterations } = JSON.parse(
    run(path("target/release/sltnf"), "trace", "fresh", "--choose", "1:1", "--format", "json"),
  );
  expect(evaluate(fresh).iterations).toEqual(iterations);
  typed += `export const fresh: sltnf.Trace = ${fresh.replace("1n", "1")};\n`;
  write("paper", JSON.parse(PAPER));
  const drawn = (...flags: string[]) => run(path("target/release/sltnf"), "trace", "paper", ...flags);
  const figures = `[sltnf.figure(${PAPER}, { format: "tikz", iteration: 1, step: 2 }), sltnf.buildUp(${PAPER})[5], sltnf.handout(${PAPER})]`;
  expect(evaluate(figures)).toEqual([
    drawn("--format", "tikz", "--iteration", "1", "--step", "2"),
    drawn("--format", "svg", "--step", "5"),
    drawn("--format", "html"),
  ]);
  typed += `export const figures: (string | undefined)[] = ${figures};\n`;
  typed +=
    'import { startWorker } from "sltnf/worker";\nexport const later: Promise<sltnf.Solution> = startWorker().solve("");\n';
  const choice = "p :- \\+ q. q :- \\+ p. s --> [a], s. s --> []. ?- phrase(s, [a]).";
  write("program", choice);
  const whole = JSON.stringify(choice);
  const pictured: [expression: string, type: string, flags: string][] = [
    ['sltnf.unify("f(X,b)", "f(a,Y)")', "Unification", "unify f(X,b) f(a,Y)"],
    [`sltnf.trace(${whole}, { grammar: true })`, "Trace", "trace program --grammar"],
    [`sltnf.picture(${whole}, "proof", { subject: "p" })`, "Picture", "picture program --kind proof --of p"],
  ];
  for (const [expression, type, flags] of pictured) {
    const document = printedBy(...flags.split(" "), "--format", "json");
    expect(evaluate(expression), flags).toEqual(JSON.parse(document));
    typed += `export const a${type}: sltnf.${type} = ${document};\n`;
  }
  const even = "p :- \\+ q. q :- \\+ p.";
  write("program", even);
  const guessed = printedBy("model", "program", "--stable", "--guess", "p", "--format", "json");
  expect(evaluate(`sltnf.model(${JSON.stringify(even)}, { stable: true, guess: "p" })`)).toEqual(
    JSON.parse(guessed),
  );
  typed += `export const guessed: sltnf.Fixpoint = ${guessed};\n`;
  expect(evaluate('sltnf.model("n(0). n(s(X)) :- n(X).", { rounds: 2 }).rounds')).toEqual([
    ["n(0)"],
    ["n(s(0))"],
  ]);
  expect(evaluate('sltnf.draw("1+2", { format: "tikz" })')).toBe(
    printedBy("draw", "1+2", "--format", "tikz"),
  );
  const talk = `(() => {
    const top = new sltnf.TopLevel("nat(0). nat(s(N)) :- nat(N).");
    top.ask("nat(X)");
    const first = [top.more().answers, top.more(2).answers].map((some) => some.map((answer) => answer.goal));
    const asked = [top.solve("write('Who? '), read(X), assertz(guest(X))").output, top.status];
    top.giveInput("ann.\\n");
    const told = [top.more(Infinity).verdict, top.status];
    const history = top.history();
    const traced = sltnf.trace("", { query: "guest(X)", evaluation: "prolog", method: "prolog", history, ports: true });
    return { first, asked, told, database: top.database(), history, traced };
  })()`;
  const { traced, history, ...talked } = evaluate(talk);
  expect(talked).toEqual({
    first: [["nat(0)"], ["nat(s(0))", "nat(s(s(0)))"]],
    asked: ["Who? ", "awaits-term"],
    told: ["true", "finished"],
    database: [{ name: "guest", arity: 1, count: 1, clauses: ["guest(ann)"] }],
  });
  expect(traced.ports.lines).toMatchObject([
    { kind: "call", goal: "guest(X)" },
    { kind: "exit", goal: "guest(ann)" },
  ]);
  typed += `export const talk = ${talk};\nexport const traced: sltnf.Trace = ${JSON.stringify(traced)};\n`;
  typed += `export const history: sltnf.Turn[] = ${JSON.stringify(history)};\n`;
  write("typed.ts", `${typed}export const both: sltnf.Trace[] = [${procedural}, ${call}];\n`);
  run(
    "node",
    path("node_modules/typescript/bin/tsc"),
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "typed.ts",
  );
  const site = await serve({ "/": join(folder, "node_modules/sltnf") });
  site.pages.set(
    "/index.html",
    `<script type="module">import { solve } from "./browser.js"; document.title = solve(${PAPER}).answers[1].goal</script>`,
  );
  await page.goto(site.origin);
  await expect(page).toHaveTitle("p(a,c)");
  const remote = await page.evaluate(async (program) => {
    const engine = (await import(`${location.origin}/worker.js`)).startWorker();
    // These calls are made before the worker has loaded anything.
    const [solved, top, refused] = await Promise.all([
      engine.solve(program),
      engine.topLevel(""),
      engine.solve(program, { mehtod: "slg" }).catch(String),
    ]);
    await top.solve("assertz(seen(a))");
    const found = [
      solved.answers.length,
      (await top.solve("seen(X)")).answers[0].goal,
      await top.status(),
      refused,
    ];
    const endless = engine.solve("", { query: "between(1,inf,X), X < 0" }).catch(String);
    engine.stop();
    return [...found, await endless];
  }, JSON.parse(PAPER));
  expect(remote).toEqual([
    2,
    "seen(a)",
    "finished",
    expect.stringMatching(/no option "mehtod"/),
    expect.stringMatching(/stopped/),
  ]);
  site.close();
});

test("the crate works from its package and from a git address", () => {
  test.setTimeout(900_000);
  run("cargo", "package", "--manifest-path", path("engine/Cargo.toml"), "--allow-dirty", "--no-verify");
  run("tar", "-xzf", path("target/installed/package/sltnf-0.1.0.crate"));
  for (const name of ["Cargo.toml", "LICENSE", "engine", "web"])
    cpSync(path(name), join(folder, "clone", name), { recursive: true, dereference: true });
  for (const step of [
    ["init"],
    ["add", "."],
    ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "all"],
  ])
    run("git", "-C", "clone", ...step);
  mkdirSync(join(folder, "user/src"), { recursive: true });
  write(
    "user/src/main.rs",
    `fn main() { for answer in sltnf::solve(sltnf::Input::new(${PAPER}), &Default::default()).answers { println!("{}", answer.goal) } }`,
  );
  for (const source of ['path = "../sltnf-0.1.0"', `git = "file://${folder}/clone"`]) {
    write(
      "user/Cargo.toml",
      `[package]\nname = "user"\nedition = "2024"\n[dependencies]\nsltnf = { ${source}, default-features = false }`,
    );
    expect(run("cargo", "run", "--quiet", "--manifest-path", "user/Cargo.toml")).toBe("p(a,b)\np(a,c)\n");
  }
});

test("the limit on memory bounds the memory of wasm", () => {
  const packed = readdirSync(path("target/packages")).find((name) => name.endsWith(".tgz"));
  run("tar", "-xzf", path(`target/packages/${packed}`));
  // Once the package has started the module, `initSync` only returns its exports.
  write(
    "measure.mjs",
    `import { solve } from "./package/node.js";
    import { initSync } from "./package/bindings.js";
    const { diagnostics } = solve(process.argv[2], { query: "go(X)", limits: { max_memory: 64 } });
    console.log(diagnostics.at(-1).code, String(initSync().memory.buffer.byteLength / 2 ** 20));`,
  );
  const programs = read("tests/prolog/endless.txt").split("\n");
  for (const program of programs.filter((line) => line && !line.startsWith("%"))) {
    const [code, mebibytes] = run("node", "measure.mjs", program).split(" ");
    expect(code, program).toBe("limit-memory");
    expect(Number(mebibytes), program).toBeLessThanOrEqual(1.3 * 64);
  }
});
