// The script of `sltnf.html`.

import * as app from "../app.ts";
import { runPage } from "../run-page.ts";

runPage(async () => {
  await app.ready;
  return app;
});
