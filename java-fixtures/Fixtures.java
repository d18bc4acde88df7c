import com.acme.Role;
import com.acme.Widget;
import java.io.*;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.zip.GZIPOutputStream;

/** Writes the fixtures into a folder: NAME.ser for each, and expected.json with the items that each should read as. */
public final class Fixtures {
  /** The examples of the manual and the help read these, so they are at the top. All other files go into samples. */
  private static final Set<String> IN_EXAMPLES = Set.of(
      "HashMap.ser", "TreeMap.ser", "bit-set.ser", "custom-data.ser", "empty.ser", "externalizable.ser", "mixed.ser",
      "one-byte.ser", "record.ser", "session.ser", "user.ser");

  private final Path folder;
  private final List<String> lines = new ArrayList<>();

  private Fixtures(Path folder) throws IOException {
    this.folder = folder;
    Files.createDirectories(folder.resolve("samples"));
  }

  public static void main(String[] args) throws Exception {
    Fixtures fixtures = new Fixtures(Path.of(args[0]));
    for (var sample : Samples.all().entrySet()) {
      fixtures.add(sample.getKey(), Streams.serialize(sample.getValue()), sample.getValue());
    }
    fixtures.streams();
    fixtures.appended();
    fixtures.aborted();
    fixtures.alternatives();
    fixtures.pages();
    Files.writeString(fixtures.pathOf("expected.json"), "{\n" + String.join(",\n", fixtures.lines) + "\n}\n");
  }

  private Path pathOf(String file) {
    return (IN_EXAMPLES.contains(file) ? folder : folder.resolve("samples")).resolve(file);
  }

  /** A stream that reads as these items. */
  private void add(String name, byte[] bytes, Object... items) throws IOException {
    save(name, bytes);
    Expected expected = new Expected();
    lines.add(Json.of(name) + ": " + Json.of(Arrays.stream(items).map(expected::describe).toList()));
  }

  /** A stream whose tests say what to expect. */
  private void save(String name, byte[] bytes) throws IOException {
    Files.write(pathOf(name + ".ser"), bytes);
  }

  private static byte[] join(byte[]... parts) {
    return Streams.data(out -> {
      for (byte[] part : parts) out.write(part);
    });
  }

  private void streams() throws IOException {
    add("empty", Streams.objects(out -> {}));
    add("one-byte", Streams.objects(out -> out.write(new byte[] {'A'})), new Expected.Block(new byte[] {'A'}));
    add("mixed", Streams.objects(out -> {
      out.writeInt(7);
      out.writeUTF("é");
      out.writeObject("object");
      out.writeLong(-1);
      out.flush();
      out.writeBoolean(true);
      out.writeObject(null);
    }), Streams.block(out -> {
      out.writeInt(7);
      out.writeUTF("é");
    }), "object", Streams.block(out -> {
      out.writeLong(-1);
      out.writeBoolean(true);
    }), null);
    Streams.Writing<DataOutput> spanning = out -> {
      out.writeByte(1);
      for (long number = 0; number < 300; number++) out.writeLong(number);
    };
    add("long-blocks", Streams.objects(spanning::write), Streams.block(spanning::write));
    List<Object> shared = Samples.fill(new ArrayList<>(), "a");
    add("reset", Streams.objects(out -> {
      out.writeObject(shared);
      out.writeObject(shared);
      out.writeUnshared(shared);
      out.reset();
      out.writeObject(shared);
    }), shared, shared, new ArrayList<>(shared), new ArrayList<>(shared));
    add("second-header", join(Streams.serialize(Samples.ada()), Streams.serialize(Samples.ada())), Samples.ada(), Samples.ada());

    ByteArrayOutputStream annotated = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(annotated) {
      @Override
      protected void annotateClass(Class<?> type) throws IOException {
        writeObject("file:/classes/");
        writeInt(1);
      }
    }) {
      out.writeObject(new Object[] {new Shapes.Derived(), new int[] {1}, Role.USER});
    }
    add("annotated", annotated.toByteArray(), (Object) new Object[] {new Shapes.Derived(), new int[] {1}, Role.USER});

    save("descriptor", Streams.serialize(ObjectStreamClass.lookup(Shapes.Base.class)));
    save("protocol-1", Streams.objects(out -> {
      out.useProtocolVersion(ObjectStreamConstants.PROTOCOL_VERSION_1);
      Shapes.Parcel parcel = new Shapes.Parcel();
      parcel.content = Samples.fill(new ArrayList<>(), new Shapes.Reading(), java.time.Year.of(2026), parcel);
      out.writeObject(parcel);
      out.writeObject("after");
    }));

    save("identity-keys", Streams.serialize(Samples.put(new IdentityHashMap<>(), new String("same"), 1, new String("same"), 1)));
    save("colliding-members", Streams.serialize(Samples.fill(new java.util.concurrent.CopyOnWriteArraySet<>(), 1, 1.0f, "ADMIN", Role.ADMIN)));
  }

  /** Each writer leaves out its header, as a much copied recipe for appending has it. */
  private void appended() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(Streams.objects(out -> {}));
    for (String name : List.of("first", "second", "third")) {
      try (var out = new ObjectOutputStream(bytes) {
        @Override
        protected void writeStreamHeader() {}
      }) {
        out.writeObject(Samples.fill(new ArrayList<>(), name, name));
      }
    }
    save("appended", bytes.toByteArray());
  }

  private void aborted() throws IOException {
    Shapes.Link link = new Shapes.Link();
    link.value = new Object[] {"before", new Shapes.Fails(), "never"};
    for (var sample : Map.of("aborted", Samples.fill(new ArrayList<>(), link), "aborted-root", new Shapes.Fails()).entrySet()) {
      save(sample.getKey(), Streams.objects(out -> {
        out.writeObject("first");
        try {
          out.writeObject(sample.getValue());
        } catch (IOException expected) {
          out.writeObject("after");
        }
      }));
    }
  }

  /** Pairs of a stream and what following a piece of advice makes of it. */
  private void alternatives() throws IOException {
    BitSet bits = new BitSet();
    bits.set(70);
    pair("bit-set", bits, bits.toByteArray());
    pair("boxed-numbers", Samples.fill(new ArrayList<>(), 1, 1, 1000, 2000, 3000), new int[] {1, 1, 1000, 2000, 3000});
    pair("repeated-strings", new String[] {new String("repeated"), new String("repeated"), new String("repeated")},
        new String[] {"repeated", "repeated", "repeated"});
    Vector<Object> trimmed = Samples.fill(new Vector<>(1), "a");
    StringBuilder builder = new StringBuilder("text");
    builder.trimToSize();
    pair("spare-capacity", new Object[] {Samples.fill(new Vector<>(), "a"), new StringBuilder("text")}, new Object[] {trimmed, builder});
    for (boolean resets : List.of(true, false)) {
      save("advice-repeated-descriptors" + (resets ? "" : "-followed"), Streams.objects(out -> {
        for (int index = 0; index < 3; index++) {
          if (resets && index > 0) out.reset();
          out.writeObject(new Shapes.Point(index, 0));
        }
      }));
    }
    save("advice-data-output", Streams.serialize(new Shapes.Base()));
    Files.write(pathOf("advice-data-output-followed.bin"), Streams.data(out -> {
      out.writeInt(1);
      out.writeUTF("base");
    }));
    Files.write(pathOf("session-gzip.bin"), Streams.data(out -> {
      try (var gzip = new GZIPOutputStream(out)) {
        gzip.write(Files.readAllBytes(pathOf("session.ser")));
      }
    }));
  }

  /** A page before and after it grew, for the manual. */
  private void pages() throws IOException {
    Path pages = Files.createDirectories(folder.resolve("pages"));
    Files.write(pages.resolve("old.ser"), Streams.serialize(Widget.page(false)));
    Files.write(pages.resolve("new.ser"), Streams.serialize(Widget.page(true)));
  }

  private void pair(String advice, Object before, Object after) throws IOException {
    save("advice-" + advice, Streams.serialize(before));
    save("advice-" + advice + "-followed", Streams.serialize(after));
  }
}
