import java.io.*;

/** Small pieces that the programs here share. */
final class Streams {
  interface Writing<T> {
    void write(T out) throws Exception;
  }

  static byte[] objects(Writing<ObjectOutputStream> writing) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      writing.write(out);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    return bytes.toByteArray();
  }

  static byte[] serialize(Object value) {
    return objects(out -> out.writeObject(value));
  }

  static Object deserialize(byte[] bytes) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }

  static byte[] data(Writing<DataOutputStream> writing) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      writing.write(new DataOutputStream(bytes));
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    return bytes.toByteArray();
  }

  static Expected.Block block(Writing<DataOutputStream> writing) {
    return new Expected.Block(data(writing));
  }

  /** Gives an exception a stack trace that does not depend on where it was made. */
  static <T extends Throwable> T traced(T throwable) {
    throwable.setStackTrace(new StackTraceElement[] {new StackTraceElement("com.acme.Shop", "checkOut", "Shop.java", 42)});
    return throwable;
  }
}
