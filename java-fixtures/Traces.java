import java.io.*;
import java.lang.reflect.*;
import java.nio.*;
import java.util.*;

/**
 * Prints a line for each of COUNT random traces of calls from SEED, on a KIND of object. Every public method that we
 * have too is called by reflection, with arguments that are often out of range. Each call is listed with its result or
 * exception, and the state after it. Objects that calls return join the pool that later calls pick from.
 */
public final class Traces extends RandomValues {
  private static final Map<Class<?>, String> METHODS = Map.of(
      Buffer.class, "(get|put)(Short|Char|Int|Long|Float|Double)?|as\\w+Buffer|position|limit|capacity|mark|reset|clear|flip|rewind|"
          + "remaining|hasRemaining|isReadOnly|isDirect|hasArray|array|arrayOffset|compact|slice|duplicate|order|equals|compareTo|hashCode|mismatch",
      BitSet.class, "(?!getClass|notify|wait|stream).*",
      InputStream.class, "read(?!Unshared).*|skip.*|available");

  private static final Map<Class<?>, List<Method>> KNOWN = new HashMap<>();

  private final List<Object> pool = new ArrayList<>();

  private Traces(long seed) {
    super(seed);
  }

  public static void main(String[] args) throws Exception {
    Random seeds = new Random(Long.parseLong(args[1]));
    for (int count = Integer.parseInt(args[2]); count > 0; count--) System.out.println(Json.of(new Traces(seeds.nextLong()).trace(args[0])));
  }

  private List<Object> trace(String kind) throws Exception {
    List<Object> starts = new ArrayList<>();
    for (int count = 0; count < 2; count++) starts.add(start(kind));
    List<Object> calls = new ArrayList<>();
    while (calls.size() < 60) calls.add(call());
    return Json.list(starts, calls);
  }

  private Object start(String kind) throws IOException {
    int size = below(kind.equals("BitSet") ? 200 : 40);
    byte[] bytes = bytes(size);
    String how = pick(switch (kind) {
      case "ByteBuffer" -> List.of("allocate", "allocateDirect", "wrap");
      case "BitSet" -> List.of("new", "sized", "valueOf");
      default -> List.of(kind);
    });
    if (how.equals("DataInputStream")) bytes = Streams.data(this::writeMixed);
    if (how.equals("ObjectInputStream")) bytes = Streams.objects(this::writeMixed);
    pool.add(switch (how) {
      case "allocate" -> ByteBuffer.allocate(size);
      case "allocateDirect" -> ByteBuffer.allocateDirect(size);
      case "wrap" -> ByteBuffer.wrap(bytes.clone());
      case "new" -> new BitSet();
      case "sized" -> new BitSet(size);
      case "valueOf" -> BitSet.valueOf(bytes);
      case "DataInputStream" -> new DataInputStream(new ByteArrayInputStream(bytes));
      default -> new ObjectInputStream(new ByteArrayInputStream(bytes));
    });
    return Json.list(how, bytes);
  }

  private void writeMixed(DataOutput out) throws IOException {
    for (int count = below(30); count > 0; count--) {
      if (out instanceof ObjectOutputStream objects && below(3) == 0) objects.writeObject(text());
      else if (below(3) == 0) out.writeUTF(text());
      else out.write(below(3) == 0 ? pick(List.of("\r\n", "\r", "\n", "\0\1\0", "\0\2\u00c1\u0081")).getBytes("ISO-8859-1") : bytes(below(9)));
    }
  }

  private static List<Method> methodsOf(Object target) {
    Class<?> type = target.getClass();
    while (!Modifier.isPublic(type.getModifiers()) || type == MappedByteBuffer.class) type = type.getSuperclass();
    String names = METHODS.entrySet().stream().filter(entry -> entry.getKey().isInstance(target)).findAny().orElseThrow().getValue();
    return Arrays.stream(type.getMethods())
        .filter(method -> method.getName().matches(names) && !method.isBridge() && !Modifier.isStatic(method.getModifiers()))
        .filter(method -> Arrays.stream(method.getParameterTypes()).noneMatch(each -> each == String.class || each == CharBuffer.class && !(target instanceof CharBuffer)))
        .filter(method -> !method.getName().matches("readFields|readObjectOverride|readAll(Lines|AsString)|getChars"))
        // After a CR, ObjectInputStream.readLine loses the next byte for all other methods. We do not copy that.
        .filter(method -> !(target instanceof ObjectInputStream && method.getName().equals("readLine")))
        .sorted(Comparator.comparing(Method::toString))
        .toList();
  }

  private Object call() throws Exception {
    int index = below(pool.size());
    Object target = pool.get(index);
    Method method = pick(KNOWN.computeIfAbsent(target.getClass(), type -> methodsOf(target)));
    Object[] args = Arrays.stream(method.getParameterTypes()).map(type -> argument(type, target)).toArray();
    List<Object> given = Arrays.stream(args).map(this::describe).toList();
    Object outcome;
    try {
      Object result = method.invoke(target, args);
      if ((result instanceof Buffer || result instanceof BitSet) && numberOf(result) < 0) pool.add(result);
      outcome = Json.list("returns", describe(result), Arrays.stream(args).map(this::describe).toList());
    } catch (InvocationTargetException e) {
      outcome = Json.list("throws", e.getCause().getClass().getSimpleName(), e.getCause() instanceof OptionalDataException data ? data.length : null);
    }
    return Json.list(index, method.getName(), given, outcome, stateOf(target));
  }

  private Object argument(Class<?> type, Object target) {
    if (type == int.class) return below(12) == 0 ? -1 - below(2) : below(target instanceof BitSet ? 300 : below(2) == 0 ? 6 : 40);
    if (type == long.class) return target instanceof InputStream ? (long) below(9) : anyLong();
    if (type == ByteOrder.class) return pick(List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN));
    if (type.isArray()) {
      Object array = Array.newInstance(type.getComponentType(), below(7));
      for (int index = 0; index < Array.getLength(array); index++) Array.set(array, index, argument(type.getComponentType(), null));
      return array;
    }
    // Java keeps the bits of a NaN here, and JavaScript cannot.
    Map<Class<?>, Object> primitives = Map.of(boolean.class, random.nextBoolean(), byte.class, (byte) anyInt(), short.class, (short) anyInt(),
        char.class, (char) anyInt(), float.class, (float) anyInt() / 8, double.class, anyLong() / 8.0);
    return type.isPrimitive() ? primitives.get(type) : pick(pool.stream().filter(type::isInstance).toList());
  }

  private int numberOf(Object object) {
    for (int index = 0; index < pool.size(); index++) if (pool.get(index) == object) return index;
    return -1;
  }

  private Object describe(Object value) {
    if (value instanceof ByteOrder) return value.toString();
    return numberOf(value) >= 0 ? Json.list("pool", numberOf(value)) : Expected.of(value);
  }

  private static Object stateOf(Object target) {
    if (target instanceof Buffer buffer) return Json.list(buffer.position(), buffer.limit(), buffer.capacity());
    return target instanceof BitSet bits ? Json.list(bits.size(), bits.toByteArray()) : null;
  }
}
