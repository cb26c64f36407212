export const CHANNELS = { request: "isopleth:request", event: "isopleth:event", readerPort: "isopleth:reader-port" };
