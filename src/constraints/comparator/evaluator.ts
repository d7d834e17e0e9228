import { createRecursion, descend } from "../../budget.js";
import { append } from "../../collections.js";
import {
  asMethodCall,
  dottedNameOf,
  isEquality,
  isRelational,
  lastNameOf,
  operatorOf,
  uncast,
} from "../../compiler/syntax/expressions.js";
import { type FunctionWithBody, isAsync, parametersOf } from "../../compiler/syntax/functions.js";
import { receiverOf } from "../../compiler/syntax/invocations.js";
import { bindingOf, isReassigned } from "../../compiler/syntax/scopes.js";
import { contains } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import type { Graph } from "../../flow/graph.js";
import { isExhaustive } from "../../flow/reachability.js";
import { helperCalledBy, outcomesByType } from "./by-type.js";
import { type ElementTest, elementTestOf, presenceTestOf } from "./conditions.js";
import { type Assumptions, OuterValues } from "./outer-values.js";
import { runStatement } from "./statements.js";
import {
  delegatedComparison,
  type Frame,
  frameFor,
  keyIn,
  localValuesOf,
  pairingOf,
  readsElement,
  readsOneElement,
  termOf,
} from "./terms.js";
import type { Comparison, World } from "./worlds.js";
import * as O from "./outcomes.js";

/** Runs a comparator on signs rather than values, noting what it meets. */
export class Evaluator {
  readonly comparisons = new Map<ts.Node, Comparison>();
  /** The comparisons of a value with itself, and the key that each reads. */
  readonly selfComparisons = new Map<ts.Node, string>();
  /** What is tested for being missing, by its term. */
  readonly presenceTests = new Map<string, ts.Expression>();
  /** The tests among those that 0 and "" fail too, with their terms. */
  readonly truthinessTests = new Map<ts.Expression, string>();
  readonly outer: OuterValues;
  readonly elementTests = new Map<string, ElementTest>();
  /** The worlds in which each `-x` is reached. */
  readonly negations = new Map<ts.Node, World[]>();
  isRandom = false;
  /** Whether it met a loop or anything else that it cannot follow. */
  gaveUp = false;
  private world: World = { relations: new Map() };

  private readonly reading = createRecursion();
  /** The comparator, and the helpers that it is in. */
  private running: FunctionWithBody[] = [];
  /** The clauses of a `switch` that the latest run of a function has passed over. */
  private readonly skipped = new Map<Frame, ts.Node[]>();

  constructor(
    private readonly graph: Graph,
    assumptions: Assumptions,
  ) {
    this.outer = new OuterValues(assumptions);
  }

  run(fn: FunctionWithBody, frame: Frame, world: World): O.Outcomes {
    this.world = world;
    this.running = [fn];
    return this.body(fn, frame);
  }

  private body(fn: FunctionWithBody, frame: Frame): O.Outcomes {
    if (!ts.isBlock(fn.body)) return this.value(fn.body, frame);
    const skipped: ts.Node[] = [];
    this.skipped.set(frame, skipped);
    const { returned, goesOn } = runStatement(fn.body, {
      value: (expression) => this.value(expression, frame),
      matches: (subject, label) =>
        subject.kind === ts.SyntaxKind.TrueKeyword
          ? this.value(label, frame)
          : (this.outer.equals(subject, label, frame, this.running) ?? O.BOOLEAN),
      isExhaustive: (statement) => isExhaustive(this.graph.checker, statement),
      skip: (clause) => skipped.push(clause),
      giveUp: () => (this.gaveUp = true),
    });
    return returned | (goesOn ? O.ZERO : 0);
  }

  private value(expression: ts.Expression, frame: Frame): O.Outcomes {
    return descend(() => this.compute(uncast(expression), frame));
  }

  /** A test such as `a.due` in a condition or `a.due === null`, where the world says whether that is missing. */
  private presence(node: ts.Expression, frame: Frame): O.Outcomes | undefined {
    const test = presenceTestOf(node);
    const term = test && termOf(test.subject, frame);
    if (!test || term === undefined || !readsOneElement(term)) return undefined;
    this.presenceTests.set(term, test.subject);
    if (test.subject === node) this.truthinessTests.set(node, term);
    const isFalsy = test.subject === node && this.world.falsy?.has(term) === true;
    const isMissing = isFalsy || this.world.missing?.get(term);
    return isMissing === undefined ? undefined : O.truthOf(isMissing === test.asksIfMissing);
  }

  private compute(node: ts.Expression, frame: Frame): O.Outcomes {
    const presence = this.presence(node, frame);
    if (presence !== undefined) return presence;
    const test = elementTestOf(this.graph.checker, node, frame);
    if (test) this.elementTests.set(test.term, test);
    const passes = test && this.world.passes?.get(test.term);
    if (test && passes !== undefined) return O.truthOf(passes !== test.isNegated);
    if (ts.isNumericLiteral(node)) return O.outcomeOf(Number(node.text));
    if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
      return O.truthOf(node.kind === ts.SyntaxKind.TrueKeyword);
    if (ts.isPrefixUnaryExpression(node)) return this.unary(node, frame);
    if (ts.isBinaryExpression(node)) return this.binary(node, frame);
    if (ts.isCallExpression(node)) return this.call(node, frame);
    if (ts.isConditionalExpression(node)) {
      const condition = this.value(node.condition, frame);
      return (
        (condition & O.TRUTHY ? this.value(node.whenTrue, frame) : 0) |
        (condition & O.FALSY ? this.value(node.whenFalse, frame) : 0)
      );
    }
    const binding = bindingOf(node);
    const bound = binding && !isReassigned(binding) ? frame.get(binding) : undefined;
    if (typeof bound === "object") return this.value(bound.argument, bound.frame);
    const values = binding && localValuesOf(binding, node, frame);
    if (!values) return this.outer.outcomesOf(node, this.running) ?? outcomesByType(this.graph, node);
    const isGiven = (each: ts.Node | undefined): boolean =>
      !each || !this.skipped.get(frame)?.some((clause) => contains(clause, each));
    // In `key = key || fallback` the variable reads itself, and so may be anything.
    return this.reading(binding, O.NUMBER, () =>
      values.filter(isGiven).reduce((all, each) => all | (each ? this.value(each, frame) : O.ZERO), 0),
    );
  }

  private unary(node: ts.PrefixUnaryExpression, frame: Frame): O.Outcomes {
    const operand = this.value(node.operand, frame);
    const operator = operatorOf(node);
    if (operator === "!") return O.not(operand);
    if (operator === "+") return O.asNumber(operand);
    append(this.negations, node, this.world);
    return operator === "-" ? O.negated(operand) : O.NUMBER;
  }

  /** Compares the same key of both elements; `undefined` if the two sides are not that. */
  private compare(
    node: ts.Expression,
    operator: string,
    sides: readonly [ts.Expression, ts.Expression],
    frame: Frame,
    way = "",
  ): O.Outcomes | undefined {
    const [left, right] = [termOf(sides[0], frame), termOf(sides[1], frame)];
    if (left === right && readsElement(left) && !isEquality(node)) {
      this.selfComparisons.set(node, keyIn(left));
      return O.resultOf(operator, O.ZERO);
    }
    const pairing = pairingOf(left, right);
    if (!pairing) return undefined;
    const key = pairing.key + way;
    const relation = this.world.relations.get(key);
    const direction = (this.world.turned === node ? -pairing.direction : pairing.direction) as 1 | -1;
    const isDistinct =
      isEquality(node) &&
      this.world.distinctKey === key &&
      !sides.some(
        (side) =>
          ts.isCallExpression(uncast(side)) &&
          /^(getTime|valueOf)$/.test(asMethodCall(uncast(side))?.method ?? ""),
      );
    const difference = relation === undefined ? O.NUMBER : O.outcomeOf(isDistinct ? 1 : relation * direction);
    const outcomes = O.resultOf(operator, difference);
    const earlier = this.comparisons.get(node)?.outcomes ?? 0;
    this.comparisons.set(node, {
      key,
      direction,
      node,
      operator,
      outcomes: relation === undefined ? earlier : earlier | outcomes,
    });
    return outcomes;
  }

  private binary(node: ts.BinaryExpression, frame: Frame): O.Outcomes {
    const operator = operatorOf(node) ?? "";
    const isComparison = isRelational(node) || isEquality(node);
    const paired =
      isComparison || operator === "-"
        ? this.compare(node, operator, [node.left, node.right], frame)
        : undefined;
    if (paired !== undefined) return paired;
    const equals = isEquality(node)
      ? (this.outer.equals(node.left, node.right, frame, this.running) ??
        this.outer.equals(node.right, node.left, frame, this.running))
      : undefined;
    if (equals !== undefined) return operator.startsWith("!") ? O.not(equals) : equals;
    const left = this.value(node.left, frame);
    if (operator === "||") return (left & O.TRUTHY) | (left & O.FALSY ? this.value(node.right, frame) : 0);
    if (operator === "&&") return (left & O.FALSY) | (left & O.TRUTHY ? this.value(node.right, frame) : 0);
    const right = this.value(node.right, frame);
    if (isComparison) {
      const isAgainstZero = [node.left, node.right].some((side) => side.getText() === "0");
      return isAgainstZero ? O.resultOf(operator, O.sum(left, O.negated(right))) : O.BOOLEAN;
    }
    const isSquare =
      operator === "**"
        ? /^\d*[02468]$/.test(node.right.getText())
        : operator === "*" && termOf(node.left, frame) === termOf(node.right, frame);
    if (isSquare) return O.magnitude(left);
    return O.arithmeticOutcomes(operator, left, right) ?? outcomesByType(this.graph, node);
  }

  private call(node: ts.CallExpression, frame: Frame): O.Outcomes {
    const delegated = delegatedComparison(node);
    const paired = delegated && this.compare(node, "-", delegated.sides, frame, delegated.way);
    if (paired !== undefined) return paired;
    const name = dottedNameOf(node.expression) ?? "";
    // A helper that is handed an element may be looking up a weight that it drew earlier.
    const isDirect = this.running.slice(1).every((helper) => helper.parameters.length === 0);
    this.isRandom ||=
      isDirect &&
      !node.arguments.some((each) => readsElement(termOf(each, frame))) &&
      /^random(Int)?$/.test(lastNameOf(node.expression) ?? "");
    const receiver = receiverOf(node);
    const isOnElement = receiver !== undefined && readsElement(termOf(receiver, frame));
    const helper = isOnElement ? undefined : helperCalledBy(this.graph, node);
    if (helper) return this.follow(node, helper, frame);
    const operands = node.arguments.map((argument) => this.value(argument, frame));
    if (name === "Math.pow" && node.arguments[1]?.getText() === "2")
      return O.magnitude(operands[0] ?? O.NUMBER);
    if (name.startsWith("Math.") && !node.arguments.some(ts.isSpreadElement))
      return O.mathOutcomes(name.slice("Math.".length), operands);
    return name === "Number" && operands[0] !== undefined
      ? O.asNumber(operands[0])
      : outcomesByType(this.graph, node);
  }

  private follow(node: ts.CallExpression, helper: FunctionWithBody, frame: Frame): O.Outcomes {
    const parameters = parametersOf(helper);
    const isPlain =
      !isAsync(helper) &&
      !helper.asteriskToken &&
      !node.arguments.some(ts.isSpreadElement) &&
      !parameters.some((each) => each.dotDotDotToken);
    if (!isPlain || this.running.includes(helper)) return outcomesByType(this.graph, node);
    const { gaveUp } = this;
    this.gaveUp = false;
    this.running.push(helper);
    const outcomes = this.body(helper, frameFor(node, parameters, frame));
    this.running.pop();
    const isKnown = !(this.gaveUp as boolean);
    this.gaveUp = gaveUp;
    return isKnown ? outcomes : outcomesByType(this.graph, node);
  }
}
