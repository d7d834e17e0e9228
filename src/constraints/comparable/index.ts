import { type OneOrMore, toList } from "../../collections.js";
import type { Path } from "../../compiler/paths.js";
import type { ts } from "../../compiler/typescript.js";
import { type ConstrainedSlot, Constraint, type Use } from "../constraint.js";
import { choice, NAMES, SLOTS } from "../fields.js";
import { type FilledSlot, parseSlots, type Slot } from "../slots.js";
import { type Context, fails, type Verdict } from "../verdicts/verdict.js";
import { Callback, TESTED_SIGNS, type TestedSign } from "./callback.js";
import { judgeOrder, type Order, type Ordering, type OrderMessageId, ORDERS } from "./judge.js";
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
  /** The name that is given as a key, if the type is that of elements which lack it. */
  missingKey?: string;
  /** For a key that is given by name: where the elements are, and the path from one of them to the key. */
  elements?: FilledSlot["origin"];
  keyPath?: Path;
}

export class Comparable extends Constraint<OrderMessageId> {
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

  judge(context: Context, type: ts.Type): Verdict<OrderMessageId> {
    if (this.options.missingKey !== undefined) return fails(type, "missingKey", this.options.missingKey);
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

  override mergesAt(node: ts.Node): ts.Node {
    return this.options.comparison?.comparator ?? node;
  }

  override passedOn(): Comparable | undefined {
    const { order, tests, isUniform, liftedBy } = this.options;
    return isUniform === true || order === "keys-only"
      ? undefined
      : new Comparable({ order, tests, comparator: parseSlots(liftedBy) });
  }

  override get variant(): string {
    return [this.key, this.options.order, this.helperSlots.comparator[0]?.name].join();
  }
}
