import { Link2, Unlink2 } from "lucide-react";
import type { ReactElement } from "react";
import { parseIndex } from "../../src/model/address.ts";
import type { LayerData } from "../../src/plot/data/layer-data.ts";
import { type Dial, dialsOfLayer, heldAddress } from "../../src/plot/dials.ts";
import type { Lineup } from "../../src/plot/views/common/scene.ts";
import { Row } from "../controls/inputs.tsx";
import { IconButton } from "../controls/parts.tsx";
import { editLayer } from "../state/views.ts";
import { ComputeBar } from "./compute-bar.tsx";

function DialRow({ layer, dial }: { layer: LayerData; dial: Dial }): ReactElement {
  const { subject, dim, name, size, text } = dial;
  const [address] = layer.view.data;
  const pick = parseIndex(address.index, subject.field.shape)[dim];
  const position = pick.dropped ? pick.start : subject.plan.picks[dim].start;
  const follows = layer.following.includes(dim);
  const hold = (index: number | undefined, gesture?: string): void =>
    editLayer(layer.index, { data: [heldAddress(address, subject.field, dim, index)] }, gesture);
  return (
    <Row label={name}>
      <div className="layer-dial">
        <input
          type="range"
          aria-label={`${name} of the layer`}
          aria-valuetext={text}
          min={0}
          max={size - 1}
          value={position}
          onChange={({ target }) => hold(target.valueAsNumber, `layer slider ${dim}`)}
        />
        {(follows || pick.dropped) && (
          <IconButton
            icon={follows ? Link2 : Unlink2}
            label={follows ? `${name} follows the picture; hold it here` : `${name} is held; let it follow the picture`}
            onClick={() => hold(follows ? position : undefined)}
          />
        )}
        <output className="muted ellipsis">{text}</output>
      </div>
    </Row>
  );
}

/** Where a layer that follows the lead is held. Moving a slider here takes that dimension off the picture's. */
export function LayerSlice({ lineup: { clock }, layer }: { lineup: Lineup; layer: LayerData }): ReactElement {
  const dials = dialsOfLayer(layer).filter(({ dim }) => clock?.layer !== layer.index || clock.dim !== dim);
  return (
    <>
      {dials.map((dial) => (
        <DialRow key={dial.dim} {...{ layer, dial }} />
      ))}
      <ComputeBar layer={layer} />
    </>
  );
}
