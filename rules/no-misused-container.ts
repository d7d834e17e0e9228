import { checkBrackets } from "./checks/brackets.js";
import { checkElementTests } from "./checks/element-tests.js";
import { checkEnumListings } from "./checks/enums.js";
import { checkFrozenChanges } from "./checks/frozen.js";
import { checkObjectMisuses } from "./checks/misuse.js";
import { checkSameStates } from "./checks/same-state.js";
import { checkSharedFills } from "./checks/shared-fill.js";
import { checkSplices } from "./checks/splices.js";
import { checkStateSetters } from "./checks/state-setters.js";
import { MAY_NEED_CHANGES } from "./phrases.js";
import { defineRule } from "./rule.js";

const HOLDS = "{{collection}} {{is}} {{type}}, whose contents are not properties, so";

const messages = {
  keys: `${HOLDS} \`Object.keys\` gives an empty array.`,
  values: `${HOLDS} \`Object.values\` gives an empty array.`,
  entries: `${HOLDS} \`Object.entries\` gives an empty array.`,
  assignFrom: `${HOLDS} \`Object.assign\` copies none of them.`,
  assignTo: `${HOLDS} \`Object.assign\` adds nothing to them.`,
  spread: `${HOLDS} the spread copies none of them.`,
  forIn: `${HOLDS} \`for…in\` visits none of them.`,
  elementTest: "`in` tests the indexes and members of {{list}}, and never its elements.",
  keyTest: "`in` tests the members of {{list}}, and never what it holds.",
  calledAsUpdater:
    "{{taker}} calls a function that it is given and keeps the result, so this one runs and is not stored.",
  sharedFill:
    "`fill` puts one and the same object in every slot, so {{write}} on line {{line}} shows in all of them.",
  sharedFiller:
    "`fill` puts one and the same object in every slot, so a change to one would show in all of them.",
  bracketRead: `${HOLDS} brackets give \`undefined\`.`,
  bracketWrite: `${HOLDS} a write with brackets does not change them.`,
  methodLength: "{{method}} is a method that is not called, so its `length` is always 0.",
  reverseMapping:
    "{{enum}} is a numeric enum, which also maps each number back to its name, so {{reader}} {{gives}}.",
  skipsElement:
    "This takes an element out of {{list}} while the loop on line {{line}} goes through it, so the next element is skipped.",
  frozen:
    "{{collection}} is a part of what {{source}} gives, which {{frozenBy}}, so changing it in place throws.",
  sameState:
    "{{write}} changes the state in place, and {{setter}} gets the same object back, so it sees no change and nothing updates.",
  write: "Use {{meant}}.",
  writeUnproven: `Use {{meant}}.${MAY_NEED_CHANGES}`,
};

export const noMisusedContainer = defineRule({
  name: "no-misused-container",
  description: "Disallow treating a container as another kind of container",
  preset: "recommended",
  options: {
    possibleFaults: {
      description:
        "Also report what is not shown to do harm, such as a shared filler that is not seen to be changed, and a `Headers` that no caller is seen to give.",
      reports: ["possible"],
    },
  },
  edits: ["suggestions"],
  messages,
  check: (context) => [
    ...checkObjectMisuses(context),
    ...checkElementTests(context),
    ...checkSharedFills(context),
    ...checkStateSetters(context),
    ...checkBrackets(context),
    ...checkEnumListings(context),
    ...checkSplices(context),
    ...checkSameStates(context),
    ...checkFrozenChanges(context),
  ],
});
