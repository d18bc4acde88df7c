import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.*;

final class Jackson extends Library {
  @Override
  void addSamples() throws Exception {
    ObjectMapper mapper = new ObjectMapper();
    add("object", mapper.readTree("{\"name\":\"Zoë \\\"😀\\\"\\n\",\"2\":[1,2.5,-1e300,true,null,{}],\"1\":{\"__proto__\":[]}}"));
    add("object empty", mapper.createObjectNode());
    add("array empty", mapper.createArrayNode());
    add("array one", mapper.readTree("[1]"));
    add("array large", mapper.valueToTree(numbers(400)));
    add("text", mapper.readTree("\"text\""));
    add("null", mapper.readTree("null"));
    add("boolean", mapper.readTree("false"));
    add("large integers", mapper.readTree("[9007199254740991,9007199254740993,-123456789012345678901234567890]"));
    add("long decimal", mapper.getNodeFactory().numberNode(new java.math.BigDecimal("0.12345678901234567890123")));
    add("nested", new Box("payload", mapper.readTree("{\"id\":7}")));
  }

  @Override
  Object view(Object value) {
    if (!(value instanceof JsonNode node)) return null;
    if (node.isArray()) return listOf(node);
    if (node.isIntegralNumber()) return node.bigIntegerValue().bitLength() > 53 ? node.bigIntegerValue() : (Object) node.doubleValue();
    if (node.isNumber()) return node.numberValue();
    if (!node.isObject()) return new Held(node.isBoolean() ? (Object) node.booleanValue() : node.textValue());
    Map<String, Object> map = new LinkedHashMap<>();
    node.fields().forEachRemaining(field -> map.put(field.getKey(), field.getValue()));
    return new Unordered(map);
  }
}
