// The hidden page behind `isopleth render`.

import { messageOf, UsageError } from "../src/model/errors.ts";
import { bridge } from "./bridge.ts";
import { loadFont } from "./drawing/font.ts";
import { rasterise } from "./export/rasterise.tsx";
import { pictureOfJob } from "./export/render-job.ts";
import { warmUp } from "./gl/warm-up.ts";

const fontLoaded = loadFont();
bridge.listen(async (event) => {
  if (event.type !== "render") return;
  try {
    await fontLoaded;
    const canvas = await rasterise(await pictureOfJob(event.job, event.file), 1);
    bridge.send({ type: "rendered", bytes: new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()) });
  } catch (error) {
    bridge.send({ type: "renderFailed", message: messageOf(error), usage: error instanceof UsageError });
  }
});
bridge.send({ type: "ready" });
warmUp();
