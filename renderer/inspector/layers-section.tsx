import { ArrowDown, ArrowUp, Eye, EyeOff, TriangleAlert, X } from "lucide-react";
import { type ReactElement, useState } from "react";
import { formatAddress } from "../../src/model/address.ts";
import { baseName } from "../../src/model/path.ts";
import type { LayerData } from "../../src/plot/data/layer-data.ts";
import type { View } from "../../src/plot/document/view.ts";
import type { LayerType } from "../../src/plot/layers/fields/layer-type.ts";
import { ISOLINES } from "../../src/plot/layers/isolines.ts";
import { layerName } from "../../src/plot/layers/keys.ts";
import { LAYER_TYPES, layerTypeOf } from "../../src/plot/layers/list.ts";
import type { Scene } from "../../src/plot/views/common/scene.ts";
import { isStacked } from "../../src/plot/views/list.ts";
import { useAnswer } from "../controls/hooks.ts";
import { Choice, Row, Section, TextInput } from "../controls/inputs.tsx";
import { IconButton } from "../controls/parts.tsx";
import { addLayer, moveLayer, removeLayer } from "../state/layers.ts";
import { setState, useApp } from "../state/store.ts";
import { editLayer, editView } from "../state/views.ts";
import { useDatasets, withResolved } from "./datasets.ts";
import { LayerSlice } from "./layer-slice.tsx";
import { SwitchSetting } from "./settings.tsx";

interface Props {
  view: View;
  /** Absent until it has been read for these layers. */
  scene: Scene | undefined;
  edited: number;
}

function LayerRow({ view, scene, edited, index }: Props & { index: number }): ReactElement {
  const layer = view.layers[index];
  const data = scene?.layers[index];
  const name = data ? layerName(data) : baseName(layer.data[0]?.path ?? "");
  const drawnAs = data?.lines ? "Lines" : layerTypeOf(layer).title;
  const chosen = index === edited;
  const [earlier, later] = isStacked(view) ? ["Move up", "Move down"] : ["Draw earlier, beneath", "Draw later, on top"];
  const where = [layer.data.map(formatAddress).join(", "), data?.origin, index === view.lead && "the others follow it"];
  return (
    <li className="layer" data-chosen={chosen} data-hidden={layer.hidden}>
      <IconButton
        icon={layer.hidden ? EyeOff : Eye}
        label={`${layer.hidden ? "Show" : "Hide"} ${name}`}
        onClick={() => editLayer(index, { hidden: !layer.hidden })}
      />
      <button
        type="button"
        className="layer-name"
        aria-pressed={chosen}
        title={data?.failure ?? where.filter(Boolean).join(" · ")}
        onClick={() => setState({ chosenLayer: index })}
      >
        {data?.failure && <TriangleAlert size={13} className="fault" aria-label="It cannot be drawn" />}
        <span className="ellipsis">{name}</span>
        {!chosen && <span className="muted ellipsis">{data?.origin ?? drawnAs}</span>}
      </button>
      {chosen && (
        <IconButton icon={ArrowUp} label={earlier} disabled={index === 0} onClick={() => moveLayer(index, index - 1)} />
      )}
      {chosen && (
        <IconButton
          icon={ArrowDown}
          label={later}
          disabled={index === view.layers.length - 1}
          onClick={() => moveLayer(index, index + 1)}
        />
      )}
      <IconButton icon={X} label={`Remove the layer ${name}`} onClick={() => removeLayer(index)} />
    </li>
  );
}

/** Only the ways that can work for the layer's data. */
function DrawChoice({ data }: { data: LayerData }): ReactElement | null {
  const {
    view,
    subjects: [subject],
    needs,
  } = data;
  const { result: pair } = useAnswer(view.file, "vectorPair", subject && { path: subject.field.path });
  if (needs.form !== "field" || subject?.geometry === "curves") return null;
  const works = (type: LayerType): boolean => {
    if (type.needs?.vectors && !pair && !view.components.length) return false;
    return subject ? type.suits(subject) : true;
  };
  const types = LAYER_TYPES.filter((type) => type.name === view.draw || works(type));
  return (
    <Row label="Draw as">
      <Choice
        label="Draw as"
        value={view.draw}
        options={types.map(({ name, title }) => [name, title])}
        onChange={(draw) => editView({ draw, labels: draw === ISOLINES.name })}
      />
    </Row>
  );
}

/** The way to add one from the keyboard, and to add a slice. */
function LayerAdder({ usualFile }: { usualFile: number }): ReactElement | null {
  const files = useApp((state) => state.files);
  const [picked, setPicked] = useState(usualFile);
  const file = (files.find(({ id }) => id === picked) ?? files[0])?.id;
  const suggestions = useDatasets(file);
  if (file === undefined) return <p className="hint">Open a file to add its datasets as layers.</p>;
  return (
    <>
      {files.length > 1 && (
        <Row label="Add from">
          <Choice
            label="Add from"
            value={file}
            options={files.map(({ id, name }) => [id, name])}
            onChange={setPicked}
          />
        </Row>
      )}
      <Row label="Add a layer">
        <TextInput
          label="Add a layer"
          value=""
          placeholder="/dataset, or drag one"
          suggestions={suggestions}
          onCommit={(text) => withResolved(file, text, (address) => addLayer(file, address))}
        />
      </Row>
    </>
  );
}

/** The list of the layers. The settings below it are those of the chosen one. */
export function LayersSection(props: Props): ReactElement {
  const { view, scene, edited } = props;
  const several = view.layers.length > 1;
  const data = scene?.layers[edited];
  return (
    <Section title="Layers" open={several}>
      {several && (
        <ol className="layers" aria-label="Layers">
          {view.layers.map((_, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a layer is known by its place
            <LayerRow key={index} {...props} index={index} />
          ))}
        </ol>
      )}
      {data && (data.subjects.length > 0 || data.failure) && <DrawChoice data={data} />}
      {data?.lines && isStacked(view) && edited > 0 && <SwitchSetting name="samePanel" label="In the panel above" />}
      {data && scene && edited !== view.lead && <LayerSlice lineup={scene} layer={data} />}
      <LayerAdder usualFile={view.layers[view.lead].file} />
    </Section>
  );
}
