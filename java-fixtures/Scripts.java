import java.io.*;
import java.util.*;

/**
 * Prints a line for each of COUNT random scripts of calls on an output stream, from SEED: the kind of stream, the calls,
 * and the bytes. An object in a call is given as its class and its content, or as an earlier object's number.
 */
public final class Scripts extends RandomValues {
  private final List<Object> made = new ArrayList<>();
  private final List<Object> calls = new ArrayList<>();

  private record Built(Object value, Object recipe) {}

  private Scripts(long seed) {
    super(seed);
  }

  public static void main(String[] args) {
    Random seeds = new Random(Long.parseLong(args[0]));
    for (int count = Integer.parseInt(args[1]); count > 0; count--) {
      Scripts script = new Scripts(seeds.nextLong());
      boolean isData = count % 3 == 0;
      byte[] bytes = isData ? Streams.data(script::play) : Streams.objects(script::play);
      System.out.println(Json.of(Json.list(isData ? "data" : "object", script.calls, bytes)));
    }
  }

  private void play(DataOutput out) throws IOException {
    for (int count = below(25); count > 0; count--) {
      if (out instanceof ObjectOutputStream objects && below(3) == 0) objectCall(objects);
      else primitiveCall(out);
    }
  }

  private <T> T call(String method, T argument) {
    calls.add(Json.list(method, argument instanceof byte[] bytes ? Json.list("bytes", bytes) : Expected.of(argument)));
    return argument;
  }

  private int length() {
    return pick(List.of(below(8), below(8), 250 + below(10), 1015 + below(15), below(3000)));
  }

  private void primitiveCall(DataOutput out) throws IOException {
    switch (below(13)) {
      case 0 -> out.write(call("write", anyInt()));
      case 1 -> out.write(call("write", bytes(length())));
      case 2 -> out.writeBoolean(call("writeBoolean", random.nextBoolean()));
      case 3 -> out.writeByte(call("writeByte", anyInt()));
      case 4 -> out.writeShort(call("writeShort", anyInt()));
      case 5 -> out.writeChar(call("writeChar", anyInt()));
      case 6 -> out.writeInt(call("writeInt", anyInt()));
      case 7 -> out.writeLong(call("writeLong", anyLong()));
      case 8 -> out.writeFloat(call("writeFloat", anyDouble()).floatValue());
      case 9 -> out.writeDouble(call("writeDouble", anyDouble()));
      case 10 -> out.writeBytes(call("writeBytes", text(length())));
      case 11 -> out.writeChars(call("writeChars", text(length())));
      default -> out.writeUTF(call("writeUTF", text(length())));
    }
  }

  private void objectCall(ObjectOutputStream out) throws IOException {
    String method = pick(List.of("writeObject", "writeObject", "writeObject", "writeUnshared", "reset", "flush"));
    Built built = method.startsWith("write") ? build(0) : null;
    calls.add(built == null ? Json.list(method) : Json.list(method, Json.list("build", built.recipe)));
    switch (method) {
      case "writeObject" -> out.writeObject(built.value);
      case "writeUnshared" -> out.writeUnshared(built.value);
      case "reset" -> out.reset();
      default -> out.flush();
    }
  }

  /** Strings are interned and boxes come from valueOf, as literals and autoboxing have them. */
  private Built scalar(Object value) {
    Object shared = value instanceof String text ? text.intern() : value;
    return new Built(shared, Json.list("scalar", value.getClass().getName(), Expected.of(value)));
  }

  private Built build(int depth) {
    if (!made.isEmpty() && below(6) == 0) {
      int number = below(made.size());
      return new Built(made.get(number), Json.list("again", number));
    }
    if (depth > 2 || below(2) == 0) {
      if (below(9) == 0) return new Built(null, Json.list("null"));
      return scalar(pick(List.of(text(), text(below(2)), box(), box(), "Ljava/lang/Object;", text(below(40) == 0 ? 70_000 : 3))));
    }
    Object value = pick(List.of(new ArrayList<>(), new HashSet<>(), new LinkedHashSet<>(), new HashMap<>(), new LinkedHashMap<>(), new Shapes.Link()));
    List<Object> parts = new ArrayList<>();
    boolean collides = below(4) == 0;
    int kind = below(5);
    for (int count = value instanceof Shapes.Link ? 1 : below(collides ? 120 : 15); count > 0; count--) {
      Built key = scalar(collides ? collidingKey(kind) : below(2) == 0 ? text() : box());
      Built item = collides ? scalar(count) : value instanceof Set ? key : build(depth + 1);
      if (value instanceof Shapes.Link link) link.value = item.value;
      else if (value instanceof Set ? !add(value, key.value) : value instanceof Map<?, ?> map && map.containsKey(key.value)) {
        // What the item has made must still be made on the other side.
        parts.add(Json.list("unused", item.recipe));
        continue;
      } else if (value instanceof Map) parts.add(key.recipe);
      if (value instanceof Map) put(value, key.value, item.value);
      else if (value instanceof List) add(value, item.value);
      parts.add(value instanceof Set ? key.recipe : item.recipe);
    }
    made.add(value);
    return new Built(value, Json.list("new", value.getClass().getName(), parts));
  }

  /** Keys that crowd into few buckets, which makes the table grow early and turns its bins into trees. */
  private Object collidingKey(int kind) {
    StringBuilder equalHash = new StringBuilder(below(3) == 0 ? "x" : "");
    for (int count = 0; count < 6; count++) equalHash.append(random.nextBoolean() ? "Aa" : "BB");
    long halves = below(200) * 0x1_0000_0001L;
    return List.of(equalHash.toString(), below(300) * 64, below(200) * 0x10001, halves, (double) below(200) * 4096).get(kind);
  }

  @SuppressWarnings("unchecked")
  private static boolean add(Object collection, Object item) {
    return ((Collection<Object>) collection).add(item);
  }

  @SuppressWarnings("unchecked")
  private static void put(Object map, Object key, Object item) {
    ((Map<Object, Object>) map).put(key, item);
  }
}
