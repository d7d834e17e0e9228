import { describe, expect, test } from "vitest";
import { expectFindings, NO_ANY, SAVE, SVELTE } from "./project.js";

describe.each(Object.entries(SVELTE))("with %s", (_, packages) => {
  test("scripts are checked in all their forms", () => {
    expectFindings(packages, {
      ...SAVE,
      "src/Runes.svelte": `<script lang="ts">
        import { save } from "./save";
        let props: { tags: Set<string> } = $props();
        let state = $state([2, 10]);
        const best = $derived.by(() => [...state, ...limits]);
        [state.«toSorted»(), best.«toSorted»(), save(«props.tags»)];
        </script>
        <script module lang="ts">export const limits = [2, 10];</script>`,
      "src/Legacy.svelte": `<script lang="ts">
        import { writable } from "svelte/store";
        export let laps: number[] | null = null;
        let chosen: number[] | undefined = undefined;
        export function choose() { chosen = [2, 10]; }
        const store = writable([2, 10]);
        const tags = writable(new Set([1]));
        JSON.stringify(«$tags»);
        $: best = doubled.«toSorted»();
        $: doubled = $store.map((each) => each * 2)
        $: ({ first } = { first: chosen });
        $: if (chosen) chosen.«sort»();
        [laps?.«sort»(), $store.«sort»(), first?.«sort»()];
        </script>`,
      "src/Generic.svelte": `<script lang="ts" generics="T extends { id: Set<string> }, N extends number">
        import { save } from "./save";
        export let counts: N[];
        counts.«toSorted»();
        </script>`,
      "src/Plain.svelte": `<script>\r\n/** @type {{ laps: number[] }} */\r\nconst { laps } = $props();\r\nlaps.sort(«(a, b) =>»\r\n\r\n a > b);\r\n</script>`,
      "src/table.svelte": `<script module lang="ts">export const ids = [2, 10];</script>`,
      "src/table.svelte.ts": `export const ids = ["a"];`,
      "src/user.ts": `import { ids } from "./table.svelte"; import * as own from "./table.svelte.js"; ids.«sort»(); own.ids.sort();`,
    });
  });

  test("a binding that the markup mentions escapes", () => {
    const script = (lookup) => `<script lang="ts">
      const kept = new Set<{ lap: number }>();
      let first = { lap: 1 };
      const isKept = () => kept.has(${lookup});
      </script>`;
    expectFindings(packages, {
      "src/Used.svelte": `${script("first")}<button onclick={() => kept.add(first)}>{isKept()}</button>`,
      "src/Bound.svelte": `${script("first")}<Picker bind:first />`,
      "src/Unused.svelte": `${script("«first»")}<p title="first">first {isKept()}</p>`,
    });
  });

  test("a name of the instance script shadows that of the module", () => {
    expectFindings(packages, {
      "src/Two.svelte": `<script module lang="ts">const items = [2, 10]; export const first = items.«toSorted»();</script>
        <script lang="ts">export let ranks: number[]; const items = ["b", "a"]; items.sort(); $: ranks.«sort»();</script>`,
    });
  });

  test("an edit gets a semicolon where only generated code ends the statement before it", () => {
    const findings = expectFindings(packages, {
      "src/List.svelte": `<script lang="ts">
        export let key: string, own: string[] | undefined, all = ["a"]
        «key in (own ?? all)» && all.pop()
        $: size = all.length
        «key in (own ?? all)» && all.pop()
        </script>`,
    });
    for (const { edited } of findings) expect(edited).toContain("  ;(own ?? all).includes(key)");
  });

  test("generated code draws no finding", () => {
    const [{ edited }] = expectFindings(
      packages,
      {
        "src/Child.svelte": `<script lang="ts" generics="T">let { value }: { value: T } = $props(); JSON.stringify(value);</script>`,
        "src/List.svelte": `<script lang="ts">
          import Child from "./Child.svelte";
          export let loose: any;
          const counts = new Map<string, «any»>();
          const store = <T>(node: unknown, value: T) => void JSON.stringify(value);
          $: copy = loose;
          </script>
          {#each loose as row}<Child value={row} /><p use:store={new Set([1])}>{copy}</p>{/each}`,
      },
      NO_ANY,
    );
    expect(edited).toContain("new Map<string, unknown>()");
  });

  test("a page's data has the type that SvelteKit generates", () => {
    expectFindings(packages, {
      "src/routes/$types.d.ts": `export type PageData = { ids: number[] }; export type LayoutData = PageData;
        export type PageProps = { data: PageData };`,
      "src/routes/+page.svelte": `<script lang="ts">let { data } = $props(); data.ids.«sort»();</script>`,
      "src/routes/+layout.svelte": `<script lang="ts">export let data; data.ids.«sort»();</script>`,
    });
  });
});

test("with svelte2tsx, the markup is checked", () => {
  const findings = expectFindings(SVELTE.svelte2tsx, {
    ...SAVE,
    "src/List.svelte": `<script lang="ts">
      import { save } from "./save";
      let { laps, tags }: { laps: number[][]; tags: Set<string> } = $props();
      </script>
      😀 {#each laps as lap}
        {@const best = lap.«toSorted»()}
        <button title="{lap.«sort»()}" onclick={() => save(«tags»)}>{best}</button>
      {/each}`,
  });
  expect(findings[0].edited).toContain("{@const best = lap.toSorted((a, b) => a - b)}");
  expect(findings[2].fingerprints.in).toBe("");
});

test("only a script at the top level is a script", () => {
  expectFindings(SVELTE["no tool"], {
    "src/Page.svelte": `<!-- <script>[2, 10].sort()</script> -->
        <svelte:head><script>[2, 10].sort()</script></svelte:head>
        {@html \`<script>\${"}"}[2, 10].sort()</script>\`}
        <ul><li title="{1 > 0 ? "}" : '>'} it's">{a || /[}']/.test("a") ? 1 / 2 : 3}<li><br></ul>
        {#if true}<p>it's</p>{/if}
        <script lang="ts">[2, 10].«sort»();</script>
        <style>p { color: red }</style>`,
  });
});

test("a brace in a regular expression after a keyword opens nothing", () => {
  expectFindings(SVELTE["no tool"], {
    "src/List.svelte": `<script>const text = [2, 10].«sort»().join();</script>
      {#if /{/.test(text)}<button onclick={() => { return /{/.test(text); }}>Try</button>{/if}`,
  });
});
