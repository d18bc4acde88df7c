import org.joda.time.*;
import org.joda.time.chrono.BuddhistChronology;
import org.joda.time.chrono.GregorianChronology;

final class Joda extends Library {
  private static final long MILLIS = 1_700_000_000_123L;
  private static final DateTimeZone PARIS = DateTimeZone.forID("Europe/Paris");

  @Override
  void addSamples() {
    add("Instant", new Instant(MILLIS));
    add("Instant before 1970", new Instant(-1));
    add("Instant before the year 0", new Instant(-70_000_000_000_000L));
    add("Instant past the range of Date", new Instant(9_000_000_000_000_000L));
    add("DateTime", new DateTime(MILLIS, PARIS));
    add("DateTime in summer", new DateTime(2023, 7, 1, 12, 0, PARIS));
    add("DateTime in UTC", new DateTime(MILLIS, DateTimeZone.UTC));
    add("DateTime at an offset", new DateTime(MILLIS, DateTimeZone.forOffsetHoursMinutes(-3, 30)));
    add("DateTime at an odd offset", new DateTime(MILLIS, DateTimeZone.forOffsetMillis(3_723_004)));
    add("DateTime in mean time", new DateTime(1900, 1, 1, 12, 0, PARIS));
    add("DateTime Gregorian", new DateTime(MILLIS, GregorianChronology.getInstance(PARIS)));
    add("DateTime Buddhist", new DateTime(MILLIS, BuddhistChronology.getInstance(PARIS)));
    add("MutableDateTime", new MutableDateTime(MILLIS, DateTimeZone.forID("America/New_York")));
    add("DateMidnight", new DateMidnight(MILLIS, PARIS));
    add("LocalDate", new LocalDate(2024, 2, 29));
    add("LocalTime", new LocalTime(9, 5, 0, 7));
    add("LocalDateTime", new LocalDateTime(2024, 2, 29, 23, 59));
    add("YearMonth", new YearMonth(2024, 2));
    add("MonthDay", new MonthDay(2, 29));
    add("DateTimeZone", PARIS);
    add("DateTimeZone UTC", DateTimeZone.UTC);
    add("Duration", new Duration(90_500));
    add("Duration zero", Duration.ZERO);
    add("Duration negative", new Duration(-5));
    add("Period", new Period(1, 2, 3, 4, 5, 6, 7, 8));
    add("Period zero", Period.ZERO);
    add("Period of mixed signs", new Period(0, -1, 0, 0, 0, 0, 1, -1500));
    add("Period of days and time", new Period(0, 0, 0, 4, 0, 30, 0, 0, PeriodType.dayTime()));
    add("Period without time", new Period(0, PeriodType.yearMonthDay()));
    add("MutablePeriod", new MutablePeriod(1, 30, 0, 0));
    add("Years", Years.years(2));
    add("Months", Months.months(-2));
    add("Weeks", Weeks.weeks(2));
    add("Days", Days.days(0));
    add("Hours", Hours.hours(20));
    add("Minutes", Minutes.minutes(20));
    add("Seconds", Seconds.seconds(20));
    add("Interval", new Interval(MILLIS, MILLIS + 20_000_000_000L, PARIS));
    add("MutableInterval", new MutableInterval(0, 1, org.joda.time.chrono.ISOChronology.getInstanceUTC()));
    add("nested", new Box("dates", new java.util.ArrayList<>(java.util.List.of(new LocalDate(2024, 1, 1), new DateTime(0, PARIS)))));
  }

  @Override
  Object view(Object value) {
    if (value instanceof DateTime time && time.getChronology() instanceof BuddhistChronology) return named("iMillis", time.getMillis());
    return value.getClass().getName().startsWith("org.joda.") ? new Text(value) : null;
  }
}
