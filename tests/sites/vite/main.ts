import { solve } from "sltnf";
import { startWorker } from "sltnf/worker";

const game = "win(X) :- move(X,Y), not win(Y).  move(c,d).";
const results = [solve(game, { query: "win(X)" }), await startWorker().solve(game, { query: "move(X,Y)" })];
document.body.textContent = results.flatMap(({ answers }) => answers.map(({ goal }) => goal)).join();
