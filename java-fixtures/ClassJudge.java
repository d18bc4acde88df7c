import java.io.*;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.*;
import java.util.jar.JarFile;

/**
 * Answers for the classes of a classpath, which is the second argument, with a line of JSON for each question.
 *
 * <ul>
 *   <li>describe CLASSPATH JAR...: the serial form of each class in the jars
 *   <li>write CLASSPATH: for each class named on standard input, the stream of what its static sample() returns
 *   <li>read CLASSPATH: for each stream in Base64 on standard input, the value as text and as a stream, or the error
 * </ul>
 */
public final class ClassJudge {
  private static ClassLoader loader;

  public static void main(String[] args) throws Exception {
    List<URL> urls = new ArrayList<>();
    for (String part : args[1].split(File.pathSeparator)) urls.add(new File(part).toURI().toURL());
    loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    // The classes that are loaded may print things of their own.
    PrintStream out = System.out;
    System.setOut(System.err);
    if (args[0].equals("describe")) {
      for (String path : Arrays.copyOfRange(args, 2, args.length)) {
        try (JarFile jar = new JarFile(path)) {
          jar.stream().map(entry -> entry.getName()).filter(name -> name.endsWith(".class") && !name.contains("-"))
              .forEach(name -> out.println(Json.of(describe(name.substring(0, name.length() - 6).replace('/', '.')))));
        }
      }
    } else {
      BufferedReader lines = new BufferedReader(new InputStreamReader(System.in));
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        out.println(Json.of(args[0].equals("read") ? read(line) : Map.of("stream", base64(sample(line)))));
      }
    }
    out.flush();
    Runtime.getRuntime().halt(0);
  }

  private static Map<String, Object> describe(String name) {
    try {
      Class<?> type = Class.forName(name, false, loader);
      ObjectStreamClass descriptor = ObjectStreamClass.lookup(type);
      if (descriptor == null) return Map.of("name", name);
      List<String> fields = Arrays.stream(descriptor.getFields())
          .map(field -> field.getName() + " " + (field.isPrimitive() ? "" + field.getTypeCode() : field.getTypeString())).toList();
      return Map.of("name", name, "uid", "" + descriptor.getSerialVersionUID(), "fields", fields,
          "constants", constantsOf(type));
    } catch (Throwable e) {
      return Map.of("name", name, "error", e.toString());
    }
  }

  private static List<String> constantsOf(Class<?> type) {
    return type.isEnum() ? Arrays.stream(type.getEnumConstants()).map(each -> ((Enum<?>) each).name()).toList() : List.of();
  }

  private static Object sample(String className) throws Exception {
    return Class.forName(className, true, loader).getMethod("sample").invoke(null);
  }

  private static String base64(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  private static Map<String, Object> read(String stream) {
    Object value;
    try (ObjectInputStream in = new Input(Base64.getDecoder().decode(stream))) {
      value = in.readObject();
    } catch (Exception | LinkageError e) {
      return Map.of("error", e.toString());
    }
    try {
      return Map.of("text", String.valueOf(value), "stream", base64(value));
    } catch (IOException | RuntimeException | LinkageError e) {
      return Map.of("text", String.valueOf(value));
    }
  }

  private static final class Input extends ObjectInputStream {
    Input(byte[] bytes) throws IOException {
      super(new ByteArrayInputStream(bytes));
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass descriptor) throws IOException, ClassNotFoundException {
      return descriptor.getName().matches("[a-z]+") ? super.resolveClass(descriptor) : Class.forName(descriptor.getName(), false, loader);
    }

    @Override
    @SuppressWarnings("deprecation")
    protected Class<?> resolveProxyClass(String[] names) throws ClassNotFoundException {
      Class<?>[] interfaces = new Class<?>[names.length];
      for (int index = 0; index < names.length; index++) interfaces[index] = Class.forName(names[index], false, loader);
      return java.lang.reflect.Proxy.getProxyClass(loader, interfaces);
    }
  }
}
