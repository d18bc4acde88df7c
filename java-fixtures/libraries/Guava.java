import com.google.common.base.Optional;
import com.google.common.collect.*;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.time.DayOfWeek;
import java.util.*;

final class Guava extends Library {
  /** Keys that differ in Java, and of which JavaScript would confuse some. */
  static final List<Object> ALIKE = List.of(1, (short) 1, 1.0, "MONDAY", DayOfWeek.MONDAY, "c", 'c', -0.0, 0.0, -0.0f);

  record Declared(Map<String, Integer> any, ImmutableMap<String, Integer> immutable, BiMap<String, Integer> both) implements java.io.Serializable {}

  @Override
  void addSamples() {
    addImmutable();
    addMultimaps();
    addMultisets();
    addKeys();
    addSizes("HashBiMap", 40, numbers -> HashBiMap.create(keyed(numbers)));
    add("HashBiMap inverse", HashBiMap.create(keyed(numbers(2))).inverse());
    add("EnumBiMap", EnumBiMap.create(Map.of(DayOfWeek.MONDAY, DayOfWeek.FRIDAY)));
    add("EnumHashBiMap", EnumHashBiMap.create(Map.of(DayOfWeek.MONDAY, "first")));
    add("unmodifiableBiMap", Maps.unmodifiableBiMap(HashBiMap.create(keyed(numbers(2)))));
    addTables();
    add("Optional", Optional.of("here"));
    add("Optional absent", Optional.absent());
    add("Optional nested", Optional.of(ImmutableList.of(Optional.of(1L), Optional.absent())));
    addCycle("Optional", Optional::of);
    add("Range", Range.closedOpen(1, 5));
    add("Range above", Range.greaterThan("m"));
    add("Range below", Range.atMost(2.5));
    add("Range all", Range.all());
    add("ImmutableRangeSet", ImmutableRangeSet.<Integer>builder().add(Range.closed(1, 2)).add(Range.atLeast(9)).build());
    add("EvictingQueue", with(EvictingQueue.<Integer>create(2), numbers(3)));
    add("Ints.asList", Ints.asList(1, 2, 3, 4).subList(1, 3));
    add("Longs.asList", Longs.asList(1, 2));
    add("unmodifiable wrapper", Collections.unmodifiableList(ImmutableList.of("a", "b")));
    add("synchronized wrapper", Collections.synchronizedMap(HashBiMap.create(keyed(numbers(2)))));
  }

  private void addImmutable() {
    addSizes("ImmutableList", 40, ImmutableList::copyOf);
    addSizes("ImmutableSet", 40, ImmutableSet::copyOf);
    addSizes("ImmutableSortedSet", 40, ImmutableSortedSet::copyOf);
    addSizes("ImmutableMap", 40, numbers -> ImmutableMap.copyOf(keyed(numbers)));
    addSizes("ImmutableBiMap", 40, numbers -> ImmutableBiMap.copyOf(keyed(numbers)));
    addSizes("ImmutableSortedMap", 40, numbers -> ImmutableSortedMap.copyOf(keyed(numbers)));
    add("ImmutableSortedSet reversed", ImmutableSortedSet.<String>reverseOrder().add("a", "c").build());
    add("ImmutableBiMap inverse", ImmutableBiMap.copyOf(keyed(numbers(2))).inverse());
    add("ImmutableEnumSet", Sets.immutableEnumSet(DayOfWeek.MONDAY, DayOfWeek.FRIDAY));
    add("ImmutableEnumMap", Maps.immutableEnumMap(Map.of(DayOfWeek.MONDAY, 1, DayOfWeek.FRIDAY, 5)));
    add("ImmutableMap keys alike", ImmutableMap.<Object, String>of(1, "int", (short) 1, "short", -0.0, "zero"));
    add("ImmutableSet members alike", ImmutableSet.<Object>of("MONDAY", DayOfWeek.MONDAY));
    add("ImmutableMap nested", ImmutableMap.of("sets", ImmutableList.of(ImmutableSet.of(new Box("inner", 1L)))));
    ImmutableMap<String, Integer> map = ImmutableMap.copyOf(keyed(numbers(3)));
    add("ImmutableMap keySet", map.keySet());
    add("ImmutableMap values", map.values());
    add("ImmutableSet asList", ImmutableSet.of("a", "b").asList());
    add("ImmutableSortedSet asList", ImmutableSortedSet.of("a", "b").asList());
    addCycle("ImmutableList", ImmutableList::of);
    addCycle("ImmutableMap", box -> ImmutableMap.of("owner", box));
  }

  private void addKeys() {
    Map<Object, Integer> map = new LinkedHashMap<>();
    for (Object key : ALIKE) map.put(key, map.size());
    Multimap<Object, Integer> linked = LinkedListMultimap.create(Multimaps.forMap(map));
    linked.putAll(Multimaps.forMap(map));
    add("alike in a LinkedHashMap", map);
    add("alike in an ImmutableMap", ImmutableMap.copyOf(map));
    add("alike in an ImmutableSet", ImmutableSet.copyOf(ALIKE));
    add("alike in a HashBiMap", HashBiMap.create(map));
    add("alike in a LinkedListMultimap", linked);
    add("alike in a LinkedHashMultimap", LinkedHashMultimap.create(linked));
    add("alike in an ImmutableListMultimap", ImmutableListMultimap.copyOf(linked));
    var table = ImmutableTable.<Object, Object, Integer>builder();
    map.forEach((key, value) -> table.put("row", key, value));
    add("alike in an ImmutableTable", table.build());

    Multimap<Object, Integer> equal = LinkedListMultimap.create();
    for (int turn = 0; turn < 2; turn++) {
      List<Object> list = turn == 0 ? List.of("a", 1) : new ArrayList<>(List.of("a", 1));
      for (Object key : List.of(new Box("a", 1L), new Box("b", 1L), list, new Date(5), 1000, 1000L, new Object[] {1})) {
        equal.put(key, equal.size());
      }
    }
    add("LinkedListMultimap with equal keys", equal);
    add("maps of one entry in fields", new Declared(ImmutableMap.of("a", 1), ImmutableMap.of("a", 1), ImmutableBiMap.of("a", 1)));
  }

  private static <T extends Multimap<String, Integer>> T filled(T multimap, List<Integer> numbers) {
    for (Integer number : numbers) multimap.put(number % 2 == 0 ? "even" : "odd", number);
    return multimap;
  }

  private void addMultimaps() {
    // 300 counts and values do not fit one block or one bucket.
    addSizes("ArrayListMultimap", 300, numbers -> filled(ArrayListMultimap.create(), numbers));
    addSizes("HashMultimap", 40, numbers -> filled(HashMultimap.create(), numbers));
    addSizes("LinkedHashMultimap", 40, numbers -> filled(LinkedHashMultimap.create(), numbers));
    addSizes("LinkedListMultimap", 40, numbers -> filled(LinkedListMultimap.create(), numbers));
    addSizes("TreeMultimap", 40, numbers -> filled(TreeMultimap.<String, Integer>create(), numbers));
    addSizes("ImmutableListMultimap", 40, numbers -> ImmutableListMultimap.copyOf(filled(LinkedListMultimap.create(), numbers)));
    addSizes("ImmutableSetMultimap", 40, numbers -> ImmutableSetMultimap.copyOf(filled(LinkedListMultimap.create(), numbers)));
    add("MultimapBuilder lists", filled(MultimapBuilder.treeKeys().arrayListValues().<String, Integer>build(), numbers(3)));
    add("MultimapBuilder sets", filled(MultimapBuilder.hashKeys().linkedHashSetValues().<String, Integer>build(), numbers(3)));
    add("unmodifiableMultimap", Multimaps.unmodifiableListMultimap(filled(ArrayListMultimap.create(), numbers(3))));
    add("synchronizedMultimap", Multimaps.synchronizedSetMultimap(filled(HashMultimap.create(), numbers(3))));
    Multimap<String, Object> cyclic = ArrayListMultimap.create();
    cyclic.put("boxes", new Box("inner", cyclic));
    add("ArrayListMultimap cyclic", cyclic);
    // The list is written as another object, so the multimap inside it first gets a stand-in.
    Multimap<String, Object> inner = ArrayListMultimap.create();
    List<Object> outer = Collections.unmodifiableList(new LinkedList<>(List.of(inner)));
    inner.put("outer", outer);
    add("ArrayListMultimap in a cyclic wrapper", outer);
  }

  private static List<Integer> repeated(List<Integer> numbers) {
    List<Integer> repeated = new ArrayList<>();
    for (Integer number : numbers) repeated.addAll(Collections.nCopies(number % 3 + 1, number));
    return repeated;
  }

  private void addMultisets() {
    addSizes("HashMultiset", 40, numbers -> HashMultiset.create(repeated(numbers)));
    addSizes("TreeMultiset", 40, numbers -> TreeMultiset.create(repeated(numbers)));
    addSizes("ImmutableMultiset", 40, numbers -> ImmutableMultiset.copyOf(repeated(numbers)));
    add("LinkedHashMultiset", LinkedHashMultiset.create(List.of("b", "a", "b")));
    add("ImmutableSortedMultiset", ImmutableSortedMultiset.of("b", "a", "b"));
    add("EnumMultiset", EnumMultiset.create(List.of(DayOfWeek.FRIDAY, DayOfWeek.MONDAY, DayOfWeek.FRIDAY)));
    add("ConcurrentHashMultiset", ConcurrentHashMultiset.create(List.of("b", "a", "b")));
    add("unmodifiableMultiset", Multisets.unmodifiableMultiset(HashMultiset.create(List.of("b", "a", "b"))));
    addCycle("HashMultiset", box -> HashMultiset.create(List.of(box, box)));
  }

  private static <T extends Table<String, Integer, Integer>> T filled(T table, List<Integer> numbers) {
    for (Integer number : numbers) table.put(number % 2 == 0 ? "even" : "odd", number / 2, number);
    return table;
  }

  private void addTables() {
    addSizes("HashBasedTable", 40, numbers -> filled(HashBasedTable.create(), numbers));
    addSizes("ImmutableTable", 40, numbers -> ImmutableTable.copyOf(filled(HashBasedTable.create(), numbers)));
    add("ImmutableTable sparse", ImmutableTable.builder().put("a", 1, "x").put("b", 2, "y").put("c", 3, "z").put("a", 3, "w").build());
    add("TreeBasedTable", filled(TreeBasedTable.<String, Integer, Integer>create(), numbers(3)));
    add("ArrayTable", filled(ArrayTable.<String, Integer, Integer>create(List.of("odd", "even"), List.of(0, 1)), numbers(3)));
    add("unmodifiableTable", Tables.unmodifiableTable(filled(HashBasedTable.create(), numbers(3))));
  }

  @Override
  Object view(Object value) {
    if (value instanceof Optional<?> optional) return new Held(optional.orNull());
    if (value instanceof Declared maps) return named("any", maps.any, "immutable", maps.immutable, "both", maps.both);
    if (value instanceof Table<?, ?, ?> table) return table.rowMap();
    if (value instanceof RangeSet<?> set) return listOf(set.asRanges());
    if (value instanceof Multimap<?, ?> multimap) {
      Map<Object, Object> map = new LinkedHashMap<>();
      multimap.asMap().forEach((key, values) -> map.put(key, value instanceof HashMultimap ? new Bag(values) : listOf(values)));
      return value instanceof HashMultimap || value instanceof ArrayListMultimap ? new Unordered(map) : map;
    }
    if (value instanceof HashMultiset<?> || value instanceof ConcurrentHashMultiset<?>) return new Bag((Multiset<?>) value);
    if (!(value instanceof Range<?> range)) return null;
    return named(
        "lowerEndpoint", range.hasLowerBound() ? range.lowerEndpoint() : null,
        "lowerBoundType", range.hasLowerBound() ? range.lowerBoundType() : null,
        "upperEndpoint", range.hasUpperBound() ? range.upperEndpoint() : null,
        "upperBoundType", range.hasUpperBound() ? range.upperBoundType() : null);
  }
}
