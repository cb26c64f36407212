import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  WebMOutputFormat,
} from "mediabunny";
import type { FigureOptions } from "../../src/launch/outputs.ts";
import { DataError } from "../../src/model/errors.ts";
import type { Picture } from "../../src/plot/figure/picture.ts";
import type { Rasteriser } from "./rasteriser.ts";

/** The most widely played first. */
const CODECS = { mp4: ["avc", "vp9", "av1"], webm: ["vp9", "vp8", "av1"] } as const;

export async function encodeMovie(
  rasteriser: Rasteriser,
  pictures: AsyncIterable<Picture>,
  options: FigureOptions,
  fps: number,
): Promise<Uint8Array> {
  // Video keeps colour for pairs of pixels.
  const [width, height] = [options.width, options.height].map((side) => side + (side % 2));
  const mp4 = options.format === "mp4";
  const codec = await getFirstEncodableVideoCodec([...CODECS[mp4 ? "mp4" : "webm"]], { width, height });
  const context = codec && new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!codec || !context)
    throw new DataError(`no video encoder here takes frames of ${width}x${height}; write numbered PNGs instead`);
  const output = new Output({
    format: mp4 ? new Mp4OutputFormat({ fastStart: "in-memory" }) : new WebMOutputFormat(),
    target: new BufferTarget(),
  });
  const source = new CanvasSource(context.canvas, { codec, bitrate: QUALITY_VERY_HIGH });
  output.addVideoTrack(source, { frameRate: fps });
  await output.start();
  try {
    let frame = 0;
    for await (const picture of pictures) {
      context.fillStyle = picture.background ?? "#ffffff";
      context.fillRect(0, 0, width, height);
      let top = 0;
      for await (const { canvas } of rasteriser.bands(picture)) {
        context.drawImage(canvas, 0, top);
        top += canvas.height;
      }
      await source.add(frame++ / fps, 1 / fps);
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return new Uint8Array(output.target.buffer as ArrayBuffer);
}
