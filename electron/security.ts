import { readFile } from "node:fs/promises";
import { extname, join, sep } from "node:path";
import { app, type ProtocolResponse, protocol, type Session } from "electron";
import { PACKAGE_ROOT } from "../src/package-root.ts";

const SCHEME = "isopleth";
export const ORIGIN = `${SCHEME}://app`;
const PAGES = join(PACKAGE_ROOT, "dist", "renderer");

/** regl compiles its draw calls to functions, hence `unsafe-eval`. Nothing inline or remote is allowed. */
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'unsafe-eval'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' blob: data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
};

/** Pages that are made to be printed, by their URL. They run no script, and hold all that they show. */
export const printedPages = new Map<string, string>();
const PRINT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:";

async function servePage(url: string): Promise<ProtocolResponse> {
  const answer = (data: Buffer, extension: string, policy: string): ProtocolResponse => ({
    data,
    headers: {
      "content-type": CONTENT_TYPES[extension] ?? "application/octet-stream",
      "content-security-policy": policy,
    },
  });
  const printed = printedPages.get(url);
  if (printed) return answer(Buffer.from(printed), ".html", PRINT_POLICY);
  const path = join(PAGES, new URL(url).pathname);
  const body = path.startsWith(PAGES + sep) ? await readFile(path).catch(() => undefined) : undefined;
  return body ? answer(body, extname(path), CONTENT_POLICY) : { statusCode: 404, data: Buffer.alloc(0) };
}

const isOwn = (url: string): boolean =>
  [`${ORIGIN}/`, `blob:${ORIGIN}/`, "data:", "devtools:"].some((start) => url.startsWith(start));

function lockSession(session: Session): void {
  // The spell checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
  // The newer `protocol.handle` loads Node's whole fetch, which delays the page by a twentieth of a second.
  session.protocol.registerBufferProtocol(SCHEME, ({ url }, answer) => void servePage(url).then(answer));
  session.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !isOwn(url) }));
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.setPermissionCheckHandler(() => false);
}

/** Call before the app is ready. */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.commandLine.appendSwitch("host-resolver-rules", "MAP * ~NOTFOUND");
  app.commandLine.appendSwitch("no-proxy-server");
  app.on("session-created", lockSession);
  app.on("web-contents-created", (_, contents) => {
    contents.on("will-navigate", (event) => event.preventDefault());
    contents.on("will-attach-webview", (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: "deny" }));
    contents.setWebRTCIPHandlingPolicy("disable_non_proxied_udp");
  });
}
