/** The command was asked something that it cannot answer. Its message is one line. */
export class UsageError extends Error {}
