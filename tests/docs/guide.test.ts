import path from "node:path";
import { expect, test } from "vitest";
import { BIN, projectOf, runNode, TSCONFIG } from "../support/command.js";
import { ROOT } from "../support/folders.js";
import { BLOCKS, fileNameOf } from "./examples.js";

const PROGRAMS = { "container-types": BIN, eslint: path.join(ROOT, "node_modules/eslint/bin/eslint.js") };

/** A line of just `…` stands for any lines. */
function patternOf(shown: string): RegExp {
  const parts = shown.split(/^…$/m).map((part) => part.trim().replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`, "s");
}

test("the guide works from start to end", async () => {
  const project = projectOf({ "package.json": { type: "module" }, "tsconfig.json": TSCONFIG });
  const exitCodes: (number | null)[] = [];
  for (const { language, code } of BLOCKS.filter(({ title }) => title.startsWith("docs/guide.md"))) {
    if (language !== "console") {
      project.write({ [String(fileNameOf(code))]: code });
      continue;
    }
    for (const [, program, args, shown] of code.matchAll(/^\$ npx (\S+) (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const run = await runNode([PROGRAMS[program], ...args.split(" ")], {
        cwd: project.folder,
        env: { ...process.env, NO_COLOR: "1" },
      });
      expect((run.stdout + run.stderr).trim(), `${program} ${args}`).toMatch(patternOf(shown));
      exitCodes.push(run.code);
    }
  }
  expect(exitCodes).toEqual([1, 1, 0, 1, 1, 0, 0, 1, 0, 0]);
  expect(project.read("src/orders.ts")).toContain("new Map<string, unknown>()");
});
