import groovy.lang.*;
import java.util.*;
import org.codehaus.groovy.runtime.GStringImpl;

final class Groovy extends Library {
  private static GString text(Object value) {
    return new GStringImpl(new Object[] {value}, new String[] {"<", ">"});
  }

  @Override
  void addSamples() {
    add("GString", new GStringImpl(new Object[] {"Ada", 3, 5L}, new String[] {"Hello ", ", you have ", " of "}));
    add("GString empty", new GStringImpl(new Object[0], new String[] {""}));
    GString printed = text(1);
    // Later versions keep the text in a field from now on.
    printed.toString();
    add("GString that was printed", printed);
    add("GString nested", text(text(null)));
    add("GString of plain values", new GStringImpl(new Object[] {true, 'c', new java.math.BigDecimal("1.50")}, new String[] {"", " ", " ", ""}));
    add("GString of a double", text(2.0));
    add("GString of an object", text(new Box("inner", null)));
    add("GString as a key", new HashMap<>(Map.of(text(1), 1)));
    addCycle("GString", Groovy::text);
  }

  @Override
  Object view(Object value) {
    if (!(value instanceof GString text)) return null;
    boolean isPlain = Arrays.stream(text.getValues()).noneMatch(each -> each instanceof Box || each instanceof Double);
    return isPlain ? text.toString() : named("strings", text.getStrings(), "values", text.getValues());
  }
}
