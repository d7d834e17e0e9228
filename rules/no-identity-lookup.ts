import { attemptEach } from "../src/compiler/attempt.js";
import type { Identity } from "../src/constraints/identity.js";
import { checkDeduplications } from "./checks/deduplication.js";
import { checkEqualities } from "./checks/equality.js";
import { checkLookups } from "./checks/lookups.js";
import { checkOwnValues } from "./checks/own-values.js";
import { backgroundOf, typeText } from "./phrases.js";
import { defineRule, findingFor, type RuleContext, type FindingDescriptor } from "./rule.js";

const messages = {
  freshKey:
    "{{method}} compares objects by identity, and this one is new, so it is never found in the {{collection}}.",
  valueLikeKey:
    "{{method}} compares by identity, so it finds this {{type}} only if the {{collection}} holds the very same object, not an equal one.",
  vainDeduplication:
    "`Set` compares objects by identity, and each of these is new, so no duplicate is removed.",
  valueKey:
    "{{method}} compares by identity, and equal {{type}} values are different objects, so an equal one is not found in the {{collection}}.",
  valueDeduplication:
    "`Set` compares by identity, and equal {{type}} values are different objects, so repeats stay.",
  freshKeys:
    "{{container}} compares by identity, and each of these is a new object, so no two are ever the same.{{background}}",
  freshListener:
    "{{container}} finds a listener by identity, and this function is new, so nothing is removed. Keep the function that was added, and pass that.{{background}}",
  valueKeys:
    "{{container}} compares by identity, and equal {{type}} values are different objects, so they are not seen as the same.{{background}}",
  objectKeys:
    "{{container}} compares its keys by identity, so an equal {{type}} is not found again. Use a primitive key, or derive one.{{background}}",
  fresh:
    "{{operator}} compares by identity, and one side is a new object, so the result is always {{result}}.",
  value: "{{operator}} compares by identity, and equal {{type}} values are different objects.",
  date: "{{operator}} compares by identity, so two dates with the same time can differ.",
  bytes: "{{operator}} compares by identity, so two byte arrays with the same content can differ.",
  valueAsKey: "{{value}} is a value of {{collection}} and not one of its keys, so {{method}} finds nothing.",
  useKey: "Use the key, {{key}}.",
  compareValues: "Compare the values, with {{method}}.",
  searchByFields: "Compare the fields, with {{search}}.",
};

function checkKeys({ checker, cwd, failedSites }: RuleContext): FindingDescriptor<keyof typeof messages>[] {
  return attemptEach(failedSites<Identity>(), (failed) => ({
    ...findingFor(failed),
    data: {
      container: failed.site.label,
      type: typeText(checker, failed.faults[0].type),
      background: backgroundOf(failed, cwd),
    },
  }));
}

export const noIdentityLookup = defineRule({
  name: "no-identity-lookup",
  description: "Disallow lookups and de-duplication by identity that cannot succeed",
  preset: "recommended",
  options: {
    valueLikeKeys: {
      description:
        "Also report any key that is a date, a byte array, a tuple or an instance with `equals`, and a new key in a test's assertion.",
      reports: ["value-like", "in-test"],
    },
  },
  edits: ["suggestions"],
  messages,
  check: (context) => [
    ...checkKeys(context),
    ...checkLookups(context),
    ...checkOwnValues(context),
    ...checkDeduplications(context),
    ...checkEqualities(context),
  ],
});
