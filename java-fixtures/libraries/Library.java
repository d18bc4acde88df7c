import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The samples of one library, and what its values hold according to its public methods. */
abstract class Library {
  /** The elements of a collection that is no list, but may repeat them. */
  record Bag(Iterable<?> elements) {}

  /** A value that reads as the library's text for it. */
  record Text(Object value) {}

  /** An object that reads with at least these fields. */
  record Named(Map<String, Object> fields) {}

  /** The content of an optional or a holder, which may be null. */
  record Held(Object value) {}

  /** A set or map whose serial form is not in the order in which it iterates. */
  record Unordered(Object collection) {}

  final Map<String, Object> samples = new LinkedHashMap<>();

  abstract void addSamples() throws Exception;

  /** A value of this library as JDK collections and the records above. Null for anything else. */
  Object view(Object value) throws Exception {
    return null;
  }

  final void add(String name, Object sample) {
    if (samples.put(name, sample) != null) throw new IllegalArgumentException("two samples are named " + name);
  }

  /** Adds a collection of no numbers, of one, of three and of `large`. */
  final void addSizes(String name, int large, Function<List<Integer>, Object> make) {
    add(name + " empty", make.apply(numbers(0)));
    add(name + " one", make.apply(numbers(1)));
    add(name, make.apply(numbers(3)));
    add(name + " large", make.apply(numbers(large)));
  }

  /** Adds a box that holds a collection, which holds the box. */
  final void addCycle(String name, Function<Box, Object> make) {
    Box box = new Box("owner", null);
    box.content = make.apply(box);
    add(name + " cyclic", box);
  }

  static List<Integer> numbers(int count) {
    List<Integer> numbers = new ArrayList<>();
    for (int index = 0; index < count; index++) numbers.add(index + 1);
    return numbers;
  }

  /** Maps "k1" to 1, and so on. */
  static Map<String, Integer> keyed(List<Integer> numbers) {
    Map<String, Integer> map = new LinkedHashMap<>();
    for (Integer number : numbers) map.put(("k" + number).intern(), number);
    return map;
  }

  static Named named(Object... namesAndValues) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int index = 0; index < namesAndValues.length; index += 2) {
      fields.put((String) namesAndValues[index], namesAndValues[index + 1]);
    }
    return new Named(fields);
  }

  static List<Object> listOf(Iterable<?> elements) {
    List<Object> list = new ArrayList<>();
    elements.forEach(list::add);
    return list;
  }

  static <T extends java.util.Collection<E>, E> T with(T collection, java.util.Collection<? extends E> elements) {
    collection.addAll(elements);
    return collection;
  }

  static <T extends Map<K, V>, K, V> T with(T map, Map<? extends K, ? extends V> entries) {
    map.putAll(entries);
    return map;
  }
}
