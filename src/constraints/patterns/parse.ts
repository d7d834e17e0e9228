import path from "node:path";
import { toList } from "../../collections.js";
import { namesIn, type Specifier, withName } from "../../compiler/specifier.js";
import { keyOf } from "../../compiler/syntax/expressions.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { code } from "../../wording.js";
import { type Form, isPartPattern, KEYWORDS, type Pattern, type PatternPart } from "./pattern.js";

/** `docs/limits.md` states them. */
export const MAX_PATTERN_LENGTH = 2000;
export const MAX_PATTERN_DEPTH = 32;

/** Its message completes a sentence that begins with the pattern and "which". */
export class PatternError extends Error {}

/** A letter that stands in for `*`, and one that hides a reserved word from the parser. Each keeps the offsets. */
const STAR = "\u04FF";
const MASK = "\u04FD";
const PREFIX = "type _ = [";
const QUOTED = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const TO_MASK = new RegExp(String.raw`${QUOTED}|\*|(?<![\w$*.])(?:function|class|enum)(?![\w$*])`, "g");
const BRACKETS = new RegExp(String.raw`${QUOTED}|=>|[<([{}\])>]`, "g");

function masked(text: string): string {
  return text.replace(TO_MASK, (found) =>
    found === "*" ? STAR : /^\w/.test(found) ? MASK + found.slice(1) : found,
  );
}

const tooDeep = (): Error =>
  new PatternError(`is nested more than ${String(MAX_PATTERN_DEPTH)} levels deep.`);

function checkLimits(text: string): void {
  if (text.length > MAX_PATTERN_LENGTH)
    throw new PatternError("is longer than 2,000 characters. Name it with a type alias.");
  let depth = 0;
  for (const [found] of text.matchAll(BRACKETS)) {
    if (found.length === 1) depth += "<([{".includes(found) ? 1 : -1;
    if (depth > MAX_PATTERN_DEPTH) throw tooDeep();
  }
}

class Reader {
  constructor(private readonly text: string) {}

  private textOf(node: ts.Node): string {
    return this.text.slice(node.getStart() - PREFIX.length, node.end - PREFIX.length);
  }

  alternatives(node: ts.TypeNode | undefined, depth: number): Pattern[] {
    if (depth > MAX_PATTERN_DEPTH) throw tooDeep();
    if (!node) return [{ kind: "anything", text: "*" }];
    if (ts.isUnionTypeNode(node)) return node.types.flatMap((each) => this.alternatives(each, depth));
    if (ts.isParenthesizedTypeNode(node)) return this.alternatives(node.type, depth);
    return [{ ...this.form(node, (inner) => this.alternatives(inner, depth + 1)), text: this.textOf(node) }];
  }

  private form(node: ts.TypeNode, read: (inner: ts.TypeNode | undefined) => Pattern[]): Form {
    const isReadonly = ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword;
    const inner = isReadonly ? node.type : node;
    if (ts.isArrayTypeNode(inner)) return { kind: "array", element: read(inner.elementType), isReadonly };
    if (ts.isTupleTypeNode(inner))
      return { kind: "tuple", parts: inner.elements.map((each) => this.part(each, read)), isReadonly };
    if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword)
      return { kind: "keyof", operand: this.operand(node, read(node.type)) };
    if (ts.isIndexedAccessTypeNode(node)) {
      const index = read(node.indexType);
      for (const each of index)
        if (each.kind !== "literal" && !/^(string|number)$/.test(each.text)) this.operand(node, [each]);
      return { kind: "indexed", operand: this.operand(node, read(node.objectType)), index };
    }
    if (ts.isIntersectionTypeNode(node)) return { kind: "intersection", parts: node.types.map(read) };
    if (ts.isFunctionTypeNode(node))
      return {
        kind: "signature",
        parts: node.parameters.map((each) => this.part(each, read)),
        result: read(node.type),
      };
    if (ts.isTemplateLiteralTypeNode(node)) {
      const texts = [node.head, ...node.templateSpans.map((span) => span.literal)].map((each) =>
        each.text.replaceAll(STAR, "*"),
      );
      return { kind: "template", texts, holes: node.templateSpans.map((span) => read(span.type)) };
    }
    if (ts.isTypeLiteralNode(node)) {
      const index = node.members.find(ts.isIndexSignatureDeclaration);
      const parts = node.members.filter((each) => each !== index).map((each) => this.part(each, read));
      return { kind: "record", parts, index: index && [read(index.parameters[0]?.type), read(index.type)] };
    }
    if (ts.isTypeReferenceNode(node) && node.typeArguments)
      return {
        kind: "name",
        specifier: this.textOf(node.typeName).replace(/\s/g, ""),
        typeArguments: node.typeArguments.map(read),
      };
    return this.simpleForm(node);
  }

  /** A part can be taken only of one whole type. */
  private operand(node: ts.Node, [only, other]: readonly Pattern[]): Pattern {
    const isName = only?.kind === "name" && !only.typeArguments && !only.text.includes("*");
    if (only && !other && (isName || isPartPattern(only))) return only;
    throw new PatternError(
      `has ${code(this.textOf(node))}, and that cannot be evaluated. Take a part of a type parameter or of a named type, as in "V['id']", "V[number]" or "keyof V".`,
    );
  }

  private part(node: ts.Node, read: (inner: ts.TypeNode | undefined) => Pattern[]): PatternPart {
    const { name, questionToken, dotDotDotToken, type } = node as Partial<ts.ParameterDeclaration>;
    const isRest = dotDotDotToken !== undefined || ts.isRestTypeNode(node);
    const isOptional = questionToken !== undefined || ts.isOptionalTypeNode(node);
    const isBare = ts.isTypeNode(node) && !ts.isNamedTupleMember(node) && !isRest && !isOptional;
    const types: Pattern[] = ts.isMethodSignature(node)
      ? [{ kind: "keyword", keyword: "function", text: "function" }]
      : read(isBare ? node : type);
    return {
      name: name && ts.isIdentifier(name) ? this.textOf(name) : keyOf(name),
      types,
      isOptional,
      isRest,
    };
  }

  private simpleForm(node: ts.TypeNode): Form {
    const text = this.textOf(node).replace(/\s*\.\s*/g, ".");
    const keyword = KEYWORDS.find((each) => each === (text === "Function" ? "function" : text));
    if (keyword) return { kind: "keyword", keyword };
    if (text === "*" || text === "self") return { kind: text === "*" ? "anything" : "self" };
    if (ts.isTypeReferenceNode(node)) return { kind: "name", specifier: text };
    if (!ts.isLiteralTypeNode(node))
      throw new PatternError(
        `has ${code(text)}, a kind of type that a pattern cannot spell. Name it with a type alias, unless it depends on a type parameter.`,
      );
    if (ts.isStringLiteralLike(node.literal)) return { kind: "literal", value: node.literal.text };
    if (text === "true" || text === "false") return { kind: "literal", value: text === "true" };
    const digits = text.replace(/[\s_]/g, "");
    const [sign, size] = digits.startsWith("-") ? [-1, digits.slice(1)] : [1, digits];
    return {
      kind: "literal",
      value: size.endsWith("n") ? BigInt(sign) * BigInt(size.slice(0, -1)) : sign * Number(size),
    };
  }
}

/** Reads TypeScript types with `|` or commas between them. */
export function parsePatterns(text: string): Pattern[] {
  checkLimits(text);
  // The catalog lists many plain names, which need no parser.
  const keyword = KEYWORDS.find((each) => each === text);
  if (keyword) return [{ kind: "keyword", keyword, text }];
  if (/^[A-Z]\w*(\.[A-Z]\w*)?$/.test(text) && text !== "Function")
    return [{ kind: "name", specifier: text, text }];
  const source = `${PREFIX}${masked(text)}\n]`;
  const file = ts.createSourceFile("pattern.ts", source, ts.ScriptTarget.Latest, true);
  const [alias] = file.statements;
  const list =
    alias && ts.isTypeAliasDeclaration(alias) && ts.isTupleTypeNode(alias.type) ? alias.type : undefined;
  const isBroken = (node: ts.Node): boolean =>
    (node.flags & ts.NodeFlags.ThisNodeHasError) !== 0 ||
    (node as Partial<ts.TypeReferenceNode>).typeArguments?.length === 0;
  if (list?.end !== source.length || list.elements.length === 0 || hasDescendant(file, isBroken))
    throw new PatternError(
      'does not parse. Write TypeScript types, such as "Map<string, *>", with "|" or "," between them.',
    );
  const reader = new Reader(text);
  return list.elements.flatMap((element) => reader.alternatives(element, 0));
}

/** With a `from`, the name `*` means each type that is declared there. */
function everythingIn(specifier: Specifier, anything: Pattern): Pattern {
  if (typeof specifier === "string") return anything;
  const home =
    specifier.from === "package"
      ? specifier.package
      : specifier.from === "file" && specifier.path !== undefined
        ? path.basename(specifier.path)
        : specifier.from;
  return { kind: "name", specifier: "*", text: `* from ${home}` };
}

/** The patterns of a setting. One with a `from` says where its outermost names are declared. */
export function patternsOf(setting: Specifier | readonly Specifier[] | undefined): Pattern[] {
  return toList(setting).flatMap((specifier) =>
    namesIn(specifier)
      .flatMap(parsePatterns)
      .map((pattern) => (pattern.kind === "anything" ? everythingIn(specifier, pattern) : pattern))
      .map((pattern) =>
        pattern.kind === "name" && typeof pattern.specifier === "string"
          ? { ...pattern, specifier: withName(specifier, pattern.specifier) }
          : pattern,
      ),
  );
}

/** What is wrong with a text, in words that follow "which". */
export function patternProblemIn(
  text: string,
  parse: (text: string) => unknown = parsePatterns,
): string | undefined {
  try {
    parse(text);
    return undefined;
  } catch (error) {
    if (error instanceof PatternError) return error.message;
    throw error;
  }
}
