import java.util.*;
import scala.Tuple2;
import scala.collection.IterableOnce;
import scala.jdk.javaapi.CollectionConverters;
import scala.math.Ordering;

/** The `FixtureProgram` of Scala 2.13, whose library Scala 3 uses too. It cannot share a class path with 2.11. */
@SuppressWarnings({"rawtypes", "unchecked"})
public final class LibraryFixtures extends Library {
  private static List<?> pairs(List<Integer> numbers) {
    return keyed(numbers).entrySet().stream().map(entry -> new Tuple2<>(entry.getKey(), entry.getValue())).toList();
  }

  /** Calls `from` on a companion object. `evidence` is an ordering or a class tag, if it needs one. */
  private static Object make(String name, List<?> elements, Object... evidence) {
    try {
      Object companion = Class.forName("scala.collection." + name + "$").getField("MODULE$").get(null);
      List<Object> arguments = with(new ArrayList<Object>(List.of(CollectionConverters.asScala(elements))), List.of(evidence));
      for (var method : companion.getClass().getMethods()) {
        if (method.getName().equals("from") && method.getParameterCount() == arguments.size() && method.getParameterTypes()[0] == IterableOnce.class) {
          return method.invoke(companion, arguments.toArray());
        }
      }
      throw new NoSuchMethodException(name);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  void addSamples() {
    for (String name : "immutable.List immutable.Vector immutable.Set mutable.ArrayBuffer mutable.HashSet".split(" ")) {
      addSizes(name, 70, numbers -> make(name, numbers));
    }
    for (String name : "immutable.Map mutable.HashMap".split(" ")) addSizes(name, 70, numbers -> make(name, pairs(numbers)));
    for (String name : ("immutable.Queue immutable.ListSet immutable.HashSet mutable.ListBuffer mutable.ArrayDeque mutable.Queue "
        + "mutable.Stack mutable.LinkedHashSet").split(" ")) add(name, make(name, numbers(3)));
    for (String name : "immutable.ListMap immutable.HashMap mutable.LinkedHashMap".split(" ")) {
      add(name, make(name, pairs(numbers(5))));
    }
    for (String folder : List.of("immutable", "mutable")) {
      add(folder + ".TreeSet", make(folder + ".TreeSet", numbers(3), Ordering.Int$.MODULE$));
      add(folder + ".TreeMap", make(folder + ".TreeMap", pairs(numbers(3)), Ordering.String$.MODULE$));
      add(folder + ".ArraySeq", make(folder + ".ArraySeq", List.of("a", "b"), scala.reflect.ClassTag.AnyRef()));
      add(folder + ".ArraySeq of ints", make(folder + ".ArraySeq", numbers(2), scala.reflect.ClassTag.Int()));
    }
    add("Range", new scala.collection.immutable.Range.Exclusive(1, 10, 4));
    add("Range inclusive", new scala.collection.immutable.Range.Inclusive(5, 1, -2));
    add("Range empty", new scala.collection.immutable.Range.Exclusive(5, 1, 1));
    add("Range empty with a wide step", new scala.collection.immutable.Range.Exclusive(5, 1, 1_000_000_000));
    add("Some", new scala.Some<>("here"));
    add("None", scala.None$.MODULE$);
    add("Tuple2 specialised", new scala.Tuple2$mcII$sp(3, 5));
    add("Tuple3", new scala.Tuple3<>("a", scala.None$.MODULE$, new scala.Some<>(make("immutable.List", numbers(2)))));
    add("BigInt", scala.math.BigInt.apply("12345678901234567890"));
    add("BigInt small", scala.math.BigInt.apply(7));
    add("BigDecimal", scala.math.BigDecimal.exact("19.90"));
    addCycle("immutable.List", box -> make("immutable.List", List.of(box)));
    addCycle("mutable.HashMap", box -> make("mutable.HashMap", List.of(new Tuple2<>("owner", box))));
  }

  @Override
  Object view(Object value) {
    if (value instanceof scala.Option<?> option) return new Held(option.isDefined() ? option.get() : null);
    if (value instanceof scala.math.BigInt number) return new Held(number.bigInteger());
    if (value instanceof scala.math.BigDecimal number) return new Held(number.bigDecimal());
    boolean isHashed = value.getClass().getName().contains(".Hash");
    if (value instanceof scala.collection.Map<?, ?> map) {
      return isHashed ? new Unordered(CollectionConverters.asJava(map)) : CollectionConverters.asJava(map);
    }
    if (value instanceof scala.collection.Set<?> set) {
      return isHashed ? new Unordered(CollectionConverters.asJava(set)) : CollectionConverters.asJava(set);
    }
    if (value instanceof scala.collection.Seq<?> seq) return listOf(CollectionConverters.asJava(seq));
    if (!value.getClass().getName().startsWith("scala.Tuple")) return null;
    return listOf(() -> CollectionConverters.asJava(((scala.Product) value).productIterator()));
  }

  public static void main(String[] arguments) throws Exception {
    new FixtureProgram(Map.of("scala-2.13", new LibraryFixtures())).run(arguments);
  }
}
