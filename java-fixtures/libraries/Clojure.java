import clojure.lang.*;
import java.util.*;

final class Clojure extends Library {
  static {
    // Some of Clojure's classes fail to load if they come before its runtime.
    RT.init();
  }

  private static Object call(String function, Object... arguments) {
    return clojure.java.api.Clojure.var("clojure.core", function).applyTo(RT.seq(arguments));
  }

  private void eval(String name, String source) {
    add(name, call("load-string", source));
  }

  @Override
  void addSamples() {
    addSizes("vector", 1100, PersistentVector::create);
    addSizes("list", 70, PersistentList::create);
    addSizes("hash-map", 150, numbers -> PersistentHashMap.create(keyed(numbers)));
    addSizes("hash-set", 70, PersistentHashSet::create);
    addSizes("sorted-map", 40, numbers -> PersistentTreeMap.create(keyed(numbers)));
    addSizes("sorted-set", 40, numbers -> PersistentTreeSet.create(RT.seq(numbers)));
    eval("array-map", "{:name \"Ada\" :user/roles #{:admin} \"name\" 'sym ::nested [{:n 1} (list 2.5 nil)]}");
    eval("array-map empty", "{}");
    eval("array-map keys alike", "{:a 1 \":a\" 2}");
    eval("hash-map with nil and collisions", "(hash-map nil 0 \"Aa\" 1 \"BB\" nil)");
    eval("keyword", ":user/name");
    eval("symbol", "'clojure.core/map");
    eval("subvec", "(subvec (vec (range 40)) 30 35)");
    eval("map entry", "(first {:a 1})");
    eval("cons", "(cons 1 (cons 2 [3 4]))");
    eval("seq of arguments", "(rest ((fn [& all] all) 1 2 3))");
    eval("range", "(range 1 10 4)");
    eval("queue", "(pop (conj clojure.lang.PersistentQueue/EMPTY 1 2 3))");
    eval("lazy seq", "(doall (map inc (range 40)))");
    eval("lazy seq empty", "(doall (filter odd? [2]))");
    eval("big integers", "[1N 12345678901234567890N]");
    addCycle("vector", PersistentVector::create);
    addCycle("hash-map", box -> PersistentHashMap.create("owner", box));
    Box inner = new Box("inner", null);
    inner.content = PersistentVector.create(inner);
    add("vector before its element", inner.content);
  }

  @Override
  Object view(Object value) {
    if (value instanceof Keyword || value instanceof Symbol) return value.toString();
    return value instanceof BigInt number ? number.toBigInteger() : null;
  }
}
