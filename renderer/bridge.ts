import type { Bridge } from "../src/launch/messages.ts";

export const bridge = (window as unknown as { isopleth: Bridge<File> }).isopleth;
