import static java.util.Collections.*;

import com.acme.Order;
import com.acme.Role;
import com.acme.User;
import java.io.File;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.sql.Timestamp;
import java.time.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Objects by name. Each is a fixture, and is what Java compares with when we write the same. */
final class Samples {
  static Map<String, Object> all() throws Exception {
    Map<String, Object> all = new LinkedHashMap<>();
    basics(all);
    shapes(all);
    collections(all);
    wrappers(all);
    times(all);
    others(all);
    return all;
  }

  /** Filled one by one, as most programs do. A copy constructor would size the collection otherwise. */
  static <T extends Collection<Object>> T fill(T collection, Object... items) {
    addAll(collection, items);
    return collection;
  }

  static <T extends Map<Object, Object>> T put(T map, Object... pairs) {
    for (int index = 0; index < pairs.length; index += 2) map.put(pairs[index], pairs[index + 1]);
    return map;
  }

  private static <T extends Collection<Object>> T abc(T collection) {
    return fill(collection, "a", "b", "c");
  }

  private static <T extends Map<Object, Object>> T ab(T map) {
    return put(map, "a", 1, "b", 2);
  }

  private static List<Object> list(Object... items) {
    return fill(new ArrayList<>(), items);
  }

  static User ada() {
    return new User(7, "Ada", Role.ADMIN, new ArrayList<>(List.of("x")));
  }

  private static void basics(Map<String, Object> all) {
    all.put("null", null);
    all.put("strings", list("", "nul \0", "é€", "😀", "\ud800 alone", "한글", "\ufeffbom", "é€", "twelve chars", "thirteen char"));
    all.put("long-string", "é".repeat(32_768));
    all.put("boxes", list(true, true, 'c', 'c', (byte) -1, (short) 2, 127, 127, 128, 128, 3L, 3L, Long.MIN_VALUE, 1.5f, 1.5, -0.0, Double.NaN));
    all.put("arrays", list(new byte[] {-1, 0, 1}, new short[] {-2}, new char[] {'é'}, new int[] {1, -1}, new long[] {Long.MIN_VALUE},
        new float[] {0.1f, Float.NaN}, new double[] {Double.NaN, 1e300}, new boolean[] {true, false}, new String[] {"a", null},
        new int[][] {{1}, {}}, new Object[0]));
    all.put("enums", list("ADMIN", Role.ADMIN, "ADMIN", Role.GUEST, Role.ADMIN));
    all.put("classes", list(String.class, int.class, int[].class, Role.class, Object.class, User.class, String.class));
    all.put("bit-set", BitSet.valueOf(new byte[] {5}));
    BitSet sized = new BitSet(200);
    sized.set(3);
    all.put("bit-set-sized", sized);
    all.put("colliding-keys", put(new LinkedHashMap<>(), 1, "int", 1.0, "double", "A", "string", 'A', "char", 0.0, "zero", -0.0, "minus"));
    List<Object> cycle = list("start");
    cycle.add(put(new LinkedHashMap<>(), "list", cycle));
    all.put("cycle", cycle);
    all.put("user", ada());
    User ada = new User(7, "Ada Lovelace", Role.ADMIN, new ArrayList<>(List.of("early", "loyal")));
    Instant noon = Instant.parse("2026-01-02T12:00:00Z");
    List<Order.Line> lines = List.of(new Order.Line("Punched cards", (short) 500, new BigDecimal("0.04")), new Order.Line("Brass gear", (short) 2, new BigDecimal("12.50")));
    List<Object> orders = list(new Order(1001, ada, noon, lines), new Order(1002, ada, noon.plusSeconds(90_000), lines.subList(1, 2).stream().toList()));
    all.put("session", put(new LinkedHashMap<>(), "user", ada, "visits", 12, "locale", Locale.UK, "flags", BitSet.valueOf(new byte[] {5}), "orders", orders));
  }

  private static void shapes(Map<String, Object> all) {
    all.put("primitives", new Shapes.Primitives());
    Shapes.Link link = new Shapes.Link();
    link.next = new Shapes.Link();
    link.next.number = 1;
    link.next.next = link;
    all.put("links", link);
    all.put("shadowed", new Shapes.Derived());
    all.put("odd-names", new Shapes.OddNames());
    all.put("declared", new Shapes.Declared());
    all.put("record", new Shapes.Point(1, -2));
    all.put("proxy", Proxy.newProxyInstance(Samples.class.getClassLoader(), new Class<?>[] {Runnable.class, Comparable.class}, new Shapes.Handler()));
    all.put("custom-data", new Shapes.Extra());
    all.put("put-fields", new Shapes.Put());
    all.put("externalizable", new Shapes.Reading());
    all.put("externalizable-subclass", new Shapes.Parcel());
    all.put("collection-subclass", abc(new Shapes.Basket()));
    all.put("exception-subclass", Streams.traced(new Shapes.Refusal("no funds")));
    all.put("skips", new Shapes.Skips());
    all.put("skips-short", list(new Shapes.SkipsShort(), new Shapes.SkipsShort(), new Shapes.SkipsShort(), new Shapes.SkipsShort()));
    all.put("skips-text", list(new Shapes.SkipsText()));
    all.put("skips-objects", new Shapes.SkipsObjects());
    all.put("leads", new Shapes.Leads());
    all.put("leads-objects", new Shapes.LeadsObjects());
    Object nested = "core";
    for (int depth = 0; depth < 12; depth++) {
      Shapes.Skips skips = new Shapes.Skips();
      Shapes.SkipsObjects objects = new Shapes.SkipsObjects();
      Shapes.Leads leads = new Shapes.Leads();
      leads.child = nested;
      objects.child = leads;
      skips.child = objects;
      nested = skips;
    }
    all.put("irregular-nested", nested);
    List<Object> regular = list();
    for (int number : new int[] {0x78707070, 0x77040000, 0x70707070, 0x74000141, 0x7b737200, 0x71007e00, 0x7a000000}) {
      regular.add(new Shapes.Regular(number, null));
    }
    all.put("regular-look-alikes", regular);
    all.put("ambiguous", new Shapes.Regular(0x77020005, null));
  }

  private static void collections(Map<String, Object> all) {
    for (Collection<Object> each : List.<Collection<Object>>of(new ArrayList<>(), new LinkedList<>(), new Vector<>(), new Stack<>(),
        new ArrayDeque<>(), new PriorityQueue<>(), new CopyOnWriteArrayList<>(), new ConcurrentLinkedQueue<>(),
        new ConcurrentLinkedDeque<>(), new LinkedBlockingQueue<>(), new ArrayBlockingQueue<>(3), new HashSet<>(),
        new LinkedHashSet<>(), new TreeSet<>(), new ConcurrentSkipListSet<>(), new CopyOnWriteArraySet<>(), ConcurrentHashMap.newKeySet())) {
      all.put(each.getClass().getSimpleName(), abc(each));
    }
    for (Map<Object, Object> each : List.<Map<Object, Object>>of(new HashMap<>(), new LinkedHashMap<>(), new TreeMap<>(),
        new Hashtable<>(), new ConcurrentHashMap<>(), new ConcurrentSkipListMap<>())) {
      all.put(each.getClass().getSimpleName(), ab(each));
    }
    all.put("IdentityHashMap", put(new IdentityHashMap<>(), "a", 1));
    all.put("HashMap-empty", new HashMap<>());
    all.put("Properties", put(new Properties(), "a", "1"));
    all.put("Properties-defaults", put(new Properties(put(new Properties(), "a", "default", "b", "kept")), "a", "own"));
    all.put("TreeSet-reversed", abc(new TreeSet<>(reverseOrder())));
    Map<String, Integer> caseless = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    caseless.putAll(Map.of("a", 1, "C", 3));
    all.put("TreeMap-caseless", caseless);
    Queue<Object> ring = fill(new ArrayBlockingQueue<>(4), "x", "y", "z");
    ring.poll();
    ring.poll();
    all.put("ArrayBlockingQueue-wrapped", fill(ring, "a", "b"));
    all.put("EnumSet", EnumSet.of(Role.GUEST, Role.ADMIN));
    all.put("EnumMap", new EnumMap<>(Map.of(Role.USER, 1)));
    all.put("asList", Arrays.asList(new Object[] {"a", "b", "c"}));
  }

  private static void wrappers(Map<String, Object> all) {
    for (Object each : Json.list(
        unmodifiableCollection(abc(new ArrayList<>())), unmodifiableList(abc(new ArrayList<>())), unmodifiableSet(abc(new LinkedHashSet<>())),
        unmodifiableSortedSet(abc(new TreeSet<>())), unmodifiableNavigableSet(abc(new TreeSet<>())), unmodifiableMap(ab(new LinkedHashMap<>())),
        unmodifiableSortedMap(ab(new TreeMap<>())), unmodifiableNavigableMap(ab(new TreeMap<>())),
        synchronizedCollection(abc(new ArrayList<>())), synchronizedList(abc(new ArrayList<>())), synchronizedSet(abc(new LinkedHashSet<>())),
        synchronizedSortedSet(abc(new TreeSet<>())), synchronizedNavigableSet(abc(new TreeSet<>())), synchronizedMap(ab(new LinkedHashMap<>())),
        synchronizedSortedMap(ab(new TreeMap<>())), synchronizedNavigableMap(ab(new TreeMap<>())),
        checkedCollection(abc(new ArrayList<>()), Object.class), checkedList(abc(new ArrayList<>()), Object.class),
        checkedQueue(abc(new LinkedList<>()), Object.class), checkedSet(abc(new LinkedHashSet<>()), Object.class),
        checkedSortedSet(abc(new TreeSet<>()), Object.class), checkedNavigableSet(abc(new TreeSet<>()), Object.class),
        checkedMap(ab(new LinkedHashMap<>()), Object.class, Object.class), checkedSortedMap(ab(new TreeMap<>()), Object.class, Object.class),
        checkedNavigableMap(ab(new TreeMap<>()), Object.class, Object.class),
        emptyList(), emptySet(), emptyMap(), emptySortedSet(), emptySortedMap(), singletonList("a"), singleton("a"), singletonMap("a", 1),
        nCopies(3, "a"), abc(newSetFromMap(new LinkedHashMap<>())), asLifoQueue(abc(new LinkedList<>())))) {
      all.put(each.getClass().getSimpleName(), each);
    }
    all.put("List.of", List.of("a", "b", "c"));
    all.put("Set.of", Set.of("a", "b"));
    all.put("Map.of", Map.of("a", 1));
    all.put("Stream.toList", Stream.of("a", null).toList());
    Shapes.Link inside = new Shapes.Link();
    inside.value = List.of(inside);
    all.put("List.of-cycle", inside.value);
  }

  private static void times(Map<String, Object> all) {
    LocalDateTime local = LocalDateTime.of(2026, 1, 2, 3, 4, 5, 6_000);
    ZoneOffset offset = ZoneOffset.ofHoursMinutes(-3, -30);
    for (Object each : Json.list(local.toInstant(ZoneOffset.UTC), Duration.ofMillis(-90_500), Period.of(1, -2, 3), local.toLocalDate(),
        LocalTime.of(3, 4), local, OffsetTime.of(LocalTime.NOON, offset), local.atOffset(offset), local.atZone(ZoneId.of("Europe/Paris")),
        Year.of(-5), YearMonth.of(12_026, 1), MonthDay.of(2, 29), ZoneId.of("Asia/Tokyo"), ZoneOffset.ofTotalSeconds(3_723))) {
      all.put(each.getClass().getSimpleName(), each);
    }
    all.put("time-extremes", list(Instant.MIN, Instant.MAX, LocalDateTime.MIN, LocalDateTime.MAX, OffsetDateTime.MIN, OffsetTime.MAX,
        Duration.ofSeconds(Long.MIN_VALUE), Duration.ofSeconds(Long.MAX_VALUE, 999_999_999), Duration.ZERO, Duration.ofNanos(-1), Period.ZERO,
        LocalTime.MIDNIGHT, LocalDate.of(-1, 12, 31), local.atZone(offset), local.atZone(ZoneId.of("UTC")), local.atZone(ZoneOffset.UTC)));
    all.put("Date", new Date(1_767_323_045_006L));
    all.put("Date-far", new Date(Long.MAX_VALUE));
    all.put("sql.Date", new java.sql.Date(86_400_000L));
    all.put("sql.Time", new java.sql.Time(3_600_000L));
    all.put("Timestamp", Timestamp.from(Instant.parse("1969-12-31T23:59:58.123456789Z")));
    Calendar calendar = new GregorianCalendar(TimeZone.getTimeZone("Asia/Tokyo"), Locale.ROOT);
    calendar.setTimeInMillis(1_767_323_045_006L);
    all.put("GregorianCalendar", calendar);
    all.put("TimeZone", TimeZone.getTimeZone("Asia/Tokyo"));
    all.put("SimpleTimeZone", new SimpleTimeZone(3_600_000, "Custom", Calendar.MARCH, -1, Calendar.SUNDAY, 7_200_000, Calendar.OCTOBER, 15, 0, 0));
  }

  private static void others(Map<String, Object> all) throws Exception {
    for (Object each : Json.list(new BigInteger("-340282366920938463463374607431768211456"), new BigDecimal("-12.50"),
        new AtomicInteger(-1), new AtomicLong(1L << 60), new AtomicBoolean(true), new AtomicReference<>("a"),
        UUID.fromString("f81d4fae-7dec-11d0-a765-00a0c91e6bf6"), URI.create("urn:isbn:0451450523"),
        URI.create("https://ada@example.com:8443/a?b=c#d").toURL(), new File("/tmp/é.txt"), Locale.forLanguageTag("sr-Latn-RS"),
        Currency.getInstance("EUR"), InetAddress.getByName("192.0.2.200"), InetAddress.getByName("2001:db8::1%3"),
        new StringBuilder("né\ud800"), new StringBuffer("abc"), Pattern.compile("a+\\p{Alpha}", Pattern.CASE_INSENSITIVE))) {
      all.put(each.getClass().getSimpleName(), each);
    }
    all.put("decimals", list(new BigDecimal("1E+3"), new BigDecimal("0.000001"), new BigDecimal("1.0E-7"), new BigDecimal("0.00"),
        new BigDecimal("0E+2"), new BigDecimal(BigInteger.TEN, Integer.MAX_VALUE), new BigDecimal(BigInteger.TEN, Integer.MIN_VALUE + 1)));
    Throwable failure = Streams.traced(new IllegalStateException("cannot check out", Streams.traced(new java.io.IOException("disk full"))));
    failure.addSuppressed(Streams.traced(new RuntimeException()));
    all.put("Throwable", failure);
  }
}
