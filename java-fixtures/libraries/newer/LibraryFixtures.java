import java.util.Map;

/** The `FixtureProgram` of the same samples in later versions of their libraries, where those have another serial form. */
public final class LibraryFixtures {
  public static void main(String[] arguments) throws Exception {
    new FixtureProgram(Map.of("clojure-1.12", new Clojure(), "groovy-5", new Groovy(), "scala-2.12", new Scala())).run(arguments);
  }
}
