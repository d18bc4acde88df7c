import java.time.DayOfWeek;
import java.util.*;
import kotlin.Pair;
import kotlin.Triple;
import kotlin.collections.*;

final class Kotlin extends Library {
  @Override
  void addSamples() {
    add("emptyList", CollectionsKt.emptyList());
    add("emptySet", SetsKt.emptySet());
    add("emptyMap", MapsKt.emptyMap());
    // These pairs of calls are what buildList, buildSet and buildMap compile to.
    addSizes("buildList", 40, numbers -> CollectionsKt.build(with(CollectionsKt.<Integer>createListBuilder(), numbers)));
    addSizes("buildSet", 40, numbers -> SetsKt.build(with(SetsKt.<Integer>createSetBuilder(), numbers)));
    addSizes("buildMap", 40, numbers -> MapsKt.build(with(MapsKt.<String, Integer>createMapBuilder(), keyed(numbers))));
    addCycle("buildList", box -> CollectionsKt.build(with(CollectionsKt.<Box>createListBuilder(), List.of(box))));
    add("Pair", new Pair<>("a", 1L));
    add("Triple", new Triple<>("a", null, new Pair<>(CollectionsKt.emptyList(), DayOfWeek.MONDAY)));
    add("lazy", kotlin.LazyKt.lazy(() -> "computed"));
    add("unmodifiable wrapper", Collections.unmodifiableList(CollectionsKt.emptyList()));
  }

  @Override
  Object view(Object value) {
    if (value instanceof Pair<?, ?> pair) return Arrays.asList(pair.getFirst(), pair.getSecond());
    if (value instanceof Triple<?, ?, ?> triple) return Arrays.asList(triple.getFirst(), triple.getSecond(), triple.getThird());
    return value instanceof kotlin.Lazy<?> lazy ? new Held(lazy.getValue()) : null;
  }
}
