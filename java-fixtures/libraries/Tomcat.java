import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.realm.GenericPrincipal;
import org.apache.catalina.session.StandardManager;
import org.apache.catalina.session.StandardSession;

/** Tomcat writes sessions as loose items, so its sample is a whole file and no object. */
final class Tomcat {
  private static StandardSession session(StandardManager manager, String id) {
    StandardSession session = new StandardSession(manager);
    session.setValid(true);
    session.setCreationTime(1_700_000_000_000L);
    session.setMaxInactiveInterval(Integer.MAX_VALUE);
    session.setId(id, false);
    return session;
  }

  /** Has Tomcat save its sessions to a file, and gives what they held. */
  static List<Object> save(Path file) throws IOException {
    StandardManager manager = new StandardManager();
    manager.setContext(new StandardContext());
    manager.setPathname(file.toAbsolutePath().toString());
    manager.setPersistAuthentication(true);
    session(manager, "A1");
    StandardSession active = session(manager, "B2");
    active.setNew(true);
    active.setAuthType("FORM");
    active.setPrincipal(new GenericPrincipal("ada", List.of("admin")));
    active.setAttribute("visits", 12L, false);
    active.setAttribute("cart", new Box("cart", com.google.common.collect.ImmutableList.of("A-1")), false);
    List<Object> sessions = new ArrayList<>();
    for (var each : manager.findSessions()) {
      StandardSession session = (StandardSession) each;
      Map<String, Object> attributes = new HashMap<>();
      for (String name : Collections.list(session.getAttributeNames())) attributes.put(name, session.getAttribute(name));
      sessions.add(Library.named(
          "id", session.getIdInternal(), "creationTime", new Date(session.getCreationTimeInternal()),
          "lastAccessedTime", new Date(session.getLastAccessedTimeInternal()), "thisAccessedTime", new Date(session.getThisAccessedTimeInternal()),
          "maxInactiveInterval", session.getMaxInactiveInterval(), "isNew", session == active, "isValid", true,
          "authType", session.getAuthType(), "attributes", attributes,
          "principal", session.getPrincipal() == null ? null : Library.named("name", session.getPrincipal().getName())));
    }
    manager.unload();
    return sessions;
  }
}
