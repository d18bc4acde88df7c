package org.springframework.security.core;

/** Spring Security's jars are not at hand, so this package and those beside it have classes of the same serial form. */
public interface GrantedAuthority extends java.io.Serializable {
  String getAuthority();
}
