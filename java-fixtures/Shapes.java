import com.acme.Role;
import com.acme.User;
import java.io.*;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.*;

/** Classes of every shape that serialization knows. */
final class Shapes {
  static class Primitives implements Serializable {
    private static final long serialVersionUID = 2L;
    boolean flag = true;
    byte tiny = -2;
    char letter = 'é';
    short small = -300;
    int whole = Integer.MIN_VALUE;
    long big = Long.MAX_VALUE;
    float single = 0.1f;
    double real = -0.0;
  }

  static class Link implements Serializable {
    private static final long serialVersionUID = 3L;
    int number;
    Link next;
    Object value;
  }

  static class Base implements Serializable {
    private static final long serialVersionUID = 4L;
    int x = 1;
    String inherited = "base";
  }

  static class Derived extends Base {
    private static final long serialVersionUID = 5L;
    int x = 2;
  }

  static class OddNames implements Serializable {
    private static final long serialVersionUID = 6L;
    Object __proto__ = new Base();
    String constructor = "data";
    int größe = 1;
  }

  /** Its fields are of classes that a JavaScript value does not imply. */
  static class Declared implements Serializable {
    private static final long serialVersionUID = 7L;
    Long count = 5L;
    Double ratio = 2.0;
    UUID id = new UUID(1, 2);
    SortedSet<String> sorted = new TreeSet<>(List.of("a", "b"));
    Role[] roles = {Role.USER, null};
    User[][] users = {{}};
    Base base = new Derived();
  }

  static class Extra implements Serializable, Expected.Custom {
    private static final long serialVersionUID = 8L;
    long stamp;
    String name = "extra";
    transient Object payload = "payload";

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.writeInt(7);
      out.writeObject(payload);
      out.writeUTF("end");
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      if (in.readInt() != 7) throw new InvalidObjectException("not 7");
      payload = in.readObject();
      in.readUTF();
    }

    public List<Object> data() {
      return Json.list(Streams.block(out -> out.writeInt(7)), payload, Streams.block(out -> out.writeUTF("end")));
    }
  }

  /** Never calls defaultWriteObject. */
  static class Skips implements Serializable, Expected.Custom {
    private static final long serialVersionUID = 9L;
    boolean open;
    long count = 3;
    Object child;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeInt((int) count);
      out.writeObject(child);
    }

    public List<Object> data() {
      return Json.list(Streams.block(out -> out.writeInt((int) count)), child);
    }

    public boolean writesFields() {
      return false;
    }
  }

  /** Writes less than its field takes, so that reading the field would swallow the end marker. */
  static class SkipsShort implements Serializable, Expected.Custom {
    private static final long serialVersionUID = 10L;
    long count = 5;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeInt((int) count);
    }

    public List<Object> data() {
      return Json.list(Streams.block(out -> out.writeInt((int) count)));
    }

    public boolean writesFields() {
      return false;
    }
  }

  /** Its text can hold the bytes of type codes. */
  static class SkipsText implements Serializable, Expected.Custom {
    private static final long serialVersionUID = 11L;
    int length;
    transient String text = "xpp";

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeUTF(text);
    }

    public List<Object> data() {
      return Json.list(Streams.block(out -> out.writeUTF(text)));
    }

    public boolean writesFields() {
      return false;
    }
  }

  /** Has only object fields, and writes fewer values than that. */
  static class SkipsObjects implements Serializable, Expected.Custom {
    private static final long serialVersionUID = 12L;
    Object child;
    String label;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeObject(child);
    }

    public List<Object> data() {
      return Json.list(child);
    }

    public boolean writesFields() {
      return false;
    }
  }

  /** Writes data before its fields. */
  static class Leads implements Serializable, Expected.Custom {
    private static final long serialVersionUID = 13L;
    int number = 9;
    Object child;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeUTF("v2");
      out.writeObject("lead");
      out.defaultWriteObject();
      out.writeByte(1);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.readUTF();
      in.readObject();
      in.defaultReadObject();
      in.readByte();
    }

    public List<Object> data() {
      return Json.list(Streams.block(out -> out.writeUTF("v2")), "lead", Streams.block(out -> out.writeByte(1)));
    }
  }

  static class LeadsObjects implements Serializable, Expected.Custom {
    private static final long serialVersionUID = 14L;
    String name = "after";

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeObject(3);
      out.defaultWriteObject();
    }

    public List<Object> data() {
      return Json.list(3);
    }
  }

  /** Writes its fields as usual. With the right number, they start like custom data. */
  static class Regular implements Serializable {
    private static final long serialVersionUID = 15L;
    int number;
    Object child;

    Regular(int number, Object child) {
      this.number = number;
      this.child = child;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
    }
  }

  static class Put implements Serializable {
    private static final long serialVersionUID = 16L;
    int level = 4;
    String unit;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.putFields().put("level", level);
      out.writeFields();
    }
  }

  /** Has 17 bytes of data. */
  public static class Reading implements Externalizable, Expected.Custom {
    private static final long serialVersionUID = 17L;
    long time = 1_700_000_000_000L;
    double value = 21.5;
    boolean valid = true;

    private void write(DataOutput out) throws IOException {
      out.writeLong(time);
      out.writeDouble(value);
      out.writeBoolean(valid);
    }

    public void writeExternal(ObjectOutput out) throws IOException {
      write(out);
    }

    public void readExternal(ObjectInput in) throws IOException {
      time = in.readLong();
      value = in.readDouble();
      valid = in.readBoolean();
    }

    public List<Object> data() {
      return Json.list(Streams.block(this::write));
    }
  }

  public static class Parcel extends Base implements Externalizable, Expected.Custom {
    private static final long serialVersionUID = 18L;
    Object content = "inside";

    public void writeExternal(ObjectOutput out) throws IOException {
      out.writeShort(2);
      out.writeObject(content);
    }

    public void readExternal(ObjectInput in) throws IOException, ClassNotFoundException {
      in.readShort();
      content = in.readObject();
    }

    public List<Object> data() {
      return Json.list(Streams.block(out -> out.writeShort(2)), content);
    }
  }

  static class Basket extends ArrayList<Object> implements Expected.Subclass {
    private static final long serialVersionUID = 19L;
    String size = "large";

    public Object content() {
      return new ArrayList<>(this);
    }
  }

  static class Refusal extends RuntimeException {
    private static final long serialVersionUID = 20L;
    int code = 402;

    Refusal(String message) {
      super(message);
    }
  }

  static class Handler implements InvocationHandler, Serializable {
    private static final long serialVersionUID = 21L;
    String name = "handler";

    public Object invoke(Object proxy, Method method, Object[] args) {
      return null;
    }
  }

  /** Fails where its primitive field is due. */
  static class Fails implements Serializable {
    private static final long serialVersionUID = 22L;
    int number;

    private void writeObject(ObjectOutputStream out) throws IOException {
      throw Streams.traced(new IOException("disk full"));
    }
  }

  record Point(int x, int y) implements Serializable {}
}
