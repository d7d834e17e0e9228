/** Why a finding is only possible. A rule leaves out a finding with one of these, unless an option asks for it. */
export const REASONS = {
  possible: "the types merely admit it",
  "log-only": "the text only goes to a log",
  "in-test": "it is in a test, which knows its data",
  "unused-claim": "no code is seen to count on the claimed type",
  "untyped-receiver": "the project never tells the library which type arrives",
  "dropped-function": "dropping a function is often meant",
  "lost-class": "losing a class is often meant",
  "string-subtraction": "the strings may hold numbers",
  "only-ties": "only the order of equal elements is affected",
  "only-bias": "a shuffle is only biased",
  "only-warns": "it only costs a warning in development",
  "value-like": "the very same object may be meant",
};

export type Reason = keyof typeof REASONS;
