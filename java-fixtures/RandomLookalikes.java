import com.acme.Role;
import java.io.*;
import java.math.BigDecimal;
import java.util.*;
import java.util.function.*;

/**
 * With SEED and COUNT, prints a line for each random shelter, whose collections mix classes that have the same fields: its
 * stream, a change, and a description of the shelter once Java has made that. Without arguments, describes each Base64
 * line of input.
 */
public final class RandomLookalikes {
  abstract static class Pet implements Serializable, Cloneable {
    String name;
    int age;
    Object tag;

    Pet older() {
      try {
        Pet copy = (Pet) clone();
        copy.age++;
        return copy;
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }

    @Override
    public String toString() {
      return getClass().getSimpleName() + List.of(name, age, describe(tag));
    }
  }

  static final class Cat extends Pet {}

  static final class Dog extends Pet {}

  static final class Fox extends Pet {}

  static final class Shelter implements Serializable {
    List<Pet> list;
    Set<Pet> set;
    Map<String, Pet> byKey;
    Map<Pet, Object> byPet;
    Map<String, Object> settings;
    List<Object> values;
  }

  private static final List<String> STYLES = List.of(
      "assign", "map", "filter", "sort", "append", "rebuild set", "swap in set", "rebuild map", "move", "copy to key", "swap keys",
      "rekey", "list to map", "rename", "rename all", "filter values", "reverse values");

  private final Random random;
  private int pets = 0;

  private RandomLookalikes(long seed) {
    random = new Random(seed);
  }

  public static void main(String[] args) throws Exception {
    StringBuilder lines = new StringBuilder();
    if (args.length == 0) {
      for (String line : new BufferedReader(new InputStreamReader(System.in)).lines().toList())
        lines.append(Json.of(read(Base64.getDecoder().decode(line)))).append('\n');
    } else {
      Random seeds = new Random(Long.parseLong(args[0]));
      for (int index = 0; index < Integer.parseInt(args[1]); index++)
        lines.append(Json.of(new RandomLookalikes(seeds.nextLong()).oneCase(STYLES.get(index % STYLES.size())))).append('\n');
    }
    System.out.print(lines);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Values of different classes often read as the same number or text. */
  private Object value() {
    int n = random.nextInt(3);
    UUID id = new UUID(0, n);
    Role role = Role.values()[n % Role.values().length];
    return pick(List.of(n, (short) n, (long) n, n + 0.5f, n + 0.5, role, role.name(), id, id.toString(), BigDecimal.valueOf(n, 1), (char) ('a' + n)));
  }

  private Pet pet() {
    Pet pet = pick(List.of(new Cat(), new Dog(), new Fox()));
    pet.name = (char) ('a' + random.nextInt(26)) + "pet" + (100 + pets++);
    pet.age = random.nextInt(4);
    pet.tag = value();
    return pet;
  }

  private Shelter shelter() {
    Shelter shelter = new Shelter();
    shelter.list = pick(List.of(new ArrayList<>(), new LinkedList<>(), new Vector<>()));
    shelter.set = new LinkedHashSet<>();
    shelter.byKey = pick(List.of(new HashMap<>(), new LinkedHashMap<>(), new TreeMap<>()));
    shelter.byPet = new LinkedHashMap<>();
    shelter.settings = pick(List.of(new HashMap<>(), new LinkedHashMap<>(), new TreeMap<>()));
    shelter.values = new ArrayList<>();
    for (int index = 0, count = 2 + random.nextInt(5); index < count; index++) {
      shelter.list.add(pet());
      shelter.set.add(pet());
      shelter.byKey.put("k" + index, pet());
      shelter.byPet.put(pet(), value());
      shelter.settings.put("k" + index, value());
      shelter.values.add(value());
    }
    // A list that reads the same backwards would show nothing of being reversed.
    shelter.values.add("last");
    return shelter;
  }

  private List<Object> oneCase(String style) {
    Shelter shelter = shelter();
    byte[] before = Streams.serialize(shelter);
    int at = random.nextInt(shelter.list.size());
    change(shelter, style, at);
    return Json.list(before, style, at, describe(shelter));
  }

  private static void change(Shelter shelter, String style, int at) {
    String key = "k" + at;
    switch (style) {
      case "assign", "map" -> shelter.list.replaceAll(Pet::older);
      case "filter" -> {
        shelter.list.remove(at);
        shelter.list.replaceAll(Pet::older);
      }
      case "sort" -> {
        shelter.list.replaceAll(Pet::older);
        shelter.list.sort(Comparator.comparing(pet -> pet.name));
      }
      case "append" -> shelter.list.add(shelter.list.get(at).older());
      case "rebuild set" -> shelter.set = new LinkedHashSet<>(shelter.set.stream().map(Pet::older).toList());
      case "swap in set" -> {
        Pet pet = new ArrayList<>(shelter.set).get(at);
        shelter.set.remove(pet);
        shelter.set.add(pet.older());
      }
      case "rebuild map" -> shelter.byKey.replaceAll((name, pet) -> pet.older());
      case "move" -> shelter.byKey.put("new", shelter.byKey.remove(key).older());
      case "copy to key" -> shelter.byKey.put("k0", shelter.byKey.get(key).older());
      case "swap keys" -> shelter.byKey.put("k0", shelter.byKey.put(key, shelter.byKey.get("k0").older()).older());
      case "rekey" -> shelter.byPet = rekeyed(shelter.byPet, Pet::older);
      case "list to map" -> shelter.byKey.put("new", shelter.list.remove(at).older());
      case "rename" -> shelter.settings.put("new", shelter.settings.remove(key));
      case "rename all" -> {
        Map<String, Object> renamed = rekeyed(shelter.settings, String::toUpperCase);
        shelter.settings.clear();
        shelter.settings.putAll(renamed);
      }
      case "filter values" -> shelter.values.remove(at);
      default -> Collections.reverse(shelter.values);
    }
  }

  private static <K> Map<K, Object> rekeyed(Map<K, Object> map, UnaryOperator<K> newKey) {
    Map<K, Object> result = new LinkedHashMap<>();
    map.forEach((key, value) -> result.put(newKey.apply(key), value));
    return result;
  }

  private static String read(byte[] stream) {
    try {
      return describe(Streams.deserialize(stream));
    } catch (Exception e) {
      return e.toString();
    }
  }

  /** Every class and value. The entries of a map are in the order of their texts. */
  private static String describe(Object value) {
    if (value instanceof Shelter it) return describe(List.of(it.list, it.set, it.byKey, it.byPet, it.settings, it.values));
    String name = value.getClass().getSimpleName();
    if (value instanceof Map<?, ?> map)
      return name + map.entrySet().stream().map(entry -> describe(entry.getKey()) + "=" + describe(entry.getValue())).sorted().toList();
    if (value instanceof Collection<?> members) return name + members.stream().map(RandomLookalikes::describe).toList();
    return value instanceof Pet ? value.toString() : name + " " + value;
  }
}
