import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();
const PRELUDE = `interface Member { id: string; pinHash: string; card: { code: string } }
  declare const member: Member, members: Member[], flag: boolean;
  declare function emit(...parts: unknown[]): void; declare function digest(text: string): string;`;
const SECRET = { container: "emit", lacks: "pinHash", deep: true, traced: true };
const lint = (code, policy: object = SECRET) =>
  expectMarks(project, `${PRELUDE}\n${code}`, { settings: { policies: { team: policy } } });

test("a member stays caught however it is read", () => {
  lint(`emit(member.pinHash); //! tracedMember "comes from \`member.pinHash\`. Policy "team" rules out \`pinHash\`"
    emit(member["pinHash"], member.id); //! tracedMember
    const key = "pinHash", { pinHash, pinHash: renamed } = member;
    emit(member[key]); //! tracedMember
    emit(pinHash); //! tracedMember "case.ts:6"
    emit({ deep: [{ value: renamed }] }); //! tracedMember
    emit(members[0]?.pinHash ?? "none"); //! tracedMember
    emit(members.map((each) => each.pinHash)); //! tracedMember
    emit(...members.map(({ pinHash: own }) => own)); //! tracedMember
    let assigned = ""; ({ pinHash: assigned } = member);
    emit(assigned); //! tracedMember
    const bag: Record<string, string> = {}; bag.hash = member.pinHash;
    emit(bag); //! tracedMember
    declare const body: any;
    emit(body.pinHash); //! tracedMember
    class Vault { constructor(private pinHash: string) {} show() {
      emit(this.pinHash); //! tracedMember
    } }`);
});

test("it stays caught in text", () => {
  lint(`emit(\`pin \${member.pinHash}\`); //! tracedMember
    emit("pin " + member.pinHash + "."); //! tracedMember
    emit([member.id, member.pinHash].join(" ")); //! tracedMember
    emit(String(member.pinHash).trim()); //! tracedMember
    emit(JSON.stringify(member)); //! tracedMember "\`member.pinHash\`"
    emit(\`all: \${JSON.stringify({ members }, null, 2)}\`); //! tracedMember
    let line = "pin "; line += member.pinHash;
    emit(line); //! tracedMember
    const lines: string[] = []; lines.push(member.pinHash);
    emit(lines.join()); //! tracedMember`);
});

test("it stays caught in a list of an object's values", () => {
  lint(`emit(Object.values(member)); //! tracedMember "\`member.pinHash\`"
    emit(Object.entries(member)); //! tracedMember
    emit(Object.values(member).join(",")); //! tracedMember
    const { pinHash, ...rest } = member;
    emit(Object.keys(member), Object.values(rest), Object.values(member).length);
    emit(Object.entries(member).filter(([key]) => key !== "pinHash"));`);
});

test("it stays caught in an error", () => {
  lint(`emit(new Error(\`Bad pin \${member.pinHash}\`)); //! tracedMember
    emit(new TypeError("Bad pin", { cause: member.pinHash })); //! tracedMember
    emit(new Error(member.id), new Error(member.pinHash).name);`);
});

test("it stays caught if the container is a callback", () => {
  lint(`members.map((each) => each.pinHash).forEach(emit); //! tracedMember
    void Promise.resolve(member.pinHash).then(emit); //! tracedMember
    members.map((each) => each.id).forEach(emit);`);
});

test("it stays caught behind a narrower type", () => {
  lint(`const view: { id: string } = member;
    emit(view); //! tracedMember "\`member.pinHash\`"
    emit({ ...view, at: 1 }); //! tracedMember
    emit(member as Pick<Member, "id">); //! tracedMember
    const toView = (each: Member): { id: string } => each;
    emit(toView(member)); //! tracedMember
    async function load(): Promise<Pick<Member, "id">[]> { return members; }
    emit(await load()); //! tracedMember
    emit(view.id, { id: view.id });`);
});

test("a length, a test, an unseen function's result and what was taken out are clean", () => {
  lint(`emit(member.pinHash.length, Boolean(member.pinHash), member.pinHash === "", !member.pinHash, typeof member.pinHash);
    emit(member.pinHash ? "set" : "unset", member.pinHash && "set", \`\${member.pinHash.length} letters\`);
    emit(digest(member.pinHash), member.pinHash.slice(-2), member.pinHash.replace(/./g, "*"));
    emit(\`\${member}\`, JSON.stringify(member).length, JSON.stringify(member, ["id"]), JSON.stringify(member.card));
    const { pinHash, ...rest } = member;
    emit(rest, JSON.stringify(rest), JSON.stringify({ ...member, pinHash: undefined }));
    const copy: Partial<Member> = { ...member }; delete copy.pinHash;
    emit(JSON.stringify(copy));
    let text = member.pinHash; text = "gone";
    emit(text);
    class Account { pinHash = ""; toJSON() { return {}; } }
    emit(JSON.stringify(new Account()));
    function redact(value: unknown): unknown {
      if (typeof value !== "object" || value === null) return value;
      return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, /pin/.test(key) ? "*" : each]));
    }
    emit(redact(member), redact({ pinHash: member.pinHash }));`);
});

test("the caller of a helper is reported, whatever the parameter's type", () => {
  lint(`function note(text: string) { emit("note: " + text); }
    const audit = (what: string, detail: string) => note(\`\${what} \${detail}\`);
    note(member.pinHash); //! tracedMember "note -> emit"
    audit("pin", member.pinHash); //! tracedMember "audit -> note -> emit"
    audit("id", member.id);
    audit("all", JSON.stringify({ member })); //! tracedMember
    note(JSON.stringify([{ hash: member.pinHash }])); //! tracedMember
    class Log { write(...parts: string[]) { emit(parts.join(" ")); } dump(value: unknown) { emit(typeof value === "string" ? value : JSON.stringify(value)); } }
    new Log().write("a", member.pinHash); //! tracedMember
    new Log().dump(member); //! unwantedMember
    function show(view: { id: string }) { emit(view); }
    show(member); //! unwantedMember
    function showId({ id }: { id: string }) { emit(id); }
    showId(member);
    showId({ id: member.pinHash }); //! tracedMember
    function inText(value: unknown) { emit(\`\${value}\`); }
    inText(member);
    function measure(text: string) { emit(text.length); }
    measure(member.pinHash);
    const hashOf = (each: Member) => each.pinHash, same = <T,>(value: T) => value;
    emit(hashOf(member)); //! tracedMember
    emit(same(member.id), same(member.pinHash).length);`);
});

test("a helper that leaks by itself is reported once", () => {
  lint(`function whole(each: Member) {
      emit(each); //! unwantedMember
    }
    function part(each: Member) {
      emit(each.pinHash); //! tracedMember
    }
    whole(member); part(member);`);
});

test("a denied type stays caught in text and behind a wider type", () => {
  lint(
    `type Pin = string & { readonly kind: "pin" }; declare const pin: Pin, holder: { pin: Pin };
    emit(pin); //! denied
    emit(\`pin \${pin}\`); //! tracedType "comes from \`pin\`, whose type is \`Pin\`"
    const wide: string = holder.pin;
    emit({ wide }); //! tracedType
    emit(JSON.stringify(holder)); //! tracedType
    emit(pin.length, digest(pin), \`\${holder}\`);`,
    { container: "emit", deny: "Pin", deep: true, traced: true },
  );
});

test("a generic container, a property and a tag can be traced", () => {
  lint(
    `declare class Cache<V> { set(key: string, value: V): void; last: string }
    const cache = new Cache<string>();
    cache.set("a", member.pinHash); //! tracedMember
    cache.last = member.pinHash; //! tracedMember
    /**
     * @constraint text lacks /^(pin|puk){1,2}/i, other
     * @constraint text traced
     */
    declare function send(text: string): void;
    send(member.pinHash); //! tracedMember
    send(member.id);`,
    { container: ["Cache.set", "Cache.last"], lacks: "/hash$/i", traced: true },
  );
});

test("without `traced`, only the type counts", () => {
  lint("emit(member.pinHash, JSON.stringify(member));", { ...SECRET, traced: false });
});
