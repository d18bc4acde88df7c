import it.unimi.dsi.fastutil.ints.*;
import it.unimi.dsi.fastutil.objects.*;
import java.util.*;

final class Fastutil extends Primitives {
  private static String className(String type, String rest) {
    String folder = type.equals("Reference") ? "object" : type.toLowerCase(Locale.ROOT);
    return "it.unimi.dsi.fastutil." + folder + "s." + type + rest;
  }

  @Override
  void addSamples() {
    // 300 ints take more than one block.
    for (int size : new int[] {0, 1, 3, 300}) {
      addFilled(className("Int", "ArrayList"), size, "Int");
      addFilled(className("Int", "OpenHashSet"), size, "Int");
      addFilled(className("Int", "2ObjectOpenHashMap"), Math.min(size, 40), "Int", "Object");
    }
    for (String type : "Boolean Byte Short Long Float Double Char Object Reference".split(" ")) {
      addFilled(className(type, "ArrayList"), 3, type);
      addFilled(className("Long", "2" + type + "OpenHashMap"), 3, "Long", type);
    }
    for (String type : List.of("Int", "Object")) {
      for (String form : "LinkedOpenHashSet ArraySet AVLTreeSet RBTreeSet OpenHashBigSet BigArrayBigList".split(" ")) {
        addFilled(className(type, form), 3, type);
      }
      for (String form : "OpenHashMap LinkedOpenHashMap ArrayMap AVLTreeMap RBTreeMap".split(" ")) {
        addFilled(className(type, "2Double" + form), 3, type, "Double");
      }
    }
    add("IntImmutableList", IntList.of(1, 2, 3));
    add("ObjectImmutableList", ObjectList.of("a", "b"));
    add("IntLists.emptyList", IntLists.emptyList());
    add("IntSets.emptySet", IntSets.emptySet());
    add("Int2IntMaps.EMPTY_MAP", Int2IntMaps.EMPTY_MAP);
    add("IntLists.singleton", IntLists.singleton(7));
    add("IntSets.singleton", IntSets.singleton(7));
    add("Int2ObjectMaps.singleton", Int2ObjectMaps.singleton(7, "seven"));
    add("IntLists.unmodifiable", IntLists.unmodifiable(IntArrayList.of(1, 2)));
    add("IntSets.synchronize", IntSets.synchronize(IntArraySet.of(1, 2)));
    add("Int2IntMaps.unmodifiable", Int2IntMaps.unmodifiable(new Int2IntArrayMap(new int[] {1}, new int[] {2})));
    add("Int2IntMaps.synchronize", Int2IntMaps.synchronize(new Int2IntArrayMap(new int[] {1}, new int[] {2})));
    add("DoubleOpenHashSet with both zeros", new it.unimi.dsi.fastutil.doubles.DoubleOpenHashSet(new double[] {0.0, -0.0}));
    add("nested", new Object2ObjectArrayMap<>(Map.of("ids", IntArrayList.of(1, 2))));
    Int2ObjectMap<Object> cyclic = new Int2ObjectOpenHashMap<>();
    cyclic.put(1, new Box("inner", cyclic));
    add("Int2ObjectOpenHashMap cyclic", cyclic);
  }

  @Override
  Object view(Object value) {
    if (value instanceof it.unimi.dsi.fastutil.BigList<?> list) return listOf(list);
    return value.getClass().getName().matches("it\\.unimi.*(?<!Linked)OpenHash.*") ? new Unordered(value) : null;
  }
}
