import { solve } from "sltnf";

const { answers } = solve("win(X) :- move(X,Y), not win(Y).  move(c,d).", { query: "win(X)" });
document.body.textContent = answers.map(({ goal }) => goal).join();
