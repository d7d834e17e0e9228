import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { WriteError, writeFiles } from "../../src/hosts/cli/write-files.js";
import { makeFolder, SCRATCH } from "../support/folders.js";

afterEach(() => {
  vi.restoreAllMocks();
});

const NAMES = ["plain.ts", "linked.ts", "symbolic.ts", "lib/deep.ts"];

/** `linked.ts` has a second hard link, and `symbolic.ts` is a link to another file. */
function project() {
  const folder = makeFolder(
    SCRATCH,
    Object.fromEntries(
      ["plain.ts", "linked.ts", "lib/real.ts", "lib/deep.ts"].map((name) => [name, "old text"]),
    ),
  );
  const at = (name) => path.join(folder, name);
  fs.linkSync(at("linked.ts"), at("twin.ts"));
  fs.symlinkSync("lib/real.ts", at("symbolic.ts"));
  const listing = () => fs.readdirSync(folder, { recursive: true }).map(String).sort();
  const changes = NAMES.map((name) => ({
    file: at(name),
    before: Buffer.from("old text"),
    after: Buffer.from("new"),
  }));
  return { at, listing, changes, texts: () => NAMES.map((name) => fs.readFileSync(at(name), "utf8")) };
}

const WRITES = [
  "writeFileSync",
  "truncateSync",
  "renameSync",
  "linkSync",
  "chmodSync",
  "chownSync",
  "rmSync",
] as const;

/** Runs `before` ahead of each call that changes the disk, with its number. */
function intercept(before) {
  let count = 0;
  for (const name of WRITES) {
    const real = fs[name] as (...args) => unknown;
    vi.spyOn(fs, name).mockImplementation((...args) => {
      before(count++, name, real, args);
      real(...args);
    });
  }
  return () => count;
}

test.for(["ENOSPC", "EACCES"])("whichever write fails with %s, the files are all old or all new", (code) => {
  const outcomes = new Set<string>();
  for (let failing = 0, calls = 1; failing < calls; failing++) {
    const { changes, texts, listing } = project();
    const names = listing();
    let failed = "";
    const count = intercept((number, name, real, [file, , options]) => {
      if (number !== failing) return;
      failed = name;
      if (name === "writeFileSync" && code === "ENOSPC") real(file, "n", options);
      throw Object.assign(new Error(`${code}: refused, ${name}`), { code });
    });
    let expected = "new";
    try {
      writeFiles(changes);
    } catch (error) {
      expect(error).toMatchObject({ reason: "refused", stuck: [] });
      expected = "old text";
    }
    calls = Math.max(calls, count());
    vi.restoreAllMocks();
    expect(texts(), `${failed} ${failing}`).toEqual(NAMES.map(() => expected));
    if (failed !== "rmSync") expect(listing()).toEqual(names);
    outcomes.add(expected);
  }
  expect(outcomes.size).toBe(2);
});

test("a save that comes in at any moment is not overwritten", () => {
  for (let moment = 0; ; moment++) {
    const { at, changes, texts } = project();
    const count = intercept((number) => {
      if (number !== moment) return;
      const file = fs.openSync(at("lib/deep.ts"), "w");
      fs.writeSync(file, "saved");
      fs.closeSync(file);
    });
    try {
      writeFiles(changes);
    } catch (error) {
      expect(error).toBeInstanceOf(WriteError);
    }
    vi.restoreAllMocks();
    if (count() <= moment) break;
    expect([new Set(texts().slice(0, -1)).size, texts().at(-1)]).toEqual([1, "saved"]);
  }
});

test("it keeps modes, owners and links", () => {
  const { at, changes, texts } = project();
  fs.chmodSync(at("plain.ts"), 0o764);
  if (process.getuid?.() === 0) fs.chownSync(at("plain.ts"), 1234, 1235);
  const { mode, uid, gid } = fs.statSync(at("plain.ts"));
  writeFiles(changes);
  expect(texts()).toEqual(NAMES.map(() => "new"));
  expect(fs.statSync(at("plain.ts"))).toMatchObject({ mode, uid, gid });
  expect(fs.readFileSync(at("twin.ts"), "utf8")).toBe("new");
  expect(fs.lstatSync(at("symbolic.ts")).isSymbolicLink()).toBe(true);
});

test("a read-only file keeps all from being written", () => {
  const { at, changes, texts } = project();
  fs.chmodSync(at("lib/deep.ts"), 0o444);
  expect(() => writeFiles(changes)).toThrow("deep.ts: it is read-only");
  expect(texts()).toEqual(NAMES.map(() => "old text"));
});
