import { describe, expect, test } from "vitest";
import { expectFindings, NO_ANY, SAVE, TSCONFIG, VUE } from "./project.js";

describe.each(Object.entries(VUE))("with %s", (_, packages) => {
  test("scripts are checked in all their forms", () => {
    expectFindings(packages, {
      ...SAVE,
      "src/Two.vue": `<script setup lang="ts">
        import { save } from "./save";
        const props = withDefaults(defineProps<{ tags?: Set<string>; ranks: number[] }>(), { tags: () => new Set() });
        const model = defineModel<number[]>({ required: true });
        save(«props.tags»);
        [model.value.«toSorted»(), limits.«toSorted»()]; // no line break</script>
        <script lang="ts">export const limits = [2, 10];</script>`,
      "src/Generic.vue": `<script setup lang="ts" generic="T extends Record<string, () => void>, N extends number">
        import { save } from "./save";
        export interface Exposed { id: string }
        const { row, counts } = defineProps<{ row: T; counts: N[] }>();
        counts.«toSorted»();
        save(«new Set([row])»);
        </script>`,
      "src/Options.vue": `<script>
        export default { data: () => ({ ranks: [2, 10] }), methods: { order() { return this.ranks.«sort»(); } } };
        </script>`,
      "src/Plain.vue": `<script setup>const ranks = [2, 10].«sort»();</script><template>{{ ranks }}</template>`,
      "src/Jsx.vue": `<script setup lang="tsx">const row = <p>{[2, 10].«sort»()}</p>;</script>`,
      "src/Empty.vue": "",
      "src/user.ts": `import { limits } from "./Two.vue"; limits.«sort»();`,
    });
  });

  test("a name of the setup script shadows that of the other", () => {
    expectFindings(packages, {
      "src/Two.vue": `<script lang="ts">const items = [2, 10]; export const first = items.«toSorted»();</script>
        <script setup lang="ts">const items = ["b", "a"]; items.sort(); [2, 10].«sort»();</script>`,
    });
  });

  test("only a script at the top level is a script", () => {
    expectFindings(packages, {
      "src/List.vue": `<!-- <script>[2, 10].sort()</script> -->
        <template>
          <template v-if="1 > 0"><p title="a > b </template>">{{ "<script>" }}</p></template>
          <div><script>[2, 10].sort()</script></div><pre v-pre>{{</pre><textarea><template></textarea>
        </template>
        <docs><script>[2, 10].sort()</script></docs>
        <script setup lang='ts' data-note="a > b">[2, 10].«sort»(); // }}
</script>
        <style>/* <script>[2, 10].sort()</script> */</style>`,
    });
  });

  test("lines and columns are the component's own, in messages too", () => {
    const [sorted, parsed] = expectFindings(packages, {
      "src/List.vue": [
        "\uFEFF<template>",
        "  <p>😀 {{ due }}</p>",
        "</template>",
        `<script setup lang="ts">[2, 10].«sort»();`,
        `const loan: { due: Date } = «JSON.parse("{}")»;`,
        "const due = loan.due.getTime();",
        "</script>",
      ].join("\r\n"),
    });
    expect(sorted.location).toMatchObject({ line: 4, column: 33, endLine: 4, endColumn: 37 });
    expect(sorted.edited).toContain(`lang="ts">[2, 10].sort((a, b) => a - b);\r\n`);
    expect(parsed.message).toContain("on line 6");
  });

  test("a binding that the markup mentions escapes", () => {
    const script = (lookup) => `<script setup lang="ts">
      const kept = new Set<{ lap: number }>();
      const first = { lap: 1 };
      const isKept = () => kept.has(${lookup});
      </script>`;
    expectFindings(packages, {
      "src/Used.vue": `${script("first")}<template><a @click="kept.add(first)">{{ isKept() }}</a></template>`,
      "src/Shorthand.vue": `${script("first")}<template><Row :kept :first /></template>`,
      "src/Unused.vue": `${script("«first»")}<template><a title="first">first {{ isKept() }}</a></template>`,
    });
  });

  test("generated code draws no finding, and has no part in a message", () => {
    const findings = expectFindings(
      packages,
      {
        "src/Child.vue": `<script setup lang="ts" generic="T">
          const props = defineProps<{ value: T }>(); JSON.stringify(props.value); defineEmits(["pick"]);
          </script><template><slot :value="value" /></template>`,
        "src/List.vue": `<script setup lang="ts">
          import Child from "./Child.vue";
          declare const loose: any;
          const counts = new Map<string, «any»>();
          defineProps<{ open: boolean }>();
          </script>
          <template><Child v-for="row in loose" :value="loose" @pick="counts.clear()" v-slot="{ value }">{{ value }}</Child></template>`,
      },
      NO_ANY,
    );
    expect(findings[0].edited).toContain("new Map<string, unknown>()");
  });

  test("an edit imports a type from a component", () => {
    const [{ edited }] = expectFindings(
      packages,
      {
        "src/Day.vue": `<script lang="ts">export type Day = string;</script>`,
        "src/List.vue": `<script setup lang="ts">\nimport { ref } from "vue";\nconst days = ref(new Set<«Date»>());</script>`,
      },
      { policies: { days: { container: "Set", deny: "Date", replaceWith: "Day" } } },
    );
    expect(edited).toContain(
      `from "vue";\nimport type { Day } from "./Day.vue";\nconst days = ref(new Set<Day>());`,
    );
  });

  test("a type that a tool moves away is reported where it is written", () => {
    const [{ message }] = expectFindings(
      packages,
      { "src/Day.vue": `<script setup lang="ts">defineProps<«{ day: Date }»>();</script>` },
      { policies: { props: { container: "defineProps", deny: "Date", deep: true } } },
    );
    expect(message).not.toContain("__VLS");
  });

  test("such a type has the same fingerprint with every tool, and however it is formatted", () => {
    const findings = expectFindings(
      packages,
      {
        "src/Day.vue": `<script setup lang="ts">
          const props = defineProps<«{ day : Date; }»>();
          </script>`,
        "src/Row.vue": `<script setup lang="ts">
          const row = defineProps<{ byId: Map<string, «any»> }>();
          const emit = defineEmits<Record<string, «any»>>();
          </script>`,
      },
      {
        policies: {
          props: { container: "defineProps", deny: "Date", deep: true },
          any: { container: ["Map", "Record"], deny: "any", only: "written" },
        },
      },
    );
    expect(findings.map(({ fingerprints }) => `${fingerprints.in} ${fingerprints.code}`)).toEqual([
      "props defineProps<{day:Date}>",
      "row.byId Map<string, any>",
      "emit defineEmits<Record<string, any>>",
    ]);
  });
});

describe.each(Object.entries(VUE).slice(1))("with %s, a template", (_, packages) => {
  const LIST = {
    ...SAVE,
    "src/Rows.vue": `<script setup lang="ts">defineSlots<{ default(props: { ids: number[] }): unknown }>();</script>`,
    "src/List.vue": `<script setup lang="ts">
      import { ref } from "vue";
      import Rows from "./Rows.vue";
      import { save } from "./save";
      defineProps<{ ranks: number[] }>();
      const tags = ref(new Set<string>());
      </script>
      <template>
        <li v-for="rank in ranks.«toSorted»()" :key="rank" @click="save(«tags»)">{{ JSON.stringify(«{ tags }») }}</li>
        <Rows v-if="ranks.«toSorted»()[0]" v-slot="{ ids }" :first="ranks.«toSorted»()" @focus.stop="" @click="tags.clear()">{{ ids.«sort»() }}</Rows>
      </template>`,
  };

  test("is checked once, in its own words", () => {
    const findings = expectFindings(packages, LIST);
    expect(findings[0].edited).toContain(`"rank in ranks.toSorted((a, b) => a - b)"`);
    expect(findings[1].message).toMatch(/^`tags` is a `Set<string>/);
    expect(findings[1].fingerprints).toMatchObject({ in: "", code: "save(tags)" });
    expect(JSON.stringify(findings.map(({ message, edited }) => [message, edited]))).not.toContain("__VLS");
  });

  test("sees the script's values that are no refs", () => {
    const findings = expectFindings(packages, {
      ...SAVE,
      "src/Rows.vue": `<script setup lang="ts" generic="T">
        defineProps<{ rows: T }>(); defineSlots<{ default(props: { all: T }): unknown }>();
        </script>`,
      "src/List.vue": `<script setup lang="ts">
        import Rows from "./Rows.vue";
        import { save } from "./save";
        const ids = [2, 10];
        const option = { value: new Set<string>() };
        </script>
        <template>
          <p :title="save.name">{{ ids.«sort»() }} {{ save(«option.value») }}</p>
          <Rows :rows="ids.slice()" v-slot="{ all }">{{ all.«toSorted»() }}</Rows>
        </template>`,
    });
    expect(findings[1].fingerprints.code).toBe("save(option.value)");
  });

  test("gets no edit that it cannot hold", () => {
    const [inScript, inTemplate] = expectFindings(packages, {
      "src/List.vue": `<script setup lang="ts">
        import type { Row } from "./row";
        const { rows } = defineProps<{ rows: Row[] }>();
        rows.«toSorted»();
        </script>
        <template><a :title="String(rows.«toSorted»())" /></template>`,
      "src/row.ts": `export interface Row { "created-at": number }`,
    });
    expect([inScript.edited, inTemplate.edited]).toEqual([
      expect.stringContaining(`a["created-at"]`),
      undefined,
    ]);
  });
});

test("a component is found where a script in its place would be, or where it is imported", () => {
  const script = `<script setup lang="ts">[2, 10].«sort»();</script>`;
  expectFindings(VUE["no tool"], {
    "tsconfig.json": {
      compilerOptions: { ...TSCONFIG.compilerOptions, paths: { "@ui/*": ["./ui/*"] } },
      include: ["src/**/*.ts"],
    },
    "src/shims.d.ts": `declare module "*.vue" { const component: unknown; export default component; }`,
    "src/deep/Alone.vue": script,
    "src/External.vue": `<script lang="ts" src="../lib/external.ts"></script>`,
    "src/main.ts": `import "@ui/Button.vue"; void import("../lazy/Page.vue");`,
    "ui/Button.vue": script,
    "lazy/Page.vue": script,
    "lib/external.ts": "export default { order: [2, 10].«sort»() };",
  });
});

test("a component that is only imported is read too", () => {
  expectFindings(VUE["vue-tsc 3"], {
    "tsconfig.json": { ...TSCONFIG, include: undefined, files: ["main.ts"] },
    "main.ts": `import App from "./App.vue"; export default App;`,
    "App.vue": `<template>{{ [2, 10].«sort»() }}</template>`,
  });
});

test("the instance of a component is no proxy's target", () => {
  expectFindings(VUE["no tool"], {
    "src/counter.ts": `export class Counter { #count = 0; read() { return this.#count; } }`,
    "src/Child.vue": `<script lang="ts">import { Counter } from "./counter"; export default { computed: { counter: () => new Counter() } };</script>`,
    "src/List.vue": `<script setup lang="ts">
      import { ref } from "vue";
      import Child from "./Child.vue";
      import { Counter } from "./counter";
      const child = ref<InstanceType<typeof Child>>();
      const own = ref(«new Counter()»);
      </script>`,
  });
});
