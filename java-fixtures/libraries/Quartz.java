import java.util.*;
import org.quartz.*;
import org.quartz.impl.calendar.*;

final class Quartz extends Library {
  private static final Date START = new Date(1_700_000_000_000L);
  private static final TimeZone PARIS = TimeZone.getTimeZone("Europe/Paris");

  /** An application's own time zone. */
  static final class OfficeZone extends TimeZone {
    private static final long serialVersionUID = 1;
    private int offset = 3_600_000;

    OfficeZone() {
      setID("Office");
    }

    @Override
    public int getOffset(int era, int year, int month, int day, int dayOfWeek, int millis) {
      return offset;
    }

    @Override
    public void setRawOffset(int offset) {
      this.offset = offset;
    }

    @Override
    public int getRawOffset() {
      return offset;
    }

    @Override
    public boolean useDaylightTime() {
      return false;
    }

    @Override
    public boolean inDaylightTime(Date date) {
      return false;
    }
  }

  private static GregorianCalendar calendar(TimeZone zone) {
    GregorianCalendar calendar = new GregorianCalendar(zone, Locale.ROOT);
    calendar.setTime(START);
    return calendar;
  }

  private static Trigger trigger(ScheduleBuilder<?> schedule) {
    return TriggerBuilder.newTrigger().withIdentity("nightly", "reports").forJob("report", "reports").startAt(START)
        .usingJobData("retries", 3L).withSchedule(schedule).build();
  }

  @Override
  void addSamples() throws Exception {
    addSizes("JobDataMap", 40, numbers -> new JobDataMap(keyed(numbers)));
    JobDataMap cyclic = new JobDataMap();
    cyclic.put("box", new Box("inner", cyclic));
    add("JobDataMap cyclic", cyclic);
    add("JobDetail", JobBuilder.newJob(Job.class).withIdentity("report", "reports").usingJobData("to", "ops").build());
    add("CronTrigger", trigger(CronScheduleBuilder.cronSchedule("0 0 2 * * ?").inTimeZone(TimeZone.getTimeZone("GMT+01:00"))));
    add("SimpleTrigger", trigger(SimpleScheduleBuilder.repeatHourlyForTotalCount(5)));
    add("CalendarIntervalTrigger", trigger(CalendarIntervalScheduleBuilder.calendarIntervalSchedule().withIntervalInWeeks(2)));
    add("DailyTimeIntervalTrigger", trigger(DailyTimeIntervalScheduleBuilder.dailyTimeIntervalSchedule().onMondayThroughFriday()));
    AnnualCalendar annual = new AnnualCalendar(new WeeklyCalendar(), PARIS);
    annual.setDayExcluded(calendar(PARIS), true);
    annual.setDaysExcluded(new ArrayList<>(List.of(calendar(PARIS), calendar(new OfficeZone()))));
    add("AnnualCalendar", annual);
    HolidayCalendar holidays = new HolidayCalendar(PARIS);
    holidays.addExcludedDate(START);
    add("HolidayCalendar", holidays);
    add("CronCalendar", new CronCalendar(null, "* * 0-7 ? * *", PARIS));
    add("GregorianCalendar with its own zone", calendar(new OfficeZone()));
  }

  @Override
  Object view(Object value) {
    if (value instanceof JobDataMap map) return new Unordered(map.getWrappedMap());
    if (value instanceof JobDetail job) return named("name", job.getKey().getName(), "jobDataMap", job.getJobDataMap());
    if (value instanceof CronExpression cron) return named("cronExpression", cron.getCronExpression(), "timeZone", cron.getTimeZone());
    if (value instanceof AnnualCalendar annual) return named("excludeDays", annual.getDaysExcluded(), "timeZone", annual.getTimeZone());
    if (value instanceof HolidayCalendar holidays) return named("dates", holidays.getExcludedDates());
    if (value instanceof CronCalendar cron) return named("cronExpression", cron.getCronExpression());
    if (!(value instanceof Trigger trigger)) return null;
    return named("name", trigger.getKey().getName(), "startTime", trigger.getStartTime(), "jobDataMap", trigger.getJobDataMap());
  }
}
