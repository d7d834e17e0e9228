import type ts from "typescript";
import { memoize, remember } from "../../collections.js";
import { installedPackageOf, isFromPlatform } from "../../program/origin.js";
import type { Specifier } from "../../program/specifier.js";
import { type Hooks, type Policy, toPolicy } from "../model.js";
import type { PolicySettings, TypeSettings } from "../settings.js";

export interface CatalogPolicy
  extends PolicySettings, Hooks, Partial<Pick<Policy, "annotations" | "label">> {}

/** All that is known about one library, or one boundary of the platform. */
export interface CatalogEntry {
  /** The policy name that switches it off. */
  name: string;
  /** What it covers, for the table in the docs. */
  covers: string;
  /** It is left out for a program that has none of these. The platform's entries name none. */
  packages?: readonly string[];
  /** It is left out unless some file other than the platform's has this text. This spares a look at each call of a name as common as `add`. */
  mentioned?: RegExp;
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

const packagesIn = memoize(
  (program: ts.Program) => new Set(program.getSourceFiles().map(installedPackageOf)),
);
const mentionsIn = memoize<ts.SourceFile, Map<RegExp, boolean>>(() => new Map());

export function appliesTo(program: ts.Program, { packages, mentioned }: CatalogEntry): boolean {
  if (packages?.some((name) => packagesIn(program).has(name)) === false) return false;
  const mentions = (file: ts.SourceFile, pattern: RegExp): boolean =>
    remember(mentionsIn(file), pattern, () => !isFromPlatform(file) && pattern.test(file.text));
  return !mentioned || program.getSourceFiles().some((file) => mentions(file, mentioned));
}

export const policiesOf = memoize((entry: CatalogEntry): Policy[] =>
  entry.policies.map((policy) => ({
    ...toPolicy(entry.name, "catalog", policy),
    annotations: policy.annotations ?? false,
    label: policy.label,
    hooks: policy,
  })),
);
