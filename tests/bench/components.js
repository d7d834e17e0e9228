import { spawnSync } from "node:child_process";
import path from "node:path";
import { subjectNamed } from "../corpus/subjects.js";
import { ROOT } from "../support/folders.js";

const VUE_TSC = ["vue-tsc/bin/vue-tsc.js", "--noEmit", "--project"];

/** For each application, its tsconfig, and the command that type-checks that. */
export const WITH_COMPONENTS = {
  elk: { tsconfig: ".nuxt/tsconfig.app.json", checker: VUE_TSC },
  "frappe-books": { tsconfig: "tsconfig.json", checker: VUE_TSC },
  "gpx-studio": {
    tsconfig: "website/tsconfig.json",
    checker: [
      "svelte-check/bin/svelte-check",
      "--workspace",
      "website",
      "--diagnostic-sources",
      "js",
      "--tsconfig",
    ],
  },
};

const PRINT_CPU = `data:text/javascript,process.on("exit", () => process.stderr.write("cpu " + process.cpuUsage().user))`;

function timed(cwd, ...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--max-old-space-size=8000", "--import", PRINT_CPU, ...args],
    {
      cwd,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    },
  );
  const [wall, [, cpu] = []] = [performance.now() - start, /cpu (\d+)$/.exec(stderr) ?? []];
  if (cpu === undefined) throw new Error(stdout + stderr);
  return { wall, cpu: Number(cpu), status, output: stdout + stderr };
}

/** Runs `check` and the framework's own type check on the same tsconfig. */
export function checkBesideFramework(name) {
  const { folder } = subjectNamed(name);
  const {
    tsconfig,
    checker: [script, ...flags],
  } = WITH_COMPONENTS[name];
  const project = path.join(folder, tsconfig);
  const check = timed(
    folder,
    path.join(ROOT, "dist/bin.js"),
    "check",
    "--project",
    project,
    "--compiler",
    "6",
  );
  if (check.status > 1) throw new Error(check.output);
  const framework = timed(folder, path.join(folder, "node_modules", script), ...flags, project);
  return { check, framework };
}
