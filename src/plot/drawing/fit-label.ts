import { fitText, type Pen } from "./marks.ts";

const WITH_UNITS = /^(.+)( \[[^[\]]+\])$/;
/** Less of a name than this many ems says nothing. */
const MIN_NAME_WIDTH = 3;

/** As `fitText`, but of "name [units]" the name gives way first, since numbers without their units cannot be read. */
export function fitLabel(pen: Pen, label: string, width: number, size: number): string {
  const [, name, units] = label.match(WITH_UNITS) ?? [];
  if (!units || pen.measure(label, size) <= width) return fitText(pen, label, width, size);
  const room = width - pen.measure(units, size);
  if (room < MIN_NAME_WIDTH * size) return fitText(pen, units, width, size);
  return `${fitText(pen, name, room, size)} ${fitText(pen, units, width, size)}`;
}
