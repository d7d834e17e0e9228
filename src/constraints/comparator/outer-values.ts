// What a comparator reads from outside, such as a direction or a column. It stays the same for a whole sort.

import { remember } from "../../collections.js";
import { dottedNameOf, isTested, rootOf, uncast } from "../../compiler/syntax/expressions.js";
import { isSimpleLiteral } from "../../compiler/syntax/literals.js";
import { bindingOf, isWritten } from "../../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { code } from "../../wording.js";
import * as O from "./outcomes.js";
import type { Frame } from "./terms.js";

export interface OuterValue {
  name: string;
  /** How it is used: as a number, as a condition, or in comparisons with constants. */
  kind: "sign" | "truth" | "constant";
  constants: Set<string>;
}

/** What some outer values are taken to be, by their ids. Each is one of `choicesOf`. */
export type Assumptions = ReadonlyMap<string, string>;

const OUTCOMES: Record<string, O.Outcomes> = {
  positive: O.POSITIVE,
  negative: O.NEGATIVE,
  zero: O.ZERO,
  truthy: O.NEGATIVE | O.POSITIVE,
  falsy: O.ZERO,
};

const ANOTHER = "something else";

export function choicesOf({ kind, constants }: OuterValue): string[] {
  if (kind === "constant") return [...constants, ANOTHER];
  return kind === "sign" ? ["positive", "negative", "zero"] : ["truthy", "falsy"];
}

/** The choices that the code itself counts on. A number may be a constant, and several constants may be all that there are. */
export function expectedChoicesOf(value: OuterValue): string[] {
  if (value.kind === "sign") return [];
  return value.constants.size > 1 ? [...value.constants] : choicesOf(value);
}

export function assumptionText({ name, constants }: OuterValue, choice: string): string {
  const text = choice === ANOTHER ? `not ${[...constants].map(code).join(" or ")}` : choice;
  return `${code(name)} is ${constants.has(choice) ? code(choice) : text}`;
}

/** Notes the outer values that the evaluator meets, and answers for those that are assumed. */
export class OuterValues {
  readonly met = new Map<string, OuterValue>();
  private readonly names = new Map<ts.Node, string | undefined>();

  constructor(private readonly assumptions: Assumptions) {}

  private nameOf(node: ts.Expression, running: readonly ts.Node[]): string | undefined {
    return remember(this.names, node, () => {
      const [name, binding] = [dottedNameOf(node), bindingOf(rootOf(node))];
      const isSet = (each: ts.Node): boolean =>
        ts.isExpression(each) && dottedNameOf(each) === name && isWritten(each);
      const isInner = (fn: ts.Node): boolean =>
        (binding?.getSourceFile() === fn.getSourceFile() && contains(fn, binding)) ||
        hasDescendant(fn, isSet);
      return name === undefined || running.some(isInner) ? undefined : name;
    });
  }

  private meet(
    node: ts.Expression,
    kind: OuterValue["kind"],
    running: readonly ts.Node[],
  ): { value: OuterValue; choice: string | undefined } | undefined {
    const name = this.nameOf(node, running);
    if (name === undefined) return undefined;
    const id = `${kind} ${name} ${String(bindingOf(rootOf(node))?.pos)}`;
    const value = remember(this.met, id, () => ({ name, kind, constants: new Set<string>() }));
    return { value, choice: this.assumptions.get(id) };
  }

  /** What a name comes to. `running` are the comparator and the helpers that it has called. */
  outcomesOf(node: ts.Expression, running: readonly ts.Node[]): O.Outcomes | undefined {
    return OUTCOMES[this.meet(node, isTested(node) ? "truth" : "sign", running)?.choice ?? ""];
  }

  /** Whether an outer value is a literal or a member of an enum. */
  equals(
    subject: ts.Expression,
    constant: ts.Expression,
    frame: Frame,
    running: readonly ts.Node[],
  ): O.Outcomes | undefined {
    const binding = bindingOf(uncast(subject));
    const bound = binding && frame.get(binding);
    if (typeof bound === "object") return this.equals(bound.argument, constant, bound.frame, running);
    const isConstant =
      (isSimpleLiteral(constant) && !ts.isTemplateExpression(constant)) ||
      (ts.isPropertyAccessExpression(constant) &&
        ts.isIdentifier(constant.expression) &&
        !bindingOf(constant.expression));
    const met = isConstant ? this.meet(uncast(subject), "constant", running) : undefined;
    if (!met) return undefined;
    const text = ts.isStringLiteralLike(constant) ? JSON.stringify(constant.text) : constant.getText();
    met.value.constants.add(text);
    return met.choice === undefined ? O.BOOLEAN : O.truthOf(met.choice === text);
  }
}
