import { toList } from "../collections.js";
import { ts } from "../compiler.js";
import { annotationOf, definitionOf, isJavaScript } from "../syntax/declarations.js";
import {
  type Access,
  alternativesOf,
  asMethodCall,
  isAccess,
  isBinary,
  isCallOf,
  keyOf,
  lastNameOf,
  propertyIn,
  unwrap,
} from "../syntax/expressions.js";
import {
  type FunctionWithBody,
  hasBody,
  isAsync,
  isFunctionLiteral,
  returnedBy,
} from "../syntax/functions.js";
import {
  FINDS_ELEMENT,
  KEEPS_ELEMENTS,
  listBehind,
  listHandedTo,
  recordEnteredBy,
  recordListedBy,
} from "../syntax/list-methods.js";
import { isNullishLiteral, isSimpleLiteral } from "../syntax/literals.js";
import { promiseHandedTo, promisesAwaitedBy } from "../syntax/promises.js";
import { bindingOf, constantNamedBy } from "../syntax/scopes.js";
import { literalTypesOf, thisTypesOf } from "./declared-literals.js";
import {
  allOf,
  type Declared,
  declaredAs,
  elementTypesOf,
  membersNamed,
  openClassOf,
  settledTypesOf,
  writtenResultsOf,
} from "./declared-members.js";
import { hidesInference, isComputedPerCall, needsInference } from "./inferred.js";
import { importedMemberOf, initializerOf, symbolOf } from "./symbols.js";

// What declarations say of an expression, read without inference. Inferring one expression can cost the checker a
// second, so this goes first wherever it can rule a candidate out. It knows no narrowing, and leaves type parameters
// unfilled, so no report rests on it alone.

const MAX_DEPTH = 12;
const MAX_ALIASES = 4;

const isBareLiteral = (node: ts.Expression): boolean =>
  isSimpleLiteral(node) || /^(\[\]|\{\})$/.test(node.getText());

export class DeclarationReader {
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

  private written(node: ts.TypeNode): Declared {
    return hidesInference(this.checker, node)
      ? undefined
      : declaredAs(this.checker, openClassOf(this.checker, node) ?? this.checker.getTypeFromTypeNode(node));
  }

  expression(expression: ts.Expression): Declared {
    const { checker } = this;
    const node = unwrap(expression);
    if (ts.isIdentifier(node)) return this.name(node);
    if (isAccess(node)) return this.access(node);
    if (ts.isCallOrNewExpression(node)) return this.once(node, () => this.result(node));
    if (ts.isAssertionExpression(node)) return this.written(node.type);
    if (node.kind === ts.SyntaxKind.ThisKeyword) return thisTypesOf(checker, node);
    if (ts.isAwaitExpression(node)) return this.once(node, () => this.awaited(node.expression));
    const alternatives = isBinary(node, "&&") ? [node.right] : alternativesOf(node);
    return alternatives.length > 0
      ? allOf(alternatives, (each) => this.expression(each))
      : this.once(node, () => literalTypesOf(checker, node, (operand) => this.expression(operand)));
  }

  private name(node: ts.Identifier): Declared {
    const binding = isJavaScript(node) ? undefined : bindingOf(node);
    if (binding && definitionOf(binding) === binding) return this.declaration(binding);
    return node.text === "undefined" ? [] : this.symbol(symbolOf(this.checker, node));
  }

  /** The members that an access may read, and their owner's types, which a module's export does without. */
  private membersReadBy(access: Access): { owners: Declared; members: ts.Symbol[] } {
    const name = lastNameOf(access);
    const imported = importedMemberOf(this.checker, access.expression, name);
    const owners = imported ? undefined : this.expression(access.expression);
    return { owners, members: imported ? [imported] : membersNamed(this.checker, owners, name) };
  }

  /** The function that a callee names. Asked for the type of an arrow function, the checker would check its whole signature. */
  functionOf(callee: ts.Expression, steps = 0): FunctionWithBody | undefined {
    const node = unwrap(callee);
    if (isFunctionLiteral(node)) return node;
    const [symbol, ...others] = isAccess(node)
      ? this.membersReadBy(node).members
      : toList(ts.isIdentifier(node) ? symbolOf(this.checker, node) : undefined);
    const [declaration, overload] = others.length === 0 ? (symbol?.getDeclarations() ?? []) : [];
    if (!declaration || overload || steps > MAX_ALIASES || ts.isAccessor(declaration)) return undefined;
    if (hasBody(declaration)) return declaration;
    const value = annotationOf(declaration) ? undefined : initializerOf(declaration);
    return value && this.functionOf(value, steps + 1);
  }

  awaited(expression: ts.Expression): Declared {
    const call = unwrap(expression);
    if (isCallOf(call, "Promise.all")) return undefined;
    const fn = ts.isCallExpression(call) ? this.functionOf(call.expression) : undefined;
    if (fn && isAsync(fn) && !fn.asteriskToken && !annotationOf(fn))
      return this.once(fn.body, () => allOf(returnedBy(fn), (each) => this.awaited(each)));
    return allOf(this.expression(call), (type) => settledTypesOf(this.checker, type));
  }

  /** The elements of a list, which need not have a type that can be read itself. */
  elementsOf(list: ts.Expression): Declared {
    const node = unwrap(list);
    const constant = constantNamedBy(node);
    if (constant && !annotationOf(constant))
      return this.once(node, () => this.elementsOf(constant.initializer));
    if (ts.isArrayLiteralExpression(node) && node.elements.length > 0)
      return allOf(node.elements, (each) =>
        ts.isSpreadElement(each) ? this.elementsOf(each.expression) : this.expression(each),
      );
    const record = recordListedBy(node, "Object.values");
    if (record) return this.valuesOf(record);
    const same = listBehind(node);
    if (same) return this.elementsOf(same);
    const [mapper] = asMethodCall(node)?.method === "map" ? (node as ts.CallExpression).arguments : [];
    if (mapper) return this.resultOf(mapper);
    const fn = ts.isCallExpression(node) ? this.functionOf(node.expression) : undefined;
    return fn && !fn.type && !isAsync(fn)
      ? this.once(fn, () => allOf(returnedBy(fn), (each) => this.elementsOf(each)))
      : elementTypesOf(this.checker, this.expression(node));
  }

  private isList(value: ts.Expression): boolean {
    return this.expression(value)?.some((type) => this.checker.isArrayType(type)) ?? false;
  }

  private valuesOf(record: ts.Expression): Declared {
    return allOf(this.expression(record), (type) => declaredAs(this.checker, type.getStringIndexType()));
  }

  property(types: Declared, name: string | undefined): Declared {
    const { checker } = this;
    if (name === undefined) return undefined;
    const symbols = membersNamed(checker, types, name);
    if (symbols.length > 0) return allOf(symbols, (symbol) => this.symbol(symbol));
    return allOf(types, (type) =>
      type.flags & ts.TypeFlags.Any ? [type] : declaredAs(this.checker, type.getStringIndexType()),
    );
  }

  /** A property of a value. Of a literal, only what gives that property is read. */
  private member(owner: ts.Expression, name: string): Declared {
    const imported = importedMemberOf(this.checker, owner, name);
    if (imported) return this.symbol(imported);
    const constant = constantNamedBy(unwrap(owner));
    const literal = unwrap(constant && !annotationOf(constant) ? constant.initializer : owner);
    if (!ts.isObjectLiteralExpression(literal)) return this.property(this.expression(owner), name);
    const value = propertyIn(literal, name);
    if (value) return ts.isExpression(value) ? this.declaration(value.parent) : undefined;
    const [spread, other] = literal.properties.filter(ts.isSpreadAssignment);
    return spread && !other ? this.property(this.expression(spread.expression), name) : undefined;
  }

  private access(node: Access): Declared {
    const name = lastNameOf(node);
    if (name !== undefined) return this.member(node.expression, name);
    const { expression: owner } = node;
    return (
      elementTypesOf(this.checker, this.expression(owner)) ??
      (this.isList(owner) ? undefined : this.valuesOf(owner))
    );
  }

  symbol(symbol: ts.Symbol | undefined): Declared {
    const declaration = symbol?.valueDeclaration ?? symbol?.getDeclarations()?.[0];
    if (symbol && declaration && needsInference(this.checker, symbol)) return this.declaration(declaration);
    return symbol && declaredAs(this.checker, this.checker.getTypeOfSymbol(symbol));
  }

  declaration(declaration: ts.Node): Declared {
    const annotation = annotationOf(declaration);
    return annotation
      ? this.written(annotation)
      : this.once(declaration, () => this.unannotated(declaration));
  }

  private unannotated(declaration: ts.Node): Declared {
    if (ts.isBindingElement(declaration)) return this.destructured(declaration);
    if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(declaration.parent.parent))
      return this.elementsOf(declaration.parent.parent.expression);
    const value = initializerOf(declaration) ?? (declaration as Partial<ts.VariableDeclaration>).initializer;
    // `let found = null` and `const list = []` take their types from what is put in later.
    if (value) return isNullishLiteral(value) ? undefined : this.expression(value);
    if (ts.isGetAccessor(declaration)) return this.returned(declaration);
    return ts.isParameter(declaration) ? this.callbackParameter(declaration) : undefined;
  }

  private destructured(element: ts.BindingElement): Declared {
    const { parent: pattern } = element;
    const { parent: whole } = pattern;
    const key = ts.isArrayBindingPattern(pattern)
      ? String(pattern.elements.indexOf(element))
      : keyOf(element.propertyName ?? element.name);
    if (element.dotDotDotToken || key === undefined) return undefined;
    const record = recordEnteredBy(whole);
    if (record) return key === "0" ? [this.checker.getStringType()] : this.valuesOf(record);
    const source = ts.isVariableDeclaration(whole) && !annotationOf(whole) ? whole.initializer : undefined;
    if (!source) return this.property(this.declaration(whole), key);
    const promise = promisesAwaitedBy(source)?.[Number(key)];
    if (promise) return this.awaited(promise);
    return ts.isArrayBindingPattern(pattern) && this.isList(source)
      ? this.elementsOf(source)
      : this.member(source, key);
  }

  private callbackParameter(parameter: ts.ParameterDeclaration): Declared {
    const promise = promiseHandedTo(parameter);
    if (promise) return this.awaited(promise);
    const { list, isIndex } = listHandedTo(parameter) ?? {};
    const elements = list && this.elementsOf(list);
    return elements && isIndex ? [this.checker.getNumberType()] : elements;
  }

  private returned(fn: ts.Node): Declared {
    const isPlain = hasBody(fn) && !isAsync(fn) && !fn.asteriskToken;
    return isPlain
      ? this.once(fn.body, () => allOf(returnedBy(fn), (each) => this.expression(each)))
      : undefined;
  }

  private result(node: ts.CallExpression | ts.NewExpression): Declared {
    // With its type arguments written and no more than literals to check, a call costs the checker little.
    const isSpelledOut =
      node.typeArguments?.every((each) => !hidesInference(this.checker, each)) &&
      (node.arguments ?? []).every(isBareLiteral);
    if (isSpelledOut && ts.isIdentifier(node.expression))
      return declaredAs(this.checker, this.checker.getTypeAtLocation(node));
    const method = asMethodCall(node);
    if (method && FINDS_ELEMENT.test(method.method) && this.isList(method.receiver))
      return this.elementsOf(method.receiver);
    const kept = method && KEEPS_ELEMENTS.test(method.method) ? this.expression(method.receiver) : undefined;
    if (kept?.every((type) => this.checker.isArrayType(type))) return kept;
    return this.resultOf(node.expression, ts.isNewExpression(node));
  }

  private resultOf(callee: ts.Expression, isNew = false): Declared {
    const fn = isNew ? undefined : this.functionOf(callee);
    if (fn && isFunctionLiteral(fn)) return fn.type ? this.written(fn.type) : this.returned(fn);
    const { owners, members = [] } = !isNew && isAccess(callee) ? this.membersReadBy(callee) : {};
    const results = writtenResultsOf(members);
    if (results) return allOf(results, (each) => (ts.isThisTypeNode(each) ? owners : this.written(each)));
    return allOf(this.expression(callee), (type) => {
      if (type.flags & ts.TypeFlags.Any) return [type];
      const symbol = type.getSymbol();
      if (isNew && symbol && symbol.flags & ts.SymbolFlags.Class)
        return [this.checker.getDeclaredTypeOfSymbol(symbol)];
      const signatures = isNew ? type.getConstructSignatures() : type.getCallSignatures();
      return signatures.length > 0 ? allOf(signatures, (each) => this.resultOfSignature(each)) : undefined;
    });
  }

  private resultOfSignature(signature: ts.Signature): Declared {
    const { checker } = this;
    const { declaration } = signature;
    if (declaration && hasBody(declaration) && !annotationOf(declaration)) return this.returned(declaration);
    const written = declaration?.type;
    if (written && (hidesInference(checker, written) || isComputedPerCall(checker, written)))
      return undefined;
    return declaredAs(checker, (written && openClassOf(checker, written)) ?? signature.getReturnType());
  }
}
