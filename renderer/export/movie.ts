import {
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  StreamTarget,
  type StreamTargetChunk,
  WebMOutputFormat,
} from "mediabunny";
import type { FigureOptions } from "../../src/launch/outputs.ts";
import { DataError } from "../../src/model/errors.ts";
import type { Picture } from "../../src/plot/figure/picture.ts";
import type { Rasteriser } from "./rasteriser.ts";

/** The most widely played first. */
const CODECS = { mp4: ["avc", "vp9", "av1"], webm: ["vp9", "vp8", "av1"] } as const;

const PIECE_BYTES = 2 ** 20;

interface Film {
  pictures: AsyncIterable<Picture>;
  count: number;
  fps: number;
}

/** Hands the file to `write` piece by piece. The index and the lengths come last, and go back to their places. */
export async function encodeMovie(
  rasteriser: Rasteriser,
  { pictures, count, fps }: Film,
  options: FigureOptions,
  write: (bytes: Uint8Array, at: number) => Promise<unknown>,
): Promise<void> {
  // Video keeps colour for pairs of pixels.
  const [width, height] = [options.width, options.height].map((side) => side + (side % 2));
  const mp4 = options.format === "mp4";
  const codec = await getFirstEncodableVideoCodec([...CODECS[mp4 ? "mp4" : "webm"]], { width, height });
  const context = codec && new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!codec || !context)
    throw new DataError(`no video encoder here takes frames of ${width}x${height}; write numbered PNGs instead`);
  // The fault is kept from the stream, so that the frames stop with its own words.
  let fault: unknown;
  const pieces = new WritableStream<StreamTargetChunk>({
    async write({ data, position }) {
      try {
        // A view would be sent with all of its buffer.
        if (!fault) await write(data.slice(), position);
      } catch (error) {
        fault = error;
      }
    },
  });
  const output = new Output({
    // With its index at the front, an MP4 plays while it is still being downloaded.
    format: mp4 ? new Mp4OutputFormat({ fastStart: "reserve" }) : new WebMOutputFormat(),
    target: new StreamTarget(pieces, { chunked: true, chunkSize: PIECE_BYTES }),
  });
  const source = new CanvasSource(context.canvas, { codec, bitrate: QUALITY_VERY_HIGH });
  output.addVideoTrack(source, { frameRate: fps, maximumPacketCount: count });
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
      if (fault) throw fault;
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  if (fault) throw fault;
}
