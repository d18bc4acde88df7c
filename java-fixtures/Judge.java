import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.*;

/**
 * Reads streams that we wrote. Each line of input is a stream in Base64. Each line of output is what Java made of it:
 * the class, the description, and whether the collection finds its own keys.
 */
public final class Judge {
  public static void main(String[] args) throws Exception {
    if (args.length > 0) {
      Map<String, Object> samples = Samples.all();
      for (String name : args) System.out.println(verdict(Streams.deserialize(Streams.serialize(samples.get(name)))));
      return;
    }
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      try {
        System.out.println(verdict(Streams.deserialize(Base64.getDecoder().decode(line))));
      } catch (Exception e) {
        System.out.println(Json.of(Map.of("error", e.toString())));
      }
    }
  }

  private static String verdict(Object value) {
    Map<String, Object> verdict = new LinkedHashMap<>();
    verdict.put("class", value == null ? null : value.getClass().getName());
    verdict.put("value", Expected.of(value));
    Collection<?> keys = value instanceof Map<?, ?> map ? map.keySet() : value instanceof Collection<?> items ? items : List.of();
    verdict.put("sound", keys.size() == keys.toArray().length && Arrays.stream(keys.toArray()).allMatch(keys::contains));
    return Json.of(verdict);
  }
}
