// Which policies the settings put in force: a team's own, the built-in ones and the ready-made ones.

import type { CatalogEntry, CatalogPolicy } from "../catalog/entry.js";
import { CATALOG } from "../catalog/index.js";
import { entriesOfReadyMade, READY_MADE, readyMadeNamed } from "../catalog/ready-made/index.js";
import { type Policy, toPolicy } from "../policy/model.js";
import { isBuiltInSettings } from "../policy/schema.js";
import { SettingsError } from "../policy/settings-error.js";
import type { BuiltInSettings, PolicyOptions, PolicySettings, Settings } from "../policy/settings.js";
import { hint } from "../wording.js";
import { fileTestOf } from "./policy-files.js";

export interface ResolvedPolicies {
  policies: readonly Policy[];
  /** The built-in and ready-made policies that are on. */
  catalog: readonly CatalogEntry[];
}

interface Surroundings {
  isOwnRule(name: string): boolean;
  /** The folder that a policy's globs start from. */
  rootOf: (fileName: string) => string;
  withAbsolutePaths(name: string, settings: PolicySettings): PolicySettings;
}

export const BUILT_IN_NAMES = [...CATALOG, ...READY_MADE].map(({ name }) => name);

function optionsOf(name: string, settings: PolicyOptions, surroundings: Surroundings): CatalogPolicy {
  const { files, ignores, docs, optional } = settings;
  // A rule that several policies share has one link, so the page goes into the message.
  const link = docs === undefined || surroundings.isOwnRule(name) ? undefined : `See ${docs}`;
  const message = [settings.message, link].filter(Boolean).join(" ");
  return {
    files,
    ignores,
    docs,
    optional,
    holdsIn: fileTestOf(settings, surroundings.rootOf),
    ...(message !== "" && { message }),
  };
}

function switchOn(name: string, settings: BuiltInSettings, surroundings: Surroundings): ResolvedPolicies {
  const [readyMade, { also }] = [readyMadeNamed(name), settings];
  if (also && !readyMade?.constraintWith)
    throw new SettingsError(
      "policies",
      name,
      "also",
      'is only for the ready-made "no-secrets", and goes with no "container" of its own.',
    );
  const shared = { ...readyMade?.constraintWith?.(also?.lacks), ...optionsOf(name, settings, surroundings) };
  const added =
    also?.container === undefined
      ? []
      : [
          {
            ...surroundings.withAbsolutePaths(name, { container: also.container }),
            parameter: "arguments",
            ...shared,
          },
        ];
  return {
    policies: added.map((each) => toPolicy(name, each)),
    catalog: readyMade
      ? entriesOfReadyMade(readyMade, shared)
      : CATALOG.filter((entry) => entry.name === name).map((entry) => ({
          ...entry,
          policies: entry.policies.map((policy) => ({ ...policy, ...shared })),
        })),
  };
}

export function resolvePolicies(
  all: NonNullable<Settings["policies"]>,
  surroundings: Surroundings,
): ResolvedPolicies {
  const resolved = Object.entries(all).flatMap(([name, settings]): ResolvedPolicies | [] => {
    if (settings === false) return [];
    if (settings !== true && !isBuiltInSettings(settings)) {
      const own = {
        ...surroundings.withAbsolutePaths(name, settings),
        ...optionsOf(name, settings, surroundings),
      };
      const replacesBuiltIn = CATALOG.some((entry) => entry.name === name);
      return { policies: [{ ...toPolicy(name, own), replacesBuiltIn }], catalog: [] };
    }
    if (!BUILT_IN_NAMES.includes(name)) {
      const cause = `no built-in policy has that name.${hint(name, BUILT_IN_NAMES)}`;
      throw settings === true
        ? new SettingsError("policies", name, "", `is true, but ${cause}`)
        : new SettingsError(
            "policies",
            name,
            "container",
            `is missing. Only a built-in policy needs none, and ${cause}`,
          );
    }
    return settings === true && !readyMadeNamed(name)
      ? []
      : switchOn(name, settings === true ? {} : settings, surroundings);
  });
  return {
    policies: resolved.flatMap(({ policies }) => policies),
    catalog: [
      ...CATALOG.filter(({ name }) => (all[name] ?? true) === true),
      ...resolved.flatMap(({ catalog }) => catalog),
    ],
  };
}

/** What the settings say of a policy, whether it is the team's own or the catalog's. */
export function optionsNamed(
  { policies, catalog }: ResolvedPolicies,
  name: string | undefined,
): PolicyOptions | undefined {
  return (
    policies.find((each) => each.name === name)?.settings ??
    catalog.find((each) => each.name === name)?.policies[0]
  );
}
