import {
  accessOn,
  callTaking,
  lastNameOf,
  methodCallOn,
  parseAround,
} from "../compiler/syntax/expressions.js";
import { functionReturning } from "../compiler/syntax/functions.js";
import { isShapeless } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import type { Adjustment, BoundaryValue } from "../constraints/plain/index.js";
import { CHANGES_OF_FORM, type PlainMessageId } from "../constraints/plain/inspected-type.js";
import type { Fault } from "../constraints/verdicts/verdict.js";
import type { Graph } from "../flow/graph.js";
import { usesOf, type Value } from "../flow/query.js";
import { v8Format } from "./clone.js";
import { type CatalogEntry, fromLib, fromNode, fromPackage } from "./entry.js";

/** An untyped result that is only packed into something else was converted on purpose. */
function isOnlyPacked(graph: Graph, result: ts.Expression): boolean {
  const stopsAt = ({ node }: Value): boolean =>
    ts.isObjectLiteralElement(node.parent) ||
    (functionReturning(node) ?? callTaking(node as ts.Expression)) !== undefined;
  return usesOf(graph, result, [], { stopsAt }).endsOnlyAt(({ node }) =>
    ts.isObjectLiteralElement(node.parent),
  );
}

function roundTrip({ checker, graph, node, type }: BoundaryValue): Adjustment | undefined {
  const parse = parseAround(node);
  if (!parse || isShapeless(checker, type)) return undefined;
  const promised = checker.getContextualType(parse);
  if (!promised && isOnlyPacked(graph, parse)) return undefined;
  const access = accessOn(parse);
  const read = access && !methodCallOn(parse) ? lastNameOf(access) : undefined;
  // Where one member is all that is read from the copy, nobody sees what became of the others.
  const isUnread = ({ messageId, path: [step] }: Fault<PlainMessageId>): boolean =>
    read !== undefined &&
    CHANGES_OF_FORM.has(messageId) &&
    (!step || (step.kind === "property" && step.name !== read));
  return { receiver: "typed", promised, excuses: isUnread };
}

export const jsonStringify: CatalogEntry = {
  name: "json-stringify",
  covers: "`JSON.stringify`, and the round trip through `JSON.parse`",
  policies: [
    {
      container: fromLib("JSON"),
      member: "stringify",
      label: "`JSON.stringify`",
      parameter: "value",
      plain: "json",
      receiver: "untyped",
      replacer: "replacer",
      adjust: roundTrip,
    },
  ],
};

export const responseJson: CatalogEntry = {
  name: "response-json",
  covers: "`Response.json`",
  policies: [
    {
      container: [fromLib("Response"), fromPackage("undici-types")("Response")],
      member: "json",
      label: "`Response.json`",
      parameter: "data",
      plain: "json",
      receiver: "untyped",
    },
  ],
};

const channel = {
  container: fromNode("ChildProcess", "Process", "Worker"),
  member: "send",
  parameter: "message",
  receiver: "untyped",
} as const;
const advanced = { option: "serialization", is: "advanced" };

export const processSend: CatalogEntry = {
  name: "process-send",
  covers: "`child.send`, `process.send` and a cluster worker's `send`",
  policies: [
    { ...channel, plain: "json", unless: advanced },
    { ...channel, plain: v8Format("emptied"), when: advanced },
  ],
};

export const jsonParse: CatalogEntry = {
  name: "json-parse",
  covers: "the type claimed for the result of `JSON.parse`, and of `json` in Node's `stream/consumers`",
  policies: [
    {
      container: fromLib("JSON"),
      member: "parse",
      label: "`JSON.parse`",
      parameter: "return",
      parsed: true,
      reviver: "reviver",
    },
    { container: fromNode("json"), parameter: "return", parsed: true },
  ],
};

export const bodyJson: CatalogEntry = {
  name: "body-json",
  covers: "the type claimed for the result of `json` on a `Response` or `Request`",
  policies: [
    {
      container: [
        fromLib("Body"),
        fromPackage("undici-types")("BodyMixin", "Response", "Request"),
        fromPackage("node-fetch")("Body", "BodyMixin"),
      ],
      member: "json",
      label: "`json()`",
      parameter: "return",
      parsed: true,
    },
  ],
};
