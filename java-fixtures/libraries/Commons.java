import java.util.*;
import org.apache.commons.collections4.collection.CompositeCollection;
import org.apache.commons.collections4.map.CompositeMap;
import org.apache.commons.collections4.set.CompositeSet;

/** Versions 3 and 4 have the same classes in two packages, so they are made by name. */
@SuppressWarnings({"rawtypes", "unchecked"})
final class Commons extends Library {
  private final String root;

  Commons(String root) {
    this.root = "org.apache.commons." + root + ".";
  }

  private boolean has(String name) {
    return Commons.class.getResource("/" + (root + name).replace('.', '/') + ".class") != null;
  }

  private <T> T make(String name, Object... arguments) {
    try {
      next:
      for (var constructor : Class.forName(root + name).getDeclaredConstructors()) {
        Class<?>[] types = constructor.getParameterTypes();
        if (types.length != arguments.length) continue;
        for (int index = 0; index < types.length; index++) {
          if (!(types[index] == int.class ? Integer.class : types[index]).isInstance(arguments[index])) continue next;
        }
        constructor.setAccessible(true);
        return (T) constructor.newInstance(arguments);
      }
      throw new NoSuchMethodException(name);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private void addMap(String name, Object... arguments) {
    if (has(name)) add(name, with((Map) make(name, arguments), keyed(numbers(3))));
  }

  private void addCollection(String name, Object... arguments) {
    if (has(name)) add(name, with((Collection) make(name, arguments), List.of("b", "a", "b")));
  }

  private void addWrapper(String name, Object... arguments) {
    if (has(name)) add(name, make(name, arguments));
  }

  private Collection bag(String name, List<Integer> numbers) {
    Collection bag = make(name);
    for (Integer number : numbers) bag.addAll(Collections.nCopies(number % 3 + 1, number));
    return bag;
  }

  @Override
  void addSamples() {
    for (String name : "map.HashedMap map.LinkedMap map.LRUMap map.Flat3Map map.ListOrderedMap bidimap.DualHashBidiMap".split(" ")) {
      addSizes(name, 40, numbers -> with((Map) make(name), keyed(numbers)));
    }
    for (String name : ("map.CaseInsensitiveMap map.IdentityMap map.ReferenceMap map.PassiveExpiringMap bidimap.DualTreeBidiMap "
        + "bidimap.DualLinkedHashBidiMap trie.PatriciaTrie FastHashMap FastTreeMap").split(" ")) addMap(name);
    if (root.contains("4")) addMap("bidimap.TreeBidiMap");
    addWrapper("map.SingletonMap", "key", 1L);
    for (String name : "bag.HashBag bag.TreeBag multiset.HashMultiSet".split(" ")) {
      if (has(name)) addSizes(name, 40, numbers -> bag(name, numbers));
    }
    addSizes("list.NodeCachingLinkedList", 40, numbers -> make("list.NodeCachingLinkedList", numbers));
    addSizes("set.ListOrderedSet", 40, numbers -> with((Set) make("set.ListOrderedSet"), numbers));
    for (String name : "list.CursorableLinkedList list.GrowthList ArrayStack FastArrayList buffer.UnboundedFifoBuffer".split(" ")) addCollection(name);
    addCollection("queue.CircularFifoQueue", 2);
    addCollection("buffer.CircularFifoBuffer", 2);
    addCollection("list.SetUniqueList", new ArrayList<>(), new HashSet<>());
    addCollection("set.MapBackedSet", new HashMap<>(), "present");
    addWrappers();
    if (root.contains("4")) addComposites();
    for (String name : "multimap.ArrayListValuedHashMap multimap.HashSetValuedHashMap".split(" ")) {
      if (!has(name)) continue;
      addSizes(name, 40, numbers -> {
        org.apache.commons.collections4.MultiValuedMap map = make(name);
        for (Integer number : numbers) map.put(number % 2 == 0 ? "even" : "odd", number);
        return map;
      });
    }
    if (root.contains("4")) addMap("map.MultiValueMap");
    Map cyclic = make("map.HashedMap");
    cyclic.put("box", new Box("inner", cyclic));
    add("map.HashedMap cyclic", cyclic);
    addCycle("bag.HashBag", box -> with((Collection) make("bag.HashBag"), List.of(box, box)));
    add("nested", make("map.UnmodifiableMap", with((Map) make("map.LinkedMap"), Map.of("bag", bag("bag.TreeBag", numbers(2))))));
  }

  private void addComposites() {
    add("CompositeCollection", new CompositeCollection<>(numbers(2), new LinkedHashSet<>(numbers(3))));
    add("CompositeCollection empty", new CompositeCollection<>());
    add("CompositeSet", new CompositeSet<>(new TreeSet<>(numbers(2)), Set.of(7)));
    add("CompositeMap", new CompositeMap<>(Map.of("first", 0), keyed(numbers(2))));
  }

  private void addWrappers() {
    Object notNull = root.contains("4")
        ? org.apache.commons.collections4.PredicateUtils.notNullPredicate()
        : org.apache.commons.collections.PredicateUtils.notNullPredicate();
    for (String kind : "Unmodifiable FixedSize Synchronized Predicated".split(" ")) {
      Map<String, Object> contents = new LinkedHashMap<>();
      contents.put("collection.%sCollection", numbers(2));
      contents.put("list.%sList", numbers(2));
      contents.put("set.%sSet", new LinkedHashSet<>(numbers(2)));
      contents.put("set.%sSortedSet", new TreeSet<>(numbers(2)));
      contents.put("bag.%sBag", bag("bag.TreeBag", numbers(2)));
      contents.put("map.%sMap", keyed(numbers(2)));
      contents.put("map.%sSortedMap", new TreeMap<>(keyed(numbers(2))));
      contents.forEach((pattern, content) -> {
        String name = pattern.formatted(kind);
        if (!kind.equals("Predicated")) addWrapper(name, content);
        else if (content instanceof Map) addWrapper(name, content, notNull, notNull);
        else addWrapper(name, content, notNull);
      });
    }
    addWrapper("map.DefaultedMap", "none");
  }

  @Override
  Object view(Object value) {
    String name = value.getClass().getName();
    if (!name.startsWith(root)) return null;
    if (value instanceof org.apache.commons.collections4.MultiValuedMap<?, ?> multimap) {
      Map<Object, Object> map = new HashMap<>();
      multimap.asMap().forEach((key, values) -> map.put(key, values instanceof Set ? new Bag(values) : listOf(values)));
      return map;
    }
    if (name.endsWith("HashBag") || name.endsWith("HashMultiSet")) return new Bag((Iterable<?>) value);
    if (!(value instanceof Map<?, ?> map) || !name.matches(".*(Hashed|Flat3|Insensitive|Identity|Reference|Composite|HashBidi)Map")) return null;
    Map<Object, Object> copy = new HashMap<>();
    for (Object key : listOf(map.keySet())) copy.put(key, map.get(key));
    return copy;
  }
}
