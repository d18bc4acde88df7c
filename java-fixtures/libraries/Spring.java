import java.util.*;
import org.springframework.http.HttpHeaders;
import org.springframework.messaging.MessageHeaders;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.util.*;

final class Spring extends Library {
  private static LinkedMultiValueMap<String, Object> multiValueMap(List<?> values) {
    LinkedMultiValueMap<String, Object> map = new LinkedMultiValueMap<>();
    for (int index = 0; index < values.size(); index++) map.add(index % 2 == 0 ? "first" : "second", values.get(index));
    return map;
  }

  private static HttpHeaders headers() {
    HttpHeaders headers = new HttpHeaders();
    headers.add("Accept", "text/html");
    headers.add("accept", "application/json");
    headers.add("Host", "example.org");
    return headers;
  }

  /** The constructor that takes an id and a time is for subclasses. */
  private static MessageHeaders messageHeaders(Map<String, Object> values) throws Exception {
    var constructor = MessageHeaders.class.getDeclaredConstructor(Map.class, UUID.class, Long.class);
    constructor.setAccessible(true);
    return constructor.newInstance(values, new UUID(1, 2), 1_700_000_000_000L);
  }

  @Override
  void addSamples() throws Exception {
    addSizes("LinkedMultiValueMap", 40, Spring::multiValueMap);
    addCycle("LinkedMultiValueMap", box -> multiValueMap(List.of(box)));
    add("MultiValueMapAdapter", CollectionUtils.toMultiValueMap(new TreeMap<>(multiValueMap(numbers(3)))));
    add("unmodifiableMultiValueMap", CollectionUtils.unmodifiableMultiValueMap(multiValueMap(numbers(3))));
    addSizes("LinkedCaseInsensitiveMap", 40, numbers -> with(new LinkedCaseInsensitiveMap<Integer>(Locale.ROOT), keyed(numbers)));
    LinkedCaseInsensitiveMap<Object> cyclic = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
    cyclic.put("Self", new Box("inner", cyclic));
    add("LinkedCaseInsensitiveMap cyclic", cyclic);
    add("HttpHeaders", headers());
    add("HttpHeaders empty", new HttpHeaders());
    add("HttpHeaders read-only", HttpHeaders.readOnlyHttpHeaders(headers()));
    add("MessageHeaders", messageHeaders(Map.of("priority", 5)));
    add("GenericMessage", new GenericMessage<>("hello", messageHeaders(Map.of("nested", headers()))));
  }

  @Override
  Object view(Object value) {
    if (value instanceof GenericMessage<?> message) return named("payload", message.getPayload(), "headers", message.getHeaders());
    if (value instanceof LinkedCaseInsensitiveMap<?> map) {
      for (String key : map.keySet()) Described.check(map.containsKey(key.toUpperCase(Locale.ROOT)), key);
      Described.check(map.size() == map.keySet().size(), map);
    }
    return value instanceof MessageHeaders ? new Unordered(new HashMap<>((MessageHeaders) value)) : null;
  }
}
