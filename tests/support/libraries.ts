import path from "node:path";
import { LIBRARIES } from "./folders.js";
import { expectMarks } from "./marks.js";
import { createProject } from "./project.js";
import { expectMarksAndRun } from "./run.js";

const SAMPLES = `
  class Point { x = 3; length() { return this.x; } }
  const tags = () => new Set(["a"]);
  const epoch = () => new Date(0);`;

/** A project that can import the real libraries. `check` lints and runs a file, and `lint` only lints it. */
export function libraryProject({
  home = LIBRARIES,
  files = {},
  compilerOptions = {},
  strictRules = ["require-plain-data"],
} = {}) {
  const project = createProject({ parent: path.join(home, ".tmp"), files, compilerOptions });
  return {
    project,
    check: (code, options = {}) => expectMarksAndRun(project, SAMPLES + code, { strictRules, ...options }),
    lint: (code, options = {}) => {
      expectMarks(project, SAMPLES + code, { strictRules, ...options });
    },
  };
}

/** `serve(listener)` starts a server on the loopback address, and gives its URL. */
export const SERVE = `import { createServer, type RequestListener } from "node:http";
  const serve = (listener: RequestListener) => new Promise<string>((resolve) => {
    const server = createServer(listener).listen(0, "127.0.0.1", () => resolve("http://127.0.0.1:" + (server.address() as { port: number }).port));
  });`;
