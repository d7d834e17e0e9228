const ENTRIES = { policies: "policy", types: "type", models: "model" };

export class SettingsError extends Error {
  override name = "SettingsError";
  /** The message, for where the entry is already named. */
  override readonly cause: string;

  constructor(
    table: keyof typeof ENTRIES | undefined,
    entry: string | undefined,
    key: string,
    reason: string,
  ) {
    const owner = entry === undefined ? "" : `${ENTRIES[table ?? "policies"]} ${JSON.stringify(entry)}`;
    const subject = [owner, key === "" ? "" : JSON.stringify(key)].filter(Boolean).join(": ");
    super(`Invalid settings["container-types"]: ${subject || "it"} ${reason}`);
    this.cause = `${key === "" ? "It" : JSON.stringify(key)} ${reason}`;
    // The mistake is in the user's config; a trace through the plugin would only bury the message.
    this.stack = `${this.name}: ${this.message}`;
  }
}
