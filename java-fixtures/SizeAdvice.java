import java.io.*;
import java.math.BigDecimal;
import java.security.SecureRandom;
import java.text.*;
import java.time.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
import java.util.stream.*;
import java.util.zip.GZIPOutputStream;

/**
 * Follows each kind of advice that the size report gives, on data of several shapes and sizes. Prints a line for each
 * case, with tabs between the kind, the shape, the stream before in Base64, and the number of bytes afterwards.
 */
final class SizeAdvice {
  private static Random random;
  private static int size;

  public static void main(String[] args) {
    for (String each : args) {
      size = Integer.parseInt(each);
      dataOutput();
      gzip();
      bitSets();
      boxes();
      strings();
      descriptors();
      capacity();
      outerObjects();
      heavyObjects();
    }
  }

  private static void print(String kind, String shape, byte[] before, byte[] after) {
    System.out.println(kind + "\t" + shape + ", " + size + "\t" + Base64.getEncoder().encodeToString(before) + "\t" + after.length);
  }

  /** `make` gives the same data both times, and is told whether to follow the advice. */
  private static void compare(String kind, String shape, Function<Boolean, Object> make) {
    print(kind, shape, Streams.serialize(seeded(() -> make.apply(false))), Streams.serialize(seeded(() -> make.apply(true))));
  }

  private static <T> T seeded(Supplier<T> make) {
    random = new Random(size);
    return make.get();
  }

  private static <T> ArrayList<T> many(int count, Supplier<T> make) {
    return Stream.generate(make).limit(count).collect(Collectors.toCollection(ArrayList::new));
  }

  private static String word(int length) {
    return random.ints(length, 'a', 'z' + 1).mapToObj(Character::toString).collect(Collectors.joining());
  }

  @SafeVarargs
  private static <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  enum Status { NEW, PAID, SHIPPED_TO_CUSTOMER }

  record Line(String sku, int quantity, BigDecimal price) implements Serializable {}

  record Order(long id, String country, Status status, Date placed, List<Line> lines) implements Serializable {}

  record Person(String first, String middle, String last, Integer age) implements Serializable {}

  record Holder(String name, Object value) implements Serializable {}

  private static Order order() {
    List<Line> lines = many(1 + random.nextInt(4), () -> new Line(word(8), random.nextInt(9), BigDecimal.valueOf(random.nextInt(99_999), 2)));
    return new Order(random.nextLong(), oneOf("Germany", "United Kingdom", "Côte d'Ivoire"), oneOf(Status.values()), new Date(random.nextInt()), lines);
  }

  private static Map<String, Object> session(Object... attributes) {
    Map<String, Object> session = new LinkedHashMap<>();
    session.put("user", word(6));
    session.put("visits", random.nextInt(1000));
    for (int index = 0; index < attributes.length; index += 2) session.put((String) attributes[index], attributes[index + 1]);
    return session;
  }

  interface ByHand<T> {
    void write(DataOutputStream out, T value) throws IOException;
  }

  private static <T> void byHand(String shape, Supplier<Collection<T>> make, ByHand<T> element) {
    Collection<T> values = seeded(make);
    print("data-output", shape, Streams.serialize(values), Streams.data(out -> {
      out.writeInt(values.size());
      for (T value : values) element.write(out, value);
    }));
  }

  private static void dataOutput() {
    byHand("shared Booleans", () -> many(size, random::nextBoolean), DataOutputStream::writeBoolean);
    byHand("small Integers", () -> many(size, () -> random.nextInt(5)), DataOutputStream::writeInt);
    byHand("Longs in a Vector", () -> new Vector<>(many(size, random::nextLong)), DataOutputStream::writeLong);
    byHand("a concurrent set", () -> {
      Set<Double> set = Collections.synchronizedSet(new ConcurrentSkipListSet<>());
      set.addAll(many(size, random::nextDouble));
      return set;
    }, DataOutputStream::writeDouble);
    byHand("enum constants", () -> many(size, () -> oneOf(TimeUnit.DAYS, TimeUnit.HOURS)).stream().map(unit -> new Holder("x", unit)).toList(), (out, holder) -> {
      out.writeUTF(holder.name);
      out.writeUTF(((TimeUnit) holder.value).name());
    });
    byHand("shared strings", () -> many(size, () -> oneOf("a", "b")), DataOutputStream::writeUTF);
    byHand("rows of doubles", () -> many(size, () -> random.doubles(2).toArray()), (out, row) -> {
      out.writeInt(row.length);
      for (double value : row) out.writeDouble(value);
    });
    byHand("orders", () -> many(size, SizeAdvice::order), (out, order) -> {
      out.writeLong(order.id);
      out.writeUTF(order.country);
      out.writeUTF(order.status.name());
      out.writeLong(order.placed.getTime());
      out.writeInt(order.lines.size());
      for (Line line : order.lines) {
        byte[] digits = line.price.unscaledValue().toByteArray();
        out.writeUTF(line.sku);
        out.writeInt(line.quantity);
        out.writeInt(line.price.scale());
        out.writeInt(digits.length);
        out.write(digits);
      }
    });
    byHand("fields with nulls", () -> many(size, () -> new Person(word(4), oneOf(word(3), null), word(6), oneOf(random.nextInt(90), null))), (out, person) -> {
      out.writeUTF(person.first);
      out.writeBoolean(person.middle != null);
      if (person.middle != null) out.writeUTF(person.middle);
      out.writeUTF(person.last);
      out.writeBoolean(person.age != null);
      if (person.age != null) out.writeInt(person.age);
    });
    byHand("maps of mixed values", () -> many(size, () -> new ConcurrentHashMap<>(session("admin", random.nextBoolean()))), (out, map) -> {
      out.writeInt(map.size());
      for (var entry : map.entrySet()) {
        out.writeUTF(entry.getKey());
        out.writeByte(entry.getValue().getClass().getSimpleName().charAt(0));
        if (entry.getValue() instanceof String text) out.writeUTF(text);
        else if (entry.getValue() instanceof Integer number) out.writeInt(number);
        else out.writeBoolean((Boolean) entry.getValue());
      }
    });
    print("data-output", "flushed blocks", Streams.objects(out -> {
      for (int index = 0; index < size; index++) {
        out.writeInt(index);
        out.flush();
      }
    }), Streams.data(out -> {
      for (int index = 0; index < size; index++) out.writeInt(index);
    }));
  }

  private static void gzip() {
    Map<String, Supplier<Object>> shapes = new LinkedHashMap<>();
    shapes.put("orders", () -> many(size, SizeAdvice::order));
    shapes.put("words", () -> many(size + 20, () -> word(30)));
    shapes.put("small numbers", () -> random.ints(size * 20L, 0, 100).toArray());
    shapes.forEach((shape, make) -> {
      byte[] stream = Streams.serialize(seeded(make));
      print("gzip", shape, stream, Streams.data(out -> {
        try (var gzip = new GZIPOutputStream(out)) {
          gzip.write(stream);
        }
      }));
    });
  }

  private static Object bits(boolean follows, BitSet bits) {
    random.ints(size, 0, size * 5).forEach(bits::set);
    return follows ? bits.toByteArray() : bits;
  }

  private static void bitSets() {
    compare("bit-set", "alone", follows -> bits(follows, new BitSet()));
    compare("bit-set", "sized", follows -> bits(follows, new BitSet(size * 64)));
    compare("bit-set", "in many objects", follows -> many(size, () -> new Holder(word(4), bits(follows, new BitSet()))));
    compare("bit-set", "beside other arrays", follows -> session("seen", bits(follows, new BitSet()), "ids", new long[2], "key", new byte[3]));
  }

  private static Object ints(boolean follows, int bound, Function<List<Integer>, Object> collect) {
    List<Integer> list = many(size, () -> random.nextInt(bound));
    return follows ? list.stream().mapToInt(each -> each).toArray() : collect.apply(list);
  }

  private static void boxes() {
    Map<String, Function<List<Integer>, Object>> collections = new LinkedHashMap<>();
    collections.put("an ArrayList", list -> list);
    collections.put("an array", list -> list.toArray(Integer[]::new));
    collections.put("a Vector", list -> Samples.fill(new Vector<>(), list.toArray()));
    collections.put("Arrays.asList", list -> Arrays.asList(list.toArray()));
    collections.put("List.copyOf", List::copyOf);
    collections.put("a wrapped LinkedList", list -> Collections.unmodifiableList(new LinkedList<>(list)));
    collections.put("a LinkedBlockingQueue", LinkedBlockingQueue::new);
    collections.forEach((shape, collect) -> {
      compare("boxed-numbers", shape, follows -> ints(follows, 1000, collect));
      compare("boxed-numbers", shape + " before the same classes", follows ->
          session("ids", ints(follows, 5, collect), "last", 3, "names", many(2, () -> word(3)), "more", collect.apply(List.of(1, 2))));
    });
    compare("boxed-numbers", "many lists", follows -> many(9, () -> new Holder(word(4), ints(follows, 100, list -> list))));
    compare("boxed-numbers", "one list twice", follows -> {
      Object ids = ints(follows, 1000, list -> list);
      return session("ids", ids, "again", ids);
    });
    compare("boxed-numbers", "Booleans", follows -> follows ? new boolean[size] : many(size, random::nextBoolean));
  }

  private static String copy(boolean interns, String text) {
    return interns ? text.intern() : new String(text);
  }

  private static void strings() {
    String kind = "repeated-strings";
    compare(kind, "a list", follows -> many(size, () -> copy(follows, oneOf("red", "yellow"))));
    compare(kind, "beyond ASCII", follows -> many(size, () -> new Holder(copy(follows, oneOf("é😀", "\0\0")), word(9))));
    compare(kind, "long strings", follows -> many(2, () -> copy(follows, "x".repeat(70_000))));
    compare(kind, "keys", follows -> many(size, () -> session(copy(follows, "language"), copy(follows, "German"))));
    compare(kind, "an enum's name", follows -> many(size, () -> new Object[] {Status.PAID, copy(follows, "PAID")}));
    compare(kind, "beside the JDK's own", follows -> session("format", new DecimalFormat(), "names", many(size, () -> copy(follows, "yellow"))));
  }

  private static void resets(String shape, int every, Supplier<Object> make) {
    Function<Boolean, byte[]> write = resets -> seeded(() -> Streams.objects(out -> {
      for (int index = 0; index < size; index++) {
        if (resets && index > 0 && index % every == 0) out.reset();
        out.writeObject(make.get());
      }
    }));
    print("repeated-descriptors", shape, write.apply(true), write.apply(false));
  }

  private static void descriptors() {
    resets("orders", 1, SizeAdvice::order);
    resets("orders in threes", 3, SizeAdvice::order);
    resets("maps", 1, SizeAdvice::session);
    resets("Longs", 1, () -> random.nextLong());
    resets("enum constants", 1, () -> oneOf(Status.values()));
  }

  private static Object vector(boolean trims, Vector<Object> vector) {
    vector.addAll(many(size + 1, () -> oneOf(word(3), null)));
    if (trims) vector.trimToSize();
    return vector;
  }

  private static void capacity() {
    String kind = "spare-capacity";
    compare(kind, "a Vector", follows -> vector(follows, new Vector<>(size * 3)));
    compare(kind, "Stacks", follows -> many(3, () -> vector(follows, Samples.fill(new Stack<>(), 1, 2))));
    compare(kind, "StringBuilders", follows -> many(size, () -> {
      StringBuilder text = new StringBuilder(word(1 + random.nextInt(40)));
      if (follows) text.trimToSize();
      return text;
    }));
    compare(kind, "a StringBuffer", follows -> {
      StringBuffer text = new StringBuffer(size * 9).append(word(size));
      if (follows) text.trimToSize();
      return session("text", text);
    });
    compare(kind, "a BitSet", follows -> bits(false, follows ? new BitSet() : new BitSet(size * 64)));
  }

  interface Task extends Serializable {
    Object run();
  }

  /** Its inner classes and lambdas need only the title. */
  static class Report implements Serializable {
    String title = word(10);
    List<Order> orders = many(size, SizeAdvice::order);
    Object user = new Person(word(300), null, word(300), 30);

    class Cursor implements Serializable {
      int page = 1;
    }

    class Filter implements Serializable {
      String text = word(4);
    }

    static class StaticCursor implements Serializable {
      int page = 1;
    }

    static class StaticFilter implements Serializable {
      String text = word(4);
    }

    record Titled(String title) implements Task {
      public Object run() {
        return title;
      }
    }

    Object cursor(boolean follows) {
      return follows ? new StaticCursor() : new Cursor();
    }

    Object filter(boolean follows) {
      return follows ? new StaticFilter() : new Filter();
    }

    Task anonymous(boolean follows) {
      return follows ? new Titled(title) : new Task() {
        public Object run() {
          return title;
        }
      };
    }

    Task lambda(boolean follows) {
      String copy = title;
      return follows ? () -> copy : () -> title;
    }

    Object settings(boolean follows) {
      return follows ? new HashMap<>(Map.of("title", title)) : new HashMap<>() {{ put("title", title); }};
    }
  }

  private static void outer(String shape, BiFunction<Report, Boolean, Object> make) {
    compare("outer-object", shape, follows -> make.apply(new Report(), follows));
  }

  private static void outerObjects() {
    outer("an inner class", Report::cursor);
    outer("an anonymous class", (report, follows) -> session("task", report.anonymous(follows)));
    outer("double braces", (report, follows) -> new Holder("settings", report.settings(follows)));
    outer("a lambda", (report, follows) -> new Holder("job", report.lambda(follows)));
    outer("two classes and a lambda", (report, follows) -> List.of(report.cursor(follows), report.filter(follows), report.lambda(follows)));
    outer("many with one outer object", (report, follows) -> many(size * 5, () -> report.cursor(follows)));
    outer("many outer objects", (report, follows) -> many(4, () -> new Report().cursor(follows)));
    outer("part of it stays", (report, follows) -> session("cursor", report.cursor(follows), "orders", report.orders));
    outer("its classes stay", (report, follows) -> session("cursor", report.cursor(follows), "order", order()));
    Function<Boolean, byte[]> items = follows -> seeded(() -> Streams.objects(out -> {
      Report report = new Report();
      out.writeObject(report.cursor(follows));
      out.writeObject(report.orders);
    }));
    print("outer-object", "a later item keeps a part", items.apply(false), items.apply(true));
    compare("none", "the outer object comes later", follows -> {
      Report report = new Report();
      return session("cursor", report.cursor(follows), "report", report);
    });
    compare("none", "the outer object is the root", follows -> {
      Report report = new Report();
      report.user = List.of(report.cursor(follows), report.lambda(follows));
      return report;
    });
    compare("none", "the JDK's own locks and inner classes", follows ->
        session("queue", new LinkedBlockingQueue<>(List.of("a")), "map", new ConcurrentHashMap<>(Map.of("a", "b"))));
    compare("none", "a Vector that only the JDK can reach", follows -> Samples.fill(new ArrayList<>(), tree()));
  }

  private static Object tree() {
    var node = new javax.swing.tree.DefaultMutableTreeNode("root");
    node.add(new javax.swing.tree.DefaultMutableTreeNode("leaf"));
    return node;
  }

  static class Stored implements Serializable {
    String name = word(8);
    Object helper;
  }

  static class Mended implements Serializable {
    String name = word(8);
    transient Object helper;
  }

  private static Object invoice(boolean follows, Object helper) {
    if (follows) return new Mended();
    Stored stored = new Stored();
    stored.helper = helper;
    return stored;
  }

  private static Object calendar(boolean follows, String zone) {
    GregorianCalendar calendar = new GregorianCalendar(TimeZone.getTimeZone(zone), Locale.US);
    calendar.setTimeInMillis(1_700_000_000_000L + random.nextInt());
    return new Holder(word(4), follows ? calendar.toZonedDateTime() : calendar);
  }

  private static Object failure(boolean follows, Throwable cause) {
    Throwable failure = new IllegalStateException(word(20), cause);
    if (follows) failure.setStackTrace(new StackTraceElement[0]);
    return failure;
  }

  private static void heavyObjects() {
    String kind = "heavy-object";
    Map<String, Supplier<Object>> helpers = new LinkedHashMap<>();
    helpers.put("SimpleDateFormat", () -> new SimpleDateFormat("yyyy-MM-dd", Locale.US));
    helpers.put("DecimalFormat", () -> new DecimalFormat("#,##0.00"));
    helpers.put("CompactNumberFormat", () -> NumberFormat.getCompactNumberInstance(Locale.US, NumberFormat.Style.SHORT));
    helpers.put("MessageFormat", () -> new MessageFormat("{0,number} of {1}"));
    helpers.put("DateFormatSymbols", () -> new DateFormatSymbols(Locale.US));
    helpers.put("DecimalFormatSymbols", DecimalFormatSymbols::new);
    helpers.put("SecureRandom", SecureRandom::new);
    helpers.put("ReentrantLock", ReentrantLock::new);
    helpers.put("ReentrantReadWriteLock", ReentrantReadWriteLock::new);
    helpers.forEach((shape, make) -> {
      compare(kind, shape, follows -> invoice(follows, make.get()));
      compare(kind, shape + " in each of several", follows -> many(Math.min(size, 8), () -> invoice(follows, make.get())));
      compare(kind, shape + " shared", follows -> {
        Object helper = make.get();
        return many(size, () -> invoice(follows, helper));
      });
    });
    for (String zone : List.of("UTC", "Europe/Berlin", "America/Argentina/Buenos_Aires")) {
      compare(kind, "a calendar in " + zone, follows -> calendar(follows, zone));
      compare(kind, "calendars in " + zone, follows -> many(size, () -> calendar(follows, zone)));
      compare(kind, "time zones in " + zone, follows -> many(size, () -> new Holder(word(4), follows ? ZoneId.of(zone) : TimeZone.getTimeZone(zone))));
    }
    compare(kind, "an exception", follows -> session("error", failure(follows, null)));
    compare(kind, "exceptions with causes", follows -> many(size, () -> failure(follows, (Throwable) failure(follows, null))));
  }
}
