import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // The checks against other programs need those installed, so they are not part of `npm test`.
    include: [process.env.ISOPLETH_PEERS ? "test/peers/*.peer.js" : "test/**/*.test.js"],
    setupFiles: ["test/support/seed.js"],
    // Generous, because only a hang should reach them: speed belongs to the benchmark.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000 } },
    maxWorkers: 2,
    // Concurrent render tests wait for one shared Electron, so all of a file's must be let in at once.
    maxConcurrency: 500,
  },
});
