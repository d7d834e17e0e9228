import { distinct } from "../collections.js";
import { isClassInstance } from "../compiler/ancestors.js";
import { accessText } from "../compiler/paths.js";
import { builtinOf, familyOf } from "../compiler/platform.js";
import { isPlatformValue } from "../compiler/symbols.js";
import { callTaking, dottedNameOf, parseAround } from "../compiler/syntax/expressions.js";
import { contains } from "../compiler/syntax/walk.js";
import { constituentsOf, isGeneric, primitiveOf, propertyTypeOf } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import type { PlainData } from "../constraints/plain/index.js";
import { valueOf } from "../constraints/slots.js";
import type { Context, Fault } from "../constraints/verdicts/verdict.js";
import { writtenPartsOf } from "../flow/questions/values.js";
import type { FailedSite, Site } from "../policy/model.js";
import { code, listOf } from "../wording.js";
import { acceptsConversion } from "./arguments.js";
import { cleanConversionOf, conversionEdits, conversionOf } from "./converters.js";
import { type Edit, insertAt, replace, type Suggestion, takesMember } from "./edits.js";
import { canRepeat, sideEffectsOfGetters } from "./side-effects.js";

/** `post` becomes `{ ...post, tags: [...post.tags] }`, if it is plain data whose faults are its own members. */
function convertMembers(
  context: Context,
  { site, faults }: FailedSite,
  value: ts.Expression,
): Suggestion<"convert">[] {
  const { checker, graph } = context;
  // The value, and each member that is converted, is read twice.
  const isRepeatable = dottedNameOf(value) !== undefined && takesMember(value) && canRepeat(graph, value);
  const [name, type] = [isRepeatable ? value.getText() : undefined, checker.getTypeAtLocation(value)];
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
    if (sideEffectsOfGetters(graph, type.getProperty(key)?.getDeclarations() ?? []) !== "none")
      return undefined;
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
  const { checker, graph } = context;
  const reached = writtenPartsOf(graph, value, fault.path).filter(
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
function convertCaught(
  { checker, graph }: Context,
  value: ts.Expression,
  { path }: Fault,
): Suggestion<"convert">[] {
  const [only, ...others] = writtenPartsOf(graph, value, path);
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
  const { checker } = context;
  const { site, faults } = failed;
  const value = valueOf(site);
  const { promised, profile } = site.constraint.boundary;
  // What a proxy or a draft wraps stays in the program, whose code goes on using it as what it is.
  if (!value || profile.base === "any" || (promised && parseAround(site.use.node))) return [];
  const suggestions = faults.map((fault) => convert(context, site, value, fault));
  const isAccepted = ({ messageId, type, path }: Fault): boolean => {
    const result =
      messageId === "caught" ? checker.getStringType() : conversionOf(checker, type, value)?.result;
    return acceptsConversion(checker, site, value, path, result);
  };
  if (!faults.every(isAccepted)) return [];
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
  if (!value || faults[0].path.length > 0) return [];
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
    .filter(([, result]) => acceptsConversion(checker, site, value, [], result))
    .filter(([, result]) => site.constraint.judge(context, result).faults.length === 0)
    .map(([after]) => ({
      messageId: "convert",
      data: { conversions: code(after.slice(1)) },
      edits: conversionEdits(value, { before: "", after, content: [] }, false),
    }));
}
