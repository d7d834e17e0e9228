import fs from "node:fs";
import { createRequire, register } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { once } from "../../../collections.js";
import { locationIn } from "../../../compiler/locations.js";
import { textOf } from "../../../compiler/programs.js";
import { manifest } from "../../../manifest.js";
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

/** Gives each module outside `node_modules`, but for our own, the query that was last asked for. So Node loads it again. */
const HOOKS = `let query = "";
export async function resolve(specifier, context, next) {
  query = /\\?generation=\\d+$/.exec(specifier)?.[0] ?? query;
  const found = await next(specifier, context);
  const isKept = !found.url.startsWith("file:") || /\\/node_modules\\/|\\?/.test(found.url) || found.url.startsWith(OWN_CODE);
  return isKept ? found : { ...found, url: found.url + query };
}`;

const registerHooks = once(() => {
  const ownCode = new URL(".", import.meta.resolve(manifest.name)).href;
  register(
    `data:text/javascript,${encodeURIComponent(`const OWN_CODE = ${JSON.stringify(ownCode)};${HOOKS}`)}`,
  );
});

const { cache: commonModules } = createRequire(import.meta.url);
const loadedBefore = once(() => new Set(Object.keys(commonModules)));

function forgetOwnCommonModules(): void {
  for (const name of Object.keys(commonModules))
    if (!loadedBefore().has(name) && !name.includes(`${path.sep}node_modules${path.sep}`))
      Reflect.deleteProperty(commonModules, name);
}

async function importModule(file: string, generation: number | undefined): Promise<unknown> {
  const { href } = pathToFileURL(file);
  if (generation !== undefined) {
    registerHooks();
    import.meta.resolve(`${href}?generation=${String(generation)}`);
    forgetOwnCommonModules();
  }
  if (!file.endsWith("ts")) return import(href);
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
  // Another tool's config must not end our run, least of all with 0.
  const exit = process.exit.bind(process);
  process.exit = () => {
    throw new Error("it calls `process.exit`.");
  };
  try {
    const loaded = (await importModule(file, generation)) as { default?: unknown };
    return await (file.endsWith(".cts") ? (loaded.default ?? loaded) : loaded.default);
  } finally {
    Object.assign(console, { log, info });
    process.exit = exit;
  }
}
