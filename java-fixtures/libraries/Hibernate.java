import java.util.*;
import org.hibernate.collection.*;

final class Hibernate extends Library {
  /** As a session leaves a collection that it has loaded, or has not. */
  private static <T extends PersistentCollection> T owned(T collection, Object owner) {
    collection.setOwner(owner);
    collection.setSnapshot(7L, "com.acme.Order.lines", collection.wasInitialized() ? new ArrayList<>() : null);
    return collection;
  }

  @Override
  void addSamples() {
    Box owner = new Box("order", null);
    addSizes("PersistentBag", 40, numbers -> owned(new PersistentBag(null, numbers), owner));
    addSizes("PersistentList", 40, numbers -> owned(new PersistentList(null, numbers), owner));
    addSizes("PersistentSet", 40, numbers -> owned(new PersistentSet(null, new HashSet<>(numbers)), owner));
    addSizes("PersistentMap", 40, numbers -> owned(new PersistentMap(null, new HashMap<>(keyed(numbers))), owner));
    add("PersistentSortedSet", owned(new PersistentSortedSet(null, new TreeSet<>(numbers(3))), owner));
    add("PersistentSortedMap", owned(new PersistentSortedMap(null, new TreeMap<>(keyed(numbers(3)))), owner));
    add("PersistentIdentifierBag", owned(new PersistentIdentifierBag(null, numbers(3)), owner));
    addCycle("PersistentBag", box -> owned(new PersistentBag(null, new ArrayList<>(List.of(new Box("line", box)))), box));
    Box order = new Box("order", null);
    order.content = owned(new PersistentSet(null, new HashSet<>(Set.of(new Box("line", order)))), order);
    add("PersistentSet before its owner", order.content);
    add("PersistentBag never loaded", owned(new PersistentBag(null), owner));
    add("PersistentSet never loaded", owned(new PersistentSet(null), owner));
    add("PersistentMap never loaded", owned(new PersistentMap(null), owner));
    addCycle("PersistentList never loaded", box -> owned(new PersistentList(null), box));
  }

  @Override
  Object view(Object value) {
    if (!(value instanceof PersistentCollection collection)) return null;
    if (!collection.wasInitialized()) return named("initialized", false, "role", collection.getRole(), "key", collection.getKey());
    if (value instanceof PersistentSortedSet || value instanceof PersistentSortedMap) return null;
    return value instanceof Set<?> set ? new HashSet<>(set) : value instanceof Map<?, ?> map ? new HashMap<>(map) : null;
  }
}
