import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { locationIn } from "../../../compiler/locations.js";
import { textOf } from "../../../compiler/programs.js";
import { ts } from "../../../compiler/typescript.js";

/** Reads JSON as a tsconfig is read, so with comments and trailing commas. */
function readJson(file: string): unknown {
  const text = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  const json = ts.parseJsonText(file, text);
  const errors = [...(json as unknown as { parseDiagnostics: ts.Diagnostic[] }).parseDiagnostics];
  const value: unknown = ts.convertToObject(json, errors);
  const [error] = errors;
  if (!error) return value;
  const { line } = locationIn(json, error.start ?? 0);
  throw new Error(`line ${String(line)}: ${textOf(error)}`);
}

async function importModule(file: string): Promise<unknown> {
  if (!file.endsWith("ts")) return import(pathToFileURL(file).href);
  const { createJiti } = await import("jiti");
  // With no cache it writes nothing, and so works in a read-only checkout.
  return createJiti(file, { fsCache: false, interopDefault: false }).import(file);
}

/** What a config file exports. */
export async function loadConfigFile(file: string): Promise<unknown> {
  if (/\.jsonc?$/.test(file)) return readJson(file);
  // Some shared configs print notices, which would spoil the JSON on stdout.
  const { log, info } = console;
  console.log = console.info = console.error;
  try {
    const loaded = (await importModule(file)) as { default?: unknown };
    return await (file.endsWith(".cts") ? (loaded.default ?? loaded) : loaded.default);
  } finally {
    Object.assign(console, { log, info });
  }
}
