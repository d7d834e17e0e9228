import { firstLineOf } from "../../wording.js";

/** TypeScript 7 gave no answer, or the adapter lacks a member. It ends the run, as going on would lose findings in silence. */
export class NativeFailure extends Error {
  readonly summary: string;

  constructor(what: string, cause?: unknown) {
    const summary = cause === undefined ? `${what}.` : `${what} (${firstLineOf(cause)}).`;
    super(`${summary} Try again, or with \`--compiler 6\`.`, { cause });
    this.summary = summary;
  }
}
