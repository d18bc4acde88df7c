import java.lang.reflect.Method;
import java.util.*;

/** What fastutil and Trove share: a class for each primitive type, which is made and filled by name. */
abstract class Primitives extends Library {
  static final List<String> TYPES = List.of("Byte", "Short", "Int", "Long", "Float", "Double", "Char");

  /** A value of a type that tells a wrong width or sign. */
  static Object valueOf(String type, int number) {
    return switch (type) {
      case "Boolean" -> number % 2 == 0;
      case "Byte" -> (byte) -number;
      case "Short" -> (short) (-number * 100);
      case "Int" -> number * 10;
      case "Long" -> (long) -number << 54;
      case "Float" -> number + 0.5f;
      case "Double" -> number + 0.1;
      case "Char" -> (char) (0x3b0 + number);
      default -> ("k" + number).intern();
    };
  }

  /** An instance with `size` elements, or with `size` entries if there are two types. */
  static Object filled(String className, int size, String... types) {
    try {
      Object collection = Class.forName(className).getConstructor().newInstance();
      for (int number = 1; number <= size; number++) {
        if (types.length == 1) call(collection, "add", valueOf(types[0], number));
        else call(collection, "put", valueOf(types[0], number), valueOf(types[1], number + 1));
      }
      return collection;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static Object call(Object target, String name, Object... arguments) throws ReflectiveOperationException {
    for (Method method : target.getClass().getMethods()) {
      if (!method.getName().equals(name) || method.getParameterCount() != arguments.length) continue;
      try {
        return method.invoke(target, arguments);
      } catch (IllegalArgumentException otherOverload) {
        continue;
      }
    }
    throw new NoSuchMethodException(target.getClass().getName() + "." + name);
  }

  final void addFilled(String className, int size, String... types) {
    String name = className.substring(className.lastIndexOf('.') + 1) + (size == 3 ? "" : " of " + size);
    add(name, filled(className, size, types));
  }
}
