import java.io.*;
import java.util.*;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.oauth2.core.user.OAuth2UserAuthority;

/**
 * Logins as Spring Security stores them, one for each line of the input. `write` takes roles with spaces between them,
 * and gives Base64. `read` takes Base64, and gives the user's roles in order, each with whether the set finds it.
 */
public final class Logins {
  /** As in a token, the list comes first in the stream, and has the very objects that the user's set has. */
  record Login(List<GrantedAuthority> authorities, User principal) implements Serializable {}

  record Custom(String role) implements GrantedAuthority {
    @Override
    public String getAuthority() {
      return role.toUpperCase(Locale.ROOT);
    }
  }

  private static GrantedAuthority authority(String role) {
    if (role.startsWith("custom")) return new Custom(role);
    return role.startsWith("OAUTH") ? new OAuth2UserAuthority(role) : new SimpleGrantedAuthority(role);
  }

  private static String write(String line) throws IOException {
    User user = new User(Arrays.stream(line.split(" ")).map(Logins::authority).toList());
    return Base64.getEncoder().encodeToString(Streams.serialize(new Login(new ArrayList<>(user.authorities), user)));
  }

  private static Object read(String line) throws Exception {
    var login = (Login) new ObjectInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(line))).readObject();
    Set<GrantedAuthority> set = login.principal.authorities;
    return set.stream().map(each -> List.of(each.getAuthority(), set.contains(each))).toList();
  }

  public static void main(String[] args) throws Exception {
    for (String line : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
      System.out.println(Json.of(args[0].equals("write") ? write(line) : read(line)));
    }
  }
}
