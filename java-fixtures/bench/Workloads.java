import java.io.*;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.concurrent.Callable;

/**
 * "write FOLDER SCALE" writes the workloads. "time FILE" times the JDK on one, warm, and prints the medians of reading
 * and writing in milliseconds. A file holds streams one after the other, each after its length.
 */
public final class Workloads {
  enum Status { NEW, PAID, SHIPPED }

  static class Line implements Serializable {
    private static final long serialVersionUID = 1L;
    int quantity;
    double price;
    String product;
  }

  static class Purchase implements Serializable {
    private static final long serialVersionUID = 1L;
    long id;
    String customer;
    Status status;
    Date placed;
    List<Line> lines = new ArrayList<>();
  }

  private record Row(int number, double value, long time, String name) {}

  private static final Random RANDOM = new Random(1);
  private static volatile Object result;

  public static void main(String[] args) throws Exception {
    if (args[0].equals("time")) {
      Path file = Path.of(args[1]);
      System.out.println("{\"read\": " + time(file, true) + ", \"write\": " + time(file, false) + "}");
      return;
    }
    int scale = Integer.parseInt(args[2]);
    for (String name : List.of("objects", "map", "strings", "arrays", "bitset", "small", "data")) {
      try (var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(Path.of(args[1], name + "-" + scale + ".bin"))))) {
        for (int count = name.equals("small") ? 1000 * scale : 1; count > 0; count--) {
          Object value = create(name, scale);
          byte[] bytes = name.equals("data") ? writeRows(value) : serialize(value);
          out.writeInt(bytes.length);
          out.write(bytes);
        }
      }
    }
  }

  private static Object create(String name, int scale) {
    List<Object> list = new ArrayList<>();
    Map<String, Object> map = new HashMap<>();
    switch (name) {
      case "objects" -> repeat(20_000 * scale, () -> list.add(purchase(1 + RANDOM.nextInt(4))));
      case "map" -> repeat(100_000 * scale, () -> map.put("key-" + map.size(), RANDOM.nextInt()));
      case "strings" -> repeat(60_000 * scale, () -> list.add(text(4 + RANDOM.nextInt(117), list.size() % 5 == 0)));
      case "data" -> repeat(200_000 * scale, () -> list.add(new Row(RANDOM.nextInt(), RANDOM.nextDouble(), RANDOM.nextLong(), text(4 + RANDOM.nextInt(12), false))));
      case "arrays" -> {
        int length = 400_000 * scale;
        Collections.addAll(list, RANDOM.longs(length).toArray(), RANDOM.doubles(length).toArray(), RANDOM.ints(length).toArray());
      }
      case "bitset" -> {
        return BitSet.valueOf(RANDOM.longs(500_000L * scale).toArray());
      }
      default -> {
        map.put("purchase", purchase(2));
        map.put("visits", RANDOM.nextInt());
        map.put("lastSeen", RANDOM.nextLong());
        map.put("token", text(32, false));
      }
    }
    return map.isEmpty() ? list : map;
  }

  private static void repeat(int count, Runnable step) {
    for (int index = 0; index < count; index++) step.run();
  }

  private static String text(int length, boolean foreign) {
    String letters = foreign ? "abcdefghij éßñжщ日本語" : "abcdefghijklmnopqrstuvwxyz ";
    StringBuilder text = new StringBuilder();
    repeat(length, () -> text.append(letters.charAt(RANDOM.nextInt(letters.length()))));
    return text.toString().intern();
  }

  private static Purchase purchase(int lines) {
    Purchase purchase = new Purchase();
    purchase.id = RANDOM.nextLong() >>> 20;
    purchase.customer = text(8 + RANDOM.nextInt(12), false);
    purchase.status = Status.values()[RANDOM.nextInt(3)];
    purchase.placed = new Date(1_700_000_000_000L + RANDOM.nextInt());
    repeat(lines, () -> {
      Line line = new Line();
      line.quantity = RANDOM.nextInt(10);
      line.price = RANDOM.nextInt(10_000) / 100.0;
      line.product = text(10, false);
      purchase.lines.add(line);
    });
    return purchase;
  }

  private static byte[] serialize(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  private static byte[] writeRows(Object rows) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(((List<?>) rows).size());
    for (Object each : (List<?>) rows) {
      Row row = (Row) each;
      out.writeInt(row.number);
      out.writeDouble(row.value);
      out.writeLong(row.time);
      out.writeUTF(row.name);
    }
    return bytes.toByteArray();
  }

  private static Object read(byte[] bytes, boolean isData) throws Exception {
    if (!isData) return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    List<Row> rows = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) rows.add(new Row(in.readInt(), in.readDouble(), in.readLong(), in.readUTF()));
    return rows;
  }

  /** Uses each record and keeps none, as a program that streams them does. */
  private static double sumRows(byte[] bytes) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    double sum = 0;
    for (int count = in.readInt(); count > 0; count--) sum += in.readInt() + in.readDouble() + (in.readLong() < 0 ? 1 : 0) + in.readUTF().length();
    return sum;
  }

  private static double time(Path file, boolean reads) throws Exception {
    boolean isData = file.getFileName().toString().startsWith("data");
    List<byte[]> streams = new ArrayList<>();
    try (var in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)))) {
      while (in.available() > 0) streams.add(in.readNBytes(in.readInt()));
    }
    List<Object> values = new ArrayList<>();
    if (!reads) for (byte[] bytes : streams) values.add(read(bytes, isData));
    Callable<Object> run = () -> {
      for (int index = 0; index < streams.size(); index++) {
        if (reads) result = isData ? sumRows(streams.get(index)) : read(streams.get(index), false);
        else result = isData ? writeRows(values.get(index)) : serialize(values.get(index));
      }
      return null;
    };
    median(run, 2000);
    return median(run, 1200);
  }

  private static double median(Callable<Object> run, long millis) throws Exception {
    List<Double> times = new ArrayList<>();
    for (long end = System.nanoTime() + millis * 1_000_000; times.size() < 5 || System.nanoTime() < end; ) {
      long start = System.nanoTime();
      run.call();
      times.add((System.nanoTime() - start) / 1e6);
    }
    Collections.sort(times);
    return times.get(times.size() / 2);
  }
}
