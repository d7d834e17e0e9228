// The filter of a database query, from which a library drops each condition that is `undefined`.

import * as v from "valibot";
import { createRecursion } from "../budget.js";
import { firstDefined, type OneOrMore, toList } from "../collections.js";
import { ELEMENT } from "../compiler/paths.js";
import { initializerOf } from "../compiler/symbols.js";
import { nameOf } from "../compiler/syntax/declarations.js";
import { uncast } from "../compiler/syntax/expressions.js";
import { contains } from "../compiler/syntax/walk.js";
import { isNullish, primitiveOf } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { type Graph, type Place, placeOf } from "../flow/graph.js";
import { ENTRY, typesOfPlace } from "../flow/paths.js";
import { originsOf, stepsTo, type Value } from "../flow/query.js";
import { isGuarded, isUndefined } from "../flow/questions/missing.js";
import { isValue } from "../flow/questions/values.js";
import { type ConstrainedSlot, Constraint, type Use } from "./constraint.js";
import { type Field, FLAG, NAMES } from "./fields.js";
import { fitsMember } from "./member-names.js";
import { either, isTable, keyed } from "./schemas.js";
import { filledBy } from "./slots.js";
import { type Context, HOLDS, type Verdict } from "./verdicts/verdict.js";

interface Keys {
  /** The keys that stay a condition when nothing is left in them, as Prisma's `OR` does. */
  kept?: OneOrMore<string>;
  /** The keys that are no condition by themselves, as Prisma's `mode` is not. */
  modifiers?: OneOrMore<string>;
}

interface Settings {
  /** It is the filter of a query that drops what is `undefined`, and has to keep a condition. */
  filter?: boolean | Keys;
}

const KEYS = keyed({ kept: v.optional(NAMES.schema), modifiers: v.optional(NAMES.schema) });
const FILTER: Field = {
  ...FLAG,
  schema: either([FLAG.schema, KEYS], (input) => (isTable(input) ? KEYS : FLAG.schema)),
};

/** The values that leave no condition when they are all `undefined`. There is no list if a condition stays, or may. */
type Gaps = readonly Place[] | undefined;

const opening = createRecursion();

const isLiteral = ({ node, path }: Place): boolean =>
  path.length === 0 && (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node));

const allOf = (parts: readonly Gaps[]): Gaps =>
  parts.every((each) => each !== undefined) ? parts.flat() : undefined;

function gapsOfLiteral(graph: Graph, keys: Keys, { node, frame }: Place): Gaps {
  const gapsOfPart = (part: ts.Node): Gaps => {
    if (ts.isSpreadAssignment(part) || ts.isSpreadElement(part))
      return gapsOfFilter(graph, keys, placeOf(part.expression, [], frame), true);
    if (ts.isExpression(part)) return gapsOfFilter(graph, keys, placeOf(part, [], frame));
    const [name = "", value] = [nameOf(part), initializerOf(part)];
    if (toList(keys.modifiers).some((each) => fitsMember(name, each))) return [];
    if (!value) return undefined;
    const place = placeOf(value, [], frame);
    const types = typesOfPlace(graph.checker, place);
    if (types.some(isUndefined)) return [place];
    const isKept = toList(keys.kept).some((each) => fitsMember(name, each));
    return isKept || types.every(primitiveOf) ? undefined : gapsOfFilter(graph, keys, place);
  };
  const parts: readonly ts.Node[] = ts.isObjectLiteralExpression(node)
    ? node.properties
    : (node as ts.ArrayLiteralExpression).elements;
  return opening(node, undefined, () => allOf(parts.map(gapsOfPart)));
}

/** Of the literals that a filter may be, the first that can be left empty. What is spread may also be nothing. */
function gapsOfFilter(graph: Graph, keys: Keys, { node, path, frame }: Place, isSpread = false): Gaps {
  const { checker } = graph;
  const stopsAt = (value: Value): boolean => isLiteral(value) || ts.isNewExpression(value.node);
  const isAddedTo = ({ node: holder, path: rest, frame: at }: Value): boolean =>
    isValue(holder) &&
    [ENTRY, ELEMENT].some((step) =>
      originsOf(graph, holder, [...rest, step], {
        frame: at,
        stopsAt: (value) => value.step !== undefined,
      }).find((end) => end.step?.edge.kind === "change"),
    );
  const found = originsOf(graph, node, path, { frame, callers: true, stopsAt })
    .ends.filter(isLiteral)
    .flatMap((literal) => {
      const gaps = gapsOfLiteral(graph, keys, literal);
      const way = stepsTo(literal);
      return gaps && !way.some((step) => isAddedTo(step) || isGuarded(checker, step.node, gaps))
        ? [gaps]
        : [];
    });
  const mayBeNothing =
    isSpread && typesOfPlace(checker, { node, path }).some((type) => isNullish(type) || primitiveOf(type));
  return found.find((gaps) => gaps.length > 0) ?? found[0] ?? (mayBeNothing ? [] : undefined);
}

export class Filter extends Constraint<"unfiltered"> {
  static readonly fields = { filter: FILTER };

  static read({ filter }: Settings): Filter | undefined {
    return filter ? new Filter(filter === true ? {} : filter) : undefined;
  }

  readonly key = "filter";
  override readonly rule = "require-plain-data";
  override readonly needsArguments = true;

  constructor(
    private readonly keys: Keys,
    /** At one site: the values that its conditions hang on. */
    readonly gaps: readonly Place[] = [],
  ) {
    super();
  }

  override at({ checker, graph }: Context, use: Use): ConstrainedSlot[] {
    return use.fill(undefined, "lists").map((filled) => {
      const { origin } = filled;
      const gaps = origin && gapsOfFilter(graph, this.keys, placeOf(origin.value, origin.rest));
      const gap = firstDefined(gaps ?? [], ({ node }) => (ts.isExpression(node) ? node : undefined));
      if (!gap) return { ...filled, constraint: this };
      const node = contains(use.node, gap) ? gap : uncast(origin?.value ?? gap);
      return { ...filled, ...filledBy(checker, gap), node, constraint: new Filter(this.keys, gaps) };
    });
  }

  judge({ checker }: Context, type: ts.Type): Verdict<"unfiltered"> {
    if (this.gaps.length === 0) return HOLDS;
    const optionality = isUndefined(type) ? undefined : "own";
    return {
      faults: [{ path: [], type: checker.getUndefinedType(), messageId: "unfiltered", optionality }],
      pending: [],
    };
  }

  /** The calls of a helper are among the origins of its filter. */
  override passedOn(): undefined {
    return undefined;
  }
}
