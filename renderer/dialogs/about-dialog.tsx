import type { ReactElement } from "react";
import { Facts } from "../controls/facts.tsx";
import logo from "../controls/logo.svg";
import { gpuName } from "../gl/shared-gpu.ts";
import { send } from "../host/bridge.ts";
import { confirmDone, useApp } from "../state/store.ts";
import { Dialog } from "./dialog.tsx";

export function AboutDialog(): ReactElement {
  const facts: [string, string][] = [...useApp(({ session }) => session.facts), ["Graphics", gpuName() ?? "no WebGL2"]];
  const copy = (): void => {
    send({ type: "copyText", text: facts.map((fact) => fact.join(": ")).join("\n") });
    confirmDone("Copied the details");
  };
  return (
    <Dialog title="About Isopleth" dismiss="Close" action={{ label: "Copy details", run: copy }}>
      <div className="about">
        <img src={logo} alt="" width={56} height={56} />
        <p>
          A viewer for HDF5, NetCDF and CDF files, under the MIT licence. The sky is from d3-celestial by Olaf Frohn,
          and the coastlines from Natural Earth.
        </p>
      </div>
      <Facts facts={facts} />
    </Dialog>
  );
}
