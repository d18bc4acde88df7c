import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { fixture, fixturePath } from "../../support/fixtures.js";
import { descriptor, stream } from "../../support/grammar.js";
import { root, typeCheck } from "../../support/tools.js";
import { javaListingOf, typeScriptOf } from "../../support/views.js";

test("the listing has Java declarations with serialVersionUIDs and flags", () => {
  expect(javaListingOf(fixture("custom-data"))).toBe(`// flags 0x03: SC_WRITE_METHOD | SC_SERIALIZABLE
class Shapes$Extra implements Serializable {
  static final long serialVersionUID = 8L;
  long stamp;
  java.lang.String name;
  // writeObject wrote the fields, then 4 bytes of block data, then 1 object, then 5 bytes of block data
}
`);
  expect(javaListingOf(fixture("second-header")).match(/^(class|enum) com.*/gm)).toEqual([
    "class com.acme.User implements Serializable {",
    "enum com.acme.Role {",
  ]);
});

describe("generated TypeScript", () => {
  const folder = join(root, "build/generated");
  const writable = [
    "user",
    "declared",
    "links",
    "shadowed",
    "odd-names",
    "primitives",
    "record",
    "put-fields",
    "collection-subclass",
    "exception-subclass",
  ];
  const evil = '*/ "; process.exit(9); //\u2028`$' + "{1}`\\";
  const cyclic = stream(
    `73${descriptor("a.Object", 2, [["b", "[Lb/Object;"]])}70`,
    `73${descriptor("b.Object", 2, [["a", "La/Object;"]])}70`,
  );

  beforeAll(() => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const streams = Object.fromEntries(
      [...writable, "session", "custom-data", "externalizable", "proxy", "bit-set"].map((name) => [
        name,
        fixture(name),
      ]),
    );
    streams.evil = stream(
      `73${descriptor(evil, 3, [
        [evil, "B"],
        ["1 a", "B"],
      ])}0000 7700 78`,
    );
    for (const [name, bytes] of Object.entries({ ...streams, cyclic }))
      writeFileSync(join(folder, `${name}.ts`), typeScriptOf(bytes));
  });

  test("type-checks, whatever the names in the stream", () => {
    expect(typeCheck(folder)).toBe("");
  });

  test("writes what was read with it as the JDK's bytes", () => {
    const program = writable.map(
      (name, index) => `import { classes as c${index} } from "./${name}.ts";
        check(${JSON.stringify(fixturePath(name))}, c${index});`,
    );
    const prelude = `import assert from "node:assert"; import { readFileSync } from "node:fs"; import { deserialize, serialize } from "javaser";
      function check(file, classes) {
        const bytes = readFileSync(file);
        assert.ok(bytes.equals(serialize(deserialize(bytes, { classes }))), file);
        console.log("same");
      }`;
    writeFileSync(join(folder, "program.js"), [prelude, ...program].join("\n"));
    const code = execFileSync("npx", ["esbuild", join(folder, "program.js"), "--bundle", "--platform=node"], {
      cwd: root,
      maxBuffer: 1e8,
    });
    expect(execFileSync(process.execPath, { input: code }).toString()).toBe("same\n".repeat(writable.length));
  });

  test("says where a hook is needed", () => {
    expect(typeScriptOf(fixture("custom-data"))).toContain("// A hook is needed: port Java's writeObject.");
    expect(typeScriptOf(fixture("externalizable"))).toContain(
      "// A hook is needed: port Java's writeExternal. In this stream it wrote 17 bytes",
    );
    expect(typeScriptOf(fixture("user"))).not.toContain("hook");
  });
});
