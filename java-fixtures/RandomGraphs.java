import static java.util.Collections.*;

import com.acme.Role;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;

/** Prints a line for each of COUNT random graphs from SEED: the stream, and what it should read as. */
public final class RandomGraphs extends RandomValues {
  /** What later values may refer to. Containers are in it before they are filled, which makes cycles. */
  private final List<Object> pool = new ArrayList<>();
  private int budget = 40;

  private RandomGraphs(long seed) {
    super(seed);
  }

  public static void main(String[] args) {
    Random seeds = new Random(Long.parseLong(args[0]));
    StringBuilder lines = new StringBuilder();
    for (int count = Integer.parseInt(args[1]); count > 0; count--) {
      Object graph = new RandomGraphs(seeds.nextLong()).container();
      lines.append(Json.of(Json.list(Streams.serialize(graph), Expected.of(graph)))).append('\n');
    }
    System.out.print(lines);
  }

  private Object value() {
    if (!pool.isEmpty() && below(5) == 0) return pick(pool);
    return budget-- > 0 && below(2) == 0 ? container() : leaf();
  }

  private Object nonNull() {
    Object value = value();
    return value == null ? "null" : value;
  }

  private <T> T pooled(T value) {
    pool.add(value);
    return value;
  }

  /** A key that is safe to hash in a cycle. */
  private Object key() {
    return below(6) == 0 ? link() : below(3) == 0 ? box() : below(9) == 0 ? pick(List.of(Role.values())) : text();
  }

  private Shapes.Link link() {
    Shapes.Link link = pooled(new Shapes.Link());
    link.number = anyInt();
    link.value = value();
    return link;
  }

  private <T extends Collection<Object>> Object collection(T inner, Function<T, Object> wrap, Supplier<Object> items) {
    Object outer = pooled(wrap.apply(inner));
    for (int count = below(5); count > 0; count--) inner.add(items.get());
    return outer;
  }

  private Object plain(Collection<Object> collection, Supplier<Object> items) {
    return collection(collection, same -> same, items);
  }

  private <T extends Map<Object, Object>> Object map(T inner, Function<T, Object> wrap, Supplier<Object> keys) {
    Object outer = pooled(wrap.apply(inner));
    for (int count = below(5); count > 0; count--) inner.put(keys.get(), nonNull());
    return outer;
  }

  private Object plain(Map<Object, Object> map, Supplier<Object> keys) {
    return map(map, same -> same, keys);
  }

  /** An immutable container is in a cycle only through a mutable object inside it. */
  private Object immutable(Function<Object, Object> make) {
    Shapes.Link link = new Shapes.Link();
    Object outer = pooled(make.apply(link));
    link.value = value();
    return outer;
  }

  private Object container() {
    return pick(pick(List.of(lists, sets, maps, wrappers, objects))).get();
  }

  private final List<Supplier<Object>> lists = List.of(
      () -> plain(new ArrayList<>(), this::value), () -> plain(new LinkedList<>(), this::value), () -> plain(new Vector<>(), this::value),
      () -> plain(new Stack<>(), this::value), () -> plain(new ArrayDeque<>(), this::nonNull), () -> plain(new PriorityQueue<>(), this::text),
      () -> plain(new PriorityQueue<>(reverseOrder()), this::anyInt), () -> plain(new CopyOnWriteArrayList<>(), this::value),
      () -> plain(new ConcurrentLinkedQueue<>(), this::nonNull), () -> plain(new ConcurrentLinkedDeque<>(), this::nonNull),
      () -> plain(new LinkedBlockingQueue<>(), this::nonNull), () -> plain(new ArrayBlockingQueue<>(6), this::nonNull),
      () -> plain(new Shapes.Basket(), this::value),
      () -> {
        Object[] array = new Object[below(4)];
        Object outer = pooled(below(2) == 0 ? array : Arrays.asList(array));
        Arrays.setAll(array, index -> value());
        return outer;
      });

  private final List<Supplier<Object>> sets = List.of(
      () -> plain(new HashSet<>(), this::key), () -> plain(new LinkedHashSet<>(), this::key), () -> plain(new TreeSet<>(), this::text),
      () -> plain(new TreeSet<>(reverseOrder()), this::anyLong), () -> plain(new ConcurrentSkipListSet<>(), this::text),
      () -> plain(new CopyOnWriteArraySet<>(), this::key), () -> plain(ConcurrentHashMap.newKeySet(), this::key),
      () -> plain(newSetFromMap(new LinkedHashMap<>()), this::key), () -> pooled(EnumSet.range(Role.ADMIN, pick(List.of(Role.values())))),
      () -> pooled(EnumSet.noneOf(Role.class)));

  private final List<Supplier<Object>> maps = List.of(
      () -> plain(new HashMap<>(), this::key), () -> plain(new LinkedHashMap<>(), this::key), () -> plain(new TreeMap<>(), this::text),
      () -> plain(new TreeMap<>(reverseOrder()), this::anyInt), () -> plain(new Hashtable<>(), this::text),
      () -> plain(new IdentityHashMap<>(), this::link), () -> plain(new ConcurrentHashMap<>(), this::key),
      () -> plain(new ConcurrentSkipListMap<>(), this::text),
      () -> pooled(Samples.put(new Properties(Samples.put(new Properties(), text(1), text())), text(1), text())),
      () -> {
        Map<Role, Object> map = pooled(new EnumMap<>(Role.class));
        map.put(pick(List.of(Role.values())), value());
        return map;
      },
      () -> {
        ConcurrentHashMap<Object, Object> map = pooled(new ConcurrentHashMap<>());
        map.put(text(), pooled(map.keySet()));
        map.put(key(), nonNull());
        return map;
      });

  private <T> Function<T, Object> oneOf(Function<T, Object> a, Function<T, Object> b, Function<T, Object> c) {
    return pick(List.of(a, b, c));
  }

  private final List<Supplier<Object>> wrappers = List.of(
      () -> collection(new ArrayList<>(), oneOf(c -> unmodifiableCollection(c), c -> synchronizedCollection(c), c -> checkedCollection(c, Object.class)), this::value),
      () -> collection(new ArrayList<>(), oneOf(c -> unmodifiableList(c), c -> synchronizedList(c), c -> checkedList(c, Object.class)), this::value),
      () -> collection(new LinkedList<>(), oneOf(c -> unmodifiableList(synchronizedList(c)), c -> checkedQueue(c, Object.class), c -> asLifoQueue(c)), this::value),
      () -> collection(new HashSet<>(), oneOf(c -> unmodifiableSet(c), c -> synchronizedSet(c), c -> checkedSet(c, Object.class)), this::key),
      () -> collection(new TreeSet<>(), oneOf(c -> unmodifiableSortedSet(c), c -> synchronizedSortedSet(c), c -> checkedSortedSet(c, Object.class)), this::text),
      () -> collection(new TreeSet<>(), oneOf(c -> unmodifiableNavigableSet(c), c -> synchronizedNavigableSet(c), c -> checkedNavigableSet(c, Object.class)), this::text),
      () -> map(new HashMap<>(), oneOf(m -> unmodifiableMap(m), m -> synchronizedMap(m), m -> checkedMap(m, Object.class, Object.class)), this::key),
      () -> map(new TreeMap<>(), oneOf(m -> unmodifiableSortedMap(m), m -> synchronizedSortedMap(m), m -> checkedSortedMap(m, Object.class, Object.class)), this::text),
      () -> map(new TreeMap<>(), oneOf(m -> unmodifiableNavigableMap(m), m -> synchronizedNavigableMap(m), m -> checkedNavigableMap(m, Object.class, Object.class)), this::text),
      () -> pick(List.of(emptyList(), emptySet(), emptyMap(), emptySortedSet(), emptySortedMap())),
      () -> immutable(oneOf(v -> singletonList(v), v -> singleton(v), v -> singletonMap("k", v))),
      () -> immutable(oneOf(v -> List.of(v), v -> List.of(v, 1, text()), v -> Json.list(v, null).stream().toList())),
      () -> immutable(oneOf(v -> Map.of("a", v), v -> Map.of("a", v, "b", 1, "c", 2), v -> nCopies(below(4), v))),
      () -> pooled(Set.copyOf(List.of(text(), text(), text()))),
      () -> immutable(AtomicReference::new));

  private final List<Supplier<Object>> objects = List.of(
      this::link, () -> pooled(new Shapes.Derived()), () -> pooled(new Shapes.Primitives()), () -> pooled(new Shapes.Point(anyInt(), anyInt())),
      () -> pooled(new Shapes.Reading()), () -> pooled(new Shapes.LeadsObjects()),
      () -> with(new Shapes.Regular(below(2) == 0 ? anyInt() : (0x70 + below(15)) << 24 | below(1 << 24), null), (it, value) -> it.child = value),
      () -> with(new Shapes.Extra(), (it, value) -> {
        it.stamp = random.nextLong();
        it.payload = value;
      }),
      () -> with(new Shapes.Skips(), (it, value) -> {
        it.count = anyInt();
        it.child = value;
      }),
      () -> with(new Shapes.SkipsShort(), (it, value) -> it.count = anyInt()),
      () -> with(new Shapes.SkipsText(), (it, value) -> it.text = text(1 + below(9))),
      () -> with(new Shapes.SkipsObjects(), (it, value) -> it.child = value),
      () -> with(new Shapes.Leads(), (it, value) -> {
        it.number = anyInt();
        it.child = value;
      }),
      () -> with(new Shapes.Parcel(), (it, value) -> it.content = value),
      () -> pooled(Streams.traced(new IllegalStateException(text(), below(2) == 0 ? null : Streams.traced(new Shapes.Refusal(text()))))));

  private <T> T with(T object, java.util.function.BiConsumer<T, Object> fill) {
    fill.accept(pooled(object), value());
    return object;
  }
}
