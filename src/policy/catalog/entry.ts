import type ts from "typescript";
import { distinct, memoize, toList } from "../../collections.js";
import { codeFilesOf, installedPackageOf } from "../../program/origin.js";
import { isSmall } from "../../program/size.js";
import { namesIn, type Specifier } from "../../program/specifier.js";
import { anyOfWords } from "../../wording.js";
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

const spelledIn = memoize((policy: Policy) => {
  const words = [
    ...toList(policy.settings.hints),
    ...policy.targets.flatMap(({ container }) => namesIn(container)),
  ];
  const pattern = anyOfWords(words);
  return memoize((file: ts.SourceFile) => pattern.test(file.text));
});

/** A member with a common name is not looked for in a large program that spells neither its container nor one of its hints. */
export function isHintedAt(program: ts.Program, policy: Policy): boolean {
  return (
    policy.settings.hints === undefined || isSmall(program) || codeFilesOf(program).some(spelledIn(policy))
  );
}

export const policiesOf = memoize(({ name, packages, policies }: CatalogEntry): Policy[] =>
  policies.map((policy) => ({ ...toPolicy(name, policy, true), packages })),
);

/** The packages that declare an entry's containers. It lists the platform's second names itself. */
export const packagesOf = memoize((entry: CatalogEntry): string[] => {
  const containers = policiesOf(entry).flatMap(({ targets }) => targets.map(({ container }) => container));
  const declaring = containers.flatMap((each) =>
    typeof each === "object" && each.from === "package" ? each.package : [],
  );
  return entry.packages ? distinct([...entry.packages, ...declaring]) : [];
});
