// The hidden page behind `isopleth render`.

import { messageOf, UsageError } from "../src/model/errors.ts";
import { commandLineText, type Note, topicOf } from "../src/model/note.ts";
import { THEMES } from "../src/plot/drawing/theme.ts";
import { loadFont } from "./drawing/font.ts";
import { writeFigure } from "./export/figure.ts";
import { GraphicsLost } from "./export/rasteriser.ts";
import { drawingOfJob } from "./export/render-job.ts";
import { gpuName } from "./gl/shared-gpu.ts";
import { warmUp } from "./gl/warm-up.ts";
import { ask, bridge, send } from "./host/bridge.ts";

const fontLoaded = loadFont();
let isWarm = false;
let isGraphicsNamed = false;

/** Warming up blocks the page, so it waits until the reader has long work to do. */
function warmUpOnce(): void {
  if (!isWarm) setTimeout(warmUp);
  isWarm = true;
}

/** Goes ahead of any bytes or outcome, as the command line may want other graphics. */
function nameGraphics(): void {
  if (!isGraphicsNamed) send({ type: "graphics", renderer: gpuName() ?? null });
  isGraphicsNamed = true;
}

bridge.listen(async (event) => {
  if (event.type !== "render") return;
  const { id, job, files } = event;
  // The frames of a movie repeat a warning with other counts; the first stands for all.
  const warnings = new Map<string, string>();
  const noted = (notes: Note[]): void => {
    const earlier = new Set(warnings.keys());
    for (const note of notes.filter(({ warning }) => warning)) {
      const topic = topicOf(note);
      if (!earlier.has(topic)) warnings.set(warnings.has(topic) ? note.text : topic, commandLineText(note));
    }
  };
  try {
    const [drawing] = await Promise.all([drawingOfJob(job, files, warmUpOnce), fontLoaded]);
    await writeFigure(drawing, THEMES[job.view.theme ?? "light"], job, {
      write(bytes, place) {
        nameGraphics();
        return ask({ type: "write", output: id, bytes, ...place });
      },
      checkpoint: (fraction) => send({ type: "progress", id, fraction }),
      noted,
    });
    send({ type: "rendered", id, warnings: [...warnings.values()] });
  } catch (error) {
    nameGraphics();
    const message = messageOf(error);
    if (error instanceof GraphicsLost) send({ type: "crashed", cause: message });
    else send({ type: "rendered", id, failure: { message, usage: error instanceof UsageError } });
  }
});
send({ type: "ready" });
