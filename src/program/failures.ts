function isCompilerFailure(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const thrower = /\n\s+at .*/.exec(error.stack ?? "")?.[0] ?? "";
  return (
    /^(Debug Failure|Maximum call stack size exceeded)/.test(error.message) ||
    /[\\/]lib[\\/]typescript\.js:/.test(thrower)
  );
}

/** The checker itself throws on some broken code, and overflows the stack on some sound code. The answer is then unknown. */
export function unlessCompilerFails<Result>(ask: () => Result): Result | undefined {
  try {
    return ask();
  } catch (error) {
    if (isCompilerFailure(error)) return undefined;
    throw error;
  }
}
