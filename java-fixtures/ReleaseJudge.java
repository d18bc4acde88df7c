import java.io.*;
import java.util.Base64;

/**
 * Writes and reads objects of the JDK on any release from 8 on. With "write" it prints a stream in Base64 for each sample.
 * With "read" it prints "reads" or the error for each stream on standard input.
 */
public final class ReleaseJudge {
  public static void main(String[] args) throws Exception {
    System.setProperty("java.awt.headless", "true");
    if (args[0].equals("read")) new BufferedReader(new InputStreamReader(System.in)).lines().map(ReleaseJudge::read).forEach(System.out::println);
    else for (Object sample : samples()) System.out.println(write(sample));
  }

  private static Object[] samples() throws Exception {
    javax.swing.DefaultListModel<String> list = new javax.swing.DefaultListModel<>();
    list.addElement("one");
    return new Object[] {
      list,
      new javax.swing.table.DefaultTableModel(new Object[][] {{1, 2}}, new Object[] {"a", "b"}),
      new javax.swing.DefaultBoundedRangeModel(),
      new javax.swing.DefaultComboBoxModel<>(new String[] {"a"}),
      new javax.swing.tree.DefaultMutableTreeNode("root"),
      new javax.swing.tree.TreePath("root"),
      new javax.swing.SpinnerNumberModel(),
      new javax.swing.event.EventListenerList(),
      new java.util.ArrayList<>(java.util.Arrays.asList(java.time.LocalDate.of(2020, 1, 2), new java.math.BigDecimal("1.5"))),
      javax.lang.model.SourceVersion.latest(),
      ifPresent("java.security.acl.NotOwnerException"),
      ifPresent("javax.xml.bind.UnmarshalException", "text"),
      ifPresent("java.lang.WrongThreadException"),
    };
  }

  private static Object ifPresent(String className, String... text) throws Exception {
    try {
      Class<?> type = Class.forName(className);
      return text.length == 0 ? type.getConstructor().newInstance() : type.getConstructor(String.class).newInstance(text[0]);
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  private static String write(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  private static String read(String stream) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(stream)))) {
      in.readObject();
      return "reads";
    } catch (Exception e) {
      return e.toString();
    }
  }
}
