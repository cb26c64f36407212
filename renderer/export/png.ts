// A PNG that is written band by band, which a canvas cannot do, and that states its resolution.

import type { Picture } from "../../src/plot/figure/picture.ts";
import type { Rasteriser } from "./rasteriser.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const INCHES_PER_METRE = 39.3701;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

function chunk(type: string, data: ArrayLike<number>): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(data.length + 12);
  bytes.set([...bigEndian(data.length), ...new TextEncoder().encode(type)]);
  bytes.set(data, 8);
  let crc = -1;
  for (let i = 4; i < data.length + 8; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  bytes.set(bigEndian(~crc), data.length + 8);
  return bytes;
}

/** Each row starts with its filter: 0, none, which suits flat colours best. */
function scanlines({ data, width, height }: ImageData): Uint8Array<ArrayBuffer> {
  const rows = new Uint8Array(data.length + height);
  for (let row = 0; row < height; row++)
    rows.set(data.subarray(4 * width * row, 4 * width * (row + 1)), (4 * width + 1) * row + 1);
  return rows;
}

/** A Blob would make a round trip through the main process. */
function joined(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export async function encodePng(
  rasteriser: Rasteriser,
  picture: Picture,
  dpi: number,
  checkpoint?: (fraction: number) => void,
): Promise<Uint8Array<ArrayBuffer>> {
  const { width, height } = rasteriser.sizeOf(picture);
  const deflate = new CompressionStream("deflate");
  const compressed = new Response(deflate.readable).arrayBuffer();
  const writer = deflate.writable.getWriter();
  let done = 0;
  for await (const band of rasteriser.bands(picture)) {
    await writer.write(scanlines(band.getImageData(0, 0, width, band.canvas.height)));
    done += band.canvas.height;
    // The window must get a turn to show the progress, and to take a click on Cancel.
    if (done < height) await new Promise((resume) => setTimeout(resume));
    checkpoint?.(done / height);
  }
  await writer.close();
  const perMetre = bigEndian(Math.round(dpi * INCHES_PER_METRE));
  return joined([
    Uint8Array.from(SIGNATURE),
    chunk("IHDR", [...bigEndian(width), ...bigEndian(height), 8, 6, 0, 0, 0]),
    chunk("pHYs", [...perMetre, ...perMetre, 1]),
    chunk("IDAT", new Uint8Array(await compressed)),
    chunk("IEND", []),
  ]);
}
