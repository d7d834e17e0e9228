import { distinct, type OneOrMore, toList } from "../../collections.js";
import { ts } from "../../compiler.js";
import { declaredElementsOf, declaredTypesOf } from "../../program/declared.js";
import { allOf, type Declared } from "../../program/declared-members.js";
import { isShapeless, primitiveOf } from "../../program/types.js";
import { isAsync, isFunctionLiteral, returnedBy } from "../../syntax/functions.js";
import type { Context, Verdict } from "../../verdicts/verdict.js";
import { type ConstrainedSlot, Constraint, type Use } from "../constraint.js";
import { choice, NAMES, SLOTS } from "../fields.js";
import { parseSlots, type Slot } from "../slots.js";
import { Callback, isPlainlySound, TESTED_SIGNS, type TestedSign } from "./callback.js";
import { judgeOrder, type Order, type Ordering, type OrderReason, ORDERS } from "./judge.js";
import { orderedAt } from "./ordering.js";

interface Settings {
  /** It must have an order: under `<` for `true`, or else the named one. */
  comparable?: boolean | Order;
  /** The parameter whose argument lifts the need for an order. */
  comparator?: OneOrMore<string>;
  /** The parameter that takes key functions or property names. The keys then need the order. */
  key?: OneOrMore<string>;
  /** With `comparator`: the names of comparators that only restate the default order. */
  defaultComparator?: OneOrMore<string>;
  /** With `comparator`: the one sign of its result that the container tests for, if it tests only one. */
  tests?: TestedSign;
}

export interface ComparableOptions extends Ordering {
  comparator?: readonly Slot[];
  key?: readonly Slot[];
  defaultComparators?: readonly string[];
  tests?: TestedSign;
  /** For an operand: the comparison, and the argument that is the comparator which it stands in. */
  comparison?: { operation: ts.BinaryExpression; comparator: ts.Node };
  /** Whether the type is that of a sort key, rather than of the elements. */
  isKey?: boolean;
  /** The enclosing function's parameter that is handed on as the comparator. Only callers can be at fault. */
  liftedBy?: string;
}

export class Comparable extends Constraint<OrderReason> {
  static readonly fields = {
    comparable: choice(ORDERS, true, false),
    comparator: SLOTS,
    key: SLOTS,
    defaultComparator: NAMES,
    tests: choice(TESTED_SIGNS),
  };

  static read({ comparable, comparator, key, defaultComparator, tests }: Settings): Comparable | undefined {
    const order = comparable ?? (comparator ?? key) !== undefined;
    if (!order) return undefined;
    return new Comparable({
      order: order === true ? "relational" : order,
      comparator: parseSlots(comparator),
      key: parseSlots(key),
      defaultComparators: toList(defaultComparator),
      tests,
    });
  }

  readonly key = "comparable";
  override readonly rule = "require-comparable-elements";
  override readonly helperSlots: { comparator: readonly Slot[]; key: readonly Slot[] };
  override readonly needsArguments: boolean;

  constructor(readonly options: ComparableOptions) {
    super();
    const { comparator = [], key = [] } = options;
    this.helperSlots = { comparator, key };
    this.needsArguments = comparator.length + key.length > 0;
  }

  judge(context: Context, type: ts.Type): Verdict<OrderReason> {
    const verdict = judgeOrder(context, type, this.options);
    return this.options.liftedBy === undefined ? verdict : { ...verdict, faults: [] };
  }

  override at(context: Context, use: Use): ConstrainedSlot[] {
    const { order, tests, defaultComparators = [] } = this.options;
    const { slots, callbacks } = orderedAt(context, use, this.helperSlots, defaultComparators);
    const unread = context.checker.getUnknownType();
    return [
      ...slots.map(({ options, ...filled }) => ({
        ...filled,
        constraint: new Comparable({ order, tests, ...options }),
      })),
      ...callbacks.map(({ role, node }) => ({
        type: unread,
        node,
        constraint: new Callback(role, node, tests),
      })),
    ];
  }

  override passedOn(): Comparable | undefined {
    const { order, tests, isUniform, liftedBy } = this.options;
    return isUniform ? undefined : new Comparable({ order, tests, comparator: parseSlots(liftedBy) });
  }

  override get variant(): string {
    return [this.key, this.options.order, this.helperSlots.comparator[0]?.name].join();
  }

  override isPlainlyMet(
    context: Context,
    values: readonly ts.Expression[],
    receiver?: ts.Expression,
  ): boolean | undefined {
    const { comparator, key } = this.helperSlots;
    const [first, second] = values;
    if (key.length === 0 && first)
      return values.length === 1 && comparator.length > 0 && isPlainlySound(context, first);
    if (values.some((each) => isFunctionLiteral(each) && each.parameters.length > 1)) return false;
    const list = first && !isFunctionLiteral(first) && !ts.isStringLiteralLike(first) ? first : receiver;
    const types = list && declaredKeysOf(context.checker, list, list === first ? second : first);
    if (!types || types.some((type) => isShapeless(context.checker, type))) return undefined;
    // Declarations are read without their `null` and `undefined`, which only these orders have a place for.
    if (!["text", "nullish-last", "lenient"].includes(this.options.order)) return false;
    const isOneKey = !values.some(ts.isArrayLiteralExpression);
    return (
      (!isOneKey || distinct(types.map(primitiveOf)).length <= 1) &&
      types.every((type) => this.judge(context, type).faults.length === 0)
    );
  }
}

/** What declarations say of the keys that a list is sorted by: its elements, a property of them, or a function's result. */
function declaredKeysOf(
  checker: ts.TypeChecker,
  list: ts.Expression,
  key: ts.Expression | undefined,
): Declared {
  if (key && ts.isArrayLiteralExpression(key))
    return allOf(key.elements, (each) => declaredKeysOf(checker, list, each));
  if (!key || ts.isStringLiteralLike(key)) return declaredElementsOf(checker, list, key?.text.split("."));
  const [result, ...others] =
    isFunctionLiteral(key) && key.parameters.length === 1 && !isAsync(key) ? returnedBy(key) : [];
  return result && others.length === 0 ? declaredTypesOf(checker, result) : undefined;
}
