import { isGenerated, rewrittenTextOf } from "../mapping.js";
import { ts } from "../typescript.js";
import { isAccess, keyOf } from "./expressions.js";
import { codeMovedFrom } from "./moved.js";
import { MAX_NESTING } from "./walk.js";

const { SyntaxKind } = ts;

const OMITTED = "…";
/** Between the children of a node there are only comments, keywords and punctuation. */
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|\w+|\S/g;

/** Whether a formatter has to keep these parentheses, as in `(a ?? b).sort()` and `(A | B)[]`. */
function areNeeded(node: ts.ParenthesizedExpression | ts.ParenthesizedTypeNode): boolean {
  let outer: ts.Node = node;
  while (outer.parent.kind === node.kind) outer = outer.parent;
  const { parent } = outer;
  if (ts.isParenthesizedTypeNode(node))
    return ts.isArrayTypeNode(parent) && (ts.isUnionTypeNode(node.type) || ts.isFunctionTypeNode(node.type));
  const isReceiver =
    (isAccess(parent) || ts.isCallExpression(parent) || ts.isNonNullExpression(parent)) &&
    parent.expression === outer;
  return isReceiver && !ts.isLeftHandSideExpression(node.expression);
}

/** One spelling for what has several: `'a'` and `"a"`, `0xA` and `10`, the keys `a` and `"a"`. */
function spellingOf(node: ts.Node): string | undefined {
  const isKey =
    (node.parent as Partial<ts.NamedDeclaration>).name === node && !ts.isComputedPropertyName(node);
  const key = isKey || ts.isMemberName(node) ? keyOf(node) : undefined;
  if (key !== undefined) return key;
  if (ts.isStringLiteralLike(node)) return JSON.stringify(node.text);
  if (ts.isNumericLiteral(node)) return node.text;
  if (ts.isBigIntLiteral(node)) return node.text.toLowerCase();
  if (ts.isRegularExpressionLiteral(node))
    return node.text.replace(/\w*$/, (flags) => flags.split("").sort().join(""));
  if (ts.isTemplateLiteralToken(node)) return node.getText().replaceAll("\r", "");
  if (ts.isBlock(node) || ts.isClassLike(node)) return `{${OMITTED}}`;
  return ts.isJsxElement(node) || ts.isJsxFragment(node) ? `<${OMITTED}>` : undefined;
}

function tokensOf(node: ts.Node, depth: number): string[] {
  const moved = codeMovedFrom(node);
  if (moved) return tokensOf(moved, depth);
  const spelling = depth < MAX_NESTING / 4 ? (rewrittenTextOf(node) ?? spellingOf(node)) : OMITTED;
  if (spelling !== undefined) return [spelling];
  const of = (child: ts.Node): string[] => tokensOf(child, depth + 1);
  const list = (items: readonly ts.Node[], separator: string): string[] =>
    items.flatMap((item, index) => (index > 0 ? [separator, ...of(item)] : of(item)));
  if (ts.isParenthesizedExpression(node) || ts.isParenthesizedTypeNode(node)) {
    const inner = of(ts.isParenthesizedExpression(node) ? node.expression : node.type);
    return areNeeded(node) ? ["(", ...inner, ")"] : inner;
  }
  // A template's `ids` is a member of an object that a tool has made up.
  if (ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression) && isGenerated(node.expression))
    return of(node.name);
  if (ts.isUnionTypeNode(node)) return list(node.types, "|");
  if (ts.isIntersectionTypeNode(node)) return list(node.types, "&");
  if (ts.isTypeLiteralNode(node)) return ["{", ...list(node.members, ","), "}"];
  if (ts.isArrowFunction(node)) return ["(", ...list(node.parameters, ","), ")", "=>", ...of(node.body)];
  const { text } = node.getSourceFile();
  const parts: string[][] = [];
  let position = node.getStart();
  const readUpTo = (end: number): void => {
    const tokens = text.slice(position, end).match(TOKEN) ?? [];
    parts.push(tokens.filter((token) => token !== ";" && !/^\/[/*]/.test(token)));
  };
  ts.forEachChild(node, (child) => {
    readUpTo(child.getStart());
    parts.push(of(child));
    position = child.end;
  });
  readUpTo(node.end);
  if (node.kind === SyntaxKind.NewExpression && !(node as ts.NewExpression).arguments) parts.push(["(", ")"]);
  const tokens = parts.flat();
  return tokens.filter((token, index) => token !== "," || !/^[)\]}>]?$/.test(tokens[index + 1] ?? ""));
}

/**
 * The code of a node in a form that no formatter changes: it has no comments, semicolons, trailing commas or optional
 * parentheses. Blocks are left out. `rows.sort(r => { … },)` becomes `rows.sort((r)=>{…})`.
 */
export function normalizedTextOf(node: ts.Node): string {
  const isWord = (character: string): boolean => /[\w$]/.test(character);
  return tokensOf(node, 0)
    .map((token, index, all) => {
      const before = all[index - 1] ?? "";
      return before === "," || (isWord(before.slice(-1)) && isWord(token.charAt(0))) ? ` ${token}` : token;
    })
    .join("");
}
