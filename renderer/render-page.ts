// The hidden page behind `isopleth render`.

import { messageOf, UsageError } from "../src/model/errors.ts";
import { commandLineText, type Note, topicOf } from "../src/model/note.ts";
import { THEMES } from "../src/plot/drawing/theme.ts";
import { loadFont } from "./drawing/font.ts";
import { writeFigure } from "./export/figure.ts";
import { drawingOfJob } from "./export/render-job.ts";
import { warmUp } from "./gl/warm-up.ts";
import { ask, bridge, send } from "./host/bridge.ts";

const fontLoaded = loadFont();

bridge.listen(async (event) => {
  if (event.type !== "render") return;
  const { job, files } = event;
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
    const [drawing] = await Promise.all([drawingOfJob(job, files), fontLoaded]);
    await writeFigure(drawing, THEMES[job.view.theme ?? "light"], job, {
      write: (bytes, frame) => ask({ type: "write", output: 0, bytes, frame }),
      checkpoint: (fraction) => send({ type: "progress", fraction }),
      noted,
    });
    send({ type: "rendered", warnings: [...warnings.values()] });
  } catch (error) {
    send({ type: "rendered", failure: { message: messageOf(error), usage: error instanceof UsageError } });
  }
});
send({ type: "ready" });
warmUp();
