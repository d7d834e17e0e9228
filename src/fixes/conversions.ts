import { distinct } from "../collections.js";
import { isClassInstance } from "../compiler/ancestors.js";
import { accessText, followLiterals, type Path, typesAt } from "../compiler/paths.js";
import { builtinOf, familyOf } from "../compiler/platform.js";
import { isPlatformValue } from "../compiler/symbols.js";
import { annotationOf, bareNameOf, mentions, typeParametersOf } from "../compiler/syntax/declarations.js";
import { callTaking, dottedNameOf, parseAround } from "../compiler/syntax/expressions.js";
import { parametersOf } from "../compiler/syntax/functions.js";
import { contains } from "../compiler/syntax/walk.js";
import { constituentsOf, isGeneric, isShapeless, primitiveOf, propertyTypeOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { PlainData } from "../constraints/plain/index.js";
import { valueOf } from "../constraints/slots.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import type { FailedSite, Site } from "../policy/model.js";
import { code, listOf } from "../wording.js";
import { cleanConversionOf, conversionEdits } from "./converters.js";
import { type Edit, insertAt, replace, type Suggestion } from "./edits.js";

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

/** `post` becomes `{ ...post, tags: [...post.tags] }`, if it is plain data whose faults are its own members. */
function convertMembers(
  context: Context,
  { site, faults }: FailedSite,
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
      edits: conversionEdits(node, conversion, conversion.isOptional),
    };
  });
  return suggestions.length > 0 && suggestions.every((suggestion) => suggestion !== undefined)
    ? suggestions
    : undefined;
}

/** What was caught may be anything, so only an `Error` gives way to its message. */
function convertCaught({ checker }: Context, value: ts.Expression, { path }: Fault): Suggestion<"convert">[] {
  const [only, ...others] = followLiterals(value, path);
  const name =
    only && only.rest.length + others.length === 0 && ts.isIdentifier(only.node) ? only.node : undefined;
  if (!name || !isPlatformValue(checker, "Error", name)) return [];
  const text = `${name.text} instanceof Error ? ${name.text}.message : ${name.text}`;
  const edit = ts.isShorthandPropertyAssignment(name.parent)
    ? insertAt(name.end, `: ${text}`)
    : replace(name, text);
  return [{ messageId: "convert", data: { conversions: code(text) }, edits: [edit] }];
}

/** Converts every offending expression, if each is written out: converting only some would leave the report. */
export function conversionsFor(context: Context, failed: FailedSite<PlainData>): Suggestion<"convert">[] {
  const { site, faults } = failed;
  const value = valueOf(site);
  const { promised, profile } = site.constraint.boundary;
  // What a proxy or a draft wraps stays in the program, whose code goes on using it as what it is.
  if (!value || profile.base === "any" || (promised && parseAround(site.use.node))) return [];
  const suggestions = faults.map((fault) => convert(context, site, value, fault));
  if (!faults.every(({ path }) => acceptsAnyValue(context.checker, site, value, path))) return [];
  if (faults.length === 1 && faults[0].messageId === "caught")
    return convertCaught(context, value, faults[0]);
  if (!suggestions.every((suggestion) => suggestion !== undefined))
    return convertMembers(context, failed, value);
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
export function allowedConversions(context: Context, { site, faults }: FailedSite): Suggestion<"convert">[] {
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
      edits: conversionEdits(value, { before: "", after, content: [] }, false),
    }));
}
