import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** The jobs on a whole store, as a Java team would write them: a line at a time, with the real classes. */
public class Store {
  public enum Role { USER, ADMIN }

  public static class User implements Serializable {
    private static final long serialVersionUID = 1;
    public long id;
    public String name;
    public String email;
    public Role role;
  }

  public static class Line implements Serializable {
    private static final long serialVersionUID = 1;
    public String sku;
    public int quantity;
    public double price;
  }

  public static class Cart implements Serializable {
    private static final long serialVersionUID = 1;
    public ArrayList<Line> lines = new ArrayList<>();
    public double total;
  }

  public static class Session implements Serializable {
    private static final long serialVersionUID = 1;
    public String id;
    public Date created;
    public int maxInactive;
    public String agent;
    public User user = new User();
    public Cart cart = new Cart();
  }

  /** What User is renamed to. */
  public static class Account implements Serializable {
    private static final long serialVersionUID = 1;
    public long id;
    public String name;
    public String email;
    public Role role;
  }

  static Session session(int id) {
    var session = new Session();
    session.id = new UUID(id * 0x9e3779b97f4a7c15L, id).toString();
    session.created = new Date(1_700_000_000_000L + id * 1000L);
    session.maxInactive = 1800;
    session.agent = "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/" + (100 + id % 40) + ".0";
    session.user.id = id % 1000;
    session.user.name = "user" + id % 1000;
    session.user.email = session.user.name + "@example.com";
    session.user.role = id % 50 == 0 ? Role.ADMIN : Role.USER;
    for (int index = 0; index < 3; index++) {
      var line = new Line();
      line.sku = "SKU-" + id + "-" + index;
      line.quantity = 1 + index;
      line.price = id % 97 + 0.5;
      session.cart.lines.add(line);
      session.cart.total += line.quantity * line.price;
    }
    return session;
  }

  static String encoded(Object value, boolean renames) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes) {
      {
        enableReplaceObject(renames);
      }

      @Override protected Object replaceObject(Object object) {
        if (!(object instanceof User user)) return object;
        var account = new Account();
        account.id = user.id;
        account.name = user.name;
        account.email = user.email;
        account.role = user.role;
        return account;
      }
    }) {
      out.writeObject(value);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  /** The arguments are the job, and the number of rows to write or the file to read. */
  public static void main(String[] args) throws Exception {
    try (var out = new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8), 1 << 16)) {
      if (!args[0].equals("get")) out.write("id,data\n");
      if (args[0].equals("write")) {
        for (int id = 0; id < Integer.parseInt(args[1]); id++) out.write(id + "," + encoded(session(id), false) + "\n");
        return;
      }
      var mapper = args[0].equals("decode") ? new ObjectMapper() : null;
      var in = new BufferedReader(new FileReader(args[1]));
      in.readLine();
      for (String row; (row = in.readLine()) != null; ) {
        int comma = row.indexOf(',');
        var id = row.substring(0, comma);
        var bytes = Base64.getDecoder().decode(row.substring(comma + 1));
        var session = (Session) new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
        switch (args[0]) {
          case "get" -> {
            if (session.user.name.equals("user7")) out.write(id + "\t" + session.cart.total + "\n");
          }
          case "set" -> {
            session.maxInactive = 3600;
            out.write(id + "," + encoded(session, false) + "\n");
          }
          case "migrate" -> out.write(id + "," + encoded(session, true) + "\n");
          default -> out.write(id + ",\"" + mapper.writeValueAsString(session).replace("\"", "\"\"") + "\"\n");
        }
      }
    }
  }
}
