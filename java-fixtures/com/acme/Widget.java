package com.acme;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A part of a page that is kept in a session. The manual asks why such a page is large. */
public class Widget implements Serializable {
  private static final long serialVersionUID = 1L;
  final String id;
  final List<Widget> children = new ArrayList<>();
  Object listener;

  Widget(String id) {
    this.id = id;
  }

  /** Panels inside each other. With `searches`, the innermost has a listener that drags a whole search along. */
  public static Widget page(boolean searches) {
    Widget page = new Widget("page");
    Widget panel = page;
    for (int level = 1; level <= 6; level++) {
      panel.children.add(new Widget("panel " + level));
      panel = panel.children.get(0);
    }
    if (searches) panel.listener = new Search().new Refresh();
    return page;
  }
}

class Search implements Serializable {
  private static final long serialVersionUID = 1L;
  final List<String> hits = new ArrayList<>();

  Search() {
    for (int number = 1; number <= 100; number++) hits.add("Brass gear with " + number + " teeth");
  }

  class Refresh implements Serializable {
    private static final long serialVersionUID = 1L;
    final int seconds = 30;
  }
}
