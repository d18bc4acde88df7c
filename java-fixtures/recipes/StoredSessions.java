package recipes;

import java.io.*;
import java.util.*;

/** Sessions for the recipes that change a whole store. `write` takes ids and gives hex, and `read` takes hex. */
public final class StoredSessions {
  enum Role { USER, ADMIN }

  record User(String name, String email, Role role) implements Serializable {}

  record Cart(double total) implements Serializable {}

  record Session(int maxInactive, User user, Cart cart) implements Serializable {}

  private static String write(int id) throws IOException {
    var user = new User("user" + id, "user" + id + "@example.com", id % 4 == 0 ? Role.ADMIN : Role.USER);
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(new Session(1800, user, new Cart(id + 0.5)));
    }
    return HexFormat.of().formatHex(bytes.toByteArray());
  }

  private static String read(String hex) throws Exception {
    var session = (Session) new ObjectInputStream(new ByteArrayInputStream(HexFormat.of().parseHex(hex))).readObject();
    return session.user.email + " " + session.maxInactive;
  }

  public static void main(String[] args) throws Exception {
    for (String arg : Arrays.copyOfRange(args, 1, args.length)) {
      System.out.println(args[0].equals("write") ? write(Integer.parseInt(arg)) : read(arg));
    }
  }
}
