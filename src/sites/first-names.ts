import { distinct } from "../collections.js";
import { type Name, namesOf, type Role } from "../compiler/names/names.js";
import { declaresType, definitionOf, holderOf } from "../compiler/syntax/declarations.js";
import { ts } from "../compiler/typescript.js";
import { containerNamesOf, type Match } from "../policy/matching.js";
import { coversAnnotations, type Policy } from "../policy/model.js";
import type { Source } from "./helpers/discovery.js";
import { concerns, type PossibleRequirement, type SiteContext, type SiteKind } from "./kind.js";

/** The names that code uses a policy's target by. */
function namesOfMatch(match: Match): Name[] {
  const { policy, container, member, also } = match;
  if (member !== undefined) return [{ text: member, role: "member" }];
  const isType = coversAnnotations(policy);
  const roles: Role[] = isType ? ["function", "type"] : ["function"];
  const isDirective = typeof container === "object" && container.from === "directive";
  const texts = isDirective ? [] : containerNamesOf(match);
  return [
    ...texts.flatMap((text) =>
      roles.map((role) => ({ text, role, inLibraries: role === "type" && !policy.settings.isExact })),
    ),
    ...also.flatMap((each) => namesOf(each, { isType })).filter(({ text }) => !texts.includes(text)),
  ];
}

function namesOfTagged(target: ts.Node): Name[] {
  const holder = ts.isIndexSignatureDeclaration(target) ? target : (holderOf(target) ?? target);
  return namesOf(holder, { isType: declaresType(definitionOf(holder)) });
}

/** The names to start from, each with the policy or the tagged declaration that it is watched for. */
export function firstNamesOf(
  context: SiteContext,
  kinds: readonly SiteKind[],
  stated: readonly PossibleRequirement[],
): (readonly [Name, Source])[] {
  const { matches, tagged } = context.requirements;
  const watching = (names: readonly Name[] | undefined, source: Source): (readonly [Name, Source])[] =>
    (names ?? []).map((name) => [name, source]);
  const concerned = (kind: SiteKind): Policy[] =>
    distinct(stated.filter((each) => concerns(kind, each)).map(({ policy }) => policy));
  return [
    ...matches.flatMap((match) => watching(namesOfMatch(match), match.policy)),
    ...tagged.flatMap((each) => watching(namesOfTagged(each), each)),
    ...kinds.flatMap((kind) =>
      concerned(kind).flatMap((policy) => watching(kind.namesFor?.(context, policy), policy)),
    ),
  ];
}
