import { packagesIn } from "../catalog/entry.js";
import { isPlatformValue } from "../compiler/symbols.js";
import { parseAround } from "../compiler/syntax/expressions.js";
import { judgePlain } from "../constraints/plain/judge.js";
import { readProfile } from "../constraints/plain/profile.js";
import { valueOf } from "../constraints/slots.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite } from "../policy/model.js";
import { replaceRange, type Suggestion } from "./edits.js";

const PROXY_PACKAGES = [
  "vue",
  "@vue/reactivity",
  "mobx",
  "immer",
  "@reduxjs/toolkit",
  "svelte",
  "solid-js",
  "valtio",
];

export function cloneInstead(context: Context, { site }: FailedSite): Suggestion<"useClone">[] {
  const { checker } = context;
  const parse = parseAround(site.use.node);
  const value = valueOf(site);
  if (
    !parse ||
    !value ||
    site.use.call?.arguments.length !== 1 ||
    !isPlatformValue(checker, "structuredClone", parse)
  )
    return [];
  const expected = checker.getContextualType(parse);
  // It throws on what JSON passes over: a function that the type hides, or the proxy of a reactive library.
  const { faults, pending, unknown } = judgePlain(context, site.type, {
    profile: readProfile("clone"),
    receiver: "typed",
  });
  const mayBeProxy = PROXY_PACKAGES.some((name) => packagesIn(context.program).has(name));
  if (faults.length + pending.length > 0 || unknown || mayBeProxy) return [];
  if (expected && !checker.isTypeAssignableTo(site.type, expected)) return [];
  const edits = [
    replaceRange(parse, parse.getStart(), value.getStart(), "structuredClone("),
    replaceRange(parse, value.end, parse.end, ")"),
  ];
  return [{ messageId: "useClone", edits }];
}
