package com.acme;

public enum Role {
  ADMIN,
  USER,
  /** A constant with a body is of a subclass, but is written as a Role. */
  GUEST {}
}
