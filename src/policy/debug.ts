import { distinct } from "../collections.js";
import { locationOf } from "../program/origin.js";
import {
  declarationsNamed,
  declaredNames,
  declarationsMatching,
  namesIn,
  unqualified,
} from "../program/specifier.js";
import { nameOf, typeParameterNamesOf } from "../syntax/declarations.js";
import { nearMiss } from "../wording.js";
import { patternsOf, type Policy, type Project } from "./model.js";
import { containersOf, PATTERN_WORDS } from "./verify.js";

/** `DEBUG=*` is left to other tools; this output has to be asked for by name. */
export function isDebugging(): boolean {
  return (process.env.DEBUG ?? "").split(/[\s,]+/).some((name) => /^container-types(:?\*)?$/.test(name));
}

function whyUnmatched({ program }: Project, policy: Policy): string[] {
  return policy.containers.flatMap(namesIn).flatMap((name) => {
    const [namesake] = declarationsNamed(program, unqualified(name));
    if (namesake)
      return [`${name} at ${locationOf(namesake, process.cwd())} is not from where the specifier says`];
    const meant = nearMiss(name, declaredNames(program));
    return meant === undefined ? [] : [`nothing is named ${name}; did you mean ${meant}?`];
  });
}

function describe(project: Project, policy: Policy): string[] {
  const containers = containersOf(project, policy);
  if (containers.length === 0) return policy.source === "settings" ? whyUnmatched(project, policy) : [];
  const known = [...PATTERN_WORDS, ...containers.flatMap(typeParameterNamesOf)];
  const unresolved = policy.constraints
    .flatMap(patternsOf)
    .flatMap(([, patterns]) => patterns)
    .filter(
      (pattern) =>
        !known.includes(pattern as string) && declarationsMatching(project.program, pattern).length === 0,
    );
  return [
    ...containers.map((each) => `matches ${nameOf(each) ?? ""} at ${locationOf(each, process.cwd())}`),
    ...unresolved.map((pattern) => `no type is declared for the pattern ${JSON.stringify(pattern)}`),
    ...(policy.constraints.length === 0 ? ["has no constraint"] : []),
  ];
}

export function printPolicies(project: Project, policies: readonly Policy[]): void {
  for (const name of distinct(policies.map((policy) => policy.name))) {
    const lines = distinct(
      policies.filter((policy) => policy.name === name).flatMap((policy) => describe(project, policy)),
    );
    if (!lines.some((line) => line.startsWith("matches")))
      lines.unshift("matches no declaration in this program");
    for (const line of lines)
      process.stderr.write(`container-types: policy ${JSON.stringify(name)}: ${line}\n`);
  }
}
