package org.springframework.security.oauth2.core.user;

import java.util.*;
import org.springframework.security.core.GrantedAuthority;

public class OAuth2UserAuthority implements GrantedAuthority {
  private static final long serialVersionUID = 620L;
  private final Map<String, Object> attributes = new LinkedHashMap<>(Map.of("sub", "ada"));
  private final String authority;

  public OAuth2UserAuthority(String authority) {
    this.authority = authority;
  }

  @Override
  public String getAuthority() {
    return authority;
  }
}
