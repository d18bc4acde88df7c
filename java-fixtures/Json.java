import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Prints null, booleans, ints, strings, bytes (as Base64), lists and maps as ASCII JSON. */
final class Json {
  static List<Object> list(Object... items) {
    return Arrays.asList(items);
  }

  static String of(Object value) {
    if (value instanceof String text) return quote(text);
    if (value instanceof byte[] bytes) return quote(Base64.getEncoder().encodeToString(bytes));
    if (value instanceof Collection<?> items) {
      return items.stream().map(Json::of).collect(Collectors.joining(",", "[", "]"));
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> of(entry.getKey()) + ":" + of(entry.getValue()))
          .collect(Collectors.joining(",", "{", "}"));
    }
    return String.valueOf(value);
  }

  private static String quote(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (char c : text.toCharArray()) {
      if (c < ' ' || c > '~' || c == '"' || c == '\\') out.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      else out.append(c);
    }
    return out.append('"').toString();
  }
}
