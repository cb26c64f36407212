// The hidden page behind `isopleth render`.

import { messageOf, UsageError } from "../src/model/errors.ts";
import { THEMES } from "../src/plot/drawing/theme.ts";
import { ask, bridge, send } from "./bridge.ts";
import { loadFont } from "./drawing/font.ts";
import { writeFigure } from "./export/figure.ts";
import { drawingOfJob } from "./export/render-job.ts";
import { warmUp } from "./gl/warm-up.ts";

const fontLoaded = loadFont();

bridge.listen(async (event) => {
  if (event.type !== "render") return;
  const { job, file } = event;
  try {
    const [drawing] = await Promise.all([drawingOfJob(job, file), fontLoaded]);
    await writeFigure(drawing, THEMES[job.view.theme ?? "light"], job, {
      write: (bytes, frame) => ask({ type: "write", output: 0, bytes, frame }),
      checkpoint: (fraction) => send({ type: "progress", fraction }),
    });
    send({ type: "rendered" });
  } catch (error) {
    send({ type: "rendered", failure: { message: messageOf(error), usage: error instanceof UsageError } });
  }
});
send({ type: "ready" });
warmUp();
