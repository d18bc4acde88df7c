import java.nio.file.*;
import java.util.*;

/** The `FixtureProgram` of all the libraries that can share a class path. */
public final class LibraryFixtures {
  private static final Map<String, Library> LIBRARIES = new TreeMap<>(Map.ofEntries(
      Map.entry("clojure", new Clojure()), Map.entry("commons-collections-3", new Commons("collections")),
      Map.entry("commons-collections-4", new Commons("collections4")), Map.entry("fastutil", new Fastutil()),
      Map.entry("groovy", new Groovy()), Map.entry("guava", new Guava()), Map.entry("hibernate", new Hibernate()),
      Map.entry("jackson", new Jackson()), Map.entry("joda", new Joda()), Map.entry("kotlin", new Kotlin()),
      Map.entry("log4j", new Log4j()), Map.entry("quartz", new Quartz()), Map.entry("scala-2.11", new Scala()),
      Map.entry("shiro", new Shiro()), Map.entry("spring", new Spring()), Map.entry("trove-2", new Trove(2)),
      Map.entry("trove-3", new Trove(3)), Map.entry("vavr", new Vavr())));

  public static void main(String[] arguments) throws Exception {
    FixtureProgram program = new FixtureProgram(LIBRARIES);
    program.run(arguments);
    if (!arguments[0].equals("write")) return;
    List<Object> sessions = Tomcat.save(Path.of(arguments[1], "SESSIONS.ser"));
    Files.writeString(Path.of(arguments[1], "SESSIONS.json"), program.describe(sessions) + "\n");
  }
}
