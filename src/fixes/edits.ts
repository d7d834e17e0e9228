import { groupBy } from "../collections.js";
import { symbolOf, valueNamed } from "../compiler/symbols.js";
import { isAccess, nameNodeOf } from "../compiler/syntax/expressions.js";
import { enclosingFunction } from "../compiler/syntax/functions.js";
import { bindingOf, isConstant, isReassigned } from "../compiler/syntax/scopes.js";
import { hasDescendant } from "../compiler/syntax/walk.js";
import { isAnyOrUnknown } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";

/** A change to the text of the file that TypeScript parsed. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface Suggestion<MessageId extends string> {
  messageId: MessageId;
  data?: Record<string, string>;
  edits: readonly Edit[];
}

export function insertAt(position: number, text: string): Edit {
  return { start: position, end: position, text };
}

export function wrap(node: ts.Node, before: string, after: string): Edit[] {
  return [insertAt(node.getStart(), before), insertAt(node.end, after)];
}

function commentsWithin(node: ts.Node, start: number, end: number): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const found = new Map<number, ts.CommentRange>();
  const visit = (each: ts.Node): void => {
    if (each.end <= start || each.pos >= end || ts.isJSDoc(each)) return;
    const comments = [
      ...(ts.getTrailingCommentRanges(text, each.pos) ?? []),
      ...(ts.getLeadingCommentRanges(text, each.pos) ?? []),
    ];
    for (const comment of comments)
      if (comment.pos >= start && comment.end <= end) found.set(comment.pos, comment);
    each.getChildren().forEach(visit);
  };
  if (/\/[/*]/.test(text.slice(start, end))) visit(node);
  return [...found.values()].sort((a, b) => a.pos - b.pos);
}

/** Replaces part of `within`. Comments that stood there, and that the new text lacks, follow it. */
export function replaceRange(within: ts.Node, start: number, end: number, text: string): Edit {
  const source = within.getSourceFile().text;
  const newline = source.includes("\r\n") ? "\r\n" : "\n";
  const kept = commentsWithin(within, start, end)
    .map(({ pos, end: to, kind }) => ({
      comment: source.slice(pos, to),
      isLine: kind === ts.SyntaxKind.SingleLineCommentTrivia,
    }))
    .filter(({ comment }) => !text.includes(comment))
    .map(({ comment, isLine }) => ` ${comment}${isLine ? newline : ""}`);
  return { start, end, text: text + kept.join("") };
}

export function replace(node: ts.Node, text: string): Edit {
  return replaceRange(node, node.getStart(), node.end, text);
}

/** Takes items out of a union or a tuple, each with one separator. At least one has to stay. */
export function removeFromList(items: readonly ts.Node[], doomed: readonly ts.Node[]): Edit[] {
  const firstKept = items.findIndex((item) => !doomed.includes(item));
  return items.flatMap((item, index) => {
    const neighbour = items[index < firstKept ? index + 1 : index - 1];
    if (!doomed.includes(item) || !neighbour) return [];
    return index < firstKept
      ? replaceRange(item.parent, item.getStart(), neighbour.getStart(), "")
      : replaceRange(item.parent, neighbour.end, item.end, "");
  });
}

/** Whether `.member` can follow the expression without parentheses. */
export function takesMember(expression: ts.Expression): boolean {
  const isBareNew = ts.isNewExpression(expression) && !expression.arguments;
  return ts.isLeftHandSideExpression(expression) && !ts.isNumericLiteral(expression) && !isBareNew;
}

export function appendMember(expression: ts.Expression, text: string): Edit[] {
  return takesMember(expression) ? [insertAt(expression.end, text)] : wrap(expression, "(", `)${text}`);
}

/** The first of these sets of names that hides nothing at this place. */
export function freeNames(
  checker: Checker,
  at: ts.Node,
  choices: readonly (readonly string[])[],
): readonly string[] {
  const isFree = (names: readonly string[]): boolean => names.every((name) => !valueNamed(checker, name, at));
  const [first = []] = choices;
  let names = choices.find(isFree);
  for (let suffix = 1; !names; suffix++) names = [first.map((name) => name + String(suffix))].find(isFree);
  return names;
}

function standsAlone(node: ts.Node): boolean {
  return ![ts.isArrayTypeNode, ts.isUnionTypeNode, ts.isIntersectionTypeNode, ts.isOptionalTypeNode].some(
    (test) => test(node.parent),
  );
}

/** Writes some constituents in the place of nodes, leaving out those that their union has already. */
export function replaceTypes(nodes: readonly ts.TypeNode[], constituents: readonly string[]): Edit[] {
  const outerOf = (node: ts.TypeNode): ts.Node =>
    ts.isParenthesizedTypeNode(node.parent) ? node.parent : node;
  return [
    ...groupBy(nodes, (node): ts.Node =>
      ts.isUnionTypeNode(outerOf(node).parent) ? outerOf(node).parent : node,
    ),
  ].flatMap(([group, [first, ...others]]) => {
    if (!first) return [];
    const isUnion = group !== first && ts.isUnionTypeNode(group);
    const kept = isUnion
      ? group.types
          .filter((each) => ![first, ...others].map(outerOf).includes(each))
          .map((each) => each.getText())
      : [];
    const text = constituents.filter((constituent) => !kept.includes(constituent)).join(" | ");
    const removed = isUnion
      ? removeFromList(group.types, (text === "" ? [first, ...others] : others).map(outerOf))
      : [];
    const isBare = standsAlone(first) || !(isUnion ? /\?|=>/ : /[|&?]|=>|^\w+\s/).test(text);
    return text === "" ? removed : [replace(first, isBare ? text : `(${text})`), ...removed];
  });
}

/** The suggestions that change nothing but types, in the way that a policy or the code's own uses ask for. */
export const CHANGES_OF_TYPE: readonly string[] = [
  "replaceWith",
  "useUnknown",
  "addReadonly",
  "addTypeArguments",
];

export function withoutSameEdits<Each extends Suggestion<string>>(suggestions: readonly Each[]): Each[] {
  return [...groupBy(suggestions, ({ edits }) => JSON.stringify(edits)).values()].flatMap(
    ([first]) => first ?? [],
  );
}

/** Whether an expression reads what is narrowed here, and would not be inside a new callback. */
export function losesNarrowing(checker: Checker, value: ts.Expression): boolean {
  const isNarrowed = (node: ts.Node): boolean => {
    const binding = bindingOf(node);
    const isFixed =
      binding !== undefined &&
      !isReassigned(binding) &&
      (isConstant(binding) || enclosingFunction(binding) !== undefined);
    const symbol =
      (ts.isIdentifier(node) && !isFixed && nameNodeOf(node.parent) !== node) || isAccess(node)
        ? symbolOf(checker, node)
        : undefined;
    const declared = symbol
      ? checker.getTypeOfSymbol(symbol)
      : ts.isElementAccessExpression(node)
        ? checker.getTypeAtLocation(node.expression).getNumberIndexType()
        : undefined;
    return (
      declared !== undefined &&
      (declared.isUnion() || isAnyOrUnknown(declared)) &&
      !checker.isTypeAssignableTo(declared, checker.getTypeAtLocation(node))
    );
  };
  return isNarrowed(value) || hasDescendant(value, isNarrowed);
}
