import java.util.*;
import scala.Tuple2;
import scala.collection.JavaConversions;
import scala.collection.Seq;
import scala.math.Ordering;

@SuppressWarnings({"rawtypes", "unchecked"})
final class Scala extends Library {
  private static Seq seq(List<?> elements) {
    return JavaConversions.asScalaBuffer(elements).toList();
  }

  private static Seq pairs(List<Integer> numbers) {
    return seq(keyed(numbers).entrySet().stream().map(entry -> new Tuple2<>(entry.getKey(), entry.getValue())).toList());
  }

  /** Calls `apply` on a companion object, as `Vector(1, 2)` does in Scala. */
  private static Object make(String name, Object... arguments) {
    try {
      Object companion = Class.forName("scala.collection." + name + "$").getField("MODULE$").get(null);
      for (var method : companion.getClass().getMethods()) {
        if (method.getName().equals("apply") && method.getParameterCount() == arguments.length && method.getParameterTypes()[0] == Seq.class) {
          return method.invoke(companion, arguments);
        }
      }
      throw new NoSuchMethodException(name);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  void addSamples() throws Exception {
    for (String name : "immutable.List immutable.Set immutable.Queue mutable.ArrayBuffer mutable.ListBuffer mutable.HashSet".split(" ")) {
      addSizes(name, 70, numbers -> make(name, seq(numbers)));
    }
    addSizes("immutable.Vector", 1100, numbers -> make("immutable.Vector", seq(numbers)));
    scala.collection.immutable.Vector vector = (scala.collection.immutable.Vector) make("immutable.Vector", seq(numbers(70)));
    add("immutable.Vector sliced", vector.slice(30, 68));
    add("immutable.Vector updated", vector.updateAt(40, "changed").appendBack("last").appendFront("first"));
    for (String name : "immutable.Map mutable.HashMap".split(" ")) addSizes(name, 70, numbers -> make(name, pairs(numbers)));
    for (int size : new int[] {2, 4}) {
      add("immutable.Set of " + size, make("immutable.Set", seq(numbers(size))));
      add("immutable.Map of " + size, make("immutable.Map", pairs(numbers(size))));
    }
    for (String name : "immutable.ListSet immutable.HashSet mutable.LinkedHashSet mutable.Queue".split(" ")) add(name, make(name, seq(numbers(3))));
    for (String name : "immutable.ListMap immutable.HashMap mutable.LinkedHashMap".split(" ")) add(name, make(name, pairs(numbers(3))));
    addSizes("immutable.TreeSet", 40, numbers -> make("immutable.TreeSet", seq(numbers), Ordering.Int$.MODULE$));
    addSizes("immutable.TreeMap", 40, numbers -> make("immutable.TreeMap", pairs(numbers), Ordering.String$.MODULE$));
    add("immutable.Queue enqueued", ((scala.collection.immutable.Queue) make("immutable.Queue", seq(numbers(2)))).enqueue("a").enqueue("b"));
    add("WrappedArray", scala.collection.mutable.WrappedArray.make(new String[] {"a", "b"}));
    add("WrappedArray of ints", scala.collection.mutable.WrappedArray.make(new int[] {1, 2}));
    add("Range", new scala.collection.immutable.Range(1, 10, 4));
    add("Range inclusive", new scala.collection.immutable.Range.Inclusive(5, 1, -2));
    add("Some", new scala.Some<>("here"));
    add("None", scala.None$.MODULE$);
    add("Tuple2", new Tuple2<>("a", 1L));
    add("Tuple2 specialised", new scala.Tuple2$mcII$sp(3, 5));
    add("Tuple2 specialised twice over", new scala.Tuple2$mcJD$sp(3, 0.5));
    add("Tuple1 specialised", new scala.Tuple1$mcD$sp(0.5));
    add("Tuple3", new scala.Tuple3<>("a", null, new scala.Some<>(seq(numbers(2)))));
    add("Tuple11", new scala.Tuple11<>(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11));
    add("BigInt", scala.math.BigInt.apply("12345678901234567890"));
    add("BigDecimal", scala.math.BigDecimal.exact("19.90"));
    addCycle("immutable.List", box -> seq(List.of(box)));
    addCycle("immutable.Vector", box -> make("immutable.Vector", seq(List.of(box))));
    addCycle("immutable.Map", box -> make("immutable.Map", seq(List.of(new Tuple2<>("owner", box)))));
  }

  @Override
  Object view(Object value) {
    if (value instanceof scala.Option<?> option) return new Held(option.isDefined() ? option.get() : null);
    if (value instanceof scala.math.BigInt number) return new Held(number.bigInteger());
    if (value instanceof scala.math.BigDecimal number) return new Held(number.bigDecimal());
    boolean isHashed = value.getClass().getName().contains(".Hash");
    if (value instanceof scala.collection.Map<?, ?> map) {
      return isHashed ? new Unordered(JavaConversions.mapAsJavaMap(map)) : JavaConversions.mapAsJavaMap(map);
    }
    if (value instanceof scala.collection.Set<?> set) {
      return isHashed ? new Unordered(JavaConversions.setAsJavaSet(set)) : JavaConversions.setAsJavaSet(set);
    }
    if (value instanceof Seq<?> seq) return listOf(JavaConversions.asJavaIterable(seq));
    if (!value.getClass().getName().startsWith("scala.Tuple")) return null;
    return listOf(() -> JavaConversions.asJavaIterator(((scala.Product) value).productIterator()));
  }
}
