import { X } from "lucide-react";
import type { ReactElement } from "react";
import { type Address, formatAddress } from "../../src/model/address.ts";
import { parentPath } from "../../src/model/path.ts";
import { partPath } from "../../src/plot/data/subject/opened-field.ts";
import { isStacked } from "../../src/plot/views/list.ts";
import { Row, Section, TextInput } from "../controls/inputs.tsx";
import { IconButton } from "../controls/parts.tsx";
import { getState, selectedLineup } from "../state/store.ts";
import { editView, UNZOOMED } from "../state/views.ts";
import type { SectionProps } from "./data-section.tsx";
import { useDatasets, withResolved } from "./datasets.ts";
import { GridRow } from "./grid-row.tsx";
import { TextSetting } from "./settings.tsx";

const AXIS_NAMES = { plane: ["x", "y"], sphere: ["Lon", "Lat"], polar: ["Angle", "Radius"] };

/** The slice, coordinates picked by hand, and more datasets in the same figure. */
export function SourcesSection({ view, subjects, leads }: SectionProps & { leads: boolean }): ReactElement {
  const { needs, field, geometry, x, y } = subjects[0];
  const siblings = useDatasets(view.file, parentPath(field.dataset));
  const [isPicture, isField] = [needs.form !== "table", needs.form === "field"];
  const setCoordinate = (axis: number, address: Address | null): void => {
    const coords = [view.coords[0] ?? null, view.coords[1] ?? null].with(axis, address);
    editView({ ...UNZOOMED, coords: coords.some(Boolean) ? coords : [] });
  };
  const coordinate = (axis: number, label: string, automatic: string | undefined): ReactElement => {
    const picked = view.coords[axis];
    return (
      <Row label={label}>
        <TextInput
          label={label}
          value={picked ? formatAddress(picked) : ""}
          placeholder={automatic ?? "index"}
          suggestions={[...field.parts.map((part) => partPath({ path: field.dataset }, part)), ...siblings]}
          onCommit={(text) =>
            text ? withResolved(view.file, text, (address) => setCoordinate(axis, address)) : setCoordinate(axis, null)
          }
        />
      </Row>
    );
  };
  const names = AXIS_NAMES[needs.space];
  const adding = needs.form === "series" || geometry === "curves" ? "Add a line" : "Add a panel";
  return (
    <Section
      title={isPicture ? "Slice and sources" : "Slice"}
      open={geometry === "points" && (!y || view.coords.length > 0)}
    >
      <Row label="Index">
        <TextInput
          label="Index"
          value={view.data[0].index ?? ""}
          placeholder={field.shape.map(() => ":").join(", ")}
          onCommit={(index) =>
            editView({
              data: view.data.with(0, { ...view.data[0], index: index || undefined }),
              xDim: null,
              yDim: null,
            })
          }
        />
      </Row>
      {field.numeric && <GridRow file={view.file} path={field.dataset} />}
      {isPicture && coordinate(0, `${names[0]} from`, x?.path)}
      {isField && coordinate(1, `${names[1]} from`, y?.path)}
      {isPicture && geometry === "grid" && (!x || view.xData) && (
        <TextSetting name="xData" label="x spans" placeholder="first, last" />
      )}
      {isField && geometry === "grid" && (!y || view.yData) && (
        <TextSetting name="yData" label="y spans" placeholder="first, last" />
      )}
      {view.data.slice(1).map((address, i) => (
        <Row key={formatAddress(address)} label={needs.form === "series" ? "Line" : "Panel"}>
          <span className="ellipsis">{formatAddress(address)}</span>
          <IconButton
            icon={X}
            label={`Remove ${formatAddress(address)}`}
            onClick={() => editView({ data: view.data.toSpliced(i + 1, 1) })}
          />
        </Row>
      ))}
      {isPicture && leads && !isStacked(view) && (
        <Row label={adding}>
          <TextInput
            label={adding}
            value=""
            placeholder="/dataset[index]"
            suggestions={siblings}
            onCommit={(text) =>
              withResolved(
                view.file,
                text,
                (address) =>
                  view.data.some((known) => formatAddress(known) === formatAddress(address)) ||
                  editView({ view: selectedLineup(getState())?.kind ?? view.view, data: [...view.data, address] }),
              )
            }
          />
        </Row>
      )}
    </Section>
  );
}
