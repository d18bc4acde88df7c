import io.vavr.Tuple;
import io.vavr.collection.*;
import io.vavr.control.Option;

final class Vavr extends Library {
  @Override
  void addSamples() {
    addSizes("List", 70, List::ofAll);
    addSizes("Vector", 1100, Vector::ofAll);
    addSizes("Array", 40, Array::ofAll);
    addSizes("Queue", 40, Queue::ofAll);
    addSizes("HashSet", 70, HashSet::ofAll);
    addSizes("LinkedHashSet", 40, LinkedHashSet::ofAll);
    addSizes("TreeSet", 40, TreeSet::ofAll);
    addSizes("HashMap", 150, numbers -> HashMap.ofAll(keyed(numbers)));
    addSizes("LinkedHashMap", 40, numbers -> LinkedHashMap.ofAll(keyed(numbers)));
    addSizes("TreeMap", 40, numbers -> TreeMap.ofAll(keyed(numbers)));
    add("Vector sliced", Vector.ofAll(numbers(70)).slice(30, 68).prepend(0));
    add("Vector of ints", Vector.ofAll(1, 2, 3));
    add("Vector of longs", Vector.range(0L, 40L));
    add("Vector of chars", Vector.ofAll('a', 'b'));
    add("Queue enqueued", Queue.of(1, 2).enqueue(3).enqueue(4));
    add("HashMap with collisions", HashMap.of("Aa", 1, "BB", 2, "C#", null));
    add("Stream", Stream.of(1, 2, 3));
    add("Stream empty", Stream.empty());
    add("Some", Option.of("here"));
    add("None", Option.none());
    add("Tuple0", Tuple.empty());
    add("Tuple2", Tuple.of("a", 1L));
    add("Tuple3 nested", Tuple.of(List.of(Option.of(HashMap.of("a", Vector.of("b")))), null, 3));
    addCycle("List", List::of);
    addCycle("HashMap", box -> HashMap.of("owner", box));
  }

  @Override
  Object view(Object value) {
    if (value instanceof Option<?> option) return new Held(option.getOrNull());
    if (value instanceof Tuple tuple) return listOf(tuple.toSeq());
    if (value instanceof Seq<?> seq) return listOf(seq);
    if (value instanceof Set<?> set) return new java.util.LinkedHashSet<>(listOf(set));
    if (!(value instanceof Map<?, ?> map)) return null;
    java.util.Map<Object, Object> entries = new java.util.LinkedHashMap<>();
    for (var entry : map) entries.put(entry._1, entry._2);
    return entries;
  }
}
