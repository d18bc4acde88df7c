// Compiled against the installed package, never run.
import {
  asMap,
  type BigDecimal,
  ByteBuffer,
  DataOutputStream,
  type Definition,
  defineClass,
  defineEnum,
  deserialize,
  type Instant,
  ObjectInputStream,
  parse,
  serialize,
  typed,
  type ValueOf,
} from "javaser";
import { FileSink, FileSource } from "javaser/node";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(proof: Same<A, B>): void;

const Role = defineEnum("com.acme.Role", ["ADMIN", "USER"]);
const Entity = defineClass({ name: "com.acme.Entity", serialVersionUID: 1n, fields: { id: "long" } });
export const User = defineClass({
  name: "com.acme.User",
  serialVersionUID: 1n,
  extends: Entity,
  fields: {
    name: "java.lang.String",
    role: Role,
    roles: [Role],
    boss: "com.acme.User",
    scores: "int[]",
    since: "java.time.Instant",
    team: (): Definition => Team,
  },
  readObject(input, self) {
    input.defaultReadObject();
    same<typeof self.id, bigint>(true);
    self.extra = input.readInt();
  },
});
export const Team = defineClass({
  name: "com.acme.Team",
  serialVersionUID: 1,
  fields: { lead: User, budget: "java.math.BigDecimal" },
});
const Name = defineClass({
  name: "Name",
  serialVersionUID: 1,
  fields: { first: "char" },
  readResolve: (self) => self.first.length,
});

export type User = ValueOf<typeof User>;
same<User["id"], bigint>(true);
same<User["name"], string | null>(true);
same<User["role"], "ADMIN" | "USER" | null>(true);
same<User["roles"], ("ADMIN" | "USER" | null)[] | null>(true);
same<NonNullable<User["boss"]>["id"], bigint>(true);
same<User["scores"], Int32Array | null>(true);
same<User["since"], Instant | null>(true);
same<ValueOf<typeof Team>["budget"], BigDecimal | null>(true);
same<ValueOf<typeof Name>, number>(true);

const fields = { id: 7, name: "a", roles: [], boss: null, scores: [1], since: new Date(), team: null };
const bytes = serialize(typed(User, { ...fields, role: "ADMIN", extra: 1 }));
serialize([
  typed(User, deserialize<User>(bytes)),
  typed(Role, "USER"),
  typed([Role], ["USER"]),
  typed("java.lang.Float", 1.5),
]);
// @ts-expect-error: no such constant
typed(User, { ...fields, role: "ROOT" });
// @ts-expect-error: a field is missing
typed(User, fields);
// @ts-expect-error: a string is no long
typed(Entity, { id: "7" });

const unknown = deserialize(bytes, { classes: [User, Role], longs: "string" });
same<typeof unknown, unknown>(true);

const node = parse(bytes).contents[0];
node.set("name", node.get("name"));
asMap(node.get("attributes")).set("k", 5n);

ByteBuffer.allocate(8).putInt(1).putShort(4, 2).flip().asLongBuffer().put(1).get(0) satisfies bigint;
new DataOutputStream(new FileSink("a"), { littleEndian: true }).write(new Int32Array(1));
new ObjectInputStream(new FileSource("a")).readObject<string>() satisfies string;
