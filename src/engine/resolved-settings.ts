import fs from "node:fs";
import path from "node:path";
import { modelsWith } from "../catalog/models/index.js";
import { firstDefined, remember, toList } from "../collections.js";
import { foldersUpFrom } from "../compiler/origin.js";
import type { Specifier } from "../compiler/specifier.js";
import type { Models } from "../flow/models.js";
import { NAMESPACE } from "../manifest.js";
import { validateSettings } from "../policy/schema.js";
import { SettingsError } from "../policy/settings-error.js";
import type { TypeSettings } from "../policy/settings.js";
import { nearMiss, plainError } from "../wording.js";
import { OWN_RULES } from "./config.js";
import { configFolderFinder } from "./policy-files.js";
import type { RuleOptions } from "./presets.js";
import { type ResolvedPolicies, resolvePolicies } from "./resolved-policies.js";

/** The settings, checked and read into the model. Nothing in it depends on a program. */
export interface ResolvedSettings extends ResolvedPolicies {
  types: readonly (TypeSettings & { name: string })[];
  models: Models;
  /** The policies that are rules of their own, and the options that they are checked with. */
  ownRules?: OwnRules;
  /** The names that are set to `false`. */
  switchedOff?: readonly string[];
  accept?: readonly string[];
  /** The name of the baseline, if one is set. */
  baseline?: string;
  /** The config file that errors name. Under ESLint it is not known. */
  fileName?: string;
}

export interface OwnRules {
  names: Partial<Record<string, true>>;
  options: RuleOptions;
  /** The ready-made policies that are given just a severity. */
  switchedOn?: Record<string, true>;
}

const SPECIFIER_KEYS = ["container", "allow", "deny", "extends", "forbid", "type"] as const;

function siblingHint(relative: string, roots: readonly string[]): string {
  const folder = roots
    .map((root) => path.resolve(root, path.dirname(relative)))
    .find((each) => fs.existsSync(each));
  const siblings = folder !== undefined && fs.statSync(folder).isDirectory() ? fs.readdirSync(folder) : [];
  const meant = nearMiss(path.basename(relative), siblings);
  return meant === undefined
    ? ""
    : ` Did you mean ${JSON.stringify(path.posix.join(path.posix.dirname(relative), meant))}?`;
}

/** Folders above the roots count too, because a monorepo's config is often run from one of its packages. */
function findFile(relative: string, roots: readonly string[]): string | undefined {
  return firstDefined([...roots, ...roots.flatMap(foldersUpFrom)], (folder) => {
    const file = path.resolve(folder, relative);
    return fs.existsSync(file) ? fs.realpathSync(file) : undefined;
  });
}

function withAbsolutePaths<Entry extends object>(
  entry: Entry,
  roots: readonly string[],
  fail: (key: string, cause: string) => Error,
): Entry {
  const resolved: Partial<Record<string, Specifier | readonly Specifier[]>> = { ...entry };
  for (const key of SPECIFIER_KEYS) {
    resolved[key] &&= toList(resolved[key]).map((specifier) => {
      if (typeof specifier === "string" || specifier.from !== "file" || specifier.path === undefined)
        return specifier;
      const file = findFile(specifier.path, roots);
      if (file !== undefined) return { ...specifier, path: file };
      const cause = `is ${JSON.stringify(specifier.path)}, which does not exist in ${roots[0] ?? "."}.`;
      throw fail(`${key}.path`, cause + siblingHint(specifier.path, roots));
    });
  }
  return resolved as Entry;
}

/** `roots` are the folders that a relative `path` may start from. If the config is known, the last is its folder. */
export function resolveSettings(
  input: unknown,
  roots: readonly string[],
  ownRules?: OwnRules,
  isConfigKnown = false,
): ResolvedSettings {
  const { policies = {}, types = {}, models = {}, accept = {}, baseline } = validateSettings(input);
  const [root = "."] = roots.slice(-1);
  return {
    ...resolvePolicies(
      { ...ownRules?.switchedOn, ...policies },
      {
        isOwnRule: (name) => ownRules?.names[name] === true,
        rootOf: isConfigKnown ? () => root : configFolderFinder(root),
        withAbsolutePaths: (name, settings) =>
          withAbsolutePaths(settings, roots, (key, cause) => new SettingsError("policies", name, key, cause)),
      },
    ),
    types: Object.entries(types).flatMap(([name, settings]) =>
      settings
        ? [
            {
              ...withAbsolutePaths(
                settings,
                roots,
                (key, cause) => new SettingsError("types", name, key, cause),
              ),
              name,
            },
          ]
        : [],
    ),
    models: modelsWith(
      Object.entries(models).flatMap(([name, settings]) =>
        settings
          ? withAbsolutePaths(settings, roots, (key, cause) => new SettingsError("models", name, key, cause))
          : [],
      ),
    ),
    ownRules,
    accept: Object.keys(accept).filter((cause) => accept[cause]),
    baseline,
    switchedOff: Object.keys(policies).filter((name) => policies[name] === false),
  };
}

/** Lets a mistake in the settings name its file. */
export function namingFile<Result>(fileName: string | undefined, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (fileName === undefined || !(error instanceof SettingsError)) throw error;
    throw plainError(`${fileName}: ${error.message.slice(error.message.indexOf(": ") + 2)}`);
  }
}

const NO_SETTINGS = {};
const byIdentity = new WeakMap<object, Map<string, ResolvedSettings>>();
/** ESLint merges settings anew for each set of matching configs. Equal ones share their engine. */
const byContent = new Map<string, ResolvedSettings>();

/** Ours among all of ESLint's settings. */
export function settingsIn(
  all: Record<string, unknown> = NO_SETTINGS,
  roots: readonly string[],
  fileName?: string,
): ResolvedSettings {
  const [settings, ownRules] = [all[NAMESPACE] ?? NO_SETTINGS, all[OWN_RULES] as OwnRules | undefined];
  const known = remember(byIdentity, all, () => new Map<string, ResolvedSettings>());
  return remember(known, [...roots, fileName].join(), () => {
    const resolved = {
      ...namingFile(fileName, () => resolveSettings(settings, roots, ownRules, fileName !== undefined)),
      fileName,
    };
    return remember(byContent, JSON.stringify([settings, roots, ownRules, fileName]), () => resolved);
  });
}
