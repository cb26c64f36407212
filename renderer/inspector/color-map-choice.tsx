import { range } from "d3-array";
import { ChevronDown } from "lucide-react";
import type { ReactElement } from "react";
import { Button, Label, ListBox, ListBoxItem, Popover, Select, SelectValue } from "react-aria-components";
import { cssOf } from "../../src/plot/drawing/color.ts";
import {
  COLOR_MAP_NAMES,
  COLOR_MAPS,
  type ColorMap,
  type ColorMapName,
  mapThrough,
} from "../../src/plot/drawing/color-maps.ts";
import { editView } from "../state/views.ts";
import { useSetting } from "./settings.tsx";

function Swatch({ map, reversed }: { map: ColorMap; reversed: boolean }): ReactElement {
  const stops = range(13).map((i) => cssOf(map.at(i / 12)));
  return (
    <span
      className="swatch"
      style={{ background: `linear-gradient(to ${reversed ? "left" : "right"}, ${stops.join()})` }}
    />
  );
}

export function ColorMapChoice({ automatic }: { automatic: ColorMapName }): ReactElement {
  const colors = useSetting("colors") ?? automatic;
  const reversed = useSetting("reverseColors");
  const listed = Array.isArray(colors);
  return (
    <Select
      className="map-choice"
      value={listed ? null : colors}
      onChange={(name) => editView({ colors: name as ColorMapName })}
    >
      <Label hidden>Colours</Label>
      <Button>
        <Swatch map={listed ? mapThrough(colors) : COLOR_MAPS[colors]} reversed={reversed} />
        <SelectValue>{listed ? "own list" : colors}</SelectValue>
        <ChevronDown size={13} aria-hidden />
      </Button>
      <Popover className="popover" placement="bottom end">
        <ListBox>
          {COLOR_MAP_NAMES.map((name) => (
            <ListBoxItem key={name} id={name} textValue={name}>
              <Swatch map={COLOR_MAPS[name]} reversed={reversed} />
              <span>{name}</span>
              <span className="muted">{COLOR_MAPS[name].kind}</span>
            </ListBoxItem>
          ))}
        </ListBox>
      </Popover>
    </Select>
  );
}
