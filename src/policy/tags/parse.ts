import { firstDefined, memoize } from "../../collections.js";
import { typeParameterNamesOf } from "../../compiler/syntax/declarations.js";
import type { Choice, Field } from "../../constraints/fields.js";
import { checkMemberNames, REGEXP_LITERAL } from "../../constraints/member-names.js";
import { patternProblemIn } from "../../constraints/patterns/parse.js";
import { FACT_FIELDS, TAG_FIELDS } from "../schema.js";
import { type RawTag, REASON, type Span } from "./scan.js";

export interface TagProblem {
  kind:
    | "unknownParameter"
    | "unknownKey"
    | "unknownValue"
    | "unknownType"
    | "missingKey"
    | "missingValue"
    | "extraValue"
    | "brokenPattern"
    | "wrapper"
    | "misplaced";
  span: Span;
  /** What would have been right in its place. */
  candidates: readonly string[];
  /** Why a pattern cannot be read. */
  cause?: string;
}

export interface ParsedTag {
  parameters: Span[];
  key: string;
  /** The value as settings would have it. */
  value: string | string[] | boolean;
  /** The value, if it is a pattern, and its parts that have to name a parameter. */
  pattern: Span | undefined;
  parameterNames: Span[];
  reason: string | undefined;
  problem: TagProblem | undefined;
}

const oneLine = (text: string): string => text.trim().replace(/\s+/g, " ");

function wordsOf(body: Span, length: number): (Span & { continues: boolean })[] {
  return [...body.text.slice(0, length).matchAll(/["'`{]?([^\s,|"'`:{}]*[^\s,|"'`:{}.])["'`}]?(\s*,)?/g)].map(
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

/** Takes off what doc comments put round a name, and keeps the offsets. */
function withoutMarkup(text: string): string {
  return text
    .replace(
      /(\{@link(?:code|plain)?\s+)([^\s|}]+)([^}]*\})/g,
      (_, open: string, name: string, close: string) =>
        " ".repeat(open.length) + name + " ".repeat(close.length),
    )
    .replace(/`((?:[^`$]|\$(?!\{))*)`/g, " $1 ")
    .replace(/[.;,]\s*$/, "");
}

function readPatterns(value: Span): Partial<ParsedTag> {
  const pattern = { ...value, text: withoutMarkup(value.text) };
  // Plain names may also have just a space, "or" or "and" between them.
  const listed = pattern.text.split(/[\s,|]+/).filter((word) => !/^(or|and|)$/.test(word));
  const cause = patternProblemIn(pattern.text);
  if (cause === undefined) return { value: [pattern.text.trim()], pattern };
  const isList = listed.length > 0 && listed.every((word) => !patternProblemIn(word));
  return isList
    ? { value: listed, pattern }
    : { problem: { kind: "brokenPattern", span: trimmed(value), candidates: [], cause } };
}

function trimmed({ text, start }: Span): Span {
  const from = start + text.length - text.trimStart().length;
  return { text: text.trim(), start: from, end: from + text.trim().length };
}

const REGEXPS = new RegExp(String.raw`(?<![^\s,"'\x60])${REGEXP_LITERAL}`, "g");

/** A regular expression stays in one piece. */
function readNames(value: Span): Partial<ParsedTag> {
  const regExps = value.text.match(REGEXPS) ?? [];
  const cause = firstDefined(regExps, (each) => patternProblemIn(each, checkMemberNames));
  const rest = { ...value, text: value.text.replace(REGEXPS, " ") };
  return cause === undefined
    ? { value: [...wordsOf(rest, rest.text.length).map(({ text }) => text), ...regExps] }
    : { problem: { kind: "brokenPattern", span: trimmed(value), candidates: [], cause } };
}

function readValue({ spelling }: Field, key: Span, words: Span[], value: Span): Partial<ParsedTag> {
  if (typeof spelling === "object") return readChoice(spelling, key, words);
  if (words.length === 0) return { problem: { kind: "missingValue", span: key, candidates: [] } };
  if (spelling === "text") return { value: oneLine(value.text) };
  if (spelling === "patterns") return readPatterns(value);
  if (spelling === "names") return readNames(value);
  return { value: words.map((word) => word.text), parameterNames: words };
}

/** Reads `PARAMETER KEY VALUES - REASON`. A trait has no parameter, and a declaration with no type parameter needs none. */
export const parseTag = memoize(({ name, span, body, target }: RawTag): ParsedTag => {
  const fields = new Map(
    Object.entries(name === "trait" ? FACT_FIELDS : TAG_FIELDS).filter(
      ([, { spelling }]) => spelling !== "none",
    ),
  );
  const reason = REASON.exec(body.text);
  const dash = reason?.index ?? body.text.length;
  const words = wordsOf(body, dash);
  const startsWithKey =
    fields.has(words[0]?.text ?? "") && !words[0]?.continues && !fields.has(words[1]?.text ?? "");
  const hasNoParameter =
    name === "trait" || (startsWithKey && target !== undefined && typeParameterNamesOf(target).length === 0);
  const parameters = hasNoParameter ? [] : words.splice(0, words.findIndex((word) => !word.continues) + 1);
  const key = words.shift();
  const tag: ParsedTag = {
    parameters,
    key: key?.text ?? "",
    value: false,
    pattern: undefined,
    parameterNames: [],
    reason: oneLine(body.text.slice(dash + (reason?.[0].length ?? 0))) || undefined,
    problem: undefined,
  };
  const field = fields.get(tag.key);
  const candidates = [...fields.keys()];
  if (!key) return { ...tag, problem: { kind: "missingKey", span, candidates } };
  if (!field) return { ...tag, problem: { kind: "unknownKey", span: key, candidates } };
  const isAllText = tag.key === "message";
  const text = body.text.slice(key.end - body.start, isAllText ? undefined : dash).replace(/^:/, " ");
  const value = { text, start: key.end, end: key.end + text.length };
  return { ...tag, ...readValue(field, key, words, value), ...(isAllText && { reason: undefined }) };
});
