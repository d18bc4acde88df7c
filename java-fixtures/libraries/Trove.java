import java.lang.reflect.Array;
import java.util.*;

/** Version 2 has its classes in one package, and version 3 in several. */
final class Trove extends Primitives {
  private final int version;

  Trove(int version) {
    this.version = version;
  }

  private String className(String folder, String name) {
    return "gnu.trove." + (version == 2 ? "" : folder + ".") + "T" + name;
  }

  @Override
  void addSamples() throws Exception {
    for (int size : new int[] {0, 1, 3, 300}) {
      addFilled(className("list.array", "IntArrayList"), size, "Int");
      addFilled(className("set.hash", "IntHashSet"), size, "Int");
      addFilled(className("map.hash", "IntObjectHashMap"), Math.min(size, 40), "Int", "Object");
    }
    for (String type : TYPES) {
      if (type.equals("Int") || (type.equals("Char") && version == 2)) continue;
      addFilled(className("list.array", type + "ArrayList"), 3, type);
      addFilled(className("set.hash", type + "HashSet"), 3, type);
      addFilled(className("map.hash", "Int" + type + "HashMap"), 3, "Int", type);
      addFilled(className("map.hash", type + "IntHashMap"), 3, type, "Int");
      addFilled(className("map.hash", type + "ObjectHashMap"), 3, type, "Object");
      addFilled(className("map.hash", "Object" + type + "HashMap"), 3, "Object", type);
    }
    addFilled(className("set.hash", "HashSet"), 3, "Object");
    addFilled(className("map.hash", "HashMap"), 3, "Object", "Object");
    if (version == 3) {
      addFilled(className("list.linked", "IntLinkedList"), 3, "Int");
      addFilled(className("set.hash", "LinkedHashSet"), 3, "Object");
      add("unmodifiableList", gnu.trove.TCollections.unmodifiableList(new gnu.trove.list.array.TIntArrayList(new int[] {1, 2})));
      add("synchronizedMap", gnu.trove.TCollections.synchronizedMap(new gnu.trove.map.hash.TIntIntHashMap(new int[] {1}, new int[] {2})));
    }
    Object cyclic = filled(className("map.hash", "IntObjectHashMap"), 0);
    call(cyclic, "put", 1, new Box("inner", cyclic));
    call(cyclic, "put", 2, filled(className("list.array", "IntArrayList"), 2, "Int"));
    add("TIntObjectHashMap cyclic", cyclic);
  }

  private static List<Object> elementsOf(Object array) {
    List<Object> elements = new ArrayList<>();
    for (int index = 0; index < Array.getLength(array); index++) elements.add(Array.get(array, index));
    return elements;
  }

  @Override
  Object view(Object value) throws Exception {
    String name = value.getClass().getName();
    if (!name.startsWith("gnu.trove.") || name.matches("gnu\\.trove\\.\\w+") != (version == 2)) return null;
    if (value instanceof Map || value instanceof Set) return name.contains("Linked") ? null : new Unordered(value);
    if (name.endsWith("List")) return elementsOf(call(value, version == 2 ? "toNativeArray" : "toArray"));
    if (name.endsWith("Set")) return new HashSet<>(elementsOf(call(value, "toArray")));
    Map<Object, Object> map = new HashMap<>();
    for (Object key : elementsOf(call(value, "keys"))) map.put(key, call(value, "get", key));
    return map;
  }
}
