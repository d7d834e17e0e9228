import { distinct } from "../collections.js";
import { argumentsFor, isClassInstance } from "../compiler/ancestors.js";
import { accessText, followLiterals, type Path, typesAt } from "../compiler/paths.js";
import { builtinOf, familyOf } from "../compiler/platform.js";
import { isPlatformValue, valueNamed } from "../compiler/symbols.js";
import { annotationOf, bareNameOf, mentions, typeParametersOf } from "../compiler/syntax/declarations.js";
import { callTaking, dottedNameOf, parseAround } from "../compiler/syntax/expressions.js";
import { enclosingFunction, isAsync, parametersOf } from "../compiler/syntax/functions.js";
import { contains } from "../compiler/syntax/walk.js";
import {
  awaited,
  constituentsOf,
  isGeneric,
  isShapeless,
  nonNullishConstituentsOf,
  primitiveOf,
  propertyTypeOf,
} from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { PlainData } from "../constraints/plain/index.js";
import { valueOf } from "../constraints/slots.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import type { Failure, Site } from "../policy/model.js";
import { code, listOf } from "../wording.js";
import { appendMember, type Edit, insertAt, replace, type Suggestion, wrap } from "./edits.js";

/** The text to put round a value, and the types that then cross in its place. */
interface Conversion {
  before: string;
  after: string;
  content: readonly ts.Type[];
}

export function hasFromEntries(checker: Checker, at: ts.Node): boolean {
  const object = isPlatformValue(checker, "Object", at) ? valueNamed(checker, "Object", at) : undefined;
  return object !== undefined && checker.getTypeOfSymbol(object).getProperty("fromEntries") !== undefined;
}

function canAwait(node: ts.Node): boolean {
  const scope = ts.findAncestor(
    node.parent,
    (each) => ts.isFunctionLike(each) || ts.isClassLike(each) || ts.isParameter(each),
  );
  const fn = enclosingFunction(node);
  return fn !== undefined && scope === fn && isAsync(fn);
}

function conversionOf(checker: Checker, type: ts.Type, at: ts.Expression): Conversion | undefined {
  if (familyOf(checker, type) === "date") return { before: "", after: ".toISOString()", content: [] };
  const builtin = builtinOf(checker, type);
  const content = (builtin && argumentsFor(checker, type, builtin.symbol)) ?? [];
  const member = (after: string): Conversion => ({ before: "", after, content: [] });
  const name = builtin?.symbol.getName() ?? "";
  if (primitiveOf(type) === "bigint" || builtin?.family === "regexp" || /^URL(SearchParams)?$/.test(name))
    return member(".toString()");
  if (builtin?.family === "error") return member(".message");
  if (builtin?.family === "promise")
    return canAwait(at) ? { before: "await ", after: "", content: [awaited(checker, type)] } : undefined;
  const isIterable = type.getProperties().some((each) => each.getName().startsWith("__@iterator@"));
  if (!isIterable) return undefined;
  const hasTextKeys =
    builtin?.family === "map" &&
    content[0] &&
    constituentsOf(checker, content[0]).every((key) => /^(string|number)$/.test(primitiveOf(key) ?? ""));
  if ((hasTextKeys === true || name === "Headers" || name === "FormData") && hasFromEntries(checker, at))
    return { before: "Object.fromEntries(", after: ")", content: content.slice(1) };
  return builtin?.family === "map" || builtin?.family === "set"
    ? { before: "[...", after: "]", content }
    : undefined;
}

/** A conversion changes the argument's type, which compiles only if the parameter and the result do not care. */
function acceptsAnyValue(
  checker: Checker,
  { use: { call }, type }: Site,
  value: ts.Expression,
  path: Path,
): boolean {
  const overload = call?.overload;
  const parameters = overload ? parametersOf(overload) : [];
  const index = call?.arguments.findIndex((argument) => contains(argument, value)) ?? -1;
  const name = parameters[index] && bareNameOf(annotationOf(parameters[index]));
  const isConstructor = overload !== undefined && ts.isConstructorDeclaration(overload);
  const generic =
    overload &&
    typeParametersOf(isConstructor ? overload.parent : overload).find((each) => each.name.text === name);
  const isOpen = (declared: ts.Type | undefined): boolean =>
    declared !== undefined &&
    constituentsOf(checker, declared).some(
      (each) =>
        isShapeless(checker, each) &&
        (!(each.flags & ts.TypeFlags.NonPrimitive) || path.length > 0 || !primitiveOf(type)),
    );
  const isOpenAtPath = (declared: ts.Type | undefined): boolean =>
    isOpen(declared) ||
    (declared !== undefined && path.length > 0 && typesAt(checker, declared, path).some(isOpen));
  if (!generic || name === undefined) return isOpenAtPath(checker.getContextualType(value));
  const isFree =
    (!generic.constraint ||
      (call.arguments[index] === value && isOpenAtPath(checker.getTypeFromTypeNode(generic.constraint)))) &&
    !call.node.typeArguments &&
    parameters.slice(0, call.arguments.length).filter((each) => mentions(annotationOf(each), [name]))
      .length === 1;
  const { parent } = call.node;
  const resultIsUnused = ts.isExpressionStatement(
    ts.isAwaitExpression(parent) || ts.isVoidExpression(parent) ? parent.parent : parent,
  );
  return isFree && (resultIsUnused || (overload.type !== undefined && !mentions(overload.type, [name])));
}

function editsFor(node: ts.Expression, { before, after }: Conversion, isOptional: boolean): Edit[] {
  const [head, tail] = !isOptional
    ? [before, after]
    : before === ""
      ? ["", `?${after}`]
      : [`${node.getText()} && ${before}`, after];
  if (ts.isShorthandPropertyAssignment(node.parent))
    return [insertAt(node.end, `: ${head}${node.getText()}${tail}`)];
  if (head === "") return appendMember(node, tail);
  return tail === "" && !ts.isLeftHandSideExpression(node)
    ? wrap(node, `${head}(`, ")")
    : wrap(node, head, tail);
}

/** A conversion of a type after which the constraint holds. One that may be missing is read twice, so it needs a name. */
function cleanConversionOf(
  context: Context,
  site: Site,
  type: ts.Type,
  node: ts.Expression,
): (Conversion & { isOptional: boolean }) | undefined {
  const { checker } = context;
  const [only, ...others] = nonNullishConstituentsOf(checker, type);
  const conversion = only && others.length === 0 ? conversionOf(checker, only, node) : undefined;
  const isOptional = constituentsOf(checker, type).length > 1 && conversion?.before !== "await ";
  const isClean = conversion?.content.every(
    (each) => site.constraint.judge(context, each).faults.length === 0,
  );
  return conversion &&
    isClean &&
    !(isOptional && conversion.before !== "" && dottedNameOf(node) === undefined)
    ? { ...conversion, isOptional }
    : undefined;
}

/** `post` becomes `{ ...post, tags: [...post.tags] }`, if it is plain data whose faults are its own members. */
function convertMembers(
  context: Context,
  { site, faults }: Failure,
  value: ts.Expression,
): Suggestion<"convert">[] {
  const { checker } = context;
  const [name, type] = [dottedNameOf(value), checker.getTypeAtLocation(value)];
  const isRecord =
    !type.isUnion() &&
    !isGeneric(type) &&
    !familyOf(checker, type) &&
    !isClassInstance(checker, type) &&
    !type.getProperty("toJSON");
  const members = faults.map(({ path: [step, ...rest] }) => {
    const key = step?.kind === "property" && rest.length === 0 ? step.name : undefined;
    const held = key === undefined ? undefined : propertyTypeOf(checker, type, key);
    const conversion = held && cleanConversionOf(context, site, held, value);
    if (!conversion || key === undefined) return undefined;
    const { before, after, isOptional } = conversion;
    const read = (name ?? "") + accessText(key);
    const converted = !isOptional
      ? before + read + after
      : before === ""
        ? `${read}?${after}`
        : `${read} && ${before}${read}${after}`;
    return `${accessText(key).startsWith(".") ? key : JSON.stringify(key)}: ${converted}`;
  });
  // A type that stands in several members is one fault, and would be left in the others.
  const isComplete =
    type
      .getProperties()
      .filter((each) =>
        site.constraint
          .judge(context, checker.getNonNullableType(checker.getTypeOfSymbol(each)))
          .faults.some(({ reasons }) => !reasons),
      ).length <= distinct(members).length;
  if (name === undefined || !isRecord || members.includes(undefined) || !isComplete || !callTaking(value))
    return [];
  const text = `{ ...${name}, ${distinct(members).join(", ")} }`;
  return [
    {
      messageId: "convert",
      data: { conversions: code(text.length > 60 ? `{ ...${name}, … }` : text) },
      edits: [replace(value, text)],
    },
  ];
}

function convert(
  context: Context,
  site: Site,
  value: ts.Expression,
  fault: Fault,
): { text: string; edits: Edit[] }[] | undefined {
  const { checker } = context;
  const reached = followLiterals(value, fault.path).filter(
    ({ node, rest }) =>
      rest.length > 0 ||
      constituentsOf(checker, checker.getTypeAtLocation(node)).some((each) =>
        checker.isTypeAssignableTo(each, fault.type),
      ),
  );
  const suggestions = reached.map(({ node, rest }) => {
    if (rest.length > 0 || ts.isMethodDeclaration(node)) return undefined;
    const conversion = cleanConversionOf(context, site, checker.getTypeAtLocation(node), node);
    const isHeldToType = ts.findAncestor(node.parent, (each) =>
      contains(value, each) ? ts.isSatisfiesExpression(each) : "quit",
    );
    if (!conversion || isHeldToType) return undefined;
    const shown = node.getText().length > 30 ? "…" : node.getText();
    return {
      text: code(conversion.before + shown + conversion.after),
      edits: editsFor(node, conversion, conversion.isOptional),
    };
  });
  return suggestions.length > 0 && suggestions.every((suggestion) => suggestion !== undefined)
    ? suggestions
    : undefined;
}

/** Converts every offending expression, if each is written out: converting only some would leave the report. */
export function conversionsFor(context: Context, failure: Failure<PlainData>): Suggestion<"convert">[] {
  const { site, faults } = failure;
  const value = valueOf(site);
  if (!value || (site.constraint.boundary.promised && parseAround(site.use.node))) return [];
  const suggestions = faults.map((fault) => convert(context, site, value, fault));
  if (!faults.every(({ path }) => acceptsAnyValue(context.checker, site, value, path))) return [];
  if (!suggestions.every((suggestion) => suggestion !== undefined))
    return convertMembers(context, failure, value);
  const unique = [
    ...new Map(suggestions.flat().map((suggestion) => [suggestion.edits[0]?.start, suggestion])).values(),
  ];
  return [
    {
      messageId: "convert",
      data: { conversions: listOf(unique.slice(0, 4).map(({ text }) => text)) },
      edits: unique.flatMap(({ edits }) => edits),
    },
  ];
}

/** Converts an argument to a string or a number, whichever a list allows. */
export function allowedConversions(context: Context, { site, faults }: Failure): Suggestion<"convert">[] {
  const { checker } = context;
  const value = valueOf(site);
  if (!value || faults[0].path.length > 0 || !acceptsAnyValue(checker, site, value, [])) return [];
  const [type, ...others] = constituentsOf(checker, checker.getTypeAtLocation(value));
  if (!type || others.length > 0) return [];
  const writesItself =
    /^(number|bigint|boolean)$/.test(primitiveOf(type) ?? "") ||
    /^(URL|URLSearchParams|RegExp)$/.test(builtinOf(checker, type)?.symbol.getName() ?? "");
  const ways: [string, ts.Type][] =
    familyOf(checker, type) === "date"
      ? [
          [".toISOString()", checker.getStringType()],
          [".getTime()", checker.getNumberType()],
        ]
      : writesItself
        ? [[".toString()", checker.getStringType()]]
        : [];
  return ways
    .filter(([, result]) => site.constraint.judge(context, result).faults.length === 0)
    .map(([after]) => ({
      messageId: "convert",
      data: { conversions: code(after.slice(1)) },
      edits: editsFor(value, { before: "", after, content: [] }, false),
    }));
}
