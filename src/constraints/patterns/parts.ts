// The patterns that take a part of another type: `V["id"]`, `V[number]` and `keyof V`.

import { distinct, toList } from "../../collections.js";
import { isHiddenMember, isSymbolKeyed } from "../../compiler/symbols.js";
import { constituentsOf, isAnyOrUnknown, primitiveOf, propertyTypeOf } from "../../compiler/types.js";
import { type Checker, intersectionConstituents, ts } from "../../compiler/typescript.js";
import { dependsOnParameter } from "../verdicts/constituents.js";
import type { Matcher } from "./match.js";
import type { Pattern } from "./pattern.js";

/** The checker's API makes no literal types, so the name of a member stands for its own. */
type Part = ts.Type | string;

/** The types that a name stands for, unless that is not known here. */
type Lookup = (name: Pattern) => readonly ts.Type[] | undefined;

function keysOf(checker: Checker, type: ts.Type): Part[] {
  const apparent = checker.getApparentType(type);
  const members = apparent.getProperties().filter((each) => !isHiddenMember(each) && !isSymbolKeyed(each));
  return [
    ...members.map((each) => each.getName()),
    ...checker
      .getIndexInfosOfType(apparent)
      .flatMap(({ keyType }) =>
        keyType.flags & ts.TypeFlags.String ? [keyType, checker.getNumberType()] : keyType,
      ),
  ];
}

const nameOfKey = (key: Part): string | undefined =>
  typeof key === "string"
    ? key
    : key.isStringLiteral() || key.isNumberLiteral()
      ? String(key.value)
      : undefined;

function typeAt(checker: Checker, type: ts.Type, key: Part): ts.Type | undefined {
  const name = nameOfKey(key);
  const isNumeric = name === undefined ? primitiveOf(key as ts.Type) === "number" : /^\d+$/.test(name);
  return (
    (name === undefined ? undefined : propertyTypeOf(checker, type, name)) ??
    (isNumeric ? type.getNumberIndexType() : undefined) ??
    type.getStringIndexType()
  );
}

/** Nothing if it waits for a type parameter, or is a part of `any`. */
function evaluate(checker: Checker, pattern: Pattern, lookUp: Lookup): readonly Part[] | undefined {
  const known = (operands: readonly Pattern[]): Part[] | undefined => {
    const parts = operands.map((each) => evaluate(checker, each, lookUp));
    const isOpen = (part: Part): boolean =>
      typeof part !== "string" &&
      constituentsOf(checker, part).some((each) => isAnyOrUnknown(each) || dependsOnParameter(checker, each));
    return parts.some((each) => !each || each.some(isOpen)) ? undefined : parts.flatMap((each) => each ?? []);
  };
  const typesOf = (operand: Pattern): ts.Type[] | undefined =>
    known([operand])?.map((each) => (typeof each === "string" ? checker.getStringType() : each));
  const split = (part: Part): readonly Part[] =>
    typeof part === "string" ? [part] : constituentsOf(checker, part);
  switch (pattern.kind) {
    case "keyof":
      return typesOf(pattern.operand)?.flatMap((type) => keysOf(checker, checker.getNonNullableType(type)));
    case "indexed": {
      const [objects, keys] = [typesOf(pattern.operand), known(pattern.index)?.flatMap(split)];
      return (
        keys &&
        objects
          ?.flatMap((each) => constituentsOf(checker, each))
          .flatMap((object) => keys.flatMap((key) => toList(typeAt(checker, object, key))))
      );
    }
    case "literal":
      return [String(pattern.value)];
    case "keyword":
      return [pattern.keyword === "number" ? checker.getNumberType() : checker.getStringType()];
    default:
      return lookUp(pattern);
  }
}

/** It matches what is assignable to the part. */
export function partMatcher(checker: Checker, pattern: Pattern, lookUp: Lookup): Matcher {
  const parts = evaluate(checker, pattern, lookUp);
  const isIn = (type: ts.Type, part: Part): boolean =>
    typeof part === "string"
      ? intersectionConstituents(type).some((each) => nameOfKey(each) === part)
      : (!isAnyOrUnknown(type) || isAnyOrUnknown(part)) && checker.isTypeAssignableTo(type, part);
  const textOf = (part: Part): string =>
    typeof part === "string" ? JSON.stringify(part) : checker.typeToString(part);
  return {
    kind: "spelled",
    test: (type) => parts?.some((part) => isIn(type, part)) ?? false,
    isLiteral: true,
    isUndecided:
      !parts || parts.some((part) => typeof part !== "string" && dependsOnParameter(checker, part)),
    meaning: () => distinct(parts?.map(textOf) ?? []).join(" | ") || "never",
  };
}
