import com.acme.Role;
import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.sql.Timestamp;
import java.time.*;
import java.util.*;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.*;
import java.util.regex.Pattern;

/** Random values that hold no other values. */
class RandomValues {
  private static final String CHARS = "abcxpqstwz{ \0\n\u007f\u0080é\u07ff\u0800한\ud83d\ude00\uffff";
  private static final List<String> ZONES = List.copyOf(new TreeSet<>(ZoneId.getAvailableZoneIds()));
  private static final List<Locale> LOCALES = Arrays.stream(Locale.getAvailableLocales()).sorted(Comparator.comparing(Locale::toString)).toList();

  final Random random;

  RandomValues(long seed) {
    random = new Random(seed);
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  /** Of any magnitude, so that small numbers are as likely as large ones. */
  long anyLong() {
    return random.nextLong() >> below(64);
  }

  int anyInt() {
    return random.nextInt() >> below(32);
  }

  double anyDouble() {
    return pick(List.of(Double.longBitsToDouble(random.nextLong()), (double) anyInt(), random.nextDouble(), -0.0, Double.NaN, Double.NEGATIVE_INFINITY));
  }

  String text(int length) {
    int alphabet = random.nextBoolean() ? 12 : CHARS.length();
    StringBuilder text = new StringBuilder();
    for (int index = 0; index < length; index++) text.append(CHARS.charAt(below(alphabet)));
    return text.toString();
  }

  String text() {
    return text(below(20));
  }

  byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  Object box() {
    return pick(List.of(random.nextBoolean(), CHARS.charAt(below(CHARS.length())), (byte) anyInt(), (short) anyInt(), anyInt(), anyLong(), (float) anyDouble(), anyDouble()));
  }

  Object primitiveArray() {
    int length = below(5);
    return pick(List.of(bytes(length), text(length).toCharArray(), random.ints(length).toArray(), random.longs(length).toArray(),
        new double[] {anyDouble()}, new float[] {(float) anyDouble()}, new short[] {(short) anyInt()}, new boolean[] {random.nextBoolean()}));
  }

  private Instant instant() {
    return Instant.ofEpochSecond(anyLong() >> 9, nanos());
  }

  private int nanos() {
    return pick(List.of(0, below(1000) * 1_000_000, below(1_000_000) * 1000, below(1_000_000_000)));
  }

  private LocalDateTime local() {
    LocalTime time = LocalTime.of(below(24), below(2) * below(60), below(2) * below(60), nanos());
    return LocalDate.ofEpochDay(anyLong() >> 25).atTime(time);
  }

  private ZoneOffset offset() {
    return ZoneOffset.ofTotalSeconds(random.nextBoolean() ? (below(145) - 72) * 900 : below(129_601) - 64_800);
  }

  private Calendar calendar() {
    Calendar calendar = new GregorianCalendar(TimeZone.getTimeZone(pick(ZONES)));
    calendar.setTimeInMillis(anyLong() >> 16);
    return calendar;
  }

  private final List<Callable<Object>> leaves = List.of(
      () -> null, this::text, this::text, this::box, this::box, this::box, this::primitiveArray, () -> pick(List.of(Role.values())),
      () -> BitSet.valueOf(bytes(below(20))), () -> new BigInteger(bytes(1 + below(20))),
      () -> new BigDecimal(BigInteger.valueOf(anyLong()), anyInt() >> below(28)), () -> new AtomicInteger(anyInt()),
      () -> new AtomicLong(anyLong()), () -> new AtomicBoolean(below(2) == 0), this::instant, () -> Duration.ofSeconds(anyLong(), nanos()),
      () -> Period.of(below(2) * anyInt(), below(2) * anyInt(), below(2) * anyInt()), this::local, () -> local().toLocalDate(),
      () -> local().toLocalTime(), () -> local().toLocalTime().atOffset(offset()), () -> local().atOffset(offset()),
      () -> local().atZone(below(4) == 0 ? offset() : ZoneId.of(pick(ZONES))), () -> Year.from(local()), () -> YearMonth.from(local()),
      () -> MonthDay.from(local()), () -> ZoneId.of(pick(ZONES)), this::offset, () -> new Date(anyLong()), () -> new java.sql.Date(anyLong()),
      () -> new java.sql.Time(anyLong()), () -> Timestamp.from(Instant.ofEpochSecond(anyLong() >> 12, nanos())), this::calendar,
      () -> TimeZone.getTimeZone(pick(ZONES)), () -> new SimpleTimeZone(anyInt() % 86_400_000, text()), () -> new UUID(anyLong(), anyLong()),
      () -> new URI("http", "example.com", "/" + below(99), "q"), () -> new File("/" + below(99)).toURI().toURL(),
      () -> URI.create("https://example.com:" + below(9999) + "/p?q#" + below(9)).toURL(), () -> new File(text()), () -> pick(LOCALES),
      () -> Currency.getInstance(pick(List.of("EUR", "JPY"))), () -> InetAddress.getByAddress(bytes(below(2) == 0 ? 4 : 16)),
      () -> new StringBuilder(text()), () -> new StringBuffer(text()), () -> Pattern.compile("a{" + below(9) + "}", below(2) * Pattern.DOTALL),
      () -> pick(List.of(int.class, String[].class, Runnable.class, Role.class)));

  Object leaf() {
    try {
      return pick(leaves).call();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
