import java.io.*;
import java.nio.file.*;
import java.util.*;

/**
 * `write FOLDER` writes a stream for each library, which is a map of its samples, and what each should read as.
 * `read` takes streams in Base64, one a line, and prints what the libraries make of each.
 */
record FixtureProgram(Map<String, Library> libraries) {
  void run(String[] arguments) throws Exception {
    if (arguments[0].equals("write")) write(Path.of(arguments[1]));
    else read();
  }

  String describe(Object value) throws Exception {
    return Json.of(new Described(libraries.values()).of(value));
  }

  private void write(Path folder) throws Exception {
    for (var entry : libraries.entrySet()) {
      Library library = entry.getValue();
      library.addSamples();
      try (var out = new ObjectOutputStream(Files.newOutputStream(folder.resolve(entry.getKey() + ".ser")))) {
        out.writeObject(library.samples);
      }
      StringJoiner lines = new StringJoiner(",\n", "{\n", "\n}\n");
      for (var sample : library.samples.entrySet()) lines.add(Json.of(sample.getKey()) + ":" + describe(sample.getValue()));
      Files.writeString(folder.resolve(entry.getKey() + ".json"), lines.toString());
    }
  }

  private void read() throws Exception {
    var lines = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = lines.readLine()) != null; ) {
      try {
        Object value = new ObjectInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(line))).readObject();
        System.out.println("{\"value\":" + describe(value) + "}");
      } catch (Throwable e) {
        System.out.println(Json.of(Map.of("error", e.toString())));
      }
    }
  }
}
