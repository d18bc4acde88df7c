import java.io.*;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.*;
import java.util.*;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Prints src/classpath/jdk/generated-releases.ts, given the java command of each release, oldest first. Without
 * arguments it prints what the JDK that runs it has, a fact to a line. It must compile for Java 8.
 * src/classpath/jdk/releases.ts explains the format.
 */
public final class JdkReleases {
  private static final String PRESENT = "+";
  private static final String ABSENT = "-";
  private static final String TOOLS =
      "(com\\.sun\\.(tools|source|jdi)|sun\\.(tools|jvm)|jdk\\.(javadoc|jshell|tools|jpackage|vm|graal|nashorn\\.internal|internal\\.(org|jshell|le|shellsupport|joptsimple)))\\..*";

  public static void main(String[] args) throws Exception {
    if (args.length == 0) printOwnFacts();
    else printTable(args);
    System.out.flush();
    Runtime.getRuntime().halt(0);
  }

  private static void printOwnFacts() throws Exception {
    System.setProperty("java.awt.headless", "true");
    // Static initializers may print things of their own.
    PrintStream out = System.out;
    System.setOut(System.err);
    out.println(System.getProperty("java.specification.version").replace("1.8", "8"));
    for (String path : classFiles()) {
      String name = path.substring(0, path.length() - ".class".length()).replace('/', '.');
      if (!name.contains(".") || name.matches(TOOLS)) continue;
      try {
        printFacts(Class.forName(name, false, ClassLoader.getSystemClassLoader()), out);
      } catch (ClassNotFoundException | LinkageError e) {
        // A program cannot load it either, as with the incubating modules.
      }
    }
    out.flush();
  }

  private static List<String> classFiles() throws IOException {
    List<String> paths = new ArrayList<>();
    Path libraries = Paths.get(System.getProperty("java.home"), "lib");
    boolean hasJars = Files.exists(libraries.resolve("rt.jar"));
    try (Stream<Path> files = Files.walk(hasJars ? libraries : Paths.get(URI.create("jrt:/")).resolve("/modules"))) {
      for (Path file : (Iterable<Path>) files::iterator) {
        if (!hasJars && file.getNameCount() > 2) paths.add(file.subpath(2, file.getNameCount()).toString());
        if (!hasJars || !file.toString().endsWith(".jar")) continue;
        try (JarFile jar = new JarFile(file.toFile())) {
          jar.stream().forEach(entry -> paths.add(entry.getName()));
        }
      }
    }
    paths.removeIf(path -> !path.endsWith(".class"));
    return paths;
  }

  private static void printFacts(Class<?> type, PrintStream out) {
    String name = type.getName();
    if (!Serializable.class.isAssignableFrom(type)) {
      if (Modifier.isPublic(type.getModifiers()) && name.matches("(javax?|org)\\..*|sun\\.misc\\..*")) out.println(name + " " + PRESENT);
    } else if (Enum.class.isAssignableFrom(type)) {
      if (!type.isEnum() && type != Enum.class) return;
      out.println(name + " 0");
      for (Field field : type.getDeclaredFields()) if (field.isEnumConstant()) out.println(name + "#" + field.getName() + " " + PRESENT);
    } else {
      try {
        ObjectStreamClass descriptor = ObjectStreamClass.lookup(type);
        out.println(name + " " + (isRecord(type) ? "?" : Long.toString(descriptor.getSerialVersionUID(), 36)));
        for (ObjectStreamField field : descriptor.getFields())
          out.println(name + "#" + field.getName() + " " + (field.isPrimitive() ? "" + field.getTypeCode() : field.getTypeString()));
      } catch (Error | RuntimeException e) {
        // Its static initializer needs a screen or a native library.
        out.println(name + " ?");
      }
    }
  }

  private static boolean isRecord(Class<?> type) {
    return type.getSuperclass() != null && type.getSuperclass().getName().equals("java.lang.Record");
  }

  private static void printTable(String[] commands) throws Exception {
    List<String> releases = new ArrayList<>();
    Map<String, List<String>> facts = new TreeMap<>();
    for (String command : commands) {
      Process process = new ProcessBuilder(command, "-cp", System.getProperty("java.class.path"), "JdkReleases")
          .redirectError(ProcessBuilder.Redirect.INHERIT).start();
      BufferedReader lines = new BufferedReader(new InputStreamReader(process.getInputStream()));
      releases.add(lines.readLine());
      lines.lines().map(line -> line.split(" ")).forEach(fact -> {
        for (String[] each : new String[][] {fact, {"@" + packageOf(fact[0]), PRESENT}})
          facts.computeIfAbsent(each[0], key -> new ArrayList<>(Collections.nCopies(commands.length, ABSENT))).set(releases.size() - 1, each[1]);
      });
      if (process.waitFor() != 0) throw new IOException(command + " failed");
    }
    Map<String, StringBuilder> packages = new TreeMap<>();
    facts.forEach((name, values) -> {
      if (name.startsWith("@")) packages.put(name.substring(1), new StringBuilder(line(name, values)));
    });
    facts.forEach((name, values) -> {
      String home = packageOf(name);
      if (!name.startsWith("@") && isWorthALine(name, values, facts)) packages.get(home).append(line(name.substring(home.length() + 1), values));
    });
    System.out.println("// Generated by java-fixtures/JdkReleases.java. Do not edit: run `make jdk-table`.");
    System.out.println("export const RELEASES: readonly number[] = " + releases + ";");
    System.out.println("export const RELEASE_TABLE: string = `");
    packages.values().forEach(System.out::print);
    System.out.println("`;");
  }

  private static boolean isWorthALine(String name, List<String> values, Map<String, List<String>> facts) {
    boolean isMember = name.contains("#");
    List<String> around = facts.get(isMember ? name.split("#")[0] : "@" + packageOf(name));
    Set<String> kinds = new HashSet<>(values);
    kinds.remove(ABSENT);
    // A field matters if its type changed, and a constant if its enum was ever without it.
    if (isMember) return kinds.contains(PRESENT) ? !isWherever(values, around) : kinds.size() > 1;
    if (kinds.equals(Collections.singleton(PRESENT))) return !isWherever(values.subList(values.indexOf(PRESENT), values.size()), around.subList(values.indexOf(PRESENT), values.size()));
    // The packages that only Java 8 has are large, and their classes are seldom stored.
    return around.subList(1, around.size()).contains(PRESENT) || name.startsWith("java");
  }

  private static boolean isWherever(List<String> values, List<String> around) {
    for (int index = 0; index < values.size(); index++) if (values.get(index).equals(ABSENT) && !around.get(index).equals(ABSENT)) return false;
    return true;
  }

  private static String packageOf(String name) {
    return name.substring(0, Math.max(name.lastIndexOf('.'), 0));
  }

  private static String line(String name, List<String> values) {
    List<String> cells = new ArrayList<>(values);
    for (int index = 1; index < values.size(); index++) if (values.get(index).equals(values.get(index - 1))) cells.set(index, "");
    return Stream.concat(Stream.of(name), cells.stream()).collect(Collectors.joining(" ")).trim() + "\n";
  }
}
