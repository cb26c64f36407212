import type { ReactElement } from "react";
import { SAMPLES } from "../../src/launch/messages.ts";
import { bridge } from "../bridge.ts";
import logo from "../logo.svg";
import { Button } from "./parts.tsx";

const DESCRIPTIONS: Record<(typeof SAMPLES)[number], [format: string, content: string]> = {
  "climate.nc": ["NetCDF", "A year of global temperature and wind"],
  "detector.h5": ["HDF5", "A diffraction image and a scan, in NeXus"],
  "solar-wind.cdf": ["CDF", "A magnetic field and an ion spectrogram"],
};

export function Welcome(): ReactElement {
  return (
    <main className="welcome">
      <img src={logo} alt="" width={88} height={88} />
      <h1>Isopleth</h1>
      <p>Drop an HDF5, NetCDF or CDF file anywhere in this window.</p>
      <Button className="button primary" onClick={() => bridge.send({ type: "showOpenDialog" })}>
        Open a file…
      </Button>
      <h2>Or try a sample, with synthetic data</h2>
      <div className="cards">
        {SAMPLES.map((name) => (
          <button type="button" key={name} className="card" onClick={() => bridge.send({ type: "openSample", name })}>
            <span className="badge">{DESCRIPTIONS[name][0]}</span>
            <strong>{name}</strong>
            <span>{DESCRIPTIONS[name][1]}</span>
          </button>
        ))}
      </div>
    </main>
  );
}
