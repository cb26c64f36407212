import type { ReactElement } from "react";
import { SAMPLES } from "../../src/launch/messages.ts";
import logo from "../controls/logo.svg";
import { Button } from "../controls/parts.tsx";
import { send } from "../host/bridge.ts";
import { SKETCH_NAMES, SKETCHES } from "../state/sketches.ts";
import { useApp } from "../state/store.ts";
import { openSketch } from "../state/views.ts";

const DESCRIPTIONS: Record<(typeof SAMPLES)[number], [format: string, content: string]> = {
  "climate.nc": ["NetCDF", "A year of global temperature and wind"],
  "ocean.nc": ["NetCDF", "Sea temperature on a mesh of polygons"],
  "detector.h5": ["HDF5", "A diffraction image and a scan, in NeXus"],
  "solar-wind.cdf": ["CDF", "A magnetic field and an ion spectrogram"],
  "sky.h5": ["HDF5", "A HEALPix map, an image and a catalogue"],
  "radar.nc": ["NetCDF", "Two sweeps of a weather radar"],
};

const MAX_RECENT = 4;

export function Welcome(): ReactElement {
  const recent = useApp((state) => state.recent);
  return (
    <main className="welcome">
      <img src={logo} alt="" width={88} height={88} />
      <h1>Isopleth</h1>
      <p>Drop an HDF5, NetCDF or CDF file anywhere in this window.</p>
      <Button className="button primary" onClick={() => send({ type: "command", name: "open" })}>
        Open a file…
      </Button>
      {recent.length > 0 && (
        <nav className="recent" aria-label="Recent files">
          <span className="muted">Recent</span>
          {recent.slice(0, MAX_RECENT).map((path, index) => (
            <button
              type="button"
              key={path}
              className="link"
              title={path}
              onClick={() => send({ type: "openRecent", index })}
            >
              {path.split(/[\\/]/).at(-1)}
            </button>
          ))}
        </nav>
      )}
      <h2>Or try a sample, with synthetic data</h2>
      <div className="cards">
        {SAMPLES.map((name) => (
          <button type="button" key={name} className="card" onClick={() => send({ type: "openSample", name })}>
            <span className="badge">{DESCRIPTIONS[name][0]}</span>
            <strong>{name}</strong>
            <span>{DESCRIPTIONS[name][1]}</span>
          </button>
        ))}
      </div>
      <h2>Or start without a file</h2>
      <div className="cards">
        {SKETCH_NAMES.map((name) => (
          <button type="button" key={name} className="card" onClick={() => openSketch(name)}>
            <strong>{SKETCHES[name].title}</strong>
            <span>{SKETCHES[name].about}</span>
          </button>
        ))}
      </div>
    </main>
  );
}
