import java.util.*;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.apache.log4j.spi.LoggingEvent;
import org.apache.log4j.spi.ThrowableInformation;
import org.apache.logging.log4j.MarkerManager;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.impl.Log4jLogEvent;
import org.apache.logging.log4j.message.*;
import org.apache.logging.log4j.spi.MutableThreadContextStack;
import org.apache.logging.log4j.util.SortedArrayStringMap;

final class Log4j extends Library {
  private static final long TIME = 1_700_000_000_000L;

  /** An application's own level. */
  static final class Audit extends Level {
    private static final long serialVersionUID = 1;

    Audit() {
      super(35_000, "AUDIT", 4);
    }

    public static Level toLevel(int number) {
      return new Audit();
    }
  }

  private static LoggingEvent event1(Level level, Map<String, ?> context, ThrowableInformation thrown) {
    Logger logger = Logger.getLogger("com.acme.Shop");
    return new LoggingEvent("", logger, TIME, level, "Out of stock", "main", thrown, "order 7", null, context);
  }

  private static SortedArrayStringMap context(Map<String, ?> values) {
    return new SortedArrayStringMap(values);
  }

  private static LogEvent event2(org.apache.logging.log4j.Level level, Message message, Map<String, ?> values) {
    return Log4jLogEvent.newBuilder().setLoggerName("com.acme.Shop").setLevel(level).setMessage(message).setTimeMillis(TIME)
        .setThreadName("main").setThreadId(1).setThreadPriority(5).setContextData(context(values))
        .setContextStack(new MutableThreadContextStack(List.of("order 7"))).setMarker(MarkerManager.getMarker("SHOP")).build();
  }

  @Override
  void addSamples() {
    add("1 event", event1(Level.WARN, Map.of("user", "ada"), new ThrowableInformation(new String[] {"java.lang.Error"})));
    add("1 event without context", event1(Level.TRACE, Map.of(), null));
    add("1 event of its own level", event1(new Audit(), Map.of(), null));
    add("1 Level", Level.ERROR);
    add("2 event", event2(org.apache.logging.log4j.Level.WARN, new ParameterizedMessage("Out of {}", "stock"), Map.of("user", "ada")));
    add("2 event without context", event2(org.apache.logging.log4j.Level.forName("AUDIT", 250), new SimpleMessage("Hello"), Map.of()));
    add("2 Level", org.apache.logging.log4j.Level.ERROR);
    addSizes("2 context", 12, numbers -> {
      Map<String, String> values = new HashMap<>();
      keyed(numbers).forEach((key, number) -> values.put(key, number == 2 ? null : "v" + number));
      return context(values);
    });
    add("2 SimpleMessage", new SimpleMessage("Hello"));
    add("2 ObjectMessage", new ObjectMessage(new Box("inner", 1L)));
  }

  @Override
  Object view(Object value) {
    if (value instanceof Level || value instanceof org.apache.logging.log4j.Level) return value.toString();
    if (value instanceof SortedArrayStringMap map) {
      Map<String, Object> entries = new LinkedHashMap<>();
      map.<Object>forEach(entries::put);
      return entries;
    }
    if (value instanceof SimpleMessage message) return named("message", message.getFormattedMessage());
    if (value instanceof ObjectMessage message) return named("obj", message.getParameter());
    if (value instanceof LoggingEvent event) {
      return named("level", event.getLevel() instanceof Audit ? event.getLevel().toInt() : event.getLevel(),
          "renderedMessage", event.getRenderedMessage(), "ndc", event.getNDC(), "mdcCopy", new HashMap<Object, Object>(event.getProperties()));
    }
    if (!(value instanceof LogEvent event)) return null;
    return named("level", event.getLevel(), "messageString", event.getMessage().getFormattedMessage(),
        "contextData", event.getContextData(), "contextStack", event.getContextStack().asList(), "timeMillis", event.getTimeMillis());
  }
}
