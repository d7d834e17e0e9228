import { createRecursion, LIMITS } from "../budget.js";
import type { OneOrMore } from "../collections.js";
import { isStandardSymbol } from "../compiler/containers.js";
import { isProjectFile } from "../compiler/origin.js";
import { familyOf, isBytes } from "../compiler/platform.js";
import {
  genericOf,
  isAnyOrUnknown,
  isCallable,
  isNever,
  isUnresolved,
  primitiveOf,
  typeArgumentsOf,
} from "../compiler/types.js";
import { type Checker, ts, unionConstituents } from "../compiler/typescript.js";
import { Constraint, type Matchers, patternScopeOf, type Use } from "./constraint.js";
import { FLAG, PATTERNS, type TypePattern } from "./fields.js";
import { argumentsToJudge, isUndecided, type Matcher, matches, subtypeCouldMatch } from "./patterns/match.js";
import { patternsOf } from "./patterns/parse.js";
import type { Alternatives } from "./patterns/pattern.js";
import { matchersFor } from "./patterns/resolve.js";
import { judgeConstituents, judgeElements, openParameterOf } from "./verdicts/constituents.js";
import { walkDeeply } from "./verdicts/deep-walk.js";
import type { Inspection } from "./verdicts/inspector.js";
import { type Part, propertyParts } from "./verdicts/parts.js";
import type { Place } from "./verdicts/place.js";
import { contentOf } from "./verdicts/shape.js";
import { combine, type Context, fails, HOLDS, unknownBecause, type Verdict } from "./verdicts/verdict.js";

type MessageId = "notAllowed" | "denied";

/** The pattern that denies a type, as it is written. */
function denialOf(checker: Checker, type: ts.Type, deny: readonly Matcher[]): string | undefined {
  return deny.find((matcher) => matches(checker, type, matcher))?.text;
}

function judgeShallow(checker: Checker, root: ts.Type, { allow, deny }: Matchers): Verdict<MessageId> {
  const seen = new Set<ts.Type>();
  // A recursive alias may have no end, and may fork on the way.
  const expanding = createRecursion(LIMITS.nestings + 1);
  const isDenied = (type: ts.Type): boolean => deny.some((matcher) => matches(checker, type, matcher));
  const settles = (baseConstraint: ts.Type): boolean =>
    isDenied(baseConstraint) ||
    !allow?.some((matcher) => subtypeCouldMatch(checker, baseConstraint, matcher));

  const judgeConstituent = (constituent: ts.Type): Verdict<MessageId> => {
    if (isUnresolved(checker, constituent)) return HOLDS;
    const denied = [
      constituent,
      ...(constituent.flags & ts.TypeFlags.Boolean ? unionConstituents(constituent) : []),
    ].find(isDenied);
    if (denied) return fails(denied, "denied", denialOf(checker, denied, deny));
    if (!allow || allow.some(isUndecided)) return HOLDS;
    const matched = allow.filter((matcher) => matches(checker, constituent, matcher));
    const isListedByParts =
      constituent.isUnion() &&
      constituent.types.every((part) => allow.some((each) => matches(checker, part, each)));
    if (matched.length === 0) return isListedByParts ? HOLDS : fails(constituent, "notAllowed");
    if (primitiveOf(constituent) ?? seen.has(constituent)) return HOLDS;

    seen.add(constituent);
    // A subclass that is listed itself is allowed, whatever it gives to a base that is listed too.
    const [fewest = []] = matched
      .map((each) => argumentsToJudge(checker, constituent, each))
      .sort((a, b) => a.length - b.length);
    const judgeArguments = (): Verdict<MessageId> =>
      combine(fewest.map(({ type, isPack }) => (isPack ? judgeElements(checker, type, judge) : judge(type))));
    return expanding(constituent.aliasSymbol ?? constituent, unknownBecause("limit"), judgeArguments);
  };

  const judge = (type: ts.Type): Verdict<MessageId> => {
    if (isNever(type) && deny.some((each) => each.kind === "keyword" && each.keyword === "never"))
      return fails(type, "denied");
    if (isAnyOrUnknown(type) && allow && !isUnresolved(checker, type)) return judgeConstituent(type);
    const isNamedUnion = type.isUnion() && type.aliasSymbol !== undefined;
    if (
      isNamedUnion &&
      (isDenied(type) ||
        allow?.some(
          (each) => each.kind !== "constituent" && each.kind !== "keyword" && matches(checker, type, each),
        ))
    ) {
      return judgeConstituent(type);
    }
    return judgeConstituents(checker, type, (constituent) => judgeConstituent(constituent), settles);
  };
  return judge(root);
}

/** The members of the project's own types, and the arguments of any generic. */
export function deepPartsOf(checker: Checker, type: ts.Type): Part[] {
  const family = familyOf(checker, type);
  if (primitiveOf(type) || isCallable(type) || isBytes(family) || family === "serializable") return [];
  if (family === "array" || family === "map" || family === "set") return contentOf(checker, type);
  const isOwn = (member: ts.Symbol): boolean =>
    !(member.flags & ts.SymbolFlags.Method) &&
    (member.getDeclarations()?.every((each) => isProjectFile(each.getSourceFile())) ?? true);
  const symbol = type.getSymbol();
  const isStandard = symbol !== undefined && isStandardSymbol(symbol);
  const parameters = typeArgumentsOf(checker, genericOf(type));
  const isChosen = (argument: ts.Type, index: number): boolean =>
    !isStandard || parameters[index]?.getDefault() !== argument;
  const ownAlias = type.aliasSymbol && isStandardSymbol(type.aliasSymbol) ? [] : type.aliasTypeArguments;
  const typeArguments = [...typeArgumentsOf(checker, type).filter(isChosen), ...(ownAlias ?? [])];
  return [...propertyParts(checker, type, isOwn), ...typeArguments.map((each) => ({ type: each }))];
}

function judgeDeep(context: Context, root: ts.Type, { allow, deny }: Matchers): Verdict<MessageId> {
  const { checker } = context;
  const isIn = (matchers: readonly Matcher[], type: ts.Type): boolean =>
    matchers.some((each) => (isUndecided(each) ? matchers === allow : matches(checker, type, each)));
  const inspect = ({ type, parent }: Place): Inspection<MessageId> => {
    if (isIn(deny, type)) return { fault: { messageId: "denied", detail: denialOf(checker, type, deny) } };
    // Inside an allowed type, an array or a literal has no name to be listed by.
    const isNameless =
      parent !== undefined &&
      !isCallable(type) &&
      (familyOf(checker, type) === "array" || type.getSymbol()?.getName().startsWith("__") === true);
    if (allow && !isNameless && !isIn(allow, type)) return { fault: { messageId: "notAllowed" } };
    const isSettled = allow?.some((each) => each.kind === "spelled" && each.test(type));
    return isSettled || isAnyOrUnknown(type) ? {} : { parts: () => deepPartsOf(checker, type) };
  };
  return walkDeeply(context, root, { cacheKey: undefined, seesEverything: true, inspect });
}

interface Settings {
  /** Each union constituent must match one of these. */
  allow?: OneOrMore<TypePattern>;
  /** No union constituent may match any of these. */
  deny?: OneOrMore<TypePattern>;
  /** With `allow`, `deny` or `lacks`: the list holds at every depth. */
  deep?: boolean;
  /** With `deny` or `lacks`: it also holds for all that the value comes from, through variables, helpers and text. */
  traced?: boolean;
}

export class TypeList extends Constraint<MessageId> {
  static readonly fields = { allow: PATTERNS, deny: PATTERNS, deep: FLAG, traced: FLAG };

  static read({ allow, deny, deep = false, traced = false }: Settings): TypeList | undefined {
    if ((allow ?? deny) === undefined) return undefined;
    return new TypeList(
      { ...(allow !== undefined && { allow: patternsOf(allow) }), deny: patternsOf(deny) },
      deep,
      undefined,
      traced && deny !== undefined,
    );
  }

  readonly key: string;
  override readonly isMetByCheck: boolean;

  constructor(
    override readonly patterns: { allow?: Alternatives; deny: Alternatives },
    override readonly isDeep: boolean,
    override readonly matchers?: Matchers,
    override readonly isTraced = false,
  ) {
    super();
    this.key = patterns.allow ? "allow" : "deny";
    this.isMetByCheck = !isDeep || patterns.allow !== undefined;
  }

  protected override on(context: Context, use: Use): TypeList {
    if (this.matchers) return this;
    const { allow, deny } = this.patterns;
    const scope = patternScopeOf(context, use);
    const matchers = {
      allow: allow && matchersFor({ ...scope, admits: true }, allow),
      deny: matchersFor(scope, deny),
    };
    return new TypeList(this.patterns, this.isDeep, matchers, this.isTraced);
  }

  override judgeSpread({ checker }: Context, type: ts.Type): Verdict<MessageId> {
    // A keyword such as `class` is about the object, which a spread leaves behind.
    const named = this.matchers?.deny.filter(({ kind }) => kind !== "keyword") ?? [];
    const detail = familyOf(checker, type) ? undefined : denialOf(checker, type, named);
    return detail === undefined ? HOLDS : fails(type, "denied", detail);
  }

  judge(context: Context, type: ts.Type): Verdict<MessageId> {
    const { matchers = { deny: [] } } = this;
    const shallow = judgeShallow(context.checker, type, matchers);
    return this.isDeep && shallow.faults.length === 0 && !openParameterOf(context.checker, type)
      ? judgeDeep(context, type, matchers)
      : shallow;
  }
}
