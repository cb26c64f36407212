import { ClipboardItem, clipboard, nativeImage } from "electron";

/** Electron 33 and 45 have no call for this in common. */
export async function copyPng(bytes: Uint8Array): Promise<void> {
  const older = clipboard as { writeImage?(image: Electron.NativeImage): void };
  if (older.writeImage) older.writeImage(nativeImage.createFromBuffer(Buffer.from(bytes)));
  else
    await clipboard.write([new ClipboardItem({ "image/png": new Blob([Buffer.from(bytes)], { type: "image/png" }) })]);
}
