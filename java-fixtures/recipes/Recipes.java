import com.acme.Role;
import com.acme.User;
import java.io.*;
import java.nio.file.*;
import java.sql.*;
import java.util.*;
import java.util.zip.GZIPOutputStream;
import javax.persistence.Entity;
import javax.persistence.Id;
import javax.persistence.Table;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.session.FileStore;
import org.apache.catalina.session.StandardManager;
import org.apache.catalina.session.StandardSession;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.quartz.*;
import org.quartz.impl.StdSchedulerFactory;
import org.springframework.core.serializer.support.DeserializingConverter;
import org.springframework.core.serializer.support.SerializingConverter;

/** The Java side of docs/recipes.md. "store" has each framework save something, and "load" prints what it finds later. */
public final class Recipes {
  private static final String DATABASE = "jdbc:postgresql://127.0.0.1:" + System.getenv("PGPORT") + "/postgres?user=test";
  private static final User ADA = new User(7, "Ada", Role.ADMIN, new ArrayList<>(List.of("x")));

  @Entity
  @Table(name = "account")
  public static final class Account {
    @Id long id = 1;
    Serializable settings = new HashMap<>(Map.of("theme", "light", "quota", 10L));

    public Account() {}
  }

  public static final class Report implements Job {
    @Override
    public void execute(JobExecutionContext context) {}
  }

  public static void main(String[] args) throws Exception {
    try (Connection database = DriverManager.getConnection(DATABASE)) {
      if (args[0].equals("store")) store(database);
      else load(database);
    }
  }

  private static void store(Connection database) throws Exception {
    storeSpringSession(database);

    byte[] tables = Job.class.getResourceAsStream("impl/jdbcjobstore/tables_postgres.sql").readAllBytes();
    database.createStatement().execute(new String(tables));
    Scheduler scheduler = quartz();
    scheduler.addJob(JobBuilder.newJob(Report.class).withIdentity("report").usingJobData("retries", 3L).storeDurably().build(), false);
    scheduler.shutdown();

    org.hibernate.Session hibernate = hibernate().openSession();
    hibernate.beginTransaction();
    hibernate.save(new Account());
    hibernate.getTransaction().commit();

    storeTomcatSession();

    String colours = Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(bytes(new ArrayList<>(List.of("red", "green", "blue"))));
    Files.writeString(Path.of("prefs.xml"), "<map>\n  <string name=\"colours\">" + colours.replace("\n", "&#10;") + "&#10;  </string>\n</map>\n");

    ByteArrayOutputStream state = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(new GZIPOutputStream(state))) {
      out.writeObject(null);
      out.writeObject(new HashMap<>(Map.of("form:name", new Object[] {"Ada"})));
    }
    String viewState = Base64.getEncoder().encodeToString(state.toByteArray());
    Files.writeString(Path.of("page.html"), "<input type=\"hidden\" name=\"javax.faces.ViewState\" value=\"" + viewState + "\" />\n");
  }

  private static void load(Connection database) throws Exception {
    for (String field : List.of("maxInactiveInterval", "sessionAttr:user")) {
      print(object(redis(new byte[0], "hget", "spring:session:sessions:42", field)));
    }
    ResultSet row = database.createStatement().executeQuery("SELECT attribute_bytes FROM spring_session_attributes");
    while (row.next()) print(object(row.getBytes(1)));

    Scheduler scheduler = quartz();
    print(scheduler.getJobDetail(JobKey.jobKey("report")).getJobDataMap().get("retries"));
    scheduler.shutdown();

    StandardManager tomcat = tomcat();
    tomcat.load();
    print(tomcat.findSession("A1").getSession().getAttribute("user"));

    String colours = Files.readString(Path.of("prefs.xml")).split("colours\">|</string>")[1].replace("&#10;", "\n");
    print(object(Base64.getMimeDecoder().decode(colours)));
  }

  /** Spring Session's keys and columns, with values from the converters that it uses. */
  private static void storeSpringSession(Connection database) throws Exception {
    Map<String, Object> fields = new TreeMap<>(Map.of("creationTime", 1_700_000_000_000L, "maxInactiveInterval", 1800, "sessionAttr:user", ADA));
    for (var field : fields.entrySet()) redis(bytes(field.getValue()), "-x", "hset", "spring:session:sessions:42", field.getKey());

    database.createStatement().execute("CREATE TABLE spring_session_attributes (session_primary_id char(36), attribute_name varchar(200), attribute_bytes bytea)");
    PreparedStatement insert = database.prepareStatement("INSERT INTO spring_session_attributes VALUES ('42', 'user', ?)");
    insert.setBytes(1, bytes(ADA));
    insert.execute();
  }

  private static void storeTomcatSession() throws IOException {
    StandardManager manager = tomcat();
    StandardSession session = new StandardSession(manager);
    session.setValid(true);
    session.setCreationTime(System.currentTimeMillis());
    session.setId("A1", false);
    session.setAttribute("user", ADA, false);

    FileStore store = new FileStore();
    store.setManager(manager);
    store.setDirectory(Path.of("sessions").toAbsolutePath().toString());
    store.save(session);
    manager.unload();
  }

  private static StandardManager tomcat() {
    StandardManager manager = new StandardManager();
    manager.setContext(new StandardContext());
    manager.setPathname(Path.of("SESSIONS.ser").toAbsolutePath().toString());
    return manager;
  }

  private static Scheduler quartz() throws SchedulerException {
    Properties settings = new Properties();
    settings.put("org.quartz.threadPool.threadCount", "1");
    settings.put("org.quartz.jobStore.class", "org.quartz.impl.jdbcjobstore.JobStoreTX");
    settings.put("org.quartz.jobStore.driverDelegateClass", "org.quartz.impl.jdbcjobstore.PostgreSQLDelegate");
    settings.put("org.quartz.jobStore.dataSource", "jobs");
    settings.put("org.quartz.dataSource.jobs.driver", "org.postgresql.Driver");
    settings.put("org.quartz.dataSource.jobs.URL", DATABASE);
    settings.put("org.quartz.dataSource.jobs.user", "test");
    return new StdSchedulerFactory(settings).getScheduler();
  }

  private static SessionFactory hibernate() {
    return new Configuration()
        .addAnnotatedClass(Account.class)
        .setProperty("hibernate.connection.url", DATABASE)
        .setProperty("hibernate.dialect", "org.hibernate.dialect.PostgreSQLDialect")
        .setProperty("hibernate.hbm2ddl.auto", "update")
        .buildSessionFactory();
  }

  private static byte[] redis(byte[] input, String... args) throws IOException {
    List<String> command = new ArrayList<>(List.of("redis-cli", "-s", "redis.sock"));
    command.addAll(List.of(args));
    Process client = new ProcessBuilder(command).start();
    try (OutputStream out = client.getOutputStream()) {
      out.write(input);
    }
    return client.getInputStream().readAllBytes();
  }

  private static byte[] bytes(Object value) {
    return new SerializingConverter().convert(value);
  }

  private static Object object(byte[] bytes) {
    return new DeserializingConverter().convert(bytes);
  }

  private static void print(Object value) {
    System.out.println(value.getClass().getSimpleName() + " " + value);
  }
}
