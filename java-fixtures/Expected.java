import java.io.Externalizable;
import java.io.File;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.net.URL;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.*;
import java.util.concurrent.atomic.*;
import java.util.regex.Pattern;

/**
 * Says what a live object should read as, from its public methods or, for our own classes, its fields. It never looks
 * at a stream. The result is tagged JSON, which test/support/expected.ts compares with a value.
 */
final class Expected {
  /** A run of primitive data. */
  record Block(byte[] bytes) {}

  /** A class that says what its writeObject or writeExternal adds. */
  interface Custom {
    List<Object> data();

    default boolean writesFields() {
      return true;
    }
  }

  /** A subclass of a collection, which says what the collection holds. */
  interface Subclass {
    Object content();
  }

  private final Map<Object, Integer> ids = new IdentityHashMap<>();

  static Object of(Object value) {
    return new Expected().describe(value);
  }

  Object describe(Object value) {
    if (value == null || value instanceof Boolean) return value;
    if (value instanceof AtomicReference<?> reference) return describe(reference.get());
    Object scalar = scalar(value);
    if (scalar != null) return scalar;
    if (ids.containsKey(value)) return Json.list("ref", ids.get(value));
    int id = ids.size();
    ids.put(value, id);
    if (value.getClass().isArray()) return array(id, value);
    if (value instanceof Subclass) return object(id, value);
    if (value instanceof Map<?, ?> map) return map(id, map);
    if (value instanceof Set<?> set) return Json.list("set", id, isOrdered(set), all(inOrder(set, set)));
    if (value instanceof Collection<?> items) return Json.list("list", id, all(items));
    return object(id, value);
  }

  private static Object scalar(Object value) {
    if (value instanceof CharSequence || value instanceof Character || value instanceof UUID || value instanceof URI
        || value instanceof URL || value instanceof File || value instanceof Locale || value instanceof Currency) {
      return value.toString();
    }
    if (value instanceof Enum<?> constant) return constant.name();
    if (value instanceof InetAddress address) return address.getHostAddress();
    if (value instanceof AtomicBoolean flag) return flag.get();
    if (value instanceof Long || value instanceof AtomicLong || value instanceof BigInteger) return Json.list("long", value.toString());
    if (value instanceof BigDecimal) return text(value, value);
    if (value instanceof Number number) return Json.list("number", Double.toString(number.doubleValue()));
    if (value instanceof Timestamp timestamp) return text(value, timestamp.toInstant());
    if (value instanceof Date date) {
      boolean fits = date.getTime() >= -8_640_000_000_000_000L && date.getTime() <= 8_640_000_000_000_000L;
      return fits ? Json.list("date", date.getTime()) : text(value, Instant.ofEpochMilli(date.getTime()));
    }
    if (value instanceof Calendar calendar) return text(value, calendar.toInstant() + "[" + calendar.getTimeZone().getID() + "]");
    if (value instanceof TimeZone zone) return text(value, zone.getID());
    if (value.getClass().getPackageName().equals("java.time")) return text(value, value);
    if (value instanceof BitSet bits) return Json.list("bits", bits.stream().boxed().toList());
    if (value instanceof Block block) return Json.list("block", block.bytes());
    return null;
  }

  private static Object text(Object value, Object text) {
    return Json.list("value", value.getClass().getName().replace("ZoneRegion", "ZoneId"), text.toString());
  }

  private List<Object> all(Collection<?> items) {
    List<Object> described = new ArrayList<>();
    for (Object item : items) described.add(describe(item));
    return described;
  }

  private Object array(int id, Object array) {
    List<Object> items = new ArrayList<>();
    for (int index = 0; index < Array.getLength(array); index++) {
      Object item = Array.get(array, index);
      if (array instanceof byte[]) item = Byte.toUnsignedInt((Byte) item);
      items.add(array instanceof char[] ? (int) (Character) item : item);
    }
    Class<?> element = array.getClass().getComponentType();
    boolean isTyped = element.isPrimitive() && element != boolean.class;
    return isTyped ? Json.list("typed", id, element.getName(), all(items)) : Json.list("list", id, all(items));
  }

  /** These are not written in the order in which they iterate. */
  private static boolean isOrdered(Object collection) {
    return !(collection instanceof Hashtable || collection.getClass().getName().contains("ImmutableCollections"));
  }

  private static List<Object> inOrder(Object collection, Collection<?> keys) {
    List<Object> ordered = new ArrayList<>(keys);
    if (!isOrdered(collection)) ordered.sort(Comparator.comparing(Object::toString));
    return ordered;
  }

  private Object map(int id, Map<?, ?> map) {
    List<Object> pairs = new ArrayList<>();
    if (map instanceof Properties properties) {
      for (Object key : inOrder(map, properties.stringPropertyNames())) {
        Collections.addAll(pairs, key, properties.getProperty((String) key));
      }
    } else if (isOrdered(map)) map.forEach((key, value) -> Collections.addAll(pairs, key, value));
    else for (Object key : inOrder(map, map.keySet())) Collections.addAll(pairs, key, map.get(key));
    return Json.list("map", id, isOrdered(map), all(pairs));
  }

  private Object object(int id, Object value) {
    Map<String, Object> fields = jdkFields(value);
    Class<?> type = value.getClass();
    boolean hasFields = !(value instanceof Externalizable) && !(value instanceof Custom custom && !custom.writesFields());
    for (Class<?> level = type; hasFields && isOurs(level); level = level.getSuperclass()) addFields(value, level, fields);
    if (value instanceof Subclass subclass) fields.put("@value", subclass.content());
    if (value instanceof Custom custom) fields.put("@data", Map.of(type.getName(), custom.data()));
    Map<String, Object> described = new LinkedHashMap<>();
    fields.forEach((name, field) -> described.put(name, name.equals("@data") ? data((Map<?, ?>) field) : describe(field)));
    return Json.list("object", id, Proxy.isProxyClass(type) ? Proxy.class.getName() : type.getName(), described);
  }

  private Object data(Map<?, ?> data) {
    Map.Entry<?, ?> entry = data.entrySet().iterator().next();
    return Json.list("data", entry.getKey(), all((List<?>) entry.getValue()));
  }

  private static boolean isOurs(Class<?> type) {
    return Serializable.class.isAssignableFrom(type) && type.getClassLoader() == Expected.class.getClassLoader() && !Proxy.isProxyClass(type);
  }

  private static void addFields(Object value, Class<?> level, Map<String, Object> fields) {
    for (Field field : level.getDeclaredFields()) {
      if (Modifier.isStatic(field.getModifiers()) || Modifier.isTransient(field.getModifiers())) continue;
      field.setAccessible(true);
      try {
        String name = field.getName();
        fields.put(fields.containsKey(name) ? level.getName() + "." + name : name, field.get(value));
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private static Map<String, Object> jdkFields(Object value) {
    Map<String, Object> fields = new LinkedHashMap<>();
    if (value instanceof Class<?> type) fields.put("name", type.getName());
    else if (value instanceof Pattern pattern) {
      fields.put("source", pattern.pattern());
      fields.put("flags", pattern.flags());
    } else if (value instanceof Throwable throwable) {
      fields.put("detailMessage", throwable.getMessage());
      fields.put("cause", throwable.getCause());
      fields.put("stackTrace", throwable.getStackTrace());
      List<Throwable> suppressed = List.of(throwable.getSuppressed());
      fields.put("suppressedExceptions", suppressed.isEmpty() ? Collections.emptyList() : suppressed);
    } else if (value instanceof StackTraceElement frame) {
      fields.put("declaringClass", frame.getClassName());
      fields.put("methodName", frame.getMethodName());
      fields.put("fileName", frame.getFileName());
      fields.put("lineNumber", frame.getLineNumber());
      fields.put("moduleName", frame.getModuleName());
      fields.put("moduleVersion", frame.getModuleVersion());
      fields.put("classLoaderName", frame.getClassLoaderName());
      fields.put("format", 0);
    } else if (Proxy.isProxyClass(value.getClass())) {
      fields.put("h", Proxy.getInvocationHandler(value));
      fields.put("@interfaces", Arrays.stream(value.getClass().getInterfaces()).map(Class::getName).toList());
    }
    return fields;
  }
}
