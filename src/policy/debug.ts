import { distinct } from "../collections.js";
import { fileAndLineOf } from "../compiler/locations.js";
import { installedPackageOf, isProjectFile, isStandardLibrary } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsMatching, declaredNames, namesIn } from "../compiler/specifier.js";
import { nameOf, typeParameterNamesOf } from "../compiler/syntax/declarations.js";
import { type NamePattern, namePatternsIn } from "../constraints/patterns/pattern.js";
import { typesNamed } from "../constraints/patterns/resolve.js";
import { nearMiss } from "../wording.js";
import { membersDeclaredBy, type Subjects, subjectsOf } from "./matching.js";
import type { Policy } from "./model.js";
import type { Target } from "./targets.js";

/** Why a target matches nothing, if that can be told. */
export function whyUnmatched(
  { program, checker }: Project,
  { container, member }: Target,
  cwd: string,
): string | undefined {
  const [name = ""] = namesIn(container);
  const containers = declarationsMatching(program, container);
  const namesakes = containers.length > 0 ? [] : declarationsMatching(program, name);
  const namesake = namesakes.find((each) => isProjectFile(each.getSourceFile())) ?? namesakes[0];
  if (namesake) {
    const file = namesake.getSourceFile();
    const home = isStandardLibrary(file) ? "the standard library" : installedPackageOf(file);
    const place = home === undefined ? `at ${fileAndLineOf(namesake, cwd)}` : `in ${home}`;
    return `${name} ${place} is not from where the specifier says`;
  }
  const [missing, known] =
    containers.length > 0 && member !== undefined
      ? [member, membersDeclaredBy(checker, containers).keys()]
      : [name, declaredNames(program)];
  const meant = nearMiss(missing, known);
  return meant === undefined ? undefined : `nothing is named ${missing}; did you mean ${meant}?`;
}

export function namePatternsOf({ constraints }: Policy): NamePattern[] {
  return namePatternsIn(constraints.flatMap(({ patterns }) => Object.values(patterns).flat()));
}

/** The names in a policy's patterns that stand for no type. */
export function unresolvedPatternsOf(
  project: Project,
  policy: Policy,
  { containers, declarations }: Subjects,
): NamePattern[] {
  const known = [...containers, ...declarations].flatMap(typeParameterNamesOf);
  return namePatternsOf(policy).filter(
    ({ specifier }) =>
      !known.includes(namesIn(specifier).join()) &&
      typesNamed({ ...project, container: containers[0] }, specifier).length === 0,
  );
}

function describe(project: Project, policy: Policy): string[] {
  const subjects = subjectsOf(project, policy);
  const { containers, unmatched } = subjects;
  if (containers.length === 0)
    return policy.settings.isExact
      ? []
      : unmatched.flatMap((each) => whyUnmatched(project, each, process.cwd()) ?? []);
  return [
    ...containers.map((each) => `matches ${nameOf(each) ?? ""} at ${fileAndLineOf(each, process.cwd())}`),
    ...unresolvedPatternsOf(project, policy, subjects).map(
      ({ text }) => `no type is declared for the pattern ${JSON.stringify(text)}`,
    ),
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
