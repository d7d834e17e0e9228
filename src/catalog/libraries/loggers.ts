import { descend } from "../../budget.js";
import { memoize, remember } from "../../collections.js";
import { isClassInstance } from "../../compiler/ancestors.js";
import { pathText } from "../../compiler/paths.js";
import { dottedNameOf, isBinary, isCallOf, propertyIn, uncast } from "../../compiler/syntax/expressions.js";
import { argumentsOf, calledNameOf, calleeOf, isInvocation } from "../../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../../compiler/syntax/literals.js";
import { contains, descendants, hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import type { Adjust, BoundaryValue } from "../../constraints/plain/index.js";
import { addedMembersOf } from "../../constraints/verdicts/shape.js";
import type { Fault } from "../../constraints/verdicts/verdict.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import type { Graph } from "../../flow/graph.js";
import { readsMember } from "../../flow/guards.js";
import { memberOf } from "../../flow/paths.js";
import { resolvesTo } from "../../flow/questions/packages.js";
import { isValue, writtenPartsOf } from "../../flow/questions/values.js";
import { isSetAnywhere, literalsSetting, makersOf } from "../../policy/option-conditions.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

/** Both take an error that is given by itself, and write one inside an object as JSON does. */
const logged = {
  plain: { base: "any", rejects: { errorEmptied: "Error" }, whole: { admits: "Error" } },
  receiver: "untyped",
  siteKinds: ["call"],
} as const;

/** Whether the message gets into the line all the same: the error writes it, or the call also takes it from there. */
function keepsMessage({ checker, graph, node, value }: BoundaryValue, { type, path }: Fault): boolean {
  const hasOwnMessage =
    isClassInstance(checker, type) &&
    addedMembersOf(checker, type).some((each) => each.getName() === "message");
  if (hasOwnMessage || type.getProperty("toJSON")) return true;
  return (value ? writtenPartsOf(graph, value, path) : []).some(({ node: part, rest }) => {
    const root = ts.isExpression(part) ? dottedNameOf(uncast(part)) : undefined;
    const isSameError = (other: ts.Node): boolean =>
      ts.isExpression(other) &&
      isValue(other) &&
      root !== undefined &&
      dottedNameOf(other) === pathText(rest, root);
    // Another member, as in `error.code`, is no message.
    const givesMessage = (other: ts.Expression): boolean =>
      !ts.isPropertyAccessExpression(other.parent) ||
      /^(message|stack|toString)$/.test(other.parent.name.text);
    return descendants(node, ts.isExpression).some(
      (other) => !contains(part, other) && isSameError(other) && givesMessage(other),
    );
  });
}

const PINO = ["pino", "pino-http", "fastify"];
const serialized = memoize<Graph, Map<string, boolean>>(() => new Map());

function hasSerializer(graph: Graph, key: string): boolean {
  const conditions = [{ sets: `serializers.${key}` }, { sets: "errorKey", is: key }];
  return remember(serialized(graph), key, () =>
    conditions.some((condition) => isSetAnywhere(graph, condition, PINO) !== false),
  );
}

const serializers: Adjust = (boundaryValue) => ({
  excuses(fault) {
    const key = memberOf(fault.path);
    // The keys of a record are not known.
    if (key === undefined) return fault.path[0]?.kind !== "element";
    return (
      (key === "err" && fault.path.length === 1) ||
      keepsMessage(boundaryValue, fault) ||
      hasSerializer(boundaryValue.graph, key)
    );
  },
});

const ofPino = {
  ...logged,
  label: "pino",
  adjust: serializers,
  errorKey: "err",
  message: "It takes an error under the key `err`, or under one that has a serializer.",
  unless: { sets: ["formatters.log", "hooks.logMethod"], from: PINO },
} as const;

export const pino: CatalogEntry = {
  name: "pino",
  covers: "an `Error` under another key than `err`, but for a serializer, `errorKey`, a formatter or a hook",
  packages: ["pino"],
  tried: 10,
  policies: [
    {
      ...ofPino,
      container: fromPackage("pino")("BaseLogger"),
      member: ["fatal", "error", "warn", "info", "debug", "trace"],
      parameter: "obj",
    },
    { ...ofPino, container: fromPackage("pino")("LoggerExtras"), member: "child", parameter: "bindings" },
  ],
};

const WINSTON = ["winston", "logform", "winston-transport"];

/** The formats that leave an error inside the metadata to JSON. `errors` only looks at the entry itself and its `message`. */
const PLAIN_FORMATS =
  /^(align|cli|colorize|errors|json|label|logstash|metadata|ms|padLevels|simple|splat|timestamp|uncolorize)$/;

/** Whether a template hands the metadata to `JSON.stringify` with no look at what is in it. */
function onlyStringifies(graph: Graph, template: ts.Expression, key: string): boolean {
  const fn = onlyFunctionOf(graph, template);
  const calls = fn ? descendants(fn, ts.isCallExpression) : [];
  const isBlind = (call: ts.CallExpression): boolean =>
    isCallOf(call, "JSON.stringify") && call.arguments.slice(1, 2).every(isNullishLiteral);
  return (
    fn !== undefined &&
    calls.some(isBlind) &&
    calls.every((call) => isBlind(call) || call.arguments.length === 0 || isCallOf(call, "Object.keys")) &&
    !readsMember(fn, key) &&
    !hasDescendant(fn, (node) => isBinary(node, "instanceof"))
  );
}

function losesErrors(graph: Graph, format: ts.Node, key: string): boolean {
  return makersOf(graph, format).every((call) => {
    if (!isInvocation(call) || !resolvesTo(graph.checker, calleeOf(call), WINSTON)) return false;
    const [name = "", given] = [calledNameOf(call), argumentsOf(call)];
    if (name === "combine") return descend(() => given.every((each) => losesErrors(graph, each, key)));
    if (name === "printf") return given.every((each) => onlyStringifies(graph, each, key));
    return PLAIN_FORMATS.test(name);
  });
}

const formatsOf = memoize((graph: Graph) =>
  literalsSetting(graph, "format", WINSTON).flatMap((literal) => propertyIn(literal, "format") ?? []),
);

/** With a placeholder in the message, `splat` inspects the value. */
const isInterpolated = (call: ts.Node): boolean =>
  isInvocation(call) &&
  argumentsOf(call).some((each) => ts.isStringLiteralLike(each) && /%[soO]/.test(each.text));

const formats: Adjust = (boundaryValue) => ({
  exempt: isInterpolated(boundaryValue.node),
  excuses(fault) {
    const { graph } = boundaryValue;
    const key = memberOf(fault.path) ?? "";
    return (
      key === "message" ||
      keepsMessage(boundaryValue, fault) ||
      !formatsOf(graph).every((format) => losesErrors(graph, format, key))
    );
  },
});

const LEVELS = [
  "error",
  "warn",
  "info",
  "http",
  "verbose",
  "debug",
  "silly",
  "emerg",
  "alert",
  "crit",
  "warning",
  "notice",
];

export const winston: CatalogEntry = {
  name: "winston",
  covers: "an `Error` inside the metadata, unless one of the project's formats may write it",
  packages: ["winston"],
  tried: 3,
  policies: [
    {
      ...logged,
      container: fromPackage("winston")("Logger"),
      member: [...LEVELS, "log", "child"],
      parameter: "arguments",
      label: "winston",
      adjust: formats,
      unless: { sets: "replacer", from: WINSTON },
    },
  ],
};
