package org.urdb.core;

import java.util.function.Supplier;

/** A checkpoint that costs nothing, for an execution that is only a place in a list of stops. */
public record Bookmark(Supplier<Execution> place) implements Checkpoint {
  @Override
  public Execution restore() {
    return place.get();
  }

  @Override
  public long bytes() {
    return 0;
  }

  @Override
  public long bytesAtMost() {
    return 0;
  }

  @Override
  public void close() {}
}
