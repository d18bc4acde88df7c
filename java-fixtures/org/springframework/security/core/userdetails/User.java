package org.springframework.security.core.userdetails;

import java.io.Serializable;
import java.util.*;
import org.springframework.security.core.GrantedAuthority;

public class User implements Serializable {
  private static final long serialVersionUID = 620L;
  public final Set<GrantedAuthority> authorities;
  private final String username = "ada";

  public User(Collection<GrantedAuthority> given) {
    var sorted = new TreeSet<>(new AuthorityComparator());
    sorted.addAll(given);
    authorities = Collections.unmodifiableSet(sorted);
  }

  private static class AuthorityComparator implements Comparator<GrantedAuthority>, Serializable {
    private static final long serialVersionUID = 620L;

    @Override
    public int compare(GrantedAuthority one, GrantedAuthority other) {
      return one.getAuthority().compareTo(other.getAuthority());
    }
  }
}
