import { PRESETS, type State } from "./protocol.js";

/** Links are kept in issues and chats, so every later version has to open those that start with this. */
const FORMAT = "v1.";
export const MAX_LINK = 100_000;

/** Its message is for the visitor. */
export class LinkError extends Error {}

/** Any other fragment is an anchor in the page. */
export const isLink = (fragment: string): boolean => /^v\d+\./.test(fragment);

/** The part of a link after its `#`. */
export function encode({ code, settings, preset }: State): string {
  const bytes = new TextEncoder().encode(JSON.stringify({ code, settings, preset }));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return FORMAT + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fieldsOf(encoded: string): Partial<Record<keyof State, unknown>> {
  try {
    const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (each) =>
      each.charCodeAt(0),
    );
    return { ...(JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes)) as object) };
  } catch {
    return {};
  }
}

export function decode(fragment: string): State {
  if (fragment.length > MAX_LINK)
    throw new LinkError("This link is too long to open: it has more than 100,000 characters.");
  const { code, settings, preset } = fragment.startsWith(FORMAT)
    ? fieldsOf(fragment.slice(FORMAT.length))
    : {};
  const known = PRESETS.find((each) => each === preset);
  if (typeof code !== "string" || typeof settings !== "string" || !known)
    throw new LinkError("This link is damaged. It may have been cut short when it was copied.");
  return { code, settings, preset: known };
}
