import { memoize } from "../../collections.js";
import { ORDERS } from "../../traits/comparable.js";
import { ITERATIONS } from "../../traits/iteration.js";
import { PROFILES, RECEIVERS } from "../../traits/plain/specimen.js";
import type { Facts } from "../../traits/verdict.js";
import { STATED_ITERATIONS } from "../schema.js";
import type { ConstraintSettings } from "../settings.js";
import type { RawTag, Span } from "./scan.js";

export interface TagProblem {
  kind:
    | "unknownParameter"
    | "unknownKey"
    | "unknownValue"
    | "unknownType"
    | "missingKey"
    | "missingValue"
    | "extraValue"
    | "misplaced";
  span: Span;
  /** What would have been right in its place. */
  candidates: readonly string[];
}

export interface ParsedTag {
  parameters: Span[];
  key: string;
  /** The value as settings would have it. */
  value: string | string[] | boolean;
  /** The parts of the value that have to name a type, and those that have to name a parameter. */
  typeNames: Span[];
  parameterNames: Span[];
  reason: string | undefined;
  problem: TagProblem | undefined;
}

interface Choice {
  of: readonly string[];
  /** Whether the key alone means `true`. */
  isFlag?: true;
}

type Grammar = "types" | "parameters" | "names" | "text" | Choice;

const FLAG: Choice = { of: [], isFlag: true };

const CONSTRAINT_KEYS: Record<keyof ConstraintSettings, Grammar> = {
  allow: "types",
  deny: "types",
  extends: "types",
  has: "names",
  readonly: FLAG,
  unique: FLAG,
  nonEmpty: FLAG,
  plain: { of: PROFILES },
  receiver: { of: RECEIVERS },
  replacer: "parameters",
  transfer: "parameters",
  comparable: { of: ORDERS, isFlag: true },
  comparator: "parameters",
  key: "parameters",
  iteration: { of: ITERATIONS },
  message: "text",
  replaceWith: "text",
};

const TRAIT_KEYS: Record<keyof Facts, Grammar> = {
  plain: FLAG,
  comparable: FLAG,
  iteration: { of: STATED_ITERATIONS },
};

const oneLine = (text: string): string => text.trim().replace(/\s+/g, " ");

function wordsOf(body: Span, length: number): (Span & { continues: boolean })[] {
  return [...body.text.slice(0, length).matchAll(/["'`]?([^\s,|"'`]+)["'`]?(\s*,)?/g)].map(
    ({ 0: whole, 1: text = "", 2: comma, index }) => {
      const start = body.start + index + whole.indexOf(text);
      return { text, start, end: start + text.length, continues: comma !== undefined };
    },
  );
}

function readChoice({ of, isFlag }: Choice, key: Span, [word, extra]: Span[]): Partial<ParsedTag> {
  const candidates = isFlag ? [...of, "true", "false"] : of;
  if (!word) return isFlag ? { value: true } : { problem: { kind: "missingValue", span: key, candidates } };
  if (!candidates.includes(word.text)) return { problem: { kind: "unknownValue", span: word, candidates } };
  if (extra) return { problem: { kind: "extraValue", span: extra, candidates: [] } };
  return { value: of.includes(word.text) ? word.text : word.text === "true" };
}

function readValue(grammar: Grammar, key: Span, words: Span[], text: string): Partial<ParsedTag> {
  if (typeof grammar === "object") return readChoice(grammar, key, words);
  if (words.length === 0) return { problem: { kind: "missingValue", span: key, candidates: [] } };
  if (grammar === "text") return { value: oneLine(text) };
  const value = words.map((word) => word.text);
  return {
    value,
    typeNames: grammar === "types" ? words : [],
    parameterNames: grammar === "parameters" ? words : [],
  };
}

/** Reads `PARAMETER KEY VALUES - REASON`. A trait has no parameter. */
export const parseTag = memoize(({ name, span, body }: RawTag): ParsedTag => {
  const grammars = new Map<string, Grammar>(Object.entries(name === "trait" ? TRAIT_KEYS : CONSTRAINT_KEYS));
  const dash = /\s-(\s|$)/.exec(body.text)?.index ?? body.text.length;
  const words = wordsOf(body, dash);
  const parameters = name === "trait" ? [] : words.splice(0, words.findIndex((word) => !word.continues) + 1);
  const key = words.shift();
  const tag: ParsedTag = {
    parameters,
    key: key?.text ?? "",
    value: false,
    typeNames: [],
    parameterNames: [],
    reason: oneLine(body.text.slice(dash + 2)) || undefined,
    problem: undefined,
  };
  const grammar = grammars.get(tag.key);
  const candidates = [...grammars.keys()];
  if (!key) return { ...tag, problem: { kind: "missingKey", span, candidates } };
  if (!grammar) return { ...tag, problem: { kind: "unknownKey", span: key, candidates } };
  const isAllText = tag.key === "message";
  const text = body.text.slice(key.end - body.start, isAllText ? undefined : dash);
  return { ...tag, ...readValue(grammar, key, words, text), ...(isAllText && { reason: undefined }) };
});
