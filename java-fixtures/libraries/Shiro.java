import java.util.*;
import org.apache.shiro.session.mgt.SimpleSession;
import org.apache.shiro.subject.SimplePrincipalCollection;

final class Shiro extends Library {
  /** Applications often add fields to the session. */
  static final class OnlineSession extends SimpleSession {
    private static final long serialVersionUID = 1;
    final String browser = "Firefox";
  }

  private static <T extends SimpleSession> T started(T session) {
    session.setStartTimestamp(new Date(1_700_000_000_000L));
    session.setLastAccessTime(new Date(1_700_000_060_000L));
    return session;
  }

  private static <T extends SimpleSession> T active(T session) {
    started(session).setId("5f2c");
    session.setHost("192.0.2.7");
    session.setAttribute("visits", 12L);
    session.setAttribute("principals", new SimplePrincipalCollection("ada", "users"));
    return session;
  }

  @Override
  void addSamples() {
    add("SimpleSession", active(new SimpleSession()));
    add("SimpleSession new", started(new SimpleSession()));
    SimpleSession empty = new SimpleSession();
    empty.setStartTimestamp(null);
    empty.setLastAccessTime(null);
    empty.setTimeout(0);
    add("SimpleSession empty", empty);
    SimpleSession expired = active(new SimpleSession());
    expired.setStopTimestamp(new Date(1_700_000_120_000L));
    expired.setExpired(true);
    add("SimpleSession expired", expired);
    SimpleSession cyclic = started(new SimpleSession());
    cyclic.setAttribute("box", new Box("inner", cyclic));
    add("SimpleSession cyclic", cyclic);
    add("SimpleSession subclass", active(new OnlineSession()));
    SimplePrincipalCollection principals = new SimplePrincipalCollection(List.of("ada", 7L), "users");
    principals.add(new Box("ada", null), "ldap");
    add("SimplePrincipalCollection", principals);
    add("SimplePrincipalCollection empty", new SimplePrincipalCollection());
  }

  @Override
  Object view(Object value) {
    if (value instanceof SimplePrincipalCollection principals) {
      Map<String, Object> realms = new LinkedHashMap<>();
      if (!principals.isEmpty()) {
        for (String realm : principals.getRealmNames()) realms.put(realm, new LinkedHashSet<Object>(principals.fromRealm(realm)));
      }
      return named("realmPrincipals", principals.isEmpty() ? null : realms);
    }
    if (!(value instanceof SimpleSession session)) return null;
    Named named = named(
        "id", session.getId(), "startTimestamp", session.getStartTimestamp(), "stopTimestamp", session.getStopTimestamp(),
        "lastAccessTime", session.getLastAccessTime(), "timeout", session.getTimeout(), "expired", session.isExpired(),
        "host", session.getHost(), "attributes", session.getAttributes());
    if (value instanceof OnlineSession online) named.fields().put("browser", online.browser);
    return named;
  }
}
