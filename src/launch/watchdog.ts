export const HEARTBEAT_MILLISECONDS = 1000;

/** Longer than the reader's own limit on one HDF5 call, which gives a better message. */
const SILENT_SECONDS = Number(process.env.ISOPLETH_HANG_SECONDS) || 75;

/** Notices that a process has fallen silent. */
export class Watchdog {
  private silentSeconds = 0;
  // Counting ticks rather than reading the clock, so that a laptop's sleep is not taken for a hang.
  private readonly timer = setInterval(() => {
    if (++this.silentSeconds > SILENT_SECONDS) this.onSilence();
  }, 1000).unref();

  constructor(private readonly onSilence: () => void) {}

  hear(): void {
    this.silentSeconds = 0;
  }

  stop(): void {
    clearInterval(this.timer);
  }
}
