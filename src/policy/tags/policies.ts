import type ts from "typescript";
import { append, memoize } from "../../collections.js";
import type { Facts } from "../../traits/verdict.js";
import { type Constraint, constraintsOf, type Policy, type Project, toPolicy } from "../model.js";
import type { ConstraintSettings } from "../settings.js";
import { problemOf } from "./check.js";
import { type ParsedTag, parseTag } from "./parse.js";
import { type RawTag, tagsIn } from "./scan.js";

const tagsByTarget = memoize((file: ts.SourceFile): Map<ts.Node | undefined, RawTag[]> => {
  const groups = new Map<ts.Node | undefined, RawTag[]>();
  for (const tag of tagsIn(file)) append(groups, tag.target, tag);
  return groups;
});

function soundTagsOn(project: Project, declaration: ts.Node, name: RawTag["name"]): ParsedTag[] {
  const file = declaration.getSourceFile();
  const tags = tagsIn(file).length === 0 ? [] : (tagsByTarget(file).get(declaration) ?? []);
  return tags.filter((tag) => tag.name === name && !problemOf(project, tag)).map(parseTag);
}

/** Lines with the same key add up, as two `allow` lines do. */
function settingsOf(tags: readonly ParsedTag[]): Record<string, ParsedTag["value"]> {
  const settings: Record<string, ParsedTag["value"]> = {};
  for (const { key, value } of tags) {
    const earlier = settings[key];
    settings[key] = Array.isArray(earlier) && Array.isArray(value) ? [...earlier, ...value] : value;
  }
  return settings;
}

/** A reason belongs to the constraint that its line is part of. */
function reasonFor(constraint: Constraint, tags: readonly ParsedTag[]): string | undefined {
  const shapes = (tag: ParsedTag): boolean => constraintsOf(settingsOf([tag]))[0]?.kind === constraint.kind;
  const isLoose = (tag: ParsedTag): boolean => constraintsOf(settingsOf([tag])).length === 0;
  return (tags.find((tag) => tag.reason && shapes(tag)) ?? tags.find((tag) => tag.reason && isLoose(tag)))
    ?.reason;
}

/** The policies that the `@constraint` tags on a declaration or signature spell out. */
export function taggedPolicies(project: Project, declaration: ts.Node): Policy[] {
  const byParameter = new Map<string, ParsedTag[]>();
  for (const tag of soundTagsOn(project, declaration, "constraint")) {
    for (const parameter of tag.parameters) append(byParameter, parameter.text, tag);
  }
  return [...byParameter].flatMap(([parameter, tags]) => {
    const policy = toPolicy(undefined, "tag", {
      ...(settingsOf(tags) as ConstraintSettings),
      container: [],
      parameter,
    });
    return policy.constraints.map((constraint) => ({
      ...policy,
      constraints: [constraint],
      message: reasonFor(constraint, tags) ?? policy.message,
    }));
  });
}

export function taggedFacts(project: Project, declaration: ts.Node): Facts {
  return settingsOf(soundTagsOn(project, declaration, "trait"));
}
