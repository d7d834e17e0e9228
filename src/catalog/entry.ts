import { memoize, toList } from "../collections.js";
import { fixedFilesOf, installedPackageOf } from "../compiler/origin.js";
import type { Specifier } from "../compiler/specifier.js";
import type { Program } from "../compiler/typescript.js";
import { type Hooks, type Policy, type Scope, type SiteKindName, toPolicy } from "../policy/model.js";
import type { PolicySettings, TypeSettings } from "../policy/settings.js";

/** Type references are no sites for it unless it says so, because looking for them has a cost. */
export type CatalogPolicy = PolicySettings & Hooks & Scope;

/** All that is known about one library, or one boundary of the platform. */
export interface CatalogEntry {
  /** The policy name that switches it off. */
  name: string;
  /** What it covers, for the table in the docs. */
  covers: string;
  /** It is left out for a program that has none of these. The platform's entries name none. */
  packages?: readonly string[];
  /** The files that stand for those packages, where a generator copies one into the project. */
  copiedTo?: RegExp;
  /** The newest major version of its first package that the tests use. */
  tried?: number;
  /** Whether it is off by default, and then holds as a team's own policy does. */
  isReadyMade?: boolean;
  /** Whether a fault only draws a warning in development, which leaves it to `strict`. */
  onlyWarns?: boolean;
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
  (program: Program) => new Set(fixedFilesOf(program).map(installedPackageOf)),
);

export function appliesTo(program: Program, { packages, copiedTo }: CatalogEntry): boolean {
  return (
    (packages?.some((name) => packagesIn(program).has(name)) ?? true) ||
    (copiedTo !== undefined && fixedFilesOf(program).some(({ fileName }) => copiedTo.test(fileName)))
  );
}

/** A parser's result is filled by a cast, a component's props by attributes, and a member with no parameter by a write. */
export function siteKindsOf({ parameter, parsed, member }: CatalogPolicy): SiteKindName[] {
  const [first] = toList(parameter);
  if (first === "0") return ["jsx-attribute"];
  if (first === "return" && parsed) return ["cast"];
  return [
    "call",
    "passed-function",
    "annotation",
    "result",
    "cast",
    ...(member && !first ? (["assignment"] as const) : []),
  ];
}

export const policiesOf = memoize(({ name, packages, policies, isReadyMade }: CatalogEntry): Policy[] =>
  policies.map((policy) => {
    if (isReadyMade) return { ...toPolicy(name, policy), packages };
    const defaults = {
      annotations: false,
      isExact: true,
      skipsOptional: "library",
      siteKinds: siteKindsOf(policy),
    } as const;
    return { ...toPolicy(name, { ...defaults, ...policy }), isBuiltIn: true, packages };
  }),
);
