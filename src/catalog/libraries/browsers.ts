import { firstDefined } from "../../collections.js";
import { isLostInCopy } from "../../compiler/members.js";
import { builtinNamesOf, familyOf } from "../../compiler/platform.js";
import { ts } from "../../compiler/typescript.js";
import type { Adjust } from "../../constraints/plain/index.js";
import { CHANGES_OF_FORM } from "../../constraints/plain/inspected-type.js";
import type { Fault } from "../../constraints/verdicts/verdict.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import { readsMember } from "../../flow/guards.js";
import { isDropped } from "../../flow/questions/values.js";
import { type CatalogEntry, fromPackage } from "../entry.js";
import { jsonBody } from "../profiles.js";

const EVALUATES = ["evaluate", "$eval", "$$eval"];
const HANDLES = ["JSHandle", "ElementHandle"];

/** `() => (window.seen = new Set())` has a result only by accident. */
const ifUsed: Adjust = ({ graph, node }) => ({ exempt: ts.isCallExpression(node) && isDropped(graph, node) });

/** An instance arrives with its fields, which is enough for a function that reads nothing else. */
const ifMethodIsUsed: Adjust = (use) => {
  const fn = ts.isCallExpression(use.node)
    ? firstDefined(use.node.arguments, (each) => onlyFunctionOf(use.graph, each))
    : undefined;
  const readsLostMember = ({ type }: Fault): boolean =>
    fn !== undefined &&
    type.getProperties().some((member) => isLostInCopy(member) && readsMember(fn, member.getName()));
  return {
    excuses: (fault) =>
      CHANGES_OF_FORM.has(fault.messageId) && !familyOf(use.checker, fault.type) && !readsLostMember(fault),
  };
};

const inPlaywright = {
  container: fromPackage("playwright-core")(
    "Page",
    "Frame",
    "Locator",
    "JSHandle",
    "ElementHandle",
    "Worker",
  ),
  label: "Playwright",
  receiver: "untyped",
} as const;
const KEPT = ["bigint", "Date", "URL", "RegExp", "Error", ...builtinNamesOf("typedArray")];
/** It keeps a typed array by its exact constructor, which a `Buffer` does not have, and it calls no `toJSON` on the way in. */
const SENT_TO_PAGE = {
  base: "json",
  admits: [...KEPT, ...HANDLES],
  rejects: { throws: "function", classLost: "Buffer" },
  withToJSON: "classLost",
} as const;

export const playwright: CatalogEntry = {
  name: "playwright",
  covers: "the argument and the result of `evaluate` and its like",
  packages: ["playwright-core"],
  tried: 1,
  policies: [
    {
      ...inPlaywright,
      member: [...EVALUATES, "evaluateAll", "evaluateHandle", "waitForFunction", "addInitScript"],
      parameter: "arg",
      plain: SENT_TO_PAGE,
      unless: { option: "exposeFunctions" },
      receiver: "alike",
      adjust: ifMethodIsUsed,
    },
    {
      ...inPlaywright,
      member: EVALUATES,
      parameter: "pageFunction()",
      plain: { base: "json", admits: [...KEPT, "Node", "Window"] },
      adjust: ifUsed,
    },
  ],
};

const inPuppeteer = {
  container: fromPackage("puppeteer-core")("Page", "Frame", "JSHandle", "ElementHandle", "WebWorker"),
  label: "Puppeteer",
};

export const puppeteer: CatalogEntry = {
  name: "puppeteer",
  covers: "the arguments and the result of `evaluate` and its like",
  packages: ["puppeteer-core"],
  tried: 26,
  policies: [
    {
      ...inPuppeteer,
      member: [...EVALUATES, "evaluateHandle", "waitForFunction", "evaluateOnNewDocument"],
      parameter: "args",
      plain: jsonBody("bigint", ...HANDLES),
      receiver: "alike",
    },
    {
      ...inPuppeteer,
      member: EVALUATES,
      parameter: "pageFunction()",
      // The browser copies own fields, and calls no `toJSON`.
      plain: {
        ...jsonBody("bigint"),
        rejects: { emptied: ["Date", "URL", "DOMRectReadOnly"] },
        withToJSON: "classLost",
      },
      receiver: "untyped",
      adjust: ifUsed,
    },
  ],
};
