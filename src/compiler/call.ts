import { createRecursion, LIMITS } from "../budget.js";
import { firstDefined } from "../collections.js";
import { NativeFailure } from "./native/failure.js";
import {
  annotationOf,
  bareNameOf,
  definitionOf,
  mentions,
  typeParameterNamesOf,
} from "./syntax/declarations.js";
import { keyOf } from "./syntax/expressions.js";
import { hasBody, parametersOf } from "./syntax/functions.js";
import { argumentsOf, type Invocation } from "./syntax/invocations.js";
import { propertyTypeOf, recursionIdentityOf, typeArgumentsOf } from "./types.js";
import { type Checker, ts } from "./typescript.js";

export interface Parameter {
  declaration: ts.ParameterDeclaration;
  index: number;
}

export function parameterIn(signature: ts.Node | undefined, name: string): Parameter | undefined {
  const parameters = signature && ts.isFunctionLike(signature) ? parametersOf(signature) : [];
  const index = parameters.findIndex(
    (parameter, at) => keyOf(parameter.name) === name || String(at) === name,
  );
  return parameters[index] && { declaration: parameters[index], index };
}

const inferring = createRecursion(LIMITS.nestings);

/** Finds what a type parameter became by laying the declared type over the instantiated one. */
export function inferFrom(
  checker: Checker,
  name: string,
  declared: ts.Type,
  actual: ts.Type,
): ts.Type | undefined {
  const isMeant = (type: ts.Type): boolean => type.isTypeParameter() && type.getSymbol()?.getName() === name;
  if (isMeant(declared)) return actual;
  if (declared.isUnion() && declared.types.some(isMeant)) return checker.getNonNullableType(actual);
  const partsOf = (type: ts.Type): readonly ts.Type[] => {
    const present = checker.getNonNullableType(type);
    return [
      ...(present.aliasTypeArguments ?? typeArgumentsOf(checker, present)),
      ...present.getCallSignatures().map((each) => each.getReturnType()),
    ];
  };
  return inferring(recursionIdentityOf(checker, declared), undefined, () => {
    const fields = declared.getSymbol()?.getDeclarations()?.some(ts.isTypeLiteralNode)
      ? declared.getProperties()
      : [];
    const actualParts = partsOf(actual);
    const pairs = [
      ...fields.map(
        (field) =>
          [checker.getTypeOfSymbol(field), propertyTypeOf(checker, actual, field.getName())] as const,
      ),
      ...partsOf(declared).map((part, index) => [part, actualParts[index]] as const),
    ];
    return firstDefined(pairs, ([part, given]) => given && inferFrom(checker, name, part, given));
  });
}

/** The one signature of a function, or of a constructor such as `declare var C: { new (init: T): C }`. */
function soleSignatureOf(declarations: readonly ts.Node[]): ts.SignatureDeclaration | undefined {
  const [value, ...others] = declarations
    .filter((each) => !ts.isInterfaceDeclaration(each))
    .map(definitionOf);
  if (!value || ts.isAccessor(value)) return undefined;
  if (ts.isFunctionLike(value)) return others.length === 0 ? value : undefined;
  // A variable that is declared again keeps its first type.
  if (!ts.isVariableDeclaration(value)) return undefined;
  const written = annotationOf(value);
  const [first, second] = (written && ts.isTypeLiteralNode(written) ? written.members : []).filter(
    (each) => !each.name,
  );
  return first && !second && ts.isConstructSignatureDeclaration(first) ? first : undefined;
}

/** An invocation, which resolves its signature only if a question cannot be answered without. */
export class Call {
  readonly arguments: readonly ts.Expression[];
  private resolved: { signature: ts.Signature | undefined } | undefined;

  constructor(
    private readonly checker: Checker,
    readonly node: Invocation,
    /** The declarations of what is called. */
    readonly declarations: readonly ts.Node[],
  ) {
    this.arguments = argumentsOf(node);
  }

  get signature(): ts.Signature | undefined {
    this.resolved ??= { signature: this.checker.getResolvedSignature(this.node) };
    return this.resolved.signature;
  }

  /** The declaration of the overload that is called. */
  get overload(): ts.SignatureDeclaration | undefined {
    const only = soleSignatureOf(this.declarations);
    const declaration = only ?? this.signature?.declaration;
    return declaration && ts.isFunctionLike(declaration) && !ts.isJSDocSignature(declaration)
      ? declaration
      : undefined;
  }

  /** `namedIn` is what the name was taken from: an implementation or an overridden method may call it otherwise. */
  parameter(name: string, namedIn: ts.Node): Parameter | undefined {
    const overloads = this.declarations.map(definitionOf);
    const candidates = overloads.map((overload) => parameterIn(overload, name));
    const agree = overloads.every(
      (each, index) =>
        ts.isFunctionLike(each) && !ts.isAccessor(each) && candidates[index]?.index === candidates[0]?.index,
    );
    const found = agree ? candidates[0] : parameterIn(this.overload, name);
    const original = definitionOf(namedIn);
    return (
      found ?? (hasBody(original) || !overloads.includes(original) ? parameterIn(original, name) : undefined)
    );
  }

  /** The arguments that a parameter takes; `undefined` if a spread hides them. */
  argumentsFor({ declaration, index }: Parameter): readonly ts.Expression[] | undefined {
    if (this.arguments.slice(0, declaration.dotDotDotToken ? index : index + 1).some(ts.isSpreadElement))
      return undefined;
    return this.arguments.slice(index, declaration.dotDotDotToken ? undefined : index + 1);
  }

  /** The parameters whose declared type involves a type parameter, and whether it is just that. */
  parametersUsing(name: string): (Parameter & { isBare: boolean })[] {
    const { overload } = this;
    return (overload ? parametersOf(overload) : []).flatMap((declaration, index) => {
      const type = annotationOf(declaration);
      return mentions(type, [name]) ? [{ declaration, index, isBare: bareNameOf(type) === name }] : [];
    });
  }

  /** What the signature's own type parameter was instantiated with. */
  typeArgument(name: string): ts.Type | undefined {
    const { checker, overload } = this;
    const index = overload ? typeParameterNamesOf(overload).indexOf(name) : -1;
    const written = this.node.typeArguments?.[index];
    if (written) return checker.getTypeFromTypeNode(written);
    const signature = index < 0 ? undefined : this.signature;
    if (!signature || !overload) return undefined;
    try {
      return checker.getTypeArgumentsForResolvedSignature(signature)?.[index];
    } catch (error) {
      if (error instanceof NativeFailure) throw error;
      // typescript-eslint's native backend lacks that method.
      return this.inferTypeArgument(name, signature, overload);
    }
  }

  private inferTypeArgument(
    name: string,
    signature: ts.Signature,
    overload: ts.SignatureDeclaration,
  ): ts.Type | undefined {
    const { checker } = this;
    const typesIn = (each: ts.Signature | undefined): ts.Type[] =>
      each
        ? [
            each.getReturnType(),
            ...each.getParameters().map((parameter) => checker.getTypeOfSymbol(parameter)),
          ]
        : [];
    const actual = typesIn(signature);
    // `[...All]` is `All`, inferred as a tuple.
    const spread = parametersOf(overload).findIndex(({ type }) => type?.getText() === `[...${name}]`);
    if (spread >= 0) return actual[spread + 1];
    return firstDefined(
      typesIn(checker.getSignatureFromDeclaration(overload)).entries(),
      ([index, type]) => actual[index] && inferFrom(checker, name, type, actual[index]),
    );
  }
}
