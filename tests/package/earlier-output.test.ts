import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/folders.js";
import { attempt } from "./user.js";

// Version 1.2.0 printed `output.json` for this project and config. Never write it again.

const FIXTURE = path.join(ROOT, "tests/fixtures/json-1.2");

/** A message may be reworded. Every other value stays, and new keys may come. */
const runs = JSON.parse(fs.readFileSync(path.join(FIXTURE, "output.json"), "utf8"), (key, value) =>
  key === "message" ? expect.any(String) : value,
);

test.for(runs.map((run) => [run.args.join(" "), run]))(
  "`%s` gives all that it gave in 1.2.0",
  async ([, { args, code, output }]) => {
    const now = await attempt(FIXTURE, process.execPath, path.join(ROOT, "dist/bin.js"), ...args);
    expect({ code: now.code, output: JSON.parse(now.stdout) }).toMatchObject({ code, output });
  },
);
