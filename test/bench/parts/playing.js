import { fieldFile } from "../data.js";
import { note, ratio } from "../measure.js";
import { ncviewRate } from "../peers/ncview.js";
import { changeBy, frameTime, inWindow, playAtFullSpeed, playingTime, showContours } from "../window.js";

const FRAMES = 120;
/** By then the page has forgotten the frames that it read to fix the colours. */
const FRAMES_UNCOUNTED = 35;

export async function playing() {
  const file = await fieldFile([FRAMES, 721, 1440], { target: "netcdf4", chunks: [1, 721, 1440], compression: "gzip" });
  const [redrawn, played] = await inWindow([file], async (window) => {
    const { page } = window;
    await showContours(window);
    await changeBy(page, ["ArrowLeft", "ArrowRight"]);
    const redrawing = await frameTime(page, FRAMES);
    await playAtFullSpeed(window);
    await page.evaluate(playingTime, FRAMES_UNCOUNTED);
    return [redrawing, await page.evaluate(playingTime, FRAMES)];
  });
  ratio("a played frame of 721x1440 in gzip, against redrawing one", played, redrawn, { atMost: 1 / 0.8 });
  note("playing, as contours at about 850x430", 1000 / played, "frames a second");
  await ncviewRate(file, FRAMES).then(
    (rate) => note("ncview, as colours at 480x241", rate, "frames a second"),
    (error) => console.log(`  ncview or xdotool is missing, so its rate is left out (${error.message})`),
  );
}
