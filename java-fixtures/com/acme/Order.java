package com.acme;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

public record Order(int number, User customer, Instant placed, List<Line> lines) implements Serializable {
  public record Line(String product, short quantity, BigDecimal price) implements Serializable {}
}
