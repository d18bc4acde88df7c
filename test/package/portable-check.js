// Runs wherever javaser does. It takes the library and the fixtures, and returns what went wrong.
export async function check(javaser, fixtures) {
  const {
    deserialize,
    encode,
    parse,
    serialize,
    sizeReport,
    unwrap,
    AsyncObjectInputStream,
    DataInputStream,
    DataOutputStream,
  } = javaser;
  const faults = [];
  const bytesOf = (name) => Uint8Array.from(atob(fixtures[name]), (char) => char.charCodeAt(0));
  const expect = (what, actual, expected) => String(actual) === String(expected) || faults.push(what);

  for (const name of Object.keys(fixtures).filter((each) => !each.endsWith(".bin"))) {
    expect(`graph of ${name}`, encode(parse(bytesOf(name))), bytesOf(name));
    expect(`size of ${name}`, sizeReport(bytesOf(name)).total, bytesOf(name).length);
  }
  for (const name of ["strings", "long-string", "bit-set", "time-extremes", "LinkedHashMap", "Throwable", "cycle"]) {
    expect(`values of ${name}`, serialize(deserialize(bytesOf(name))), bytesOf(name));
  }
  expect("arrays", deserialize(bytesOf("arrays")).slice(1, 5), [-2, 0xe9, 1, -1, -(2n ** 63n)]);
  expect("longs", deserialize(bytesOf("user"), { longs: "Long" }).id.multiply(6), 42);
  expect("unwrap", (await unwrap(fixtures["session-gzip.bin"])).bytes, bytesOf("session"));
  expect("async", (await new AsyncObjectInputStream(new Blob([bytesOf("user")]).stream()).readObject()).name, "Ada");
  const out = new DataOutputStream();
  out.writeUTF("plain ".repeat(20));
  out.write(new Int32Array(1000).fill(1));
  const input = new DataInputStream(out.toByteArray());
  expect("data", [input.readUTF(), input.readInt()], ["plain ".repeat(20), 1]);
  return faults;
}
