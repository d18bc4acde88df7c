// The objects of Samples.java, built from JavaScript.
import { BitSet, defineClass, typed } from "../../src/index.js";
import { ada, Base, Derived, Extra, Leads, Link, Parcel, Reading, Role, User } from "./definitions.js";

const abc = () => ["a", "b", "c"];
const ab = () => ({ a: 1, b: 2 });
const shape = (name, serialVersionUID, options) =>
  defineClass({ name: `Shapes$${name}`, serialVersionUID, ...options });
const stackTrace = () => [
  { declaringClass: "com.acme.Shop", methodName: "checkOut", fileName: "Shop.java", lineNumber: 42 },
];

/** Samples that are named after their class, in the package `prefix`. */
function named(prefix, values) {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name.replace(/.*[.$]/, ""), typed(prefix + name, value)]),
  );
}

function each(names, make) {
  return Object.fromEntries(names.split(" ").map((name) => [name, make()]));
}

function wrappers(kinds, make) {
  return ["Unmodifiable", "Synchronized", "Checked"].map((family) => each(kinds.replace(/\w+/g, `${family}$&`), make));
}

function cycles() {
  const cycle = ["start"];
  cycle.push(new Map([["list", cycle]]));
  const link = { number: 0, next: null, value: null };
  link.next = { number: 1, next: link, value: null };
  const inside = { number: 0, next: null, value: null };
  inside.value = typed("java.util.List.of", [typed(Link, inside)]);
  return { cycle, links: typed(Link, link), "List.of-cycle": inside.value };
}

function bitSet(size, ...bits) {
  const set = new BitSet(size);
  for (const bit of bits) set.set(bit);
  return set;
}

const derived = () => ({ x: 2, "Shapes$Base.x": 1, inherited: "base" });
const { CheckedList, ...otherWrappers } = Object.assign(
  {},
  ...wrappers("Collection List Set SortedSet NavigableSet", abc),
  ...wrappers("Map SortedMap NavigableMap", ab),
);
const { UnmodifiableList, SynchronizedList, ...sameNames } = otherWrappers;

/** We write these byte for byte as the JDK does. */
export const exactSamples = {
  null: null,
  strings: ["", "nul \0", "é€", "😀", "\ud800 alone", "한글", "\ufeffbom", "é€", "twelve chars", "thirteen char"],
  "long-string": "é".repeat(32_768),
  boxes: [
    ...[
      true,
      true,
      typed("char", "c"),
      typed("java.lang.Character", "c"),
      typed("byte", -1),
      typed("java.lang.Short", 2),
    ],
    ...[127, 127, 128, 128, 3n, typed("long", 3), -(2n ** 63n), typed("java.lang.Float", 1.5), 1.5, -0, Number.NaN],
  ],
  arrays: [
    ...[
      Int8Array.of(-1, 0, 1),
      Int16Array.of(-2),
      Uint16Array.of(0xe9),
      typed("int[]", [1, -1]),
      BigInt64Array.of(-(2n ** 63n)),
    ],
    ...[Float32Array.of(0.1, Number.NaN), new Float64Array(BigInt64Array.of(-1n, 0x7e37e43c8800759cn).buffer)],
    ...[
      typed("boolean[]", [true, false]),
      typed("java.lang.String[]", ["a", null]),
      typed("int[][]", [[1], new Int32Array()]),
    ],
    typed("[Ljava.lang.Object;", []),
  ],
  enums: ["ADMIN", typed(Role, "ADMIN"), "ADMIN", typed(Role, "GUEST"), typed(Role, "ADMIN")],
  classes: ["java.lang.String", "int", "int[]", Role, "java.lang.Object", User, "java.lang.String"].map((type) =>
    typed("java.lang.Class", type),
  ),
  "bit-set": bitSet(undefined, 0, 2),
  "bit-set-sized": bitSet(200, 3),
  ...cycles(),
  user: typed(User, ada()),
  primitives: typed(
    shape("Primitives", 2n, {
      fields: {
        flag: "boolean",
        tiny: "byte",
        letter: "char",
        small: "short",
        whole: "int",
        big: "long",
        single: "float",
        real: "double",
      },
    }),
    { flag: true, tiny: -2, letter: "é", small: -300, whole: -(2 ** 31), big: 2n ** 63n - 1n, single: 0.1, real: -0 },
  ),
  shadowed: typed(Derived, derived()),
  declared: typed(
    shape("Declared", 7n, {
      fields: {
        count: "java.lang.Long",
        ratio: "java.lang.Double",
        id: "java.util.UUID",
        sorted: "java.util.SortedSet",
        roles: [Role],
        users: [[User]],
        base: () => Base,
      },
    }),
    {
      count: 5,
      ratio: 2,
      id: "00000000-0000-0001-0000-000000000002",
      sorted: ["b", "a"],
      roles: ["USER", null],
      users: [[]],
      base: typed(Derived, derived()),
    },
  ),
  record: typed(shape("Point", 0n, { fields: { y: "int", x: "int" } }), { x: 1, y: -2 }),
  "custom-data": typed(Extra, { stamp: 0, name: "extra", payload: "payload" }),
  leads: typed(Leads, { number: 9, child: null }),
  "put-fields": typed(
    shape("Put", 16n, {
      fields: { level: "int", unit: "java.lang.String" },
      writeObject(output) {
        output.putFields().put("level", 4);
        output.writeFields();
      },
    }),
    {},
  ),
  externalizable: typed(Reading, { time: 1_700_000_000_000, value: 21.5, valid: true }),
  "externalizable-subclass": typed(Parcel, { content: "inside" }),
  "collection-subclass": typed(
    shape("Basket", 19n, { extends: "java.util.ArrayList", fields: { size: "java.lang.String" } }),
    { size: "large", "@value": abc() },
  ),
  "exception-subclass": typed(
    shape("Refusal", 20n, { extends: "java.lang.RuntimeException", fields: { code: "int" } }),
    {
      code: 402,
      detailMessage: "no funds",
      stackTrace: stackTrace(),
    },
  ),
  Throwable: typed("java.lang.IllegalStateException", {
    detailMessage: "cannot check out",
    stackTrace: stackTrace(),
    cause: typed("java.io.IOException", { detailMessage: "disk full", stackTrace: stackTrace() }),
    suppressedExceptions: [typed("java.lang.RuntimeException", { stackTrace: stackTrace() })],
  }),

  ArrayList: abc(),
  LinkedHashSet: new Set(abc()),
  LinkedHashMap: ab(),
  "HashMap-empty": typed("java.util.HashMap", {}),
  ...named("java.util.", {
    ...each("LinkedList Vector Stack ArrayDeque PriorityQueue HashSet", abc),
    TreeSet: ["c", "a", "b"],
    HashMap: { b: 2, a: 1 },
  }),
  ...named("java.util.", {
    TreeMap: { b: 2, a: 1 },
    IdentityHashMap: { a: 1 },
    EnumMap: { enum: Role, content: { USER: 1 } },
  }),
  ...named(
    "java.util.concurrent.",
    each(
      "CopyOnWriteArrayList ConcurrentLinkedQueue ConcurrentLinkedDeque LinkedBlockingQueue ArrayBlockingQueue",
      abc,
    ),
  ),
  ...named("java.util.concurrent.", {
    ...each("ConcurrentSkipListSet CopyOnWriteArraySet ConcurrentHashMap$KeySetView", abc),
    ...each("ConcurrentHashMap ConcurrentSkipListMap", ab),
  }),
  EnumSet: typed("java.util.EnumSet", new Set([typed(Role, "GUEST"), typed(Role, "ADMIN")])),
  asList: typed("java.util.Arrays$ArrayList", abc()),
  ...named("java.util.Collections$", {
    ...sameNames,
    CheckedRandomAccessList: CheckedList,
    CheckedQueue: abc(),
    SetFromMap: abc(),
    AsLIFOQueue: abc(),
  }),
  UnmodifiableRandomAccessList: typed("java.util.Collections$UnmodifiableList", UnmodifiableList),
  SynchronizedRandomAccessList: typed("java.util.Collections$SynchronizedRandomAccessList", SynchronizedList),
  ...named("java.util.Collections$", {
    EmptyList: [],
    EmptySet: [],
    EmptyMap: {},
    SingletonList: ["a"],
    SingletonSet: ["a"],
    SingletonMap: { a: 1 },
  }),
  ...named("java.util.Collections$", {
    CopiesList: ["a", "a", "a"],
    UnmodifiableNavigableSet$EmptyNavigableSet: [],
    UnmodifiableNavigableMap$EmptyNavigableMap: {},
  }),
  "List.of": typed("java.util.List.of", abc()),
  "Set.of": typed("java.util.Set.of", ["a", "b"]),
  "Map.of": typed("java.util.Map.of", { a: 1 }),
  "Stream.toList": typed("java.util.stream.Stream.toList", ["a", null]),

  ...named("java.time.", {
    Instant: "2026-01-02T03:04:05.000006Z",
    Duration: "-PT90.5S",
    Period: "P1Y-2M3D",
    LocalDate: "2026-01-02",
    LocalTime: "03:04",
    LocalDateTime: "2026-01-02T03:04:05.000006",
    OffsetTime: "12:00-03:30",
    OffsetDateTime: "2026-01-02T03:04:05.000006-03:30",
    ZonedDateTime: "2026-01-02T03:04:05.000006+01:00[Europe/Paris]",
    Year: -5,
    YearMonth: "+12026-01",
    MonthDay: "--02-29",
  }),
  ZoneRegion: typed("java.time.ZoneId", "Asia/Tokyo"),
  ZoneOffset: typed("java.time.ZoneId", "+01:02:03"),
  Date: new Date(1_767_323_045_006),
  "Date-far": typed("java.util.Date", 2n ** 63n - 1n),
  "sql.Date": typed("java.sql.Date", new Date(86_400_000)),
  "sql.Time": typed("java.sql.Time", 3_600_000),
  Timestamp: typed("java.sql.Timestamp", "1969-12-31T23:59:58.123456789Z"),
  ...named("java.", {
    "math.BigInteger": -(2n ** 128n),
    "math.BigDecimal": "-12.50",
    "util.UUID": "f81d4fae-7dec-11d0-a765-00a0c91e6bf6",
    "net.URI": "urn:isbn:0451450523",
    "io.File": "/tmp/é.txt",
    "util.Locale": "sr-Latn-RS",
    "util.Currency": "EUR",
    "net.Inet4Address": "192.0.2.200",
    "lang.StringBuilder": "né\ud800",
    "lang.StringBuffer": "abc",
    "util.regex.Pattern": { source: "a+\\p{Alpha}", flags: 2 },
  }),
  Inet6Address: typed("java.net.InetAddress", "2001:db8::1%3"),
  ...named("java.util.concurrent.atomic.", {
    AtomicInteger: -1,
    AtomicLong: 1n << 60n,
    AtomicBoolean: true,
    AtomicReference: "a",
  }),
};

/** Java reads these as equal. Its own bytes depend on how the object came about. */
export const equalSamples = {
  ...named("java.util.", { Hashtable: ab(), Properties: { a: "1" } }),
  URL: typed("java.net.URL", new URL("https://ada@example.com:8443/a?b=c#d")),
};
