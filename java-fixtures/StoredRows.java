import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** The blobs of the documents that the tests export and load again, and the judge of properties files. */
public class StoredRows {
  static class Note implements Serializable {
    private static final long serialVersionUID = 1;
    String text;
    byte[] data;
  }

  /** What a Note is after it has been renamed. */
  static class RenamedNote implements Serializable {
    private static final long serialVersionUID = 1;
    String text;
    byte[] data;
  }

  static final HexFormat HEX = HexFormat.of();

  static String serialized(Object value) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return HEX.formatHex(bytes.toByteArray());
  }

  static String text(String hex) {
    return new String(HEX.parseHex(hex), StandardCharsets.UTF_8);
  }

  static String hex(Object text) {
    return HEX.formatHex(text.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** All that is read and printed is lines of two values in hex, but for a properties file itself. */
  public static void main(String[] args) throws IOException {
    var properties = new Properties();
    if (args[0].equals("load")) {
      if (args[1].equals("bytes")) properties.load(System.in);
      else properties.load(new InputStreamReader(System.in, StandardCharsets.UTF_8));
      properties.forEach((name, value) -> System.out.println(hex(name) + " " + hex(value)));
      return;
    }
    for (var line : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
      var pair = line.split(" ", -1);
      if (args[0].equals("store")) {
        properties.put(text(pair[0]), text(pair[1]));
        continue;
      }
      var note = new Note();
      var renamed = new RenamedNote();
      note.text = renamed.text = text(pair[0]);
      note.data = renamed.data = HEX.parseHex(pair[1]);
      System.out.println(serialized(note) + " " + serialized(renamed));
    }
    if (!args[0].equals("store")) return;
    if (args[1].equals("bytes")) properties.store(System.out, null);
    else properties.store(new OutputStreamWriter(System.out, StandardCharsets.UTF_8), "rows");
  }
}
