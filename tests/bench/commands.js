import path from "node:path";
import { pathToFileURL } from "node:url";
import { subjectNamed } from "../corpus/subjects.js";
import { BIN } from "../support/command.js";
import { ROOT, writeFiles } from "../support/folders.js";
import { timed } from "./processes.js";
import { CONFIG } from "./scenarios.js";

/** What runs ESLint and the plugin's commands on one project, as a user would. */
export function commandsOn(name) {
  const { folder, sources } = subjectNamed(name);
  const configWith = (
    more,
  ) => `import plugin from ${JSON.stringify(pathToFileURL(path.join(ROOT, "dist/index.js")))};
    export default [plugin.configs.standalone, { linterOptions: { noInlineConfig: true } }, ${more}];`;
  writeFiles(folder, {
    "plain.eslint.mjs": configWith(""),
    "policies.eslint.mjs": configWith(`{ settings: { "container-types": ${JSON.stringify(CONFIG)} } }`),
    "empty.json": {},
    "secrets.json": { policies: { "no-secrets": true } },
  });
  const run = (...args) => timed(folder, ["--max-old-space-size=8000", ...args, ...sources]);
  const eslint = (config) => run(path.join(ROOT, "node_modules/eslint/bin/eslint.js"), "--config", config);
  return {
    eslint: () => eslint("plain.eslint.mjs"),
    check: () => run(BIN, "check", "--config", "empty.json"),
    on6: () => run(BIN, "check", "--config", "empty.json", "--compiler", "6"),
    secrets: () => run(BIN, "check", "--config", "secrets.json"),
    policies: () => eslint("policies.eslint.mjs"),
    doctor: () => run(BIN, "doctor", "--config", "policies.eslint.mjs"),
  };
}
