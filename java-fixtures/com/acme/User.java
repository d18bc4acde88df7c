package com.acme;

import java.io.Serializable;
import java.util.List;

public class User implements Serializable {
  private static final long serialVersionUID = 1L;

  public long id;
  public String name;
  public Role role;
  public List<String> tags;

  public User(long id, String name, Role role, List<String> tags) {
    this.id = id;
    this.name = name;
    this.role = role;
    this.tags = tags;
  }

  @Override
  public String toString() {
    return "User " + id + " " + name + " " + role + " " + tags;
  }
}
