import { memoize } from "../../collections.js";
import type { ts } from "../../compiler.js";
import { installedPackageOf } from "../../program/origin.js";
import type { Specifier } from "../../program/specifier.js";
import { type Hooks, type Policy, toPolicy } from "../model.js";
import type { PolicySettings, TypeSettings } from "../settings.js";

/** Type references are no sites for it unless it says so, because looking for them has a cost. */
export type CatalogPolicy = PolicySettings & Hooks;

/** All that is known about one library, or one boundary of the platform. */
export interface CatalogEntry {
  /** The policy name that switches it off. */
  name: string;
  /** What it covers, for the table in the docs. */
  covers: string;
  /** It is left out for a program that has none of these. The platform's entries name none. */
  packages?: readonly string[];
  policies: readonly CatalogPolicy[];
  types?: readonly TypeSettings[];
}

export function fromLib(...name: string[]): Specifier {
  return { from: "lib", name };
}

export function fromPackage(packageName: string): (...name: string[]) => Specifier {
  return (...name) => ({ from: "package", package: packageName, name });
}

export const fromNode = fromPackage("node");

export const packagesIn = memoize(
  (program: ts.Program) => new Set(program.getSourceFiles().map(installedPackageOf)),
);

export function appliesTo(program: ts.Program, { packages }: CatalogEntry): boolean {
  return packages?.some((name) => packagesIn(program).has(name)) ?? true;
}

export const policiesOf = memoize(({ name, packages, policies }: CatalogEntry): Policy[] =>
  policies.map((policy) => ({ ...toPolicy(name, policy, true), packages })),
);
