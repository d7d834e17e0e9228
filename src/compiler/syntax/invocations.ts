import { groupBy, memoize } from "../../collections.js";
import { ts } from "../typescript.js";
import { baseClassOf } from "./declarations.js";
import { isAccess, lastNameOf, unwrap, wrapped } from "./expressions.js";
import { listedAs } from "./listing.js";
import { nodesOfKind } from "./outline.js";

export type Invocation =
  | ts.CallExpression
  | ts.NewExpression
  | ts.TaggedTemplateExpression
  | ts.JsxOpeningElement
  | ts.JsxSelfClosingElement;

const { CallExpression, NewExpression, TaggedTemplateExpression, JsxOpeningElement, JsxSelfClosingElement } =
  ts.SyntaxKind;
const { SuperKeyword } = ts.SyntaxKind;

export function isInvocation(node: ts.Node): node is Invocation {
  return (
    ts.isCallOrNewExpression(node) || ts.isTaggedTemplateExpression(node) || ts.isJsxOpeningLikeElement(node)
  );
}

/** For `super(…)`, the `extends` clause that it calls. */
export function superClassCalledBy(invocation: Invocation): ts.ExpressionWithTypeArguments | undefined {
  if (!ts.isCallExpression(invocation) || invocation.expression.kind !== ts.SyntaxKind.SuperKeyword) {
    return undefined;
  }
  const subclass = ts.findAncestor(invocation, ts.isClassLike);
  return subclass && baseClassOf(subclass);
}

export function calleeOf(invocation: Invocation): ts.Node {
  if (invocation.kind === TaggedTemplateExpression) return unwrap(invocation.tag);
  if (invocation.kind !== CallExpression && invocation.kind !== NewExpression) return invocation.tagName;
  const { expression } = invocation;
  return unwrap(
    expression.kind === SuperKeyword ? (superClassCalledBy(invocation) ?? invocation).expression : expression,
  );
}

export function calledNameOf(invocation: Invocation): string | undefined {
  return lastNameOf(calleeOf(invocation));
}

export function receiverOf(invocation: Invocation): ts.Expression | undefined {
  const callee = calleeOf(invocation);
  return isAccess(callee) ? callee.expression : undefined;
}

/** One expression for each parameter that is filled: a template's strings come first, as do JSX attributes. */
export function argumentsOf(invocation: Invocation): readonly ts.Expression[] {
  if (ts.isCallOrNewExpression(invocation)) return invocation.arguments ?? [];
  if (!ts.isTaggedTemplateExpression(invocation)) return [invocation.attributes];
  const { template } = invocation;
  const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
  return [template, ...spans.map((span) => span.expression)];
}

/** The invocation that a node is the callee, the receiver or an argument of. */
export function invocationAround(node: ts.Node): Invocation | undefined {
  const { parent } = node;
  if (ts.isSpreadElement(parent)) return isInvocation(parent.parent) ? parent.parent : undefined;
  if (ts.isTemplateSpan(parent))
    return ts.isTaggedTemplateExpression(parent.parent.parent) ? parent.parent.parent : undefined;
  const outer = isAccess(parent) && parent.expression === node ? parent : node;
  const call = ts.isExpression(outer) ? wrapped(outer).parent : parent;
  if (!isInvocation(call)) return undefined;
  return calleeOf(call) === outer ||
    (outer === node && call === parent && argumentsOf(call).some((each) => each === node))
    ? call
    : undefined;
}

/** The stand-in name for the callee of `create()(value)` or `handlers[key](value)`. */
export const UNNAMED_CALLEE = "…";

/** A file's invocations, by the name that they call. */
export const invocationsIn = listedAs(
  "invocations",
  memoize((file: ts.SourceFile): ReadonlyMap<string, readonly Invocation[]> =>
    groupBy(
      nodesOfKind(
        file,
        CallExpression,
        NewExpression,
        TaggedTemplateExpression,
        JsxOpeningElement,
        JsxSelfClosingElement,
      ),
      (invocation) => calledNameOf(invocation) ?? UNNAMED_CALLEE,
    ),
  ),
);

export function invocationsOf(file: ts.SourceFile, ...names: readonly string[]): readonly Invocation[] {
  const invocations = invocationsIn(file);
  let found: readonly Invocation[] = [];
  for (const name of names) {
    const more = invocations.get(name);
    if (more) found = found.length === 0 ? more : found.concat(more);
  }
  return found;
}

export const SORTS = ["sort", "toSorted"];
