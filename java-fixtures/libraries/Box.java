import java.io.Serializable;

/** An application's own class, to put inside collections and to close cycles with. */
final class Box implements Serializable, Comparable<Box> {
  private static final long serialVersionUID = 1;

  final String name;
  Object content;

  Box(String name, Object content) {
    this.name = name;
    this.content = content;
  }

  @Override
  public int compareTo(Box other) {
    return name.compareTo(other.name);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Box box && name.equals(box.name);
  }

  /** Java may ask for it in a cycle, before the name has been read. */
  @Override
  public int hashCode() {
    return 1;
  }
}
