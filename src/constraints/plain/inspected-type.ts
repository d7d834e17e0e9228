import type { Checker, Program, ts } from "../../compiler/typescript.js";
import type { Reason } from "../../reasons.js";
import type { Inspection } from "../verdicts/inspector.js";
import type { Part } from "../verdicts/parts.js";

/**
 * What the other side counts on. `exact`: an equal value. `alike`: a value of the same type.
 * `typed`: a value of the type that the parameter declares.
 * `untyped`: the content, in whatever form.
 */
export const RECEIVERS = ["exact", "alike", "typed", "untyped"] as const;
export type Receiver = (typeof RECEIVERS)[number];

export type PlainMessageId =
  | "notPlain"
  | "stated"
  | "throws"
  | "untransferred"
  | "uncloneable"
  | "emptied"
  | "errorEmptied"
  | "unawaited"
  | "dropped"
  | "nulled"
  | "changed"
  | "classLost"
  | "fieldsLost"
  | "stringified"
  | "caught"
  | "proxy"
  | "proxied"
  | "untracked";

/** The content arrives, but not as the type that it was. */
export const CHANGES_OF_FORM: ReadonlySet<PlainMessageId> = new Set([
  "changed",
  "nulled",
  "classLost",
  "fieldsLost",
]);

export type PlainInspection = Inspection<PlainMessageId>;

/** One type that is not a JSON primitive, and where it stands. */
export interface InspectedType {
  checker: Checker;
  program: Program;
  type: ts.Type;
  kind: "null" | "undefined" | "bigint" | "symbol" | "function" | "object";
  position: "top" | "property" | "element";
  /** Whether it is what a `toJSON` returned. */
  isConverted: boolean;
  receiver: Receiver;
  onlyKeys: ReadonlySet<string> | undefined;
  /** The members that a copy takes. */
  ownData: () => Part[];
}

export function faulty(messageId: PlainMessageId, detail?: string, reason?: Reason): PlainInspection {
  return { fault: { messageId, detail, reasons: reason && [reason] } };
}

export const TO_JSON_RESULT = "what its `toJSON` returns";
