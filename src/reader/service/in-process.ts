import type { OpenFile } from "../../formats/open-file.ts";
import { DataError } from "../../model/errors.ts";
import type { Reader } from "../protocol.ts";
import { handle } from "../requests/handlers.ts";
import { Task } from "../requests/task.ts";

/** A reader without a service or a port, for the command line. It writes no file. */
export function readerInProcess(file: OpenFile | undefined): Reader {
  return async (method, params) =>
    handle(method, params, {
      files: (await file?.files()) ?? "no file is open",
      task: new Task(() => undefined),
      paths: () => Promise.reject(new DataError("no place was chosen to write to")),
    });
}
