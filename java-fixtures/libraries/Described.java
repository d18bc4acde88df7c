import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.*;

/**
 * Says what a live object should read as, from public methods alone. It never looks at a stream. The result is tagged
 * JSON, which test/support/libraries.ts compares with a value.
 */
final class Described {
  private final Collection<Library> libraries;
  /** The objects that enclose the one being described, the outermost first. */
  private final List<Object> enclosing = new ArrayList<>();

  Described(Collection<Library> libraries) {
    this.libraries = libraries;
  }

  static void check(boolean condition, Object about) {
    if (!condition) throw new AssertionError("the collection does not find " + about);
  }

  Object of(Object value) throws Exception {
    if (value == null) return null;
    for (int depth = 0; depth < enclosing.size(); depth++) {
      if (enclosing.get(depth) == value) return Json.list("cycle", enclosing.size() - depth);
    }
    Object view = null;
    for (Library library : libraries) if (view == null) view = library.view(value);
    if (view == null) view = value;
    if (view instanceof Library.Held held) return of(held.value());
    Object scalar = scalar(view);
    if (scalar != null) return scalar;
    enclosing.add(value);
    Object described = container(view);
    enclosing.remove(enclosing.size() - 1);
    return described;
  }

  private static Object scalar(Object value) {
    if (value instanceof Boolean || value instanceof Integer || value instanceof String) return value;
    if (value instanceof Character || value instanceof UUID) return value.toString();
    if (value instanceof Enum<?> constant) return constant.name();
    if (value instanceof Long || value instanceof BigInteger) return Json.list("long", value.toString());
    if (value instanceof BigDecimal) return Json.list("text", value.toString());
    if (value instanceof Number number) return Json.list("number", Double.toString(number.doubleValue()));
    if (value instanceof Date date) return Json.list("date", date.getTime());
    if (value instanceof Calendar calendar) return Json.list("text", calendar.toInstant() + "[" + calendar.getTimeZone().getID() + "]");
    if (value instanceof TimeZone zone) return Json.list("text", zone.getID());
    return value instanceof Library.Text text ? Json.list("text", text.value().toString()) : null;
  }

  private Object container(Object view) throws Exception {
    Object value = view instanceof Library.Unordered unordered ? unordered.collection() : view;
    boolean isOrdered = value == view && value.getClass() != HashMap.class && value.getClass() != HashSet.class;
    List<Object> items = new ArrayList<>();
    if (value instanceof Map<?, ?> map) {
      for (Object key : Library.listOf(map.keySet())) {
        check(map.containsKey(key), key);
        items.add(Json.list(of(key), of(map.get(key))));
      }
      return Json.list("map", isOrdered, items);
    }
    if (value instanceof Box box) return container(Library.named("name", box.name, "content", box.content));
    if (value instanceof Library.Named named) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (var field : named.fields().entrySet()) fields.put(field.getKey(), of(field.getValue()));
      return Json.list("object", fields);
    }
    if (value.getClass().isArray()) {
      for (int index = 0; index < Array.getLength(value); index++) items.add(of(Array.get(value, index)));
      return Json.list("list", true, items);
    }
    for (Object element : value instanceof Library.Bag bag ? bag.elements() : (Iterable<?>) value) {
      if (value instanceof Set<?> set) check(set.contains(element), element);
      items.add(of(element));
    }
    return Json.list(value instanceof Set ? "set" : "list", isOrdered && !(value instanceof Library.Bag), items);
  }
}
