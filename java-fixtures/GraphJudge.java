import java.io.*;
import java.lang.reflect.*;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.*;
import java.util.concurrent.*;

/**
 * Writes and reads random graphs of generated classes, and says what values they have, with a line of JSON for each.
 * Every such class has a field n that tells its instances apart.
 *
 * <ul>
 *   <li>write FOLDER: for each class name and seed on standard input, a stream and its values
 *   <li>read FOLDER: for each stream in Base64 on standard input, its values or the error
 * </ul>
 *
 * A text that starts with an exclamation mark stands for something that would fail the program later.
 */
public final class GraphJudge {
  private static ClassLoader loader;

  public static void main(String[] args) throws Exception {
    loader = new URLClassLoader(new URL[] {new File(args[1]).toURI().toURL()}, ClassLoader.getPlatformClassLoader());
    PrintStream out = new PrintStream(new BufferedOutputStream(System.out));
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in));
    // A hashCode that never ends must overflow soon.
    Thread thread = new Thread(null, () -> lines.lines().forEach(line -> out.println(Json.of(answer(args[0], line)))), "judge", 1 << 20);
    thread.start();
    thread.join();
    out.flush();
  }

  private static Map<String, Object> answer(String question, String line) {
    try {
      if (question.equals("read")) return Map.of("values", new Values().of(read(Base64.getDecoder().decode(line))));
      String[] words = line.split(" ");
      Object root = new Maker(Class.forName(words[0], true, loader), Long.parseLong(words[1])).graph();
      return Map.of("stream", write(root), "values", new Values().of(root));
    } catch (Exception | LinkageError | StackOverflowError e) {
      return Map.of("error", e.toString());
    }
  }

  private static byte[] write(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  private static Object read(byte[] bytes) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(bytes)) {
      @Override
      protected Class<?> resolveClass(ObjectStreamClass descriptor) throws ClassNotFoundException {
        return Class.forName(descriptor.getName(), false, loader);
      }
    }.readObject();
  }

  private static Class<?> erased(Type type) {
    if (type instanceof ParameterizedType generic) return (Class<?>) generic.getRawType();
    return type instanceof Class<?> plain ? plain : Object.class;
  }

  private static Type argument(Type type, int index) {
    return type instanceof ParameterizedType generic ? generic.getActualTypeArguments()[index] : Object.class;
  }

  /** The fields of an instance's serializable classes, transient ones too. */
  private static List<Field> fieldsOf(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> each = type; Serializable.class.isAssignableFrom(each); each = each.getSuperclass()) {
      for (Field field : each.getDeclaredFields()) {
        field.setAccessible(true);
        if (!Modifier.isStatic(field.getModifiers())) fields.add(field);
      }
    }
    return fields;
  }

  /** Makes a tree, and then points some of its fields at other parts of it. */
  private static final class Maker {
    private final Class<?> root;
    private final Random random;
    private final List<Object> objects = new ArrayList<>();
    private final Map<Type, List<Object>> made = new HashMap<>();
    private int count;

    Maker(Class<?> root, long seed) {
      this.root = root;
      this.random = new Random(seed * 0x9e3779b97f4a7c15L);
    }

    Object graph() throws Exception {
      Object top = object(root, 0);
      int rarity = pick(List.of(1000, 8, 3));
      for (Object object : objects) {
        for (Field field : object.getClass().isRecord() ? List.<Field>of() : fieldsOf(object.getClass())) {
          List<Object> others = made.getOrDefault(field.getGenericType(), List.of());
          if (!others.isEmpty() && random.nextInt(rarity) == 0) field.set(object, pick(others));
        }
      }
      return top;
    }

    private <T> T pick(List<T> choices) {
      return choices.get(random.nextInt(choices.size()));
    }

    private Object note(Type type, Object value) {
      for (Type each : List.of(type, Object.class)) made.computeIfAbsent(each, key -> new ArrayList<>()).add(value);
      return value;
    }

    private Object object(Class<?> type, int depth) throws Exception {
      int n = count++;
      List<Field> fields = fieldsOf(type);
      Object[] values = new Object[fields.size()];
      for (int index = 0; index < values.length; index++) {
        Field field = fields.get(index);
        boolean isNull = !field.getType().isPrimitive() && (depth > 2 || random.nextInt(6) == 0);
        values[index] = field.getName().equals("n") ? (Object) n : isNull ? null : value(field.getGenericType(), depth + 1);
      }
      Object object = type.isRecord() ? type.getConstructors()[0].newInstance(values) : type.getConstructor().newInstance();
      for (int index = 0; index < values.length && !type.isRecord(); index++) fields.get(index).set(object, values[index]);
      objects.add(object);
      return note(type, object);
    }

    private Object value(Type type, int depth) throws Exception {
      Class<?> raw = erased(type);
      boolean isOdd = random.nextInt(12) == 0;
      if (raw == int.class || raw == Integer.class) return isOdd ? (1 << 24) + 1 : random.nextInt(9) - 2;
      if (raw == long.class || raw == Long.class) return isOdd ? (1L << 53) + 1 : (long) random.nextInt(300);
      if (raw == double.class) return isOdd ? 0.1 : random.nextInt(4) / (random.nextInt(4) == 0 ? 2.0 : 1.0);
      if (raw == boolean.class) return random.nextBoolean();
      if (raw == String.class) return isOdd ? "other" : pick(List.of("X", "Y", "Z"));
      if (raw.isEnum()) return pick(List.of(raw.getEnumConstants()));
      if (raw == byte[].class) return write(new Maker(Class.forName(root.getPackageName() + ".C", true, loader), random.nextLong()).leaf());
      if (raw == Object.class) {
        String name = root.getPackageName() + "." + pick(List.of("A", "B", "C", "Kind"));
        return value(Class.forName(name, true, loader), depth);
      }
      if (raw.getClassLoader() == loader && !raw.isArray()) return object(raw, depth);
      List<Object> items = new ArrayList<>();
      for (int left = random.nextInt(4); left > 0; left--) items.add(value(raw.isArray() ? raw.getComponentType() : argument(type, 0), depth));
      if (raw.isArray()) {
        Object array = Array.newInstance(raw.getComponentType(), items.size());
        for (int index = 0; index < items.size(); index++) Array.set(array, index, items.get(index));
        return note(type, array);
      }
      return note(type, raw == List.class ? list(items) : raw == Set.class ? set(items, erased(argument(type, 0))) : map(items, type, depth));
    }

    /** An object with nothing but nulls and primitives in it. */
    private Object leaf() throws Exception {
      return object(root, 3);
    }

    private List<Object> list(List<Object> items) {
      return pick(List.of(items, items, List.copyOf(items), Collections.unmodifiableList(items), new LinkedList<>(items), new Vector<>(items),
          Arrays.asList(items.toArray()), Collections.unmodifiableList(List.copyOf(items)),
          items.size() == 1 ? Collections.singletonList(items.get(0)) : items.isEmpty() ? Collections.emptyList() : items));
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private Set<Object> set(List<Object> items, Class<?> type) {
      List<Set<Object>> sets = new ArrayList<>(List.of(new HashSet<>(), new LinkedHashSet<>(), ConcurrentHashMap.newKeySet()));
      if (Comparable.class.isAssignableFrom(type)) sets.addAll(List.of(new TreeSet<>(), new TreeSet<>(Collections.reverseOrder()), new ConcurrentSkipListSet<>()));
      if (type.isEnum()) sets.add((Set) EnumSet.noneOf((Class) type));
      Set<Object> set = pick(sets);
      set.addAll(items);
      return pick(List.of(set, set, set, Set.copyOf(set), Collections.unmodifiableSet(set)));
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    private Map<Object, Object> map(List<Object> keys, Type type, int depth) throws Exception {
      Class<?> keyType = erased(argument(type, 0));
      List<Map<Object, Object>> maps = new ArrayList<>(List.of(new HashMap<>(), new LinkedHashMap<>(), new ConcurrentHashMap<>()));
      if (Comparable.class.isAssignableFrom(keyType)) maps.add(new TreeMap<>());
      if (keyType.isEnum()) maps.add(new EnumMap(keyType));
      Map<Object, Object> map = pick(maps);
      for (Object key : keys) map.put(key, value(argument(type, 1), depth));
      return pick(List.of(map, map, Map.copyOf(map), Collections.synchronizedMap(map)));
    }
  }

  /** The fields of each object that can be reached, by its n. A reference is an at sign and that number. */
  private static final class Values {
    private final Map<String, Object> objects = new TreeMap<>();

    Map<String, Object> of(Object root) throws Exception {
      value(root, Object.class);
      return objects;
    }

    private Object value(Object value, Type type) throws Exception {
      if (value == null) return null;
      if (!erased(type).isPrimitive() && !erased(type).isInstance(value)) return "!of the wrong class";
      if (value instanceof Double || value instanceof Float) return new BigDecimal(((Number) value).doubleValue()).toPlainString();
      if (value instanceof Number || value instanceof Boolean || value instanceof String || value instanceof Enum) return value.toString();
      if (value instanceof byte[] bytes) return Map.of("stream", nested(bytes));
      List<Object> items = new ArrayList<>();
      if (value instanceof Map<?, ?> map) {
        for (Map.Entry<?, ?> entry : map.entrySet())
          items.add(Json.list(key(entry.getKey(), map.keySet(), argument(type, 0)), value(entry.getValue(), argument(type, 1))));
        return Map.of("unordered", items);
      }
      if (value instanceof Collection<?> all) {
        for (Object item : all) items.add(all instanceof Set<?> set ? key(item, set, argument(type, 0)) : value(item, argument(type, 0)));
        return Map.of(all instanceof Set ? "unordered" : "ordered", items);
      }
      if (value.getClass().isArray()) {
        for (int index = 0; index < Array.getLength(value); index++) items.add(value(Array.get(value, index), Object.class));
        return Map.of("ordered", items);
      }
      return value.getClass().getClassLoader() == loader ? object(value) : "!a " + value.getClass().getName();
    }

    private Object nested(byte[] bytes) {
      try {
        return new Values().of(read(bytes));
      } catch (Exception | LinkageError e) {
        return "!" + e;
      }
    }

    private Object key(Object key, Set<?> keys, Type type) throws Exception {
      return keys.contains(key) ? value(key, type) : "!not found in its own collection";
    }

    private String object(Object object) throws Exception {
      Field n = object.getClass().getDeclaredField("n");
      n.setAccessible(true);
      String id = "@" + n.get(object);
      Map<String, Object> fields = new TreeMap<>();
      if (objects.putIfAbsent(id, fields) == null) {
        for (Field field : fieldsOf(object.getClass())) fields.put(field.getName(), value(field.get(object), typeOf(field)));
      }
      return id;
    }

    private static Type typeOf(Field field) {
      try {
        return field.getGenericType();
      } catch (TypeNotPresentException | LinkageError e) {
        return field.getType();
      }
    }
  }
}
