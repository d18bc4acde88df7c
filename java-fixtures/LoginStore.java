import java.io.*;
import java.util.*;

/** Prints a CSV of stored logins. Each argument after their number names a change that Java makes before it writes them. */
public class LoginStore {
  static class Person implements Serializable {
    private static final long serialVersionUID = 1;
    String phone;
  }

  static class User extends Person {
    private static final long serialVersionUID = 1;
    String name;
    String email;
    String phone;
  }

  static class Login implements Serializable {
    private static final long serialVersionUID = 1;
    int maxInactive;
    User user = new User();
    LinkedHashMap<String, Object> attributes = new LinkedHashMap<>();
    byte[] state;
  }

  static byte[] streamOf(Object... items) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      for (var item : items) out.writeObject(item);
    }
    return bytes.toByteArray();
  }

  static byte[] blobOf(int id, List<String> changes) throws IOException {
    // Some rows have a version first, and their data in a later item.
    if (id % 10 == 9) return streamOf("v2", new LinkedHashMap<>(Map.of("gold", changes.contains("gold") ? 500L : (long) id)));
    var login = new Login();
    boolean isLocked = changes.contains("lock") && id % 7 == 3;
    login.maxInactive = isLocked ? 0 : changes.contains("timeout") ? 3600 : 1800;
    login.user.name = "user" + id % 7;
    login.user.email = changes.contains("erase") ? null : "user" + id % 7 + "@example.com";
    login.user.phone = changes.contains("phone") ? null : "555-1";
    ((Person) login.user).phone = changes.contains("phone") ? null : "555-2";
    if (id % 2 == 0) login.attributes.put("email", login.user.email);
    if (id % 3 == 0) login.attributes.put("contact", "<user" + id % 7 + "@example.com>");
    if (changes.contains("forget")) login.attributes.remove("contact");
    login.state = streamOf(new LinkedHashMap<>(Map.of("theme", changes.contains("theme") ? "midnight" : "day")));
    return streamOf(login);
  }

  public static void main(String[] args) throws IOException {
    var csv = new StringBuilder("id,data\n");
    for (int id = 0; id < Integer.parseInt(args[0]); id++)
      csv.append(id).append(',').append(Base64.getEncoder().encodeToString(blobOf(id, List.of(args)))).append('\n');
    System.out.print(csv);
  }
}
