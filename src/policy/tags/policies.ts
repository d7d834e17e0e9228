import { append, memoize } from "../../collections.js";
import type { Project } from "../../compiler/project.js";
import type { ts } from "../../compiler/typescript.js";
import type { Constraint } from "../../constraints/constraint.js";
import { constraintsOf } from "../../constraints/index.js";
import type { Facts } from "../../constraints/verdicts/verdict.js";
import { type Policy, toPolicy } from "../model.js";
import type { ConstraintSettings } from "../settings.js";
import { patternTextsOf, problemOf } from "./check.js";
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
  return tags
    .filter((tag) => tag.name === name && !problemOf(project, tag))
    .map(parseTag)
    .map((tag) => (tag.pattern ? { ...tag, value: patternTextsOf(project, declaration, tag) } : tag));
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
  const shapes = (tag: ParsedTag): boolean =>
    constraintsOf(settingsOf([tag]))[0]?.constructor === constraint.constructor;
  const isLoose = (tag: ParsedTag): boolean => constraintsOf(settingsOf([tag])).length === 0;
  return (tags.find((tag) => tag.reason && shapes(tag)) ?? tags.find((tag) => tag.reason && isLoose(tag)))
    ?.reason;
}

/** The policies that the `@constraint` tags on a declaration or signature spell out. */
export function taggedPolicies(project: Project, declaration: ts.Node): Policy[] {
  const byParameter = new Map<string | undefined, ParsedTag[]>();
  for (const tag of soundTagsOn(project, declaration, "constraint")) {
    for (const parameter of tag.parameters.length > 0 ? tag.parameters : [undefined])
      append(byParameter, parameter?.text, tag);
  }
  return [...byParameter].flatMap(([parameter, tags]) => {
    const policy = toPolicy(undefined, { ...(settingsOf(tags) as ConstraintSettings), parameter });
    return policy.constraints.map((constraint) => ({
      ...policy,
      constraints: [constraint],
      settings: { ...policy.settings, message: reasonFor(constraint, tags) ?? policy.settings.message },
    }));
  });
}

export function taggedFacts(project: Project, declaration: ts.Node): Facts {
  return settingsOf(soundTagsOn(project, declaration, "trait"));
}
