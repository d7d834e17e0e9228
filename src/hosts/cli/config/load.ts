import fs from "node:fs";
import { createRequire, register } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { once } from "../../../collections.js";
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

/** Gives each of the project's modules that a config imports the config's own query, so that Node loads those again too. */
const HOOKS = `export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  const query = /\\?generation=\\d+$/.exec(context.parentURL ?? "")?.[0];
  const isOwn = /^(\\.|#|file:)/.test(specifier) && !/\\/node_modules\\/|\\?/.test(found.url);
  return query && isOwn ? { ...found, url: found.url + query } : found;
}`;

const registerHooks = once(() => {
  register(`data:text/javascript,${encodeURIComponent(HOOKS)}`);
});

const { cache: commonModules } = createRequire(import.meta.url);
const loadedBefore = once(() => new Set(Object.keys(commonModules)));

function forgetOwnCommonModules(): void {
  for (const name of Object.keys(commonModules))
    if (!loadedBefore().has(name) && !name.includes(`${path.sep}node_modules${path.sep}`))
      Reflect.deleteProperty(commonModules, name);
}

async function importModule(file: string, generation: number | undefined): Promise<unknown> {
  if (generation !== undefined) {
    registerHooks();
    forgetOwnCommonModules();
  }
  if (!file.endsWith("ts"))
    return import(
      pathToFileURL(file).href + (generation === undefined ? "" : `?generation=${String(generation)}`)
    );
  const { createJiti } = await import("jiti");
  // With no cache it writes nothing, and so works in a read-only checkout.
  return createJiti(file, { fsCache: false, interopDefault: false }).import(file);
}

/** What a config file exports. Each `generation` loads it anew, with the files of the project that it imports. */
export async function loadConfigFile(file: string, generation?: number): Promise<unknown> {
  if (/\.jsonc?$/.test(file)) return readJson(file);
  // Some shared configs print notices, which would spoil the JSON on stdout.
  const { log, info } = console;
  console.log = console.info = console.error;
  try {
    const loaded = (await importModule(file, generation)) as { default?: unknown };
    return await (file.endsWith(".cts") ? (loaded.default ?? loaded) : loaded.default);
  } finally {
    Object.assign(console, { log, info });
  }
}
