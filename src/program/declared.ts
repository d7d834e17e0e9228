import { distinct, memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { annotationOf, definitionOf } from "../syntax/declarations.js";
import {
  type Access,
  alternativesOf,
  asMethodCall,
  callTaking,
  isAccess,
  isBinary,
  isEquality,
  isNullishLiteral,
  isNumeric,
  isSimpleLiteral,
  keyOf,
  lastNameOf,
  nameNodeOf,
  operatorOf,
  unwrap,
} from "../syntax/expressions.js";
import { hasBody, isAsync, isFunctionLiteral, returnedBy } from "../syntax/functions.js";
import { initializerOf, symbolOf } from "./symbols.js";
import {
  boundOf,
  isGeneric,
  isShapeless,
  isTop,
  presentMembersOf,
  primitiveOf,
  typeArgumentsOf,
} from "./types.js";

// What declarations say of an expression, read without inference. Inferring one expression can cost the checker a
// second, so this goes first wherever it can rule a candidate out. It knows no narrowing, and leaves type parameters
// unfilled, so no report rests on it alone.

/** The members of a type, without `null` and `undefined`; nothing if they would have to be inferred. */
type Declared = readonly ts.Type[] | undefined;

const MAX_DEPTH = 12;
const ELEMENT_CALLBACKS = /^(map|flatMap|forEach|filter|find|findLast|findIndex|some|every)$/;
const COMPARING_CALLBACKS = /^(sort|toSorted)$/;
/** Their result has the elements of their receiver, whatever overload is called. */
const KEEPS_ELEMENTS = /^(filter|slice|sort|toSorted|reverse|toReversed)$/;

function all<Item>(items: readonly Item[] | undefined, read: (item: Item) => Declared): Declared {
  const members: ts.Type[] = [];
  for (const item of items ?? []) {
    const found = read(item);
    if (!found) return undefined;
    members.push(...found);
  }
  return items && distinct(members);
}

class Reader {
  private readonly known = new Map<ts.Node, Declared>();
  private depth = 0;

  constructor(private readonly checker: ts.TypeChecker) {}

  /** A node that is asked about while it is being read is circular, and stays unknown. */
  private once(node: ts.Node, read: () => Declared): Declared {
    if (this.known.has(node) || this.depth > MAX_DEPTH) return this.known.get(node);
    this.known.set(node, undefined);
    this.depth++;
    try {
      this.known.set(node, read());
    } finally {
      this.depth--;
    }
    return this.known.get(node);
  }

  private members(type: ts.Type | undefined): Declared {
    const members = type && presentMembersOf(this.checker, type);
    return members?.some(isGeneric) ? undefined : members;
  }

  private written(node: ts.TypeNode): Declared {
    const type = this.checker.getTypeFromTypeNode(node);
    return this.members(boundOf(this.checker, type));
  }

  expression(expression: ts.Expression): Declared {
    const { checker } = this;
    const node = unwrap(expression);
    if (ts.isIdentifier(node)) return node.text === "undefined" ? [] : this.symbol(symbolOf(checker, node));
    if (isAccess(node)) return this.access(node);
    if (ts.isCallOrNewExpression(node)) return this.once(node, () => this.result(node));
    if (ts.isAssertionExpression(node)) return this.written(node.type);
    if (node.kind === ts.SyntaxKind.ThisKeyword) {
      const member = ts.findAncestor(
        node,
        (each) => ts.isClassElement(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each)),
      );
      return member && ts.isClassLike(member.parent)
        ? this.members(boundOf(checker, checker.getTypeAtLocation(node)))
        : undefined;
    }
    if (ts.isAwaitExpression(node))
      return all(this.expression(node.expression), (type) => this.settled(type));
    const alternatives = isBinary(node, "&&") ? [node.right] : alternativesOf(node);
    return alternatives.length > 0 ? all(alternatives, (each) => this.expression(each)) : this.literal(node);
  }

  private literal(node: ts.Expression): Declared {
    const { checker } = this;
    if (isNullishLiteral(node)) return [];
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return [checker.getStringType()];
    if (ts.isBinaryExpression(node) && (isNumeric(node) || isBinary(node, "+")))
      return this.once(node, () => this.arithmetic(node));
    if (ts.isPrefixUnaryExpression(node) && isNumeric(node)) return this.expression(node.operand);
    if (isNumeric(node)) return [checker.getNumberType()];
    if (isSimpleLiteral(node) || isEquality(node) || operatorOf(node) === "!")
      return [checker.getBooleanType()];
    if (!ts.isArrayLiteralExpression(node)) return undefined;
    const array = checker.resolveName("Array", undefined, ts.SymbolFlags.Type, false);
    return array && [checker.getDeclaredTypeOfSymbol(array)];
  }

  /** Text on either side makes text, and a number on either side rules out a bigint. */
  private arithmetic({ left, right }: ts.BinaryExpression): Declared {
    const sides = [right, left].map((side) => this.expression(side)?.map(primitiveOf));
    if (sides.some((kinds) => kinds?.includes("string"))) return [this.checker.getStringType()];
    return sides.some((kinds) => kinds?.includes("number")) ? [this.checker.getNumberType()] : undefined;
  }

  private settled(type: ts.Type): Declared {
    if (!type.getProperty("then")) return [type];
    return /^Promise(Like)?$/.test(type.getSymbol()?.getName() ?? "")
      ? this.members(typeArgumentsOf(this.checker, type)[0])
      : undefined;
  }

  private elements(types: Declared): Declared {
    return all(types, (type) => (isTop(type) ? [type] : this.members(type.getNumberIndexType())));
  }

  private property(types: Declared, name: string | undefined): Declared {
    const { checker } = this;
    if (name === undefined) return undefined;
    const symbols = types?.flatMap(
      (type) => checker.getPropertyOfType(checker.getApparentType(type), name) ?? [],
    );
    if (symbols?.length) return all(symbols, (symbol) => this.symbol(symbol, true));
    return all(types, (type) =>
      type.flags & ts.TypeFlags.Any ? [type] : this.members(type.getStringIndexType()),
    );
  }

  private access(node: Access): Declared {
    const owner = this.expression(node.expression);
    if (nameNodeOf(node)) return this.property(owner, lastNameOf(node));
    return this.elements(owner) ?? all(owner, (type) => this.members(type.getStringIndexType()));
  }

  private symbol(symbol: ts.Symbol | undefined, isMember = false): Declared {
    const declaration = symbol?.valueDeclaration ?? symbol?.getDeclarations()?.[0];
    if (!symbol) return undefined;
    const isInferred = declaration && !annotationOf(declaration) && !(symbol.flags & SELF_DESCRIBING);
    if (declaration && isInferred && definitionOf(declaration) === declaration)
      return this.once(declaration, () => this.unannotated(declaration));
    const type = this.checker.getTypeOfSymbol(symbol);
    return this.members(isMember ? type : boundOf(this.checker, type));
  }

  private unannotated(declaration: ts.Node): Declared {
    if (ts.isBindingElement(declaration)) {
      const { parent: pattern } = declaration;
      const annotation = annotationOf(pattern.parent);
      const whole = annotation ? this.written(annotation) : this.unannotated(pattern.parent);
      const key = ts.isArrayBindingPattern(pattern)
        ? String(pattern.elements.indexOf(declaration))
        : keyOf(declaration.propertyName ?? declaration.name);
      return declaration.dotDotDotToken ? undefined : this.property(whole, key);
    }
    if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(declaration.parent.parent))
      return this.elements(this.expression(declaration.parent.parent.expression));
    const value = initializerOf(declaration) ?? (declaration as Partial<ts.VariableDeclaration>).initializer;
    // `let found = null` and `const list = []` take their types from what is put in later.
    if (value) return isNullishLiteral(value) ? undefined : this.expression(value);
    if (ts.isGetAccessor(declaration)) return this.returned(declaration);
    return ts.isParameter(declaration) ? this.callbackParameter(declaration) : undefined;
  }

  private callbackParameter(parameter: ts.ParameterDeclaration): Declared {
    const call = isFunctionLiteral(parameter.parent) ? callTaking(parameter.parent) : undefined;
    const method = call && asMethodCall(call);
    if (!method) return undefined;
    const index = parameter.parent.parameters.indexOf(parameter);
    if (!COMPARING_CALLBACKS.test(method.method) && !ELEMENT_CALLBACKS.test(method.method)) return undefined;
    const elements = this.elements(this.expression(method.receiver));
    return index === 0 || COMPARING_CALLBACKS.test(method.method)
      ? elements
      : elements && index === 1
        ? [this.checker.getNumberType()]
        : undefined;
  }

  private returned(fn: ts.Node): Declared {
    const isPlain = hasBody(fn) && !isAsync(fn) && !fn.asteriskToken;
    return isPlain
      ? this.once(fn.body, () => all(returnedBy(fn), (each) => this.expression(each)))
      : undefined;
  }

  private result(node: ts.CallExpression | ts.NewExpression): Declared {
    const method = asMethodCall(node);
    const kept = method && KEEPS_ELEMENTS.test(method.method) ? this.expression(method.receiver) : undefined;
    if (kept?.every((type) => this.checker.isArrayType(type))) return kept;
    return all(this.expression(node.expression), (callee) => {
      if (callee.flags & ts.TypeFlags.Any) return [callee];
      const symbol = callee.getSymbol();
      if (ts.isNewExpression(node) && symbol && symbol.flags & ts.SymbolFlags.Class)
        return [this.checker.getDeclaredTypeOfSymbol(symbol)];
      const signatures = ts.isNewExpression(node)
        ? callee.getConstructSignatures()
        : callee.getCallSignatures();
      if (signatures.length === 0) return undefined;
      return all(signatures, (signature) => {
        const { declaration } = signature;
        const isInferred = declaration && hasBody(declaration) && !annotationOf(declaration);
        return isInferred ? this.returned(declaration) : this.members(signature.getReturnType());
      });
    });
  }
}

const { Class, Function, Method, Enum, EnumMember, ValueModule } = ts.SymbolFlags;
const SELF_DESCRIBING = Class | Function | Method | Enum | EnumMember | ValueModule;

const readerOf = memoize((checker: ts.TypeChecker) => new Reader(checker));

export function declaredTypesOf(checker: ts.TypeChecker, expression: ts.Expression): Declared {
  return readerOf(checker).expression(expression);
}

/** The same, unless it is `unknown`, `object` or the like, which a test may have narrowed to anything. */
export function declaredShapesOf(checker: ts.TypeChecker, expression: ts.Expression): Declared {
  const types = declaredTypesOf(checker, expression);
  return types?.some((type) => isShapeless(checker, type)) ? undefined : types;
}
