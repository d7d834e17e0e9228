import type { State } from "./protocol.js";

const KEY = "playground.v1";

/** The visitor's work in this tab, with the link that the address had then. The address follows the work only after a delay. */
export interface Draft {
  link: string;
  state: State;
}

export function saveDraft(draft: Draft): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(draft));
  } catch {
    // A browser may refuse storage, and the address still holds the work.
  }
}

export function readDraft(): Draft | undefined {
  try {
    return (JSON.parse(sessionStorage.getItem(KEY) ?? "null") as Draft | null) ?? undefined;
  } catch {
    return undefined;
  }
}
