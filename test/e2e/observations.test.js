import { expect, test } from "vitest";
import { array } from "../support/conventions.js";
import { variable, writeFeatures, writeLayout } from "../support/features.js";
import { shareWindow } from "../support/shared-window.js";

let window;
shareWindow((opened) => {
  window = opened;
});

const expectPictureToSay = (text) =>
  expect.poll(() => window.page.getByTestId("picture").textContent()).toContain(text);

test("ragged stations have a slider of dates, a name under the pointer, and a series for a click", async () => {
  const { page } = window;
  const stations = [-5, 0, 5].map((lat, i) => ({
    name: `Buoy ${i}`,
    lon: 0,
    lat,
    time: [0, 1, 2],
    temp: [i, 10 + i, 20 + i],
  }));
  await window.drop([await writeLayout("timeSeries", "indexed", stations)]);
  await window.show("/temp");
  await page.locator(".sliders").getByRole("slider").press("ArrowRight");
  await expectPictureToSay("time = 2020-01-02");
  await window.settled();
  await page.locator(".plot").press("Shift+ArrowUp");
  await expect.poll(() => page.locator(".status").textContent()).toMatch(/Buoy 1.*11/);
  await page.locator(".plot").press("Enter");
  await expectPictureToSay("time · Buoy 1");
  await window.tab("Line");
  await expectPictureToSay("Buoy 2");
});

test("a section goes back to model levels and forth again", async () => {
  const [lev, lon] = [8, 8];
  const facts = {
    standard_name: "atmosphere_sigma_coordinate",
    formula_terms: "sigma: lev ps: ps",
    long_name: "sigma",
  };
  await window.drop([
    await writeFeatures(undefined, [
      array("/lev", { lev }, (i) => (i + 0.5) / lev, facts),
      variable("lon", { lon }, (i) => i),
      array("/ps", { lon }, (i) => 1000 - 20 * i, { units: "hPa" }),
      array("/t", { lev, lon }, (i) => i),
    ]),
  ]);
  await window.show("/t");
  await expectPictureToSay("pressure [hPa]");
  await window.page.getByLabel("Show model levels").click();
  await expectPictureToSay("sigma");
  await window.page.getByLabel("Show model levels", { exact: true }).click();
  await expectPictureToSay("pressure [hPa]");
});
